"""The moment method for thin perfect conductors of revolution, at azimuthal orders 0 and 1.

Galerkin's form of the electric-field equation (Mautz and Harrington, Appl. Sci. Res. 20, 405, 1969) on a meridian
of straight segments, with the exact kernel: thick rods and discs are as good as thin wires. Lengths are in any one
unit, and `k` is in its inverse. Use 15 or more segments a wavelength, crowded toward edges.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, j1

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.antennas._rings import along, coaxial_moments, parallel_moments
from radiolab.physics.antennas.ring_currents import ring_radiation
from radiolab.physics.constants import Z0
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["FirstOrderCurrents", "Meridian", "Monopole", "first_order_currents", "top_loaded_monopole"]


@dataclass(frozen=True, eq=False)
class Meridian:
    """The meridian of a surface of revolution about z: the nodes (rho, z) of a chain of straight segments."""

    rho: Real
    z: Real

    def __post_init__(self) -> None:
        if len(self.rho) < 3 or np.any(self.rho < 0) or not np.all(self.lengths > 0):
            raise ModelError("A profile needs three or more distinct nodes, none at a negative radius.")

    @cached_property
    def lengths(self) -> Real:
        """Of the segments."""
        return np.hypot(np.diff(self.rho), np.diff(self.z))

    @property
    def tangent(self) -> tuple[Real, Real]:
        """The radial and the axial part of each segment's direction."""
        return np.diff(self.rho) / self.lengths, np.diff(self.z) / self.lengths

    def _samples(self, count: int) -> tuple[Real, Real, Real, Real, Real, Real]:
        """Gauss points: rho, z, the tangent's two parts, the length of each, and the ramps [point, ramp] there."""
        fractions, weights = gauss(0, 1, count)
        ramps = np.kron(np.eye(len(self.lengths)), np.stack([1 - fractions, fractions], axis=1))
        t_rho, t_z = (np.repeat(part, count) for part in self.tangent)
        lengths = np.outer(self.lengths, weights).ravel()
        return along(self.rho, fractions), along(self.z, fractions), t_rho, t_z, lengths, ramps

    def _triangles(self) -> tuple[Real, Real, Real, Real]:
        """Each node's triangle T in ramps [ramp, node]; and T t_rho, T t_z and dT/dt, each times the length."""
        segment, rising = np.divmod(np.arange(2 * len(self.lengths)), 2)
        nodes = np.eye(len(self.rho))
        triangles = nodes[segment + rising]
        radial, axial = (np.diff(part)[segment, None] * triangles for part in (self.rho, self.z))
        return triangles, radial, axial, nodes[segment + 1] - nodes[segment]


def _form(basis: Real, moments: Complex) -> Complex:
    """basis^T moments basis, without making the real basis complex."""
    return basis.T @ np.ascontiguousarray(moments.real) @ basis + 1j * (
        basis.T @ np.ascontiguousarray(moments.imag) @ basis
    )


@dataclass(frozen=True, eq=False)
class Monopole:
    """Order 0: a body that stands on a perfect plane z = 0, fed evenly over 0 < z < `gap`, which ends at a node.

    The unknowns are the total currents at the nodes from the ground up, without the free end. Impedances in ohms.
    """

    profile: Meridian
    gap: float
    k: float

    @cached_property
    def _bases(self) -> tuple[Real, ...]:
        return tuple(np.ascontiguousarray(basis[:, :-1]) for basis in self.profile._triangles())

    def _block(self, moments: Callable[[float], Complex]) -> Complex:
        _, radial, axial, charge = self._bases
        direct, image = moments(1.0), moments(-1.0)
        currents = _form(axial, direct[0] + image[0]) + _form(radial, direct[1] - image[1])
        return 1j * self.k * Z0 / (2 * np.pi) * (currents - _form(charge, direct[0] - image[0]) / self.k**2)

    @cached_property
    def matrix(self) -> Complex:
        """The moment matrix of one body with its gap shorted."""
        return self._block(lambda mirror: coaxial_moments(self.profile.rho, self.profile.z, self.k, mirror))

    def mutual(self, distance: float) -> Complex:
        """The block between two such bodies; their currents are taken to stay symmetric about each axis."""
        if distance < 2.5 * self.profile.rho.max() * (1 - 1e-9):
            raise ModelError(
                f"Two antennas stand {distance:.3g} apart, closer than 2.5 times their radius of "
                f"{self.profile.rho.max():.3g}: their currents would not stay symmetric. Move them apart or slim them."
            )
        return self._block(lambda mirror: parallel_moments(self.profile.rho, self.profile.z, self.k, distance, mirror))

    @cached_property
    def port(self) -> Real:
        """The mean of each triangle over the gap: the excitation by one volt, and the weights of the port current."""
        in_gap = np.repeat(np.cumsum(self.profile.lengths) < self.gap * (1 + 1e-9), 2)
        return in_gap @ self._bases[2] / (2 * self.gap)

    @cached_property
    def currents(self) -> Complex:
        """The node currents of one body alone, driven by one volt."""
        return np.linalg.solve(self.matrix, self.port)

    @property
    def input_impedance(self) -> complex:
        """Of one body alone."""
        return complex(1 / (self.port @ self.currents))

    def excitation(self, elevation: float) -> Real:
        """The voltages that a vertically polarised plane wave of unit field and its reflection induce."""
        rho, z, t_rho, t_z, lengths, ramps = self.profile._samples(3)
        cos, sin = np.cos(elevation), np.sin(elevation)
        across, up = self.k * cos * rho, self.k * sin * z
        field = t_z * cos * j0(across) * np.cos(up) + t_rho * sin * j1(across) * np.sin(up)
        return 2 * (field * lengths) @ ramps @ self._bases[0]

    def reception(self, x: Real, y: Real, load: complex, coupled: bool = True) -> Complex:
        """R[port, body, node] for bodies at (x, y), each loaded by `load` ohms.

        A wave that has the phasor e[body] at the axes drives the load currents R @ excitation @ e.
        """
        count, size = len(x), len(self.port)
        own = self.matrix + load * np.outer(self.port, self.port)
        distances = np.hypot(x[:, None] - x, y[:, None] - y)
        rows, columns = np.nonzero(~np.eye(count, dtype=bool))
        distinct, which = np.unique(np.round(np.log(distances[rows, columns] + 1e-300), 11), return_inverse=True)
        blocks = np.array([self.mutual(distance) for distance in np.exp(distinct if coupled else distinct[:1])])
        if not coupled or count == 1:
            return np.eye(count)[:, :, None] * np.linalg.solve(own, self.port)
        matrix = np.kron(np.eye(count), own).reshape(count, size, count, size)
        matrix[rows, :, columns, :] = blocks[which]
        # The matrix is symmetric, so one solve for each port serves waves from every direction.
        solved = np.linalg.solve(matrix.reshape(count * size, -1), np.kron(np.eye(count), self.port).T)
        return solved.T.reshape(count, count, size)


