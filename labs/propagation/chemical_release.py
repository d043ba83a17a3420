"""Making a hole, or a cloud, in the ionosphere."""

from collections.abc import Callable, Iterator

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Study, cached, choice, slider
from radiolab.labs._axes import round_up
from radiolab.labs.propagation._chemical_release_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.dynamics.ion_chemistry import Densities, Release, barium_yield
from radiolab.physics.media.plasma import permittivity, plasma_frequency
from radiolab.physics.rays.epstein_sphere import EpsteinSphere, step_reflection_db
from radiolab.plots import Axis, Frames, Image, Line, Plot, Points, Scale, VLine, strands

__all__ = ["LAB"]

_GROWTH_S = 20
_FLOOR_DB = -200
_TIMES = np.geomspace(0.03, 600, 200)


def _using(reagent: str) -> Callable[["_Settings"], bool]:
    return lambda s: s.reagent == reagent


class _Settings(LabSettings):
    reagent: str = choice(
        "sf6",
        {"sf6": "SF₆", "water": "water", "barium": "barium"},
        "Reagent",
        help="What the rocket releases at 140 km.",
        main=True,
    )
    time_s: float = slider(60, 1, 600, "Time", unit="s", help="Since the release.", main=True)
    frequency_mhz: float = slider(
        6, 1, 30, "Radio frequency", unit="MHz", help="Of the wave that comes from the left.", main=True
    )
    impact_ratio: float = slider(
        0.8, 0.05, 2, "Marked ray", unit="radii", help="By how much it would miss the centre.", main=True
    )
    background_cm3: float = slider(
        1.4e5, 1e3, 1e6, "Background", unit="cm⁻³", help="The electron density before the release."
    )
    attachment_per_s: float = slider(
        2.44, 0.01, 20, "Attachment", unit="1/s", help="How soon SF₆ captures an electron.", when=_using("sf6")
    )
    detachment_per_s: float = slider(
        0.15,
        0.02,
        2,
        "Detachment",
        unit="1/s",
        log=True,
        help="How soon a negative ion lets it go.",
        when=_using("sf6"),
    )
    extra_recombination_cm3s: float = slider(
        4.6e-7,
        0,
        2e-6,
        "Extra recombination",
        unit="cm³/s",
        help="What water adds to the coefficient 1.5e-7.",
        when=_using("water"),
    )
    barium_g: float = slider(
        100, 10, 10000, "Barium", unit="g", help="A tenth of it is ionized in the end.", when=_using("barium")
    )
    radius_km: float = slider(10, 2, 20, "Final radius", unit="km", help="The reagent spreads to it in about a minute.")
    edge_order: float = slider(4, 2, 8, "Sharpness", help="The order n of the shape: a larger one has a thinner edge.")


def _release(s: _Settings) -> Release:
    background = 1e6 * s.background_cm3
    if s.reagent == "sf6":
        return Release(background, s.attachment_per_s, s.detachment_per_s)
    if s.reagent == "water":
        return Release(background, extra_recombination=1e-6 * s.extra_recombination_cm3s)
    return Release(background, barium=barium_yield(s.barium_g / 1e3, 1e3 * s.radius_km))


@cached
def _history(release: Release) -> Densities:
    return release.densities(_TIMES)


def _permittivity(s: _Settings, ratio: float, frequency: float | Real) -> Real:
    return permittivity(frequency, plasma_frequency(1e6 * s.background_cm3 * ratio)).real


def _sphere(s: _Settings, ratio: float) -> EpsteinSphere:
    """In kilometres, for the electron density `ratio` times the background at the centre."""
    radius = -s.radius_km * np.expm1(-s.time_s / _GROWTH_S)
    inside, outside = (float(_permittivity(s, n, 1e6 * s.frequency_mhz)) for n in (ratio, 1))
    return EpsteinSphere(inside, outside, radius, -radius / 2 * np.expm1(-1 / s.edge_order))


def _reflection_db(s: _Settings, ratio: float, edge_km: float, frequency: float | Real) -> Real:
    outside, inside = (_permittivity(s, n, frequency) for n in (1, ratio))
    return np.maximum(step_reflection_db(outside, inside, 1e3 * edge_km * frequency / C), _FLOOR_DB)


