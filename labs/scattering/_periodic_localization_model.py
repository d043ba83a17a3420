"""The settings of periodic_localization, and the sums that its plots and claims share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabError, LabSettings, choice, slider
from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.scattering import lattice_sums, localized_sums

REACH = 12
NOISE = 1e-13


class Settings(LabSettings):
    frequency_ghz: float = slider(
        13, 4, 24, "Frequency", unit="GHz", step=0.1, help="With the period it sets kP, from 1 to 6.", main=True
    )
    stencil_size: int = slider(2, 1, 3, "Stencil size", help="The stencil reaches this many sites each way.", main=True)
    window_size: int = slider(3, 1, REACH, "Window size", help="The sums stop this many sites away.", main=True)
    phase_x_deg: float = slider(
        60, 0, 180, "Phase along x", unit="°", help="The Bloch wave's lag per period.", main=True
    )
    phase_y_deg: float = slider(0, 0, 180, "Phase along y", unit="°", help="The same across.")
    order: int = slider(0, 0, 4, "Order l", help="The angular order of the waves that are summed.")
    period_mm: float = slider(12, 6, 20, "Period", unit="mm", help="The distance between neighbouring sites.")
    radius_ratio: float = slider(
        0.1, 0.005, 0.3, "Rod radius a/P", step=0.005, help="Of the metal rods whose band is drawn; the sums ignore it."
    )
    view: str = choice(
        "sites",
        {"sites": "site by site", "poles": "over the Bloch vector"},
        "Show the sums",
        help="Changes only the first four plots.",
        main=True,
    )

    @property
    def bloch(self) -> complex:
        return complex(np.radians(self.phase_x_deg), np.radians(self.phase_y_deg))

    @property
    def ghz_per_k(self) -> float:
        return C / (2e6 * np.pi * self.period_mm)


@dataclass(frozen=True)
class Sums:
    """One lattice sum, plain, localized and by Ewald's method; the tables reach `reach` sites."""

    k: float
    order: int
    stencil_size: int
    reach: int = REACH

    @classmethod
    def of(cls, s: Settings, reach: int = REACH) -> "Sums":
        k = s.frequency_ghz / s.ghz_per_k
        if not 1 <= k <= 6:
            raise LabError(
                f"frequency_ghz = {s.frequency_ghz:g} with period_mm = {s.period_mm:g} gives kP = {k:.3g}, outside 1 to 6. "
                f"At this period the frequency must be from {s.ghz_per_k:.2f} to {6 * s.ghz_per_k:.2f} GHz."
            )
        return cls(k, s.order, s.stencil_size, reach)

    @cached_property
    def stencil(self) -> Real:
        return localized_sums.stencil(self.k, self.stencil_size)

    @cached_property
    def plain(self) -> Complex:
        return localized_sums.interaction(self.k, self.order, self.reach + self.stencil_size)

    @cached_property
    def local(self) -> Complex:
        return localized_sums.localize(self.plain, self.stencil)

    def exact(self, bloch: ArrayLike) -> Complex:
        """NaN on a pole circle."""
        on_pole = abs(lattice_sums.free_wavenumbers(bloch) - self.k).min(axis=-1) <= 1e-6
        return np.where(on_pole, np.nan, lattice_sums.ewald(self.k, bloch, self.order)[..., -1])

    def errors(self, bloch: ArrayLike, windows: ArrayLike) -> tuple[Real, Real]:
        """[window, ...]: the relative errors of the plain and the localized sum; NaN at a pole or a zero."""
        exact = self.exact(bloch)
        size = np.where(abs(exact) >= 1e-9, abs(exact), np.nan)
        plain, local = (
            np.array([localized_sums.transform(window(table, w), bloch) for w in np.atleast_1d(windows)])
            for table in (self.plain, self.local)
        )
        s = localized_sums.transform(self.stencil, bloch)
        return abs(plain - exact) / size, abs(local - s * exact) / (np.maximum(abs(s), 1e-100) * size)


def window(table: Complex, size: int) -> Complex:
    """The middle of a table over the lattice."""
    part = slice(len(table) // 2 - size, len(table) // 2 + size + 1)
    return table[part, part]
