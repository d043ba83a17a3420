"""The settings of permittivity_pulse, and its synthetic bench: from a sample to two traces, and on to a reading."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len, rfftfreq

from radiolab import LabSettings, cached, choice, data_file, random_seed, slider
from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.media import reflectometry
from radiolab.physics.media.fresnel import Polarization
from radiolab.physics.media.reflectometry import Fit, Slab
from radiolab.physics.signals.echoes import Echo, Traces, echo_heights, largest_echo
from radiolab.physics.signals.transients import aperture_pulse
from radiolab.tables import table_text, touchstone_text

APERTURE_M = 0.2
BAND_EDGE = 18 / (2 * np.pi)  # over the pulse's duration
FAINTEST_ECHO = 0.002
_EXAMPLE = "Synthetic: a 20 mm sheet in air, permittivity 4.2, 0.08 S/m"


def _example_trace(scene: str) -> str:
    """What an oscilloscope would show: an offset, the antennas' own coupling, noise, and a wall 3 ns away."""
    traces = synthetic_traces(Settings().but(eps_layer=4.2, conductivity_s_m=0.08), lead=1.5e-9).cropped(-1.5e-9, 4e-9)
    time, plate = traces.time, traces.reference
    wall = np.interp(time - 3e-9, time, plate) * {"sample": 0.2, "plate": 0, "empty": 0.3}[scene]
    target = {"sample": traces.sample, "plate": plate, "empty": 0}[scene]
    coupling = 0.15 * np.interp(time + 0.4e-9, time, plate)
    noise = 0.002 * np.random.default_rng(len(scene) + ord(scene[0])).standard_normal(len(time))
    volts = 0.012 + 0.4 * (target + coupling + wall + noise)
    return table_text({"Time (ns)": 10 + time * 1e9, "Voltage (V)": volts}, f"{_EXAMPLE}; the {scene} trace")


def _example_touchstone() -> str:
    frequency = np.linspace(1e9, 26e9, 401)
    r, t, _ = Slab(0.02).response(4.2, 0.08, frequency)
    noise = np.random.default_rng(1).standard_normal((401, 2, 2, 2)) @ [0.003, 0.003j]
    return touchstone_text(frequency, np.array([[r, t], [t, r]]).transpose(2, 0, 1) + noise, _EXAMPLE)


def is_synthetic(s: "Settings") -> bool:
    return s.sample_file is None


def is_measured(s: "Settings") -> bool:
    return s.sample_file is not None


def is_touchstone(path: str | None) -> bool:
    return path is not None and path.lower().endswith((".s1p", ".s2p"))


class Settings(LabSettings):
    eps_layer: float = slider(
        3,
        1.2,
        15,
        "Permittivity",
        step=0.05,
        help="Of the sample. The processing never sees it.",
        main=True,
        when=is_synthetic,
    )
    conductivity_s_m: float = slider(
        0,
        0,
        2,
        "Conductivity",
        unit="S/m",
        step=0.01,
        help="Loss weakens what comes from the back face.",
        main=True,
        when=is_synthetic,
    )
    thickness_mm: float = slider(
        20,
        2,
        50,
        "Thickness",
        unit="mm",
        step=0.1,
        help="With your own file, type any length.",
        main=True,
        unbounded_when=is_measured,
    )
    backing: str = choice(
        "air", ["air", "metal", "dielectric"], "Backing", help="What lies behind the sample.", main=True
    )
    eps_backing: float = slider(
        9,
        1,
        30,
        "Backing's permittivity",
        help="The processing takes it as known.",
        when=lambda s: s.backing == "dielectric",
    )
    backing_conductivity_s_m: float = slider(
        0,
        0,
        2,
        "Backing's conductivity",
        unit="S/m",
        help="The fit takes it as known.",
        when=lambda s: s.backing == "dielectric",
    )
    angle_deg: float = slider(0, 0, 65, "Angle of incidence", unit="°", step=0.5, help="From the normal.", main=True)
    offaxis_deg: float = slider(
        0,
        0,
        10,
        "Receiver off the beam",
        unit="°",
        help="Off the beam's axis the pulse is longer. Adds to the angle.",
        when=is_synthetic,
    )
    polarization: Polarization = choice(
        "s",
        {"s": "s: E along the face", "p": "p: E in the plane of incidence"},
        "Polarization",
        help="The two differ only off the normal.",
        when=lambda s: s.angle_deg + s.offaxis_deg > 0,
    )
    pulse_ps: float = slider(
        66.7,
        30,
        300,
        "Pulse duration",
        unit="ps",
        step=0.1,
        help="Short pulses resolve thin sheets.",
        when=is_synthetic,
    )
    noise_percent: float = slider(0, 0, 5, "Noise", unit="%", help="Rms, of the metal plate's peak.", when=is_synthetic)
    seed: int = random_seed(when=lambda s: is_synthetic(s) and s.noise_percent > 0)
    view: str = choice(
        "delay",
        {
            "delay": "delay against permittivity",
            "loss": "echoes against conductivity",
            "misfit": "misfit against permittivity",
        },
        "Fourth plot",
        help="Changes only the picture.",
    )
    sample_file: str | None = data_file(
        "Sample",
        help="An oscilloscope's table of time and volts, or a Touchstone .s1p or .s2p file.",
        examples={"sheet_trace.csv": lambda: _example_trace("sample"), "sheet.s2p": _example_touchstone},
    )
    reference_file: str | None = data_file(
        "Metal plate",
        help="The same, with a plate in the place of the sample's front face. A trace needs it.",
        examples={"plate_trace.csv": lambda: _example_trace("plate")},
    )
    empty_file: str | None = data_file(
        "Empty scene",
        help="The same with nothing there, if you have it. It is subtracted from both.",
        examples={"empty_trace.csv": lambda: _example_trace("empty")},
    )
    window_ns: float = slider(
        0,
        0.1,
        100,
        "Keep of the traces",
        unit="ns",
        zero=True,
        help="After the plate's echo; end it before the room's. 0 keeps the sample's echoes until they have died away.",
        when=lambda s: is_measured(s) and not is_touchstone(s.sample_file),
    )
    transmission: str = choice(
        "faces",
        {"faces": "from face to face", "empty_path": "relative to the empty path", "unused": "not to be used"},
        "S21 is",
        help="How a two-port file's transmission was calibrated. With a two-port empty scene, it is divided by that.",
        when=lambda s: s.backing == "air" and (s.sample_file or "").lower().endswith(".s2p"),
    )


