"""Rays and modes inside a mirror ellipsoid."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.quasioptics import _ellipsoid_resonator_plots as views
from radiolab.labs.quasioptics._ellipsoid_resonator_teaching import CLAIMS, EXERCISES
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics import Real
from radiolab.physics.guides.ellipsoid_maxwell import Match, match, maxwell_levels, symmetry_of
from radiolab.physics.guides.ellipsoid_scalar import scalar_mode
from radiolab.physics.rays.ellipsoid import Ellipsoid, FieldKind, ModeLabel, RayMode, Shape, quantise
from radiolab.plots import Plot

__all__ = ["LAB"]

_HIGHEST_VECTOR_K = 20
_DOUBTFUL_DISTANCE = 0.5

_levels = cached(maxwell_levels)
_scalar = cached(scalar_mode)


class _Settings(LabSettings):
    n1: int = slider(0, 0, 8, "Nodes n₁", help="Counted inward from the wall.", main=True)
    n2: int = slider(1, 0, 12, "Nodes n₂", help="Counted from the plane z = 0 to y = 0.", main=True)
    n3: int = slider(10, 0, 12, "Nodes n₃", help="Counted from the plane y = 0 to x = 0.", main=True)
    shape: Shape = choice(
        "triaxial",
        ["sphere", "prolate", "oblate", "triaxial"],
        "Shape",
        help="A ball, a cigar, a lentil, or three different axes.",
        main=True,
    )
    field: FieldKind = choice(
        "dirichlet",
        {
            "dirichlet": "scalar, soft wall",
            "neumann": "scalar, hard wall",
            "E": "Maxwell, type E",
            "H": "Maxwell, type H",
        },
        "Field",
        help="The type names the field that is perpendicular to the caustic α.",
        main=True,
    )
    minor_axis: float = slider(
        0.6, 0.4, 0.9, "Least semi-axis c", unit="a", step=0.005, help="Along z.", when=lambda s: s.shape != "sphere"
    )
    middle_fraction: float = slider(
        0.5,
        0.2,
        0.8,
        "Middle semi-axis",
        step=0.005,
        help="(b − c)/(a − c): how far b is on the way from c to a.",
        when=lambda s: s.shape == "triaxial",
    )
    parity: str = choice(
        "eee", ["".join(p) for p in product("eo", repeat=3)], "Parity in x, y, z", help="Even or odd across each plane."
    )
    family: int = choice(
        0,
        {0: "the first that fits", 1: "1", 2: "2", 3: "3", 4: "4"},
        "Family",
        help="Near a border, two may fit the same numbers.",
        when=lambda s: s.shape != "sphere",
    )


def _ellipsoid(s: _Settings) -> Ellipsoid:
    c = 1.0 if s.shape == "sphere" else s.minor_axis
    return Ellipsoid({"prolate": c, "triaxial": c + s.middle_fraction * (1 - c)}.get(s.shape, 1.0), c)


@dataclass(frozen=True)
class _Solution:
    """A label's rays and its exact level, either of which may be missing."""

    rays: RayMode | None
    k: float | None = None
    amplitude: views.Amplitude | None = None
    matched: Match | None = None

    @property
    def rung(self) -> views.Rung:
        return views.Rung(
            None if self.rays is None else self.rays.k, self.k, self.matched.levels.k if self.matched else ()
        )


def _solve(ellipsoid: Ellipsoid, label: ModeLabel, family: int, effort: Effort) -> _Solution:
    rays = quantise(ellipsoid, label, family)
    if not label.vector or ellipsoid.shape == "sphere":
        mode = _scalar(ellipsoid, label)
        return _Solution(
            rays, mode.k, lambda radii, ways: abs(mode.field(radii[:, None, None] * ways * ellipsoid.axes))
        )
    if rays is None or rays.k > _HIGHEST_VECTOR_K or effort.draft:
        return _Solution(rays)
    found = match(rays, _levels(ellipsoid, symmetry_of(rays), int(rays.k) + 7))
    if found is None:
        return _Solution(rays)

    def amplitude(radii: Real, ways: Real) -> Real:
        return np.linalg.norm(found.levels.electric(found.indices[0], radii, ways), axis=0)

    return _Solution(rays, found.k, amplitude, found)


def _twin(ellipsoid: Ellipsoid, label: ModeLabel, own: _Solution, effort: Effort) -> _Solution:
    if not label.vector:
        return _solve(ellipsoid, label.twin, 0, effort)
    if own.rays is None or (own.rays.family == 3 and label.phases(3)[1] == 0):  # its two caustics are one surface
        return _Solution(None)
    if own.matched is not None and own.matched.gap is not None:
        return own
    return _solve(ellipsoid, label.twin, own.rays.family, effort)


