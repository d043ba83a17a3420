"""Measuring a metal's refractive index with a hologram."""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs.imaging import _surface_hologram_plots as plots
from radiolab.labs.imaging._surface_hologram_setup import (
    PIXELS,
    Settings,
    Spectrum,
    holograms,
    is_synthetic,
    measured_spectrum,
    middle,
    read_holograms,
    read_spectrum,
    true_reflection,
)
from radiolab.labs.imaging._surface_hologram_teaching import CLAIMS, EXERCISES
from radiolab.physics.media.kramers_kronig import index_of, reflection_of
from radiolab.physics.signals.holography import relative_field
from radiolab.plots import Plot

__all__ = ["LAB"]

_METRICS = {
    "reflectance": Metric("Reflectance", help="The squared modulus of the measured reflection."),
    "phase_deg": Metric("Direct phase", "°", "The phase lag of reflection, from the four holograms."),
    "index_n": Metric("Direct n", help="The real part of the index, from that phase."),
    "index_k": Metric("Direct κ", help="The extinction, from that phase."),
    "kk_phase_deg": Metric("K–K phase", "°", "The phase from the reflectance spectrum, by Kramers–Kronig."),
    "kk_index_n": Metric("K–K n", help="The real part of the index, from the Kramers–Kronig phase."),
    "kk_index_k": Metric("K–K κ", help="The extinction, from the Kramers–Kronig phase."),
    "kk_error_deg": Metric("K–K error", "°", "That phase minus the true one.", digits=3),
}


def _index(prefix: str, reflection: complex | None) -> dict[str, float]:
    if reflection is None or abs(reflection) >= 1:
        return {}
    index = np.round(index_of(reflection), 12)  # so that glass reads κ = 0, and not rounding noise
    return {f"{prefix}index_n": float(index.real), f"{prefix}index_k": 0.0 - float(index.imag)}


def _warnings(s: Settings, metrics: dict[str, float | None]) -> list[str]:
    found = []
    if (metrics["reflectance"] or 0) >= 1:
        found.append("The measured reflectance is 1 or more, which no passive sample has: there is no index.")
    for name, method in (("index_k", "direct"), ("kk_index_k", "Kramers–Kronig")):
        if (metrics[name] or 0) < 0 and not (name == "kk_index_k" and is_synthetic(s) and s.material == "crown"):
            found.append(f"The {method} κ is negative, which is unphysical: it would mean gain.")
    return found


def _notes(s: Settings, spectrum: Spectrum | None) -> list[str]:
    if spectrum is not None and not spectrum.covers(s.wavelength_nm):
        low, high = spectrum.wavelength_nm[[0, -1]]
        return [f"Kramers–Kronig needs the wavelength to lie inside the band, {low:.4g} to {high:.4g} nm."]
    if is_synthetic(s) and s.material == "crown":
        return [
            "The paper keeps Kramers–Kronig for absorbing media. "
            "For glass it is only shown, and its κ may be negative, which is unphysical."
        ]
    return []


def _compute(s: Settings, effort: Effort) -> Result:
    records = spectrum = truth = direct = from_spectrum = None
    if is_synthetic(s):
        records, spectrum = holograms(s, s.wavelength_nm, PIXELS), measured_spectrum(s)
        standard, truth = (complex(true_reflection(material, s.wavelength_nm)) for material in ("crown", s.material))
    else:
        standard = complex(reflection_of(s.standard_index))
        if s.hologram_file is not None:
            records = read_holograms(s.hologram_file)
        if s.spectrum_file is not None:
            spectrum = read_spectrum(s.spectrum_file, s.extrapolation == "anchored")

    metrics: dict[str, float | None] = dict.fromkeys(_METRICS)
    if records is not None:
        direct = standard * complex(relative_field(*middle(records)))
        metrics |= {"reflectance": abs(direct) ** 2, "phase_deg": round(-float(np.angle(direct, deg=True)), 12) + 0.0}
    if spectrum is not None and spectrum.covers(s.wavelength_nm):
        phase = float(spectrum.phase(s.wavelength_nm, s.extrapolation))
        modulus = (
            np.interp(s.wavelength_nm, spectrum.wavelength_nm, spectrum.reflectance) ** 0.5
            if direct is None
            else abs(direct)
        )
        from_spectrum = complex(modulus * np.exp(-1j * phase))
        metrics |= {"reflectance": modulus**2, "kk_phase_deg": np.degrees(phase)}
        metrics["kk_error_deg"] = None if truth is None else np.degrees(phase + np.angle(truth))
    metrics |= _index("", direct) | _index("kk_", from_spectrum)

    def pictures() -> list[Plot]:
        drawn = [plots.scene(s)] if is_synthetic(s) else []
        if records is not None:
            drawn.append(plots.record(records, 0.4 if is_synthetic(s) and s.material == "crown" else 1.2))
        drawn.append(plots.reflection_plane(truth, direct, from_spectrum))
        if spectrum is not None:
            drawn += [
                plots.reflectance(s, spectrum),
                plots.phase(s, spectrum),
                plots.accumulated(s, spectrum, wide=len(drawn) % 2 == 0),
            ]
        return drawn

    return Result(metrics, pictures, warnings=_warnings(s, metrics), notes=_notes(s, spectrum))


LAB = Lab(
    name="surface_hologram",
    title="Measuring a metal's refractive index with a hologram",
    question="A detector sees only intensity. How can it find the phase of reflection that n and κ need, and "
    "which way can be trusted?",
    level="intermediate",
    minutes=50,
    order=1,
    settings_class=Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "glass": Preset("Glass against glass", material="crown"),
        "gold": Preset("Gold"),
        "misaligned": Preset("Misaligned aluminium", material="aluminium", offset_nm=5),
        "wide_band": Preset("A wide band", band_min_nm=20, band_max_nm=20000, extrapolation="power"),
        "anchored": Preset("Anchored at two wavelengths", extrapolation="anchored"),
        # The fourth wavelength of these figures, 550 nm, is that of the first two presets.
        **{
            f"fig2_{nm}": Preset(f"Fig. 2: glass at {nm} nm", material="crown", wavelength_nm=nm)
            for nm in (400, 450, 575)
        },
        **{f"fig3_{nm}": Preset(f"Fig. 3: gold at {nm} nm", wavelength_nm=nm) for nm in (400, 450, 575)},
    },
    paper=Paper(
        'V. P. Titar, T. V. Bogdanova, "Determining the optical properties of reflecting surfaces from complex holograms", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "The holograms are synthetic, with gold and aluminium in place of the paper's barium; "
        "roughness, films and tilt are left out.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
