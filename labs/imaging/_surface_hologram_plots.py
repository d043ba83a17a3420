"""The pictures of surface_hologram."""

import numpy as np

from radiolab import cached
from radiolab.labs.imaging._surface_hologram_setup import (
    PIXELS,
    WHOLE_SPECTRUM_NM,
    Settings,
    Spectrum,
    is_synthetic,
    true_reflection,
)
from radiolab.physics import Real
from radiolab.physics.media.kramers_kronig import phase_shares, reflection_of, ultraviolet_tail_phase
from radiolab.physics.scattering.knife_edge import strip_field
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    Shape,
    Text,
    VLine,
    VSpan,
    circle,
    rectangle,
    strands,
)

_TINTS: dict[str, Color] = {"gold": "yellow", "aluminium": "grey", "crown": "sky"}
_DISTANCES = (np.arange(70) + 0.5) / 70
_PLACES = np.linspace(-1, 1, 161)


@cached
def _beam(fresnel_number: float) -> Real:
    strip = strip_field(_PLACES, fresnel_number / _DISTANCES[:, None])
    return abs(strip * strip[:, [len(_PLACES) // 2]])


def scene(s: Settings) -> Plot:
    amplitude = abs(true_reflection(s.material, s.wavelength_nm)) * _beam(s.fresnel_number * 500 / s.wavelength_nm)
    top = -0.06 - s.offset_nm / 1000
    layers: list[Layer] = [
        Image(_PLACES, _DISTANCES, amplitude, Scale("Reflected field", "", (0, 1.4), "heat")),
        Shape(*rectangle(-0.5, 0.5, top - 0.11, top), color=_TINTS[s.material], alpha=0.7),
        Line([-0.8, 0.8], [-0.06, -0.06], "standard's place", color="ink", dash="dashed", width=1),
        Line([-1, 1], [1.01, 1.01], "detector", color="green", width=4),
        Arrows([-0.3, 0, 0.3], 1.24, 0, -0.19, color="red"),
        Text(0, top - 0.055, s.material),
        Text(0.36, 1.15, "reference", anchor="left"),
    ]
    return Plot(
        "The scene (synthetic)",
        Axis("Across", "plate widths", (-1, 1)),
        Axis("Way to the detector", "", (-0.25, 1.27), ticks={0.0: "0", 0.5: "r/2", 1.0: "r"}),
        layers,
    )


def record(records: Real, reach: float) -> Plot:
    rows, columns = (np.linspace(0, n - 1, len(PIXELS)).round().astype(int) for n in records.shape[-2:])
    tiles = np.pad(records[..., rows[:, None], columns], [(0, 0), (0, 0), (1, 1), (1, 1)], constant_values=np.nan)
    mosaic = np.block([list(tiles[0]), list(tiles[1])])
    place = (np.arange(len(mosaic)) + 0.5) / len(mosaic) * 2
    return Plot(
        "The record: four holograms",
        Axis("", "", (0, 2), ticks={0.5: "Γ₁", 1.5: "Γ₂, a quarter wave on"}),
        Axis("", "", (0, 2), ticks={0.5: "sample", 1.5: "standard"}),
        [Image(place, place, mosaic, Scale("Fringe", "", (-reach, reach), "diverging"))],
    )


def reflection_plane(truth: complex | None, direct: complex | None, from_spectrum: complex | None) -> Plot:
    far = np.tan(np.linspace(0, 1.565, 80))
    n_values, kappas = np.array([0.5, 1, 2, 4]), np.array([0, 0.5, 1, 2, 4, 8])
    rings, spokes = reflection_of(n_values[:, None] - 2j * far), reflection_of(2 * far - 1j * kappas[:, None])
    n_places, kappa_places = reflection_of(n_values), 1.1 * reflection_of(-1j * kappas[3:])
    layers: list[Layer] = [
        Line(*circle(0, 0, 1), color="ink", width=1),
        *(Line(strands(lines.real), strands(lines.imag), color="grey", width=0.8) for lines in (rings, spokes)),
        Text(n_places, 0.07, ["n = ½", "1", "2", "4"], color="grey"),
        Text(kappa_places.real, kappa_places.imag, ["κ = 2", "4", "8"], color="grey"),
    ]
    if truth is not None:
        layers.append(Points(truth.real, truth.imag, "true", color="ink", marker="ring", size=15))
    if direct is not None:
        layers.append(Points(direct.real, direct.imag, "direct", color="blue", size=8))
    if from_spectrum is not None:
        layers.append(
            Points(from_spectrum.real, from_spectrum.imag, "Kramers–Kronig", color="orange", marker="cross", size=12)
        )
    usual = all(rho is None or (rho.real > -0.45 and rho.imag < 0.25) for rho in (truth, direct, from_spectrum))
    x, y = ((-0.5, 1.15), (-1.1, 0.3)) if usual else ((-1.15, 1.15), (-1.15, 1.15))
    return Plot("The reflection found", Axis("Re ρ", "", x), Axis("Im ρ", "", y), layers, equal=True)


def _wavelength_axis(low: float, high: float) -> Axis:
    return Axis("Wavelength", "nm", (low, high), log=high > 5 * low)


def _band(spectrum: Spectrum) -> VSpan:
    return VSpan(spectrum.wavelength_nm[0], spectrum.wavelength_nm[-1], color="orange")


def reflectance(s: Settings, spectrum: Spectrum) -> Plot:
    span = WHOLE_SPECTRUM_NM if is_synthetic(s) else spectrum.wavelength_nm
    layers: list[Layer] = [_band(spectrum), VLine(s.wavelength_nm, color="blue")]
    if is_synthetic(s):
        layers.append(Line(span, abs(true_reflection(s.material, span)) ** 2, "true", color="ink", width=1))
    layers.append(Line(spectrum.wavelength_nm, spectrum.reflectance, "measured", color="orange", width=2.5))
    return Plot(
        "The reflectance spectrum", _wavelength_axis(span[0], span[-1]), Axis("Reflectance", "", (0, 1.05)), layers
    )


def phase(s: Settings, spectrum: Spectrum) -> Plot:
    low, high = spectrum.wavelength_nm[[0, -1]]
    at = np.geomspace(low, high, 82)[1:-1]
    layers: list[Layer] = [VLine(s.wavelength_nm, color="blue")]
    if is_synthetic(s):
        layers.append(Line(at, -np.angle(true_reflection(s.material, at), deg=True), "true", color="ink", width=1))
    layers.append(Line(at, np.degrees(spectrum.phase(at, s.extrapolation)), "Kramers–Kronig", color="orange"))
    if s.extrapolation == "anchored":
        layers.append(Points(spectrum.anchor_nm, np.degrees(spectrum.anchor_phase), "anchors", color="green"))
    limits = ((-15, 90) if low > 250 else (-15, 185)) if is_synthetic(s) and s.extrapolation != "power" else None
    return Plot("The phase from the spectrum", _wavelength_axis(low, high), Axis("Phase θ", "°", limits), layers)


def accumulated(s: Settings, spectrum: Spectrum, wide: bool = False) -> Plot:
    span = WHOLE_SPECTRUM_NM if is_synthetic(s) else spectrum.wavelength_nm
    layers: list[Layer] = [_band(spectrum), VLine(s.wavelength_nm, color="blue")]
    if is_synthetic(s):
        shares = phase_shares(span, abs(true_reflection(s.material, span)) ** 2, s.wavelength_nm)
        layers.append(HLine(-np.angle(true_reflection(s.material, s.wavelength_nm), deg=True), "true θ", color="grey"))
        so_far = ultraviolet_tail_phase(span[0], s.wavelength_nm) * (s.material != "crown") + np.cumsum(shares)
        layers.append(Line(span[1:], np.degrees(so_far), "whole spectrum", color="ink", width=1))
    layers.append(
        Line(
            spectrum.wavelength_nm[1:],
            np.degrees(np.cumsum(spectrum.shares(s.wavelength_nm))),
            "band",
            color="orange",
            width=2.5,
        )
    )
    return Plot(
        "Where the phase comes from",
        _wavelength_axis(span[0], span[-1]),
        Axis("Integral so far", "°"),
        layers,
        wide=wide,
    )
