"""Integrals of the Green's function G = exp(-j k R) / 4 pi R between coaxial or parallel rings."""

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos
from radiolab.physics.numerics.quadrature import crowded_rule, gauss

_NEAR = 3.0  # segments whose centres are fewer lengths apart than this need the graded rule


@inline_kernel
def _static(rho: float, source_rho: float, gap_squared: float) -> tuple[float, float, float]:
    """The integrals of cos(m alpha) / 4 pi R round a ring, m = 0, 1, 2, by the arithmetic-geometric mean."""
    far_squared = gap_squared + 4 * rho * source_rho
    mu = max(4 * rho * source_rho / far_squared, 1e-100)
    a, b = 1.0, np.sqrt(max(gap_squared / far_squared, 1e-60))
    c_squared, power, series = mu, 1.0, 0.0
    while c_squared > 1e-16 * mu:
        a, b = (a + b) / 2, np.sqrt(a * b)
        c_squared = (c_squared / (4 * a)) ** 2
        power *= 2
        series += power * c_squared
    g0 = 1 / (2 * a * np.sqrt(far_squared))
    g1 = g0 * series / mu
    return g0, g1, (4 * (2 - mu) / mu * g1 - g0) / 3


@kernel
def _static_moments(rho: Real, z: Real, mirror: float, plain: Real, outer: Real, inner: Real) -> Real:
    count = len(rho) - 1
    moments = np.zeros((3, count, 2, count, 2))
    for i in range(count):
        dr, dz = rho[i + 1] - rho[i], z[i + 1] - z[i]
        for j in range(i + 1):
            r0, z0, sr, sz = rho[j], mirror * z[j], rho[j + 1] - rho[j], mirror * (z[j + 1] - z[j])
            apart = (rho[i] + dr / 2 - r0 - sr / 2) ** 2 + (z[i] + dz / 2 - z0 - sz / 2) ** 2
            near = apart < _NEAR**2 * max(dr**2 + dz**2, sr**2 + sz**2)
            first, second = (outer, inner) if near else (plain, plain)
            for p in range(first.shape[1]):
                t = first[0, p]
                r, h = rho[i] + t * dr, z[i] + t * dz
                # The inner rule starts from the source's nearest point, where the logarithm is.
                split = min(max(((r - r0) * sr + (h - z0) * sz) / (sr**2 + sz**2), 0.0), 1.0) if near else 0.0
                for end in range(2):
                    span = end - split
                    for q in range(second.shape[1] if span != 0 else 0):
                        s = split + span * second[0, q]
                        g = _static(r, r0 + s * sr, (r - r0 - s * sr) ** 2 + (h - z0 - s * sz) ** 2)
                        for m in range(3):
                            value = g[m] * first[1, p] * second[1, q] * abs(span)
                            moments[m, i, 0, j, 0] += value * (1 - t) * (1 - s)
                            moments[m, i, 0, j, 1] += value * (1 - t) * s
                            moments[m, i, 1, j, 0] += value * t * (1 - s)
                            moments[m, i, 1, j, 1] += value * t * s
            for m in range(3 if j < i else 0):
                for a in range(2):
                    for b in range(2):
                        moments[m, j, b, i, a] = moments[m, i, a, j, b]
    return moments


@kernel
def _retardation(rho: Real, z: Real, mirror: float, k: float, cosine: Real, weights: Real) -> Complex:
    """What the wave adds to the static ring integrals: cos(m alpha) (exp(-j k R) - 1) / 4 pi R, which is bounded."""
    values = np.empty((3, len(rho), len(rho)), np.complex128)
    for i in range(len(rho)):
        for j in range(i + 1):
            gap_squared, product = (rho[i] - rho[j]) ** 2 + (z[i] - mirror * z[j]) ** 2, 2 * rho[i] * rho[j]
            re0 = im0 = re1 = im1 = re2 = im2 = 0.0
            for n in range(len(cosine)):
                c = cosine[n]
                distance = np.sqrt(gap_squared + product * (1 - c))
                sin, cos = sincos(k * distance / 2)
                scale = -sin * weights[n] / (np.pi * distance)
                re, im, c2 = scale * sin, scale * cos, 2 * c * c - 1
                re0, im0 = re0 + re, im0 + im
                re1, im1 = re1 + re * c, im1 + im * c
                re2, im2 = re2 + re * c2, im2 + im * c2
            values[0, i, j] = values[0, j, i] = complex(re0, im0)
            values[1, i, j] = values[1, j, i] = complex(re1, im1)
            values[2, i, j] = values[2, j, i] = complex(re2, im2)
    return values


