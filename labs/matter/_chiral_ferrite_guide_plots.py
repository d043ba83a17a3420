"""The pictures of chiral_ferrite_guide."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.guides.chiral_ferrite import ChiralFerriteGuide, GuideModes
from radiolab.plots import Arrows, Axis, Color, Dash, HLine, Image, Layer, Line, Plot, Points, Scale, Text, VLine, VSpan

__all__ = ["diagram_plot", "field_plot", "function_plot", "profile_plot"]

_BAND = (0.02, 2.5)
_KNEE = 4.0  # the scale of indices is nearly even below this, and ever tighter above
_COMPONENTS: dict[str, Color] = {"x": "blue", "y": "orange", "z": "green"}


def _squeezed(index: ArrayLike) -> Any:
    return np.arctan(np.divide(index, _KNEE))


def _index_axis(largest: float, squared: bool = False) -> Axis:
    marks = [n for n in ((0, 2, 5, 20) if largest > 9 else (0, 1, 2, 3, 5)) if n <= largest]
    top = float(1.03 * _squeezed(largest))
    if squared:
        return Axis("Index squared, n²", "", (0, top), ticks={float(_squeezed(n)): str(n * n) for n in marks})
    ticks = {float(_squeezed(n)): str(n).replace("-", "−") for n in sorted({*marks, *(-n for n in marks)})}
    return Axis("Index n", "", (-top, top), ticks=ticks)


def _reach(guide: ChiralFerriteGuide, largest: float) -> float:
    """Without a magnetized ferrite, no mode is slower than the slowest plane wave."""
    return (
        largest if _has_ferrite(guide) else float(np.ceil(max(*guide.circular_indices, guide.eps_ferrite**0.5) + 0.1))
    )


def _has_ferrite(guide: ChiralFerriteGuide) -> bool:
    return bool(guide.magnetization and (guide.ferrite_ratio or guide.total_depth))


@cached
def _diagram(guide: ChiralFerriteGuide, largest: float, draft: bool) -> tuple[Real, Real, Real]:
    count = 44 if draft else 300
    w = np.linspace(*_BAND, count)
    if _has_ferrite(guide):  # the slow waves turn upright at their limits
        approach = guide.magnetization * np.geomspace(0.002, 0.6, count // 10)
        limits = guide.slow_wave_limits
        near = limits["interface"] - approach, limits["metal"] - approach**1.4, limits["volume"] - approach[3:]
        w = np.concatenate([w, *near])
    modes = guide.modes([f for f in w if f > 0 and not guide.refusal(f)], largest, 0.4 if draft else 0.06)
    order = np.argsort(abs(modes.index))  # so that dots overlap alike in both directions
    return modes.frequency[order], modes.index[order], modes.te_fraction(1 if draft else 2)[order]


def diagram_plot(
    guide: ChiralFerriteGuide, w: float, shown: GuideModes, largest: float, squared: bool, draft: bool
) -> Plot:
    def height(index: Real) -> Real:
        return _squeezed(abs(index) if squared else index)

    frequency, index, fraction = _diagram(guide, largest, draft)
    layers: list[Layer] = [HLine(height(np.outer([1, -1], guide.circular_indices).ravel()), "n₊ and n₋", color="grey")]
    if _has_ferrite(guide):
        layers.append(VLine(list(guide.slow_wave_limits.values()), "limits of slow waves", color="purple", width=0.8))
    layers += [
        Points(frequency, height(index), values=fraction, scale=Scale("TE fraction", "", (0, 1)), size=2.5),
        VLine(w, color="red", dash="solid"),
        Points(shown.frequency, height(shown.index), "shown below", color="red", marker="ring", size=12),
    ]
    return Plot(
        "Every mode",
        Axis("Frequency w = ky₁", "", (0, _BAND[1])),
        _index_axis(_reach(guide, largest), squared),
        layers,
        wide=True,
    )


def field_plot(shown: GuideModes, top: float, draft: bool) -> Plot:
    layers: list[Layer] = [Text(0.75, 0.3 * top, "no mode this way")]
    if len(shown.index):
        (heights, *_), fields = shown.electric(np.linspace(0, 1, 200))
        fields = fields[:, 0] / np.linalg.norm(fields[:, 0], axis=0).max()
        z, y = np.linspace(0, 1.5, 48), np.linspace(0, top, 60 if draft else 160)
        at_z, at_y = (a.ravel() for a in np.meshgrid(np.linspace(0.06, 1.44, 12), top * np.linspace(0.07, 0.93, 8)))

        def sampled(component: int, z: Real, y: Real) -> Any:
            return np.interp(y, heights, fields[component]) * np.exp(-2j * np.pi * np.sign(shown.index[0]) * z)

        dz, dy = 0.16 * sampled(2, at_z, at_y), 0.11 * top * sampled(1, at_z, at_y)
        layers = [
            Image(z, y, sampled(0, z, y[:, None]), Scale("E along the bias", "", (-1, 1), "diverging")),
            Arrows(at_z, at_y, dz, dy, "E in this plane", color="ink", width=1.2),
        ]
    layers.append(HLine([0, top], color="grey", dash="solid", width=6))
    if top > 1:
        layers += [HLine(1, "ferrite above, chiral below", color="green", width=1.5)]
    axes = Axis("z", "guide wavelengths", (0, 1.5)), Axis("Height y/y₁", "", (-0.02 * top, 1.02 * top))
    return Plot("The chosen mode", *axes, layers)


def profile_plot(shown: GuideModes, partner: GuideModes, top: float) -> Plot:
    layers: list[Layer] = [VSpan(1, top, "ferrite", color="grey")] * (top > 1)
    styles: tuple[tuple[GuideModes, Dash], ...] = ((shown, "solid"), (partner, "dashed"))
    for mode, dash in styles:
        if len(mode.index):
            (heights, *_), fields = mode.electric(np.linspace(0, 1, 150))
            sizes = abs(fields[:, 0]) / np.linalg.norm(fields[:, 0], axis=0).max()
            sizes[:, 150:] = sizes[:, 150:] if top > 1 else np.nan
            layers += [
                Line(
                    heights,
                    size,
                    f"along {name}" * (dash == "solid"),
                    color=color,
                    dash=dash,
                    width=1.2 + (dash == "solid"),
                )
                for (name, color), size in zip(_COMPONENTS.items(), sizes, strict=True)
            ]
    return Plot(
        "Across the guide (dashed: the other way)",
        Axis("Height y/y₁", "", (0, top)),
        Axis("|E|", "", (0, 1.05)),
        layers,
    )


def function_plot(guide: ChiralFerriteGuide, w: float, modes: GuideModes, largest: float, draft: bool) -> Plot:
    reach = _reach(guide, largest)
    place = _squeezed(reach) * np.linspace(-1, 1, 401 if draft else 2001)
    circular = np.outer([1, -1], guide.circular_indices).ravel()
    layers: list[Layer] = [
        HLine(0, color="ink", dash="solid", width=0.8),
        VLine(_squeezed(circular), "n₊ and n₋", color="grey"),
        Line(place, guide.dispersion(w, _KNEE * np.tan(place)), color="blue", width=1.6),
        Points(_squeezed(modes.index), 0 * modes.index, "modes", color="red"),
    ]
    y = Axis("Δ over its terms' sizes", "", (-1.08, 1.08))
    return Plot("The dispersion function at this frequency", _index_axis(reach), y, layers, wide=True)
