"""Sticky dust: how a smooth flow collapses into lines and points."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study, cached
from radiolab.labs.matter import _supersingular_functions_plots as plots
from radiolab.labs.matter._supersingular_functions_setup import (
    NODE_FROM,
    Settings,
    hull_plane,
    is_synthetic,
    own_plane,
    voids,
)
from radiolab.labs.matter._supersingular_functions_teaching import CLAIMS, EXERCISES
from radiolab.physics.dynamics.adhesion_line import StickyLine, Wave
from radiolab.physics.dynamics.adhesion_plane import StickyPlane, largest_curvature
from radiolab.physics.dynamics.three_voids import CentralNode, Dust
from radiolab.plots import Axis, Frames, Image, Line, Plot, Points

__all__ = ["LAB"]

_METRICS = {
    "collapse_time": Metric("Collapse time", help="When the first particles meet."),
    "node_mass": Metric("Node's mass", help="By the hull: of the heaviest clump, or of the central node."),
    "node_position": Metric("Node's place", help="Its x on the line, or its height in the plane.", digits=3),
    "stuck_mass": Metric("Stuck mass", help="All that has stuck: in one period, or in the whole plane."),
    "line_density": Metric("Wall density", help="The mass per length of the lower wall, 0.2 below the node.", digits=3),
    "probe_mass_hull": Metric("Probe: hull", help="The mass within the probe, by the hull rule."),
    "probe_mass_viscous": Metric(
        "Probe: viscous", help="The same in the viscous flow; in the plane its random error is about 0.01."
    ),
}
_BELOW_NODE = 0.2


def _wave(s: Settings) -> Result:
    wave = Wave(s.skew, s.density_contrast)
    line = StickyLine(wave, s.time)
    centre = line.clumps[0].place if line.clumps else 0.0
    edges = centre + s.probe_radius * np.array([-1, 1])
    metrics = {
        "collapse_time": wave.collapse_time,
        "stuck_mass": sum(clump.mass for clump in line.clumps),
        "probe_mass_hull": line.mass_within(centre, s.probe_radius),
        "probe_mass_viscous": np.ptp(wave.viscous(edges, s.time, s.viscosity)[0]),
    }
    if line.clumps:
        metrics |= {"node_mass": line.clumps[0].mass, "node_position": round(centre, 9)}
    return Result(
        dict.fromkeys(_METRICS) | metrics, lambda: plots.wave_plots(line, s.viscosity, centre, s.probe_radius)
    )


def _by_hull(
    s: Settings, plane: StickyPlane
) -> tuple[dict[str, float | None], CentralNode | None, tuple[float, float]]:
    """The hull rule's metrics, the central node, and the probe's centre."""
    flow = voids(s.apex_deg, s.peak_width)
    node = flow.node(s.time) if s.time >= NODE_FROM else None
    centre = (0.0, 0.0 if node is None else node.height)
    metrics = dict.fromkeys(_METRICS) | {
        "collapse_time": flow.collapse_time,
        "stuck_mass": plane.stuck_mass,
        "probe_mass_hull": flow.mass_within(plane, centre, s.probe_radius),
    }
    if node is not None:
        metrics |= {
            "node_mass": node.mass,
            "node_position": round(node.height, 9),
            "line_density": flow.wall_density(node.height - _BELOW_NODE, s.time),
        }
    return metrics, node, centre


@cached
def _dust(apex_deg: float, width: float, time: float, viscosity: float, draft: bool) -> Dust:
    flow = voids(apex_deg, width)
    return flow.viscous_dust(time, viscosity, 1500, 0.06, 0.04) if draft else flow.viscous_dust(time, viscosity)


def _three_peaks(s: Settings, effort: Effort) -> Result:
    plane = hull_plane(s, effort.draft)
    metrics, node, centre = _by_hull(s, plane)
    effort.progress(0.1)
    dust = _dust(s.apex_deg, s.peak_width, s.time, s.viscosity, effort.draft)
    return Result(
        metrics | {"probe_mass_viscous": dust.mass_within(centre, s.probe_radius)},
        lambda: [
            plots.fates(plane, voids(s.apex_deg, s.peak_width).centres),
            plots.present(plane),
            plots.dust_plot(dust, plane, centre, s.probe_radius),
            plots.velocities(node),
        ],
    )


def _own_potential(s: Settings, path: str, effort: Effort) -> Result:
    plane = own_plane(s, path, effort.draft)
    curvature = largest_curvature(plane.hessian(*np.indices(plane.start.shape))).max()
    return Result(
        dict.fromkeys(_METRICS)
        | {"collapse_time": 1 / curvature if curvature > 1e-9 else None, "stuck_mass": plane.stuck_mass},
        lambda: [plots.fates(plane, None), plots.present(plane)],
        notes=[
            "Your own potential, by the hull rule. No dust enters from outside its square, so trust only the interior."
        ],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.potential_file is not None:
        return _own_potential(s, s.potential_file, effort)
    return _wave(s) if s.flow == "wave" else _three_peaks(s, effort)


def _time_study(s: Settings) -> Iterator[tuple[float, Result]]:
    times, found, film = np.arange(1, 26) / 5, [], []
    for time in times:
        now = s.but(time=time)
        if s.flow == "wave":
            found.append(_wave(now).metrics)
        else:
            found.append(_by_hull(now, hull_plane(now))[0])
            coarse = hull_plane(now, draft=True, reach=5)
            film.append(plots.film_frame(coarse))
        so_far, x = times[: len(found)], Axis("Time t", "", (0, 5))
        masses = {name: np.array([metrics[name] for metrics in found], float) for name in _METRICS}
        near = [
            Line(so_far, masses[name], _METRICS[name].label)
            for name in ("node_mass", "probe_mass_hull", "probe_mass_viscous")
            if s.flow == "wave" or "viscous" not in name
        ]
        drawn = [
            Plot("At the node", x, Axis("Mass"), near),
            Plot(
                "All that has stuck",
                x,
                Axis("Mass"),
                [Line(so_far, masses["stuck_mass"]), Points(so_far, masses["stuck_mass"], color="blue", size=4)],
            ),
        ]
        if film:
            image = Image(coarse.places[::2], coarse.places[::2], np.array(film), plots.DENSITY)
            drawn.append(
                Plot(
                    "The voids grow; walls are yellow",
                    Axis("x₁", "", (-5, 5)),
                    Axis("x₂", "", (-5, 5)),
                    [image],
                    equal=True,
                    frames=Frames(so_far, start=len(film) - 1),
                )
            )
        yield len(found) / len(times), Result({}, drawn)


def _viscosity_study(s: Settings) -> Iterator[tuple[float, Result]]:
    viscosities, viscous = np.geomspace(0.1, 0.003, 7), []
    for viscosity in viscosities:
        found = _compute(s.but(viscosity=viscosity), Effort()).metrics
        viscous.append(found["probe_mass_viscous"] or 0)
        hull, done = found["probe_mass_hull"] or 0, viscosities[: len(viscous)]
        layers = [
            Line(viscosities, hull, "the hull rule", color="blue"),
            Line(done, list(viscous), color="orange"),
            Points(done, list(viscous), "viscous", color="orange"),
        ]
        plot = Plot(
            "Is the hull the limit?",
            Axis("Viscosity", "", (0.0025, 0.12), log=True),
            Axis("Mass in the probe", "", (0, 1.15 * max(hull, *viscous))),
            layers,
            wide=True,
        )
        yield len(viscous) / len(viscosities), Result({}, [plot])


LAB = Lab(
    name="supersingular_functions",
    title="Sticky dust: how a smooth flow collapses into lines and points",
    question="When particles stick, where does the mass end up, and is the convex hull's answer really "
    "the limit of a viscous flow?",
    level="advanced",
    minutes=60,
    order=3,
    settings_class=Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "wave": Preset("A wave before it breaks", flow="wave", time=0.6),
        "fig1": Preset("Fig. 1: a clump", flow="wave", time=2, skew=0.4),
        "paper": Preset("Figs. 2, 3: three equal voids"),
        "leaking_node": Preset("A leaking node", apex_deg=120),
    },
    studies={
        "time": Study("time", _time_study, "The node's, the probe's and the stuck mass as time goes on.", is_synthetic),
        "viscosity": Study(
            "viscosity", _viscosity_study, "The probe's mass as the viscosity falls, beside the hull's.", is_synthetic
        ),
    },
    paper=Paper(
        'A. I. Saichev, S. A. Lapinova, "Supersingular distributions and their application in mechanics", '
        "Izvestiya VUZov, Radiofizika (received 2000).",
        "paper",
        "Pressure, gravity and the conservation of momentum in a collision; "
        "the paper gives no numbers, so the initial flows are ours.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
