"""Waves sent straight up into a magnetised, horizontally layered plasma: indices, virtual heights, absorption.

Heights are in metres, frequencies in Hz, and the dip of the magnetic field in radians, short of vertical.
"""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import C
from radiolab.physics.media.plasma import permittivity, plasma_frequency
from radiolab.physics.numerics.jit import inline_kernel, kernel
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Mode", "Profile", "cutoff", "longitudinal_wave", "reflected_frequency"]

Mode = Literal["O", "X"]
"""The ordinary or the extraordinary wave."""

_Wave = tuple[float, float, float, float, bool]  # f, Y = f_H / f, Y_L^2, Y_T^2 / 2, and whether the mode is X
_NODES, _WEIGHTS = gauss(0, 1, 8)


def reflected_frequency(plasma: ArrayLike, gyro: float, mode: Mode) -> Real:
    """The frequency that turns back where the plasma frequency is `plasma`."""
    half = gyro / 2 if mode == "X" else 0.0
    return half + np.hypot(plasma, half)


def cutoff(frequency: ArrayLike, gyro: float, mode: Mode) -> Real:
    """The plasma frequency at which a wave turns back: f, or sqrt(f (f - f_H)) for X (NaN up to f_H)."""
    f = np.asarray(frequency, float)
    square = f * (f - gyro * (mode == "X"))
    return np.sqrt(np.where(square > 0, square, np.nan))


def longitudinal_wave(
    frequency: float, density: ArrayLike, collisions: ArrayLike, gyro: float, mode: Mode
) -> tuple[Complex, Real]:
    """Permittivity and amplitude absorption (nepers per metre) of a quasi-longitudinal wave, after Appleton.

    `density` is in 1/m^3, `collisions` in 1/s, and `gyro` is the gyrofrequency times the cosine of the field's angle.
    """
    rate = np.asarray(collisions) / (2 * np.pi)
    eps = permittivity(frequency, plasma_frequency(density), rate, gyro if mode == "O" else -gyro)
    return eps, -2 * np.pi * frequency / C * np.sqrt(eps).imag


@inline_kernel
def _group_index(w: float, along: float, across: float, extraordinary: bool) -> float:
    """d(f n)/df of Appleton's n^2 = 1 - X / (1 + m), for w = 1 - X, along = Y_L^2 and across = Y_T^2 / 2.

    m is written so that nothing is 0/0 at X = 1. Names with d are derivatives with respect to ln f.
    """
    x = 1 - w
    root = math.sqrt(across * across + along * w * w)
    q = across + root
    dq = (along * w * (2 * x - w) - 2 * across * across) / root - 2 * across
    if extraordinary:
        m = -q / w
        dm = -(dq + 2 * x * m) / w
    else:
        m = along * w / q
        dm = (2 * along * (x - w) - m * dq) / q
    share = 1 / (1 + m)
    square = (w + m) * share
    return (square + x * share * (1 + dm * share / 2)) / math.sqrt(square)


@inline_kernel
def _path_rate(v: float, wave: _Wave) -> float:
    """The group path per unit of `_stretch`, where f_N^2 is below its cutoff by v^2."""
    f, y, along, across, x_mode = wave
    return v * _group_index((v / f) ** 2 + y * x_mode, along, across, x_mode)


@inline_kernel
def _stretch(gap: float, slope: float, bend: float, rise: float) -> float:
    """The integral of ds / sqrt(gap + slope s + bend s^2), from 0 until the radicand has grown by `rise`."""
    growth = rise / (math.sqrt(gap + rise) + math.sqrt(gap))
    if bend == 0:
        return 2 * growth / slope
    rate = math.sqrt(bend)
    steepening = bend * rise / (math.sqrt(slope * slope / 4 + bend * rise) + slope / 2)
    return math.log1p((rate * growth + steepening) / (rate * math.sqrt(gap) + slope / 2)) / rate


@kernel
def _piece_path(gap: float, slope: float, bend: float, rise: float, wave: _Wave) -> float:
    """The group path through a piece where f_N^2 is below its cutoff by gap + slope s + bend s^2.

    In the variable t, dt = ds / sqrt(that), neither a turning point nor a layer's peak is singular. The panels
    shrink toward the dense end until they resolve the thin region where the wave becomes quasi-transverse.
    """
    f, y, along, across, x_mode = wave
    if y == 0:
        return f * _stretch(gap, slope, bend, rise)
    finest = f * f * (y * (1 - y) if x_mode else across / math.sqrt(along + across)) / 2
    if bend > 0:
        finest = min(finest, slope * slope / (4 * bend))
    finest = max(finest, gap, 1e-12 * rise)
    rate, first, path = math.sqrt(bend), math.sqrt(gap), 0.0
    high = _stretch(gap, slope, bend, rise)
    while high > 0:
        rise = rise / 9 if rise > finest else 0.0
        low = _stretch(gap, slope, bend, rise) if rise > 0 else 0.0
        span = high - low
        if bend == 0:  # a loop of its own, or its vector form would compute the exponentials too
            for node in range(len(_NODES)):
                v = first + slope * (low + span * _NODES[node]) / 2
                path += span * _WEIGHTS[node] * _path_rate(v, wave)
        else:
            for node in range(len(_NODES)):
                grown = math.exp(rate * (low + span * _NODES[node]))
                v = (first * (grown + 1 / grown) + slope / (2 * rate) * (grown - 1 / grown)) / 2
                path += span * _WEIGHTS[node] * _path_rate(v, wave)
        high = low
    return path


