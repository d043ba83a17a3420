"""The settings of fractal_sampling, and the signal and the instrument that they describe."""

import numpy as np

from radiolab import LabError, LabSettings, data_file, slider
from radiolab.physics import Real
from radiolab.physics.signals.sampling import GOLDEN, Tones
from radiolab.tables import table_text

LAGS = 2 ** np.arange(5)
_HIGHEST_FREQUENCY = 1e7


def _example_record() -> str:
    times = 0.01 * np.arange(4096)
    return table_text(
        {"time_s": times, "value": Tones.weierstrass(1.3, 1.4, -6, 32, 1)(times)},
        "Synthetic: a fractal of dimension 1.3",
    )


def is_synthetic(s: "Settings") -> bool:
    return s.record_file is None


class Settings(LabSettings):
    dimension: float = slider(
        1.5, 1.05, 1.95, "Dimension", help="Of the signal's graph: a higher one is rougher.", when=is_synthetic
    )
    ratio: float = slider(
        1.5, 1.1, 3, "Ratio of the tones", help="Each tone's frequency over that of the one before.", when=is_synthetic
    )
    lowest_tone: int = slider(-4, -10, 0, "Lowest tone", help="Tone n has the frequency ratioⁿ.", when=is_synthetic)
    highest_tone: int = slider(
        20, 0, 36, "Highest tone", help="Where the signal is cut off.", main=True, when=is_synthetic
    )
    band_tone: int = slider(
        8,
        0,
        24,
        "Instrument's last tone",
        help="The highest tone that its samples can hold.",
        main=True,
        when=is_synthetic,
    )
    oversampling: float = slider(
        1.2, 1.05, 4, "Oversampling", help="A grid's Nyquist frequency over that of its last tone.", when=is_synthetic
    )
    alpha: float = slider(
        2,
        1.1,
        2,
        "Order α",
        step=0.01,
        help="Of the paper's series: 2 gives cosines and sincs.",
        main=True,
        when=is_synthetic,
    )
    phase_scramble: float = slider(
        0,
        0,
        1,
        "Phase scramble",
        step=0.01,
        help="0 is the paper's zero phases; the spectrum does not change.",
        main=True,
        when=is_synthetic,
    )
    window: float = slider(
        20, 1, 200, "Window", help="The span of time over which errors are measured.", when=is_synthetic
    )
    kernel_half: int = slider(64, 8, 256, "Samples on each side", help="Where every interpolating sum is cut.")
    zoom: float = slider(
        1, 1, 10000, "Zoom", help="The curves are computed afresh for the span shown. It changes no readout.", main=True
    )
    zoom_at: float = slider(0.3, 0, 1, "Zoom in at", help="The place that stays put, as a share of the window.")
    record_file: str | None = data_file(
        "Record",
        help="A table of time_s and value, at an even step.",
        examples={"synthetic_fading.csv": _example_record},
    )


def signal(s: Settings) -> Tones:
    if (highest := s.ratio ** max(s.highest_tone, s.band_tone)) > _HIGHEST_FREQUENCY:
        raise LabError(
            f"At a frequency of {highest:.3g}, above 1e7, the phases lose precision. "
            "Lower the ratio, the highest tone or the instrument's last tone."
        )
    return Tones.weierstrass(s.dimension, s.ratio, s.lowest_tone, s.highest_tone, s.phase_scramble)


def nyquist(s: Settings) -> float:
    return s.oversampling * s.ratio**s.band_tone


def known_tones(s: Settings) -> int:
    return s.band_tone - s.lowest_tone + 1


def trial_times(s: Settings, count: int = 1000) -> Real:
    return s.window * (GOLDEN * np.arange(1, count + 1) % 1)


def view(s: Settings, start: float, length: float) -> tuple[float, float]:
    first = start + s.zoom_at * length * (1 - 1 / s.zoom)
    return first, first + length / s.zoom
