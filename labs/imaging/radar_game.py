"""Serving a queue against an opponent: a first differential game. Every quantity is abstract."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study
from radiolab.labs.imaging import _radar_game_plots as plots
from radiolab.labs.imaging._radar_game_setup import (
    CHANNELS,
    LAST_ROUND,
    LONGEST_JOB,
    ORDERS,
    Settings,
    game,
    job_time,
    least_dwell,
    least_resource,
    played,
    rates,
    success,
)
from radiolab.labs.imaging._radar_game_teaching import CLAIMS, EXERCISES
from radiolab.physics.dynamics.waiting_times import finished_by, run_chain
from radiolab.plots import Axis, Dash, Line, Plot

__all__ = ["LAB"]


def _compute(s: Settings, effort: Effort) -> Result:
    quiet = rates(s)[:, 0]
    best = int(CHANNELS[quiet.argmax()])
    channels = s.channels if s.information == "fixed" else best
    mean, deviation, allotted = job_time(s, channels)
    chain = run_chain(float(success(s, channels)), s.run_length, s.operations)
    rules, guaranteed = game(s), least_dwell(s)
    play = played(s, guaranteed)
    wait = rules.stream.longest_wait(play.done)
    outcome = (
        f"the jobs are not finished in {LAST_ROUND} rounds"
        if wait is None
        else f"the longest wait is {wait:.2f} rounds"
    )
    return Result(
        {
            "best_channels": best,
            "service_mean_looks": mean,
            "service_sd_looks": deviation,
            "on_time_probability": finished_by(chain, int(allotted))[0] if allotted <= LONGEST_JOB else None,
            "quiet_rate": quiet[channels - 1],
            "guaranteed_delay_rounds": guaranteed,
            "least_resource": least_resource(s),
            "server_wins": rules.wins(s.dwell_rounds),
        },
        lambda: [
            plots.corridor(s, play),
            plots.moves(s, play),
            plots.replies(s),
            plots.chain(s, channels),
            plots.waiting(s, channels),
        ],
        notes=[f"In the game shown, {outcome}."],
    )


def _budget_study(s: Settings) -> Iterator[tuple[float, Result]]:
    budgets = np.arange(21.0)
    needed = np.full((len(ORDERS), len(budgets)), np.nan)
    dashes: tuple[Dash, ...] = ("solid", "dashed", "solid")
    for step, budget in enumerate(budgets):
        needed[:, step] = [
            least_resource(s.but(information=order, budget_rounds=budget), 1e-3) or np.nan for order in ORDERS
        ]
        labels = [ORDERS["informed"], ORDERS["committed"], f"{s.channels} fixed channels"]
        layers = [
            Line(budgets, row.copy(), label, dash=dash) for row, label, dash in zip(needed, labels, dashes, strict=True)
        ]
        plot = Plot(
            "What a win costs", Axis("Opponent's budget", "rounds", (0, 20)), Axis("Least resource"), layers, wide=True
        )
        yield (step + 1) / len(budgets), Result({}, [plot])


LAB = Lab(
    name="radar_game",
    title="Serving a queue against an opponent: a first differential game",
    question="From which states can a server finish its jobs whatever an opponent does, and does "
    "resource or strategy decide?",
    level="intermediate",
    minutes=45,
    order=7,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "best_channels": Metric("Best channels", help="The count that finishes the most jobs with no opposition."),
        "service_mean_looks": Metric(
            "Mean job time", "looks", "With no opposition, on the best or the fixed channels."
        ),
        "service_sd_looks": Metric("Its deviation", "looks", "The standard deviation of that time."),
        "on_time_probability": Metric("On time", help="The exact chance that a job ends within its allotted time."),
        "quiet_rate": Metric("Quiet rate", "jobs/round", "What the server can finish with no opposition."),
        "guaranteed_delay_rounds": Metric("Guaranteed delay", "rounds", "The least dwell with which the server wins."),
        "least_resource": Metric("Least resource", help="The least with which it wins at this dwell."),
        "server_wins": Metric("Server wins", help="1 if it can win against every opponent, or else 0."),
    },
    presets={
        "plain_queue": Preset("A plain queue", stream="uniform", budget_rounds=0, resource=150),
        "chain": Preset("One operation", operations=1, budget_rounds=0),
        "paper": Preset("The paper's figure"),
        "committed": Preset("Moving first", information="committed"),
        "rigid": Preset("A rigid server", information="fixed"),
    },
    studies={
        "budget": Study(
            "budget",
            _budget_study,
            "The least winning resource against the opponent's budget, for each order of moves.",
        )
    },
    paper=Paper(
        'N. I. Matyukhin, "A differential-game method for the dynamic synthesis, analysis and state control of a '
        'location-holographic information system", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "The paper gives no numbers or transition laws, so textbook ones stand in; "
        "the quantities are abstract and describe no equipment.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
