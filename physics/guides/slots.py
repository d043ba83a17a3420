"""Narrow slots in the thin walls of a rectangular guide, by Galerkin's method (induced magnetomotive forces).

The field across a slot is the sum of V_p sin(p pi u / L) / d along it. Outside lies a half-space over an endless
plane. Only TE10 may travel. Lengths are in metres, admittances come times Z0, and impedances over Z0.
Wavenumbers, wall impedances and distances may be arrays; they broadcast, and p is the last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.guides.rectangular import phase_constant
from radiolab.physics.numerics.quadrature import gauss, graded

__all__ = ["BroadWallSlot", "EndWallSlot", "Slot", "SlotResponse", "wall_reflection"]

_BIN = 0.02  # the relative width of the bins in which far-evanescent modes are lumped
_BLOCK = 2**18  # entries of a [frequency, mode, sine] array that are held at once


def _column(value: ArrayLike) -> Array:
    return np.asarray(value)[..., None]


def _sinc(x: Real) -> Real:
    return np.sinc(x / np.pi)


def _lump(cutoffs: Real, edge: float) -> tuple[Real, Array]:
    """Fewer cut-offs that stand for these, and where each went. Those under `edge` are kept, in their order.

    Far above the working band a mode's admittance varies slowly with its cut-off, so neighbours can share one.
    """
    kept = cutoffs < edge
    bins = (np.log(np.maximum(cutoffs, edge) / edge) / _BIN).astype(int)
    index = np.where(kept, np.cumsum(kept) - 1, kept.sum() + bins)
    return np.append(cutoffs[kept], edge * np.exp(_BIN * (np.arange(bins.max() + 1) + 0.5))), index


def _loaded(admittance: Complex, impedance: ArrayLike) -> Complex:
    """y / (1 + zeta y): a mode's admittance seen through the wall's impedance."""
    denominator = 1 + np.multiply(impedance, admittance)
    if np.any(abs(denominator) < 1e-9):
        raise ModelError("The lossless wall is exactly at a surface-wave resonance: give it a little resistance.")
    return admittance / denominator


def wall_reflection(admittance: Complex, impedance: ArrayLike) -> Complex:
    """(zeta y - 1) / (zeta y + 1), for the transverse E of a mode with the wave admittance y."""
    return 2 * np.multiply(impedance, _loaded(admittance, impedance)) - 1


@dataclass(frozen=True)
class SlotResponse:
    """What an incident TE10 wave of unit power does. Amplitudes refer to the end wall.

    `arriving` is the wave that reaches that wall. Each share of the power comes from its own formula.
    """

    inner: Complex
    outer: Complex
    voltages: Complex
    reflection: Complex
    arriving: Complex
    absorbed: Real

    @property
    def radiated(self) -> Real:
        """2 V^H Re(Y_outer) V."""
        return 2 * np.einsum("...p,...pr,...r", self.voltages.conj(), self.outer.real, self.voltages).real

    @property
    def reflected(self) -> Real:
        """The share of the power that goes back."""
        return abs(self.reflection) ** 2


@dataclass(frozen=True)
class Slot:
    """A slot with `terms` sines in a guide a by b.

    Modes are summed up to a cut-off near `fineness` over the slot's width; the error falls as its square.
    """

    a: float
    b: float
    length: float
    width: float
    terms: int = 1
    fineness: float = 60.0

    def _check(self, *spare: float) -> None:
        if self.width > self.length / 4:
            raise ModelError("The slot is not narrow: its width may be at most a quarter of its length.")
        if min(spare) < -1e-9 * self.a:
            raise ModelError(f"The slot leaves its wall by {-1e3 * min(spare):.3g} mm: shorten it, or move it inward.")

    @property
    def _q(self) -> Real:
        return np.pi / self.length * np.arange(1, self.terms + 1)

    @property
    def _same_parity(self) -> Array:
        return np.add.outer(np.arange(self.terms), np.arange(self.terms)) % 2 == 0

    @property
    def _reach(self) -> float:
        """The highest wavenumber kept in a direction that the slot's width does not smooth."""
        return float(self.fineness / np.sqrt(self.width * self.length / 10))

    @property
    def _lumping_edge(self) -> float:
        return 6 * self.fineness / self.a

    def _across(self, side: float, offset: float, reach: float) -> tuple[Real, Real]:
        """The wavenumbers of a side's unit cosines, and their squared means over the slot's width."""
        wavenumbers = np.pi / side * np.arange(int(reach * side / np.pi) + 1)
        mean = np.cos(wavenumbers * (side / 2 + offset)) * _sinc(wavenumbers * self.width / 2)
        return wavenumbers, np.where(wavenumbers == 0, 1, 2) / side * mean**2

    def phase_constant(self, k: ArrayLike) -> Real:
        """Of TE10."""
        if np.any(np.less_equal(k, np.pi / self.a) | np.greater_equal(k, np.pi / max(self.a / 2, self.b))):
            raise ModelError("At this frequency the guide does not carry TE10 alone.")
        return phase_constant(k, np.pi / self.a).real

    def field(self, voltages: Complex, along: Real) -> Complex:
        """The voltage across the slot at distances from one of its ends."""
        return np.sin(np.outer(along, self._q)) @ voltages

    def standing_wave(
        self, k: ArrayLike, impedance: complex, response: SlotResponse, z: Real, span: tuple[float, float] = (-1, 0)
    ) -> Complex:
        """The TE10 field at distances z from the end wall; along the slot's `span`, a blend of its two sides'."""
        beta = self.phase_constant(k)
        turn, rho = np.exp(1j * beta * z), wall_reflection(beta / np.asarray(k) + 0j, impedance)
        before = np.interp(z, span, [0, 1])
        return before * (turn + response.reflection / turn) + (1 - before) * response.arriving * (turn + rho / turn)

    def _correlation(self, k: Array, s: Real) -> Real:
        """k^2 f f - f' f' of each sine with itself, integrated over the pairs of points s apart: [..., s, p]."""
        q, k2, apart = self._q, k[..., None, None] ** 2, s[:, None]
        return (k2 - q**2) * (self.length - apart) * np.cos(q * apart) + (k2 + q**2) * np.sin(q * apart) / q

    def outer_admittance(self, k: ArrayLike) -> Complex:
        """j / (2 pi k) times the integral of (k^2 f f - f' f') exp(-jkR) / R, averaged over the width twice."""
        wavenumber, q, d = np.asarray(k, float), self._q, self.width
        near, far = graded(0, self.length / 8, 6, 9), gauss(self.length / 8, self.length, 16 + 2 * self.terms)
        (s, weights), (v, shares) = np.concatenate([near, far], axis=1), gauss(0, 1, 4)
        distance = np.hypot(s[:, None], d * v)
        retarded = np.expm1(-1j * wavenumber[..., None, None] * distance) / distance @ (2 * (1 - v) * shares)
        green = weights * (2 / d * (np.arcsinh(d / s) - d / (np.hypot(s, d) + s)) + retarded)
        moments = (_column(wavenumber) ** 2 - q**2) * (green @ np.sin(np.outer(s, q)))
        crossed = q[:, None] * moments[..., None, :]
        gaps = np.subtract.outer(q**2, q**2) + np.eye(self.terms)
        mutual = 2 * self._same_parity * (crossed - crossed.swapaxes(-1, -2)) / gaps
        own = green[..., None, :] @ self._correlation(wavenumber, s)
        return 1j / (2 * np.pi * wavenumber[..., None, None]) * (mutual + own * np.eye(self.terms))

    def outer_coupling(self, k: ArrayLike, along: Real, across: Real) -> Complex:
        """The outside admittance between the first sines of two slots in a row, for each shift of their centres."""
        wavenumber = np.asarray(k, float)
        s, weights = gauss(0, self.length, 8 + int(self.fineness / 4))
        weighted = _column(weights * self._correlation(wavenumber, s)[..., 0])
        total: Any = 0
        for side in (-1, 1):
            distance = np.hypot(along[:, None] + side * s, across[:, None])
            total = total + (np.exp(-1j * wavenumber[..., None, None] * distance) / distance @ weighted)[..., 0]
        return 1j / (4 * np.pi * _column(wavenumber)) * total


