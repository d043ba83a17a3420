"""A radio beam skimming the sea."""

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider
from radiolab.claims import Holds
from radiolab.exercises import Draw, Measure, Predict
from radiolab.labs._axes import round_up
from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.antennas.ground_beam import GroundBeam
from radiolab.physics.media import fresnel
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.peaks import local_maxima, refine_peak
from radiolab.plots import Axis, Band, Image, Layer, Line, Plot, Points, Scale, Shape, VLine, rectangle

__all__ = ["LAB"]

_FAINT = 1e-4


class _Settings(LabSettings):
    tilt_deg: float = slider(
        3, 0, 15, "Tilt", unit="°", help="The beam's axis points this far below the horizon.", main=True
    )
    height_wl: float = slider(
        4, 1.5, 40, "Beam height", unit="λ", help="Of its centre at the start; at least the waist.", main=True
    )
    range_wl: float = slider(
        80, 5, 1000, "Range", unit="λ", help="Where the receiver and the vertical cut stand.", main=True
    )
    receiver_height_wl: float = slider(4, 0, 100, "Receiver height", unit="λ", help="Above the ground.", main=True)
    polarization: str = choice(
        "vertical", ["vertical", "horizontal"], "Polarization", help="The direction of E.", main=True
    )
    waist_wl: float = slider(2, 1.5, 10, "Waist", unit="λ", help="The half-width at 1/e; a wide beam has few angles.")
    eps_real: float = slider(69, 4, 81, "Permittivity", help="The ground's ε′: about 4 for dry sand, 70 for sea water.")
    eps_loss: float = slider(38.867, 0.01, 1e6, "Loss", help="ε″ = 60 λσ, with λ in metres and σ in S/m.")


def _beam(s: _Settings) -> GroundBeam:
    if s.height_wl < s.waist_wl:
        raise ModelError(
            f"height_wl = {s.height_wl:g} is below waist_wl = {s.waist_wl:g}: the beam would start in the ground."
        )
    permittivity = complex(s.eps_real, -s.eps_loss)
    return GroundBeam(
        s.waist_wl, s.height_wl, np.radians(s.tilt_deg), permittivity, "p" if s.polarization == "vertical" else "s"
    )


def _cut(s: _Settings) -> tuple[Real, Complex, Complex]:
    """Heights, and the direct and reflected fields there."""
    beam = _beam(s)
    y = np.linspace(0, beam.ceiling(s.range_wl), 801)
    return y, *beam.fields(s.range_wl, y)


def _compute(s: _Settings, effort: Effort) -> Result:
    beam = _beam(s)
    y, direct, reflected = _cut(s)
    total, closed = abs(direct + reflected), abs(beam.paraxial(s.range_wl, y))
    (free,), (bounced,) = beam.fields(s.range_wl, np.array([s.receiver_height_wl]))
    echo = abs(reflected) ** 2
    metrics = {
        "brewster_deg": np.degrees(np.arcsin(abs(beam.impedance))) if s.polarization == "vertical" else None,
        "propagation_factor_db": amplitude_db(1 + bounced / free) if abs(free) >= _FAINT else None,
        "two_ray_db": amplitude_db(beam.two_rays(s.range_wl, s.receiver_height_wl)),
        "power_fraction": np.trapezoid(total**2, y) / beam.power,
        "ripple": abs(total - abs(direct)).max(),
        "reflected_centroid_wl": np.trapezoid(y * echo) / np.trapezoid(echo) if echo.max() >= _FAINT**2 else None,
        "paraxial_error": abs(closed - total).max() / total.max(),
    }
    columns = effort.pick(draft=130, full=320)

    def plots() -> list[Plot]:
        top, level = round_up(0.75 * y[-1]), round_up(2 * max(abs(direct).max(), abs(reflected).max()))
        profiles = [
            Line(abs(direct), y, "direct", color="green", width=1.5),
            Line(abs(reflected), y, "reflected", color="orange", width=1.5),
            Line(total, y, "total", color="blue"),
            Line(closed, y, "closed form", color="ink", dash="dashed", width=1),
        ]
        by_rays = abs(direct) * (abs(beam.two_rays(s.range_wl, y)) - 1)
        changes = [
            Line(2 * np.pi * y, total - abs(direct), "beam", color="blue"),
            Line(2 * np.pi * y, by_rays, "two rays", color="red", dash="dashed", width=1.5),
        ]
        return [
            _map_plot(s, beam, columns),
            Plot("Up the cut", Axis("Amplitude", "", (0, level)), Axis("Height", "λ", (0, top)), profiles),
            Plot(
                "What the ground adds",
                Axis("Height ky", "rad", (0, 2 * np.pi * top)),
                Axis("Total − direct amplitude", "", (-level / 2, level / 2)),
                changes,
            ),
            *_reflection_plots(beam),
        ]

    touching = "The beam's tail touches the ground at the start, so its reflection is part of the source."
    return Result(metrics, plots, notes=[touching] * (s.height_wl < 2 * s.waist_wl))


