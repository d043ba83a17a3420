"""Metals: the skin effect at radio frequencies; oscillator models and measured n and kappa at optical ones."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.constants import MU0

__all__ = ["SILVER", "TabulatedMetal", "lorentz_drude", "surface_resistance"]


def surface_resistance(frequency: ArrayLike, conductivity: float) -> Real:
    """sqrt(pi f mu0 / sigma) in ohms, for Hz and S/m, of a smooth non-magnetic wall thicker than the skin depth."""
    return np.sqrt(np.pi * np.asarray(frequency) * MU0 / conductivity)


def lorentz_drude(frequency: ArrayLike, plasma: float, oscillators: Iterable[tuple[float, float, float]]) -> Complex:
    """1 + sum of f wp^2 / (w0^2 - w^2 + j w gamma) over oscillators (strength f, damping gamma, resonance w0).

    The free electrons are the oscillator with w0 = 0; alone, they are `plasma.permittivity`.
    All frequencies share any one unit.
    """
    w = np.asarray(frequency)
    terms = [f * plasma**2 / (resonance**2 - w**2 + 1j * w * damping) for f, damping, resonance in oscillators]
    return 1 + np.sum(terms, axis=0)


@dataclass(frozen=True)
class TabulatedMetal:
    """Rows of (vacuum wavelength in nm, n, kappa), in rising wavelength; the index is n - j kappa."""

    rows: tuple[tuple[float, float, float], ...]

    @property
    def span(self) -> tuple[float, float]:
        """The shortest and the longest wavelength, in metres."""
        return self.rows[0][0] * 1e-9, self.rows[-1][0] * 1e-9

    @cached_property
    def _spline(self) -> Callable[[Real], Complex]:
        from scipy.interpolate import CubicSpline  # slow to import

        nanometres, n, kappa = np.transpose(self.rows)
        return CubicSpline(nanometres, (n - 1j * kappa) ** 2)

    def permittivity(self, wavelength: ArrayLike, loss_scale: float = 1.0) -> Complex:
        """(n - j kappa)^2 at wavelengths in metres, by a not-a-knot cubic spline; refused outside the table.

        `loss_scale` multiplies the imaginary part. Where the spline overshoots into gain, the loss is zero.
        """
        nanometres = 1e9 * np.asarray(wavelength, float)
        low, high = self.rows[0][0], self.rows[-1][0]
        outside = nanometres[~((nanometres >= low * (1 - 1e-12)) & (nanometres <= high * (1 + 1e-12)))]
        if outside.size:
            raise ModelError(f"The metal's table covers {low:g} to {high:g} nm, and not {outside[0]:g} nm.")
        eps = self._spline(nanometres)
        return eps.real + 1j * loss_scale * np.minimum(eps.imag, 0)


# fmt: off
SILVER = TabulatedMetal((
    (292.4, 1.39, 1.161), (300.9, 1.34, 0.964), (310.7, 1.13, 0.616), (320.4, 0.81, 0.392), (331.5, 0.17, 0.829),
    (342.5, 0.14, 1.142), (354.2, 0.10, 1.419), (367.9, 0.07, 1.657), (381.5, 0.05, 1.864), (397.4, 0.05, 2.070),
    (413.3, 0.05, 2.275), (430.5, 0.04, 2.462), (450.9, 0.04, 2.657), (471.4, 0.05, 2.869), (495.9, 0.05, 3.093),
    (520.9, 0.05, 3.324), (548.6, 0.06, 3.586), (582.1, 0.05, 3.858), (616.8, 0.06, 4.152), (659.5, 0.05, 4.483),
    (704.5, 0.04, 4.838), (756.0, 0.03, 5.242), (821.1, 0.04, 5.727), (892.0, 0.04, 6.312), (984.0, 0.04, 6.992),
))
"""Bulk silver, as measured by P. B. Johnson and R. W. Christy, Phys. Rev. B 6, 4370 (1972)."""
# fmt: on
