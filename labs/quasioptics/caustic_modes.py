"""Where rays turn back: caustics in a graded waveguide and cavity."""

import numpy as np
from scipy.special import sph_legendre_p

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, choice, slider
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Measure
from radiolab.labs.quasioptics import _caustic_modes_plots as views
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics import Real
from radiolab.physics.guides.graded_cavity import GradedCavity
from radiolab.physics.guides.round_modes import Geometry, WaveType, empty_wavenumbers
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import root
from radiolab.physics.rays.caustics import RayFamily
from radiolab.plots import Plot

__all__ = ["LAB"]

_RADIAL_ORDERS = 16


class _Settings(LabSettings):
    angular_index: int = slider(
        8, 0, 32, "Angular index", help="m in the guide, l in the sphere: it pushes the caustic out.", main=True
    )
    radial_index: int = slider(
        4, 1, _RADIAL_ORDERS, "Radial index q", help="Half waves between the caustic and the wall.", main=True
    )
    grading: float = slider(1, -0.5, 2, "Grading α", step=0.01, help="The filling has n² = 1 + α r².", main=True)
    axial_wavenumber: float = slider(
        15,
        0,
        60,
        "Axial wavenumber βa",
        step=0.1,
        help="At 0 the rays stay in one cross-section; above it they spiral along the guide.",
        main=True,
        when=lambda s: s.geometry == "guide",
    )
    wave_type: WaveType = choice(
        "E",
        ["E", "H"],
        "Wave type",
        help="The field that lies along the guide's axis or the sphere's radius.",
        main=True,
    )
    geometry: Geometry = choice("guide", ["guide", "sphere"], "Geometry", help="A round metal pipe, or a metal ball.")
    cone_index: int = slider(
        4,
        0,
        32,
        "Cone index m",
        help="Tilts the sphere's rays, and changes only the pictures. Values above l count as l.",
        when=lambda s: s.geometry == "sphere",
    )


def _hybrid_share(profiles: Real, weights: Real) -> float:
    main, partner = profiles**2 @ weights
    return float(partner / (main + partner))


def _why_no_root(s: _Settings) -> str:
    if s.grading < 0:
        return "a second caustic lifts this mode off the wall, as in a graded fibre"
    return "this mode has k < β, so the centre of the guide is cut off even for rays along the axis"


def _compute(s: _Settings, effort: Effort) -> Result:
    guide, index = s.geometry == "guide", s.radial_index - 1
    cavity = GradedCavity(s.geometry, s.wave_type, s.angular_index, s.grading, s.axial_wavenumber * guide)
    modes = cavity.modes(effort.pick(draft=36, full=72))
    uniforms = RayFamily.quantised(cavity, "uniform", _RADIAL_ORDERS)
    rays = RayFamily.quantised(cavity, "ray", _RADIAL_ORDERS)
    uniform, ray = uniforms.member(index), rays.member(index)

    exact = np.array([modes.main[index], modes.partner[index]])
    profiles, field_error = None, None
    if uniform is None:
        exact *= np.sign(exact[0, np.argmax(abs(exact[0]))])
    else:
        profiles = np.array(uniform.uniform_field(modes.r))
        exact *= (profiles[0] * exact[0]) @ modes.weights / (exact[0] ** 2 @ modes.weights)
        field_error = np.sqrt((profiles[0] - exact[0]) ** 2 @ modes.weights / (profiles[0] ** 2 @ modes.weights))
    drawn = uniform or RayFamily(cavity, modes.k[index], uniforms.momentum)
    mode = views.Mode(cavity, modes.r, exact, profiles, ray, drawn)

    def plots() -> list[Plot]:
        cone_index = min(s.cone_index, s.angular_index)
        return [
            views.section_plot(mode, cone_index, effort.pick(draft=161, full=281)),
            views.profile_plot(mode),
            views.ray_plot(mode, cone_index),
            views.error_plot(modes.k, uniforms.k, rays.k, s.radial_index),
            *([views.twist_plot(mode), views.partner_plot(mode)] if guide else []),
        ]

    missing = " or ".join(name for name, found in (("uniform", uniform), ("ray", ray)) if found is None)
    return Result(
        {
            "ka_exact": modes.k[index],
            "ka_uniform": uniform and uniform.k,
            "ka_ray": ray and ray.k,
            "caustic_radius": uniform and uniform.caustic,
            "twist_deg": uniform and np.degrees(uniform.twist(1.0)),
            "field_error": field_error,
            "hybrid_exact": _hybrid_share(exact, modes.weights),
            "hybrid_uniform": None if profiles is None else _hybrid_share(profiles, modes.weights),
        },
        plots,
        warnings=[f"There is no {missing} solution with one caustic: {_why_no_root(s)}."] if missing else [],
    )


