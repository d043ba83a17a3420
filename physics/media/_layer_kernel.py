"""The recursion of `layers`, compiled so that each stage runs over a block of frequencies in vector registers.

Tangential E and H are carried from the back to the front, for both polarizations at once. They are left
multiplied by each layer's decay, so nothing overflows in an opaque layer and no stage divides by them.
"""

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel, sincos

__all__ = ["recurse"]

_BLOCK = 64
# Rows of one scratch array. Offsets known at compile time prove that the rows do not overlap.
_K, _Q, _OVER_Q, _P, _DECAY, _E_S, _H_S, _E_P, _H_P, _GAIN_S, _GAIN_P, _END = range(0, 24 * _BLOCK, 2 * _BLOCK)
_EPS, _OVER_EPS, _FILM, _MEDIUM_END = range(0, 8 * _BLOCK, 2 * _BLOCK)
_RESCALE_EVERY = 24  # layers


@kernel
def _get(rows: Real, at: int) -> complex:
    return complex(rows[at], rows[at + _BLOCK])


@kernel
def _put(rows: Real, at: int, value: complex) -> None:
    rows[at], rows[at + _BLOCK] = value.real, value.imag


@kernel
def _size(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@kernel
def _inverse(z: complex) -> complex:
    scale = 1 / _size(z)
    return complex(z.real * scale, -z.imag * scale)


@inline_kernel
def _exp(x: float) -> float:
    """exp x to 1e-14 without a library call: a power of two, built from its bits, times a Taylor series."""
    held = min(max(x, -300.0), 300.0)
    twos = np.floor(held * 1.4426950408889634 + 0.5)
    u = held - twos * 0.6931471805599453
    tail = 1 / 720 + u * (1 / 5040 + u * (1 / 40320 + u * (1 / 362880 + u * (1 / 3628800 + u / 39916800))))
    series = 1 + u * (1 + u * (1 / 2 + u * (1 / 6 + u * (1 / 24 + u * (1 / 120 + u * tail)))))
    return series * np.int64((np.int64(np.int32(twos)) + 1023) << 52).view(np.float64)


@kernel
def _normal_index(work: Real, medium: Real, along: float) -> None:
    """q = sqrt(eps - along^2) with Im q <= 0, and 1 / q."""
    for i in range(_BLOCK):
        re, im = medium[_EPS + i] - along * along, medium[_EPS + _BLOCK + i]
        re = 1e-16 if abs(re) + abs(im) < 1e-16 else re  # a grazing wave: the limit is smooth
        modulus = np.sqrt(re * re + im * im)
        large = np.sqrt(0.5 * (modulus + abs(re)))
        shared = 1 / (large * modulus)
        small, over_modulus = 0.5 * abs(im) * modulus * shared, large * shared
        real, imag = (large if re >= 0 else small), (small if re >= 0 else large)
        real = -real if im > 0 else real
        _put(work, _Q + i, complex(real, -imag))
        _put(work, _OVER_Q + i, complex(real * over_modulus, imag * over_modulus))


@kernel
def _cross_layer(work: Real, medium: Real, thickness: float) -> None:
    """Multiply (E, H) by P times the layer's matrix, P = exp(-j k q d), and keep the product of the P."""
    for i in range(_BLOCK):
        phase = _get(work, _K + i) * _get(work, _Q + i)
        work[_P + i], work[_P + _BLOCK + i] = phase.real * thickness, _exp(phase.imag * thickness)
    for i in range(_BLOCK):
        sine, cosine = sincos(work[_P + i])
        decay = work[_P + _BLOCK + i]
        _put(work, _P + i, complex(decay * cosine, -decay * sine))
    for i in range(_BLOCK):
        p = _get(work, _P + i)
        _put(work, _DECAY + i, _get(work, _DECAY + i) * p)
        square = p * p
        even = complex(0.5 + 0.5 * square.real, 0.5 * square.imag)
        odd = complex(0.5 - 0.5 * square.real, -even.imag)
        times_q, over_q = odd * _get(work, _Q + i), odd * _get(work, _OVER_Q + i)
        e, h = _get(work, _E_S + i), _get(work, _H_S + i)
        _put(work, _E_S + i, even * e + over_q * h)
        _put(work, _H_S + i, even * h + times_q * e)
        e, h = _get(work, _E_P + i), _get(work, _H_P + i)
        _put(work, _E_P + i, even * e + times_q * _get(medium, _OVER_EPS + i) * h)
        _put(work, _H_P + i, even * h + over_q * _get(medium, _EPS + i) * e)


@kernel
def _cross_film(work: Real, medium: Real) -> None:
    for i in range(_BLOCK):
        film = _get(medium, _FILM + i)
        _put(work, _H_S + i, _get(work, _H_S + i) + film * _get(work, _E_S + i))
        _put(work, _H_P + i, _get(work, _H_P + i) + film * _get(work, _E_P + i))


@kernel
def _rescale(work: Real) -> None:
    """Deep in a stop band the fields would overflow: bring them back to 1, and move the factor into the gains."""
    for i in range(_BLOCK):
        for e, h, gain in ((_E_S, _H_S, _GAIN_S), (_E_P, _H_P, _GAIN_P)):
            scale = 1 / np.sqrt(_size(_get(work, e + i)) + _size(_get(work, h + i)))
            _put(work, e + i, _get(work, e + i) * scale)
            _put(work, h + i, _get(work, h + i) * scale)
            _put(work, gain + i, _get(work, gain + i) * _get(work, _DECAY + i) * scale)
        _put(work, _DECAY + i, 1 + 0j)


@kernel
def _load(media: Real, permittivity: Complex, films: Complex, first: int) -> None:
    """Copy a block of frequencies. The last column stands for all that lie beyond it."""
    for m in range(len(permittivity)):
        medium = media[m]
        for i in range(_BLOCK):
            _put(medium, _EPS + i, permittivity[m, min(first + i, permittivity.shape[1] - 1)])
        for i in range(_BLOCK):
            _put(medium, _OVER_EPS + i, _inverse(_get(medium, _EPS + i)))
        for i in range(_BLOCK if m < len(films) else 0):
            _put(medium, _FILM + i, films[m, min(first + i, films.shape[1] - 1)])


@kernel
def recurse(
    k: Complex,
    along: Real,
    permittivity: Complex,
    thickness: Real,
    films: Complex,
    metal: bool,
    out: Complex,
    power: Real,
) -> None:
    """Fill out[r or t, s or p, angle, frequency] and the transmitted power[s or p, angle, frequency]."""
    work, media = np.empty(_END), np.empty((len(permittivity), _MEDIUM_END))
    behind, back = np.empty(2 * _BLOCK), len(permittivity) - 1
    for first in range(0, len(k), _BLOCK):
        _load(media, permittivity, films, first)
        for i in range(_BLOCK):
            _put(work, _K + i, k[min(first + i, len(k) - 1)])
        front, last = media[0], media[back]
        for a in range(len(along)):
            # The admittance is q for s and eps / q for p.
            _normal_index(work, last, along[a])
            for i in range(_BLOCK):
                q = _get(work, _Q + i)
                _put(behind, i, q)
                for row in (_DECAY, _GAIN_S, _GAIN_P):
                    _put(work, row + i, 0j if metal else 1 + 0j)
                _put(work, _E_S + i, 0j if metal else 1 + 0j)
                _put(work, _H_S + i, 1 + 0j if metal else q)
                _put(work, _E_P + i, 0j if metal else q)
                _put(work, _H_P + i, 1 + 0j if metal else _get(last, _EPS + i))
            for m in range(back - 1, -1, -1):
                if len(films):
                    _cross_film(work, media[m])
                _normal_index(work, media[m], along[a])
                if m:
                    _cross_layer(work, media[m], thickness[m - 1])
                    if m % _RESCALE_EVERY == 0:
                        _rescale(work)
            for i in range(min(_BLOCK, len(k) - first)):
                q_back = _get(behind, i)
                for pol in range(2):
                    y = _get(front, _EPS + i) * _get(work, _OVER_Q + i) if pol else _get(work, _Q + i)
                    e, h = y * _get(work, (_E_P if pol else _E_S) + i), _get(work, (_H_P if pol else _H_S) + i)
                    over = _inverse(e + h)
                    passed = 2 * y * _get(work, _DECAY + i) * _get(work, (_GAIN_P if pol else _GAIN_S) + i) * over
                    flux = (q_back.conjugate() * _get(last, _EPS + i)).real if pol else q_back.real
                    out[0, pol, a, first + i] = (e - h) * over
                    out[1, pol, a, first + i] = passed * q_back if pol else passed
                    power[pol, a, first + i] = _size(passed) * flux / y.real if y.real > 0 else 0.0
