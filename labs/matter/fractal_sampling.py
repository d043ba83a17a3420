"""Sampling a fractal signal: can self-similarity beat the sampling theorem?"""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study
from radiolab.labs.matter import _fractal_sampling_plots as plots
from radiolab.labs.matter._fractal_sampling_setup import (
    LAGS,
    Settings,
    is_synthetic,
    known_tones,
    nyquist,
    signal,
    trial_times,
)
from radiolab.labs.matter._fractal_sampling_teaching import CLAIMS, EXERCISES
from radiolab.physics.signals.sampling import dimension_of, rebuild_from_every, structure_function
from radiolab.physics.signals.statistics import rms
from radiolab.plots import Axis, Line, Plot, Points
from radiolab.tables import Column, read_table

__all__ = ["LAB"]

_SAMPLES = 4096
_STRIDES = [2, 4, 8]
_METRICS = {
    "signal_rms": Metric("Signal", help="Its rms over the window, with no mean removed."),
    "uniform_error": Metric(
        "Sampling error", help="The rms error of the signal rebuilt from the instrument's samples.", digits=3
    ),
    "alias_error": Metric(
        "Expected error", help="What the lost tones and their aliases give in the long run.", digits=3
    ),
    "series_error": Metric(
        "Series error", help="The rms difference between the paper's series and the signal.", digits=3
    ),
    "sample_cost": Metric(
        "Series cost", "×", "Its samples over those of the one uniform grid that holds every tone.", digits=3
    ),
    "zoom_error": Metric(
        "Prediction error",
        help="Of the detail predicted by rescaling, over the true detail: guessing zero scores 1.",
        digits=3,
    ),
    "dimension_estimate": Metric("Measured dimension", help="From the growth of the steps between samples."),
}


def _own_record(s: Settings, path: str) -> Result:
    table = read_table(path, Column("time_s", unit="s"), "value", headless=True)
    table.even_step("time_s")
    table.require(len(table) >= 256, "at least 256 rows are needed.")
    values = table["value"]
    table.require(abs(values) < 1e100, "the value is too large: keep it under 1e100.")
    structure = structure_function(values, LAGS)
    table.require((structure > 0).all(), "the values are constant, or repeat exactly: they have no dimension.")
    half = min(s.kernel_half, len(table) // (4 * _STRIDES[-1]))
    rebuilt = [values.mean() + rebuild_from_every(values - values.mean(), stride, half) for stride in _STRIDES]
    errors, estimate = (
        [rms((curve - values)[np.isfinite(rebuilt[-1])]) for curve in rebuilt],
        dimension_of(LAGS, structure),
    )
    return Result(
        dict.fromkeys(_METRICS)
        | {"signal_rms": rms(values), "uniform_error": errors[0], "dimension_estimate": estimate},
        lambda: [
            plots.own_waveform(s, table["time_s"], values, rebuilt[-1]),
            plots.roughness(structure, estimate),
            plots.own_errors(_STRIDES, errors),
        ],
        notes=[
            "Your own record, rebuilt from every 2nd, 4th and 8th sample: errors {:.3g}, {:.3g} and {:.3g}".format(
                *errors
            )
            + f", with {half} samples on each side."
        ],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.record_file is not None:
        return _own_record(s, s.record_file)
    tones, times = signal(s), trial_times(s, effort.pick(draft=200, full=1000))
    truth, known = tones(times), known_tones(s)
    detail = tones[known:](times)
    structure = structure_function(tones(np.pi / nyquist(s) * np.arange(_SAMPLES)), LAGS)
    estimate, points = dimension_of(LAGS, structure), effort.pick(draft=350, full=1400)
    few = min(s.band_tone, s.highest_tone) - s.lowest_tone < 5 or s.highest_tone < s.band_tone + 5
    return Result(
        {
            "signal_rms": rms(truth),
            "uniform_error": rms(tones.rebuilt(times, nyquist(s), s.kernel_half) - truth),
            "alias_error": tones.alias_error(nyquist(s)),
            "series_error": rms(tones.tone_by_tone(times, s.oversampling, s.kernel_half, s.alpha) - truth),
            "sample_cost": tones.frequencies.sum() / tones.frequencies[-1],
            "zoom_error": rms(tones.shrunken_copies(known)(times) - detail) / rms(detail)
            if s.band_tone < s.highest_tone
            else None,
            "dimension_estimate": estimate,
        },
        lambda: [
            plots.waveform(s, tones, points),
            plots.spectrum(s, tones),
            plots.fine_detail(s, tones),
            plots.grids(s, tones),
            plots.roughness(structure, estimate),
            plots.ingredients(s),
        ],
        notes=["The measured dimension is true only with many tones on both sides of the Nyquist frequency."] * few,
    )


def _rate_study(s: Settings) -> Iterator[tuple[float, Result]]:
    tones, times = signal(s), trial_times(s)
    rates = np.array([nyquist(s.but(band_tone=tone)) for tone in range(s.highest_tone + 3)])
    measured = [rms(tones.rebuilt(times, rate, s.kernel_half) - tones(times)) for rate in rates]
    expected = np.array([tones.alias_error(rate) or np.nan for rate in rates])
    layers = [
        Line(
            rates,
            measured[0] * (rates / rates[0]) ** (s.dimension - 2),
            f"slope −{2 - s.dimension:.3g}",
            color="grey",
            dash="dashed",
        ),
        Line(rates, expected, "expected from the lost tones", color="ink", width=1),
        Points(rates, measured, "measured", color="blue"),
    ]
    yield (
        1,
        Result(
            {},
            [
                Plot(
                    "The error of ordinary sampling",
                    Axis("Nyquist frequency", log=True),
                    Axis("Rms error", log=True),
                    layers,
                    wide=True,
                )
            ],
        ),
    )


LAB = Lab(
    name="fractal_sampling",
    title="Sampling a fractal signal: can self-similarity beat the sampling theorem?",
    question="What can samples tell about a signal with no band limit, and how does one test a "
    "claim that more can be had?",
    level="intermediate",
    minutes=45,
    order=1,
    settings_class=Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "sampling_theorem": Preset("The sampling theorem", highest_tone=8, zoom=4),
        "one_alias": Preset("One alias", lowest_tone=0, highest_tone=1, band_tone=0),
        "paper": Preset("Eq. 3: the paper's series"),
        "fractional": Preset("Eq. 5: order 1.9", alpha=1.9),
        "scrambled": Preset("Scrambled phases", phase_scramble=1),
    },
    studies={
        "sample_rate": Study(
            "sample rate", _rate_study, "The error of ordinary sampling against the Nyquist frequency.", is_synthetic
        )
    },
    paper=Paper(
        'K. A. Zakharov, R. P. Meilanov, "Sampling a fractal signal", Izvestiya VUZov, Radiofizika (received 2000).',
        "paper",
        "Noise, quantisation and any anti-alias filter; the signal is cut to a finite set of tones.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
