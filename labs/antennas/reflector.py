"""The parabolic dish: how large should the feed be?"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider, toggle
from radiolab.labs.antennas._reflector_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.antennas import feeds
from radiolab.physics.antennas.patterns import AxialBeam, axial_beam
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.plots import Axis, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, circle, contours, strands

__all__ = ["LAB"]

_RADII = (0.3, 2.5)
_EXPONENTS = (1, 20)
_LOBES_SEARCHED = 8


class _Settings(LabSettings):
    diameter_wl: float = slider(50, 10, 200, "Diameter", unit="λ", help="D, across the rim.", main=True)
    focal_ratio: float = slider(1.0, 0.25, 2, "F/D", step=0.005, help="Small for a deep dish.", main=True)
    feed: str = choice(
        "te11",
        {"te11": "open waveguide", "cosine": "cosⁿ pattern", "uniform": "ideal"},
        "Feed",
        help="The ideal feed lights the aperture evenly and spills nothing.",
        main=True,
    )
    feed_radius_wl: float = slider(
        1.0,
        *_RADII,
        "Feed radius",
        unit="λ",
        help="A wider guide has a narrower beam, and a larger shadow.",
        main=True,
        when=lambda s: s.feed == "te11" or s.blockage,
    )
    cosine_power: float = slider(
        2,
        *_EXPONENTS,
        "Exponent n",
        help="The feed's power goes as cosⁿ.",
        main=True,
        when=lambda s: s.feed == "cosine",
    )
    blockage: bool = toggle(False, "Feed shadow", help="A disc as wide as the feed carries no current.")


def _best_radius(dish: Paraboloid, blockage: bool) -> float:
    radii = np.linspace(*_RADII, 45)
    for _ in range(2):
        efficiency = dish.aperture_efficiency(feeds.open_guide(radii), radii * blockage)
        best = refine_peak(radii, efficiency)[0]
        radii = np.linspace(max(best - 0.05, _RADII[0]), min(best + 0.05, _RADII[1]), 21)
    return best


def _beams(dish: Paraboloid, feed: feeds.Feed, shadow: float, samples: int) -> list[AxialBeam]:
    """The E plane and the H plane."""
    theta = np.linspace(0, np.arcsin(_LOBES_SEARCHED / dish.diameter), samples)
    gains = abs(np.array(dish.far_field(feed, theta, shadow))) ** 2
    return [AxialBeam() if gain.argmax() else axial_beam(np.degrees(theta), gain) for gain in gains]


def _sized_feed(kind: str, size: ArrayLike, shadow: float) -> tuple[feeds.Feed, Any]:
    """A feed of a family, and its shadow, which grows with a waveguide."""
    if kind == "cosine":
        return feeds.cosine(size), shadow
    return feeds.open_guide(size), np.multiply(size, shadow > 0)


def _compute(s: _Settings, effort: Effort) -> Result:
    dish = Paraboloid(s.diameter_wl, s.focal_ratio * s.diameter_wl)
    shadow, size = s.feed_radius_wl * s.blockage, s.cosine_power if s.feed == "cosine" else s.feed_radius_wl
    feed = feeds.uniform(dish.rim_angle) if s.feed == "uniform" else _sized_feed(s.feed, size, shadow)[0]
    efficiency = dish.aperture_efficiency(feed, shadow)
    draft = effort.draft
    e_plane, h_plane = _beams(dish, feed, shadow, 200 if draft else 1000)
    too_near = s.feed == "te11" and dish.focal_length < 8 * s.feed_radius_wl**2
    return Result(
        {
            "gain_dbi": power_db(efficiency * (np.pi * s.diameter_wl) ** 2),
            "aperture_efficiency": efficiency,
            "spillover_efficiency": dish.spillover_efficiency(feed),
            "beamwidth_e_deg": e_plane.width,
            "beamwidth_h_deg": h_plane.width,
            "sidelobe_e_db": e_plane.sidelobe_db,
            "sidelobe_h_db": h_plane.sidelobe_db,
            "best_feed_radius_wl": _best_radius(dish, s.blockage) if s.feed == "te11" else None,
        },
        lambda: [
            _section_plot(dish, feed, shadow),
            _pattern_plot(dish, feed, shadow),
            _aperture_plot(dish, feed, shadow),
            *_size_plots(s, dish, size, shadow, draft),
        ],
        warnings=["The dish is in the feed's near field (F < 8r²): a point feed is a poor model."] * too_near,
    )


def _section_plot(dish: Paraboloid, feed: feeds.Feed, shadow: float) -> Plot:
    focus, rim = dish.focal_length / dish.diameter, dish.rim_angle
    right = max(1.3, focus + 0.3)

    def depth(across: Real) -> Real:
        return dish.height(across * dish.diameter) / dish.diameter + focus

    psi = np.sort(np.append(np.linspace(-np.pi, np.pi, 361), [-rim, rim]))
    field = abs(feed.pattern(psi)[0])
    reach = min(0.5, 0.8 * focus) * np.maximum(1 + amplitude_db(field / field.max()) / 30, 0)
    x, y = focus - reach * np.cos(psi), reach * np.sin(psi)

    def lobe(*parts: Any) -> tuple[Real, Real]:
        return strands(np.append(x[p], focus) for p in parts), strands(np.append(y[p], 0) for p in parts)

    rays, across = np.linspace(-0.5, 0.5, 10), np.linspace(-0.5, 0.5, 61)
    rays = rays[abs(rays) * dish.diameter > shadow]
    ray_x, ray_y = strands([focus, at, right] for at in depth(rays)), strands([0, at, at] for at in rays)
    return Plot(
        "The dish, and the feed's top 30 dB",
        Axis("Along the axis", "D", (-0.1, right)),
        Axis("Across, E plane", "D", (-0.6, 0.6)),
        [
            Line(ray_x, ray_y, color="grey", width=0.8),
            Shape(*lobe(abs(psi) <= rim), "caught", color="blue", alpha=0.5),
            Shape(*lobe(psi <= -rim, psi >= rim), "spilled", color="red", alpha=0.5),
            Line(depth(across), across, color="ink", width=4),
            Points(focus, 0, color="ink"),
        ],
        equal=True,
    )


def _pattern_plot(dish: Paraboloid, feed: feeds.Feed, shadow: float) -> Plot:
    reach = 25 if dish.diameter < 25 else 8 if dish.diameter <= 100 else 3
    angle = np.linspace(0, reach, 300)
    e_plane, h_plane = dish.far_field(feed, np.radians(angle), shadow)
    return Plot(
        "Radiation pattern",
        Axis("Angle from the axis", "°", (0, reach)),
        Axis("Gain", "dBi", (-15, 60)),
        [
            Line(angle, amplitude_db(e_plane, -20), "E plane"),
            Line(angle, amplitude_db(h_plane, -20), "H plane", dash="dashed"),
            Line(angle, amplitude_db((e_plane - h_plane) / 2, -20), "cross-polar, 45°", dash="dotted", width=1.4),
        ],
    )


def _aperture_plot(dish: Paraboloid, feed: feeds.Feed, shadow: float) -> Plot:
    x = np.linspace(-0.5, 0.5, 101)
    across, rho = x * dish.diameter, np.hypot(x, x[:, None]) * dish.diameter
    level = amplitude_db(dish.aperture_field(feed, across, across[:, None]), -30)
    level[(rho >= dish.diameter / 2) | (rho < shadow)] = np.nan
    limits = (-0.52, 0.52)
    return Plot(
        "Aperture field, contours every 3 dB",
        Axis("Along E", "D", limits),
        Axis("Along H", "D", limits),
        [
            Image(x, x, level, Scale("Level", "dB", (-30, 0))),
            Line(*contours(x, x, level, range(-18, 0, 3)), color="white", width=0.8),
            Line(*circle(0, 0, 0.5), color="ink", width=3),
        ],
        equal=True,
    )


@cached
def _beams_by_size(dish: Paraboloid, kind: str, shadow: float, draft: bool) -> tuple[Real, Real]:
    """The sizes, and the table [width or sidelobe, plane, size]."""
    low, high = _EXPONENTS if kind == "cosine" else _RADII
    sizes = np.linspace(low, high, 12 if draft else 56)
    beams = [_beams(dish, *_sized_feed(kind, size, shadow), 90 if draft else 300) for size in sizes]
    return sizes, np.array([[(b.width, b.sidelobe_db) for b in pair] for pair in beams], float).T


def _size_plots(s: _Settings, dish: Paraboloid, size: float, shadow: float, draft: bool) -> list[Plot]:
    marks: list[Layer] = [] if s.feed == "uniform" else [VLine(size, color="ink", dash="solid")]
    if s.feed == "cosine":
        x = Axis("Exponent n of the feed", "", _EXPONENTS)
    else:
        x = Axis("Radius r of a waveguide feed", "λ", _RADII)
        marks.append(VLine(s.focal_ratio, "r = F/D", color="grey"))
        shadow = float(s.blockage)  # only its presence matters, so the table outlives a drag of the radius
    low, high = _EXPONENTS if s.feed == "cosine" else _RADII
    fine = np.linspace(low, high, 75)
    family, shadows = _sized_feed(s.feed, fine, shadow)
    total, caught = dish.aperture_efficiency(family, shadows), dish.spillover_efficiency(family)
    efficiencies = [
        Line(fine, caught, "spillover", color="red", width=1.4),
        Line(fine, total / caught, "taper", color="green", width=1.4),
        Line(fine, total, "aperture", color="blue", width=3),
    ]
    sizes, (widths, sidelobes) = _beams_by_size(dish, s.feed, shadow, draft)

    def planes(values: Real) -> list[Layer]:
        return [Line(sizes, values[0], "E plane"), Line(sizes, values[1], "H plane", dash="dashed"), *marks]

    return [
        Plot("Efficiency against feed size", x, Axis("Efficiency", "", (0, 1.03)), [*efficiencies, *marks]),
        Plot("Beamwidth against feed size", x, Axis("Beamwidth × D/λ", "°", (50, 170)), planes(widths * dish.diameter)),
        Plot("First sidelobe against feed size", x, Axis("Level", "dB", (-60, -10)), planes(sidelobes)),
    ]


LAB = Lab(
    name="reflector",
    title="The parabolic dish: how large should the feed be?",
    question="A small feed spills power past the rim, and a large one lights only the centre. Where is the best?",
    level="introductory",
    minutes=40,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "gain_dbi": Metric("Gain", "dBi", "On the axis, for all the power that the feed radiates."),
        "aperture_efficiency": Metric("Aperture efficiency", help="The gain over (πD/λ)², spillover included."),
        "spillover_efficiency": Metric("Spillover efficiency", help="The share of the power that meets the dish."),
        "beamwidth_e_deg": Metric("Beamwidth, E", "°", "At half power, in the plane of the electric field."),
        "beamwidth_h_deg": Metric("Beamwidth, H", "°", "At half power, in the plane of the magnetic field."),
        "sidelobe_e_db": Metric("First sidelobe, E", "dB", "The first maximum outside the beam, in the E plane."),
        "sidelobe_h_db": Metric("First sidelobe, H", "dB", "The first maximum outside the beam, in the H plane."),
        "best_feed_radius_wl": Metric("Best feed radius", "λ", "The waveguide that gives this dish the most gain."),
    },
    presets={
        "textbook": Preset("Textbook cos² feed", feed="cosine", focal_ratio=0.385),
        "uniform": Preset("Uniform aperture", feed="uniform"),
        "paper": Preset("Fig. 1: F/D = 1"),
        "fig1_deeper": Preset("Fig. 1: F/D = 0.75", focal_ratio=0.75, feed_radius_wl=0.75),
        "fig2": Preset("Fig. 2: a 100 λ dish", diameter_wl=100),
        "fig3_small": Preset("Fig. 3: a 25 λ dish", diameter_wl=25),
        "fig3_shallow": Preset("Fig. 3: F/D = 1.25", focal_ratio=1.25, feed_radius_wl=1.25),
    },
    paper=Paper(
        'N. N. Gorobets, S. S. Vyazmitinova, "Numerical study of the main parameters of a single-reflector antenna '
        'with an axisymmetric reflector", Vestnik of Kharkov University, no. 405, 1998.',
        "rebuilt",
        "The feed's direct radiation, diffraction at the rim, and struts.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
