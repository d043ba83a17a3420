"""A lab that draws every kind of layer, refuses, warns, and is slow on request."""

import time
from dataclasses import replace

import numpy as np

from radiolab import Lab, LabError, LabSettings, Metric, Result, Study, slider, toggle
from radiolab import plots as p


class Settings(LabSettings):
    waves: float = slider(3, 1, 9, "Waves", step=0.1)
    decay: float = slider(0.1, 1e-3, 10, "Decay", zero=True)
    slow: bool = toggle(False, "Slow")


def compute(s, effort):
    if s.waves == 7:
        raise LabError("Seven waves <b>resonate</b>.")
    if s.slow:
        time.sleep(effort.pick(draft=0.05, full=0.5))
    x, t = np.linspace(0, 1, 120), np.linspace(0, 1, 30)
    wave = np.exp(-2j * np.pi * s.waves * x - s.decay * x)
    angle, unit = np.linspace(-180, 180, 361), p.Axis("x", "m", (0, 1))
    rgb = np.stack(np.broadcast_arrays(x, x[:, None], 0.5), axis=-1)
    scale = p.Scale("Field", "V/m", palette="diverging")
    plots = [
        p.Plot(
            "Frames",
            unit,
            p.Axis("Height", "m"),
            [
                p.Band(x, -abs(wave), abs(wave), "envelope"),
                p.Line(x, np.sin(2 * np.pi * (s.waves * x - t[:, None])), "wave"),
                p.Points(t[:, None], 0, "bead", marker="diamond"),
                p.VLine(0.3, "rule"),
                p.HLine([0.5, -0.5]),
                p.VSpan(0.8, 0.9, "span"),
                p.HSpan(0.7, 0.8),
                p.Text(0.5, 1, "$$crest$$", anchor="bottom"),
            ],
            frames=p.Frames(t, "t", "ns", start=10),
        ),
        p.Plot(
            "Phasor",
            unit,
            p.Axis("y", "m"),
            [
                p.Image(x, x[:60], wave * np.sin(2 * np.pi * x[:60, None]), scale),
                p.Shape(*p.circle(0.5, 0.25, 0.1), "rod", color="ink"),
                p.Arrows([0.1, 0.8], 0.1, 0.1, [0.2, 0.05], "flow"),
                p.Line(*p.contours(x, x[:60], np.hypot(x, x[:60, None]), [0.4]), "contour", color="white"),
            ],
            equal=True,
        ),
        p.Plot(
            "Polar",
            p.Axis("Angle", "°"),
            p.Axis("Level", "dB", (-30, 0)),
            [
                p.Line(angle, -30 * np.sin(s.waves * np.radians(angle) / 2) ** 2, "pattern"),
                p.VLine(40, "bearing"),
            ],
            polar="up",
        ),
        p.Plot(
            "Half",
            p.Axis("Angle", "°", (0, 180)),
            p.Axis("Gain"),
            [p.Line(angle[180:], 3 * np.sin(np.radians(angle[180:])) ** 2)],
            polar="right",
        ),
        p.Plot(
            "Bars",
            p.Axis("Kind", ticks={0: "one", 1: "two"}),
            p.Axis("Count", log=True),
            [p.Bars([0, 1], [1e-57, 3e-52], base=1e-60)],
        ),
        p.Plot("Picture", p.Axis("f", "Hz", log=True), p.Axis("y"), [p.Picture(np.geomspace(1, 1e6, 120), x, rgb)]),
    ]
    warnings = ["Too many waves for this grid."] * (s.waves > 8)
    return Result({"waves": s.waves}, plots, warnings=warnings, files={"note.txt": lambda: f"{s.waves}"})


def restless(s, effort):
    """One plot whose layers change their number, order and look with every setting."""
    n, x, unit = round(s.waves), np.linspace(0, 1, 20), p.Axis("x", "m", (0, 1), hidden=True)
    look = {"color": ("blue", "red", "green")[n % 3], "alpha": s.waves / 9}
    layers = [p.Line(x, x**k, dash=("solid", "dashed")[n % 2], width=n, **look) for k in range(1, n)] + [
        p.Points(x, x / n, marker=("circle", "cross", "square")[n % 3], size=2 * n, **look),
        p.Text(0.5, 0.8, f"n = {n}", anchor=("left", "top", "center")[n % 3], color=look["color"]),
        p.Arrows(0.2, 0.5, 0.1, 0.05 * n, **look),
        p.Shape(*p.circle(0.5, 0.5, 0.2), outline=n % 2 == 0, **look),
    ]
    return Result({"waves": s.waves}, [p.Plot("Restless", unit, unit, layers[:: 1 if n % 2 else -1])])


def endless(s):
    for step in range(1, 2000):
        time.sleep(0.03)
        yield step / 2000, Result({}, [p.Plot("So far", p.Axis("n"), p.Axis("n"), [p.Line([0, step], [0, step])])])


LAB = Lab(
    name="sampler",
    title="Sampler",
    settings_class=Settings,
    compute=compute,
    metrics={"waves": Metric("Waves")},
    studies={"endless": Study("endless", endless)},
)
RESTLESS = replace(LAB, compute=restless)
