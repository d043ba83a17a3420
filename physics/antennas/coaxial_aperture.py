"""Transient radiation of a coaxial line that ends in a conducting plane, with the line's own field imposed there.

After a 1 V step, an observer at (rho, z) hears at time t from a circle of radius s = sqrt(c^2 t^2 - z^2) on the
plane. Its triangles with each edge p = a, b have the angle beta_p opposite rho and phi_p opposite s. With R = c t,
L = ln(b / a), h = (beta_a - beta_b) / (pi rho L) and g = (phi_a - phi_b) / (pi L):

    Z0 H = h,    E_rho = z (h / R + integral of h dR / R^2),    E_z = g / R + integral of g dR / R^2.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe, erfc, j0, j1, jv

from radiolab.physics import ModelError, Real
from radiolab.physics.constants import EPS0, Z0, C
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.peaks import zoom_in
from radiolab.physics.numerics.quadrature import gauss, panels

__all__ = ["CoaxialAperture", "Waveform"]

_NODE, _WEIGHT = gauss(0, 1, 8)
_REACH = 7.0  # standard deviations of the signal
_LEAST_ANGLE, _MOST_ANGLE = np.radians([0.001, 89])


@kernel
def _step_terms(a: float, b: float, rho: float, s: float) -> tuple[float, float]:
    """h and g. The angles come from the triangle's area, since an arc cosine loses half its digits near 0 and pi."""
    beta, phi = 0.0, 0.0
    for p, sign in ((a, 1.0), (b, -1.0)):
        area = math.sqrt(max((s - rho + p) * (s + rho - p) * (rho + p - s) * (rho + p + s), 0.0))
        beta += sign * math.atan2(area, p * p + (s - rho) * (s + rho))
        phi += sign * math.atan2(area, p * p - (s - rho) * (s + rho))
    return beta / (np.pi * rho * math.log(b / a)), phi / (np.pi * math.log(b / a))


