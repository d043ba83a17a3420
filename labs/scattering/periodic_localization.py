"""Summing an infinite lattice with a few neighbours."""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, cached
from radiolab.labs.scattering import _periodic_localization_teaching as teaching
from radiolab.labs.scattering._field_plots import wave_image
from radiolab.labs.scattering._periodic_localization_model import NOISE, REACH, Settings, Sums, window
from radiolab.physics import Array, Complex, Real
from radiolab.physics.scattering import lattice_sums, localized_sums
from radiolab.plots import (
    Axis,
    Color,
    HLine,
    HSpan,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    VLine,
    circle,
    rectangle,
    strands,
)

__all__ = ["LAB"]

_ERROR = Axis("Relative error", "", (1e-16, 100), log=True)
_ROUNDING = HSpan(1e-16, NOISE, "rounding noise", color="grey")
_CORNERS = np.pi * np.array([0, 1, 1 + 1j, 0])


@cached
def _band(radius: float, bloch: complex) -> float:
    return float(lattice_sums.lowest_band(radius, bloch))


def _compute(s: Settings, effort: Effort) -> Result:
    sums, draft = Sums.of(s), effort.draft
    exact, (error,) = complex(sums.exact(s.bloch)), sums.errors(s.bloch, s.window_size)[1]
    kept = abs(window(sums.local, s.window_size))
    small = {
        "circle_residual": localized_sums.circle_residual(sums.stencil, sums.k),
        "tail_ratio": kept[localized_sums.rings(s.window_size) == s.window_size].max() / kept.max(),
        "sum_error": None if np.isnan(error) else error,
    }
    notes = [f"kP = {sums.k:.3f}."]
    if any(value is not None and value < NOISE for value in small.values()):
        notes.append("A value under 1e−13 is rounding noise.")
    if np.isnan(error):
        notes.append(
            "The sum has a pole here." if np.isnan(exact) else "The sum is zero here: it has no relative error."
        )
    return Result(
        {
            "s_10": sums.stencil[s.stencil_size, s.stencil_size + 1],
            "sum_real": None if np.isnan(exact) else exact.real,
            "sum_imag": None if np.isnan(exact) else exact.imag,
            "band_ghz": _band(s.radius_ratio, s.bloch) * s.ghz_per_k,
            **small,
        },
        lambda: [
            *(_site_plots(s, sums) if s.view == "sites" else _pole_plots(s, sums, draft)),
            _mode_plot(s, 72 if draft else 180),
            _band_plot(s, draft),
        ],
        notes=notes,
    )


def _relative(table: Complex) -> Real:
    size = abs(window(table, REACH))
    return np.maximum(size / size.max(), 1e-16)


def _site_plots(s: Settings, sums: Sums) -> list[Plot]:
    sites, edge = np.arange(-REACH, REACH + 1), s.window_size + 0.5
    n, m = (Axis(f"Site {name}", "", (-REACH - 0.5, REACH + 0.5)) for name in "nm")
    frame = Line(*rectangle(-edge, edge, -edge, edge), "window", color="red", width=1.5)
    plain, local = _relative(sums.plain), _relative(sums.local)

    def site_map(title: str, size: Real) -> Plot:
        image = Image(sites, sites, np.log10(size), Scale("lg of size over the largest", "", (-12, 0)))
        return Plot(title, n, m, [image, frame], equal=True)

    cuts: list[Layer] = [_ROUNDING]
    colors: tuple[Color, ...] = ("blue", "green", "purple")
    for row, color in enumerate(colors):
        first = int(row == 0)  # a site does not act on itself
        along = sites[REACH:]
        cuts += [
            Line(along[first:], plain[REACH + row, REACH + first :], color=color, dash="dashed", width=1.2),
            Line(along, local[REACH + row, REACH:], f"m = {row}", color=color),
        ]
    windows = np.arange(1, REACH + 1)
    marker = VLine(s.window_size, color="red", dash="dotted")
    return [
        site_map("Plain terms K", plain),
        site_map("Localized terms T", local),
        Plot(
            "Along rows: K dashed, T solid",
            Axis("Site n", "", (0, REACH)),
            Axis("Size over the largest", "", (1e-16, 10), log=True),
            cuts,
        ),
        _error_plot(Axis("Window size", "", (0.5, REACH + 0.5)), windows, *sums.errors(s.bloch, windows), marker),
    ]


def _error_plot(x: Axis, places: Array, plain: Real, local: Real, marker: VLine) -> Plot:
    layers = [
        _ROUNDING,
        Line(places, np.maximum(plain, 1e-16), "plain", color="orange"),
        Line(places, np.maximum(local, 1e-16), "localized", color="blue"),
        marker,
    ]
    return Plot("Error against Ewald's sum", x, _ERROR, layers)


@cached
def _residuals(stencil_size: int) -> tuple[Real, Real]:
    k = np.linspace(1, 6, 51)
    found = [localized_sums.circle_residual(localized_sums.stencil(each, stencil_size), each) for each in k]
    return k, np.maximum(found, 1e-16)


