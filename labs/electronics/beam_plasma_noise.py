"""The beam-plasma amplifier: trapping, saturation and the noise pedestal."""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider, toggle
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics import Complex, Real
from radiolab.physics.dynamics.single_wave import Amplifier, Passage, separatrix
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.signals.noise import hermite_coefficients, hermite_nodes, pedestal_spectrum
from radiolab.plots import Arrows, Axis, Band, Frames, Layer, Line, Plot, Points, Scale

__all__ = ["LAB"]


class _Settings(LabSettings):
    length: float = slider(10, 0.5, 20, "Length", step=0.05, main=True, help="Of the tube, in units of 1/κ.")
    input_db: float = slider(-40, -80, -20, "Input level", unit="dB", main=True, help="Saturation is near 0 dB.")
    detuning: float = slider(0, -3, 3, "Detuning", main=True, help="Positive when the beam is faster than the wave.")
    noise: str = choice(
        "density",
        {"density": "beam density", "amplitude": "input level"},
        "What flickers",
        main=True,
        help="The source of the noise.",
    )
    noise_rms: float = slider(0.03, 0.001, 0.1, "Flicker", help="Its rms, relative to the mean.")
    damping: float = slider(0, 0, 1, "Damping", help="The wave's own attenuation per unit of length.")
    particles: int = slider(1024, 128, 4096, "Electrons", help="In one period. A long tube needs more.")
    log_pedestals: bool = toggle(False, "Sensitivity on a log scale", help="Changes only the picture.")


def _amplifier(s: _Settings) -> Amplifier:
    return Amplifier(10 ** (s.input_db / 20), s.length, s.detuning, s.damping, s.particles)


def _harmonics(tube: Amplifier, noise: str, rms: float, nodes: int) -> Complex:
    """The output's Hermite coefficients along the tube, as [order, place]."""
    factors = 1 + rms * hermite_nodes(nodes)[0]
    return hermite_coefficients([(tube.run(density=x) if noise == "density" else tube.run(x)).wave for x in factors])


def _noise_to_carrier(harmonics: Complex) -> Real:
    return power_db((abs(harmonics[1:]) ** 2).sum(0) / abs(harmonics[0]) ** 2)


def _paper_pedestal(passage: Passage) -> Real:
    """The paper's formula (3)."""
    return abs(3 / 4 * passage.wave + passage.place * passage.slope / 3) ** 2 / 2


def _doubts(tube: Amplifier, pedestals: tuple[Real, Real]) -> list[str]:
    finer = replace(tube, electrons=2 * tube.electrons).pedestals()
    change = max(abs(new[-1] / old[-1] - 1) for new, old in zip(finer, pedestals, strict=True))
    advice = "Raise Electrons, or shorten the tube."
    return [f"Twice as many electrons change a pedestal factor by {change:.0%}. {advice}"] * int(change > 0.1)


def _compute(s: _Settings, effort: Effort) -> Result:
    tube = replace(_amplifier(s), electrons=128, step=0.1) if effort.draft else _amplifier(s)
    passage, pedestals = tube.run(), tube.pedestals()
    effort.progress(0.2)
    harmonics = _harmonics(tube, s.noise, s.noise_rms, effort.pick(draft=9, full=21))
    saturation = passage.saturation()

    def plots() -> list[Plot]:
        along = Axis("Distance ξ", "1/κ", (0, 10 if s.length <= 10 else 20))
        return [
            _electrons_plot(replace(tube, electrons=effort.pick(draft=128, full=256)).run(film=True)),
            _growth_plot(tube, passage, along),
            _phase_plot(tube, passage, along),
            _pedestal_plot(passage, pedestals, along, s.log_pedestals),
            _spectrum_plot(harmonics[:, -1], s.noise_rms),
        ]

    return Result(
        {
            "growth_rate": round(tube.exponents().real.max(), 12),
            "saturation_length": saturation and saturation[0],
            "saturation_amplitude": saturation and saturation[1],
            "gain_db": amplitude_db(passage.wave[-1] / tube.signal),
            "pedestal_amplitude": pedestals[0][-1],
            "pedestal_density": pedestals[1][-1],
            "pedestal_density_paper": _paper_pedestal(passage)[-1],
            "noise_to_carrier_db": _noise_to_carrier(harmonics)[-1],
        },
        plots,
        warnings=[] if effort.draft else _doubts(tube, pedestals),
    )


