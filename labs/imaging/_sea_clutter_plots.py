"""The pictures of sea_clutter."""

import numpy as np

from radiolab import cached
from radiolab.labs.imaging._sea_clutter_setup import ANISOTROPY, LONGEST_LAG_S, SLICK_S, Settings, sea
from radiolab.labs.imaging._sea_clutter_teaching import PAPER_DIRECTION, PAPER_SPEED, PAPER_VARIATION
from radiolab.physics import Real
from radiolab.physics.signals.wind_clutter import Correlations, Gusts, SmoothedRecord, WindClutter, echo_pattern
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    HSpan,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    VLine,
    VSpan,
    circle,
)

_PIXELS = 80
_LOOKS = np.arange(-90, 91, 5.0)
_LEVEL = Axis("Change", "rms", (-5.5, 4))
_READINGS: dict[str, Color] = {"speed": "blue", "direction": "orange"}

_snapshot = cached(Gusts.snapshot)


def scene(s: Settings) -> Plot:
    reach = 600 if s.range_m <= 400 else 2200
    place = np.linspace(-reach, reach, _PIXELS)
    gusts = _snapshot(sea(s).gusts, _PIXELS, float(place[1] - place[0]), s.seed)
    around, arc = np.linspace(0, 2 * np.pi, 121), np.radians(s.look_deg + s.sector_deg * np.linspace(-0.5, 0.5, 61))
    pattern, bar = s.range_m * echo_pattern(around, ANISOTROPY), min(s.gust_scale_m, 1.8 * reach)
    layers: list[Layer] = [
        Image(place, place, gusts - gusts.mean(), Scale("Gust", "rms", (-3, 3), "diverging"), alpha=0.8),
        Line(*circle(0, 0, s.range_m), color="ink", dash="dotted", width=1),
        Line(pattern * np.sin(around), pattern * np.cos(around), "mean echo", color="purple", width=1.5),
        Shape(np.r_[0, s.range_m * np.sin(arc)], np.r_[0, s.range_m * np.cos(arc)], color="green", alpha=0.2),
        Line(s.range_m * np.sin(arc), s.range_m * np.cos(arc), "sector", color="green", width=5),
        Shape(
            reach * np.array([0, 0.025, 0.025, -0.025, -0.025]),
            reach * np.array([0.08, 0.02, -0.06, -0.06, 0.02]),
            color="ink",
            alpha=1,
        ),
        Arrows(-0.85 * reach, 0.92 * reach, 0, -0.35 * reach, color="ink"),
        Line([-0.9 * reach, -0.9 * reach + bar], [-0.92 * reach] * 2, color="ink", width=3),
        Text(
            [-0.8 * reach, -0.9 * reach],
            [0.8 * reach, -0.82 * reach],
            ["wind", "gust scale" + " (cut)" * (bar < s.gust_scale_m)],
            anchor="left",
        ),
    ]
    return Plot(
        "The scene (synthetic)",
        Axis("Abeam", "m", (-reach, reach)),
        Axis("Ahead", "m", (-reach, reach)),
        layers,
        equal=True,
    )


def histories(record: SmoothedRecord, slick: bool) -> list[Plot]:
    count = record.series.shape[1]
    shown = slice(None, None, max(1, count // 1400))
    minutes, length = (np.arange(count) * record.step / 60)[shown], count * record.step / 60
    x = Axis("Time", "min", (0, length))
    marks: list[Layer] = (
        [VSpan(length / 2 - SLICK_S / 30, length / 2 + SLICK_S / 20, "slick", color="green", alpha=0.3)]
        if slick
        else []
    )
    radar, speed, _ = record.series[:, shown]
    both = [
        Line(minutes, speed, "wind speed", color="blue", width=1),
        Line(minutes, radar, "radar", color="red", width=1),
    ]
    after = [
        Line(minutes, radar, "before", color="grey", width=1, alpha=0.5),
        Line(minutes, record.cleaned[shown], "after", color="red", width=1.2),
    ]
    return [
        Plot("The record, smoothed", x, _LEVEL, [*marks, *both]),
        Plot("The radar with the wind removed", x, _LEVEL, [*marks, *after]),
    ]


def against_lag(record: SmoothedRecord, theory: Correlations | None) -> Plot:
    measured, chance = record.correlations(LONGEST_LAG_S), record.chance_level()
    layers: list[Layer] = [HSpan(-chance, chance, "chance", color="grey"), VLine(0, color="grey", dash="dotted")]
    for row, (name, color) in enumerate(_READINGS.items()):
        layers.append(Line(measured.lags, measured.values[row], name, color=color))
        if theory is not None:
            layers.append(
                Line(theory.lags, theory.values[row], "theory" * (row == 1), color="ink", dash="dashed", width=1)
            )
    return Plot(
        "Radar against anemometer",
        Axis("The radar is first by", "s", (-LONGEST_LAG_S, LONGEST_LAG_S)),
        Axis("Correlation", "", (-1, 1)),
        layers,
        wide=theory is None,
    )


@cached
def _round_the_ship(s: Settings) -> Real:
    """The two peak correlations and the variation at _LOOKS. Port mirrors starboard, and flips the direction's sign."""

    def peaks(clutter: WindClutter) -> tuple[float, float, float]:
        found = clutter.correlations(s.filter_s, LONGEST_LAG_S, 256)
        return found.best_speed[0], found.best_direction, found.variation

    starboard = np.array([peaks(sea(s.but(look_deg=look))) for look in _LOOKS[_LOOKS >= 0]])
    return np.vstack([starboard[:0:-1] * [1, -1, 1], starboard]).T


def against_look(s: Settings) -> list[Plot]:
    speed, direction, variation = _round_the_ship(s.but(look_deg=0, slick_depth=0, record_min=10, seed=0))
    x, now = Axis("Look angle", "°", (-95, 95)), VLine(s.look_deg, color="green")

    def quoted(values: dict[int, float], color: Color, label: str = "") -> Points:
        return Points(list(values), list(values.values()), label, color=color, marker="diamond", size=10)

    correlations = [
        now,
        Line(_LOOKS, speed, "speed", color="blue"),
        Line(_LOOKS, direction, "direction", color="orange"),
        quoted(PAPER_SPEED, "blue", "the paper"),
        quoted(PAPER_DIRECTION, "orange"),
    ]
    levels = [now, Line(_LOOKS, variation, "theory", color="red"), quoted(PAPER_VARIATION, "red", "the paper")]
    return [
        Plot("Where to look", x, Axis("Peak correlation", "", (-1, 1)), correlations),
        Plot(
            "How much the echo wanders", x, Axis("Rms / mean", "", (0, 0.15 * np.ceil(variation.max() / 0.15))), levels
        ),
    ]
