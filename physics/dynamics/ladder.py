"""A ladder of inductors and voltage-dependent capacitors between a voltage source and a resistor.

    dI_n/dt = V_(n-1) - V_n,    dV_n/dt = s(V_n) (I_n - I_(n+1) - g V_n),    V_N = R I_N

Time is in sqrt(L0 C0), resistance in sqrt(L0 / C0), and voltage in C0 / 2 C2 for the charge Q = C0 V - C2 V^2.
The inverse capacitance s is 1 ("linear"), 1 / (1 - V) ("quadratic") or 1 + V ("toda", the Toda lattice).
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel

__all__ = ["Capacitor", "Ladder", "SineResponse", "Transient", "drive_with_sine", "soliton", "soliton_speed"]

Capacitor = Literal["linear", "toda", "quadratic"]
"""The three laws of the inverse capacitance above."""

# Between these voltages the capacitance is neither infinite nor nearly zero.
_SAFE = {"linear": (-np.inf, np.inf), "toda": (-1 + 1e-6, np.inf), "quadratic": (-np.inf, 0.95)}
_MOST_SECTIONS = 128
_STEPS_A_BATCH = 50_000

# Every vector lies at a fixed place in one array. The compiler can then prove that no two overlap, which
# loops this short need if vector instructions are to pay. It also wants them over a thousand numbers apart,
# or it fears stalls and stays scalar. A vector is its voltages, then its currents.
_CURRENTS = 1096
_STATE, _TRIAL, _OTHER, _SUM, _TANGENT = (2 * _CURRENTS * place for place in range(5))


@inline_kernel
def _combine(w: Real, place: int, slope: float, stage: int, step: float) -> None:
    """One stage of classical Runge-Kutta for one number of the state."""
    if stage == 0:
        w[_SUM + place] = slope
        w[_TRIAL + place] = w[place] + 0.5 * step * slope
    elif stage == 1:
        w[_SUM + place] += 2 * slope
        w[_OTHER + place] = w[place] + 0.5 * step * slope
    elif stage == 2:
        w[_SUM + place] += 2 * slope
        w[_TRIAL + place] = w[place] + step * slope
    else:
        w[place] += step / 6 * (w[_SUM + place] + slope)


@inline_kernel
def _stage(
    w: Real, at: int, stage: int, source: float, step: float, line: tuple[int, float, float, float, bool, bool]
) -> None:
    """Take the slopes of the vector that lies `at` a place, and of its tangent."""
    sections, load, leak, rise, quadratic, tangent = line
    near = at + _TANGENT
    w[at], w[at + sections] = source, load * w[at + _CURRENTS + sections - 1]
    if tangent:
        w[near + sections] = load * w[near + _CURRENTS + sections - 1]
        for k in range(sections):
            v, dv = w[at + k + 1], w[near + k + 1]
            s = 1 / (1 - v) if quadratic else 1 + rise * v
            inflow = w[at + _CURRENTS + k] - w[at + _CURRENTS + k + 1] - leak * v
            extra = w[near + _CURRENTS + k] - w[near + _CURRENTS + k + 1] - leak * dv
            _combine(w, _TANGENT + _CURRENTS + k, w[near + k] - dv, stage, step)
            _combine(w, _TANGENT + k + 1, s * extra + (s * s if quadratic else rise) * dv * inflow, stage, step)
    for k in range(sections):
        v = w[at + k + 1]
        s = 1 / (1 - v) if quadratic else 1 + rise * v
        inflow = w[at + _CURRENTS + k] - w[at + _CURRENTS + k + 1] - leak * v
        _combine(w, _CURRENTS + k, w[at + k] - v, stage, step)
        _combine(w, k + 1, s * inflow, stage, step)


@kernel
def _march(
    w: Real,
    source: Real,
    step: float,
    line: tuple[int, float, float, float, bool, bool],
    safe: tuple[float, float],
    output: Real,
    film: Real,
    stride: int,
    done: int,
) -> int:
    """Fill `output` with V_N before each step, and the ring `film` with every `stride`th state. Gives the steps made."""
    sections, load = line[:2]
    for n in range(output.size):
        w[sections] = 0.0
        unsafe = 0
        for k in range(sections):
            unsafe += not ((w[k + 1] > safe[0]) & (w[k + 1] < safe[1]))
        w[0], w[sections] = source[2 * n], load * w[_CURRENTS + sections - 1]
        if unsafe:
            return n
        output[n] = w[sections]
        if (done + n) % stride == 0:
            row = (done + n) // stride % film.shape[0]
            for k in range(sections + 1):
                film[row, k] = w[k]
        _stage(w, _STATE, 0, source[2 * n], step, line)
        _stage(w, _TRIAL, 1, source[2 * n + 1], step, line)
        _stage(w, _OTHER, 2, source[2 * n + 1], step, line)
        _stage(w, _TRIAL, 3, source[2 * n + 2], step, line)
    w[0], w[sections] = source[-1], load * w[_CURRENTS + sections - 1]
    return output.size


@dataclass(frozen=True)
class Ladder:
    """N = `sections` inductors and N - 1 capacitors, each with the conductance `leak` across it."""

    sections: int
    load: float = 1.0
    capacitor: Capacitor = "toda"
    leak: float = 0.0

    def __post_init__(self) -> None:
        if not 2 <= self.sections <= _MOST_SECTIONS:
            raise ModelError(f"A ladder has from 2 to {_MOST_SECTIONS} sections, not {self.sections}.")

    def reflection(self, frequency: ArrayLike) -> Complex:
        """(R exp(j phi/2) - 1) / (R exp(-j phi/2) + 1) at the load, where omega = 2 sin(phi/2) < 2 and no leak."""
        half = np.exp(1j * np.arcsin(np.asarray(frequency) / 2))
        return (self.load * half - 1) / (self.load / half + 1)

    def transfer(self, frequency: ArrayLike) -> Complex:
        """V_N / V_0 for a small signal, by Kirchhoff's laws from the load back to the source."""
        rate = 1j * np.asarray(frequency, float)
        current = np.ones_like(rate) / self.load
        voltage = 1 + rate * current
        for _ in range(self.sections - 1):
            current = current + (rate + self.leak) * voltage
            voltage = voltage + rate * current
        return 1 / voltage

    def stored_energy(self, voltages: Real, currents: Real) -> float:
        """The sum of I^2 / 2 over the inductors and of the integral of V dQ over the capacitors."""
        v = voltages[1:-1]
        electric = v - np.log1p(v) if self.capacitor == "toda" else v**2 / 2 - (self.capacitor != "linear") * v**3 / 3
        return float(electric.sum() + (currents**2).sum() / 2)


