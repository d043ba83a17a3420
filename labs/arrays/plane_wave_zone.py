"""Making a plane wave from a ring of nearby sources."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Study, cached, choice, scan, slider
from radiolab.labs.arrays._plane_wave_zone_maps import window
from radiolab.labs.arrays._plane_wave_zone_teaching import CLAIMS, EXERCISES
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.field_synthesis import Fit, RingZone, Source, pruned
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.plots import Axis, HLine, Image, Layer, Line, Plot, Points, Scale, VLine, VSpan, circle

__all__ = ["LAB"]

_FLOOR_DB = -200


class _Settings(LabSettings):
    sources: int = slider(
        180, 1, 1024, "Sources", log=False, help="Equally spaced on the ring, the first on the x axis.", main=True
    )
    ring_radius_wl: float = slider(
        20, 3, 100, "Ring radius", unit="λ", help="The distance from the centre to the sources.", main=True
    )
    zone_radius_wl: float = slider(
        10, 0.5, 50, "Zone radius", unit="λ", help="The disc in which the wave should be plane.", main=True
    )
    source: Source = choice(
        "line",
        {"line": "line (cylindrical wave)", "point": "point (spherical wave)"},
        "Source",
        help="Only a line's field is a wave of the plane.",
    )
    fit: Fit = choice(
        "boundary",
        {"boundary": "on the zone's rim", "area": "over the zone's area"},
        "Fit",
        help="Where the error is made least; the paper uses the rim.",
    )
    direction_deg: float = slider(
        0, 0, 360, "Direction", unit="°", help="Where the plane wave should come from.", main=True
    )
    regularisation_db: float = slider(
        -80,
        -140,
        -10,
        "Regularisation",
        unit="dB",
        help="Eigenfields weaker than this, against the strongest, are given up.",
    )
    prune_db: float = slider(
        -200,
        -200,
        -3,
        "Switch off below",
        unit="dB",
        help="Sources this much weaker than the strongest are dropped; −200 keeps all.",
    )
    weight_error_pct: float = slider(
        0, 0, 20, "Weight errors", unit="%", help="Independent, rms; their expected effect is added to the error."
    )
    eigenfield: int = slider(
        0, 0, 1024, "Show eigenfield", log=False, help="By rank, in place of the error map; 0 shows the error."
    )


_zone = cached(RingZone)


def _offsets_deg(s: _Settings) -> Real:
    """The angle of each source from the wave's direction."""
    return (360 * np.arange(s.sources) / s.sources - s.direction_deg + 180) % 360 - 180


def _sector_deg(s: _Settings) -> float:
    return float(np.degrees(np.arcsin(s.zone_radius_wl / s.ring_radius_wl)))


def _compute(s: _Settings, effort: Effort) -> Result:
    zone = _zone(s.source, s.ring_radius_wl, s.zone_radius_wl)
    direction, regularisation = np.radians(s.direction_deg), 10 ** (s.regularisation_db / 10)
    fitted = zone.weights(s.sources, s.fit, direction, regularisation)
    weights = pruned(fitted, s.prune_db if s.prune_db > _FLOOR_DB else -np.inf)
    errors = zone.errors(weights, direction, s.weight_error_pct / 100)
    eigenvalues, power = zone.eigenvalues(s.sources, s.fit), abs(weights) ** 2
    density = effort.pick(draft=4, full=9)
    return Result(
        {
            "zone_error_db": power_db(errors["area"], _FLOOR_DB),
            "boundary_error_db": power_db(errors["boundary"], _FLOOR_DB),
            "mode_count": np.sum(eigenvalues > regularisation * eigenvalues.max()),
            "active_sources": np.count_nonzero(weights) if s.prune_db > _FLOOR_DB else s.sources,
            "weight_norm_db": power_db(power.sum()),
            "sector_fraction": power[abs(_offsets_deg(s)) <= _sector_deg(s) + 1e-9].sum() / power.sum(),
        },
        lambda: [*_maps(s, weights, eigenvalues, density), _weights_plot(s, fitted), _eigenvalue_plot(s, eigenvalues)],
    )


