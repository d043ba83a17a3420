"""Bending a waveguide into a ring: modes of a hollow torus."""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.quasioptics import _toroidal_resonator_plots as views
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.guides.round_modes import WaveType
from radiolab.physics.guides.torus import BentMode, Parity, RectangularMode, RoundMode
from radiolab.physics.numerics.roots import root
from radiolab.plots import Plot, circle, rectangle

__all__ = ["LAB"]

_Mode = RoundMode | RectangularMode


def _is_round(s: "_Settings") -> bool:
    return s.section == "round"


def _is_rectangular(s: "_Settings") -> bool:
    return s.section == "rectangular"


class _Settings(LabSettings):
    curvature: float = slider(
        0.4, 0.02, 0.8, "Curvature δ", step=0.001, help="The section's radius over the ring's: r₀/R.", main=True
    )
    wave_type: WaveType = choice("H", ["E", "H"], "Wave type", help="The field that runs round the ring.", main=True)
    poloidal_index: int = slider(
        1, 0, 6, "Poloidal index n", help="Periods round the section.", main=True, when=_is_round
    )
    parity: Parity = choice(
        "even",
        ["even", "odd"],
        "Parity",
        help="Whether the field keeps or changes its sign across the ring's middle plane.",
        main=True,
        when=_is_round,
    )
    radial_index: int = slider(1, 1, 3, "Radial index q", help="Half waves along the section's radius.", when=_is_round)
    section: str = choice(
        "round", ["round", "rectangular"], "Section", help="A rectangular one makes a coaxial cavity."
    )
    section_radius_mm: float = slider(
        50, 5, 500, "Section radius r₀", unit="mm", help="Or half the width. It sets the frequency, and no shape."
    )
    width_index: int = slider(1, 0, 5, "Width index s", help="Half waves across the width.", when=_is_rectangular)
    height_index: int = slider(1, 0, 5, "Height index p", help="Half waves along the height.", when=_is_rectangular)
    aspect: float = slider(1, 0.25, 4, "Aspect", help="The section's height over its width.", when=_is_rectangular)


@cached
def _bent(mode: RoundMode, curvature: float, draft: bool) -> BentMode:
    return mode.exact(curvature, 10 if draft else 16)


def _exact(mode: _Mode, curvature: float, draft: bool) -> float:
    return _bent(mode, curvature, draft).k if isinstance(mode, RoundMode) else float(mode.exact(curvature))


def _twins(mode: _Mode) -> tuple[_Mode, _Mode] | None:
    """The pair that shares this mode's frequency in the straight guide; the splitting is first minus second."""
    if isinstance(mode, RectangularMode):
        return (replace(mode, wave_type="E"), replace(mode, wave_type="H")) if mode.s * mode.p else None
    if mode.n:
        return replace(mode, parity="even"), replace(mode, parity="odd")
    return (RoundMode("E", 1, mode.q), mode) if mode.wave_type == "H" else None


def _sweep(draft: bool) -> Real:
    """The curvatures of the plots."""
    return views.SWEEP[:: 2 if draft else 1]


@cached
def _swept(mode: _Mode, draft: bool) -> Real:
    sweep = _sweep(draft)
    return np.array([_exact(mode, c, draft) for c in sweep]) if isinstance(mode, RoundMode) else mode.exact(sweep)


@cached
def _errors(mode: _Mode, draft: bool) -> dict[str, Real]:
    estimates = {"straight": mode.straight, "corrected": mode.corrected(_sweep(draft))}
    if isinstance(mode, RoundMode):
        estimates["filled"] = np.array([mode.filled(c) for c in _sweep(draft)])
    return {name: k - _swept(mode, draft) for name, k in estimates.items()}


def _name(mode: _Mode) -> str:
    if isinstance(mode, RectangularMode):
        return f"{mode.wave_type}{mode.s}{mode.p}"
    return f"{mode.wave_type}{mode.n}{mode.q}" + (f", {mode.parity}" if mode.n else "")


def _plots(mode: _Mode, curvature: float, k: float, draft: bool) -> list[Plot]:
    if isinstance(mode, RoundMode):
        section = views.round_section(mode, _bent(mode, curvature, draft), curvature, 121 if draft else 241)
        outline, aspect = circle(0, 0, 1), None
    else:
        aspect = mode.aspect
        section, outline = views.rectangular_section(mode, curvature), rectangle(-1, 1, -aspect, aspect)
    twins, sweep = _twins(mode), _sweep(draft)
    splitting = None if twins is None else _swept(twins[0], draft) - _swept(twins[1], draft)
    return [
        section,
        views.ring_plot(mode.wave_type, curvature, outline),
        views.ladder_plot(aspect, curvature, k),
        views.level_plot(
            sweep, {_name(m): (_swept(m, draft), m.corrected(sweep)) for m in twins or [mode]}, curvature, k
        ),
        views.splitting_plot(sweep, splitting, curvature),
        views.errors_plot(sweep, _errors(mode, draft), curvature),
    ]


