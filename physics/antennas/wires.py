"""A straight wire antenna in an isotropic or uniaxial medium, by the moment method.

The wire is a perfectly conducting tube. Galerkin's method with triangles on equal segments and the exact kernel
(averaged over both circumferences) gives a symmetric Toeplitz matrix, which Levinson's recursion solves.
Lengths are in wavelengths of the ordinary wave, the optic axis is z, and angles are in radians.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.patterns import sphere_mean
from radiolab.physics.constants import Z0
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.numerics.quadrature import gauss, graded
from radiolab.physics.numerics.roots import root

__all__ = ["Current", "Wire", "extrapolated"]

_K = 2 * np.pi
_FAR = 20.0  # radii, beyond which the root-mean-square chord stands for all chords
_NEAR_TURNS, _FAR_TURNS = (np.pi * (np.arange(n) + 0.5) / n for n in (6, 2))  # a chord's directions about the wire
_FIRST_NODES, _FIRST_WEIGHTS = graded(0, 1, 5, levels=11)
_NODES, _WEIGHTS = gauss(0, 1, 4)
_CHORD_NODES, _CHORD_WEIGHTS = gauss(0, 1, 10)


@inline_kernel
def _spherical_wave(r: float) -> complex:
    sine, cosine = sincos(_K * r)
    return complex(cosine / r, -sine / r)


@inline_kernel
def _kernels(x: float, y: float, z: float, ratio: float, across: float) -> tuple[complex, complex]:
    """4 pi times the vector and the scalar potential's kernels; `across` is sin^2 of the wire's tilt."""
    rho2 = x * x + y * y
    plain, stretched = np.sqrt(rho2 + z * z), np.sqrt(ratio * rho2 + z * z)
    ordinary, extraordinary = _spherical_wave(plain), _spherical_wave(stretched)
    # The difference of the two waves over rho^2, in a form that does not cancel near the axis.
    spread = (ratio - 1) / (plain + stretched)
    w = _K / 2 * spread * rho2
    sine, cosine = sincos(_K / 2 * (plain + stretched))
    mixed = complex(cosine, -sine) * (spread * (1 - w * w / 6 if abs(w) < 1e-3 else sincos(w)[0] / w))
    q = y * y / rho2
    transverse = ratio * (1 - q) * extraordinary + q * ordinary - (1 - 2 * q) * mixed
    return (1 - across) * extraordinary + across * transverse, extraordinary


@kernel
def _chord_kernels(s: Real, chords: Real, turns: Real, ratio: float, tilt: float) -> tuple[Complex, Complex]:
    """Both kernels at distances s along the wire and `chords` across it, averaged over the chords' `turns`."""
    vector, scalar = np.zeros(len(s), np.complex128), np.zeros(len(s), np.complex128)
    if ratio == 1:
        for i in range(len(s)):
            vector[i] = _spherical_wave(np.sqrt(s[i] ** 2 + chords[i] ** 2))
        return vector, vector
    sin_tilt, cos_tilt = np.sin(tilt), np.cos(tilt)
    for turn in turns:
        sine, cosine = sincos(turn)
        for i in range(len(s)):
            x, z = s[i] * sin_tilt + chords[i] * cosine * cos_tilt, s[i] * cos_tilt - chords[i] * cosine * sin_tilt
            a, phi = _kernels(x, chords[i] * sine, z, ratio, sin_tilt**2)
            vector[i] += a * (1 / len(turns))
            scalar[i] += phi * (1 / len(turns))
    return vector, scalar


