"""The nanowire's settings, and the spectra that its plots and claims share. Lengths are in nanometres."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabSettings, cached, data_file, slider
from radiolab.physics import Complex, Real
from radiolab.physics.media.metals import SILVER, TabulatedMetal
from radiolab.physics.media.optical_constants import gold_index
from radiolab.physics.numerics.peaks import local_maxima, maximize, refine_peak
from radiolab.physics.scattering import boundary_integral
from radiolab.physics.scattering.boundary_integral import SurfaceField
from radiolab.physics.scattering.contours import Contour, cassini_oval
from radiolab.tables import Column, file_stamp, read_table, table_text

COARSE_NM = np.arange(300.0, 901, 5)
_LARGEST_INDEX = 12


def _example_gold() -> str:
    nanometres = np.arange(290.0, 921, 10)
    index = gold_index(1e-9 * nanometres)
    source = "Gold, calculated from the Lorentz-Drude fit of Rakic et al., Appl. Opt. 37, 5271 (1998)"
    return table_text({"wavelength_nm": nanometres, "n": index.real, "k": -index.imag}, source)


class Settings(LabSettings):
    wavelength_nm: float = slider(
        581, 300, 900, "Wavelength", unit="nm", step=0.5, help="In vacuum. The maps show this one.", main=True
    )
    shape_ratio: float = slider(
        0.999, 0, 0.999, "Shape a/b", toward=1, help="0 is round; above 0.707 the wire has a waist.", main=True
    )
    b_nm: float = slider(40, 5, 100, "Size b", unit="nm", help="The radius of the round wire.", main=True)
    incidence_deg: float = slider(
        45, 0, 90, "Incidence", unit="°", help="From the long axis. At 90°, E lies along that axis.", main=True
    )
    loss_scale: float = slider(1, 0.001, 2, "Loss factor", help="Multiplies the imaginary part of the metal's ε.")
    host_index: float = slider(1, 1, 1.6, "Host index", step=0.01, help="Of the medium around the wire; water is 1.33.")
    metal_file: str | None = data_file(
        "Metal",
        help="A table of wavelength_nm, n and k that replaces silver.",
        examples={"gold_model.csv": _example_gold},
    )


@cached
def _read_metal(stamp: tuple[str, int, int]) -> TabulatedMetal:
    wavelength = Column("wavelength_nm", ("wl", "lambda"), unit="nm")
    table = read_table(stamp[0], wavelength, "n", Column("k", ("kappa",)))
    nanometres, n, kappa = table["wavelength_nm"], table["n"], table["k"]
    table.require(2 <= len(table) <= 20_000, "from 2 to 20 000 rows are needed.")
    table.require(nanometres > 0, "a wavelength must be positive.")
    table.require((n >= 0) & (kappa >= 0) & (n + kappa > 0), "n and k cannot be negative, or both zero.")
    steps = np.diff(nanometres) * np.sign(nanometres[-1] - nanometres[0])
    table.require(np.append(True, steps > 0), "the wavelengths must rise, or fall, from line to line.")
    unused = (nanometres < COARSE_NM[0]) | (nanometres > COARSE_NM[-1])
    too_dense = f"|n − jk| may be at most {_LARGEST_INDEX} from 300 to 900 nm, and a million elsewhere."
    table.require(abs(n + 1j * kappa) <= np.where(unused, 1e6, _LARGEST_INDEX), too_dense)
    covered = COARSE_NM[(nanometres.min() <= COARSE_NM) & (nanometres.max() >= COARSE_NM)]
    cause = f"the table runs from {nanometres.min():g} to {nanometres.max():g} nm, and must cover 15 nm of 300 to 900."
    table.require(len(covered) >= 3, cause)
    metal = TabulatedMetal(tuple(sorted(zip(nanometres.tolist(), n.tolist(), kappa.tolist(), strict=True))))
    swing = abs(metal.permittivity(covered * 1e-9)).max()
    table.require(swing <= 2 * _LARGEST_INDEX**2, "the curve through the rows swings far too high. Give closer rows.")
    return metal


@dataclass(frozen=True)
class Wire:
    """All that a spectrum depends on."""

    b: float
    shape: float
    direction: float
    loss_scale: float
    host: float
    metal: TabulatedMetal

    @classmethod
    def of(cls, s: Settings) -> "Wire":
        metal = SILVER if s.metal_file is None else _read_metal(file_stamp(s.metal_file))
        return cls(s.b_nm, s.shape_ratio, float(np.radians(s.incidence_deg)), s.loss_scale, s.host_index, metal)

    def contour(self, count: int) -> Contour:
        return cassini_oval(self.shape * self.b, self.b, count)

    def tabulated(self, nanometres: Real) -> Real:
        """Those of the wavelengths that the metal's table covers."""
        return nanometres[(nanometres >= self.metal.rows[0][0]) & (nanometres <= self.metal.rows[-1][0])]

    def medium(self, nanometres: ArrayLike) -> tuple[Any, Complex]:
        """The host's wavenumber, and the metal's permittivity over the host's."""
        wavelength = np.asarray(nanometres)
        eps = self.metal.permittivity(wavelength * 1e-9, self.loss_scale)
        return 2 * np.pi * self.host / wavelength, eps / self.host**2

    def solve(self, nanometres: ArrayLike, draft: bool = False) -> SurfaceField:
        """With enough nodes for the waist and for the skin depth."""
        k, eps = self.medium(nanometres)
        skin = np.max(k * abs(eps) ** 0.5) * self.b * np.hypot(1, self.shape)
        count = max(48, 4 * int(skin)) if draft else max(96, 4 * int(1.5 * skin))
        return boundary_integral.solve(self.contour(count), k, eps, self.direction)

    def converged(self, nanometres: float) -> tuple[SurfaceField, float]:
        k, eps = self.medium(nanometres)
        return boundary_integral.solve_converged(self.contour, k, complex(eps), self.direction)


