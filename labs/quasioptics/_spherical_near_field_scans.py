"""Where the scans of spherical_near_field come from: a synthetic range, or a user's file."""

from dataclasses import dataclass

import numpy as np

from radiolab import LabError, cached
from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.dipoles import dipole_fields
from radiolab.physics.antennas.huygens_sheets import HuygensSheet, fields_on_sphere
from radiolab.physics.antennas.spherical_waves import SphereScan, SphericalWaves
from radiolab.physics.constants import Z0
from radiolab.physics.signals.noise import circular_noise
from radiolab.tables import Column, Table, read_table, table_text

OFF_DB = -200
STRAY_PLACE = 3 * np.array([np.sin(np.pi / 6), 0, np.cos(np.pi / 6)])  # in radii of the scan
APERTURE = 0.25, 0.2
COMPONENTS = "e_theta", "e_phi", "h_theta", "h_phi"
PARTS = {"re": ("re", "real"), "im": ("im", "imag"), "db": ("db", "amplitude_db"), "deg": ("deg", "phase_deg")}
FINEST_DEG = 0.25
JITTER = 0.1  # of a step: a positioner's readings are never exactly on the grid


def antenna_of(name: str, wavelength: float, offset: float, density: float = 3) -> HuygensSheet:
    size, flare = (0, 0) if name == "dipole" else APERTURE, (3 / 8, 1 / 4) if name == "horn" else (0, 0)
    return HuygensSheet(wavelength, size, flare, offset, density)


@cached
def true_waves(antenna: HuygensSheet) -> SphericalWaves:
    size = antenna.k * antenna.radius
    return SphericalWaves.of_far_field(antenna.far_field, int(size + 4 * np.cbrt(size)) + 4)


@dataclass(frozen=True)
class Grid:
    """The synthetic scan's sphere, in m and degrees."""

    radius: float
    sector: float
    theta_step: int
    phi_step: int

    @property
    def angles(self) -> tuple[Real, Real]:
        return np.radians(np.arange(0, self.sector + 1e-9, self.theta_step)), np.radians(
            np.arange(0, 360, self.phi_step)
        )


@cached
def clean_fields(antenna: HuygensSheet, grid: Grid) -> Complex:
    return antenna.near_field(grid.radius, *grid.angles)