def _electrons_plot(passage: Passage) -> Plot:
    rows = np.unique(np.linspace(0, len(passage.place) - 1, 61).round().astype(int))
    phase, grid = np.degrees(passage.phase[rows]) % 360, np.linspace(0, 720, 97)
    edge = separatrix(passage.wave[rows, None], np.radians(grid))
    electrons = Points(
        np.hstack([phase, phase + 360]),
        -np.tile(passage.lag[rows], 2),
        values=np.tile(phase[0], 2),
        scale=Scale("Phase at entry", "°", (0, 360)),
        size=4.5,
    )
    return Plot(
        "The electrons, seen from the wave",
        Axis("Phase θ", "°", (0, 720), ticks={tick: str(tick) for tick in range(0, 721, 180)}),
        Axis("Speed over the wave's, −p", "", (-6, 4)),
        [Band(grid, -edge, edge, "trapped by a steady wave", color="grey"), electrons],
        wide=True,
        frames=Frames(passage.place[rows], "ξ", start=-1),
    )


def _growth_plot(tube: Amplifier, passage: Passage, along: Axis) -> Plot:
    layers: list[Layer] = [
        Line(
            passage.place, amplitude_db(tube.small_signal(passage.place)), "small signal", color="grey", dash="dashed"
        ),
        Line(passage.place, amplitude_db(passage.wave), "wave", color="blue"),
    ]
    if saturation := passage.saturation():
        layers.append(Points(saturation[0], amplitude_db(saturation[1]), "saturation", color="red"))
    return Plot(
        "Growth", along, Axis("Amplitude |A|", "dB", (20 * np.floor(amplitude_db(tube.signal) / 20 - 0.4), 10)), layers
    )


def _phase_plot(tube: Amplifier, passage: Passage, along: Axis) -> Plot:
    linear, exact = (np.degrees(np.unwrap(np.angle(a))) for a in (tube.small_signal(passage.place), passage.wave))
    layers = [
        Line(passage.place, linear, "small signal", color="grey", dash="dashed"),
        Line(passage.place, exact, "wave", color="blue"),
    ]
    return Plot("Phase of the wave", along, Axis("arg A", "°"), layers)


def _pedestal_plot(passage: Passage, pedestals: tuple[Real, Real], along: Axis, log: bool) -> Plot:
    by_level, by_density, paper = (np.maximum(curve, 1e-12) for curve in (*pedestals, _paper_pedestal(passage)))
    limits = (1e-9, 100) if log else (0, 2.5 * np.ceil(max(by_density.max(), paper.max()) / 2.5))
    layers = [
        Line(passage.place, paper, "paper's (3)", color="grey", dash="dashed"),
        Line(passage.place, by_density, "to density", color="orange"),
        Line(passage.place, by_level, "to input", color="green"),
    ]
    return Plot("Sensitivity to flicker", along, Axis("Pedestal factor P", "", limits, log=log), layers)


def _spectrum_plot(harmonics: Complex, rms: float) -> Plot:
    offset = np.linspace(-12, 12, 241)
    output, flicker = (
        power_db(2 * pedestal_spectrum(c, offset)) for c in (harmonics / harmonics[0], np.array([1, rms]))
    )
    layers = [
        Line(offset, flicker, "the flicker", color="grey", dash="dashed"),
        Line(offset, output, "pedestal", color="orange"),
        Arrows(0, -100, 0, 100, "carrier", color="blue", width=2),
    ]
    return Plot(
        "Output spectrum",
        Axis("Offset × correlation time", "rad", (-12, 12)),
        Axis("Relative to the carrier", "dB", (-100, 5)),
        layers,
    )


