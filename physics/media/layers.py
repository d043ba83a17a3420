"""Plane waves in a stack of flat, non-magnetic layers, with conducting films on its interfaces.

Every coefficient refers to the tangential electric field, so metal reflects with -1 in both polarizations.
Admittances are in units of 1 / Z0. A frequency may be complex: f - j a / 2 pi stands for a wave that grows as exp(a t).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import C
from radiolab.physics.media._layer_kernel import recurse
from radiolab.physics.media.fresnel import Polarization, decaying_sqrt

__all__ = ["Response", "Stack", "through_layer", "wave_admittance"]


def wave_admittance(permittivity: ArrayLike, normal_index: ArrayLike, polarization: Polarization) -> Complex:
    """Tangential Z0 H / E of one wave whose k_z / k is `normal_index` q: q for "s" (TE), eps / q for "p" (TM)."""
    q = np.asarray(normal_index, complex)
    return q if polarization == "s" else np.asarray(permittivity) / q


def through_layer(load: ArrayLike, admittance: ArrayLike, passage: ArrayLike) -> tuple[Complex, Complex]:
    """One step of the recursion: the admittance at a layer's front, and E at its back over E at its front.

    The layer has the wave `admittance` and ends on `load`; `passage` is exp(-j k_z d). Arrays broadcast.
    """
    behind, own, p = np.asarray(load), np.asarray(admittance), np.asarray(passage)
    even, odd = 1 + p * p, 1 - p * p
    front = own * even + behind * odd
    return own * (behind * even + own * odd) / front, 2 * own * p / front


class Response(NamedTuple):
    """Reflection at the front face, transmission from it to the back face, and the share of power that passes."""

    reflection: Complex
    transmission: Complex
    transmittance: Real


def _rows(values: ArrayLike, count: int, columns: int, name: str) -> Complex:
    """A table [row, frequency], or [row, 1] if nothing depends on frequency."""
    given = np.broadcast_arrays(*values) if isinstance(values, list | tuple) else values
    table = np.array(given, complex, order="C")
    table = table[:, None] if table.ndim == 1 else table
    if table.shape not in ((count, 1), (count, columns)):
        raise ModelError(f"This stack needs {count} {name}, each one number or one for each of {columns} frequencies.")
    return table


@dataclass(frozen=True, eq=False)
class Stack:
    """Layers of `thickness` (m) between two half-spaces, listed from the lit side.

    `permittivity` has an entry for the front half-space, each layer and the back half-space, which `metal` replaces
    by a perfect conductor. `films`, if given, has Z0 / (ohms per square) for each interface. An entry of either is
    a number, or an array with a value for each frequency.

    >>> quarter_wave = Stack([1, 2, 4], [C / 1e9 / 4 / 2**0.5])
    >>> print(abs(quarter_wave.response([1e9]).reflection).round(9))
    [0.]
    """

    permittivity: ArrayLike
    thickness: ArrayLike
    films: ArrayLike | None = None
    metal: bool = False

    def _tables(self, columns: int) -> tuple[Complex, Real, Complex]:
        thickness = np.array(self.thickness, float, ndmin=1)
        if not (thickness >= 0).all():
            raise ModelError("A layer's thickness cannot be negative.")
        eps = _rows(self.permittivity, len(thickness) + 2, columns, "permittivities")
        if self.films is None:
            return eps, thickness, np.zeros((0, 1), complex)
        return eps, thickness, _rows(self.films, len(thickness) + 1, columns, "films")

    def responses(self, frequency: ArrayLike, along: ArrayLike) -> Response:
        """Both polarizations at many angles, as arrays [s or p, angle, frequency].

        `along` is k_x / k: the sine of the angle of incidence times the index of the front half-space.
        """
        k = np.array(frequency, complex, ndmin=1) * (2 * np.pi / C)
        sines = np.array(along, float, ndmin=1)
        out, power = np.empty((2, 2, len(sines), len(k)), complex), np.empty((2, len(sines), len(k)))
        recurse(k, sines, *self._tables(len(k)), bool(self.metal), out, power)
        return Response(out[0], out[1], power)

    def response(self, frequency: ArrayLike, along: float = 0.0, polarization: Polarization = "s") -> Response:
        """One polarization at one angle, as arrays over `frequency` (Hz)."""
        return Response(*(values["sp".index(polarization), 0] for values in self.responses(frequency, along)))

    def field(
        self, frequency: ArrayLike, depth: ArrayLike, along: float = 0.0, polarization: Polarization = "s"
    ) -> Complex:
        """Tangential E[depth, frequency] for a unit wave arriving at the front face, where the depth (m) is 0."""
        k, z = np.array(frequency, complex, ndmin=1) * (2 * np.pi / C), np.array(depth, float, ndmin=1)
        eps, thickness, films = self._tables(len(k))
        q = decaying_sqrt(np.where(eps == along**2, 1e-16, eps - along**2))
        y = wave_admittance(eps, q, polarization)
        passage = np.exp(-1j * k * q[:-1] * np.append(0, thickness)[:, None])

        # From the back: each medium's reflection at its far face, and the forward wave's gain across that face.
        echo, gain = np.zeros((2, len(passage), len(k)), complex)
        behind: ArrayLike = -1.0 if self.metal else 0.0
        for m in reversed(range(len(passage))):
            e = np.add(1, behind)
            h = y[m + 1] * (2 - e) + (films[m] * e if len(films) else 0)
            gain[m] = 2 * y[m] / (y[m] * e + h)
            echo[m] = e * gain[m] - 1
            behind = echo[m] * passage[m] ** 2

        faces = np.append(0, np.cumsum(thickness))
        medium = np.searchsorted(faces, z, side="right")
        field, forward = np.zeros((len(z), len(k)), complex), np.ones(len(k), complex)
        for m in range(len(faces)):
            inside, rate = z[medium == m, None], -1j * k * q[m]
            onward, back = inside - faces[max(m - 1, 0)], faces[m] - inside
            field[medium == m] = forward * (np.exp(rate * onward) + echo[m] * passage[m] * np.exp(rate * back))
            forward = forward * passage[m] * gain[m]
        if not self.metal:
            beyond = medium == len(faces)
            field[beyond] = forward * np.exp(-1j * k * q[-1] * (z[beyond, None] - faces[-1]))
        return field