def synthetic_scan(
    antenna: HuygensSheet, grid: Grid, stray_db: float = OFF_DB, noise_db: float = OFF_DB, seed: int = 1
) -> SphereScan:
    """The stray field at the origin, and the noise, are relative to the antenna's field at the pole."""
    if grid.radius < (least := antenna.radius + antenna.wavelength) - 1e-12:
        raise LabError(
            f"The probe would come within a wavelength of the antenna: the radius must be {least:.3f} m or more."
        )
    fields = clean_fields(antenna, grid)
    pole = abs(fields[0, 1, 0, 0])
    if stray_db > OFF_DB:
        place, moment = grid.radius * STRAY_PLACE, np.array([0, 1, 0])
        at_origin = abs(dipole_fields(np.zeros(3), place, moment, k=antenna.k)[0][1])
        stray = fields_on_sphere(antenna.k, grid.radius, *grid.angles, place, moment)
        fields = fields + stray * pole / at_origin * 10 ** (stray_db / 20)
    if noise_db > OFF_DB:
        noise = circular_noise(fields.shape, seed)
        fields = fields + noise * pole * 10 ** (noise_db / 20)
    return SphereScan(antenna.k, grid.radius, 180 // grid.theta_step, *fields)


def field_columns(theta: Real, phi: Real, fields: Complex) -> dict[str, Real]:
    """Fields [component, theta, phi] as the columns of a table."""
    columns = {"theta_deg": np.degrees(np.repeat(theta, len(phi))), "phi_deg": np.degrees(np.tile(phi, len(theta)))}
    for name, field in zip(COMPONENTS, fields, strict=False):
        columns |= {f"{name}_re": field.real.ravel(), f"{name}_im": field.imag.ravel()}
    return columns


def example_scan() -> str:
    grid = Grid(0.3, 90, 3, 10)
    electric, magnetic = clean_fields(antenna_of("horn", 0.03, 0), grid)
    comment = "A synthetic horn; wavelength 0.03 m, radius 0.3 m, time as exp(+j omega t); E in V/m, H in A/m"
    return table_text(field_columns(*grid.angles, np.concatenate([electric, magnetic / Z0])), comment)


def component(table: Table, name: str) -> Complex | None:
    if f"{name}_re" in table and f"{name}_im" in table:
        table.require(np.maximum(abs(table[f"{name}_re"]), abs(table[f"{name}_im"])) < 1e30, f"{name} is too large.")
        return table[f"{name}_re"] + 1j * table[f"{name}_im"]
    if f"{name}_db" in table and f"{name}_deg" in table:
        table.require(table[f"{name}_db"] < 600, f"{name}_db is over 600: is it in decibels?")
        return 10 ** (np.maximum(table[f"{name}_db"], -600) / 20) * np.exp(1j * np.radians(table[f"{name}_deg"]))
    return None


def grid_index(table: Table, name: str, span: int) -> tuple[Array, int]:
    """Each row's angle in steps, and how many steps make `span` degrees."""
    table.require(abs(table[name]) <= 2 * span + 1, f"{name} must lie within ±{2 * span}°.")
    gaps = np.diff(np.unique(table[name]))
    table.require(len(gaps) > 1, f"{name} must take three or more values.")
    gaps = gaps[gaps > gaps.max() / 4]
    ranked = np.sort(table[name])
    usual = np.median(
        np.diff([part.mean() for part in np.split(ranked, np.flatnonzero(np.diff(ranked) >= gaps.min()) + 1)])
    )
    table.require(FINEST_DEG * 0.99 <= usual <= 90, f"the step of {name} must be from {FINEST_DEG}° to 90°.")
    count = round(span / usual)
    steps = table[name] * count / span
    index = np.rint(steps).astype(int)
    table.require(abs(steps - index) <= JITTER, f"{name} must go from 0 in even steps that divide {span}°.")
    return index, count


def gridded(table: Table, values: Complex) -> tuple[Complex, int]:
    """Samples [component, row] as [component, theta, phi], and the steps of theta in 180°.

    A scan may also swing theta through both signs, with phi over half a turn. A direction that is met twice,
    as at 0° and 360°, is averaged.
    """
    (row, steps), (column, count) = grid_index(table, "theta_deg", 180), grid_index(table, "phi_deg", 360)
    first = np.zeros(len(table), bool)
    first[np.unique(row * (8 * count) + column, return_index=True)[1]] = True
    table.require(first, "this direction was given before. A file holds one scan, at one frequency.")
    row = np.where(abs(row) > steps, row - np.sign(row) * 2 * steps, row)
    if (row < 0).any():
        table.require(count % 2 == 0, "where theta_deg passes a pole, the step of phi_deg must divide 180°.")
        # Past a pole both unit vectors are reversed; a sample on the pole belongs to both sides.
        near, far = row >= 0, (row < 0) | (row % steps == 0)
        row, column = abs(np.append(row[near], row[far])), np.append(column[near], column[far] + count // 2)
        values = np.hstack([values[:, near], -values[:, far]])
    place = row * count + column % count
    visits = np.bincount(place, minlength=(row.max() + 1) * count).reshape(-1, count)
    summed: Complex = np.zeros((visits.size, len(values)), complex)
    np.add.at(summed, place, values.T)
    if not visits.all():
        i, j = np.argwhere(visits == 0)[0]
        raise table.refusal(f"there is no sample at theta = {180 * i / steps:g}°, phi = {360 * j / count:g}°.")
    return summed.T.reshape(-1, *visits.shape) / visits, steps


def read_scan(path: str, wavelength: float, radius: float, conjugate: bool) -> SphereScan:
    parts = [
        Column(f"{name}_{part}", (*(f"{name}_{s}" for s in spellings[1:]), f"{part}_{name}"), required=False)
        for name in COMPONENTS
        for part, spellings in PARTS.items()
    ]
    table = read_table(path, Column("theta_deg", unit="deg"), Column("phi_deg", unit="deg"), *parts)
    with_h = any(name.startswith("h_") for name in table.columns)
    values = []
    for name in COMPONENTS[: 4 if with_h else 2]:
        if (found := component(table, name)) is None:
            raise table.refusal(f"it needs the columns {name}_re and {name}_im, or {name}_db and {name}_deg.")
        values.append(found.conj() if conjugate else found)
    table.require(np.abs(values[:2]).max() > 1e-25, "the electric field is zero everywhere.")
    fields, steps = gridded(table, np.array(values))
    return SphereScan(2 * np.pi / wavelength, radius, steps, fields[:2], Z0 * fields[2:] if with_h else None)
