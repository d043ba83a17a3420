// A plot with its title, legend, tools and player. The legend is outside the frame, so it hides no data.
import { ColorBar } from "./colorbar.js";
import { button, colorOf, element, saveFile, setText, themeOf } from "./dom.js";
import { Figure, structureOf } from "./figure.js";
import { frameIndex } from "./packet.js";
import { Player } from "./player.js";

const SYMBOLS = { circle: "●", square: "■", triangle: "▲", diamond: "◆", cross: "✕", ring: "○" };

function swatchOf({ kind, style }, theme) {
  const color = colorOf(style.color, theme);
  const swatch = element("span", "rl-swatch", kind === "points" ? SYMBOLS[style.marker] : kind === "arrows" ? "→" : "");
  if (swatch.textContent) swatch.style.color = color;
  else if (style.dash) swatch.style.borderTop = `2.5px ${style.dash} ${color}`;
  else Object.assign(swatch.style, { background: color, height: "0.8em", opacity: Math.max(style.alpha, 0.3) });
  if (["white", "paper", "black"].includes(style.color)) return element("span", "rl-backed", swatch);
  return swatch;
}

export class Card {
  muted = new Set();
  ghosts = [];
  visible = true;

  constructor(Bokeh, clock, saveCsv) {
    Object.assign(this, { Bokeh, clock });
    this.title = element("span", "rl-title");
    this.legend = element("div", "rl-legend");
    this.holder = element("div", "rl-figure");
    this.holder.ondblclick = () => this.figure?.unzoom();
    this.player = new Player(clock);
    this.colorBar = new ColorBar();
    const tools = element(
      "span",
      "rl-tools",
      button("Fit", "Undo the zoom (drag a box to zoom in)", () => this.figure?.unzoom()),
      button("Big", "Enlarge or shrink this plot", () => this.node.classList.toggle("rl-big")),
      button("PNG", "Download this figure as an image", () => this.saveImage()),
      ...(saveCsv ? [button("CSV", "Download the plotted data", saveCsv)] : []),
    );
    this.node = element("figure", "rl-card", element("figcaption", "", this.title, tools), this.legend, this.colorBar.node, this.holder, this.player.node);
  }

  set(plot, pinned) {
    this.plot = plot;
    const sameAxes = (ghost) => ghost && ghost.polar === plot.polar && ["x", "y"].every((n) => ghost[n].caption === plot[n].caption);
    this.ghosts = pinned.filter(sameAxes);
    this.node.classList.toggle("rl-wide", plot.wide);
    setText(this.title, plot.title);
    Object.assign(this.holder, { role: "img", ariaLabel: `${plot.title}: ${plot.y.caption} against ${plot.x.caption}` });
    this.player.update(plot.frames);
    this.colorBar.update(plot.scale);
    if (this.theme) this.#drawLegend();
  }

  get #entries() {
    return [...new Map(this.plot.marks.filter((mark) => mark.label).map((mark) => [mark.label, mark])).values()];
  }

  #drawLegend() {
    const { plot, theme, muted } = this;
    const remarks = [plot.polar && `radius: ${plot.y.caption}`, this.ghosts.some((g) => g.marks.length) && "faint: pinned"].filter(Boolean);
    const stamp = JSON.stringify([this.#entries.map((mark) => [mark.label, mark.kind, mark.style]), remarks, theme, [...muted]]);
    if (stamp === this.legendStamp) return;
    this.legendStamp = stamp;
    const entry = (mark) => {
      const node = button("", `Show or hide: ${mark.label}`, () => {
        if (!muted.delete(mark.label)) muted.add(mark.label);
        node.ariaPressed = !muted.has(mark.label);
        this.draw();
      });
      Object.assign(node, { className: "rl-entry-key", ariaPressed: !muted.has(mark.label) });
      node.append(swatchOf(mark, theme), mark.label);
      return node;
    };
    this.legend.replaceChildren(...this.#entries.map(entry), ...remarks.map((text) => element("span", "rl-remark", text)));
  }

  // Reading sizes and styles makes the page lay itself out, so it is done only when they change.
  measure() {
    if (!this.holder.clientWidth || !this.plot) return;
    this.size = { width: this.holder.clientWidth, height: this.holder.clientHeight };
    this.theme = themeOf(this.node);
    this.#drawLegend();
  }

  // Resolves when Bokeh has taken the data, which the next frame shows.
  async draw() {
    if (!this.size) this.measure();
    if (!this.size) return;
    const { plot, ghosts, theme, muted } = this;
    const clock = this.clock.value;
    this.player.update(plot.frames);
    const frame = plot.frames && frameIndex(plot.frames, clock);
    const stamp = [plot.stamp, ...ghosts.map((ghost) => ghost.stamp), JSON.stringify([this.size, theme, frame, [...muted]])].join();
    if (stamp !== this.stamp) {
      this.stamp = stamp;
      const old = this.figure;
      const fresh = old?.structure !== structureOf(plot, theme);
      if (fresh) this.figure = new Figure(this.Bokeh, plot, theme);
      this.figure.update(plot, ghosts, { ...this.size, clock, muted });
      if (fresh) this.shown = this.figure.show(this.holder).then(() => old?.dispose());
    }
    await this.shown;
    await this.figure.view?.ready;
  }

  saveImage() {
    const drawing = this.figure.view.export("png", true).canvas;
    const scale = devicePixelRatio;
    const line = 1.5 * this.theme.size * scale;
    const entries = this.#entries.filter((mark) => !this.muted.has(mark.label));
    const canvas = element("canvas");
    canvas.width = Math.max(drawing.width, this.size.width * scale);
    canvas.height = drawing.height + line * (entries.length + (this.plot.scale ? 3.5 : 1.5));
    const pen = canvas.getContext("2d");
    pen.fillStyle = colorOf("paper", this.theme);
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(drawing, 0, 1.3 * line);
    pen.font = `${this.theme.size * scale}px sans-serif`;
    const write = (text, color, x, y) => {
      pen.fillStyle = colorOf(color, this.theme);
      pen.fillText(text, x * line, y, canvas.width - (x + 0.3) * line);
    };
    write(this.plot.title + (this.plot.polar ? ` (radius: ${this.plot.y.caption})` : ""), "ink", 0.3, line);
    if (this.plot.scale) this.colorBar.paint(pen, canvas.height - 2 * line, canvas.width, line);
    entries.forEach(({ kind, style, label }, i) => {
      const y = drawing.height + line * (i + 2);
      write(kind === "points" ? SYMBOLS[style.marker] : { solid: "━━", dashed: "╍╍", dotted: "┉┉" }[style.dash] ?? "■", style.color, 0.5, y);
      write(label, "ink", 2.3, y);
    });
    canvas.toBlob((blob) => saveFile(`${this.plot.title.replace(/[^\p{L}\p{N}]+/gu, "_")}.png`, blob));
  }

  dispose() {
    this.figure?.dispose();
    this.node.remove();
  }
}
