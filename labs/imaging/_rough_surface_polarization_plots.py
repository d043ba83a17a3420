"""The pictures of rough_surface_polarization."""

import numpy as np

from radiolab.labs.imaging._rough_surface_polarization_setup import (
    ANGLES,
    DARK,
    WAVELENGTH_UM,
    Light,
    Scan,
    Settings,
    readings,
    surface,
)
from radiolab.physics import Array, Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Arrows, Axis, Band, Layer, Line, Plot, Points, Shape, Text, VLine, strands

_FLOOR_DB, _TOP_DB = -40, 10
_PROFILE_UM = 60


def _radius(power: Real) -> Real:
    return np.minimum((power_db(power, _FLOOR_DB) - _FLOOR_DB) / (_TOP_DB - _FLOOR_DB), 1.1)


def scene(s: Settings, light: Light) -> Plot:
    def lobe(power: Real) -> tuple[Real, Real]:
        angle, radius = np.r_[0, -ANGLES[::-1], ANGLES], np.r_[0, _radius(power)[::-1], _radius(power)]
        return radius * np.sin(angle), radius * np.cos(angle)

    x, arc, view = np.linspace(-1, 1, 300), np.linspace(-np.pi / 2, np.pi / 2, 61), np.radians(s.view_deg)
    heights = surface(s).profile(x * _PROFILE_UM / 2 / WAVELENGTH_UM, s.seed) * WAVELENGTH_UM * 2 / _PROFILE_UM
    rings = _radius(np.array([0.01, 0.1, 1, 10]))
    layers: list[Layer] = [
        Line(
            strands(np.outer(rings, np.sin(arc))),
            strands(np.outer(rings, np.cos(arc))),
            color="grey",
            dash="dotted",
            width=1,
        ),
        Shape(*lobe(light.internal.sum(axis=0)), "from the body", color="orange"),
        Shape(*lobe((abs(light.external) ** 2).sum(axis=0)), "from the surface", color="blue"),
        Band(x, -0.3, heights - 0.04, color="grey", alpha=0.45),
        Line(x, heights - 0.04, color="ink", width=1),
        Arrows(0, 1.2, 0, -0.3, color="red", width=2.5),
        Line([0, 1.05 * np.sin(view)], [0, 1.05 * np.cos(view)], color="green", dash="dashed", width=1),
        Points(1.05 * np.sin(view), 1.05 * np.cos(view), "detector", color="green", marker="square", size=10),
        Text(-rings[1:] * 0.77, rings[1:] * 0.64, ["0.1", "1", "10 per sr"], color="grey"),
        Text([-0.2, 0], [1.15, -0.22], ["laser", f"{_PROFILE_UM} µm of {s.material}"]),
    ]
    return Plot(
        "The scene (synthetic)",
        Axis("", "", (-1.15, 1.15), hidden=True),
        Axis("", "", (-0.32, 1.25), hidden=True),
        layers,
        equal=True,
    )


def _thinned(scan: Scan, count: int) -> slice:
    return slice(None, None, max(1, len(scan.angle_deg) // count))


def _angle_axis(scan: Scan) -> Axis:
    return Axis("Detector angle", "°", (float(np.floor(scan.angle_deg[0])), float(np.ceil(scan.angle_deg[-1]))))


def record(scan: Scan, view_deg: float, unit: str) -> Plot:
    shown = _thinned(scan, 1200)
    layers: list[Layer] = [VLine(view_deg, color="green")]
    for name, power, color in zip("sp", scan.powers, ("purple", "sky"), strict=True):
        layers.append(Line(scan.angle_deg[shown], power_db(power[shown], -65), name, color=color, width=0.8, alpha=0.8))  # type: ignore[arg-type]
    return Plot("The record: two speckled scans", _angle_axis(scan), Axis("Power", unit, (-60, 20)), layers)


def findings(scan: Scan, s: Settings, light: Light | None) -> Plot:
    shown = _thinned(scan, 300)
    layers: list[Layer] = [
        VLine(s.view_deg, color="green"),
        Line(scan.angle_deg[shown], scan.correlation[shown], "speckle match", color="red", width=1.5),
    ]
    if light is None:
        layers.append(Line(scan.angle_deg[shown], scan.p_to_s[shown], "p/s", color="sky"))
    else:
        angle, total = np.degrees(ANGLES), light.stokes.s0
        depolarization, p_to_s = readings(light, s.analyser_leak)
        layers += [
            Line(angle, np.minimum(p_to_s, 10), "p/s", color="sky"),
            Line(angle, depolarization, "D", color="blue"),
            Line(
                angle,
                light.internal.sum(axis=0) / np.where(total >= DARK, total, np.nan),
                "true share",
                color="orange",
                dash="dashed",
            ),
        ]
    return Plot("What the readings say of the body", _angle_axis(scan), Axis("Ratio", "", (-0.2, 1.7)), layers)


def analyser(light: Light, leak: float) -> Plot:
    angle = np.linspace(0, 180, 91)
    stokes = light.stokes
    reading = stokes.through_analyser(np.radians(angle), leak) / max(
        float(stokes.through_analyser(stokes.tilt, leak)), DARK
    )
    ticks = {0.0: "0 (s)", 45.0: "45", 90.0: "90 (p)", 135.0: "135", 180.0: "180"}
    return Plot(
        "Turning the analyser",
        Axis("Analyser angle", "°", (-5, 185), ticks=ticks),
        Axis("Reading / greatest", "", (-0.03, 1.05)),
        [Line(angle, reading, color="blue")],
    )


def _near(scan: Scan, view_deg: float, width: float) -> Array:
    start = np.clip(view_deg - width / 2, scan.angle_deg[0], max(scan.angle_deg[-1] - width, scan.angle_deg[0]))
    inside = np.flatnonzero((scan.angle_deg >= start) & (scan.angle_deg <= start + width))
    return inside[:: max(1, len(inside) // 500)] if len(inside) else np.searchsorted(scan.angle_deg, [start])


def zoom(scan: Scan, view_deg: float) -> Plot:
    near = _near(scan, view_deg, 1)
    angle, (along_s, along_p) = scan.angle_deg[near], np.nan_to_num(scan.grains[:, near])
    layers = [
        Line(angle, along_s, "s", color="purple", width=1.2),
        Line(angle, -along_p, "p, drawn downward", color="sky", width=1.2),
    ]
    ticks = {float(level): str(abs(level)) for level in range(-6, 7, 3)}
    return Plot(
        "One degree of speckle", Axis("Detector angle", "°"), Axis("Power / mean", "", (-6.5, 6.5), ticks=ticks), layers
    )


def scatter(scan: Scan, view_deg: float) -> Plot:
    along_s, along_p = np.nan_to_num(scan.grains[:, _near(scan, view_deg, 6)])
    layers = [
        Line([0, 6], [0, 6], color="grey", dash="dashed", width=1),
        Points(along_s, along_p, color="red", size=3, alpha=0.6),
    ]
    return Plot(
        "Do the speckles match?", Axis("s power / mean", "", (-0.2, 6)), Axis("p power / mean", "", (-0.2, 6)), layers
    )
