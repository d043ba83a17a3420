"""A waveguide switched on in a crystal of loaded posts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.scattering import _crystal_waveguide_teaching as teaching
from radiolab.labs.scattering._field_plots import wave_image
from radiolab.physics import Real
from radiolab.physics.scattering.loaded_posts import PostCrystal, Surroundings, circuit_reactance
from radiolab.plots import Axis, Band, Color, HLine, HSpan, Layer, Line, Plot, Points, VLine, VSpan, circle, strands

__all__ = ["LAB"]

_WALL_ROWS = 4
_SHOWN_PERIODS = 11
_MODES: dict[int, Color] = {1: "blue", 2: "orange"}
_CAPACITANCE = Axis("Channel capacitance", "pF", (0.5, 7), log=True, ticks={0.5: "0.5", 1: "1", 2: "2", 4: "4", 7: "7"})


class _Settings(LabSettings):
    channel_pf: float = slider(
        1.2, 0.5, 7, "Channel capacitance", unit="pF", log=True, help="In the posts of the guide's rows.", main=True
    )
    phase_deg: float = slider(
        120, 0, 180, "Phase per period", unit="°", help="The wave's lag along the guide.", main=True
    )
    rows: int = slider(3, 1, 3, "Channel rows", help="The rows that are retuned.", main=True)
    shown_mode: int = choice(1, {1: "mode 1", 2: "mode 2"}, "Map shows", help="Changes only the map.", main=True)
    wall_pf: float = slider(0.2, 0.1, 0.5, "Wall capacitance", unit="pF", help="In the posts on either side.")
    inductance_nh: float = slider(0.2, 0.1, 0.5, "Inductance", unit="nH", help="Across the capacitor, in every post.")
    period_mm: float = slider(4, 3, 8, "Period", unit="mm", help="Of the square lattice.")
    diameter_ratio: float = slider(0.5, 0.3, 0.8, "Post diameter D/P", help="As a share of the period.")
    permittivity: float = slider(2.2, 1, 4, "Permittivity", help="Of the filling, in the gaps too.")
    height_mm: float = slider(1.6, 0.8, 2, "Plate spacing", unit="mm", help="The length of the posts.")
    gap_ratio: float = slider(0.625, 0.5, 0.95, "Gap share", step=0.005, help="The part of each post that is cut away.")
    strip_mm: float = slider(0.5, 0.2, 0.8, "Strip width", unit="mm", help="The strip that carries the circuit.")


@cached
def _guide_table(crystal: PostCrystal, count: int, phases: float | tuple[float, ...]) -> Surroundings:
    return crystal.guide(count, phases)


@cached
def _uniform_table(crystal: PostCrystal, blochs: tuple[complex, ...]) -> Surroundings:
    return crystal.uniform(blochs)


@dataclass(frozen=True)
class _Guide:
    """All but the channel's capacitance and the phase. Capacitances are in pF, and frequencies in GHz."""

    crystal: PostCrystal
    rows: int
    inductance: float
    wall: float
    draft: bool

    @property
    def count(self) -> int:
        return self.rows + 2 * _WALL_ROWS

    def loads(self, channel: ArrayLike) -> Real:
        """In farads, with the posts across the guide on a last axis."""
        in_channel = np.pad(np.ones(self.rows, bool), _WALL_ROWS)
        return 1e-12 * np.where(in_channel, np.asarray(channel)[..., None], self.wall)

    def modes(self, channel: ArrayLike, phases: tuple[float, ...], mode: ArrayLike) -> Real:
        table = _guide_table(self.crystal, self.count, phases)
        return table.frequency(self.inductance, self.loads(channel), mode, 1e-4 if self.draft else 1e-9) / 1e9

    def bulk(self, capacitance: ArrayLike, blochs: tuple[complex, ...]) -> Real:
        loads = 1e-12 * np.asarray(capacitance)[..., None]
        return (
            _uniform_table(self.crystal, blochs).frequency(self.inductance, loads, 1, 1e-4 if self.draft else 1e-9)
            / 1e9
        )


@cached
def _wall_edge(guide: _Guide) -> float:
    return float(guide.bulk(guide.wall, (0,))[0])