@kernel
def _between_axes(rho: Real, z: Real, mirror: float, k: float, distance: float, turns: Real) -> Complex:
    """2 pi times the means of G and of G cos(phi - phi') over two rings whose axes are `distance` apart."""
    values = np.empty((2, len(rho), len(rho)), np.complex128)
    cos1, sin1, cos2, sin2 = turns[0], turns[1], turns[2], turns[3]
    for i in range(len(rho)):
        for j in range(i + 1):
            height_squared = (z[i] - mirror * z[j]) ** 2
            re0 = im0 = re1 = im1 = 0.0
            for n in range(len(cos1)):
                x, y = distance + rho[i] * cos1[n] - rho[j] * cos2[n], rho[i] * sin1[n] - rho[j] * sin2[n]
                r = np.sqrt(x * x + y * y + height_squared)
                sin, cos = sincos(k * r)
                re, im, c = cos / r, -sin / r, cos1[n] * cos2[n] + sin1[n] * sin2[n]
                re0, im0, re1, im1 = re0 + re, im0 + im, re1 + re * c, im1 + im * c
            values[0, i, j] = values[0, j, i] = complex(re0, im0) / (2 * len(cos1))
            values[1, i, j] = values[1, j, i] = complex(re1, im1) / (2 * len(cos1))
    return values


def along(nodes: Real, fractions: Real) -> Real:
    """A quantity that is linear between nodes, at the same fractions of every segment."""
    return (nodes[:-1, None] + np.diff(nodes)[:, None] * fractions).ravel()


def _project(values: Complex, fractions: Real, weights: Real) -> Complex:
    """Samples [m, point, point] onto the falling and the rising ramp of each segment: [m, 2 segments, 2 segments]."""
    ramps = np.stack([1 - fractions, fractions], axis=1) * weights[:, None]
    for _ in range(2):
        values = (values.reshape(-1, len(fractions)) @ ramps).reshape(*values.shape[:2], -1).transpose(0, 2, 1)
    return values


def coaxial_moments(rho: Real, z: Real, k: float, mirror: float = 1.0) -> Complex:
    """The means of ramp x ramp x g_m over pairs of segments, m = 0, 1, 2; with `mirror` -1 the source is at -z.

    g_m is the integral of G cos(m alpha) round the source ring.
    """
    fractions, weights = gauss(0, 1, 3)
    s, w = gauss(0, 1, 12)
    toward_ends, toward_start = np.array(crowded_rule(12)), np.array([s**4, 4 * s**3 * w])
    static = _static_moments(rho, z, mirror, np.array([fractions, weights]), toward_ends, toward_start)
    alpha, alpha_weights = gauss(0, np.pi, int(1.6 * k * rho.max()) + 16)
    wave = _retardation(along(rho, fractions), along(z, fractions), mirror, k, np.cos(alpha), alpha_weights)
    moments = _project(wave, fractions, weights)
    return moments + static.reshape(moments.shape)


def parallel_moments(rho: Real, z: Real, k: float, distance: float, mirror: float = 1.0) -> Complex:
    """The same for m = 0, 1 between two equal bodies side by side, averaged round the observer's ring too."""
    # Even steps round a ring converge as (radius / distance to the other body) to the power of their number.
    half = int(np.clip(np.ceil(4 / np.log(distance / rho.max() - 1)), 3, 16) + k * rho.max())
    phi = (np.arange(2 * half) + 0.5) * np.pi / half
    first, second = np.repeat(phi[:half], 2 * half), np.tile(phi, half)
    turns = np.array([np.cos(first), np.sin(first), np.cos(second), np.sin(second)])
    fractions, weights = gauss(0, 1, 2)
    values = _between_axes(along(rho, fractions), along(z, fractions), mirror, k, distance, turns)
    return _project(values, fractions, weights)