@kernel
def _near_kernels(s: Real, radius: float, ratio: float, tilt: float) -> tuple[Complex, Complex]:
    """Both kernels averaged over all chords. A chord's angle is (s / radius) sinh(u), which flattens the peak."""
    vector, scalar = np.zeros(len(s), np.complex128), np.zeros(len(s), np.complex128)
    reach, grown, chords, total = np.empty(len(s)), np.empty(len(s)), np.empty(len(s)), np.zeros(len(s))
    for i in range(len(s)):
        reach[i] = np.arcsinh(np.pi * radius / s[i])
    for j in range(len(_CHORD_NODES)):
        for i in range(len(s)):  # apart, since a library call keeps a loop scalar
            grown[i] = np.exp(reach[i] * _CHORD_NODES[j])
        for i in range(len(s)):
            chords[i] = 2 * radius * sincos(s[i] / radius * (grown[i] - 1 / grown[i]) / 4)[0]
        a, phi = _chord_kernels(s, chords, _NEAR_TURNS, ratio, tilt)
        for i in range(len(s)):
            share = _CHORD_WEIGHTS[j] * (grown[i] + 1 / grown[i])
            vector[i], scalar[i], total[i] = vector[i] + share * a[i], scalar[i] + share * phi[i], total[i] + share
    for i in range(len(s)):
        vector[i], scalar[i] = vector[i] * (1 / total[i]), scalar[i] * (1 / total[i])
    return vector, scalar


@kernel
def _node(index: int) -> tuple[int, float, float]:
    """The cell of a node along the wire, its place in that cell, and its weight. The first cell is graded."""
    if index < len(_FIRST_NODES):
        return 0, _FIRST_NODES[index], _FIRST_WEIGHTS[index]
    cell, i = divmod(index - len(_FIRST_NODES), len(_NODES))
    return cell + 1, _NODES[i], _WEIGHTS[i]


@kernel
def _matrix_row(count: int, step: float, radius: float, ratio: float, tilt: float) -> Complex:
    """The first row over j k Z / (4 pi): the kernels against a cubic B-spline and its second derivative."""
    s, near = np.empty(len(_FIRST_NODES) + count * len(_NODES)), 0
    for i in range(len(s)):
        cell, t, _ = _node(i)
        s[i] = (cell + t) * step
        near += s[i] <= _FAR * radius
    close = _near_kernels(s[:near], radius, ratio, tilt)
    far = _chord_kernels(s[near:], np.full(len(s) - near, np.sqrt(2) * radius), _FAR_TURNS, ratio, tilt)
    row = np.zeros(count + 3, np.complex128)
    for i in range(len(s)):
        cell, t, weight = _node(i)
        vector, scalar = (close[0][i], close[1][i]) if i < near else (far[0][i - near], far[1][i - near])
        for offset in range(-1, 3):
            d = abs(t - offset)
            spline, bend = (2 / 3 - d * d + d**3 / 2, 3 * d - 2) if 0 <= offset <= 1 else ((2 - d) ** 3 / 6, 2 - d)
            a, phi = weight * step**2 * spline, weight / _K**2 * bend
            term = complex(a * vector.real + phi * scalar.real, a * vector.imag + phi * scalar.imag)
            row[abs(cell + offset)] += term
    row[0] *= 2  # the spline about the source has two equal halves
    return row[:count]


@kernel
def _levinson(row: Complex, voltages: Real) -> Complex:
    """Solve the leading block of a complex symmetric Toeplitz system. Radiation keeps every block regular."""
    count = len(voltages)
    forward, backward = np.zeros(count, np.complex128), np.zeros(count, np.complex128)
    solution, flipped = np.zeros(count, np.complex128), row[:count][::-1].copy()
    forward[0] = backward[-1] = 1 / row[0]
    solution[0] = voltages[0] / row[0]
    for m in range(1, count):
        last_row, back = flipped[count - 1 - m :], backward[count - 1 - m :]
        leak, reached = 0j, 0j
        for i in range(m):
            leak += last_row[i] * forward[i]
            reached += last_row[i] * solution[i]
        scale, missing = 1 / (1 - leak * leak), voltages[m] - reached
        for i in range(m + 1):
            forward[i], back[i] = (forward[i] - leak * back[i]) * scale, (back[i] - leak * forward[i]) * scale
            solution[i] += missing * back[i]
    return solution


