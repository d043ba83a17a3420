"""The pictures of the TE01 exciter."""

import numpy as np

from radiolab.labs.antennas._h01_exciter_model import (
    BAND_GHZ,
    Settings,
    cutoff_ghz,
    ohmic_loss_db,
    pipe_loss_db,
    taper_of,
)
from radiolab.physics import Complex, Real
from radiolab.physics.guides.sector_taper import TaperWaves
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import (
    Arrows,
    Axis,
    Color,
    Frames,
    HLine,
    Image,
    Layer,
    Line,
    Plot,
    Points,
    Scale,
    VLine,
    circle,
    strands,
)

__all__ = ["band_plots", "cutoffs_plot", "section_plot", "unrolled_plot"]

_CREST = 0.4805  # the radius at which TE01 is strongest
_FIELD = "|E| over pure TE01"
_NAMED: dict[tuple[int, int], tuple[str, Color]] = {
    (1, 1): ("m = 1", "orange"),
    (2, 1): ("m = 2", "green"),
    (0, 2): ("TE02", "purple"),
}
_FREQUENCY = Axis("Frequency", "GHz", BAND_GHZ)


def _along(s: Settings) -> Axis:
    return Axis("Along the guide", "mm", (0, s.first_length_mm + s.second_length_mm))


def _named(waves: TaperWaves) -> dict[int, tuple[str, Color]]:
    """The TE modes that get a colour, by their places in the list of modes."""
    modes = waves.modes
    return {
        i: _NAMED[key] for i, key in enumerate(zip(modes.m, modes.n, strict=True)) if key in _NAMED and not modes.tm[i]
    }


def _field(s: Settings, waves: TaperWaves, z: Real, rho: Real, across: Real) -> Complex:
    """[rho or phi, z, rho, across], against the crest of a TE01 wave of the same power, and in its local phase."""
    voltages = waves.voltages[abs(waves.places - z[:, None]).argmin(axis=1), 0]
    voltages = voltages * np.exp(-1j * np.angle(voltages[:, :1]))
    opening = taper_of(s).angles(z)[0]
    crest = waves.modes.field(opening[:1], np.eye(1, voltages.shape[1]) + 0j, np.array([_CREST]), np.zeros(1))[1]
    return waves.modes.field(opening, voltages, rho, across) / crest.item()


def _walls(s: Settings, z: Real) -> tuple[Real, Real]:
    opening, direction = taper_of(s).angles(z)
    return direction - opening / 2, direction + opening / 2


def _four_fit(s: Settings) -> bool:
    low, high = _walls(s, taper_of(s).joints)
    return bool(low.min() > -1e-9 and high.max() < np.pi / 2 + 1e-9)


def _across_index(angle: Real, low: Real, high: Real, count: int) -> Real:
    """Which of `count` samples between the walls is nearest, or NaN in the metal."""
    part = (angle - low) % (2 * np.pi) / (high - low)
    return np.where(part <= 1, np.round(part * (count - 1)), np.nan)


