"""Measuring an aircraft's antenna in flight."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabError,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Study,
    choice,
    data_file,
    random_seed,
    slider,
)
from radiolab.labs.quasioptics import _flight_pattern_plots as views
from radiolab.labs.quasioptics._flight_pattern_teaching import CLAIMS, EXERCISES, PERFECT
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics import Real
from radiolab.physics.antennas import airborne
from radiolab.physics.antennas.airborne import EchoedHelix, Sighting
from radiolab.physics.media.polarization import Stokes, rotated
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.signals.statistics import rms
from radiolab.plots import Axis, Color, Layer, Line, Plot, Points
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

_READINGS = 180
_MOST_ROWS = 20_000
_ANGLES = ("azimuth_deg", "elevation_deg", "heading_deg", "pitch_deg", "roll_deg")


def _example_log() -> str:
    """Three circles, each more steeply banked, as the default link would record them."""
    time = np.arange(540.0)
    angles = np.array([90 + 0 * time, 20 + 0 * time, 2 * time % 360, 3 + 0 * time, time / 15])
    first, second = EchoedHelix(0, 0.4, 0.3).received(Sighting(*np.radians(angles)))
    link = 30 + 20 - airborne.isotropic_loss_db(5000, 0.1)
    columns = {
        "time_s": time,
        **dict(zip(_ANGLES, angles, strict=True)),
        "range_m": 5000 + 0 * time,
        "power_theta_dbm": link + amplitude_db(first),
        "power_phi_dbm": link + amplitude_db(second),
        "phase_deg": np.angle(first * second.conj(), deg=True),
    }
    return table_text(columns, "Synthetic flight; wavelength 0.1 m, transmitter 30 dBm, station 20 dBi")


def _measured(s: "_Settings") -> bool:
    return s.log_file is not None


def _synthetic(s: "_Settings") -> bool:
    return s.log_file is None


class _Settings(LabSettings):
    roll_deg: float = slider(
        5, -60, 60, "Roll", unit="°", help="Positive lowers the right wing.", main=True, when=_synthetic
    )
    elevation_deg: float = slider(
        30, 1, 80, "Elevation", unit="°", help="Of the aircraft, at its highest.", main=True, when=_synthetic
    )
    flight: str = choice(
        "pass",
        ["pass", "turn"],
        "Flight",
        help="A straight line, or a small distant circle.",
        main=True,
        when=_synthetic,
    )
    angle_error_deg: float = slider(
        1,
        0,
        5,
        "Angle sensors' error",
        unit="°",
        step=0.01,
        help="Rms, in each of five angles.",
        main=True,
        when=_synthetic,
    )
    ellipticity: float = slider(
        0, 0, 0.99, "Axial ratio r", step=0.01, help="0 is linear polarisation, 1 circular.", main=True, when=_synthetic
    )
    pitch_deg: float = slider(3, -20, 20, "Pitch", unit="°", help="Positive raises the nose.", when=_synthetic)
    mount_deg: float = slider(
        0, 0, 90, "Mounting angle", unit="°", help="From the belly toward the nose.", when=_synthetic
    )
    echo: float = slider(0.3, 0, 0.9, "Wing echo", help="Its amplitude sets the depth of the lobes.", when=_synthetic)
    polarimeter: str = choice(
        "two_channel",
        ["two_channel", "diagram"],
        "Polarimeter",
        help="Two amplitudes and a phase, or 36 amplitudes from a turning antenna.",
        when=_synthetic,
    )
    amplitude_error_db: float = slider(
        0.2, 0, 2, "Amplitude error", unit="dB", help="Rms, in each reading.", when=_synthetic
    )
    phase_error_deg: float = slider(
        3,
        0,
        15,
        "Phase error",
        unit="°",
        step=0.1,
        help="Rms, between the two channels.",
        when=lambda s: _synthetic(s) and s.polarimeter == "two_channel",
    )
    seed: int = random_seed(when=_synthetic)
    log_file: str | None = data_file(
        "Flight log",
        help="One row to a reading: time, five angles, range, two powers and their phase.",
        examples={"synthetic_flight_log.csv": _example_log},
    )
    wavelength_m: float = slider(0.1, 0.001, 30, "Wavelength", unit="m", help="Of your flight log.", when=_measured)
    transmit_power_dbm: float = slider(
        30, -30, 70, "Transmitter", unit="dBm", help="Into the aircraft's antenna.", when=_measured
    )
    station_gain_dbi: float = slider(
        20, -20, 70, "Station gain", unit="dBi", help="Of each channel, with its cable.", when=_measured
    )


def _antenna(s: _Settings) -> EchoedHelix:
    return EchoedHelix(np.radians(s.mount_deg), s.ellipticity, s.echo)


def _gain_dbi(s: _Settings, sighting: Sighting) -> Real:
    return power_db(_antenna(s).gain(sighting.direction), views.FLOOR_DBI)


def _track(s: _Settings) -> tuple[Real, Sighting]:
    """The readings that are not in a null: how much of the flight is behind each, in per cent, and its angles."""
    share, steady = (np.arange(_READINGS) + 0.5) / _READINGS, np.ones(_READINGS)
    highest = np.radians(s.elevation_deg)
    if s.flight == "pass":
        azimuth = np.radians(10 + 160 * share)
        course = [azimuth, np.arctan(np.tan(highest) * np.sin(azimuth)), 0 * share]
    else:
        course = [np.pi / 2 * steady, highest * steady, 2 * np.pi * share]
    angles = np.array([*course, np.radians(s.pitch_deg) * steady, np.radians(s.roll_deg) * steady])
    heard = _gain_dbi(s, Sighting(*angles)) > views.FLOOR_DBI + 1e-9
    if not heard.any():
        raise LabError(
            "The station stays in the antenna's null for the whole flight. Change the attitude or the mounting."
        )
    return 100 * share[heard], Sighting(*angles[:, heard])


def _wrapped(angle: Real, period: float) -> Real:
    return np.degrees(angle - period * np.rint(angle / period))


@dataclass(frozen=True)
class _Trials:
    """Arrays [flight, reading] of what the station finds, and of its errors in degrees and decibels."""

    gain_dbi: Real
    axial_ratio: Real
    direction_error: Real
    rotation_error: Real
    tilt_error: Real
    gain_error: Real


def _fly(s: _Settings, track: Sighting, flights: int) -> _Trials:
    field, size = _antenna(s).received(track), len(track.roll)
    sensors, receiver = np.random.default_rng(s.seed).spawn(2)  # so that a draft repeats the full run's first flights
    noise = sensors.standard_normal((flights, 8, size)).swapaxes(0, 1)
    sensed = track.disturbed(np.radians(s.angle_error_deg) * noise[:5])
    if s.polarimeter == "diagram":
        found = airborne.read_diagram(
            field, s.amplitude_error_db * receiver.standard_normal((flights, size, 36), np.float32)
        )
    else:
        found = airborne.read_two_channels(
            field, s.amplitude_error_db * noise[5:7], np.radians(s.phase_error_deg) * noise[7]
        )
    turned, gain = sensed.rotation - track.rotation, power_db(found.power)
    chord = np.linalg.norm(sensed.direction - track.direction[:, None], axis=0)
    return _Trials(
        gain,
        found.axial_ratio,
        np.degrees(2 * np.arcsin(chord / 2)),
        _wrapped(turned, 2 * np.pi),
        _wrapped(found.tilt + turned - Stokes.of_field(*field).tilt, np.pi),
        gain - _gain_dbi(s, sensed),
    )


def _budget(s: _Settings, track: Sighting, flights: int, whole: _Trials) -> dict[str, tuple[float, float]]:
    alone = {
        name.split("_")[0]: _fly(s.but(**(PERFECT | {name: getattr(s, name)})), track, flights)
        for name in PERFECT
        if name != "phase_error_deg" or s.polarimeter == "two_channel"
    }
    return {
        name: (rms(t.tilt_error[:flights]), rms(t.gain_error[:flights])) for name, t in (alone | {"all": whole}).items()
    }


def _own_log(s: _Settings, path: str) -> Result:
    table = read_table(
        path,
        Column("time_s", unit="s"),
        *(Column(name, unit="deg") for name in (*_ANGLES, "phase_deg")),
        Column("range_m", unit="m"),
        "power_theta_dbm",
        "power_phi_dbm",
    )
    table.require(len(table) <= _MOST_ROWS, f"at most {_MOST_ROWS} readings are taken.")
    table.require(table["range_m"] > 0, "range_m must be positive.")
    for name in ("elevation_deg", "pitch_deg"):
        table.require(abs(table[name]) <= 90, f"{name} must lie between -90 and 90.")
    for name in ("power_theta_dbm", "power_phi_dbm"):
        table.require(abs(table[name]) <= 500, f"{name} must lie between -500 and 500 dBm.")
    track = Sighting(*(np.radians(table[name]) for name in _ANGLES))
    link = s.transmit_power_dbm + s.station_gain_dbi - airborne.isotropic_loss_db(table["range_m"], s.wavelength_m)
    first, second = (10 ** (table[f"power_{name}_dbm"] / 20) for name in ("theta", "phi"))
    wave = Stokes.of_field(*rotated(first * np.exp(1j * np.radians(table["phase_deg"])), second, -track.rotation))
    theta, phi = np.degrees(track.angles)
    columns = {
        "time_s": table["time_s"],
        "body_theta_deg": theta,
        "body_phi_deg": phi,
        "gain_dbi": power_db(wave.s0, -600) - link,
        "tilt_deg": np.degrees(wave.tilt),
        "axial_ratio": np.tan(wave.ellipticity),
        "rotation_deg": np.degrees(track.rotation),
    }
    metrics = dict.fromkeys(LAB.metrics) | {
        "rotation_max_deg": abs(columns["rotation_deg"]).max(),
        "single_channel_db": power_db((first**2 / wave.s0).min(), -60),
        "ellipticity_mean": wave.axial_ratio.mean(),
    }
    return Result(
        metrics,
        lambda: views.log_plots(columns),
        notes=["Your own log: errors need the true pattern, so they are not given."],
        files={"body_pattern.csv": lambda: table_text(columns, "axial_ratio is positive for the right hand")},
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.log_file is not None:
        return _own_log(s, s.log_file)
    flown, track = _track(s)
    level = replace(track, pitch=0 * track.pitch, roll=0 * track.roll)
    true, assumed = _gain_dbi(s, track), _gain_dbi(s, level)
    first, second = np.abs(_antenna(s).received(track)) ** 2
    trials = _fly(s, track, effort.pick(draft=20, full=200))
    rotation = np.degrees(track.rotation)
    return Result(
        {
            "rotation_max_deg": np.round(abs(rotation).max(), 9),
            "single_channel_db": np.round(power_db((first / (first + second)).min(), -60), 9),
            "uncorrected_error_db": rms(true - assumed),
            "direction_error_deg": rms(trials.direction_error),
            "rotation_error_deg": rms(trials.rotation_error),
            "tilt_error_deg": np.round(rms(trials.tilt_error), 9),
            "ellipticity_mean": np.round(trials.axial_ratio.mean(), 7),
            "gain_error_db": np.round(rms(trials.gain_error), 9),
        },
        lambda: [
            views.sky_plot(track, flown, s.flight == "turn"),
            views.map_plot(_antenna(s), track, level),
            views.along_ray_plot(track, _antenna(s), flown),
            views.rotation_plot(flown, rotation, rotation + trials.rotation_error[0], trials.tilt_error[0]),
            views.gain_plot(flown, true, trials.gain_dbi[0], assumed),
            views.budget_plot(_budget(s, track, effort.pick(draft=8, full=30), trials)),
        ],
    )


def _polarimeter_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    ratios, track = 1 - np.geomspace(1, 0.01, 24), _track(s)[1]
    colors: dict[str, Color] = {"two_channel": "orange", "diagram": "blue"}
    simulated, law = np.full((2, len(colors), len(ratios)), np.nan)
    attitude = np.radians(s.angle_error_deg) / np.cos(track.elevation)
    for index, ratio in enumerate(ratios):
        layers: list[Layer] = []
        for row, (name, color) in enumerate(colors.items()):
            trial = s.but(ellipticity=ratio, polarimeter=name)
            tilt = Stokes.of_field(*_antenna(trial).received(track)).tilt
            phase = None if name == "diagram" else np.radians(s.phase_error_deg)
            own = airborne.small_tilt_error(ratio, tilt, s.amplitude_error_db, phase)
            simulated[row, index] = max(rms(_fly(trial, track, 50).tilt_error), 0.1)
            law[row, index] = max(np.degrees(rms(np.hypot(attitude, own))), 0.1)
            layers += [
                Points(ratios, simulated[row].copy(), name.replace("_", " "), color=color),
                Line(ratios, law[row].copy(), "its law, for level flight and r near 1", color=color, dash="dashed"),
            ]
        y = Axis("Tilt error, rms", "°", (0.1, 100), log=True)
        yield (
            (index + 1) / len(ratios),
            Result({}, [Plot("Two polarimeters", Axis("Axial ratio r", "", (0, 1)), y, layers, wide=True)]),
        )


_LEVEL = Preset("Level pass", roll_deg=0, pitch_deg=0)
_NEAR_CIRCULAR = _LEVEL.but("§5.3: two channels", flight="turn", elevation_deg=45, ellipticity=0.9, angle_error_deg=3)

LAB = Lab(
    name="flight_pattern",
    title="Measuring an aircraft's antenna in flight",
    question="Which directions does a flight cover, and how do errors of attitude become errors of gain and polarisation?",
    level="intermediate",
    minutes=45,
    order=7,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "rotation_max_deg": Metric("Largest η₀", "°", "The rotation between the station's axes and the aircraft's."),
        "single_channel_db": Metric("One channel loses", "dB", "At worst, if only the θ channel is received."),
        "uncorrected_error_db": Metric(
            "Ignoring attitude", "dB", "The rms gain error if the aircraft is taken as level."
        ),
        "direction_error_deg": Metric("Direction error", "°", "Rms, of the direction in body axes.", 3),
        "rotation_error_deg": Metric("Error of η₀", "°", "Rms, from the angle sensors.", 3),
        "tilt_error_deg": Metric("Tilt error", "°", "Rms, of the ellipse's long axis.", 3),
        "ellipticity_mean": Metric("Measured r", help="The mean of the measured axial ratio.", digits=3),
        "gain_error_db": Metric(
            "Gain error", "dB", "Rms, against the true gain in the direction that was reported.", 3
        ),
    },
    presets={
        "turntable": _LEVEL.but("Turntable", flight="turn", **PERFECT),
        "level_pass": _LEVEL,
        "rolled_pass": Preset("Pass with roll and pitch"),
        "two_channel": _NEAR_CIRCULAR,
        "diagram": _NEAR_CIRCULAR.but("§5.3: polarisation diagram", polarimeter="diagram"),
        "small_attitude": Preset(
            "§5.4: small roll and pitch", flight="turn", roll_deg=5, pitch_deg=5, elevation_deg=50
        ),
        "upper_hemisphere": Preset("Upper hemisphere", flight="turn", elevation_deg=5, roll_deg=30),
    },
    studies={
        "polarimeters": Study(
            "polarimeters",
            _polarimeter_study,
            "The tilt error of both against the axial ratio. It needs a sensor with an error.",
            lambda s: _synthetic(s) and s.angle_error_deg + s.amplitude_error_db + s.phase_error_deg > 0,
        )
    },
    paper=Paper(
        citation("chapter 5"),
        "reduced",
        "A real airframe, the ground's reflection, sensor bias and motion during a reading.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
