// Each kind of layer as Bokeh glyphs, and the columns that feed them.
import { colorOf } from "./dom.js";

const field = (name) => ({ field: name });
const XY = { x: field("x"), y: field("y") };
const DASHES = { solid: [], dashed: [6, 4], dotted: [2, 3] };
const MARKERS = { cross: "x", ring: "circle" };
const anchor = (text_align, text_baseline, x_offset, y_offset) => ({ text_align, text_baseline, x_offset, y_offset });
const ANCHORS = {
  center: anchor("center", "middle", 0, 0),
  left: anchor("left", "middle", 5, 0),
  right: anchor("right", "middle", -5, 0),
  top: anchor("center", "top", 0, 4),
  bottom: anchor("center", "bottom", 0, -4),
};

export function paletteOf(name) {
  const stops = PALETTES[name].split(" ").map((hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)));
  return Array.from({ length: 256 }, (_, i) => {
    const place = (i / 255) * (stops.length - 1);
    const low = Math.min(Math.floor(place), stops.length - 2);
    const mixed = stops[low].map((value, c) => Math.round(value + (stops[low + 1][c] - value) * (place - low)));
    return "#" + mixed.map((value) => value.toString(16).padStart(2, "0")).join("");
  });
}

// Pairs of a glyph's class and its properties. A kind always names the same ones, so none is left over from an earlier style.
export function glyphsOf(Bokeh, mark, theme, mapper) {
  const { style } = mark;
  const color = colorOf(style.color, theme);
  const zoom = theme.size / 13;
  const alpha = mark.ghost ? 0.32 * style.alpha : style.alpha;
  const pen = { line_color: color, line_alpha: alpha, line_width: (style.width ?? 1) * zoom, line_dash: DASHES[style.dash ?? "solid"] };
  const fill = { fill_color: color, fill_alpha: alpha };
  const area = { ...fill, line_color: null };
  const raster = { image: field("image"), ...XY, dw: field("dw"), dh: field("dh"), global_alpha: alpha };
  switch (mark.kind) {
    case "line":
      return [[Bokeh.Line, { ...XY, ...pen, line_join: "round" }]];
    case "points": {
      const stroked = style.marker in MARKERS;
      const paint = mark.data.values ? { field: "values", transform: mapper } : color;
      const rim = mark.data.values && style.size >= 5 ? colorOf("grey", theme) : null; // pale values vanish on white
      const look = { fill_color: stroked ? null : paint, line_color: stroked ? paint : rim, line_width: stroked ? 1.7 * zoom : 0.5 };
      return [[Bokeh.Scatter, { ...XY, ...pen, ...fill, ...look, size: style.size * zoom, marker: MARKERS[style.marker] ?? style.marker }]];
    }
    case "band":
      return [[Bokeh.VArea, { x: field("x"), y1: field("low"), y2: field("high"), ...fill }]];
    case "bars":
      return [[Bokeh.VBar, { x: field("x"), top: field("y"), bottom: field("base"), width: field("width"), ...area }]];
    case "shape":
      return [[Bokeh.Patch, { ...XY, ...fill, line_color: style.outline ? color : null }]];
    case "arrows":
      return [
        [Bokeh.Segment, { x0: field("x"), y0: field("y"), x1: field("tip_x"), y1: field("tip_y"), ...pen }],
        [Bokeh.Scatter, { x: field("tip_x"), y: field("tip_y"), marker: "triangle", angle: field("turn"), size: field("head"), ...area }],
      ];
    case "text":
      return [[Bokeh.Text, { ...XY, text: field("text"), text_color: color, text_font_size: `${theme.size - 2}px`, ...ANCHORS[style.anchor] }]];
    case "vline":
      return [[Bokeh.VSpan, { x: field("x"), ...pen }]];
    case "hline":
      return [[Bokeh.HSpan, { y: field("y"), ...pen }]];
    case "vspan":
      return [[Bokeh.VStrip, { x0: field("low"), x1: field("high"), ...area }]];
    case "hspan":
      return [[Bokeh.HStrip, { y0: field("low"), y1: field("high"), ...area }]];
    case "image":
      return [[Bokeh.Image, { ...raster, color_mapper: mapper }]];
    case "picture":
      return [[Bokeh.ImageRGBA, raster]];
  }
  throw new Error(`radiolab cannot draw a ${mark.kind}`);
}

function rasterOf(Bokeh, mark, values) {
  // BokehJS offers no public constructor for its arrays; the browser tests guard this one.
  const { ndarray } = Bokeh.require("core/util/ndarray");
  const shape = mark.data.values.shape.slice(0, 2);
  if (mark.kind === "image") return ndarray(values, { dtype: mark.data.values.double ? "float64" : "float32", shape });
  const bytes = new Uint8ClampedArray(shape[0] * shape[1] * 4).fill(255);
  values.forEach((value, i) => (bytes[i + Math.floor(i / 3)] = 255 * value));
  return ndarray(new Uint32Array(bytes.buffer), { dtype: "uint32", shape });
}

// `pixels` is how many pixels one unit of x and of y takes, which turns and sizes the arrowheads.
export function columnsOf(Bokeh, mark, arrays, pixels) {
  const { x, y, dx, dy } = arrays;
  if (mark.kind === "image" || mark.kind === "picture") {
    return { image: [rasterOf(Bokeh, mark, arrays.values)], x: [x[0]], y: [y[0]], dw: [x[1] - x[0]], dh: [y[1] - y[0]] };
  }
  if (mark.kind === "text") return { x, y, text: mark.style.text };
  if (mark.kind !== "arrows") return arrays;
  return {
    x,
    y,
    tip_x: x.map((start, i) => start + dx[i]),
    tip_y: y.map((start, i) => start + dy[i]),
    turn: dx.map((_, i) => Math.atan2(dy[i] * pixels.y, dx[i] * pixels.x) - Math.PI / 2),
    head: dx.map((_, i) => Math.min(4 + 3 * mark.style.width, 0.6 * Math.hypot(dx[i] * pixels.x, dy[i] * pixels.y))),
  };
}
