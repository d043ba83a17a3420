"""A thin wire in a laser focus: how fast does it respond?"""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, slider, toggle
from radiolab.labs.pulses import _bolometer_teaching as teaching
from radiolab.physics import Real
from radiolab.physics.dynamics.heated_wire import HOTTEST_RISE, MELTING_RISE, HeatedWire, History, Slopes
from radiolab.plots import Axis, Band, Color, Frames, HLine, Image, Layer, Line, Plot, Points, Scale, Text

__all__ = ["LAB"]

_PAPER_POWERS: dict[float, Color] = {0.01: "sky", 0.3: "green", 0.7: "orange", 1: "red"}
_POWERS = np.linspace(0.001, 1, 26)
_SHOWN_TAUS = 4
_STEADY = ["peak_rise_k", "resistance_change", "linearity", "width_ratio", "heating_time", "cooling_time"]


class _Settings(LabSettings):
    diameter_um: float = slider(
        3, 1, 30, "Diameter", unit="µm", help="A thick wire is slow, and spreads heat far.", main=True
    )
    length_mm: float = slider(10, 2, 30, "Length", unit="mm", help="Between the two supports.")
    power_w: float = slider(
        0.3,
        0.001,
        1,
        "Power on the wire",
        unit="W",
        log=False,
        step=0.001,
        help="Only the part of the beam that hits it.",
        main=True,
    )
    beam_sigma: float = slider(0.03, 0.01, 0.3, "Beam radius", help="Rms, over half the wire's length.", main=True)
    loss_slope_per_kk: float = slider(
        1.2, 0, 2, "Slope of the loss to air", unit="/kK", help="A hot wire sheds heat better.", main=True
    )
    absorption_slope_per_kk: float = slider(
        1.0, 0, 2, "Slope of absorption", unit="/kK", help="A hot wire absorbs more light."
    )
    capacity_slope_per_kk: float = slider(
        0.187, 0, 0.5, "Slope of heat capacity", unit="/kK", help="A hot wire holds more heat per kelvin."
    )
    conduction_slope_per_kk: float = slider(
        0.3,
        0,
        1,
        "Slope of conduction",
        unit="/kK",
        help="A hot wire conducts heat better.",
        when=lambda s: s.conduction,
    )
    resistance_slope_per_kk: float = slider(
        -0.15, -0.15, 0, "Slope of sensitivity", unit="/kK", help="Resistance grows a little less than in proportion."
    )
    conduction: bool = toggle(
        True, "Heat flows along the wire", help="Without it, every point is on its own.", main=True
    )
    log_axis: bool = toggle(False, "Logarithmic transients", help="An exponential then is a straight line.")


def _wire(s: _Settings) -> HeatedWire:
    per_kk = s.loss_slope_per_kk, s.absorption_slope_per_kk, s.capacity_slope_per_kk, s.conduction_slope_per_kk
    slopes = Slopes(*(slope / 1000 for slope in (*per_kk, s.resistance_slope_per_kk)))
    return HeatedWire(s.diameter_um * 1e-6, s.length_mm * 1e-3, s.power_w, s.beam_sigma, slopes, s.conduction)


def _coarse(wire: HeatedWire) -> HeatedWire:
    return replace(wire, cells=48, growth=1.12)


def _compute(s: _Settings, effort: Effort) -> Result:
    wire = _coarse(_wire(s)) if effort.draft else _wire(s)
    heating = wire.heating()
    metrics: dict[str, float | None] = {"tau_ms": wire.tau * 1e3, **dict.fromkeys(_STEADY)}
    if heating.overheated:
        warning = f"The wire melts, and its rise passes {HOTTEST_RISE:g} K, beyond the laws of the model."
        return Result(metrics, lambda: _plots(s, wire, heating, None), warnings=[warning])

    steady, signal = heating.rise[-1], heating.signal[-1]
    cooling = wire.cooling(steady)
    metrics |= {
        "peak_rise_k": steady[0],
        "resistance_change": signal,
        "linearity": signal / wire.linear_signal(),
        "width_ratio": wire.rms_width(steady) / wire.sigma,
        "heating_time": heating.time_at(signal * (1 - 1 / np.e)),
        "cooling_time": cooling.time_at(signal / np.e),
    }
    balance = "When steady it absorbs {:.3f} mW, gives {:.3f} mW to the air and {:.3f} mW to the supports."
    return Result(
        metrics,
        lambda: _plots(s, wire, heating, cooling),
        warnings=["These values are formal: the wire has melted."] * bool(steady[0] > MELTING_RISE),
        notes=[balance.format(*np.multiply(wire.power_balance(steady), 1e3))],
    )


