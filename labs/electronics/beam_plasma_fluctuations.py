"""Amplification in a random plasma: when the average stops being typical."""

from typing import NamedTuple

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, random_seed, slider
from radiolab.labs.electronics._beam_plasma_fluctuations_teaching import CLAIMS, EXERCISES, paper_critical_time
from radiolab.physics import Complex, Real
from radiolab.physics.dynamics.random_medium import (
    Averaged,
    Noise,
    RandomSystem,
    sampled_growth,
    sampled_spread,
    spatial_power,
    spatial_scales,
    temporal_beam_plasma,
)
from radiolab.physics.numerics.decibels import DB_PER_NEPER
from radiolab.physics.signals.noise import red_noise
from radiolab.plots import Axis, Band, Bars, HLine, Layer, Line, Plot, Points, VLine, strands

__all__ = ["LAB"]

_ORDERS = np.arange(1, 9)


def _in_space(s: "_Settings") -> bool:
    return s.fluctuation == "space"


def _is_random(s: "_Settings") -> bool:
    return s.density_rms > 0


class _Settings(LabSettings):
    density_rms: float = slider(
        0.02, 0, 0.05, "Fluctuation", step=0.001, main=True, help="The rms of the plasma's density over its mean."
    )
    length: float = slider(60, 5, 500, "Length", main=True, help="A distance in units of v/ωp, or a time in 1/ωp.")
    correlation: float = slider(
        2, 0.1, 20, "Correlation", main=True, when=_is_random, help="The size of a clump, in the units of the length."
    )
    noise_model: str = choice(
        "white",
        ["white", "exponential"],
        "Noise model",
        main=True,
        when=_is_random,
        help="The paper replaces the clumps by white noise of the same strength.",
    )
    fluctuation: str = choice(
        "space",
        {"space": "in space", "time": "in time"},
        "Density varies",
        main=True,
        help="And so does the wave grow.",
    )
    beam_ratio: float = slider(0.01, 1e-4, 0.05, "Beam density", help="Over the plasma's.")
    frequency_ratio: float = slider(
        0.95, 0.5, 0.97, "Signal frequency", unit="ωp", when=_in_space, help="Gain and noise both rise towards 1."
    )
    wavenumber_ratio: float = slider(
        1, 0.5, 1.5, "Wavenumber", unit="ωp/v", when=lambda s: not _in_space(s), help="Growth is fastest near 1."
    )
    moment_order: int = slider(4, 1, 8, "Moment order", when=_in_space, help="The power m whose mean is followed.")
    realisations: int = slider(2000, 100, 20_000, "Realisations", when=_is_random, help="How many plasmas are drawn.")
    seed: int = random_seed(when=_is_random)


_METRICS = {
    "growth_clean": Metric("Clean growth", help="The amplitude's growth rate in a uniform plasma.", digits=5),
    "growth_mean": Metric("Growth of mean", help="The growth rate of the mean signal.", digits=5),
    "growth_second": Metric("Growth of power", help="The growth rate of the mean square.", digits=5),
    "growth_moment": Metric("Growth of moment", help="That of the mean m-th power, in space only.", digits=5),
    "critical_length": Metric("Critical length", help="Over it the mean square gains a factor e on the squared mean."),
    "mean_gain_db": Metric("Gain of the mean", "dB", "From the exact equations of the moments.", digits=5),
    "log_variance_ratio": Metric("ln(1 + Δ)", help="Δ is the output's variance over its squared mean; exact."),
    "typical_gain_db": Metric("Typical gain", "dB", "The mean of the decibels over the realisations.", digits=5),
}


class _Problem(NamedTuple):
    """`scale` turns a distance or a time into the system's own variable."""

    system: RandomSystem
    scale: float
    noise: Noise


def _problem(s: _Settings) -> _Problem:
    if _in_space(s):
        scale, sensitivity = spatial_scales(s.beam_ratio, s.frequency_ratio)
        system, rms = spatial_power(1), s.density_rms * sensitivity
    else:
        system, scale, rms = temporal_beam_plasma(s.wavenumber_ratio, s.beam_ratio), s.wavenumber_ratio, s.density_rms
    return _Problem(system, scale, Noise(rms, scale * s.correlation, s.noise_model == "white"))


def _refusal(s: _Settings, noise: Noise) -> str | None:
    if _in_space(s) and noise.rms > 1 / 3:
        return (
            "The permittivity would often cross zero, where this model fails. Lower the fluctuation or the frequency."
        )
    if _in_space(s) and not noise.white and noise.rms * noise.correlation > 2:
        return (
            "Clumps this long and strong let the rarest ones rule the means. Lower the correlation or the fluctuation."
        )
    return None


