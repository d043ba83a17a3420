"""The slot line: a gap in a metal plane on a dielectric sheet, by Galerkin's method in the spectral domain.

Lengths are in free-space wavelengths. The field across the gap is a sum of four edge-singular functions with the
transforms J_2i(s), and that along it of three with 2i J_2i(s) / s. The sheet must be thin enough to guide only
its TM0 surface wave.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import jv, yv

from radiolab.physics import ModelError, Real
from radiolab.physics.constants import Z0
from radiolab.physics.numerics.quadrature import graded, panels
from radiolab.physics.numerics.roots import bracketed_roots

__all__ = ["slot_line", "surface_wave_index"]

_K = 2 * np.pi
_ORDERS = np.array([0, 2, 4, 6, 2, 4, 6])
_ALONG = np.arange(7) > 3


@cache
def _quadrature(periods: int) -> tuple[Real, Real]:
    """Nodes s, and the weighted products of transforms as [across-across, mixed or along-along, node, p q].

    After some periods of oscillation, J_m J_n is replaced by its smooth mean (J_m J_n + Y_m Y_n) / 2.
    """
    start, end = 1.25 * np.pi, (periods + 0.25) * np.pi
    near = np.concatenate([graded(0, start, 7, 9), panels(np.linspace(start, end, periods), 7)], axis=1)
    inverse, shares = graded(0, 1 / end, 6, 3)
    s, weights = np.append(near[0], 1 / inverse), np.append(near[1], shares / inverse**2 / 2)
    first, second = jv(_ORDERS, s[:, None]), yv(_ORDERS, np.maximum(s, end)[:, None]) * (s > end)[:, None]
    transforms = np.array([first, second]) * np.where(_ALONG, _ORDERS / s[:, None], 1)
    products = np.einsum("s,ksp,ksq->spq", weights, transforms, transforms)
    block = np.add.outer(_ALONG, _ALONG, dtype=int)
    return s, np.array([products * (block == i) for i in range(3)]).reshape(3, len(s), -1)


def surface_wave_index(permittivity: float, thickness: float) -> float:
    """Of the TM0 wave on the metal-backed sheet: eps sqrt(n^2 - 1) = p tan(k d p), with p^2 = eps - n^2."""

    def mismatch(p: Real) -> Real:
        return permittivity * np.sqrt(np.maximum(permittivity - 1 - p**2, 0)) - p * np.tan(_K * thickness * p)

    if thickness * np.sqrt(permittivity - 1) >= 0.25:
        raise ModelError("The sheet is so thick that it guides a second surface wave.")
    return float(np.sqrt(permittivity - bracketed_roots(mismatch, 0, np.sqrt(permittivity - 1)) ** 2))


def _matrix(index: Real, width: Real, permittivity: float, thickness: float, periods: int) -> Real:
    """The basis against the susceptances of the air on one side and of the sheet and air on the other."""
    s, products = _quadrature(periods)
    n, a = index[..., None], 2 * s / (_K * width[..., None])
    total = a**2 + n**2
    air, inside = np.sqrt(total - 1), total - permittivity
    depth = np.maximum(_K * thickness * np.sqrt(abs(inside)), 1e-12)
    layer = _K * thickness * np.where(inside > 0, np.tanh(depth), np.tan(depth * (inside <= 0))) / depth
    tm = 1 / air + permittivity * (1 + permittivity * layer * air) / (permittivity * air + inside * layer)
    te = -air - (air + inside * layer) / (1 + air * layer)
    kernels = (tm * a**2 + te * n**2, (tm - te) * a * n, tm * n**2 + te * a**2)
    matrix = sum((kernel / total) @ part for kernel, part in zip(kernels, products, strict=True))
    return np.reshape(matrix * 2 / (np.pi * width[..., None]), (*total.shape[:-1], 7, 7))


def slot_line(width: ArrayLike, permittivity: float, thickness: float, periods: int = 30) -> tuple[Real, Real]:
    """The index beta / k of the bound mode, and its impedance |V|^2 / 2P in ohms, for widths from 1e-5 on."""
    widths = np.atleast_1d(np.asarray(width, float))

    def matrix(index: Real) -> Real:
        return _matrix(index, widths, permittivity, thickness, periods)

    slowest, leaking = np.sqrt(permittivity), surface_wave_index(permittivity, thickness)
    trials = leaking + (slowest - leaking) * np.array([1, 0.6, 0.35, 0.2, 0.1, 0.04, 0.01, 1e-3, 1e-6])
    signs = np.sign(np.linalg.det(matrix(trials[:, None])))
    passed = (signs != signs[0]).argmax(axis=0)
    if not passed.all():
        raise ModelError(
            f"A slot {widths[passed == 0].min():.2f} wavelengths wide leaks into this substrate's surface wave. "
            "Make the slot narrower or the substrate thinner."
        )
    index = bracketed_roots(lambda n: np.linalg.det(matrix(n)), trials[passed - 1], trials[passed], 1e-9)
    step = 1e-4 * (index - leaking)
    below, above = 1 / np.linalg.inv(matrix(index + np.array([-step, step])))[..., 0, 0]
    return index, 2 * Z0 * _K * 2 * step / abs(above - below)
