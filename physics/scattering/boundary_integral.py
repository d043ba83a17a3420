"""A plane wave on a homogeneous cylinder of smooth cross-section: Müller's equations, by Nyström's method.

The field u lies along the axis: H for polarization "H", E for "E". The unknowns are u and its outer normal
derivative v on the contour; the inner derivative is nu v, with nu = eps for "H" and 1 for "E". With S, K, K'
and T the single layer, the double layer and their normal derivatives, outside (0) and inside (1):

    u + (K1 - K0) u + (S0 - nu S1) v = u_inc
    (1 + nu) v / 2 + (T1 - T0) u + (K0' - nu K1') v = du_inc / dn

Kress's rule integrates the logarithm, so the error falls exponentially with the number of nodes. The two
mirror symmetries split the system into four. Lengths are in any unit, and k in its inverse.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.media.fresnel import decaying_sqrt
from radiolab.physics.numerics.bessel import fill_cylinder_waves
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.scattering.contours import MIRROR_SIGNS, Contour, periodic_derivative

__all__ = ["AxialField", "StaticPlasmon", "SurfaceField", "solve", "solve_converged", "static_plasmons"]

AxialField = Literal["H", "E"]
"""Which field lies along the cylinder."""

_BATCH_BYTES = 2**21
_DEEPEST_DECAY = 600  # nepers across the body; beyond, J overflows
_NODE_COUNTS = (64, 96, 144, 216, 324, 484)


@lru_cache(maxsize=16)
def _kress_weights(count: int) -> Real:
    """By the difference of two nodes' indices: Kress's weight less the plain logarithm ln(4 sin^2(delta / 2))."""
    delta, p = 2 * np.pi * np.arange(count) / count, np.arange(1, count // 2)
    weights = -2 * np.cos(np.outer(delta, p)) @ (1 / p) - 2 / count * np.cos(count * delta / 2)
    weights[1:] -= np.log(4 * np.sin(delta[1:] / 2) ** 2)
    return weights


def _pairs(contour: Contour) -> tuple[Real, Real]:
    """The geometry of node i and each image of node l, for i <= l in the first quadrant, as flat arrays.

    Returns the rows R, ln R, d.n / R, d.n' / R, n.n', Kress's weight and 1 where the two coincide;
    and each node's length, curvature and ln|r'|. A node on an axis is its own image, and counts half.
    """
    size = len(contour) // 4 + 1
    rows, columns = np.triu_indices(size)
    i, l = np.repeat(rows, 4), contour.images[:, columns].T.ravel()
    d, n = contour.points[i] - contour.points[l], contour.normals.conj()
    r = np.where(i == l, contour.weights[i], abs(d))
    kress = _kress_weights(len(contour))[i - l]
    pairs = [r, np.log(r), (d * n[i]).real / r, (d * n[l]).real / r, (n[i] * n[l].conj()).real, kress, i == l]
    nodes = np.array([contour.weights, contour.curvature, np.log(contour.speed)])[:, :size].copy()
    nodes[0, [0, -1]] /= 2
    return np.array(pairs), nodes


@kernel
def _weighted_waves(k: complex, pairs: Real, waves: Complex) -> None:
    """Leaves in waves[2:] the S and (-jk / 4) H1 of one medium, with Kress's correction."""
    fill_cylinder_waves(k, pairs[0], pairs[1], waves)
    for p in range(pairs.shape[1]):
        correction = pairs[5, p] / (4 * np.pi)
        if k.imag != 0:  # a window keeps J, which grows in a metal, to where the logarithm is
            q = (pairs[0, p] * k.imag / 3) ** 2
            correction *= np.exp(-q) * (1 + q * (1 + q * (1 / 2 + q / 6)))
        waves[2, p] = -0.25j * waves[2, p] - correction * waves[0, p]
        waves[3, p] = k * (-0.25j * waves[3, p] - correction * waves[1, p])


@inline_kernel
def _folded(values: Complex, row: int, symmetry: int) -> complex:
    in_y, in_x = MIRROR_SIGNS[symmetry, 1], MIRROR_SIGNS[symmetry, 2]
    a, b, c, d = values[row, 0], values[row, 1], values[row, 2], values[row, 3]
    return complex(
        a.real + in_y * b.real + in_x * (c.real + in_y * d.real),
        a.imag + in_y * b.imag + in_x * (c.imag + in_y * d.imag),
    )


