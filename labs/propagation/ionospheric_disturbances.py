"""Watching flares, storms and gravity waves with partial reflections and Doppler sounding."""

from collections.abc import Callable
from functools import partial

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, data_file, random_seed, slider
from radiolab.labs.propagation._ionospheric_disturbances_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.media.d_region import Burst, collision_rate, quiet_density, recombination
from radiolab.physics.media.ionosphere import ParabolicLayer
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.rays.partial_reflections import Radar
from radiolab.plots import Axis, Band, HLine, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, contours
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

_Z = np.linspace(40e3, 100e3, 601)
_GATES = np.arange(51e3, 93.1e3, 1.5e3)
_F_LAYER = ParabolicLayer(7e6, 300e3, 100e3)
_BURST_S = 1200
_HEIGHT = Axis("Height", "km", (50, 93))
_DENSITIES = (1e7, 1e10)

_Powers = Callable[[Real], Real]
"""From the heights of gates to their powers, [O, X]."""


def _example_powers() -> str:
    radar, burst = Radar(2.6e6), Burst(2e6, 66e3, _BURST_S)
    mean = radar.powers(_Z, burst.density(_Z, _BURST_S), collision_rate(_Z), _GATES[2:-5])
    ordinary, extraordinary = radar.measure(mean / mean.max(), 1e-3, seed=1)
    columns = {"height_km": _GATES[2:-5] / 1e3, "power_o": ordinary, "power_x": extraordinary}
    return table_text(columns, "Synthetic partial reflections at 2.6 MHz; the longitudinal gyrofrequency is 1.3 MHz")


def _simulated(s: "_Settings") -> bool:
    return s.powers_file is None


def _disturbed(s: "_Settings") -> bool:
    return _simulated(s) and s.ionization_m3s > 0


class _Settings(LabSettings):
    ionization_m3s: float = slider(
        1e6,
        0,
        1e7,
        "Source",
        unit="1/m³s",
        step=1e5,
        help="Extra ion pairs at its peak, for the first 20 minutes.",
        main=True,
        when=_simulated,
    )
    ionization_height_km: float = slider(
        78, 55, 85, "Source height", unit="km", help="X-rays stop high, fast protons low.", when=_disturbed
    )
    time_min: float = slider(
        20, 0, 60, "Time", unit="min", help="When the radar looks, from the source's start.", main=True, when=_disturbed
    )
    height_km: float = slider(75, 55, 88, "Height", unit="km", help="Where the readouts are taken.", main=True)
    sounding_mhz: float = slider(
        2.6, 2, 4, "Radar frequency", unit="MHz", help="Of the partial-reflection radar.", main=True
    )
    collision_factor: float = slider(
        1,
        0.5,
        2,
        "True collisions",
        unit="×",
        help="The true collision rate over the one that the method assumes.",
        when=_simulated,
    )
    snr_db: float = slider(
        20, 0, 40, "Signal to noise", unit="dB", help="Of the quiet O echo from 75 km.", when=_simulated
    )
    vertical_wavelength_km: float = slider(
        200,
        20,
        10000,
        "Wave's vertical length",
        unit="km",
        help="From crest to crest of the gravity wave in the F layer.",
        main=True,
    )
    wave_amplitude_pct: float = slider(3, 0, 5, "Wave's amplitude", unit="%", help="Of the electron density.")
    wave_period_min: float = slider(15, 2, 60, "Wave's period", unit="min", help="A quicker wave shifts the echo more.")
    doppler_mhz: float = slider(
        5, 2, 6.5, "Doppler frequency", unit="MHz", help="The carrier that the F layer reflects."
    )
    view: str = choice(
        "d_region",
        {"d_region": "the D region", "f_region": "the F region"},
        "Show first",
        help="Changes only the order of the plots.",
    )
    seed: int = random_seed(when=_simulated)
    powers_file: str | None = data_file(
        "Echo powers",
        help="height_km, power_o and power_x: mean, linear, with the noise subtracted.",
        examples={"partial_reflections.csv": _example_powers},
    )
    longitudinal_mhz: float = slider(
        1.3,
        0.3,
        1.7,
        "Your gyrofrequency",
        unit="MHz",
        help="Its part along the vertical at your radar.",
        when=lambda s: not _simulated(s),
    )


