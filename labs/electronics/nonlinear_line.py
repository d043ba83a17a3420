"""A nonlinear LC line: from resonances to solitons to chaos."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Study, choice, slider, spread
from radiolab.labs.electronics import _nonlinear_line_plots as draw
from radiolab.labs.electronics._nonlinear_line_teaching import CHAOTIC, CLAIMS, EXERCISES, REPEATS
from radiolab.physics import Real
from radiolab.physics.dynamics import stroboscope
from radiolab.physics.dynamics.ladder import Capacitor, Ladder, SineResponse, Transient, drive_with_sine, soliton
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.signals.statistics import rms
from radiolab.plots import Plot

__all__ = ["LAB"]


def _is_sine(s: "_Settings") -> bool:
    return s.source == "sine"


class _Settings(LabSettings):
    amplitude: float = slider(
        0.25, 0.001, 0.9, "Amplitude", log=False, step=0.001, main=True, help="Of the source; at 1 a varactor is spent."
    )
    frequency: float = slider(
        1.534, 0.05, 1.99, "Frequency", step=0.001, main=True, when=_is_sine, help="Angular; the line's cutoff is at 2."
    )
    capacitor: Capacitor = choice(
        "toda",
        {"linear": "linear", "toda": "Toda (the paper's)", "quadratic": "quadratic"},
        "Capacitors",
        main=True,
        help="The capacitance is 1, 1/(1 + V) or 1 − V.",
    )
    load: float = slider(1, 0.05, 3, "Load", main=True, help="In units of √(L/C): 1 absorbs long waves.")
    source: str = choice("sine", ["sine", "pulse"], "Source", main=True, help="The pulse has a soliton's shape.")
    sections: int = slider(32, 8, 64, "Sections", help="The number of inductors; there is one capacitor fewer.")
    shunt_loss: float = slider(0, 0, 0.05, "Leak", step=0.0001, help="A conductance across every capacitor.")
    overshoot: float = slider(
        1, 1, 1.3, "Overshoot", when=_is_sine, help="The drive first rises this much higher, and comes down from above."
    )
    settle_time: float = slider(
        20_000, 2000, 100_000, "Settling time", when=_is_sine, help="The wait before the record; it includes the start."
    )
    record_time: float = slider(
        20_000, 2000, 100_000, "Record length", when=_is_sine, help="A longer record resolves a smaller exponent."
    )


_METRICS = {
    "reflection": Metric("Reflection", help="|Γ| of the load for a small wave of the drive's frequency."),
    "fundamental_gain": Metric("Gain", help="The output's amplitude at the drive's frequency, over the source's."),
    "output_rms": Metric("Output rms", help="The root of the mean square of the load's voltage."),
    "aperiodic_fraction": Metric(
        "Aperiodic share",
        help="The share of the output's variance that does not repeat with the drive.",
        digits=3,
        rounding=1e-16,
    ),
    "modulation_frequency": Metric("Modulation", help="The offset of the strongest sideband from the drive.", digits=3),
    "lyapunov": Metric(
        "Lyapunov exponent", help="The growth rate of a small disturbance; chaos is positive.", digits=2
    ),
    "output_peak": Metric("Peak", help="The highest voltage at the load; for a pulse, at the middle node."),
    "pulse_speed": Metric("Pulse speed", help="Sections per unit of time, from the source to the middle node."),
}
_NOTHING = dict.fromkeys(_METRICS)


def _ladder(s: _Settings) -> Ladder:
    return Ladder(s.sections, s.load, s.capacitor, s.shunt_loss)


def _breakdown(run: Transient) -> str:
    fate = "passed V = 0.95, where its capacitance all but vanishes"
    if run.ladder.capacitor == "toda":
        fate = "fell to V = −1, where its capacitance is infinite"
    return (
        f"At t = {run.steps * run.step:.0f} a capacitor {fate}, and the model ends. "
        "The plots show the last moments. Lower the amplitude, or add a leak."
    )


def _respond(s: _Settings, effort: Effort) -> SineResponse:
    return drive_with_sine(
        _ladder(s),
        s.frequency,
        s.amplitude,
        min(s.settle_time, effort.pick(draft=6000, full=np.inf)),
        min(s.record_time, effort.pick(draft=3000, full=np.inf)),
        overshoot=s.overshoot,
        step=effort.pick(draft=0.2, full=0.05),
        lyapunov=not effort.draft,
        film_time=draw.film_time(s.frequency),
        progress=effort.progress,
    )


def _diagnosis(record: Real, aperiodic: float, exponent: float | None) -> tuple[list[str], list[str]]:
    """Warnings and notes on what kind of motion the record shows."""
    if exponent is None:
        return [], ["A short run with a coarse step: the line may not have settled."]
    if aperiodic <= REPEATS:
        return [], ["Periodic: the output repeats with the drive."]
    if exponent > CHAOTIC:
        return [], [f"Chaotic: a small disturbance doubles in about {np.log(2) / exponent:.0f} units of time."]
    early, late = map(stroboscope.aperiodic_fraction, np.array_split(record, 2))
    if not 2 / 3 * early < late < 3 / 2 * early:
        return ["The two halves of the record differ: the line has not settled. Lengthen the settling time."], []
    return [], ["Modulated: the output does not repeat, but the exponent is too small to show chaos."]


def _sine(s: _Settings, effort: Effort) -> Result:
    response = _respond(s, effort)
    metrics = _NOTHING | {"reflection": abs(_ladder(s).reflection(s.frequency))}

    def plots() -> list[Plot]:
        return draw.sine_plots(response, s.frequency, s.amplitude)

    if response.transient.broken:
        return Result(metrics, plots, warnings=[_breakdown(response.transient)])
    record = response.record
    aperiodic = stroboscope.aperiodic_fraction(record)
    metrics |= {
        "fundamental_gain": abs(stroboscope.harmonic(record).mean()) / s.amplitude,
        "output_rms": rms(record),
        "aperiodic_fraction": aperiodic,
        "lyapunov": response.lyapunov,
        "output_peak": stroboscope.summits(record).max(initial=record.max()),
    }
    if aperiodic > REPEATS:
        metrics["modulation_frequency"] = stroboscope.modulation_frequency(record, 2 * np.pi / s.frequency)
    warnings, notes = _diagnosis(record, aperiodic, response.lyapunov)
    return Result(metrics, plots, warnings=warnings, notes=notes)


def _pulse(s: _Settings) -> Result:
    step, stride, launch, middle = 0.01, 5, 10 / np.sqrt(s.amplitude), s.sections // 2
    steps = int(np.ceil((launch + s.sections) / step))
    run = Transient(_ladder(s), step, steps // stride + 1, stride)
    run.advance(soliton(s.amplitude, 0, np.arange(2 * steps + 1) * step / 2 - launch))
    times, voltages = run.film()

    def plots() -> list[Plot]:
        return draw.pulse_plots(run, times - launch, voltages, s.amplitude)

    if run.broken:
        return Result(_NOTHING, plots, warnings=[_breakdown(run)])
    arrival, height = refine_peak(times - launch, voltages[:, middle])
    overlaps = s.sections * np.sqrt(s.amplitude) < 3
    return Result(
        _NOTHING | {"output_peak": height, "pulse_speed": middle / arrival if arrival > 0 else None},
        plots,
        warnings=["The pulse is about as long as the line, so any echo shifts its measured peak."] * int(overlaps),
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    return _sine(s, effort) if _is_sine(s) else _pulse(s)


def _bifurcation_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    def column(amplitude: float) -> draw.Column:
        response = _respond(s.but(amplitude=amplitude), Effort())
        return draw.Column(amplitude, stroboscope.summits(response.record)[-300:].copy(), response.lyapunov)

    # Coarse to fine, so that the outline appears at once and a cancelled study is still of use.
    notches = sorted(range(1, 61), key=lambda notch: -min(notch & -notch, 8))
    columns = []
    for found in spread(column, 0.015 * np.array(notches)):
        columns.append(found)
        yield len(columns) / len(notches), Result({}, draw.bifurcation_plots(columns, s.amplitude, CHAOTIC))


_LINEAR = Preset("A linear line, matched", capacitor="linear", frequency=0.1534, amplitude=0.3)
_FIG4 = Preset("Fig. 4: a sine breaks into solitons", sections=64, amplitude=0.5, frequency=0.3068)
_FIG6 = Preset("Fig. 6: a train of solitons", frequency=0.1534, amplitude=0.54)
_FIG8 = Preset("Fig. 8: low load, 0.15", load=0.1, frequency=0.3068, amplitude=0.15)

LAB = Lab(
    name="nonlinear_line",
    title="A nonlinear LC line: from resonances to solitons to chaos",
    question="How hard can a ladder of coils and varactors be driven before its output stops repeating?",
    level="intermediate",
    minutes=60,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "matched": _LINEAR,
        "resonator": _LINEAR.but("A linear line, nearly shorted", load=0.1, frequency=0.196),
        "soliton": Preset("One soliton", source="pulse", amplitude=0.5),
        "fig4": _FIG4,
        "fig4_higher": _FIG4.but("Fig. 4: twice the frequency", frequency=0.6136),
        "fig6": _FIG6,
        "fig6_edge": _FIG6.but("Fig. 6: on the edge, 0.55", amplitude=0.55),
        "fig6_chaos": _FIG6.but("Fig. 6: over the edge, 0.56", amplitude=0.56),
        "fig7a": Preset("Fig. 7a: short waves"),
        "fig7b": Preset("Fig. 7b: weak sidebands", amplitude=0.42),
        "fig7c": Preset("Fig. 7c: a torus", amplitude=0.5),
        "fig7d": Preset("Fig. 7d: driven harder", amplitude=0.6),
        "fig8a": _FIG8,
        "fig8b": _FIG8.but("Fig. 8: low load, 0.17", amplitude=0.17),
        "fig8c": _FIG8.but("Fig. 8: low load, 0.18", amplitude=0.18),
        "fig8_chaos": _FIG8.but("Low load, 0.3", amplitude=0.3),
        "chaos": Preset("Chaos", frequency=0.3068, amplitude=0.7),
    },
    studies={
        "bifurcation": Study(
            "road to chaos",
            _bifurcation_study,
            "The output's maxima and the exponent at 60 amplitudes of a sine. The paper's Fig. 5 has the "
            "frequencies 0.1534, 0.3068, 0.6136, 1.2272 and 1.534.",
            _is_sine,
        )
    },
    paper=Paper(
        'A. A. Balyakin, N. M. Ryskin, "Chaotic oscillations in a nonlinear radio-technical line", '
        "Izvestiya VUZov, Radiofizika (received 2000).",
        "paper",
        "The resistance of the coils and the source, the scatter of real parts, and a diode's conduction.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
