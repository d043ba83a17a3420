"""The pictures of flight_pattern."""

from collections.abc import Mapping

import numpy as np

from radiolab.labs.quasioptics._shared import bare_axis, project, project_curves
from radiolab.physics import Real
from radiolab.physics.antennas.airborne import EchoedHelix, Sighting
from radiolab.physics.antennas.directions import unit_vectors
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Arrows, Axis, Bars, Frames, Image, Layer, Line, Plot, Points, Scale, Shape, Text

FLOOR_DBI = -30
GAIN = Axis("Gain", "dBi", (FLOOR_DBI, 10))
FLOWN = Axis("Share of the flight", "%", (0, 100))
BODY_PHI = Axis("φ, from the nose to the right", "°", (-180, 180))
BODY_THETA = Axis("θ, from the belly", "°", (0, 180))
EVERY = 4  # readings to a frame
HALF_OUTLINE = np.array(
    [[1, 0], [0.8, 0.1], [0.25, 0.1], [-0.2, 1], [-0.4, 1], [-0.2, 0.1], [-0.7, 0.08], [-0.95, 0.4], [-1, 0]]
)
WINGS = np.column_stack([np.vstack([HALF_OUTLINE, HALF_OUTLINE[::-1] * [1, -1]]), np.zeros(18)])
FIN = np.array([[-0.6, 0, 0], [-0.95, 0, -0.5], [-1.05, 0, -0.5], [-1, 0, 0]])


def east_north_up(ground: Real) -> Real:
    return ground[..., [1, 0, 2]] * [1, 1, -1]