def _read_powers(path: str) -> tuple[Real, _Powers]:
    """The file's gates, and its powers at any height: interpolated in logarithm, NaN in gaps and outside."""
    table = read_table(
        path, Column("height_km", unit="km"), Column("power_o", blanks=True), Column("power_x", blanks=True)
    )
    table.require_increasing("height_km")
    gates, powers = 1e3 * table["height_km"], np.array([table["power_o"], table["power_x"]])
    table.require((gates >= 20e3) & (gates <= 150e3), "height_km must be from 20 to 150.")
    table.require(
        np.ptp(gates) >= 3e3 and len(gates) <= 5000, "the heights must span 3 km or more, in at most 5000 rows."
    )
    table.require(
        (powers > 0).all(axis=0).sum() > 1,
        "two or more heights need both powers positive. They must be linear, not in dB.",
    )
    logs = np.log(np.where(powers > 0, powers, np.nan))
    logs -= np.nanmax(logs)
    table.require(np.nanmin(logs) > np.log(1e-30), "the powers span over 300 dB. Leave a missing one blank.")
    table.require((np.nanmax(logs, axis=1) > np.nanmin(logs, axis=1)).any(), "the powers are alike at every height.")
    return gates, lambda z: np.exp([np.interp(z, gates, row, left=np.nan, right=np.nan) for row in logs])


def _retrieve(radar: Radar, powers: _Powers, z: Real) -> Real:
    below, above = (radar.absorption(powers(at), collision_rate(at)) for at in _either_side(radar, z))
    return radar.density(below, above, collision_rate(z))


def _either_side(radar: Radar, z: Real) -> tuple[Real, Real]:
    return z - radar.baseline / 2, z + radar.baseline / 2


def _simulation(s: _Settings) -> tuple[dict[str, float | None], Callable[[], list[Plot]]]:
    radar, burst = Radar(1e6 * s.sounding_mhz), Burst(s.ionization_m3s, 1e3 * s.ionization_height_km, _BURST_S)
    density, here = burst.density(_Z, 60 * s.time_min), np.array([1e3 * s.height_km])
    mean = partial(radar.powers, _Z, density, s.collision_factor * collision_rate(_Z))
    reference = radar.powers(_Z, quiet_density(_Z), collision_rate(_Z), [75e3])[0, 0]
    noise = reference / 10 ** (s.snr_db / 10)

    def error(z: Real) -> Real:
        below, above = map(mean, _either_side(radar, z))
        return radar.density_error(below, above, noise, collision_rate(z))

    def plots() -> list[Plot]:
        measured, z = radar.measure(mean(_GATES), noise, s.seed), _GATES[1:-1]
        found = _retrieve(radar, lambda at: measured[:, np.searchsorted(_GATES, at - 1)], z)
        expected, spread = _retrieve(radar, mean, z), error(z)
        edges = np.clip(np.append(expected - spread, (expected + spread)[::-1]), _DENSITIES[0] / 2, 2 * _DENSITIES[1])
        truth: list[Layer] = [
            Shape(edges, np.append(z, z[::-1]) / 1e3, "±σ", color="red", alpha=0.15, outline=False),
            Line(density, _Z / 1e3, "true", color="green"),
        ]
        floor = VLine(-s.snr_db, "noise", color="grey", dash="dotted", width=2)
        return [
            _history_plot(s, burst),
            _powers_plot(s, "The radar's echoes (synthetic)", _GATES, measured / reference, [floor]),
            _profile_plot(s, "Density from them (synthetic)", z, found, truth),
        ]

    true, (ordinary, extraordinary) = burst.density(here, 60 * s.time_min), mean(here)
    values = {
        "density_m3": true,
        "enhancement": true / quiet_density(here),
        "relaxation_min": 1 / (120 * recombination(here) * true),
        "xo_ratio_db": 10 * np.log10(extraordinary / ordinary),
        "retrieved_m3": _retrieve(radar, mean, here),
        "retrieval_noise_m3": error(here),
    }
    return {name: value.item() for name, value in values.items()}, plots


