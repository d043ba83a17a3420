"""Subtracting the wind from a radar picture of the sea."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study
from radiolab.labs.imaging import _sea_clutter_plots as plots
from radiolab.labs.imaging._sea_clutter_setup import (
    LONGEST_LAG_S,
    SLICK_S,
    Settings,
    is_synthetic,
    processed,
    read_record,
    sea,
    unrelated_correlations,
)
from radiolab.labs.imaging._sea_clutter_teaching import CLAIMS, EXERCISES
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.signals.statistics import rms
from radiolab.physics.signals.wind_clutter import Correlations, smoothed_dip
from radiolab.plots import Axis, Bars, Plot, VLine

__all__ = ["LAB"]

_PAIRS, _BATCH = 100, 10


def _summary(found: Correlations) -> dict[str, float | None]:
    best, lag = found.best_speed
    return {
        "corr_speed": best,
        "lag_s": lag,
        "corr_direction": round(found.best_direction, 9),  # so that an exact zero does not read as rounding noise
        "variation": found.variation,
        "residual_db": power_db(1 - found.at_once**2, -120),
        "residual_shifted_db": power_db(1 - best**2, -120),
    }


def _own_record(s: Settings, path: str) -> Result:
    record = read_record(path, s.filter_s)
    found = record.correlations(LONGEST_LAG_S)
    return Result(
        _summary(found) | {"slick_snr": None, "record_corr": found.at_once},
        lambda: [*plots.histories(record, slick=False), plots.against_lag(record, None)],
        notes=[
            "Your own record: every readout is measured on it. "
            f"Chance alone gives correlations up to about {record.chance_level():.2f}."
        ],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.record_file is not None:
        return _own_record(s, s.record_file)
    theory, record = sea(s).correlations(s.filter_s, LONGEST_LAG_S), processed(s)
    left = theory.variation * np.sqrt(1 - theory.at_once**2)
    return Result(
        _summary(theory)
        | {
            "slick_snr": s.slick_depth * smoothed_dip(SLICK_S, s.filter_s) / left,
            "record_corr": record.correlations(0).at_once,
        },
        lambda: [
            plots.scene(s),
            *plots.histories(record, slick=s.slick_depth > 0),
            plots.against_lag(record, theory),
            *plots.against_look(s),
        ],
    )


def _null_study(s: Settings) -> Iterator[tuple[float, Result]]:
    edges, found = np.linspace(-1, 1, 41), np.empty(0)
    own = processed(s).correlations(0).at_once
    for start in range(0, _PAIRS, _BATCH):
        found = np.append(found, unrelated_correlations(s, range(start, start + _BATCH)))
        layers = [
            Bars(
                edges[1:] - 0.025,
                np.histogram(found, edges)[0],
                f"unrelated records: rms {rms(found):.2f}",
                width=0.045,
                color="grey",
            ),
            VLine(own, "this record", color="blue"),
        ]
        plot = Plot(
            "One record's radar against another's wind",
            Axis("Correlation", "", (-1, 1)),
            Axis("Pairs"),
            layers,
            wide=True,
        )
        yield len(found) / _PAIRS, Result({}, [plot])


LAB = Lab(
    name="sea_clutter",
    title="Subtracting the wind from a radar picture of the sea",
    question="Can a ship's anemometer clear the gusts out of its radar echo, and how far can one record be trusted?",
    level="intermediate",
    minutes=45,
    order=6,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "corr_speed": Metric("Speed correlation", help="Of the radar with the wind speed, at the best lag.", digits=3),
        "lag_s": Metric("Best lag", "s", "Positive if the radar sees a gust first."),
        "corr_direction": Metric(
            "Direction correlation", help="Of the radar with the wind direction, where it is strongest.", digits=3
        ),
        "variation": Metric("Variation", help="The smoothed echo's rms over its mean.", digits=3),
        "residual_db": Metric(
            "Left over", "dB", "The variance that the paper's subtraction, at zero lag, leaves.", digits=3
        ),
        "residual_shifted_db": Metric("Left at best lag", "dB", "The same if the wind is shifted first.", digits=3),
        "slick_snr": Metric("Slick / clutter", help="The smoothed slick's depth over the rms that is left.", digits=3),
        "record_corr": Metric(
            "This record", help="The zero-lag correlation with the speed, measured on the record shown.", digits=3
        ),
    },
    presets={
        "close": Preset("Close by, a perfect anemometer", range_m=50, meter_noise=0),
        "paper": Preset("Fig. 4: upwind"),
        "slick": Preset("Fig. 7, with a slick", slick_depth=0.2),
        "fig1_narrow": Preset("Fig. 1: a sector of 10°", sector_deg=10),
        "fig1_wide": Preset("Fig. 1: a sector of 30°", sector_deg=30),
        "oblique": Preset("Fig. 5: 70° to port", look_deg=-70),
        "abeam": Preset("Fig. 5: abeam", look_deg=-90),
        "fig6_port": Preset("Fig. 6: 50° to port", look_deg=-50),
        "fig6_starboard": Preset("Fig. 6: 50° to starboard", look_deg=50),
        "circular_scan": Preset("A circular scan", sector_deg=360),
        "second_interval": Preset("The second interval", speed_sd_mps=0.835, direction_sd_deg=7.6, record_min=26),
    },
    studies={
        "null_test": Study(
            "null test", _null_study, "The correlations of 100 pairs of unrelated records.", is_synthetic
        )
    },
    paper=Paper(
        'Yu. M. Zhidko, G. K. Ivanova, "Wind noise in a 3-cm radar signal reflected from the sea surface", '
        "Izvestiya VUZov, Radiofizika (received 2001).",
        "reduced",
        "The paper's processing runs on a synthetic sea, without swell, spikes, the ripples' response time, "
        "evolving gusts or the mast's shadow.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
