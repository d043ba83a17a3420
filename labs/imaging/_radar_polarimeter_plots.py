"""The pictures of radar_polarimeter."""

import numpy as np

from radiolab.labs.imaging._radar_polarimeter_setup import CENTRES, RATIOS, SHAPES, Found
from radiolab.physics import Complex, Real
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.scattering.polarimetry import Huynen, copolar_power, pauli
from radiolab.physics.signals.imaging import back_project
from radiolab.physics.signals.scattering_centres import AspectSweep
from radiolab.plots import Arrows, Axis, Image, Layer, Line, Picture, Plot, Points, Scale, Text, VLine, strands

HALF_VIEW = (2.7, 1.9)
_PAULI_RGB = np.array([[0.05, 0.35, 1], [1, 0.1, 0], [0, 0.9, 0.1]])  # a pure blue would be too dark to see


def _words(name: str | None) -> str:
    return "?" if name is None else name.replace("_", " ")


def _axes(half_view: tuple[float, float]) -> tuple[Axis, Axis]:
    depth, width = half_view
    return Axis("Range x", "m", (-depth, depth)), Axis("Cross-range y", "m", (-width, width))


def _false_colour(channels: Complex, gamma: float) -> Real:
    """Pauli's convention: red is a double bounce, green is cross-polar and blue a single bounce."""
    strength = abs(pauli(channels.reshape(*channels.shape[:-1], 2, 2)))
    return np.minimum(1.2 * strength @ _PAULI_RGB / max(strength.max(), np.finfo(float).tiny), 1) ** gamma


def scene(roll: float, probe: int) -> Plot:
    _, x, y = CENTRES.T
    strong = 0.22 * np.exp(1j * roll)
    weak = 1j * strong * abs(RATIOS)

    def strokes(half: Complex, chosen: Real) -> tuple[Real, Real]:
        ends = (x + 1j * y + np.outer([-1, 1], half)).T[chosen > 0]
        return strands(ends.real), strands(ends.imag)

    layers: list[Layer] = [
        Line(*strokes(np.full(7, strong), np.ones(7)), color="ink", width=3),
        Line(*strokes(weak, RATIOS), "in phase", color="blue", width=3),
        Line(*strokes(weak, -RATIOS), "reversed", color="red", width=3),
        Points(x[probe], y[probe], color="orange", marker="ring", size=30),
        Text(x, y - 0.3, [_words(name) for name in SHAPES], anchor="top"),
        Arrows(-2.55, -1.6, 0.7, 0, color="grey"),
        Text(-1.75, -1.6, "the beam", anchor="left", color="grey"),
    ]
    return Plot("The scene (synthetic)", *_axes(HALF_VIEW), layers)


def record(sweep: AspectSweep, echo: Complex) -> Plot:
    frequency, aspect = sweep.frequencies / 1e9, np.degrees(sweep.aspects)
    picture = Picture(frequency, aspect, _false_colour(echo.transpose(1, 0, 2), 1))
    return Plot(
        "The record, in Pauli colours",
        Axis("Frequency", "GHz", (frequency[0], frequency[-1])),
        Axis("Aspect", "°", (aspect[0], aspect[-1])),
        [picture],
    )


def image(sweep: AspectSweep, echo: Complex, found: Found, half_view: tuple[float, float], pixels: int) -> Plot:
    x, y = (np.linspace(-half, half, n) for half, n in zip(half_view, (pixels, pixels // 3), strict=True))
    _, found_x, found_y = found.estimate.centres.T
    layers: list[Layer] = [
        Picture(x, y, _false_colour(back_project(echo, sweep.frequencies, sweep.aspects, x, y), 0.9)),
        Text(
            found_x, found_y - 0.16 * half_view[1], [_words(name) for name in found.names], anchor="top", color="white"
        ),
    ]
    return Plot("The image, with the names found", *_axes(half_view), layers)


def class_map(found: Found, bounds: Real | None) -> Plot:
    ratio = np.array([Huynen.of(matrix).ratio.real for matrix in found.matrices])
    exponent = np.clip(found.estimate.centres[:, 0], -1.15, 1.55)
    above = np.where(np.array(SHAPES) == "leading_edge", -0.22, 0.22)
    layers: list[Layer] = [
        Points(RATIOS, CENTRES[:, 0], "prototype", color="grey", marker="ring", size=16),
        Text(RATIOS, CENTRES[:, 0] + above, [_words(name) for name in SHAPES], color="grey"),
        Points(ratio, exponent, "estimate" if bounds is None else "estimate ± bound", color="blue"),
    ]
    if bounds is not None:
        layers.append(
            Line(
                strands(np.outer(ratio, [1, 1])),
                strands(exponent[:, None] + np.outer(bounds, [-1, 1])),
                color="blue",
                width=1.5,
            )
        )
    return Plot(
        "The alphabet of shapes", Axis("Re D₂₂/D₁₁", "", (-1.4, 1.4)), Axis("Exponent α", "", (-1.2, 1.6)), layers
    )


def signature(matrix: Complex) -> Plot:
    tilt, helicity = np.linspace(-90, 90, 91), np.linspace(-45, 45, 46)
    power = copolar_power(matrix, np.radians(tilt), np.radians(helicity)[:, None])
    layers: list[Layer] = [Image(tilt, helicity, power / power.max(), Scale("Power", "", (0, 1)))]
    if (angles := Huynen.of(matrix)).oriented:
        layers.append(
            Points(
                np.degrees(angles.orientation), np.degrees(angles.helicity), "ψ, τ", color="red", marker="ring", size=11
            )
        )
    return Plot(
        "The probe's co-polar echo",
        Axis("Tilt of the ellipse", "°", (-90, 90)),
        Axis("Ellipticity", "°", (-45, 45)),
        layers,
    )


def singular_values(found: Found, wide: bool) -> Plot:
    values = found.estimate.singular_values[:20]
    layers: list[Layer] = [
        Points(np.arange(1, len(values) + 1), amplitude_db(values / values[0], -78), color="blue"),
        VLine(len(found.names) + 0.5, "taken as reflectors", color="grey"),
    ]
    return Plot(
        "How many reflectors?",
        Axis("Singular value number", "", (0, 21)),
        Axis("Level", "dB", (-80, 5)),
        layers,
        wide=wide,
    )