def _measurement(s: _Settings, path: str) -> tuple[dict[str, float | None], Callable[[], list[Plot]]]:
    radar, here = Radar(1e6 * s.sounding_mhz, 1e6 * s.longitudinal_mhz), np.array([1e3 * s.height_km])
    gates, powers = _read_powers(path)
    ordinary, extraordinary = powers(here)
    values = {"xo_ratio_db": 10 * np.log10(extraordinary / ordinary), "retrieved_m3": _retrieve(radar, powers, here)}
    metrics: dict[str, float | None] = dict.fromkeys(
        ["density_m3", "enhancement", "relaxation_min", "retrieval_noise_m3"]
    )
    metrics |= {name: None if np.isnan(value.item()) else value.item() for name, value in values.items()}
    return metrics, lambda: [
        _powers_plot(s, "Your echoes", gates, 10 * powers(gates) / np.nanmax(powers(gates)), []),
        _profile_plot(s, "Density from them", gates, _retrieve(radar, powers, gates), []),
    ]


def _compute(s: _Settings, effort: Effort) -> Result:
    metrics, lower = _simulation(s) if s.powers_file is None else _measurement(s, s.powers_file)
    response = _F_LAYER.doppler(1e6 * s.doppler_mhz, 60 * s.wave_period_min, 1e3 * s.vertical_wavelength_km)
    shift = response * s.wave_amplitude_pct / 100

    def plots() -> list[Plot]:
        upper = _wave_plots(s, shift)
        return lower() + upper if s.view == "d_region" else upper + lower()

    gap = "Your file has no pair of positive powers 1.5 km above and below this height."
    return Result({**metrics, "doppler_hz": abs(shift)}, plots, notes=[gap] * (metrics["retrieved_m3"] is None))


def _history_plot(s: _Settings, burst: Burst) -> Plot:
    minutes, km = np.linspace(-5, 60, 196), np.linspace(50, 93, 87)
    level = np.log10(burst.density(1e3 * km[:, None], 60 * minutes))
    layers = [
        Image(minutes, km, level, Scale("lg N", "m⁻³", (7, 9.7), "heat")),
        Line(*contours(minutes, km, level, np.arange(7.25, 9.7, 0.25)), color="white", width=0.8, alpha=0.6),
        VLine(s.time_min, color="white"),
        Points(s.time_min, s.height_km, color="white", marker="ring", size=11),
    ]
    return Plot("Electrons in the D region (synthetic)", Axis("Time", "min", (-5, 60)), _HEIGHT, layers, wide=True)


def _powers_plot(s: _Settings, title: str, gates: Real, powers: Real, more: list[Layer]) -> Plot:
    ordinary, extraordinary = power_db(powers)
    layers = [
        *more,
        HLine(s.height_km, color="grey"),
        Line(ordinary, gates / 1e3, "O", color="blue"),
        Line(extraordinary, gates / 1e3, "X", color="orange"),
    ]
    return Plot(title, Axis("Power", "dB", (-50, 25)), _HEIGHT, layers)


def _profile_plot(s: _Settings, title: str, z: Real, found: Real, more: list[Layer]) -> Plot:
    layers = [
        *more,
        Line(quiet_density(_Z), _Z / 1e3, "quiet", color="grey", width=1.2),
        HLine(s.height_km, color="grey"),
        Points(np.where(found > 0, found, np.nan), z / 1e3, "retrieved", color="red", size=5),
    ]
    return Plot(title, Axis("Electron density", "m⁻³", _DENSITIES, log=True), _HEIGHT, layers)


