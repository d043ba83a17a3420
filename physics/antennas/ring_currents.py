"""Radiation of currents on coaxial rings, for physical optics and the moment method alike."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, j1

from radiolab.physics import Array, Complex, Real

__all__ = ["ring_radiation"]


def ring_radiation(
    rho: Real, z: Real, radial: Array, axial: Array, azimuthal: Array, theta: ArrayLike, k: float = 2 * np.pi
) -> tuple[Complex, Complex]:
    """The far field of rings of current with one variation round the axis, without exp(-jkr) / r.

    Z0 rho J dt on each ring is (radial rho_hat + axial z_hat) cos(phi) + azimuthal phi_hat sin(phi), where dt is
    the ring's width (a quadrature weight). Gives F_theta at phi = 0 (the E plane) and F_phi at 90° (the H plane).
    Lengths are in wavelengths, unless another wavenumber `k` is given.
    """
    sine, cosine = np.sin(theta), np.cos(theta)
    x = k * np.multiply.outer(sine, rho)
    x[x == 0] = 1e-30
    phase = np.exp(1j * k * np.multiply.outer(cosine, z))
    first = phase * j1(x)
    plain = (phase * j0(x)) @ np.column_stack([radial, azimuthal])
    shared = (first / x) @ (radial + azimuthal)
    e_plane = cosine * (plain[..., 0] - shared) - 1j * sine * (first @ axial)
    return -0.5j * k * e_plane, -0.5j * k * (plain[..., 1] - shared)
