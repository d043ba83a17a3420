"""Cyclotron autoresonance, and what a noisy magnet does to it."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Study, choice, random_seed, scan, slider
from radiolab.labs._axes import round_up
from radiolab.labs.electronics._autoresonance_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.dynamics.cyclotron import Ensemble, Model, Orbit, Resonance
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.plots import Axis, Band, Bars, Color, Frames, HLine, Layer, Line, Plot, Points, Scale, VLine

__all__ = ["LAB"]

_MODELS: dict[Model, Color] = {"exact": "blue", "pendulum": "green", "linear": "purple"}
_GAIN = "Gain g = γ − γ₀"
_TURNS_DRAWN = 14


def _is_noisy(s: "_Settings") -> bool:
    return s.phase_diffusion > 0


class _Settings(LabSettings):
    refractive_index: float = slider(
        0.9, 0, 1.2, "Refractive index", step=0.005, main=True, help="At 1 the wave moves at the speed of light."
    )
    phase_diffusion: float = slider(
        1e-4, 0, 0.01, "Noise", step=1e-5, main=True, help="D: it spreads the phase of gyration by √(2Dτ)."
    )
    duration: float = slider(2000, 100, 20_000, "Duration", unit="1/ω", main=True, help="Of the run.")
    model: Model = choice("exact", list(_MODELS), "Model", main=True, help="The paper uses the last two.")
    start: str = choice(
        "centre",
        {"centre": "at the stable phase", "accelerating": "at the fastest gain", "uniform": "at all phases"},
        "Start",
        main=True,
        help="The electrons' first phase in the wave.",
    )
    wave_amplitude: float = slider(1e-3, 1e-5, 0.01, "Wave amplitude", help="ε = eE/mcω.")
    p_perp: float = slider(0.5, 0.1, 3, "Momentum across", unit="mc", help="At the start, across the magnetic field.")
    p_parallel: float = slider(1, 0, 5, "Momentum along", unit="mc", help="At the start, along the field and the wave.")
    correlation_time: float = slider(
        0, 0, 100_000, "Noise memory", unit="1/ω", when=_is_noisy, help="Its correlation time; 0 is white noise."
    )
    particles: int = slider(2000, 100, 20_000, "Electrons", help="Four times as many halve the random error.")
    seed: int = random_seed(when=_is_noisy)


_METRICS = {
    "cyclotron_ratio": Metric("Cyclotron ratio", help="Ω = eB/mω, tuned to resonance at the start."),
    "resonance_width": Metric("Resonance width", help="The full height of the pendulum's separatrix, in γ."),
    "bounce_frequency": Metric("Bounce frequency", "ω", "Of small swings about the stable phase."),
    "peak_gain": Metric("Peak gain", help="The most that an electron gains from the phase 0, without noise."),
    "mean_gain": Metric("Mean gain", help="Over the electrons, at the end.", digits=3),
    "mean_square_gain": Metric("Mean square gain", help="Over the electrons, at the end; not centred.", digits=3),
    "linear_mean_square": Metric("Linear theory", help="The same for the linear model from rest, in white noise."),
}


def _resonance(s: _Settings) -> Resonance:
    return Resonance(s.refractive_index, s.wave_amplitude, s.p_perp, s.p_parallel)


def _ensemble(s: _Settings, model: Model, count: int, effort: Effort) -> Ensemble:
    resonance = _resonance(s)
    phases = np.full(count if _is_noisy(s) else 1, resonance.stable_phase * (s.start == "centre"))
    if s.start == "uniform":
        phases = np.pi * ((2 * np.arange(count) + 1) / count - 1)
    return resonance.follow(
        model,
        phases,
        s.duration,
        s.phase_diffusion,
        s.correlation_time,
        seed=s.seed,
        angle_step=effort.pick(draft=0.2, full=0.05),
        progress=effort.progress,
    )


def _out_of_reach(s: _Settings) -> Result:
    index = np.array([0, 1.2])
    tuning = [
        HLine(0, color="grey"),
        Line(index, _resonance(s).gamma - index * s.p_parallel, "resonant field", color="blue"),
        VLine(s.refractive_index, "this wave", color="red"),
    ]
    return Result(
        dict.fromkeys(_METRICS),
        [Plot("No resonance", Axis("Refractive index"), Axis("Cyclotron ratio Ω"), tuning, wide=True)],
        warnings=["The electron outruns this slow wave, so no field tunes it. Lower the index or the momentum along."],
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    resonance = _resonance(s)
    if resonance.cyclotron_ratio <= 0:
        return _out_of_reach(s)
    count = min(s.particles, effort.pick(draft=200, full=s.particles))
    ensemble = _ensemble(s, s.model, count, effort)
    quiet = resonance.follow(s.model, 0, s.duration, angle_step=effort.pick(draft=0.05, full=0.02)).first

    def plots() -> list[Plot]:
        others = {m: _ensemble(s, m, min(count, 400), effort) for m in _MODELS if m != s.model and not effort.draft}
        noisy = resonance.follow(s.model, 0, s.duration, s.phase_diffusion, s.correlation_time, seed=s.seed)
        gains = _gain_axis(ensemble.gain)
        return [
            _phase_space_plot(resonance, ensemble, gains),
            _spiral_plot(resonance, noisy.first),
            _energy_plot(quiet, noisy.first if _is_noisy(s) else None),
            _diffusion_plot(s, others | {s.model: ensemble}),
            _histogram_plot(ensemble.final_gain, gains),
        ]

    errors = ensemble.final_gain.std() / np.sqrt(count), ensemble.mean_square_error[-1]
    return Result(
        {
            "cyclotron_ratio": resonance.cyclotron_ratio,
            "resonance_width": resonance.width,
            "bounce_frequency": resonance.bounce_frequency,
            "peak_gain": refine_peak(quiet.time, quiet.gain)[1],
            "mean_gain": ensemble.moments[0, -1],
            "mean_square_gain": ensemble.moments[1, -1],
            "linear_mean_square": resonance.linear_mean_square(s.phase_diffusion, s.duration),
        },
        plots,
        warnings=_doubts(s, resonance, ensemble),
        notes=["Random errors: ±{:.2g} in the mean gain, ±{:.2g} in its mean square.".format(*errors)] * _is_noisy(s),
    )


def _doubts(s: _Settings, resonance: Resonance, ensemble: Ensemble) -> list[str]:
    change = resonance.transverse_momentum(np.sqrt(ensemble.moments[1].max())) / s.p_perp - 1
    if s.model == "exact" or abs(change) < 0.3:
        return []
    return [f"This model holds the transverse momentum fixed, but such gains would change it by {change:.0%}."]


def _round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on, so that ranges move seldom."""
    return round_up(max(1e-6, value), (1, 2, 5))


