"""A grating of metal strips: Lamb's formula and Wood's anomalies."""

from typing import Literal

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.scattering import _strip_grating_teaching as teaching
from radiolab.labs.scattering._field_plots import wave_image
from radiolab.physics import Real
from radiolab.physics.scattering.floquet_strips import Orders, StripGrating, grazing_periods
from radiolab.plots import Arrows, Axis, Color, Layer, Line, Plot, Points, Text, VLine, VSpan, strands

__all__ = ["LAB"]

_LONGEST = 5
_RESTING_PHASE = np.exp(-1j * np.pi / 3)  # at phase zero, the standing wave over a mirror is zero everywhere
_TRUNCATIONS = np.array([1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 100, 150])


class _Settings(LabSettings):
    period_wl: float = slider(
        0.8, 0.01, _LONGEST, "Period", unit="λ", step=0.01, log=False, help="From one slot to the next.", main=True
    )
    slot_ratio: float = slider(0.5, 0.05, 0.95, "Slot share", help="The open part of each period.", main=True)
    angle_deg: float = slider(30, 0, 80, "Incidence", unit="°", help="From the normal, across the strips.", main=True)
    polarization: Literal["E", "H"] = choice(
        "E", ["E", "H"], "Field along the strips", help="With E along them, the strips carry current freely.", main=True
    )
    harmonics: int = slider(60, 1, 200, "Harmonics N", log=False, help="The readouts keep the orders from −N to N.")


def _passed(orders: Orders) -> complex:
    return complex(orders.transmitted[orders.zero])


@cached
def _reference(grating: StripGrating, period: float, highest: int) -> Orders:
    return grating.orders(period, highest)


def _compute(s: _Settings, effort: Effort) -> Result:
    grating, draft = StripGrating(s.slot_ratio, float(np.radians(s.angle_deg)), s.polarization), effort.draft
    orders = grating.orders(s.period_wl, s.harmonics)
    through, back = orders.power(orders.transmitted), orders.power(orders.reflected)
    warnings = []
    if s.harmonics < 2 * s.period_wl:
        warnings.append("N is below twice the period in wavelengths, so some real beams may be left out.")
    elif s.harmonics < 60 and (error := abs(_passed(orders) - _passed(_reference(grating, s.period_wl, 100)))) > 1e-3:
        warnings.append(f"With so few harmonics the transmitted amplitude is off by {error:.2g}.")

    def plots() -> list[Plot]:
        sharp = orders if draft else _reference(grating, s.period_wl, 100)
        return [
            _field_plot(s, sharp, 90 if draft else 240),
            _beams_plot(s, orders),
            _spectrum_plot(s, grating, orders, draft),
            _plane_plot(s, sharp),
            _convergence_plot(s, grating, draft),
        ]

    return Result(
        {
            "transmission_0": abs(_passed(orders)),
            "reflection_0": abs(orders.reflected[orders.zero]),
            "transmission_phase_deg": np.angle(_passed(orders), deg=True),
            "transmitted_power": through.sum(),
            "reflected_power": back.sum(),
            "minus_one_power": through[orders.zero - 1],
            "lamb_transmission": abs(grating.lamb_transmission(s.period_wl)),
            "first_wood_period_wl": grazing_periods(grating.angle, 1)[0],
        },
        plots,
        warnings=warnings,
    )


def _strips(slot: float, reach: float = 1.5) -> Real:
    """[strip, its two edges] within `reach` periods of the middle slot."""
    return np.clip(np.arange(-reach - 0.5, reach)[:, None] + [slot / 2, 1 - slot / 2], -reach, reach)


def _field_plot(s: _Settings, orders: Orders, pixels: int) -> Plot:
    reach = 1.5 if s.period_wl >= 0.3 else 5.5  # a fine grating needs more periods to show a wavelength
    axis = (2 * np.arange(pixels) + 1 - pixels) * reach / pixels
    field = orders.field(axis, axis) * _RESTING_PHASE
    layers = [
        wave_image(axis, axis, field, f"{s.polarization} over the incident", 2),
        Line(strands(_strips(s.slot_ratio, reach)), 0, color="grey", width=5),
    ]
    y, z = (Axis(name, "periods", (-reach, reach)) for name in "yz")
    return Plot(f"{s.polarization} along the strips, lit from above", y, z, layers, equal=True)


def _beams_plot(s: _Settings, orders: Orders) -> Plot:
    real = np.flatnonzero(orders.normal.real > 0)
    headings = (orders.along[real] + 1j * orders.normal.real[real]) / s.period_wl
    source = 1j * np.exp(1j * np.radians(s.angle_deg))
    layers: list[Layer] = [
        Line([-1.2, 1.2], 0, color="grey", dash="dashed", width=4),
        Arrows(source.real, source.imag, -source.real, -source.imag, "incident", color="grey"),
    ]
    sides: list[tuple[str, Color]] = [("reflected", "orange"), ("transmitted", "blue")]
    for (name, color), amplitudes, rays in zip(
        sides, (orders.reflected, orders.transmitted), (headings, headings.conj()), strict=True
    ):
        tips, spokes = rays * orders.power(amplitudes)[real], np.outer(rays, [0, 1])
        layers += [
            Line(strands(spokes.real), strands(spokes.imag), color=color, dash="dotted", width=1),
            Arrows(0, 0, tips.real, tips.imag, name, color=color, width=3),
            Text(
                1.17 * rays.real, 1.17 * rays.imag, [str(n).replace("-", "−") for n in real - orders.zero], color=color
            ),
        ]
    x, y = Axis("Power, along the grating", "", (-1.3, 1.3)), Axis("Power, across it", "", (-1.3, 1.3))
    return Plot("The beams, by order n", x, y, layers, equal=True)


