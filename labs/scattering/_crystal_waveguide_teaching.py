"""The claims and exercises of crystal_waveguide."""

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.constants import EPS0
from radiolab.physics.numerics.peaks import maximize
from radiolab.physics.numerics.roots import root


def _frequency(where: str, what: str, printed: float, preset: str, metric: str, note: str = "") -> Quantity:
    return Quantity(where, what, printed, lambda run: run(preset)[metric], unit="GHz", rel=0.01, note=note)


def _bulk_ratio(run: Run, inductance: float, low: float, high: float) -> float:
    """With the channel's capacitance chosen so that its band ends where the wall's begins."""
    start = run.start_from("fig4", inductance_nh=inductance)
    capacitance = root(lambda c: start(channel_pf=c)["bulk_high_ghz"] - start()["wall_edge_ghz"], low, high, rel=1e-3)
    found = start(channel_pf=capacitance)
    return found["bulk_high_ghz"] / found["bulk_low_ghz"]


def _odd_mode_takes_over(run: Run, preset: str, low: float, high: float) -> float:
    def margin(capacitance: float) -> float:
        start, end = (run(preset, channel_pf=capacitance, phase_deg=phase) for phase in (0, 180))
        return start["mode2_ghz"] - np.fmin(end["mode1_ghz"], end["wall_edge_ghz"])

    return root(margin, low, high, rel=2e-3)


def _band_meets_wall(run: Run) -> tuple[bool, str]:
    excess = [run(p)["wall_edge_ghz"] / edge - 1 for p, edge in (("fig4", 12.75), ("fig5", 8.18), ("fig6", 5.95))]
    return max(map(abs, excess)) < 0.02, "the wall's edge is {:+.1%}, {:+.1%}, {:+.1%} from the paper's".format(*excess)


_BULK = [("4", 4, 9.81, 12.75), ("5", 6, 6.35, 8.18), ("6", 8, 4.68, 5.95)]
_MODES = [
    ("8", "fig8", "Three rows, 0.8 pF, 40°", 11.338, 12.385),
    ("9", "paper", "Three rows, 1.2 pF, 120°", 11.084, 11.273),
    ("14", "fig14", "Two rows, 2 pF, 120°", 8.51, 8.71),
    ("15", "fig15", "Two rows, 2.5 pF, 40°", 6.87, 7.54),
]
CLAIMS: list[Claim] = [
    *(
        _frequency(f"Fig. {figure}", f"Period {period} mm: the pass band {verb} at", printed, f"fig{figure}", metric)
        for figure, period, low, high in _BULK
        for verb, printed, metric in (("starts", low, "bulk_low_ghz"), ("ends", high, "bulk_high_ghz"))
    ),
    Holds(
        "Figs. 4-6",
        "Each of these bands ends where the wall's begins",
        _band_meets_wall,
        note="Taken as true within 2 %.",
    ),
    Quantity("Text", "The bulk band's ratio at 0.2 nH", 1.3, lambda run: _bulk_ratio(run, 0.2, 0.8, 1.1), abs=0.05),
    Quantity("Text", "The bulk band's ratio at 0.1 nH", 1.2, lambda run: _bulk_ratio(run, 0.1, 1.2, 1.6), abs=0.05),
    *(
        _frequency(f"Fig. {figure}", f"{guide}: the {name} mode", printed, preset, metric)
        for figure, preset, guide, even, odd in _MODES
        for name, printed, metric in (("even", even, "mode1_ghz"), ("odd", odd, "mode2_ghz"))
    ),
    Quantity(
        "Text",
        "Three rows: the odd mode ends the band above",
        0.68,
        lambda run: _odd_mode_takes_over(run, "paper", 0.55, 0.9),
        unit="pF",
        rel=0.05,
    ),
    Quantity(
        "Text",
        "Two rows: the odd mode ends the band above",
        2,
        lambda run: _odd_mode_takes_over(run, "fig14", 1.7, 2.4),
        unit="pF",
        rel=0.05,
    ),
    Quantity("Text", "Three rows: the best band ratio", 1.12, lambda run: run("best_three")["band_ratio"], abs=0.005),
    _frequency("Text", "Three rows: the centre of the best band", 10.85, "best_three", "centre_ghz"),
    Quantity("Text", "Two rows: the best band ratio", 1.158, lambda run: run("best_two")["band_ratio"], abs=0.005),
    _frequency("Text", "Two rows: the centre of the best band", 7.08, "best_two", "centre_ghz"),
    Quantity(
        "Text",
        "Three rows at 0.94 pF: the centre",
        10.7,
        lambda run: run(channel_pf=0.94)["centre_ghz"],
        unit="GHz",
        rel=0.02,
    ),
    Quantity(
        "Text",
        "Two rows at 2.25 pF: the centre",
        7.3,
        lambda run: run("fig14", channel_pf=2.25)["centre_ghz"],
        unit="GHz",
        rel=0.02,
    ),
]


def wall_estimate(draw: Draw) -> Predict:
    inductance, height = draw.number(0.2, 0.1, 0.5, 0.02), 1.6e-3
    permittivity = draw.pick(2.2, 2.6, 3, 3.4)
    plates = EPS0 * permittivity * 4e-3**2 / height
    return Predict(
        "Estimate the wall's edge",
        f"One cell is a capacitor: plates 4 mm square and 1.6 mm apart, filled with ε = {permittivity:g}. The post "
        f"joins them through L = {inductance:g} nH in series with the strip's 0.42 nH. At what frequency does this "
        "resonate? Compare with *Wall's edge*, and say why the lab's value is lower.",
        lambda run: 1e-9 / (2 * np.pi * np.sqrt((inductance + 0.42) * 1e-9 * plates)),
        unit="GHz",
        rel=0.02,
        explain=True,
        hint="The capacitance is ε₀ε times the area over the spacing. Leave out the circuit's own capacitor.",
    )


def centre_the_band(draw: Draw) -> Design:
    target = draw.number(10.5, 8, 9.7, 0.05)
    return Design(
        "Centre the band",
        f"Start from *Figs. 9, 10: three rows*. Retune the channel so that its single-mode band is centred on {target:g} GHz.",
        ["channel_pf"],
        {f"centre within 0.05 GHz of {target:g}": lambda run: abs(run()["centre_ghz"] - target) <= 0.05},
        lambda run: {
            "channel_pf": round(root(lambda c: run(channel_pf=c)["centre_ghz"] - target, 0.8, 2.5, rel=1e-3), 3)
        },
        hint="More capacitance lowers the circuit's resonance, and the band with it.",
    )


def widest_band(draw: Draw) -> Measure:
    return Measure(
        "The widest band",
        "The uniform crystal promises a band ratio of 1.3. Start from *Figs. 9, 10: three rows*, and move only the "
        "channel's capacitance. What is the best *Band ratio*, and what ends the band there?",
        lambda run: maximize(lambda c: run(channel_pf=c)["band_ratio"], 0.6, 1, rel=0.02)[1],
        abs=0.003,
        explain=True,
        hint="The plot of the band ratio has one summit. Look at which curve bounds the green band on each side of it.",
    )