@cached
def _edges(guide: _Guide, channel: float | tuple[float, ...]) -> dict[str, Any]:
    """What bounds the single-mode band, for one capacitance or several; NaN where there is no such frequency."""
    each = np.asarray(channel)[..., None]
    cutoff, end, second = guide.modes(each, (0, np.pi, 0), [1, 1, 2]).T
    top = np.fmin(np.fmin(end, second), _wall_edge(guide))
    top = np.where(top > cutoff, top, np.nan)
    return {
        "cutoff": cutoff,
        "end": end,
        "second": second,
        "top": top,
        "ratio": top / cutoff,
        "centre": (top + cutoff) / 2,
    }


@cached
def _bulk_band(guide: _Guide, channel: float | tuple[float, ...]) -> Real:
    return guide.bulk(np.asarray(channel)[..., None], (0, np.pi)).T


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.channel_pf < s.wall_pf:
        raise LabError(f"channel_pf = {s.channel_pf:g} is below wall_pf = {s.wall_pf:g}: such rows guide nothing.")
    period, height, draft = s.period_mm * 1e-3, s.height_mm * 1e-3, effort.draft
    radius, gap = s.diameter_ratio * period / 2, s.gap_ratio * height
    crystal = PostCrystal(period, height, radius, gap, s.strip_mm * 1e-3, s.permittivity, 2 if draft else 4)
    guide = _Guide(crystal, s.rows, s.inductance_nh * 1e-9, s.wall_pf, draft)
    phase = float(np.radians(s.phase_deg))
    modes, edges, bulk = (
        guide.modes(s.channel_pf, (phase,), [1, 2]),
        _edges(guide, s.channel_pf),
        _bulk_band(guide, s.channel_pf),
    )
    metrics = {
        "mode1_ghz": modes[0],
        "mode2_ghz": modes[1],
        "cutoff_ghz": edges["cutoff"],
        "wall_edge_ghz": _wall_edge(guide),
        "bulk_low_ghz": bulk[0],
        "bulk_high_ghz": bulk[1],
        "band_ratio": edges["ratio"],
        "centre_ghz": edges["centre"],
    }

    def plots() -> list[Plot]:
        table, loads = _guide_table(crystal, guide.count, phase), guide.loads(s.channel_pf)
        voltages = {
            mode: table.voltages(1e9 * ghz, guide.inductance, loads, mode)
            for mode, ghz in zip(_MODES, modes, strict=True)
            if np.isfinite(ghz)
        }
        top = np.ceil(np.fmin(1.25 * _wall_edge(guide), crystal.highest_frequency / 1e9))
        frequency = Axis("Frequency", "GHz", (2 * np.floor(np.fmin(0.45 * bulk[0], 0.28 * top)), top))
        return [
            _map_plot(s, guide, modes[s.shown_mode - 1], voltages.get(s.shown_mode)),
            _dispersion_plot(s, guide, modes, frequency),
            _profile_plot(guide, voltages),
            _reactance_plot(s, guide, top),
            *_tuning_plots(s, guide, top),
        ]

    missing = [str(mode) for mode, ghz in zip(_MODES, modes, strict=True) if np.isnan(ghz)]
    return Result(
        {name: None if np.isnan(value) else value for name, value in metrics.items()},
        plots,
        notes=[f"At this phase there is no mode {' or '.join(missing)} in the model's range."] if missing else [],
    )


def _map_plot(s: _Settings, guide: _Guide, ghz: float, voltages: Real | None) -> Plot:
    count, radius, phase = guide.count, s.diameter_ratio / 2, np.radians(s.phase_deg)
    fineness = 9 if guide.draft else 21
    x, y = ((np.arange(n * fineness) + 0.5) / fineness for n in (_SHOWN_PERIODS, count))
    x = x - 0.5
    layers: list[Layer] = []
    if voltages is not None:
        field = guide.crystal.guide_field(1e9 * ghz, phase, voltages, x, y)
        rims = voltages[y.astype(int), None] * np.exp(-1j * phase * np.round(x))
        on_post = np.hypot(x - np.round(x), y[:, None] % 1 - 0.5) < radius
        shown = np.where(on_post, rims, field)
        layers.append(wave_image(x * s.period_mm, (y - count / 2) * s.period_mm, shown, "Voltage", 1))
    across = np.arange(count) - (count - 1) / 2
    ring = np.array([1, 1j]) @ np.array(circle(0, 0, radius))[:, ::8]
    posts = s.period_mm * ((np.arange(_SHOWN_PERIODS) + 1j * across[:, None])[..., None] + ring)
    in_channel = abs(across) < s.rows / 2
    wall, channel = (posts[rows].reshape(-1, len(ring)) for rows in (~in_channel, in_channel))
    layers += [
        Line(strands(wall.real), strands(wall.imag), "wall posts", color="grey", width=0.8),
        Line(strands(channel.real), strands(channel.imag), "channel posts", color="green", width=1.5),
    ]
    return Plot(
        f"There is no mode {s.shown_mode} here" if voltages is None else f"Mode {s.shown_mode}, from above",
        Axis("Along the guide", "mm", (-s.period_mm / 2, (_SHOWN_PERIODS - 0.5) * s.period_mm)),
        Axis("Across", "mm", (-5.5 * s.period_mm, 5.5 * s.period_mm)),
        layers,
        equal=True,
    )


