"""The claims and exercises of the dipole lab."""

from dataclasses import replace

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.antennas.wires import Wire, extrapolated

__all__ = ["CLAIMS", "EXERCISES"]

_SMALL = 1e-3  # an anisotropy for which first order is exact enough
_ACROSS = np.pi / 2


def _centre_slope(wire: Wire) -> complex:
    """(I / I_isotropic - 1) / delta at the centre of the passive wire."""
    crystal = replace(wire, ratio=1 - _SMALL)
    return complex(extrapolated(lambda n: crystal.passive(n).centre / wire.passive(n).centre - 1, 200) / _SMALL)


def _formula_claim(statement: str, wire: Wire, note: str) -> Quantity:
    printed = round(float(replace(wire, ratio=0.0).weak_anisotropy_change(0)), 3)
    return Quantity("Eq. (2)", statement, printed, lambda run: _centre_slope(wire).real, rel=0.2, note=note)


def _field_slope(tilt: float, theta: float, phi: float, wave: int) -> float:
    """The relative change of a far field per unit of delta, for a given current moment on a short wire."""
    currents = [Wire(0.01, 1e-5, tilt=tilt, ratio=ratio).driven(20) for ratio in (1 - _SMALL, 1)]
    crystal, plain = (abs(c.far_field(theta, phi)[wave] / c.values.sum()) for c in currents)
    return float((crystal / plain - 1) / _SMALL)


def _across_and_along(run: Run) -> tuple[bool, str]:
    across, along = (run(tilt_deg=tilt)["current_change"] for tilt in (90, 0))
    return across > 10 * along, f"{across:.2f} against {along:.3f} on the half-wave wire"


def _second_order(run: Run) -> tuple[bool, str]:
    changes = [run(length_wl=0.3, anisotropy=delta)["current_change"] for delta in (0.02, 0.04)]
    currents = [run(length_wl=0.3, radius_wl=b, anisotropy=0)["induced_current_ma"] for b in (1e-3, 1e-5)]
    in_delta = np.log2(changes[1] / changes[0])
    in_alpha = np.log(currents[0] / currents[1]) / np.log(np.log(0.3 / 1e-5) / np.log(0.3 / 1e-3))
    return round(in_delta) + round(in_alpha) == 2, f"the change goes as δ^{in_delta:.2f} α^{in_alpha:.1f}"


CLAIMS = [
    Holds(
        "Text",
        "Across the axis the current changes an order more than along it",
        _across_and_along,
        note="The contrast is greatest near resonance.",
    ),
    _formula_claim(
        "Along the axis, the relative change per unit δ is α = −1/(2 ln(l/b))",
        Wire(0.75, 1e-5),
        "For l = 0.75 λ, b = 10⁻⁵ λ: the formula is for a very thin wire, away from resonance.",
    ),
    _formula_claim(
        "Across the axis, the relative change per unit δ at the centre",
        Wire(0.3, 1e-3, tilt=_ACROSS),
        "For l = 0.3 λ. Shifting k in the denominator cos kL too, which (2) as scanned does not, closes most of the gap.",
    ),
    Quantity(
        "Text",
        "For the same current, Eφ does not change with δ",
        0,
        lambda run: round(_field_slope(_ACROSS, 1, _ACROSS, 1), 3),
        abs=0.01,
    ),
    Quantity(
        "Text", "On the axis, |Eθ| changes per unit δ by", -1, lambda run: _field_slope(_ACROSS, 0, 0, 0), abs=0.01
    ),
    Quantity(
        "Text",
        "At 90° from the axis, |Eθ| changes per unit δ by",
        -1,
        lambda run: _field_slope(0, _ACROSS, 0, 0),
        abs=0.01,
        note="The paper's term in kr, which it reads as a large change of amplitude, is here a pure phase, half as large.",
    ),
    Holds(
        "Text",
        "The current changes in the second order of smallness",
        _second_order,
        note="Counting both α and δ as small, as the paper does. The relative change is of first order.",
    ),
]


def _trim(draw: Draw) -> Design:
    radius = float(f"{10 ** draw.number(-4, -5, -2.5, 0.05):.2g}")
    return Design(
        "Trim it to resonance",
        f"Take the *Half-wave dipole* with a radius of {radius:g} λ. Note its impedance, then cut it until the "
        "reactance is within 2 Ω of zero. Repeat with wires ten times thicker and thinner, where the range allows. "
        "Why is none of them 73 + j42.5 Ω at half a wavelength?",
        ["length_wl"],
        {
            "reactance within 2 Ω of zero": lambda run: abs(run()["reactance_ohm"]) < 2,
            "shorter than 0.6 λ": lambda run: run.settings["length_wl"] < 0.6,
        },
        lambda run: {"length_wl": round(run()["resonant_length_wl"], 4)},
        preset="half_wave",
        fixed={"radius_wl": radius},
        hint="An inductive wire is too long. Type the length: the slider's notch is coarse for a thin wire.",
        explain=True,
    )


def _retune(draw: Draw) -> Predict:
    delta = draw.number(0.1, 0.05, 0.3, 0.01) * draw.pick(1, -1)
    return Predict(
        "Retune it for the crystal",
        f"Read the resonant length of the *Half-wave dipole*. The wire is now put across the optic axis of a "
        f"crystal with δ = {delta:g}. Predict its new resonant length, in ordinary wavelengths.",
        lambda run: run(anisotropy=delta)["resonant_length_wl"],
        unit="λ",
        abs=0.002,
        hint="The wire must hold the same part of a wave of current, whose wavenumber is now kₐ.",
    )


def _two_waves(draw: Draw) -> Measure:
    delta = draw.number(-0.8, -1, -0.6, 0.02)
    return Measure(
        "The law of the two waves",
        "Take the *Short dipole*, which lies across the axis. Read its extraordinary share at δ = 0.5, 0 and −0.5, "
        f"and find a simple law in ν = 1 − δ. What share does the law give at δ = {delta:g}?",
        lambda run: run("short", anisotropy=delta)["extraordinary_fraction"],
        abs=0.005,
        hint="Plot the ratio of the extraordinary to the ordinary power against ν.",
    )


EXERCISES = {"trim": _trim, "retune": _retune, "two_waves": _two_waves}
