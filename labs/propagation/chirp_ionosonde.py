"""The ionogram, and what a chirp sounder sees through a half-transparent E layer."""

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, data_file, slider
from radiolab.labs.propagation import _chirp_ionosonde_model as model
from radiolab.labs.propagation import _chirp_ionosonde_plots as draw
from radiolab.labs.propagation._chirp_ionosonde_teaching import CLAIMS, EXERCISES
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.rays.magnetoionic import Mode, Profile, cutoff
from radiolab.plots import Plot

__all__ = ["LAB"]

_LATE_KM = {"single": 0, "single_120km": 120, "single_170km": 170}
_LONGEST_KM = 1500
_RAYS_FAIL_HZ = 1e3


def _simulated(s: "_Settings") -> bool:
    return s.record_file is None


def _recorded(s: "_Settings") -> bool:
    return s.record_file is not None


def _layers_used(s: "_Settings") -> bool:
    return s.record_file is None or s.profile_file is None


class _Settings(LabSettings):
    probe_mhz: float = slider(
        5, 1.7, 13, "Probe frequency", unit="MHz", step=0.01, help="The pulse whose flight is drawn.", main=True
    )
    fo_f2_mhz: float = slider(
        7,
        4.5,
        12,
        "F critical frequency",
        unit="MHz",
        help="foF2, the plasma frequency at the F peak.",
        when=_layers_used,
    )
    hm_f2_km: float = slider(
        260, 240, 400, "F peak", unit="km", help="Its true height; the layer begins 100 km lower.", when=_layers_used
    )
    fo_e_mhz: float = slider(
        3, 1.5, 4, "E critical frequency", unit="MHz", help="foE, at the peak 110 km up.", when=_layers_used
    )
    e_half_width_km: float = slider(
        10, 5, 25, "E half-width", unit="km", help="A thin layer is translucent over a wider band.", when=_layers_used
    )
    valley_ratio: float = slider(
        0.8,
        0,
        0.9,
        "Valley floor",
        help="The plasma frequency between the layers, over foE.",
        main=True,
        when=_layers_used,
    )
    gyro_mhz: float = slider(
        1.4,
        0,
        1.6,
        "Gyrofrequency",
        unit="MHz",
        help="The magnetic field splits the ionogram; the chirp record ignores it.",
        main=True,
    )
    dip_deg: float = slider(
        67, 0, 80, "Magnetic dip", unit="°", help="The field's angle to the horizontal.", when=lambda s: s.gyro_mhz > 0
    )
    window_s: float = slider(
        0.1,
        0.005,
        0.2,
        "Window",
        unit="s",
        step=0.001,
        help="How much of the chirp record goes into one spectrum.",
        main=True,
    )
    offset_khz: float = slider(
        0,
        -10,
        10,
        "Window's centre",
        unit="kHz",
        help="The sweep's frequency there, above foE.",
        main=True,
        when=_simulated,
    )
    collision_per_s: float = slider(
        1000,
        500,
        30000,
        "Collision rate",
        unit="1/s",
        log=True,
        help="It damps the valley's echoes in the chirp record.",
        when=_simulated,
    )
    receiver: str = choice(
        "iq",
        {
            "iq": "two channels (I and Q)",
            "single": "one channel",
            "single_120km": "one, 120 km late",
            "single_170km": "one, 170 km late",
        },
        "Receiver",
        help="One channel cannot tell an echo before its oscillator from one after it.",
        when=_simulated,
    )
    view: str = choice(
        "ionogram",
        {"ionogram": "the ionogram", "chirp": "the chirp record"},
        "Show first",
        help="Changes only the order of the plots.",
    )
    profile_file: str | None = data_file(
        "Profile",
        help="A table of height_km and plasma_frequency_mhz, for the ionogram.",
        examples={"three_layer_profile.csv": model.example_profile},
    )
    record_file: str | None = data_file(
        "Chirp record",
        help="A de-chirped record: time_s, i and, with two channels, q.",
        examples={"chirp_record.csv": model.example_record},
    )
    record_start_mhz: float = slider(
        2.975,
        0.5,
        30,
        "Record starts at",
        unit="MHz",
        step=0.001,
        help="The sweep's frequency at your first sample.",
        when=_recorded,
    )
    record_rate_khz_s: float = slider(
        100, 10, 1000, "Sweep rate", unit="kHz/s", help="That of your record.", when=_recorded
    )
    record_place_pct: float = slider(
        50, 0, 100, "Place in the record", unit="%", help="Where the window stands.", when=_recorded
    )


def _virtual_height_km(s: _Settings, profile: Profile, mode: Mode) -> float | None:
    frequency, gyro = 1e6 * s.probe_mhz, 1e6 * s.gyro_mhz
    if abs(profile.critical_frequencies - cutoff(frequency, gyro, mode)).min() < _RAYS_FAIL_HZ:
        return None
    height = float(profile.virtual_height(frequency, gyro, np.radians(s.dip_deg), mode))
    return None if np.isnan(height) else round(height / 1e3, 6)