@cached
def _spectrum(grating: StripGrating, draft: bool) -> Real:
    """Rows of period, |a_0| and |b_0|; the samples crowd at the anomalies, so that the cusps are sharp."""
    offsets = [0] if draft else [-0.006, -0.002, -0.0005, 0, 0.0005, 0.002, 0.006]
    cusps = grazing_periods(grating.angle, _LONGEST)[:, None] + offsets
    periods = np.unique(np.append(np.linspace(0.005, _LONGEST, 140 if draft else 400), cusps))
    orders = grating.orders(periods, 13 if draft else 36)
    return np.array([periods, abs(orders.reflected[:, orders.zero]), abs(orders.transmitted[:, orders.zero])])


def _spectrum_plot(s: _Settings, grating: StripGrating, orders: Orders, draft: bool) -> Plot:
    periods, reflected, transmitted = _spectrum(grating, draft)
    layers = [
        VLine(grazing_periods(grating.angle, _LONGEST), "an order grazes", color="grey", dash="dotted"),
        Line(periods, abs(grating.lamb_transmission(periods)), "Lamb's |b₀|", color="green", dash="dashed", width=1.5),
        Line(periods, reflected, "reflected |a₀|", color="orange"),
        Line(periods, transmitted, "transmitted |b₀|", color="blue"),
        Points(s.period_wl, [abs(_passed(orders)), abs(orders.reflected[orders.zero])], color="red", size=9),
    ]
    x, y = Axis("Period", "λ", (0, _LONGEST)), Axis("Amplitude", "", (0, 1.05))
    return Plot("The zeroth order as the period grows", x, y, layers, wide=True)


def _plane_plot(s: _Settings, orders: Orders) -> Plot:
    y, strips = np.linspace(-1, 1, 401), _strips(s.slot_ratio)
    below, above = abs(orders.field(y, np.array([0, 1e-9])))
    layers = [
        VSpan(strips[:, 0], strips[:, 1], "metal", color="grey"),
        Line(y, above, "just above", color="orange", width=3),
        Line(y, below, "just below", color="blue", dash="dashed"),
    ]
    size = Axis(f"|{s.polarization}| over the incident", "", (0, 3))
    return Plot("In the plane of the strips", Axis("y", "periods", (-1, 1)), size, layers)


def _convergence_plot(s: _Settings, grating: StripGrating, draft: bool) -> Plot:
    exact = _passed(_reference(grating, s.period_wl, 60 if draft else 400))
    counts = _TRUNCATIONS[: 9 if draft else None]
    tried = [grating.orders(s.period_wl, count) for count in counts]
    error = [abs(_passed(orders) - exact) for orders in tried]
    imbalance = [abs(np.sum(o.power(o.reflected) + o.power(o.transmitted)) - 1) for o in tried]
    layers = [
        Line(counts, np.maximum(error, 1e-16), "error of b₀", color="blue"),
        Points(counts, np.maximum(imbalance, 1e-16), "power imbalance", color="orange"),
        VLine(s.harmonics, color="red", dash="dotted"),
    ]
    x, y = Axis("Harmonics N", "", (0.9, 220), log=True), Axis("Error", "", (1e-17, 10), log=True)
    return Plot("How many harmonics are enough?", x, y, layers)


_POLARIZER = Preset("Wire-grid polarizer, E", period_wl=0.1, angle_deg=0)

LAB = Lab(
    name="strip_grating",
    title="A grating of metal strips: Lamb's formula and Wood's anomalies",
    question="When is a row of strips a mirror, when a window, and what happens as each new beam is born?",
    level="introductory",
    minutes=40,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "transmission_0": Metric("Transmitted |b₀|", help="The amplitude of the wave that goes straight on."),
        "reflection_0": Metric("Reflected |a₀|", help="The amplitude of the mirror reflection."),
        "transmission_phase_deg": Metric("Phase of b₀", "°", "Positive if the transmitted wave leads."),
        "transmitted_power": Metric("Power through", help="The share in all transmitted beams."),
        "reflected_power": Metric("Power back", help="The share in all reflected beams."),
        "minus_one_power": Metric("Power in order −1", help="Of the transmitted side; 0 while it is evanescent."),
        "lamb_transmission": Metric("Lamb's |b₀|", help="The long-wave estimate of the transmitted amplitude."),
        "first_wood_period_wl": Metric("First anomaly", "λ", "The period at which order −1 grazes."),
    },
    presets={
        "polarizer_e": _POLARIZER,
        "polarizer_h": _POLARIZER.but("Wire-grid polarizer, H", polarization="H"),
        "weinstein": Preset("Weinstein's exact case", period_wl=0.5, angle_deg=0),
        "paper": Preset("Fig. 1: half open"),
        "fig2": Preset("Fig. 2: three quarters open", slot_ratio=0.75),
        "many_beams": Preset("Many beams", period_wl=2.3, slot_ratio=0.75),
    },
    paper=Paper(
        'V. V. Khoroshun, "On a modification of the Riemann-Hilbert problem method for oblique incidence of a plane '
        'electromagnetic wave on a strip grating", Vestnik of Kharkov University, no. 405, 1998.',
        "paper",
        "The thickness and resistance of the strips, and the ends of the grating.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "first_anomaly": teaching.first_anomaly,
        "lamb_limit": teaching.lamb_limit,
        "polarizer": teaching.polarizer,
    },
)
