"""A cavity with nonlinear loss: can it divide a frequency by two?"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, slider
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.labs.electronics import _nonlinear_resonator_plots as pictures
from radiolab.physics.constants import C
from radiolab.physics.dynamics.lossy_mode import LossyMode, Ringing
from radiolab.physics.guides.reentrant_cavity import ReentrantMode
from radiolab.physics.numerics.roots import root
from radiolab.plots import Plot

__all__ = ["LAB"]

_RECORDED_PERIODS = 200


class _Settings(LabSettings):
    drive: float = slider(0.6, 0.01, 5, "Drive", main=True, help="I: the source's current, as the mode feels it.")
    frequency_ratio: float = slider(
        2, 0.3, 3.5, "Drive frequency", unit="ω₀", step=0.002, main=True, help="Ω: over the mode's own."
    )
    cubic_loss: float = slider(
        0.001, 0, 0.01, "Cubic loss", step=1e-4, main=True, help="s₃: a conductivity that grows as the field squared."
    )
    quadratic_loss: float = slider(
        0, 0, 0.05, "Quadratic loss", step=5e-4, main=True, help="s₂: of a biased medium. The paper's has none."
    )
    gap_ratio: float = slider(
        0.3, 0.05, 1, "Gap", unit="× height", main=True, help="Between the posts; at 1 there are none."
    )
    q_factor: float = slider(100, 10, 1000, "Quality factor", help="Q: that of a weak field.")
    post_ratio: float = slider(
        0.3,
        0.1,
        0.8,
        "Post radius",
        unit="× radius",
        when=lambda s: s.gap_ratio < 1,
        help="Thin posts crowd the field.",
    )
    height_ratio: float = slider(1, 0.2, 2, "Height", unit="× radius", help="H: from one end wall to the other.")
    radius_mm: float = slider(50, 5, 200, "Radius", unit="mm", help="R: it scales the mode's frequency alone.")
    permittivity: float = slider(1, 1, 10, "Permittivity", help="Of the filling; it lowers the mode's frequency.")
    initial_amplitude: float = slider(0.1, 0, 3, "Initial field", help="x at the moment when the drive starts.")


_cavity_mode = cached(ReentrantMode)


def _cavity(s: _Settings, cells: int = 48) -> ReentrantMode:
    return _cavity_mode(s.height_ratio, s.post_ratio, s.gap_ratio * s.height_ratio, cells)


def _frequency_ghz(s: _Settings, cavity: ReentrantMode) -> float:
    return 1e-6 * C * cavity.wavenumber / (2 * np.pi * s.radius_mm * np.sqrt(s.permittivity))


def _oscillator(s: _Settings, cavity: ReentrantMode) -> LossyMode:
    return LossyMode(s.q_factor, s.quadratic_loss * cavity.quadratic_overlap, s.cubic_loss * cavity.cubic_overlap)


def _paper_growth(mode: LossyMode, drive: float, frequency: float) -> float | None:
    """The paper's band is the averaged theory without the loss that the forced wave adds."""
    lossless_pump = LossyMode(mode.quality, mode.quadratic)
    return float(lossless_pump.half_growth(drive, frequency)) if 1.7 <= frequency <= 2.3 else None


def _doubts(mode: LossyMode, record: Ringing) -> list[str]:
    early, late = (abs(np.r_[part.line(1), part.line(0.5)]) for part in map(Ringing, np.split(record.x, 2)))
    largest, found = abs(record.x).max(), []
    if (abs(late - early) > 0.005 * late + 1e-5 * largest).any():
        found.append("The amplitudes still change: the run is near a threshold, or the motion does not repeat.")
    if abs(mode.current(record.x)).max() > 0.5 * largest:
        found.append("The conduction current is over half the displacement current: one mode is a rough model here.")
    return found


