"""The relativistic orotron: efficiency, focusing and lost electrons."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Run,
    Study,
    cached,
    choice,
    slider,
    spread,
    toggle,
)
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.electronics._orotron_plots import AMPLITUDE, PLACE, beam_plot, bunching_plot
from radiolab.physics import Real
from radiolab.physics.dynamics.orotron import Envelope, OperatingPoint, Orotron, Paths
from radiolab.plots import Axis, Color, HLine, Layer, Line, Plot, Points

__all__ = ["LAB"]

_GAMMAS = (1.0, 1.3, 1.6)


def _moves_freely(s: "_Settings") -> bool:
    return s.motion == "full"


class _Settings(LabSettings):
    slip: float = slider(-5, -20, 2, "Slip", unit="rad", main=True, help="Negative when the beam outruns the wave.")
    current_parameter: float = slider(2000, 10, 20_000, "Current", main=True, help="G: the beam's current times Q.")
    gamma: float = slider(1.3, 1, 3, "Lorentz factor", main=True, help="1 is a slow beam, and 2 is one of 511 kV.")
    cyclotron_ratio: float = slider(
        0.4, 0.05, 1, "Focusing", main=True, when=_moves_freely, help="The cyclotron frequency over the wave's."
    )
    motion: str = choice(
        "full", {"full": "free", "straight": "straight"}, "Motion", main=True, help="Straight is an infinite magnet."
    )
    envelope: Envelope = choice(
        "gaussian", ["uniform", "cosine", "gaussian"], "Envelope", help="The mode's field along the grating."
    )
    beam_gap: float = slider(0.1, 0.02, 1, "Gap", unit="v₀/ω", help="From the grating to the beam's lower edge.")
    beam_thickness: float = slider(1, 0.1, 2, "Beam thickness", unit="v₀/ω", help="The top feels a weaker field.")
    transit_angle: float = slider(100, 50, 200, "Transit angle", unit="rad", help="ωL/v₀: the grating's length.")
    rf_magnetic_field: bool = toggle(
        True,
        "The wave's magnetic field",
        when=lambda s: _moves_freely(s) and s.gamma > 1,
        help="It offsets the wave's sideways pull. The paper leaves it out.",
    )


def _tube(s: _Settings) -> Orotron:
    return Orotron(
        s.slip,
        s.gamma,
        s.cyclotron_ratio,
        s.envelope,
        s.beam_gap,
        s.beam_thickness,
        s.transit_angle,
        straight=not _moves_freely(s),
        wave_magnetic_field=s.rf_magnetic_field,
    )


def _doubts(tube: Orotron, amplitude: float, efficiency: float) -> list[str]:
    finer = replace(tube, layers=48, phases=48, refinement=1.5).transit(amplitude).efficiency
    if abs(finer - efficiency) <= 0.03 * efficiency + 1e-4:
        return []
    return [f"The orbits are tangled here: more electrons give an efficiency of {finer:.3g} at this amplitude."]


def _compute(s: _Settings, effort: Effort) -> Result:
    tube, current = _tube(s), s.current_parameter
    if effort.draft:
        tube = replace(tube, layers=8, phases=16, refinement=0.6)
    point = tube.operating_point(current, effort.pick(draft=12, full=40))
    effort.progress(0.5)
    weak, running = tube.transit(0).slope.real, point.amplitude > 0
    transit = tube.transit(point.amplitude)

    def plots() -> list[Plot]:
        shown = replace(tube, layers=effort.pick(draft=6, full=12), phases=12)
        paths = shown.paths(point.amplitude)
        return [
            beam_plot(shown, paths, point.amplitude, effort.pick(draft=8, full=16)),
            bunching_plot(paths),
            _balance_plot(tube, current, point, effort.pick(draft=13, full=41)),
            _start_plot(tube, current, weak),
            _budget_plot(replace(tube, phases=16).paths(point.amplitude)),
        ]

    notes = [] if running else ["The beam cannot make up the resonator's loss: there is no oscillation."]
    if point.threshold is not None:
        notes = ["Hard excitation: the tube runs if it is started, but does not start by itself."]
    return Result(
        {
            "start_current": 1 / weak if weak > 0 else None,
            "amplitude": point.amplitude,
            "threshold_amplitude": point.threshold,
            "efficiency": transit.efficiency if running else 0,
            "intercepted_fraction": transit.lost if running else 0,
            "frequency_shift": current * transit.slope.imag if running else None,
        },
        plots,
        warnings=_doubts(tube, point.amplitude, transit.efficiency) if running and not effort.draft else [],
        notes=notes,
    )


def _balance_plot(tube: Orotron, current: float, point: OperatingPoint, samples: int) -> Plot:
    amplitudes = np.linspace(0, tube.largest_amplitude(current), samples)
    gain = current * tube.slopes(amplitudes).real
    layers: list[Layer] = [HLine(1, "loss", color="grey"), Line(amplitudes, gain, "gain G S₁", color="blue")]
    if point.amplitude:
        layers.append(Points(point.amplitude, 1, "stable", color="green", size=10))
    if point.threshold is not None:
        layers.append(Points(point.threshold, 1, "unstable", color="red", marker="ring", size=10))
    top = 5 * max(1, np.ceil(gain.max() / 5))
    return Plot("Gain against loss", Axis(AMPLITUDE), Axis("Gain over loss", "", (-0.2 * top, top)), layers)


def _start_plot(tube: Orotron, current: float, weak: float) -> Plot:
    slips = np.linspace(-20, 2, 150)
    gain = current * tube.straight_small_signal(slips).real
    top = 5 * max(1, np.ceil(max(gain.max(), current * weak) / 5))
    layers = [
        HLine(1, "loss", color="grey"),
        Line(slips, gain, "straight motion", color="blue"),
        Points(tube.slip, current * weak, "this beam", color="red", size=9),
    ]
    return Plot("Will it start?", Axis("Slip", "rad", (-20, 2)), Axis("Weak-field gain", "", (-0.4 * top, top)), layers)


def _budget_plot(paths: Paths) -> Plot:
    layers = [
        Line(paths.place, 100 * (1 - paths.energy.mean(1)), "energy given up", color="green"),
        Line(paths.place, 100 * (1 - paths.alive.mean(1)), "electrons lost", color="red"),
    ]
    return Plot(
        "The beam's account", PLACE, Axis("Share", "%", (-10, 100 if paths.alive[-1].mean() < 0.7 else 35)), layers
    )


@cached
def _survey(tube: Orotron, current: float) -> tuple[float, bool, float]:
    """The efficiency, whether the excitation is hard, and the share lost; on fewer electrons, for scans."""
    coarse = replace(tube, layers=16, phases=16)
    point = coarse.operating_point(current, 20)
    transit = coarse.transit(point.amplitude)
    return transit.efficiency * (point.amplitude > 0), point.threshold is not None, transit.lost


def _efficiency_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    slips, tube = np.linspace(-16, 0, 49), _tube(s)
    colors: tuple[Color, ...] = ("blue", "orange", "green")

    def column(slip: float) -> list[tuple[float, bool, float]]:
        return [_survey(replace(tube, slip=slip, gamma=gamma), s.current_parameter) for gamma in _GAMMAS]

    found, x = np.full((len(slips), 3, 3), np.nan), Axis("Slip", "rad", (-16, 0))
    for index, values in enumerate(spread(column, slips[::-1])):
        found[-1 - index] = values
        efficiency, lost = [], []
        for gamma, color, (share, hard, gone) in zip(_GAMMAS, colors, found.transpose(1, 2, 0), strict=True):
            efficiency.append(Line(slips, np.where(share > 0, 100 * share, np.nan), color=color, dash="dashed"))
            efficiency.append(
                Line(slips, np.where((hard == 0) & (share > 0), 100 * share, np.nan), f"γ = {gamma:g}", color=color)
            )
            lost.append(Line(slips, 100 * gone, f"γ = {gamma:g}", color=color))
        plots = [
            Plot("Efficiency (dashed: hard start)", x, Axis("Efficiency", "%"), efficiency),
            Plot("Electrons lost", x, Axis("Share", "%", (0, 100)), lost),
        ]
        yield (index + 1) / len(slips), Result({}, plots)


_SLIPS = np.arange(-13.0, -2.0)


def _zones(run: Run, **changes: float) -> Real:
    """The survey as [quantity, gamma, slip]."""
    s = _Settings(**run.start_from(**changes).settings)
    rows = [[_survey(_tube(s.but(gamma=g, slip=slip)), s.current_parameter) for slip in _SLIPS] for g in _GAMMAS]
    return np.array(rows).transpose(2, 0, 1)


def _best(run: Run, **changes: float) -> Real:
    return _zones(run, **changes)[0].max(1)


def _percents(shares: Real) -> str:
    return ", ".join(f"{100 * share:.0f}" for share in shares) + " %"


def _like_straight(run: Run) -> tuple[bool, str]:
    free, straight = run()["efficiency"], run(motion="straight")["efficiency"]
    return abs(free / straight - 1) < 0.05, f"efficiency {free:.3f}, against {straight:.3f} for straight motion"


def _narrowing(run: Run) -> tuple[bool, str]:
    efficiency, hard, _ = _zones(run)
    edge = np.argmax(efficiency > 0, axis=1)
    ends = ", ".join(f"{slip:g}" for slip in _SLIPS[edge]).replace("-", "−")
    hard_edges = hard[np.arange(3), edge]
    return all(np.diff(edge) > 0) and hard_edges.all(), f"last slips {ends}; {hard_edges.sum():.0f} of 3 edges are hard"


def _relativity_helps(run: Run) -> tuple[bool, str]:
    best = _best(run)
    return best[1:].min() > best[0], f"best {_percents(best)} at γ = 1, 1.3, 1.6"


def _weak_focusing_hurts(run: Run) -> tuple[bool, str]:
    efficiency, _, lost = _zones(run, cyclotron_ratio=0.1)
    best, gone = efficiency.max(1), lost[np.arange(3), efficiency.argmax(1)]
    return all(best < _best(run)) and gone.min() > 0.1, f"best {_percents(best)}, with {_percents(gone)} lost"


_ASSUMED = "The paper gives no current, gap or beam size: these are ours."
_CLAIMS = [
    Holds("Fig. 1", "Strong focusing reproduces the one-dimensional theory", _like_straight, note=_ASSUMED),
    Holds(
        "Fig. 1",
        "The zone of oscillation narrows as γ grows, with hysteresis at its edge",
        _narrowing,
        note="At a fixed current, in steps of 1 rad.",
    ),
    Holds(
        "Fig. 1",
        "A relativistic beam is more efficient",
        _relativity_helps,
        note="To go on gaining beyond γ = 1.3, it needs more current than our fixed one.",
    ),
    Holds("Fig. 2", "Weak focusing lowers the efficiency, through interception", _weak_focusing_hurts),
    Unchecked(
        "Fig. 2",
        "With weak focusing the best efficiency hardly depends on γ",
        note="The relativistic advantage is indeed gone; how flat the result is hangs on the gap, which is not given.",
        show=lambda run: "; ".join(
            f"gap {gap}: {_percents(_best(run, cyclotron_ratio=0.1, beam_gap=gap))}" for gap in (0.1, 0.5)
        ),
        slow=True,
    ),
]


def _heavier_beam(draw: Draw) -> Predict:
    gamma = draw.number(2, 1.2, 3, 0.05)
    return Predict(
        "The price of heavy electrons",
        f"Use the weak-field formula to predict the start current of *Textbook: straight motion* at γ = {gamma:g}. "
        "Test your working at γ = 1 first. The beam fills the heights from 0.1 to 1.1.",
        lambda run: run("textbook", gamma=gamma)["start_current"],
        rel=0.02,
        hint="γ enters twice: through the electrons' inertia, and through how high the wave reaches.",
    )


def _weakest_magnet(draw: Draw) -> Measure:
    allowed = draw.pick(5, 10, 20)

    def weakest(run: Run) -> float:
        low, high = 0.1, 0.42
        for _ in range(5):
            middle = (low + high) / 2
            leaky = run(cyclotron_ratio=middle)["intercepted_fraction"] > allowed / 100
            low, high = (middle, high) if leaky else (low, middle)
        return (low + high) / 2

    return Measure(
        "The lightest magnet",
        f"Start from *Fig. 1: strong focusing*. What is the weakest *Focusing* that loses under {allowed} % of the beam?",
        weakest,
        abs=0.03,
        hint="Lower the focusing until red crosses line the grating, and read the share that is intercepted.",
    )


def _best_self_starting(run: Run) -> tuple[float, float, float]:
    """Efficiency, gap and slip from a grid search."""
    s, found = _Settings(**run.settings), []
    for gap, slip in product((0.45, 0.6, 0.75, 0.9), (-6.5, -7, -7.25, -7.5, -7.75, -8)):
        efficiency, hard, _ = _survey(_tube(s.but(beam_gap=gap, slip=slip)), s.current_parameter)
        found.append((efficiency * (not hard), gap, slip))
    return max(found)


def _rescue(draw: Draw) -> Design:
    return Design(
        "Live with a weak magnet",
        "Start from *Fig. 2: weak focusing*. Choose the gap and the slip so that the tube starts by itself, "
        "with at least 90 % of the best efficiency that these two settings can give it.",
        ["beam_gap", "slip"],
        {
            "it starts by itself": lambda run: run()["start_current"] < run.settings["current_parameter"],
            "90 % of the best efficiency": lambda run: run()["efficiency"] >= 0.9 * _best_self_starting(run)[0],
        },
        lambda run: dict(zip(("beam_gap", "slip"), _best_self_starting(run)[1:], strict=True)),
        preset="fig2",
        hint="Height saves electrons but weakens the coupling. More slip gives more energy, until the start turns hard.",
    )


_WEAK = Preset("Fig. 2: weak focusing", cyclotron_ratio=0.1)

LAB = Lab(
    name="relativistic_orotron",
    title="The relativistic orotron: efficiency, focusing and lost electrons",
    question="Is a relativistic beam still more efficient when the wave can pull it into the grating?",
    level="advanced",
    minutes=60,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "start_current": Metric("Start current", help="The current at which a weak field begins to grow."),
        "amplitude": Metric("Amplitude", help="The steady field F, at which the gain falls to the loss."),
        "threshold_amplitude": Metric("Threshold", help="With hard excitation, the field that must first be exceeded."),
        "efficiency": Metric("Efficiency", help="The share of the beam's kinetic energy given to the field.", digits=3),
        "intercepted_fraction": Metric("Intercepted", help="The share of electrons that are lost.", digits=3),
        "frequency_shift": Metric("Frequency shift", "ω/2Q", "How far the beam pulls the resonator's frequency."),
    },
    presets={
        "textbook": Preset(
            "Textbook: straight motion",
            motion="straight",
            envelope="uniform",
            gamma=1,
            slip=-2.606,
            current_parameter=100,
        ),
        "fig1": Preset("Fig. 1: strong focusing"),
        "hard": Preset("Hard excitation", gamma=1.6, slip=-8),
        "fig2": _WEAK,
        "fig2_as_printed": _WEAK.but("Fig. 2: no magnetic wave field", rf_magnetic_field=False),
    },
    studies={
        "efficiency": Study(
            "efficiency and slip", _efficiency_study, "Three Lorentz factors (Figs. 1, 2), each on 256 electrons."
        )
    },
    paper=Paper(
        'E. N. Odarenko, V. S. Chursin, A. A. Shmatko, "Nonlinear two-dimensional theory of a relativistic resonant '
        'O-type oscillator", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "Space charge, the spread of velocities, and every mode but one.",
    ),
    paper_claims=_CLAIMS,
    exercises={"start_current": _heavier_beam, "weakest_magnet": _weakest_magnet, "weak_focusing": _rescue},
)