def _compute(s: _Settings, effort: Effort) -> Result:
    release = _release(s)
    now = release.densities(s.time_s)
    ratio = now.electrons.item() / release.background
    sphere = _sphere(s, ratio)
    arrives, enters = sphere.outside > 0, sphere.inside > 0
    metrics = {
        "electron_ratio": ratio,
        "ion_ratio": now.positive.item() / release.background,
        "formula_ratio": release.two_scale(s.time_s) / release.background,
        "slow_time_s": None if s.reagent == "barium" else release.slow_time,
        "edge_km": sphere.edge,
        "phase_path_km": sphere.phase_path() if arrives and enters else None,
        "deflection_deg": np.degrees(sphere.deflection(s.impact_ratio * sphere.radius)) if arrives else None,
        "edge_reflection_db": _reflection_db(s, ratio, sphere.edge, 1e6 * s.frequency_mhz)
        if arrives or enters
        else None,
    }
    notes = ["Before about 10 s the size and shape are only an illustration."] * (s.time_s < 10)
    if not arrives:
        notes.append(
            "The background is opaque at this frequency" + (": a ray launched inside is trapped." if enters else ".")
        )

    def plots() -> list[Plot]:
        return [
            _scene_plot(s, *_scene(s, ratio, 240)),
            _history_plot(s, release, ratio),
            _profile_plot(s, sphere, ratio),
            _reflection_plot(s, sphere, ratio),
        ]

    return Result(metrics, plots, notes=notes)