def _compute(s: _Settings, effort: Effort) -> Result:
    cavity = _cavity(s, effort.pick(draft=12, full=48))
    mode, drive, frequency = _oscillator(s, cavity), s.drive, s.frequency_ratio
    metrics: dict[str, float | None] = dict.fromkeys(_METRICS) | {
        "mode_frequency_ghz": _frequency_ghz(s, cavity),
        "cubic_overlap": cavity.cubic_overlap,
        "quadratic_overlap": cavity.quadratic_overlap,
    }
    if s.quadratic_loss**2 > 10 * s.cubic_loss:
        swing = np.sin(np.linspace(0, 4 * np.pi, 48, endpoint=False))
        refusal = "Nothing limits the field soon enough in this medium. Raise the cubic loss, or lower the quadratic."
        return Result(metrics, lambda: [pictures.cavity_plot(cavity, s.radius_mm, swing)], warnings=[refusal])

    fineness = effort.pick(draft=0.4, full=1.0)
    run = mode.ring(
        drive, frequency, s.initial_amplitude, 50 * s.q_factor, _RECORDED_PERIODS, whole=True, fineness=fineness
    )
    record = run.last(_RECORDED_PERIODS)
    (forced,), (half,) = record.line(1), record.line(0.5)
    growth = float(mode.floquet_growth(drive, frequency, forced, fineness))

    def plots() -> list[Plot]:
        return [
            pictures.cavity_plot(cavity, s.radius_mm, record.x[-2:].ravel()),
            pictures.wave_plot(record),
            pictures.response_plot(mode, drive, frequency, s.initial_amplitude, record),
            pictures.envelope_plot(run, frequency),
            pictures.spectrum_plot(record),
            pictures.stability_plot(mode, drive, frequency, effort.draft),
            pictures.law_plot(mode, record),
        ]

    metrics |= {
        "forced_amplitude": abs(forced),
        "half_amplitude": round(abs(half), 9),
        "floquet_growth": growth if np.isfinite(growth) else None,
        "paper_growth": _paper_growth(mode, drive, frequency),
    }
    return Result(metrics, plots, warnings=_doubts(mode, record))


def _mode_of(settings: Mapping[str, Any]) -> LossyMode:
    s = _Settings(**settings)
    return _oscillator(s, _cavity(s))


def _own_medium_divides(run: Run) -> tuple[bool, str]:
    growth = _mode_of(run.settings).floquet_growth(np.geomspace(0.01, 5, 20)[:, None], np.linspace(1.8, 2.2, 41)).max()
    return growth > 0, f"growth at most {growth:.4f}, for Ω from 1.8 to 2.2 and I up to 5".replace("-", "−")


def _band(run: Run) -> str:
    mode = _mode_of(run.start_from("divider").settings)
    low, high = (root(lambda drive: mode.floquet_growth(drive, 2), a, b, 1e-6) for a, b in ((0.1, 1), (1, 5)))
    printed = root(lambda drive: _paper_growth(mode, drive, 2), 0.1, 1)
    return f"in the biased medium this form divides above I = {printed:.2f}; integration, from {low:.2f} to {high:.1f}"


def _amplitudes(run: Run) -> str:
    divider = run.start_from("divider")
    theory = _mode_of(divider.settings).half_amplitude(divider.settings["drive"], 2)
    return f"in the biased medium {divider()['half_amplitude']:.3f}, against {theory:.3f} from the balance of losses"


_CLAIMS = [
    Quantity(
        "Text",
        "At rest the field is the forced wave, of amplitude 2I/3: for I = 0.6",
        0.4,
        lambda run: run()["forced_amplitude"],
        rel=0.01,
    ),
    Holds(
        "Eqs. (1), (2)",
        "The medium also allows a parametric oscillation at half the drive's frequency",
        _own_medium_divides,
        note="For the equations as scanned, with a positive cubic loss, any two motions merge, whatever the drive.",
    ),
    Unchecked(
        "Text",
        "It is excited in the band ξ² ≤ β²P² − 4ϑ²",
        note="We find no band in the paper's medium. With β read as g₂, the form suits a biased one at weak drive.",
        show=_band,
    ),
    Unchecked(
        "Text",
        "Its amplitude follows the detuning, as with a nonlinear reactance",
        note="We find no such oscillation in the paper's medium to compare it with.",
        show=_amplitudes,
    ),
]