@kernel
def _assemble(pairs: Real, nodes: Real, outer: Complex, inner: Complex, contrast: Complex, out: Complex) -> None:
    """out[problem, symmetry class] becomes the matrix of Müller's equations."""
    size = nodes.shape[1]
    waves0, waves1 = np.empty((4, pairs.shape[1]), np.complex128), np.empty((4, pairs.shape[1]), np.complex128)
    # Rows: the blocks S and T, then K and K' for (i, l), then K and K' for (l, i).
    values = np.empty((6, 4), np.complex128)
    for problem in range(len(outer)):
        k0, k1, nu = outer[problem], inner[problem], contrast[problem]
        _weighted_waves(k0, pairs, waves0)
        _weighted_waves(k1, pairs, waves1)
        square0, square1, log0, log1 = k0 * k0, k1 * k1, np.log(k0 / 2), np.log(k1 / 2)
        p = 0
        for i in range(size):
            for l in range(i, size):
                for image in range(4):
                    if pairs[6, p]:
                        shift = nodes[2, i] + np.euler_gamma + pairs[5, p] / 2
                        s0, s1 = -0.25j - (log0 + shift) * (0.5 / np.pi), -0.25j - (log1 + shift) * (0.5 / np.pi)
                        values[1, image] = 0.5 * (square1 * (s1 + 0.25 / np.pi) - square0 * (s0 + 0.25 / np.pi))
                        values[2, image] = values[4, image] = 0
                        values[3, image] = values[5, image] = (nu - 1) * (nodes[1, i] / (4 * np.pi))
                    else:
                        s0, s1, c, c_source = waves0[2, p], waves1[2, p], pairs[2, p], pairs[3, p]
                        plain, weighted = waves1[3, p] - waves0[3, p], nu * waves1[3, p] - waves0[3, p]
                        bend = (pairs[4, p] - 2 * c * c_source) / pairs[0, p]
                        values[1, image] = plain * bend + (square1 * s1 - square0 * s0) * (c * c_source)
                        values[2, image], values[3, image] = plain * c_source, weighted * c
                        values[4, image], values[5, image] = plain * -c, weighted * -c_source
                    values[0, image] = s0 - nu * s1
                    p += 1
                for symmetry in range(4):
                    matrix = out[problem, symmetry]
                    single, hyper = _folded(values, 0, symmetry), _folded(values, 1, symmetry)
                    for row, column, first in ((i, l, 2), (l, i, 4)):
                        length = nodes[0, column]
                        matrix[row, size + column], matrix[size + row, column] = single * length, hyper * length
                        matrix[row, column] = _folded(values, first, symmetry) * length
                        matrix[size + row, size + column] = _folded(values, first + 1, symmetry) * length
            for symmetry in range(4):
                out[problem, symmetry, i, i] += 1
                out[problem, symmetry, size + i, size + i] += (1 + nu) * 0.5


@kernel
def _radiate(points: Complex, normals: Complex, k: Real, u: Complex, v: Complex, angles: Real) -> Complex:
    """[problem, angle]: the far-field integral of u and v, which already carry the nodes' weights."""
    out = np.empty((len(k), len(angles)), np.complex128)
    for a in range(len(angles)):
        ex, ey = np.cos(angles[a]), np.sin(angles[a])
        for problem in range(len(k)):
            real = imag = 0.0
            for i in range(len(points)):
                sine, cosine = sincos(k[problem] * (ex * points[i].real + ey * points[i].imag))
                tilt = k[problem] * (ex * normals[i].real + ey * normals[i].imag)
                re, im = -tilt * u[problem, i].imag - v[problem, i].real, tilt * u[problem, i].real - v[problem, i].imag
                real, imag = real + re * cosine - im * sine, imag + re * sine + im * cosine
            out[problem, a] = complex(imag / 4, -real / 4)
    return out


@dataclass(frozen=True, eq=False)
class SurfaceField:
    """u and v on the contour (the last axis), for one problem or an array of them. Widths come times k."""

    contour: Contour
    k: Real
    inner_k: Complex
    contrast: Complex
    """nu: the inner normal derivative over the outer."""
    direction: float
    u: Complex
    v: Complex

    def pattern(self, angles: ArrayLike) -> Complex:
        """Phi on a last axis of angles in radians: far away, the scattered field is Phi times H0(k r)."""
        contour = self.contour
        u, v = ((values * contour.weights).reshape(-1, len(contour)) for values in (self.u, self.v))
        found = _radiate(contour.points, contour.normals, self.k.flatten(), u, v, np.array(angles, float).ravel())
        return found.reshape(*self.k.shape, -1)

    @cached_property
    def scattering(self) -> Any:
        """(2 / pi) times the integral of |Phi|^2 over all angles."""
        size = self.k.max() * abs(self.contour.points).max()
        count = 2 * int(size + 3 * size ** (1 / 3) + 5)
        return 4 * np.mean(abs(self.pattern(2 * np.pi * np.arange(count) / count)) ** 2, axis=-1)

    @property
    def absorption(self) -> Any:
        """The power that flows in through the contour: Im of the integral of u* v."""
        return (self.u.conj() * self.v).imag @ self.contour.weights

    @property
    def extinction(self) -> Any:
        """-4 Re Phi straight ahead. By the optical theorem it equals scattering plus absorption."""
        return -4 * self.pattern(self.direction)[..., 0].real

    @property
    def echo(self) -> Any:
        """4 |Phi|^2 back toward the source."""
        return 4 * abs(self.pattern(self.direction + np.pi)[..., 0]) ** 2

    def transverse(self, side: Literal["outside", "inside"]) -> Real:
        """At each node, the field across the axis (|E| for "H", |H| for "E") over the incident one."""
        along = abs(periodic_derivative(self.u)) / self.contour.speed
        if side == "inside":
            along = along / abs(self.contrast)[..., None]
        return np.hypot(abs(self.v), along) / self.k[..., None]