def frames_of(flown: Real) -> Frames:
    return Frames(flown[::EVERY], "flown", "%", len(flown) // (3 * EVERY))


def airframe(track: Sighting) -> list[Real]:
    """Wings and fin [frame, corner, xyz] in ground axes."""
    axes = np.array([track.to_body(unit) for unit in np.eye(3)]).T[::EVERY]
    return [part @ axes for part in (WINGS, FIN)]


def sky_plot(track: Sighting, flown: Real, turning: bool) -> Plot:
    view, angle = (-55, 32), np.linspace(0, 2 * np.pi, 73)
    path = unit_vectors(np.pi / 2 + track.elevation, track.azimuth)[0].T
    if turning:  # the circle is too small to change the direction, and is drawn enlarged
        path = path + 0.15 * np.column_stack([np.sin(track.heading), -np.cos(track.heading), 0 * flown])
    place = east_north_up(path)[::EVERY, None]
    rings = unit_vectors(np.radians([[90], [60], [30]]), angle)[0].transpose(1, 2, 0)
    wings, fin = (project(place + 0.24 * east_north_up(part), *view) for part in airframe(track))
    layers: list[Layer] = [
        Shape(*project(rings[0], *view), color="green", alpha=0.15),
        Line(*project_curves(rings[1:], *view), color="grey", width=0.7, dash="dotted"),
        Text(*project([[0, 1.12, 0], [1.12, 0, 0], [0, -1.15, 0], [-1.15, 0, 0]], *view), ["N", "E", "S", "W"]),
        Line(*project(east_north_up(path), *view), "track", color="red", width=1.5),
        Line(*project(place * np.array([[0], [1]]), *view), "ray", color="orange"),
        Shape(*wings, color="blue", alpha=0.8),
        Shape(*fin, color="ink", alpha=0.8),
        Points(0, 0, "station", color="ink", marker="triangle", size=10),
    ]
    return Plot(
        "The station's sky", bare_axis(-1.25, 1.25), bare_axis(-0.75, 1.3), layers, equal=True, frames=frames_of(flown)
    )


def along_ray_plot(track: Sighting, antenna: EchoedHelix, flown: Real) -> Plot:
    """Through the station's telescope: its theta axis points up, and its phi axis to the left."""
    _, up, left = (v.T[::EVERY, :, None] for v in unit_vectors(np.pi / 2 - track.elevation, track.azimuth + np.pi))
    wings, fin = ((-0.75 * (part @ left)[..., 0], 0.75 * (part @ up)[..., 0]) for part in airframe(track))
    first, second = (part[::EVERY, None] for part in antenna.received(track))
    cycle = 0.8 * np.exp(1j * np.linspace(0, 2 * np.pi, 41)) / np.hypot(abs(first), abs(second))
    station = np.array([1j, -1])
    body = 0.95 * station * np.exp(-1j * track.rotation[::EVERY, None])
    layers: list[Layer] = [
        Shape(*wings, color="grey", alpha=0.3),
        Shape(*fin, color="grey", alpha=0.3),
        Arrows(0, 0, 1.1 * station.real, 1.1 * station.imag, "station's axes", color="ink"),
        Arrows(0, 0, body.real, body.imag, "aircraft's axes", color="blue"),
        Line(-(second * cycle).real, (first * cycle).real, "electric field", color="orange", width=3),
        Text([0.14, -1.1], [1.1, 0.16], ["θ", "φ"]),
    ]
    axis = bare_axis(-1.35, 1.35)
    return Plot("Looking up the ray", axis, axis, layers, equal=True, frames=frames_of(flown))


def map_plot(antenna: EchoedHelix, track: Sighting, level: Sighting) -> Plot:
    theta, phi = np.arange(1, 180, 2.0), np.arange(-179, 180, 2.0)
    gain = antenna.gain(unit_vectors(np.radians(theta)[:, None], np.radians(phi))[0])
    layers: list[Layer] = [
        Image(phi, theta, power_db(gain, -20), Scale("Gain", "dBi", (-20, 5))),
        Points(np.degrees(level.angles[1]), np.degrees(level.angles[0]), "if level", color="grey", size=2.5),
        Points(np.degrees(track.angles[1]), np.degrees(track.angles[0]), "directions measured", color="red", size=3.5),
    ]
    return Plot("The synthetic antenna's pattern", BODY_PHI, BODY_THETA, layers)


def gain_plot(flown: Real, true: Real, measured: Real, assumed: Real) -> Plot:
    layers: list[Layer] = [
        Line(flown, true, "true", color="blue"),
        Line(flown, assumed, "pattern if level", color="grey", dash="dashed", width=1.5),
        Points(flown, np.maximum(measured, FLOOR_DBI), "measured", color="red", size=3),
    ]
    return Plot("Gain along the flight", FLOWN, GAIN, layers)


def rotation_plot(flown: Real, true: Real, sensed: Real, tilt_errors: Real) -> Plot:
    largest = max(abs(true).max(), np.percentile(abs(tilt_errors), 95))
    reach = next(limit for limit in (15, 45, 90, 180) if largest <= limit)
    layers: list[Layer] = [
        Points(flown, tilt_errors, "error of the tilt", color="green", size=3),
        Points(flown, sensed, "η₀ from the sensors", color="red", size=3),
        Line(flown, np.where(abs(np.diff(true, prepend=true[0])) > 180, np.nan, true), "true η₀", color="blue"),
    ]
    return Plot("The axes turn", FLOWN, Axis("Angle", "°", (-reach, reach)), layers)


def budget_plot(budget: Mapping[str, tuple[float, float]]) -> Plot:
    """`budget` gives the tilt and gain errors by their source; the last entry is all of them together."""
    places, errors = np.arange(len(budget), dtype=float), np.array(list(budget.values()))
    shares = 100 * errors / np.maximum(errors[-1], 1e-6)
    layers: list[Layer] = [
        Bars(places - 0.2, shares[:, 0], "tilt error", width=0.38, color="orange"),
        Bars(places + 0.2, shares[:, 1], "gain error", width=0.38, color="blue"),
    ]
    if errors.max() < 1e-6:
        layers.append(Text(places.mean(), 55, "every sensor is perfect"))
    x = Axis("Source of error", "", (-0.6, len(budget) - 0.4), ticks=dict(zip(places.tolist(), budget, strict=True)))
    return Plot("Each source alone", x, Axis("Of the whole rms error", "%", (0, 110)), layers)


def log_plots(columns: Mapping[str, Real]) -> list[Plot]:
    time, seconds = columns["time_s"], Axis("Time", "s")
    gain = columns["gain_dbi"]
    directions = Points(
        columns["body_phi_deg"], columns["body_theta_deg"], values=gain, scale=Scale("Gain", "dBi"), size=5
    )
    angles = [
        Points(time, columns["tilt_deg"], "tilt, in the aircraft's axes", color="orange", size=3),
        Points(time, columns["rotation_deg"], "η₀", color="blue", size=3),
    ]
    ratio = Points(time, columns["axial_ratio"], color="green", size=3)
    return [
        Plot("Your flight, in body axes", BODY_PHI, BODY_THETA, [directions]),
        Plot("Gain", seconds, Axis("Gain", "dBi"), [Points(time, gain, color="red", size=3)]),
        Plot("The ellipse's tilt", seconds, Axis("Angle", "°"), angles),
        Plot("The ellipse's shape", seconds, Axis("Minor over major axis (right hand: +)", "", (-1.05, 1.05)), [ratio]),
    ]
