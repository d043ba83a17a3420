"""Tripling a terahertz frequency with graphene patches."""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs.scattering import _graphene_mixing_teaching as teaching
from radiolab.labs.scattering._field_plots import over_its_peak, round_limit, wave_image
from radiolab.labs.scattering._graphene_mixing_model import (
    GRID_THZ,
    HIGH_INDEX,
    LOW_INDEX,
    Device,
    Settings,
    absorption_peak,
    both_waves,
    conversion_db,
    pump_field,
    pump_waves,
)
from radiolab.physics import Complex, Real
from radiolab.physics.constants import Z0
from radiolab.physics.scattering.periodic_patches import Solution
from radiolab.plots import Arrows, Axis, Color, HSpan, Layer, Line, Plot, Points, VLine, VSpan, rectangle, strands

__all__ = ["LAB"]

_WEAK_DRIVE = 0.3
_PUMP = Axis("Pump frequency", "THz", (0.3, 5))
_ROWS, _GAP, _COLUMNS = 24, 8, 72  # pixels of one patch's map


def _compute(s: Settings, effort: Effort) -> Result:
    draft = effort.draft
    sweep = Device.of(s, "draft" if draft else "sweep")
    device = sweep if draft else Device.of(s, "fine")
    pump, harmonic = both_waves(device, s.frequency_thz)
    peak = absorption_peak(sweep, None if draft else device)
    hertz = 1e12 * s.frequency_thz
    field = _maps(s, device, pump.currents[0]) / (Z0 * device.material.conductivity(hertz))
    drive = float(device.material.drive(hertz, pump_field(s.intensity_mw_mm2) * np.hypot(*abs(field)).max()))

    warnings = _unconverged((pump, harmonic), both_waves(sweep, s.frequency_thz))
    if drive > _WEAK_DRIVE:
        warnings.append(
            f"The field swings the electrons by {drive:.2g} of the Fermi momentum: too far for the cubic law."
        )

    def plots() -> list[Plot]:
        gain, tripled = abs(field[0]).max(), _maps(s, device, harmonic.currents[0])[0]
        linear, nonlinear = _spectra(s, sweep, draft)
        return [
            linear,
            _patches_plot(
                s, "Current at the pump frequency", gain * over_its_peak(field[0]), "J / |σE₀|", round_limit(0.8 * gain)
            ),
            nonlinear,
            _patches_plot(s, "Current at the third harmonic", over_its_peak(tripled), "J over its peak", 1),
            _stack_plot(s, device),
            _intensity_plot(s, harmonic, drive),
        ]

    return Result(
        {
            "reflectance": pump.upward[0],
            "transmittance": pump.downward[0],
            "absorptance": pump.absorbed[0],
            "r3_db": conversion_db(harmonic.upward[0], s.intensity_mw_mm2),
            "t3_db": conversion_db(harmonic.downward[0], s.intensity_mw_mm2),
            "peak_thz": peak and peak[0],
            "peak_absorptance": peak and peak[1],
        },
        plots,
        warnings=warnings,
    )


def _unconverged(fine: tuple[Solution, Solution], coarse: tuple[Solution, Solution]) -> list[str]:
    shares = np.abs(np.subtract(fine[0][1:], coarse[0][1:])).max()
    levels = np.abs(conversion_db(fine[1][1:3], 1) - conversion_db(coarse[1][1:3], 1)).max()
    found = []
    if shares > 0.03:
        found.append(
            f"The pump's shares differ by {shares:.2f} between the readouts' basis and the curves' coarser one."
        )
    if levels > 1:
        found.append(
            f"The harmonic may not have converged: it differs by {levels:.1f} dB in the curves' coarser basis."
        )
    return found


def _centres(count: int) -> Real:
    return (2 * np.arange(count) + 1) / count - 1


def _maps(s: Settings, device: Device, currents: Complex) -> Complex:
    """[along E or across it, sheet, place along the width, place along the length]"""
    if s.polarization == "s":
        return device.stack.current_maps(currents, _centres(_COLUMNS), _centres(_ROWS))
    return device.stack.current_maps(currents, _centres(_ROWS), _centres(_COLUMNS)).swapaxes(-1, -2)


