"""Modes of a hollow metal ring that are uniform round it. Lengths are in radii, or half widths, of its section.

With the mean radius R = 1 / curvature, psi = rho E_phi (type E) or rho H_phi (type H) obeys
psi_rr - psi_r / rho + psi_zz + k^2 psi = 0. On the wall psi vanishes (E), or its normal derivative does (H).
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh
from scipy.special import j1, jv, y1, yv

from radiolab.physics import Array, ModelError, Real
from radiolab.physics.guides.round_modes import WaveType, empty_wavenumbers
from radiolab.physics.numerics.jacobi import jacobi
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import bracketed_roots

__all__ = ["BentMode", "Parity", "RectangularMode", "RoundMode", "round_levels"]

Parity = Literal["even", "odd"]
"""Under reflection in the plane of the ring."""


def _radial(wave_type: WaveType, l: Array, j: Array, r: Real) -> tuple[Real, Real]:
    """Jacobi polynomials on the disc [function, radius], and their slopes; those of type E vanish at r = 1."""
    l, j, a = l[:, None], j[:, None], 2 * (wave_type == "E")
    polynomial, rise = jacobi(j, a, l, 2 * r**2 - 1)
    value, slope = r**l * polynomial, l * r ** np.maximum(l - 1, 0) * polynomial + 4 * r ** (l + 1) * rise
    return ((1 - r**2) * value, (1 - r**2) * slope - 2 * r * value) if a else (value, slope)


def _angular(parity: Parity, degree: int, theta: Real) -> tuple[Real, Real]:
    l = np.arange(degree + 1.0)[:, None]
    phase = l * theta - (parity == "odd") * np.pi / 2
    return np.cos(phase), -l * np.sin(phase)


@dataclass(frozen=True)
class _DiscBasis:
    """Functions of degree l + 2 j up to `degree`, tabulated for Gauss's rule in r and midpoints on half a turn."""

    wave_type: WaveType
    parity: Parity
    degree: int
    l: Array
    j: Array
    r: Real
    area: Real
    theta: Real
    value: Real
    slope: Real

    def matrices(self, curvature: float) -> tuple[Real, Real]:
        """Stiffness and mass, both with the weight R / rho."""
        weight = self.area[:, None] / (1 + curvature * self.r[:, None] * np.cos(self.theta))
        along, around = ((f * weight[:, None]) @ f.T for f in _angular(self.parity, self.degree, self.theta))

        def assemble(radial: Real, angular: Real) -> Real:
            rows = [radial[self.l == l] @ (radial.T * angular[:, l, self.l]) for l in np.unique(self.l)]
            return np.concatenate(rows)

        return assemble(self.slope, along) + assemble(self.value / self.r, around), assemble(self.value, along)


