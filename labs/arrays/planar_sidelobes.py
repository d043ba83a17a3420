"""Antenna arrays: beams, sidelobes and the shape of the aperture."""

from collections.abc import Iterator

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Run,
    Study,
    choice,
    data_file,
    scan,
    slider,
    toggle,
)
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.physics import Real
from radiolab.physics.antennas import tapers
from radiolab.physics.antennas.arrays import Cut, Element, Lattice, PlanarArray, element_power
from radiolab.physics.antennas.patterns import Sidelobe
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Image, Layer, Line, Plot, Points, Scale, Shape, circle, rectangle
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

_FLOOR_DB = -60
_DIAGONAL = np.pi / 4
_MOST_ELEMENTS = 5000
_LARGEST_WL = 128


def _example_layout() -> str:
    """A sunflower spiral: no two spacings are equal, so it has no grating lobes."""
    n = np.arange(1, 201)
    radius, turn = 0.45 * np.sqrt(n), n * np.pi * (3 - np.sqrt(5))
    columns = {"x_wl": radius * np.cos(turn), "y_wl": radius * np.sin(turn), "amplitude": 1 - 0.003 * n}
    return table_text({**columns, "phase_deg": 0 * n}, "A sunflower array; lengths in wavelengths")


def _on_lattice(s: "_Settings") -> bool:
    return s.layout_file is None


class _Settings(LabSettings):
    nx: int = slider(30, 1, 64, "Elements along x", help="More elements narrow the beam.", main=True, when=_on_lattice)
    ny: int = slider(32, 1, 64, "Rows along y", help="One row is a line array.", when=_on_lattice)
    dx_wl: float = slider(
        0.696,
        0.1,
        2,
        "Spacing along x",
        unit="λ",
        help="Wide spacing lets grating lobes in.",
        main=True,
        when=_on_lattice,
    )
    dy_wl: float = slider(
        0.781,
        0.1,
        2,
        "Row spacing",
        unit="λ",
        help="The distance between rows.",
        when=lambda s: _on_lattice(s) and (s.ny > 1 or s.outline == "circle"),
    )
    stagger_wl: float = slider(
        0.195,
        0,
        0.3,
        "Stagger",
        unit="λ",
        help="Slots sit in turn on either side of their row's axis.",
        when=_on_lattice,
    )
    outline: str = choice(
        "rectangle",
        ["rectangle", "octagon", "circle"],
        "Outline",
        help="Which elements of the rectangle are kept.",
        when=_on_lattice,
    )
    corner_cut: int = slider(
        8,
        0,
        32,
        "Corner cut",
        help="Diagonals removed at each corner.",
        when=lambda s: _on_lattice(s) and s.outline == "octagon",
    )
    taper: str = choice(
        "uniform",
        ["uniform", "sine", "exponential", "chebyshev", "taylor"],
        "Taper",
        help="How the amplitude falls from the centre to the edge.",
        main=True,
        when=_on_lattice,
    )
    pedestal: float = slider(
        0.3,
        0.01,
        1,
        "Edge amplitude",
        help="What a sine or exponential taper leaves at the edge.",
        when=lambda s: _on_lattice(s) and s.taper in ("sine", "exponential"),
    )
    design_sidelobe_db: float = slider(
        -30,
        -60,
        -15,
        "Design sidelobe level",
        unit="dB",
        step=0.5,
        help="The level that a Chebyshev or Taylor taper aims at.",
        when=lambda s: _on_lattice(s) and s.taper in ("chebyshev", "taylor"),
    )
    steer_deg: float = slider(
        0, -80, 80, "Steering angle", unit="°", help="From broadside, in the xz plane.", main=True
    )
    element: Element = choice(
        "isotropic",
        ["isotropic", "cosine"],
        "Element pattern",
        help="A cosine element radiates only forward.",
    )
    polar: bool = toggle(False, "Show the cuts on polar axes", help="Changes only the picture.")
    layout_file: str | None = data_file(
        "Layout",
        help="A table of x_wl, y_wl and, if you wish, amplitude and phase_deg.",
        examples={"sunflower_layout.csv": _example_layout},
    )