def _sum_over_modes(weights: Array, vectors: Array) -> Complex:
    """The sum of weight * v v^T, for weights [..., mode] and vectors [..., mode, p]."""
    return (weights[..., None] * vectors).swapaxes(-1, -2) @ vectors


def _solve(matrix: Complex, drive: Array) -> Complex:
    return np.linalg.solve(matrix, drive[..., None])[..., 0]


def _in_blocks(respond: Callable[..., SlotResponse], size: int, k: Real, *others: ArrayLike) -> SlotResponse:
    """respond(k, *others), for about `size` wavenumbers at a time. The others are cut where they vary along with k."""
    if k.size <= size:
        return respond(k, *others)
    axis = int(np.argmax(k.shape)) - k.ndim  # from the end, as broadcasting counts

    def cut(value: ArrayLike, block: Array) -> ArrayLike:
        return np.take(value, block, axis) if np.ndim(value) >= -axis and np.shape(value)[axis] > 1 else value

    blocks = np.array_split(np.arange(k.shape[axis]), min(k.size // size + 1, k.shape[axis]))
    parts = [vars(respond(*(cut(value, block) for value in (k, *others)))) for block in blocks]
    sine_axes = {"inner": 2, "outer": 2, "voltages": 1}
    return SlotResponse(
        **{name: np.concatenate([part[name] for part in parts], axis - sine_axes.get(name, 0)) for name in parts[0]}
    )


@dataclass(frozen=True, kw_only=True)
class BroadWallSlot(Slot):
    """A slot along the guide, `offset` from the centre line of a broad wall."""

    offset: float

    def __post_init__(self) -> None:
        self._check(self.a / 2 - abs(self.offset) - self.width / 2)

    def _modes(self, reach: float) -> tuple[Real, Real, Array]:
        """The TE modes' cut-offs, their weights w kappa^2, and (-1)^m. TE10 is the first."""
        kx, across = self._across(self.a, self.offset, reach)
        ky = np.pi / self.b * np.arange(int(reach * self.b / np.pi) + 1)[:, None]
        cutoffs = np.hypot(kx, ky)
        weights = across * np.where(ky == 0, 1, 2) / self.b * cutoffs**2
        return cutoffs.ravel()[1:], weights.ravel()[1:], np.tile((-1) ** np.arange(len(kx)), len(ky))[1:]

    @cached_property
    def _spectrum(self) -> tuple[Real, Array]:
        cutoffs, weights, _ = self._modes(self._reach)
        lumped, index = _lump(cutoffs, self._lumping_edge)
        return lumped, np.bincount(index, weights)

    def _regular(self, k: ArrayLike) -> Real:
        """k, moved by 1e-5 where a sine is in step with TE10 or with light: the terms' poles there cancel."""
        wavenumbers = np.stack([np.asarray(k, float), self.phase_constant(k)], axis=-1)
        return wavenumbers[..., 0] * (1 + 1e-5 * np.any(abs(wavenumbers[..., None] / self._q - 1) < 3e-6, (-1, -2)))

    def _overlaps(self, k: Real, cutoffs: Real) -> tuple[Complex, Real, Array]:
        """Each mode's decay rate; q / (Gamma^2 + q^2); and the sines' integrals against exp(-Gamma u)."""
        decay = 1j * phase_constant(_column(k), cutoffs)
        pole = self._q / (_column(cutoffs**2 - _column(k) ** 2) + self._q**2)
        return decay, pole, pole * (1 + _column(np.exp(-decay * self.length)) * (-1) ** np.arange(self.terms))

    def inner_admittance(self, k: ArrayLike) -> Complex:
        """Into an endless guide. The slowly converging diagonal part is summed over the height in closed form."""
        wavenumber, (cutoffs, weights) = self._regular(k), self._spectrum
        decay, pole, overlap = self._overlaps(wavenumber, cutoffs)
        modal = self._same_parity * ((_column(weights / decay) * overlap).swapaxes(-1, -2) @ pole)
        kx, across = self._across(self.a, self.offset, 4 * self.fineness / self.width)
        kx, index = _lump(kx, self._lumping_edge)
        excess = _column(wavenumber) ** 2 - self._q**2
        s = np.sqrt(kx**2 - _column(excess) + 0j)
        own = excess * self.length / 2 * (1 / (s * np.tanh(s * self.b)) @ np.bincount(index, across))
        return 1j / wavenumber[..., None, None] * (modal + _column(own) * np.eye(self.terms))

    def coupling(self, k: ArrayLike) -> Real:
        """t, the TE10 wave that the first sine sends each way: alone, the slot transmits 1 - t^2 / Y."""
        wavenumber = self._regular(k)
        beta, q = self.phase_constant(wavenumber), self._q[0]
        across = np.pi / self.a * np.sin(np.pi * self.offset / self.a) * np.sinc(self.width / (2 * self.a))
        along = 2 * q * np.cos(beta * self.length / 2) / (q**2 - beta**2)
        return across * along / np.sqrt(self.a * self.b * wavenumber * beta)

    def evanescent_coupling(self, k: ArrayLike, spacing: float, count: int) -> Complex:
        """The inside admittance, TE10 apart, to the first `count` slots of a row whose offsets alternate."""
        reach = min(self.fineness / 6 / (spacing - self.length) + 3 * np.pi / self.a, self._reach)
        cutoffs, weights, signs = (column[1:] for column in self._modes(reach))
        decay = np.sqrt(cutoffs**2 - _column(k) ** 2)
        overlap = self._q[0] * (1 + np.exp(-decay * self.length)) / (decay**2 + self._q[0] ** 2)
        term = weights * signs * overlap**2 / (2 * decay) * np.exp(-decay * (spacing - self.length))
        step, found = signs * np.exp(-decay * spacing), np.zeros((*decay.shape[:-1], count))
        for apart in range(count):
            found[..., apart] = term.sum(axis=-1)
            felt = cutoffs * spacing * (apart + 1) < 60
            term, step, cutoffs = term[..., felt] * step[..., felt], step[..., felt], cutoffs[felt]
        return 1j / _column(k) * found

    def respond(self, k: ArrayLike, impedance: ArrayLike, distance: ArrayLike) -> SlotResponse:
        """With its centre `distance` from an end wall, which reflects each TE mode into itself."""
        gap = np.asarray(distance) - self.length / 2
        if gap.min() < -1e-9 * self.a:
            raise ModelError("The slot crosses the end wall: its centre must be at least half its length away.")
        wavenumber, cutoffs = self._regular(k), self._spectrum[0]
        felt = cutoffs * gap.min() < 12 + self.length * np.pi / self.a + gap.min() * np.pi / self.b
        respond = partial(self._respond, felt)
        return _in_blocks(respond, max(1, _BLOCK // (len(cutoffs) * self.terms)), wavenumber, impedance, gap)

    def _respond(self, felt: Array, wavenumber: Real, impedance: ArrayLike, gap: Real) -> SlotResponse:
        """`felt` marks the modes that reach across the `gap` between the slot and the end wall."""
        cutoffs, weights = (column[felt] for column in self._spectrum)
        decay, _, overlap = self._overlaps(wavenumber, cutoffs)
        at_wall = overlap * _column(np.exp(-decay * _column(gap)))
        admittance = decay / (1j * _column(wavenumber))
        rho = wall_reflection(admittance, _column(impedance))
        echo = _sum_over_modes(weights * rho / (2 * admittance * _column(wavenumber) ** 2), at_wall)
        inner, outer = self.inner_admittance(wavenumber) + echo, self.outer_admittance(wavenumber)

        beta = self.phase_constant(wavenumber)
        launched = _column(np.sqrt(weights[0] / (2 * wavenumber * beta))) * at_wall[..., 0, :]
        drive = launched.conj() + rho[..., :1] * launched
        voltages = _solve(inner + outer, drive)
        waves = -np.sqrt(weights / 2) * (at_wall @ _column(voltages))[..., 0] / abs(decay)
        waves[..., 0] += np.sqrt(wavenumber / beta)
        absorbed = np.real(impedance) * np.sum(abs(admittance * (1 - rho) * waves) ** 2, axis=-1)
        reflection = rho[..., 0] - np.sum(drive * voltages, axis=-1)
        return SlotResponse(inner, outer, voltages, reflection, waves[..., 0] * np.sqrt(beta / wavenumber), absorbed)


@dataclass(frozen=True, kw_only=True)
class EndWallSlot(Slot):
    """A slot along x or y in a metal end wall, under a thin coating that gives the wall its impedance."""

    along: Literal["x", "y"]
    offset_x: float = 0.0
    offset_y: float = 0.0

    def __post_init__(self) -> None:
        (side, offset), (other, other_offset) = self._sides
        self._check(side / 2 - abs(offset) - self.length / 2, other / 2 - abs(other_offset) - self.width / 2)

    @property
    def _sides(self) -> list[tuple[float, float]]:
        """The side and the offset along the slot, then across it."""
        return [(self.a, self.offset_x), (self.b, self.offset_y)][:: 1 if self.along == "x" else -1]

    @cached_property
    def _spectrum(self) -> tuple[Real, Real, Real, Real]:
        """Cut-offs; the TE and the TM modes' weights [mode, p r]; and the sines' overlaps with TE10."""
        from scipy.sparse import csr_array

        (side, offset), (other, other_offset) = self._sides
        reach = self._reach + self._q[-1]
        along = np.pi / side * np.arange(1, int(reach * side / np.pi) + 1)[:, None]
        across, shares = self._across(other, other_offset, self.fineness / self.width)
        turn, middle = np.pi / 2 * np.arange(1, self.terms + 1), along * (side / 2 + offset)
        slow, fast = (np.cos(turn + s * middle) * _sinc((self._q + s * along) * self.length / 2) for s in (-1, 1))
        overlaps = self.length / np.sqrt(2 * side) * (slow - fast)
        pairs = (overlaps[:, :, None] * overlaps[:, None, :]).reshape(len(along), -1)
        cutoffs = np.hypot(along, across)
        lumped, index = _lump(cutoffs.ravel(), self._lumping_edge)
        places = index, np.repeat(np.arange(len(along)), len(across))
        te, tm = (csr_array(((shares * (part / cutoffs) ** 2).ravel(), places)) @ pairs for part in (along, across))
        return lumped, te, tm, overlaps[0] * np.sqrt(shares[0]) * (self.along == "x")

    def respond(self, k: ArrayLike, impedance: ArrayLike) -> SlotResponse:
        """The voltages are those in the metal, behind the coating. TE10 cannot drive a slot along y."""
        cutoffs, te, tm, dominant = self._spectrum
        admittance = phase_constant(_column(k), cutoffs) / _column(k)
        loaded_te, loaded_tm = _loaded(admittance, _column(impedance)), _loaded(1 / admittance, _column(impedance))

        def matrix(te_weights: Array, tm_weights: Array) -> Array:
            return (te_weights @ te + tm_weights @ tm).reshape(*te_weights.shape[:-1], self.terms, self.terms)

        inner, outer = matrix(loaded_te, loaded_tm), self.outer_admittance(k)
        y = self.phase_constant(k) / np.asarray(k)
        loaded = _loaded(y + 0j, impedance)
        drive = _column(np.sqrt(2 / y) * loaded) * dominant
        voltages = _solve(inner + outer, drive)
        heat = matrix(abs(loaded_te) ** 2, abs(loaded_tm) ** 2)
        own = 2 * np.einsum("...p,...pr,...r", voltages.conj(), heat, voltages).real
        incident = 4 * abs(loaded) ** 2 * (1 / y - np.sqrt(2 / y) * (voltages @ dominant).real)
        reflection = wall_reflection(y + 0j, impedance) + np.sum(drive * voltages, axis=-1)
        absorbed = np.real(impedance) * (own + incident)
        return SlotResponse(inner, outer, voltages, reflection, np.ones_like(reflection), absorbed)
