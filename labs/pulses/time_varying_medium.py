"""A wave whose medium suddenly starts to conduct."""

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, choice, slider, toggle
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Draw, Measure, Predict
from radiolab.labs.pulses import _time_varying_medium_plots as plots
from radiolab.physics import Real
from radiolab.physics.media.time_jump import HalfSheet, Jump, LineCurrents, Source, time_steps
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.numerics.roots import root

__all__ = ["LAB"]


class _Settings(LabSettings):
    source: str = choice(
        "paper",
        {"paper": "the paper's wave", "line": "one line current", "pair": "a pair of lines"},
        "Source",
        help="It runs on after the jump.",
        main=True,
    )
    loss_tangent: float = slider(0.2, 0, 4, "Loss tangent", step=0.01, help="Of the medium after the jump.", main=True)
    time_periods: float = slider(
        4, 0, 20, "Time after the jump", unit="periods", step=0.05, help="Of the first wave.", main=True
    )
    radius_wl: float = slider(
        2, 0.6, 8, "Circle's radius", unit="λ", step=0.05, help="Where the pattern is measured.", main=True
    )
    spacing_wl: float = slider(
        0.25, 0.05, 1, "Pair's spacing", unit="λ", help="Along x.", when=lambda s: s.source == "pair"
    )
    phase_deg: float = slider(
        90, 0, 180, "Pair's phase lag", unit="°", help="Of the right-hand line.", when=lambda s: s.source == "pair"
    )
    normalised: bool = toggle(
        False, "Scale the pattern to its peak", help="Shows its shape when it has grown faint.", main=True
    )


def _source(s: _Settings) -> Source:
    if s.source == "pair":
        return LineCurrents((-s.spacing_wl / 2, s.spacing_wl / 2), (1, np.exp(-1j * np.radians(s.phase_deg))))
    return HalfSheet() if s.source == "paper" else LineCurrents()


def _directivity(amplitude: Real) -> float:
    return float((len(amplitude) - 1) / np.trapezoid((amplitude / amplitude.max()) ** 2))


def _lobe_count(half: Real) -> int:
    """Maxima round the whole circle that stand 5 % of the peak above the pass to any higher ground."""
    ring = np.append(half, half[-2:0:-1])
    ring = np.append(np.roll(ring, -int(ring.argmin())), ring.min())

    def pass_height(slope: Real, higher: Real) -> float:
        return float(slope[: int(higher.argmax()) or None].min())

    count = 0
    for i in local_maxima(ring):
        left, right = ring[i::-1], ring[i:]
        # Of two mirror twins only one looks past the other, so a shallow dip does not make two lobes.
        ground = max(pass_height(left, left > ring[i]), pass_height(right, np.append(False, right[1:] >= ring[i])))
        count += ring[i] - ground >= 0.05 * ring.max()
    return count


