"""The null-field (Waterman) method for a cylinder: a small system in circular harmonics."""

from collections.abc import Callable

import numpy as np
from scipy import special

from radiolab.physics import Complex
from radiolab.physics.media.fresnel import decaying_sqrt
from radiolab.physics.scattering.boundary_integral import SurfaceField
from radiolab.physics.scattering.contours import Contour

__all__ = ["solve"]


def _harmonics(
    radial: Callable[..., Complex], k: complex, points: Complex, normals: Complex, highest: int
) -> tuple[Complex, Complex]:
    """[order, node]: Z_m(kr) exp(jm phi) and its normal derivative."""
    m = np.arange(-highest - 1, highest + 2)[:, None]
    waves = radial(m, k * abs(points)) * np.exp(1j * m * np.angle(points))
    return waves[1:-1], k / 2 * (waves[:-2] * normals - waves[2:] * normals.conj())


def solve(contour: Contour, k: float, permittivity: complex, direction: float, highest: int) -> SurfaceField:
    """As `boundary_integral.solve` with H along the axis, from the inner waves of orders up to `highest`.

    The surface's field must cancel the incident wave inside, harmonic by harmonic. The system loses its
    digits for a flat, large or dense body, and more orders need not help.
    """
    inner = k * decaying_sqrt(permittivity)
    u, slope = _harmonics(special.jv, complex(inner), contour.points, contour.normals, highest)
    test, test_slope = _harmonics(special.hankel2, k, contour.points.conj(), contour.normals.conj(), highest)
    v = slope / permittivity
    matrix = 0.25j * ((test_slope * contour.weights) @ u.T - (test * contour.weights) @ v.T)
    amplitudes = np.linalg.solve(matrix, np.exp(-1j * np.arange(-highest, highest + 1) * (direction + np.pi / 2)))
    contrast = np.array(permittivity, complex)
    return SurfaceField(
        contour, np.array(k, float), np.asarray(inner), contrast, direction, amplitudes @ u, amplitudes @ v
    )