def unrolled_plot(s: Settings, waves: TaperWaves, columns: int) -> Plot:
    z, across = (np.arange(columns) + 0.5) / columns * taper_of(s).joints[-1], np.linspace(0, 1, 61)
    strength = np.linalg.norm(_field(s, waves, z, np.array([_CREST]), across), axis=0)[:, 0]
    rim = np.union1d(z, taper_of(s).joints)
    low, high = _walls(s, rim)
    limits = min(low.min(), 0), max(high.max(), np.pi / 2)
    angle = np.linspace(*limits, columns // 2)
    index = _across_index(angle[:, None], *_walls(s, z), len(across))
    between = (angle[:, None] >= _walls(s, z)[0]) & (angle[:, None] <= _walls(s, z)[1])
    shown = np.where(between, strength[np.arange(columns), np.nan_to_num(index).astype(int)], np.nan)
    layers: list[Layer] = [
        Image(s.radius_mm * z, np.degrees(angle), shown, Scale(_FIELD, "", (0.6, 1.4), "diverging")),
        Line(s.radius_mm * strands([rim, rim]), np.degrees(strands([low, high])), "flat walls", color="ink", width=3),
        VLine(s.first_length_mm, color="grey"),
    ]
    y = Axis("Azimuth φ", "°", (np.degrees(limits[0]) - 4, np.degrees(limits[1]) + 4))
    return Plot("One sector, unrolled at half its radius", _along(s), y, layers, wide=True)


def section_plot(s: Settings, waves: TaperWaves, count: int, pixels: int) -> Plot:
    z, rho, across = np.linspace(0, taper_of(s).joints[-1], count), np.linspace(0.02, 1, 40), np.linspace(0, 1, 61)
    field, (low, high) = _field(s, waves, z, rho, across), (wall[:, None] for wall in _walls(s, z))
    x = np.linspace(-1, 1, pixels)
    points = (abs(x) + 1j * abs(x[:, None]) if _four_fit(s) else x + 1j * x[:, None]).ravel()
    index = _across_index(np.angle(points), low, high, len(across))
    ring = np.searchsorted(rho[:-1], abs(points))
    strength = np.linalg.norm(field, axis=0)[np.arange(count)[:, None], ring, np.nan_to_num(index).astype(int)]
    shown = np.where(np.isfinite(index) & (abs(points) <= 1), strength, np.nan).reshape(count, pixels, pixels)

    rings, spokes = [13, 22, 31], np.array([15, 45]) if _four_fit(s) else np.arange(5, 60, 10)
    outward = np.exp(1j * (low + (high - low) * across[spokes]))[:, None]
    radial, around = field[:, :, rings][..., spokes].real
    vectors = (radial + 1j * around) * outward * np.minimum(0.25, 0.4 * (high - low) / len(spokes))[..., None]
    tails = (rho[rings, None] * outward - vectors / 2).reshape(count, -1)
    vectors = vectors.reshape(count, -1)
    walls = np.exp(1j * np.hstack([low, low, high, high])) * [1, 0, 1, np.nan]
    if _four_fit(s):  # mirror images that are fed in phase: E keeps its sense round the axis
        tails = np.hstack([tails, -tails, (tails + vectors).conj(), -(tails + vectors).conj()])
        vectors = np.hstack([vectors, -vectors, -vectors.conj(), vectors.conj()])
        walls = np.hstack([walls, -walls, walls.conj(), -walls.conj()])
    a = s.radius_mm
    return Plot(
        "The cross-section and its E",
        Axis("x", "mm", (-1.05 * a, 1.05 * a)),
        Axis("y", "mm", (-1.05 * a, 1.05 * a)),
        [
            Image(a * x, a * x, shown, Scale(_FIELD, "", (0, 1.4))),
            Arrows(a * tails.real, a * tails.imag, a * vectors.real, a * vectors.imag, color="white", width=1.2),
            Line(a * walls.real, a * walls.imag, color="ink", width=2.5),
            Line(*circle(0, 0, a), color="ink", width=3),
        ],
        equal=True,
        frames=Frames(a * z, "z", "mm", start=3 * (count - 1) // 4),
    )


def cutoffs_plot(s: Settings, waves: TaperWaves) -> Plot:
    z = np.union1d(np.linspace(0, taper_of(s).joints[-1], 60), taper_of(s).joints)
    ghz, named, top = cutoff_ghz(s, waves.modes.cutoffs(taper_of(s).angles(z)[0])).T, _named(waves), 70
    others = [curve for i, curve in enumerate(ghz) if i and i not in named and curve.min() < top]
    layers: list[Layer] = [
        Line(strands([s.radius_mm * z] * len(others)), strands(others), color="grey", width=1),
        Line(s.radius_mm * z, ghz[0], "TE01", color="blue"),
        *(Line(s.radius_mm * z, ghz[i], name, color=color) for i, (name, color) in named.items()),
        HLine(s.frequency_ghz, color="ink"),
    ]
    return Plot("A mode travels above its curve", _along(s), Axis("Cut-off", "GHz", (0, top)), layers)


def _level(power: Real) -> Real:
    return np.where(power > 1e-10, power_db(power), np.nan)


def band_plots(s: Settings, ghz: Real, band: TaperWaves, now: TaperWaves | None = None) -> list[Plot]:
    """The waves and the losses against frequency, with dots for those of `now`."""
    named, levels = _named(band), _level(band.transmitted.T)
    others = [curve for i, curve in enumerate(levels) if i and i not in named and np.isfinite(curve).any()]
    cutoffs = cutoff_ghz(s, band.modes.cutoffs(np.radians(s.end_angle_deg)))
    waves: list[Layer] = [
        Line(strands([ghz] * len(others)), strands(others), color="grey", width=1),
        Line(ghz, _level(band.spurious), "all spurious", color="red", width=4, alpha=0.5),
        Line(ghz, _level(band.reflected[:, 0]), "reflected", color="blue"),
        *(Line(ghz, levels[i], name, color=color, width=1.5) for i, (name, color) in named.items()),
        *(Points(cutoffs[i], -58.5, color=color, marker="triangle", size=9) for i, (_, color) in named.items()),
        VLine(s.frequency_ghz, color="ink"),
    ]
    conversion, ohmic = -power_db(band.transmitted[:, 0]), ohmic_loss_db(s, ghz)
    losses: list[Layer] = [
        Line(ghz, conversion + ohmic, "total", color="ink"),
        Line(ghz, ohmic, "ohmic", color="orange"),
        Line(ghz, conversion, "conversion", color="blue"),
        Line(ghz, pipe_loss_db(s, ghz), "plain pipe", color="grey", dash="dashed"),
        VLine(s.frequency_ghz, color="ink"),
    ]
    if now is not None:
        waves += [
            Points(s.frequency_ghz, _level(now.spurious), color="red"),
            Points(s.frequency_ghz, _level(now.reflected[:, 0]), color="blue"),
        ]
    top = 0.5 * 2 ** max(np.ceil(np.log2(np.quantile(conversion + ohmic, 0.8) / 0.4)), 0)
    return [
        Plot("Unwanted waves, and cut-offs (▲)", _FREQUENCY, Axis("Power", "dB", (-60, 0)), waves),
        Plot("Loss of TE01", _FREQUENCY, Axis("Loss", "dB", (0, top)), losses),
    ]
