"""The paper's pulse and coating, and the claims and exercises of pulse_absorbers."""

from dataclasses import replace

import numpy as np

from radiolab import Run, cached
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure
from radiolab.physics import Real
from radiolab.physics.media.absorbers import Coating
from radiolab.physics.numerics.peaks import local_maxima, maximize
from radiolab.physics.signals.transients import DampedSeries, DoubleExponential

_PAPER = Coating(1, 0.25, (2, 1), (0.01, 0.01))


def video_pulse(rise_ps: float) -> DoubleExponential:
    return DoubleExponential.peaking_at(rise_ps * 1e-12, 1.001)


def _first_extrema(admittance: float) -> Real:
    """The echo of one period at its first dip, at the next crest, and at its lowest."""
    series = DampedSeries(2e-9, 640e9)
    reflection = replace(_PAPER, admittance=admittance).stack().response(series.frequency).reflection
    time, echo = series.waveform(reflection * video_pulse(50).spectrum(series.frequency))
    echo = echo[(time > 20e-12) & (time < 1e-9)]
    dip = local_maxima(-echo)[0]
    return np.array([echo[dip], echo[dip : echo.argmin()].max(), echo.min()])


def _three_echoes(run: Run) -> tuple[bool, str]:
    peaks = _first_extrema(0)
    return list(np.sign(peaks)) == [-1, 1, -1], "{:+.3f}, {:+.3f}, {:+.3f}".format(*peaks)


def _film_lowers(run: Run) -> tuple[bool, str]:
    peaks = _first_extrema(0.5)
    return bool(all(abs(peaks[1:]) < abs(_first_extrema(0)[1:]))), "{:+.3f}, {:+.3f}, {:+.3f}".format(*peaks)


def _metal_hidden(run: Run) -> tuple[bool, str]:
    front, echoes = run("fig4")["peak_reflection"], [run(periods=n)["screen_echo"] for n in (7, 8, 9, 15)]
    shown = "the metal's echo is {:.3f}, {:.3f}, {:.3f}, {:.3f} for 7, 8, 9, 15 periods".format(*echoes)
    return echoes[1] < front, f"{shown}; the front face's is {front:.3f}"


def _settles(run: Run) -> tuple[bool, str]:
    shares = [run("fig4", periods=n)["reflected"] for n in (7, 10, 20)]
    return max(shares) < 1.1 * min(shares), "in air, reflected {:.3f}, {:.3f}, {:.3f} for 7, 10, 20 periods".format(
        *shares
    )


def _open_reflects_less(run: Run) -> tuple[bool, str]:
    shares = [run(periods=n, backing=backing)["reflected"] for n in (1, 20) for backing in ("air", "metal")]
    return shares[0] < shares[1] / 5, "{:.3f} against {:.2f} for one period; {:.3f} against {:.3f} for 20".format(
        *shares
    )


def _turns_to_metal(run: Run) -> tuple[bool, str]:
    coatings = (replace(_PAPER, periods=n, admittance=0.1, fixed_total=True) for n in (50, 200, 1000))
    shares = [coating.energy_shares(video_pulse(25), 0.3)[0] for coating in coatings]
    return shares[0] < shares[1] < shares[2], "reflected {:.2f}, {:.2f}, {:.2f} for 50, 200, 1000 periods".format(
        *shares
    )


def _ridge(run: Run) -> tuple[bool, str]:
    weak, strong = (run("fig7", film_admittance=y)["best_periods"] for y in (0.4, 0.6))
    return weak > strong, f"the best number of periods is {weak:.0f} for an admittance of 0.4, and {strong:.0f} for 0.6"


CLAIMS = [
    Holds("Fig. 2", "The two faces and the metal give a minimum, a maximum and a minimum", _three_echoes),
    Holds(
        "Fig. 2",
        "A film of admittance 0.5 lowers the peaks",
        _film_lowers,
        note="Except the first, which never reaches the film.",
    ),
    Holds(
        "Fig. 3",
        "Beyond 7 periods the metal cannot be noticed",
        _metal_hidden,
        note="Nearly so. Our measure is that its echo falls below the front face's, and that takes 9 periods.",
    ),
    Holds("Figs. 3, 4", "The response settles at 7 to 10 periods", _settles, note="Taken as true within 10 %."),
    Holds("Fig. 4", "The stack in air reflects far less than on metal", _open_reflects_less, note="For few periods."),
    Unchecked(
        "Figs. 5, 6",
        "At a fixed thickness, absorption is greatest for 5 to 10 periods",
        note="The zones were read from plots that we could not see, and our scale of admittance is inferred. "
        "By energy the optimum lies there for admittances of 0.4 to 0.6.",
        show=lambda run: (
            f"best: {run('fig5')['best_periods']:.0f} for Fig. 5, {run('fig6')['best_periods']:.0f} for Fig. 6"
        ),
    ),
    Holds(
        "Text", "With still more periods the coating reflects like metal", _turns_to_metal, note="Though very slowly."
    ),
    Holds(
        "Fig. 7",
        "The maximum depends on both the admittance and the periods",
        _ridge,
        note="The figure's values were not available.",
    ),
]


def salisbury(draw: Draw) -> Measure:
    gap, rise = draw.integer(12, 6, 20, 2), draw.integer(120, 80, 200, 20)
    return Measure(
        "A perfect absorber, and a pulse",
        f"Give the *Salisbury screen* a gap of {gap} mm (*Thickness of layer 2*). At one frequency it still reflects "
        f"nothing. Guess what share it absorbs of a pulse that rises in {rise} ps, then measure it. Explain the "
        "result with the plot *Frequency by frequency*.",
        lambda run: run("salisbury", d2_mm=gap, rise_ps=rise)["absorbed"],
        abs=0.005,
        explain=True,
        hint="Where in frequency is the pulse's energy, and what does the screen do there?",
    )


def best_periods(draw: Draw) -> Measure:
    admittance = draw.number(0.25, 0.15, 0.35, 0.01)
    return Measure(
        "A rule for the best number",
        f"In the preset *Fig. 7*, find the best number of periods for admittances of 0.5 and 1, and guess a rule. "
        f"Use it to predict the best number for {admittance:g}, and check.",
        lambda run: run("fig7", film_admittance=admittance)["best_periods"],
        abs=1,
        hint="Films much closer together than the pulse is long act as one conducting medium.",
    )


@cached
def _fewest(target: float) -> tuple[int, float]:
    """The fewest of the paper's periods that absorb so much, and their best admittance."""

    def best(periods: int) -> tuple[float, float]:
        return maximize(
            lambda y: replace(_PAPER, periods=periods, admittance=y).absorbed(video_pulse(50), 0.3), 0.1, 2, 0.01
        )

    return next((periods, found[0]) for periods in range(1, 31) if (found := best(periods))[1] >= target)


def fewest_periods(draw: Draw) -> Design:
    target = draw.pick(0.9, 0.75, 0.8, 0.85, 0.875)
    return Design(
        "The thinnest coating",
        f"Start from *Fig. 3: seven periods*. Absorb at least {target:g} of the pulse with as few periods as can do it.",
        ["periods", "film_admittance"],
        {
            f"at least {target:g} absorbed": lambda run: run()["absorbed"] >= target,
            "no more periods than needed": lambda run: run.settings["periods"] <= _fewest(target)[0],
        },
        lambda run: dict(zip(("periods", "film_admittance"), _fewest(target), strict=True)),
        preset="fig3",
        hint="Each number of periods has its own best admittance: look along a column of the map.",
    )
