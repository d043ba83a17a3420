"""A user's own pattern cuts and reflection, for the tapered-slot lab."""

from dataclasses import dataclass

import numpy as np

from radiolab.physics import Real
from radiolab.physics.antennas.patterns import lobes
from radiolab.physics.antennas.tapered_slots import TaperedSlot
from radiolab.physics.guides.standing_waves import matched_band, relative_width, standing_wave_ratio
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, HLine, Layer, Line, Plot, VSpan
from radiolab.tables import Column, read_table, read_touchstone, refusal, table_text, touchstone_text

__all__ = ["MeasuredCut", "example_cuts", "example_reflection", "read_cuts", "read_match"]


@dataclass(frozen=True)
class MeasuredCut:
    plane: str
    angle: Real
    level_db: Real
    """Below the highest sample."""

    @property
    def name(self) -> str:
        return f"{self.plane} plane" if self.plane else "cut"

    @property
    def summary(self) -> str:
        width = lobes(self.angle, 10 ** (self.level_db / 10)).width
        found = "it does not fall to half power on both sides" if width is None else f"{width:.1f}° wide at half power"
        return f"Your {self.name}: {found}."


def read_cuts(path: str) -> list[MeasuredCut]:
    table = read_table(
        path,
        Column("angle_deg", unit="deg"),
        Column("level_db", unit="db"),
        Column("plane", kind="text", required=False),
    )
    planes = np.array([str(plane).strip().upper() for plane in table.get("plane", "")])
    table.require(np.isin(planes, ["E", "H"]) | ("plane" not in table), "plane must be E or H.")
    table.require(abs(table["angle_deg"]) <= 360, "angle_deg must lie between −360 and 360.")
    table.require(abs(table["level_db"]) <= 1000, "level_db must be in decibels, between −1000 and 1000.")
    cuts = []
    for plane in np.unique(planes):
        rows = np.flatnonzero(planes == plane)
        angle, level = table["angle_deg"][rows], table["level_db"][rows]
        repeats = np.setdiff1d(np.arange(len(rows)), np.unique(angle, return_index=True)[1])
        if repeats.size:
            raise table.refusal("this angle comes twice in one cut. Name each row's plane, E or H.", rows[repeats[0]])
        wrapped, kept = np.unique((angle + 180) % 360 - 180, return_index=True)
        table.require(len(wrapped) >= 5, "a cut needs at least five angles.")
        cuts.append(MeasuredCut(str(plane), wrapped, level[kept] - level[kept].max()))
    return cuts


def read_match(path: str, limit: float) -> tuple[Plot, str]:
    """The plot of the standing-wave ratio, and a sentence on its band."""
    frequency, s = read_touchstone(path)
    if s.shape[1] != 1 or len(frequency) < 2:
        raise refusal(path, "a one-port file (.s1p) with at least two frequencies is needed.")
    if abs(s).max() > 2:
        raise refusal(path, f"|S| reaches {abs(s).max():.3g}, but an antenna reflects at most 1.")
    ghz, top = frequency / 1e9, max(4, 1.5 * limit)
    layers: list[Layer] = [
        Line(ghz, np.minimum(standing_wave_ratio(s[:, 0, 0]), 2 * top), "your file"),
        HLine(limit, "limit"),
    ]
    band, summary = matched_band(ghz, s[:, 0, 0], limit), f"Your VSWR is nowhere under {limit:g}."
    if band is not None:
        layers.append(VSpan(*band, "widest band", color="green"))
        cut_short = " The sweep ends inside the band, which may be wider." * bool(
            band[0] == ghz[0] or band[1] == ghz[-1]
        )
        summary = (
            f"Your VSWR is under {limit:g} from {band[0]:.4g} to {band[1]:.4g} GHz: "
            f"a band of {100 * relative_width(band):.1f} %.{cut_short}"
        )
    return Plot(
        "Your standing-wave ratio", Axis("Frequency", "GHz"), Axis("VSWR", "", (1, top)), layers, wide=True
    ), summary


def example_cuts() -> str:
    angle = np.arange(-80, 81, 2)
    levels = power_db(TaperedSlot(4, 0.03, 1.2).cuts(np.radians(abs(angle)))).round(2)
    columns = {"angle_deg": np.tile(angle, 2), "level_db": levels.ravel(), "plane": np.repeat(["E", "H"], len(angle))}
    return table_text(columns, "Synthetic: a slot in air, 4 wavelengths long")


def example_reflection() -> str:
    ghz = np.linspace(6, 14, 161)
    impedance = 1.1 + 0.9j * (ghz / 10 - 10 / ghz)
    return touchstone_text(1e9 * ghz, (impedance - 1) / (impedance + 1), "Synthetic: a series resonator of low Q")
