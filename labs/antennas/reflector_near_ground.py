"""A reflector antenna over real ground, solved exactly."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Study,
    cached,
    choice,
    slider,
    spread,
)
from radiolab.labs.antennas._reflector_near_ground_teaching import CLAIMS, EXERCISES, SOILS
from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.numerics.peaks import local_maxima, refine_peak
from radiolab.physics.scattering.open_arc import Arc, ArcReflector, FedReflector
from radiolab.plots import Axis, HLine, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, rectangle

__all__ = ["LAB"]

_POSITIONS = (0.4, 0.65)
_POSITION = Axis("Feed position r₀/a", "", _POSITIONS)


def _grounded(s: "_Settings") -> bool:
    return s.ground != "none"


def _lossy(s: "_Settings") -> bool:
    return s.ground == "lossy"


class _Settings(LabSettings):
    ka: float = slider(62.8, 20, 130, "Mirror size ka", help="2π times its radius of curvature in wavelengths.")
    half_angle_deg: float = slider(30, 10, 45, "Half angle", unit="°", help="Of the arc, seen from its centre.")
    kb: float = slider(3.5, 0, 6, "Feed directivity kb", help="0 radiates alike in all directions.")
    feed_position: float = slider(
        0.5,
        *_POSITIONS,
        "Feed position",
        help="From the centre toward the mirror, in radii; the focus is 0.5.",
        main=True,
    )
    elevation_deg: float = slider(10, 0, 90, "Elevation", unit="°", step=0.1, help="Where the antenna aims.", main=True)
    height_wl: float = slider(12, 2, 40, "Height", unit="λ", help="Of the circle's centre.", main=True, when=_grounded)
    ground: str = choice(
        "lossy", {"none": "none", "perfect": "metal", "lossy": "soil"}, "Ground", help="What lies below.", main=True
    )
    ground_permittivity: float = slider(15, 3, 81, "Permittivity ε′", help="4 is dry soil, 70 the sea.", when=_lossy)
    ground_loss: float = slider(2, 0, 1000, "Loss ε″", step=1, help="60 σ λ, with σ in S/m and λ in m.", when=_lossy)


@lru_cache(maxsize=2)
def _arc(ka: float, half_angle_deg: float) -> Arc:
    """Kept for the matrix that it holds, which neither the ground nor the feed changes."""
    return Arc(ka / (2 * np.pi), np.radians(half_angle_deg))


def _antenna(s: _Settings) -> ArcReflector:
    soil = complex(s.ground_permittivity, -s.ground_loss) ** -0.5
    impedance = {"none": None, "perfect": 0j, "lossy": soil}[s.ground]
    arc = _arc(s.ka, s.half_angle_deg)
    return ArcReflector(arc, s.kb, np.radians(s.elevation_deg), s.height_wl, impedance, _POSITIONS[1])


def _focusing(antenna: ArcReflector, count: int) -> tuple[Real, Real]:
    """Feed positions, and the directivity that each gives."""
    positions = np.linspace(*_POSITIONS, count)
    return positions, antenna.fed_at(positions).directivity(antenna.elevation)[0]


@cached
def _free_focusing(ka: float, half_angle_deg: float, kb: float, count: int) -> tuple[Real, Real]:
    return _focusing(ArcReflector(_arc(ka, half_angle_deg), kb), count)


def _best(positions: Real, directivities: Real) -> tuple[float, float]:
    peaks = [refine_peak(positions, directivities, i) for i in local_maxima(directivities, ends=True)]
    return max(peaks, key=lambda peak: peak[1])


def _compute(s: _Settings, effort: Effort) -> Result:
    antenna, draft = _antenna(s), effort.draft
    fed, free = antenna.fed_at(s.feed_position), _antenna(s.but(ground="none")).fed_at(s.feed_position)
    directivity, (sky, ground) = fed.directivity(antenna.elevation).item(), np.ravel(fed.powers)
    count = 26 if draft else 126
    alone = _free_focusing(s.ka, s.half_angle_deg, s.kb, count)
    focusing = _focusing(antenna, count) if _grounded(s) else alone
    best = _best(*focusing) if directivity else None

    def focusing_plot() -> Plot:
        layers: list[Layer] = [Line(*alone, "free space", color="grey"), VLine(s.feed_position, color="ink")]
        layers += [Line(*focusing, "over the ground", color="blue")] * _grounded(s)
        if best is not None:
            layers.append(Points(*best, "best", color="red"))
        y = Axis("Directivity", "", (0, alone[1].max() * (4.4 if _grounded(s) else 1.1)))
        return Plot("Where to put the feed", _POSITION, y, layers)

    rough = _lossy(s) and abs(complex(s.ground_permittivity, s.ground_loss)) < 10
    return Result(
        {
            "directivity": directivity,
            "free_space_directivity": free.directivity(antenna.elevation).item(),
            "efficiency": sky / (sky + ground),
            "edge_illumination_db": amplitude_db(antenna.arc.edge_level(fed.source[0])),
            "best_feed_position": best and best[0],
            "power_balance": (sky + ground) / fed.feed_power().item(),
        },
        lambda: [_field_plot(s, fed, 28 if draft else 150), _pattern_plot(s, fed, free, draft), focusing_plot()],
        warnings=["A surface impedance is only a rough model of a soil this dry."] * rough,
    )


def _field_plot(s: _Settings, fed: FedReflector, rows: int) -> Plot:
    antenna, radius = fed.reflector, fed.reflector.arc.radius
    top = 10 * np.ceil((s.height_wl + radius) / 10)
    bottom = 0 if _grounded(s) else min(0, s.height_wl - radius - 1)
    mirror = antenna.point(radius, antenna.arc.half_angle * np.linspace(-1, 1, 41))
    feed = antenna.point(s.feed_position * radius)
    size, left = top - bottom, -radius - 3
    x, y = (start + (np.arange(n) + 0.5) * size / rows for start, n in ((left, int(2.3 * rows)), (bottom, rows)))
    layers: list[Layer] = [
        Image(x, y, amplitude_db(fed.near_field(x, y), -30), Scale("|H|", "dB", (-24, 8), "heat")),
        Line(mirror[0], mirror[1], "mirror", color="sky", width=4),
        Points(feed[0], feed[1], "feed", color="green"),
    ]
    below = 0.06 * size * _grounded(s)
    if _grounded(s):
        layers.append(Shape(*rectangle(left, left + 2.3 * size, -below, 0), "ground", color="grey", alpha=0.8))
    axes = Axis("Distance", "λ", (left, left + 2.3 * size)), Axis("Height", "λ", (bottom - below, top))
    return Plot("The field, against the feed's own at the mirror", *axes, layers, equal=True, wide=True)


def _pattern_plot(s: _Settings, fed: FedReflector, free: FedReflector, draft: bool) -> Plot:
    limits = (-10, 30) if s.elevation_deg <= 20 else (-10, 110)
    angle = np.linspace(*limits, 241 if draft else 1441)
    layers: list[Layer] = [
        Line(angle, power_db(free.directivity(np.radians(angle))[:, 0], -25), "free space", color="grey")
    ]
    if _grounded(s):
        sky = angle[angle >= 0]
        layers.append(Line(sky, power_db(fed.directivity(np.radians(sky))[:, 0], -25), "over the ground", color="blue"))
    layers.append(VLine(s.elevation_deg, "aim", color="ink"))
    return Plot("Pattern", Axis("Elevation", "°", limits), Axis("Directivity", "dB", (-20, 28)), layers)


def _elevation_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    angles = np.concatenate([np.arange(0, 6, 0.1), np.arange(6, 12, 0.25), np.arange(12, 30.1, 1)])
    free = _antenna(s.but(ground="none", elevation_deg=0)).fed_at(s.feed_position).directivity(0).item()
    _antenna(s.but(elevation_deg=0))  # refuses at once if no elevation clears the ground

    def soils_at(angle: float) -> Real:
        try:
            antennas = [_antenna(s.but(ground="lossy", elevation_deg=angle, **soil)) for soil in SOILS.values()]
        except ModelError:
            return np.full((len(SOILS), 2), np.nan)
        feds = [antenna.fed_at(s.feed_position) for antenna in antennas]
        return np.array([[f.directivity(np.radians(angle)).item(), f.powers[0][0] / np.sum(f.powers)] for f in feds])

    table, x = np.full((len(angles), len(SOILS), 2), np.nan), Axis("Elevation", "°", (0, 30))
    for index, row in enumerate(spread(soils_at, angles)):
        table[index] = row
        directivity, efficiency = (
            [Line(angles, y.copy(), n) for n, y in zip(SOILS, rows, strict=True)] for rows in table.T
        )
        plots = [
            Plot("Directivity", x, Axis("Directivity", "", (0, 4.2 * free)), [*directivity, HLine(free, "free space")]),
            Plot("Efficiency", x, Axis("Efficiency", "", (0, 1.02)), efficiency),
        ]
        yield (index + 1) / len(angles), Result({}, plots)


def _feed_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    angles, layers = (2, 3, 30), []
    for angle in angles:
        layers.append(Line(*_focusing(_antenna(s.but(elevation_deg=angle)), 126), f"{angle}°"))
        plot = Plot(
            "The feed at three elevations", _POSITION, Axis("Directivity"), [*layers, VLine(0.5, "focus")], wide=True
        )
        yield len(layers) / len(angles), Result({}, [plot])


LAB = Lab(
    name="reflector_near_ground",
    title="A reflector antenna over real ground",
    question="When does the ground help a reflector, and does its feed still belong at the focus?",
    level="advanced",
    minutes=45,
    order=3,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "directivity": Metric("Directivity", help="In the aimed direction, in two dimensions; not in decibels."),
        "free_space_directivity": Metric("In free space", help="The same without the ground."),
        "efficiency": Metric("Efficiency", help="The share of the power that the ground does not take."),
        "edge_illumination_db": Metric(
            "Edge level", "dB", "The feed's field at the mirror's edge, against its middle."
        ),
        "best_feed_position": Metric("Best feed position", help="For the greatest directivity at this elevation."),
        "power_balance": Metric("Power balance", help="The sky's and the ground's power, over the feed's."),
    },
    presets={
        "free_space": Preset("Free space", ground="none"),
        "image": Preset("Level, over metal", ground="perfect", elevation_deg=0),
        "paper": Preset("Fig. 2: moist soil"),
        "dry": Preset("Fig. 2: dry soil", **SOILS["dry"]),
        "sea": Preset("Fig. 2: sea water", **SOILS["sea"]),
        **{f"fig3_{angle}": Preset(f"Fig. 3: aimed at {angle}°", elevation_deg=angle) for angle in (2, 3, 30)},
    },
    studies={
        "elevation": Study(
            "elevation", _elevation_study, "Directivity and efficiency for three soils (Fig. 2).", _grounded
        ),
        "feed": Study(
            "feed position", _feed_study, "Focusing at three elevations over the ground (Fig. 3).", _grounded
        ),
    },
    paper=Paper(
        'S. V. Boriskina, "Numerical study of the radiation of a reflector antenna near the earth\'s surface", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "The third dimension, the other polarization, and the roughness of the ground.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
