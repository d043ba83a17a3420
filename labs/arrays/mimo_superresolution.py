"""MIMO radar with echo feedback: is a narrower peak better resolution?"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, Study, choice, slider
from radiolab.labs.arrays._mimo_superresolution_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.physics.numerics.roots import first_fall
from radiolab.physics.signals.recirculation import RecirculatingRadar, position, square_grid
from radiolab.plots import Axis, HLine, Image, Layer, Line, Plot, Points, Scale, VLine

__all__ = ["LAB"]

_HALF_POWER = 0.5**0.5
_LEVEL = Axis("Ambiguity Ψ", "", (0, 1.05))


class _Settings(LabSettings):
    side: int = slider(5, 2, 6, "Elements on a side", help="Of both squares, the transmitting and the receiving one.")
    tx_pitch_m: float = slider(0.045, 0.02, 0.3, "Transmit pitch", unit="m", help="Between neighbouring transmitters.")
    rx_pitch_m: float = slider(
        0.225,
        0.02,
        0.5,
        "Receive pitch",
        unit="m",
        help="At side × transmit pitch the virtual array is evenly filled.",
        main=True,
    )
    frequency_ghz: float = slider(3, 1, 10, "Lowest carrier", unit="GHz", help="That of the first transmitter.")
    step_mhz: float = slider(25, 5, 50, "Carrier step", unit="MHz", help="From each transmitter to the next.")
    pulse_us: float = slider(
        0.5, 0.4, 2, "Pulse length", unit="µs", help="A longer pulse blinds the radar to a greater range."
    )
    range_m: float = slider(100, 80, 2000, "Range", unit="m", help="Of the target, which lies on the axis.", main=True)
    loop_gain: float = slider(
        0.7, 0, 0.95, "Loop gain", help="The amplitude left after one more round trip; 0 is ordinary MIMO.", main=True
    )
    spectrum: str = choice(
        "exact",
        {"exact": "exact sum of echoes", "sampled": "sampled spectrum"},
        "Correlation",
        help="The sampled spectrum is the paper's integral by the midpoint rule.",
    )
    spectrum_samples: int = slider(
        64, 1, 1024, "Spectrum nodes", help="One node is a continuous wave.", when=lambda s: s.spectrum == "sampled"
    )
    pair_separation_deg: float = slider(
        3, 0.1, 15, "Pair separation", unit="°", log=False, help="Between the two targets of the last plot.", main=True
    )
    map_plane: str = choice(
        "angles",
        {"angles": "azimuth and elevation", "range": "range and elevation"},
        "Map",
        help="Changes only the map.",
    )


@dataclass(frozen=True)
class _Peak:
    """The ambiguity round a target on the axis."""

    radar: RecirculatingRadar
    distance: float
    nodes: int | None = None

    def in_range(self, offset: Real) -> Real:
        return self.radar.ambiguity(position(self.distance), position(self.distance + offset), self.nodes)

    def in_azimuth(self, azimuth: Real) -> Real:
        return self.radar.ambiguity(position(self.distance), position(self.distance, azimuth), self.nodes)

    @property
    def ordinary(self) -> "_Peak":
        return _Peak(replace(self.radar, gain=0), self.distance)

    @property
    def lobe(self) -> float:
        """About the angular width without feedback, in radians."""
        return float(self.radar.wavelength / (np.ptp(self.radar.transmitters) + np.ptp(self.radar.receivers)))

    @property
    def range_step(self) -> float:
        return (1 - self.radar.gain**2) * self.radar.wavelength / 64

    def azimuth_width(self) -> float | None:
        return _width(self.in_azimuth, (1 - self.radar.gain**2) * min(self.lobe, 1) / 16, np.pi / 2)

    def range_width(self) -> float | None:
        # Without feedback there are no fringes to resolve.
        step = self.range_step if self.radar.gain else C / (64 * np.ptp(self.radar.frequencies))
        return _width(self.in_range, float(step), C * self.radar.pulse / 2)


def _width(cut: Callable[[Real], Real], step: float, reach: float) -> float | None:
    right, left = first_fall(cut, _HALF_POWER, step, reach), first_fall(lambda x: cut(-x), _HALF_POWER, step, reach)
    return None if right is None or left is None else right + left


def _radar(s: _Settings) -> RecirculatingRadar:
    nearest = 0.6e-6 * C * s.pulse_us
    if s.range_m < nearest:
        raise LabError(
            f"range_m = {s.range_m:g} is too near for a pulse of {s.pulse_us:g} µs: the echoes would overlap. "
            f"Go beyond {np.ceil(nearest):.0f} m, or shorten the pulse."
        )
    carriers = 1e9 * s.frequency_ghz + 1e6 * s.step_mhz * np.arange(s.side**2)
    grids = square_grid(s.side, s.tx_pitch_m), square_grid(s.side, s.rx_pitch_m)
    return RecirculatingRadar(*grids, carriers, 1e-6 * s.pulse_us, s.loop_gain)


def _pair_images(
    radar: RecirculatingRadar, distance: float, separation_deg: float, azimuth_deg: Real
) -> tuple[Real, Real]:
    """The true image of the pair, and the one that adding two single-target images would wrongly promise."""
    targets, trials = (position(distance, np.radians(a)) for a in (np.array([-0.5, 0.5]) * separation_deg, azimuth_deg))
    return abs(radar.image(targets, trials)), abs(radar.image(targets[:1], trials) + radar.image(targets[1:], trials))


def _contrasts_db(radar: RecirculatingRadar, distance: float, separation_deg: float) -> list[float]:
    images = _pair_images(radar, distance, separation_deg, np.array([separation_deg / 2, 0]))
    return [float(amplitude_db(on_target) - amplitude_db(between)) for on_target, between in images]


def _compute(s: _Settings, effort: Effort) -> Result:
    radar, draft = _radar(s), effort.draft
    sampled = s.spectrum == "sampled" and not (draft and s.spectrum_samples > 8)
    peak = _Peak(radar, s.range_m, s.spectrum_samples if sampled else None)
    azimuth, plain_azimuth = peak.azimuth_width(), peak.ordinary.azimuth_width()
    effort.progress(0.1)
    depth, plain_depth = peak.range_width(), peak.ordinary.range_width()
    effort.progress(0.3)
    fringe = np.linspace(0.25, 0.75, 2 + int(0.5 * radar.wavelength / peak.range_step)) * radar.wavelength
    contrast, linear_contrast = _contrasts_db(radar, s.range_m, s.pair_separation_deg)
    points = 241 if draft else int(np.clip(2e8 / (s.side**4 * (peak.nodes or 1)), 241, 1201))
    return Result(
        {
            "azimuth_width_deg": azimuth and np.degrees(azimuth),
            "range_width_mm": depth and 1e3 * depth,
            "azimuth_narrowing": azimuth and plain_azimuth and plain_azimuth / azimuth,
            "range_narrowing": depth and plain_depth and plain_depth / depth,
            "range_fringe_db": amplitude_db(refine_peak(fringe, peak.in_range(fringe))[1]),
            "pair_contrast_db": contrast,
            "pair_contrast_linear_db": linear_contrast,
        },
        lambda: [
            _map_plot(s, peak, 45 if draft else 161),
            _layout_plot(radar),
            *_cut_plots(peak, points),
            _pair_plot(s, peak, points),
        ],
        notes=["The map and the two targets always use the exact sum of echoes."] * (s.spectrum == "sampled"),
    )


def _span_deg(least: float) -> float:
    """In a few sizes only, so that the axis holds still."""
    return next((span for span in (2, 5, 15, 45) if span >= least), 90)


def _map_plot(s: _Settings, peak: _Peak, pixels: int) -> Plot:
    span = _span_deg(1.2 * np.degrees(peak.lobe))
    angle = np.linspace(-span, span, pixels)
    if s.map_plane == "angles":
        x, axis = angle, Axis("Azimuth", "°", (-span, span))
        trials = position(s.range_m, np.radians(angle), np.radians(angle)[:, None])
    else:
        x = 1250 * peak.radar.wavelength * np.linspace(-1, 1, 10 * (pixels // 8) + 1)
        axis = Axis("Range from the target", "mm", (x[0], x[-1]))
        trials = position(s.range_m + x / 1e3, 0, np.radians(angle)[:, None])
    image = Image(
        x, angle, amplitude_db(peak.radar.ambiguity(position(s.range_m), trials), -40), Scale("Ψ", "dB", (-30, 0))
    )
    return Plot(
        "The image of one point", axis, Axis("Elevation", "°", (-span, span)), [image], equal=s.map_plane == "angles"
    )


def _layout_plot(radar: RecirculatingRadar) -> Plot:
    virtual, receivers, transmitters = (
        places[:, 1::-1].T for places in (radar.virtual_elements, radar.receivers, radar.transmitters)
    )
    reach = 0.15 * 2 ** np.ceil(np.log2(max(receivers.max(), transmitters.max()) / 0.14))
    layers = [
        Points(virtual[0], virtual[1], "virtual", color="grey", size=2),
        Points(receivers[0], receivers[1], "receive", color="red", marker="ring", size=10),
        Points(
            transmitters[0],
            transmitters[1],
            "transmit",
            marker="square",
            size=6,
            values=radar.frequencies / 1e9,
            scale=Scale("Carrier", "GHz"),
        ),
    ]
    return Plot(
        "The antennas, face on", Axis("y", "m", (-reach, reach)), Axis("x", "m", (-reach, reach)), layers, equal=True
    )


def _cut_plots(peak: _Peak, points: int) -> list[Plot]:
    def plot(title: str, axis: Axis, x: Real, ordinary: Real, actual: Real) -> Plot:
        layers: list[Layer] = [
            HLine(_HALF_POWER, color="grey", dash="dotted"),
            Line(x, ordinary, "no feedback", color="grey", dash="dashed", width=1.3),
            Line(x, actual, "this loop gain", color="blue", width=1.6),
        ]
        return Plot(title, axis, _LEVEL, layers)

    span = _span_deg(2.5 * np.degrees(peak.lobe))
    angle = np.linspace(-span, span, points | 1)
    # Whole fringes with whole numbers of samples, so that every crest is hit.
    fringes = int(np.clip(C / (np.ptp(peak.radar.frequencies) * peak.radar.wavelength) + 1, 3, 10))
    offset = fringes * peak.radar.wavelength / 2 * np.linspace(-1, 1, 2 * fringes * (points // (2 * fringes)) + 1)
    depth = Axis("Range from the target", "mm", (1e3 * offset[0], 1e3 * offset[-1]))
    turn = np.radians(angle)
    return [
        plot(
            "Across the beam",
            Axis("Azimuth", "°", (-span, span)),
            angle,
            peak.ordinary.in_azimuth(turn),
            peak.in_azimuth(turn),
        ),
        plot("Along the beam", depth, 1e3 * offset, peak.ordinary.in_range(offset), peak.in_range(offset)),
    ]


def _pair_plot(s: _Settings, peak: _Peak, points: int) -> Plot:
    span = _span_deg(max(2.5 * np.degrees(peak.lobe), 0.7 * s.pair_separation_deg))
    angle = np.linspace(-span, span, points | 1)
    true, added = _pair_images(peak.radar, s.range_m, s.pair_separation_deg, angle)
    layers: list[Layer] = [
        VLine(np.array([-0.5, 0.5]) * s.pair_separation_deg, "targets", color="red"),
        Line(angle, added / added.max(), "if single images could be added", color="orange", width=1.3),
        Line(angle, true / true.max(), "both in one loop", color="blue", width=2.4),
    ]
    return Plot(
        "Two targets",
        Axis("Azimuth", "°", (-span, span)),
        Axis("Image, over its peak", "", (0, 1.05)),
        layers,
        wide=True,
    )


def _separation_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    radar, separations = _radar(s), np.linspace(0.1, 15, 150)
    (true, added), (ordinary, _) = (
        np.transpose([_contrasts_db(r, s.range_m, x) for x in separations]) for r in (radar, replace(radar, gain=0))
    )
    layers: list[Layer] = [
        HLine(0, color="ink", dash="solid", width=0.8),
        Line(separations, ordinary, "no feedback", color="grey", dash="dashed"),
        Line(separations, added, "if single images could be added", color="orange"),
        Line(separations, true, "both in one loop", color="blue"),
    ]
    axes = Axis("Separation", "°", (0, 15)), Axis("Contrast", "dB", (-20, 30))
    yield 1, Result({}, [Plot("Above zero, the pair is resolved", *axes, layers, wide=True)])


LAB = Lab(
    name="mimo_superresolution",
    title="MIMO radar with echo feedback: is a narrower peak better resolution?",
    question="Sending each echo out again narrows a radar's image of a point. Does it also separate two points?",
    level="advanced",
    minutes=55,
    order=8,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "azimuth_width_deg": Metric("Azimuth width", "°", "Between the nearest places where Ψ falls to 0.707."),
        "range_width_mm": Metric(
            "Range width", "mm", "The same in range; it jumps once the dips between fringes reach that level."
        ),
        "azimuth_narrowing": Metric("Narrowing in azimuth", help="The width without feedback over this one."),
        "range_narrowing": Metric("Narrowing in range", help="The width without feedback over this one."),
        "range_fringe_db": Metric(
            "First fringe", "dB", "The highest Ψ from a quarter to three quarters of a wavelength behind the target."
        ),
        "pair_contrast_db": Metric(
            "Pair contrast", "dB", "The image on one of two targets over that between them; positive means resolved."
        ),
        "pair_contrast_linear_db": Metric(
            "Contrast if added", "dB", "What adding two single-target images would promise."
        ),
    },
    presets={
        "ordinary": Preset("Fig. 4: ordinary MIMO", loop_gain=0),
        "no_virtual_aperture": Preset("No virtual aperture", loop_gain=0, rx_pitch_m=0.045),
        "paper": Preset("Figs. 5, 9: gain 0.7"),
        "fig6": Preset("Fig. 6: gain 0.7 at 500 m", range_m=500),
        "fig7": Preset("Figs. 7, 10: gain 0.9", loop_gain=0.9, map_plane="range"),
        "fig8": Preset("Fig. 8: gain 0.9 at 500 m", loop_gain=0.9, range_m=500, map_plane="range"),
        "continuous_wave": Preset("A continuous wave", loop_gain=0.9, spectrum="sampled", spectrum_samples=1),
        "two_targets": Preset("Two targets", loop_gain=0.9),
    },
    studies={"separation": Study("pair separation", _separation_study, "The contrast of two targets as they part.")},
    paper=Paper(
        'V. I. Kalinin, V. V. Chapursky, V. A. Cherepenin, "Superresolution in radar and radio holography systems based '
        'on MIMO antenna arrays with signal recirculation", Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.',
        "paper",
        "Noise, cross-talk between the loops, and the difficulty of holding the loop gain steady at every range.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
