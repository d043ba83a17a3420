"""A circular rod of cold plasma, magnetized along its axis, with H along it too.

Each order H = J_m(chi r) exp(jm phi) stands alone. With a and b the inverse permittivities of the two circular
waves, chi^2 = 2 k^2 / (a + b), and the outer slope on the rim is |m| a - k^2 J_(|m|+1) / (chi J_|m|), with b
for a when m < 0. Lengths are in radii, and frequencies w in plasma frequencies.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from radiolab.physics import Array, Complex, Real
from radiolab.physics.numerics.roots import secant_roots, track_roots
from radiolab.physics.scattering import cylinders
from radiolab.physics.scattering.cylinders import RodField

__all__ = ["MagnetizedRod"]

_HIGHEST = 10
_ORDERS = np.arange(-_HIGHEST, _HIGHEST + 1)


def _outgoing_slope(ka: Complex, order: Array) -> Complex:
    return order - ka * special.hankel2(order + 1, ka) / special.hankel2(order, ka)


@dataclass(frozen=True)
class MagnetizedRod:
    """`size` is omega_p a / c, with size times w up to about 2; `cyclotron` is Y, the gyrofrequency."""

    size: float
    cyclotron: float
    collisions: float = 0.0

    def _medium(self, w: Any, share: float = 1.0) -> tuple[Any, Any, Any]:
        """a, b and chi. `share` scales the collisions and the square of the size, for tracking."""
        with_field, against = (w * (w - 1j * share * self.collisions + y) for y in (self.cyclotron, -self.cyclotron))
        a, b = with_field / (with_field - 1), against / (against - 1)
        return a, b, w * self.size * np.sqrt(2 * share / (a + b))

    def static_frequency(self, order: ArrayLike, index: ArrayLike) -> Real:
        """Of a thin lossless rod, whatever the order: the surface mode (index 0), or the upper-hybrid frequency."""
        y, (_, q) = self.cyclotron, np.broadcast_arrays(order, index)
        return np.where(q == 0, np.sqrt(0.5 + y * y / 4) - y / 2, np.hypot(1, y))

    def modes(self, order: Array, index: Array, steps: int = 16, rel: float = 1e-12) -> Complex:
        """The complex w of each mode of positive order; NaN if it is lost. An index above 0 needs Y of 0.1 or more."""
        found, surface = np.empty(len(order), complex), index == 0
        found[surface] = self._surface_modes(order[surface], steps, rel)
        found[~surface] = self._bulk_modes(order[~surface], index[~surface], rel)
        return found

    def _surface_modes(self, order: Array, steps: int, rel: float) -> Complex:
        def mismatch(w: Complex, which: Array, share: float) -> Complex:
            (a, _, chi), ka, n = self._medium(w, share), w * self.size * share**0.5, order[which]
            return (_outgoing_slope(ka, n) + ka**2 * cylinders.bessel_quotient(n, chi)) / a - n

        return track_roots(mismatch, self.static_frequency(order, 0), steps, rel)

    def _frequency_of(self, chi: Complex) -> Complex:
        """The w near the upper-hybrid frequency at which the inner wavenumber is chi, by Newton's method."""
        y2, ratio = self.cyclotron**2, (self.size / chi) ** 2
        w = np.full(len(chi), np.sqrt(1 + y2) + 0.5j * self.collisions)
        for _ in range(7):
            s = w - 1j * self.collisions
            product = (w * s - 1) ** 2 - w * w * y2
            value = w * (s * s - y2) - s - ratio * w * product
            slope = s * s - y2 + 2 * w * s - 1 - ratio * (product + 2 * w * ((w * s - 1) * (w + s) - w * y2))
            w = w - value / slope
        return w

    def _bulk_modes(self, order: Array, index: Array, rel: float) -> Complex:
        """These crowd together in w, but lie about pi apart in chi, near the zeros of J: so the search is in chi."""

        def mismatch(chi: Complex, which: Array) -> Complex:
            w, n = self._frequency_of(chi), order[which]
            ka, a = w * self.size, self._medium(w)[0]
            return special.jv(n, chi) * (_outgoing_slope(ka, n) - n * a) + ka**2 * special.jv(n + 1, chi) / chi

        zeros = {n: special.jn_zeros(n, index.max()) for n in set(order.tolist())}
        chi = secant_roots(mismatch, [zeros[n][q - 1] for n, q in zip(order, index, strict=True)], rel)
        with np.errstate(invalid="ignore"):
            return self._frequency_of(chi)

    def coefficients(self, w: ArrayLike) -> Complex:
        """The c_m of `cylinders`, for m = -10 ... 10 on a last axis, at real frequencies."""
        frequency = np.asarray(w, float)
        (a, b, chi), ka, m = self._medium(frequency[..., None]), self.size * frequency, abs(_ORDERS)
        quotients = [cylinders.bessel_quotient(_HIGHEST, chi)]
        for n in range(_HIGHEST, 0, -1):
            quotients.append(1 / (2 * n - chi**2 * quotients[-1]))
        inner = ka[..., None] ** 2 * np.concatenate(quotients[::-1], axis=-1)[..., m]
        return cylinders.rod_coefficients(ka, _ORDERS, m * np.where(_ORDERS > 0, a, b) - inner)

    def widths(self, w: ArrayLike, direction: float = 0.0) -> tuple[Real, Real]:
        """k times the scattering and absorption widths at real frequencies; they are the same from any direction."""
        return cylinders.widths(self.coefficients(np.array(w, float, ndmin=1)))

    def _field(self, w: complex, orders: Array, rim: Complex, outgoing: Complex, direction: float | None) -> RodField:
        chi = self._medium(np.complex128(w))[2]

        def inside(places: Complex) -> Complex:
            r, ring = np.unique(abs(places).round(12), return_inverse=True)
            m, column = np.unique(abs(orders), return_inverse=True)
            radial = special.jve(m, chi * r[:, None]) / special.jve(m, chi) * np.exp(abs(chi.imag) * (r[:, None] - 1))
            return (radial[ring][:, column] * np.exp(1j * np.outer(np.angle(places), orders))) @ rim

        return RodField(w * self.size, outgoing, inside, direction)

    def driven_field(self, w: float, direction: float) -> RodField:
        """H under a unit plane wave."""
        m, ka = abs(_ORDERS), w * self.size
        incident = (-1j) ** m * np.exp(-1j * _ORDERS * direction)
        outgoing = incident * self.coefficients(w)
        rim = incident * special.jv(m, ka) + outgoing * special.hankel2(m, ka)
        return self._field(w, _ORDERS, rim, outgoing, direction)

    def mode_field(self, w: complex, order: int, index: int) -> RodField:
        """H of a mode, 1 on the rim, at its frequency from `modes`."""
        outgoing = np.append(np.zeros(2 * order), 1 / special.hankel2(order, w * self.size))
        return self._field(w, np.array([order]), np.ones(1, complex), outgoing, None)

    def cone_angle(self, w: ArrayLike) -> Real:
        """The angle from the static field, in radians, along which the lossless permittivity is zero; NaN if none."""
        square, y2 = np.asarray(w, float) ** 2, self.cyclotron**2
        if y2 < 1e-300:
            return np.full(square.shape, np.nan)
        cosine2 = square * (y2 + (1 - square)) / y2
        return np.where((cosine2 >= 0) & (cosine2 <= 1 + 1e-12), np.arccos(np.sqrt(np.clip(cosine2, 0, 1))), np.nan)

    @property
    def cone_bands(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The two ranges of w in which there is such a cone."""
        return (0, min(1, self.cyclotron)), (max(1, self.cyclotron), float(np.hypot(1, self.cyclotron)))
