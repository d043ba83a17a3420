"""Plots as plain data. A lab describes what to draw; panels, reports, pins and exports are written once.

Arrays are one-dimensional (an image's are two-dimensional) and broadcast against each other. NaN leaves a gap.
An array with one more axis in front holds frames in time, named by `Plot.frames`.
A complex array is a phasor: it is played over one period as Re(a exp(j omega t)).
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "Arrows",
    "Axis",
    "Band",
    "Bars",
    "Color",
    "Dash",
    "Frames",
    "HLine",
    "HSpan",
    "Image",
    "Layer",
    "Line",
    "Picture",
    "Plot",
    "Points",
    "Scale",
    "Shape",
    "Text",
    "VLine",
    "VSpan",
    "circle",
    "contours",
    "rectangle",
    "strands",
]

Color = Literal["blue", "orange", "green", "red", "purple", "sky", "yellow", "grey", "ink", "paper", "white"]
"""Colour-blind-safe colours. "ink" and "paper" follow the theme; "white" is for marks on a dark map."""
Dash = Literal["solid", "dashed", "dotted"]


def _caption(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


@dataclass(frozen=True)
class Axis:
    """Give `limits` wherever you can, so that the range holds still; `ticks` names places on the axis."""

    label: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    _: KW_ONLY
    log: bool = False
    ticks: Mapping[float, str] | None = None
    hidden: bool = False

    @property
    def caption(self) -> str:
        return _caption(self.label, self.unit)


@dataclass(frozen=True)
class Scale:
    """A colour bar. A plot has at most one."""

    label: str
    unit: str = ""
    limits: tuple[float, float] | None = None
    palette: Literal["viridis", "heat", "diverging", "cyclic", "grey"] = "viridis"

    @property
    def caption(self) -> str:
        return _caption(self.label, self.unit)


@dataclass(frozen=True, eq=False)
class Frames:
    """The times of an animation's frames; it rests on frame `start` until it is played."""

    values: ArrayLike
    label: str = "t"
    unit: str = ""
    start: int = 0


@dataclass(frozen=True, eq=False)
class Layer:
    """Something drawn. A layer with a `label` is in the legend; without a `color` it takes the next one."""

    _columns: ClassVar[tuple[str, ...]] = ()

    _: KW_ONLY
    color: Color | None = None
    alpha: float = 1.0

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Its data by name, with the last axes broadcast to one length."""
        given = {name: getattr(self, name) for name in self._columns}
        found = {name: np.atleast_1d(np.asarray(a)) for name, a in given.items() if a is not None}
        (length,) = np.broadcast_shapes(*(a.shape[-1:] for a in found.values()))
        return {name: np.broadcast_to(a, (*a.shape[:-1], length)) for name, a in found.items()}

    def _rank(self, name: str) -> int:
        """How many axes the array `name` has in one frame."""
        return 1


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve."""

    _columns = ("x", "y")
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    dash: Dash = "solid"
    width: float = 2.0


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """Markers `size` pixels across, of one colour or coloured by `values` on a `scale`."""

    _columns = ("x", "y", "values")
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    marker: Literal["circle", "square", "triangle", "diamond", "cross", "ring"] = "circle"
    size: float = 7.0
    values: ArrayLike | None = None
    scale: Scale | None = None


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The area between two curves without gaps."""

    _columns = ("x", "low", "high")
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    _: KW_ONLY
    alpha: float = 0.25


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Upright bars from `base` to `y`, `width` wide in units of x."""

    _columns = ("x", "y", "base", "width")
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    base: ArrayLike = 0.0
    width: ArrayLike = 0.8
    alpha: float = 0.85


@dataclass(frozen=True, eq=False)
class Shape(Layer):
    """Filled polygons, separated by NaN."""

    _columns = ("x", "y")
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    alpha: float = 0.35
    outline: bool = True


@dataclass(frozen=True, eq=False)
class Arrows(Layer):
    """Arrows from (x, y) to (x + dx, y + dy)."""

    _columns = ("x", "y", "dx", "dy")
    x: ArrayLike
    y: ArrayLike
    dx: ArrayLike
    dy: ArrayLike
    label: str = ""
    _: KW_ONLY
    width: float = 1.5


