"""A square lattice of metal posts between two plates, each cut by a gap that holds a parallel LC circuit.

The unknown is the voltage between the plates. Seen from a post's rim, the post and the rest of the crystal are two
susceptances, and a wave exists where they cancel. The gap is a radial line with a static fringe capacitance;
the lattice is summed exactly. Lossless, and for kP up to 2.2.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import EPS0, MU0, C
from radiolab.physics.numerics.roots import bracketed_roots
from radiolab.physics.scattering import lattice_sums

__all__ = ["PostCrystal", "Surroundings", "circuit_reactance"]

_LARGEST_KP = 2.2
_LOWEST_HZ = 5e8
_NODES = 12
_TYPICAL_SIEMENS = 0.05


def circuit_reactance(frequency: ArrayLike, inductance: float, capacitance: ArrayLike) -> Real:
    """omega L / (1 - omega^2 L C), in ohms."""
    omega = 2 * np.pi * np.asarray(frequency)
    return omega * inductance / (1 - omega**2 * inductance * np.asarray(capacitance))


def _standing_waves(count: int) -> tuple[Real, Real]:
    """The phases per period across a guide of `count` posts between metal walls, and the orthonormal [post, wave]."""
    phases = np.pi * np.arange(1, count + 1) / count
    waves = np.sin(np.outer(np.arange(count) + 0.5, phases))
    return phases, waves / np.linalg.norm(waves, axis=0)


@dataclass(frozen=True)
class PostCrystal:
    """Lengths in metres. A `strip` of that width bridges each `gap`; `orders` angular harmonics are kept each way."""

    period: float
    height: float
    radius: float
    gap: float
    strip: float
    permittivity: float
    orders: int = 4

    def __post_init__(self) -> None:
        if not (0 < self.strip / 4 < self.radius < self.period / 2 and 0 < self.gap < self.height):
            raise ModelError(
                "The strip must be thinner than the post, the post than the period, the gap than the height."
            )

    @property
    def highest_frequency(self) -> float:
        """Where the model ends, in Hz."""
        return _LARGEST_KP * C / (2 * np.pi * self.period * self.permittivity**0.5)

    @property
    def _fringe_capacitance(self) -> float:
        g = self.gap / self.height
        shape = np.log((1 - g**2) / (4 * g)) + (g + 1 / g) / 2 * np.log((1 + g) / (1 - g))
        return 2 * self.radius * EPS0 * self.permittivity * shape

    def _wavenumber(self, frequency: Any) -> Any:
        return 2 * np.pi * frequency * self.permittivity**0.5 / C

    def _rim(self, frequency: Real, inductance: float, capacitance: ArrayLike) -> tuple[Real, Real]:
        """V and dV/dr at the rim of the gap, carried out from the strip, which acts as a wire a quarter as thick."""
        omega, k, wire = 2 * np.pi * frequency, self._wavenumber(frequency), self.strip / 4
        start = omega * inductance
        slope = (1 - omega**2 * inductance * np.asarray(capacitance)) * omega * MU0 * self.gap / (2 * np.pi * wire * k)
        x, ka = k * wire, k * self.radius
        a = -np.pi * x / 2 * (start * special.y1(x) + slope * special.y0(x))
        b = np.pi * x / 2 * (start * special.j1(x) + slope * special.j0(x))
        return a * special.j0(ka) + b * special.y0(ka), -k * (a * special.j1(ka) + b * special.y1(ka))

    def post_susceptance(self, frequency: Real, inductance: float, capacitance: ArrayLike) -> Real:
        """Of one post at its rim, in siemens: circuit, strip, gap and fringe together."""
        voltage, slope = self._rim(frequency, inductance, capacitance)
        radial = self.radius * slope / (frequency * MU0 * self.gap * voltage)
        return 2 * np.pi * frequency * self._fringe_capacitance - radial

    def ceiling(self, inductance: float, capacitance: ArrayLike) -> Real:
        """Just under the series resonance at which a post is a short circuit, or else `highest_frequency`."""
        top = np.full(np.shape(capacitance), self.highest_frequency)
        short = bracketed_roots(lambda f: self._rim(f, inductance, capacitance)[0] / f, _LOWEST_HZ, top, 1e-9)
        return np.fmin(short, top) * (1 - 1e-6)

    def _bloch_wave(self, frequency: ArrayLike, bloch: ArrayLike) -> tuple[Real, Complex]:
        """The lattice's susceptance at one rim, and the outgoing amplitudes that give that rim one volt."""
        omega, k = 2 * np.pi * np.asarray(frequency), self._wavenumber(np.asarray(frequency))
        ka, m = k * self.radius, abs(np.arange(-self.orders, self.orders + 1))
        unit = 2 * np.pi * ka / (omega * MU0 * self.height)
        table, x = np.arange(self.orders + 2), ka[..., None]
        j, y = special.jv(table, x), special.yn(table, x)
        j_slope, y_slope = (m / x * z[..., m] - z[..., m + 1] for z in (j, y))
        wall = self.height / self.gap * j_slope / j[..., m] - (omega * self._fringe_capacitance / unit)[..., None]
        d = (m > 0) * (y_slope - wall * y[..., m]) / (j_slope - wall * j[..., m])
        scale = (1 + abs(d)) ** -0.5
        matrix = lattice_sums.coupling_matrix(k * self.period, bloch, self.orders) - d[..., None] * np.eye(len(m))
        column = scale * np.linalg.solve(matrix * scale[..., None] * scale[..., None, :], 1.0 * (m == 0))
        centre = column[..., self.orders].real
        voltage = y[..., 0] * centre - j[..., 0]
        return -unit * (y[..., 1] * centre - j[..., 1]) / voltage, 1j * column / voltage[..., None]

    def lattice_susceptance(self, frequency: ArrayLike, bloch: ArrayLike) -> Real:
        """Of the rest of the crystal, seen from one rim; the Bloch vector is kx + j ky in radians per period."""
        return self._bloch_wave(frequency, bloch)[0]

    def _series(self, bloch: Complex) -> Real:
        """Chebyshev coefficients in f^2, on a last axis, of f times the lattice's susceptance, which has no pole."""
        nodes = chebyshev.chebpts1(_NODES)
        frequency = self.highest_frequency * np.sqrt((nodes[:, None] + 1) / 2)
        values = frequency * self.lattice_susceptance(frequency, bloch.ravel())
        return np.linalg.solve(chebyshev.chebvander(nodes, _NODES - 1), values).T.reshape(*bloch.shape, _NODES)

    def uniform(self, bloch: ArrayLike) -> "Surroundings":
        """A crystal of equal posts, at each of the Bloch vectors."""
        return Surroundings(self, self._series(np.asarray(bloch, complex))[..., None, None])

    def guide(self, count: int, phases: ArrayLike) -> "Surroundings":
        """`count` rows between metal walls half a period beyond the last, at each phase per period along them."""
        across, waves = _standing_waves(count)
        series = self._series(np.asarray(phases, float)[..., None] + 1j * across)
        return Surroundings(self, (waves * np.swapaxes(series, -1, -2)[..., None, :]) @ waves.T)

    def guide_field(self, frequency: float, phase: float, voltages: Real, x: Real, y: Real) -> Complex:
        """V[y, x] outside the posts of a guide whose rims at x = 0 have `voltages`; x, y in periods, y from a wall."""
        across, waves = _standing_waves(len(voltages))
        bloch, k = phase + 1j * across, self._wavenumber(frequency) * self.period
        g, c = lattice_sums.plane_waves(k, bloch, self.radius / self.period, self._bloch_wave(frequency, bloch)[1], 6)
        weights = voltages @ waves * waves[0] / np.sin(across / 2)
        profiles = weights[:, None] * np.sin(g[:, :, 0].imag * (y[:, None, None] - 0.5) + across[:, None] / 2)
        return profiles.reshape(len(y), -1) @ c.reshape(-1, c.shape[-1]) @ np.exp(-1j * np.outer(g[0, 0].real, x))


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The lattice's susceptance matrix between the rims of a cell, tabulated over frequency. It is free of L and C.

    `capacitance` has the cell's posts on its last axis; its other axes broadcast with the table's.
    """

    crystal: PostCrystal
    series: Real
    """[..., Chebyshev degree, post, post]"""

    def matrix(self, frequency: ArrayLike, inductance: float, capacitance: ArrayLike) -> Real:
        """The whole susceptance, lattice and posts. Each eigenvalue rises with frequency (Foster's theorem)."""
        f = np.asarray(frequency)[..., None]
        basis = np.cos(2 * np.arange(_NODES) * np.arccos(f / self.crystal.highest_frequency)) / f
        lattice = np.einsum("...d,...dij->...ij", basis, self.series)
        return lattice + self.crystal.post_susceptance(f, inductance, capacitance)[..., None] * np.eye(
            lattice.shape[-1]
        )

    def frequency(self, inductance: float, capacitance: ArrayLike, mode: ArrayLike = 1, rel: float = 1e-9) -> Real:
        """Where the `mode`-th largest eigenvalue crosses zero, in Hz; NaN if it does not below the ceiling."""
        ceiling = self.crystal.ceiling(inductance, np.max(capacitance, axis=-1))
        shape = np.broadcast_shapes(self.series.shape[:-3], ceiling.shape, np.shape(mode))
        index = -np.broadcast_to(mode, shape)[..., None]

        def eigenvalue(f: Real) -> Real:
            values = np.linalg.eigvalsh(self.matrix(f, inductance, capacitance))
            return np.arctan(
                np.take_along_axis(values, index, -1)[..., 0] / _TYPICAL_SIEMENS
            )  # tames the ceiling's pole

        return bracketed_roots(eigenvalue, np.full(shape, _LOWEST_HZ), ceiling, rel)

    def voltages(self, frequency: float, inductance: float, capacitance: ArrayLike, mode: int) -> Real:
        """The rim voltages of a mode of one guide at its own frequency; the largest on the first half is +1."""
        vector = np.linalg.eigh(self.matrix(frequency, inductance, capacitance))[1][:, -mode]
        return vector / vector[np.argmax(abs(vector[: (len(vector) + 1) // 2]))]