def _uniform_across(run: Run) -> tuple[bool, str]:
    e, h = (run(wave_type=kind)["field_error"] for kind in "EH")
    return max(e, h) < 0.02, f"field error {e:.4f} (E), {h:.3f} (H)"


def _exact_when_empty(run: Run) -> tuple[bool, str]:
    found = [run(grading=0, geometry=geometry) for geometry in ("guide", "sphere")]
    worst = max(max(m["field_error"], abs(m["ka_uniform"] - m["ka_exact"])) for m in found)
    return worst < 1e-8, f"largest error of field or ka, guide and sphere: {worst:.0e}"


def _two_groups(run: Run) -> tuple[bool, str]:
    found = {kind: run(wave_type=kind) for kind in "EH"}
    shown = (f"{kind}: {m['ka_exact']:.4f}, {m['ka_uniform']:.4f}, {m['ka_ray']:.4f}" for kind, m in found.items())
    close = all(abs(m["ka_uniform"] - m["ka_exact"]) < 0.01 for m in found.values())
    return close, "exact, uniform and ray ka. " + "; ".join(shown)


def _torsion(run: Run) -> tuple[bool, str]:
    m = run()
    traced = np.degrees(
        views.traced_twist(RayFamily(GradedCavity("guide", "E", 8, 1, 15), m["ka_uniform"], 8), 201)[1][-1]
    )
    agrees = abs(traced - m["twist_deg"]) < 0.01 and abs(m["hybrid_uniform"] / m["hybrid_exact"] - 1) < 0.02
    return agrees, (
        f"{m['twist_deg']:.2f}° by formula, {traced:.2f}° along a traced ray; "
        f"hybrid share {m['hybrid_uniform']:.3%}, exact {m['hybrid_exact']:.3%}"
    )


def _sphere_and_cone(run: Run) -> tuple[bool, str]:
    degree, order = 30, 20
    modes = GradedCavity("sphere", "H", degree, 1).modes()
    power = modes.main[3] ** 2 * modes.weights
    in_ball = power[modes.r < run("whispering_gallery", radial_index=4)["caustic_radius"]].sum() / power.sum()
    cosine, weights = gauss(np.sqrt(1 - order**2 / (degree * (degree + 1))), 1, 40)
    in_cone = 4 * np.pi * sph_legendre_p(degree, order, np.arccos(cosine))[0] ** 2 @ weights
    return max(
        in_ball, in_cone
    ) < 0.1, f"l = 30, m = 20, q = 4: {in_ball:.1%} of F² in the ball, {in_cone:.1%} in the cone"


def _weak_grading(run: Run) -> tuple[bool, str]:
    grading, errors = 0.1, []
    for degree, q in ((30, 1), (1, 15)):
        estimate = empty_wavenumbers("sphere", "H", degree, q)[-1] / np.sqrt(1 + grading)
        errors.append(
            1 - estimate / run("whispering_gallery", angular_index=degree, radial_index=q, grading=grading)["ka_exact"]
        )
    shown = "α = 0.1: ka is low by {:.1%} (l = 30, q = 1) and {:.1%} (l = 1, q = 15)".format(*errors)
    return max(map(abs, errors)) < grading / (1 + grading), shown


_CLAIMS = [
    Holds("Eq. 2", "One formula holds in the light, on the caustic and in the shadow", _uniform_across),
    Holds("Ch. 1", "For a constant index it is exact", _exact_when_empty),
    Holds(
        "§2.2",
        "Soft and hard walls give two groups of modes, E and H",
        _two_groups,
        note="At a hard wall the uniform form gains little over plain rays.",
    ),
    Holds(
        "§2.2",
        "The torsion of the rays turns the polarisation in the guide",
        _torsion,
        note="With the rate of turning derived anew: the scanned formula differs from it in two places.",
    ),
    Holds(
        "§2.3",
        "In the sphere the caustics are a sphere and a cone",
        _sphere_and_cone,
        note="Taken as true if under a tenth of the exact mode lies in either shadow. Its rays are plane, and do not twist.",
    ),
    Holds(
        "§2.3",
        "For a weak grading the stretched radius is r n(r)",
        _weak_grading,
        note="To leading order: the error is smaller than the neglected r n′/n, but of the same order.",
    ),
    Unchecked("§2.3", "Two special profiles have imaginary caustics", note="Their formula is illegible in the scan."),
]


