"""The claims and exercises of bolometer."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Draw, Measure, Predict
from radiolab.physics.dynamics.heated_wire import HOTTEST_RISE, MELTING_RISE, HeatedWire, Slopes
from radiolab.physics.numerics.roots import root


def _follows_beam(run: Run) -> tuple[bool, str]:
    thin, thick = (
        [run(diameter_um=d, beam_sigma=sigma)["width_ratio"] for sigma in (0.1, 0.03, 0.01)] for d in (3, 20)
    )
    shown = "width ratio {:.2f}, {:.2f}, {:.1f} for beams of 0.1, 0.03, 0.01; at 20 µm {:.1f}, {:.1f}, {:.0f}"
    return thin[0] < 1.2 < thick[0], shown.format(*thin, *thick)


def _power_speeds(run: Run) -> tuple[bool, str]:
    times = [run(power_w=power)["heating_time"] for power in (0.01, 0.3, 0.7, 1)]
    return bool(all(np.diff(times) < 0)), "{:.2f}, {:.2f}, {:.2f}, {:.2f} τ at 0.01, 0.3, 0.7, 1 W".format(*times)


def _cooling_slows(run: Run) -> tuple[bool, str]:
    wire = HeatedWire(3e-6, 0.01, 0.7, 0.03, Slopes(1.2e-3, 1e-3, 0.187e-3, 0.3e-3, -0.15e-3))
    cooling = wire.cooling(wire.heating().rise[-1])
    rate = -np.diff(np.log(cooling.signal)) / np.diff(cooling.time)
    return rate[0] > 1.1 and abs(
        rate[-1] - 1
    ) < 0.02, f"at 0.7 W the rate falls from {rate[0]:.2f} to {rate[-1]:.2f} per τ"


def _loss_matters_most(run: Run) -> tuple[bool, str]:
    usual = run()["heating_time"]
    times = [run(None, **{f"{name}_slope_per_kk": 0})["heating_time"] for name in ("loss", "capacity", "absorption")]
    shown = "heating takes {:.2f} τ; {:.2f}, {:.2f}, {:.2f} with constant loss, capacity, absorption".format(
        usual, *times
    )
    loss, capacity, absorption = abs(np.subtract(times, usual))
    return loss > absorption > capacity, shown


def _power_alone(run: Run) -> tuple[bool, str]:
    times = [run(diameter_um=20, power_w=1, beam_sigma=sigma)["heating_time"] for sigma in (0.01, 0.03, 0.1)]
    return max(times) < 1.05 * min(times), "at 1 W: {:.2f}, {:.2f}, {:.2f} τ for beams of 0.01, 0.03, 0.1".format(
        *times
    )


def _melting_power(run: Run) -> str:
    power = root(lambda p: run("melting", power_w=p)["peak_rise_k"] - MELTING_RISE, 0.3, 0.45, 1e-4)
    return f"a 3 µm wire in the narrowest beam melts at {power:.3f} W"


CLAIMS = [
    Holds(
        "Text", "In a 3 µm wire the temperature follows the beam's shape", _follows_beam, note="For the wider beams."
    ),
    Holds("Fig. 1", "More power speeds the heating", _power_speeds),
    Holds("Fig. 1", "Cooling is fast at first, and then has the time constant τ", _cooling_slows),
    Holds(
        "Text",
        "The change of heat loss matters most, that of heat capacity little",
        _loss_matters_most,
        note="Absorption matters too.",
    ),
    Holds(
        "Fig. 2",
        "At 20 µm the curves come to depend on the power alone",
        _power_alone,
        note="Taken as true within 5 %.",
    ),
    Unchecked(
        "Text",
        "The calculations span 0.01 to 1 W and beams of 0.01 to 0.1",
        note="The text does not say which combinations were run. We find the hottest corner to lie beyond melting.",
        show=_melting_power,
    ),
]


def time_constant(draw: Draw) -> Predict:
    diameter = draw.number(14, 5, 30, 0.5)
    return Predict(
        "A thicker wire",
        f"Read τ for the 3 µm wire, and predict it for {diameter:g} µm. Then make that wire 4 mm long and give it 1 mW. "
        "It is barely warm, so why is its heating time less than one τ?",
        lambda run: run(diameter_um=diameter, power_w=0.001)["tau_ms"],
        unit="ms",
        rel=0.01,
        explain=True,
        hint="In this model the loss per length does not depend on the diameter. What does?",
    )


def beam_scan(draw: Draw) -> Measure:
    peak = draw.number(1, 0.5, 1, 0.05)

    def widening(run: Run) -> float:
        half = run(power_w=peak)["resistance_change"] / 2
        return float(
            np.sqrt(
                np.log2(peak / root(lambda p: run(power_w=p)["resistance_change"] - half, 0.3 * peak, 0.6 * peak, 1e-4))
            )
        )

    return Measure(
        "Measuring a beam's width",
        f"The wire of *Fig. 1: 3 µm, narrow beam* is moved slowly across a beam, so that the power on it follows a "
        f"Gaussian that peaks at {peak:g} W (ignore any melting). The width is read where ΔR is half its peak. "
        "By what factor does that exceed the true width at half maximum?",
        widening,
        abs=0.01,
        hint="Find the power that halves ΔR / R. How far from its centre has a Gaussian fallen to that power?",
    )


def fastest_wire(draw: Draw) -> Measure:
    limit, power = draw.integer(1500, 1200, 1700, 100), draw.number(0.7, 0.5, 1, 0.1)

    def excess(run: Run, diameter: float) -> float:
        rise = run("melting", power_w=power, diameter_um=diameter)["peak_rise_k"]
        return float(np.nan_to_num(rise, nan=HOTTEST_RISE)) - limit

    return Measure(
        "The fastest wire that survives",
        f"A beam of radius 0.01 puts {power:g} W on a wire 10 mm long. What is the diameter of the fastest wire "
        f"whose peak rise stays below {limit} K?",
        lambda run: root(lambda d: excess(run, d), 3, 22, 1e-4),
        unit="µm",
        rel=0.03,
        hint="Start from the preset Melting. Thin is fast, but thick carries heat away from the spot.",
    )