@kernel
def _ascend(
    z: Real, square: Real, bends: Real, f: float, gyro: float, dip: float, x_mode: bool, paths: Real
) -> tuple[int, float]:
    """Fill `paths` with the group path up to each height, the last one to the turning point.

    Gives the index of that last entry and the turning point's height, which is NaN if the wave escapes.
    """
    y = gyro / f if gyro > 1e-9 * f else 0.0
    along, across = (y * math.sin(dip)) ** 2, (y * math.cos(dip)) ** 2 / 2
    level, wave = f * f * (1 - y * x_mode), (f, y, along, across, x_mode)
    paths[0] = z[0]
    if level <= square[0]:
        return 0, z[0] if level > 0 else np.nan
    for i in range(len(bends)):
        length, bend = z[i + 1] - z[i], bends[i]
        thin, dense = min(square[i], square[i + 1]), max(square[i], square[i + 1])
        slope = max((dense - thin) / length - bend * length, 0.0)
        if dense >= level:
            steeper = math.sqrt(slope * slope + 4 * bend * (dense - level))
            if steeper == 0:  # exactly a critical frequency: the delay is infinite
                return i, np.nan
            paths[i + 1] = paths[i] + _piece_path(0.0, steeper, bend, level - thin, wave)
            return i + 1, z[i + 1] - 2 * (dense - level) / (slope + steeper)
        if dense > thin:
            path = _piece_path(level - dense, slope, bend, dense - thin, wave)
        elif y == 0:
            path = length * f / math.sqrt(level - dense)
        else:
            path = length * _group_index(1 - dense / (f * f), along, across, x_mode)
        paths[i + 1] = paths[i] + path
    return len(bends), np.nan


@kernel
def _virtual_heights(
    z: Real, square: Real, bends: Real, frequencies: Real, gyro: float, dip: float, x_mode: bool
) -> Real:
    paths, heights = np.empty(len(z)), np.empty(len(frequencies))
    for n in range(len(frequencies)):
        last, turning = _ascend(z, square, bends, frequencies[n], gyro, dip, x_mode, paths)
        heights[n] = np.nan if math.isnan(turning) else paths[last]
    return heights


@dataclass(frozen=True, eq=False)
class Profile:
    """The squared plasma frequency `square` at rising `heights`, with vacuum below the first.

    Between two heights z0 and z1 it is the chord plus bend (z - z0) (z1 - z). Bends are not negative, and a
    peak lies on one of the heights.
    """

    heights: Real
    square: Real
    bends: Real

    @classmethod
    def tabulated(cls, heights: ArrayLike, plasma: ArrayLike) -> Self:
        """A profile whose electron density is linear between the samples of the plasma frequency."""
        z = np.array(heights, float)
        if len(z) < 2 or np.shape(plasma) != z.shape or not np.all(np.diff(z) > 0):
            raise ModelError("A profile needs two or more rising heights, and a plasma frequency for each.")
        return cls(z, np.array(plasma, float) ** 2, np.zeros(len(z) - 1))

    def refined(self, parts: int) -> Self:
        """The same profile with every piece cut into `parts`."""
        share = np.arange(parts) / parts
        length = np.diff(self.heights)[:, None]
        bulge = self.bends[:, None] * length**2 * share * (1 - share)
        square = self.square[:-1, None] + np.diff(self.square)[:, None] * share + bulge
        heights = np.append(self.heights[:-1, None] + length * share, self.heights[-1])
        return type(self)(heights, np.append(square, self.square[-1]), np.repeat(self.bends, parts))

    @property
    def critical_frequencies(self) -> Real:
        """The plasma frequencies of the peaks that can be seen from below, rising: the cusps of an ionogram."""
        before = np.maximum.accumulate(np.append(0.0, self.square[:-1]))
        return np.sqrt(self.square[(self.square > before) & (self.square >= np.append(self.square[1:], 0.0))])

    def virtual_height(self, frequency: ArrayLike, gyro: float = 0.0, dip: float = 0.0, mode: Mode = "O") -> Real:
        """The integral of the group index up to the turning point, without collisions; NaN if there is no echo.

        It is good to about a centimetre, and exact without a field.
        """
        f = np.array(frequency, float)
        field = float(gyro), float(dip), mode == "X"
        return _virtual_heights(self.heights, self.square, self.bends, f.ravel(), *field).reshape(f.shape)

    def ascent(
        self, frequency: float, gyro: float = 0.0, dip: float = 0.0, mode: Mode = "O"
    ) -> tuple[Real, Real, bool]:
        """Heights that a pulse passes on its way up, the times at which it does, and whether it turns at the last."""
        paths = np.empty(len(self.heights))
        field = float(gyro), float(dip), mode == "X"
        last, turning = _ascend(self.heights, self.square, self.bends, float(frequency), *field, paths)
        turns = not math.isnan(turning)
        heights = np.append(self.heights[:last], turning if turns else self.heights[last])
        return np.append(0.0, heights), np.append(0.0, paths[: last + 1]) / C, turns
