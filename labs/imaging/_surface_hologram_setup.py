"""The settings of surface_hologram, its synthetic records, and the two ways from a record to a phase."""

import io
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabSettings, cached, choice, data_file, random_seed, slider
from radiolab.physics import Complex, Real
from radiolab.physics.media import optical_constants as optics
from radiolab.physics.media.kramers_kronig import (
    anchoring_phase,
    phase_shares,
    reflection_of,
    ultraviolet_tail_phase,
)
from radiolab.physics.scattering.knife_edge import strip_field
from radiolab.physics.signals.holography import quadrature_pair, relative_field
from radiolab.tables import Column, read_arrays, read_table, refusal, table_text

PIXELS = (np.arange(64) - 31.5) / 32
WHOLE_SPECTRUM_NM = np.geomspace(20, 20000, 601)
_INDEX = {"gold": optics.gold_index, "aluminium": optics.aluminium_index, "crown": optics.crown_index}
_HOLOGRAMS = ("sample_1", "sample_2", "standard_1", "standard_2")
_ANCHORS = [100, 300]
_MOST_ROWS = 20_000


def _example_spectrum() -> str:
    spectrum = measured_spectrum(Settings())
    phase = np.full(len(spectrum.wavelength_nm), np.nan)
    phase[_ANCHORS] = np.degrees(spectrum.anchor_phase)
    columns = {"wavelength_nm": spectrum.wavelength_nm, "reflectance": spectrum.reflectance, "phase_deg": phase}
    return table_text(columns, "Synthetic: gold, with the phase known at two wavelengths")


def _example_holograms() -> bytes:
    file = io.BytesIO()
    sample_1, sample_2, standard_1, standard_2 = holograms(Settings(noise=0.005), 550.0, PIXELS).reshape(4, 64, 64)
    np.savez(file, sample_1=sample_1, sample_2=sample_2, standard_1=standard_1, standard_2=standard_2)
    return file.getvalue()


def is_synthetic(s: "Settings") -> bool:
    return s.spectrum_file is None and s.hologram_file is None


def _has_spectrum(s: "Settings") -> bool:
    return is_synthetic(s) or s.spectrum_file is not None


class Settings(LabSettings):
    material: str = choice(
        "gold", list(_INDEX), "Sample", help="The standard is always the crown glass.", main=True, when=is_synthetic
    )
    wavelength_nm: float = slider(
        550,
        300,
        1000,
        "Wavelength",
        unit="nm",
        help="At which the index is wanted.",
        main=True,
        when=_has_spectrum,
        unbounded_when=lambda s: not is_synthetic(s),
    )
    fresnel_number: float = slider(
        5,
        0.3,
        20,
        "Fresnel number",
        help="At 500 nm. It grows as the detector comes nearer.",
        main=True,
        when=is_synthetic,
    )
    offset_nm: float = slider(
        0,
        -50,
        50,
        "Offset",
        unit="nm",
        step=0.05,
        help="How far the sample stands behind the standard's place.",
        main=True,
        when=is_synthetic,
    )
    quadrature_error_deg: float = slider(
        0, -20, 20, "Quadrature error", unit="°", help="How far the phase step is from 90°.", when=is_synthetic
    )
    noise: float = slider(
        0,
        0,
        0.1,
        "Noise",
        help="Its rms in each pixel; a perfect mirror's fringes have an amplitude of 1.",
        when=is_synthetic,
    )
    band_min_nm: float = slider(
        400,
        20,
        500,
        "Band from",
        unit="nm",
        log=True,
        help="The shortest wavelength of the measured spectrum.",
        when=is_synthetic,
    )
    band_max_nm: float = slider(
        600, 550, 20000, "Band to", unit="nm", log=True, help="Its longest wavelength.", when=is_synthetic
    )
    extrapolation: str = choice(
        "constant",
        ["constant", "power", "anchored"],
        "Outside the band",
        help="Nothing, a tail R ∝ λ⁴, or a fit to two known phases.",
        main=True,
        when=_has_spectrum,
    )
    seed: int = random_seed(0, when=lambda s: is_synthetic(s) and s.noise > 0)
    spectrum_file: str | None = data_file(
        "Spectrum",
        help="A table of wavelength_nm, reflectance (0 to 1) and, if known, phase_deg in two rows.",
        examples={"synthetic_gold.csv": _example_spectrum},
    )
    hologram_file: str | None = data_file(
        "Holograms",
        help="An .npz or .mat file of sample_1, sample_2, standard_1 and standard_2.",
        examples={"synthetic_holograms.npz": _example_holograms},
    )
    standard_index: float = slider(
        1.6226,
        1.1,
        4,
        "Index of your standard",
        step=0.0001,
        help="At the wavelength of your holograms.",
        when=lambda s: s.hologram_file is not None,
    )


