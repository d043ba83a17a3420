"""A beam on a perfectly conducting circular arc, in two dimensions, alone or above an impedance plane.

The field is H along the axis. Lengths are in wavelengths, the plane is y = 0, and the Green function of free space
is H0(kR) / 4j. The jump of H across the arc is a sum of sin(p tau), with t = cos(tau) running along the arc, which
has the right behaviour at the edges. Galerkin's method finds it. The plane enters as a spectrum of plane waves,
each reflected with (sin w - Z) / (sin w + Z) at the grazing angle w.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import hankel2, i0, j0, y0

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.media.fresnel import impedance_reflection
from radiolab.physics.numerics.jit import kernel, sincos
from radiolab.physics.numerics.quadrature import panels

__all__ = ["Arc", "ArcReflector", "FedReflector"]

_K = 2 * np.pi
_PANEL_PHASE = 22.0  # radians that sixteen Gauss nodes follow to eight digits
_CLEARANCE = 0.5


@kernel
def _plane_waves(dx: Real, dy: Complex, x: Real, y: Real) -> Complex:
    """exp(jk d . r) as [direction, point]."""
    waves = np.empty((len(dx), len(x)), np.complex128)
    for i in range(len(dx)):
        for j in range(len(x)):
            sine, cosine = sincos(_K * (dx[i] * x[j] + dy[i].real * y[j]))
            waves[i, j] = complex(cosine, sine)
        if dy[i].imag != 0:
            for j in range(len(x)):
                waves[i, j] *= np.exp(-_K * dy[i].imag * y[j])
    return waves


@kernel
def _double_layer(x: Real, y: Real, places: Real, normals: Real, strengths: Complex) -> Complex:
    """The field of line dipoles on a grid [y, x], for a picture: H1 is asymptotic, and softened within 0.1."""
    field = np.zeros((len(y), len(x)), np.complex128)
    for n in range(len(strengths)):
        strength = strengths[n] * (_K / 4j * np.sqrt(2 / np.pi) * np.exp(0.75j * np.pi))
        for row in range(len(y)):
            dy = y[row] - places[1, n]
            for column in range(len(x)):
                dx = x[column] - places[0, n]
                kr = max(_K * np.sqrt(dx * dx + dy * dy), 0.6)
                sine, cosine = sincos(kr + 0.375 / kr)
                size = _K * (dx * normals[0, n] + dy * normals[1, n]) / (kr * np.sqrt(kr))
                field[row, column] += strength * complex(size * cosine, -size * sine)
    return field


@dataclass(frozen=True)
class Arc:
    """An arc that spans ±`half_angle` radians. A source on its axis is at a (complex) distance from its centre."""

    radius: float
    half_angle: float
    extra_terms: int = 16

    @cached_property
    def _orders(self) -> Real:
        return np.arange(1.0, int(_K * self.radius * self.half_angle) + self.extra_terms + 1)

    @cached_property
    def _tau(self) -> Real:
        count = 2 * len(self._orders) + 16
        return (np.arange(count) + 0.5) * np.pi / count

    @property
    def angles(self) -> Real:
        """Of the quadrature nodes, from the axis."""
        return self.half_angle * np.cos(self._tau)

    @cached_property
    def basis(self) -> Real:
        """sin(p tau) ds as [node, p]."""
        lengths = self.radius * self.half_angle * np.sin(self._tau) * np.pi / len(self._tau)
        return np.sin(np.outer(self._tau, self._orders)) * lengths[:, None]

    @cached_property
    def matrix(self) -> Complex:
        """The integral of (k^2 n . n' f f' - df/ds df'/ds') G; its logarithm is summed as a Chebyshev series."""
        count, t = len(self._tau), np.cos(self._tau)
        turn, same = np.subtract.outer(self.angles, self.angles), np.eye(count)
        kr = 2 * _K * self.radius * abs(np.sin(turn / 2))
        bessel, harmonics = j0(kr), np.arange(1, count)
        cosines = np.cos(np.outer(self._tau, harmonics))
        logarithm = -np.log(2) - 2 * (cosines / harmonics) @ cosines.T
        smooth = -y0(kr + same) / 4 + bessel * np.log(abs(t - t[:, None]) + same) / (2 * np.pi)
        np.fill_diagonal(smooth, -(np.log(_K * self.radius * self.half_angle / 2) + np.euler_gamma) / (2 * np.pi))
        green = smooth - bessel * (0.25j + logarithm / (2 * np.pi))
        slopes = cosines[:, : len(self._orders)] * self._orders * np.pi / count
        return _K**2 * self.basis.T @ (np.cos(turn) * green) @ self.basis - slopes.T @ green @ slopes

    def _distance(self, angles: Real, source: Complex) -> Complex:
        return np.sqrt(self.radius**2 + source**2 - 2 * self.radius * np.outer(np.cos(angles), source))

    def drive(self, source: Complex) -> Complex:
        """The basis against the normal derivative of the sources' fields in free space, as [p, source]."""
        half = len(self.angles) // 2  # the other half mirrors it
        distance = self._distance(self.angles[:half], source)
        outward = (self.radius - np.outer(np.cos(self.angles[:half]), source)) / distance
        slope = 0.25j * _K * hankel2(1, _K * distance) * outward
        return self.basis.T @ np.vstack([slope, slope[::-1]])

    def edge_level(self, source: complex) -> float:
        """A source's field at the edge over that at the middle."""
        edge, middle = hankel2(0, _K * self._distance(np.array([self.half_angle, 0]), np.array([source])))[:, 0]
        return float(abs(edge / middle))


