"""Best signal-to-noise ratio for an array above the ground."""

from contextlib import suppress

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.arrays._array_over_ground_teaching import CLAIMS, EXERCISES
from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.antennas.ground_noise import Mast, MastElement, best_amplitudes, best_currents, hermitian_form
from radiolab.physics.media.soils import HF_SOILS
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Arrows, Axis, Bars, Color, Layer, Line, Plot, Points, Shape, VLine, VSpan, rectangle

__all__ = ["LAB"]

_GROUNDS: dict[str, complex | None] = {"perfect": None, **HF_SOILS, "absorber": 1}
_WEIGHTS = {"free_space": "free space", "matched": "matched", "paper": "amplitudes", "optimum": "optimum"}
_GAIN_DBI = (-35, 25)
_SUPERDIRECTIVE = 10


def _several(s: "_Settings") -> bool:
    return s.elements > 1


def _bright_sky(s: "_Settings") -> bool:
    return s.sky_k > 0


class _Settings(LabSettings):
    elements: int = slider(8, 1, 32, "Elements", help="One above another on the mast.", main=True)
    spacing_wl: float = slider(
        0.5,
        0.25,
        1,
        "Spacing",
        unit="λ",
        help="Below half a wavelength the optimum turns superdirective.",
        when=_several,
    )
    height_wl: float = slider(3, 0.5, 20, "Height", unit="λ", help="Of the lowest element.", main=True)
    element: MastElement = choice(
        "isotropic",
        {"isotropic": "isotropic", "horizontal": "horizontal dipole", "vertical": "vertical dipole"},
        "Element",
        help="The isotropic one is polarised horizontally.",
    )
    ground: str = choice(
        "perfect",
        ["perfect", "sea", "wet", "average", "dry", "absorber"],
        "Ground",
        help="Soils as near 30 MHz; the absorber reflects nothing.",
    )
    signal_elevation_deg: float = slider(
        2.865, 0.5, 89, "Signal elevation", unit="°", log=False, step=0.1, help="Above the horizon.", main=True
    )
    noise_low_deg: float = slider(
        30, 0, 90, "Noise from", unit="°", help="The lower edge of the bright band of sky.", when=_bright_sky
    )
    noise_high_deg: float = slider(90, 0, 90, "Noise up to", unit="°", help="Its upper edge.", when=_bright_sky)
    sky_k: float = slider(
        40000,
        0,
        1e6,
        "Sky temperature",
        unit="K",
        step=100,
        help="The brightness of the band; the rest of the sky is cold.",
        main=True,
    )
    receiver_k: float = slider(100, 10, 3000, "Receiver noise", unit="K", help="Referred to the output of the array.")
    ground_k: float = slider(
        290,
        0,
        330,
        "Ground temperature",
        unit="K",
        help="The ground glows as much as it absorbs.",
        when=lambda s: s.ground != "perfect",
    )
    weights: str = choice(
        "paper",
        {
            "free_space": "steered as in free space",
            "matched": "matched to the signal",
            "paper": "best amplitudes",
            "optimum": "best amplitudes and phases",
        },
        "Weights",
        help="The paper keeps the matched phases and finds the best amplitudes.",
        main=True,
        when=_several,
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.noise_low_deg > s.noise_high_deg:
        raise LabError(
            f"The noise band is reversed: noise_low_deg = {s.noise_low_deg:g} lies above noise_high_deg = {s.noise_high_deg:g}."
        )
    mast = Mast(s.height_wl + s.spacing_wl * np.arange(s.elements), s.element, _GROUNDS[s.ground])
    signal, low, high = np.sin(np.radians([s.signal_elevation_deg, s.noise_low_deg, s.noise_high_deg]))
    response = mast.response(signal)
    if abs(response).max() < 1e-6:
        raise LabError("The signal and its reflection cancel at every element. Change the height or the elevation.")
    band = mast.sky(low, high)
    sources = {"receiver": s.receiver_k * mast.total, "ground": s.ground_k * mast.ground, "sky": s.sky_k * band}
    noise = np.sum(list(sources.values()), axis=0)
    options = {
        "free_space": mast.direct(signal).conj(),
        "matched": response.conj(),
        "paper": best_amplitudes(noise, response),
        "optimum": best_currents(noise, response),
    }

    def share(matrix: Complex, name: str = s.weights) -> float:
        return hermitian_form(matrix, options[name]) / hermitian_form(mast.total, options[name])

    merit = {name: power_db(mast.gain(currents, signal) / share(noise, name)) for name, currents in options.items()}
    currents, current_ratio = options[s.weights], share(np.eye(s.elements, dtype=complex))
    return Result(
        {
            "gain_dbi": power_db(mast.gain(currents, signal)),
            "system_temperature_k": share(noise),
            "g_over_t_db": merit[s.weights],
            "improvement_db": round(merit[s.weights] - merit["matched"], 9),
            "shortfall_db": round(merit["optimum"] - merit[s.weights], 9),
            "ground_fraction": share(mast.ground),
            "current_ratio": current_ratio,
        },
        lambda: [
            *_pattern_plots(s, mast, currents, options["matched"]),
            *_current_plots(mast, currents, response),
            _taper_plot(s, mast, response, band, noise - sources["sky"]),
            _budget_plot(
                {source: np.array([share(matrix, name) for name in options]) for source, matrix in sources.items()}
            ),
        ],
        warnings=[
            f"Superdirective: the squared currents are {current_ratio:.3g} times those of an ordinary array. "
            "Ohmic loss and small errors, which the model leaves out, would undo this result."
        ]
        * (current_ratio > _SUPERDIRECTIVE),
    )


def _pattern_plots(s: _Settings, mast: Mast, currents: Complex, matched: Complex) -> list[Plot]:
    elevation = np.linspace(0, 90, 400 + int(50 * mast.heights[-1]))
    gain, plain = (power_db(mast.gain(c, np.sin(np.radians(elevation))), _GAIN_DBI[0] - 5) for c in (currents, matched))
    layers: list[Layer] = [VSpan(s.noise_low_deg, s.noise_high_deg, "noise", color="orange")] * _bright_sky(s)
    layers += [
        Line(elevation, plain, "matched", color="grey", width=1),
        Line(elevation, gain, "chosen", color="blue", width=1.5),
        VLine(s.signal_elevation_deg, "signal", color="red"),
    ]
    cut = Plot("Gain against elevation", Axis("Elevation", "°", (0, 90)), Axis("Gain", "dBi", _GAIN_DBI), layers)
    return [_scene_plot(s, mast, elevation, gain), cut]


def _scene_plot(s: _Settings, mast: Mast, elevation: Real, gain_dbi: Real) -> Plot:
    reach = 2 * 2 ** np.ceil(np.log2(max(mast.heights[-1], 4)))
    lobes = np.append(
        0, reach * np.maximum(gain_dbi - _GAIN_DBI[0], 0) / np.ptp(_GAIN_DBI) * np.exp(1j * np.radians(elevation))
    )
    wedge = np.append(0, reach * np.exp(1j * np.radians(np.linspace(s.noise_low_deg, s.noise_high_deg, 30))))
    ray = reach * np.exp(1j * np.radians(s.signal_elevation_deg))
    layers: list[Layer] = [Shape(wedge.real, wedge.imag, color="orange", alpha=0.15, outline=False)] * _bright_sky(s)
    layers += [
        Shape(*rectangle(-reach, 2 * reach, -reach, 0), color="grey", alpha=0.25, outline=False),
        Shape(lobes.real, lobes.imag, "gain in dB", color="blue"),
        Arrows(1.15 * ray.real, 1.15 * ray.imag, -0.25 * ray.real, -0.25 * ray.imag, "signal", color="red", width=2.2),
        Line(0, [0, mast.heights[-1]], color="ink", width=1.5),
        Points(0, mast.heights, color="ink", size=6),
    ]
    if s.ground != "absorber":
        layers.append(Points(0, -mast.heights, "images", color="grey", marker="ring", size=6))
    axes = Axis("Distance", "λ", (-0.2 * reach, 1.25 * reach)), Axis("Height", "λ", (-0.55 * reach, 1.17 * reach))
    return Plot("The mast and its pattern", *axes, layers, equal=True)


def _height_axis(mast: Mast) -> Axis:
    return Axis("Height", "λ", (mast.heights[0] - 0.5, mast.heights[-1] + 0.5))


def _current_plots(mast: Mast, currents: Complex, response: Complex) -> list[Plot]:
    amplitudes: list[Layer] = []
    phases: list[Layer] = []
    shown: tuple[tuple[str, Complex, Color, float], ...] = (
        ("matched", response.conj(), "grey", 10),
        ("chosen", currents, "blue", 6),
    )
    for name, values, color, size in shown:
        amplitude = abs(values) / abs(values).max()
        amplitudes += [
            Line(mast.heights, amplitude, color=color, width=1),
            Points(mast.heights, amplitude, name, color=color, size=size),
        ]
        # The small turn keeps a phase of exactly 180° from flickering between the two edges.
        phases.append(Points(mast.heights, np.angle(values * np.exp(-1e-6j), deg=True), name, color=color, size=size))
    return [
        Plot("Amplitudes of the currents", _height_axis(mast), Axis("Amplitude", "", (0, 1.08)), amplitudes),
        Plot(
            "Their phases",
            _height_axis(mast),
            Axis("Phase", "°", (-195, 195), ticks={a: f"{a}".replace("-", "−") for a in range(-180, 181, 90)}),
            phases,
        ),
    ]


def _taper_plot(s: _Settings, mast: Mast, response: Complex, band: Complex, other_noise: Complex) -> Plot:
    layers: list[Layer] = []
    heard = abs(response) > 1e-3 * abs(response).max()
    colors: tuple[Color, ...] = ("grey", "green", "orange", "blue")
    for ratio, color in zip((1, 10, 100, 400), colors, strict=True):
        with suppress(ModelError):
            taper = (
                best_amplitudes(other_noise + ratio * s.receiver_k * band, response)[heard] / response[heard].conj()
            ).real
            at = mast.heights[heard], taper / abs(taper).max()
            layers += [Line(*at, f"{ratio}", color=color, width=1.5), Points(*at, color=color, size=4)]
    return Plot("Best taper, by sky ÷ receiver noise", _height_axis(mast), Axis("Current over the matched one"), layers)


def _budget_plot(temperatures: dict[str, Real]) -> Plot:
    tops = np.cumsum(list(temperatures.values()), axis=0)
    colors: tuple[Color, ...] = ("grey", "green", "orange")
    layers = [
        Bars(np.arange(len(_WEIGHTS)), top, source, base=top - part, color=color, width=0.7)
        for (source, part), top, color in zip(temperatures.items(), tops, colors, strict=True)
    ]
    x = Axis("Weights", "", (-0.6, 3.6), ticks=dict(enumerate(_WEIGHTS.values())))
    return Plot("Where the noise comes from", x, Axis("Temperature", "K"), layers)


LAB = Lab(
    name="array_over_ground",
    title="Best signal-to-noise ratio for an array above the ground",
    question="Which currents on a mast hear a low signal best, when the sky is noisy and the ground mirrors both?",
    level="intermediate",
    minutes=50,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "gain_dbi": Metric("Gain", "dBi", "Toward the signal, with the ground's loss counted."),
        "system_temperature_k": Metric("Noise temperature", "K", "Sky, ground and receiver together."),
        "g_over_t_db": Metric(
            "G/T", "dB/K", "Gain over noise temperature: the signal-to-noise ratio, up to a constant."
        ),
        "improvement_db": Metric("Over matched", "dB", "G/T over that of the matched weights.", 3),
        "shortfall_db": Metric("Short of the best", "dB", "How much G/T free phases would still add.", 3),
        "ground_fraction": Metric(
            "Into the ground", help="The share of transmitted power that the ground would absorb.", digits=3
        ),
        "current_ratio": Metric(
            "Current ratio", help="Summed squared currents over the power; a large one means superdirectivity."
        ),
    },
    presets={
        "height_lobes": Preset("Height lobes of one antenna", elements=1, weights="matched"),
        "warm_floor": Preset("A warm floor", ground="absorber", sky_k=0),
        "matched": Preset("Eight, matched", weights="matched"),
        **{f"fig1_sky{kelvin}": Preset(f"Fig. 1: sky at {kelvin} K", sky_k=kelvin) for kelvin in (100, 1000, 10000)},
        "paper": Preset("Figs. 1, 2: sky at 40000 K"),
        "real_soil": Preset("Real soil", element="vertical", ground="average", signal_elevation_deg=20),
        "superdirective": Preset("Superdirective", spacing_wl=0.25, weights="optimum"),
    },
    paper=Paper(
        'V. T. Ermolaev, B. A. Krasnov, A. G. Flakman, "Optimisation of the signal-to-noise ratio in antenna arrays '
        "near the Earth's surface\", short communication, received 1979.",
        "paper",
        "Rough or curved ground, ohmic loss, the absorption of the near field, and the network that sets the currents.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