def _limited_amplitude(draw: Draw) -> Predict:
    drive = draw.number(0.1, 0.04, 0.5, 0.01)
    return Predict(
        "How hard does it limit?",
        f"Read the overlap ζ of *A limiter*, where Q = 100 and s₃ = 0.001. From the averaged equation, predict the "
        f"amplitude at resonance for a drive of {drive:g}. What would it be with no cubic loss?",
        lambda run: run("limiter", drive=drive)["forced_amplitude"],
        rel=0.01,
        hint="At Ω = 1 the equation is a cubic in X. Start from the cubic term alone, and correct that guess.",
    )


def _least_bias(draw: Draw) -> Predict:
    quality = draw.integer(100, 50, 400, 10)

    def least(run: Run) -> float:
        biased = _mode_of(run.start_from(q_factor=quality, quadratic_loss=0.01).settings)
        best_drive = np.sqrt(1.5 / (quality * biased.cubic))

        def growth(factor: float) -> float:
            return float(LossyMode(quality, factor * biased.quadratic, biased.cubic).floquet_growth(best_drive, 2))

        return 0.01 * root(growth, 0.1, 3, 1e-6)

    return Predict(
        "The least bias",
        f"Start from *The paper's medium*, with Q = {quality}. What is the least quadratic loss s₂ at which some "
        "drive divides the frequency? Sketch J(x) for that value: does the medium ever give power?",
        least,
        rel=0.05,
        hint="At Ω = 2 the growth rate is a parabola in P. Make its top touch zero, and remember the two overlaps.",
        explain=True,
    )


def _tune(draw: Draw) -> Design:
    target = draw.number(1.2, 0.9, 1.35, 0.05)

    def gap(run: Run) -> dict[str, float]:
        def miss(ratio: float) -> float:
            s = _Settings(**run.settings).but(gap_ratio=ratio)
            return _frequency_ghz(s, _cavity(s, 24)) - target

        return {"gap_ratio": round(root(miss, 0.05, 0.3, 1e-4), 4)}

    return Design(
        "Tune the cavity",
        f"Start from *The paper's medium*. By the gap alone, tune the mode to {target:g} GHz. Report how the overlap "
        "ζ has changed, and say whether the cavity now limits at a weaker field or a stronger one.",
        ["gap_ratio"],
        {f"within 0.5 % of {target:g} GHz": lambda run: abs(run()["mode_frequency_ghz"] / target - 1) <= 0.005},
        gap,
        hint="The faces of the posts are a capacitor, and the ring around them is one turn of a coil.",
        explain=True,
    )


_METRICS = {
    "mode_frequency_ghz": Metric("Mode frequency", "GHz", "Of the lowest mode with no variation around the axis."),
    "cubic_overlap": Metric("Overlap ζ", help="The mean of |E|⁴, for a mean |E|² of 1; it multiplies s₃."),
    "quadratic_overlap": Metric("Overlap κ", help="The mean cube of the axial field; it multiplies s₂."),
    "forced_amplitude": Metric("Amplitude at Ω", help="Of the line at the drive's frequency, after settling."),
    "half_amplitude": Metric("Amplitude at Ω/2", help="Of the line at half of it.", digits=3),
    "floquet_growth": Metric("Growth", "ω₀", "Of a nudge to the motion that has the drive's period.", digits=3),
    "paper_growth": Metric("Growth, paper's form", "ω₀", "With its β read as g₂; only near Ω = 2.", digits=3),
}
_DIVIDER = Preset("A divider", quadratic_loss=0.02)

LAB = Lab(
    name="nonlinear_resonator",
    title="A cavity with nonlinear loss: can it divide a frequency by two?",
    question="What does a loss that grows with the field do to a resonance, and which media can halve a frequency?",
    level="intermediate",
    minutes=50,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "textbook": Preset("A plain cylinder", gap_ratio=1, cubic_loss=0, frequency_ratio=1, drive=0.05),
        "limiter": Preset("A limiter", frequency_ratio=1, drive=0.1),
        "paper": Preset("The paper's medium"),
        "divider": _DIVIDER,
        "overdriven": _DIVIDER.but("An overdriven divider", drive=5),
    },
    paper=Paper(
        'S. V. Chumachenko, "Vortex oscillations in a resonator in a medium with nonlinear dissipation", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "Every mode but one, the loss in the walls, and any delay in the medium's response.",
    ),
    paper_claims=_CLAIMS,
    exercises={"limiter": _limited_amplitude, "least_bias": _least_bias, "tuning": _tune},
)
