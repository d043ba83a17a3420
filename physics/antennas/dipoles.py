"""The exact fields of Hertzian dipoles, at any distance. H is multiplied by Z0 throughout."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import spherical_jn

from radiolab.physics import Array, Complex, Real
from radiolab.physics.numerics.jit import kernel, sincos

__all__ = ["NearTerms", "dipole_fields", "mutual_resistance", "power_flow", "scalar_fields"]

NearTerms = Literal["all", "amplitudes", "none"]
"""What `scalar_fields` keeps of the terms in 1 / kR."""


@kernel
def _vector_sum(points: Real, places: Array, moments: Complex, k: float) -> tuple[Complex, Complex]:
    """The dipoles come as [3, dipole], so that the sum over them runs in vector instructions."""
    e, h = np.empty((len(points), 3), np.complex128), np.empty((len(points), 3), np.complex128)
    for i in range(len(points)):
        ex = ey = ez = hx = hy = hz = 0j
        for n in range(places.shape[1]):
            x, y, z = points[i, 0] - places[0, n], points[i, 1] - places[1, n], points[i, 2] - places[2, n]
            r = np.sqrt(x * x + y * y + z * z)
            inverse = 1 / r
            x, y, z = x * inverse, y * inverse, z * inverse
            sin, cos = sincos(k * r.real)
            g = complex(cos, -sin) * inverse * (np.exp(k * r.imag) if r.imag != 0 else 1.0)
            q = -1j * (inverse / k)
            px, py, pz = moments[0, n], moments[1, n], moments[2, n]
            curl, near = g * (1 + q), q + q * q
            across, radial = g * (1 + near), g * (1 + 3 * near) * (x * px + y * py + z * pz)
            ex, ey, ez = ex + across * px - radial * x, ey + across * py - radial * y, ez + across * pz - radial * z
            hx, hy, hz = hx + curl * (y * pz - z * py), hy + curl * (z * px - x * pz), hz + curl * (x * py - y * px)
        e[i, 0], e[i, 1], e[i, 2], h[i, 0], h[i, 1], h[i, 2] = ex, ey, ez, hx, hy, hz
    return e, h


def _rows(vectors: ArrayLike, dtype: type, count: int | None = None) -> Array:
    flat: Array = np.asarray(vectors, dtype).reshape(-1, 3)
    return np.array(flat if count is None else np.broadcast_to(flat, (count, 3)), order="C")


def dipole_fields(
    points: ArrayLike, places: ArrayLike, electric: ArrayLike, magnetic: ArrayLike | None = None, k: float = 2 * np.pi
) -> tuple[Complex, Complex]:
    """E and H [..., 3] at `points` [..., 3], summed over dipoles p and m [dipole, 3] at `places` [dipole, 3].

    With n the direction and R the distance from a dipole, q = 1 / jkR, G = exp(-jkR) / R and
    L(p) = (1 + q + q^2) p - (1 + 3q + 3q^2) (n.p) n:  E = G [L(p) - (1 + q) n x m],  H = G [L(m) + (1 + q) n x p].
    A current element I l has p = -j k Z0 I l / 4 pi. A complex place gives a beam, stronger by exp(k |Im place|).
    """
    at, sources = _rows(points, float), _rows(places, complex if np.iscomplexobj(places) else float)

    def summed(moments: ArrayLike) -> tuple[Complex, Complex]:
        return _vector_sum(at, sources.T.copy(), _rows(moments, complex, len(sources)).T.copy(), float(k))

    e, h = summed(electric)
    if magnetic is not None:
        dual_e, dual_h = summed(magnetic)
        e, h = e - dual_h, h + dual_e
    return e.reshape(np.shape(points)), h.reshape(np.shape(points))


@kernel
def _scalar_sum(
    points: Real, places: Real, axis: Real, weights: Complex, k: float, near: float, phases: bool
) -> Complex:
    sums = np.zeros((2, len(points)), np.complex128)
    for i in range(len(points)):
        for n in range(len(places)):
            x, y, z = points[i, 0] - places[n, 0], points[i, 1] - places[n, 1], points[i, 2] - places[n, 2]
            r = np.sqrt(x * x + y * y + z * z)
            sin, cos = sincos(k * r)
            slant = np.sqrt(max(1 - ((x * axis[0] + y * axis[1] + z * axis[2]) / r) ** 2, 0.0))
            g, q = weights[n] * complex(cos, -sin) * (slant / r), near / (k * r)
            sums[0, i] += g * (complex(1 - q * q, -q) if phases else np.sqrt((1 - q * q) ** 2 + q * q))
            sums[1, i] += g * (complex(1, -q) if phases else np.sqrt(1 + q * q))
    return sums


def scalar_fields(
    points: ArrayLike,
    places: ArrayLike,
    axis: ArrayLike,
    weights: ArrayLike,
    near_terms: NearTerms,
    k: float = 2 * np.pi,
) -> tuple[Complex, Complex]:
    """An approximation: the transverse E and H of dipoles along the unit vector `axis`, added as if all were parallel.

    Each gives G sin(angle from its axis) times 1 + q + q^2 for E and 1 + q for H, as in `dipole_fields`.
    `near_terms` keeps those two factors whole, keeps their moduli alone, or replaces them by 1.
    """
    arrays = _rows(points, float), _rows(places, float), np.array(axis, float), np.array(weights, complex)
    e, h = _scalar_sum(*arrays, float(k), float(near_terms != "none"), near_terms != "amplitudes")
    return e.reshape(np.shape(points)[:-1]), h.reshape(np.shape(points)[:-1])


def power_flow(e: Complex, h: Complex) -> Real:
    """Re(E x H*) [..., 3]: the mean Poynting vector times 2 Z0."""
    return np.cross(e, h.conj()).real


def mutual_resistance(offsets: ArrayLike, axis: ArrayLike, k: float = 2 * np.pi) -> Real:
    """Between two dipoles along the unit vector `axis`, `offsets` [..., 3] apart, over one's own radiation resistance.

    j0(kR) + P2(c) j2(kR), with c the cosine between the axis and the offset: 1 at zero distance.
    """
    distance = np.linalg.norm(offsets, axis=-1)
    cosine = np.asarray(offsets) @ np.asarray(axis) / np.maximum(distance, 1e-300)
    return spherical_jn(0, k * distance) + (3 * cosine**2 - 1) / 2 * spherical_jn(2, k * distance)