@cached
def _field_map(beam: GroundBeam, length: float, top: float, columns: int) -> tuple[Real, Real, Real]:
    rows = 2 * columns // 3
    z, y = (np.arange(columns) + 0.5) * length / columns, (np.arange(rows) + 0.5) * top / rows
    return z, y, amplitude_db(beam.paraxial(z, y[:, None]), -40)


def _map_plot(s: _Settings, beam: GroundBeam, columns: int) -> Plot:
    length = min(round_up(1.05 * s.range_wl), 1100)
    top = round_up(max(0.5 * beam.ceiling(length), s.height_wl + 2 * s.waist_wl, 1.05 * s.receiver_height_wl))
    z, y, level = _field_map(beam, length, top, columns)
    layers: list[Layer] = [
        Image(z, y, level, Scale("Field", "dB", (-36, 0))),
        Shape(*rectangle(0, length, -0.06 * top, 0), color="sky", alpha=0.9, outline=False),
        Line(z, abs(s.height_wl - z * np.tan(beam.tilt)), "axis", color="red", dash="dotted", width=1.5),
        VLine(s.range_wl, color="white"),
        Points(s.range_wl, s.receiver_height_wl, "receiver", color="red", size=10),
    ]
    range_axis, height_axis = Axis("Range", "λ", (0, length)), Axis("Height", "λ", (-0.06 * top, top))
    return Plot("The beam over the ground (closed form; heights stretched)", range_axis, height_axis, layers, wide=True)


def _reflection_plots(beam: GroundBeam) -> list[Plot]:
    degrees = 30 * np.linspace(0.002, 1, 300) ** 2
    sine, x = np.sin(np.radians(degrees)), Axis("Grazing angle", "°", (0, 30))
    used, exact = beam.reflection(sine), fresnel.reflection(beam.permittivity, sine, beam.polarization)

    def plot(title: str, y: Axis, ours: Real, fresnels: Real, height: float) -> Plot:
        layers = [
            Band(degrees, 0, height * abs(beam.spectrum(sine)), "beam's angles", color="green"),
            Line(degrees, ours, "R", color="blue"),
            Line(degrees, fresnels, "Fresnel", color="ink", dash="dashed", width=1),
        ]
        return Plot(title, x, y, layers)

    lag = Axis("Phase, either sign", "°", (0, 190), ticks={0: "0", 90: "90", 180: "180"})
    return [
        plot("How much the ground reflects", Axis("Modulus", "", (0, 1.05)), abs(used), abs(exact), 1),
        plot("And in what phase", lag, abs(np.angle(used, deg=True)), abs(np.angle(exact, deg=True)), 180),
    ]


def _at(run: Run, kz: float, **changes: float | str) -> tuple[Real, Complex, Complex]:
    return _cut(_Settings(**run.settings).but(range_wl=kz / (2 * np.pi), **changes))


def _listed(values: list[float], form: str = ".3g") -> str:
    return ", ".join(format(value, form) for value in values)


def _reaches_higher(run: Run) -> tuple[bool, str]:
    reach = []
    for kz in (50, 500, 3000):
        y, direct, reflected = _at(run, kz)
        change = abs(direct + reflected) - abs(direct)
        reach.append(y[abs(change) > 0.1 * abs(change).max()].max())
    swings = int(np.count_nonzero(np.diff(np.sign(change[y <= reach[-1]]))))
    return swings > 1 and sorted(reach) == reach, f"up to {_listed(reach)} λ at kz = 50, 500, 3000"


def _grows(run: Run) -> tuple[bool, str]:
    ripple = [run(range_wl=kz / (2 * np.pi))["ripple"] for kz in (50, 500, 1000, 3000)]
    return ripple[0] < ripple[1] < ripple[2], f"ripple {_listed(ripple, '.2f')} at kz = 50, 500, 1000, 3000"


def _hugs(run: Run) -> tuple[bool, str]:
    centroid = run("sea_near")["reflected_centroid_wl"]
    return centroid < 1, f"its centroid is {centroid:.2f} λ up"


def _lifts(run: Run) -> tuple[bool, str]:
    centroids = [run(preset)["reflected_centroid_wl"] for preset in ("sea_near", "sea", "sea_far")]
    peaks = [y[abs(u).argmax()] for y, _, u in (_at(run, kz, tilt_deg=10) for kz in (50, 500, 3000))]
    shown = f"centroid {_listed(centroids)} λ; at a tilt of 10° the maximum is at {_listed(peaks, '.0f')} λ"
    return sorted(centroids) == centroids and peaks[0] < peaks[1] < peaks[2], shown


def _brewster_dip(run: Run) -> tuple[bool, str]:
    y, _, reflected = _at(run, 3000)
    dip = y[local_maxima(-abs(reflected))[0]]
    angle, brewster = np.degrees(np.arctan2(dip + run.settings["height_wl"], 3000 / (2 * np.pi))), run()["brewster_deg"]
    return abs(angle - brewster) < 1, f"a dip {angle:.1f}° up from the image; Brewster's angle is {brewster:.2f}°"


