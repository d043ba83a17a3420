// One private copy of BokehJS for the page, which leaves alone any Bokeh that the user has loaded.
import { gunzip } from "./packet.js";

// At each paint Bokeh rewrites unchanged stylesheets and asks CSS for overrides, which we never give.
// Each such pair has the whole page restyled, and together they cost more than the drawing.
function spareRestyling(Bokeh) {
  Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => "";
  const styles = Bokeh.require("core/dom").InlineStyleSheet.prototype;
  const rewrite = styles._update;
  styles._update = function (css) {
    if (css !== this.css) rewrite.call(this, css);
  };
}

// Bokeh's own throttle can cancel a paint and leave its promise pending, and a plot is then never ready again.
function paintOnceAFrame(Bokeh) {
  Bokeh.require("core/util/throttle").throttle = (paint) => {
    let next = null;
    const request = () =>
      (next ??= new Promise(requestAnimationFrame).then(() => {
        next = null;
        paint();
      }));
    return Object.assign(request, { stop() {} }); // a removed plot ignores its last paint
  };
}

export function startBokeh(getGzip) {
  globalThis.radiolabBokeh ??= (async () => {
    const scope = {};
    // A plot that sees visualViewport listens to it for ever, and is never freed; `themeOf` follows the pixel ratio instead.
    new Function("require", "visualViewport", new TextDecoder().decode(await gunzip(getGzip()))).call(scope);
    scope.Bokeh.set_log_level("warn");
    spareRestyling(scope.Bokeh);
    paintOnceAFrame(scope.Bokeh);
    return scope.Bokeh;
  })();
  globalThis.radiolabBokeh.catch(() => delete globalThis.radiolabBokeh);
  return globalThis.radiolabBokeh;
}
