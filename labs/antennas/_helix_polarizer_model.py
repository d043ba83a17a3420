"""The settings of the spiral lab, and the waves that they give at one frequency or over a band."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from radiolab import LabError, LabSettings, cached, choice, slider
from radiolab.physics import Complex, Real
from radiolab.physics.constants import Z0, C
from radiolab.physics.guides.spiral_sheet import Spiral, SpiralWaves, scatter

__all__ = [
    "LEAST_ARM_WINDING",
    "Settings",
    "Sweep",
    "check",
    "ellipticities",
    "spiral_of",
    "sweep",
    "wavenumber",
    "waves_of",
    "window_ghz",
]

_LOWEST_KA = 1.85
_HIGHEST_KA = {"sheet": 5.3, "two_arms": 4.2}
_BATCH = 16  # frequencies solved at once
LEAST_ARM_WINDING = 5


class Settings(LabSettings):
    model: str = choice(
        "sheet",
        {"sheet": "sheet", "two_arms": "two arms"},
        "Model",
        help="The paper's sheet has countless arms. Two arms need a winding of at least 5.",
        main=True,
    )
    frequency_ghz: float = slider(10, 6, 16, "Frequency", unit="GHz", step=0.01, help="TE11 must travel.", main=True)
    radius_mm: float = slider(15, 10, 20, "Guide radius", unit="mm", help="It sets the band.")
    winding: float = slider(10, 0, 50, "Winding u", help="0 gives radial wires, and 50 nearly rings.", main=True)
    hole_ratio: float = slider(0.1, 0.05, 0.5, "Central hole", help="Where the arms end, in guide radii.")
    strip_fill: float = slider(
        0.25, 0.05, 0.5, "Strip fill", help="The share of the plane under metal.", when=lambda s: s.model == "two_arms"
    )
    polarization_deg: float = slider(
        0, 0, 180, "Polarization", unit="°", help="Of the linear incident wave.", main=True
    )
    sheet_resistance_ohm: float = slider(
        0, 0, 400, "Sheet resistance", unit="Ω", step=0.25, help="Per square; copper has about 0.03."
    )
    eps_in: float = slider(1, 1, 4, "Permittivity before", help="Of the filling on the source's side.")
    eps_out: float = slider(1, 1, 4, "Permittivity behind", help="Of the filling on the far side.")
    probe_distance_mm: float = slider(25, 2, 100, "Probe distance", unit="mm", help="Behind the spiral.", main=True)


def wavenumber(s: Settings, ghz: float | Real) -> Any:
    """In free space, times the guide's radius."""
    return 2e6 * np.pi * ghz * s.radius_mm / C


def _band_ghz(s: Settings) -> tuple[float, float]:
    """Where the model holds."""
    low, high = np.sqrt(sorted((s.eps_in, s.eps_out))) * wavenumber(s, 1)
    return _LOWEST_KA / low, _HIGHEST_KA[s.model] / high


def check(s: Settings) -> None:
    low, high = _band_ghz(s)
    if s.model == "two_arms" and s.winding < LEAST_ARM_WINDING:
        raise LabError(f"Two arms need a winding of at least {LEAST_ARM_WINDING}: their turns must lie close together.")
    if not low <= s.frequency_ghz <= high:
        raise LabError(
            f"With this radius and these fillings, frequency_ghz must be from {low:.2f} to {high:.2f}: "
            "below, TE11 is cut off, and above, modes travel that the model leaves out."
        )


@cached
def spiral_of(winding: float, hole: float, draft: bool) -> Spiral:
    spiral = Spiral.resolved(winding, hole, draft)
    _ = spiral.tables  # made now, so that the cache counts their bytes
    return spiral


def waves_of(s: Settings, draft: bool = False, quick: bool = False, ghz: Real | None = None) -> SpiralWaves:
    """At the settings' own frequency, unless others are given. `quick` leaves out the finest sines, for a sweep."""
    spiral = spiral_of(s.winding, s.hole_ratio, draft)
    return scatter(
        spiral,
        wavenumber(s, s.frequency_ghz if ghz is None else ghz),
        fill=s.strip_fill if s.model == "two_arms" else None,
        polarization=np.radians(s.polarization_deg),
        resistance=s.sheet_resistance_ohm / Z0,
        fillings=(s.eps_in, s.eps_out),
        sines=min(spiral.sines, int(30 + 2 * s.winding)) if quick else None,
    )


def ellipticities(s: Settings, waves: SpiralWaves) -> Real:
    """Minor over major axis: of the TE11 wave, and of the whole field on the axis at the probe."""
    hands = np.abs([waves.te11, waves.on_axis(s.probe_distance_mm / s.radius_mm)])
    return np.round(np.ptp(hands, axis=-1) / np.maximum(hands.sum(axis=-1), 1e-300), 9)


@dataclass(frozen=True)
class Sweep:
    ghz: Real
    shares: Real
    ellipticities: Real
    reflection: Complex


@cached
def _sweep(s: Settings, low: float, high: float, draft: bool) -> Sweep:
    ghz = np.linspace(low, high, 41 if draft else 201)
    ghz = ghz[(ghz >= _band_ghz(s)[0]) & (ghz <= _band_ghz(s)[1])]
    shares, shapes, reflection = np.empty((4, len(ghz))), np.empty((2, len(ghz))), np.empty(len(ghz), complex)
    for start in range(0, len(ghz), _BATCH):
        part = slice(start, start + _BATCH)
        waves = waves_of(s, draft, quick=True, ghz=ghz[part])
        shares[:, part], shapes[:, part], reflection[part] = waves.shares, ellipticities(s, waves), waves.reflection
    return Sweep(ghz, shares, shapes, reflection)


def window_ghz(s: Settings) -> tuple[float, float]:
    """The paper's band, or the one next to it that holds the frequency."""
    return (6, 8) if s.frequency_ghz < 8 else (8, 12) if s.frequency_ghz <= 12 else (12, 16)


def sweep(s: Settings, draft: bool = False) -> Sweep:
    """Kept while only the frequency moves, or what a sheet does not feel."""
    unfelt = {"polarization_deg": 0, "strip_fill": 0} if s.model == "sheet" else {}
    return _sweep(s.but(frequency_ghz=0, **unfelt), *window_ghz(s), draft)
