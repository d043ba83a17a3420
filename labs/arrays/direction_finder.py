"""A ring direction finder whose antennas disturb each other."""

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
    cached,
    choice,
    data_file,
    scan,
    slider,
    toggle,
)
from radiolab.labs.arrays._direction_finder_teaching import CLAIMS, EXERCISES, rule_radius
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.direction_finding import PhaseFinder, ring
from radiolab.physics.antennas.patterns import Lobes
from radiolab.physics.antennas.revolution import Monopole, top_loaded_monopole
from radiolab.physics.constants import C
from radiolab.physics.signals.statistics import rms
from radiolab.plots import (
    Arrows,
    Axis,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    VLine,
    rectangle,
    strands,
)
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

_GAP_M = 0.02
_MOST_ELEMENTS = 128
_LARGEST_WL = 50
_AZIMUTH = Axis("Trial azimuth", "°", (0, 360), ticks={a: str(a) for a in range(0, 361, 90)})


def _example_phases() -> str:
    x, y = ring(7, 0.6)
    phases = np.angle(PhaseFinder(x, y).wave(np.radians(130), 0.0), deg=True) + np.random.default_rng(1).normal(0, 8, 7)
    columns = {"element": np.arange(1, 8), "x_m": x.round(4), "y_m": y.round(4), "phase_deg": phases.round(1)}
    return table_text(columns, "Synthetic: a wave of 299.79 MHz from azimuth 130 deg, with 8 deg of phase noise")


def _modelled(s: "_Settings") -> bool:
    return s.phases_file is None


class _Settings(LabSettings):
    ring_elements: int = slider(
        8, 3, 16, "Antennas on the ring", help="Equally spaced, the first at azimuth 0.", main=True, when=_modelled
    )
    centre_element: bool = toggle(
        False, "One more at the centre", help="It helps to tell the true peak from false ones.", when=_modelled
    )
    radius_m: float = slider(
        0.6,
        0.2,
        10,
        "Ring radius",
        unit="m",
        log=True,
        help="A wider ring has a sharper peak, and more false ones.",
        main=True,
        when=_modelled,
    )
    frequency_mhz: float = slider(
        299.792458,
        30,
        350,
        "Frequency",
        unit="MHz",
        help="At 299.8 MHz the wavelength is one metre.",
        unbounded_when=lambda s: not _modelled(s),
    )
    rod_length_m: float = slider(
        0.17, 0.05, 0.3, "Rod length", unit="m", help="Above a feed gap of 0.02 m.", when=_modelled
    )
    rod_radius_m: float = slider(
        0.01, 0.001, 0.015, "Rod radius", unit="m", help="A thick rod has less reactance.", when=_modelled
    )
    disc_radius_m: float = slider(
        0.075,
        0,
        0.1,
        "Disc radius",
        unit="m",
        help="The hat on the rod; there is none unless it is wider than the rod.",
        when=_modelled,
    )
    load: str = choice(
        "conjugate",
        {"conjugate": "matched (conjugate)", "ohm50": "50 Ω", "ohm1000": "1000 Ω"},
        "Load",
        help="The input impedance of each receiver.",
        main=True,
        when=lambda s: _modelled(s) and s.coupling,
    )
    coupling: bool = toggle(
        True,
        "Antennas scatter onto each other",
        help="Off, each antenna acts as if it stood alone.",
        main=True,
        when=_modelled,
    )
    azimuth_deg: float = slider(
        10, 0, 360, "True azimuth", unit="°", help="Where the wave comes from, anticlockwise from x.", main=True
    )
    elevation_deg: float = slider(0, 0, 70, "Elevation", unit="°", help="Of the source above the horizon.")
    show_map: bool = toggle(False, "Show the match over the whole sky", help="Adds a map over azimuth and elevation.")
    phases_file: str | None = data_file(
        "Measured phases",
        help="A table of x_m, y_m and phase_deg, a row for each element, at the frequency that you set.",
        examples={"synthetic_phases.csv": _example_phases},
    )


_monopole = cached(top_loaded_monopole)


def _element(s: _Settings, refine: int) -> Monopole:
    k = 2e6 * np.pi * s.frequency_mhz / C
    return _monopole(_GAP_M, s.rod_length_m, s.rod_radius_m, s.disc_radius_m, k, refine)


@cached
def _reception(s: _Settings, refine: int) -> Complex:
    element = _element(s, refine)
    load = {"conjugate": element.input_impedance.conjugate(), "ohm50": 50, "ohm1000": 1000}[s.load]
    return element.reception(*ring(s.ring_elements, s.radius_m, s.centre_element), load, s.coupling)