def _pole_plots(s: Settings, sums: Sums, draft: bool) -> list[Plot]:
    pixels = 24 if draft else 80
    half = (np.arange(pixels) + 0.5) * np.pi / pixels
    quadrant, degrees = half + 1j * half[:, None], np.degrees(np.r_[-half[::-1], half])
    rings = np.array([circle(360 * p, 360 * q, np.degrees(sums.k)) for p in (-1, 0, 1) for q in (-1, 0, 1)])
    marks = [
        Line(strands(rings[:, 0]), strands(rings[:, 1]), "free waves", color="grey", dash="dashed", width=1),
        Points(s.phase_x_deg, s.phase_y_deg, color="red", marker="ring", size=11),
    ]
    x, y = (Axis(f"Phase along {name}", "°", (-180, 180)) for name in "xy")

    def zone_map(title: str, values: Real, scale: Scale) -> Plot:
        mirrored = np.pad(values, (pixels, 0), "symmetric")
        return Plot(title, x, y, [Image(degrees, degrees, mirrored, scale), *marks], equal=True)

    size = np.log10(np.maximum(abs(sums.exact(quadrant)), 1e-3))
    transform = localized_sums.transform(sums.stencil, quadrant).real
    phases = np.linspace(0.25, 179.75, 90 if draft else 600)
    (plain,), (local,) = sums.errors(np.radians(phases) + 1j * s.bloch.imag, s.window_size)
    residuals = [
        Line(*_residuals(reach), f"size {reach}", width=3 if reach == s.stencil_size else 1.2) for reach in (1, 2, 3)
    ]
    return [
        zone_map("The sum has poles on circles", size, Scale("lg |q|", "", (-0.5, 2.5), "heat")),
        zone_map("The stencil has zeros there", transform, Scale("s", "", (-2, 2), "diverging")),
        Plot(
            "What the stencil leaves on the circle",
            Axis("kP", "", (1, 6)),
            Axis("Mean |s|", "", _ERROR.limits, log=True),
            [*residuals, _ROUNDING, VLine(sums.k, color="red", dash="dotted")],
        ),
        _error_plot(
            Axis("Phase along x", "°", (0, 180)), phases, plain, local, VLine(s.phase_x_deg, color="red", dash="dotted")
        ),
    ]


def _mode_plot(s: Settings, pixels: int) -> Plot:
    axis = (np.arange(pixels) + 0.5) * 6 / pixels - 2.5
    field = lattice_sums.lowest_mode(s.radius_ratio, s.bloch, _band(s.radius_ratio, s.bloch), axis)
    rods = np.array([circle(n, m, max(s.radius_ratio, 0.03)) for n in range(-2, 4) for m in range(-2, 4)])[..., ::6]
    rods, axis = rods * s.period_mm, axis * s.period_mm
    layers = [
        wave_image(axis, axis, field, "E over its peak", 1),
        Shape(strands(rods[:, 0]), strands(rods[:, 1]), color="grey", alpha=1),
    ]
    x, y = (Axis(name, "mm", (-2.5 * s.period_mm, 3.5 * s.period_mm)) for name in "xy")
    return Plot("The lowest Bloch wave among the rods", x, y, layers, equal=True)


@cached
def _band_diagram(radius: float, draft: bool) -> tuple[Real, Real]:
    path = np.linspace(0, 3, 19 if draft else 61)
    return path, lattice_sums.lowest_band(radius, np.interp(path, range(4), _CORNERS), 11 if draft else 16)


def _band_plot(s: Settings, draft: bool) -> Plot:
    path, band = _band_diagram(s.radius_ratio, draft)
    fine = np.linspace(0, 3, 91)
    empty = lattice_sums.free_wavenumbers(np.interp(fine, range(4), _CORNERS))[:, :5].T * s.ghz_per_k
    layers = [
        Line(strands([fine] * 5), strands(empty), "no rods", color="grey", dash="dashed", width=1),
        Line(path, band * s.ghz_per_k, "lowest band", color="blue"),
        HLine(_band(s.radius_ratio, s.bloch) * s.ghz_per_k, "at your phases", color="red", dash="dotted"),
    ]
    x = Axis("Bloch vector", "", (0, 3), ticks=dict(enumerate("ΓXMΓ")))
    return Plot("The band of the rods", x, Axis("Frequency", "GHz", (0, 7 * s.ghz_per_k)), layers)


LAB = Lab(
    name="periodic_localization",
    title="Summing an infinite lattice with a few neighbours",
    question="Every rod of a crystal feels every other. Can a small stencil make that interaction local?",
    level="advanced",
    minutes=50,
    order=5,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "sum_error": Metric(
            "Error of the sum", help="The localized sum's distance from Ewald's, relative to it.", digits=2
        ),
        "tail_ratio": Metric(
            "Tail of T", help="The largest T on the window's edge, over the largest of all.", digits=2
        ),
        "circle_residual": Metric("Stencil's residual", help="The mean of |s| on the circle of free waves.", digits=2),
        "s_10": Metric("Neighbour's weight", help="S(1, 0), where the centre's weight is 1."),
        "sum_real": Metric("Re q", help="The lattice sum by Ewald's method: its real part."),
        "sum_imag": Metric("Im q", help="Its imaginary part.", rounding=1e-14),
        "band_ghz": Metric("Lowest band", "GHz", "The lowest frequency at which the rods carry this Bloch wave."),
    },
    presets={
        "plain_sum": Preset("The plain sum", window_size=12),
        "wire_medium": Preset("Wire medium", radius_ratio=0.005, phase_x_deg=0),
        "paper": Preset("Figs. 3, 4"),
        "fig5": Preset("Fig. 5: order 1", order=1),
        "fig6_order0": Preset("Fig. 6: order 0", window_size=2, view="poles"),
        "fig6_order1": Preset("Fig. 6: order 1", window_size=2, order=1, view="poles"),
        "breakdown": Preset("Breakdown", frequency_ghz=23.8),
    },
    paper=Paper(
        'S. E. Bankov, "Localization of the equations of electromagnetic wave propagation in periodic media", '
        "Radiotekhnika i Elektronika 66(6), 2021.",
        "paper",
        "Loss, defects and the crystal's edges; metal rods stand for the particle, which the paper leaves general.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "stencil_sign": teaching.stencil_sign,
        "breakdown": teaching.breakdown,
        "wire_medium": teaching.wire_medium,
    },
)
