"""The boundary-integral solver against the same method in plain numpy and scipy.special.

The rival has the same nodes, the same split into four symmetry classes and the same LAPACK. It too finds the
geometry once, evaluates each distinct distance once, and takes scipy's quick real Bessel functions outside.
"""

import numpy as np
from scipy import special

from benchmarks.peers import Race
from radiolab.physics import Complex, Real
from radiolab.physics.media.metals import SILVER
from radiolab.physics.scattering import boundary_integral
from radiolab.physics.scattering.contours import MIRROR_SIGNS, cassini_oval

_NODES, _DIRECTION = 96, np.pi / 4
_NANOMETRES = np.linspace(305, 900, 120)
_K, _EPS = 2 * np.pi / _NANOMETRES, SILVER.permittivity(_NANOMETRES * 1e-9)


def _ours() -> Real:
    field = boundary_integral.solve(cassini_oval(39.96, 40, _NODES), _K, _EPS, _DIRECTION)
    return np.array([field.extinction, field.absorption])


def _bessels(k: complex, r: Real) -> tuple[Complex, ...]:
    """J0, J1, H0 and H1."""
    z = k * r
    if np.isrealobj(z):
        j0, j1 = special.j0(z), special.j1(z)
        return j0, j1, j0 - 1j * special.y0(z), j1 - 1j * special.y1(z)
    return special.jv(0, z), special.jv(1, z), special.hankel2(0, z), special.hankel2(1, z)


def _theirs() -> Real:
    contour, size = cassini_oval(39.96, 40, _NODES), _NODES // 4 + 1
    points, normals = contour.points, contour.normals.conj()
    row, column = np.arange(size)[:, None], contour.images[:, None, :size]  # [image, row, column]
    same, d = row == column, points[row] - points[column]
    r = np.where(same, 1, abs(d))
    _, first, which = np.unique(r.round(10), return_index=True, return_inverse=True)
    distinct, which = r.ravel()[first], which.reshape(r.shape)
    c, c_source = (d * normals[row]).real / r, (d * normals[column]).real / r
    bend = ((normals[row] * normals[column].conj()).real - 2 * c * c_source) / r
    delta, p = 2 * np.pi * np.arange(_NODES) / _NODES, np.arange(1, _NODES // 2)
    weights = -2 * np.cos(np.outer(delta, p)) @ (1 / p) - 2 / _NODES * np.cos(_NODES * delta / 2)
    weights[1:] -= np.log(4 * np.sin(delta[1:] / 2) ** 2)
    kress = weights[row - column] / (4 * np.pi)
    shift, curl = np.log(contour.speed[row]) + np.euler_gamma + weights[0] / 2, -contour.curvature[row] / (4 * np.pi)
    lengths = np.tile(contour.weights[:size] * np.r_[0.5, np.ones(size - 2), 0.5], 2)

    def operators(k: complex) -> tuple[Complex, ...]:
        j0, j1, h0, h1 = _bessels(k, distinct)
        q = (distinct * k.imag / 3) ** 2
        window = np.exp(-q) * (1 + q * (1 + q * (1 / 2 + q / 6)))
        s = (-0.25j * h0)[which] - kress * (window * j0)[which]
        h = (-0.25j * k * h1)[which] - kress * (k * window * j1)[which]
        own = -0.25j - (np.log(k / 2) + shift) / (2 * np.pi)
        t = np.where(same, k * k / 2 * (own + 0.25 / np.pi), h * bend + k * k * s * c * c_source)
        return np.where(same, own, s), np.where(same, curl, h * c_source), np.where(same, curl, -h * c), t

    along, tilt = ((z * np.exp(-1j * _DIRECTION)).real[column[:, 0]] for z in (points, contour.normals))
    found = np.empty((2, len(_K)))
    for i, (k, eps) in enumerate(zip(_K, _EPS, strict=True)):
        (s0, k0, a0, t0), (s1, k1, a1, t1) = operators(k), operators(k * np.sqrt(eps))
        images = np.block([[k1 - k0, s0 - eps * s1], [t1 - t0, a0 - eps * a1]]) * lengths
        matrices = np.tensordot(MIRROR_SIGNS, images, 1) + np.diag(np.repeat([1, (1 + eps) / 2], size))
        wave = np.exp(-1j * k * along)
        sources = MIRROR_SIGNS / 4 @ np.hstack([wave, -1j * k * tilt * wave])
        u, v = np.hsplit(MIRROR_SIGNS @ np.linalg.solve(matrices, sources[..., None])[..., 0], 2)
        found[0, i] = -np.sum(lengths[:size] * (1j * k * tilt * u - v) / wave).imag
        found[1, i] = np.sum(lengths[:size] * u.conj() * v).imag
    return found


RACES = [
    Race(
        "Silver nanowire with a waist, 96 nodes, 120 wavelengths",
        "the same method in numpy and scipy.special",
        5,
        _ours,
        _theirs,
        lambda ours, theirs: float(abs(ours / theirs - 1).max()),
        1e-6,
    )
]
