"""The pictures of range_reflections."""

import numpy as np

from radiolab.physics import Complex, Real
from radiolab.physics.antennas.ranges import AntennaRange, RangeRays
from radiolab.physics.guides.standing_waves import reflection_from_ratio
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.signals.line_scans import LineScan, StrayWave
from radiolab.plots import Axis, HLine, Layer, Line, Plot, Points, Shape, Text, VLine, circle, strands

FLOOR_DB = -60


def signed(level: float, digits: int = 1) -> str:
    return f"{level:.{digits}f}".replace("-", "−")


def along(site: AntennaRange) -> Axis:
    return Axis("Distance", "m", (-0.05 * site.distance, 1.05 * site.distance))


def profile_plot(site: AntennaRange, rays: RangeRays, z: Real, beamwidth: float) -> Plot:
    d, source, probe = site.distance, 1j * site.height, rays.specular[0]
    top, x = 1.25 * max(site.height, z[-1]), d * np.array([-0.05, 0.5, 1.05])
    surface = site.bottom.imag + abs(x - d / 2) * np.tan(site.slope)
    floor = site.bottom.imag - 0.12 * top
    beam = source + np.append(0, 1.1 * d * np.exp(1j * (rays.departure[0] + beamwidth * np.linspace(-0.5, 0.5, 9))))
    bounces = [np.array([source, place, probe]) for place in rays.specular[1:][rays.significant[1:]]]
    layers: list[Layer] = [
        Shape(beam.real, beam.imag, "half-power beam", color="sky", alpha=0.25, outline=False),
        Shape(np.append(x, x[[2, 0]]), np.append(surface, [floor, floor]), color="grey", alpha=0.7),
        Line([0, 0, np.nan, d, d], [0, site.height, np.nan, 0, z[0]], color="grey", width=3),
        Line([0, d], [site.height, probe.imag], "direct ray", color="blue"),
        Line(strands(b.real for b in bounces), strands(b.imag for b in bounces), "ground ray", color="orange"),
        Line([d, d], z[[0, -1]], "probe scan", color="red", width=5),
        Points(0, site.height, "source", color="ink", marker="diamond", size=10),
    ]
    return Plot("The range, from the side", along(site), Axis("Height", "m", (floor, top)), layers, wide=True)


def zones_plot(site: AntennaRange, rays: RangeRays, height: float) -> Plot:
    layers: list[Layer] = [VLine(site.distance / 2, "valley bottom", color="grey")] if site.slope else []
    cos, sin, widest = *circle(0, 0, 0.5), 0.0
    for number in (3, 2, 1):
        xs, ys = [], []
        for facet, tilt in enumerate(site.tilts):
            centre, length, width = site.fresnel_zone(facet, height, number)
            x = centre + length * np.cos(tilt) * cos
            kept = (x - site.distance / 2) * tilt >= 0
            xs.append(x[kept])
            ys.append(width * sin[kept])
            widest = max(widest, width)
        if number == 1:
            layers.append(Shape(strands(xs), strands(ys), "first zone", color="orange", alpha=0.6))
        else:
            layers.append(Shape(strands(xs), strands(ys), "second, third" * (number == 2), color="grey", alpha=0.12))
    layers.append(Points(rays.specular[1:][rays.significant[1:]].real, 0, color="ink", size=5))
    reach = 2 ** np.ceil(np.log2(0.55 * widest))
    return Plot("The ground that reflects, from above", along(site), Axis("Across", "m", (-reach, reach)), layers)


def ripple_plot(scan: LineScan, z: Real, title: str) -> Plot:
    level = amplitude_db(scan.field, -40)
    reach = 3 * 2 ** max(0, np.ceil(np.log2(max(abs(level).max(), 1) / 2.4)))
    stray = amplitude_db(reflection_from_ratio(10 ** (np.ptp(level) / 20)), -100)
    mean = amplitude_db(scan.field.mean(), -40)
    layers: list[Layer] = [
        Line(z, level, "probe", color="red"),
        HLine(mean, "a large antenna's gain error", color="ink"),
        Text(z.mean(), 0.98 * reach, f"one stray wave of {signed(stray)} dB would do this", anchor="top"),
    ]
    return Plot(title, Axis("Probe height", "m"), Axis("Field over the direct wave", "dB", (-reach, reach)), layers)