def _caustic_moves(draw: Draw) -> Choose:
    grading, order = draw.pick(1, 0.5, 2, -0.2, -0.3), draw.integer(8, 6, 14)

    def outcome(run: Run) -> str:
        shift = (
            run(angular_index=order, grading=grading)["caustic_radius"]
            - run("empty_guide", angular_index=order)["caustic_radius"]
        )
        return "stays" if abs(shift) < 1e-3 else "outward" if shift > 0 else "inward"

    return Choose(
        "Which way does the caustic move?",
        f"Take *Empty guide* with the angular index {order}. The grading now goes from 0 to {grading:g}, and the "
        "mode keeps its indices. Decide before you try: what does the caustic do, and why?",
        {"outward": "it moves toward the wall", "inward": "it moves toward the axis", "stays": "it stays where it is"},
        outcome,
        hint="A ray bends toward the higher index. Where is that?",
    )


def _error_law(draw: Draw) -> Measure:
    order, q = draw.pick((8, 4), (6, 3), (7, 4), (5, 4), (8, 3))
    beta = draw.integer(15, 8, 15)

    def exponent(run: Run) -> float:
        first, last = (
            run(wave_type="H", angular_index=order * i, radial_index=q * i, axial_wavenumber=beta * i) for i in (1, 4)
        )
        return float(np.log(first["field_error"] / last["field_error"]) / np.log(last["ka_exact"] / first["ka_exact"]))

    return Measure(
        "How fast does the error fall?",
        f"In *Twisted rays* choose type H, m = {order}, q = {q} and βa = {beta}. Double all three numbers, and then "
        "double them again. The field error falls as a power of the wavenumber, (ka)⁻ᵖ. Find p.",
        exponent,
        abs=0.15,
        hint="Divide the logarithm of the ratio of errors by the logarithm of the ratio of wavenumbers.",
    )


def _hybrid_mode(draw: Draw) -> Design:
    share = draw.number(5, 2.5, 6.5, 0.1) / 100
    return Design(
        "A hybrid mode to order",
        f"Start from *Twisted rays*. Choose the axial wavenumber that puts {share:.1%} of the exact mode into the "
        "other polarisation.",
        ["axial_wavenumber"],
        {f"exact hybrid share within 0.002 of {share:.3f}": lambda run: abs(run()["hybrid_exact"] - share) < 0.002},
        lambda run: {"axial_wavenumber": root(lambda b: run(axial_wavenumber=b)["hybrid_exact"] - share, 15, 28, 1e-3)},
        hint="A ray that stays in one plane cannot twist. What makes it more of a spiral?",
    )


LAB = Lab(
    name="caustic_modes",
    title="Where rays turn back: caustics in a graded waveguide and cavity",
    question="Rays give an infinite field on their caustic. Can one formula hold in the light, on it and in the shadow?",
    level="intermediate",
    minutes=50,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "ka_exact": Metric("Exact ka", help="From Maxwell's equations, by expansion in the empty modes.", digits=6),
        "ka_uniform": Metric("Uniform ka", help="From the stretched Bessel function.", digits=6),
        "ka_ray": Metric("Ray ka", help="From fitting half waves between the caustic and the wall.", digits=6),
        "caustic_radius": Metric("Caustic radius", "a", "Where the rays of the uniform solution turn back."),
        "twist_deg": Metric("Twist", "°", "How far the polarisation turns between the caustic and the wall."),
        "field_error": Metric(
            "Field error", help="The rms misfit of the uniform profile, as a share of it.", digits=2, rounding=1e-11
        ),
        "hybrid_exact": Metric(
            "Hybrid, exact", help="The share of G² in F² + G², over the whole section.", rounding=1e-20
        ),
        "hybrid_uniform": Metric("Hybrid, uniform", help="The same share in the uniform solution."),
    },
    presets={
        "empty_guide": Preset("Empty guide", grading=0),
        "twisted_rays": Preset("Twisted rays"),
        "whispering_gallery": Preset(
            "Whispering gallery", geometry="sphere", wave_type="H", angular_index=30, radial_index=1
        ),
        "lowest_mode": Preset("Lowest mode", wave_type="H", angular_index=1, radial_index=1, axial_wavenumber=1),
        "fibre": Preset("Graded fibre", grading=-0.5, angular_index=3, radial_index=1, axial_wavenumber=60),
    },
    paper=Paper(
        citation("chapter 1 and §2.2–2.3"),
        "rebuilt",
        "Losses, fillings other than parabolic, and uniform forms for two caustics.",
    ),
    paper_claims=_CLAIMS,
    exercises={"caustic_moves": _caustic_moves, "error_law": _error_law, "hybrid_mode": _hybrid_mode},
)
