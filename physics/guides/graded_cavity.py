"""Exact vector modes of a round metal guide or sphere filled with eps = 1 + grading r^2. Lengths are in radii."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from radiolab.physics import ModelError, Real
from radiolab.physics.guides.round_modes import Geometry, WaveType, empty_wavenumbers, is_soft, radial_function
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["GradedCavity", "GradedModes"]


@lru_cache(maxsize=16)
def _table(geometry: Geometry, wave_type: WaveType, order: int, count: int) -> tuple[Real, Real, Real]:
    zeros = empty_wavenumbers(geometry, wave_type, order, count)[:, None]
    return zeros, *radial_function(geometry, order, zeros * _rule(count)[0])


def _rule(count: int) -> tuple[Real, Real]:
    return gauss(0, 1, 4 * count + 16)


@dataclass(frozen=True)
class GradedModes:
    """Modes in rising radial order: wavenumbers `k`, and profiles [mode, node] on the nodes `r`.

    In the guide, `main` is n E_z for type E and Z0 H_z for type H, and `partner` is the other of the two.
    In the sphere `main` is r H / n (E) or r E (H), and `partner` is zero. `weights` integrate with r dr or dr.
    """

    k: Real
    r: Real
    weights: Real
    main: Real
    partner: Real


@dataclass(frozen=True)
class GradedCavity:
    """One family of modes: `order` is m in the guide and l in the sphere; `beta` is the guide's axial wavenumber."""

    geometry: Geometry
    wave_type: WaveType
    order: int
    grading: float
    beta: float = 0.0

    def __post_init__(self) -> None:
        if self.geometry == "sphere" and self.order < 1:
            raise ModelError("A sphere has no electromagnetic mode with the angular index l = 0: take 1 or more.")
        if self.geometry == "sphere" and self.beta:
            raise ModelError("A sphere has no axial wavenumber.")
        if self.grading <= -1:
            raise ModelError("The permittivity must stay positive: the grading must exceed -1.")

    @property
    def soft(self) -> bool:
        """Whether the main profile vanishes on the wall, rather than its slope."""
        return is_soft(self.geometry, self.wave_type)

    def _empty_modes(self, wave_type: WaveType, count: int) -> tuple[Real, Real, Real]:
        """Wavenumbers, E[mode, component, node] and the profile of H, not yet normalised."""
        r, m = _rule(count)[0], self.order
        kappa, value, slope = _table(self.geometry, wave_type, m, count)
        k, zero = np.hypot(kappa, self.beta), np.zeros_like(value)
        electric: tuple[Real, Real, Real]
        match self.geometry, wave_type:
            case "guide", "E":
                electric, magnetic = (self.beta * kappa * slope, self.beta * m * value / r, kappa**2 * value), zero
            case "guide", "H":
                electric, magnetic = (m * value / r, kappa * slope, zero), kappa**2 * value / k
            case "sphere", "E":
                electric, magnetic = (np.sqrt(m * (m + 1)) * value / (kappa * r), zero, slope), value
            case _:
                electric, magnetic = (zero, zero, value), zero
        return k[:, 0], np.stack(electric, axis=1), magnetic

    def modes(self, count: int = 60) -> GradedModes:
        """Expand H in `count` empty modes of each type; k^2 is an eigenvalue of k_i k_j (E_i, E_j / eps).

        With 60, the first 16 modes have k to about 1e-6 and profiles to 1e-3. Hybrid modes are named by
        rank: in rising k they are H1, E1, H2, E2 and so on, as in the empty guide.
        """
        hybrid = self.order > 0 and self.beta != 0
        types: tuple[WaveType, ...] = ("H", "E") if hybrid else (self.wave_type,)
        empty_k, electric, magnetic = map(
            np.concatenate, zip(*(self._empty_modes(t, count) for t in types), strict=True)
        )
        r, weights = _rule(count)
        weights = weights * r if self.geometry == "guide" else weights
        eps = 1 + self.grading * r**2
        norm = np.sqrt((electric**2).sum(axis=1) @ weights)
        curl = electric * (empty_k / norm)[:, None, None]
        weighted = (curl * np.sqrt(weights / eps)).reshape(len(curl), -1)
        squares, vectors = np.linalg.eigh(weighted @ weighted.T)
        own = slice(self.wave_type == "E", None, 2) if hybrid else slice(None)
        k, coefficients = np.sqrt(squares[own]), vectors.T[own]
        e = coefficients @ curl[:, 2] / (k[:, None] * eps)
        h = coefficients @ (magnetic / norm[:, None])
        if self.geometry == "sphere":
            main = h / np.sqrt(eps) if self.wave_type == "E" else e
            return GradedModes(k, r, weights, main, np.zeros_like(main))
        e = e * np.sqrt(eps)
        return GradedModes(k, r, weights, *((e, -h) if self.wave_type == "E" else (h, -e)))
