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
    Study,
    choice,
    data_file,
    scan,
    slider,
    toggle,
)
from radiolab.labs.arrays._planar_sidelobes_plots import DIAGONAL, cuts_plot, layout_plot, map_plot
from radiolab.labs.arrays._planar_sidelobes_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.antennas import tapers
from radiolab.physics.antennas.arrays import Element, Lattice, PlanarArray
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Line, Plot
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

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
    principal, diagonal = (array.cut(beam, azimuth, 6 if draft else 32) for azimuth in (0, DIAGONAL))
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
            cuts_plot(s.element, beam, principal, diagonal, s.polar),
            map_plot(array, peak, worst, 201 if draft or array.size < 16 else 321),
            layout_plot(array, s.dx_wl if _on_lattice(s) else array.size / 16),
        ],
        notes=[] if _on_lattice(s) else ["Your own layout: the cuts pass through its strongest beam."],
    )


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
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