@cached
def _dispersion(guide: _Guide, channel: float) -> tuple[Real, Real]:
    degrees = np.linspace(0, 180, 9 if guide.draft else 37)
    return degrees, guide.modes(channel, tuple(np.radians(degrees)), [[1], [2]])


@cached
def _wall_band(guide: _Guide) -> tuple[Real, Real, Real]:
    """The wall's pass band at each phase along the guide, over all phases across it."""
    degrees = np.linspace(0, 180, 19)
    found = guide.bulk(guide.wall, tuple((np.radians(degrees) + np.pi * np.c_[[0, 1j]]).ravel()))
    low, high = np.nan_to_num(found, nan=guide.crystal.highest_frequency / 1e9).reshape(2, -1)
    return degrees, low, high


def _dispersion_plot(s: _Settings, guide: _Guide, now: Real, frequency: Axis) -> Plot:
    degrees, curves = _dispersion(guide, s.channel_pf)
    edges = _edges(guide, s.channel_pf)
    layers: list[Layer] = [Band(*_wall_band(guide), "the wall passes", color="grey")]
    if np.isfinite(edges["top"]):
        layers.append(HSpan(edges["cutoff"], edges["top"], "one mode", color="green"))
    for (mode, color), curve, ghz in zip(_MODES.items(), curves, now, strict=True):
        layers += [Line(degrees, curve, f"mode {mode}", color=color), Points(s.phase_deg, ghz, color=color, size=9)]
    return Plot("Dispersion", Axis("Phase per period", "°", (0, 180)), frequency, layers)


def _profile_plot(guide: _Guide, voltages: dict[int, Real]) -> Plot:
    across = np.arange(guide.count) - (guide.count - 1) / 2
    layers: list[Layer] = [VSpan(-guide.rows / 2, guide.rows / 2, "channel", color="green")]
    for mode, values in voltages.items():
        layers += [Line(across, values, f"mode {mode}", color=_MODES[mode]), Points(across, values, color=_MODES[mode])]
    x, y = Axis("Across the guide", "periods", (-5.5, 5.5)), Axis("Voltage on the post", "", (-1.1, 1.1))
    return Plot("How the modes are held", x, y, layers)


def _reactance_plot(s: _Settings, guide: _Guide, top: float) -> Plot:
    ghz = np.linspace(0.013, top, 400)

    def broken(ohms: Real) -> Real:
        return np.where(np.append(np.diff(ohms) < 0, False), np.nan, ohms)  # a reactance falls only across a pole

    def post(picofarads: float) -> Real:
        return broken(-1 / guide.crystal.post_susceptance(1e9 * ghz, guide.inductance, 1e-12 * picofarads))

    bare = broken(circuit_reactance(1e9 * ghz, guide.inductance, 1e-12 * s.channel_pf))
    layers = [
        HLine(0, color="grey", dash="solid", width=0.6),
        Line(ghz, bare, "bare LC", color="green", dash="dashed", width=1.2),
        Line(ghz, post(s.channel_pf), "channel post", color="green"),
        Line(ghz, post(s.wall_pf), "wall post", color="grey"),
    ]
    return Plot("What a post presents", Axis("Frequency", "GHz", (0, top)), Axis("Reactance", "Ω", (-300, 300)), layers)