@cached
def _power(order: int, noise: Noise, draft: bool) -> Averaged:
    return spatial_power(order).averaged(noise, *((1e-2, 60) if draft else ()))


def _compute(s: _Settings, effort: Effort) -> Result:
    system, scale, noise = _problem(s)
    if refusal := _refusal(s, noise):
        return Result(dict.fromkeys(_METRICS), [_density_plot(s, wide=True)], warnings=[refusal])
    draft, span, points = effort.draft, scale * s.length, effort.pick(draft=30, full=60)
    if _in_space(s):
        moments = [_power(order, noise, draft) for order in (1, 2, s.moment_order)]
    else:
        moments = [each.averaged(noise, *((1e-2, 60) if draft else (1e-4, 450))) for each in (system, system.squared())]
    first, second = moments[:2]
    mean, square = (moment.log_signal(span, points).real for moment in (first, second))
    count = min(s.realisations, 300 if draft else s.realisations) if _is_random(s) else 1
    step = 0.4 if draft else 0.1
    logs = system.realisations(noise, span, points, count, seed=s.seed, step=step, progress=effort.progress)
    excess = scale * (second.growth - 2 * first.growth) * _is_random(s)
    critical, variance = 1 / excess if excess >= 1e-9 else None, np.maximum(square - 2 * mean, 0) * _is_random(s)

    def plots() -> list[Plot]:
        clean = system.averaged(noise._replace(rms=0)).log_signal(span, points).real
        place, levels = np.linspace(0, s.length, points + 1), DB_PER_NEPER * (np.array([mean, square / 2]) - clean)
        gains = DB_PER_NEPER * (logs.real - clean[:, None])
        reach = _round_up(max(np.percentile(abs(gains[-1]), 99.5), abs(levels[:, -1]).max()))
        gain = Axis("Gain less the clean gain", "dB", (-reach, reach))
        return [
            _gains_plot(s, place, gains, levels, gain),
            _density_plot(s),
            _histogram_plot(gains[-1], levels[:, -1], gain),
            _variance_plot(s, place[1:], variance, logs, critical),
            _moments_plot(s, logs.real, draft) if _in_space(s) else _dispersion_plot(s),
        ]

    error = DB_PER_NEPER * logs[-1].real.std() / np.sqrt(count)
    unconverged = not draft and not all(moment.converged for moment in moments)
    return Result(
        {
            "growth_clean": round(scale * system.clean_growth, 13),
            "growth_mean": round(scale * first.growth, 13),
            "growth_second": round(scale * second.growth, 13),
            "growth_moment": scale * moments[2].growth if _in_space(s) else None,
            "critical_length": critical,
            "mean_gain_db": DB_PER_NEPER * mean[-1],
            "log_variance_ratio": variance[-1],
            "typical_gain_db": DB_PER_NEPER * logs[-1].real.mean(),
        },
        plots,
        warnings=["The equations of the highest moment have not converged: its growth is rough."] * unconverged,
        notes=[f"The typical gain of {count} realisations has a random error of ±{error:.2g} dB."] * _is_random(s),
    )


def _round_up(decibels: float) -> float:
    return next(reach for reach in (1, 3, 6, 15, 30, 60, 120, 250, 1.1 * decibels + 1) if reach > decibels)


def _along(s: _Settings) -> Axis:
    return Axis("Distance", "v/ωp", (0, s.length)) if _in_space(s) else Axis("Time", "1/ωp", (0, s.length))


def _density_plot(s: _Settings, wide: bool = False) -> Plot:
    place = np.linspace(0, s.length, 800)
    clumps = red_noise(np.random.default_rng(s.seed).standard_normal(place.size), np.exp(-place[1] / s.correlation))
    layers: list[Layer] = [Line(place, 1 + s.density_rms * clumps, color="purple", width=1.2)]
    if _in_space(s):
        layers.append(HLine(s.frequency_ratio**2, "resonant with the signal", color="red"))
    return Plot("One synthetic plasma", _along(s), Axis("Density over its mean", "", (0.8, 1.2)), layers, wide=wide)


def _gains_plot(s: _Settings, place: Real, gains: Real, levels: Real, gain: Axis) -> Plot:
    some = np.pad(gains[:, :30], ((1, 0), (0, 0))).T
    typical, error = np.r_[0, gains.mean(1)], np.r_[0, 2 * gains.std(1) / np.sqrt(gains.shape[1])]
    layers = [
        Line(strands([place] * len(some)), strands(some), "single plasmas", color="grey", width=0.8, alpha=0.7),
        Band(place, typical - error, typical + error, color="green"),
        Line(place, typical, "typical (± 2 errors)", color="green", width=2.5),
        Line(place, np.r_[0, levels[0]], "mean signal", color="blue", width=2.5),
        Line(place, np.r_[0, levels[1]], "rms signal", color="red", width=2.5),
    ]
    return Plot("The same amplifier in many plasmas", _along(s), gain, layers, wide=True)


