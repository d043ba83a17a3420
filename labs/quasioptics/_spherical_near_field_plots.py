"""The pictures of spherical_near_field."""

import numpy as np

from radiolab.labs.quasioptics._spherical_near_field_scans import STRAY_PLACE, true_waves
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.huygens_sheets import HuygensSheet
from radiolab.physics.antennas.spherical_waves import SphereScan, SphericalWaves, ludwig_components
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Image, Layer, Line, Plot, Points, Scale, VLine, VSpan, circle

FLOOR_DB = -60


def intensity(field: Complex) -> Real:
    return (abs(field) ** 2).sum(axis=-3)


def relative_db(power: Real, floor_db: float = FLOOR_DB - 5) -> Real:
    return power_db(power / max(power.max(), 1e-300), floor_db)


def unfolded(halves: Real) -> Real:
    """Values [..., theta, (phi, phi + 180°)] along one cut through the pole."""
    return np.concatenate([halves[..., :0:-1, 1], halves[..., 0]], axis=-1)


def section_plot(
    scan: SphereScan, waves: SphericalWaves, antenna: HuygensSheet | None, stray: bool, cut_deg: float, draft: bool
) -> Plot:
    r, cut, pixels = scan.radius, np.radians(cut_deg), 121 if draft else 241
    radii, theta = np.geomspace(1, 4.2, 6 if draft else 24), np.linspace(0, np.pi, 61 if draft else 361)
    polar = relative_db(
        unfolded(intensity(waves.field(theta, np.radians([cut_deg, cut_deg + 180]), scan.k * r * radii))), -50
    )
    x, z = np.linspace(-2.4, 2.4, pixels), np.linspace(-1.4, 3.4, pixels)
    ring, share = np.divmod(np.interp(np.hypot(x, z[:, None]), radii, np.arange(len(radii))) * (1 - 1e-9), 1)
    row, column = ring.astype(int), np.rint((np.arctan2(x, z[:, None]) + np.pi) / theta[1]).astype(int)
    level = np.where(
        np.hypot(x, z[:, None]) >= 1, (1 - share) * polar[row, column] + share * polar[row + 1, column], np.nan
    )
    arc = unfolded(np.outer(scan.theta, [1, -1]))
    layers: list[Layer] = [
        Image(r * x, r * z, level, Scale("Recovered r|E|", "dB", (-50, 0))),
        Line(*circle(0, 0, r), color="grey", width=1),
        Line(r * np.sin(arc), r * np.cos(arc), "scanned", color="red", width=4),
    ]
    if antenna is not None:
        half = max(float(np.abs([np.cos(cut), np.sin(cut)]) @ antenna.size) / 2, 0.03 * r)
        layers += [
            Line(*circle(0, 0, antenna.radius), color="grey", dash="dotted", width=1),
            Line([-half, half], antenna.offset, "antenna", color="ink", width=4),
        ]
    if stray:
        layers.append(
            Points(
                r * STRAY_PLACE[0] * np.cos(cut),
                r * STRAY_PLACE[2],
                "stray source",
                color="orange",
                marker="diamond",
                size=13,
            )
        )
    title = "Your scan, carried outward" if antenna is None else "A synthetic scan, carried outward"
    return Plot(
        title,
        Axis("Across, in the plane of the cut", "m", (r * x[0], r * x[-1])),
        Axis("z", "m", (r * z[0], r * z[-1])),
        layers,
        equal=True,
    )