@kernel
def _nodes(a: float, b: float, rho: float, z: float, blur: float, least: int) -> Real:
    """Rows of R - r, its quadrature weight, R, h and g. Nodes crowd toward the corners, which get a weight of 0."""
    start, r = max(0.0, rho - b, a - rho), math.hypot(rho, z)
    corners = np.array(
        [start, max(min(abs(rho - a), abs(rho - b)), start), max(abs(rho - a), abs(rho - b)), rho + a, rho + b]
    )
    if corners[2] > corners[3]:
        corners[2], corners[3] = corners[3], corners[2]
    counts = np.zeros(4, np.int64)
    for k in range(4):
        span = math.hypot(corners[k + 1], z) - math.hypot(corners[k], z)
        if corners[k + 1] > corners[k]:
            counts[k] = least + (int(0.4 * span / blur) if blur > 0 else 0)
    out, n = np.empty((5, 8 * counts.sum() + 5)), 0
    for k in range(5):
        for i in range(-1, 8 * counts[k] if k < 4 else 0):
            s, ds = corners[k], 0.0
            if i >= 0:
                u, half = np.pi * (i // 8 + _NODE[i % 8]) / counts[k], (corners[k + 1] - corners[k]) / 2
                s, ds = s + half * (1 - math.cos(u)), half * math.sin(u) * np.pi * _WEIGHT[i % 8] / counts[k]
            far = math.hypot(s, z)
            out[0, n], out[1, n], out[2, n] = (s - rho) * (s + rho) / (far + r), ds * s / far, far
            out[3, n], out[4, n] = _step_terms(a, b, rho, s)
            n += 1
    return out


@kernel
def _ideal(nodes: Real, z: float) -> Real:
    """Rows of E_rho, E_z and Z0 H at the nodes."""
    fields, static_rho, static_z = np.empty((3, nodes.shape[1])), 0.0, 0.0
    for i in range(nodes.shape[1]):
        far, h, g = nodes[2, i], nodes[3, i], nodes[4, i]
        share = nodes[1, i] / far**2
        fields[0, i] = z * (h / far + static_rho + h * share / 2)
        fields[1, i] = g / far + static_z + g * share / 2
        fields[2, i] = h
        static_rho, static_z = static_rho + h * share, static_z + g * share
    return fields


@kernel
def _smoothed(nodes: Real, z: float, blur: float, gaussian: bool, first: float, step: float, count: int) -> Real:
    """The same at R - r = first + step x (0 ... count - 1), by Duhamel's integral over the nodes."""
    fields, settled = np.zeros((3, count)), np.zeros((2, count + 1))
    for i in range(nodes.shape[1]):
        lag, far, h, g = nodes[0, i], nodes[2, i], nodes[1, i] * nodes[3, i], nodes[1, i] * nodes[4, i]
        low = min(max(math.ceil((lag - _REACH * blur - first) / step), 0), count)
        high = min(max(math.ceil((lag + _REACH * blur - first) / step), 0), count)
        for j in range(low, high):
            x = (first + j * step - lag) / blur
            bell = math.exp(-x * x / 2)
            volts = bell if gaussian else math.erfc(-x / 2**0.5) / 2
            slope = (-x * bell if gaussian else bell / (2 * np.pi) ** 0.5) / blur
            electric = (slope + volts / far) / far
            fields[0, j] += z * h * electric
            fields[1, j] += g * electric
            fields[2, j] += h * slope
        if not gaussian:
            settled[0, high] += z * h / far**2
            settled[1, high] += g / far**2
    for row in range(2):
        static = 0.0
        for j in range(count):
            static += settled[row, j]
            fields[row, j] += static
    return fields


@kernel
def _fluences(a: float, b: float, r: float, angles: Real, blur: float, gaussian: bool, least: int) -> Real:
    out = np.zeros(len(angles))
    for k in range(len(angles)):
        sine, cosine = math.sin(angles[k]), math.cos(angles[k])
        nodes, step = _nodes(a, b, r * sine, r * cosine, blur, least), 0.8 * blur
        if blur > 0:
            count = int((nodes[0, -1] - nodes[0, 0] + 10 * blur) / step) + 1
            fields = _smoothed(nodes, r * cosine, blur, gaussian, nodes[0, 0] - 5 * blur, step, count)
        else:
            fields = _ideal(nodes, r * cosine)
        for i in range(fields.shape[1]):
            out[k] += (fields[0, i] * cosine - fields[1, i] * sine) * fields[2, i] * (step if blur > 0 else nodes[1, i])
    return out


@kernel
def _snapshots(a: float, b: float, rho: Real, z: Real, blur: float, gaussian: bool, reach: Real) -> Real:
    out = np.zeros((len(reach), len(rho), len(z)))
    for i in range(len(rho)):
        for j in range(len(z)):
            if blur > 0:
                first, step = reach[0] - math.hypot(rho[i], z[j]), reach[1] - reach[0]
                fields = _smoothed(
                    _nodes(a, b, rho[i], z[j], 2 * blur, 1), z[j], blur, gaussian, first, step, len(reach)
                )
            for k in range(len(reach)):
                if blur > 0:
                    out[k, i, j] = fields[2, k]
                elif z[j] < reach[k] < math.hypot(rho[i] + b, z[j]):
                    out[k, i, j] = _step_terms(a, b, rho[i], math.sqrt(reach[k] ** 2 - z[j] ** 2))[0]
    return out


class Waveform(NamedTuple):
    """Fields (V/m for 1 V) against t - r / c (s)."""

    time: Real
    e_rho: Real
    e_z: Real
    zh: Real


@dataclass(frozen=True)
class CoaxialAperture:
    """Radii `inner` and `outer` (m), the inner conductor positive.

    The voltage is a 1 V step with a Gaussian slope of standard deviation `tau` (s), which may be 0, or, if
    `gaussian`, that Gaussian itself with a peak of 1 V. `detail` is the least number of 8-point panels between corners.
    """

    inner: float
    outer: float
    tau: float = 0.0
    gaussian: bool = False

    def __post_init__(self) -> None:
        if self.gaussian and not self.tau:
            raise ModelError("A gaussian pulse needs a rise time above 0.")

    def waveform(self, distance: float, angle: float, detail: int = 40) -> Waveform:
        """At `distance` (m) from the centre and `angle` (rad, above 0) from the axis."""
        z, blur = float(distance * np.cos(angle)), float(C * self.tau)
        nodes = _nodes(float(self.inner), float(self.outer), float(distance * np.sin(angle)), z, blur, detail)
        if not blur:
            return Waveform(nodes[0] / C, *_ideal(nodes, z))
        lag = np.arange(nodes[0, 0] - 5 * blur, nodes[0, -1] + 5 * blur, blur / (1 + 0.6 * detail))
        return Waveform(lag / C, *_smoothed(nodes, z, blur, self.gaussian, lag[0], lag[1] - lag[0], len(lag)))

    def fluence(self, distance: float, angles: ArrayLike, detail: int = 8) -> Real:
        """The energy (J/m^2) that passes outward at each angle."""
        radii, places = (float(self.inner), float(self.outer), float(distance)), np.array(angles, float, ndmin=1)
        return _fluences(*radii, places, float(C * self.tau), self.gaussian, detail) / (Z0 * C)

    def brightest(self, distance: float, count: int = 100, detail: int = 8, zooms: int = 5) -> tuple[float, float]:
        """The angle between 0.001° and 89° with the largest fluence, and that fluence, from a scan of `count` angles."""
        angles = np.geomspace(_LEAST_ANGLE, _MOST_ANGLE, count)
        angle, fluence = zoom_in(lambda some: self.fluence(distance, some, detail), angles, zooms, 9)
        return float(angle), float(fluence)

    def radiated_energy(self) -> float:
        """Joules into the half-space. An ideal step radiates just as much as it leaves in the static field."""
        a, b, blur = self.inner, self.outer, C * self.tau
        scale = EPS0 / np.log(b / a) ** 2
        if not blur:
            return float(4 * scale * (a + b) * (ellipe(4 * a * b / (a + b) ** 2) - 1))
        xi, weight = panels(np.linspace(0, 6 / blur, 12 + int(3 * b / blur)), 8)
        x = xi * blur
        passed = 2 * np.sqrt(np.pi) * x * np.exp(-(x**2)) if self.gaussian else erfc(x)
        return float(np.pi * scale * weight @ (((j0(xi * a) - j0(xi * b)) / xi) ** 2 * passed))

    def mode_series(self, distance: float, angle: float, lag: float) -> float:
        """E_rho of the ideal step at t = r / c + `lag`, as an integral over radial modes: a slow, independent check.

        Each mode xi has the time factor J0(xi s) + 2 sum of q^m J_2m(xi s), with q = (c t - z) / (c t + z). The
        integral is rounded off at a hundredth of the outer radius, so keep away from the waveform's corners.
        """
        rho, z, far = distance * np.sin(angle), distance * np.cos(angle), distance + C * lag
        s, q, top = np.sqrt(far**2 - z**2), (far - z) / (far + z), 300 / self.outer
        xi, weight = panels(np.linspace(0, top, int(top * (s + rho + self.outer) / 8)), 8)
        series = j0(xi * s) + 2 * sum(q**m * jv(2 * m, xi * s) for m in range(1, int(-10 / np.log(q)) + 2))
        modes = (j0(xi * self.inner) - j0(xi * self.outer)) * j1(xi * rho) * np.exp(-((3 * xi / top) ** 2))
        return float(weight @ (modes * series) / np.log(self.outer / self.inner))

    def snapshots(self, rho: Real, z: Real, times: Real) -> Real:
        """Z0 H[time, rho, z] at positive coordinates and evenly spaced times, accurate enough for a picture."""
        return _snapshots(float(self.inner), float(self.outer), rho, z, float(C * self.tau), self.gaussian, C * times)
