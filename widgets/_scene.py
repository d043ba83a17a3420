"""A plot reduced to what a renderer needs: Cartesian layers with their colours, extents and frames."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from radiolab._result import format_number
from radiolab.plots import Axis, Frames, Layer, Line, Plot, Scale, Text, strands
from radiolab.widgets._style import color_names

Arrays = dict[str, NDArray[Any]]
Extent = tuple[float, float]

_PERIOD = Frames(np.arange(0, 360, 10), "ωt", "°")


@dataclass(frozen=True)
class Mark:
    """A layer with its style settled."""

    kind: str
    label: str
    style: dict[str, Any]
    arrays: Arrays
    furniture: bool = False


@dataclass(frozen=True)
class Scene:
    plot: Plot
    x: Axis
    y: Axis
    marks: list[Mark]
    scale: Scale | None
    frames: Frames | None

    def extent(self, axis: str) -> Extent:
        """The limits of an axis, or else the span of the data along it."""
        shown: Axis = getattr(self, axis)
        if shown.limits is not None:
            return float(shown.limits[0]), float(shown.limits[1])
        return _span([a for mark in self.marks for a in _reach(mark, axis, shown.log)], shown.log)


def _span(arrays: list[NDArray[Any]], log: bool = False) -> Extent:
    low, high = np.inf, -np.inf
    for array in arrays:
        values = np.stack([abs(array), -abs(array)]) if np.iscomplexobj(array) else array
        values = values[np.isfinite(values) & (values > 0) if log else np.isfinite(values)]
        if values.size:
            low, high = min(low, float(values.min())), max(high, float(values.max()))
    if low > high:
        return (1.0, 10.0) if log else (0.0, 1.0)
    if high - low <= 1e-12 * abs(high):
        return (low / 2, high * 2) if log else (low - (abs(low) / 2 or 1), high + (abs(high) / 2 or 1))
    return low, high


def pixel_edges(centres: NDArray[Any], log: bool) -> NDArray[np.float64]:
    """The outer edges of a row of pixels."""
    ends = np.log(centres[[0, -1]]) if log else centres[[0, -1]].astype(float)
    half = (ends[1] - ends[0]) / (2 * (centres.size - 1)) if centres.size > 1 else 0.5
    edges = ends + np.array([-half, half])
    return np.exp(edges) if log else edges


def _reach(mark: Mark, axis: str, log: bool) -> list[NDArray[Any]]:
    a = mark.arrays
    if mark.kind in ("image", "picture"):
        return [pixel_edges(a[axis], log)]
    if mark.kind == "arrows":
        return [a[axis], a[axis] + a[f"d{axis}"].real]
    if mark.kind == "bars":
        return [a["y"], a["base"]] if axis == "y" else [a["x"] - a["width"] / 2, a["x"] + a["width"] / 2]
    if (mark.kind, axis) in (("band", "y"), ("hspan", "y"), ("vspan", "x")):
        return [a["low"], a["high"]]
    return [a[axis]] if axis in a else []


def _mark(layer: Layer, color: str, furniture: bool = False) -> Mark:
    arrays = layer.arrays()
    hidden = {*arrays, "label", "scale", "values"}
    style = {f.name: getattr(layer, f.name) for f in fields(layer) if f.name not in hidden} | {"color": color}
    if isinstance(layer, Text):
        style["text"] = [layer.text] * arrays["x"].shape[-1] if isinstance(layer.text, str) else [*layer.text]
    return Mark(type(layer).__name__.lower(), getattr(layer, "label", ""), style, arrays, furniture)


def _settled_scale(plot: Plot, marks: list[Mark]) -> Scale | None:
    scaled = [(s, m) for layer, m in zip(plot.layers, marks, strict=True) if (s := getattr(layer, "scale", None))]
    if not scaled:
        return None
    scale = scaled[0][0]
    if scale.limits is not None:
        return scale
    low, high = _span([mark.arrays["values"] for _, mark in scaled])
    largest = max(-low, high)
    return replace(scale, limits=(-largest, largest) if scale.palette == "diverging" else (low, high))


def _ring_levels(low: float, high: float) -> NDArray[np.float64]:
    decade = 10 ** np.floor(np.log10((high - low) / 4))
    step = next(m * decade for m in (1, 2, 2.5, 5, 10) if 4.001 * m * decade >= high - low)
    return step * np.arange(np.floor(low / step + 1e-9) + 1, np.floor(high / step + 1e-9) + 1)


def _unroll_polar(scene: Scene) -> Scene:
    """The same picture on hidden Cartesian axes, with its rings and spokes drawn as layers."""
    first, last = scene.x.limits or (-180, 180)
    low, high = scene.extent("y")
    if scene.y.limits is None:
        low = min(low, 0.0)

    def place(angle: Any, radius: Any) -> Arrays:
        turn = np.radians(90 - np.asarray(angle) if scene.plot.polar == "up" else angle)
        return {"x": radius * np.cos(turn), "y": radius * np.sin(turn)}

    def bend(mark: Mark) -> Mark:
        if mark.kind == "vline":
            angle = np.repeat(mark.arrays["x"], 3, axis=-1)
            return replace(mark, kind="line", arrays=place(angle, np.resize([0, 1, np.nan], angle.shape[-1])))
        angle, radius = mark.arrays["x"], mark.arrays["y"]
        spots = place(angle, np.clip((radius - low) / (high - low), 0, 1.04))
        return replace(mark, arrays=mark.arrays | spots | {"angle": angle, "radius": radius})

    arc = np.linspace(first, last, 121)
    levels = _ring_levels(low, high)
    radii = (levels - low) / (high - low)
    spokes = np.arange(np.ceil(first / 30) * 30, last + (0 if last - first >= 360 else 1), 30)
    curves = [place(arc, r) for r in (*radii, 1)] + [place(a, np.array([0, 1])) for a in spokes]
    grid = Line(strands(c["x"] for c in curves), strands(c["y"] for c in curves), width=0.7, alpha=0.45)
    around = place(spokes, 1.15)
    rings = place(first + 15 if last - first >= 360 else first, radii)
    furniture = [
        grid,
        Text(around["x"], around["y"], [f"{format_number(float(a))}°" for a in spokes]),
        Text(rings["x"], rings["y"], [format_number(float(v), 3) for v in levels], anchor="top"),
    ]
    rim = place(arc, 1.15)
    x, y = (
        replace(axis, limits=(min(ends.min(), 0) - pad, max(ends.max(), 0) + pad), hidden=True, ticks=None)
        for axis, ends, pad in ((scene.x, rim["x"], 0.18), (scene.y, rim["y"], 0.13))
    )
    marks = [_mark(layer, "grey", furniture=True) for layer in furniture] + [bend(m) for m in scene.marks]
    return replace(scene, x=x, y=y, marks=marks)


def scene_of(plot: Plot) -> Scene:
    names = color_names(plot.layers)
    marks = [_mark(layer, name) for layer, name in zip(plot.layers, names, strict=True)]
    has_phasor = any(np.iscomplexobj(a) for mark in marks for a in mark.arrays.values())
    frames = plot.frames or (_PERIOD if has_phasor else None)
    scene = Scene(plot, plot.x, plot.y, marks, _settled_scale(plot, marks), frames)
    return _unroll_polar(scene) if plot.polar else scene
