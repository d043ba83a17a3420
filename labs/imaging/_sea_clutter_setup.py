"""The settings of sea_clutter, the sea that they describe, and its records."""

import numpy as np

from radiolab import LabSettings, data_file, random_seed, slider
from radiolab.physics import Real
from radiolab.physics.signals.wind_clutter import Gusts, Sector, SmoothedRecord, WindClutter
from radiolab.tables import Column, read_table, table_text

WIND_MPS, SHIP_MPS = 12.1, 6.5
ANISOTROPY = 0.58  # a fit to the mean echoes of the paper's Table 1
TURN_S, LONGEST_LAG_S, SLICK_S = 2, 120, 30
_METER_NOISE = (0.5 / WIND_MPS, np.radians(11))


def _example_record() -> str:
    radar, speed, direction = raw_record(Settings(slick_depth=0.2))
    columns = {
        "time_s": TURN_S * np.arange(len(radar)),
        "radar_amplitude": (1 + radar).round(4),
        "wind_speed_mps": (WIND_MPS * (1 + speed)).round(2),
        "wind_direction_deg": np.degrees(direction).round(1) % 360,
    }
    return table_text(columns, "Synthetic: looking upwind, with a slick at mid-record")


def is_synthetic(s: "Settings") -> bool:
    return s.record_file is None


class Settings(LabSettings):
    look_deg: float = slider(
        0, -90, 90, "Look angle", unit="°", help="From upwind, where the ship is heading.", main=True, when=is_synthetic
    )
    sector_deg: float = slider(
        20, 5, 360, "Sector", unit="°", help="The arc over which the echo is averaged.", main=True, when=is_synthetic
    )
    range_m: float = slider(
        270, 50, 1500, "Range", unit="m", help="From the ship to the arc.", main=True, when=is_synthetic
    )
    gust_scale_m: float = slider(
        500,
        100,
        2000,
        "Gust scale",
        unit="m",
        help="The wind's correlation length; the paper does not give it.",
        when=is_synthetic,
    )
    speed_sd_mps: float = slider(
        1.22,
        0.2,
        2,
        "Rms of the speed",
        unit="m/s",
        help="After 30 s of smoothing; the mean is 12.1 m/s.",
        when=is_synthetic,
    )
    direction_sd_deg: float = slider(
        4.9, 0.5, 10, "Rms of the direction", unit="°", help="After 30 s of smoothing.", when=is_synthetic
    )
    filter_s: float = slider(
        30, 4, 120, "Smoothing", unit="s", help="The time constant applied to every series.", main=True
    )
    speckle_time_ms: float = slider(
        10,
        2,
        50,
        "Speckle time",
        unit="ms",
        help="A shorter one gives more independent echoes in a sector.",
        when=is_synthetic,
    )
    meter_noise: float = slider(
        1, 0, 5, "Anemometer noise", help="1 is 0.5 m/s and 11° in each reading.", when=is_synthetic
    )
    slick_depth: float = slider(
        0,
        0,
        0.5,
        "Slick depth",
        help="The share of the echo that a slick removes at mid-record.",
        main=True,
        when=is_synthetic,
    )
    record_min: float = slider(
        91, 10, 600, "Record length", unit="min", help="A short record gives unsteady correlations.", when=is_synthetic
    )
    seed: int = random_seed(0, when=is_synthetic)
    record_file: str | None = data_file(
        "Record",
        help="A table of time_s, radar_amplitude, wind_speed_mps and wind_direction_deg, at an even step.",
        examples={"synthetic_record.csv": _example_record},
    )


def sea(s: Settings) -> WindClutter:
    gusts = Gusts(
        s.gust_scale_m,
        WIND_MPS + SHIP_MPS,
        (s.speed_sd_mps / WIND_MPS, np.radians(s.direction_sd_deg)),
        rated_smoothing=30,
    )
    looks = max(1, s.sector_deg / 360 * TURN_S / (s.speckle_time_ms / 1000))
    sector = Sector(np.radians(s.look_deg), np.radians(s.sector_deg), float(s.range_m), ANISOTROPY, looks)
    return WindClutter(gusts, sector, (s.meter_noise * _METER_NOISE[0], s.meter_noise * _METER_NOISE[1]), TURN_S)


def raw_record(s: Settings) -> Real:
    """It starts early by the smoother's run-in, so that the processed record has the length asked for."""
    run_in, count = SmoothedRecord.run_in(TURN_S, s.filter_s), round(60 * s.record_min / TURN_S)
    record = sea(s).record(run_in + count, s.seed)
    from_middle = TURN_S * (np.arange(-run_in, count) - count / 2)
    record[0] -= s.slick_depth * np.exp(-np.minimum((from_middle / SLICK_S) ** 2 / 2, 50))
    return record


def processed(s: Settings) -> SmoothedRecord:
    return SmoothedRecord.of(raw_record(s), TURN_S, s.filter_s)


def unrelated_correlations(s: Settings, pairs: range) -> Real:
    """The radar of one record against the wind of the next, which shares nothing with it."""
    records = [processed(s.but(seed=s.seed + i)).series for i in range(pairs.start, pairs.stop + 1)]
    return np.array([np.mean(records[i][0] * records[i + 1][1]) for i in range(len(pairs))])


def read_record(path: str, filter_s: float) -> SmoothedRecord:
    table = read_table(
        path,
        Column("time_s", unit="s"),
        "radar_amplitude",
        Column("wind_speed_mps", unit="mps"),
        Column("wind_direction_deg", unit="deg"),
    )
    step, radar, speed = table.even_step("time_s"), table["radar_amplitude"], table["wind_speed_mps"]
    table.require(1e-3 <= step <= LONGEST_LAG_S, f"time_s must be in seconds, at a step of 0.001 to {LONGEST_LAG_S}.")
    needed = SmoothedRecord.run_in(step, filter_s) + 30
    table.require(len(table) >= needed, f"with {filter_s:g} s of smoothing, at least {needed} rows are needed.")
    table.require((speed >= 0) & (speed <= 150), "a wind speed must be from 0 to 150 m/s.")
    table.require(abs(table["wind_direction_deg"]) <= 1e5, "wind_direction_deg must be in degrees.")
    table.require(radar.mean() > 0, "radar_amplitude must be a linear amplitude with a positive mean, not decibels.")
    table.require(np.ptp(radar) > 0 and np.ptp(speed) > 0, "radar_amplitude and wind_speed_mps must both vary.")
    return SmoothedRecord.of(
        np.array([radar / radar.mean(), speed, np.unwrap(np.radians(table["wind_direction_deg"]))]), step, filter_s
    )
