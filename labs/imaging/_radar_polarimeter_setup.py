"""The settings of radar_polarimeter, its synthetic target, and the naming of what is found."""

from dataclasses import dataclass

import numpy as np

from radiolab import LabSettings, choice, data_file, random_seed, slider, toggle
from radiolab.physics import Complex, Real
from radiolab.physics.scattering.polarimetry import mismatch, symmetric_target
from radiolab.physics.signals.noise import circular_noise
from radiolab.physics.signals.scattering_centres import AspectSweep, Estimate
from radiolab.tables import Column, read_table, table_text

_CYLINDER = np.tan(np.radians(36)) ** 2
_TABLE = {  # exponent, x, y, and the ratio of the scattering matrix's diagonal
    "dome": (0, -1.9, 0, 1),
    "plate": (1, -1.3, 1.1, 1),
    "dihedral": (1, -0.6, -0.5, -1),
    "cylinder": (0.5, 0, 0.3, _CYLINDER),
    "thin_cylinder": (0.5, 0.7, -1.2, -_CYLINDER),
    "trailing_edge": (-0.5, 1.3, 1.3, 0),
    "leading_edge": (0.5, 1.9, -0.8, 0),
}
SHAPES = list(_TABLE)
CENTRES, RATIOS = np.array([row[:3] for row in _TABLE.values()]), np.array([row[3] for row in _TABLE.values()])
CROSS_RANGES = np.linspace(-1.6, 1.6, 81)
_CHANNELS = [f"{channel}_{part}" for channel in ("hh", "hv", "vh", "vv") for part in ("re", "im")]
_MOST_FREQUENCIES, _MOST_ASPECTS = 512, 65


def _example_record() -> str:
    sweep, echo = record(Settings(roll_deg=20, noise=True, snr_db=30))
    frequency, aspect = np.meshgrid(sweep.frequencies, np.degrees(sweep.aspects), indexing="ij")
    parts = dict(zip(_CHANNELS, echo.reshape(-1, 4).view(float).T.round(4), strict=True))
    columns = {"frequency_hz": frequency.ravel(), "aspect_deg": aspect.ravel(), **parts}
    return table_text(columns, "Synthetic: seven reflectors rolled by 20 degrees, with noise")


def is_synthetic(s: "Settings") -> bool:
    return s.echo_file is None


class Settings(LabSettings):
    bandwidth_ghz: float = slider(
        1, 0.5, 4, "Bandwidth", unit="GHz", help="About a centre of 10 GHz.", main=True, when=is_synthetic
    )
    aspect_span_deg: float = slider(
        3, 1, 4, "Aspect span", unit="°", help="The turn of the target, which resolves cross-range.", when=is_synthetic
    )
    roll_deg: float = slider(
        0, -89, 89, "Roll", unit="°", help="Turns each reflector about the line of sight.", main=True, when=is_synthetic
    )
    imbalance_db: float = slider(
        0, -3, 3, "Gain imbalance", unit="dB", help="Of the V channel against H, each way.", when=is_synthetic
    )
    imbalance_deg: float = slider(
        0,
        -45,
        45,
        "Phase imbalance",
        unit="°",
        help="Of the V channel against H, each way.",
        main=True,
        when=is_synthetic,
    )
    noise: bool = toggle(False, "Add noise", help="Receiver noise in all four channels.", when=is_synthetic)
    snr_db: float = slider(
        20,
        0,
        60,
        "Signal to noise",
        unit="dB",
        help="Of one reflector in one sample. It sets the bound even with the noise off.",
        when=is_synthetic,
    )
    keep_phase: bool = toggle(True, "Keep the matrix's phases", help="Off: only the moduli of its elements are used.")
    features: str = choice(
        "joint",
        {"joint": "both", "frequency": "frequency only", "polarization": "polarization only"},
        "Name by",
        help="What the naming rule may look at.",
        main=True,
    )
    probe: str = choice(
        "cylinder", SHAPES, "Probe", help="The reflector whose numbers are reported.", main=True, when=is_synthetic
    )
    seed: int = random_seed(0, when=lambda s: is_synthetic(s) and s.noise)
    echo_file: str | None = data_file(
        "Echoes",
        help="A table of frequency_hz, aspect_deg, hh_re, hh_im and likewise hv, vh and vv, on an even grid.",
        examples={"synthetic_echoes.csv": _example_record},
    )
    reflectors: int = slider(
        7,
        1,
        12,
        "Reflectors in the file",
        help="Count the singular values that stand above the noise.",
        when=lambda s: not is_synthetic(s),
    )
    probe_number: int = slider(
        1,
        1,
        12,
        "Probe in the file",
        help="The reflector reported, counted from the nearest.",
        when=lambda s: not is_synthetic(s),
    )


