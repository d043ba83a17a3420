"""The pictures of radar_game."""

import numpy as np

from radiolab.labs.imaging._radar_game_setup import (
    CHANNELS,
    CHIPS_AT_PEAK,
    LAST_ROUND,
    LONGEST_JOB,
    STREAM_ROUNDS,
    Settings,
    game,
    job_time,
    rates,
    success,
)
from radiolab.physics.dynamics.queue_game import Play
from radiolab.physics.dynamics.waiting_times import finished_by, run_chain
from radiolab.plots import Arrows, Axis, Band, Bars, Layer, Line, Plot, Points, Text, VLine, strands


def _rounds(s: Settings, play: Play) -> Axis:
    needed = max(STREAM_ROUNDS + s.dwell_rounds, int(np.count_nonzero(play.done < s.jobs - 1e-9)))
    return Axis("Time", "rounds", (0, 35 if needed <= 35 else LAST_ROUND))


def corridor(s: Settings, play: Play) -> Plot:
    rules, rounds, time = game(s), np.arange(LAST_ROUND + 1), np.linspace(0, LAST_ROUND, 301)
    edge, arrived = rules.bridge(s.dwell_rounds, LAST_ROUND)[rounds, play.chips_left], rules.stream.arrived(rounds)
    late = play.done < rules.stream.arrived(rounds - s.dwell_rounds) - 1e-9
    layers: list[Layer] = [
        Band(rounds, np.minimum(edge, arrived), arrived, "the bridge", color="green"),
        Line(time, rules.stream.arrived(time), "arrived", color="ink", width=1.5),
        Line(time, rules.stream.arrived(time - s.dwell_rounds), "due", color="red", dash="dashed", width=1.5),
        Line(rounds, play.done, "done", color="blue"),
        Points(rounds, play.done, color="blue", size=5),
    ]
    if late.any():
        layers.append(Points(rounds[late], play.done[late], "too late", color="red", marker="cross", size=12))
    return Plot(
        "The corridor and the stable bridge",
        _rounds(s, play),
        Axis("Jobs", "", (-0.03 * s.jobs, 1.05 * s.jobs)),
        layers,
        wide=True,
    )


def moves(s: Settings, play: Play) -> Plot:
    middles = np.arange(LAST_ROUND) + 0.5
    channels = np.where(play.done[:-1] < s.jobs - 1e-9, play.rows + (s.channels if s.information == "fixed" else 1), 0)
    layers = [Bars(middles, channels, "channels", color="blue"), Bars(middles, -play.spent, "chips spent", color="red")]
    return Plot(
        "The moves",
        _rounds(s, play),
        Axis("Move", "", (-9, 33), ticks={float(n): str(abs(n)) for n in range(-8, 33, 8)}),
        layers,
    )


def replies(s: Settings) -> Plot:
    table = rates(s)[:, : CHIPS_AT_PEAK + 1 if s.budget_rounds else 1]
    layers: list[Layer] = [Line(CHANNELS, table[:, 0], "quiet", color="blue")]
    if s.budget_rounds:
        layers.append(
            Line(strands([CHANNELS] * CHIPS_AT_PEAK), strands(table.T[1:]), "1 to 8 chips", color="red", width=1)
        )
    layers.append(Points(CHANNELS[table.argmax(axis=0)], table.max(axis=0), "best reply", color="ink", size=6))
    if s.information == "fixed":
        layers.append(VLine(s.channels, color="grey"))
    return Plot(
        "More channels, or better ones?",
        Axis("Channels", "", (0, 33)),
        Axis("Rate", "jobs a round", (0, 1.1 * table.max())),
        layers,
    )


def chain(s: Settings, channels: int) -> Plot:
    p, last = float(success(s, channels)), s.run_length
    states, turn, gap = np.arange(last + 1), np.linspace(0, np.pi, 30), min(0.075 * (last + 1), 0.32)
    depth = 0.25 + 0.6 * states[1:-1, None] / max(last - 1, 1)
    back_x, back_y = states[1:-1, None] * (1 + np.cos(turn)) / 2, -0.16 - depth * np.sin(turn)
    loop_x, loop_y = 0.6 * gap * np.sin(2 * turn), 0.16 + 0.4 * np.sin(turn)
    layers: list[Layer] = [
        Line(strands([*back_x, loop_x]), strands([*back_y, loop_y]), f"failure, {1 - p:.3g}", color="red", width=1.5),
        Arrows([0, -0.2 * gap], [-0.28, 0.23], [0, 0.2 * gap], [0.12, -0.07], color="red", alpha=1),
        Arrows(states[:-1] + gap, 0, 1 - 2 * gap, 0, f"success, {p:.3g}", color="blue"),
        Points(states[:-1], 0, color="ink", marker="ring", size=22),
        Points(last, 0, color="green", size=24, alpha=0.5),
        Text([*states, last], [*0 * states, 0.3], [*map(str, states), "done"]),
    ]
    return Plot(
        "One operation, unopposed",
        Axis("", "", (-0.15 * (last + 1), last + 0.15 * (last + 1)), hidden=True),
        Axis("", "", (-1.15, 0.75), hidden=True),
        layers,
    )


def waiting(s: Settings, channels: int) -> Plot:
    mean, deviation, allotted = map(float, job_time(s, channels))
    layers: list[Layer] = [VLine(mean, "mean", color="grey"), VLine(allotted, "allotted", color="red")]
    longest = mean + 5 * deviation + 2
    if allotted <= LONGEST_JOB:
        stride = int(longest / 160) + 1
        finished = finished_by(
            run_chain(float(success(s, channels)), s.run_length, s.operations), stride, int(longest / stride)
        )
        middles = stride * np.arange(len(finished)) + (stride + 1) / 2
        layers.insert(0, Bars(middles, np.diff(finished, prepend=0) / stride, color="blue", width=0.9 * stride))
    else:
        layers.append(Text(longest / 2, 0.5, "too long to tabulate"))
    return Plot("The time of one job", Axis("Time", "looks", (0, longest)), Axis("Chance", "per look"), layers)
