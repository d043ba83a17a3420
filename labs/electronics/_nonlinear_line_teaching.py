"""The nonlinear line: its paper's claims, and exercises."""

import math
from collections.abc import Callable, Mapping

from radiolab import Run
from radiolab.claims import Claim, Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict, Task
from radiolab.physics.dynamics.ladder import soliton_speed

REPEATS = 1e-3
"""An output whose aperiodic share is below this counts as periodic."""
CHAOTIC = 5e-4
"""On the default record a torus can show an exponent nearly this large."""


def _motion(metrics: Mapping[str, float]) -> str:
    if math.isnan(metrics["output_rms"]):
        return "breakdown"
    if metrics["aperiodic_fraction"] <= REPEATS:
        return "periodic"
    return "chaos" if metrics["lyapunov"] > CHAOTIC else "torus"


def _motions(run: Run, *amplitudes: float) -> tuple[list[str], str]:
    found = [_motion(run(amplitude=amplitude)) for amplitude in amplitudes]
    return found, ", ".join(f"{kind} at {amplitude:g}" for kind, amplitude in zip(found, amplitudes, strict=True))


def _passes(preset: str, expected: Mapping[float, str]) -> Callable[[Run], tuple[bool, str]]:
    def test(run: Run) -> tuple[bool, str]:
        found, words = _motions(run.start_from(preset), *expected)
        return found == list(expected.values()), words

    return test


def _hysteresis(run: Run) -> tuple[bool, str]:
    below, above = (_motion(run("fig6_edge", overshoot=overshoot)) for overshoot in (1, 1.2))
    return (below, above) == ("periodic", "chaos"), f"at 0.55: {below} from below, {above} from above"


def _slower_modulation(run: Run) -> tuple[bool, str]:
    before, after = (run(amplitude=amplitude)["modulation_frequency"] for amplitude in (0.5, 0.55))
    return after < 0.8 * before, f"{before:.3f} at 0.5, {after:.3f} at 0.55"


def _calm_near_cutoff(run: Run) -> tuple[bool, str]:
    found, words = _motions(run.start_from(frequency=1.95), 0.3, 0.6, 0.8)
    return "chaos" not in found, f"at frequency 1.95: {words}"


_COUNTING = 'It hangs on whether the paper\'s "32 elements" counts inductors, as we do, or capacitors.'
CLAIMS: list[Claim] = [
    Holds(
        "Fig. 6",
        "Long waves turn chaotic abruptly, between amplitudes 0.54 and 0.55",
        _passes("fig6", {0.54: "periodic", 0.56: "chaos"}),
        note="Taken as true within 0.01: the threshold depends on the start, which the paper does not describe.",
    ),
    Holds("Fig. 6", "That transition has hysteresis", _hysteresis),
    Holds(
        "Fig. 5",
        "At frequency 0.3068 a torus comes first, then chaos near 0.65",
        _passes("chaos", {0.6: "periodic", 0.64: "torus", 0.66: "chaos"}),
        note="Taken as true within 0.01.",
    ),
    Holds(
        "Fig. 7",
        "Short waves are periodic in panel a, and have sidebands in b and c",
        _passes("fig7a", {0.25: "periodic", 0.42: "torus", 0.5: "torus"}),
    ),
    Unchecked(
        "Fig. 7",
        "Short waves are chaotic at 0.6",
        note=_COUNTING,
        show=lambda run: ", ".join(f"{_motion(run('fig7d', sections=n))} with {n} sections" for n in (32, 33)),
    ),
    Holds("Text", "A jump from one torus to another lowers the modulation frequency", _slower_modulation),
    Holds(
        "Fig. 8",
        "With a load of 0.1 a torus breaks up into chaos, at a much lower drive",
        _passes("fig8a", {0.15: "torus", 0.3: "chaos"}),
    ),
    Unchecked(
        "Fig. 8",
        "That torus breaks up between 0.15 and 0.18",
        note=_COUNTING,
        show=lambda run: (
            f"{_motion(run('fig8c'))} at 0.18; with 31 sections, {_motion(run('fig8c', sections=31, amplitude=0.2))} at 0.2"
        ),
        slow=True,
    ),
    Holds("Text", "There is no chaos near the cutoff", _calm_near_cutoff, slow=True),
    Unchecked(
        "Model",
        "The nonlinearity is weak enough for 1/(1 − V) to be replaced by 1 + V",
        note="An assumption, not a result. The chaos of Fig. 6 belongs to the Toda line: the quadratic one fails first.",
        show=lambda run: "quadratic law: " + _motions(run.start_from("fig6", capacitor="quadratic"), 0.35, 0.4)[1],
    ),
]


def _soliton_race(draw: Draw) -> Predict:
    height = draw.number(0.5, 0.3, 0.9, 0.01)
    return Predict(
        "How fast is a soliton?",
        f"A soliton of height {height:g} runs along the Toda line. Work out its speed in sections per unit of "
        "time, then confirm it with the preset *One soliton*.",
        lambda run: soliton_speed(height),
        rel=0.01,
        hint="Follow the crest: how must n grow with t to keep the argument of sech² at zero?",
    )


def _sidebands(draw: Draw) -> Measure:
    def onset(run: Run) -> float:
        low, high = 0.34, 0.5
        for _ in range(4):
            middle = round((low + high) / 2, 3)
            low, high = (middle, high) if _motion(run(amplitude=middle)) == "periodic" else (low, middle)
        return (low + high) / 2

    return Measure(
        "The birth of the sidebands",
        "Start from *Fig. 7a: short waves*. At what amplitude does the *Aperiodic share* first pass 0.001?",
        onset,
        abs=0.02,
        hint="Halve the interval each time, and wait for the full answer: a draft has not settled.",
    )


def _tame_the_chaos(draw: Draw) -> Design:
    amplitude = draw.pick(0.7, 0.72, 0.75)

    def repeats(run: Run, leak: float) -> bool:
        return _motion(run(shunt_loss=leak)) == "periodic"

    def least_leak(run: Run) -> dict[str, float]:
        leak = 0.0064
        while leak > 1e-4 and repeats(run, leak / 2):
            leak /= 2
        return {"shunt_loss": leak}

    return Design(
        "Tame the chaos",
        f"Start from *Chaos*, with the amplitude at {amplitude:g}. Find a *Leak* that makes the output periodic, "
        "and is not wasteful: half of it must be too little.",
        ["shunt_loss"],
        {
            "a periodic output": lambda run: repeats(run, run.settings["shunt_loss"]),
            "no periodic output at half the leak": lambda run: not repeats(run, run.settings["shunt_loss"] / 2),
        },
        least_leak,
        preset="chaos",
        fixed={"amplitude": amplitude},
        hint="A leak g damps every mode at about g/2. Compare that with the Lyapunov exponent for a first guess.",
    )


EXERCISES: dict[str, Callable[[Draw], Task]] = {
    "soliton_speed": _soliton_race,
    "sidebands": _sidebands,
    "tame_the_chaos": _tame_the_chaos,
}