def phase_plot(scan: LineScan, z: Real) -> Plot:
    phase = np.degrees(np.unwrap(np.angle(scan.field)))
    return Plot(
        "Your scan: phase",
        Axis("Probe height", "m"),
        Axis("Less the direct wave's", "°"),
        [Line(z, phase, color="red")],
    )


def beam_scan_plot(rays: RangeRays, width: float, found: Complex, condition: float) -> Plot:
    aims = np.degrees(rays.departure[rays.significant])
    margin = max(5.0, 1.5 * np.degrees(width))
    low, high = 5 * np.floor((aims.min() - margin) / 5), 5 * np.ceil((aims.max() + margin) / 5)
    pointing = np.linspace(low, high, 601)
    layers: list[Layer] = [
        Line(
            pointing,
            amplitude_db(rays.beam_response(np.radians(pointing), width), FLOOR_DB - 5),
            "signal",
            color="blue",
        ),
        Points(
            aims, amplitude_db(rays.amplitude[rays.significant], FLOOR_DB), "true", color="ink", marker="ring", size=12
        ),
        Points(aims, amplitude_db(found, FLOOR_DB), "solved", color="red"),
        Text((low + high) / 2, 14, f"condition number {condition:.3g}", anchor="top"),
    ]
    x = Axis("Elevation of the scanning beam", "°", (low, high))
    return Plot("2. Sweep a narrow beam", x, Axis("Level", "dB", (FLOOR_DB, 15)), layers)


def spectrum_plot(scan: LineScan, direct: float, stray: StrayWave | None, truth: tuple[Real, Complex] | None) -> Plot:
    """`direct` is the sine of the direct ray's elevation; `truth` gives those of all rays, and their amplitudes."""

    def elevation(sine: Real | float) -> Real:
        return np.degrees(np.arcsin(np.clip(sine, -1, 1)))

    limits = -90.0, 90.0
    if truth is not None:
        margin = max(5.0, 0.7 * float(np.ptp(elevation(truth[0]))))
        low, high = elevation(truth[0].min()) - margin, elevation(truth[0].max()) + margin
        limits = max(-90, 5 * float(np.floor(low / 5))), min(90, 5 * float(np.ceil(high / 5)))
    band = np.sin(np.radians(limits)) - direct + np.array([-0.1, 0.1]) / scan.length
    v, raw = scan.spectrum(*band)
    hann = scan.spectrum(band[0], band[1], np.cos(np.pi * scan.y / scan.length) ** 2)[1]
    mean, angle = scan.field.mean(), elevation(direct + v)
    strong = mean if stray is None else mean / (1 + stray.fitted * scan.line_shape(stray.v))
    layers: list[Layer] = [
        Line(angle, amplitude_db(raw / mean, FLOOR_DB - 5), "raw", color="grey", width=1.2),
        Line(angle, amplitude_db(hann / mean, FLOOR_DB - 5), "Hann", color="sky", width=1.2),
        Line(angle, amplitude_db(raw / strong - scan.line_shape(v), FLOOR_DB - 5), "filtered", color="orange"),
        Line(elevation(direct + np.array([-0.44, 0.44]) / scan.length), 4, "0.88/X", color="green", width=4),
    ]
    if truth is not None:
        layers.append(
            Points(elevation(truth[0]), amplitude_db(truth[1], FLOOR_DB), "true", color="ink", marker="ring", size=12)
        )
    if stray is not None:
        layers.append(Points(elevation(direct + stray.v), amplitude_db(stray.fitted, FLOOR_DB), "fit", color="red"))
    title = "Your scan: plane waves" if truth is None else "3. Resolve it into plane waves"
    x = Axis("Elevation of arrival", "°", limits)
    return Plot(title, x, Axis("Level", "dB", (FLOOR_DB, 8)), layers, wide=truth is None)