@cached
def _other_powers(wire: HeatedWire) -> tuple[dict[float, tuple[History, History]], Real, Real]:
    """The transients at the paper's powers, and the linearity and peak rise against power."""
    transients = {}
    for power in _PAPER_POWERS:
        lit = replace(wire, power=power)
        if not (heating := lit.heating()).overheated:
            transients[power] = heating, lit.cooling(heating.rise[-1])
    signal, peak = np.full((2, len(_POWERS)), np.nan)
    for i, power in enumerate(_POWERS):
        if (heating := replace(wire, power=power, growth=1.3).heating()).overheated:
            break
        signal[i], peak[i] = heating.signal[-1], heating.rise[-1, 0]
    return transients, signal / (wire.linear_signal() * _POWERS / wire.power), peak


def _profiles(history: History, times: Real) -> Real:
    step = np.interp(times, history.time, np.arange(len(history.time)))
    before = np.minimum(step.astype(int), max(len(history.time) - 2, 0))
    share = (step - before)[:, None]
    return (1 - share) * history.rise[before] + share * history.rise[np.minimum(before + 1, len(history.time) - 1)]


def _wire_plot(wire: HeatedWire, heating: History, cooling: History | None) -> Plot:
    reach = 0.3 if max(wire.sigma, wire.kappa**0.5) <= 0.05 else 1.0
    z, half_mm = np.linspace(-reach, reach, 241), 500 * wire.length
    lit = np.linspace(0, heating.time[-1] if cooling is None else 6 / wire.slowest_rate, 40)
    times, rows = lit, _profiles(heating, lit)
    if cooling is not None:
        dark = lit[1:] * 0.7
        times, rows = np.append(lit, lit[-1] + dark), np.vstack([rows, _profiles(cooling, dark)])
    ends = np.append(wire.places, 1)
    rise = np.array([np.interp(abs(z), ends, np.append(row, 0)) for row in rows])
    top = next((limit for limit in (20, 200, 2000) if rise.max() <= limit), HOTTEST_RISE)
    beam = np.outer(times <= lit[-1], rise.max() * np.exp(-0.5 * (z / wire.sigma) ** 2))
    layers: list[Layer] = [
        Image(
            z * half_mm, np.array([1.08, 1.11]) * top, np.stack([rise, rise], 1), Scale("Rise", "K", (0, top), "heat")
        ),
        Text(
            -0.98 * reach * half_mm,
            1.19 * top,
            "the wire" if reach == 1 else "the middle of the wire",
            color="ink",
            anchor="left",
        ),
        Band(z * half_mm, 0, beam, "beam's shape, while it is on", color="orange"),
        Line(z * half_mm, rise, "temperature", color="blue"),
        HLine(MELTING_RISE, "platinum melts", color="red"),
    ]
    x, y = Axis("Place along the wire", "mm", (-reach * half_mm, reach * half_mm)), Axis("Rise", "K", (0, 1.26 * top))
    return Plot(
        "Heating, then cooling", x, y, layers, wide=True, frames=Frames(times * wire.tau * 1e3, "t", "ms", len(lit) - 1)
    )


