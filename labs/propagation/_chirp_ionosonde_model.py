"""From the lab's units to the physics, with each stage's table remembered; and the two kinds of file."""

import numpy as np

from radiolab import cached
from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.media.ionosphere import ParabolicLayer, TwoLayers, chapman
from radiolab.physics.rays.magnetoionic import Mode, Profile, reflected_frequency
from radiolab.physics.signals.chirp_sounder import Record
from radiolab.tables import Column, read_table, table_text

SWEEP_RATE = 1e5
KM_PER_S = C / 2e3  # virtual height per second of delay
MODES: tuple[Mode, Mode] = ("O", "X")

Traces = dict[Mode, tuple[Real, Real]]


@cached
def ionosphere(
    fo_e_mhz: float = 3,
    e_half_width_km: float = 10,
    valley_ratio: float = 0.8,
    fo_f2_mhz: float = 7,
    hm_f2_km: float = 260,
) -> TwoLayers:
    e = ParabolicLayer(1e6 * fo_e_mhz, 110e3, 1e3 * e_half_width_km)
    return TwoLayers(e, ParabolicLayer(1e6 * fo_f2_mhz, 1e3 * hm_f2_km, 100e3), valley_ratio * e.critical)


def trace(profile: Profile, gyro_mhz: float, dip_deg: float) -> Traces:
    """Frequency (MHz) and virtual height (km) of each mode, sampled closely at the cusps and broken there."""
    cusps = profile.critical_frequencies
    near = np.geomspace(1e3, 1e5, 14)
    plasma = np.unique(np.append(np.linspace(0.03, 1, 300) * cusps[-1], cusps[-8:, None] + np.r_[-near, 0, near]))
    plasma = plasma[plasma > 0]
    traces = {}
    for mode in MODES:
        frequency = reflected_frequency(plasma, 1e6 * gyro_mhz, mode)
        height = profile.virtual_height(frequency, 1e6 * gyro_mhz, np.radians(dip_deg), mode)
        traces[mode] = frequency / 1e6, np.where(np.isin(plasma, cusps), np.nan, height / 1e3)
    return traces


@cached
def model_traces(layers: TwoLayers, gyro_mhz: float, dip_deg: float) -> Traces:
    return trace(layers.profile, gyro_mhz, dip_deg)


@cached
def sounding(layers: TwoLayers, collision_per_s: float = 1000, offset_khz: float = 0) -> tuple[Record, Complex]:
    """The two-channel record, and the reflection coefficient at each sample's frequency. No window changes them."""
    frequencies = layers.e.critical + 1e3 * offset_khz + 10.0 * np.arange(-4096, 4096)
    reflection = layers.reflection(frequencies, collision_per_s)
    return Record.simulate(frequencies, reflection, SWEEP_RATE), reflection


def example_profile() -> str:
    z = np.arange(80.0, 451, 2)
    layers = [(3.2, 108, 8), (4.3, 175, 28), (7.8, 290, 32)]
    square = sum(peak**2 * chapman(z, top, h) for peak, top, h in layers)
    columns = {"height_km": z, "plasma_frequency_mhz": np.sqrt(square).round(4)}
    return table_text(columns, "A synthetic summer noon: E, F1 and F2 as Chapman layers")


def example_record() -> str:
    record, _ = sounding(ionosphere(valley_ratio=0.6, hm_f2_km=320))
    q = record.samples[record.origin - 2500 : record.origin + 2500]
    q = q + 0.02 * np.random.default_rng(1).normal(size=(len(q), 2)) @ [1, 1j]
    columns = {"time_s": np.arange(len(q)) * record.step, "i": q.real.round(5), "q": q.imag.round(5)}
    return table_text(columns, "A synthetic de-chirped record with noise: from 2.975 MHz, at 100 kHz/s")


def read_profile(path: str) -> Profile:
    table = read_table(path, Column("height_km", unit="km"), Column("plasma_frequency_mhz", unit="MHz"))
    height, plasma = table["height_km"], table["plasma_frequency_mhz"]
    table.require(2 <= len(table) <= 2000, "a profile needs from 2 to 2000 heights.")
    table.require_increasing("height_km")
    table.require((height >= 0) & (height <= 3000), "height_km must be from 0 to 3000.")
    table.require((plasma >= 0) & (plasma <= 50), "plasma_frequency_mhz must be from 0 to 50. Is it in MHz?")
    table.require(plasma.max() >= 0.1, "the plasma frequency never reaches 0.1 MHz.")
    return Profile.tabulated(1e3 * height, 1e6 * plasma)


def read_record(path: str, start_mhz: float, rate_khz_s: float, place_pct: float, window: float) -> Record:
    """The record scaled to a largest sample of 1, with its origin at `place_pct` of the places where a window fits."""
    table = read_table(path, Column("time_s", unit="s"), "i", Column("q", required=False))
    step, rate = table.even_step("time_s", rel=0.05), 1e3 * rate_khz_s
    samples = table["i"] + 1j * table.get("q", 0.0)
    table.require((samples != samples[0]).any(), "every sample is alike, so the record holds no echo.")
    table.require(step > 0.99e-5, "at most 100 000 samples a second are taken. Decimate the record.")
    table.require(window >= 8 * step, f"a window of {window:g} s holds fewer than 8 samples. Choose a longer one.")
    earliest, latest = Record(samples, step, rate, 0.0, 0).delay_range
    first, last = int((window / 2 - earliest) / step) + 3, len(samples) - int((window / 2 + latest) / step) - 4
    needed = window + latest - earliest
    table.require(first < last, f"the record must last over {needed:.3g} s for a window of {window:g} s.")
    origin = first + round((last - first) * place_pct / 100)
    frequency = 1e6 * start_mhz + rate * origin * step
    return Record(samples / abs(samples).max(), step, rate, frequency, origin, None if "q" in table else 0.0)