def _taper(s: _Settings, count: int) -> Real:
    match s.taper:
        case "sine":
            return tapers.sine(count, s.pedestal)
        case "exponential":
            return tapers.exponential(count, s.pedestal)
        case "chebyshev":
            return tapers.chebyshev(count, s.design_sidelobe_db)
        case "taylor":
            return tapers.taylor(count, s.design_sidelobe_db)
    return np.ones(count)


def _lattice_array(s: _Settings, steer: float) -> tuple[PlanarArray, float]:
    """The steered array, and its power averaged over the sphere."""
    lattice = Lattice(s.nx, s.ny, s.dx_wl, s.dy_wl, s.stagger_wl)
    weights = np.outer(_taper(s, s.nx) * np.exp(-2j * np.pi * lattice.axes[0] * steer), _taper(s, s.ny))
    if s.outline != "rectangle":
        weights *= lattice.circle() if s.outline == "circle" else tapers.octagon(s.nx, s.ny, s.corner_cut)
    return lattice.array(weights, s.element), lattice.mean_power(weights, s.element)


def _file_array(path: str, element: Element, steer: float) -> tuple[PlanarArray, float]:
    table = read_table(
        path,
        Column("x_wl", unit="wl"),
        Column("y_wl", unit="wl"),
        Column("amplitude", required=False),
        Column("phase_deg", unit="deg", required=False),
    )
    x, y, amplitude = table["x_wl"], table["y_wl"], table.get("amplitude", 1.0)
    table.require(len(table) <= _MOST_ELEMENTS, f"at most {_MOST_ELEMENTS} elements are taken.")
    table.require(max(np.ptp(x), np.ptp(y)) <= _LARGEST_WL, f"the array may span at most {_LARGEST_WL} λ.")
    table.require(amplitude >= 0, "an amplitude cannot be negative; give it a phase of 180° instead.")
    table.require(amplitude.any(), "every amplitude is zero.")
    weights = amplitude / amplitude.max() * np.exp(1j * np.radians(table.get("phase_deg", 0.0)))
    fed = amplitude > 0
    array = PlanarArray(x[fed] - x.mean(), y[fed] - y.mean(), weights[fed], element).steered(steer)
    mean_power = array.mean_power()
    table.require(mean_power > 1e-12, "the elements cancel each other in every direction.")
    return array, mean_power


def _compute(s: _Settings, effort: Effort) -> Result:
    steer = float(np.sin(np.radians(s.steer_deg)))
    if s.layout_file is None:
        array, mean_power = _lattice_array(s, steer)
        beam = (steer, 0.0)
    else:
        array, mean_power = _file_array(s.layout_file, s.element, steer)
        beam = array.highest_direction(near=(steer, 0))
    draft = array.size > 16 and effort.draft
    principal, diagonal = (array.cut(beam, azimuth, 6 if draft else 32) for azimuth in (0, _DIAGONAL))
    peak = principal.lobes.peak

    columns, heights = np.unique(array.x, return_counts=True)
    planar = min(len(columns), heights.max() if _on_lattice(s) else len(np.unique(array.y))) >= 4
    worst = None
    if planar and not (draft and array.size > 40):
        worst = array.worst_sidelobe(principal.peak_direction, 3 if draft else 8)

    return Result(
        {
            "element_count": len(array.x),
            "beamwidth_deg": principal.beamwidth and np.degrees(principal.beamwidth),
            "beamwidth_diag_deg": diagonal.beamwidth and np.degrees(diagonal.beamwidth),
            "sidelobe_db": principal.lobes.sidelobe_db,
            "sidelobe_diag_db": diagonal.lobes.sidelobe_db,
            "worst_sidelobe_db": worst and power_db(worst.power / peak),
            "directivity_dbi": power_db(peak / mean_power),
            "taper_efficiency": tapers.efficiency(abs(array.weights)),
        },
        lambda: [
            _cuts_plot(s, beam, principal, diagonal),
            _map_plot(array, peak, worst, 201 if draft or array.size < 16 else 321),
            _layout_plot(array, s.dx_wl if _on_lattice(s) else array.size / 16),
        ],
        notes=[] if _on_lattice(s) else ["Your own layout: the cuts pass through its strongest beam."],
    )


