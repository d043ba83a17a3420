"""The pattern, the sky and the elements of planar_sidelobes."""

import numpy as np

from radiolab.physics import Real
from radiolab.physics.antennas.arrays import Cut, Element, PlanarArray, element_power
from radiolab.physics.antennas.patterns import Sidelobe
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Image, Layer, Line, Plot, Points, Scale, Shape, circle, rectangle

DIAGONAL = np.pi / 4
_FLOOR_DB = -60


def cuts_plot(element: Element, beam: tuple[float, float], principal: Cut, diagonal: Cut, polar: bool) -> Plot:
    def angle(cut: Cut) -> Real:
        return np.degrees(np.arcsin(beam[0]) + cut.angle)

    def level(cut: Cut) -> Real:
        return power_db(cut.power / principal.lobes.peak, _FLOOR_DB - 5)

    alone = power_db(element_power(element, principal.u, principal.v), _FLOOR_DB - 5)
    return Plot(
        "Radiation pattern",
        Axis("Angle along the cut", "°", (-90, 90)),
        Axis("Power", "dB", (_FLOOR_DB, 0 if polar else 3)),
        [
            Line(angle(diagonal), level(diagonal), "diagonal cut", color="orange", width=1.2),
            Line(angle(principal), level(principal), "principal cut (xz plane)", color="blue"),
            Line(angle(principal), alone, "one element", color="grey", dash="dashed", width=1.2),
        ],
        polar="up" if polar else None,
        wide=True,
    )


def map_plot(array: PlanarArray, peak: float, worst: Sidelobe | None, pixels: int) -> Plot:
    reach = 1.5
    u = np.linspace(-reach, reach, pixels)
    factor = abs(array.factor_map(u, u)) ** 2
    # Past the horizon only the array factor is drawn, so that grating lobes are seen on their way in.
    shown = np.where(np.hypot(u, u[:, None]) <= 1, factor * element_power(array.element, u, u[:, None]), factor)
    horizon, frame = circle(0, 0, 1), rectangle(-reach - 0.1, reach + 0.1, -reach - 0.1, reach + 0.1)
    x, y = (np.concatenate([edge, ring[::-1], edge[:1]]) for edge, ring in zip(frame, horizon, strict=True))
    layers: list[Layer] = [
        Image(u, u, power_db(shown / peak, -50), Scale("Power", "dB", (-50, 0))),
        Shape(x, y, color="paper", alpha=0.55, outline=False),
        Line(*horizon, "horizon", color="ink", width=1),
    ]
    if worst is not None:
        layers.append(Points(worst.u, worst.v, "worst sidelobe", color="red", marker="ring", size=11))
    limits = (-reach, reach)
    return Plot(
        "The whole sky",
        Axis("u = sin θ cos φ", "", limits),
        Axis("v = sin θ sin φ", "", limits),
        layers,
        equal=True,
    )


def layout_plot(array: PlanarArray, step: float) -> Plot:
    amplitude = abs(array.weights)
    dot = float(np.clip(round(110 * step / array.size), 2, 8))
    layers: list[Layer] = [
        Points(
            array.x,
            array.y,
            values=amplitude / amplitude.max(),
            scale=Scale("Amplitude", "", (0, 1)),
            size=dot,
        )
    ]
    for azimuth, sign, name in ((0, -1, "principal"), (DIAGONAL, 1, "diagonal")):
        along, summed = array.projection(azimuth, step)
        heading = np.exp(1j * azimuth)
        side = ((array.x + 1j * array.y) / heading).imag * sign
        offset = side.max() + array.size * (0.08 + 0.2 * summed / summed.max())
        outline = heading * (along + 1j * offset * sign)
        layers.append(Shape(outline.real, outline.imag, f"as the {name} cut sees it"))
    return Plot("The elements", Axis("x", "λ"), Axis("y", "λ"), layers, equal=True)