def _compute(s: _Settings, effort: Effort) -> Result:
    mode: _Mode
    if _is_round(s):
        mode = RoundMode(s.wave_type, s.poloidal_index, s.radial_index, s.parity)
    else:
        mode = RectangularMode(s.wave_type, s.width_index, s.height_index, s.aspect)
    draft = _is_round(s) and effort.draft
    k, twins = _exact(mode, s.curvature, draft), _twins(mode)
    splitting = None if twins is None else _exact(twins[0], s.curvature, draft) - _exact(twins[1], s.curvature, draft)
    notes, warnings = [], []
    if splitting is not None and abs(splitting) < views.UNRESOLVED:
        splitting = 0.0
        notes.append("The splitting is unresolved: it is under 10⁻¹⁰, and is shown as 0.")
    filled = caustic = purity = None
    if isinstance(mode, RoundMode):
        filled, caustic, purity = (
            mode.filled(s.curvature),
            mode.n / mode.straight,
            _bent(mode, s.curvature, draft).purity,
        )
        if min(_bent(m, s.curvature, draft).purity for m in twins or [mode] if isinstance(m, RoundMode)) <= 0.5:
            warnings.append(
                "Bending has mixed this mode, or its twin, so thoroughly with others that the indices no longer "
                "name it (purity under 0.5). The most similar mode is taken."
            )
    return Result(
        {
            "kr_exact": k,
            "kr_straight": mode.straight,
            "kr_corrected": mode.corrected(s.curvature),
            "kr_filled": filled,
            "frequency_ghz": C * k / (2 * np.pi * s.section_radius_mm * 1e-3) / 1e9,
            "caustic_radius": caustic,
            "splitting": splitting,
            "purity": purity,
        },
        lambda: _plots(mode, s.curvature, k, draft),
        warnings=warnings,
        notes=notes,
    )


def _straight_error(metrics: dict[str, float]) -> float:
    return metrics["kr_straight"] / metrics["kr_exact"] - 1


def _bessel_modes(run: Run) -> tuple[bool, str]:
    found = {"E₀₁": run("accelerating_mode"), "H₁₁": run()}
    shown = (f"{name}: purity {m['purity']:.5f}, k off by {_straight_error(m):+.1%}" for name, m in found.items())
    return all(m["purity"] > 0.95 and abs(_straight_error(m)) < 0.02 for m in found.values()), "δ = 0.4. " + "; ".join(
        shown
    )


def _degeneracy_lifted(run: Run) -> tuple[bool, str]:
    found = {"H₁₁": run(), "E₁₁": run(wave_type="E"), "H₀₁": run("e_h_pair"), "square": run("coaxial_cavity")}
    shown = ", ".join(f"{m['splitting']:.4f} ({name})" for name, m in found.items())
    return all(abs(m["splitting"]) > 1e-4 for m in found.values()), f"splitting at δ = 0.4: {shown}"


def _two_routes(run: Run) -> tuple[bool, str]:
    thin, fat = (run("accelerating_mode", curvature=c) for c in (0.1, 0.4))
    shown = "E₀₁ filled, straight, exact. δ = 0.1: {:.4f}, {:.4f}, {:.4f}; δ = 0.4: {:.4f}, {:.4f}, {:.4f}"
    values = (m[name] for m in (thin, fat) for name in ("kr_filled", "kr_straight", "kr_exact"))
    return abs(thin["kr_filled"] / thin["kr_straight"] - 1) < 0.005, shown.format(*values)


def _off_centre(run: Run) -> tuple[bool, str]:
    radius, inward = RoundMode("H", 1, 1).filled_caustic(0.4)
    return inward > 0.01, f"H₁₁ at δ = 0.4: its radius is {radius:.3f} r₀, and its centre lies {inward:.3f} r₀ inward"


def _caustics_close(run: Run) -> tuple[bool, str]:
    m = run("almost_straight")
    gap = (m["caustic_radius"] - RoundMode("H", 1, 1).filled_caustic(0.02)[0]) * m["kr_exact"] / (2 * np.pi)
    return abs(gap) < 1, f"{gap:.3f} λ"


_CLAIMS = [
    Holds("§2.5", "Uniform modes are of type E or H, with the Bessel fields of a straight guide", _bessel_modes),
    Holds("§2.5", "Curvature lifts the degeneracy", _degeneracy_lifted),
    Holds(
        "§2.5",
        "For a large torus the filled and the straight approximations nearly coincide",
        _two_routes,
        note="Neither of them splits a pair: that needs the next approximation.",
    ),
    Holds("§2.5", "The filled torus has its caustic off centre", _off_centre),
    Holds("§2.5", "The two caustic radii differ by less than a wavelength, even for n = 1", _caustics_close),
    Unchecked(
        "§2.5",
        "The method covers sectors of a torus",
        note="For type E it follows at once, as metal end walls are normal to its electric field. "
        "A sector's H modes vary round the ring, which this lab does not calculate.",
    ),
    Unchecked(
        "§2.5",
        "A wanted mode can be kept free of parasitic ones",
        note="That depends on the modes that vary round the ring. They lie among those shown, and below them.",
    ),
]


