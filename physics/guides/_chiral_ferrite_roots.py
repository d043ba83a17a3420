"""The dispersion function of the chiral-ferrite plate guide, and all its real roots."""

from typing import NamedTuple

import numpy as np

from radiolab.physics import Real
from radiolab.physics.numerics.jit import kernel

_TOUCHING = 1e-13  # a minimum this small against the sum of the terms' sizes is a double root


class Layers(NamedTuple):
    """The guide at one frequency. Thicknesses are in radians of free space; the ferrite's mu_perp is a / b."""

    plus: float
    minus: float
    impedance: float
    chiral_depth: float
    eps: float
    a: float
    b: float
    g: float
    ferrite_depth: float


@kernel
def _standing(h_squared: float, depth: float) -> tuple[float, float, float]:
    """cos(h l), sin(h l) / h and 1, all divided by exp(|h| l) where h is imaginary."""
    h = np.sqrt(abs(h_squared))
    if h_squared > 0:
        return np.cos(h * depth), np.sin(h * depth) / h, 1.0
    less = np.expm1(-2 * h * depth)
    return 1 + less / 2, -less / (2 * h) if h > 0 else depth, np.sqrt(1 + less)


@kernel
def dispersion(n: float, layers: Layers) -> tuple[float, float]:
    """The determinant of the boundary conditions, free of poles and false zeros, and a bound on its terms."""
    plus, minus, impedance, chiral_depth, eps, a, b, g, ferrite_depth = layers
    hp, hm, hh = plus * plus - n * n, minus * minus - n * n, eps - n * n
    cp, sp, one_plus = _standing(hp, chiral_depth)
    cm, sm, one_minus = _standing(hm, chiral_depth)
    ce, se, _ = _standing(eps * a / b - n * n, ferrite_depth)
    ch, sh, _ = _standing(hh, ferrite_depth)
    sines, cosines, two = (plus / minus * hm + minus / plus * hp) * sp * sm, 2 * cp * cm, 2 * one_plus * one_minus
    t, u, v = hh * sh / (eps * impedance), a * se / impedance, g * n * se + b * ce
    first, last = (
        2 * ch * u * (hp * sp * cm / plus + hm * sm * cp / minus),
        2 * t * v * (minus * cp * sm + plus * sp * cm),
    )
    value = first + ch * v * (sines - cosines + two) - t * u * (sines - cosines - two) + last
    return value, abs(first) + abs(last) + (abs(ch * v) + abs(t * u)) * (abs(sines) + abs(cosines) + two)


@kernel
def _next_index(n: float, step: float, layers: Layers) -> float:
    """The next n >= 0 to try, such that no standing wave turns by much more than `step` radians."""
    stride = step * (1 + n) / 4
    plus, minus, _, chiral_depth, eps, a, b, _, ferrite_depth = layers
    for square, depth in (
        (plus**2, chiral_depth),
        (minus**2, chiral_depth),
        (eps, ferrite_depth),
        (eps * a / b, ferrite_depth),
    ):
        turn_squared = (square - n * n) * depth * depth
        if depth > 0 and turn_squared > -9:
            stride = min(stride, step * np.sqrt(max(turn_squared, 1.0)) / (depth * depth * (n + stride)))
    return n + stride


@kernel
def _bisect(low: float, high: float, layers: Layers) -> float:
    negative = dispersion(low, layers)[0] < 0
    for _ in range(46):
        middle = (low + high) / 2
        if (dispersion(middle, layers)[0] < 0) == negative:
            low = middle
        else:
            high = middle
    return (low + high) / 2


@kernel
def _bottom(low: float, high: float, sign: float, layers: Layers) -> tuple[float, float]:
    """Place and relative height of the least sign times the function, or of a place where that is clearly negative."""
    place = height = 0.0
    for _ in range(50):
        place, other = low + 0.4 * (high - low), high - 0.4 * (high - low)
        value, size = dispersion(place, layers)
        height = sign * value / size
        if height < -_TOUCHING:
            break
        if sign * value < sign * dispersion(other, layers)[0]:
            high = other
        else:
            low = place
    return place, height


@kernel
def real_roots(largest: float, step: float, layers: Layers) -> Real:
    """Rising roots with |n| <= `largest`. Every dip is searched for a close pair; a touching zero counts twice."""
    half = [0.0]
    while half[-1] < largest:
        half.append(min(_next_index(half[-1], step, layers), largest))
    middle = len(half) - 1
    n, values = np.empty(2 * middle + 1), np.empty(2 * middle + 1)
    for i in range(len(n)):
        n[i] = half[i - middle] if i >= middle else -half[middle - i]
        values[i] = dispersion(n[i], layers)[0]
    roots, count = np.empty(len(n) + 2), 0
    for i in range(len(n) - 1):
        sign, after = -1.0 if values[i] < 0 else 1.0, min(i + 2, len(n) - 1)
        if (values[i + 1] < 0) != (values[i] < 0):
            roots[count] = _bisect(n[i], n[i + 1], layers)
            count += 1
        elif sign * values[i] > sign * values[i + 1] < sign * values[after]:
            place, height = _bottom(n[i], n[after], sign, layers)
            if height < -_TOUCHING:
                roots[count], roots[count + 1] = _bisect(n[i], place, layers), _bisect(place, n[after], layers)
            else:
                roots[count] = roots[count + 1] = place
            count += 2 * (height < _TOUCHING)
    return roots[:count]
