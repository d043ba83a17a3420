"""The claims and exercises of graphene_mixing. Trends are judged at the accuracy of the panel's curves."""

from typing import Any

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.labs.scattering._graphene_mixing_model import LOW_INDEX, Device, Settings, both_waves, conversion_db
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.numerics.roots import root

_NEAR_THZ = tuple(np.arange(1, 1.65, 0.025))


def _device(run: Run, preset: str | None = None, **changes: Any) -> Device:
    return Device.of(Settings(**run.start_from(preset, **changes).settings), "sweep")


def _peaks(run: Run, preset: str | None = None, **changes: Any) -> tuple[float, float]:
    """The frequency of the largest absorptance, and the level of the strongest transmitted harmonic."""
    pump, harmonic = both_waves(_device(run, preset, **changes), _NEAR_THZ)
    return refine_peak(_NEAR_THZ, pump.absorbed)[0], refine_peak(_NEAR_THZ, conversion_db(harmonic.downward, 1))[1]


def _resonant_gain(run: Run) -> tuple[bool, str]:
    on, off = _peaks(run)[1], float(conversion_db(both_waves(_device(run), 2.0)[1].downward[0], 1))
    return on - off > 20, f"{on:.0f} dB at its peak, {off:.0f} dB at 2 THz"


def _stacking(run: Run) -> tuple[bool, str]:
    fixed, peaks = (
        run()["t3_db"] - run("one_sheet", frequency_thz=1.18)["t3_db"],
        _peaks(run)[1] - _peaks(run, "one_sheet")[1],
    )
    return fixed >= 10, f"{fixed:.0f} dB at 1.18 THz; {peaks:.1f} dB from peak to peak"


def _denser(run: Run) -> tuple[bool, str]:
    usual, dense = _peaks(run)[0], _peaks(run, "fig5")[0]
    return dense > usual, f"{usual:.2f} THz, then {dense:.2f} THz"


def _wider(run: Run) -> tuple[bool, str]:
    found = [_peaks(run, width_um=width)[0] for width in (4, 7, 10)]
    return found == sorted(found), "{:.2f}, {:.2f}, {:.2f} THz for 4, 7, 10 µm".format(*found)


def _doping(run: Run) -> tuple[bool, str]:
    thz, level = np.transpose([_peaks(run, fermi_ev=mu) for mu in (0.3, 0.35, 0.4)])
    shown = "{:.2f}, {:.2f}, {:.2f} THz and {:.1f}, {:.1f}, {:.1f} dB for 0.3, 0.35, 0.4 eV".format(*thz, *level)
    return all(np.diff(thz) > 0) and all(np.diff(level) < 0), shown


def _mirror(run: Run) -> tuple[bool, str]:
    bare, backed = run("fig4"), run("mirror_s")
    t, a = ((bare[name], backed[name]) for name in ("transmittance", "absorptance"))
    gain = backed["t3_db"] - bare["t3_db"] - 10 * np.log10(t[1] / t[0])
    shown = "T from {:.2f} to {:.2f}, absorptance from {:.2f} to {:.2f}, T₃/T by {:+.0f} dB".format(*t, *a, gain)
    return t[1] < t[0] and a[1] > a[0] and gain > 0, shown


CLAIMS: list[Claim] = [
    Quantity("Fig. 2", "The absorption peak for s", 1.18, lambda run: run()["peak_thz"], unit="THz", rel=0.03),
    Quantity("Fig. 2", "The absorption peak for p", 2.92, lambda run: run("fig2_p")["peak_thz"], unit="THz", rel=0.03),
    Holds("Fig. 3", "Resonance raises the harmonic by orders of magnitude", _resonant_gain),
    Unchecked(
        "Fig. 3", "The level of the harmonic", note="The text quotes none.", show=lambda run: f"{run()['t3_db']:.0f} dB"
    ),
    Holds(
        "Fig. 4",
        "Three sheets can gain an order of magnitude over one",
        _stacking,
        note="True at a fixed pump, and less so from peak to peak. The text does not say which is meant.",
    ),
    Holds("Fig. 5", "A denser lattice of smaller patches resonates higher", _denser),
    Unchecked(
        "Fig. 5",
        "Its harmonic peaks higher too",
        note="No size is quoted, and so small a change depends on how the sheets are stacked.",
        show=lambda run: f"{_peaks(run, 'fig5')[1] - _peaks(run)[1]:+.1f} dB",
    ),
    Holds("Fig. 6", "A wider patch resonates higher", _wider),
    Holds("Fig. 7", "A lower Fermi level lowers the resonance and raises the harmonic", _doping),
    Holds(
        "Figs. 8, 9",
        "A mirror lowers the transmitted pump, and raises the absorption and the harmonic's share",
        _mirror,
        note="At 1.18 THz, with the mirror's layers in the order in which the text lists them.",
    ),
]


def more_power(draw: Draw) -> Predict:
    factor = draw.number(2, 1.5, 20, 0.5)
    return Predict(
        "Turn up the pump",
        f"The pump's intensity is multiplied by {factor:g}. By how much does *Harmonic through* rise? Remember that "
        "it is quoted relative to the pump.",
        lambda run: run(intensity_mw_mm2=factor)["t3_db"] - run()["t3_db"],
        unit="dB",
        abs=0.1,
        hint="The harmonic's current goes as the cube of the field, and its power as the square of the current.",
    )


def buried_sheet(draw: Draw) -> Predict:
    return Predict(
        "Bury the sheet",
        "The patches of *One sheet* lie between air and a buffer of index 1.45. Read their peak, and predict where it "
        "would lie with that dielectric on both sides. Then look for it in *Fig. 4: two sheets*.",
        lambda run: run("one_sheet")["peak_thz"] * np.sqrt((1 + LOW_INDEX**2) / 2) / LOW_INDEX,
        unit="THz",
        abs=0.025,
        hint="The capacitance goes as the mean permittivity of the two sides; the electrons' inductance stays.",
    )


def tune_by_doping(draw: Draw) -> Design:
    target = draw.number(1.3, 1.24, 1.55, 0.01)

    def solution(run: Run) -> dict[str, float]:
        guess = 0.3 * (target / run()["peak_thz"]) ** 2.2
        return {
            "fermi_ev": round(root(lambda mu: _peaks(run, fermi_ev=mu)[0] - target, 0.9 * guess, 1.05 * guess, 3e-3), 3)
        }

    return Design(
        "Tune by doping",
        f"Start from *Figs. 2, 3: three sheets*. By the Fermi level alone, move the absorption peak to {target:g} THz.",
        ["fermi_ev"],
        {f"peak within 0.01 THz of {target:g}": lambda run: abs(run()["peak_thz"] - target) <= 0.01},
        solution,
        hint="The resonance goes nearly as the square root of the Fermi level.",
    )
