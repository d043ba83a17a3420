"""Lattice sums made local by a stencil that cancels every free plane wave (S. E. Bankov, 2021).

Units and the sum q_l are those of `lattice_sums`. Tables over the lattice are [m, n] for the site (n, m),
with the origin in the middle.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, Real
from radiolab.physics.media.fresnel import decaying_sqrt

__all__ = [
    "circle_residual",
    "endless_stencil",
    "interaction",
    "localize",
    "rings",
    "row_series",
    "stencil",
    "transform",
]


def _sites(reach: int) -> Complex:
    n = np.arange(-reach, reach + 1)
    return n + 1j * n[:, None]


def rings(reach: int) -> Array:
    """max(|n|, |m|) of each site: which square about the origin it lies on."""
    n = abs(np.arange(-reach, reach + 1))
    return np.maximum(n, n[:, None])


def stencil(k: float, reach: int) -> Real:
    """The real S with the square's symmetry and 1 in the middle whose transform nearly vanishes on |kappa| = k.

    Its reach (reach + 3) / 2 unknowns cancel as many of that circle's harmonics cos(4 i theta).
    Double precision suffices for a reach up to 3.
    """
    sites = _sites(reach).ravel()
    labels, orbit = np.unique(
        rings(reach).ravel() * 100 + np.minimum(abs(sites.real), abs(sites.imag)), return_inverse=True
    )
    orders = 4 * np.arange(len(labels) - 1)[:, None]
    terms = special.jv(orders, k * abs(sites)) * np.cos(orders * np.angle(sites))
    system = terms @ (orbit[:, None] == np.arange(len(labels)))
    system /= abs(system[:, 1:]).max(axis=1, keepdims=True)
    return np.append(1, np.linalg.solve(system[:, 1:], -system[:, 0]))[orbit].reshape(2 * reach + 1, -1)


def interaction(k: float, order: int, reach: int) -> Complex:
    """K = H_l(k r) exp(-j l phi): the terms of the plain sum, with 0 at the origin."""
    sites = _sites(reach)
    r = abs(sites) + (sites == 0)
    return (
        (sites != 0)
        * (special.jv(order, k * r) - 1j * special.yn(order, k * r))
        * np.exp(-1j * order * np.angle(sites))
    )


def localize(table: Complex, weights: Real) -> Complex:
    """T: the table convolved with a stencil. It is smaller by the stencil's reach on every side."""
    return np.einsum("mnij,ij->mn", sliding_window_view(table, weights.shape), weights[::-1, ::-1])


def transform(table: Array, bloch: ArrayLike) -> Complex:
    """The sum of the table times exp(j kappa . r). That of T over that of S is the localized q_l."""
    kappa, n = np.asarray(bloch, complex)[..., None], np.arange(len(table)) - len(table) // 2
    return np.sum((np.exp(1j * kappa.imag * n) @ table) * np.exp(1j * kappa.real * n), axis=-1)


def circle_residual(weights: Real, k: float, samples: int = 720) -> float:
    """The mean size of the stencil's transform on |kappa| = k, at `samples` (a multiple of 4) even steps."""
    quarter = k * np.exp(2j * np.pi * np.arange(samples // 4) / samples)
    return float(np.mean(abs(transform(weights, quarter))))


def endless_stencil(k: float, reach: int) -> Real:
    """The middle of an exact stencil of infinite extent, whose transform is the product over G of
    1 - exp((k^2 - |kappa + G|^2) / 20). Its weights fall faster than any exponential.
    """
    count = 4 * reach
    kappa = 2 * np.pi * np.fft.fftfreq(count)
    g = (kappa + 1j * kappa[:, None])[..., None] + 2 * np.pi * _sites(5).ravel()
    weights = np.fft.fft2(np.prod(-np.expm1((k**2 - abs(g) ** 2) / 20), axis=-1)).real
    n = np.arange(-reach, reach + 1)
    return weights[np.ix_(n, n)] / weights[0, 0]


def row_series(k: float, bloch: complex, terms: int = 20000) -> complex:
    """q_0 as one series: each row of sites is a sum of plane waves, and the rows add up geometrically.

    The terms' slow part, 1 / |p|, is summed in closed form; the rest is off by about 1 / terms^2.
    """
    p = np.arange(-terms, terms + 1)
    normal = decaying_sqrt(k**2 - (bloch.real + 2 * np.pi * p) ** 2)
    up, down = np.exp(-1j * (normal + bloch.imag)), np.exp(-1j * (normal - bloch.imag))
    rows = 2 / normal * (1 + up / (1 - up) + down / (1 - down))
    slow = 1j / np.pi * (p != 0) / np.maximum(abs(p), 1)
    return complex(np.sum(rows - slow) - 1 + 2j / np.pi * (np.log(k / (4 * np.pi)) + np.euler_gamma))