@dataclass(frozen=True, eq=False)
class Text(Layer):
    """Words at a place, or one text for each of several places. `anchor` is the side that touches the place."""

    _columns = ("x", "y")
    x: ArrayLike
    y: ArrayLike
    text: str | Sequence[str]
    _: KW_ONLY
    anchor: Literal["center", "left", "right", "top", "bottom"] = "center"


@dataclass(frozen=True, eq=False)
class VLine(Layer):
    """Vertical rules through the whole plot."""

    _columns = ("x",)
    x: ArrayLike
    label: str = ""
    _: KW_ONLY
    dash: Dash = "dashed"
    width: float = 1.2


@dataclass(frozen=True, eq=False)
class HLine(Layer):
    """Horizontal rules through the whole plot."""

    _columns = ("y",)
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    dash: Dash = "dashed"
    width: float = 1.2


@dataclass(frozen=True, eq=False)
class _Span(Layer):
    _columns = ("low", "high")
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    _: KW_ONLY
    alpha: float = 0.15


class VSpan(_Span):
    """Shaded ranges of x."""


class HSpan(_Span):
    """Shaded ranges of y."""


@dataclass(frozen=True, eq=False)
class _Raster(Layer):
    _depth: ClassVar[int] = 2
    x: ArrayLike
    y: ArrayLike
    values: ArrayLike

    def arrays(self) -> dict[str, NDArray[Any]]:
        x, y, values = np.asarray(self.x), np.asarray(self.y), np.asarray(self.values)
        if values.shape[-self._depth :][:2] != (y.size, x.size):
            raise ValueError(f"An image of {y.size} rows and {x.size} columns has values {values.shape}.")
        return {"x": x, "y": y, "values": values}

    def _rank(self, name: str) -> int:
        return self._depth if name == "values" else 1


@dataclass(frozen=True, eq=False)
class Image(_Raster):
    """A map of `values[row of y, column of x]`. x and y are rising pixel centres, evenly spaced as shown."""

    scale: Scale


class Picture(_Raster):
    """Like an image, but `values[row, column, 3]` are red, green and blue from 0 to 1."""

    _depth = 3


@dataclass(frozen=True, eq=False)
class Plot:
    """One figure. The first plot of a result is the main one.

    `equal` keeps one scale on both axes. With `polar`, x is an angle in degrees and y the radius:
    "up" puts 0° at the top and runs clockwise, "right" puts it at the right and runs anticlockwise;
    polar plots take lines, points, shapes, texts and vertical rules. A `wide` plot takes a whole row.
    """

    title: str
    x: Axis
    y: Axis
    layers: Sequence[Layer] = field(default_factory=tuple)
    _: KW_ONLY
    equal: bool = False
    polar: Literal["up", "right"] | None = None
    wide: bool = False
    frames: Frames | None = None

    def __post_init__(self) -> None:
        count = None if self.frames is None else np.size(self.frames.values)
        for layer in self.layers:
            for name, array in layer.arrays().items():
                extra = array.shape[: array.ndim - layer._rank(name)]
                if extra not in ((), (count,)):
                    raise ValueError(
                        f"{self.title!r}: {type(layer).__name__}.{name} has shape {array.shape}, "
                        f"but the plot has {count or 'no'} frames."
                    )


def strands(curves: Iterable[ArrayLike]) -> NDArray[np.float64]:
    """Many curves as one array with NaN between them: `Line(strands(xs), strands(ys))` draws them all."""
    return np.concatenate([np.append(np.asarray(c, float), np.nan) for c in curves] or [np.empty(0)])


def circle(x: float, y: float, radius: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The outline of a circle, for `Line(*circle(...))` or `Shape(*circle(...))`."""
    angle = np.linspace(0, 2 * np.pi, 121)
    return x + radius * np.cos(angle), y + radius * np.sin(angle)


def rectangle(x0: float, x1: float, y0: float, y1: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The closed outline of a rectangle."""
    return np.array([x0, x1, x1, x0, x0], float), np.array([y0, y0, y1, y1, y0], float)


def contours(
    x: ArrayLike, y: ArrayLike, values: ArrayLike, levels: Iterable[float]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The contour lines of `values[row of y, column of x]`, for `Line(*contours(...))`."""
    from contourpy import contour_generator

    generator = contour_generator(x, y, np.ma.masked_invalid(values))
    pieces = [np.asarray(piece) for level in levels for piece in generator.lines(level)]
    return strands(p[:, 0] for p in pieces), strands(p[:, 1] for p in pieces)
