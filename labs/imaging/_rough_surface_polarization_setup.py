"""The settings of rough_surface_polarization, its synthetic sample, and the processing of a scan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabSettings, cached, choice, data_file, random_seed, slider
from radiolab.physics import Complex, Real
from radiolab.physics.media.polarization import Stokes
from radiolab.physics.scattering.rough_surfaces import GaussianSurface, body_glow
from radiolab.physics.signals import speckle
from radiolab.physics.signals.statistics import local_correlation, running_mean
from radiolab.tables import Column, read_table, table_text

WAVELENGTH_UM = 0.6328
DARK = 1e-12  # per steradian: below this the detector reads nothing
ANGLES = np.radians(85) * np.linspace(0, 1, 141) ** 1.7  # dense near the normal, for narrow lobes
_BEAM_RADIUS_UM = 1000
_METAL_INDEX = {"aluminium": 1.34 - 7.30j, "titanium": 2.70 - 3.77j}  # Rakić 1998; Johnson and Christy 1974
_INCIDENT = {"s": (1, 0), "p": (0, 1), "diagonal": (0.5**0.5, 0.5**0.5), "circular": (0.5**0.5, 0.5**0.5 * 1j)}
_MEAN_WIDTH_DEG, _CORRELATION_WIDTH_DEG = 2, 6

_speckles = cached(speckle.far_field_speckle)


def _example_scan() -> str:
    s = Settings(polarization="circular")
    scan = record(s, scattered(s, ANGLES))
    columns = {"angle_deg": scan.angle_deg[::3], "j_s": scan.powers[0, ::3], "j_p": scan.powers[1, ::3]}
    return table_text(columns, "Synthetic: a dark oxide in circular light")


def is_synthetic(s: "Settings") -> bool:
    return s.scan_file is None


def is_coating(s: "Settings") -> bool:
    return is_synthetic(s) and s.material == "coating"


class Settings(LabSettings):
    material: str = choice(
        "coating",
        ["coating", "aluminium", "titanium"],
        "Material",
        help="Light enters a coating, but not a metal.",
        main=True,
        when=is_synthetic,
    )
    coating_index: float = slider(1.5, 1.2, 2.5, "Coating's index", help="Its real refractive index.", when=is_coating)
    body_albedo: float = slider(
        0.05,
        0,
        1,
        "Body albedo",
        step=0.01,
        help="0 is a black body under the surface, 1 a white one.",
        main=True,
        when=is_coating,
    )
    rms_height_um: float = slider(
        0.5,
        0.005,
        2,
        "Rms height",
        unit="µm",
        help="Of the roughness; the wavelength is 0.633 µm.",
        main=True,
        when=is_synthetic,
    )
    correlation_um: float = slider(
        4, 0.6, 30, "Correlation length", unit="µm", log=True, help="The width of a typical bump.", when=is_synthetic
    )
    polarization: str = choice(
        "s",
        list(_INCIDENT),
        "Incident light",
        help="s is normal to the plane of the scan, p lies in it.",
        main=True,
        when=is_synthetic,
    )
    view_deg: float = slider(
        30, 0, 85, "Detector angle", unit="°", help="From the normal, along which the beam arrives.", main=True
    )
    analyser_leak: float = slider(
        0, 0, 0.05, "Analyser leak", help="The share of the crossed polarization that gets through.", when=is_synthetic
    )
    seed: int = random_seed(0, when=is_synthetic)
    scan_file: str | None = data_file(
        "Scan",
        help="A table of angle_deg, j_s and j_p, with the dark level removed.",
        examples={"synthetic_scan.csv": _example_scan},
    )


def surface(s: Settings) -> GaussianSurface:
    return GaussianSurface(s.rms_height_um / WAVELENGTH_UM, s.correlation_um / WAVELENGTH_UM)


@dataclass(frozen=True)
class Light:
    """What leaves the sample per steradian, as [(s, p), ...]: the surface's field and the body's power."""

    external: Complex
    internal: Real

    @property
    def powers(self) -> Real:
        return abs(self.external) ** 2 + self.internal

    @property
    def stokes(self) -> Stokes:
        return Stokes.of_field(*self.external) + Stokes.of_coherency(*self.internal)

    def speckled(self, samples: int, seed: int) -> Real:
        """The s and p powers: the surface gives both one speckle pattern, the body gives each its own."""
        patterns = _speckles(3, samples, seed)[:, : self.internal.shape[-1] if self.internal.ndim > 1 else None]
        return (
            abs(self.external.reshape(2, -1) * patterns[0] + np.sqrt(self.internal).reshape(2, -1) * patterns[1:]) ** 2
        )


def scattered(s: Settings, angle: ArrayLike) -> Light:
    index = _METAL_INDEX.get(s.material, s.coating_index)
    (along_s, along_p), (field_s, field_p) = _INCIDENT[s.polarization], surface(s).field(index, angle)
    internal = body_glow(s.coating_index, s.body_albedo if s.material == "coating" else 0, angle)
    return Light(np.array([along_s * field_s, along_p * field_p]), np.array(internal))


def readings(light: Light, leak: float) -> tuple[Real, Real]:
    """The least over the greatest analyser reading, and the p reading over the s one; NaN where there is none."""
    stokes, (along_s, along_p) = light.stokes, light.powers
    least, greatest = (stokes.through_analyser(stokes.tilt + turn, leak) for turn in (np.pi / 2, 0))
    s_reading, lit = along_s + leak * along_p, stokes.s0 >= DARK
    return least / np.where(lit, greatest, np.nan), (along_p + leak * along_s) / np.where(
        lit & (s_reading > 1e-100), s_reading, np.nan
    )


@dataclass(frozen=True)
class Scan:
    """A record of the s and p powers [2, angle], and what is found from it alone."""

    angle_deg: Real
    powers: Real
    means: Real
    grains: Real

    @classmethod
    def of(cls, angle_deg: Real, powers: Real) -> "Scan":
        means = running_mean(angle_deg, powers, _MEAN_WIDTH_DEG)
        return cls(angle_deg, powers, means, speckle.relative_speckle(powers, means))

    @property
    def p_to_s(self) -> Real:
        return np.where(np.isnan(self.grains[0]), np.nan, self.means[1] / np.maximum(self.means[0], 1e-300))

    @property
    def correlation(self) -> Real:
        # Every fourth sample of a long scan is still about one for each grain.
        step = 4 if len(self.angle_deg) > 20_000 else 1
        found = local_correlation(
            self.angle_deg[::step], self.grains[0, ::step], self.grains[1, ::step], _CORRELATION_WIDTH_DEG
        )
        return np.repeat(found, step)[: len(self.angle_deg)]


def record(s: Settings, light: Light) -> Scan:
    """The speckled scan from 0 to 85 degrees, given the light at ANGLES."""
    angle = np.arcsin(np.arange(0, np.sin(ANGLES[-1]), speckle.SINE_STEP * WAVELENGTH_UM / _BEAM_RADIUS_UM))
    external, internal = (
        np.array([np.interp(angle, ANGLES, row) for row in part]) for part in (light.external, light.internal)
    )
    return Scan.of(np.degrees(angle), Light(external, internal).speckled(2**15, s.seed))


def read_scan(path: str) -> Scan:
    table = read_table(path, Column("angle_deg", unit="deg"), "j_s", "j_p")
    table.require_increasing("angle_deg")
    angle, powers = table["angle_deg"], np.array([table["j_s"], table["j_p"]])
    table.require(
        len(table) >= 20 and np.median(np.diff(angle)) <= 0.25, "at least 20 rows are needed, no more than 0.25° apart."
    )
    table.require((powers.sum(axis=1) > 0).all(), "j_s and j_p must each hold some light.")
    return Scan.of(angle, powers / powers.mean(axis=1).max())