def _cuts_plot(s: _Settings, beam: tuple[float, float], principal: Cut, diagonal: Cut) -> Plot:
    def angle(cut: Cut) -> Real:
        return np.degrees(np.arcsin(beam[0]) + cut.angle)

    def level(cut: Cut) -> Real:
        return power_db(cut.power / principal.lobes.peak, _FLOOR_DB - 5)

    element = power_db(element_power(s.element, principal.u, principal.v), _FLOOR_DB - 5)
    return Plot(
        "Radiation pattern",
        Axis("Angle along the cut", "°", (-90, 90)),
        Axis("Power", "dB", (_FLOOR_DB, 0 if s.polar else 3)),
        [
            Line(angle(diagonal), level(diagonal), "diagonal cut", color="orange", width=1.2),
            Line(angle(principal), level(principal), "principal cut (xz plane)", color="blue"),
            Line(angle(principal), element, "one element", color="grey", dash="dashed", width=1.2),
        ],
        polar="up" if s.polar else None,
        wide=True,
    )


def _map_plot(array: PlanarArray, peak: float, worst: Sidelobe | None, pixels: int) -> Plot:
    reach = 1.5
    u = np.linspace(-reach, reach, pixels)
    factor = abs(array.factor_map(u, u)) ** 2
    # Past the horizon only the array factor is drawn, so that grating lobes are seen on their way in.
    shown = np.where(np.hypot(u, u[:, None]) <= 1, factor * element_power(array.element, u, u[:, None]), factor)
    horizon, frame = circle(0, 0, 1), rectangle(-reach - 0.1, reach + 0.1, -reach - 0.1, reach + 0.1)
    x, y = (np.concatenate([edge, ring[::-1], edge[:1]]) for edge, ring in zip(frame, horizon, strict=True))
    layers: list[Layer] = [
        Image(u, u, power_db(shown / peak, -50), Scale("Power", "dB", (-50, 0))),
        Shape(x, y, color="paper", alpha=0.55, outline=False),
        Line(*horizon, "horizon", color="ink", width=1),
    ]
    if worst is not None:
        layers.append(Points(worst.u, worst.v, "worst sidelobe", color="red", marker="ring", size=11))
    limits = (-reach, reach)
    return Plot(
        "The whole sky",
        Axis("u = sin θ cos φ", "", limits),
        Axis("v = sin θ sin φ", "", limits),
        layers,
        equal=True,
    )


def _layout_plot(array: PlanarArray, step: float) -> Plot:
    amplitude = abs(array.weights)
    dot = float(np.clip(round(110 * step / array.size), 2, 8))
    layers: list[Layer] = [
        Points(
            array.x,
            array.y,
            values=amplitude / amplitude.max(),
            scale=Scale("Amplitude", "", (0, 1)),
            size=dot,
        )
    ]
    for azimuth, sign, name in ((0, -1, "principal"), (_DIAGONAL, 1, "diagonal")):
        along, summed = array.projection(azimuth, step)
        heading = np.exp(1j * azimuth)
        side = ((array.x + 1j * array.y) / heading).imag * sign
        offset = side.max() + array.size * (0.08 + 0.2 * summed / summed.max())
        outline = heading * (along + 1j * offset * sign)
        layers.append(Shape(outline.real, outline.imag, f"as the {name} cut sees it"))
    return Plot("The elements", Axis("x", "λ"), Axis("y", "λ"), layers, equal=True)


