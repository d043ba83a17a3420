// A colour bar. It is part of the page and not of the canvas, so a moving map does not repaint it.
import { element, setText, shortNumber } from "./dom.js";

// The ends and the middle, with enough digits to tell them apart.
function tickTexts([low, high]) {
  const digits = 3 + Math.max(0, Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))));
  return [low, (low + high) / 2, high].map((value) => shortNumber(value, Math.min(digits, 12)));
}

export class ColorBar {
  constructor() {
    this.caption = element("span");
    this.strip = element("div", "rl-strip");
    this.ticks = element("div", "rl-ticks", element("span"), element("span"), element("span"));
    this.node = element("div", "rl-colorbar", this.caption, element("div", "", this.strip, this.ticks));
  }

  update(scale) {
    this.scale = scale;
    this.node.hidden = !scale;
    if (!scale) return;
    setText(this.caption, scale.caption);
    this.strip.style.background = `linear-gradient(to right, ${PALETTES[scale.palette].split(" ")})`;
    tickTexts(scale.limits).forEach((text, i) => setText(this.ticks.children[i], text));
  }

  // For a downloaded image: two lines high, from `top`.
  paint(pen, top, width, line) {
    const [left, right] = [0.5 * width, 0.95 * width];
    const gradient = pen.createLinearGradient(left, 0, right, 0);
    PALETTES[this.scale.palette].split(" ").forEach((color, i, all) => gradient.addColorStop(i / (all.length - 1), color));
    pen.save();
    pen.fillText(this.scale.caption, 0.5 * line, top + 0.7 * line, left - line);
    tickTexts(this.scale.limits).forEach((text, i) => {
      pen.textAlign = ["left", "center", "right"][i];
      pen.fillText(text, left + (i * (right - left)) / 2, top + 1.5 * line);
    });
    pen.fillStyle = gradient;
    pen.fillRect(left, top + 0.2 * line, right - left, 0.5 * line);
    pen.restore();
  }
}
