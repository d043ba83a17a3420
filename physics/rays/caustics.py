"""Rays, their caustic and the uniform field in a round guide or sphere with n^2 = 1 + grading r^2.

Lengths are in radii. The radial wavenumber is sqrt(Q), with Q = k^2 n^2 - beta^2 - M^2 / r^2, and the caustic is
where Q vanishes. The fields hold for one caustic and a lit wall: k > beta and Q(1) > 0.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.physics.guides.graded_cavity import GradedCavity
from radiolab.physics.guides.round_modes import empty_wavenumbers, radial_function
from radiolab.physics.numerics.quadrature import turning_rule
from radiolab.physics.numerics.roots import bracketed_roots

__all__ = ["Approximation", "RayFamily", "transport"]

Approximation = Literal["ray", "uniform"]
"""Geometrical optics, or the form that stays finite on the caustic."""
_NODES = 64


def _stretch(excess: Real, lit: Real) -> tuple[Real, Real]:
    """x / M and w = sqrt|1 - M^2 / x^2| where the empty cavity has gathered the phase M * excess."""
    y = np.cbrt(3 * excess) + excess
    for _ in range(8):  # both functions are convex, so Newton's method cannot stray
        y = y - np.where(lit, (y - np.arctan(y) - excess) * (1 + y**-2), (y - np.tanh(y) - excess) / np.tanh(y) ** 2)
    deep = np.minimum(y, 50)
    return np.where(lit, np.hypot(1, y), 1 / np.cosh(deep)), np.where(lit, y / np.hypot(1, y), np.sinh(deep))


@dataclass(frozen=True)
class RayFamily:
    """The rays of wavenumber `k` and angular momentum M. Phases and caustics also take an array of `k`."""

    cavity: GradedCavity
    k: Any
    momentum: float

    @classmethod
    def quantised(cls, cavity: GradedCavity, approximation: Approximation, count: int) -> "RayFamily":
        """The first `count` radial orders; k is NaN where none has one caustic and a lit wall.

        Rays fit whole half waves, less a quarter for the caustic. The uniform form asks for the phase
        that the same mode gathers in the empty cavity.
        """
        order, sphere = cavity.order, cavity.geometry == "sphere"
        if approximation == "ray":
            momentum = order + sphere / 2
            lag = 0.25 if cavity.soft else 0.75 if order else -0.25
            wanted = np.pi * (np.arange(1, count + 1) - lag)
        else:
            momentum = np.sqrt(order * (order + sphere))
            x = empty_wavenumbers(cavity.geometry, cavity.wave_type, order, count)
            wanted = np.sqrt(x**2 - momentum**2) - momentum * np.arccos(momentum / x)
        lowest = max(cavity.beta, np.hypot(cavity.beta, momentum) / np.sqrt(1 + cavity.grading), 1e-3) * (1 + 1e-11)
        highest = (cavity.beta + 2 * momentum + wanted + 1) / np.sqrt(min(1, 1 + cavity.grading))
        k = bracketed_roots(lambda k: cls(cavity, k, momentum).phase(1.0) - wanted, lowest, highest)
        return cls(cavity, k, momentum)

    def member(self, index: int) -> "RayFamily | None":
        """One of an array of families; None if it has no wavenumber."""
        return None if np.isnan(self.k[index]) else RayFamily(self.cavity, float(self.k[index]), self.momentum)

    @property
    def caustic(self) -> Any:
        """The radius at which the rays come nearest to the centre."""
        transverse, bend = self.k**2 - self.cavity.beta**2, self.k**2 * self.cavity.grading
        root = np.sqrt(np.maximum(transverse**2 + 4 * bend * self.momentum**2, 0))
        if np.all(transverse > 0):
            return self.momentum * np.sqrt(2 / (transverse + root))
        return np.sqrt((root - transverse) / (2 * bend))

    def _radial_wavenumber(self, r: Real) -> Real:
        """sqrt|Q| on a last axis of radii, factored so that it keeps its digits beside the caustic."""
        k, caustic = np.asarray(self.k)[..., None], np.asarray(self.caustic)[..., None]
        far = k**2 * (1 + self.cavity.grading * (r**2 + caustic**2)) - self.cavity.beta**2
        return np.sqrt(abs((r**2 - caustic**2) * far)) / r

    def _from_caustic(self, r: ArrayLike) -> tuple[Real, Real]:
        """Nodes and positive weights between the caustic and each radius."""
        t, weights = turning_rule(_NODES)
        end, caustic = np.asarray(r, float)[..., None], np.asarray(self.caustic)[..., None]
        if self.momentum == 0:
            return end * t, end * weights
        span = np.log(end / caustic)
        nodes = caustic * np.exp(span * t)
        return nodes, abs(span) * nodes * weights

    def phase(self, r: ArrayLike) -> Real:
        """S, the integral of sqrt|Q| between the caustic and r."""
        nodes, weights = self._from_caustic(r)
        return (self._radial_wavenumber(nodes) * weights).sum(axis=-1)

    def _transverse_index(self, r: Real) -> Real:
        return np.sqrt(1 + self.cavity.grading * r**2 - (self.cavity.beta / self.k) ** 2)

    def twist(self, r: ArrayLike) -> Real:
        """chi in radians: how far the polarisation has turned from the plane of the ray and the axis.

        It is the integral of m c n' / (r (n^2 - c^2) sqrt|Q|), c = beta / k, with the sign of the grading.
        """
        nodes, weights = self._from_caustic(r)
        grading = self.cavity.grading
        divisor = np.sqrt(1 + grading * nodes**2) * self._transverse_index(nodes) ** 2 * self._radial_wavenumber(nodes)
        integral = np.divide(weights, divisor, out=np.zeros_like(divisor), where=divisor > 0).sum(axis=-1)
        return self.momentum * self.cavity.beta / self.k * grading * integral

    def ray_field(self, r: Real) -> Real:
        """The main profile by geometrical optics: infinite on the caustic, and zero in the shadow."""
        field, lit = np.zeros_like(r), r[r > self.caustic]
        wave = np.cos(self.phase(lit) - np.pi / 4) / np.sqrt(self._radial_wavenumber(lit))
        if self.cavity.geometry == "guide":
            wave *= self._transverse_index(lit) * np.sqrt(2 / (np.pi * lit)) * np.cos(self.twist(lit))
        field[r > self.caustic] = wave
        return field

    def uniform_field(self, r: Real) -> tuple[Real, Real]:
        """Main and partner profiles: the empty cavity's function, of an argument x(r) that has the same phase."""
        r = np.where(abs(r - self.caustic) < 1e-6, self.caustic + 1e-6, r)  # on the caustic it is 0 / 0
        lit, x, w = r > self.caustic, self.phase(r), np.ones_like(r)
        if self.momentum:
            ratio, w = _stretch(x / self.momentum, lit)
            x = self.momentum * ratio
        stretch = self._radial_wavenumber(r) / w
        value, slope = radial_function(self.cavity.geometry, self.cavity.order, x)
        if self.cavity.geometry == "sphere":
            return value / np.sqrt(stretch), np.zeros_like(r)
        amplitude, twist = self._transverse_index(r) * np.sqrt(x / (r * stretch)), self.twist(r)
        kept, turned = np.where(lit, np.cos(twist), np.cosh(twist)), np.where(lit, np.sin(twist), np.sinh(twist))
        return amplitude * kept * value, amplitude * turned * slope / w

    def trace(self, legs: int, samples: int) -> tuple[Real, Real]:
        """Places and unit tangents [leg, sample, xyz] of one ray; each leg touches the caustic at its middle.

        The ray equation r'' = grading r is linear, so a leg is an arc of a conic, from wall to wall. A ray
        that a second caustic keeps off the wall circles on one ellipse. A sphere's ray lies in z = 0.
        """
        grading, caustic, axial = self.cavity.grading, float(self.caustic), self.cavity.beta / self.k
        sideways = np.sqrt(max(1 + grading * caustic**2 - axial**2, 0))
        reach = np.sqrt((1 - caustic**2) / max(grading * caustic**2 + sideways**2, 1e-12))
        rate = np.sqrt(complex(grading or 1e-20))
        if grading < 0:
            reach = min(reach, 1 / abs(rate))
        half = (np.arcsinh(rate * reach) / rate).real
        time = np.linspace(-half, half, samples)
        cosh, sinh = np.cosh(rate * time).real, (np.sinh(rate * time) / rate).real
        place, velocity = caustic * cosh + 1j * sideways * sinh, grading * caustic * sinh + 1j * sideways * cosh
        leg = np.arange(legs)[:, None]
        turn = np.exp(2j * np.angle(place[-1]) * leg)
        place, velocity, z = place * turn, velocity * turn, axial * (time + half * (2 * leg + 1))
        tangents = np.stack([velocity.real, velocity.imag, np.full_like(z, axial)], axis=-1)
        return np.stack([place.real, place.imag, z], axis=-1), tangents / np.linalg.norm(tangents, axis=-1)[..., None]


def transport(tangents: Real, start: ArrayLike) -> Real:
    """Carry a polarisation along a smooth ray without turning it about the ray (Rytov's law)."""
    carried = [np.asarray(start, float)]
    for before, after in pairwise(tangents):
        carried.append(carried[-1] - (before + after) * (carried[-1] @ after) / (1 + before @ after))
    return np.array(carried)