def _maps(s: _Settings, weights: Complex, eigenvalues: Real, density: float) -> list[Plot]:
    view = window(s.source, s.ring_radius_wl, s.zone_radius_wl, s.sources, density)
    turn = 2 * np.pi * np.arange(s.sources) / s.sources
    active = s.ring_radius_wl * np.exp(1j * turn[weights != 0])
    limits = (1.06 * view.axis[0], 1.06 * view.axis[-1])
    marks: list[Layer] = [
        Line(*circle(0, 0, s.zone_radius_wl), "zone", color="green", width=1.8),
        Points(
            active.real,
            active.imag,
            "sources" if view.axis[-1] == s.ring_radius_wl else "sources (out of view)",
            color="ink",
            size=3 if len(active) > 40 else 7,
        ),
    ]

    def plot(title: str, polar: Complex | Real, scale: Scale) -> Plot:
        image = Image(view.axis, view.axis, view.pixels(polar), scale)
        return Plot(title, Axis("x", "λ", limits), Axis("y", "λ", limits), [image, *marks], equal=True)

    field = view.field(weights)
    wave = plot("The field of the ring", field, Scale("Field", "", (-1.5, 1.5), "diverging"))
    if s.eigenfield:
        rank = min(s.eigenfield, s.sources)
        number = int(np.argsort(-eigenvalues, kind="stable")[rank - 1])
        mode = view.field(np.exp(1j * number * turn))
        mode /= max(abs(mode[view.radii <= max(s.zone_radius_wl, view.radii[1])]).max(), 1e-12)
        title = f"Eigenfield {rank}: order {min(number, s.sources - number)}"
        return [wave, plot(title, mode, Scale("Field", "", (-1, 1), "diverging"))]
    error = abs(field - view.plane_wave(np.radians(s.direction_deg))) ** 2
    if s.weight_error_pct:
        error += (s.weight_error_pct / 100) ** 2 * view.scatter(weights)
    return [
        wave,
        plot("Its error against a plane wave", power_db(error, -120), Scale("Error", "dB", (-100, 5), "heat")),
    ]


def _weights_plot(s: _Settings, fitted: Complex) -> Plot:
    level, offsets = amplitude_db(fitted / abs(fitted).max()), _offsets_deg(s)
    kept = level >= s.prune_db
    layers: list[Layer] = [
        VSpan(-_sector_deg(s), _sector_deg(s), "straight before the zone", color="green"),
        Points(offsets, np.where(kept, level, np.nan), color="blue", size=4),
    ]
    if s.prune_db > _FLOOR_DB:
        layers += [
            Points(offsets, np.where(kept, np.nan, level), color="grey", size=3),
            HLine(s.prune_db, "off below", color="red"),
        ]
    x = Axis("Angle from the wave's direction", "°", (-180, 180))
    return Plot("The weights of the sources", x, Axis("Amplitude", "dB", (-100, 5)), layers)


def _eigenvalue_plot(s: _Settings, eigenvalues: Real) -> Plot:
    level, freedom = (
        power_db(np.sort(eigenvalues)[::-1] / eigenvalues.max(), _FLOOR_DB),
        4 * np.pi * s.zone_radius_wl + 1,
    )
    layers: list[Layer] = [
        Points(np.arange(1, s.sources + 1), level, color="blue", size=3.5),
        HLine(s.regularisation_db, "regularisation", color="red"),
        VLine(freedom, "2kD + 1", color="green"),
    ]
    if s.eigenfield:
        rank = min(s.eigenfield, s.sources)
        layers.append(Points(rank, level[rank - 1], "shown", color="orange", marker="ring", size=11))
    x = Axis("Rank", "", (0, 50 * np.ceil((1.3 * freedom + 30) / 50)))
    return Plot("How many fields reach the zone", x, Axis("Eigenvalue", "dB", (-150, 5)), layers)


