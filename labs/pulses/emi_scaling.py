"""Predicting interference in a car from a 1:10 model."""

import math

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.pulses import _emi_scaling_plots as plots
from radiolab.labs.pulses._emi_scaling_model import COIL, SWINGS_V, Settings, bodies, time_grid, voltage_factor
from radiolab.physics.media.eddy_currents import crossing_time
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.roots import root
from radiolab.plots import Axis, Line, Plot
from radiolab.tables import Column, read_table

__all__ = ["LAB"]

_STEEL_S_M = 7e6
_CITED_ERRORS = 10, 5, 5, 10  # per cent
_TIME = Column("time_s", ("t", "x", "second", "seconds"), unit="s")
_VOLTS = Column("voltage_v", ("volts", "volt", "v", "u", "emf", "amplitude", "ampl", "ch1", "channel 1", "y"), unit="V")


def _shared_metrics(s: Settings, emf_peak: float, model_peak: float) -> dict[str, float | None]:
    return {
        "voltage_factor": voltage_factor(s),
        "emf_peak_v": emf_peak,
        "model_peak_v": model_peak,
        "coil_current_a": COIL.current * s.k_field * s.field_ka_m * 1e3,
        "margin_db": amplitude_db(min(SWINGS_V.values()) / (emf_peak / 2)),
    }


