"""The claims and exercises of the slotted-waveguide lab."""

from typing import Any

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.antennas.slot_arrays import SlotArray
from radiolab.physics.constants import C
from radiolab.physics.guides.slots import BroadWallSlot
from radiolab.physics.guides.standing_waves import standing_wave_ratio
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES"]

_ASSUMED = "The paper gives no slot dimensions, so only sizes and trends can be compared."
_WEAK = {"offset_mm": 2, "slot_length_mm": 14.63}
_RESONANT_SPACING_MM = 21.473


def _both(run: Run, metric: str, **settings: Any) -> tuple[float, float]:
    """By the energy method, and in full."""
    return run(method="energy", **settings)[metric], run(method="full", **settings)[metric]


def _ratio_error(run: Run, **settings: Any) -> float:
    simple, full = map(standing_wave_ratio, _both(run, "reflection", **settings))
    return abs(simple / full - 1)


def _amplitude_errors(run: Run) -> tuple[bool, str]:
    long, short = (run(preset)["amplitude_error"] for preset in ("paper", "six_slots"))
    return short > 2 * long, f"{long:.0%} and {short:.0%}"


def _beam_errors(run: Run) -> tuple[bool, str]:
    errors = [np.ptp(_both(run, "beam_deg", slots=n)) / run(slots=n)["beamwidth_deg"] for n in (20, 6)]
    return all(0.04 < error < 0.1 for error in errors), "{:.0%} (20 slots), {:.0%} (6 slots)".format(*errors)


def _sidelobe_error(run: Run) -> float:
    return float(np.mean([np.ptp(_both(run, "sidelobe_db", slots=n)) for n in (6, 10, 20)]))


def _width_errors(run: Run) -> str:
    errors = [np.ptp(_both(run, "beamwidth_deg", slots=n)) / run(slots=n)["beamwidth_deg"] for n in (6, 10, 20)]
    return f"{min(errors):.1%} to {max(errors):.1%}"


def _ratio_errors(run: Run) -> tuple[bool, str]:
    long, *short = (_ratio_error(run, slots=n) for n in (20, 10, 6))
    return min(short) > long, f"{long:.0%}; {short[0]:.0%} and {short[1]:.0%} for 10 and 6 slots"


def _resonant_errors(run: Run) -> tuple[bool, str]:
    short, long = (_ratio_error(run, slots=n, spacing_mm=_RESONANT_SPACING_MM, **_WEAK) for n in (6, 20))
    return long > short, f"{short:.0%} and {long:.0%} at an offset of 2 mm"


def _spurious_taper(run: Run) -> tuple[bool, str]:
    resonant, travelling = (run(preset)["amplitude_error"] for preset in ("fig3", "paper"))
    return resonant > 5 * travelling, f"amplitude error {resonant:.0%}, against {travelling:.0%} off resonance"


def _detuned(run: Run) -> tuple[bool, str]:
    energy, forward = (run(slot_length_mm=14, method=method)["phase_error_rad"] for method in ("energy", "forward"))
    return forward < energy / 2, f"{energy:.2f} rad (energy), {forward:.2f} rad (forward), for 14 mm slots"


def _moving_load(run: Run) -> tuple[bool, str]:
    matched = run("fig6", load_reflection=0)
    moved = [run("fig6", load_distance_mm=distance) for distance in (10.74, 12.88, 15.03, 21.47)]
    reflection, sidelobe = (min(m[metric] for m in moved) for metric in ("reflection", "sidelobe_db"))
    shown = (
        f"VSWR {standing_wave_ratio(matched['reflection']):.2f} to {standing_wave_ratio(reflection):.2f}; "
        f"sidelobe {matched['sidelobe_db']:.2f} to {sidelobe:.2f} dB"
    )
    return reflection < matched["reflection"] and sidelobe < matched["sidelobe_db"], shown


def _load_change(run: Run) -> float:
    return round(float(np.ptp([run("fig5", method="full", load_reflection=r)["sidelobe_db"] for r in (0, 1)])), 3)


def _outside_coupling(run: Run) -> tuple[bool, str]:
    full, internal = (run("fig5", frequency_ghz=9.4, method=m)["reflection"] ** 2 for m in ("full", "internal"))
    return abs(full / internal - 1) > 0.1, f"|S|² = {full:.2f} with it, {internal:.2f} without, at 9.4 GHz"