class Transient:
    """A ladder that starts at rest and is stepped by RK4. It films its last `frames` states, `stride` steps apart."""

    def __init__(self, ladder: Ladder, step: float, frames: int = 1, stride: int = 1000) -> None:
        self.ladder, self.step, self.steps = ladder, step, 0
        self.broken = False
        """True once a capacitor has left the range of its law. The run stops there."""
        self._work = np.zeros(2 * _TANGENT)
        self._film, self._stride = np.zeros((frames, ladder.sections + 1)), stride
        self._disturbed = False

    @property
    def voltages(self) -> Real:
        """V_0 to V_N now."""
        return self._work[: self.ladder.sections + 1].copy()

    @property
    def currents(self) -> Real:
        """I_1 to I_N now."""
        return self._work[_CURRENTS : _CURRENTS + self.ladder.sections].copy()

    def advance(self, source: Real) -> Real:
        """Step on, given V_0 now and at every half step; gives V_N at the start of each step."""
        ladder, output = self.ladder, np.empty(len(source) // 2)
        law = float(ladder.capacitor == "toda"), ladder.capacitor == "quadratic"
        line = (ladder.sections, float(ladder.load), float(ladder.leak), *law, self._disturbed)
        safe = _SAFE[ladder.capacitor]
        made = _march(self._work, source, self.step, line, safe, output, self._film, self._stride, self.steps)
        self.steps += made
        self.broken = made < output.size
        return output[:made]

    def stretch(self) -> float:
        """ln of the growth of a small disturbance since the last call; the first call plants it."""
        count = self.ladder.sections
        places = _TANGENT + np.r_[1:count, _CURRENTS : _CURRENTS + count]
        if not self._disturbed:
            self._work[places], self._disturbed = np.sin(np.arange(1.0, 2 * count) ** 2), True
        size = np.linalg.norm(self._work[places])
        self._work[places] /= size
        return float(np.log(size))

    def film(self) -> tuple[Real, Real]:
        """The times of the frames, and V[frame, node]."""
        taken = -(-self.steps // self._stride)
        kept = np.arange(max(0, taken - len(self._film)), taken)
        return kept * self._stride * self.step, self._film[kept % len(self._film)]


@dataclass(frozen=True)
class SineResponse:
    """`output[period, phase]` is V_N from the start; the record is its rows from `settled` on."""

    transient: Transient
    output: Real
    settled: int
    lyapunov: float | None

    @property
    def record(self) -> Real:
        """V_N[period, phase] after settling."""
        return self.output[self.settled :]


def drive_with_sine(
    ladder: Ladder,
    frequency: float,
    amplitude: float,
    settle_time: float = 20_000,
    record_time: float = 20_000,
    *,
    overshoot: float = 1.0,
    step: float = 0.05,
    lyapunov: bool = True,
    film_time: float = 80.0,
    progress: Callable[[float], None] = lambda fraction: None,
) -> SineResponse:
    """Drive a ladder with a(t) sin(omega t). Both times are rounded up to whole periods.

    Modes near the cutoff hardly decay, so the start is smooth: a(t) rises to `overshoot` times the amplitude in
    a quarter of the settling time, and comes to the amplitude in the next. The disturbance that measures the
    Lyapunov exponent is planted at three quarters, since an earlier one would collapse on those modes.
    """
    period = 2 * np.pi / frequency
    steps = 4 * int(np.ceil(period / step / 4))
    settled, recorded = int(np.ceil(settle_time / period)), int(np.ceil(record_time / period))
    stride = max(1, round(film_time / 240 * steps / period))
    run = Transient(ladder, period / steps, max(2, round(film_time * steps / period / stride)), stride)

    # Over 2000 units of time the disturbance can neither overflow nor vanish.
    batch = max(1, min(_STEPS_A_BATCH // steps, int(2000 / period)))
    planted, total = 3 * settled // 4, settled + recorded
    edges = sorted({*range(0, total, batch), planted, settled, total})
    carrier = np.append(np.tile(np.sin(np.pi * np.arange(2 * steps) / steps), batch), 0.0)
    output, growth = np.empty((total, steps)), 0.0
    for first, last in pairwise(edges):
        source = amplitude * carrier[: 2 * steps * (last - first) + 1]
        if 2 * first < settled:
            part = np.minimum(np.linspace(first, last, source.size) / settled, 0.5)
            swell = np.sin(2 * np.pi * part) ** 2
            source *= np.where(part < 0.25, overshoot * swell, 1 + (overshoot - 1) * swell)
        found = run.advance(source)
        output[first:].reshape(-1)[: found.size] = found
        if run.broken:
            return SineResponse(run, output[: run.steps // steps], settled, None)
        if lyapunov and last >= planted:
            growth += run.stretch() * (last > settled)
        progress(last / total)
    return SineResponse(run, output, settled, growth / (recorded * period) if lyapunov else None)


def soliton(height: float, node: ArrayLike, time: ArrayLike) -> Real:
    """The Toda line's solitary wave A sech^2(kappa n - sqrt(A) t), with sinh(kappa) = sqrt(A)."""
    phase = abs(np.sqrt(height) * (np.asarray(node) / soliton_speed(height) - np.asarray(time)))
    return height * (2 * np.exp(-phase) / (1 + np.exp(-2 * phase))) ** 2


def soliton_speed(height: float) -> float:
    """sinh(kappa) / kappa, in sections per unit of time; a long linear wave has 1."""
    return float(np.sqrt(height) / np.arcsinh(np.sqrt(height)))