@dataclass(frozen=True)
class Reading:
    """What the processing makes of synthetic or measured data."""

    source: str
    slab: Slab
    duration: float
    """Of the pulse that the animation shows."""
    traces: Sequence[tuple[str, Real, Real]]
    lag: Real
    correlation: Real
    gate: float
    first: Echo
    second: Echo | None
    frequency: Real
    whole: Complex
    front_face: Complex
    fit: Fit
    reflected_energy: float
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


def slab_of(s: Settings) -> Slab:
    behind = (s.eps_backing, s.backing_conductivity_s_m) if s.backing == "dielectric" else (1.0, 0.0)
    angle = np.radians(s.angle_deg + s.offaxis_deg * is_synthetic(s))
    return Slab(s.thickness_mm * 1e-3, angle, s.polarization, *behind, s.backing == "metal")


def spread_of(s: Settings) -> float:
    return float(APERTURE_M * np.sin(np.radians(s.offaxis_deg)) / C) if is_synthetic(s) else 0.0


def gate_of(s: Settings) -> float:
    return 2.5e-12 * s.pulse_ps + spread_of(s)


def least_delay(s: Settings) -> float:
    """Below it the second echo cannot be timed."""
    return gate_of(s) + 0.5e-12 * s.pulse_ps


def synthetic_traces(s: Settings, lead: float = 0.0) -> Traces:
    """The two traces without noise, from at least `lead` seconds before the first echo."""
    slab, duration, spread = slab_of(s), s.pulse_ps * 1e-12, spread_of(s)
    step = duration / 16
    count = 2 * next_fast_len(int((60 * (slab.delay(s.eps_layer) + duration) + 4 * spread) / step / 2) + 1, real=True)
    frequency = rfftfreq(count, step)
    band = (frequency > 0) & (frequency < BAND_EDGE / duration)
    plate, reflection = aperture_pulse(frequency, duration, spread) * band, np.zeros(len(frequency), complex)
    reflection[band] = slab.response(s.eps_layer, s.conductivity_s_m, frequency[band]).reflection
    return Traces.from_spectra(step, int(max(lead, 2 * gate_of(s)) / step), plate, -reflection * plate)


def with_noise(traces: Traces, s: Settings) -> Traces:
    noise = s.noise_percent / 100 * np.random.default_rng(s.seed).standard_normal(len(traces.sample))
    return Traces(traces.step, traces.origin, traces.reference, traces.sample + noise)


@cached
def synthetic_reading(s: Settings, quick: bool = False) -> Reading:
    slab, duration, gate, clean = slab_of(s), s.pulse_ps * 1e-12, gate_of(s), synthetic_traces(s)
    traces = with_noise(clean, s)
    time, correlation = traces.time, traces.correlation()
    early = time < time[-1] / 2
    second = largest_echo(time[early], correlation[early], gate)
    scatter = s.noise_percent / 100 / np.linalg.norm(traces.reference)
    notes, warnings = [], []
    if slab.delay(s.eps_layer) < least_delay(s):
        second = None
        notes.append("The echoes overlap, so they cannot be timed. The fit needs no gap between them.")
    elif second is None or abs(second.height) < FAINTEST_ECHO:
        second = None
        notes.append("No second echo is strong enough to be timed.")
    elif abs(second.height) < 5 * scatter:
        warnings.append("What is marked as echo 2 may be a peak of the noise.")

    sweep = traces.sweep(BAND_EDGE / duration)
    coarse = traces.cropped(-gate, gate + 3 * float(slab.delay(reflectometry.MOST_PERMITTIVITY))).sweep(2 / duration)
    strong = abs(sweep.weight) > 0.03 * abs(sweep.weight).max()
    shown = np.divide(1, sweep.weight, out=np.full(len(strong), np.nan + 0j), where=strong)
    return Reading(
        "synthetic",
        slab,
        duration,
        [("metal plate m", time, traces.reference), ("sample y", time, traces.sample)],
        time,
        correlation,
        gate,
        Echo(0.0, correlation[traces.origin]),
        second,
        sweep.frequency,
        sweep.reflected * shown,
        traces.gated(gate / 1.5).sweep(BAND_EDGE / duration).reflected * shown,
        reflectometry.fit(slab, sweep, coarse, duration, quick=quick),
        float(np.sum(clean.sample**2) / np.sum(clean.reference**2)),
        notes,
        warnings,
    )


def lone_echo(slab: Slab, number: int, permittivity: float, conductivity: Real, duration: float) -> Real:
    """The matched filter's peak for one echo, as if the others were not there, at each conductivity."""
    frequency = np.linspace(0.02, 2, 100) / duration
    spectra = slab.echo(number, permittivity, conductivity[:, None], frequency)
    return echo_heights(spectra, frequency, aperture_pulse(frequency, duration), np.linspace(-1, 2, 121) * duration)