def top_loaded_monopole(gap: float, rod: float, radius: float, disc: float, k: float, refine: int = 1) -> Monopole:
    """A tube of length `rod` above a feed gap, with a flat hat of radius `disc` if that exceeds the tube's.

    The gap, the tube and the hat take 2, 10 and 8 segments, times `refine`; 1 gives the impedance to about 1 %.
    """

    def crowded(start: float, end: float, segments: int) -> Real:
        return start + (end - start) * np.sin(np.linspace(0, np.pi / 2, segments * refine + 1)[1:]) ** 2

    z = np.concatenate([[0], crowded(0, gap, 2), crowded(gap, gap + rod, 10)])
    hat = crowded(radius, disc, 8) if disc > radius * (1 + 1e-4) else np.empty(0)
    return Monopole(Meridian(np.append(np.full(len(z), radius), hat), np.append(z, np.full(len(hat), z[-1]))), gap, k)


@dataclass(frozen=True, eq=False)
class FirstOrderCurrents:
    """Order 1: rho Z0 J = u cos(phi) t + v sin(phi) phi, at quadrature points of the meridian.

    (t_rho, t_z) is the unit tangent t and `lengths` are the points' weights. Currents from elsewhere, such as
    physical optics, may be put in this form to be radiated.
    """

    k: float
    rho: Real
    z: Real
    t_rho: Real
    t_z: Real
    lengths: Real
    u: Complex
    v: Complex

    def far_field(self, theta: ArrayLike) -> tuple[Complex, Complex]:
        """r exp(j k r) times E_theta at phi = 0 (the E plane) and times E_phi at phi = 90° (the H plane)."""
        u, v = self.u * self.lengths, self.v * self.lengths
        return ring_radiation(self.rho, self.z, self.t_rho * u, self.t_z * u, v, theta, self.k)


def first_order_currents(
    profile: Meridian, k: float, incident: Callable[[Real, Real], tuple[Any, Any, Any]]
) -> FirstOrderCurrents:
    """The currents that a field of order 1 induces, such as that of a feed on the axis polarised along x.

    `incident(rho, z)` gives E_rho at phi = 0, E_phi at phi = 90° and E_z at phi = 0: (1, -1, 0) for a unit field
    along x. u is expanded in triangles that vanish at both ends (the axis or a free edge), v in rho times pulses.
    The result is sampled at two Gauss points of each segment.
    """
    triangles, radial, axial, slopes = (basis[:, 1:-1] for basis in profile._triangles())
    pulses = np.repeat(np.eye(len(profile.lengths)), 2, axis=0)
    hoops = pulses * along(profile.rho, np.array([0.0, 1.0]))[:, None]
    length = np.repeat(profile.lengths, 2)[:, None]
    g0, g1, g2 = coaxial_moments(profile.rho, profile.z, k)
    matrix = (_form(np.hstack([radial, -hoops * length]), g0) + _form(np.hstack([radial, hoops * length]), g2)) / 2
    matrix -= _form(np.hstack([slopes, pulses * length]), g1) / k**2
    inner = triangles.shape[1]
    matrix[:inner, :inner] += _form(axial, g1)

    rho, z, t_rho, t_z, lengths, ramps = profile._samples(2)
    e_rho, e_phi, e_z = incident(rho, z)
    tested = np.append(((e_rho * t_rho + e_z * t_z) * lengths) @ ramps @ triangles, (e_phi * lengths) @ ramps @ hoops)
    solved = np.linalg.solve(1j * k * matrix, tested)
    u, v = (np.asarray(ramps @ part, complex) for part in (triangles @ solved[:inner], hoops @ solved[inner:]))
    return FirstOrderCurrents(k, rho, z, t_rho, t_z, lengths, u, v)