def _gain_axis(gains: Real) -> Axis:
    top = _round_up(1.05 * abs(gains).max())
    return Axis(_GAIN, "", (-top if gains.min() < -0.1 * top else -0.1 * top, top))


def _phase_space_plot(resonance: Resonance, ensemble: Ensemble, gains: Axis) -> Plot:
    centre = np.degrees(resonance.stable_phase) if resonance.width else 0.0
    grid = centre + np.linspace(-180, 180, 91)
    phase = (np.degrees(ensemble.phase) - grid[0]) % 360 + grid[0]
    layers: list[Layer] = []
    if resonance.width:
        edge = resonance.separatrix(np.radians(grid))
        layers.append(Band(grid, -edge, edge, "trapped, for a pendulum", color="grey"))
    size = 4.5 if phase.shape[1] > 1 else 10
    if np.ptp(phase[0]) > 0:
        colours = Scale("Phase at the start", "°", (grid[0], grid[-1]))
        layers.append(Points(phase, ensemble.gain, values=phase[0], scale=colours, size=size))
    else:
        layers.append(Points(phase, ensemble.gain, "electrons", color="blue", size=size, alpha=0.7))
    ticks = {angle: f"{angle:.0f}".replace("-", "−") for angle in centre + np.arange(-180, 181, 90)}
    x = Axis("Phase θ from the wave's force", "°", (grid[0], grid[-1]), ticks=ticks)
    return Plot("The electrons", x, gains, layers, wide=True, frames=Frames(ensemble.time, "τ", start=-1))


def _spiral_plot(resonance: Resonance, orbit: Orbit) -> Plot:
    part = np.linspace(0, 1, 900)
    phase, gain = (np.interp(part * orbit.time[-1], orbit.time, a) for a in (np.unwrap(orbit.phase), orbit.gain))
    u = resonance.transverse_momentum(gain) * np.exp(1j * (phase + 2 * np.pi * _TURNS_DRAWN * part))
    reach = _round_up(1.05 * abs(u).max())
    return Plot(
        "One orbit, its turning slowed",
        Axis("Momentum along x", "mc", (-reach, reach)),
        Axis("Momentum along y", "mc", (-reach, reach)),
        [Line(u.real, u.imag, color="blue", width=1), Points(u[-1].real, u[-1].imag, "at the end", color="red")],
        equal=True,
    )


