// One Bokeh figure. It is patched in place while its axes keep their meaning, so zoom survives.
import { Brush, formOf } from "./brush.js";
import { colorOf, shortNumber } from "./dom.js";
import { paletteOf } from "./marks.js";
import { equalScale, steadyRange } from "./ranges.js";

// Just enough digits to tell neighbouring ticks apart.
const TICK_TEXT = `
  const step = ticks.length > 1 ? Math.abs(ticks[1] - ticks[0]) : Math.abs(tick) || 1;
  if (Math.abs(tick) < 1e-6 * step) return "0";
  return (${shortNumber})(tick, Math.min(15, Math.max(3, 3 + Math.floor(Math.log10(Math.abs(tick) / step)))));`;

// Bokeh's own logarithmic ticks turn linear below two decades, and leave most of the axis bare.
const LOG_TICKS = `
  const [low, high] = [cb_data.start, cb_data.end].map(Math.log10).sort((a, b) => a - b);
  const [decades, ticks] = [high - low, []];
  if (!(decades > 0 && decades < Infinity)) return ticks;
  if (decades < 0.7) {
    const rough = (10 ** high - 10 ** low) / 5;
    const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough);
    return [0, 1, 2, 3, 4, 5].map((n) => (Math.ceil(10 ** low / step) + n) * step).filter((tick) => tick <= 10 ** high * (1 + 1e-9));
  }
  const stride = Math.ceil(decades / 6.01);
  for (let power = stride * Math.floor(low / stride); power <= high + 1e-9; power += stride) {
    ticks.push(...(decades < 1.7 ? [1, 2, 5] : decades < 2.7 ? [1, 3] : [1]).map((m) => Number(m + "e" + power)));
  }
  return ticks.filter((tick) => Math.log10(tick) >= low - 1e-9 && Math.log10(tick) <= high + 1e-9);`;

export function structureOf(plot, theme) {
  const axes = [plot.x, plot.y].map(({ caption, log, hidden, ticks }) => [caption, log, hidden, ticks]);
  return JSON.stringify([axes, plot.equal, plot.polar, plot.scale?.caption, plot.scale?.palette, theme]);
}

function hoverFor({ kind, data, ghost, furniture }) {
  if (ghost || furniture) return null;
  if (kind === "image") return "map";
  return ["line", "points", "bars"].includes(kind) ? (data.values ? "dots" : "curve") : null;
}

// Bokeh rebuilds much when it is handed a list of renderers, even the same one.
function setRenderers(owner, brushes) {
  const renderers = brushes.flatMap((brush) => brush.renderers);
  if (renderers.length !== owner.renderers.length || renderers.some((renderer, i) => renderer !== owner.renderers[i])) owner.renderers = renderers;
}

export class Figure {
  constructor(Bokeh, plot, theme) {
    Object.assign(this, { Bokeh, theme, structure: structureOf(plot, theme), brushes: [], home: {}, steady: {} });
    const em = theme.size;
    const longestTick = Math.max(5, ...(plot.y.ticks ?? []).map(([, text]) => text.length));
    this.border = {
      left: plot.y.hidden ? 4 : Math.round((1.9 + 0.5 * longestTick) * em),
      bottom: plot.x.hidden ? 4 : Math.round(3.1 * em),
      right: plot.x.hidden ? 4 : Math.round(1.3 * em),
      top: Math.round(0.5 * em),
    };
    this.model = Bokeh.Plotting.figure({
      x_range: new Bokeh.Range1d({ start: 1, end: 10 }),
      y_range: new Bokeh.Range1d({ start: 1, end: 10 }),
      x_axis_type: plot.x.log ? "log" : "linear",
      y_axis_type: plot.y.log ? "log" : "linear",
      ...Object.fromEntries(Object.entries(this.border).map(([side, size]) => [`min_border_${side}`, size])),
      tools: [],
      toolbar_location: null,
      title: null,
      context_menu: null,
      lod_threshold: null,
      background_fill_color: null,
      border_fill_color: null,
      outline_line_color: plot.x.hidden && plot.y.hidden ? null : colorOf("grey", theme),
      outline_line_alpha: 0.4,
    });
    this.#styleAxis(this.model.below[0], this.model.center[0], plot.x);
    this.#styleAxis(this.model.left[0], this.model.center[1], plot.y);
    if (plot.scale) this.mapper = new Bokeh.LinearColorMapper({ palette: paletteOf(plot.scale.palette), nan_color: "rgba(0,0,0,0)" });
    this.#addTools(plot);
  }