def record(s: Settings) -> tuple[AspectSweep, Complex]:
    """What the radar records of the seven reflectors: [frequency, aspect, (HH, HV, VH, VV)]."""
    sweep = AspectSweep(
        1e10 + 1e9 * s.bandwidth_ghz * np.linspace(-0.5, 0.5, 128),
        np.radians(s.aspect_span_deg) * np.linspace(-0.5, 0.5, 17),
    )
    gain = np.diag([1, 10 ** (s.imbalance_db / 20) * np.exp(1j * np.radians(s.imbalance_deg))])
    echo = sweep.echo(CENTRES, (gain @ symmetric_target(RATIOS, np.radians(s.roll_deg)) @ gain).reshape(-1, 4))
    if s.noise:
        echo += circular_noise(echo.shape, s.seed) * 10 ** (-s.snr_db / 20)
    return sweep, echo


def read_record(path: str) -> tuple[AspectSweep, Complex]:
    table = read_table(path, Column("frequency_hz", unit="hz"), Column("aspect_deg", unit="deg"), *_CHANNELS)
    table.require(
        (table["frequency_hz"] >= 1e3) & (table["frequency_hz"] <= 1e16),
        "frequency_hz must be in hertz, from 1e3 to 1e16.",
    )
    table.require(abs(table["aspect_deg"]) <= 360, "aspect_deg must lie between −360 and 360.")
    (frequencies, row), (aspects, column) = (
        np.unique(table[name], return_inverse=True) for name in ("frequency_hz", "aspect_deg")
    )
    table.require(
        32 <= len(frequencies) <= _MOST_FREQUENCIES and 3 <= len(aspects) <= _MOST_ASPECTS,
        f"32 to {_MOST_FREQUENCIES} frequencies and 3 to {_MOST_ASPECTS} aspects are needed, not "
        f"{len(frequencies)} and {len(aspects)}.",
    )
    first = np.unique(row * len(aspects) + column, return_index=True)[1]
    table.require(np.isin(np.arange(len(table)), first), "this frequency and aspect are given twice.")
    table.require(len(table) == len(frequencies) * len(aspects), "every frequency is needed at every aspect.")
    for name, steps in (("frequency_hz", np.diff(frequencies)), ("aspect_deg", np.diff(aspects))):
        table.require(np.ptp(steps) <= 0.01 * steps.mean(), f"{name} must come in even steps.")
    parts = np.column_stack([table[name][first] for name in _CHANNELS])
    echo = parts.view(complex).reshape(len(frequencies), len(aspects), 4)
    table.require(echo[:, len(aspects) // 2].any(), "every echo at the middle aspect is zero.")
    even = np.linspace(frequencies[0], frequencies[-1], len(frequencies))
    return AspectSweep(even, np.radians(aspects - aspects[len(aspects) // 2])), echo / abs(parts).max()


@dataclass(frozen=True)
class Found:
    """All that the processing makes of a record. A name is None where two shapes tie."""

    estimate: Estimate
    matrices: Complex
    names: list[str | None]

    def nearest(self, places: Real) -> list[int]:
        """For scoring only: the estimate that lies nearest to each true place."""
        return [int(np.argmin(np.hypot(*(self.estimate.centres[:, 1:] - place).T))) for place in places]


def _name(exponent: float, matrix: Complex, features: str) -> str | None:
    by_frequency = ((exponent - CENTRES[:, 0]) / 0.5) ** 2
    by_polarization = (np.degrees(mismatch(matrix, RATIOS)) / 15) ** 2
    cost = by_frequency * (features != "polarization") + by_polarization * (features != "frequency")
    best, second = np.argsort(cost)[:2]
    return SHAPES[best] if cost[second] - cost[best] > 1e-6 else None


def identify(estimate: Estimate, keep_phase: bool, features: str) -> Found:
    matrices = estimate.amplitudes.reshape(-1, 2, 2)
    matrices = (matrices + matrices.transpose(0, 2, 1)) / 2
    if not keep_phase:
        matrices = abs(matrices).astype(complex)
    return Found(
        estimate, matrices, [_name(a, m, features) for a, m in zip(estimate.centres[:, 0], matrices, strict=True)]
    )


def observe(s: Settings, steps: int = 100) -> tuple[AspectSweep, Complex, Found]:
    sweep, echo = record(s)
    return sweep, echo, identify(sweep.estimate(echo, len(SHAPES), CROSS_RANGES, steps), s.keep_phase, s.features)