def cut_plot(
    scan: SphereScan, waves: SphericalWaves, antenna: HuygensSheet | None, cut_deg: float, draft: bool
) -> Plot:
    reach = 90 if scan.theta[-1] <= np.pi / 2 + 1e-9 else 180
    theta, phi = np.radians(np.linspace(0, reach, 121 if draft else 721)), np.radians([cut_deg, cut_deg + 180])
    angle, far = np.degrees(unfolded(np.outer(theta, [1, -1]))), waves.field(theta, phi)
    nearest = np.rint(phi / scan.phi[1]).astype(int) % len(scan.phi)
    near = relative_db(unfolded(intensity(scan.electric[..., nearest])))
    layers: list[Layer] = []
    if antenna is not None:
        trusted = np.degrees(scan.theta[-1] - np.arcsin(antenna.radius / scan.radius))
        if trusted > 0 and len(scan.theta) <= scan.steps:
            layers.append(VSpan(-trusted, trusted, "trusted", color="green"))
        layers.append(
            Line(angle, relative_db(unfolded(intensity(antenna.far_field(theta, phi)))), "true", color="sky", width=4)
        )
    else:
        weaker = min(abs(ludwig_components(far, phi)) ** 2, key=np.max)
        cross = power_db(unfolded(weaker) / max(intensity(far).max(), 1e-300), FLOOR_DB - 5)
        layers.append(Line(angle, cross, "cross-polar", color="purple", width=1.2))
    layers += [
        Line(
            np.degrees(unfolded(np.outer(scan.theta, [1, -1]))),
            near,
            "near field",
            color="red",
            dash="dotted",
            width=1.5,
        ),
        Line(angle, relative_db(unfolded(intensity(far))), "recovered", color="ink", width=1.3),
    ]
    y = Axis("Power below the peak", "dB", (FLOOR_DB, 3))
    return Plot(f"Far field in the plane φ = {cut_deg:g}°", Axis("θ", "°", (-reach, reach)), y, layers)


def sample_plots(scan: SphereScan) -> list[Plot]:
    theta, phi = np.degrees(scan.theta), np.degrees(scan.phi)
    thin = slice(None, None, 1 + len(theta) // 200), slice(None, None, 1 + len(phi) // 200)
    main = max(ludwig_components(scan.electric, scan.phi), key=lambda part: np.abs(part).max())
    x, y = Axis("φ", "°", (-phi[1] / 2, 360 - phi[1] / 2)), Axis("θ", "°", (0, theta[-1]))
    maps = {
        "The samples: amplitude": (relative_db(intensity(scan.electric)), Scale("Power", "dB", (-50, 0))),
        "The samples: co-polar phase": (np.angle(main, deg=True), Scale("Phase", "°", (-180, 180), "cyclic")),
    }
    return [
        Plot(title, x, y, [Image(phi[thin[1]], theta[thin[0]], v[thin], scale)]) for title, (v, scale) in maps.items()
    ]


def spectrum_plots(waves: SphericalWaves, antenna: HuygensSheet | None) -> list[Plot]:
    reach = max(80, waves.order)
    n, x = np.arange(1, reach + 1), Axis("Order n", "", (0.5, reach + 0.5))
    m = np.arange(-waves.m_max, waves.m_max + 1)
    shares = np.pad(waves.powers / waves.power, ((0, 0), (0, reach - waves.order)))
    kept = (abs(m[:, None]) <= n) & (n <= waves.order)
    modes = Image(n, m, np.where(kept, power_db(shares, -90), np.nan), Scale("Share", "dB", (-90, 0)))
    layers: list[Layer] = []
    if antenna is not None:
        truth, size = true_waves(antenna), antenna.k * antenna.radius
        true = power_db(truth.powers.sum(axis=0) / truth.power, -125)
        layers += [
            Line(np.arange(1, truth.order + 1), true, "true", color="sky", width=4),
            VLine(size, "k × antenna's radius", color="green"),
        ]
    layers.append(
        Points(n[: waves.order], power_db(shares.sum(axis=0)[: waves.order], -125), "recovered", color="ink", size=4)
    )
    wide = max(45, waves.m_max + 0.5)
    return [
        Plot("Power in each order", x, Axis("Share", "dB", (-120, 3)), layers),
        Plot("Power in each wave", x, Axis("Index m", "", (-wide, wide)), [modes]),
    ]