def _measured(s: Settings, path: str) -> Result:
    table = read_table(path, _TIME, _VOLTS, headless=True)
    table.require(len(table) >= 8, "a trace needs at least 8 samples.")
    table.require_increasing("time_s")
    time, volts = table["time_s"], table["voltage_v"]
    table.require(abs(volts) <= 1e6, "a voltage is over a million volts. Check the column's unit.")
    table.require(abs(time) <= 1e6, "a time is over a million seconds. Count time from the trigger.")
    before = volts[time < 0]
    emf = (volts - (before.mean() if len(before) else 0)) * (2 if s.trace_voltage == "load" else 1)
    table.require(np.ptp(volts) > 0, "the trace is flat.")
    factor, peak = voltage_factor(s), abs(emf).max()
    shown = np.union1d(np.arange(0, len(time), 1 + len(time) // 4000), abs(emf).argmax())
    ms, emf = time[shown] * 1e3, emf[shown]
    offset = (
        f"An offset of {before.mean():.3g} V was removed."
        if len(before)
        else "No sample precedes time 0, so no offset was removed."
    )
    return Result(
        _shared_metrics(s, factor * peak, peak)
        | dict.fromkeys(["prediction_error_percent", "shielding_db", "shell_time_ms"]),
        [
            Plot(
                "Predicted for the car",
                Axis("Time", "ms"),
                Axis("EMF", "V"),
                [Line(ms / s.k_time, factor * emf)],
                wide=True,
            ),
            Plot(
                "The model's line (measured)",
                Axis("Model's time", "ms"),
                Axis("EMF", "mV"),
                [Line(ms, emf * 1e3, color="orange")],
            ),
            plots.margin_plot(factor * peak / 2),
        ],
        notes=[f"{offset} The car's EMF is a prediction, as good as the model's similarity."],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.trace_file is not None:
        return _measured(s, s.trace_file)
    draft = effort.draft
    car, model = bodies(s, 40 if draft else 160)
    time = time_grid(car, model, np.array([s.rise_ms]), 300 if draft else 1500)
    true, small = (body.emf(time * body.pace)[0] for body in (car, model))
    peak, model_peak = abs(true).max(), abs(small).max()
    error = round(100 * (voltage_factor(s) * model_peak / peak - 1), 4) + 0.0
    shielding = amplitude_db(abs(car.line.response([car.pulse()], time)).max() / car.line.direct)
    crossing_us = 1e6 * crossing_time(s.wall_conductance_s, _STEEL_S_M)
    crossing = f"{crossing_us:.0f} µs" if crossing_us >= 1 else "under 1 µs"
    thin_wall = (
        f"A thin wall is assumed. At 7 MS/m the field crosses this one in {crossing}, times the relative "
        "permeability; that must be far below the rise time."
    )
    return Result(
        _shared_metrics(s, peak, model_peak)
        | {
            "prediction_error_percent": error,
            "shielding_db": round(shielding, 3) + 0.0,
            "shell_time_ms": car.line.decay_times[-1] * 1e3,
        },
        lambda: [
            plots.field_plot(car, model, draft),
            *plots.trace_plots(car, model, time, true, small),
            plots.error_plot(car, model, error, draft),
            plots.margin_plot(peak / 2),
        ],
        notes=[
            f"Wall × lengths / times = {s.k_wall * s.k_length / s.k_time:.3g}. A similar model has 1.",
            thin_wall,
        ],
    )


def _exact(run: Run) -> tuple[bool, str]:
    error = run()["prediction_error_percent"]
    return abs(error) < 0.1, f"error {error:.2f} %, with ten times the conductivity"


def _inductance_governs(run: Run) -> tuple[bool, str]:
    open_body = run("same_metal", window_deg=80, rise_ms=0.05)["prediction_error_percent"]
    usual = [run("same_metal", rise_ms=rise)["prediction_error_percent"] for rise in (50, 1, 0.1)]
    shown = "same metal: {:+.0f} % for 80° windows at 0.05 ms; for 45°, {:+.0f}, {:+.0f}, {:+.0f} % at 50, 1, 0.1 ms"
    return abs(open_body) < 30, shown.format(open_body, *usual)


def _coil_serves(run: Run) -> tuple[bool, str]:
    side = np.linspace(0, 0.3, 7)
    field = amplitude_db(COIL.axial_field(side, side[:, None], np.linspace(0, 0.25, 6)[:, None, None]))
    small, large = (run("coil", k_length=scale, k_time=scale)["prediction_error_percent"] for scale in (0.1, 0.19))
    span = f"the field spans {field.min():+.1f} to {field.max():+.1f} dB"
    return abs(large) < 10, f"{span}; error {small:+.1f} % for a 0.26 m body, {large:+.0f} % for 0.49 m"


_CLAIMS = [
    Quantity("Table 1", "The car's voltage is the model's times", 20, lambda run: run()["voltage_factor"], rel=0.001),
    Holds("Table 1", "Its scale factors make the model similar to the car", _exact),
    Holds(
        "Text",
        "Where resistance is comparatively small, inductance and capacitance govern",
        _inductance_governs,
        note="True under that condition, which our usual car does not meet. "
        "The text gives no material or pulse times for its own model.",
    ),
    Holds("Text", "A 1 m coil serves a volume of 0.6 × 0.6 × 0.5 m", _coil_serves, note="For a model at its centre."),
    Unchecked(
        "Text",
        "Scale models err by at most 30 %",
        note="The arithmetic agrees. The errors come from other studies, which we cannot repeat.",
        show=lambda run: (
            f"its four errors sum to {sum(_CITED_ERRORS)} %, or {math.hypot(*_CITED_ERRORS):.0f} % in quadrature"
        ),
    ),
    Unchecked("Fig. 4", "The measured voltages", note="The figures were not available, and our car is synthetic."),
]


def _factor(draw: Draw) -> Predict:
    scale, weaker = draw.pick(20, 4, 5, 8, 16, 25, 40), draw.pick(4, 2, 5, 8, 10, 20)
    return Predict(
        "From the model's volts to the car's",
        f"A 1:{scale} model gets a pulse {scale} times shorter and {weaker} times weaker than the car's. "
        "By what must its voltage be multiplied?",
        lambda run: run(k_length=1 / scale, k_time=1 / scale, k_field=1 / weaker)["voltage_factor"],
        rel=0.01,
        hint="Scale each factor of Faraday's law: an area, a field and a time.",
    )


def _repair(draw: Draw) -> Design:
    scale = draw.pick(0.2, 0.04, 0.05, 0.08, 0.125, 0.25)
    return Design(
        "Only the car's own metal",
        f"Your model has the scale {scale:g}, and must be made of the car's metal: either its sheet as it is, or rolled "
        "thinner to scale. Choose the wall and the pulse so that the prediction is exact. "
        "Explain a second way, with the other sheet.",
        ["k_wall", "k_time"],
        {
            "an error under 1 %": lambda run: abs(run()["prediction_error_percent"]) < 1,
            "one of the two sheets": lambda run: min(abs(run.settings["k_wall"] / k - 1) for k in (1, scale)) < 0.01,
        },
        lambda run: {"k_wall": scale, "k_time": scale**2},
        fixed={"k_length": scale, "k_time": scale, "k_wall": scale},
        explain=True,
        hint="The shell's own time must shrink by the same factor as the pulse's.",
    )


def _widest_line(draw: Draw) -> Measure:
    margin, field = draw.integer(6, 3, 9), draw.number(2, 1.5, 4, 0.5)
    return Measure(
        "Keep the wires together",
        f"In *An open body*, with a peak field of {field:g} kA/m, how wide may the line be if the margin is to be {margin} dB?",
        lambda run: root(
            lambda w: run("open_body", field_ka_m=field, loop_width_mm=w)["margin_db"] - margin, 4, 32, 1e-3
        ),
        unit="mm",
        rel=0.03,
        hint="The EMF is nearly proportional to the area between the wires, and a factor of two is 6 dB.",
    )


LAB = Lab(
    name="emi_scaling",
    title="Predicting interference in a car from a 1:10 model",
    question="Can a small model predict the voltage induced in a car, even if it is made of the same metal?",
    level="intermediate",
    minutes=45,
    order=4,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "voltage_factor": Metric("Voltage factor", help="What the model's voltage is multiplied by."),
        "emf_peak_v": Metric("Car's EMF", "V", "Its peak in the line.", 3),
        "model_peak_v": Metric("Model's EMF", "V", "Its peak in the model's line.", 3),
        "prediction_error_percent": Metric("Prediction's error", "%", "Of the peak that the model predicts.", 3),
        "shielding_db": Metric(
            "Shielding", "dB", "The line's peak flux, relative to that with no body: negative if the body shields.", 3
        ),
        "shell_time_ms": Metric("Shell's time", "ms", "The life of the car's slowest eddy current.", 3),
        "coil_current_a": Metric("Coil current", "A", "What a 1 m square turn needs for the model's field."),
        "margin_db": Metric("Margin", "dB", "From the peak on one load up to the smallest logic swing, 0.2 V.", 3),
    },
    presets={
        "bare_loop": Preset("A bare line", wall_conductance_s=1, rise_ms=10),
        "table1": Preset("Table 1: a similar model"),
        "coil": Preset("The paper's coil", illumination="coil"),
        "same_metal": Preset("The same metal", k_wall=0.1),
        "same_metal_repaired": Preset("The same metal, repaired", k_wall=0.1, k_time=0.01),
        "open_body": Preset("An open body", window_deg=70, rise_ms=0.1),
    },
    paper=Paper(
        'Z. M. Gizatullin, R. M. Gizatullin, M. G. Nuriev, "A technique and models for physical modelling of electromagnetic '
        'interference, exemplified by the noise immunity of vehicle electronics", '
        "Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.",
        "reduced",
        "A real body's shape and seams, magnetic steel, fields across the windows, and the measured waveforms.",
    ),
    paper_claims=_CLAIMS,
    exercises={"factor": _factor, "repair": _repair, "widest_line": _widest_line},
)