def _transient_plot(
    s: _Settings, cools: bool, histories: dict[float, tuple[History, History]], own: History | None
) -> Plot:
    def remaining(history: History) -> Real:
        return history.signal / history.signal[0] if cools else 1 - history.signal / history.signal[-1]

    def shown(left: Real) -> Real:
        return np.maximum(left, 1e-4) if s.log_axis else left if cools else 1 - left

    time = np.linspace(0, _SHOWN_TAUS, 60)
    layers: list[Layer] = [
        Line(pair[cools].time, shown(remaining(pair[cools])), f"{power:g} W", color=_PAPER_POWERS[power], width=1.2)
        for power, pair in histories.items()
    ]
    if own is not None:
        layers.append(Line(own.time, shown(remaining(own)), "now", color="blue", width=2.5))
    layers.append(Line(time, shown(np.exp(-time)), "1 τ", color="ink", dash="dashed", width=1.2))
    y = Axis("Still to go", "", (0.01, 1), log=True) if s.log_axis else Axis("Signal / steady signal", "", (0, 1.02))
    return Plot("Beam off" if cools else "Beam on", Axis("Time / τ", "", (0, _SHOWN_TAUS)), y, layers)


def _plots(s: _Settings, wire: HeatedWire, heating: History, cooling: History | None) -> list[Plot]:
    transients, linearity, peak = _other_powers(replace(_coarse(wire), power=1.0))
    power = Axis("Power on the wire", "W", (0, 1))

    def against_power(values: Real, now: float) -> list[Layer]:
        return [
            Line(_POWERS, values, color="blue"),
            Points(s.power_w, np.nan if cooling is None else now, color="red", marker="ring", size=10),
        ]

    calibration = [*against_power(linearity, heating.signal[-1] / wire.linear_signal()), HLine(1, color="grey")]
    hottest = [*against_power(peak, heating.rise[-1, 0]), HLine(MELTING_RISE, "platinum melts", color="red")]
    limits = (
        min(0.5, np.fmin.reduce(linearity, initial=1) - 0.05),
        max(1.3, np.fmax.reduce(linearity, initial=1) + 0.05),
    )
    return [
        _wire_plot(wire, heating, cooling),
        _transient_plot(s, False, transients, None if cooling is None else heating),
        _transient_plot(s, True, transients, cooling),
        Plot("Calibration", power, Axis("Signal / linear signal", "", limits), calibration),
        Plot("The hottest point", power, Axis("Rise", "K", (0, HOTTEST_RISE)), hottest),
    ]


_CONSTANT = dict.fromkeys((f"{name}_slope_per_kk" for name in Slopes._fields), 0)

LAB = Lab(
    name="bolometer",
    title="A thin wire in a laser focus: how fast does it respond?",
    question="When a bolometer's wire gets hundreds of kelvin hot, what becomes of its time constant and its calibration?",
    level="intermediate",
    minutes=40,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "tau_ms": Metric("τ", "ms", "The time constant of a cool wire that loses heat only to the air."),
        "peak_rise_k": Metric("Peak rise", "K", "At the centre, when steady."),
        "resistance_change": Metric("ΔR / R", help="The steady signal."),
        "linearity": Metric("Linearity", help="The signal over what constant properties would give.", digits=3),
        "width_ratio": Metric("Width ratio", help="The rms width of the hot spot over the beam's.", digits=3),
        "heating_time": Metric("Heating time", "τ", "Until the signal reaches 63 % of its steady value.", 3),
        "cooling_time": Metric("Cooling time", "τ", "Until it has fallen to 37 %.", 3),
    },
    presets={
        "textbook": Preset("Textbook: one time constant", **_CONSTANT, conduction=False),
        "fig1_wide": Preset("Fig. 1: 3 µm, wide beam", beam_sigma=0.1),
        "fig1": Preset("Fig. 1: 3 µm, narrow beam"),
        "fig2_narrow": Preset("Fig. 2: 20 µm, narrowest beam", diameter_um=20, beam_sigma=0.01),
        "fig2_wide": Preset("Fig. 2: 20 µm, wide beam", diameter_um=20, beam_sigma=0.1),
        "melting": Preset("Melting", beam_sigma=0.01, power_w=0.45),
    },
    paper=Paper(
        'V. M. Kuzmichev, S. V. Pogorelov, "Transients of a thin-wire bolometer in the focal beam of a laser", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "Heating by the bias current, a separate term for radiation, and the change of absorption with diameter.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "time_constant": teaching.time_constant,
        "beam_scan": teaching.beam_scan,
        "fastest_wire": teaching.fastest_wire,
    },
)
