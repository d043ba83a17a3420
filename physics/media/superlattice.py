"""Photon drag in one miniband of a superlattice, whose energy is (width / 2)(1 - cos k), by three theories.

A wave with its field E along the axis swings k by a cos(phase), a = e E d / (hbar omega). The electrons are not
degenerate and scatter elastically. Currents are in units of `drag_unit`; `a` may be an array.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import i0e, i1e, j0

from radiolab.physics import Array, Real
from radiolab.physics.constants import ELECTRON_CHARGE, HBAR, C

__all__ = ["DrivenMiniband", "acoustic_rate", "drag_unit", "sidebands"]

_CRYSTAL_KG_M3 = 5300  # both as in GaAs
_SOUND_M_S = 5000


def acoustic_rate(mass: float, deformation: float, thermal: float, period: float) -> float:
    """m Xi^2 kT / (hbar^3 rho v_s^2 d): collisions per second with acoustic phonons. SI units, energies in joules."""
    return mass * deformation**2 * thermal / (HBAR**3 * _CRYSTAL_KG_M3 * _SOUND_M_S**2 * period)


def drag_unit(density: float, collisions: float, mass: float, index: float, width: float, photon: float) -> float:
    """j0 = e n (tau nu) (hbar q / m) (width / 2 photon)^2 in A/m^2, from SI units and joules.

    `collisions` is tau nu, the momentum relaxation time times the rate of scattering; `index` is the refractive one.
    """
    return ELECTRON_CHARGE * density * collisions * index * photon / (C * mass) * (width / (2 * photon)) ** 2


def _midpoints(end: float, count: int) -> Real:
    return (np.arange(count) + 0.5) * end / count


def _bessel_squares(a: ArrayLike) -> tuple[Array, Real]:
    """The orders m >= 1 that matter, and J_m(a)^2 [..., m] as the harmonics of exp(j a sin)."""
    last = int(np.max(a)) + 25
    size = fft.next_fast_len(2 * last + 2)
    harmonics = fft.fft(np.exp(1j * np.multiply.outer(a, np.sin(2 * np.pi * np.arange(size) / size))), norm="forward")
    return np.arange(1, last + 1), harmonics[..., 1 : last + 1].real ** 2


def sidebands(a: ArrayLike, ratio: float, mean: Real, half_step: Real) -> tuple[Array, Real]:
    """Rising orders m, and the chances [..., pair, m] of taking m photons on scattering between two dressed states.

    The electron goes from k = mean - half_step to mean + half_step; `ratio` is the width over the photon energy.
    The chances are the squared harmonics of exp(j (theta' - theta)), with theta the periodic part of a state's phase.
    """
    size = 16 * int(np.ceil((np.max(a) * (1 + 0.6 * ratio**0.5) + 1.5 * ratio + 12) / 8))
    orders = fft.ifftshift(np.arange(size) - size // 2)
    swing = fft.fft(np.exp(1j * np.multiply.outer(a, np.cos(2 * np.pi * np.arange(size) / size))))
    integral = fft.ifft(swing * (orders != 0) / (1j * np.where(orders, orders, 1)))[..., None, : size // 2 + 1]
    phase = (ratio * np.sin(half_step) * np.array([np.sin(mean), np.cos(mean)]))[..., None]
    # The phase is odd in time, so half a period is enough, and its harmonics are real.
    harmonics = fft.irfft(np.exp(1j * (phase[0] * integral.real + phase[1] * integral.imag)), size)
    return np.arange(1 - size // 2, size // 2), fft.fftshift(harmonics, axes=-1)[..., 1:] ** 2


@dataclass(frozen=True)
class DrivenMiniband:
    """The miniband's width, the photon's energy and k_B T, in any one unit."""

    width: float
    photon: float
    thermal: float

    @property
    def _coldness(self) -> float:
        return self.width / (2 * self.thermal)

    def absorption_terms(self, a: ArrayLike, nodes: int = 128) -> tuple[Array, Real]:
        """The orders m >= 1, and the current [..., m] from absorbing m photons, with no emission.

        Eq. (9) of Vyazovsky and Syrodoev (Izvestiya VUZov, Radiofizika): lowest order in width / photon, for
        photon >> kT. `nodes` sample half of the zone.
        """
        orders, squares = _bessel_squares(a)
        cosine = np.cos(_midpoints(np.pi, nodes))
        filled = np.exp(self._coldness * (cosine - 1))
        # From the order whose photons span the band, every final state is within reach.
        limited = min(int(self.width / self.photon) + 1, len(orders))
        missing = (
            self._coldness * (cosine[:, None] - cosine) - orders[:limited, None, None] * self.photon / self.thermal
        )
        able = np.exp(-np.maximum(missing, 0))
        starts, ends = able.mean(axis=2) * filled / filled.sum(), filled @ able / (nodes * filled.sum())
        even = (starts + ends) @ cosine**2
        odd = 2 * starts.sum(axis=1) - even
        row = np.minimum(orders, limited) - 1
        return orders, squares / orders * np.where(orders % 2, odd[row], even[row])

    def floquet_terms(self, a: ArrayLike, nodes: int = 32) -> tuple[Array, Real]:
        """Orders m of both signs, and the current [..., m] by the golden rule between exact field-dressed states.

        Negative orders are stimulated emission. It holds at any width / photon, while omega >> the scattering rate.
        By symmetry, `nodes` squared pairs of states stand for eight times as many, taken in both directions.
        """
        quarter = _midpoints(np.pi / 2, nodes)
        mean, half_step = np.repeat(quarter, nodes), np.tile(quarter, nodes)
        orders, chances = sidebands(a, self.width / self.photon, mean, half_step)
        dressed = self._coldness * j0(np.asarray(a, float))[..., None, None]
        level = np.cosh(dressed * (np.cos(mean) * np.cos(half_step))[:, None])
        lower = np.exp(dressed * (np.sin(mean) * np.sin(half_step))[:, None])  # the root of the two fillings' ratio
        supplied = np.exp(np.clip(orders * self.photon / self.thermal, -200, 200))
        there = np.sum(level * chances * np.minimum(lower, supplied / lower), axis=-2)
        back = np.sum(level * chances * np.minimum(1 / lower, lower / supplied), axis=-2)
        rates = (there + back[..., ::-1]) / np.sum(level * (lower + 1 / lower), axis=-2)
        return orders, (2 * self.photon / self.width) ** 2 * orders * rates

    def classical(self, a: ArrayLike, broadening: float) -> Any:
        """The current by Boltzmann's equation with one relaxation rate nu; `broadening` is hbar nu.

        (4 photon / width) (I1 / I0)(width / 2kT) times the sum over l >= 1 of J_l^2 / (1 + (nu / l omega)^2).
        """
        orders, squares = _bessel_squares(a)
        response = squares @ (1 / (1 + (broadening / (orders * self.photon)) ** 2))
        return 4 * self.photon / self.width * i1e(self._coldness) / i0e(self._coldness) * response
