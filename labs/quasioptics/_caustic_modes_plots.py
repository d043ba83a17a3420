"""The pictures of caustic_modes."""

from dataclasses import dataclass

import numpy as np
from scipy.special import sph_legendre_p

from radiolab.labs.quasioptics._shared import bare_axis, project, project_curves
from radiolab.physics import Real
from radiolab.physics.guides.graded_cavity import GradedCavity
from radiolab.physics.rays.caustics import RayFamily, transport
from radiolab.plots import Arrows, Axis, Color, Image, Layer, Line, Plot, Points, Scale, Text, VSpan, circle, strands

RADIUS = Axis("Radius r", "a", (0, 1))
BOUNCES = 60


@dataclass(frozen=True)
class Mode:
    """One mode three ways. Profiles are (main, partner) on `r`; the exact ones are scaled to the uniform ones."""

    cavity: GradedCavity
    r: Real
    exact: Real
    uniform: Real | None
    ray: RayFamily | None
    drawn: RayFamily
    """The rays of the uniform solution, or those of the exact wavenumber where there is none."""

    @property
    def peak(self) -> float:
        return float(abs(self.exact[0]).max())

    @property
    def has_rays(self) -> bool:
        return bool(self.drawn.caustic < 1)


def tilted(points: Real, mode: Mode, cone_index: int) -> Real:
    """A sphere's plane ray, tilted until it touches the cone sin(theta) = m / M."""
    cosine = cone_index / mode.drawn.momentum
    return points @ np.array([[1, 0, 0], [0, cosine, np.sqrt(1 - cosine**2)], [0, 0, 0]])


def section_plot(mode: Mode, cone_index: int, pixels: int) -> Plot:
    axis = np.linspace(-1, 1, pixels)
    place = axis + 1j * axis[:, None]
    radius, guide, order = abs(place), mode.cavity.geometry == "guide", mode.cavity.order
    if guide:
        field = np.interp(radius, mode.r, mode.exact[0]) * np.exp(-1j * order * np.angle(place))
    else:
        theta = np.linspace(0, np.pi, 721)
        angular = np.interp(np.arctan2(abs(axis), axis[:, None]), theta, sph_legendre_p(order, cone_index, theta)[0])
        field = np.interp(radius, mode.r, mode.exact[0]) * angular + 0j
    field = np.where(radius <= 1, field / abs(field).max(), np.nan)
    layers: list[Layer] = [Image(axis, axis, field, Scale("Exact field F", "", (-1, 1), "diverging"))]
    if mode.has_rays:
        path, caustic = mode.drawn.trace(BOUNCES, 25)[0].reshape(-1, 3), mode.drawn.caustic
        edges = [np.array(circle(0, 0, caustic))]
        if not guide:
            x, y, z = tilted(path, mode, cone_index).T
            path = np.column_stack([np.hypot(x, y), z])
            sine = cone_index / mode.drawn.momentum
            edges += [np.outer([i * sine, j * np.sqrt(1 - sine**2)], [caustic, 1]) for i in (1, -1) for j in (1, -1)]
        layers += [
            Line(path[:, 0], path[:, 1], "one ray", color="ink", width=0.6, alpha=0.55),
            Line(strands(e[0] for e in edges), strands(e[1] for e in edges), "caustic", color="green", width=2.5),
        ]
    layers.append(Line(*circle(0, 0, 1), color="grey", width=3))
    limits = (-1.05, 1.05)
    title = "Across the guide" if guide else "Through the sphere's axis"
    return Plot(title, Axis("x", "a", limits), Axis("y" if guide else "z", "a", limits), layers, equal=True)


def shadow(mode: Mode) -> VSpan:
    return VSpan(0, min(mode.drawn.caustic, 1), "shadow", color="green")


def profile_plot(mode: Mode) -> Plot:
    layers: list[Layer] = [shadow(mode), Line(mode.r, mode.exact[0] / mode.peak, "exact", color="sky", width=5)]
    if mode.ray is not None:
        r = np.sort(np.append(mode.r, np.clip(mode.ray.caustic + np.array([-1e-7, 1e-7, 1e-4, 1e-3]), 1e-7, 1)))
        layers.append(Line(r, np.clip(mode.ray.ray_field(r) / mode.peak, -3, 3), "rays", color="red", width=1.5))
    if mode.uniform is not None:
        layers.append(Line(mode.r, mode.uniform[0] / mode.peak, "uniform", color="ink", dash="dashed", width=1.5))
    return Plot("Through the caustic", RADIUS, Axis("Main profile F", "", (-1.2, 2)), layers)


def partner_plot(mode: Mode) -> Plot:
    layers: list[Layer] = [shadow(mode), Line(mode.r, mode.exact[1] / mode.peak, "exact", color="sky", width=5)]
    if mode.uniform is not None:
        layers.append(Line(mode.r, mode.uniform[1] / mode.peak, "uniform", color="ink", dash="dashed", width=1.5))
    reach = 0.3 if abs(mode.exact[1]).max() < 0.3 * mode.peak else max(1.2, abs(mode.exact[1]).max() / mode.peak)
    name = "Z₀Hz" if mode.cavity.wave_type == "E" else "nEz"
    return Plot("The other polarisation", RADIUS, Axis(f"Partner G = {name}", "", (-reach, reach)), layers)