def _widths(wire: Wire, nanometres: Real, draft: bool) -> Real:
    field = wire.solve(nanometres, draft)
    return np.array([nanometres, field.scattering, field.absorption])


@cached
def coarse_spectrum(wire: Wire, draft: bool) -> Real:
    """Rows of wavelength, scattering and absorption, every 5 nm; a draft thins out the smooth red part."""
    sparse = COARSE_NM[(COARSE_NM < 400) | (COARSE_NM % 15 == 0)]
    return _widths(wire, wire.tabulated(sparse if draft and wire.metal is SILVER else COARSE_NM), draft)


@cached
def fine_spectrum(wire: Wire) -> Real:
    """The coarse spectrum, filled in: every nanometre below 400 nm, and closer at the peaks."""
    coarse = coarse_spectrum(wire, False)
    around_peaks = coarse[0, local_maxima(coarse[1])][:, None] + np.arange(-7.5, 8, 0.5)
    added = np.setdiff1d(wire.tabulated(np.append(np.arange(300.0, 400), around_peaks.clip(300, 900))), coarse[0])
    both = np.hstack([coarse, _widths(wire, added, False)]) if added.size else coarse
    return both[:, np.argsort(both[0])]


def _scattering(wire: Wire, nanometres: float) -> float:
    return wire.solve(nanometres).scattering


def refined_maximum(wire: Wire, low: float, high: float) -> tuple[float, float]:
    """Wavelength and height of the highest scattering in a range, which may hold several sharp peaks."""
    grid = np.linspace(low, high, 21)
    best = int(np.clip(np.argmax(wire.solve(grid).scattering), 1, 19))
    return maximize(partial(_scattering, wire), grid[best - 1], grid[best + 1], rel=2e-3)


@cached
def red_peak(wire: Wire, draft: bool) -> tuple[float, float] | None:
    """The maximum of scattering with the longest wavelength."""
    nanometres, scattering, _ = coarse_spectrum(wire, draft)
    peaks = local_maxima(scattering)
    if not peaks.size:
        return None
    if draft:  # the inverse of a resonance is a parabola
        place, _ = refine_peak(nanometres, -1 / np.maximum(scattering, 1e-30), peaks[-1])
        return place, wire.solve(place, draft).scattering
    return refined_maximum(wire, nanometres[peaks[-1] - 1], nanometres[peaks[-1] + 1])