def _tuning_plots(s: _Settings, guide: _Guide, top: float) -> list[Plot]:
    picofarads = np.geomspace(0.5, 7, 14 if guide.draft else 60)
    edges, (low, high) = _edges(guide, tuple(picofarads)), _bulk_band(guide, tuple(picofarads))
    marker, open_band = VLine(s.channel_pf, color="red", dash="dotted"), np.isfinite(edges["top"])
    limits: list[Layer] = [
        Line(picofarads, edges["cutoff"], "cutoff", color="blue"),
        Line(picofarads, edges["end"], "mode 1 ends", color="sky"),
        Line(picofarads, edges["second"], "mode 2 starts", color="orange"),
        Line(picofarads, edges["centre"], "centre", color="green", dash="dashed", width=1.2),
        Line(picofarads, _wall_edge(guide), "wall", color="grey", dash="dashed", width=1.2),
        marker,
    ]
    if open_band.any():
        limits.insert(
            0, Band(picofarads[open_band], edges["cutoff"][open_band], edges["top"][open_band], color="green")
        )
    ratios = [
        Line(picofarads, high / low, "uniform crystal", color="grey", dash="dashed"),
        Line(picofarads, edges["ratio"], "guide, one mode", color="green"),
        marker,
    ]
    return [
        Plot("Tuning the single-mode band", _CAPACITANCE, Axis("Frequency", "GHz", (2, top)), limits),
        Plot("How wide it is", _CAPACITANCE, Axis("Band ratio", "", (1, 1.5)), ratios),
    ]


_TWO_ROWS = Preset("Fig. 14: two rows", rows=2, period_mm=6, channel_pf=2)

LAB = Lab(
    name="crystal_waveguide",
    title="A waveguide switched on in a crystal of loaded posts",
    question="Retune a few rows of a crystal and they guide a wave. How wide is the single-mode band, and what ends it?",
    level="advanced",
    minutes=50,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "mode1_ghz": Metric("Mode 1", "GHz", "The lowest mode at this phase; it is even.", digits=5),
        "mode2_ghz": Metric("Mode 2", "GHz", "The next mode, which is odd; one row seldom has it.", digits=5),
        "cutoff_ghz": Metric("Cutoff", "GHz", "Mode 1 at zero phase."),
        "band_ratio": Metric("Band ratio", help="The top of the single-mode band over the cutoff."),
        "centre_ghz": Metric("Band centre", "GHz", "Half-way from the cutoff to that top."),
        "wall_edge_ghz": Metric("Wall's edge", "GHz", "Above it, a crystal of wall posts passes waves."),
        "bulk_low_ghz": Metric("Bulk band from", "GHz", "Where a whole crystal of channel posts begins to pass."),
        "bulk_high_ghz": Metric("Bulk band to", "GHz", "Where that band ends, for a wave along a row."),
    },
    presets={
        "fig8": Preset("Fig. 8: a gentle wave", channel_pf=0.8, phase_deg=40),
        "fig4": Preset("Fig. 4: bulk band, 4 mm", wall_pf=0.1, channel_pf=0.94),
        "fig5": Preset("Fig. 5: bulk band, 6 mm", wall_pf=0.1, period_mm=6, channel_pf=2.25),
        "fig6": Preset("Fig. 6: bulk band, 8 mm", wall_pf=0.1, period_mm=8, channel_pf=4.23),
        "paper": Preset("Figs. 9, 10: three rows"),
        "fig14": _TWO_ROWS,
        "fig15": _TWO_ROWS.but("Figs. 15, 16: two rows", channel_pf=2.5, phase_deg=40),
        "best_three": Preset("Best band, three rows", diameter_ratio=0.8, channel_pf=0.87),
        "best_two": _TWO_ROWS.but("Best band, two rows", diameter_ratio=0.8, channel_pf=2.3),
    },
    paper=Paper(
        'E. V. Frolova, S. E. Bankov, V. I. Kalinin, "Modelling of waveguides in an electromagnetic crystal with '
        'lumped elements", Radiotekhnika i Elektronika 66(6), 2021.',
        "reduced",
        "Loss, and the three-dimensional field at each gap, for which a static capacitance stands.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "wall_estimate": teaching.wall_estimate,
        "centre_the_band": teaching.centre_the_band,
        "widest_band": teaching.widest_band,
    },
)
