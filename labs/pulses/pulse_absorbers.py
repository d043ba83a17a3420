"""Absorbing a pulse with a stack of resistive films."""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.pulses import _pulse_absorbers_teaching as teaching
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.media.absorbers import Coating
from radiolab.physics.signals.transients import DampedSeries, DoubleExponential
from radiolab.plots import Axis, Band, Frames, HLine, Image, Layer, Line, Plot, Points, Scale, VLine, VSpan, contours

__all__ = ["LAB"]

_PERIODS = np.arange(1, 31)
_ADMITTANCES = np.linspace(0, 2, 21)


class _Settings(LabSettings):
    periods: int = slider(1, 1, 30, "Periods", help="Each has two layers and one film.", main=True)
    film_admittance: float = slider(
        0.25, 0, 2, "Film admittance", help="377 Ω over a film's resistance per square.", main=True, step=0.01
    )
    film_position: str = choice(
        "between",
        {"between": "between the layers", "front": "before layer 1"},
        "Film's place",
        help="Within each period.",
        when=lambda s: s.film_admittance > 0,
    )
    eps_1: float = slider(2, 1, 6, "Permittivity of layer 1", help="The layer that the pulse meets first.")
    eps_2: float = slider(1, 1, 6, "Permittivity of layer 2", help="The layer behind it.")
    d1_mm: float = slider(
        10, 1, 20, "Thickness of layer 1", unit="mm", help="At a fixed total, of all such layers together."
    )
    d2_mm: float = slider(
        10, 1, 20, "Thickness of layer 2", unit="mm", help="In a Salisbury screen, the gap before the metal."
    )
    growth: str = choice(
        "fixed_period",
        {"fixed_period": "make the coating thicker", "fixed_total": "divide a fixed thickness"},
        "More periods",
        help="Either way, every film keeps its admittance.",
        main=True,
    )
    backing: str = choice("metal", ["metal", "air"], "Backing", help="What lies behind the last layer.", main=True)
    rise_ps: float = slider(50, 20, 500, "Rise time", unit="ps", help="From the pulse's start to its peak.", main=True)
    probe_ghz: float = slider(
        5, 0.1, 30, "Probe frequency", unit="GHz", log=False, help="A steady wave, for comparison."
    )


def _coating(s: _Settings) -> Coating:
    thickness = s.d1_mm * 1e-3, s.d2_mm * 1e-3
    options = s.film_position == "front", s.backing == "metal", s.growth == "fixed_total"
    return Coating(s.periods, s.film_admittance, (s.eps_1, s.eps_2), thickness, *options)


@cached
def _best_periods(coating: Coating, pulse: DoubleExponential, density: float) -> int:
    return int(_PERIODS[np.argmax([replace(coating, periods=int(n)).absorbed(pulse, density) for n in _PERIODS])])


@cached
def _absorption_map(coating: Coating, pulse: DoubleExponential) -> Real:
    return coating.absorption_map(pulse, _PERIODS, _ADMITTANCES, nodes=48)


def _echo(coating: Coating, pulse: DoubleExponential, per_rise: int) -> tuple[Real, Real]:
    """The reflected pulse at the front face."""
    end = 2 * coating.round_trip + 10 * pulse.peak_time
    series = DampedSeries(2 * end, per_rise / (2 * pulse.peak_time))
    time, echo = series.waveform(
        coating.stack().response(series.frequency).reflection * pulse.spectrum(series.frequency)
    )
    return time[time <= end], echo[time <= end]


def _compute(s: _Settings, effort: Effort) -> Result:
    coating, pulse = _coating(s), teaching.video_pulse(s.rise_ps)
    density, per_rise = effort.pick(draft=(0.1, 8), full=(1.0, 64))
    reflected, transmitted = coating.energy_shares(pulse, density)
    (time, on_metal), (_, in_air) = (_echo(replace(coating, metal=metal), pulse, per_rise) for metal in (True, False))
    echo = on_metal if coating.metal else in_air
    best = (
        _best_periods(replace(coating, periods=1), pulse, density)
        if coating.fixed_total and coating.admittance
        else None
    )
    return Result(
        {
            "reflected": reflected,
            "transmitted": transmitted,
            "absorbed": round(1 - reflected - transmitted, 10) + 0.0,
            "peak_reflection": abs(echo).max(),
            "screen_echo": abs(on_metal - in_air).max(),
            "probe_reflection": abs(coating.stack().response(s.probe_ghz * 1e9).reflection[0]),
            "best_periods": best,
        },
        lambda: [
            *_field_plots(coating, pulse, 2 if effort.draft else 1),
            _echo_plot(coating, pulse, time, echo, per_rise),
            _spectrum_plot(coating, pulse, s.probe_ghz),
            _map_plot(coating, pulse),
        ],
    )


