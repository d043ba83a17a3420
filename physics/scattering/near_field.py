"""The field in and around a cylinder, from its values on the contour by Green's formula."""

from dataclasses import dataclass

import numpy as np

from radiolab.physics import Array, Complex, Real
from radiolab.physics.numerics.bessel import fill_cylinder_waves
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.scattering.boundary_integral import SurfaceField
from radiolab.physics.scattering.contours import Contour, periodic_derivative, upsample

__all__ = ["NearField", "near_field"]

_FINEST = 16  # times the contour's own nodes
_DECAY = 16.0  # the trapezoid rule's error is exp(-nodes * distance / speed)


@dataclass(frozen=True, eq=False)
class NearField:
    """Maps [y, x] on the same `axis` both ways, relative to the incident wave."""

    axis: Real
    axial: Complex
    """The phasor u."""
    transverse: Real
    """The size of the other field: |E| if u is H, and |H| if u is E."""


@kernel
def _locate(places: Complex, points: Complex, speed: Real) -> tuple[Array, Real]:
    """For places in the first quadrant: the nearest node, and the least distance in units of the parameter."""
    nearest, clearance = np.zeros(len(places), np.int64), np.empty(len(places))
    for p, place in enumerate(places):
        least = tightest = np.inf
        for i in range(len(points) // 4 + 1):
            square = (place.real - points[i].real) ** 2 + (place.imag - points[i].imag) ** 2
            tightest = min(tightest, square / speed[i] ** 2)
            if square < least:
                least, nearest[p] = square, i
        clearance[p] = np.sqrt(tightest)
    return nearest, clearance


@kernel
def _green(places: Complex, points: Complex, normals: Complex, k: complex, u: Complex, v: Complex) -> Complex:
    """[value, d/dx or d/dy; image; place] of K u - S v. u and v are [image, node], and carry the weights."""
    count = len(points)
    out = np.empty((3, 4, len(places)), np.complex128)
    r, log_r, waves = np.empty(count), np.empty(count), np.empty((4, count), np.complex128)
    kernels = np.empty((6, count), np.complex128)
    for p, place in enumerate(places):
        for i in range(count):
            r[i] = np.sqrt((place.real - points[i].real) ** 2 + (place.imag - points[i].imag) ** 2)
            log_r[i] = np.log(r[i])
        fill_cylinder_waves(k, r, log_r, waves)
        for i in range(count):
            ex, ey = (place.real - points[i].real) / r[i], (place.imag - points[i].imag) / r[i]
            c = ex * normals[i].real + ey * normals[i].imag
            single, first = -0.25j * waves[2, i], -0.25j * k * waves[3, i]
            turning = first * (1 / r[i])
            radial = (k * k * single - 2 * turning) * c
            kernels[0, i], kernels[1, i] = first * c, -single
            kernels[2, i], kernels[3, i] = turning * normals[i].real + radial * ex, first * ex
            kernels[4, i], kernels[5, i] = turning * normals[i].imag + radial * ey, first * ey
        for image in range(4):
            value = along_x = along_y = 0j
            for i in range(count):
                value += kernels[0, i] * u[image, i] + kernels[1, i] * v[image, i]
                along_x += kernels[2, i] * u[image, i] + kernels[3, i] * v[image, i]
                along_y += kernels[4, i] * u[image, i] + kernels[5, i] * v[image, i]
            out[0, image, p], out[1, image, p], out[2, image, p] = value, along_x, along_y
    return out


def near_field(field: SurfaceField, reach: float, half_pixels: int) -> NearField:
    """The total field of one solved problem on a square of half-side `reach`, with 2 `half_pixels` a side.

    The nearer a pixel is to the contour, the finer the contour is sampled for it; the very nearest take a
    first-order Taylor step from the surface. Each pixel of one quadrant serves its three mirror images too.
    """
    half = (np.arange(half_pixels) + 0.5) * reach / half_pixels
    places = (half + 1j * half[:, None]).ravel()
    fine = Contour(upsample(field.contour.points, _FINEST))
    u, v = (upsample(values, _FINEST)[fine.images] for values in (field.u, field.v))
    k, nu = float(field.k), complex(field.contrast)

    nearest, clearance = _locate(places, fine.points, fine.speed)
    offset = (places - fine.points[nearest]) / fine.normals[nearest]  # out of the surface + j along it
    inside = offset.real < 0
    stride = np.minimum(2 ** np.floor(np.log2(len(fine) * clearance / _DECAY + 1e-9)), _FINEST)

    normal = v[:, nearest] * np.where(inside, nu, 1)
    along = (periodic_derivative(u) / fine.speed)[:, nearest]
    found = np.array([u[:, nearest] + offset.real * normal + offset.imag * along, normal, along])
    for step in np.unique(stride[stride >= 1]).astype(int):
        points, normals, weights = fine.points[::step].copy(), fine.normals[::step].copy(), step * fine.weights[::step]
        for side, wavenumber, sign, slope in ((~inside, k, 1, 1), (inside, field.inner_k, -1, nu)):
            chosen = side & (stride == step)
            sources = (np.ascontiguousarray(sign * weights * a[:, ::step]) for a in (u, slope * v))
            found[:, :, chosen] = _green(places[chosen], points, normals, complex(wavenumber), *sources)

    lit = ~inside & (stride >= 1)
    kx, ky = k * np.cos(field.direction) * np.c_[[1, 1, -1, -1]], k * np.sin(field.direction) * np.c_[[1, -1, 1, -1]]
    wave = np.exp(-1j * (kx * places[lit].real + ky * places[lit].imag))
    found[:, :, lit] += [wave, -1j * kx * wave, -1j * ky * wave]

    def tiled(images: Array) -> Array:
        own, below, left, opposite = images.reshape(4, half_pixels, half_pixels)
        return np.block([[opposite[::-1, ::-1], below[::-1]], [left[:, ::-1], own]])

    transverse = np.hypot(abs(found[1]), abs(found[2])) / (k * np.where(inside, abs(nu), 1))
    return NearField(np.r_[-half[::-1], half], tiled(found[0]), tiled(transverse))