def _gap(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else abs(first - second)


@cached
def _nearby(ellipsoid: Ellipsoid, label: ModeLabel) -> list[tuple[RayMode, float]]:
    found = []
    for n1, n2, n3 in product(*(range(max(n - 1, 0), n + 2) for n in label.nodes)):
        other = replace(label, nodes=(n1, n2, n3))
        if (other.degree or not other.vector) and (rays := quantise(ellipsoid, other)) is not None:
            known = not label.vector or ellipsoid.shape == "sphere"
            found.append((rays, abs(rays.k - scalar_mode(ellipsoid, other).k) if known else np.nan))
    return found


def _remarks(s: _Settings, ellipsoid: Ellipsoid, own: _Solution) -> tuple[list[str], list[str]]:
    """Warnings and notes."""
    if own.rays is None:
        if s.family and s.family not in ellipsoid.families:
            return [f"The {s.shape} spheroid has no rays of family {s.family}."], []
        if s.family:
            return [f"No rays of family {s.family} fit these numbers. Try the first that fits."], []
        return [
            "No rays fit these numbers: the mode lies on a border between families, or too low to have a caustic."
        ], []
    if own.matched is None:
        high = own.k is None and own.rays.k > _HIGHEST_VECTOR_K
        return [], [f"Maxwell's equations are solved only up to ka = {_HIGHEST_VECTOR_K}: lower a node count."] * high
    doubts = ["No exact level is much like these rays, so the match may be false."] * (
        own.matched.distance > _DOUBTFUL_DISTANCE
    )
    if own.matched.gap is not None:
        return doubts, ["This mode and its twin mix: Exact ka is the mean of the likeliest pair."]
    return doubts, ["Exact ka is the likeliest level of this symmetry, and could be a neighbour."] * (
        s.shape == "triaxial"
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    px, py, pz = (int(letter == "o") for letter in s.parity)
    ellipsoid, label = _ellipsoid(s), ModeLabel(s.field, (s.n1, s.n2, s.n3), (px, py, pz))
    draft, own = effort.draft, _solve(ellipsoid, label, s.family, effort)
    effort.progress(0.5)
    twin, rays = _twin(ellipsoid, label, own, effort), own.rays
    exact_gap = own.matched.gap if own.matched and twin is own else _gap(own.k, twin.k)

    def plots() -> list[Plot]:
        name = "|u|" if not label.vector else f"|r·{s.field}|" if s.shape == "sphere" else "|E|"
        samples = 40 if draft else int(np.clip(2.5 * (own.k or 0), 72, 180))
        rungs = {own_name: solution.rung for own_name, solution in sorted([(label.kind, own), (label.twin.kind, twin)])}
        return [
            views.cuts_plot(ellipsoid, rays, own.amplitude, name, samples, 0.025 if draft else 0.01),
            views.orbit_plot(ellipsoid, rays),
            views.families_plot(ellipsoid, rays, [] if draft else _nearby(ellipsoid, label)),
            views.ladder_plot({_TYPE_NAMES[kind]: rung for kind, rung in rungs.items()}),
        ]

    warnings, notes = _remarks(s, ellipsoid, own)
    return Result(
        {
            "ka_ray": rays and rays.k,
            "ka_exact": own.k,
            "ray_family": rays and rays.family,
            "caustic_alpha": rays and rays.alpha,
            "caustic_beta": rays and rays.beta,
            "twin_gap_ray": _gap(own.rung.ray, twin.rung.ray) if label.vector else None,
            "twin_gap_exact": exact_gap if label.vector else None,
            "match_distance": own.matched and own.matched.distance,
        },
        plots,
        warnings=warnings,
        notes=notes,
    )


_TYPE_NAMES = {"dirichlet": "soft wall", "neumann": "hard wall", "E": "type E", "H": "type H"}
_TWINS = Preset("Twins that meet", field="E", parity="eoe", n1=3, n2=0, n3=0)

LAB = Lab(
    name="ellipsoid_resonator",
    title="Rays and modes inside a mirror ellipsoid",
    question="Can a bouncing ray give a cavity's frequencies, and when do its two polarisations share one?",
    level="advanced",
    minutes=60,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "ka_ray": Metric("Ray ka", help="From fitting whole waves between the caustics and the wall.", digits=6),
        "ka_exact": Metric("Exact ka", help="From the wave equation, or from Maxwell's up to ka = 20.", digits=8),
        "ray_family": Metric("Family", help="Which two kinds of surface the rays touch."),
        "caustic_alpha": Metric("Caustic α", help="The lower confocal parameter, in units of a²."),
        "caustic_beta": Metric("Caustic β", help="The higher one."),
        "twin_gap_ray": Metric("Twin gap, rays", help="In ka, between the types E and H with the same numbers."),
        "twin_gap_exact": Metric("Twin gap, exact", help="The same between their exact levels."),
        "match_distance": Metric(
            "Match distance", help="How unlike its rays the exact level is; over 0.5 is doubtful.", digits=2
        ),
    },
    presets={
        "sphere": Preset("Sphere", shape="sphere", n1=1, n2=2, n3=4),
        "family_1": Preset("Family 1: a ring"),
        "family_2": Preset("Family 2: a belt", n2=7, n3=2),
        "family_3": Preset("Family 3: a sleeve", n1=3, n2=0, n3=8),
        "family_4": Preset("Family 4: a beam", n1=5, n2=1, n3=1),
        "prolate": Preset("Prolate spheroid", shape="prolate", n2=4, n3=0),
        "oblate": Preset("Oblate spheroid", shape="oblate", n1=1, n2=1, n3=3),
        "degenerate_twins": _TWINS,
        "separate_twins": _TWINS.but("Twins that part", n1=0, n3=5),
    },
    paper=Paper(citation("§2.4"), "rebuilt", "Uniform fields across the caustics, losses, and openings in the wall."),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
