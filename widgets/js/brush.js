// The renderers of one mark. Bokeh frees a renderer only with its figure, so a brush is restyled and used again.
import { columnsOf, glyphsOf } from "./marks.js";
import { frameIndex, frameOf } from "./packet.js";

// Marks of one form can share a brush.
export const formOf = (mark) => [mark.kind, ...Object.keys(mark.data)].join();

export class Brush {
  constructor(Bokeh, mark, theme, mapper) {
    Object.assign(this, { Bokeh, theme, mapper, form: formOf(mark), source: new Bokeh.ColumnDataSource() });
    this.renderers = glyphsOf(Bokeh, mark, theme, mapper).map(
      ([Glyph, look]) => new Bokeh.GlyphRenderer({ data_source: this.source, glyph: new Glyph(look), nonselection_glyph: null, muted_glyph: null }),
    );
  }

  paint(mark, { clock, pixels, muted }) {
    const { Bokeh, renderers } = this;
    const style = JSON.stringify([{ ...mark.style, text: 0 }, mark.ghost]);
    if (this.style && style !== this.style) glyphsOf(Bokeh, mark, this.theme, this.mapper).forEach(([, look], i) => renderers[i].glyph.setv(look));
    const moving = Object.values(mark.data).some((array) => array.moving);
    const index = moving ? frameIndex(mark.frames, clock) : 0;
    const stamp = `${mark.stamp} ${index} ${mark.kind === "arrows" ? pixels.x / pixels.y : ""}`;
    if (stamp !== this.stamp) {
      const now = Object.entries(mark.data).map(([name, array]) => [name, frameOf(array, index, mark.frames?.values.length)]);
      this.source.data = columnsOf(Bokeh, mark, Object.fromEntries(now), pixels);
    }
    for (const renderer of renderers) renderer.setv({ name: mark.label || " ", visible: !muted.has(mark.label) });
    Object.assign(this, { style, stamp });
  }

  rest() {
    for (const renderer of this.renderers) renderer.visible = false;
  }
}
