"""The claims and exercises of the lab on a slot near an impedance wall."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.guides.rectangular import cutoff_wavenumber, phase_constant
from radiolab.physics.guides.slots import BroadWallSlot, EndWallSlot
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.numerics.roots import root

__all__ = ["CLAIMS", "EXERCISES", "GUIDE_M", "wavenumber"]

GUIDE_M = (0.023, 0.010)
_LENGTH, _WIDTH, _OFFSET, _DISTANCE = 0.015, 0.0015, 0.003, 0.0108


def wavenumber(frequency_ghz: ArrayLike) -> Real:
    return 2e9 * np.pi * np.asarray(frequency_ghz) / C


_K = wavenumber(9.5)


def _broad_wall_slot() -> BroadWallSlot:
    return BroadWallSlot(*GUIDE_M, _LENGTH, _WIDTH, 5, 20, offset=_OFFSET)


def _printed_mutual(xi: complex) -> complex:
    """Y12 by the paper's (14), times Z0."""
    (a, b), m, n, gap = GUIDE_M, np.arange(30)[:, None], np.arange(15), _DISTANCE - _LENGTH / 2
    cutoff = cutoff_wavenumber(a, b, m, n)
    gamma = phase_constant(_K, cutoff)
    near, far = (_K / gamma * np.sin(gamma * z) + 1j * xi * np.cos(gamma * z) for z in (gap, gap + _LENGTH))
    across = (
        (2 - (m == 0)) * (2 - (n == 0)) * (np.sinc(m * _WIDTH / (2 * a)) * np.cos(m * np.pi * (0.5 + _OFFSET / a))) ** 2
    )
    poles = ((2 * np.pi / _LENGTH) ** 2 - gamma**2) * ((gamma * _LENGTH / np.pi) ** 2 - 1) * (_K - xi * gamma)
    waves = np.exp(-1j * gamma * (gap + _LENGTH)) * (far - near * np.exp(1j * gamma * _LENGTH))
    return complex(-np.sum(across * 4 * cutoff**2 * waves / poles) / (2j * _K * a * b))


def _equation_14(sign: int, statement: str, note: str = "") -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        zeta = 0.1 + 0.3j
        error = abs(_printed_mutual(sign * zeta) / _broad_wall_slot().respond(_K, zeta, _DISTANCE).inner[0, 1] - 1)
        return error < 1e-6, f"Y₁₂ differs by {error:.0e} of itself at ζ = 0.1 + j0.3"

    return Holds("Eq. (14)", statement, test, note=note)


def _modes_keep_their_shape(run: Run) -> tuple[bool, str]:
    metrics = run(wall_resistance=0.5, wall_distance_mm=7.5)
    total = sum(metrics[f"{share}_fraction"] for share in ("radiated", "reflected", "absorbed"))
    return abs(total - 1) < 1e-6, f"with one reflection for each mode, the powers add to {total:.7f}"


def _end_slot_terms(zeta: complex, statement: str, note: str = "") -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        kx, cutoff = np.pi / GUIDE_M[0], cutoff_wavenumber(*GUIDE_M, 1, 2)
        gamma = complex(phase_constant(_K, cutoff))
        printed = (
            (1 + zeta**2)
            * (zeta * _K * gamma + _K**2 - kx**2)
            / (_K * gamma * (1 + zeta**2) + zeta * (_K**2 + gamma**2))
        )
        ours = (kx**2 / (_K / gamma + zeta) + (cutoff**2 - kx**2) / (gamma / _K + zeta)) / cutoff**2
        error = abs(printed / ours - 1)
        return error < 0.02, f"the term m = 1, n = 2 differs by {error:.0%}"

    return Holds("Eqs. (15), (16)", statement, test, note=note)


CLAIMS = [
    Holds(
        "Text",
        "A longitudinal source keeps each mode's structure at the wall",
        _modes_keep_their_shape,
        note="Tried where the slot touches a lossy wall, so that many modes reach it.",
    ),
    _equation_14(
        1,
        "Admittance of the longitudinal slot, as scanned",
        "The impedance has the sign opposite to that of (3) and (9): a resistive wall would supply power.",
    ),
    _equation_14(-1, "The same, with the sign of the impedance reversed"),
    _end_slot_terms(0.1j, "Admittance of an end slot, for ζ = j0.1", "Apart from a constant factor."),
    _end_slot_terms(
        0.5j,
        "The same for ζ = j0.5",
        "The models part by a factor 1 + ζ²: the paper pairs electric and magnetic currents on the slot, and the "
        "lab puts a magnetic one under the coating.",
    ),
    Unchecked(
        "Text",
        "Transverse currents mix E and H waves at the wall",
        note="This is true of the Cartesian Hertz potentials that the paper uses. The lab uses the guide's own modes, "
        "and each of those reflects alone.",
    ),
]


def _silence(draw: Draw) -> Predict:
    reactance = draw.number(0.3, 0.1, 1.2, 0.02)

    def quietest(run: Run) -> float:
        distances = np.linspace(12, 25, 131)
        return refine_peak(distances, -_broad_wall_slot().respond(_K, 1j * reactance, distances / 1e3).radiated)[0]

    return Predict(
        "Silence the slot",
        f"Start from *Perfect short*, and give the wall the reactance ζ″ = {reactance:g}. Predict the distance, "
        "between 12 and 25 mm, at which the slot radiates least.",
        quietest,
        unit="mm",
        abs=0.3,
        hint="A short stub of length x has the impedance j(k/β) tan βx. Which stub does this wall imitate?",
    )


def _peak_ghz(reactance: float) -> float:
    ghz = np.linspace(7, 12.5, 111)
    slot = EndWallSlot(*GUIDE_M, _LENGTH, _WIDTH, 5, 20, along="x")
    return refine_peak(ghz, slot.respond(wavenumber(ghz), 1j * reactance).radiated)[0]


def _retune(draw: Draw) -> Design:
    target = draw.number(8.7, 8.6, 9.3, 0.02)

    def tuned(run: Run) -> bool:
        return abs(_peak_ghz(run.settings["wall_reactance"]) - target) < 0.06

    return Design(
        "Tune it with the wall",
        f"Take *Fig. 2: in the end, along x*. By the wall's reactance alone, move the peak of the radiated share to "
        f"{target:g} GHz.",
        ["wall_reactance"],
        {f"the peak within 0.06 GHz of {target:g} GHz": tuned},
        lambda run: {"wall_reactance": round(root(lambda x: _peak_ghz(x) - target, 0, 0.3, 1e-2), 3)},
        preset="fig2",
        hint="Set the frequency to the target, so that the dashed line marks it.",
    )


def _bare_wall(draw: Draw) -> Predict:
    resistance = draw.number(0.1, 0.04, 0.3, 0.01)
    return Predict(
        "A small resistance, a large loss",
        f"In *Fig. 1: in the broad wall*, set ζ′ = {resistance:g}. What share of the power would this wall absorb "
        "with no slot? Check by putting the slot on the centre line. Why is the share so much larger than ζ′, "
        "and why does the working slot lower it?",
        lambda run: run(wall_resistance=resistance, offset_x_mm=0)["absorbed_fraction"],
        rel=0.03,
        hint="Find ρ for TE10. At a good short the magnetic field is twice that of the incident wave.",
        explain=True,
    )


EXERCISES = {"silence": _silence, "retune": _retune, "bare_wall": _bare_wall}
