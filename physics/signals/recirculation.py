"""The ambiguity function of a MIMO radar that sends each echo out again, in SI units.

Every pair of a transmitter and a receiver is a loop of its own, K = exp(-j w tau) / (1 - gain exp(-j w tau))
(Kalinin, Chapursky and Cherepenin, Radiotekhnika i Elektronika 66, no. 6, 2021). A gain of 0 is ordinary MIMO.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.numerics.jit import kernel, sincos

__all__ = ["RecirculatingRadar", "position", "square_grid"]


def square_grid(side: int, pitch: float) -> Real:
    """Places [element, 3] in z = 0, centred; x runs fastest."""
    row, column = np.divmod(np.arange(side**2), side)
    return pitch * np.stack([column - (side - 1) / 2, row - (side - 1) / 2, 0.0 * row], axis=1)


def position(distance: ArrayLike, azimuth: ArrayLike = 0.0, elevation: ArrayLike = 0.0) -> Real:
    """Points [..., 3]: z is the axis, azimuth turns toward y and elevation toward x; radians."""
    r, a, e = np.broadcast_arrays(distance, azimuth, elevation)
    return np.stack([r * np.sin(e), r * np.cos(e) * np.sin(a), r * np.cos(e) * np.cos(a)], axis=-1)


@kernel
def _echo_sum(out: Real, back: Real, omega: Real, q: float, pulse: float) -> Real:
    """|sum over channels and trips m of q^(m-1) z^m max(0, 1 - m |delay| / pulse)|; `omega` is by channel."""
    sums, delays = np.empty(len(out)), np.empty(len(omega))
    # Below this overlap lost per trip, the echoes have died before they stop overlapping.
    harmless = -np.log(max(q, 1e-12)) / 25
    for point in range(len(out)):
        for n in range(out.shape[1]):
            for k in range(back.shape[1]):
                delays[n * back.shape[1] + k] = out[point, n] + back[point, k]
        re = im = 0.0
        for i in range(len(omega)):
            sin, cos = sincos(omega[i] * delays[i])
            scale = 1 / (1 - 2 * q * cos + q * q)
            hr, hi, slip = (cos - q) * scale, sin * scale, abs(delays[i]) / pulse
            fr, fi = 1 - slip * (1 + q * hr), -slip * q * hi
            re, im = re + hr * fr - hi * fi, im + hr * fi + hi * fr
        total = complex(re, im)
        if np.abs(out[point]).max() + np.abs(back[point]).max() > min(harmless, 1.0) * pulse:
            for i in range(len(omega)):
                slip = max(abs(delays[i]) / pulse, 1e-9)
                last, z = np.floor(1 / slip), np.exp(1j * omega[i] * delays[i])
                h = z / (1 - q * z)
                total -= q**last * np.exp(1j * omega[i] * delays[i] * last) * h * (1 - slip * (last + 1 + q * h))
        sums[point] = abs(total)
    return sums


@kernel
def _spectral_sum(target: Real, trials: Real, omega: Real, offsets: Real, weights: Real, gain: float) -> Real:
    """The normalised correlation of the loops' responses, for delays [channel] and [point, channel]."""
    cross, energy, own = np.zeros(len(trials), np.complex128), np.zeros(len(trials)), 0.0
    kr, ki = np.empty(len(offsets)), np.empty(len(offsets))
    for i in range(len(omega)):
        for l in range(len(offsets)):
            sin, cos = sincos((omega[i] + offsets[l]) * target[i])
            scale = weights[l] / (1 - 2 * gain * cos + gain * gain)
            kr[l], ki[l], own = (cos - gain) * scale, -sin * scale, own + scale
        for point in range(len(trials)):
            re = im = power = 0.0
            delay, carrier = trials[point, i], omega[i]
            for l in range(len(offsets)):
                sin, cos = sincos((carrier + offsets[l]) * delay)
                scale = 1 / (1 - 2 * gain * cos + gain * gain)
                re += (kr[l] * (cos - gain) - ki[l] * sin) * scale
                im += (kr[l] * sin + ki[l] * (cos - gain)) * scale
                power += weights[l] * scale
            cross[point] += complex(re, im)
            energy[point] += power
    return np.abs(cross) / np.sqrt(own * energy)