def _count_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    freedom = 4 * np.pi * s.zone_radius_wl + 1
    counts = np.unique(np.linspace(1, min(1.4 * freedom + 30, 1024), 120).round())
    for done, found in scan(_compute, s, "sources", counts):
        layers: list[Layer] = [
            Line(counts, found["zone_error_db"], "over the zone", color="blue"),
            Line(counts, found["boundary_error_db"], "on its rim", color="orange"),
            VLine(freedom, "2kD + 1", color="green"),
        ]
        yield (
            done,
            Result(
                {},
                [
                    Plot(
                        "The error against the number of sources",
                        Axis("Sources", "", (0, counts[-1])),
                        Axis("Error", "dB"),
                        layers,
                        wide=True,
                    )
                ],
            ),
        )


def _zone_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    zones, rings = np.arange(1.0, 20), (20, 30, 60)
    layers: list[Layer] = [Line(zones, 4 * np.pi * zones + 1, "2kD + 1", color="grey", dash="dashed", width=1.2)]
    for number, ring in enumerate(rings):
        for done, found in scan(_compute, s.but(sources=720, ring_radius_wl=ring), "zone_radius_wl", zones):
            layers[number + 1 :] = [Line(zones, found["mode_count"], f"ring of {ring} λ", width=4 - 1.4 * number)]
            axes = Axis("Zone radius", "λ", (0, 20)), Axis("Modes above the regularisation")
            yield (
                (number + done) / len(rings),
                Result({}, [Plot("The modes of 720 sources", *axes, list(layers), wide=True)]),
            )


LAB = Lab(
    name="plane_wave_zone",
    title="Making a plane wave from a ring of nearby sources",
    question="How many near sources does it take to imitate a distant one, and is that set by the ring or by the test zone?",
    level="advanced",
    minutes=50,
    order=7,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "zone_error_db": Metric(
            "Error in the zone", "dB", "The mean squared difference from the plane wave, over the disc."
        ),
        "boundary_error_db": Metric("Error on its rim", "dB", "The same over the circle that bounds the zone."),
        "mode_count": Metric("Modes", help="Eigenvalues above the regularisation."),
        "active_sources": Metric("Sources in use", help="Those that are not switched off."),
        "weight_norm_db": Metric(
            "Weight power", "dB", "The sum of the squared weights; errors of the weights grow with it."
        ),
        "sector_fraction": Metric(
            "Share in the sector", help="Of the weight power, in the sources straight before the zone.", digits=3
        ),
    },
    presets={
        "far_field_rule": Preset(
            "One source at the far-field distance",
            sources=1,
            source="point",
            fit="area",
            zone_radius_wl=2,
            ring_radius_wl=32,
        ),
        "paper": Preset("Fig. 8: 180 sources"),
        "fig8_144": Preset("Fig. 8: 144 sources", sources=144),
        "fig8_120": Preset("Fig. 8: 120 sources", sources=120),
        "fig2": Preset("Fig. 2: 720 sources", sources=720),
        "fig3_mild": Preset("Fig. 3: off below −25 dB", sources=720, prune_db=-25),
        "fig3_hard": Preset("Fig. 3: off below −10 dB", sources=720, prune_db=-10),
        "resonance": Preset("An interior resonance", zone_radius_wl=1.377284),
        "points_boundary": Preset("Point sources, fitted on the rim", source="point"),
        "points_area": Preset("Point sources, fitted over the area", source="point", fit="area"),
    },
    studies={
        "sources": Study("number of sources", _count_study, "The error as sources are added."),
        "zone_radius": Study("zone radius", _zone_study, "The modes that reach the zone, for three rings (Fig. 7)."),
    },
    paper=Paper(
        'E. S. Emelyanov, "Regularities of plane-field formation in matrix-type radar ranges with ring antenna arrays", '
        "Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.",
        "paper",
        "The third dimension, polarisation, the sources' own patterns, and scattering by the ring and the room.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
