"""Sums of cylindrical waves over a square lattice, by Ewald's method, and the bands of a lattice of metal rods.

Lengths are in periods: k means kP, and a Bloch vector is written kx + j ky in radians per period. The sum is

    q_l = sum over the sites r != 0 of H_l(k r) exp(-j l phi) exp(j kappa . r),

with poles on the circles |kappa + G| = k, G = 2 pi (p, p'). For l > 0, q_(-l) = -conj(q_l).
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["coupling_matrix", "ewald", "free_wavenumbers", "lowest_band", "lowest_mode", "plane_waves"]

_ETA = 2.0  # shares the work between the two spaces
_SITES = 3
_HARMONICS = 5
_LARGEST_K = 8.0  # the two halves grow as exp(k^2 / 4 eta^2), and cancel
_ROD_ORDERS = 5


@kernel
def _site_integrals(k: float, nodes: Real, weights: Real, out: Real) -> None:
    """out[n, m, l] = (2 / k)^l times the integral from eta of t^(2l - 1) exp(-r^2 t^2 + k^2 / 4t^2)."""
    for n in range(1, _SITES + 1):
        for m in range(n + 1):
            square = n * n + m * m
            length = np.sqrt(_ETA**2 + 60 / square) - _ETA
            for l in range(out.shape[2]):
                out[n, m, l] = 0
            for node in range(len(nodes)):
                t = _ETA + length * nodes[node]
                term = length * weights[node] / t * np.exp(k * k / (4 * t * t) - square * t * t)
                for l in range(out.shape[2]):
                    out[n, m, l] += term
                    term *= 2 * t * t / k


@kernel
def _ewald(k: Real, bloch: Complex, highest: int, nodes: Real, weights: Real) -> Complex:
    """Both halves of the sum, without the term that takes away the site at the origin."""
    out = np.zeros((len(k), highest + 1), np.complex128)
    integrals = np.empty((_SITES + 1, _SITES + 1, highest + 1))
    gy, damping = np.empty(2 * _HARMONICS + 1), np.empty(2 * _HARMONICS + 1)
    for i in range(len(k)):
        if i == 0 or k[i] != k[i - 1]:
            _site_integrals(k[i], nodes, weights, integrals)
        kx, ky = bloch[i].real, bloch[i].imag
        for q in range(len(gy)):
            gy[q] = ky + 2 * np.pi * (q - _HARMONICS)
            damping[q] = np.exp(-(gy[q] ** 2) / (4 * _ETA**2))
        for p in range(-_HARMONICS, _HARMONICS + 1):
            gx = kx + 2 * np.pi * p
            factor = 4 * np.exp((k[i] ** 2 - gx**2) / (4 * _ETA**2))
            for q in range(len(gy)):
                term = complex(0, factor * damping[q] / (gx**2 + gy[q] ** 2 - k[i] ** 2))
                for l in range(highest + 1):
                    out[i, l] += term
                    term *= complex(gy[q] / k[i], gx / k[i])
        step = np.exp(1j * ky)
        for n in range(-_SITES, _SITES + 1):
            phase = 2j / np.pi * np.exp(1j * (kx * n - ky * _SITES))
            for m in range(-_SITES, _SITES + 1):
                term = phase
                phase *= step
                if n != 0 or m != 0:
                    for l in range(highest + 1):
                        out[i, l] += term * integrals[max(abs(n), abs(m)), min(abs(n), abs(m)), l]
                        term *= complex(n, -m)
    return out


def _first_zone(bloch: ArrayLike) -> Complex:
    turns = np.asarray(bloch, complex) / (2 * np.pi)
    return np.asarray(bloch) - 2 * np.pi * np.round(turns)


def ewald(k: ArrayLike, bloch: ArrayLike, highest: int) -> Complex:
    """q_0 ... q_highest on a last axis, to about 1e-13, for 0 < k <= 8; not finite on a pole circle.

    k and the Bloch vectors are broadcast. It is quickest when k varies along the first axes only.
    """
    wavenumber = np.asarray(k, float)
    if not np.all((wavenumber > 0) & (wavenumber <= _LARGEST_K)):
        raise ModelError(f"The lattice sums need kP above 0 and at most {_LARGEST_K:g}.")
    each_k, each_bloch = np.broadcast_arrays(wavenumber, _first_zone(bloch))
    sums = _ewald(each_k.flatten(), each_bloch.flatten(), highest, *gauss(0, 1, 48)).reshape(*each_k.shape, -1)
    sums[..., 0] += 1j / np.pi * special.expi(wavenumber**2 / (4 * _ETA**2)) - 1
    return sums


def coupling_matrix(k: ArrayLike, bloch: ArrayLike, highest: int) -> Complex:
    """The Hermitian h = -j (Q + I), Q[N, M] = q_(M - N), for the harmonics -highest ... highest.

    Q turns the amplitudes of the outgoing waves H_M exp(-jM phi) of all other sites into those of the
    regular waves J_N exp(-jN phi) about one site.
    """
    upper = -1j * ewald(k, bloch, 2 * highest)
    upper[..., 0] = upper[..., 0].real
    diagonals = np.concatenate([upper[..., :0:-1].conj(), upper], axis=-1)
    index = np.arange(2 * highest + 1)
    return diagonals[..., index - index[:, None] + 2 * highest]


def _reciprocal_lattice(reach: int) -> Complex:
    """G = 2 pi (p + j p') for |p|, |p'| <= reach, as [p', p]."""
    p = 2 * np.pi * np.arange(-reach, reach + 1)
    return p + 1j * p[:, None]


def free_wavenumbers(bloch: ArrayLike) -> Real:
    """The lowest |kappa + G|, rising along a last axis: the bands of the empty lattice, complete up to 15."""
    return np.sort(abs(_first_zone(bloch)[..., None] + _reciprocal_lattice(2).ravel()), axis=-1)


def plane_waves(k: float, bloch: ArrayLike, radius: float, amplitudes: Complex, reach: int) -> tuple[Complex, Complex]:
    """Wave vectors g = kappa + G and coefficients c, as [..., p', p], of a Bloch field: the sum of c exp(-j g . r).

    Each site radiates the sum of A_m H_m(kr) exp(-jm phi), with `amplitudes` [..., m = -M ... M], from currents
    on a ring of `radius`. The series holds outside the rings, and is off by a few per cent at a `reach` of 8.
    """
    g = np.asarray(bloch)[..., None, None] + _reciprocal_lattice(reach)
    highest, size, turn = amplitudes.shape[-1] // 2, abs(g), 1j * np.exp(-1j * np.angle(g))
    source = np.zeros(g.shape, complex)
    for m in range(highest + 1):
        both = sum(amplitudes[..., highest + signed, None, None] * turn**signed for signed in {m, -m})
        source += both * special.jv(m, size * radius) / special.jv(m, k * radius)
    return g, 4j * source / (size**2 - k**2)


def _rod_matrix(k: Real, bloch: ArrayLike, radius: float) -> tuple[Complex, Real]:
    """W = h - diag(Y_N / J_N) with both sides scaled to order 1, and that scale."""
    orders, ka = np.arange(_ROD_ORDERS + 1), k[..., None] * radius
    ratio = (special.yn(orders, ka) / special.jv(orders, ka))[..., np.r_[orders[:0:-1], orders]]
    scale = (1 + abs(ratio)) ** -0.5
    w = coupling_matrix(k, bloch, _ROD_ORDERS) - ratio[..., None] * np.eye(2 * _ROD_ORDERS + 1)
    return w * scale[..., None] * scale[..., None, :], scale


def lowest_band(radius: float, bloch: ArrayLike, halvings: int = 32) -> Real:
    """The least kP of a Bloch wave among perfectly conducting rods, with E along them; radius from 1e-4 to 0.3.

    W = h - diag(Y_N / J_N) is singular on a band. The number of bands below k is the number of free waves below
    it less the number of negative eigenvalues of W; bisecting that count cannot mistake a pole for a root.
    """
    if not 1e-4 <= radius <= 0.3:
        raise ModelError(f"The rods' radius must be from 0.0001 to 0.3 periods, and not {radius:g}.")
    free = free_wavenumbers(bloch)
    k, step = np.full(np.shape(bloch), 3.9), 1.8  # from 0.3 to 7.5, where ka < 2.4 keeps J_0 from its zero
    for _ in range(halvings):
        negative = np.linalg.eigvalsh(_rod_matrix(k, bloch, radius)[0]) < 0
        too_high = np.sum(free < k[..., None], axis=-1) > negative.sum(axis=-1)
        k, step = np.asarray(k + np.where(too_high, -step, step)), step / 2
    return k


def lowest_mode(radius: float, bloch: complex, k: float, axis: Real) -> Complex:
    """E[y, x] on a square grid, with a peak of 1, of the Bloch wave whose `k` came from `lowest_band`."""
    matrix, scale = _rod_matrix(np.asarray(k), bloch, radius)
    values, vectors = np.linalg.eigh(matrix)
    g, c = plane_waves(k, bloch, radius, scale * vectors[:, np.argmin(abs(values))], 8)
    field = np.exp(-1j * np.outer(axis, g[:, 0].imag)) @ c @ np.exp(-1j * np.outer(g[0].real, axis))
    return field / field.flat[np.argmax(abs(field))]
