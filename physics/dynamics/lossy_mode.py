"""One driven mode of a cavity whose filling conducts nonlinearly.

    x' = y - J(x) + I sin(Omega t),    y' = -x,    J(x) = x / Q + g2 x^2 + g3 x^3

x and y are the electric and magnetic amplitudes, and time is in 1 / omega_0. One mode is a fair model while J is
small beside x. Where J rises everywhere, any two motions merge, so none can have a period longer than the drive's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel

__all__ = ["LossyMode", "Ringing"]

_Law = tuple[float, float, float]


@inline_kernel
def _current(x: float, law: _Law) -> float:
    return x * (law[0] + x * (law[1] + x * law[2]))


@inline_kernel
def _step(x: float, y: float, h: float, law: _Law, early: float, middle: float, late: float) -> tuple[float, ...]:
    """One step of RK4 under three samples of the drive: the new x and y, and the three trial values of x."""
    d1 = y - _current(x, law) + early
    x2 = x + h / 2 * d1
    d2 = y - h / 2 * x - _current(x2, law) + middle
    x3 = x + h / 2 * d2
    d3 = y - h / 2 * x2 - _current(x3, law) + middle
    x4 = x + h * d3
    d4 = y - h * x3 - _current(x4, law) + late
    return x + h / 6 * (d1 + 2 * (d2 + d3) + d4), y - h / 6 * (x + 2 * (x2 + x3) + x4), x2, x3, x4


@kernel
def _march(x: Real, y: Real, step: Real, law: _Law, force: Real, periods: int, record: Real) -> None:
    """Advance one oscillator for each `step`, side by side. `record[period, phase, oscillator]` gets the last periods."""
    for period in range(len(record) - periods, len(record)):
        for n in range(record.shape[1]):
            early, middle, late = force[2 * n], force[2 * n + 1], force[2 * n + 2]
            if period >= 0:
                for k in range(x.size):
                    record[period, n, k] = x[k]
            for k in range(x.size):
                x[k], y[k], _, _, _ = _step(x[k], y[k], step[k], law, early, middle, late)


@inline_kernel
def _slope(x: float, law: _Law) -> float:
    return law[0] + x * (2 * law[1] + 3 * x * law[2])


@kernel
def _multiplier(x: float, y: float, h: float, law: _Law, drive: float, sine: Real) -> float:
    """Newton's method for the orbit of the drive's period, and the modulus of its larger multiplier; NaN on failure."""
    for _ in range(40):
        # The real parts of (u, v) follow a nudge to x, and the imaginary parts a nudge to y.
        p, q, u, v = x, y, 1 + 0j, 1j
        for n in range(0, sine.size - 1, 2):
            d1 = v - _slope(p, law) * u
            p, q, p2, p3, p4 = _step(p, q, h, law, drive * sine[n], drive * sine[n + 1], drive * sine[n + 2])
            u2 = u + h / 2 * d1
            d2 = v - h / 2 * u - _slope(p2, law) * u2
            u3 = u + h / 2 * d2
            d3 = v - h / 2 * u2 - _slope(p3, law) * u3
            u4 = u + h * d3
            d4 = v - h * u3 - _slope(p4, law) * u4
            u, v = u + h / 6 * (d1 + 2 * (d2 + d3) + d4), v - h / 6 * (u + 2 * (u2 + u3) + u4)
        trace, area, size = u.real + v.imag, u.real * v.imag - u.imag * v.real, abs(x) + abs(y) + drive
        dx = (u.imag * (q - y) - (v.imag - 1) * (p - x)) / (1 - trace + area)
        dy = (v.real * (p - x) - (u.real - 1) * (q - y)) / (1 - trace + area)
        move = (abs(dx) + abs(dy)) / size
        if move < 1e-9:
            split = trace * trace / 4 - area
            return abs(trace) / 2 + np.sqrt(split) if split > 0 else np.sqrt(area)
        x, y = x + dx / max(1, 2 * move), y + dy / max(1, 2 * move)
    return np.nan


@kernel
def _multipliers(x: Real, y: Real, step: Real, law: _Law, drive: Real, sine: Real) -> Real:
    found = np.empty(x.size)
    for k in range(x.size):
        found[k] = _multiplier(x[k], y[k], step[k], law, drive[k], sine)
    return found


def _sine(steps: int) -> Real:
    return np.sin(np.linspace(0, 2 * np.pi, 2 * steps + 1))


class Ringing(NamedTuple):
    """x as [period of the drive, phase, frequency], for an even number of periods."""

    x: Real

    def last(self, periods: int) -> "Ringing":
        """The end of the record; `periods` is even."""
        return Ringing(self.x[-periods:])

    def line(self, order: float) -> Complex:
        """The complex amplitude at `order` times the drive's frequency, for a multiple of one half."""
        steps = self.x.shape[1]
        folded = self.x.reshape(-1, 2 * steps, self.x.shape[2]).mean(0)
        return np.exp(-2j * np.pi * order * np.arange(2 * steps) / steps) @ folded / steps


