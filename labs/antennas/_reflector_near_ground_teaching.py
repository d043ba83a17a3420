"""The claims and exercises of the lab on a reflector over the ground."""

from typing import Any

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.scattering.open_arc import Arc, ArcReflector

__all__ = ["CLAIMS", "EXERCISES", "SOILS"]

SOILS: dict[str, dict[str, Any]] = {
    "dry": {"ground_permittivity": 4, "ground_loss": 0.1},
    "moist": {"ground_permittivity": 15, "ground_loss": 2},
    "sea": {"ground_permittivity": 70, "ground_loss": 90},
}
_RADIUS = 62.8 / (2 * np.pi)
_ASSUMED = "The paper gives no height or soil: we take 12 wavelengths and moist soil."


def _near_parabola(run: Run) -> tuple[bool, str]:
    angle = np.radians(np.linspace(0, 30, 200))
    across, depth = _RADIUS * np.sin(angle), _RADIUS * (1 - np.cos(angle))
    errors = abs(depth - np.outer(np.linspace(1, 1.1, 400), across**2 / (2 * _RADIUS))).max(axis=1)
    shown = (
        f"{2 * across[-1]:.2f} λ wide; {errors.min():.3f} λ from the best parabola, {errors[0]:.3f} λ from the paraxial"
    )
    return errors.min() < 1 / 16, shown


def _above_or_below(run: Run) -> tuple[bool, str]:
    high, low = (run(elevation_deg=angle) for angle in (1, 2.5))
    values = high["directivity"], high["free_space_directivity"], low["directivity"]
    return values[0] > values[1] > values[2], "{:.0f} at 1°, {:.1f} in free space, {:.0f} at 2.5°".format(*values)


def _either_side(run: Run) -> tuple[bool, str]:
    best = [run(f"fig3_{angle}")["best_feed_position"] for angle in (2, 3, 30)]
    return min(best) < 0.5 < max(best), "{:.3f}, {:.3f} and {:.3f} at 2°, 3° and 30°".format(*best)


CLAIMS = [
    Quantity(
        "Text",
        "Level at the edge",
        -13.298,
        lambda run: run("free_space")["edge_illumination_db"],
        unit="dB",
        abs=0.005,
    ),
    Holds(
        "Text",
        "The arc is a 10 λ parabola to within λ/16",
        _near_parabola,
        note="Taking the best parabola of that vertex.",
    ),
    Holds(
        "Fig. 2", "The directivity is above or below that of free space, by the tilt", _above_or_below, note=_ASSUMED
    ),
    Holds("Fig. 3", "The best feed is off the focus, on either side of it", _either_side, note=_ASSUMED),
]


def _first_dip(draw: Draw) -> Predict:
    height = draw.number(12, 10, 24, 0.5)

    def deepest(run: Run) -> float:
        arc, angles = Arc(_RADIUS, np.radians(30)), np.linspace(0.7, 1.2, 6) / (2 * height)
        antennas = [ArcReflector(arc, 3.5, angle, height, (15 - 2j) ** -0.5) for angle in angles]
        depths = [-antenna.fed_at(0.5).directivity(antenna.elevation).item() for antenna in antennas]
        return float(np.degrees(refine_peak(angles, depths)[0]))

    return Predict(
        "The first dip",
        f"The antenna of *Fig. 2: moist soil* stands {height:g} λ high. As it is raised from the horizon, its "
        "directivity climbs to a peak and then dips. Predict the elevation of that dip from the image.",
        deepest,
        unit="°",
        abs=0.3,
        hint="At grazing the soil reflects with −1. How much longer must the image's path be to cancel again?",
    )


def _aberration(draw: Draw) -> Measure:
    angle = draw.integer(40, 36, 45)
    return Measure(
        "Why not at the focus?",
        f"In *Free space*, compare the best feed position for a half angle of 30° with that for {angle}°, and give "
        "the second. Explain the shift: where does a ray from the edge of a circular mirror cross the axis?",
        lambda run: run("free_space", half_angle_deg=angle)["best_feed_position"],
        abs=0.005,
        hint="Half angle is under More settings. The ray, the radius and the axis make an isosceles triangle.",
        explain=True,
    )


def _best_soil(draw: Draw) -> Choose:
    def winner(run: Run) -> str:
        found = {name: run(elevation_deg=1, **soil) for name, soil in SOILS.items()}
        return max(found, key=lambda name: found[name]["directivity"] * found[name]["efficiency"])

    return Choose(
        "The best ground",
        "The antenna aims 1° above the horizon. Over which of the three grounds of Fig. 2 is its gain, directivity "
        "times efficiency, the greatest?",
        {"sea": "the sea, which conducts best", "moist": "moist soil", "dry": "dry soil"},
        winner,
        hint="Reflection is weakest near the grazing angle sin w = |Z|. For which ground is that nearest to 1°?",
    )


EXERCISES = {"first_dip": _first_dip, "aberration": _aberration, "best_soil": _best_soil}
