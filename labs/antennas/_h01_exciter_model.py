"""The settings of the TE01 exciter, and its waves at three levels of care."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabError, LabSettings, cached, choice, slider
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.guides.sector_modes import SectorModes
from radiolab.physics.guides.sector_taper import SectorTaper, TaperLaw, TaperWaves, transmit
from radiolab.physics.guides.te01_pipe import pipe_attenuation, pipe_cutoff
from radiolab.physics.numerics.decibels import DB_PER_NEPER

__all__ = [
    "BAND_GHZ",
    "Settings",
    "band_ghz",
    "check",
    "cutoff_ghz",
    "modes_of",
    "ohmic_loss_db",
    "pipe_loss_db",
    "sweep",
    "taper_of",
    "waves_of",
]

_Care = Literal["rough", "fair", "full"]

BAND_GHZ = (26, 50)
_HIGHEST_KA = 8


def _shaped(s: "Settings") -> bool:
    return s.twist_deg > 0 or not s.start_angle_deg == s.middle_angle_deg == s.end_angle_deg


class Settings(LabSettings):
    frequency_ghz: float = slider(37, *BAND_GHZ, "Frequency", unit="GHz", help="TE01 must travel.", main=True)
    radius_mm: float = slider(7.2, 6, 9, "Radius", unit="mm", help="It sets every cut-off.")
    start_angle_deg: float = slider(
        15.75, 10, 90, "First opening", unit="°", step=0.25, help="Of the sector at the input."
    )
    middle_angle_deg: float = slider(
        45, 10, 360, "Middle opening", unit="°", step=1, help="Where the two sections meet."
    )
    end_angle_deg: float = slider(
        90,
        10,
        360,
        "Last opening",
        unit="°",
        step=1,
        help="Four sectors of 90° make the pipe, as does one of 360°.",
        main=True,
    )
    twist_deg: float = slider(
        37.125, 0, 90, "Twist", unit="°", step=0.125, help="How far the sector turns in the first section.", main=True
    )
    first_length_mm: float = slider(
        36, 2, 200, "First length", unit="mm", step=0.5, help="It opens and turns.", main=True
    )
    second_length_mm: float = slider(24, 2, 200, "Second length", unit="mm", step=0.5, help="It only opens.", main=True)
    profile: TaperLaw = choice(
        "linear",
        ["linear", "cosine"],
        "Profile",
        help="With the cosine law the walls start and end gently.",
        when=_shaped,
    )
    conductivity_ms_m: float = slider(15, 1, 63, "Conductivity", unit="MS/m", help="Brass has about 15, and silver 63.")


def cutoff_ghz(s: Settings, chi: ArrayLike | None = None) -> Any:
    """Of modes with the cut-off wavenumbers chi per radius; of TE01 if none is given."""
    return np.asarray(pipe_cutoff(1) if chi is None else chi) * C / (2e6 * np.pi * s.radius_mm)


def _wavenumber(s: Settings, ghz: ArrayLike | None) -> Real:
    return np.asarray(s.frequency_ghz if ghz is None else ghz) / cutoff_ghz(s, 1)


def _limits_ghz(s: Settings) -> tuple[float, float]:
    return 1.01 * cutoff_ghz(s), cutoff_ghz(s, _HIGHEST_KA)


def band_ghz(s: Settings, count: int) -> Real:
    """Frequencies over the part of the band in which the model holds."""
    low, high = np.clip(_limits_ghz(s), *BAND_GHZ)
    return np.linspace(low, high, count)


def check(s: Settings) -> None:
    low, high = _limits_ghz(s)
    if not low < s.frequency_ghz < high:
        raise LabError(
            f"With this radius, frequency_ghz must be from {low:.2f} to {high:.2f}: below, TE01 is at its cut-off, "
            "and above, too many modes travel for the model."
        )


def taper_of(s: Settings) -> SectorTaper:
    """It ends facing 45°, so that a quadrant can hold it."""
    return SectorTaper(
        (s.first_length_mm / s.radius_mm, s.second_length_mm / s.radius_mm),
        tuple(np.radians([s.start_angle_deg, s.middle_angle_deg, s.end_angle_deg])),
        tuple(np.radians([45 - s.twist_deg, 45, 45])),
        s.profile,
    )


@cached
def _table(wide: bool) -> SectorModes:
    return SectorModes.tabulate(19 if wide else 7, 4)


@cached
def _modes(highest_m: int, radial: int, twisted: bool) -> SectorModes:
    modes = _table(highest_m > 7)
    return modes.only((modes.m <= highest_m) & (modes.n <= radial) & (twisted | (modes.m % 2 == 0)))


def modes_of(s: Settings, care: _Care) -> SectorModes:
    """Enough for the widest section. Without a twist, symmetry leaves those of odd m unexcited."""
    half_turns = max(s.start_angle_deg, s.middle_angle_deg, s.end_angle_deg) / 180
    highest_m, radial = {
        "rough": (max(3, int(0.5 + 6.3 * half_turns)), 2),
        "fair": (max(4, int(1 + 7 * half_turns)), 3),
        "full": (3 + int(8 * half_turns), 4),
    }[care]
    return _modes(highest_m, radial, s.twist_deg > 0)


def _step(s: Settings, care: _Care) -> float:
    if care != "full":
        return 0.1 if care == "fair" else 0.2
    # A long taper is a gentle one, so its cells may grow until TE01 turns by 0.3 rad in each.
    axial = np.sqrt(_wavenumber(s, None) ** 2 - pipe_cutoff(1) ** 2)
    return float(np.clip(min(taper_of(s).joints[-1] / 300, 0.3 / axial), 0.05, 0.1))


def waves_of(
    s: Settings,
    care: _Care,
    ghz: ArrayLike | None = None,
    *,
    voltages: bool = False,
    progress: Callable[[float], None] = lambda fraction: None,
) -> TaperWaves:
    """At the settings' own frequency, unless others are given."""
    k = _wavenumber(s, ghz)
    return transmit(modes_of(s, care), taper_of(s), k, _step(s, care), voltages=voltages, progress=progress)


def ohmic_loss_db(s: Settings, ghz: ArrayLike | None = None) -> Any:
    """In the walls of both sections."""
    return DB_PER_NEPER * taper_of(s).wall_loss(_wavenumber(s, ghz), s.radius_mm / 1e3, 1e6 * s.conductivity_ms_m)


def pipe_loss_db(s: Settings, ghz: Real) -> Real:
    """In a plain pipe of the same length."""
    radius, length = s.radius_mm / 1e3, (s.first_length_mm + s.second_length_mm) / 1e3
    return DB_PER_NEPER * length * pipe_attenuation(_wavenumber(s, ghz) / radius, radius, 1e6 * s.conductivity_ms_m)


@cached
def _sweep(s: Settings, draft: bool) -> tuple[Real, TaperWaves]:
    modes, taper = modes_of(s, "rough"), taper_of(s)
    step = 0.2 if draft or taper.joints[-1] > 15 else 0.1
    work = len(taper.mesh(step)) * (120 + len(modes.m) ** 2)  # of one frequency
    ghz = band_ghz(s, int(np.clip((3.2e5 if draft else 5e6) / work, 5 if draft else 9, 97)))
    return ghz, transmit(modes, taper, _wavenumber(s, ghz), step)


def sweep(s: Settings, draft: bool) -> tuple[Real, TaperWaves]:
    """With few modes, at as many frequencies as a moment allows. It is kept while the shape stays."""
    return _sweep(s.but(frequency_ghz=0, conductivity_ms_m=0), draft)