def _patches_plot(s: Settings, title: str, maps: Complex, label: str, limit: float) -> Plot:
    """One patch of each sheet, seen from above, and laid one under another."""
    pitch, half = s.width_um * (_ROWS + _GAP) / _ROWS, s.length_um / 2
    picture = np.pad(maps[::-1], ((0, 0), (_GAP // 2, _GAP // 2), (0, 0)), constant_values=np.nan).reshape(-1, _COLUMNS)
    centres = -pitch * _centres(s.sheets) * s.sheets / 2
    edges = np.array([rectangle(-half, half, y - s.width_um / 2, y + s.width_um / 2) for y in centres])
    layers = [
        wave_image(half * _centres(_COLUMNS), _centres(len(picture)) * pitch * s.sheets / 2, picture, label, limit),
        Line(strands(edges[:, 0]), strands(edges[:, 1]), color="grey", width=1),
    ]
    reach = max(1.1 * half, 1.5 * pitch)
    y = Axis("Sheet", "", (-reach, reach), ticks=dict(sorted((y, str(n + 1)) for n, y in enumerate(centres.tolist()))))
    return Plot(title, Axis("Along the length", "µm", (-reach, reach)), y, layers, equal=True)


def _spectra(s: Settings, sweep: Device, draft: bool) -> tuple[Plot, Plot]:
    grid = pump_waves(sweep, tuple(GRID_THZ))
    strong = np.flatnonzero(grid.absorbed[:-1] > 0.25 * grid.absorbed.max())
    if draft:
        thz, shares = GRID_THZ, np.array(grid[1:])
        kept = np.union1d(strong, np.r_[: len(thz) : 4, len(thz) - 1])
        harmonic_thz, (_, harmonic) = thz[kept], both_waves(sweep, tuple(thz[kept]))
        fluxes = np.array(harmonic[1:3])
    else:
        between = GRID_THZ[strong if strong.size else [-2]] + 0.025
        pumps, harmonics = zip(*(both_waves(sweep, tuple(part)) for part in (GRID_THZ, between)), strict=True)
        order = np.argsort(np.r_[GRID_THZ, between])
        thz = harmonic_thz = np.r_[GRID_THZ, between][order]
        shares, fluxes = np.hstack([p[1:] for p in pumps])[:, order], np.hstack([h[1:3] for h in harmonics])[:, order]
    marker, (up, down) = VLine(s.frequency_thz, color="red", dash="dotted"), conversion_db(fluxes, s.intensity_mw_mm2)
    linear = [
        Line(thz, shares[0], "reflected", color="orange", width=1.5),
        Line(thz, shares[1], "transmitted", color="blue", width=1.5),
        Line(thz, shares[2], "absorbed", color="green"),
        marker,
    ]
    nonlinear = [
        Line(harmonic_thz, up, "back", color="orange", width=1.5),
        Line(harmonic_thz, down, "through", color="blue"),
        marker,
    ]
    return (
        Plot("Where the pump goes", _PUMP, Axis("Share of the power", "", (0, 1)), linear),
        Plot("The third harmonic", _PUMP, Axis("Over the pump", "dB", (-230, -50)), nonlinear),
    )


def _stack_plot(s: Settings, device: Device) -> Plot:
    indices, thickness = np.transpose(device.stack.layers)
    faces = -1e6 * np.append(0, np.cumsum(thickness))
    depth, reach = max(60, -1.25 * faces[-1]), 1.5 * s.period_um
    tops, bottoms, media = faces, np.append(faces[1:], -2 * depth), np.append(indices, HIGH_INDEX)
    colors: dict[float, Color] = {LOW_INDEX: "sky", HIGH_INDEX: "purple"}
    layers: list[Layer] = [
        HSpan(bottoms[media == n], tops[media == n], f"index {n}", color=color, alpha=0.3)
        for n, color in colors.items()
    ]
    patches = s.period_um * np.arange(-1, 2)[:, None] + 0.5e6 * device.stack.sides[0] * np.array([-1, 1])
    heights = np.repeat(faces[: s.sheets], 3)
    layers += [
        Line(
            strands(np.tile(patches, (s.sheets, 1))), strands(np.c_[heights, heights]), "graphene", color="ink", width=4
        ),
        Arrows(0, 0.27 * depth, 0, -0.2 * depth, "pump", color="red", width=2),
    ]
    return Plot(
        "The stack, from the side",
        Axis("Along E", "µm", (-reach, reach)),
        Axis("Height", "µm", (-depth, 0.3 * depth)),
        layers,
    )


def _intensity_plot(s: Settings, harmonic: Solution, drive: float) -> Plot:
    ends, limit = np.array([0.01, 1000]), s.intensity_mw_mm2 * (_WEAK_DRIVE / drive) ** 2
    layers: list[Layer] = [
        Line(ends, conversion_db(harmonic.upward, ends), "back", color="orange", width=1.5),
        Line(ends, conversion_db(harmonic.downward, ends), "through", color="blue"),
        Points(s.intensity_mw_mm2, conversion_db(harmonic.downward, s.intensity_mw_mm2), color="red", size=9),
    ]
    if limit < ends[1]:
        layers.append(VSpan(limit, ends[1], "beyond the cubic law", color="grey"))
    x = Axis("Intensity", "mW/mm²", (0.01, 1000), log=True)
    return Plot("The harmonic as the pump grows", x, Axis("Over the pump", "dB", (-230, -50)), layers)


_TWO_SHEETS = Preset("Fig. 4: two sheets", sheets=2, spacer_um=30, buffer_um=14)

LAB = Lab(
    name="graphene_mixing",
    title="Tripling a terahertz frequency with graphene patches",
    question="A graphene patch is a tiny resonant antenna. What do resonance, stacking and a mirror add to its third harmonic?",
    level="advanced",
    minutes=50,
    order=7,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "absorptance": Metric("Absorbed", help="The share of the pump that heats the graphene.", digits=3),
        "reflectance": Metric("Reflected", help="The share that returns to the air.", digits=3),
        "transmittance": Metric("Transmitted", help="The share that reaches the substrate.", digits=3),
        "t3_db": Metric("Harmonic through", "dB", "The third harmonic's flux into the substrate, over the pump's."),
        "r3_db": Metric("Harmonic back", "dB", "The same into the air."),
        "peak_thz": Metric("Absorption peak", "THz", "The frequency, from 0.3 to 5 THz, that is absorbed most."),
        "peak_absorptance": Metric("Absorbed there", help="The share absorbed at that peak.", digits=3),
    },
    presets={
        "one_sheet": Preset("One sheet", sheets=1, buffer_um=38, frequency_thz=1.34),
        "paper": Preset("Figs. 2, 3: three sheets"),
        "fig2_p": Preset("Figs. 2, 3: p polarization", polarization="p", spacer_um=7, buffer_um=4, frequency_thz=2.92),
        "fig4": _TWO_SHEETS,
        "fig5": Preset(
            "Fig. 5: denser lattice", period_um=20, length_um=14, width_um=4, spacer_um=15, frequency_thz=1.37
        ),
        "fig6": Preset("Fig. 6: wider patches", width_um=10, frequency_thz=1.25),
        "fig7": Preset("Fig. 7: more doping", fermi_ev=0.4, frequency_thz=1.5),
        "mirror_s": _TWO_SHEETS.but("Figs. 8, 9: mirror, s", mirror_thz=1.18),
        "mirror_p": _TWO_SHEETS.but("Figs. 8, 9: mirror, p", polarization="p", frequency_thz=2.92, mirror_thz=2.92),
    },
    paper=Paper(
        'A. M. Lerer, G. S. Makeeva, V. V. Cherepanov, "Nonlinear interaction of terahertz waves with nanostructured '
        'graphene in resonant multilayer plasmonic structures", Radiotekhnika i Elektronika 66(6), 2021.',
        "paper",
        "Heating, interband transitions, loss in the dielectrics and the harmonic's effect on the pump.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "more_power": teaching.more_power,
        "buried_sheet": teaching.buried_sheet,
        "tune_by_doping": teaching.tune_by_doping,
    },
)
