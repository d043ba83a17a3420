"""Autoresonance: its paper's claims, and exercises."""

from collections.abc import Callable

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict, Task
from radiolab.physics.dynamics.cyclotron import Resonance


def _resonance(run: Run) -> Resonance:
    return Resonance(*(run.settings[name] for name in ("refractive_index", "wave_amplitude", "p_perp", "p_parallel")))


def _exponent(run: Run, metric: str, **changes: str | float) -> float:
    """The power of 1/|alpha| with which a metric grows, between the indices 0.5 and 0.9."""
    far, near = (run.start_from(refractive_index=index, **changes) for index in (0.5, 0.9))
    return np.log(near()[metric] / far()[metric]) / np.log(_resonance(far).detuning / _resonance(near).detuning)


def _over_printed(run: Run) -> float:
    linear = run.start_from("formula9", particles=10_000)
    resonance, phase_spread = _resonance(linear), linear.settings["phase_diffusion"] * linear.settings["duration"]
    return linear()["mean_square_gain"] / (resonance.push * phase_spread / (2 * abs(resonance.detuning)))


def _anomalous(run: Run) -> tuple[bool, str]:
    # Near n = 1 exact orbits gain even without noise, and that is no diffusion: so take the variance.
    found = [run(refractive_index=index) for index in (0.9, 0.99, 1)]
    spreads = np.array([each["mean_square_gain"] - each["mean_gain"] ** 2 for each in found])
    return all(spreads[1:] > 3 * spreads[:-1]), "variance of g: {:.2g}, {:.2g}, {:.2g} at n = 0.9, 0.99, 1".format(
        *spreads
    )


def _outgrows_width(run: Run) -> tuple[bool, str]:
    diffusion, width = _exponent(run, "mean_square_gain"), _exponent(run, "resonance_width")
    return diffusion > 1.5 * width, f"powers of 1/|α|: {diffusion:.2f} and {width:.2f}"


def _over_wandering_centre(run: Run) -> float:
    wandering = run.start_from("wandering")
    s = wandering.settings
    centre = _resonance(wandering).wandering_mean_square(s["phase_diffusion"], s["correlation_time"], s["duration"])
    # Swinging about the centre adds half as much again as the centre's own wandering.
    return 2 / 3 * wandering()["mean_square_gain"] / float(centre)


CLAIMS: list[Claim] = [
    Quantity(
        "Eq. (5)",
        "The gain that a resonance allows grows as this power of 1/|α|",
        0.5,
        lambda run: _exponent(run, "peak_gain"),
        abs=0.07,
        note="From exact orbits, at n = 0.5 and 0.9. Nearer to 1 the transverse momentum changes too much.",
    ),
    Quantity(
        "Eq. (9)",
        "⟨g²⟩ = bDτ/2|α|: the simulated value over this one",
        1,
        _over_printed,
        rel=0.1,
        note="The scaling is confirmed. The paper's own equations (8) lead to a different coefficient than the scan shows.",
    ),
    Holds(
        "Text",
        "Diffusion becomes anomalously large towards autoresonance",
        _anomalous,
        note="It stays finite: (9) needs many bounces, and the bounce period grows without limit.",
    ),
    Holds(
        "Text",
        "Diffusion grows faster than the width of the resonance",
        _outgrows_width,
        note="True of the mean square. The rms spread only keeps pace with the width.",
    ),
    Quantity(
        "Eq. (10)",
        "A wandering resonance diffuses as 2Dτ/α²: the simulated value over this one",
        1,
        _over_wandering_centre,
        rel=0.15,
        note="With D read as the coefficient of the field's own random walk, and the third of ⟨g²⟩ that is swinging left out.",
    ),
    Unchecked(
        "Text",
        "The diffusion can exceed the quasilinear one",
        note="The paper gives no quasilinear figure. At n = 1 the pendulum's late rate b²/D has no bound as D falls.",
    ),
]


def _pendulum_peak(draw: Draw) -> Predict:
    index = draw.number(0.9, 0.5, 0.95, 0.01)
    return Predict(
        "How high does it swing?",
        f"Choose *Diffusion in energy*, with the pendulum model and the index {index:g}. Read the resonance width, "
        "and from it predict the peak gain of an electron that starts at θ = 0 with g = 0.",
        lambda run: run(model="pendulum", refractive_index=index, phase_diffusion=0)["peak_gain"],
        rel=0.02,
        hint="The pendulum conserves αg²/2 − b sin θ. This one is let go from the horizontal.",
    )


def _diffusion_rate(draw: Draw) -> Measure:
    index = draw.number(0.8, 0.3, 0.9, 0.05)
    return Measure(
        "Settle the coefficient",
        f"Choose *The paper's linear model*, with the index {index:g} and a duration of 10000. Measure the slope "
        "d⟨g²⟩/dτ. Compare it with bD/|α| and with half of that: which is right, and is your random error small "
        "enough to tell?",
        lambda run: (
            run("formula9", refractive_index=index, duration=10_000, particles=100)["linear_mean_square"] / 10_000
        ),
        rel=0.1,
        hint="After many bounces the mean square is proportional to the time, so one reading gives the slope.",
        explain=True,
    )


def _specify_magnet(draw: Draw) -> Design:
    kept = draw.pick(90, 80, 85, 75)

    def share(run: Run) -> float:
        return 100 * run()["mean_gain"] / run()["peak_gain"]

    def noise(run: Run) -> dict[str, float]:
        found = 1e-4
        for _ in range(3):
            found *= np.log(kept / 100) / np.log(share(run.start_from(phase_diffusion=found)) / 100)
        return {"phase_diffusion": float(f"{found:.3g}")}

    return Design(
        "Specify the magnet",
        f"Start from *Autoresonance*. How much noise may the magnet have, if the mean gain is to be {kept} % of the "
        "noise-free one?",
        ["phase_diffusion"],
        {f"between {kept - 2} and {kept + 2} % of the gain": lambda run: abs(share(run) - kept) <= 2},
        noise,
        preset="autoresonance",
        hint="While it is small, the loss is proportional to the noise. Type values into the box.",
    )


EXERCISES: dict[str, Callable[[Draw], Task]] = {
    "peak_gain": _pendulum_peak,
    "diffusion_rate": _diffusion_rate,
    "magnet": _specify_magnet,
}