def true_reflection(material: str, wavelength_nm: ArrayLike) -> Complex:
    return reflection_of(_INDEX[material](1e-9 * np.asarray(wavelength_nm)))


@cached
def _unit_noise(seed: int, shape: tuple[int, ...]) -> Real:
    return np.random.default_rng([seed, len(shape)]).standard_normal(shape)


def holograms(s: Settings, wavelength_nm: ArrayLike, pixels: Real) -> Real:
    """The records [(sample, standard), (first, second), ..., y, x] at one wavelength or at several."""
    wavelength = np.asarray(wavelength_nm)
    strip = strip_field(pixels, s.fresnel_number * 500 / wavelength[..., None])
    sample = true_reflection(s.material, wavelength) * np.exp(-4j * np.pi * s.offset_nm / wavelength)
    fields = (
        (rho[..., None] * strip)[..., None] * strip[..., None, :]
        for rho in map(np.asarray, (sample, true_reflection("crown", wavelength)))
    )
    records = np.array([quadrature_pair(field, np.radians(s.quadrature_error_deg)) for field in fields])
    return records + s.noise * _unit_noise(s.seed, records.shape) if s.noise else records


def middle(records: Real) -> Real:
    """The central quarter of each side, where the plate's image is bright."""
    rows, columns = (slice(3 * n // 8, n - 3 * n // 8) for n in records.shape[-2:])
    return records[..., rows, columns]


@dataclass(frozen=True)
class Spectrum:
    """A measured reflectance, and the phase (rad) that is known from elsewhere at two wavelengths or none."""

    wavelength_nm: Real
    reflectance: Real
    anchor_nm: Real
    anchor_phase: Real

    def covers(self, wavelength_nm: float) -> bool:
        return bool(self.wavelength_nm[0] < wavelength_nm < self.wavelength_nm[-1])

    def shares(self, at_nm: ArrayLike) -> Real:
        return phase_shares(self.wavelength_nm, self.reflectance, at_nm)

    def phase(self, at_nm: ArrayLike, extrapolation: str) -> Real:
        inside = self.shares(at_nm).sum(axis=-1)
        if extrapolation == "power":
            return inside + ultraviolet_tail_phase(self.wavelength_nm[0], at_nm)
        if extrapolation == "anchored":
            return inside + anchoring_phase(
                self.anchor_nm, self.anchor_phase - self.phase(self.anchor_nm, "constant"), at_nm
            )
        return inside


def measured_spectrum(s: Settings, count: int = 401) -> Spectrum:
    band = np.geomspace(s.band_min_nm, s.band_max_nm, count)
    reflection = true_reflection("crown", band) * relative_field(*holograms(s, band, PIXELS[24:40]))
    anchors = band[np.array(_ANCHORS) * (count - 1) // 400]
    return Spectrum(band, abs(reflection) ** 2, anchors, -np.angle(true_reflection(s.material, anchors)))


def read_spectrum(path: str, anchored: bool) -> Spectrum:
    table = read_table(
        path,
        Column("wavelength_nm", unit="nm"),
        "reflectance",
        Column("phase_deg", unit="deg", required=False, blanks=True),
    )
    wavelength, reflectance, phase = table["wavelength_nm"], table["reflectance"], table.get("phase_deg", np.nan)
    table.require(5 <= len(table) <= _MOST_ROWS, f"5 to {_MOST_ROWS} rows are needed.")
    table.require(wavelength > 0, "the wavelength must be positive.")
    table.require(
        (reflectance > 0) & (reflectance <= 1), "the reflectance must be above 0 and at most 1, not in per cent."
    )
    order = np.unique(wavelength, return_index=True)[1]
    table.require(np.isin(np.arange(len(table)), order), "this wavelength is given twice.")
    known = np.isfinite(phase)
    table.require(
        not anchored or known.sum() == 2,
        f"the anchored extrapolation needs phase_deg in exactly two rows, not {known.sum()}.",
    )
    return Spectrum(wavelength[order], reflectance[order], wavelength[known], np.radians(phase[known]))


def read_holograms(path: str) -> Real:
    arrays = read_arrays(path)
    if missing := [name for name in _HOLOGRAMS if name not in arrays]:
        raise refusal(path, f"it has no array named {', '.join(missing)}.")
    given = [arrays[name] for name in _HOLOGRAMS]
    shape = given[0].shape
    if (
        len(shape) != 2
        or not 2 <= min(shape) <= max(shape) <= 2048
        or any(a.shape != shape or np.iscomplexobj(a) for a in given)
    ):
        raise refusal(
            path,
            f"the holograms must be real 2-D arrays of one size, 2 to 2048 a side; they are {[a.shape for a in given]}.",
        )
    records = np.array(given, float).reshape(2, 2, *shape)
    if not middle(records)[1].any():
        raise refusal(path, "the standard's holograms are zero in their central quarter.")
    return records / abs(records).max()