def _trade_off(s: _Settings, name: str, values: Real, x: Axis) -> Iterator[tuple[float, Result]]:
    for done, found in scan(_compute, s, name, values):
        levels = [
            Line(values, found["sidelobe_db"], "principal cut"),
            Line(values, found["sidelobe_diag_db"], "diagonal cut"),
            Line(values, found["worst_sidelobe_db"], "any plane", dash="dashed"),
        ]
        widths = [
            Line(values, found["beamwidth_deg"], "principal cut"),
            Line(values, found["beamwidth_diag_deg"], "diagonal cut"),
        ]
        plots = [
            Plot("Highest sidelobe", x, Axis("Level", "dB"), levels),
            Plot("What it costs", x, Axis("Beamwidth", "°"), widths),
        ]
        yield done, Result({}, plots)


def _pedestal_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    tapered = s if s.taper in ("sine", "exponential") else s.but(taper="sine")
    x = Axis(f"Edge amplitude of the {tapered.taper} taper", "", (0, 1))
    return _trade_off(tapered, "pedestal", np.linspace(0.025, 1, 40), x)


def _corner_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    cuts = np.arange(max(s.nx, s.ny) // 2 + 1.0)
    return _trade_off(s.but(outline="octagon"), "corner_cut", cuts, Axis("Corner cut", "", (0, max(cuts[-1], 1))))


def _growth(run: Run) -> float:
    return 100 * (run("fig1_sine")["beamwidth_deg"] / run()["beamwidth_deg"] - 1)


def _balanced_octagon(run: Run) -> tuple[bool, str]:
    levels = [run(outline="octagon", corner_cut=c)[cut] for c in (8, 9) for cut in ("sidelobe_db", "sidelobe_diag_db")]
    crossing = levels[0] > -17.3 > levels[2] and levels[1] < -17.3 < levels[3]
    return crossing, "14 slots: {:.1f} and {:.1f} dB; 12 slots: {:.1f} and {:.1f} dB".format(*levels)


def _round_sidelobes(run: Run) -> tuple[bool, str]:
    sine, exponential = (run(preset)["worst_sidelobe_db"] for preset in ("fig4_sine", "fig4_exponential"))
    return max(sine, exponential) < -22, f"worst lobe {sine:.1f} dB (sine), {exponential:.1f} dB (exponential)"


_NO_RULE = "The paper does not say which slots its circle keeps; we keep those whose centres lie inside."
_CLAIMS = [
    Quantity(
        "Text",
        "Equal slots: sidelobe of the principal plane",
        -13.2,
        lambda run: run()["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Text",
        "Equal slots: sidelobe of the diagonal plane",
        -28,
        lambda run: run()["sidelobe_diag_db"],
        unit="dB",
        abs=0.5,
    ),
    Quantity(
        "Text",
        "Equal slots: beamwidth",
        2.34,
        lambda run: run()["beamwidth_deg"],
        unit="°",
        abs=0.05,
        note="Possibly two digits changed places in print: the paper's other widths agree.",
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.1: sidelobe",
        -23.2,
        lambda run: run("fig1_sine")["sidelobe_db"],
        unit="dB",
        abs=0.3,
        note="The level here is a little higher.",
    ),
    Quantity("Fig. 1", "Sine taper to 0.1: the beam widens by", 30, _growth, unit="%", abs=1),
    Quantity(
        "Fig. 1",
        "Exponential taper: sidelobe at its best, edge 0.3",
        -20.3,
        lambda run: run("fig1_exponential")["sidelobe_db"],
        unit="dB",
        abs=0.3,
        note="Near an edge of 0.1 the close lobes turn into shoulders, which our metric does not count.",
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.35: sidelobe",
        -20,
        lambda run: run(taper="sine", pedestal=0.35)["sidelobe_db"],
        unit="dB",
        abs=0.5,
    ),
    Quantity(
        "Fig. 1",
        "Sine taper to 0.35: beamwidth",
        2.85,
        lambda run: run(taper="sine", pedestal=0.35)["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Quantity(
        "Fig. 1",
        "Exponential taper to 0.55: sidelobe",
        -20,
        lambda run: run(taper="exponential", pedestal=0.55)["sidelobe_db"],
        unit="dB",
        abs=0.5,
        note="Here −20 dB needs an edge near 0.4.",
    ),
    Quantity(
        "Fig. 1",
        "Exponential taper to 0.55: beamwidth",
        2.65,
        lambda run: run(taper="exponential", pedestal=0.55)["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Holds("Fig. 2", "With 12 to 14 slots left along an edge, both planes pass −17.3 dB", _balanced_octagon),
    Quantity(
        "Fig. 2",
        "That octagon saves slots",
        15,
        lambda run: 100 * (1 - run("fig2_octagon")["element_count"] / run()["element_count"]),
        unit="%",
        abs=1,
    ),
    Quantity(
        "Fig. 2",
        "Rhombus: sidelobe of the principal plane",
        -26.5,
        lambda run: run("fig2_rhombus")["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Fig. 2",
        "Rhombus: sidelobe of the diagonal plane",
        -13.2,
        lambda run: run("fig2_rhombus")["sidelobe_diag_db"],
        unit="dB",
        abs=0.3,
    ),
    Quantity(
        "Text",
        "Circle of equal slots: sidelobe",
        -17.8,
        lambda run: run("circle")["sidelobe_db"],
        unit="dB",
        abs=0.5,
        note=_NO_RULE,
    ),
    Quantity(
        "Text",
        "Circle of equal slots: beamwidth",
        2.8,
        lambda run: run("circle")["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Unchecked(
        "Text",
        "The circle saves 40 % of the slots",
        note=_NO_RULE,
        show=lambda run: f"{1 - run('circle')['element_count'] / run()['element_count']:.0%}",
    ),
    Unchecked(
        "Fig. 4",
        "Circle with a sine taper: sidelobe −24.2 dB",
        note="This level moves by 1 dB with the slots that the circle keeps.",
        show=lambda run: f"{run('fig4_sine')['sidelobe_db']:.1f} dB",
    ),
    Quantity(
        "Fig. 4",
        "Circle with a sine taper: beamwidth",
        3.26,
        lambda run: run("fig4_sine")["beamwidth_deg"],
        unit="°",
        abs=0.05,
    ),
    Quantity(
        "Fig. 4",
        "Circle with an exponential taper: sidelobe",
        -22.8,
        lambda run: run("fig4_exponential")["sidelobe_db"],
        unit="dB",
        abs=0.3,
    ),
    Holds(
        "Conclusion",
        "A tapered circle has sidelobes near −23 dB in every plane",
        _round_sidelobes,
        note="Taken as true within 1 dB. It needs 27 rows: with 32 the circle cuts off the taper along y.",
    ),
]


def _grating_lobe(draw: Draw) -> Predict:
    spacing = draw.number(0.696, 0.56, 0.9, 0.005)
    return Predict(
        "When does the grating lobe arrive?",
        f"A line of elements {spacing:g} λ apart is steered away from broadside. At what steering angle does "
        "the peak of a grating lobe reach the opposite horizon? Work it out, then confirm on the panel that "
        "the sidelobe level has risen to 0 dB there.",
        lambda run: np.degrees(np.arcsin(1 / spacing - 1)),
        unit="°",
        abs=0.3,
        hint="The pattern repeats in u = sin θ with the period λ/d, and the horizon is at u = −1.",
    )


def _rhombus(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        square, rhombus = run(), run("fig2_rhombus")
        if rhombus["sidelobe_db"] > square["sidelobe_db"]:
            return "raises"
        return "removes" if rhombus["worst_sidelobe_db"] < square["worst_sidelobe_db"] - 3 else "moves"

    return Choose(
        "What does the rhombus do?",
        "Compare the presets *The paper's panel* and *Fig. 2: rhombus*. What does cutting the corners this "
        "far do to the sidelobes?",
        {
            "removes": "it lowers them in every plane",
            "moves": "it lowers them in one plane, and leaves them as high as before in another",
            "raises": "it raises them, because there are fewer elements",
        },
        outcome,
        hint="One cut does not tell the whole story. Watch the red ring on the map of the sky.",
    )


def _quiet_beam(draw: Draw) -> Design:
    level, width = draw.pick((-25, 2.85), (-22, 2.7), (-23, 2.75), (-24, 2.8))
    return Design(
        "A quiet, narrow beam",
        f"Start from *The paper's panel*. By the taper alone, bring the worst sidelobe below {level} dB "
        f"while the beamwidth stays under {width}°. Give only the settings that your taper uses.",
        ["taper", "pedestal", "design_sidelobe_db"],
        {
            f"worst sidelobe below {level} dB": lambda run: run()["worst_sidelobe_db"] < level,
            f"beamwidth under {width}°": lambda run: run()["beamwidth_deg"] < width,
        },
        lambda run: {"taper": "chebyshev", "design_sidelobe_db": level - 1},
        hint="Any sidelobe that is lower than it need be has cost you beamwidth. Which taper wastes none?",
    )


_LINE = Preset("A line of 16", nx=16, ny=1, dx_wl=0.5, stagger_wl=0)
_CIRCLE = Preset("Circle of equal slots", outline="circle", ny=27)

LAB = Lab(
    name="planar_sidelobes",
    title="Antenna arrays: beams, sidelobes and the shape of the aperture",
    question="What sets an array's beam and sidelobes, and can cutting its corners replace a taper?",
    level="introductory",
    minutes=45,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "element_count": Metric("Elements", help="Those that the outline keeps."),
        "beamwidth_deg": Metric("Beamwidth", "°", "Between the half-power directions of the principal cut."),
        "beamwidth_diag_deg": Metric("Diagonal width", "°", "The same in the diagonal cut."),
        "sidelobe_db": Metric("Sidelobe", "dB", "The highest other maximum of the principal cut."),
        "sidelobe_diag_db": Metric("Diagonal sidelobe", "dB", "The same in the diagonal cut."),
        "worst_sidelobe_db": Metric("Worst sidelobe", "dB", "In any plane; it needs four rows and columns."),
        "directivity_dbi": Metric("Directivity", "dBi", "The peak over the mean of all directions."),
        "taper_efficiency": Metric("Taper efficiency", help="The share of the gain that the taper keeps."),
    },
    presets={
        "line": _LINE,
        "two_elements": _LINE.but("Two elements", nx=2),
        "chebyshev": _LINE.but("Chebyshev line", taper="chebyshev"),
        "steered": _LINE.but("Steered to 60°", steer_deg=60),
        "grating_lobe": _LINE.but("A grating lobe", dx_wl=0.8, steer_deg=30),
        "square": _LINE.but("A square of 16 × 16", ny=16, dy_wl=0.5, element="cosine"),
        "paper": Preset("The paper's panel"),
        "fig1_sine": Preset("Fig. 1: sine taper", taper="sine", pedestal=0.1),
        "fig1_exponential": Preset("Fig. 1: exponential taper", taper="exponential", pedestal=0.3),
        "fig2_octagon": Preset("Fig. 2: octagon", outline="octagon", corner_cut=8),
        "fig2_rhombus": Preset("Fig. 2: rhombus", outline="octagon", corner_cut=15),
        "circle": _CIRCLE,
        "fig4_sine": _CIRCLE.but("Fig. 4: circle, sine taper", taper="sine", pedestal=0.2),
        "fig4_exponential": _CIRCLE.but("Fig. 4: circle, exponential", taper="exponential", pedestal=0.3),
    },
    studies={
        "pedestal": Study(
            "edge amplitude",
            _pedestal_study,
            "Sidelobe and beamwidth as the taper deepens (Fig. 1).",
            _on_lattice,
        ),
        "corner_cut": Study(
            "corner cut", _corner_study, "Sidelobe and beamwidth as the corners go (Figs. 2, 3).", _on_lattice
        ),
    },
    paper=Paper(
        'N. N. Gorobets, Yu. N. Gorobets, V. I. Kiyko, "Sidelobe reduction in planar antenna arrays", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "Mutual coupling, the slots' own pattern and errors of manufacture.",
    ),
    paper_claims=_CLAIMS,
    exercises={"grating_lobe": _grating_lobe, "rhombus": _rhombus, "quiet_beam": _quiet_beam},
)