@lru_cache(maxsize=32)
def _basis(wave_type: WaveType, parity: Parity, degree: int) -> _DiscBasis:
    pairs = [(l, j) for l in range(parity == "odd", degree + 1) for j in range((degree - l) // 2 + 1)]
    l, j = np.array(pairs).T
    r, weights = gauss(0, 1, degree + 12)
    theta = np.pi * (np.arange(degree + 24) + 0.5) / (degree + 24)
    return _DiscBasis(wave_type, parity, degree, l, j, r, weights * r, theta, *_radial(wave_type, l, j, r))


@lru_cache(maxsize=16)
def _one_harmonic(wave_type: WaveType, n: int) -> tuple[Real, Real, Real, Real]:
    """Gauss nodes and weights, and on them the values and slopes of 30 radial functions."""
    t, weights = gauss(0, 1, 80)
    return t, weights, *_radial(wave_type, np.full(30, n), np.arange(30), t)


def round_levels(wave_type: WaveType, parity: Parity, curvature: float, degree: int = 16) -> Real:
    """The wavenumbers of a round section in rising order; those well below `degree` - 8 are converged."""
    squares = eigh(*_basis(wave_type, parity, degree).matrices(curvature), eigvals_only=True)
    return np.sqrt(squares[int(wave_type == "H" and parity == "even") :])  # psi = const is a static field


@dataclass(frozen=True)
class BentMode:
    """An exact mode. `purity` is the squared overlap of psi / sqrt(rho) with the mode of the straight guide."""

    k: float
    purity: float
    _basis: _DiscBasis
    _coefficients: Real

    def stream(self, r: Real, theta: Real) -> Real:
        """psi [r, theta] on the section, with theta measured from the outer side."""
        basis = self._basis
        radial = _radial(basis.wave_type, basis.l, basis.j, r)[0]
        return (radial.T * self._coefficients) @ _angular(basis.parity, basis.degree, theta)[0][basis.l]


@dataclass(frozen=True)
class RoundMode:
    """The mode of a round section that is J_n(x r) cos(n theta) (even) or sin(n theta) (odd) in a straight guide."""

    wave_type: WaveType
    n: int
    q: int
    parity: Parity = "even"

    def __post_init__(self) -> None:
        if self.n == 0 and self.parity == "odd":
            raise ModelError("A mode with the poloidal index 0 has no odd form: choose the even parity.")

    @property
    def straight(self) -> float:
        """x, the cut-off wavenumber of the straight guide."""
        return float(empty_wavenumbers("guide", self.wave_type, self.n, self.q)[-1])

    def corrected(self, curvature: ArrayLike) -> Any:
        """k with the term in curvature^2 of perturbation theory; the first order vanishes."""
        n, square, shift = self.n, self.straight**2, 0.75
        if self.wave_type == "H":
            wall = 1 / 4 + n / 16 * (1 / (square - n * (n + 1)) - 1 / (square - n * (n - 1)))
            if n == 1:
                wall += (1 / 8 - 1 / (16 * square)) * (1 if self.parity == "even" else -1)
            shift -= 2 * square * wall / (square - n**2)
        return np.sqrt(square + shift * np.square(curvature))

    def exact(self, curvature: float, extra_degree: int = 16) -> BentMode:
        """By Ritz's method, with k to about 1e-7. Levels cross, so the mode is the eigenvector of highest purity."""
        basis = _basis(self.wave_type, self.parity, int(self.straight) + extra_degree)
        stiffness, mass = basis.matrices(curvature)
        vectors = eigh(stiffness, mass)[1][:, int(self.wave_type == "H" and self.parity == "even") :]
        angular = _angular(self.parity, basis.degree, basis.theta)[0]
        unbent = np.outer(jv(self.n, self.straight * basis.r), angular[self.n])
        weighted = unbent * basis.area[:, None] / np.sqrt(1 + curvature * basis.r[:, None] * np.cos(basis.theta))
        overlaps = (basis.value * (angular @ weighted.T)[basis.l]).sum(axis=1) @ vectors
        best = np.argmax(abs(overlaps))
        vector = vectors[:, best] * np.sign(overlaps[best])
        # Rayleigh's quotient keeps the digits that a tiny splitting needs.
        k = np.sqrt(vector @ stiffness @ vector / (vector @ mass @ vector))
        return BentMode(float(k), float(overlaps[best] ** 2 / (basis.area @ unbent**2).sum()), basis, vector)

    def filled(self, curvature: float) -> float:
        """k of the scalar problem with the index a / rho, a^2 = R^2 - 1, which separates in toroidal coordinates.

        T'' + ((k^2 a^2 + 1/4) / sinh^2 tau - n^2) T = 0 is solved by Ritz's method in t = exp(tau_wall - tau).
        """
        a = np.sqrt(curvature**-2 - 1)
        wall = 1 / (1 / curvature + a)
        t, weights, value, slope = _one_harmonic(self.wave_type, self.n)
        stiffness = (slope * weights * t) @ slope.T + self.n**2 * (value * weights / t) @ value.T
        mass = (value * weights * t * (2 * wall / (1 - (wall * t) ** 2)) ** 2) @ value.T
        levels = eigh(stiffness, mass, eigvals_only=True) - 0.25
        return float(np.sqrt(levels[levels > 0][self.q - 1]) / a)

    def filled_caustic(self, curvature: float) -> tuple[float, float]:
        """Radius of the filled torus's caustic, and how far its centre lies inward of the section's; n >= 1."""
        radius = np.sqrt(self.n**2 - 0.25) / self.filled(curvature)
        return float(radius), float(1 / curvature - np.sqrt(curvature**-2 - 1 + radius**2))


@dataclass(frozen=True)
class RectangularMode:
    """A coaxial cavity's mode with `s` half waves across the width 2, and `p` along the height 2 `aspect`."""

    wave_type: WaveType
    s: int
    p: int
    aspect: float

    def __post_init__(self) -> None:
        if self.s == self.p == 0:
            raise ModelError("The width index and the height index cannot both be 0: that field is static.")
        if self.wave_type == "E" and self.s * self.p == 0:
            raise ModelError("A mode of type E vanishes on all four walls: both of its indices must be 1 or more.")

    @property
    def axial(self) -> float:
        """The wavenumber along the height."""
        return self.p * np.pi / (2 * self.aspect)

    @property
    def straight(self) -> float:
        """The cut-off wavenumber of the straight guide."""
        return float(np.hypot(self.s * np.pi / 2, self.axial))

    def corrected(self, curvature: ArrayLike) -> Any:
        """k with the leading term (nu^2 - 1/4) / (rho1 rho2), where nu is 1 for type E and 0 for type H."""
        shift = 0 if self.s == 0 else 0.75 if self.wave_type == "E" else -0.25
        return np.sqrt(self.straight**2 + shift / (np.asarray(curvature, float) ** -2 - 1))

    def _across(self, curvature: ArrayLike) -> Any:
        mean, nu = 1 / np.asarray(curvature, float), int(self.wave_type == "E")
        if self.s == 0:
            return 0 * mean

        def cross_product(kappa: Real) -> Real:
            inner, outer = kappa * (mean - 1), kappa * (mean + 1)
            return jv(nu, inner) * yv(nu, outer) - jv(nu, outer) * yv(nu, inner)

        middle = np.full_like(mean, self.s * np.pi / 2)
        return bracketed_roots(cross_product, middle - 0.7, middle + 0.7)

    def exact(self, curvature: ArrayLike) -> Any:
        """k from the root of the cross product of Bessel functions, for curvatures up to 0.8."""
        return np.hypot(self._across(curvature), self.axial)

    def stream(self, curvature: float, x: Real, z: Real) -> Real:
        """psi [z, x], with x = rho - R and z measured from the middle of the section."""
        kappa, rho, nu = float(self._across(curvature)), 1 / curvature + x, int(self.wave_type == "E")
        inner = kappa * (1 / curvature - 1)
        radial = rho * (j1(kappa * rho) * yv(nu, inner) - y1(kappa * rho) * jv(nu, inner)) if kappa else np.ones_like(x)
        return np.outer(np.cos(self.axial * (z + self.aspect) - nu * np.pi / 2), radial)
