"""The claims and exercises of superlattice_drag."""

import numpy as np
from scipy.special import i0, i1, jv

from radiolab import Run
from radiolab.claims import Holds, Quantity
from radiolab.exercises import Draw, Measure
from radiolab.physics.constants import BOLTZMANN, ELECTRON_CHARGE
from radiolab.physics.media.superlattice import DrivenMiniband
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES", "MEV_PER_KELVIN"]

MEV_PER_KELVIN = 1e3 * BOLTZMANN / ELECTRON_CHARGE
_EXAMPLE = DrivenMiniband(10, 20, 300 * MEV_PER_KELVIN)


def _closed_form(run: Run) -> tuple[bool, str]:
    b, m = _EXAMPLE.width / (2 * _EXAMPLE.thermal), np.arange(1, 30)
    r = i1(b) / (b * i0(b))
    closed, integral = np.sum(jv(m, 2) ** 2 / m * np.where(m % 2, 0.5 + r, 1.5 - r)), run()["drag_paper"]
    return abs(
        closed / integral - 1
    ) < 1e-6, f"at a = 2, the integral (9) is {integral:.6f} and the sum (10) {closed:.6f}"


def _weak_field(run: Run) -> tuple[bool, str]:
    paper, floquet = (run(field_a=0.05)[name] / (0.05**2 / 4) for name in ("drag_paper", "drag_floquet"))
    return abs(paper - 1) < 0.01, f"over a²/4: {paper:.3f} by the paper's formula, {floquet:.3f} with emission"


def _oscillates(run: Run) -> tuple[bool, str]:
    a = np.linspace(0.5, 10, 191)
    curves = _EXAMPLE.absorption_terms(a)[1].sum(axis=1), _EXAMPLE.floquet_terms(a, 6)[1].sum(axis=1)
    peaks = [local_maxima(curve) for curve in curves]
    falling = all(len(at) == 3 and (np.diff(curve[at]) < 0).all() for curve, at in zip(curves, peaks, strict=True))
    listed = (", ".join(f"{curve[i]:.3f} at {a[i]:.2f}" for i in at) for curve, at in zip(curves, peaks, strict=True))
    return falling, "maxima {}; Floquet {}".format(*listed)


def _peak(run: Run) -> tuple[bool, str]:
    paper = run()["peak_paper_a_cm2"]
    floquet = _EXAMPLE.floquet_terms(np.linspace(1, 3.2, 45), 6)[1].sum(axis=1).max() * run()["j0_a_cm2"]
    return 2 < paper < 8, f"{paper:.1f} A/cm² by its formula, {floquet:.1f} A/cm² by Floquet"


def _kept(run: Run, **changes: float) -> float:
    found = run(**changes)
    return found["drag_floquet"] / found["drag_paper"]


def _emission(run: Run) -> tuple[bool, str]:
    cold, room = _kept(run, temperature_k=77), _kept(run)
    return cold > 0.9, f"Floquet over the paper: {cold:.2f} at ħω = 3 kT (77 K), {room:.2f} at ħω = 0.77 kT (300 K)"


def _saturates(run: Run) -> tuple[bool, str]:
    near, far = run(), run(field_a=20)
    holds = abs(far["drag_classical"] / near["drag_classical"] - 1) < 0.1 and far["drag_paper"] < near["drag_paper"] / 2
    shown = f"at a = 20: classical {far['drag_classical']:.3f}, "
    shown += f"the paper {far['drag_paper']:.3f}, Floquet {far['drag_floquet']:.3f}"
    return holds, shown


CLAIMS = [
    Holds("Eq. (10)", "For photons wider than the band, the integral (9) becomes the sum (10)", _closed_form),
    Holds(
        "Text", "A weak field gives j = j₀ a²/4", _weak_field, note="True of the real current if ħω is well above kT."
    ),
    Quantity(
        "Text",
        "With a period of 10 nm and photons of 10 meV, a = 1 needs",
        10,
        lambda run: run(field_a=1, photon_mev=10)["field_kv_cm"],
        unit="kV/cm",
        rel=0.01,
    ),
    Holds(
        "Fig. 1", "The current oscillates and falls as the field grows", _oscillates, note="In shape, by both theories."
    ),
    Holds(
        "Text",
        "The peak current is about 4 A/cm²",
        _peak,
        note="An estimate, so we allow a factor of 2. We assume the density of GaAs, and take 300 K from Fig. 1.",
    ),
    Holds(
        "Text",
        "Stimulated emission may be dropped for ħω > kT",
        _emission,
        note="Well inside that condition. The paper's example, if it is at 300 K, lies outside it.",
    ),
    Holds(
        "Conclusion",
        "The quasi-classical current saturates, while the quantum one falls",
        _saturates,
        note="The fall needs eEd above about kT.",
    ),
]


def _first_maximum(draw: Draw) -> Measure:
    photon, width, kelvin = draw.pick((20, 10, 300), (7, 45, 77), (10, 30, 150), (20, 40, 50), (5, 40, 100))
    return Measure(
        "The first maximum",
        f"Take photons of {photon} meV, a miniband of {width} meV and {kelvin} K. Where would the paper's current peak "
        "if only single photons were absorbed? Then measure the $a$ at which it does, give that, and explain the shift.",
        lambda run: run(photon_mev=photon, miniband_mev=width, temperature_k=kelvin)["peak_a"],
        abs=0.03,
        explain=True,
        hint="J₁ has its maximum at 1.84. Look at the bars there: which other order is still growing?",
    )


def _cold_enough(draw: Draw) -> Measure:
    photon = draw.integer(20, 16, 40, 2)
    return Measure(
        "How cold is cold enough?",
        f"Start from the paper's example, at $a=2$, with photons of {photon} meV. Below what temperature is the Floquet "
        "current more than 0.9 of the paper's?",
        lambda run: root(lambda t: _kept(run, photon_mev=photon, temperature_k=t) - 0.9, 50, 400, 1e-4),
        unit="K",
        abs=5,
        hint="Read the last plot. Emission takes back about exp(−ħω/kT) of the one-photon current.",
    )


def _classical_limit(draw: Draw) -> Measure:
    a = draw.pick(10, 12, 15, 18)

    def ratio(run: Run) -> float:
        found = run("classical_limit", field_a=a)
        return found["drag_floquet"] / found["drag_classical"]

    return Measure(
        "Where Boltzmann stops",
        f"In the preset *Classical limit*, compare the Floquet current with the classical one at $a=1$ and at $a={a}$. "
        "Give the second ratio, and say which energy has stopped being small against $k_BT$.",
        ratio,
        abs=0.02,
        explain=True,
        hint="One photon is still small. How many can an electron take in one collision?",
    )


EXERCISES = {"first_maximum": _first_maximum, "cold_enough": _cold_enough, "classical_limit": _classical_limit}
