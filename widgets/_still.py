"""Results as still pictures, drawn by matplotlib: they show anywhere, without a kernel or scripts."""

import base64
import gzip
import html
import io
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from radiolab._result import Metric, Result
from radiolab.plots import Plot
from radiolab.widgets._packet import pack
from radiolab.widgets._scene import Mark, Scene, pixel_edges, scene_of
from radiolab.widgets._style import COLORS, PALETTES

PACKET_TYPE = "application/vnd.radiolab.packet"
REPORT_FLAG = "RADIOLAB_REPORT"

_MARKERS = {"circle": "o", "ring": "o", "square": "s", "triangle": "^", "diamond": "D", "cross": "x"}
_ANCHORS = {
    "left": ("left", "center"),
    "right": ("right", "center"),
    "top": ("center", "top"),
    "bottom": ("center", "bottom"),
}


def _plain(text: str) -> str:
    """Keep matplotlib from reading a dollar sign as the start of a formula."""
    return text.replace("$", r"\$")


def _resting_arrays(mark: Mark, scene: Scene) -> dict[str, Any]:
    start = scene.frames.start if scene.frames else 0
    depth = {"image": 2, "picture": 3}.get(mark.kind, 1)
    return {
        name: (array[start] if array.ndim > (depth if name == "values" else 1) else array).real
        for name, array in mark.arrays.items()
    }


def _mesh(centres: Any, log: bool) -> Any:
    first, last = pixel_edges(centres, log)
    return (np.geomspace if log else np.linspace)(first, last, centres.size + 1)


def _draw_mark(axes: Axes, mark: Mark, scene: Scene, colors: dict[str, Any], layer: int, lettering: bool) -> Any:
    a, style = _resting_arrays(mark, scene), mark.style
    color = COLORS[style["color"]][0]
    common: dict[str, Any] = {"alpha": style["alpha"], "label": _plain(mark.label), "zorder": layer}
    pen = {"color": color, "linestyle": style.get("dash", "solid"), "linewidth": 0.75 * style.get("width", 1)}
    match mark.kind:
        case "line":
            axes.plot(a["x"], a["y"], **pen, **common)
        case "points":
            common |= {"marker": _MARKERS[style["marker"]], "s": (0.75 * style["size"]) ** 2}
            if "values" in a:
                return axes.scatter(a["x"], a["y"], c=a["values"], linewidths=0, **colors, **common)
            if style["marker"] == "ring":
                axes.scatter(a["x"], a["y"], facecolors="none", edgecolors=color, **common)
            else:
                axes.scatter(a["x"], a["y"], color=color, linewidths=float(style["marker"] == "cross"), **common)
        case "band":
            axes.fill_between(a["x"], a["low"], a["high"], color=color, linewidth=0, **common)
        case "bars":
            axes.bar(a["x"], a["y"] - a["base"], a["width"], a["base"], color=color, **common)
        case "shape":
            axes.fill(a["x"], a["y"], color=color, linewidth=float(style["outline"]), **common)
        case "arrows":
            arrows = (a["x"], a["y"], a["dx"], a["dy"])
            axes.quiver(*arrows, angles="xy", scale_units="xy", scale=1, color=color, width=0.004, **common)
        case "text" if lettering:
            ha, va = _ANCHORS.get(style["anchor"], ("center", "center"))
            for x, y, text in zip(a["x"], a["y"], style["text"], strict=True):
                if np.isfinite(x + y):
                    axes.text(x, y, _plain(text), color=color, ha=ha, va=va, size=8, clip_on=True, zorder=layer)
        case "vline" | "hline":
            for place in next(iter(a.values())):
                (axes.axvline if mark.kind == "vline" else axes.axhline)(place, **pen, **common)
                common["label"] = ""
        case "vspan" | "hspan":
            for ends in zip(a["low"], a["high"], strict=True):
                (axes.axvspan if mark.kind == "vspan" else axes.axhspan)(*ends, color=color, linewidth=0, **common)
                common["label"] = ""
        case "image" | "picture":
            x, y = _mesh(a["x"], scene.x.log), _mesh(a["y"], scene.y.log)
            if mark.kind == "image":
                return axes.pcolormesh(x, y, a["values"], **colors, **common)
            axes.pcolormesh(x, y, np.clip(a["values"], 0, 1), **common)
    return None