  #lettering(...parts) {
    const look = (part) => [
      [`${part}_text_color`, colorOf("ink", this.theme)],
      [`${part}_text_font_size`, `${this.theme.size - (part === "major_label" ? 2 : 1)}px`],
      [`${part}_text_font_style`, "normal"],
    ];
    return Object.fromEntries(parts.flatMap(look));
  }

  #styleAxis(axis, grid, { caption, hidden, ticks, log }) {
    const { Bokeh } = this;
    const grey = colorOf("grey", this.theme);
    axis.setv({
      ...this.#lettering("axis_label", "major_label"),
      axis_label: new Bokeh.PlainText({ text: caption }),
      axis_label_standoff: 3,
      visible: !hidden,
      axis_line_color: null,
      major_tick_line_color: grey,
      major_tick_in: 0,
      major_tick_out: 3,
      major_label_standoff: 3,
      minor_tick_line_color: null,
      major_label_policy: new Bokeh.NoOverlap(),
    });
    grid.setv({ visible: !hidden, grid_line_color: grey, grid_line_alpha: 0.18 });
    if (ticks) {
      grid.ticker = axis.ticker = new Bokeh.FixedTicker({ ticks: ticks.map(([place]) => place) });
      axis.formatter = new Bokeh.CustomJSTickFormatter({ code: `return new Map(${JSON.stringify(ticks)}).get(tick)` });
    } else {
      if (log) grid.ticker = axis.ticker = new Bokeh.CustomJSTicker({ major_code: LOG_TICKS });
      else axis.ticker.desired_num_ticks = 5;
      axis.formatter = new Bokeh.CustomJSTickFormatter({ code: log ? `return (${shortNumber})(tick, 6)` : TICK_TEXT });
    }
  }

  #addTools(plot) {
    const { Bokeh } = this;
    const formatter = new Bokeh.CustomJSHover({ code: `return (${shortNumber})(value, 5)` });
    const hover = (rows) =>
      new Bokeh.HoverTool({
        renderers: [],
        line_policy: "nearest",
        limit: 3,
        tooltips: rows.map(([name, column]) => [name, column === "$name" ? column : `${column}{custom}`]),
        formatters: Object.fromEntries(rows.map(([, column]) => [column, formatter])),
      });
    const [x, y] = plot.polar ? ["@angle", "@radius"] : ["@x", "@y"];
    const place = [[plot.x.caption, x], [plot.y.caption, y]];
    this.hovers = { curve: hover([["", "$name"], ...place]) };
    if (plot.scale) {
      this.hovers.dots = hover([...place, [plot.scale.caption, "@values"]]);
      this.hovers.map = hover([[plot.x.caption, "$x"], [plot.y.caption, "$y"], [plot.scale.caption, "@image"]]);
    }
    const zoom = new Bokeh.BoxZoomTool({ match_aspect: plot.equal, dimensions: "both" });
    this.model.add_tools(zoom, ...Object.values(this.hovers));
    this.model.toolbar.active_drag = zoom;
  }

  async show(holder) {
    this.view = await this.Bokeh.Plotting.show(this.model, holder);
    if (this.disposed) this.dispose();
  }

  dispose() {
    this.disposed = true;
    const owner = this.model.document;
    if (!this.view || !owner) return;
    const views = this.view.owner;
    owner.clear();
    views.clear(); // Bokeh would keep each document's view of its notifications, and through that the whole panel
    this.Bokeh.documents.splice(this.Bokeh.documents.indexOf(owner), 1);
  }

  get zoomed() {
    const moved = (range, home) => home && (range.start !== home[0] || range.end !== home[1]);
    return Boolean(moved(this.model.x_range, this.home.x) || moved(this.model.y_range, this.home.y));
  }

  unzoom() {
    for (const name of ["x", "y"]) this.model[`${name}_range`].setv({ start: this.home[name][0], end: this.home[name][1] });
  }

  // Returns the pixels that a unit of x and of y takes.
  #fit(plot, ghosts, width, height) {
    const isMap = plot.marks.some((mark) => mark.kind === "image" || mark.kind === "picture");
    for (const name of ["x", "y"]) {
      const extents = [plot, ...ghosts.filter((ghost) => ghost.marks.length)].map((shown) => shown[name].extent);
      this.steady[name] = steadyRange(plot[name], extents, this.steady[name], isMap);
    }
    const { left, right, top, bottom } = this.border;
    let frame = { ...this.steady, width: width - left - right, height: height - top - bottom };
    if (plot.equal) frame = equalScale(frame.x, frame.y, frame.width, frame.height, isMap || (plot.x.fixed && plot.y.fixed));
    const { zoomed } = this;
    this.home = { x: frame.x, y: frame.y };
    if (!zoomed) this.unzoom();
    this.model.setv({ frame_width: frame.width, frame_height: frame.height });
    return { x: frame.width / (frame.x[1] - frame.x[0]), y: frame.height / (frame.y[1] - frame.y[0]) };
  }

  update(plot, ghosts, { width, height, clock, muted }) {
    const pixels = this.#fit(plot, ghosts, width, height);
    if (plot.scale) this.mapper.setv({ low: plot.scale.limits[0], high: plot.scale.limits[1] });
    const withFrames = (shown, ghost) =>
      shown.marks.filter((mark) => !(ghost && mark.furniture)).map((mark) => ({ ...mark, ghost, frames: shown.frames }));
    const marks = [...withFrames(plot, false), ...ghosts.flatMap((ghost) => withFrames(ghost, true))];
    const idle = [...this.brushes];
    const busy = marks.map((mark) => {
      const place = idle.findIndex((brush) => brush.form === formOf(mark));
      return place < 0 ? new Brush(this.Bokeh, mark, this.theme, this.mapper) : idle.splice(place, 1)[0];
    });
    busy.forEach((brush, i) => brush.paint(marks[i], { clock, pixels, muted }));
    idle.forEach((brush) => brush.rest());
    this.brushes = [...busy, ...idle];
    setRenderers(this.model, this.brushes);
    for (const [name, tool] of Object.entries(this.hovers)) setRenderers(tool, busy.filter((_, i) => hoverFor(marks[i]) === name));
  }
}