_CLAIMS = [
    Holds(
        "Fig. 2",
        "The ground's effect oscillates with height, and reaches higher with range",
        _reaches_higher,
        note="The paper states no beam size, and we lack its figures: every row is for our default beam.",
    ),
    Holds(
        "Fig. 2",
        "The oscillation grows with range",
        _grows,
        note="Up to about kz = 1000; farther out the beam's spreading wins.",
    ),
    Holds("Fig. 3", "At kz = 50 the reflected field hugs the surface", _hugs),
    Holds(
        "Fig. 3",
        "With range, the reflected field moves away from the beam's axis",
        _lifts,
        note="It depends on the tilt: at 3° the maximum itself stays on the surface.",
    ),
    Holds(
        "Text",
        "The reflected field dips where the reflection coefficient does",
        _brewster_dip,
        note="The total field also has interference dips, even for horizontal polarization, which has no Brewster angle.",
    ),
]


def _first_null(draw: Draw) -> Predict:
    height, distance = draw.integer(6, 4, 9), draw.integer(300, 200, 600, 50)

    def null(run: Run) -> float:
        y, direct, reflected = _cut(_Settings(**run.start_from("mirror", height_wl=height, range_wl=distance).settings))
        darkness = -(abs(direct + reflected) ** 2)
        return refine_peak(y, darkness, local_maxima(darkness)[0])[0]

    return Predict(
        "The first null",
        f"A level, horizontally polarized beam starts {height} λ over a mirror. At a range of {distance} λ, how high "
        "is the first null above the one on the ground?",
        null,
        unit="λ",
        rel=0.05,
        hint="The mirror turns the sign over. What path difference then gives a null?",
    )


def _best_absorption(draw: Draw) -> Measure:
    permittivity = draw.integer(30, 20, 50)

    def tilt(run: Run) -> float:
        tilts = np.arange(5, 13.1, 0.5)
        kept = [run("brewster", eps_real=permittivity, tilt_deg=t)["power_fraction"] for t in tilts]
        return refine_peak(tilts, -np.array(kept))[0]

    return Measure(
        "Pour the beam into the ground",
        f"In *The Brewster beam*, set the permittivity to {permittivity}. Which tilt leaves the least power in the "
        "air? Explain why more is left than the least |R|² on the plot.",
        tilt,
        unit="°",
        abs=0.3,
        hint="Bring the green band of the beam's angles over the dip, then follow the power that is left.",
        explain=True,
    )


def _missing_term(draw: Draw) -> Measure:
    distance = draw.integer(700, 500, 1000, 50)

    def excess(run: Run) -> float:
        found = run("ground_wave", range_wl=distance)
        return found["propagation_factor_db"] - found["two_ray_db"]

    return Measure(
        "What the rays miss",
        f"In *HF ground wave*, by how much does the field on the surface exceed the two-ray value at {distance} λ? "
        "Follow both as the range grows, and say which term of the closed form makes the difference.",
        excess,
        unit="dB",
        abs=0.2,
        hint="Keep the receiver at height 0, and subtract the two readouts.",
        explain=True,
    )


LAB = Lab(
    name="beam_over_ground",
    title="A radio beam skimming the sea",
    question="When is the field over the ground just a direct ray plus a reflected one, and what makes its dips?",
    level="introductory",
    minutes=45,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "propagation_factor_db": Metric(
            "Ground's effect", "dB", "The field at the receiver over the free beam's there.", 3
        ),
        "two_ray_db": Metric("By two rays", "dB", "The same from a direct and a reflected ray.", 3),
        "brewster_deg": Metric("Brewster angle", "°", "The grazing angle of least reflection.", 3),
        "power_fraction": Metric("Power left", help="The share of the beam's power that passes the cut.", digits=3),
        "ripple": Metric("Ripple", help="The largest change of amplitude that the ground makes on the cut.", digits=3),
        "reflected_centroid_wl": Metric("Reflection's height", "λ", "The centroid of the reflected power.", 3),
        "paraxial_error": Metric(
            "Closed form's error", help="On the cut, relative to the largest amplitude.", digits=2
        ),
    },
    presets={
        "mirror": Preset("A mirror", eps_loss=1e6, polarization="horizontal", tilt_deg=0),
        "sea_near": Preset("The paper's sea, kz = 50", range_wl=7.96),
        "sea": Preset("The paper's sea, kz = 500"),
        "sea_far": Preset("The paper's sea, kz = 3000", range_wl=477),
        "brewster": Preset("The Brewster beam", waist_wl=10, height_wl=40, tilt_deg=6.5, range_wl=1000),
        "ground_wave": Preset(
            "HF ground wave", eps_real=80, eps_loss=30000, tilt_deg=0, range_wl=1000, receiver_height_wl=0
        ),
    },
    paper=Paper(
        'N. P. Yegorova, "Investigation of the influence of the underlying surface on the propagation of a wave beam", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "rebuilt",
        "The paper's series, in place of which stand an exact sum of plane waves and a closed form.",
    ),
    paper_claims=_CLAIMS,
    exercises={"first_null": _first_null, "best_absorption": _best_absorption, "missing_term": _missing_term},
)