def error_plot(exact: Real, uniform: Real, ray: Real, radial_index: int) -> Plot:
    q = np.arange(1, len(ray) + 1)
    layers: list[Layer] = [VSpan(radial_index - 0.4, radial_index + 0.4, "this mode", color="grey")]
    curves: list[tuple[Real, str, Color]] = [(ray, "rays", "red"), (uniform, "uniform", "ink")]
    for k, name, color in curves:
        error = np.maximum(abs(k - exact[: len(q)]), 1.5e-6)
        layers += [Line(q, error, name, color=color, width=1.2), Points(q, error, color=color, size=5)]
    y = Axis("|Error| in ka", "", (1e-6, 1), log=True)
    return Plot("How good is the wavenumber?", Axis("Radial index q", "", (0.5, len(q) + 0.5)), y, layers)


def carried_polarisation(mode: Mode, places: Real, tangents: Real) -> Real:
    """The electric vector along the ray: in the plane of the ray and z on the first caustic for a guide's type E."""
    middle = places.shape[1] // 2
    outward = np.cross(tangents[0, middle], [0, 0, 1])
    outward = outward / np.linalg.norm(outward) if outward.any() else np.array([1.0, 0, 0])
    on_caustic = np.cross(outward, tangents[0, middle]) if mode.cavity.soft else outward
    vector, legs = transport(tangents[0, middle::-1], on_caustic)[-1], []
    for leg, along in zip(places, tangents, strict=True):
        legs.append(transport(along, vector))
        vector, normal = legs[-1][-1], leg[-1] * [1, 1, 0]
        if normal @ normal > 1 - 1e-6:
            vector = 2 * (vector @ normal) * normal - vector
    return np.array(legs)


def ray_plot(mode: Mode, cone_index: int) -> Plot:
    guide = mode.cavity.geometry == "guide"
    ring = np.column_stack([*circle(0, 0, 1), np.zeros(121)])
    lying = [2, 0, 1] if guide else [0, 1, 2]  # the guide's axis runs across the page
    walls = np.array([ring + np.array([0, 0, z]) for z in (-1.5, 1.5)] if guide else [ring, ring[:, [0, 2, 1]]])
    layers: list[Layer] = [Line(*project_curves(walls[..., lying]), color="grey", width=1)]
    if guide:
        rails = np.array([[[x, 0.18 * side, 0.98 * side] for x in (-1.5, 1.5)] for side in (1, -1)])
        layers.append(Line(*project_curves(rails), color="grey", width=1))
    else:
        layers.append(Line(*circle(0, 0, 1), color="grey", width=1))
    if mode.has_rays:
        places, tangents = mode.drawn.trace(6, 25)
        vectors = carried_polarisation(mode, places, tangents)
        if guide:
            places = places - [0, 0, 1.5]
            places[places[..., 2] > 1.5] = np.nan
            caustics = walls * [mode.drawn.caustic, mode.drawn.caustic, 1]
        else:
            turn = tilted(np.eye(3), mode, cone_index)
            turn[2] = np.cross(turn[0], turn[1])
            places, vectors, caustics = places @ turn, vectors @ turn, (mode.drawn.caustic * ring @ turn)[None]
        feet, arrows = (a[:, 2::5].reshape(-1, 3)[:, lying] for a in (places, 0.28 * vectors))
        shown = np.isfinite(feet[:, 0])
        layers += [
            Line(*project_curves(caustics[..., lying]), "caustic", color="green"),
            Line(*project_curves(places[..., lying]), "ray", color="ink", width=1.5),
            Arrows(*project(feet[shown]), *project(arrows[shown]), "electric field", color="orange"),
        ]
    reach = 2 if guide else 1.3
    return Plot("One ray in space", bare_axis(-reach, reach), bare_axis(-1.4, 1.4), layers, equal=True)


def traced_twist(rays: RayFamily, samples: int) -> tuple[Real, Real]:
    """Radii and the angle from the plane of the ray and z, of a vector carried outward from the caustic."""
    places, tangents = (a[0, samples - 1 :] for a in rays.trace(1, 2 * samples - 1))
    across = np.cross(tangents, [0, 0, 1])
    across /= np.linalg.norm(across, axis=1)[:, None]
    in_plane = np.cross(across, tangents)
    carried = transport(tangents, in_plane[0])
    return np.hypot(*places.T[:2]), np.arctan2((carried * across).sum(axis=1), (carried * in_plane).sum(axis=1))


def twist_plot(mode: Mode) -> Plot:
    layers: list[Layer] = [shadow(mode)]
    reach = 30.0
    if mode.uniform is not None:
        r = mode.drawn.caustic + (1 - mode.drawn.caustic) * np.linspace(0.002, 1, 60) ** 2
        twist = np.degrees(mode.drawn.twist(r))
        radius, traced = traced_twist(mode.drawn, 41)
        reach = 30 * np.ceil(max(abs(twist).max(), 1) / 30)
        layers += [
            Line(r, twist, "formula", color="ink", width=1.5),
            Points(radius[::4], np.degrees(traced[::4]), "carried along the ray", color="orange"),
        ]
    else:
        layers.append(Text(0.6, 0, "no ray solution here"))
    return Plot("The polarisation turns", RADIUS, Axis("Twist χ", "°", (-reach, reach)), layers)
