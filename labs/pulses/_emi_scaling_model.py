"""The settings of emi_scaling, and the car and its model that they describe."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from radiolab import LabError, LabSettings, choice, data_file, slider
from radiolab.physics import Real
from radiolab.physics.media.eddy_currents import AppliedFlux, Pickup, Shell, SquareCoil, uniform_flux
from radiolab.physics.signals.transients import DoubleExponential
from radiolab.tables import table_text

COIL = SquareCoil(1.0)
LINE_RADIUS_M = 4 / (2 * np.pi)
SWINGS_V = {"TTL": 1.2, "PECL": 0.6, "ECL": 0.595, "LVPECL": 0.415, "LVDS": 0.4, "GTL, HSTL": 0.2}
_LARGEST_IN_COIL_M = 0.25


def _example_trace() -> str:
    _, model = bodies(Settings())
    time = np.linspace(-0.5e-3, 4e-3, 901)
    volts = (
        model.emf(np.maximum(time, 0))[0] * (time >= 0) + 4e-4 + 2e-5 * np.random.default_rng(1).standard_normal(901)
    )
    return table_text(
        {"time_s": time, "voltage_v": volts}, "Synthetic: the EMF in a 1:10 model, with an offset and noise"
    )


def _synthetic(s: "Settings") -> bool:
    return s.trace_file is None


class Settings(LabSettings):
    field_ka_m: float = slider(2, 0.1, 10, "Peak field", unit="kA/m", help="Around the full-size car.")
    rise_ms: float = slider(
        1, 0.05, 100, "Rise time", unit="ms", help="The time constant of the pulse's front.", main=True, when=_synthetic
    )
    tail_ratio: float = slider(20, 2, 200, "Tail / rise", help="The ratio of its two time constants.", when=_synthetic)
    body_radius_m: float = slider(
        1.3, 0.8, 2.5, "Body's radius", unit="m", help="The car is a thin sphere.", when=_synthetic
    )
    wall_conductance_s: float = slider(
        5600,
        1,
        100000,
        "Wall conductance",
        unit="S",
        help="Conductivity times thickness: 0.8 mm of steel has 5600 S.",
        main=True,
        when=_synthetic,
    )
    window_deg: float = slider(
        45, 0, 80, "Windows", unit="°", help="The half-angle of each open cap.", main=True, when=_synthetic
    )
    loop_width_mm: float = slider(
        50, 1, 100, "Line's width", unit="mm", step=0.1, help="Between its two wires, 4 m long.", when=_synthetic
    )
    k_length: float = slider(0.1, 0.02, 1, "Model: lengths ×", step=0.005, help="The scale of the model.")
    k_time: float = slider(
        0.1, 0.001, 1, "Model: times ×", help="The model's pulse over the real one, in duration.", main=True
    )
    k_field: float = slider(0.5, 0.01, 2, "Model: field ×", help="The model's field over the real one.")
    k_wall: float = slider(
        1,
        0.001,
        10,
        "Model: wall conductance ×",
        help="For the same metal with its thickness scaled, this is the scale of lengths.",
        main=True,
        when=_synthetic,
    )
    illumination: str = choice(
        "uniform",
        {"uniform": "a uniform field", "coil": "a 1 m square coil"},
        "The model stands in",
        help="The car's field is always uniform.",
        when=_synthetic,
    )
    trace_file: str | None = data_file(
        "Model's trace",
        help="An oscilloscope's table of time and volts, triggered at time 0.",
        examples={"model_trace.csv": _example_trace},
    )
    trace_voltage: str = choice(
        "emf",
        {"emf": "the whole EMF", "load": "the voltage on one load"},
        "The trace is",
        help="Each of two equal loads gets half.",
        when=lambda s: not _synthetic(s),
    )


def voltage_factor(s: Settings) -> float:
    return s.k_time / (s.k_length**2 * s.k_field)


@dataclass(frozen=True)
class Body:
    """A shell with its line, in its own pulse; its lengths and times are `size` and `pace` times the car's."""

    shell: Shell
    applied: AppliedFlux
    size: float
    pace: float
    peak_field: float
    s: Settings

    @cached_property
    def line(self) -> Pickup:
        return self.shell.line_pickup(self.applied, LINE_RADIUS_M * self.size, self.s.loop_width_mm * 1e-3 * self.size)

    def pulse(self, rise_ms: float | None = None) -> DoubleExponential:
        fast = 1e3 / ((rise_ms or self.s.rise_ms) * self.pace)
        return DoubleExponential(fast / self.s.tail_ratio, fast)

    def emf(self, time: Real, rises_ms: Real | None = None) -> Real:
        """Volts[pulse, time], in its own time."""
        pulses = [self.pulse()] if rises_ms is None else [self.pulse(rise) for rise in rises_ms]
        return self.peak_field * self.line.response(pulses, time, order=1)


def bodies(s: Settings, rings: int = 80) -> tuple[Body, Body]:
    """The car and the model. Each is solved on its own, so their agreement is a result."""
    radius, window, field = s.body_radius_m, np.radians(s.window_deg), s.field_ka_m * 1e3
    if s.illumination == "coil" and s.k_length * radius > _LARGEST_IN_COIL_M:
        raise LabError(
            f"A model of radius {s.k_length * radius:.3g} m is too large for the 1 m coil, which takes "
            f"{_LARGEST_IN_COIL_M} m. Lower k_length, or choose the uniform illumination."
        )
    small = Shell(radius * s.k_length, s.wall_conductance_s * s.k_wall, window, rings)
    return (
        Body(Shell(radius, s.wall_conductance_s, window, rings), uniform_flux, 1, 1, field, s),
        Body(small, COIL if s.illumination == "coil" else uniform_flux, s.k_length, s.k_time, field * s.k_field, s),
    )


def time_grid(car: Body, model: Body, rises_ms: Real, count: int) -> Real:
    """Zero, and logarithmic steps over every time scale of both bodies, in the car's time."""
    shells = [body.line.decay_times[-1] / body.pace for body in (car, model)]
    scales = [rises_ms.min() * 1e-3, rises_ms.max() * 1e-3 * car.s.tail_ratio, *shells]
    return np.append(0, np.geomspace(1e-4 * min(scales), 10 * max(scales), count))