def _compute(s: _Settings, effort: Effort) -> Result:
    layers = model.ionosphere(s.fo_e_mhz, s.e_half_width_km, s.valley_ratio, s.fo_f2_mhz, s.hm_f2_km)
    profile = layers.profile if s.profile_file is None else model.read_profile(s.profile_file)
    notes, warnings = [], []

    late = _LATE_KM[s.receiver] / model.KM_PER_S if s.receiver in _LATE_KM else None
    if s.record_file is None:
        record, true = model.sounding(layers, s.collision_per_s, s.offset_khz)
        heard = record if late is None else record.one_channel(late)
    else:
        record = model.read_record(
            s.record_file, s.record_start_mhz, s.record_rate_khz_s, s.record_place_pct, s.window_s
        )
        heard, true = record, None
        notes.append(
            "Your record is scaled to a largest sample of 1. Its true reflection is unknown, so no error is given."
        )
    if s.profile_file is not None:
        notes.append("Your profile gives the ionogram and the pulse's flight; the chirp plots do not use it.")
    delay, size = heard.strongest_echo(min(_LONGEST_KM / model.KM_PER_S, heard.delay_range[1]), s.window_s)
    recovered, band = heard.recover(s.window_s), heard.band(s.window_s)

    metrics = {
        "virtual_height_o_km": _virtual_height_km(s, profile, "O"),
        "virtual_height_x_km": _virtual_height_km(s, profile, "X"),
        "reflection_abs": abs(recovered[len(band) // 2] if true is None else true[record.origin]),
        "valley_height_km": None if true is None else layers.valley_height(record.frequency, s.collision_per_s) / 1e3,
        "echo_height_km": delay * model.KM_PER_S,
        "echo_db": amplitude_db(size),
        "raw_error": None if true is None else abs(record.samples[band] - true[band]).max(),
        "recovery_error": None if true is None else abs(recovered - true[band]).max(),
    }
    if true is not None and heard.late is None and abs(recovered - true[band]).max() > 2e-3:
        warnings.append(
            "The echoes spread beyond the delays that the recovery uses, −20 to 40 ms; that sets its error here."
        )

    def plots() -> list[Plot]:
        if s.profile_file is None:
            traces, title = model.model_traces(layers, s.gyro_mhz, s.dip_deg), "The ionogram of a model ionosphere"
        else:
            traces, title = model.trace(profile, s.gyro_mhz, s.dip_deg), "The ionogram of your profile"
        ionogram, flight = draw.probe_plots(profile, traces, s.probe_mhz, s.gyro_mhz, s.dip_deg, title)
        screen = (
            draw.record_map(record, s.window_s) if true is None else draw.model_map(layers, record, late, s.window_s)
        )
        echoes = draw.echoes(heard, s.window_s)
        zero = record.frequency if true is None else layers.e.critical
        modulus, phase = draw.recovery(record, s.window_s, recovered, true, zero)
        if s.view == "chirp":
            return [screen, echoes, modulus, phase, flight, ionogram]
        return [ionogram, flight, echoes, screen, modulus, phase]

    return Result(metrics, plots, notes=notes, warnings=warnings)


_ECHOES = Preset("Fig. 3: echo train", view="chirp")

LAB = Lab(
    name="chirp_ionosonde",
    title="The ionogram, and a chirp sounder's view through the E layer",
    question="What does an echo's delay tell of the ionosphere, and what is seen where a layer turns half transparent?",
    level="intermediate",
    minutes=75,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "virtual_height_o_km": Metric(
            "O virtual height", "km", "At the probe; none if it escapes or is within 1 kHz of a cusp."
        ),
        "virtual_height_x_km": Metric("X virtual height", "km", "The same for the extraordinary wave."),
        "reflection_abs": Metric("Reflection", help="The modulus of V at the window's centre.", digits=3),
        "valley_height_km": Metric("Valley trip", "km", "The virtual height that one round trip in the valley adds."),
        "echo_height_km": Metric("Strongest echo", "km", "Its virtual height, as the receiver shows it."),
        "echo_db": Metric("Its level", "dB", "Relative to a perfect mirror.", 3),
        "raw_error": Metric(
            "Raw error", help="The largest error in the band if the record q is taken for V.", digits=2
        ),
        "recovery_error": Metric("Recovery error", help="The largest error in the band of the recovered V.", digits=2),
    },
    presets={
        "textbook": Preset("Two layers, no field", gyro_mhz=0, valley_ratio=0),
        "o_and_x": Preset("O and X traces"),
        "fig3": _ECHOES,
        "fig4": _ECHOES.but("Fig. 4: resonances", window_s=0.01),
        "fig5": _ECHOES.but("Figs. 5, 6: recovery", window_s=0.03),
        "fig7": _ECHOES.but("Fig. 7: oscillator 120 km late", receiver="single_120km"),
        "fig8": _ECHOES.but("Fig. 8: oscillator 170 km late", receiver="single_170km"),
    },
    paper=Paper(
        'S. Ya. Mikhailov, "Simulating the response of a vertical chirp-ionosonde spectrum analyzer and reconstructing '
        'the transfer function in the translucent region of the ionospheric E-layer", Izvestiya VUZov, Radiofizika '
        "(received 2000).",
        "rebuilt",
        "The paper's own profile, which it does not print; parabolic layers stand in for it.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