@dataclass(frozen=True)
class _Spectrum:
    """Nodes on Sommerfeld's path, in mirror order: first and last the evanescent waves, between them 0 < w < pi."""

    cosine: Real
    sine: Complex
    weights: Complex

    @classmethod
    def for_region(cls, width: float, height: float, lowest: float) -> "_Spectrum":
        """For source and image up to `width` apart in x, and from `lowest` to `height` apart in y."""

        def graded(end: float, phase: float) -> tuple[Real, Real]:
            edges = np.linspace(0, end, 3 + int(phase / _PANEL_PHASE))
            return panels([0, edges[1] / 12, *edges[1:]], 16)  # the reflection has a pole close to grazing

        w, dw = graded(np.pi / 2, np.hypot(width, height) * _K * np.pi / 2)
        last = np.arcsinh(18 / (_K * lowest))
        v, dv = graded(last, _K * width * last * np.sinh(last) + 18)
        cosine, sine = np.append(np.cosh(v[::-1]), np.cos(w)), np.append(-1j * np.sinh(v[::-1]), np.sin(w))
        weights = np.append(1j * dv[::-1], dw)
        return cls(np.append(cosine, -cosine[::-1]), np.append(sine, sine[::-1]), np.append(weights, weights[::-1]))


@dataclass(frozen=True, eq=False)
class ArcReflector:
    """An arc aimed at `elevation`, with its centre at (0, `height`), over a plane of `impedance` (None: no plane).

    Its feed is a line source at a complex point, an exact beam with the pattern exp(kb cos psi). The feed may
    stand up to `farthest` radii from the centre, toward the arc.
    """

    arc: Arc
    kb: float
    elevation: float = 0.0
    height: float = 0.0
    impedance: complex | None = None
    farthest: float = 0.65

    def __post_init__(self) -> None:
        if self.impedance is not None and self.clearance < _CLEARANCE:
            raise ModelError(
                f"The antenna must clear the ground by {_CLEARANCE} wavelengths: raise its height by "
                f"{_CLEARANCE - self.clearance:.2f} wavelengths, or lower its elevation."
            )

    @property
    def clearance(self) -> float:
        """The height of the arc's lowest point, or of the feed's."""
        arc_depth = self.arc.radius * np.sin(min(self.elevation + self.arc.half_angle, np.pi / 2))
        feed_depth = self.farthest * self.arc.radius * np.sin(self.elevation) + self.kb / _K
        return float(self.height - max(arc_depth, feed_depth))

    @property
    def top(self) -> float:
        """A height that no part of the antenna exceeds."""
        return self.height + self.arc.radius * max(float(np.sin(self.arc.half_angle - self.elevation)), 0)

    def point(self, distance: ArrayLike, angle: ArrayLike = 0.0) -> Array:
        """[x, y] at a distance from the centre, in a direction turned by `angle` from that of the arc's middle."""
        turn = self.elevation + np.asarray(angle)
        return np.array([-np.cos(turn) * distance, self.height - np.sin(turn) * distance])

    @cached_property
    def _nodes(self) -> tuple[Real, Real]:
        """Places and normals."""
        places = self.point(self.arc.radius, self.arc.angles)
        return places, (places - [[0], [self.height]]) / self.arc.radius

    def _radiation(self, dx: Real, dy: Array, strengths: Array) -> Complex:
        """The far fields, as [direction, column], of dipoles at the nodes with the `strengths` [node, column]."""
        (x, y), (nx, ny) = self._nodes
        waves = _plane_waves(np.ascontiguousarray(dx), dy.astype(complex), x, y)
        across, upward = np.hsplit(waves @ np.hstack([nx[:, None] * strengths, ny[:, None] * strengths]), 2)
        return 1j * _K * (dx[:, None] * across + dy[:, None] * upward)

    def _feed_waves(self, dx: Real, dy: Array, source: Complex) -> Complex:
        x, y = self.point(source)
        return np.exp(1j * _K * (np.outer(dx, x) + np.outer(dy, y)))

    def reflection(self, sine: Array) -> Complex:
        """Of H by the plane, for the sine of the grazing angle."""
        if not self.impedance:
            return np.full(sine.shape, self.impedance is not None, complex)
        return impedance_reflection(self.impedance, sine)

    @cached_property
    def _ground(self) -> tuple[_Spectrum, Complex, Complex]:
        """The spectrum, the basis' waves toward the plane, and the weighted waves that come back onto the basis."""
        width = 2 * self.arc.radius * max(np.sin(self.arc.half_angle), 0.4)
        path = _Spectrum.for_region(width, 2 * self.top + 2, 2 * self.clearance)
        down = self._radiation(path.cosine, -path.sine, self.arc.basis)
        return path, down, down[::-1].T * (self.reflection(path.sine) * path.weights / (4j * np.pi))

    def _drive(self, source: Complex) -> Complex:
        if self.impedance is None:
            return self.arc.drive(source)
        path, _, back = self._ground
        return self.arc.drive(source) + back @ self._feed_waves(path.cosine, -path.sine, source)

    def fed_at(self, positions: ArrayLike) -> "FedReflector":
        """Solve for a feed at each of these distances from the centre, in radii; the paraxial focus is at 0.5."""
        source = self.arc.radius * np.atleast_1d(positions) - 1j * self.kb / _K
        matrix = self.arc.matrix if self.impedance is None else self.arc.matrix + self._ground[2] @ self._ground[1]
        return FedReflector(self, source, np.linalg.solve(matrix, -self._drive(source)))


