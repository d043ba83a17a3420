"""The claims and exercises of supersingular_functions."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds
from radiolab.exercises import Draw, Measure, Predict
from radiolab.labs.matter._supersingular_functions_setup import Settings, hull_plane, voids
from radiolab.physics.dynamics.adhesion_line import StickyLine, Wave
from radiolab.physics.dynamics.adhesion_plane import enclosed_area
from radiolab.physics.numerics.roots import root

_EVEN = Settings()


def _line_limit(run: Run) -> tuple[bool, str]:
    runs = [run(flow="wave", time=2, viscosity=viscosity) for viscosity in (0.1, 0.01, 0.003)]
    viscous, hull = np.array([found["probe_mass_viscous"] for found in runs]), runs[0]["probe_mass_hull"]
    return (np.diff(abs(viscous - hull)) < 0).all() and abs(
        viscous[-1] / hull - 1
    ) < 0.01, "probe mass {:.3f}, {:.3f} and {:.3f} at μ = 0.1, 0.01 and 0.003; the hull gives {:.3f}".format(
        *viscous, hull
    )


def _three_parts(run: Run) -> tuple[bool, str]:
    plane, exact = hull_plane(_EVEN), voids(_EVEN.apex_deg, _EVEN.peak_width).node(_EVEN.time).mass
    nodes = plane.nodes
    central, in_nodes = nodes.masses[np.argmin(np.hypot(*nodes.places.T))], nodes.masses.sum()
    return abs(central / exact - 1) < 0.03 and plane.stuck_mass > in_nodes, (
        f"{len(nodes.masses)} nodes hold {in_nodes:.1f} and the lines {plane.stuck_mass - in_nodes:.1f}; "
        f"the central triangle is {exact:.3f}, and {central:.3f} on the grid"
    )


def _strip(run: Run) -> tuple[bool, str]:
    flow, plane, radius = voids(_EVEN.apex_deg, _EVEN.peak_width), hull_plane(_EVEN), 0.02
    formula, weighed = flow.wall_density(-0.2, _EVEN.time), flow.mass_within(plane, (0, -0.2), radius) / (2 * radius)
    return abs(
        weighed / formula - 1
    ) < 0.03, f"the formula gives {formula:.4f}; a small disc on the wall holds {weighed:.4f} per length"


def _plane_limit(apex: int, note: str) -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        runs = [run(apex_deg=apex, viscosity=viscosity) for viscosity in (0.03, 0.01, 0.003)]
        viscous, hull = [found["probe_mass_viscous"] for found in runs], runs[0]["probe_mass_hull"]
        return abs(
            viscous[-1] / hull - 1
        ) < 0.1, "probe mass {:.2f}, {:.2f} and {:.2f} at μ = 0.03, 0.01 and 0.003; the hull gives {:.2f}".format(
            *viscous, hull
        )

    return Holds(
        "Eqs. 7, 10",
        f"In a plane too, the hull gives the limit of zero viscosity (apex {apex}°)",
        test,
        note=note,
        slow=True,
    )


CLAIMS = [
    Holds("Fig. 1", "On a line, the viscous density tends to the hull's clump and smooth part", _line_limit),
    Holds("Eq. 17, Fig. 2", "In a plane, the hull's density has smooth, line and point parts", _three_parts),
    Holds("Fig. 3", "A line's density is the area of the strip between two segments", _strip),
    _plane_limit(60, "Within 10 % at the lowest viscosity."),
    _plane_limit(
        120,
        "For this flow, which is our choice, matter leaves the node along a wall. "
        "The paper argues by analogy with one dimension; its calculus of distributions is not affected.",
    ),
]


def _half_the_mass(draw: Draw) -> Predict:
    per_cent = draw.integer(50, 20, 80, 2)

    def when(run: Run) -> float:
        return root(
            lambda time: StickyLine(Wave(), time).clumps[0].mass - 2 * np.pi * per_cent / 100, 1.01, 5, rel=1e-5
        )

    return Predict(
        "A growing clump",
        "In *A wave before it breaks* the velocity is −sin y and the density is 1. "
        f"At what time does the clump hold {per_cent} % of the mass of a period?",
        when,
        rel=0.01,
        hint="The last particle to have arrived at x = 0 started at a y for which y − t sin y = 0.",
    )


def _late_mass(draw: Draw) -> Predict:
    apex = draw.integer(60, 40, 84, 2)
    return Predict(
        "The node in the end",
        f"The apex angle is {apex}°. To what does the central node's mass tend at late times? Compare your value "
        "with the panel's at t = 5.",
        lambda run: float(abs(enclosed_area(voids(apex, _EVEN.peak_width).centres))),
        rel=0.01,
        hint="Watch the corners of the central red triangle as time goes on.",
    )


def _leak(draw: Draw) -> Measure:
    return Measure(
        "When does the node leak?",
        "In *Figs. 2, 3: three equal voids*, set the viscosity to 0.003 and widen the apex. At what angle does the "
        "viscous probe mass begin to fall away from the hull's? Explain it with the triangle of velocities.",
        lambda run: root(lambda apex: voids(apex, _EVEN.peak_width).node(_EVEN.time).drain, 60, 120, rel=1e-4),
        unit="°",
        abs=5,
        hint="Take the ratio of the two probe masses every 5°, and watch the red dot among the velocities.",
        explain=True,
    )


EXERCISES = {"half_the_mass": _half_the_mass, "late_mass": _late_mass, "leak": _leak}