@dataclass(frozen=True)
class LossyMode:
    """A mode of quality Q, with g2 = `quadratic` and g3 = `cubic`. Frequencies are in the mode's own."""

    quality: float
    quadratic: float = 0.0
    cubic: float = 0.0

    @property
    def _law(self) -> _Law:
        return 1 / self.quality, float(self.quadratic), float(self.cubic)

    def current(self, x: ArrayLike) -> Real:
        """J(x)."""
        return np.polyval([*self._law[::-1], 0], np.asarray(x, float))

    def _steps(self, frequency: Real, drive: float, start: float, fineness: float) -> int:
        """Steps a period: enough for accuracy, and for RK4 to stay stable where J is steepest."""
        if self.cubic < 0 or (self.quadratic and not self.cubic):
            raise ModelError("Nothing limits the amplitude in this medium: it needs a positive cubic loss.")
        fold = 2 * self.quadratic**2 / self.cubic if self.quadratic else 0
        steepest = max(6 * np.cbrt(self.cubic * drive**2), 3 * self.cubic * start**2, fold)
        rate = np.maximum(fineness * np.maximum(20, 10 * frequency), steepest)
        return int(np.ceil((2 * np.pi * rate / frequency).max()))

    def ring(
        self,
        drive: float,
        frequency: ArrayLike,
        start: float,
        settle_time: float,
        periods: int,
        *,
        whole: bool = False,
        fineness: float = 1.0,
    ) -> Ringing:
        """From x = `start`, y = 0, by RK4 at each frequency: `periods` after settling or, if `whole`, all of the run."""
        omega = np.atleast_1d(np.asarray(frequency, float))
        steps = self._steps(omega, drive, start, fineness)
        total = 2 * int(np.ceil(settle_time * omega.max() / (4 * np.pi))) + periods
        x, y = np.full(omega.size, float(start)), np.zeros(omega.size)
        record = np.empty((total if whole else periods, steps, omega.size))
        _march(x, y, 2 * np.pi / (steps * omega), self._law, drive * _sine(steps), total, record)
        if not np.isfinite(x).all():
            raise ModelError("The amplitude ran away. Lower the quadratic loss, or raise the cubic one.")
        return Ringing(record)

    def floquet_growth(
        self, drive: ArrayLike, frequency: ArrayLike, guess: ArrayLike | None = None, fineness: float = 1.0
    ) -> Real:
        """The growth rate of a nudge to the orbit that has the drive's period, stable or not; NaN if none is found.

        `guess` is that orbit's complex amplitude, by default the averaged theory's. The arguments broadcast.
        """
        guess = self.forced_wave(drive, frequency) if guess is None else guess
        shape = np.broadcast_shapes(*map(np.shape, (drive, frequency, guess)))
        current, omega = (np.broadcast_to(a, shape).astype(float).ravel() for a in (drive, frequency))
        wave, steps = np.broadcast_to(guess, shape).ravel(), self._steps(omega, current.max(), 0, fineness)
        x, y = wave.real.astype(float), self.quadratic * abs(wave) ** 2 / 2 - wave.imag / omega
        found = _multipliers(x, y, 2 * np.pi / (steps * omega), self._law, current, _sine(steps))
        return (omega / (2 * np.pi) * np.log(found)).reshape(shape)

    def forced_wave(self, drive: ArrayLike, frequency: ArrayLike) -> Complex:
        """X in x = Re X exp(j Omega t) by averaging, without g2: X (1/Q + 3 g3 |X|^2 / 4 + j (Omega - 1/Omega)) = -j I."""
        current, omega = np.asarray(drive, float), np.asarray(frequency, float)
        linear, cubic = 1 / self.quality + 1j * (omega - 1 / omega), 0.75 * self.cubic
        square = current**2 / np.maximum(abs(linear) ** 2, np.cbrt(cubic * current**2) ** 2)
        for _ in range(8):  # Newton's method descends on a convex cubic from this upper bound
            load = linear + cubic * square
            square = square - (square * abs(load) ** 2 - current**2) / (abs(load) ** 2 + 2 * cubic * square * load.real)
        return -1j * current / (linear + cubic * square)

    def half_growth(self, drive: ArrayLike, frequency: ArrayLike) -> Real:
        """s = (Re sqrt(g2^2 P^2 - xi^2) - 1/Q - 3 g3 P^2 / 2) / 2 of a weak wave at Omega / 2, by averaging.

        P = 2 I / 3 is the forced amplitude and xi = 1 - 4 / Omega^2. It holds near Omega = 2.
        """
        pump, detuning = 2 * np.asarray(drive) / 3, 1 - 4 / np.asarray(frequency) ** 2
        gain = np.sqrt(np.maximum((self.quadratic * pump) ** 2 - detuning**2, 0))
        return (gain - 1 / self.quality - 1.5 * self.cubic * pump**2) / 2

    def half_amplitude(self, drive: ArrayLike, frequency: ArrayLike) -> Real:
        """sqrt(8 s / 3 g3), at which that wave settles; 0 where it does not grow."""
        growth = np.maximum(self.half_growth(drive, frequency), 0)
        return np.sqrt(8 * growth / (3 * self.cubic)) if growth.any() else growth
