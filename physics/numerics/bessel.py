"""Compiled Bessel and Hankel functions of orders 0 and 1 along a ray z = k r of the complex plane.

A wave problem asks for them at one wavenumber and very many distances. The power series then has real
powers of r under complex coefficients, and sums in vector instructions.
"""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.numerics.jit import kernel

__all__ = ["cylinder_waves", "fill_cylinder_waves"]

_SERIES_REACH = 12.0  # here the series' rounding equals the asymptotic expansion's least term
_MOST_TERMS = 34
_BLOCK = 256  # eight running sums of this length stay in the fastest cache


@kernel
def _series_coefficients(k: complex, largest: float) -> Real:
    """Re and Im of the four series in (|z| / 2)^2 of DLMF 10.2.2 and 10.8.1, enough for |z| up to `largest`."""
    table = np.empty((_MOST_TERMS, 8))
    turn = -((k / abs(k)) * (k / abs(k)))
    term, harmonic, size, count = 1.0 + 0j, 0.0, 1.0, 0
    while count < _MOST_TERMS and size > 1e-17:
        step = 1 / (count + 1)
        for column, factor in enumerate((1.0, step, harmonic, step * (2 * harmonic + step))):
            table[count, 2 * column] = term.real * factor
            table[count, 2 * column + 1] = term.imag * factor
        term *= turn * step * step
        size *= (largest / 2 * step) ** 2
        harmonic += step
        count += 1
    return table[:count]


@kernel
def _asymptotic(z: complex) -> tuple[complex, complex, complex, complex]:
    """Hankel's expansions (DLMF 10.17.5, 10.17.6), summed to their least term."""
    even0 = even1 = term0 = term1 = 1.0 + 0j
    odd0 = odd1 = 0j
    step = 0.125j / z
    for m in range(1, 24, 2):
        term0 *= step * (-((2 * m - 1) ** 2) / m)
        term1 *= step * ((4 - (2 * m - 1) ** 2) / m)
        odd0, odd1 = odd0 + term0, odd1 + term1
        term0 *= step * (-((2 * m + 1) ** 2) / (m + 1))
        term1 *= step * ((4 - (2 * m + 1) ** 2) / (m + 1))
        even0, even1 = even0 + term0, even1 + term1
        if abs(term0.real) + abs(term0.imag) < 1e-14:
            break
    size, wave = np.sqrt(2 / (np.pi * z)), np.exp(-1j * (z - np.pi / 4))
    h0, h1 = size * wave * (even0 - odd0), 1j * size * wave * (even1 - odd1)
    return (h0 + size / wave * (even0 + odd0)) / 2, (h1 - 1j * size / wave * (even1 + odd1)) / 2, h0, h1


@kernel
def fill_cylinder_waves(k: complex, r: Real, log_r: Real, out: Complex) -> None:
    """`cylinder_waves` for other kernels: fills out[:4, :len(r)], given r > 0 and its logarithm."""
    scale, largest = abs(k), 0.0
    for distance in r:
        largest = max(largest, scale * distance)
    table = _series_coefficients(k, min(largest, _SERIES_REACH))
    offset, pole = np.log(k / 2) + np.euler_gamma, 2 / (np.pi * k)
    sums, square = np.empty((8, _BLOCK)), np.empty(_BLOCK)
    for start in range(0, len(r), _BLOCK):
        count = min(_BLOCK, len(r) - start)
        for i in range(count):
            square[i] = (min(scale * r[start + i], _SERIES_REACH) / 2) ** 2
        for column in range(8):
            running = sums[column]
            for i in range(count):
                running[i] = table[-1, column]
            for power in range(len(table) - 2, -1, -1):
                coefficient = table[power, column]
                for i in range(count):
                    running[i] = running[i] * square[i] + coefficient
        for i in range(count):
            at = start + i
            if scale * r[at] > _SERIES_REACH:
                out[0, at], out[1, at], out[2, at], out[3, at] = _asymptotic(k * r[at])
                continue
            half, log = k * (r[at] / 2), offset + log_r[at]
            j0, j1 = complex(sums[0, i], sums[1, i]), half * complex(sums[2, i], sums[3, i])
            y0 = (log * j0 - complex(sums[4, i], sums[5, i])) * (2 / np.pi)
            y1 = (2 * log * j1 - half * complex(sums[6, i], sums[7, i])) * (1 / np.pi) - pole * (1 / r[at])
            out[0, at], out[1, at], out[2, at], out[3, at] = j0, j1, j0 - 1j * y0, j1 - 1j * y1


def cylinder_waves(k: complex, r: ArrayLike) -> Complex:
    """J0, J1, H0 and H1 of k r, stacked on a first axis; H = J - jY is the outgoing wave.

    For Re k >= 0, r > 0 and |Im k r| < 700. The error is below 1e-10 of the larger of the value and 1,
    so in a metal an H that has decayed by many orders has few digits of its own.
    """
    distances = np.asarray(r, float)
    if k == 0 or complex(k).real < 0 or not np.all(distances > 0):
        raise ModelError("Cylinder waves need a non-zero wavenumber with Re k >= 0, and positive distances.")
    flat = distances.flatten()
    out = np.empty((4, flat.size), complex)
    fill_cylinder_waves(complex(k), flat, np.log(flat), out)
    return out.reshape(4, *distances.shape)