@dataclass(frozen=True, eq=False)
class FedReflector:
    """The solutions for some feeds, which run along the last axis. A lone isotropic feed has the power 2 pi."""

    reflector: ArcReflector
    source: Complex
    coefficients: Complex

    def _far_field(self, dx: Real, dy: Array) -> Complex:
        antenna = self.reflector
        strengths = antenna.arc.basis @ self.coefficients
        return antenna._feed_waves(dx, dy, self.source) + antenna._radiation(dx, dy, strengths)

    @cached_property
    def powers(self) -> tuple[Real, Real]:
        """Into the sky, and into the ground (by travelling and by evanescent waves)."""
        antenna = self.reflector
        if antenna.impedance is None:
            w = np.linspace(0, 2 * np.pi, 2 * int(_K * antenna.arc.radius) + 40, endpoint=False)
            sky = 2 * np.pi * np.mean(abs(self._far_field(np.cos(w), np.sin(w))) ** 2, axis=0)
            return sky, np.zeros_like(sky)
        path, table, _ = antenna._ground
        real, reflection = path.sine.imag == 0, antenna.reflection(path.sine)
        down = antenna._feed_waves(path.cosine, -path.sine, self.source) + table @ self.coefficients
        up = antenna._feed_waves(path.cosine[real], path.sine[real], self.source)
        up += table[::-1][real].conj() @ self.coefficients
        sky = path.weights[real].real @ abs(up + reflection[real, None] * down[real]) ** 2
        taken = np.where(real, 1 - abs(reflection) ** 2, -2 * reflection.imag)
        return sky, (taken * abs(path.weights)) @ abs(down) ** 2

    def feed_power(self) -> Real:
        """What the feeds give out, from the field that comes back to them."""
        antenna = self.reflector
        echo = np.sum(self.coefficients * antenna._drive(self.source.conj()), axis=0)
        if antenna.impedance is not None:
            path = antenna._ground[0]
            down = antenna._feed_waves(path.cosine, -path.sine, self.source)
            back = antenna._feed_waves(-path.cosine, -path.sine, self.source.conj())
            echo += (antenna.reflection(path.sine) * path.weights / (4j * np.pi)) @ (down * back)
        return 2 * np.pi * i0(2 * antenna.kb) - 8 * np.pi * echo.imag

    def directivity(self, elevations: ArrayLike) -> Real:
        """Two-dimensional, against the power in the sky, as [elevation, feed]."""
        cosine, sine = np.cos(np.atleast_1d(elevations)), np.sin(np.atleast_1d(elevations))
        field = self._far_field(cosine, sine)
        if self.reflector.impedance is not None:
            field += self.reflector.reflection(sine)[:, None] * self._far_field(cosine, -sine)
        directivity = 2 * np.pi * abs(field) ** 2 / self.powers[0]
        return np.where(directivity < 1e-24, 0, directivity)  # along a lossy plane the two waves cancel exactly

    def near_field(self, x: Real, y: Real) -> Complex:
        """H of the first feed on a grid [y, x], over its free field at the arc's middle. NaN on the feed's branch cut."""
        antenna, source = self.reflector, self.source[0]
        feed_x, feed_y = antenna.point(source)
        distance = np.sqrt((x - feed_x) ** 2 + (y[:, None] - feed_y) ** 2)
        on_cut = distance.real < 0.1
        field = hankel2(0, _K * np.where(on_cut, 1, distance)) / 4j
        field += _double_layer(x, y, *antenna._nodes, antenna.arc.basis @ self.coefficients[:, 0])
        if antenna.impedance is not None:
            path = _Spectrum.for_region(abs(x).max() + antenna.arc.radius, y.max() + antenna.top, 2 * antenna.clearance)
            down = self._far_field(path.cosine, -path.sine)[:, 0]
            amplitudes = down * antenna.reflection(path.sine) * path.weights / (4j * np.pi)
            for part in np.array_split(np.arange(len(down)), 1 + len(down) // 2000):  # to bound the memory
                rows = _plane_waves(0 * path.cosine[part], -path.sine[part], 0 * y, y) * amplitudes[part, None]
                field += rows.T @ _plane_waves(-path.cosine[part], 0 * path.sine[part], x, 0 * x)
        return np.where(on_cut, np.nan, field / abs(hankel2(0, _K * (antenna.arc.radius - source)) / 4))
