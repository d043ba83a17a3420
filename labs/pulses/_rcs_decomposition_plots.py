"""The pictures of the synthetic wall of rcs_decomposition."""

from dataclasses import replace

import numpy as np

from radiolab import cached
from radiolab.physics import Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.scattering.panel_walls import Meter, Wall, matched_waist
from radiolab.plots import (
    Arrows,
    Axis,
    Frames,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Text,
    VLine,
    VSpan,
    circle,
    rectangle,
    strands,
)


def wall_plot(wall: Wall, meter: Meter, readings: Real, shares: Real) -> Plot:
    """The wall twice, side by side. Each panel is a few pixels wide, so that a lone one has a size too."""
    side, (x, y), shape = wall.side, wall.centres, (wall.rows, wall.columns)
    gap = np.full((wall.rows, 1), np.nan)
    both = np.hstack([readings.reshape(shape), gap, shares.reshape(shape)]).repeat(2, 0).repeat(2, 1)
    across, up = ((np.arange(count) + 0.5 - count / 2) * side / 2 for count in both.shape[::-1])
    shift, top, reach = (wall.columns + 1) * side / 2, wall.rows * side / 2, (wall.columns + 0.6) * side
    spot_x, spot_y = (values[::4] for values in circle(0, 0, float(meter.spot_radius(wall))))
    lean = wall.slopes * 0.45 * side / np.radians(7)
    frame_x, frame_y = rectangle(-side / 2, side / 2, -side / 2, side / 2)
    seams = strands(np.append(x - shift, x + shift)[:, None] + frame_x), strands(np.tile(y, 2)[:, None] + frame_y)
    brightest = max(float(f"{1.04 * np.nanmax(both):.2g}"), 1e-12)
    layers: list[Layer] = [
        Image(across, up, both, Scale("Relative to a plate", "", (0, brightest))),
        Line(*seams, color="grey", width=0.6),
        Line(
            strands(zip(x - shift, x - shift + lean[0], strict=True)),
            strands(zip(y, y + lean[1], strict=True)),
            color="white",
            width=1.2,
        ),
        Line(x[:, None] - shift + spot_x, y[:, None] + spot_y, "the meter's spot", color="red"),
        Text(
            [-shift, shift],
            top + 0.045 * reach,
            ["the meter's readings", "true shares of the mean"],
            color="ink",
            anchor="bottom",
        ),
    ]
    axes = Axis("Along the two copies", "m", (-reach, reach)), Axis("Height", "m", (-1.1 * top, top + 0.16 * reach))
    return Plot(
        "The wall (synthetic); white strokes show the tilts",
        *axes,
        layers,
        equal=True,
        wide=True,
        frames=Frames(np.arange(len(x)) + 1, "panel"),
    )


def relief_plot(wall: Wall, sector: float) -> Plot:
    local = np.linspace(-0.5, 0.5, 9) * wall.side
    x, slope = wall.centres[0], wall.slopes[0]
    across, height = x[:, None] + local, wall.offsets[:, None] - slope[:, None] * local - wall.curvature * local**2 / 2
    glints = (abs(wall.slopes) <= sector + wall.curvature * wall.side / 2).all(0)
    reach = (wall.columns + 0.5) * wall.side / 2
    layers: list[Layer] = [
        Line(
            strands(across[chosen]),
            strands(height[chosen]),
            label,
            color="orange" if bright else "grey",
            width=3 if bright else 1.5,
        )
        for chosen, label, bright in ((~glints, "look away", False), (glints, "glint within the sector", True))
        if chosen.any()
    ]
    layers += [
        Arrows(0, 0.55, 0, 0.17, color="blue"),
        Text(0.04 * reach, 0.63, "to the radar", color="blue", anchor="left"),
    ]
    return Plot(
        "The panels from above", Axis("Along the wall", "m", (-reach, reach)), Axis("Relief", "m", (-0.6, 0.75)), layers
    )


@cached
def _cut(wall: Wall, count: int) -> tuple[Real, Real]:
    degrees = np.linspace(-10, 10, count)
    return degrees, power_db(wall.cross_section(np.radians(degrees)), -40)


def radar_plot(wall: Wall, sector_deg: float, radar_m2: float, estimate_m2: float, draft: bool) -> Plot:
    layers = [
        VSpan(-sector_deg, sector_deg, color="green"),
        Line(*_cut(wall, 241 if draft else 2401), color="grey", width=1),
        HLine(power_db(radar_m2), "radar's mean", color="blue", dash="solid", width=2),
        HLine(power_db(estimate_m2), "meter's estimate", color="orange", width=2),
    ]
    return Plot(
        "What the radar sees", Axis("Azimuth", "°", (-10, 10)), Axis("Cross section", "dB m²", (-20, 60)), layers
    )


def waist_plot(wall: Wall, meter: Meter, sector: float, scale: float, error_db: float, draft: bool) -> Plot:
    waists = np.geomspace(0.01, 0.08, 8 if draft else 40)
    errors = power_db(scale * replace(meter, waist=waists).readings(wall).mean(-1).sum(-1), -100)
    layers = [
        HLine(0, color="grey", dash="solid"),
        VLine(1e3 * matched_waist(wall.wavelength, sector), "matched waist", color="green"),
        Line(waists * 1e3, errors, color="blue"),
        Points(np.multiply(meter.waist, 1e3), error_db, color="red", marker="ring", size=10),
    ]
    y = Axis("Error", "dB", (min(-12, error_db - 2), max(12, error_db + 2)))
    return Plot("The estimate's error", Axis("Meter's waist", "mm", (10, 80)), y, layers)
