"""Equal E-plane horns on a rectangular lattice in an infinite flange, coupled through the half-space before it.

The modes are those of `guides.flares`. Columns run along x (the H plane) and rows along y (the E plane).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.arrays import Lattice, array_factor
from radiolab.physics.guides.flares import FlareNetwork, mode_profiles
from radiolab.physics.numerics.quadrature import crowded_rule

__all__ = ["HornArray", "aperture_admittance", "solve_horn_array"]


def aperture_admittance(lattice: Lattice, width: float, height: float, k: float, modes: int) -> Complex:
    """Y [column lag, row lag, mode, mode], times Z0, for an observer that lies those lags beyond the source.

    Y = (2j / k) integral of (k^2 e e' - de/dx de'/dx') exp(-j k R) / 4 pi R over both apertures, which reduces to
    one over the offsets (width t, height t') of the two points.
    """
    half, half_weights = crowded_rule(8 + 2 * modes)  # crowded at the singular 0 and at the neighbours
    t, weights = np.append(-half, half), np.tile(half_weights, 2)
    cutoff, overlap = np.pi / width, 1 - abs(t)
    across = (k**2 - cutoff**2) * overlap * np.cos(np.pi * t) + (k**2 + cutoff**2) * np.sin(np.pi * abs(t)) / np.pi

    n, shift, length = np.arange(modes), t[:, None, None], overlap[:, None, None]
    m, norm = n[:, None], np.sqrt(2 - (n == 0))
    terms = [
        np.sinc((m + i * n) * length / 2) * np.cos(np.pi * ((m + i * n) * (1 + shift) / 2 - i * n * shift))
        for i in (1, -1)
    ]
    along = np.outer(norm, norm) * length / 2 * (terms[0] + terms[1])

    x = lattice.dx * np.arange(lattice.columns)[:, None, None, None] + width * t
    y = lattice.dy * np.arange(lattice.rows)[:, None, None] + height * t[:, None]
    distance = np.hypot(x, y)
    summed = (np.exp(-1j * k * distance) / distance) @ (across * weights)
    return 1j * width * height / (2 * np.pi * k) * np.tensordot(summed * weights, along, 1)


@dataclass(frozen=True, eq=False)
class HornArray:
    """The modal `voltages` and `currents` [column, row, mode] of the apertures, and the waves [column, row] of the feeds."""

    lattice: Lattice
    width: float
    height: float
    k: float
    incident: Complex
    returned: Complex
    voltages: Complex
    currents: Complex

    def gain(self, u: ArrayLike, v: ArrayLike) -> Real:
        """The realised gain [v, u] for unit incident power: (k^2 / pi) (1 - u^2) |Fourier transform of E_y|^2."""
        u, v, wavelength = np.atleast_1d(u), np.atleast_1d(v), 2 * np.pi / self.k
        x, y = (axis / wavelength for axis in self.lattice.axes)
        n, p, q = np.arange(self.voltages.shape[-1]), u * self.width / wavelength, v[:, None] * self.height / wavelength
        across = np.sqrt(self.width / 2) * (np.sinc(p + 0.5) + np.sinc(p - 0.5))
        along = (
            np.sqrt((2 - (n == 0)) * self.height) / 2 * (1j**n * np.sinc(q + n / 2) + (-1j) ** n * np.sinc(q - n / 2))
        )
        rows = array_factor(y, np.eye(len(y)), v)[:, :, None] * along[:, None]
        columns = rows.reshape(len(v), -1) @ self.voltages.reshape(len(x), -1).T
        return self.k**2 / np.pi * (1 - u**2) * abs(across * array_factor(x, columns.T, u).T) ** 2

    def field(self, x: Real, y: Real) -> Complex:
        """E_y [y, x] in the plane of the flange; NaN on the metal."""
        dx, dy = (at[:, None] - axis for at, axis in zip((x, y), self.lattice.axes, strict=True))
        in_x, in_y = abs(dx) <= self.width / 2, abs(dy) <= self.height / 2
        across = np.sqrt(2 / self.width) * np.cos(np.pi * dx / self.width) * in_x
        along = mode_profiles(self.voltages.shape[-1], self.height, dy) * in_y[..., None]
        field = np.tensordot(along, self.voltages, ((1, 2), (1, 2))) @ across.T
        return np.where(np.outer(in_y.any(axis=1), in_x.any(axis=1)), field, np.nan)


def solve_horn_array(
    horn: FlareNetwork, lattice: Lattice, width: float, k: float, incident: ArrayLike, coupled: bool = True
) -> HornArray:
    """Solve (1 + Z Y) V = c V_s for waves c [column, row] from matched feeds. Uncoupled, each horn acts as if alone."""
    modes, height, shape = len(horn.source), float(horn.flare.heights[-1]), (lattice.columns, lattice.rows)
    waves = np.broadcast_to(np.asarray(incident, complex), shape)
    lags = aperture_admittance(lattice if coupled else Lattice(1, 1, 0, 0), width, height, k, modes)
    if coupled:
        column, row = np.indices(shape).reshape(2, -1)
        blocks = lags[abs(column[:, None] - column), abs(row[:, None] - row)]
        below = row[:, None] < row
        blocks[below] = blocks[below].transpose(0, 2, 1)  # reciprocity
        size = len(row) * modes
        system = np.eye(size) + (horn.impedance @ blocks).transpose(0, 2, 1, 3).reshape(size, size)
        voltages = np.linalg.solve(system, np.outer(waves, horn.source).ravel()).reshape(*shape, modes)
        currents = np.einsum("pqmn,qn->pm", blocks, voltages.reshape(-1, modes)).reshape(voltages.shape)
    else:
        voltages = waves[..., None] * np.linalg.solve(np.eye(modes) + horn.impedance @ lags[0, 0], horn.source)
        currents = voltages @ lags[0, 0].T
    returned = horn.open_reflection * waves - currents @ horn.source / 2
    return HornArray(lattice, width, height, k, waves, returned, voltages, currents)