def _field_plots(coating: Coating, pulse: DoubleExponential, coarseness: int) -> list[Plot]:
    faces, rise = coating.faces, pulse.peak_time
    air = max(3 * C * rise, 0.25 * faces[-1])
    depth = np.linspace(-air, faces[-1] + air * (0.15 if coating.metal else 0.6), 360 // coarseness)
    start, end = -air / C, 1.1 * coating.round_trip + air / C + 2 * rise
    series = DampedSeries(
        1.28 * (end - start), 250 / coarseness / (end - start), start - 0.02 * (end - start), damping=5
    )
    # Rounding the pulse's corner over one pixel keeps the cut spectrum from ringing.
    rounding = np.exp(-((3 * series.frequency / series.highest) ** 2))
    time, field = series.waveform(
        coating.stack().field(series.frequency, depth) * pulse.spectrum(series.frequency) * rounding
    )
    shown = (time >= start) & (time <= end)
    ps, field, mm = time[shown][::3] * 1e12, field.T[shown][::3], faces * 1e3
    frames = Frames(ps[::2], "t", "ps", int(np.searchsorted(ps[::2], 0.4e12 * coating.round_trip)))

    x = Axis("Depth", "mm", (depth[0] * 1e3, depth[-1] * 1e3))
    shades = [0.06 + 0.12 * (np.sqrt(eps) - 1) + 0.12 * (eps > 1) for eps in coating.permittivity]
    metal = [VSpan(mm[-1], depth[-1] * 1e3, "metal", color="grey", alpha=0.7)] * coating.metal
    films = mm[coating.film_places][: coating.periods * (coating.admittance > 0)]
    inside: list[Layer] = [
        VSpan(mm[:-1:2], mm[1::2], "layer 1", color="sky", alpha=shades[0]),
        VSpan(mm[1::2], mm[2::2], "layer 2", color="yellow", alpha=shades[1]),
        *metal,
        VLine(films, "films", color="red", dash="solid"),
        Line(depth * 1e3, field[::2], color="blue"),
    ]
    history: list[Layer] = [
        Image(depth[::2] * 1e3, ps, field[:, ::2], Scale("E", "", (-1, 1), "diverging")),
        VLine(mm[[0, -1]], color="grey", dash="solid"),
        VLine(films, color="grey", dash="dotted", width=0.7),
        HLine(ps[::2, None], color="ink"),
    ]
    blurred = " (smoothed)" * bool(series.highest * rise < 2 / coarseness)
    return [
        Plot(
            f"The pulse in the coating{blurred}",
            x,
            Axis("E / incident peak", "", (-1.1, 1.1)),
            inside,
            wide=True,
            frames=frames,
        ),
        Plot("Its whole history", x, Axis("Time", "ps", (ps[0], ps[-1])), history, frames=frames),
    ]


def _echo_plot(coating: Coating, pulse: DoubleExponential, time: Real, echo: Real, per_rise: int) -> Plot:
    _, bare = _echo(replace(coating, admittance=0), pulse, per_rise)
    kept = slice(None, None, max(per_rise // 16, 1) if len(time) < 20_000 else per_rise // 4)
    ps = time[kept] * 1e12
    layers = [
        Line(ps, pulse(time[kept]), "incident", color="grey", width=1.2),
        Line(ps, bare[kept], "with no films", color="orange", dash="dashed", width=1.2),
        Line(ps, echo[kept], "reflected", color="blue"),
    ]
    return Plot(
        "At the front face", Axis("Time", "ps", (0, ps[-1])), Axis("E / incident peak", "", (-1.1, 1.1)), layers
    )


def _spectrum_plot(coating: Coating, pulse: DoubleExponential, probe_ghz: float) -> Plot:
    ghz = np.linspace(0, 15 if probe_ghz <= 15 else 30, int(np.clip(200e9 * coating.round_trip, 500, 2000)))
    r, _, passed = coating.stack().response(ghz * 1e9)
    layers: list[Layer] = [
        Band(ghz, 0, abs(pulse.spectrum(ghz * 1e9) / pulse.spectrum(0)) ** 2, "pulse's energy", color="grey"),
        Line(ghz, abs(r) ** 2, "reflected", color="blue", width=1.5),
        Line(ghz, 1 - abs(r) ** 2 - passed, "absorbed", color="red", width=1.5),
        *[Line(ghz, passed, "passed", color="green", width=1.5)] * (not coating.metal),
        VLine(probe_ghz, color="ink", dash="dotted"),
    ]
    return Plot(
        "Frequency by frequency", Axis("Frequency", "GHz", (0, ghz[-1])), Axis("Share of power", "", (0, 1.03)), layers
    )


def _map_plot(coating: Coating, pulse: DoubleExponential) -> Plot:
    absorbed = _absorption_map(replace(coating, periods=1, admittance=0), pulse)
    top = np.ceil(10 * absorbed.max()) / 10
    layers = [
        Image(_PERIODS, _ADMITTANCES, absorbed, Scale("Absorbed, roughly", "", (0, top))),
        Line(
            *contours(_PERIODS, _ADMITTANCES, absorbed, [0.95 * absorbed.max()]),
            "95 % of the best",
            color="red",
            width=1,
        ),
        Points(coating.periods, coating.admittance, "now", color="red", marker="ring", size=11),
    ]
    return Plot(
        "Every such coating", Axis("Periods", "", (0.5, 30.5)), Axis("Film admittance", "", (-0.05, 2.05)), layers
    )


_DIVIDED = Preset("Fig. 7: a fixed thickness", growth="fixed_total", periods=7, film_admittance=0.5)

LAB = Lab(
    name="pulse_absorbers",
    title="Absorbing a pulse with a stack of resistive films",
    question="A screen that swallows one frequency returns half of a pulse. What does it take to hide metal from a pulse?",
    level="intermediate",
    minutes=45,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "reflected": Metric("Reflected", help="The share of the pulse's energy that comes back.", digits=3),
        "transmitted": Metric("Transmitted", help="The share that passes; none on metal.", digits=3),
        "absorbed": Metric("Absorbed", help="The share that heats the films.", digits=3),
        "peak_reflection": Metric("Peak echo", help="The largest reflected field, over the incident peak.", digits=3),
        "screen_echo": Metric(
            "Metal's echo", help="The largest difference between the echoes with and without metal.", digits=3
        ),
        "probe_reflection": Metric("Probe |R|", help="The reflection coefficient at the probe frequency.", digits=3),
        "best_periods": Metric("Best periods", help="The number that absorbs most, at a fixed total thickness."),
    },
    presets={
        "salisbury": Preset("Salisbury screen", eps_1=1, film_admittance=1, d2_mm=15),
        "fig2_bare": Preset("Fig. 2: no film", film_admittance=0),
        "fig2": Preset("Fig. 2: one film", film_admittance=0.5),
        "fig3": Preset("Fig. 3: seven periods", periods=7),
        "fig4": Preset("Fig. 4: ten periods in air", periods=10, backing="air"),
        "fig5": _DIVIDED.but("Fig. 5: weak films, short pulse", film_admittance=0.1, rise_ps=25),
        "fig6": _DIVIDED.but("Fig. 6: a fixed thickness in air", film_admittance=0.25, backing="air"),
        "fig7": _DIVIDED,
    },
    paper=Paper(
        'V. V. Podloznyi, "Interaction of a pulse with a sequence of absorbing elements", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "rebuilt",
        "Oblique incidence, magnetic layers, and any change of the materials with frequency.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "salisbury": teaching.salisbury,
        "best_periods": teaching.best_periods,
        "fewest_periods": teaching.fewest_periods,
    },
)