def _histogram_plot(gains: Real, levels: Real, gain: Axis) -> Plot:
    power = 10 ** ((gains - gains.max()) / 10)
    counts, edges = np.histogram(gains, 41, gain.limits)
    carried = np.histogram(gains, edges, weights=power / power.sum())[0]
    middles, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    layers = [
        Bars(middles, 100 * counts / gains.size, "of the plasmas", width=width, color="green", alpha=0.6),
        Bars(middles, 100 * carried, "of the power", width=width, color="red", alpha=0.45),
        VLine(levels[0], "mean", color="blue"),
    ]
    return Plot("Who carries the power?", gain, Axis("Share", "%"), layers)


def _variance_plot(s: _Settings, place: Real, exact: Real, logs: Complex, critical: float | None) -> Plot:
    sampled, error = sampled_spread(logs)
    layers: list[Layer] = [
        Band(place, sampled - 2 * error, sampled + 2 * error, color="orange"),
        Line(place, sampled, "sampled (± 2 errors)", color="orange"),
        Line(place, exact, "exact", color="blue"),
    ]
    if not _in_space(s) and _is_random(s):
        printed = paper_critical_time(s.beam_ratio / s.wavenumber_ratio**2) / _problem(s).noise.strength
        layers.append(Line(place, place * s.wavenumber_ratio / printed, "rate of (29)", color="grey", dash="dashed"))
    if critical is not None and critical < s.length:
        layers.append(VLine(critical, "critical", color="red"))
    return Plot(
        "Loss of the regular signal", _along(s), Axis("ln(1 + Δ)", "", (0, max(1.25 * exact.max(), 1e-3))), layers
    )


def _moments_plot(s: _Settings, logs: Real, draft: bool) -> Plot:
    _, scale, noise = _problem(s)
    exact = scale * np.array([_power(order, noise, draft).growth for order in _ORDERS.tolist()]) / _ORDERS
    sampled, error = np.divide(sampled_growth(logs[len(logs) // 2 - 1], logs[-1], _ORDERS), s.length / 2)
    layers = [
        HLine(scale, "clean", color="grey"),
        Band(_ORDERS, sampled - 2 * error, sampled + 2 * error, color="orange"),
        Points(_ORDERS, sampled, "sampled", color="orange"),
        Line(_ORDERS, exact, "exact", color="blue"),
        Points(s.moment_order, exact[s.moment_order - 1], color="blue", marker="ring", size=12),
    ]
    spread = max(exact[-1] - scale, 0.01 * scale)
    y = Axis("Growth rate over m", "ωp/v", (scale - 0.4 * spread, scale + 1.2 * spread))
    return Plot("Each moment outgrows the last", Axis("Order m of the moment", "", (0.5, 8.5)), y, layers)


def _dispersion_plot(s: _Settings) -> Plot:
    k = np.linspace(0.5, 1.5, 101)
    waves = k[:, None] * np.linalg.eigvals([temporal_beam_plasma(each, s.beam_ratio).steady for each in k])
    layers = [
        Line(strands([k] * 3), strands(np.sort(waves.imag).T[1:]), "frequencies", color="blue"),
        Line(k, 5 * waves.real.max(1), "growth × 5", color="red"),
        VLine(s.wavenumber_ratio, color="grey"),
    ]
    return Plot(
        "Waves of the clean plasma", Axis("Wavenumber", "ωp/v", (0.5, 1.5)), Axis("Rate", "ωp", (-0.05, 1.9)), layers
    )


LAB = Lab(
    name="beam_plasma_fluctuations",
    title="Amplification in a random plasma: when the average stops being typical",
    question="If an amplifier's medium is random, over what length does a regular signal survive?",
    level="advanced",
    minutes=55,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "paper_space": Preset("The paper: in space"),
        "clean_space": Preset("A uniform plasma", density_rms=0),
        "intermittency": Preset("Intermittency", density_rms=0.03, length=500),
        "long_correlation": Preset("Long clumps", noise_model="exponential", correlation=20),
        "clean_time": Preset("A steady plasma", fluctuation="time", density_rms=0),
        "paper_time": Preset("The paper: in time", fluctuation="time", density_rms=0.05),
    },
    paper=Paper(
        'A. V. Buts, V. A. Chatskaya, O. F. Tyrnov, "Influence of plasma density fluctuations on plasma-beam '
        'interaction", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "Saturation, which a real wave meets long before the largest gains here, and all temperatures.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
