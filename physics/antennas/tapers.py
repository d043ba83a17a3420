"""Amplitude distributions along a row of elements, and outlines cut from a rectangle of them."""

import numpy as np

from radiolab.physics import Array, Real

__all__ = ["chebyshev", "efficiency", "exponential", "octagon", "sine", "taylor"]


def _toward_edge(count: int) -> Real:
    """0 at the central elements and 1 at the ends; all 0 for one or two elements."""
    offset = abs(np.arange(count) - (count - 1) / 2)
    return (offset - offset.min()) / (np.ptp(offset) or 1)


def sine(count: int, pedestal: float) -> Real:
    """A0 + (1 - A0) cos(pi t / 2): t runs from 0 at the centre to 1 at the ends, where A0 is left."""
    return pedestal + (1 - pedestal) * np.cos(np.pi / 2 * _toward_edge(count))


def exponential(count: int, pedestal: float) -> Real:
    """A0^t, with t as in `sine`."""
    return pedestal ** _toward_edge(count)


def chebyshev(count: int, sidelobe_db: float) -> Real:
    """Dolph's weights (Proc. IRE 34, 335, 1946), whose sidelobes all stand at `sidelobe_db` < 0; peak 1.

    They are the Fourier coefficients of T_{N-1}(x0 cos(psi / 2)). SciPy's window is the same, but
    importing scipy.signal would hold a slider still for most of a second.
    """
    if count <= 2:
        return np.ones(count)
    scale = np.cosh(np.arccosh(10 ** (-sidelobe_db / 20)) / (count - 1))
    psi = 2 * np.pi * np.arange(count) / count
    pattern = np.cos((count - 1) * np.arccos(scale * np.cos(psi / 2) + 0j)).real
    weights = np.cos(np.outer(np.arange(count) - (count - 1) / 2, psi)) @ pattern
    return weights / weights.max()


def taylor(count: int, sidelobe_db: float, level_lobes: int = 5) -> Real:
    """Taylor's line source (IRE Trans. AP-3, 16, 1955) at the elements; `level_lobes` is his n-bar. Centre 1."""
    if count <= 2:
        return np.ones(count)
    a = np.arccosh(10 ** (-sidelobe_db / 20)) / np.pi
    m = np.arange(1, level_lobes)
    zeros_squared = level_lobes**2 * (a**2 + (m - 0.5) ** 2) / (a**2 + (level_lobes - 0.5) ** 2)
    uniform = 1 - (m[:, None] / m) ** 2 + np.eye(len(m))
    terms = (-1.0) ** (m + 1) * np.prod((1 - m[:, None] ** 2 / zeros_squared) / uniform, axis=1)
    place = (np.arange(count) - (count - 1) / 2) / count
    return (1 + np.cos(2 * np.pi * np.outer(place, m)) @ terms) / (1 + terms.sum())


def octagon(columns: int, rows: int, corner: int) -> Array:
    """Which elements [column, row] remain when `corner` diagonals are cut from each corner."""
    i, l = np.arange(columns), np.arange(rows)
    return np.add.outer(np.minimum(i, i[::-1]), np.minimum(l, l[::-1])) >= corner


def efficiency(amplitudes: Real) -> float:
    """(sum a)^2 / (N sum a^2): the share of the gain of equal amplitudes that a taper keeps."""
    return float(amplitudes.sum() ** 2 / (amplitudes.size * (amplitudes**2).sum()))
