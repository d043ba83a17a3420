"""The pictures of chirp_ionosonde."""

import numpy as np

from radiolab import cached
from radiolab.labs.propagation._chirp_ionosonde_model import KM_PER_S, MODES, Traces
from radiolab.physics import Array, Complex, Real
from radiolab.physics.media.ionosphere import TwoLayers
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.roots import crossings
from radiolab.physics.rays.magnetoionic import Mode, Profile, cutoff
from radiolab.physics.signals.chirp_sounder import Record
from radiolab.plots import Axis, Color, HLine, HSpan, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, VSpan

COLORS: dict[Mode, Color] = {"O": "blue", "X": "orange"}
TOP_KM, FLOOR_DB = 900, -50
HEIGHT = Axis("Virtual height", "km", (0, TOP_KM))


def ionogram(traces: Traces, under: list[Layer], over: list[Layer], title: str, probe_mhz: float = 0) -> Plot:
    curves = [Line(*traces[mode], f"{mode} echo", color=COLORS[mode], width=2.5) for mode in MODES[::-1]]
    highest = max(traces["X"][0][-1], probe_mhz)
    frequency = Axis("Frequency", "MHz", (0, 10 if highest < 9.8 else max(13.5, highest + 0.5)))
    return Plot(title, frequency, Axis("Height", "km", (0, 700)), [*under, *curves, *over], wide=True)


