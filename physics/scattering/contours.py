"""Smooth cross-sections of cylinders, symmetric about both axes, sampled for boundary integrals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from radiolab.physics import Array, Complex, ModelError, Real

__all__ = ["MIRROR_SIGNS", "Contour", "cassini_oval", "ellipse", "periodic_derivative", "upsample"]

MIRROR_SIGNS = np.array([[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]], float)
"""[class, image]: the sign that a function takes at a point's images (itself, y reversed, x reversed, both).
The classes are: even in both, odd in y, odd in x, odd in both."""


def periodic_derivative(samples: Array) -> Complex:
    """d/ds along the last axis, which holds an even number of samples of one period 0 <= s < 2 pi."""
    count = samples.shape[-1]
    orders = np.fft.fftfreq(count, 1 / count)
    orders[count // 2] = 0
    return np.fft.ifft(1j * orders * np.fft.fft(samples))


def upsample(samples: Array, factor: int) -> Complex:
    """The trigonometric interpolant of an even number of periodic samples, at `factor` >= 2 times as many."""
    half = len(samples) // 2
    spectrum, padded = np.fft.fft(samples), np.zeros(2 * half * factor, complex)
    spectrum[half] /= 2
    padded[: half + 1], padded[-half:] = spectrum[: half + 1], spectrum[half:]
    return factor * np.fft.ifft(padded)


@dataclass(frozen=True, eq=False)
class Contour:
    """Points x + jy at equal steps of a smooth parameter, anticlockwise from the positive x axis.

    Their number is a multiple of 4, and the contour is its own mirror image in each axis.
    """

    points: Complex

    def __post_init__(self) -> None:
        if len(self) % 4 or len(self) < 8:
            raise ModelError(f"A contour needs at least 8 points, and a multiple of 4; it has {len(self)}.")
        z, (_, below, left, _) = self.points, self.images
        if not max(abs(z[below] - z.conj()).max(), abs(z[left] + z.conj()).max()) <= 1e-9 * abs(z).max():
            raise ModelError("A contour must start on the x axis and be symmetric about both axes.")

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def images(self) -> Array:
        """[image, node]: the indices of each node's four mirror images, in the order of `MIRROR_SIGNS`."""
        i, half = np.arange(len(self)), len(self) // 2
        return np.array([i, -i, half - i, half + i]) % len(self)

    @cached_property
    def _velocity(self) -> Complex:
        return periodic_derivative(self.points)

    @cached_property
    def speed(self) -> Real:
        """Arc length per unit of the parameter."""
        return abs(self._velocity)

    @cached_property
    def normals(self) -> Complex:
        """Outward unit normals, as nx + j ny."""
        return -1j * self._velocity / self.speed

    @cached_property
    def curvature(self) -> Real:
        """Positive where the contour is convex."""
        return (self._velocity.conj() * periodic_derivative(self._velocity)).imag / self.speed**3

    @cached_property
    def weights(self) -> Real:
        """The length of contour that each node stands for."""
        return self.speed * 2 * np.pi / len(self)

    @property
    def outline(self) -> tuple[Real, Real]:
        """x and y of the closed curve, for drawing."""
        fine = upsample(self.points, 2)
        closed = np.append(fine, fine[0])
        return closed.real, closed.imag


def ellipse(a: float, b: float, count: int) -> Contour:
    """x = a cos s, y = b sin s."""
    s = 2 * np.pi * np.arange(count) / count
    return Contour(a * np.cos(s) + 1j * b * np.sin(s))


def cassini_oval(a: float, b: float, count: int) -> Contour:
    """|(x + jy)^2 - a^2| = b^2 for 0 <= a < b: a circle at a = 0, with a waist for a > b / sqrt 2.

    The nodes crowd at the waist, where the two sides come close.
    """
    if not 0 <= a < b:
        raise ModelError(f"A Cassini oval is in one piece only for 0 <= a < b, and not for a = {a:g}, b = {b:g}.")
    s = 2 * np.pi * np.arange(count) / count
    t = s + (1 - (1 - (a / b) ** 2) ** (1 / 3)) / 2 * np.sin(2 * s)
    reach = np.hypot(a, b)
    x = reach * np.cos(t)
    squeeze = (b**2 - a**2 + x**2) / (np.sqrt(b**4 + 4 * a**2 * x**2) + x**2 + a**2)
    return Contour(x + 1j * reach * np.sin(t) * np.sqrt(squeeze))
