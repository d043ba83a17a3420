"""The claims and exercises of permittivity_pulse."""

import numpy as np

from radiolab import Result, Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Draw, Identify, Measure, Predict
from radiolab.labs.pulses._permittivity_pulse_bench import (
    Settings,
    least_delay,
    lone_echo,
    slab_of,
    synthetic_reading,
    synthetic_traces,
    with_noise,
)
from radiolab.labs.pulses._permittivity_pulse_plots import trace_plot
from radiolab.physics.media.reflectometry import Slab
from radiolab.tables import table_text

_TILTED = Slab(0.02, np.radians(45))


def _delay_grows(run: Run) -> tuple[bool, str]:
    delays = [run(preset)["delay_ps"] for preset in ("sheet", "fig4_30", "fig4_45")]
    return delays[0] < delays[1] < delays[2], "{:.1f}, {:.1f} and {:.1f} ps at 0, 30 and 45°".format(*delays)


def _tilt_helps(run: Run) -> tuple[bool, str]:
    normal, tilted = (
        run(p, eps_layer=3.1)["delay_ps"] - run(p, eps_layer=2.9)["delay_ps"] for p in ("sheet", "fig4_45")
    )
    return tilted > normal, f"the delay responds to permittivity {tilted / normal - 1:.0%} more strongly at 45°"


def _first_echo_holds(run: Run) -> tuple[bool, str]:
    low, high = (run("fig3", conductivity_s_m=sigma)["echo1"] / run("fig3")["echo1"] - 1 for sigma in (0.3, 0.5))
    return low <= 0.03, f"{low:.1%} at 0.3 S/m, {high:.1%} at 0.5 S/m"


def _ratio_gives_loss(run: Run) -> tuple[bool, str]:
    low, high = (run("fig3", conductivity_s_m=sigma)["sigma_echo_s_m"] for sigma in (0.1, 0.5))
    return max(abs(low / 0.1 - 1), abs(high / 0.5 - 1)) < 0.03, f"{low:.4f} for 0.1 S/m, {high:.3f} for 0.5 S/m"


def _third_echo(run: Run) -> str:
    short, long = (lone_echo(Slab(0.02, metal=True), 3, 3, np.array([0.1, 0.5]), t) for t in (33e-12, 200e-12))
    return f"echo 3 for 33 and 200 ps: {short[0]:.3f} and {long[0]:.3f} at 0.1 S/m; {short[1]:.4f} and {long[1]:.4f} at 0.5"


_AIR_PATH = "We find (4) to be the time spent inside the layer. Meanwhile the first echo covers a longer path in air."
CLAIMS = [
    Quantity("Fig. 2, (5)", "In air, the delay gives the permittivity", 3, lambda run: run()["eps_delay"], abs=0.01),
    Quantity("Fig. 3, (5)", "On metal it does too", 3, lambda run: run("fig3")["eps_delay"], abs=0.01),
    Quantity(
        "(4)",
        "The delay at 45°",
        round(float(_TILTED.time_inside(3)) * 1e12, 1),
        lambda run: run("fig4_45")["delay_ps"],
        unit="ps",
        rel=0.01,
        note=f"{_AIR_PATH} The value here follows from the paper's own (1)–(3).",
    ),
    Holds("Fig. 4", "The delay grows with the angle", _delay_grows, note="This follows from (4); see the row above."),
    Holds("Text", "Tilting the sample improves the accuracy", _tilt_helps, note="Though not through a longer delay."),
    Holds(
        "Fig. 5",
        "Loss changes the first echo by at most 2–3 %",
        _first_echo_holds,
        note="True to about 0.35 S/m. The text does not give its range of conductivity.",
    ),
    Holds(
        "Text",
        "The ratio of two echoes gives the conductivity",
        _ratio_gives_loss,
        note="The paper uses echo 3; we use echo 2, which is stronger.",
    ),
    Unchecked(
        "Fig. 5",
        "The attenuation depends strongly on the pulse's duration",
        note="The figure's durations, conductivities and scale were not available. We find it so only at high loss.",
        show=_third_echo,
    ),
]


def tilted_delay(draw: Draw) -> Predict:
    eps, thickness, angle = draw.number(2.5, 2, 6, 0.5), draw.integer(35, 30, 50, 5), draw.integer(50, 35, 60, 5)
    return Predict(
        "A tilted sheet",
        f"A sheet of permittivity {eps:g}, {thickness} mm thick, is turned from normal incidence to {angle}°. By how "
        "much does the delay between its echoes change? Give the sign too: positive if it lengthens.",
        lambda run: (
            run(eps_layer=eps, thickness_mm=thickness, angle_deg=angle)["delay_ps"]
            - run(eps_layer=eps, thickness_mm=thickness)["delay_ps"]
        ),
        unit="ps",
        rel=0.03,
        hint="The receiver is far away: compare the two echoes where they cross one wavefront.",
    )


def thinnest_sheet(draw: Draw) -> Measure:
    eps, pulse = draw.number(3, 2, 10, 1), draw.pick(66.7, 40, 50, 80, 100)
    s = Settings().but(eps_layer=eps, pulse_ps=pulse)
    return Measure(
        "The thinnest sheet that can be timed",
        f"With a pulse of {pulse:g} ps and a permittivity of {eps:g}, at normal incidence, find the thinnest sheet for "
        "which the panel still gives a delay. How many pulse durations is that delay? Then check that the fit still "
        "finds the permittivity of a 5 mm sheet.",
        lambda run: s.thickness_mm * least_delay(s) / float(slab_of(s).delay(eps)),
        unit="mm",
        rel=0.03,
        hint="Set both values, then lower the thickness until the readout of the delay turns to a dash.",
    )


def _evidence(s: Settings) -> Result:
    reading, traces = synthetic_reading(s, quick=True), with_noise(synthetic_traces(s), s).cropped(-1e-9, 3e-9)
    assert reading.second is not None  # the ranges of the exercise keep it strong and clear of the first

    def download(volts: np.ndarray) -> str:
        return table_text({"time_s": traces.time, "voltage_v": volts}, "Synthetic: the hidden sample's bench")

    return Result(
        {"echo1": reading.first.height, "echo2": reading.second.height, "delay_ps": reading.second.lag * 1e12},
        [trace_plot(reading, 0.9e-9)],
        files={
            "hidden_sample.csv": lambda: download(traces.sample),
            "hidden_plate.csv": lambda: download(traces.reference),
        },
    )


def hidden_sample(draw: Draw) -> Identify:
    eps, sigma = draw.number(4.4, 2, 6, 0.1), draw.number(0.23, 0.15, 0.3, 0.01)
    s = Settings().but(eps_layer=eps, conductivity_s_m=sigma, backing="metal", pulse_ps=40, noise_percent=2)
    return Identify(
        "An unknown sample",
        "A sheet 20 mm thick lies on metal. Below is its trace at normal incidence, with 2 % of noise, and what the "
        "matched filter reads from it. Find its permittivity within 2 % and its conductivity (S/m) within 10 %. "
        "Then download the two traces, give them to the panel as your own data, and see whether the fit agrees.",
        {"eps_layer": eps, "conductivity_s_m": sigma},
        {"eps_layer": 0.02, "conductivity_s_m": 0.1},
        lambda: _evidence(s),
        hint="The delay gives the permittivity. That tells you how high echo 2 would be with no loss.",
    )