def draw(axes: Axes, plot: Plot, bare: bool = False) -> None:
    """Draw a plot; `bare` leaves out all lettering around it, for a thumbnail."""
    scene = scene_of(plot)
    colors: dict[str, Any] = {}
    if scene.scale is not None and scene.scale.limits is not None:
        palette = LinearSegmentedColormap.from_list("", PALETTES[scene.scale.palette].split())
        colors = {"cmap": palette, "norm": Normalize(*scene.scale.limits)}
    axes.set(xscale="log" if scene.x.log else "linear", yscale="log" if scene.y.log else "linear")
    coloured = [
        m for i, mark in enumerate(scene.marks) if (m := _draw_mark(axes, mark, scene, colors, 2 + i, not bare))
    ]
    for name, axis in (("x", scene.x), ("y", scene.y)):
        shown = getattr(axes, f"{name}axis")
        if axis.ticks:
            shown.set_ticks(list(axis.ticks), [_plain(text) for text in axis.ticks.values()])
            shown.minorticks_off()
        if axis.limits is not None:
            getattr(axes, f"set_{name}lim")(*axis.limits)
        shown.set_label_text(_plain(axis.caption), size=9)
        shown.set_visible(not (axis.hidden or bare))
    axes.set(frame_on=not (bare or (scene.x.hidden and scene.y.hidden)), axisbelow=True)
    if plot.equal or plot.polar:
        axes.set_aspect("equal", adjustable="box" if plot.x.limits or plot.polar or coloured else "datalim")
    if bare:
        return
    axes.grid(alpha=0.25)
    axes.tick_params(labelsize=8)
    radius = f" (radius: {plot.y.caption})" if plot.polar else ""
    axes.set_title(_plain(plot.title + radius), size=10, loc="left", weight="bold", wrap=True)
    if any(mark.label for mark in scene.marks):
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.02 if scene.x.hidden else -0.2)}
        axes.legend(fontsize=7.5, ncols=4 if plot.wide else 2, facecolor="#e4e6e9", edgecolor="none", **below)
    if coloured and scene.scale is not None:
        axes.figure.colorbar(coloured[0], ax=axes, label=_plain(scene.scale.caption), aspect=30)


def figure_of(plots: Sequence[Plot]) -> Figure:
    """The plots in rows of two."""
    rows: list[list[int]] = []
    for index, plot in enumerate(plots):
        if rows and len(rows[-1]) == 1 and not plot.wide and not plots[rows[-1][0]].wide:
            rows[-1].append(index)
        else:
            rows.append([index])
    figure = Figure(figsize=(10, 3.8 * len(rows)), dpi=90, layout="constrained")
    grid = figure.add_gridspec(len(rows), 2)
    for row, members in enumerate(rows):
        for column, index in enumerate(members):
            draw(figure.add_subplot(grid[row, :] if len(members) == 1 else grid[row, column]), plots[index])
    return figure


def png_of(plots: Sequence[Plot]) -> bytes:
    buffer = io.BytesIO()
    figure_of(plots).savefig(buffer, format="png")
    return buffer.getvalue()


def still_outputs(result: Result, metrics: Mapping[str, Metric]) -> list[dict[str, Any]]:
    """A result as a cell's outputs: a picture and a table, or the packet that a report makes interactive."""
    described = [(name, metrics.get(name) or Metric(name), value) for name, value in result.metrics.items()]
    remarks = [*result.warnings, *result.notes]
    text = "\n".join([*(f"{name} = {value!r}" for name, _, value in described), *remarks])
    if os.environ.get(REPORT_FLAG):
        return [{PACKET_TYPE: base64.b64encode(gzip.compress(pack(result, metrics))).decode()}]
    rows = "".join(
        f"<tr><td>{html.escape(m.label)}</td><td><code>{html.escape(name)}</code></td>"
        f"<td>{m.format(value)} {html.escape(m.unit)}</td></tr>"
        for name, m, value in described
    )
    page = "".join(f"<p>{html.escape(remark)}</p>" for remark in remarks) + f"<table>{rows}</table>"
    outputs = [{"text/plain": text, "text/html": page}] if text else []
    if result.plots:
        titles = "; ".join(plot.title for plot in result.plots)
        outputs.insert(0, {"text/plain": titles, "image/png": base64.b64encode(png_of(result.plots)).decode()})
    return outputs