@kernel
def _gap_voltages(segments: int, gap_fraction: float) -> Real:
    """The mean of each triangle over the central gap."""
    gap = gap_fraction * segments
    voltages = np.zeros(segments - 1)
    for node in range(1, segments):
        for side in (-1, 1):
            edge = min(max(segments / 2 + side * gap / 2 - node, -1.0), 1.0)
            voltages[node - 1] += side * edge * (1 - abs(edge) / 2) / gap
    return voltages


def extrapolated(quantity: Callable[[int], Any], segments: int) -> Any:
    """2 q(n) - q(n / 2): the error that the wire's ends leave is of first order in the segment."""
    return 2 * quantity(segments) - quantity(segments // 2)


@dataclass(frozen=True)
class Wire:
    """A wire along (sin tilt, 0, cos tilt) in the medium permittivity * diag(1, 1, ratio), with ratio 0.5 to 2."""

    length: float
    radius: float
    gap_fraction: float = 0.02
    tilt: float = 0.0
    ratio: float = 1.0
    permittivity: float = 1.0

    @property
    def wave_impedance(self) -> float:
        """Of the ordinary wave, in ohms."""
        return float(Z0 / np.sqrt(self.permittivity))

    @property
    def current_index(self) -> float:
        """The wavenumber of the current on a very thin wire over k: (cos^2 tilt + ratio sin^2 tilt)^(1/4)."""
        return float((1 + (self.ratio - 1) * np.sin(self.tilt) ** 2) ** 0.25)

    def wave_index(self, theta: ArrayLike) -> Real:
        """N = sqrt(ratio sin^2 theta + cos^2 theta): the extraordinary wave spreads as exp(-j k N r)."""
        return np.sqrt(1 + (self.ratio - 1) * np.sin(theta) ** 2)

    def _row(self, segments: int) -> Complex:
        shape = float(self.length / segments), float(self.radius), float(self.ratio), float(self.tilt)
        return 1j * _K * self.wave_impedance / (4 * np.pi) * _matrix_row(segments - 1, *shape)

    def driven(self, segments: int) -> "Current":
        """The current when 1 V is spread evenly over the gap."""
        return Current(self, self._row(segments), _gap_voltages(segments, self.gap_fraction))

    def passive(self, segments: int) -> "Current":
        """The current on the wire without a gap, in a uniform field of 1 V per wavelength along it."""
        return Current(self, self._row(segments), np.full(segments - 1, self.length / segments))

    def impedance(self, segments: int = 400) -> complex:
        """The input impedance in ohms, extrapolated to a fine mesh."""
        return complex(extrapolated(lambda n: self.driven(n).impedance, segments))

    def impedance_by_length(self, segments: int, stride: int = 2) -> tuple[Real, Complex]:
        """Lengths up to this wire's, and their impedances. They share one segment, and so one matrix."""
        row, counts = self._row(segments), np.arange(4, segments + 1, stride)
        gaps = [_gap_voltages(int(count), self.gap_fraction) for count in counts]
        return counts * self.length / segments, 1 / np.array([gap @ _levinson(row, gap) for gap in gaps])

    def resonant_length(self, segments: int = 400) -> float:
        """The shortest length of zero reactance, at this radius and gap fraction."""
        low, high = np.array([0.38, 0.53]) / self.current_index
        return root(lambda length: replace(self, length=length).impedance(segments).imag, low, high, 1e-6)

    def sinusoid(self, s: ArrayLike) -> Real:
        """The textbook's driven current at the distance s from the centre, sin(k_a (length / 2 - |s|))."""
        return np.sin(_K * self.current_index * (self.length / 2 - np.abs(s)))

    def weak_anisotropy_change(self, s: ArrayLike) -> Real:
        """I / I_isotropic - 1 on the passive wire, to first order in 1 - ratio (Khizhnyak and Yatsenko, 1998).

        Their formula has poles on a wire longer than a wavelength.
        """
        end, across = _K * self.length / 2, np.sin(self.tilt) ** 2
        ks = np.minimum(_K * np.abs(s), end * (1 - 1e-6))
        thinness = -1 / (2 * np.log(self.length / self.radius))
        shape = (ks * np.sin(ks) - end * np.sin(end)) / (np.cos(ks) - np.cos(end))
        return (1 - self.ratio) * (thinness * (1 - 2 * across) + across / 4 * shape)


class Current:
    """The `values` of a wire's current, in amperes, at even `places` from end to end."""

    def __init__(self, wire: Wire, row: Complex, voltages: Real) -> None:
        self.wire = wire
        self.places = np.linspace(-wire.length / 2, wire.length / 2, len(voltages) + 2)
        self.values = np.concatenate(([0], _levinson(row, voltages), [0]))
        self.impedance = complex(1 / (voltages @ self.values[1:-1]))
        """At the gap of a driven wire, in ohms."""

    @property
    def centre(self) -> complex:
        """The current at the middle of the wire."""
        return complex(self.values[len(self.values) // 2])

    @cached_property
    def _moment(self) -> Chebyshev:
        """The integral of I exp(jkcs) ds, as a function of c^2: the current is even."""
        step = self.places[1] - self.places[0]

        def exact(square: Real) -> Complex:
            c = np.sqrt(square)
            return step * np.sinc(c * step) ** 2 * (np.cos(_K * np.outer(c, self.places)) @ self.values)

        return Chebyshev.interpolate(exact, 6 + int(4 * self.wire.length), [0, max(self.wire.ratio, 1)])

    def far_field(self, theta: ArrayLike, phi: ArrayLike) -> tuple[Complex, Complex]:
        """r E_theta of the extraordinary wave and r E_phi of the ordinary one, in volts, without their phases."""
        wire, index = self.wire, self.wire.wave_index(theta)
        sideways, upward = np.cos(phi) * np.sin(wire.tilt), np.cos(wire.tilt)
        sine, cosine = np.sin(theta), np.cos(theta)
        slow = self._moment(((wire.ratio * sine * sideways + cosine * upward) / index) ** 2)
        plain = self._moment((sine * sideways + cosine * upward) ** 2)
        scale = -0.5j * wire.wave_impedance
        extraordinary = scale * wire.ratio / index**3 * (cosine * sideways - sine * upward) * slow
        return extraordinary, -scale * np.sin(phi) * np.sin(wire.tilt) * plain

    def intensity(self, theta: ArrayLike, phi: ArrayLike) -> Real:
        """Watts per steradian of [the extraordinary wave, the ordinary wave]."""
        extraordinary, ordinary = np.abs(self.far_field(theta, phi)) ** 2
        return np.array([self.wire.wave_index(theta) * extraordinary, ordinary]) / (2 * self.wire.wave_impedance)

    @cached_property
    def powers(self) -> Real:
        """Watts radiated in [the extraordinary wave, the ordinary wave]."""

        def power(wave: int) -> float:
            order = 14 + int(6 * self.wire.length)
            return 4 * np.pi * sphere_mean(lambda theta, phi: self.intensity(theta, phi)[wave], order)

        return np.array([power(0), power(1)])

    def directivity(self, samples: int = 91) -> float:
        """Over all directions: the best of a grid on a quarter of the sphere (the rest mirrors it), refined."""
        theta, phi = np.linspace(0, np.pi / 2, samples), np.linspace(0, np.pi, samples)
        for _ in range(3):
            total = self.intensity(theta[:, None], phi).sum(axis=0)
            best = np.unravel_index(total.argmax(), total.shape)
            theta, phi = (x[i] + (x[1] - x[0]) * np.linspace(-1, 1, 9) for x, i in zip((theta, phi), best, strict=True))
        return float(4 * np.pi * total.max() / self.powers.sum())
