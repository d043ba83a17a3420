"""The claims and exercises of the spiral lab."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.labs.antennas._helix_polarizer_model import Settings, Sweep, spiral_of, sweep, wavenumber, waves_of
from radiolab.physics.numerics.peaks import local_maxima

__all__ = ["CLAIMS", "EXERCISES"]

_ASSUMED = "The paper does not describe the arms or their ends: we assume two of copper, and a hole of 0.1 radii."


def _band(run: Run, preset: str | None = None, **changes: float | str) -> Sweep:
    return sweep(Settings(**run.start_from(preset, **changes).settings))


def _small_reflection(run: Run) -> tuple[bool, str]:
    reflected = _band(run).shares[1]
    shown = f"from {reflected.min():.2f} to {reflected.max():.2f} of the power, {reflected.mean():.2f} on average"
    return reflected.mean() < 0.2, shown


def _active_ring(run: Run) -> tuple[bool, str]:
    s = Settings(**run.settings)
    rho = np.linspace(s.hole_ratio, 1, 200)
    current = np.linalg.norm(waves_of(s).currents @ spiral_of(s.winding, s.hole_ratio, False).functions(rho).T, axis=0)
    outside = current[rho > 2 / wavenumber(s, s.frequency_ghz)].max() / current.max()
    return outside < 0.3, f"beyond twice its radius the current still reaches {outside:.0%} of its greatest"


def _elliptical(run: Run) -> tuple[bool, str]:
    te11, on_axis = _band(run).ellipticities
    return (
        te11.max() > 0.1,
        f"TE11: at most {te11.max():.3f}; on the axis at 25 mm, a median of {np.median(on_axis):.3f}",
    )


def _measured_ellipticity(run: Run) -> str:
    te11 = _band(run, "experiment").ellipticities[0]
    return f"peaks up to {te11.max():.2f}, mean {te11.mean():.2f}; over 0.3 in {np.mean(te11 > 0.3):.0%} of the band"


def _two_modes(run: Run) -> tuple[bool, str]:
    s = Settings(**run.settings)
    squares = np.array([abs(waves_of(s.but(frequency_ghz=ghz)).voltages) ** 2 for ghz in np.linspace(8, 12, 21)])
    share = np.mean(squares[..., 0].sum(axis=(1, 2)) / squares.sum(axis=(1, 2, 3)))
    return share > 0.9, f"from 8 to 12 GHz, TE11 and TM11 hold on average {share:.0%} of the squared field on the sheet"


CLAIMS = [
    Holds(
        "Fig. 1a",
        "The calculated reflection is small over a band of 50 %",
        _small_reflection,
        note="For a lossless sheet of winding 10, from 8 to 12 GHz, with the ends that we assume for its arms.",
    ),
    Unchecked(
        "Fig. 2",
        "The measured reflection is small too",
        show=lambda run: f"{_band(run, 'experiment').shares[1].mean():.2f} of the power on average",
        note=_ASSUMED,
        slow=True,
    ),
    Holds(
        "Text",
        "The current dies away beyond the active ring, so the ends matter little",
        _active_ring,
        note="In a closed guide the waves on the arms come back, unless loss damps them.",
    ),
    Holds(
        "Fig. 1b",
        "The sheet makes the wave elliptical",
        _elliptical,
        note="We read the incident wave as linear, as in (2). The near field is elliptical, and so is a wave of one "
        "hand, which is how the paper prints its scattered field.",
    ),
    Unchecked(
        "Fig. 2",
        "The measured ellipticity is about 0.5 over a band of 20 %",
        show=_measured_ellipticity,
        note=_ASSUMED + " Their birefringence can give this size, though in narrow lobes.",
        slow=True,
    ),
    Holds(
        "Text",
        "Two modes describe the solution well",
        _two_modes,
        note="This recalculation needs many more; the authors too name the omitted modes as a limit.",
    ),
]


def _impossible(draw: Draw) -> Choose:
    trials = {"loss": {"sheet_resistance_ohm": 20}, "fillings": {"eps_out": 2}, "overmoded": {"frequency_ghz": 14}}

    def outcome(run: Run) -> str:
        works = (name for name, changes in trials.items() if run(**changes)["ellipticity_te11"] > 1e-3)
        return next(works, "nothing")

    return Choose(
        "Break the symmetry",
        "With the model *sheet*, try to bring the ellipticity of TE11 above 0.001. What does it?",
        {
            "loss": "a lossy spiral, which absorbs one hand more",
            "fillings": "different fillings on the two sides",
            "overmoded": "a frequency at which TM11 travels",
            "nothing": "none of these",
        },
        outcome,
        hint="What did the argument from reciprocity assume, and which of these changes would undo it?",
    )


def _comb(draw: Draw) -> Predict:
    winding = draw.number(13, 8, 14, 0.25)

    def spacing(run: Run) -> float:
        found = _band(run, winding=winding)
        zeros = local_maxima(-found.shares[0])
        return float(np.mean(np.diff(found.ghz[zeros[found.shares[0][zeros] < 0.2]])))

    return Predict(
        "The teeth of the comb",
        f"A lossless sheet has the winding {winding:g}, in a guide of radius 15 mm, with a hole of 0.1 radii. "
        "Find the length of an arm, and predict how far apart in frequency the zeros of transmission are.",
        spacing,
        unit="GHz",
        rel=0.15,
        hint="An arm is √(1 + u²) times as long as the radius that it crosses. Waves run along it as fast as light.",
    )


def _polarizer(draw: Draw) -> Design:
    def solution(run: Run) -> dict[str, float]:
        found = _band(run)
        return {
            "frequency_ghz": round(
                found.ghz[np.argmax(np.minimum(found.ellipticities[0] - 0.7, found.shares[0] - 0.5))], 2
            )
        }

    return Design(
        "Make a polarizer after all",
        "Start from *Two arms, winding 10*. Find settings that pass more than half of the power with an ellipticity "
        "over 0.7. Then measure the band over which that holds: is this a useful device?",
        ["frequency_ghz", "winding", "polarization_deg", "strip_fill"],
        {
            "ellipticity of TE11 over 0.7": lambda run: run()["ellipticity_te11"] > 0.7,
            "more than half transmitted": lambda run: run()["transmitted"] > 0.5,
        },
        solution,
        preset="two_arms",
        hint="Look for a peak of ellipticity that does not sit in a dip of the transmitted power.",
        explain=True,
    )


EXERCISES = {"impossible": _impossible, "comb": _comb, "polarizer": _polarizer}
