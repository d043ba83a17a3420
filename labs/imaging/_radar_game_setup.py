"""The settings of radar_game, and the rules that they describe."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabSettings, choice, data_file, slider
from radiolab.physics import Real
from radiolab.physics.dynamics.queue_game import Play, QueueGame, Stream, least_winning
from radiolab.physics.dynamics.waiting_times import run_moments, threshold_success
from radiolab.tables import read_table, table_text

CHANNELS = np.arange(1, 33)
CHIPS_AT_PEAK, STREAM_ROUNDS, LONGEST_DWELL, LONGEST_JOB = 8, 20, 40, 1e6
LAST_ROUND = STREAM_ROUNDS + LONGEST_DWELL
ORDERS = {
    "informed": "the server sees the move",
    "committed": "the server moves first",
    "fixed": "the server never changes",
}
_LOOKS_PER_ROUND, _BY_CHANCE = 100, 1e-4


def _example_moves() -> str:
    return table_text({"round": range(6, 16), "chips": [4] * 10}, "Four chips a round, from round 6")


def _opposed(s: "Settings") -> bool:
    return s.budget_rounds > 0


def _has_plan(s: "Settings") -> bool:
    return _opposed(s) and s.moves_file is None


class Settings(LabSettings):
    resource: float = slider(
        400, 20, 2000, "Resource", log=True, help="What the server shares among its channels.", main=True
    )
    run_length: int = slider(3, 1, 6, "Successes in a row", help="What one operation needs.")
    operations: int = slider(10, 1, 15, "Operations in a job", help="They are done one after another.")
    gamma: float = slider(
        2, 0, 3, "Margin γ", help="The standard deviations of time that a job is allotted beyond its mean."
    )
    information: str = choice(
        "informed", ORDERS, "Order of moves", help="What the server knows when it picks its channels.", main=True
    )
    channels: int = slider(
        16,
        1,
        32,
        "Fixed channels",
        help="The choice of a server that never changes.",
        when=lambda s: s.information == "fixed",
    )
    peak_opposition: float = slider(
        4, 0, 10, "Peak opposition", help="What eight chips buy for one round.", when=_opposed
    )
    budget_rounds: float = slider(
        5,
        0,
        20,
        "Opponent's budget",
        unit="rounds",
        step=1 / 8,
        help="The rounds that it could pay for at its peak.",
        main=True,
    )
    jobs: int = slider(200, 20, 500, "Jobs", help="They all arrive within 20 rounds.")
    stream: str = choice(
        "pulse", ["pulse", "uniform"], "Stream", help="Most jobs come in the middle, or all at a steady rate."
    )
    dwell_rounds: float = slider(
        10, 0, LONGEST_DWELL, "Dwell", unit="rounds", help="How long a job will wait before it leaves.", main=True
    )
    opponent: str = choice(
        "best",
        {"best": "its best", "even": "evenly", "burst": "one burst"},
        "Opponent plays",
        help="Changes only the game that is shown.",
        main=True,
        when=_has_plan,
    )
    start_round: int = slider(
        0,
        0,
        30,
        "Starting at round",
        help="When the even spread or the burst begins.",
        when=lambda s: _has_plan(s) and s.opponent != "best",
    )
    chips_per_round: int = slider(
        2,
        1,
        CHIPS_AT_PEAK,
        "Chips a round",
        help="Of the even spread.",
        when=lambda s: _has_plan(s) and s.opponent == "even",
    )
    moves_file: str | None = data_file(
        "Opponent's moves",
        help="A table of round and chips: your own play, round by round.",
        examples={"opponent_moves.csv": _example_moves},
    )


def success(s: Settings, channels: ArrayLike, opposition: ArrayLike = 0) -> Real:
    return threshold_success(s.resource / (np.asarray(channels) * (1 + np.asarray(opposition))), _BY_CHANCE)


def job_time(s: Settings, channels: ArrayLike, opposition: ArrayLike = 0) -> tuple[Real, Real, Real]:
    """A job's mean time and its standard deviation, and the time allotted to it, in looks."""
    mean, variance = (s.operations * moment for moment in run_moments(success(s, channels, opposition), s.run_length))
    return mean, np.sqrt(variance), mean + s.gamma * np.sqrt(variance)


def rates(s: Settings) -> Real:
    """Jobs a round, as [channels - 1, chips spent]."""
    opposition = s.peak_opposition * np.arange(CHIPS_AT_PEAK + 1) / CHIPS_AT_PEAK
    return _LOOKS_PER_ROUND * CHANNELS[:, None] / job_time(s, CHANNELS[:, None], opposition)[2]


def game(s: Settings) -> QueueGame:
    table = rates(s)[[s.channels - 1]] if s.information == "fixed" else rates(s)
    return QueueGame(
        table,
        s.information == "informed",
        Stream(s.jobs, STREAM_ROUNDS, s.stream == "pulse"),
        round(CHIPS_AT_PEAK * s.budget_rounds),
    )


def least_dwell(s: Settings, tolerance: float = 2e-4) -> float | None:
    return least_winning(game(s).wins, 0, LONGEST_DWELL, tolerance)


def least_resource(s: Settings, tolerance: float = 2e-5) -> float | None:
    found = least_winning(
        lambda log: game(s.but(resource=np.exp(log))).wins(s.dwell_rounds), 0, np.log(5000), tolerance
    )
    return None if found is None else float(np.exp(found))


def _read_moves(path: str, chips: int) -> list[int]:
    table = read_table(path, "round", "chips")
    table.require(
        np.isin(table["round"], range(LAST_ROUND)), f"a round must be a whole number from 0 to {LAST_ROUND - 1}."
    )
    table.require_increasing("round")
    table.require(
        np.isin(table["chips"], range(CHIPS_AT_PEAK + 1)),
        f"the chips must be a whole number from 0 to {CHIPS_AT_PEAK}.",
    )
    table.require(
        np.cumsum(table["chips"]) <= chips, f"by this round the opponent has spent more than its {chips} chips."
    )
    return np.bincount(table["round"].astype(int), table["chips"]).astype(int).tolist()


def played(s: Settings, guaranteed: float | None) -> Play:
    """The server follows its strategy for the least dwell that it can guarantee, whether or not that is short enough."""
    rules, moves = game(s), None
    if s.moves_file is not None:
        moves = _read_moves(s.moves_file, rules.chips)
    elif s.opponent != "best":
        moves = [0] * s.start_round + [s.chips_per_round if s.opponent == "even" else CHIPS_AT_PEAK] * LAST_ROUND
    return rules.play(LONGEST_DWELL if guaranteed is None else guaranteed, LAST_ROUND, moves)
