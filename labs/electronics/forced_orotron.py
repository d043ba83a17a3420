"""Locking an orotron to a signal, and steering it with the magnet."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Study, cached, choice, scan, slider
from radiolab.labs._axes import round_up
from radiolab.labs.electronics._forced_orotron_teaching import CLAIMS, EXERCISES
from radiolab.labs.electronics._orotron_plots import AMPLITUDE, beam_plot
from radiolab.physics import Complex, Real
from radiolab.physics.dynamics.locking import Motion, Oscillator, evolve
from radiolab.physics.dynamics.orotron import Envelope, Orotron
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.signals.spectra import amplitude_spectrum
from radiolab.physics.signals.statistics import binned_extremes
from radiolab.plots import Axis, Color, Frames, HLine, Layer, Line, Plot, Points, VLine, VSpan, circle, strands

__all__ = ["LAB"]


def _is_rocked(s: "_Settings") -> bool:
    return s.tilt_swing_deg > 0 or s.bump_swing > 0


class _Settings(LabSettings):
    detuning: float = slider(
        -1, -5, 5, "Detuning", unit="ω/2Q", step=0.005, main=True, help="The signal's frequency less the cold mode's."
    )
    drive: float = slider(10, 0, 40, "Drive", main=True, help="The field that the signal would raise with no beam.")
    tilt_deg: float = slider(
        0, -0.6, 1, "Tilt", unit="°", main=True, help="Of the magnetic field, towards the grating."
    )
    tilt_swing_deg: float = slider(0, 0, 0.5, "Tilt swing", unit="°", main=True, help="How far the tilt is rocked.")
    current_parameter: float = slider(600, 10, 2000, "Current", main=True, help="G: the beam's current times Q.")
    slip: float = slider(-5, -12, -1, "Slip", unit="rad", help="Negative when the beam outruns the wave.")
    envelope: Envelope = choice(
        "gaussian", ["uniform", "cosine", "gaussian"], "Envelope", help="The mode's field along the grating."
    )
    cyclotron_ratio: float = slider(0.4, 0.1, 1, "Focusing", help="The cyclotron frequency over the wave's.")
    bump: float = slider(0, -0.3, 0.4, "Bump", help="Extra magnetic field half way along; it dips the beam.")
    bump_swing: float = slider(0, 0, 0.3, "Bump swing", help="How far the bump is rocked, in step with the tilt.")
    modulation_frequency: float = slider(
        1, 0.05, 3, "Rocking frequency", unit="ω/2Q", when=_is_rocked, help="Of both swings."
    )
    initial_amplitude: float = slider(
        50, 0.1, 100, "Initial amplitude", help="It matters where two states are stable, as with hard excitation."
    )


def _tube(s: _Settings, draft: bool, swing: float = 0.0) -> Orotron:
    tilt, bump = np.radians(s.tilt_deg + swing * s.tilt_swing_deg), s.bump + swing * s.bump_swing
    tube = Orotron(s.slip, 1.0, s.cyclotron_ratio, s.envelope, tilt=float(tilt), bump=bump, phases=16)
    return replace(tube, layers=12, phases=10, refinement=0.5) if draft else tube


def _amplitudes(current: float, draft: bool) -> Real:
    return np.linspace(0, np.sqrt(20 * current) + 50, 17 if draft else 33)


@cached
def _gains(tube: Orotron, current: float, draft: bool) -> Complex:
    gains = current * tube.slopes(_amplitudes(current, draft))
    if not draft:
        # A weak field needs few phases, but many layers: one that just grazes the grating counts far too much.
        gains[0] = current * replace(tube, layers=32 * tube.layers, phases=3).transit(0).slope
    return gains


def _oscillator(tube: Orotron, current: float, draft: bool) -> Oscillator:
    finer = tube if draft else replace(tube, layers=64)
    return Oscillator(_amplitudes(current, draft), _gains(finer, current, draft))


def _motion(s: _Settings, effort: Effort, oscillator: Oscillator) -> Motion:
    draft, amplitudes = effort.draft, _amplitudes(s.current_parameter, effort.draft)
    tables = [oscillator.gain(amplitudes)]
    if _is_rocked(s):
        tables = []
        for swing in np.linspace(-1, 1, 5 if draft else 9):
            tables.append(_gains(_tube(s, draft, swing), s.current_parameter, draft))
            effort.progress(0.55 + 0.4 * swing)
    return evolve(
        amplitudes,
        np.array(tables),
        s.drive,
        s.detuning,
        s.initial_amplitude,
        modulation=s.modulation_frequency,
        record_time=200 if draft else 1000,
        substeps=3 if draft else 10,
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    tube, current = _tube(s, effort.draft), s.current_parameter
    oscillator = _oscillator(tube, current, effort.draft)
    weak, free = float(oscillator.gain(0.0).real), oscillator.free_amplitude
    band, locked = oscillator.locking_band(s.drive), oscillator.locked_amplitude(s.drive, s.detuning)
    motion = _motion(s, effort, oscillator)
    mean = float(abs(motion.amplitude).mean())

    def plots() -> list[Plot]:
        level = (
            _oscillator(replace(tube, tilt=0.0, bump=0.0), current, effort.draft) if tube.tilt or tube.bump else None
        )
        top = 20 * np.ceil(max(0.6 * oscillator.end, 1.1 * abs(motion.amplitude).max()) / 20)
        return [
            _resonance_plot(s, oscillator, band, mean, top),
            _path_plot(s, motion, free, top),
            _orbits_plot(tube, mean, effort.draft),
            _gain_plot(oscillator, level),
            _spectrum_plot(motion),
        ]

    return Result(
        {
            "start_current": current / weak if weak > 0 else None,
            "free_amplitude": free,
            "intercepted_fraction": replace(tube, layers=effort.pick(draft=12, full=128)).transit(free).lost,
            "lock_low": band and band[0],
            "lock_high": band and band[1],
            "locked_amplitude": locked,
            "mean_amplitude": mean,
            "lyapunov": motion.lyapunov,
        },
        plots,
        notes=["The resonance curves, the gain and the beam are those of the mean magnetic field."] * _is_rocked(s),
    )


def _resonance_plot(
    s: _Settings, oscillator: Oscillator, band: tuple[float, float] | None, mean: float, top: float
) -> Plot:
    layers: list[Layer] = [VSpan(*band, "locking band", color="green")] if band else []
    curves: list[tuple[float, Color, str]] = [(0.5, "grey", "half, twice"), (2, "grey", ""), (1, "blue", "this drive")]
    for factor, color, label in curves if s.drive > 1e-6 else []:
        branches = oscillator.resonance_curve(factor * s.drive, 240)
        x, y = strands(b.detuning for b in branches), strands(b.amplitude for b in branches)
        x[abs(x) > 30] = np.nan
        stable, width = strands(b.stable for b in branches) == 1, 2.2 if factor == 1 else 1.2
        layers.append(Line(x, np.where(stable, np.nan, y), color=color, dash="dashed", width=1))
        layers.append(Line(x, np.where(stable, y, np.nan), label, color=color, width=width))
    layers += [VLine(s.detuning, color="red", dash="dotted"), Points(s.detuning, mean, "now", color="red", size=9)]
    pull = float(oscillator.gain(oscillator.free_amplitude).imag)
    width = band[1] - band[0] if band else 0.0
    # A weak signal's band would be a hairline on the usual axis.
    centre, reach = (pull, round_up(2 * width)) if 1e-4 < width < 0.1 else (round(pull), 1.5)
    ends = min(centre - reach, s.detuning - reach / 5), max(centre + reach, s.detuning + reach / 5)
    detuning = Axis("Detuning", "ω/2Q", ends)
    return Plot("Locked states (dashed: unstable)", detuning, Axis(AMPLITUDE, "", (0, top)), layers)


def _path_plot(s: _Settings, motion: Motion, free: float, top: float) -> Plot:
    path = motion.amplitude[-1500:]
    layers: list[Layer] = [
        Line(*circle(0, 0, free), "free running", color="grey", dash="dashed", width=1),
        Line(path.real, path.imag, color="sky", width=1),
    ]
    if _is_rocked(s):
        period = 2 * np.pi / s.modulation_frequency
        instants = period * np.arange(np.ceil(motion.time[0] / period), motion.time[-1] / period)
        strobe = np.interp(instants, motion.time, motion.amplitude)
        layers.append(Points(strobe.real, strobe.imag, "once a swing", color="purple", size=4))
    film = motion.amplitude[-400::2, None]
    layers.append(Points(film.real, film.imag, "C", color="red", size=9))
    x, y = Axis("In phase with the signal", "", (-top, top)), Axis("In quadrature", "", (-top, top))
    return Plot("The field's phasor", x, y, layers, equal=True, frames=Frames(motion.time[-400::2], "τ"))


def _orbits_plot(tube: Orotron, amplitude: float, draft: bool) -> Plot:
    shown, place = replace(tube, layers=6 if draft else 12, phases=10), np.linspace(0, 1, 60)
    heights = shown.field_line(place, np.array([[0.1], [0.6], [1.1]]))
    heights[heights < 0] = np.nan
    lines = Line(strands([place] * 3), strands(heights), "magnetic lines", color="purple", dash="dashed", width=1.2)
    field = amplitude if amplitude > 1e-3 else 0.0
    return beam_plot(shown, shown.paths(field), field, 8 if draft else 16, [lines])


def _gain_plot(oscillator: Oscillator, level: Oscillator | None) -> Plot:
    amplitude = np.linspace(0, oscillator.end, 200)
    gain = oscillator.gain(amplitude)
    layers: list[Layer] = [
        HLine(1, color="grey"),
        Line(amplitude, gain.real, "gain G S₁", color="blue"),
        Line(amplitude, gain.imag, "pull G S₂", color="orange"),
    ]
    if level is not None:
        plain = level.gain(amplitude)
        both = strands([amplitude] * 2), strands([plain.real, plain.imag])
        layers.append(Line(*both, "level field", color="grey", dash="dotted", width=1.5))
    top = 3 * max(1, np.ceil(abs(gain).max() / 3))
    return Plot("What the beam does to the mode", Axis(AMPLITUDE), Axis("Over the loss", "", (-top, top)), layers)


def _spectrum_plot(motion: Motion) -> Plot:
    frequency, amplitude = amplitude_spectrum(motion.amplitude, motion.time[1] - motion.time[0], 2)
    shown = abs(frequency) <= 5
    frequency, _, amplitude = binned_extremes(frequency[shown], amplitude[shown], 800)
    x, y = Axis("Offset from the signal", "ω/2Q", (-5, 5)), Axis("Amplitude", "dB", (-50, 50))
    return Plot("Spectrum", x, y, [Line(frequency, amplitude_db(amplitude, -55), color="blue", width=1.2)])


def _tilt_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    tilts, x = np.linspace(-0.6, 1, 33), Axis("Tilt", "°", (-0.6, 1))
    for done, found in scan(_compute, s.but(tilt_swing_deg=0, bump_swing=0), "tilt_deg", tilts):
        edges = [Line(tilts, found["lock_high"], "upper edge"), Line(tilts, found["lock_low"], "lower edge")]
        beam = [
            Line(tilts, found["free_amplitude"], "free amplitude"),
            Line(tilts, 100 * found["intercepted_fraction"], "intercepted, %"),
        ]
        plots = [Plot("Locking band", x, Axis("Detuning", "ω/2Q"), edges), Plot("Free running", x, Axis("Value"), beam)]
        yield done, Result({}, plots)


_HARD = Preset("Fig. 1: hard excitation", slip=-8, current_parameter=800)
_ROCKED = Preset("Rocked: a line spectrum", slip=-8, current_parameter=900, tilt_deg=0.4, tilt_swing_deg=0.4, drive=0)

LAB = Lab(
    name="forced_orotron",
    title="Locking an orotron to a signal, and steering it with the magnet",
    question="Over what band does an oscillator obey a weak signal, and what does a tilted or rocked magnet do to it?",
    level="advanced",
    minutes=60,
    order=7,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "start_current": Metric("Start current", help="The current at which a weak field begins to grow."),
        "free_amplitude": Metric("Free amplitude", help="The steady field with no signal; 0 if there is none."),
        "intercepted_fraction": Metric("Intercepted", help="The share of electrons lost at that field.", digits=3),
        "lock_low": Metric(
            "Locks from", "ω/2Q", "The least detuning at which at least half the free amplitude is stable."
        ),
        "lock_high": Metric("Locks up to", "ω/2Q", "The greatest such detuning."),
        "locked_amplitude": Metric("Locked amplitude", help="The largest stable steady field at this detuning."),
        "mean_amplitude": Metric("Mean amplitude", help="The time average of the field in the actual run."),
        "lyapunov": Metric(
            "Lyapunov exponent", help="Negative when locked, 0 when beating, positive in chaos.", digits=2
        ),
    },
    presets={
        "locked": Preset("Locked", detuning=-0.7),
        "adler": Preset("Adler: a weak signal", drive=0.5, detuning=-0.7),
        "soft": Preset("Fig. 1: soft excitation"),
        "soft_tilted": Preset("Fig. 1: soft, tilt 0.3°", tilt_deg=0.3),
        "soft_steep": Preset("Fig. 1: soft, tilt 0.6°", tilt_deg=0.6),
        "hard": _HARD,
        "hard_tilted": _HARD.but("Fig. 1: hard, tilt 0.3°", tilt_deg=0.3),
        "hard_steep": _HARD.but("Fig. 1: hard, tilt 0.6°", tilt_deg=0.6),
        "line_spectrum": _ROCKED,
        "chaos": _ROCKED.but("Rocked and driven: chaos", drive=26, detuning=-0.55, modulation_frequency=0.97),
    },
    studies={"tilt": Study("tilt", _tilt_study, "The locking band, the free amplitude and the interception.")},
    paper=Paper(
        'V. V. Alekseev, E. N. Odarenko, A. A. Shmatko, "Theory of a resonant O-type oscillator with external '
        'high-frequency forcing and low-frequency parametric action", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "Space charge, the spread of velocities, noise, and every mode but one.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