def _peak_metrics(
    finder: PhaseFinder, signals: Complex, found: Lobes, azimuth: float, elevation: float
) -> dict[str, float | None]:
    rise = finder.elevation_width(signals, found.peak_at, elevation)
    return {
        "bearing_error_deg": round((np.degrees(found.peak_at - azimuth) + 180) % 360 - 180, 4),
        "beamwidth_deg": found.width and np.degrees(found.width),
        "elevation_width_deg": rise and np.degrees(rise),
        "sidelobe_db": found.sidelobe_db,
    }


def _rms_deg(errors: Real) -> float:
    return round(float(np.degrees(rms(errors))), 9)


def _measured(s: _Settings, path: str, wavelength: float, effort: Effort) -> Result:
    table = read_table(path, Column("x_m", unit="m"), Column("y_m", unit="m"), Column("phase_deg", unit="deg"))
    x, y = (table[name] - table[name].mean() for name in ("x_m", "y_m"))
    span = max(np.ptp(x), np.ptp(y)) / wavelength
    table.require(3 <= len(table) <= _MOST_ELEMENTS, f"from 3 to {_MOST_ELEMENTS} elements are needed.")
    table.require(
        0.01 <= span <= _LARGEST_WL,
        f"the elements span {span:.3g} wavelengths at {s.frequency_mhz:g} MHz; from 0.01 to {_LARGEST_WL} are taken.",
    )
    table.require(abs(table["phase_deg"]) < 1e6, "phase_deg must be in degrees, and below a million in size.")
    finder, signals = PhaseFinder(x / wavelength, y / wavelength), np.exp(1j * np.radians(table["phase_deg"]))
    azimuth, elevation = np.radians([s.azimuth_deg, s.elevation_deg])
    found = finder.azimuth_lobes(signals, elevation)
    errors = finder.phase_errors(signals, found.peak_at, elevation)
    metrics = dict.fromkeys(LAB.metrics) | _peak_metrics(finder, signals, found, azimuth, elevation)
    return Result(
        metrics | {"phase_error_deg": _rms_deg(errors)},
        lambda: [
            _plan_plot(finder, wavelength, errors, found.peak_at, elevation),
            _match_plot(finder, signals, "your phases", found, found.peak_at, elevation),
            *([_map_plot(finder, signals, effort)] if s.show_map else []),
        ],
        notes=[
            f"Your phases: the highest peak, {np.sqrt(found.peak):.3f}, is at azimuth {np.degrees(found.peak_at):.2f}°. "
            "The phase errors are counted from that wave, and the bearing error from the slider True azimuth."
        ],
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    wavelength = C / (1e6 * s.frequency_mhz)
    if s.phases_file is not None:
        return _measured(s, s.phases_file, wavelength, effort)
    refine = effort.pick(draft=1, full=3)
    azimuth, elevation = np.radians([s.azimuth_deg, s.elevation_deg])
    element = _element(s, refine)
    finder = PhaseFinder(*ring(s.ring_elements, s.radius_m / wavelength, s.centre_element))
    transfer = _reception(s.but(azimuth_deg=0, elevation_deg=0, show_map=False), refine) @ element.excitation(elevation)

    sources = np.append(np.linspace(0, np.pi / s.ring_elements, 17), azimuth)
    received = finder.wave(sources, elevation) @ transfer.T
    bearings = finder.bearings(received, sources, elevation)
    bias, signals = np.degrees(bearings - sources)[:-1].round(4), received[-1]
    found = finder.azimuth_lobes(signals, elevation, bearings[-1])
    errors = finder.phase_errors(signals, azimuth, elevation)
    peak = _peak_metrics(finder, signals, found, azimuth, elevation)
    return Result(
        {
            "input_resistance_ohm": element.input_impedance.real,
            "input_reactance_ohm": element.input_impedance.imag,
            "phase_error_deg": _rms_deg(errors),
            "worst_bearing_error_deg": abs(bias).max(),
            **peak,
        },
        lambda: [
            _plan_plot(finder, wavelength, errors, azimuth, elevation),
            _match_plot(finder, signals, "these antennas", found, azimuth, elevation),
            _element_plot(element),
            _bias_plot(s, bias, peak["bearing_error_deg"] or 0),
            *([_map_plot(finder, signals, effort)] if s.show_map else []),
        ],
    )


def _plan_plot(finder: PhaseFinder, wavelength: float, errors: Real, azimuth: float, elevation: float) -> Plot:
    x, y, heading = finder.x * wavelength, finder.y * wavelength, np.exp(1j * azimuth)
    reach = 2 ** (np.ceil(2 * np.log2(1.5 * np.hypot(x, y).max())) / 2)
    period = wavelength / np.cos(elevation)
    along = period * np.arange(-int(reach / period), int(reach / period) + 1)
    crests = heading * (along[:, None] + 1j * np.outer(np.sqrt(np.maximum(reach**2 - along**2, 0)), [-1, 1]))
    tail, shaft = reach * heading, -0.27 * reach * heading
    layers: list[Layer] = [
        Line(strands(crests.real), strands(crests.imag), "wave crests", color="sky", width=1.2),
        Arrows(tail.real, tail.imag, shaft.real, shaft.imag, color="blue", width=2.5),
        Points(x, y, color="ink", size=16),
        Points(x, y, values=np.degrees(errors), scale=Scale("Phase error", "°", (-30, 30), "diverging"), size=13),
    ]
    limits = (-1.05 * reach, 1.05 * reach)
    return Plot("The antennas from above", Axis("x", "m", limits), Axis("y", "m", limits), layers, equal=True)


def _match_plot(
    finder: PhaseFinder, signals: Complex, name: str, found: Lobes, azimuth: float, elevation: float
) -> Plot:
    turn = finder.azimuths(8)
    ideal, actual = finder.match(np.array([finder.wave(azimuth, elevation), signals])[:, None], turn, elevation)
    layers: list[Layer] = [
        Line(np.degrees(turn), ideal, "ideal", color="grey", dash="dashed", width=1.2),
        Line(np.degrees(turn), actual, name, color="blue"),
        Points(np.degrees(found.peak_at), np.sqrt(found.peak), "bearing", color="red"),
    ]
    return Plot("How well each direction fits", _AZIMUTH, Axis("Match χ", "", (0, 1.05)), layers)


def _map_plot(finder: PhaseFinder, signals: Complex, effort: Effort) -> Plot:
    turn = finder.azimuths(3)[:: effort.pick(draft=3, full=1)]
    elevations = np.linspace(0, 90, len(turn) // 5)
    match = np.array([finder.match(signals, turn, elevation) for elevation in np.radians(elevations)])
    image = Image(np.degrees(turn), elevations, match, Scale("Match χ", "", (0, 1)))
    return Plot("The whole sky", _AZIMUTH, Axis("Trial elevation", "°", (0, 90)), [image], wide=True)


def _element_plot(element: Monopole) -> Plot:
    rho, z = 100 * element.profile.rho, 100 * element.profile.z
    nodes = np.append(0, np.cumsum(element.profile.lengths))
    along = np.linspace(0, nodes[-1], 90)
    current = np.interp(along, nodes, np.append(abs(element.currents), 0))
    x, y = np.interp(along, nodes, rho), np.interp(along, nodes, z)
    layers: list[Layer] = [
        Shape(*rectangle(-40, 40, -10, 0), color="grey", outline=False),
        Shape(*rectangle(-rho[0], rho[0], 0, 100 * element.gap), "feed gap", color="orange", alpha=0.9),
        Points(
            np.append(x, -x),
            np.tile(y, 2),
            values=np.tile(current / current.max(), 2),
            scale=Scale("Total current", "", (0, 1)),
            size=4,
        ),
    ]
    return Plot(
        "One antenna, driven alone", Axis("x", "cm", (-16, 16)), Axis("Height", "cm", (-2, 34)), layers, equal=True
    )


def _bias_plot(s: _Settings, bias: Real, here: float) -> Plot:
    # The ring's symmetry makes the error odd about each element, and repeats it from one to the next.
    curve = np.append(np.tile(np.append(bias, -bias[-2:0:-1]), s.ring_elements), bias[0])
    reach = next(limit for limit in (0.5, 2, 10, 50, np.inf) if limit > abs(bias).max())
    layers: list[Layer] = [
        Line(np.linspace(0, 360, len(curve)), curve, color="blue"),
        Points(s.azimuth_deg, here, "this wave", color="red"),
    ]
    x = Axis("True azimuth", "°", (0, 360), ticks=_AZIMUTH.ticks)
    return Plot("The error of the bearing", x, Axis("Error", "°", (-min(reach, 180), min(reach, 180))), layers)


def _radius_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    wavelength = C / (1e6 * s.frequency_mhz)
    radii = np.geomspace(0.2, 10, 70)
    x = Axis("Ring radius", "λ", (0.2 / wavelength, 10 / wavelength), log=True)
    rule = VLine(rule_radius(s.ring_elements, s.centre_element), "the paper's rule", color="red")
    ideal = np.full((2, len(radii)), np.nan)
    for done, found in scan(_compute, s, "radius_m", radii):
        plots = []
        for i in np.flatnonzero(np.isfinite(found["phase_error_deg"]) & np.isnan(ideal).all(axis=0)):
            alone = _compute(s.but(radius_m=radii[i], coupling=False), Effort(draft=True)).metrics
            ideal[:, i] = np.array([alone["beamwidth_deg"], alone["sidelobe_db"]], float)
        for title, y, metric, reference in (
            ("A wider ring is sharper", Axis("Width", "°", (1, 360), log=True), "beamwidth_deg", ideal[0]),
            ("and more ambiguous", Axis("Sidelobe", "dB", (-12, 3)), "sidelobe_db", ideal[1]),
        ):
            lines = [
                Line(radii / wavelength, reference.copy(), "ideal", color="grey", dash="dashed", width=1.2),
                Line(radii / wavelength, found[metric], "these antennas", color="blue"),
            ]
            plots.append(Plot(title, x, y, [*lines, rule]))
        yield done, Result({}, plots)


def _impedance_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    frequencies = np.linspace(30, 350, 65)
    impedance = np.full(len(frequencies), complex(np.nan, np.nan))
    for i, frequency in enumerate(frequencies):
        impedance[i] = _element(s.but(frequency_mhz=frequency), 3).input_impedance
        layers: list[Layer] = [
            HLine(0, color="grey"),
            Line(frequencies, impedance.real.copy(), "resistance", color="blue"),
            Line(frequencies, impedance.imag.copy(), "reactance", color="orange"),
        ]
        plot = Plot("One antenna alone", Axis("Frequency", "MHz", (30, 350)), Axis("Impedance", "Ω"), layers, wide=True)
        yield (i + 1) / len(frequencies), Result({}, [plot])


LAB: Lab = Lab(
    name="direction_finder",
    title="A ring direction finder whose antennas disturb each other",
    question="How does a ring of antennas find a bearing, and how far does their own scattering mislead it?",
    level="advanced",
    minutes=60,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "input_resistance_ohm": Metric("Resistance", "Ω", "The input resistance of one antenna alone."),
        "input_reactance_ohm": Metric("Reactance", "Ω", "The input reactance of one antenna alone."),
        "phase_error_deg": Metric("Phase error", "°", "Root mean square over the antennas, less the common part."),
        "bearing_error_deg": Metric("Bearing error", "°", "The peak of the match, less the true azimuth.", 3),
        "worst_bearing_error_deg": Metric(
            "Worst bearing error", "°", "Over 17 azimuths from an antenna to halfway to the next.", 3
        ),
        "beamwidth_deg": Metric("Azimuth width", "°", "The full width of the peak at 0.707 of its height."),
        "elevation_width_deg": Metric(
            "Elevation width", "°", "The rise at which the match falls to 0.707 of the peak."
        ),
        "sidelobe_db": Metric("Sidelobe", "dB", "The highest false peak in azimuth, over the true one.", 3),
    },
    presets={
        "ideal_ring": Preset("An ideal ring of 16", ring_elements=16, coupling=False),
        "whips": Preset("Eight plain whips", rod_length_m=0.23, rod_radius_m=0.001, disc_radius_m=0, load="ohm50"),
        "paper": Preset("The paper's antennas"),
        "table1": Preset("Table 1: eleven and a centre", ring_elements=11, centre_element=True, radius_m=1.189),
        "table2": Preset("Table 2: twelve", ring_elements=12, radius_m=3.352),
        "wide_base": Preset("A wide base", ring_elements=12, radius_m=9.73),
    },
    studies={
        "radius": Study("ring radius", _radius_study, "Width and sidelobe as the modelled ring grows.", _modelled),
        "impedance": Study("impedance", _impedance_study, "One modelled antenna from 30 to 350 MHz.", _modelled),
    },
    paper=Paper(
        "O. A. Ostin'sky, S. N. Razin'kov, \"Influence of wave scattering by a ring array of capacitively loaded "
        'monopoles on the accuracy and resolution of a phase direction finder", Izvestiya VUZov, Radiofizika, '
        "received 2000.",
        "rebuilt",
        "Real ground, currents that vary round a rod or disc, noise, and the paper's variant without the plane.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