def _plane_wave_note(jump: Jump) -> str:
    if jump.loss_tangent >= 2:
        return "A plane wave in this medium dies away without oscillating."
    forward, backward = map(abs, jump.split())
    return (
        f"A plane wave keeps {jump.frequency_ratio.real:.3f} of its frequency, and splits into a forward wave of "
        f"amplitude {forward:.3f} and a backward one of {backward:.3f}."
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    jump, source, draft, time, radius = Jump(s.loss_tangent), _source(s), effort.draft, s.time_periods, s.radius_wl
    degrees = np.linspace(0, 180, 91 if draft else 361)
    x, y = radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))
    before = abs(source.before(x, y))
    unit, free = before.max(), float(abs(jump.free_factor(time)))
    now = abs(jump.field(source, x, y, time_steps(time), fine=not draft or s.source != "paper")[0]) / unit
    return Result(
        {
            "peak_ratio": now.max(),
            "forward_ratio": now[0],
            "side_ratio": now[len(now) // 2],
            "back_ratio": now[-1],
            "directivity": _directivity(now),
            "directivity_before": _directivity(before),
            "lobes": _lobe_count(now),
            "free_factor": free,
        },
        lambda: [
            plots.field_plot(jump, source, time, radius, unit, draft),
            plots.pattern_plot(degrees, before / unit, now, free, s.normalised),
            plots.history_plot(jump, source, time, radius, unit, draft),
            plots.plane_wave_plot(jump),
        ],
        notes=[_plane_wave_note(jump)],
    )


def _splits(run: Run) -> tuple[bool, str]:
    backward = abs(Jump(0.2).split()[1])
    return backward > 0.01, f"the backward wave has the amplitude {backward:.3f} at a loss tangent of 0.2"


def _peak_falls(run: Run) -> tuple[bool, str]:
    peaks = [
        run(loss_tangent=loss, radius_wl=r, time_periods=t)["peak_ratio"]
        for loss in (0.05, 0.5, 2)
        for r in (1, 4)
        for t in (0.25, 4)
    ]
    return max(
        peaks
    ) < 1, f"{run()['peak_ratio']:.3f} at our usual settings, and at most {max(peaks):.3f} at twelve others"


def _forward_directivity(run: Run) -> str:
    usual, lossy = (
        m["directivity"] * (m["forward_ratio"] / m["peak_ratio"]) ** 2 for m in (run(), run("sheet_dominates"))
    )
    return f"forward directivity 2 before; {usual:.2f} at a loss tangent of 0.2, {lossy:.2f} at 0.5"


def _new_lobe(run: Run) -> tuple[bool, str]:
    m = run()
    return m["lobes"] > 1, f"{m['lobes']:.0f} lobes: {m['forward_ratio']:.3f} forward and {m['back_ratio']:.3f} back"


def _antenna_changes(run: Run) -> tuple[bool, str]:
    ratios = [m["back_ratio"] / m["forward_ratio"] for m in (run(), run("pair", time_periods=1.5), run("pair"))]
    return ratios[
        0
    ] > 0.2, "back / front: {:.2f} for the paper's wave; for our pair {:.2f} until the news comes, then {:.2f}".format(
        *ratios
    )


_CLAIMS = [
    Holds("Text", "The jump makes a forward and a backward wave", _splits),
    Holds("Text", "The pattern's maximum generally falls", _peak_falls),
    Unchecked(
        "Text",
        "The directive properties generally weaken",
        note="The paper states no measure. We find it so for the original lobe at high loss.",
        show=_forward_directivity,
    ),
    Holds(
        "Text",
        "One lobe can become several",
        _new_lobe,
        note="We trace the new lobe to the sheet of current that (1) implies.",
    ),
    Holds(
        "Text",
        "The jump markedly changes an antenna's pattern",
        _antenna_changes,
        note="For the field (1). A compact antenna's changes less, and only within the distance that light has covered since.",
    ),
]


def _first_change(draw: Draw) -> Predict:
    radius, spacing = draw.number(5, 3, 8, 0.5), draw.number(0.25, 0.25, 1, 0.25)
    return Predict(
        "When does the news arrive?",
        f"A pair of lines {spacing:g} λ apart is watched from a circle of radius {radius:g} λ. What is the first moment "
        "at which the shape of its pattern can change? Check that until then the two directivities are equal.",
        lambda run: radius - spacing / 2,
        unit="periods",
        abs=0.03,
        hint="Only the currents can tell one direction from another. Which point of the circle is nearest to one?",
    )


def _slower_ringing(draw: Draw) -> Predict:
    ratio = draw.number(0, 0, 0.9, 0.05)
    outcome = f"ring at {ratio:g} of its old frequency" if ratio else "just stop oscillating"
    return Predict(
        "A wave that slows down",
        f"At what loss tangent does a plane wave {outcome}? Check it on the last plot.",
        lambda run: root(lambda loss: (Jump(loss).frequency_ratio ** 2).real - ratio**2, 0, 4),
        rel=0.02,
        hint="Write the damping in terms of the loss tangent, and put it into the new frequency.",
    )


def _equal_lobes(draw: Draw) -> Measure:
    radius = draw.number(2, 1.5, 4, 0.25)

    def excess(loss: float) -> float:
        back, front = abs(Jump(loss).field(HalfSheet(), np.array([-radius, radius]), np.zeros(2), time_steps(20))[0])
        return float(np.log(back / front))

    return Measure(
        "Back equals front",
        f"For the paper's wave, on a circle of radius {radius:g} λ and 20 periods after the jump, find the loss tangent "
        "at which the back lobe equals the front one. Why does the pair of lines stay far from that at the same loss?",
        lambda run: root(excess, 0.15, 0.7, 1e-3),
        rel=0.03,
        explain=True,
        hint="Scale the pattern to its peak. How far has each of the two lobes come through the lossy medium?",
    )


LAB = Lab(
    name="time_varying_medium",
    title="A wave whose medium suddenly starts to conduct",
    question="If all space turns lossy at one instant, the same everywhere, how can an antenna's pattern change?",
    level="advanced",
    minutes=50,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "peak_ratio": Metric(
            "Peak", help="The largest amplitude on the circle, over the largest before the jump.", digits=3
        ),
        "forward_ratio": Metric("Forward", help="The amplitude at 0°, on the same scale.", digits=3),
        "side_ratio": Metric("Side", help="At 90°.", digits=3),
        "back_ratio": Metric("Back", help="At 180°.", digits=3),
        "directivity": Metric(
            "Directivity", help="The peak of |E|² over its mean, on this circle: a lossy medium has no far zone."
        ),
        "directivity_before": Metric("Directivity before", help="The same before the jump."),
        "lobes": Metric("Lobes", help="Those that stand out by 5 % of the peak; a round pattern has none."),
        "free_factor": Metric("Old wave |T|", help="What is left of the wave from before the jump.", digits=3),
    },
    presets={
        "line": Preset("One line current", source="line", time_periods=1.5),
        "pair": Preset("A real antenna", source="pair"),
        "paper": Preset("The paper's wave"),
        "sheet_dominates": Preset("The sheet dominates", loss_tangent=0.5, normalised=True),
        "overdamped": Preset("Overdamped", source="line", loss_tangent=3, radius_wl=0.7, time_periods=1),
    },
    paper=Paper(
        'I. Yu. Vorgul, "Transformation of an asymmetric cylindrical field in a non-stationary conducting medium in the '
        'two-dimensional case", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "Any reaction of the currents to the new medium, and a jump that takes time or fills only part of space.",
    ),
    paper_claims=_CLAIMS,
    exercises={"first_change": _first_change, "slower_ringing": _slower_ringing, "equal_lobes": _equal_lobes},
)