def _wave_plots(s: _Settings, shift: complex) -> list[Plot]:
    minutes, km = np.linspace(0, 3 * s.wave_period_min, 91), np.linspace(195, 300, 141)
    turn = np.exp(2j * np.pi * minutes / s.wave_period_min)
    ripple = s.wave_amplitude_pct * np.outer(np.exp(2j * np.pi * km / s.vertical_wavelength_km), turn).real
    quiet = _F_LAYER.square(1e3 * km)[:, None]
    highest = np.maximum.accumulate(quiet * (1 + ripple / 100))
    mirror = [np.interp((1e6 * s.doppler_mhz) ** 2, column, km) for column in highest.T]
    time = Axis("Time", "min", (0, minutes[-1]))
    layer = [
        Image(minutes, km, ripple * quiet / quiet.max(), Scale("Change", "% of peak", (-5, 5), "diverging")),
        Line(minutes, mirror, "reflection", color="green", width=2.5),
    ]
    doppler, limit = (shift * turn).real, next(top for top in (0.3, 1, 3, 10) if top > abs(shift))
    trace = [Band(minutes, 0, doppler, color="blue"), Line(minutes, doppler, color="blue")]
    return [
        Plot("A wave in the F layer (synthetic)", time, Axis("Height", "km", (195, 300)), layer),
        Plot("Its Doppler record (synthetic)", time, Axis("Shift", "Hz", (-limit, limit)), trace),
    ]


_STORM = Preset("Fig. 2: magnetic storm", ionization_m3s=2.5e6, ionization_height_km=58, height_km=60)
_WAVE = Preset("A terminator wave", ionization_m3s=0, view="f_region")

LAB = Lab(
    name="ionospheric_disturbances",
    title="Flares, storms and gravity waves, seen by radio",
    question="How do faint echoes and a shift of a tenth of a hertz reveal a disturbed ionosphere, and when do they mislead?",
    level="intermediate",
    minutes=60,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "density_m3": Metric("True density", "m⁻³", "At the chosen height and time.", 3),
        "retrieved_m3": Metric("Retrieved", "m⁻³", "What the method gives from the mean powers, without fading.", 3),
        "retrieval_noise_m3": Metric("Random error", "m⁻³", "Its standard deviation σ after 3000 pulses.", 2),
        "enhancement": Metric("Enhancement", "×", "The true density over the quiet one.", 3),
        "relaxation_min": Metric("Relaxation", "min", "1/(2αN): how soon the density follows a change.", 3),
        "xo_ratio_db": Metric("X over O", "dB", "The ratio of the two mean echo powers.", 3),
        "doppler_hz": Metric("Doppler shift", "Hz", "Its amplitude, for the echo from the F layer.", 3),
    },
    presets={
        "quiet": Preset("A quiet day", ionization_m3s=0),
        "flare": Preset("A solar flare"),
        "storm": _STORM,
        "thunderstorm": _STORM.but("A thunderstorm", collision_factor=1.75, height_km=65),
        "terminator": _WAVE,
        "earthquake": _WAVE.but("Table 6: earthquake wave", wave_amplitude_pct=2, wave_period_min=3),
    },
    paper=Paper(
        "K. P. Garmash, A. M. Gokov, L. S. Kostrov, V. T. Rozumenko, O. F. Tyrnov, Yu. P. Fedorenko, A. M. Tsymbal, "
        'L. F. Chernogor, "Radiophysical investigations and modelling of processes in the ionosphere disturbed by '
        'sources of various nature. 1", Vestnik of Kharkov University, no. 405, 1998.',
        "reduced",
        "The observatory's records and other instruments, and any model of how earthquakes or thunderstorms act.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
