"""The fields of surface currents on the upper interfaces of a dielectric stack: its spectral Green's function."""

from typing import NamedTuple

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.media.layers import through_layer

__all__ = ["SheetImpedances", "interface_reactances", "sheet_impedances"]


class SheetImpedances(NamedTuple):
    """Arrays [..., TE or TM, frequency, wavenumber], in units of Z0 or its inverse."""

    mutual: Complex
    """[m, i, ...]: a current J on interface i makes the tangential field -Z J on interface m."""
    onward: Complex
    """The field on the last interface of the stack, over that on the last one that carries a current."""
    above: Complex
    """The wave admittance of the upper half-space."""
    below: Complex


def sheet_impedances(indices: Real, thickness: Real, sheets: int, frequency: Real, along: Real) -> SheetImpedances:
    """For currents on the first `sheets` interfaces that vary with the wavenumbers `along` (rad/m).

    `indices` are the real refractive indices of the upper half-space, of each layer of `thickness` (m), and of
    the lower half-space. Each wavenumber sees two transmission lines; Z_ii is 1 / (Y_up + Y_down).
    """
    squared = (along / (2 * np.pi * frequency[:, None] / C)) ** 2
    normal, admittance = {}, {}
    for n in set(indices):
        excess = n * n - squared
        size = np.sqrt(np.maximum(abs(excess), 1e-12))  # keeps a grazing order finite
        normal[n] = np.where(excess > 0, size, -1j * size)
        admittance[n] = np.array([normal[n], n * n / normal[n]])
    layers = list(zip(indices[1:-1], thickness, strict=True))
    passage = {(n, d): np.exp(-2j * np.pi * d / C * frequency[:, None] * normal[n]) for n, d in set(layers)}

    down = [admittance[indices[-1]]]
    ratios: list[Complex] = []
    for layer in reversed(layers):
        load, ratio = through_layer(down[0], admittance[layer[0]], passage[layer])
        down.insert(0, load)
        ratios.insert(0, ratio)
    up = admittance[indices[0]]
    mutual = np.empty((sheets, sheets, *up.shape), complex)
    for i in range(sheets):
        if i:
            up = through_layer(up, admittance[layers[i - 1][0]], passage[layers[i - 1]])[0]
        mutual[i, i] = 1 / (up + down[i])
        for m in range(i + 1, sheets):
            mutual[m, i] = mutual[i, m] = mutual[m - 1, i] * ratios[m - 1]
    onward = np.prod([np.ones_like(up), *ratios[sheets - 1 :]], axis=0)
    return SheetImpedances(mutual, onward, admittance[indices[0]], admittance[indices[-1]])


def interface_reactances(indices: tuple[float, float], frequency: Real, along: Real) -> Real:
    """Im Z_ii / Z0 [TE or TM, frequency, wavenumber] between two half-spaces, for waves evanescent in both.

    It is the limit of `sheet_impedances` for a wave that dies away before it reaches another interface.
    """
    squared = (along / (2 * np.pi * frequency[:, None] / C)) ** 2
    upper, lower = (np.sqrt(np.maximum(squared - n * n, 1e-12)) for n in indices)
    return np.array([1 / (upper + lower), -1 / (indices[0] ** 2 / upper + indices[1] ** 2 / lower)])