@cached
def _along_fig2(tube: Amplifier) -> tuple[Passage, Real, Real]:
    return tube.run(), *tube.pedestals()


def _turning_points(run: Run, which: int) -> tuple[Real, Real]:
    """Places and heights of a pedestal's first maximum, the lowest point after it, and the highest point later on."""
    passage, *pedestals = _along_fig2(_amplifier(_Settings(**run.start_from("fig2").settings)))
    curve = pedestals[which]
    first, second = local_maxima(curve)[:2]
    turns = [first, first + np.argmin(curve[first:second]), second + np.argmax(curve[second:])]
    return passage.place[turns], curve[turns]


def _listed(places: Real, heights: Real) -> str:
    return ", ".join(f"{height:.3g} at ξ = {place:.1f}" for place, height in zip(places, heights, strict=True))


def _amplitude_noise_oscillates(run: Run) -> tuple[bool, str]:
    places, (peak, dip, later) = found = _turning_points(run, 0)
    return dip < 0.2 * min(peak, later) and places[0] < run()["saturation_length"], _listed(*found)


def _density_noise_jumps(run: Run) -> tuple[bool, str]:
    places, (peak, dip, later) = found = _turning_points(run, 1)
    return abs(places[0] - run()["saturation_length"]) < 1 and dip < 0.7 * peak < 0.5 * later, _listed(*found)


def _density_noise_dominates(run: Run) -> tuple[bool, str]:
    density, level = (run("limiter", noise=noise)["noise_to_carrier_db"] for noise in ("density", "amplitude"))
    return density > level + 10, f"at saturation {density:.1f} dB, against {level:.1f} dB for the input's".replace(
        "-", "−"
    )


def _formula_ratios(run: Run) -> str:
    passage, _, exact = _along_fig2(_amplifier(_Settings(**run.start_from("fig2").settings)))
    rows = np.searchsorted(passage.place, [0.99, 4.99, 9.99, 12.34])
    return "formula over model: " + _listed(passage.place[rows], _paper_pedestal(passage)[rows] / exact[rows])


_CLAIMS = [
    Holds(
        "Text",
        "Noise from the input level grows exponentially, then oscillates",
        _amplitude_noise_oscillates,
        note="The paper's model and input level are on missing pages; these verdicts are for our stand-in.",
    ),
    Holds("Fig. 2", "The density pedestal rises and falls near the first maximum, then jumps", _density_noise_jumps),
    Holds("Text", "Noise in the beam's density raises the background strongly", _density_noise_dominates),
    Unchecked(
        "Eq. (3)",
        "A formula for the height of the density pedestal",
        note="Its normalisation is not shown. It seems to hold the scaled input fixed, where we hold the real one.",
        show=_formula_ratios,
    ),
]


def _weaker_input(draw: Draw) -> Predict:
    drop = draw.integer(20, 10, 40)
    return Predict(
        "A weaker input",
        f"Start from *Trapping*, and lower the input by {drop} dB. How much further along the tube will the wave "
        "saturate? Work it out from the growth rate first.",
        lambda run: run(length=14, input_db=-40 - drop)["saturation_length"] - run()["saturation_length"],
        abs=0.1,
        hint="The saturated amplitude stays the same. Turn the decibels into a number of e-foldings.",
    )


@cached
def _quietest(tube: Amplifier, rms: float) -> tuple[float, float]:
    """The length up to 10 with over 35 dB of gain and the least amplitude noise, and that noise."""
    passage, noise = tube.run(), _noise_to_carrier(_harmonics(tube, "amplitude", rms, 9))
    best = np.argmin(np.where(amplitude_db(passage.wave / tube.signal) > 35, noise, np.inf))
    return round(passage.place[best], 2), noise[best]