def probe_plots(
    profile: Profile, traces: Traces, probe_mhz: float, gyro_mhz: float, dip_deg: float, title: str
) -> tuple[Plot, Plot]:
    """The ionogram over its profile, and the flight of the probe's two pulses."""
    smooth = profile.refined(max(1, 300 // len(profile.heights)))
    z, plasma = smooth.heights / 1e3, np.sqrt(np.maximum(smooth.square, 0)) / 1e6
    shape = Shape(
        np.r_[0, plasma, 0], np.r_[z[0], z, z[-1]], "plasma frequency at the true height", color="green", alpha=0.2
    )
    marks: list[Layer] = [VLine(probe_mhz, color="grey")]
    flights: list[Layer] = []
    for mode in MODES[::-1]:
        color = COLORS[mode]
        metres, seconds, turns = smooth.ascent(1e6 * probe_mhz, 1e6 * gyro_mhz, np.radians(dip_deg), mode)
        km, ms = metres / 1e3, 1e3 * seconds
        if turns:
            virtual, level = 2 * KM_PER_S * seconds[-1], float(cutoff(probe_mhz, gyro_mhz, mode))
            marks += [
                Line([level, probe_mhz], [km[-1], virtual], color=color, dash="dotted", width=1.5),
                Points(level, km[-1], "true reflection" * (mode == "O"), color=color, marker="ring", size=10),
                Points(probe_mhz, virtual, color=color, size=9),
            ]
            flights += [
                Line([0, ms[-1], 2 * ms[-1]], [0, virtual, 0], color=color, dash="dashed", width=1),
                Points(ms[-1], virtual, color=color, size=9),
            ]
            km, ms = np.append(km, km[::-1]), np.append(ms, 2 * ms[-1] - ms[::-1])
        else:
            km, ms = np.append(km, km[-1] + 700), np.append(ms, ms[-1] + 700e3 / (2 * KM_PER_S))
        flights.append(Line(ms, km, f"{mode} pulse", color=color, width=2.5))
    # One translucent span for each stretch above each level: where they pile up, the plasma is dense.
    levels = np.linspace(0.1, 0.95, 10) * plasma.max()
    ends = np.concatenate([crossings(np.r_[z[0], z, z[-1]], np.r_[0, plasma, 0], level) for level in levels])
    shade = HSpan(ends[::2], ends[1::2], color="green", alpha=0.035)
    time, height = Axis("Time", "ms", (0, 3.2)), Axis("Height", "km", (0, 480))
    flight = Plot(f"The flight of a {probe_mhz:.3g} MHz pulse", time, height, [shade, *flights])
    return ionogram(traces, [shape], marks, title, probe_mhz), flight


def _levels(record: Record, window: float, heights: Real, centres: Array | None = None) -> Real:
    """|S| in dB, at the floor wherever the receiver shows nothing."""
    delays = heights / KM_PER_S
    shown = (delays >= (record.late or 0.0)) & (delays <= record.delay_range[1])
    return amplitude_db(abs(record.spectrum(delays, window, centres)) * shown, FLOOR_DB - 1)


def _map(title: str, x: Axis, places: Real, levels: Real, over: list[Layer]) -> Plot:
    image = Image(places, np.linspace(0, TOP_KM, levels.shape[1]), levels.T, Scale("Echo", "dB", (FLOOR_DB, 0)))
    return Plot(title, x, HEIGHT, [image, *over], wide=True)


@cached
def _sweep_levels(record: Record, late: float | None, window: float, centre: int, stride: int) -> Real:
    heard = record if late is None else record.one_channel(late)
    return _levels(heard, window, np.linspace(0, TOP_KM, 226), centre + np.arange(-800, 801, stride))


def model_map(layers: TwoLayers, record: Record, late: float | None, window: float) -> Plot:
    """The analyser's screen within 8 kHz of foE. A long window blurs it in frequency, so fewer columns do."""
    offset = (record.frequency - layers.e.critical) / 1e3
    centre = record.origin - round(100 * offset)
    levels = _sweep_levels(record, late, window, centre, 5 if window < 0.03 else 10 if window < 0.08 else 20)
    side = np.geomspace(0.02, 8, 40)
    khz = np.r_[-side[::-1], np.nan, side]
    ray = layers.profile.virtual_height(layers.e.critical + 1e3 * np.nan_to_num(khz, nan=1)) / 1e3
    over: list[Layer] = [
        Line(khz, ray, "ray theory", color="red", dash="dashed", width=1.5),
        VLine(offset, color="white"),
    ]
    if late:
        over.append(HLine(late * KM_PER_S, "oscillator's delay", color="orange"))
    x = Axis("Frequency above foE", "kHz", (-8, 8))
    return _map("The chirp sounder's screen near foE (synthetic)", x, np.linspace(-8, 8, len(levels)), levels, over)


def record_map(record: Record, window: float) -> Plot:
    half = int(window / 2 / record.step)
    stride = (len(record.samples) - 2 * half) // 160 + 1
    centres = np.arange(half, len(record.samples) - half, stride)
    mhz = (record.frequency + record.rate * record.times[centres]) / 1e6
    levels = _levels(record, window, np.linspace(0, TOP_KM, 301), centres)
    over: list[Layer] = [VLine(record.frequency / 1e6, color="white")]
    return _map("Your record as an ionogram", Axis("Frequency", "MHz", (mhz[0], mhz[-1])), mhz, levels, over)


def echoes(record: Record, window: float) -> Plot:
    heights = np.linspace(0, TOP_KM, 601)
    layers: list[Layer] = [Line(heights, _levels(record, window, heights), color="blue")]
    if record.late:
        layers.append(VSpan(0, record.late * KM_PER_S, "not shown", color="grey"))
    return Plot("Echoes in one window", HEIGHT, Axis("Echo", "dB", (FLOOR_DB, 3)), layers)


def recovery(record: Record, window: float, recovered: Complex, true: Complex | None, zero: float) -> list[Plot]:
    """Modulus and phase against kHz above the frequency `zero`; `record` has two channels if the truth is known."""
    band = record.band(window)
    reach = len(band) // 2 + int(0.2 * window / record.step) if true is None else max(400, len(band) // 2)
    shown = np.arange(max(record.origin - reach, 0), min(record.origin + reach + 1, len(record.samples)))
    khz = (record.frequency - zero + record.rate * record.times) / 1e3
    curves: list[tuple[str, Array, Complex, Color, float]] = [("record q", shown, record.samples[shown], "orange", 1.2)]
    if true is not None:
        curves.append(("true V", shown, true[shown], "sky", 5))
    curves.append(("recovered", band, recovered, "ink", 1.5))

    # Take out the mean delay and the phase at the centre, or the phase would be a blur of turns.
    guide = recovered if true is None else true[shown]
    slope, centre = np.angle(np.vdot(guide[:-1], guide[1:])), np.angle(guide[len(guide) // 2])
    moduli: list[Layer] = []
    phases: list[Layer] = []
    for label, where, values, color, width in curves:
        phase = np.angle(values * np.exp(-1j * (centre + slope * (where - record.origin))), deg=True)
        phase[1:][abs(np.diff(phase)) > 180] = np.nan
        moduli.append(Line(khz[where], abs(values), label, color=color, width=width))
        phases.append(Line(khz[where], phase, label, color=color, width=width))
    x = Axis(
        "Frequency above foE" if true is not None else "From the window's centre",
        "kHz",
        (khz[shown[0]], khz[shown[-1]]),
    )
    return [
        Plot("Reflection coefficient", x, Axis("Modulus", "", (0, 1.4)), moduli),
        Plot("Its phase, less the mean delay", x, Axis("Phase", "°", (-180, 180)), phases),
    ]
