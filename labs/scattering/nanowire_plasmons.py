"""Plasmons of a silver nanowire with a waist."""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, cached
from radiolab.labs.scattering import _nanowire_plasmons_teaching as teaching
from radiolab.labs.scattering._field_plots import cylinder_maps, pattern_plot, unsettled
from radiolab.labs.scattering._nanowire_plasmons_model import (
    COARSE_NM,
    Settings,
    Wire,
    coarse_spectrum,
    fine_spectrum,
    red_peak,
)
from radiolab.physics import Real
from radiolab.physics.numerics.roots import crossings
from radiolab.physics.scattering import cylinders
from radiolab.physics.scattering.boundary_integral import StaticPlasmon, static_plasmons
from radiolab.physics.scattering.contours import cassini_oval, upsample
from radiolab.plots import Axis, Color, HLine, Layer, Line, Plot, Points, Scale, Shape, Text, VLine

__all__ = ["LAB"]

_MODES: dict[str, Color] = {"along": "red", "6 nodes": "green", "10 nodes": "purple", "across": "sky"}
_WIDTHS = (1e-5, 30)
_ROUNDEST = 0.3  # on a rounder wire the modes' permittivities coincide, and rounding mixes their charges
_NINES = np.linspace(0, 3, 25)


def _compute(s: Settings, effort: Effort) -> Result:
    wire, draft = Wire.of(s), effort.draft
    field, change = (wire.solve(s.wavelength_nm, draft), 0.0) if draft else wire.converged(s.wavelength_nm)
    peak = red_peak(wire, draft)
    eps = complex(field.contrast) * s.host_index**2
    metal = "Your metal" if s.metal_file else "Silver"
    imbalance = abs(field.scattering + field.absorption - field.extinction)
    return Result(
        {
            "k_sigma_scat": field.scattering,
            "k_sigma_abs": field.absorption,
            "k_sigma_ext": field.extinction,
            "waist_field": field.transverse("outside")[len(field.contour) // 4],
            "red_peak_nm": peak and peak[0],
            "red_peak_k_sigma": peak and peak[1],
        },
        lambda: [
            _spectrum_plot(s, wire, draft),
            *cylinder_maps(field, 1.8 * s.b_nm, 30 if draft else 90, "nm", "H", 35),
            pattern_plot(field),
            _statics_plot(s.shape_ratio, -float(field.contrast.real)),
            _charges_plot(s.shape_ratio),
        ],
        warnings=unsettled(change),
        notes=[
            f"{metal} has ε = {eps.real:.3g} − {abs(eps.imag):.2g}j here.".replace("= -", "= −"),
            f"Scattering plus absorption equals extinction to within {max(imbalance, 1e-14):.0e}.",
        ],
    )


@cached
def _plasmons(shape: float) -> list[StaticPlasmon]:
    contour = cassini_oval(shape, 1, 64)
    return [*static_plasmons(contour, "x", 3), *static_plasmons(contour, "y", 1)]


@cached
def _round_wire(wire: Wire) -> tuple[Real, Real]:
    nanometres = wire.tabulated(np.r_[300:400:2.0, 400:901:20.0])
    if not nanometres.size:
        return nanometres, nanometres
    k, eps = wire.medium(nanometres)
    return nanometres, cylinders.widths(cylinders.homogeneous_rod(k * wire.b, eps))[0]


def _spectrum_plot(s: Settings, wire: Wire, draft: bool) -> Plot:
    nanometres, scattering, absorption = coarse_spectrum(wire, True) if draft else fine_spectrum(wire)
    floor = _WIDTHS[0] / 10
    round_nm, round_scattering = _round_wire(replace(wire, shape=0, direction=0))
    layers: list[Layer] = [
        Line(round_nm, np.maximum(round_scattering, floor), "round wire", color="grey", dash="dashed", width=1.2),
        Line(nanometres, np.maximum(absorption, floor), "absorption", color="orange", width=1.5),
        Line(nanometres, np.maximum(scattering, floor), "scattering", color="blue"),
        VLine(s.wavelength_nm, color="ink", dash="dotted"),
    ]
    grid = wire.tabulated(COARSE_NM)
    eps = wire.medium(grid)[1].real
    for (name, color), mode in zip(_MODES.items(), _plasmons(wire.shape), strict=True):
        place = np.append(np.nan, crossings(grid, eps, mode.permittivity))[-1]
        layers.append(Points(place, 1.8 * _WIDTHS[0], name, color=color, marker="triangle", size=10))
    x, y = Axis("Wavelength", "nm", (300, 900)), Axis("Width kσ", "", _WIDTHS, log=True)
    return Plot("Spectrum; triangles mark the static modes", x, y, layers, wide=True)


@cached
def _static_curves() -> Real:
    return -np.array([[mode.permittivity for mode in _plasmons(1 - 10**-nines)] for nines in _NINES]).T


def _statics_plot(shape: float, minus_eps: float) -> Plot:
    curves = zip(_MODES.items(), _static_curves(), strict=True)
    layers: list[Layer] = [Line(_NINES, curve, name, color=color) for (name, color), curve in curves]
    layers += [
        HLine(max(minus_eps, 1e-3), "the metal now", color="ink"),
        VLine(-np.log10(1 - shape), color="ink", dash="dotted"),
    ]
    x = Axis("Shape a/b", "", (-0.05, 3.1), ticks={0: "0", 1: "0.9", 2: "0.99", 3: "0.999"})
    return Plot("What each static mode needs", x, Axis("−ε over the host's", "", (0.05, 50), log=True), layers)


def _charges_plot(shape: float) -> Plot:
    outline, centres = upsample(cassini_oval(shape, 1, 64).points, 2), 3.2 * np.arange(4)
    places = centres[:, None] + outline
    charge = np.concatenate([upsample(mode.charge, 2).real for mode in _plasmons(max(shape, _ROUNDEST))])
    bodies = np.c_[places, np.full(4, complex(np.nan, np.nan))].ravel()
    # The root keeps the weak charge on the lobes in sight beside the strong charge at the waist.
    shown, scale = np.sign(charge) * abs(charge) ** 0.5, Scale("Charge (root)", "", (-1, 1), "diverging")
    names = [f"{name}: ε = {mode.permittivity:.2f}" for name, mode in zip(_MODES, _plasmons(shape), strict=True)]
    layers = [
        Shape(bodies.real, bodies.imag, color="grey", outline=False),
        Points(places.real.ravel(), places.imag.ravel(), values=shown, scale=scale, size=6),
        Text(centres, -1.4, [name.replace("-", "−") for name in names]),
    ]
    x, y = Axis("", "", (-1.7, 11.3), hidden=True), Axis("", "", (-1.8, 1.3), hidden=True)
    return Plot("Surface charge of the static modes", x, y, layers, equal=True, wide=True)


LAB = Lab(
    name="nanowire_plasmons",
    title="Plasmons of a silver nanowire with a waist",
    question="How far does shape alone move the colour of a silver wire, and which modes appear?",
    level="intermediate",
    minutes=50,
    order=3,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "k_sigma_scat": Metric("Scattering kσ", help="The width of wavefront whose power is scattered, times k."),
        "k_sigma_abs": Metric("Absorption kσ", help="The same for the power that heats the metal."),
        "k_sigma_ext": Metric("Extinction kσ", help="From the forward field alone; it should equal the other two."),
        "waist_field": Metric("Field at the waist", help="|E| just outside the upper waist, over the incident."),
        "red_peak_nm": Metric("Red peak", "nm", "The maximum of scattering with the longest wavelength.", digits=5),
        "red_peak_k_sigma": Metric("Its height kσ", help="The scattering at the red peak."),
    },
    presets={
        "round": Preset("Round wire", shape_ratio=0, wavelength_nm=340),
        "fig2a": Preset("Fig. 2a: convex oval", shape_ratio=0.7, wavelength_nm=369, incidence_deg=90),
        "fig2b": Preset("Fig. 2b: shallow waist", shape_ratio=0.96, wavelength_nm=435),
        "fig2c": Preset("Fig. 2c: deep waist", shape_ratio=0.99, wavelength_nm=489),
        "paper": Preset("The paper's peanut"),
        "fig3_low_loss": Preset("Fig. 3: a tenth of the loss", loss_scale=0.1, wavelength_nm=359),
        "fig3_lossless": Preset("Fig. 3: almost no loss", loss_scale=0.001, wavelength_nm=359),
        "fig4a": Preset("Fig. 4a: 20 nm, shallow waist", b_nm=20, shape_ratio=0.96, wavelength_nm=410),
        "fig4b": Preset("Fig. 4b: 20 nm, the dark point", b_nm=20, incidence_deg=90, wavelength_nm=434),
        "fig6": Preset("Fig. 6: second maximum", wavelength_nm=360.43),
        "fig7": Preset("Fig. 7: third maximum", wavelength_nm=340),
    },
    paper=Paper(
        'A. P. Anyutin, "Plasmon resonances in a convex-concave silver nanocylinder", '
        "Radiotekhnika i Elektronika 66(6), 2021.",
        "paper",
        "The extra damping of electrons in a waist a few nanometres wide; boundary equations replace discrete sources.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "round_wire": teaching.round_wire,
        "tune_the_colour": teaching.tune_the_colour,
        "sensor": teaching.sensor,
    },
)
