"""Launching the low-loss TE01 wave through opening sectors."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study, spread
from radiolab.labs.antennas._h01_exciter_model import (
    Settings,
    band_ghz,
    check,
    cutoff_ghz,
    ohmic_loss_db,
    sweep,
    waves_of,
)
from radiolab.labs.antennas._h01_exciter_plots import band_plots, cutoffs_plot, section_plot, unrolled_plot
from radiolab.labs.antennas._h01_exciter_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.guides.sector_taper import TaperWaves
from radiolab.physics.numerics.decibels import power_db
from radiolab.tables import touchstone_text

__all__ = ["LAB"]


def _level_db(power: Real) -> float | None:
    return power_db(power.item()) if power.item() >= 1e-10 else None


def _disagree(first: TaperWaves, second: TaperWaves) -> bool:
    """Whether the reflected, transmitted or spurious amplitudes differ by more than 1 dB, where that matters."""
    one, other = (
        np.sqrt([waves.reflected[0, 0], waves.transmitted[0, 0], waves.spurious[0]]) for waves in (first, second)
    )
    return bool(np.any(abs(one - other) > 0.12 * one + 0.005))


def _warnings(s: Settings, waves: TaperWaves, fewer: TaperWaves) -> list[str]:
    # In a wide bulge the sum over modes creeps, so that two truncations can agree and both be wrong.
    closing_mm = np.radians(s.middle_angle_deg - s.end_angle_deg) * s.radius_mm
    if (s.middle_angle_deg > 180 and closing_mm > 0) or (s.middle_angle_deg > 90 and closing_mm > s.second_length_mm):
        return ["A wide sector that narrows again needs more modes than the lab keeps: levels may be off by many dB."]
    if _disagree(waves, fewer):
        return ["Fewer modes give another answer: the walls are too steep, or a resonance too near, to trust this one."]
    return []


def _compute(s: Settings, effort: Effort) -> Result:
    check(s)
    draft = effort.draft
    drawn = waves_of(s, "rough" if draft else "fair", voltages=True)
    waves = drawn if draft else waves_of(s, "full", progress=effort.progress)

    def touchstone() -> str:
        ghz = band_ghz(s, 121)
        comment = "Computed for perfect walls: TE01 at the sector's input, against its own wave impedance"
        return touchstone_text(1e9 * ghz, waves_of(s, "fair", ghz).reflection, comment)

    return Result(
        {
            "reflection_db": _level_db(waves.reflected[:, 0]),
            "conversion_loss_db": round(abs(power_db(waves.transmitted[0, 0])), 10),
            "ohmic_loss_db": ohmic_loss_db(s),
            "spurious_db": _level_db(waves.spurious),
            "first_odd_mode_db": _level_db(waves.te(1)),
            "first_even_mode_db": _level_db(waves.te(2)),
            "cutoff_ghz": cutoff_ghz(s),
            "power_balance": waves.reflected.sum() + waves.transmitted.sum(),
        },
        lambda: [
            unrolled_plot(s, drawn, 90 if draft else 360),
            section_plot(s, drawn, *((5, 64) if draft else (21, 140))),
            cutoffs_plot(s, drawn),
            *band_plots(s, *sweep(s, draft), waves),
        ],
        warnings=_warnings(s, waves, drawn),
        files={"h01_exciter.s1p": touchstone},
    )


def _band_study(s: Settings) -> Iterator[tuple[float, Result]]:
    ghz, found = band_ghz(s, 97), []
    for waves in spread(lambda f: waves_of(s.but(frequency_ghz=f), "full"), ghz):
        found.append(waves)
        reflected, transmitted = np.vstack([w.reflected for w in found]), np.vstack([w.transmitted for w in found])
        band = replace(waves, reflected=reflected, transmitted=transmitted)
        yield len(found) / len(ghz), Result({}, band_plots(s, ghz[: len(found)], band))


_FAN = Preset(
    "One fan, 60 mm",
    frequency_ghz=35,
    start_angle_deg=30,
    middle_angle_deg=195,
    end_angle_deg=360,
    twist_deg=0,
    first_length_mm=30,
    second_length_mm=30,
)

LAB = Lab(
    name="h01_exciter",
    title="Launching the low-loss TE01 wave through opening sectors",
    question="One fan that opens into a pipe must be tens of wavelengths long. Why can four be so much shorter?",
    level="advanced",
    minutes=45,
    order=8,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "reflection_db": Metric("Reflection", "dB", "The power that returns in TE01."),
        "conversion_loss_db": Metric("Conversion loss", "dB", "What TE01 loses by reflection and to other modes."),
        "ohmic_loss_db": Metric("Ohmic loss", "dB", "What it loses as heat in the walls."),
        "spurious_db": Metric("Spurious modes", "dB", "The power that goes on in all other modes."),
        "first_odd_mode_db": Metric("Mode m = 1", "dB", "The lowest odd TE mode: the pipe's TE21 after a 90° sector."),
        "first_even_mode_db": Metric("Mode m = 2", "dB", "The lowest even one: the pipe's TE41 after a 90° sector."),
        "cutoff_ghz": Metric("Cut-off of TE01", "GHz", "It is the same for every opening."),
        "power_balance": Metric("Power balance", help="All reflected and transmitted power, with perfect walls."),
    },
    presets={
        "short_fan": _FAN,
        "long_fan": _FAN.but("One fan, 400 mm", first_length_mm=200, second_length_mm=200),
        "part2": Preset("Fig. 7: opening and turning", end_angle_deg=45, second_length_mm=2),
        "part3": Preset("Fig. 9: opening only", start_angle_deg=45, twist_deg=0, first_length_mm=2),
        "paper": Preset("The paper's four fans"),
    },
    studies={
        "band": Study("band", _band_study, "The plots against frequency, with as many modes as the readouts use.")
    },
    paper=Paper(
        'V. A. Kaloshin, V. Ch. Pham, "An ultra-wideband exciter of the H01 mode of a circular waveguide", '
        "Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.",
        "reduced",
        "The transition from the rectangular guide to the sectors, and the thickness of the walls.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