CLAIMS = [
    Holds(
        "Fig. 1",
        "The amplitude error grows as the array shortens: 7 % for 20 slots, 25 % for 6",
        _amplitude_errors,
        note=_ASSUMED,
    ),
    Quantity(
        "Fig. 1",
        "Phase error with 20 slots",
        0.4,
        lambda run: run("paper")["phase_error_rad"],
        unit="rad",
        abs=0.3,
        note="In size only: weaker slots give less. Most of it comes from reflections inside the guide.",
    ),
    Holds(
        "Fig. 2",
        "The beam is off by 6 to 7 % of its width, long array or short",
        _beam_errors,
        note="We allow 4 to 10 %.",
    ),
    Quantity(
        "Fig. 2", "The sidelobe is off by", 1, _sidelobe_error, unit="dB", abs=0.5, note="Mean for 6, 10 and 20 slots."
    ),
    Unchecked(
        "Fig. 2", "The beamwidth is off by 7 to 10 %", show=_width_errors, note="It depends on the assumed slots."
    ),
    Holds(
        "Text",
        "The VSWR error is less in a long array: 2.7 % for 20 slots, 10 % for 10 or fewer",
        _ratio_errors,
        note=_ASSUMED,
    ),
    Holds("Fig. 3", "At resonant spacing the energy method gives a false taper", _spurious_taper),
    Holds(
        "Text",
        "At resonant spacing the VSWR error grows with length: 11 % for 6 slots, 16 % for 20",
        _resonant_errors,
        note=_ASSUMED,
    ),
    Holds("Text", "Detuned slots add a phase that the first approximation catches", _detuned),
    Holds("Figs. 4, 6", "Moving a small mismatch can lower the VSWR and the sidelobe", _moving_load),
    Quantity("Text", "The load changes a resonant array's sidelobe by", 0, _load_change, unit="dB", abs=0.1),
    Holds("Fig. 5", "Coupling outside the guide matters even at small offsets", _outside_coupling),
]


def _scanning(draw: Draw) -> Predict:
    ghz = draw.number(9.9, 9, 10.2, 0.02)
    return Predict(
        "Steer with the frequency",
        f"The guide of *Figs. 1, 2: 20 slots* is 23 mm wide, and its slots are 22.9 mm apart. At what angle does "
        f"the energy method put the beam at {ghz:g} GHz?",
        lambda run: run("paper", frequency_ghz=ghz)["beam_deg"],
        unit="°",
        abs=0.2,
        hint="Both β and k change with the frequency.",
    )


def _array_of(count: int, offset_mm: float, length_mm: float) -> SlotArray:
    """A resonant array with its quarter-wave short, at 9.55 GHz."""
    slot = BroadWallSlot(0.023, 0.01, length_mm / 1e3, 0.0015, offset=offset_mm / 1e3)
    return SlotArray(slot, count, _RESONANT_SPACING_MM / 1e3, 2 * np.pi * 9.55e9 / C, 1, 0.01074)


def _match(draw: Draw) -> Design:
    count = draw.integer(10, 8, 30)

    def solution(run: Run) -> dict[str, float]:
        found = np.array([7.3 / np.sqrt(count), 14.75])
        for _ in range(4):  # Newton's method
            trials = found + np.array([[0, 0], [0.01, 0], [0, 0.01]])
            here, *moved = (_array_of(count, *trial).excite("full").reflection for trial in trials)
            slopes = (np.array(moved) - here) / 0.01
            found -= np.linalg.solve([slopes.real, slopes.imag], [here.real, here.imag])
        return {"offset_mm": round(found[0], 2), "slot_length_mm": round(found[1], 2)}

    return Design(
        "Match a resonant array",
        f"Take the *Textbook resonant array* with {count} slots and the method *full*. Choose the offset and the "
        "length of the slots so that the reflection is under 0.05.",
        ["offset_mm", "slot_length_mm"],
        {"reflection under 0.05": lambda run: run()["reflection"] < 0.05},
        solution,
        preset="textbook",
        fixed={"slots": count, "method": "full"},
        hint="First make the slots' conductances add up to 1; then trim their length, and repeat.",
    )


def _limit(draw: Draw) -> Measure:
    error = draw.number(0.25, 0.2, 0.5, 0.01)

    def phase_error(run: Run, offset: float) -> float:
        length = root(lambda mm: _array_of(2, offset, mm).shunt_admittance.imag, 14, 16, 1e-5)
        return run("paper", offset_mm=offset, slot_length_mm=length)["phase_error_rad"]

    return Measure(
        "How weak must the slots be?",
        "Take *Figs. 1, 2: 20 slots*. Change the offset, and each time retune the slot length until the phase of "
        f"the method *forward* lies flat. At what offset is the energy method's phase error {error:g} rad?",
        lambda run: root(lambda offset: phase_error(run, offset) - error, 1.5, 3, 1e-2),
        unit="mm",
        abs=0.15,
        hint="A slot nearer to the centre line resonates when it is a little shorter.",
    )


EXERCISES = {"scanning": _scanning, "match": _match, "limit": _limit}
