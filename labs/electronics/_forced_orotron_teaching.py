"""The forced orotron: its paper's claims, and exercises."""

from collections.abc import Callable

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict, Task
from radiolab.physics.numerics.peaks import refine_peak

_REGULAR = 0.005
"""On a record of this length a regular motion shows an exponent below this."""


def _band(run: Run, tilt: float) -> str:
    found = run(tilt_deg=tilt)
    words = (
        f"{found['lock_low']:.2f} to {found['lock_high']:.2f} at {tilt:g}° ({found['intercepted_fraction']:.0%} lost)"
    )
    return words.replace("-", "−")


def _amplitude_follows_tilt(run: Run) -> tuple[bool, str]:
    away, level, towards = (run(tilt_deg=tilt)["free_amplitude"] for tilt in (-0.3, 0, 0.6))
    return max(away, towards) < 0.8 * level, f"{away:.1f}, {level:.1f}, {towards:.1f} at −0.3°, 0°, 0.6°"


def _band_follows_tilt(run: Run) -> tuple[bool, str]:
    level, tilted = (np.array([run(tilt_deg=tilt)[edge] for edge in ("lock_low", "lock_high")]) for tilt in (0, 0.6))
    changes = abs(np.ptp(tilted) - np.ptp(level)), abs(tilted.mean() - level.mean())
    return min(changes) > 0.25 * np.ptp(level), f"{_band(run, 0)}; {_band(run, 0.6)}"


def _switches_excitation(run: Run) -> tuple[bool, str]:
    level, tilted = run("hard"), run("hard", tilt_deg=0.15)
    current = run.start_from("hard").settings["current_parameter"]
    holds = level["free_amplitude"] > 0 and tilted["start_current"] < current < level["start_current"]
    starts = f"{level['start_current']:.0f} at 0° and {tilted['start_current']:.0f} at 0.15°"
    return holds, f"start current {starts}, with a current of {current:g}"


def _both_spectra(run: Run) -> tuple[bool, str]:
    lines, chaos = (run(preset)["lyapunov"] for preset in ("line_spectrum", "chaos"))
    return lines < _REGULAR and chaos > 4 * _REGULAR, f"exponents {abs(lines):.3f} and {chaos:.3f}"


CLAIMS: list[Claim] = [
    Holds(
        "Fig. 1",
        "The tilt changes the amplitude strongly, and not in proportion",
        _amplitude_follows_tilt,
        note="The paper gives no numbers: the beam and the current are ours throughout.",
    ),
    Holds("Fig. 1", "The tilt sets the width and the place of the locking band", _band_follows_tilt),
    Unchecked(
        "Text",
        "The changes are greatest when the beam is intercepted",
        note="True of tilts towards the grating, but one away from it acts as strongly. The paper's angles are not given.",
        show=lambda run: "; ".join(_band(run, tilt) for tilt in (0.6, -0.3)),
    ),
    Holds("Text", "The magnetic field can switch between hard and soft excitation", _switches_excitation),
    Holds(
        "Text",
        "Rocking the field gives both line spectra and continuous ones",
        _both_spectra,
        note="Chaos needs the injected signal too, and fills only small parts of the ranges.",
        slow=True,
    ),
]


def _adler(draw: Draw) -> Predict:
    drive = draw.number(0.5, 0.3, 2, 0.05)
    return Predict(
        "Adler's band",
        f"Read the free amplitude of *Adler: a weak signal*, and predict the full width of the locking band for a "
        f"drive of {drive:g}. Then set the slip to −3 and the current to 2000: explain from the plot of gain and "
        "pull why the simplest formula now gives too little.",
        lambda run: run("adler", drive=drive)["lock_high"] - run("adler", drive=drive)["lock_low"],
        unit="ω/2Q",
        rel=0.03,
        hint="The signal can turn the phasor no faster than drive / amplitude, in either direction.",
        explain=True,
    )


def _easiest_start(draw: Draw) -> Measure:
    def best(run: Run) -> float:
        tilts = np.array([0, 0.075, 0.15, 0.225, 0.3])
        return refine_peak(tilts, [1 / run(tilt_deg=tilt)["start_current"] for tilt in tilts])[0]

    return Measure(
        "Align the magnet",
        "Start from *Fig. 1: soft excitation*. Which tilt gives the lowest start current?",
        best,
        unit="°",
        abs=0.05,
        hint="Nearer the grating the field is stronger, but an electron that has struck it gives nothing more.",
    )


def _restore_lines(draw: Draw) -> Design:
    return Design(
        "Clean the spectrum",
        "Start from *Rocked and driven: chaos*. Change only the drive, and keep it above zero, so that the "
        f"exponent falls below {_REGULAR}.",
        ["drive"],
        {
            "a drive above zero": lambda run: run.settings["drive"] > 0,
            f"an exponent below {_REGULAR}": lambda run: run()["lyapunov"] < _REGULAR,
        },
        lambda run: {"drive": next(drive for drive in (40, 35, 10, 2) if run(drive=drive)["lyapunov"] < _REGULAR)},
        preset="chaos",
        hint="Chaos comes from a contest between the signal and the oscillator's own rhythm. Let one of them win.",
    )


EXERCISES: dict[str, Callable[[Draw], Task]] = {
    "adler": _adler,
    "easiest_start": _easiest_start,
    "line_spectrum": _restore_lines,
}