def solve(
    contour: Contour, k: ArrayLike, permittivity: ArrayLike, direction: float, polarization: AxialField = "H"
) -> SurfaceField:
    """The field of a unit wave that travels at the angle `direction` (radians) to the x axis.

    `k` is the real wavenumber outside, and `permittivity` is relative to the outside, with Im <= 0.
    Arrays of them are broadcast and solved together, as for a spectrum.
    """
    outer, eps = np.broadcast_arrays(np.asarray(k, float), np.asarray(permittivity, complex))
    if not (np.all(outer > 0) and np.all(abs(eps) > 1e-9) and np.all(eps.imag <= 0)):
        raise ModelError("The boundary integral needs k > 0, and a permittivity that is not zero and has no gain.")
    index = decaying_sqrt(eps)
    inner, contrast = outer * index, eps if polarization == "H" else np.ones_like(eps)
    if 2 * abs(inner.imag).max() * abs(contour.points).max() > _DEEPEST_DECAY:
        raise ModelError("The skin depth is too small a part of this body for the boundary integral.")

    size = len(contour) // 4 + 1
    quadrant, heading = contour.images[:, :size], np.exp(-1j * direction)
    wavenumbers = outer.reshape(-1, 1, 1)
    wave = np.exp(-1j * wavenumbers * (contour.points[quadrant] * heading).real)
    slope = -1j * wavenumbers * (contour.normals[quadrant] * heading).real * wave
    parts = MIRROR_SIGNS / 4 @ np.concatenate([wave, slope], axis=-1)

    geometry, media = _pairs(contour), [a.astype(complex).ravel() for a in (outer, inner, contrast)]
    batch = max(1, _BATCH_BYTES // (256 * size**2))
    matrices = np.empty((min(batch, outer.size), 4, 2 * size, 2 * size), complex)
    for start in range(0, outer.size, batch):
        k0, k1, nu = (a[start : start + batch] for a in media)
        _assemble(*geometry, k0, k1, nu, matrices)
        sources = parts[start : start + batch]
        sources[:] = np.linalg.solve(matrices[: len(k0)], sources[..., None])[..., 0]

    unfolded = (MIRROR_SIGNS @ parts).reshape(*outer.shape, 4, 2 * size)
    u, v = np.empty((2, *outer.shape, len(contour)), complex)
    u[..., quadrant], v[..., quadrant] = unfolded[..., :size], unfolded[..., size:]
    return SurfaceField(contour, outer, np.asarray(inner), contrast, direction, u, v)


def solve_converged(
    shape: Callable[[int], Contour],
    k: float,
    permittivity: complex,
    direction: float,
    polarization: AxialField = "H",
    tolerance: float = 1e-5,
) -> tuple[SurfaceField, float]:
    """`solve` on ever more nodes of `shape(count)`, until the widths and the field on the y axis settle.

    Also returns their last relative change, which is above `tolerance` if 484 nodes were not enough.
    """
    before: Array | None = None
    change = np.inf
    for count in _NODE_COUNTS:
        field = solve(shape(count), k, permittivity, direction, polarization)
        on_axis = field.transverse("outside")[[count // 4, 3 * count // 4]]
        now = np.array([field.scattering, field.absorption, *on_axis])
        if before is not None:
            floor = [1e-16, 1e-8, 1e-3, 1e-3]  # below these, a value is as good as zero
            change = float(np.max(abs(now - before) / (abs(now) + floor)))
            if change < tolerance:
                break
        before = now
    return field, change


@dataclass(frozen=True, eq=False)
class StaticPlasmon:
    """A surface charge (at the nodes, at most 1) that sustains itself at one relative permittivity."""

    permittivity: float
    charge: Real


def static_plasmons(contour: Contour, odd_in: Literal["x", "y", "both", "neither"], count: int) -> list[StaticPlasmon]:
    """The `count` electrostatic modes of one symmetry whose permittivities lie farthest from -1.

    eps = (2 mu - 1) / (2 mu + 1), where mu is an eigenvalue of K' at k = 0; mu = -1/2 is a net charge, and no mode.
    """
    signs, size = MIRROR_SIGNS[("neither", "y", "x", "both").index(odd_in)], len(contour) // 4 + 1
    quadrant = contour.images[:, :size]
    d = contour.points[:size, None, None] - contour.points[quadrant]
    same = np.arange(size)[:, None, None] == quadrant
    flux = np.where(same, contour.curvature[quadrant] / 2, (contour.normals[:size, None, None] / (d + same)).real)
    lengths = contour.weights[:size] * np.r_[0.5, np.ones(size - 2), 0.5]
    values, vectors = np.linalg.eig(signs @ flux * lengths / (-2 * np.pi))
    first = int(odd_in == "neither")
    modes = []
    for index in np.argsort(-abs(values))[first : first + count]:
        mu, vector, charge = values[index].real, vectors[:, index], np.empty(len(contour))
        charge[quadrant] = np.outer(signs, (vector / vector[np.argmax(abs(vector))]).real)
        modes.append(StaticPlasmon((2 * mu - 1) / (2 * mu + 1), charge))
    return modes