def _grid(s: _Settings, columns: int) -> tuple[Real, Real]:
    size = round_up(s.radius_km)
    return size * np.linspace(-4, 8, columns), size * np.linspace(-2.2, 2.2, columns * 11 // 30)


def _scene(s: _Settings, ratio: float, columns: int) -> tuple[Real, Real, Real]:
    """The logarithm of the density, and [x, y] of the fan of rays and of the marked one."""
    sphere, (x, y) = _sphere(s, ratio), _grid(s, columns)
    level = np.log10(1 + (ratio - 1) * sphere.share(np.hypot(x, y[:, None])))
    if sphere.outside > 0:
        fan = [sphere.ray(x[0], b, 1.3 * (x[-1] - x[0])) for b in np.linspace(-1.5, 1.5, 24) * s.radius_km]
        marked = sphere.ray(x[0], s.impact_ratio * sphere.radius, 1.3 * (x[-1] - x[0]))
    else:
        fan, marked = [], sphere.ray(0, 0.35 * s.impact_ratio * sphere.radius, 25 * sphere.radius)
    return level, np.array([strands(ray[i] for ray in fan) for i in (0, 1)]), np.array(marked)


def _scene_plot(s: _Settings, level: Real, fan: Real, marked: Real, frames: Frames | None = None) -> Plot:
    x, y = _grid(s, level.shape[-1])
    layers = [
        Image(x, y, level, Scale("lg N/N₀", "", (-1.5, 1.5), "diverging")),
        Line(fan[..., 0, :], fan[..., 1, :], color="grey", width=1),
        Line(marked[..., 0, :], marked[..., 1, :], "marked ray", color="green", width=2.5),
    ]
    along, across = Axis("Along the beam", "km", (x[0], x[-1])), Axis("Across", "km", (y[0], y[-1]))
    return Plot("The release, and radio rays through it", along, across, layers, equal=True, wide=True, frames=frames)


def _density_axis(s: _Settings) -> Axis:
    history = _history(_release(s))
    ratios = np.append(history.electrons, history.positive) / (1e6 * s.background_cm3)
    low, high = np.floor(2 * np.log10(0.9 * ratios.min())) / 2, np.ceil(2 * np.log10(1.1 * ratios.max())) / 2
    return Axis("Density over N₀", "", (10**low, 10**high), log=True)


def _history_plot(s: _Settings, release: Release, ratio: float) -> Plot:
    history, unit = _history(release), release.background
    layers = [Line(_TIMES, history.positive / unit, "ambient ions", color="red")]
    if s.reagent != "water":
        name = "negative ions" if s.reagent == "sf6" else "Ba⁺"
        layers.append(Line(_TIMES, (history.negative + history.barium) / unit, name, color="purple"))
    layers += [
        Line(_TIMES, history.electrons / unit, "electrons", color="blue", width=2.5),
        Line(_TIMES, release.two_scale(_TIMES) / unit, "formula", color="ink", dash="dashed", width=1.2),
    ]
    time = Axis("Time", "s", (_TIMES[0], _TIMES[-1]), log=True)
    return Plot("At the centre", time, _density_axis(s), [*layers, Points(s.time_s, ratio, color="blue", size=9)])


def _profile_plot(s: _Settings, sphere: EpsteinSphere, ratio: float) -> Plot:
    reach = 2.5 * round_up(s.radius_km)
    r = reach * np.linspace(0, 1, 400) ** 2
    older = 1 / (1 + (r / sphere.radius) ** (2 * s.edge_order))
    layers = [
        Line(r, 1 + (ratio - 1) * sphere.share(r), "Epstein step", color="blue", width=2.5),
        Line(r, 1 + (ratio - 1) * older, "older shape", color="orange", dash="dashed"),
    ]
    return Plot("From the centre outward", Axis("Radius", "km", (0, reach)), _density_axis(s), layers)


def _reflection_plot(s: _Settings, sphere: EpsteinSphere, ratio: float) -> Plot:
    cutoff, above = float(plasma_frequency(1e6 * s.background_cm3 * max(ratio, 1))), np.geomspace(1, 1e6, 200)
    layers: list[Line | VLine] = [
        Line(above, _reflection_db(s, ratio, sphere.edge, cutoff + above), "this edge", color="blue"),
        Line(above, _reflection_db(s, ratio, 1e-9, cutoff + above), "a sharp one", color="grey", dash="dashed"),
    ]
    if 1 < (margin := 1e6 * s.frequency_mhz - cutoff) < 1e6:
        layers.append(VLine(margin, "your frequency", color="green"))
    x = Axis(f"Frequency above the denser side's plasma frequency, {cutoff / 1e6:.3f} MHz", "Hz", (1, 1e6), log=True)
    return Plot("What the edge reflects, head on", x, Axis("Reflection", "dB", (-100, 3)), layers, wide=True)


def _padded(paths: list[Real]) -> Real:
    longest = max(path.shape[1] for path in paths)
    return np.array([np.pad(path, [(0, 0), (0, longest - path.shape[1])], constant_values=np.nan) for path in paths])


def _film(s: _Settings) -> Iterator[tuple[float, Result]]:
    times, release = np.geomspace(1, 600, 30).round(1), _release(s)
    ratios = release.densities(times).electrons / release.background
    levels, fans, marked = zip(
        *(_scene(s.but(time_s=t), ratio, 180) for t, ratio in zip(times, ratios, strict=True)), strict=True
    )
    frames = Frames(times, "Time", "s", start=18)
    yield 1, Result({}, [_scene_plot(s, np.array(levels), _padded(list(fans)), _padded(list(marked)), frames)])


_BARIUM = Preset("The paper's barium", reagent="barium", background_cm3=2300, radius_km=5, edge_order=2)

LAB = Lab(
    name="chemical_release",
    title="Making a hole, or a cloud, in the ionosphere",
    question="How fast and how deeply does a released gas change the plasma, and what does a radio wave make of it?",
    level="intermediate",
    minutes=45,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "electron_ratio": Metric("Electrons", "N₀", "At the centre, from the rate equations.", 3),
        "formula_ratio": Metric("By the formula", "N₀", "The same from the paper's closed form.", 3),
        "ion_ratio": Metric("Ambient ions", "N₀", "The positive ions that sunlight makes from the air.", 3),
        "slow_time_s": Metric("Slow time", "s", "In which recombination finds its new balance.", 3),
        "edge_km": Metric("Edge", "km", "The scale l of the Epstein step.", 3),
        "phase_path_km": Metric("Extra phase path", "km", "Along a diameter, if the wave gets through.", 3),
        "deflection_deg": Metric("Deflection", "°", "Of the marked ray; positive is away from the centre.", 3),
        "edge_reflection_db": Metric("Edge reflection", "dB", "At normal incidence; shown down to −200 dB.", 3),
    },
    presets={
        "water": Preset("Water: faster recombination", reagent="water"),
        "sf6": Preset("The paper's SF₆"),
        "trap": Preset("A trapped wave", frequency_mhz=3),
        "barium": _BARIUM,
        "mirror": _BARIUM.but("A radio mirror", frequency_mhz=2, time_s=120),
    },
    studies={"film": Study("film of the release", _film, "The map and its rays, played from 1 to 600 s.")},
    paper=Paper(
        'S. I. Martynenko, "Modelling the regular structure of ionospheric disturbances caused by releases of chemical '
        'reagents", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "Transport, winds and striations; the growth of the disturbance is prescribed, as in the paper.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