def _cleanest_tube(draw: Draw) -> Design:
    level = draw.integer(-46, -54, -44)

    def best(run: Run) -> tuple[float, float]:
        return _quietest(_amplifier(_Settings(input_db=level)), run.settings["noise_rms"])

    return Design(
        "Cut the tube",
        f"The input is at {level} dB, and its level flickers. Choose a length of at most 10 that gives over 35 dB of "
        "gain, with a noise within 1 dB of the least possible. Explain why that length does not cure density noise.",
        ["length"],
        {
            "a length of at most 10": lambda run: run.settings["length"] <= 10,
            "over 35 dB of gain": lambda run: run()["gain_db"] > 35,
            "noise within 1 dB of the least": lambda run: run()["noise_to_carrier_db"] < best(run)[1] + 1,
        },
        lambda run: {"length": best(run)[0]},
        fixed={"noise": "amplitude", "input_db": level},
        hint="Where does a change of the input move the output least? Try the sensitivity on a log scale.",
        explain=True,
    )


def _more_power(draw: Draw) -> Design:
    more = draw.pick(50, 30, 70, 100)

    def enough(run: Run) -> bool:
        return run()["saturation_amplitude"] ** 2 >= (1 + more / 100) * run(detuning=0)["saturation_amplitude"] ** 2

    return Design(
        "More power from the same beam",
        f"Start from *Trapping*. By the detuning alone, raise the saturated power by at least {more} %.",
        ["detuning"],
        {f"{more} % more saturated power": enough},
        lambda run: {"detuning": next(x for x in (1, 1.3, 1.6) if enough(run.start_from(detuning=x)))},
        preset="trapping",
        hint="Trapped electrons end up at about the wave's speed. How can they have more to give up on the way?",
    )


LAB = Lab(
    name="beam_plasma_noise",
    title="The beam-plasma amplifier: trapping, saturation and the noise pedestal",
    question="Where along an amplifier is the signal cleanest, and does saturation suppress every kind of noise?",
    level="advanced",
    minutes=50,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "growth_rate": Metric("Growth rate", "κ", "Of the fastest small-signal wave."),
        "saturation_length": Metric("Saturates at", "1/κ", "The first maximum of the amplitude."),
        "saturation_amplitude": Metric("Saturated amplitude", help="|A| at that maximum."),
        "gain_db": Metric("Gain", "dB", "From the input to the end of the tube."),
        "pedestal_amplitude": Metric(
            "Pedestal P, input", help="The output's pedestal over the flicker's spectrum.", digits=3
        ),
        "pedestal_density": Metric("Pedestal P, density", help="The same for a flickering beam density.", digits=3),
        "pedestal_density_paper": Metric(
            "Pedestal P, paper", help="The paper's formula (3) for a flickering density.", digits=3
        ),
        "noise_to_carrier_db": Metric("Noise to carrier", "dB", "All of the pedestal's power over the line's."),
    },
    presets={
        "bunching": Preset("Bunching", length=6.5),
        "small_signal": Preset("Small signal", input_db=-80, length=6, log_pedestals=True),
        "beyond_cutoff": Preset("Beyond the cutoff", detuning=2.3, log_pedestals=True),
        "trapping": Preset("Trapping", length=20),
        "limiter": Preset("A limiter", noise="amplitude", length=7.65, log_pedestals=True),
        "fig2": Preset("Fig. 2: density noise", length=14),
    },
    paper=Paper(
        "The last page of a short communication (received 1979, revised 1980), which shows no author, title or "
        "journal. It builds on T. M. O'Neil, J. H. Winfrey, J. H. Malmberg, Phys. Fluids 14, 1204 (1971), and on "
        "Onishchenko et al., JETP Letters 12, 407 (1970).",
        "rebuilt",
        "The beam's temperature and own field, other waves, and noise as fast as the transit.",
    ),
    paper_claims=_CLAIMS,
    exercises={"weaker_input": _weaker_input, "cleanest_length": _cleanest_tube, "more_power": _more_power},
)