def _energy_plot(quiet: Orbit, noisy: Orbit | None) -> Plot:
    layers = []
    for orbit, label in ((quiet, "steady field"), (noisy, "noisy field")):
        if orbit is not None:
            stride = 1 + orbit.time.size // 3000
            layers.append(Line(orbit.time[::stride], orbit.gain[::stride], label))
    gains = _gain_axis(np.concatenate([layer.y for layer in layers]))
    return Plot("Its energy, from the phase 0", Axis("Time τ", "1/ω", (0, quiet.time[-1])), gains, layers)


def _theories(s: _Settings, time: Real, floor: float) -> list[Layer]:
    resonance = _resonance(s)
    if resonance.width and s.correlation_time > s.duration:
        centre = resonance.wandering_mean_square(s.phase_diffusion, s.correlation_time, time)
        return [Line(time, np.maximum(centre, floor), "paper's (10)", color="orange", dash="dashed")]
    linear = np.maximum(resonance.linear_mean_square(s.phase_diffusion, time), floor)
    layers: list[Layer] = [Line(time, linear, "theory", color="ink", dash="dotted")]
    if resonance.width:
        printed = resonance.push * s.phase_diffusion * time / (2 * abs(resonance.detuning))
        layers.append(Line(time, np.maximum(printed, floor), "paper's (9)", color="orange", dash="dashed"))
    return layers


def _diffusion_plot(s: _Settings, ensembles: dict[Model, Ensemble]) -> Plot:
    chosen = ensembles[s.model]
    time, square, error = chosen.time[1:], chosen.moments[1, 1:], chosen.mean_square_error[1:]
    top = 10 ** np.ceil(np.log10(max(3 * square.max(), 1e-12)))
    floor = 1e-7 * top
    layers: list[Layer] = [
        Line(
            time, np.maximum(ensembles[model].moments[1, 1:], floor), model, color=color, width=1.2 + (model == s.model)
        )
        for model, color in _MODELS.items()
        if model in ensembles
    ]
    if _is_noisy(s):
        low, high = np.maximum([square - 2 * error, square + 2 * error], floor)
        layers += [Band(time, low, high, color=_MODELS[s.model]), *_theories(s, time, floor)]
    x = Axis("Time τ", "1/ω", (time[0], time[-1]), log=True)
    return Plot("Spreading (band: 2 errors)", x, Axis("Mean of g²", "", (1e-5 * top, top), log=True), layers)


def _histogram_plot(final: Real, gains: Axis) -> Plot:
    counts, edges = np.histogram(final, 40, gains.limits)
    bars = Bars((edges[1:] + edges[:-1]) / 2, 100 * counts / final.size, width=edges[1] - edges[0], color="blue")
    return Plot("Energies at the end", gains, Axis("Electrons", "%"), [bars, VLine(final.mean(), "mean", color="red")])


def _index_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    near = np.array([0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005, 0.002])
    indices = np.r_[np.linspace(0, 0.8, 9), 1 - near, 1, 1 + near[::-1], 1.2]
    for done, found in scan(_compute, s, "refractive_index", indices):
        spread = np.sqrt(found["mean_square_gain"])
        curves = [
            Line(indices, found["resonance_width"], "resonance width", dash="dashed"),
            Line(indices, found["peak_gain"], "peak gain"),
            Line(indices, np.where(spread > 1e-9, spread, np.nan), f"rms gain of {s.particles} electrons"),
        ]
        x, y = Axis("Refractive index", "", (0, 1.2)), Axis("Change of γ", log=True)
        yield done, Result({}, [Plot("Approaching autoresonance", x, y, curves, wide=True)])


_AUTO = Preset("Autoresonance", refractive_index=1, phase_diffusion=0, start="accelerating", duration=20_000)

LAB = Lab(
    name="autoresonance",
    title="Cyclotron autoresonance, and what a noisy magnet does to it",
    question="How can a wave accelerate an electron without limit, and how steady must the magnet be?",
    level="advanced",
    minutes=55,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "ordinary": Preset("Ordinary resonance", refractive_index=0, phase_diffusion=0, start="uniform"),
        "autoresonance": _AUTO,
        "noisy_autoresonance": _AUTO.but("Autoresonance with noise", phase_diffusion=0.001),
        "diffusion": Preset("Diffusion in energy"),
        "formula9": Preset("The paper's linear model", model="linear"),
        "near": Preset("Near autoresonance", refractive_index=0.99),
        "wandering": Preset(
            "A wandering resonance", model="pendulum", phase_diffusion=0.01, correlation_time=100_000, duration=5000
        ),
    },
    studies={"index": Study("refractive index", _index_study, "The width, the peak gain and the rms gain.")},
    paper=Paper(
        'V. O. Buts, V. O. Chatska, "Anomalous influence of fluctuations on the dynamics of charged particles under '
        'autoresonance", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "Radiation, the wave's depletion, and the electric field that a changing magnet induces.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