@kernel
def _loop_image(trials: Real, omega: Real, scene: Complex, q: float) -> Complex:
    """The sum over channels of z / (1 - q z), with z the scene's phasor turned back by the trial delay."""
    sums = np.empty(len(trials), np.complex128)
    for point in range(len(trials)):
        re = im = 0.0
        for i in range(len(omega)):
            sin, cos = sincos(omega[i] * trials[point, i])
            zr, zi = cos * scene[i].real - sin * scene[i].imag, cos * scene[i].imag + sin * scene[i].real
            scale = 1 / ((1 - q * zr) ** 2 + (q * zi) ** 2)
            re, im = re + (zr - q * (zr * zr + zi * zi)) * scale, im + zi * scale
        sums[point] = complex(re, im)
    return sums


@dataclass(frozen=True, eq=False)
class RecirculatingRadar:
    """Transmitter n sends a rectangular pulse at `frequencies[n]`. Targets must lie beyond the blind range c pulse / 2."""

    transmitters: Real
    receivers: Real
    frequencies: Real
    pulse: float
    gain: float

    @property
    def wavelength(self) -> float:
        """At the mean carrier."""
        return float(C / self.frequencies.mean())

    @property
    def virtual_elements(self) -> Real:
        """The midpoints [channel, 3] of all pairs."""
        return ((self.transmitters[:, None] + self.receivers) / 2).reshape(-1, 3)

    @property
    def _omega(self) -> Real:
        return np.repeat(2 * np.pi * self.frequencies, len(self.receivers))

    def _legs(self, points: Real) -> tuple[Real, Real]:
        """The delays [point, element] from the transmitters and to the receivers."""
        flat = points.reshape(-1, 3)
        squares = (flat**2).sum(axis=1)[:, None]
        out, back = (
            np.sqrt(squares - 2 * flat @ e.T + (e**2).sum(axis=1)) / C for e in (self.transmitters, self.receivers)
        )
        return out, back

    def _delays(self, points: Real) -> Real:
        out, back = self._legs(points)
        return (out[:, :, None] + back[:, None]).reshape(len(out), -1)

    def ambiguity(self, target: Real, trials: Real, nodes: int | None = None) -> Real:
        """The correlation, 1 at the target, between its signal and that of each of `trials` [..., 3].

        Exactly, as a sum over echoes of equal trip number; or with `nodes`, by the midpoint rule over the main lobe of
        the pulse's spectrum. One node is a continuous wave.
        """
        if nodes is None:
            (out, back), (target_out, target_back), q = self._legs(trials), self._legs(target), float(self.gain) ** 2
            omega = self._omega
            found = _echo_sum(out - target_out, back - target_back, omega, q, float(self.pulse)) * (1 - q) / len(omega)
        else:
            x = (2 * np.arange(nodes) + 1) / nodes - 1
            spectrum = 2 * np.pi / self.pulse * x, np.sinc(x) ** 2
            found = _spectral_sum(
                self._delays(target)[0], self._delays(trials), self._omega, *spectrum, float(self.gain)
            )
        return found.reshape(trials.shape[:-1])

    def image(self, targets: Real, trials: Real) -> Complex:
        """What the one-target correlator makes of equal targets [target, 3] in phase, at `trials` [point, 3].

        The targets share each loop, so their phasors are averaged before the feedback: the image is not the sum of
        their separate images. The pulse's envelope is taken as 1.
        """
        omega, q = self._omega, float(self.gain) ** 2
        scene = np.exp(-1j * omega * self._delays(targets)).mean(axis=0)
        return _loop_image(self._delays(trials), omega, scene, q) * (1 - q) / len(omega)
