"""The claims and exercises of radar_game."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.labs.imaging._radar_game_setup import (
    CHANNELS,
    STREAM_ROUNDS,
    Settings,
    game,
    least_dwell,
    least_resource,
    played,
    success,
)
from radiolab.physics.dynamics.waiting_times import absorption_moments, run_chain


def _closed_forms(run: Run) -> tuple[bool, str]:
    found, s = run(), Settings()
    mean, variance = absorption_moments(
        run_chain(float(success(s, found["best_channels"])), s.run_length, s.operations)
    )
    closed = found["service_mean_looks"], found["service_sd_looks"]
    return np.allclose(
        closed, [mean[0], np.sqrt(variance[0])], rtol=1e-9
    ), "{:.3f} ± {:.3f} looks; by the fundamental matrix {:.3f} ± {:.3f}".format(*closed, mean[0], np.sqrt(variance[0]))


def _margin(run: Run) -> tuple[bool, str]:
    chances = [run(gamma=gamma)["on_time_probability"] for gamma in (1, 2, 3)]
    return 0.5 < chances[0] < chances[1] < chances[2], "{:.3f}, {:.3f} and {:.3f} for γ = 1, 2 and 3".format(*chances)


def _resource_or_strategy(run: Run) -> tuple[bool, str]:
    none, usual, double = (run(budget_rounds=budget)["least_resource"] for budget in (0, 5, 10))
    first = run("committed")["least_resource"]
    fixed = [least_resource(Settings(information="fixed", channels=c), 1e-3) or np.inf for c in range(4, 20)]
    return max(first, min(fixed)) - usual < 0.1 * (double - usual), (
        f"least resource {none:.0f}, {usual:.0f} and {double:.0f} for budgets of 0, 5 and 10; "
        f"at 5, moving first needs {first:.0f}, "
        f"the best fixed choice {min(fixed):.0f}, and the choice that is best when quiet {fixed[-1]:.0f}"
    )


CLAIMS = [
    Holds("Text", "The chain gives a job's mean time and its variance in closed form", _closed_forms),
    Holds(
        "State equation",
        "The mean plus γ deviations sets the chance of finishing in time",
        _margin,
        note="The paper quotes no values. A normal law would give 0.841, 0.977 and 0.999.",
    ),
    Holds(
        "Text",
        "Resources matter more than strategy",
        _resource_or_strategy,
        note="Among good strategies. The numbers belong to the rebuilt model, not to the paper.",
    ),
    Unchecked(
        "Text",
        "The bridge is a tube of half-width ε about one path",
        note="The paper's tube is a sufficient one, and it gives no ε. "
        "The largest bridge, drawn here, reaches up to the arrivals.",
    ),
    Unchecked(
        "Conclusion",
        "The game yields the design of the system",
        note="The paper is an outline, with no worked example.",
    ),
]


def _best_channels(draw: Draw) -> Predict:
    resource = 5 * round(4.3 * draw.integer(7, 3, 30))
    return Predict(
        "How many channels?",
        "In *The paper's figure* the best quality is q* = 21.5. "
        f"Predict the best number of channels, with no opposition, for a resource of {resource}.",
        lambda run: run(resource=resource, budget_rounds=0)["best_channels"],
        abs=0.5,
        hint="The server tries to give every channel the same quality, whatever its resource.",
    )


def _burst_or_spread(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        paper = Settings()
        guaranteed, stream = least_dwell(paper), game(paper).stream

        def forced(plan: str) -> float:
            plays = (played(paper.but(opponent=plan, start_round=start), guaranteed) for start in range(STREAM_ROUNDS))
            return max(stream.longest_wait(play.done) or np.inf for play in plays)

        lead = forced("burst") - forced("even")
        return "burst" if lead > 0.5 else "spread" if lead < -0.5 else "same"

    return Choose(
        "Play the opponent",
        "In *The paper's figure*, let the opponent spend its 40 chips in one burst, then at 2 a round; "
        "move *Starting at round* to find "
        "the best time for each. Which forces the longer wait, and why?",
        {"burst": "the burst", "spread": "the even spread", "same": "they are within half a round"},
        outcome,
        hint="In *More channels, or better ones?*, compare what the first chip of a round takes from the server "
        "with what the eighth does.",
    )


def _rigid_winners(draw: Draw) -> Measure:
    resource, dwell = draw.integer(400, 400, 500, 10), draw.pick(10, 11, 12)
    rigid = Settings(information="fixed", resource=resource)
    return Measure(
        "A rigid server that wins",
        f"Choose *A rigid server*, with a resource of {resource} and a dwell of {dwell} rounds. "
        "Find all the fixed channel counts that win, and give the largest.",
        lambda run: max(int(c) for c in CHANNELS if game(rigid.but(channels=c)).wins(dwell)),
        abs=0.5,
        hint="Too few channels waste the quiet rounds; too many are stopped by a few chips.",
    )


EXERCISES = {"best_channels": _best_channels, "burst_or_spread": _burst_or_spread, "rigid_winners": _rigid_winners}
