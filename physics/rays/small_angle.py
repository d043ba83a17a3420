"""A focused beam in a layered turbid medium, and the echo that a confocal microscope gets from it.

Transport is incoherent and at small angles, with one backscatter. The beam is a sum of an unscattered and a scattered
Gaussian (V. L. Veber, Izvestiya VUZov, Radiofizika). All lengths share any one unit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.jit import inline_kernel, kernel
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["Microscope", "TurbidSlab"]

_PANELS_PER_FOCAL_LENGTH = 800
_ORDER = 8


@dataclass(frozen=True)
class TurbidSlab:
    """A slab whose scattering coefficient at the depth h is `scattering` (1 + jumps above h + swing sin(2 pi h / period)).

    `jumps` are pairs (depth, relative change). The backscatter is `backscatter` times the local coefficient if it is
    `proportional`, or else times the base one. `angle_variance` is the mean square angle of one scattering.
    """

    scattering: float
    absorption: float
    thickness: float
    angle_variance: float
    backscatter: float
    proportional: bool = False
    jumps: tuple[tuple[float, float], ...] = ()
    swing: float = 0.0
    period: float = 1.0

    def __post_init__(self) -> None:
        if abs(self.swing) > 1:
            raise ModelError("The sine would make the scattering coefficient negative: its factor can be at most 2.")

    def profile(self, depth: ArrayLike) -> tuple[Real, Real, Real]:
        """The coefficient sigma at h, and the integrals of sigma(x) and of sigma(x) (h - x)^2 from 0 to h.

        At a jump, and 1e-9 beyond it, sigma has its shallower value.
        """
        h = np.asarray(depth, float)
        sigma, optical, moment = np.ones(h.shape), h, h * h * h / 3
        for edge, change in self.jumps:
            past = np.maximum(h - edge, 0)
            sigma, optical, moment = (
                sigma + change * (past > 1e-9),
                optical + change * past,
                moment + change * past * past * past / 3,
            )
        if self.swing:
            k = 2 * np.pi / self.period
            rise = 2 * np.sin(k * h / 2) ** 2 / k
            sigma, optical = sigma + self.swing * np.sin(k * h), optical + self.swing * rise
            moment = moment + self.swing * np.maximum(h * h / k - 2 * rise / k**2, 0)
        return self.scattering * sigma, self.scattering * optical, self.scattering * moment


@inline_kernel
def _clear_area(depth: float, focus: float, reach: float, blur: float) -> float:
    return 2 * ((depth - focus) / reach) ** 2 + blur * (depth + reach - focus) ** 2


@kernel
def _far_sums(depths: Real, terms: Real, foci: Real, skipped: Real, reach: float, blur: float) -> Real:
    """The sums [term, focus] over all nodes but those from skipped[focus, 0] to skipped[focus, 1]."""
    sums = np.zeros((3, len(foci)))
    for i, focus in enumerate(foci):
        for low, high in ((0, int(skipped[i, 0])), (int(skipped[i, 1]), len(depths))):
            h, clear, mixed, glow, spread = (
                depths[low:high],
                terms[0, low:high],
                terms[1, low:high],
                terms[2, low:high],
                terms[3, low:high],
            )
            first = second = third = 0.0
            for n in range(len(h)):
                area = _clear_area(h[n], focus, reach, blur)
                first += clear[n] / area
                second += mixed[n] / (area + spread[n])
                third += glow[n] / (area + 2 * spread[n])
            sums[0, i] += first
            sums[1, i] += second
            sums[2, i] += third
    return sums


@dataclass(frozen=True)
class Microscope:
    """A reflection confocal microscope over a slab. Its apertures are Gaussian, and are given by their diameters.

    `tube` is the distance from the pinholes to the lens, and `tilt_cos` the cosine of the beam's tilt. With
    `exact_variance` the scattered part is widened until the whole beam has the variance of the exact solution.
    """

    slab: TurbidSlab
    wavelength: float
    focal_length: float
    tube: float
    lens: float
    source: float
    pinhole: float
    tilt_cos: float = 1.0
    exact_variance: bool = False

    @property
    def _reach(self) -> float:
        return self.tube * self.focal_length / (self.tube - self.focal_length)

    def _blur(self, *apertures: float) -> float:
        """The focal spots of these apertures, with diffraction, in lens areas per squared distance from the lens."""
        diffraction = self.wavelength / (self.tilt_cos * self.lens**2)
        return sum((aperture / (self.tube * self.lens)) ** 2 + diffraction**2 for aperture in apertures)

    @property
    def axial_width(self) -> float:
        """The full width at half height of the Lorentzian slice that the pinhole selects in a clear medium."""
        return self._reach**2 * (2 * self._blur(self.source, self.pinhole)) ** 0.5

    def _beam(self, depth: Real) -> tuple[Real, Real, Real, Real]:
        """The local scattering, the unscattered and the scattered share, and the spread g in lens areas."""
        sigma, optical, moment = self.slab.profile(depth)
        scattered = -np.expm1(-optical / self.tilt_cos)
        spread = 4 * self.slab.angle_variance * moment / (self.tilt_cos**3 * self.lens**2)
        if self.exact_variance:
            spread = spread / np.maximum(scattered, 1e-300)
        return sigma, np.exp(-np.minimum(optical / self.tilt_cos, 250)), scattered, spread

    def _terms(self, depth: Real) -> Real:
        """The numerators of the three terms of `response`, and the spread."""
        sigma, clear, scattered, spread = self._beam(depth)
        backscatter = self.slab.backscatter * (sigma if self.slab.proportional else self.slab.scattering)
        gain = (
            (self.pinhole * self.tilt_cos / (4 * self.tube)) ** 2
            * backscatter
            * np.exp(-2 * self.slab.absorption * depth / self.tilt_cos)
        )
        return np.array([gain * clear**2, 2 * gain * clear * scattered, gain * scattered**2, spread])

    def response(self, depth: ArrayLike, focus: ArrayLike) -> Real:
        """Received over emitted power per unit depth, as [3, ...]: light scattered on neither leg, on one, on both.

        The terms are C1^2 / a, 2 C1 C2 / (a + g) and C2^2 / (a + 2g), with a the spots' area in a clear medium.
        A short pulse, gated at the focus, reads their sum at depth = focus.
        """
        h, at = np.broadcast_arrays(np.asarray(depth, float), focus)
        clear, mixed, glow, spread = self._terms(h)
        area = 2 * ((h - at) / self._reach) ** 2 + self._blur(self.source, self.pinhole) * (h + self._reach - at) ** 2
        return np.array([clear / area, mixed / (area + spread), glow / (area + 2 * spread)])

    @cached_property
    def _table(self) -> tuple[Real, Real, Real]:
        """Panels through the slab, broken at every jump; their nodes; and the weighted terms there."""
        count = round(_PANELS_PER_FOCAL_LENGTH * self.slab.thickness / self.focal_length)
        edges = np.union1d(np.linspace(0, self.slab.thickness, count + 1), [edge for edge, _ in self.slab.jumps])
        nodes, weights = (array.ravel() for array in gauss(edges[:-1], edges[1:], _ORDER))
        terms = self._terms(nodes)
        terms[:3] *= weights
        return edges, nodes, terms

    def signal(self, focus: ArrayLike) -> Real:
        """What continuous light gives: `response` integrated through the slab, as [3, focus].

        Panels near the focus are cut again at distances that double from a quarter of the axial width.
        """
        foci = np.atleast_1d(np.asarray(focus, float))
        edges, nodes, terms = self._table
        near = self.focal_length / _PANELS_PER_FOCAL_LENGTH
        first = np.maximum(np.searchsorted(edges, foci - near) - 1, 0)
        last = np.minimum(np.searchsorted(edges, foci + near), len(edges) - 1)
        far = _far_sums(
            nodes,
            terms,
            foci,
            _ORDER * np.column_stack([first, last]),
            self._reach,
            self._blur(self.source, self.pinhole),
        )

        steps = self.axial_width / 4 * 2.0 ** np.arange(max(0, np.ceil(np.log2(4 * near / self.axial_width))))
        kept = edges[np.minimum(first[:, None] + np.arange((last - first).max() + 1), last[:, None])]
        cuts = np.clip(foci[:, None] + np.r_[-steps, steps], kept[:, :1], kept[:, -1:])
        breaks = np.sort(np.hstack([kept, cuts]))
        local, weights = gauss(breaks[:, :-1], breaks[:, 1:], _ORDER)
        return far + (self.response(local, foci[:, None, None]) * weights).sum(axis=(2, 3))

    def irradiance(self, radius: Real, depth: Real, focus: float, smallest: float = 0.0) -> Real:
        """The source beam's power per unit area [radius, depth], blurred by a Gaussian `smallest` in radius."""
        _, clear, scattered, spread = self._beam(depth)
        area = ((depth - focus) / self._reach) ** 2 + self._blur(self.source) * (depth + self._reach - focus) ** 2
        squares = ((self.lens / 2) ** 2 * (area + extra) + smallest**2 for extra in (0, spread))
        parts = [
            share / (np.pi * square) * np.exp(-np.minimum(radius[:, None] ** 2 / square, 100))
            for share, square in zip((clear, scattered), squares, strict=True)
        ]
        return (parts[0] + parts[1]) * np.exp(-self.slab.absorption * depth / self.tilt_cos)
