"""Drawings that the labs of this track share."""

import numpy as np

from radiolab.labs._axes import round_up
from radiolab.physics import Complex, Real
from radiolab.physics.scattering.boundary_integral import SurfaceField
from radiolab.physics.scattering.near_field import near_field
from radiolab.plots import Arrows, Axis, Color, Image, Line, Plot, Scale, Shape


def round_limit(value: float) -> float:
    """The next of 1, 2, 3, 5, 10, ...: a colour bar that ends there moves seldom."""
    return round_up(max(0.1, value), (1, 2, 3, 5))


def over_its_peak(phasor: Complex) -> Complex:
    """With its largest value made 1, so that a paused animation rests at full strength."""
    return phasor / phasor.flat[np.argmax(abs(phasor))]


def wave_image(x: Real, y: Real, phasor: Complex, label: str, limit: float) -> Image:
    """A phasor that plays over one period."""
    return Image(x, y, phasor, Scale(label, "", (-limit, limit), "diverging"))


def incident_arrow(direction: float, reach: float, color: Color) -> Arrows:
    """An arrow toward the centre from the lit edge of a map of half-side `reach`."""
    heading = reach * np.exp(1j * direction)
    start = -0.98 * heading / max(abs(np.cos(direction)), abs(np.sin(direction)))
    return Arrows(start.real, start.imag, 0.22 * heading.real, 0.22 * heading.imag, color=color, width=2)


def cylinder_maps(field: SurfaceField, reach: float, half_pixels: int, unit: str, axial: str, top: float) -> list[Plot]:
    """The size of the field across the axis, on a scale of decibels up to `top`, and the wave along it."""
    maps, across = near_field(field, reach, half_pixels), "E" if axial == "H" else "H"
    x, y = (Axis(name, unit, (-reach, reach)) for name in "xy")
    level = 20 * np.log10(np.maximum(maps.transverse, 1e-3))
    strength = Image(maps.axis, maps.axis, level, Scale(f"|{across}| over the incident", "dB", (-15, top), "heat"))
    limit = max(2, round_limit(0.8 * abs(maps.axial).max()))
    wave = wave_image(maps.axis, maps.axis, maps.axial, f"{axial} over the incident", limit)

    def plot(title: str, image: Image, ink: Color) -> Plot:
        outline = Line(*field.contour.outline, color=ink, width=1)
        return Plot(title, x, y, [image, outline, incident_arrow(field.direction, reach, ink)], equal=True)

    return [plot(f"Strength of {across}", strength, "white"), plot(f"The wave: {axial} along the axis", wave, "grey")]


def pattern_plot(field: SurfaceField) -> Plot:
    """The far field's amplitude round the cylinder, over its largest value."""
    degrees = np.linspace(0, 360, 181)
    amplitude = abs(field.pattern(np.radians(degrees)))
    amplitude /= max(amplitude.max(), 1e-10)
    ahead = np.degrees(field.direction)
    layers = [
        Shape(degrees, amplitude, "scattered", color="blue"),
        Line([ahead, ahead], [0, 1], "straight ahead", color="grey", dash="dashed", width=1.2),
    ]
    return Plot("Far field", Axis("Direction", "°"), Axis("|Φ| over its peak", "", (0, 1)), layers, polar="right")


def unsettled(change: float) -> list[str]:
    """The warning for a boundary integral whose last refinement still moved the answer."""
    return [f"The numbers still move by {100 * change:.2g} % on the finest contour."] if change > 1e-3 else []