def _halving(draw: Draw) -> Predict:
    wave_type, n = draw.pick(("H", 2), ("H", 1), ("E", 1), ("H", 3))
    curvature = draw.number(0.1, 0.06, 0.14, 0.02) + 0.08 * (n == 3)  # a thinner ring would not resolve that pair

    def fall(run: Run) -> float:
        before, after = (run(wave_type=wave_type, poloidal_index=n, curvature=c) for c in (curvature, curvature / 2))
        return before["splitting"] / after["splitting"]

    return Predict(
        "Half the curvature",
        f"Take the pair of type {wave_type} with n = {n} and q = 1, and halve δ from {curvature:g}. By what factor "
        "does its splitting fall? Reason from the harmonics that each power of δ can couple, then check.",
        fall,
        rel=0.1,
        hint="Each power of δ changes the harmonic by one, and the twins differ by the coupling of +n to −n. "
        "Type E feels the bend only through a potential that is already of order δ².",
    )


def _two_tones(draw: Draw) -> Design:
    gap, radius = draw.integer(10, 6, 20), draw.pick(50, 40, 60)

    def miss(metrics: dict[str, float]) -> float:
        return 1e3 * metrics["frequency_ghz"] * abs(metrics["splitting"]) / metrics["kr_exact"] - gap

    return Design(
        "Two tones from one cavity",
        f"A ring has a round section of radius {radius} mm. Choose the curvature that sets its even and odd H₁₁ "
        f"modes {gap} MHz apart.",
        ["curvature"],
        {f"the pair is {gap} MHz apart, within 0.2 MHz": lambda run: abs(miss(run())) < 0.2},
        lambda run: {"curvature": root(lambda c: miss(run(curvature=c)), 0.1, 0.5, 1e-4)},
        fixed={"section_radius_mm": radius},
        hint="Frequency is proportional to kr₀, so convert the gap to a splitting. One reading and its power law do the rest.",
    )


def _straight_enough(draw: Draw) -> Measure:
    percent = draw.number(1, 0.3, 2.5, 0.1)
    return Measure(
        "How straight is straight enough?",
        f"Up to what curvature does the straight guide give the frequency of *Accelerating mode* within {percent:g} %? "
        "Estimate it from the second-order formula, then measure it.",
        lambda run: root(
            lambda c: _straight_error(run("accelerating_mode", curvature=c)) + percent / 100, 0.1, 0.7, 1e-4
        ),
        abs=0.008,
        hint="Compare Straight kr₀ with Exact kr₀. A change of k² by 2 % is a change of k by 1 %.",
    )


LAB = Lab(
    name="toroidal_resonator",
    title="Bending a waveguide into a ring: modes of a hollow torus",
    question="How far does a straight guide describe a ring cavity, and which of its equal frequencies does bending split?",
    level="advanced",
    minutes=45,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "kr_exact": Metric("Exact kr₀", help="From Maxwell's equations in the ring.", digits=6),
        "kr_straight": Metric("Straight kr₀", help="The cut-off of the unbent guide.", digits=6),
        "kr_corrected": Metric("Corrected kr₀", help="With the leading term in the curvature.", digits=6),
        "kr_filled": Metric("Filled kr₀", help="Of the torus whose filling makes the problem separable.", digits=6),
        "frequency_ghz": Metric("Frequency", "GHz", "The exact resonance.", digits=5),
        "caustic_radius": Metric("Caustic radius", "r₀", "The circle that the straight guide's rays touch."),
        "splitting": Metric("Splitting", help="In kr₀: even minus odd, or E minus H where the twins differ in type."),
        "purity": Metric("Purity", help="The share of the straight guide's mode in the exact one.", digits=5),
    },
    presets={
        "almost_straight": Preset("Almost straight", curvature=0.02),
        "split_pair": Preset("Split pair"),
        "accelerating_mode": Preset("Accelerating mode", wave_type="E", poloidal_index=0),
        "e_h_pair": Preset("E–H pair", poloidal_index=0),
        "clear_caustic": Preset("Clear caustic", wave_type="E", poloidal_index=6, radial_index=2),
        "coaxial_cavity": Preset("Coaxial cavity", section="rectangular"),
    },
    paper=Paper(citation("§2.5"), "rebuilt", "Modes that vary round the ring, losses, and openings in the wall."),
    paper_claims=_CLAIMS,
    exercises={"halving": _halving, "two_tones": _two_tones, "straight_enough": _straight_enough},
)
