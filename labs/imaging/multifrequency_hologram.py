"""A 3-D picture from a tiny turn: the multifrequency hologram."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study, scan
from radiolab.labs.imaging import _multifrequency_hologram_plots as plots
from radiolab.labs.imaging._multifrequency_hologram_setup import Settings, instrument, is_synthetic, read_record, target
from radiolab.labs.imaging._multifrequency_hologram_teaching import CLAIMS, EXERCISES, PAPER_CONTRAST
from radiolab.physics.numerics.decibels import amplitude_db, power_db
from radiolab.physics.signals.imaging import Turntable, Volume
from radiolab.plots import Axis, HLine, Line, Plot

__all__ = ["LAB"]

_FRESNEL_LIMIT = 0.4  # rad
_VIEWS = ((0, 2), (0, 1), (2, 1))


def _image_metrics(table: Turntable, volume: Volume) -> dict[str, float | None]:
    x, y, z = (100 * axis[i] for axis, i in zip(volume.axes, volume.brightest, strict=True))
    return {
        "cell_x_cm": 100 * table.cells[0],
        "cell_z_cm": 100 * table.cells[2],
        "peak_x_cm": x,
        "peak_y_cm": y if len(table.detectors) > 1 else None,
        "peak_z_cm": z,
        "contrast_db": power_db(volume.contrast()),
    }


def _own_record(s: Settings, path: str) -> Result:
    table, hologram = read_record(s, path)
    volume = table.focus(hologram, s.window == "hann")
    views = _VIEWS if len(table.detectors) > 1 else _VIEWS[:1]
    return Result(
        _image_metrics(table, volume) | {"focus_db": None, "coupling_rad": None},
        lambda: [
            plots.record(hologram, 280),
            *(plots.section(volume, *view, None, True) for view in views),
            plots.cuts(volume, wide=True),
        ],
        notes=["Your own hologram: each view shows the greatest power along its line of sight."],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.hologram_file is not None:
        return _own_record(s, s.hologram_file)
    table, (points, amplitudes) = instrument(s), target(s)
    hologram = table.record(points, amplitudes)
    volume = table.focus(hologram, s.window == "hann")

    notes, warnings = [], []
    outside = (abs(points / table.cells + 0.5) > s.samples / 2).any(axis=0)
    if outside.any():
        notes.append(
            f"The target leaves the field along {' and '.join(np.array(list('xyz'))[outside])}, so its image wraps round."
        )
    if s.target == "helix":
        notes.append("Each view of the helix shows the greatest power along its line of sight.")
    if (error := table.fresnel_error(points[:, 1])) > _FRESNEL_LIMIT:
        warnings.append(
            f"The detectors are too near for the Fresnel approximation: it misses {error:.3g} rad of phase."
        )
    return Result(
        _image_metrics(table, volume)
        | {"focus_db": amplitude_db(table.focus_quality(points[0])), "coupling_rad": table.coupling(points[0])},
        lambda: [
            plots.scene(table, s.samples, points, amplitudes),
            plots.record(hologram, 220),
            *(plots.section(volume, *view, points, s.target == "helix") for view in _VIEWS),
            plots.cuts(volume, wide=False),
        ],
        notes=notes,
        warnings=warnings,
    )


def _aspect_study(s: Settings) -> Iterator[tuple[float, Result]]:
    aspects = np.linspace(-180, 180, 721)
    for step, (done, found) in enumerate(scan(_compute, s, "aspect_deg", aspects)):
        if step % 20 == 0:
            layers = [
                Line(aspects, found["contrast_db"], "computed", width=1.2),
                HLine(power_db(PAPER_CONTRAST), "the paper's 20,000", color="red"),
            ]
            yield (
                done,
                Result(
                    {},
                    [
                        Plot(
                            "Contrast round the circle",
                            Axis("Aspect", "°", (-180, 180)),
                            Axis("Contrast", "dB"),
                            layers,
                            wide=True,
                        )
                    ],
                ),
            )


_TURNTABLE = Preset(
    "Turntable: defocus",
    wavelength_um=30000,
    bandwidth_ghz=1,
    rotation_urad=200000,
    range_m=100,
    arm_cm=90,
    height_cm=0,
    aspect_deg=0,
)

LAB = Lab(
    name="multifrequency_hologram",
    title="A 3-D picture from a tiny turn: the multifrequency hologram",
    question="How can one line of detectors see a volume, and when does a plain Fourier transform stop focusing?",
    level="intermediate",
    minutes=45,
    order=2,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "cell_x_cm": Metric("Cell in width", "cm", "The wavelength over twice the turn."),
        "cell_z_cm": Metric("Cell in depth", "cm", "The speed of light over twice the bandwidth."),
        "peak_x_cm": Metric("Peak x", "cm", "Where the brightest voxel lies, across the line of sight."),
        "peak_y_cm": Metric("Peak y", "cm", "Its height."),
        "peak_z_cm": Metric("Peak z", "cm", "Its depth, toward the receiver."),
        "contrast_db": Metric("Contrast", "dB", "The brightest voxel over the mean of all others; at most 120 dB."),
        "focus_db": Metric("Focus", "dB", "What the first point's peak loses to phase that is not linear.", digits=3),
        "coupling_rad": Metric(
            "Coupling A", "rad", "The paper's measure of range walk, for the first point.", digits=3
        ),
    },
    presets={
        "range_profile": Preset("A point on the grid", arm_cm=11.7106, aspect_deg=0),
        "helix": Preset("A helix", target="helix", arm_cm=12.5, window="hann"),
        "fig1": Preset("Fig. 1: aspect 0°", aspect_deg=0),
        "paper": Preset("Figs. 2, 3: aspect 45°"),
        "wrap_round": Preset("Wrap-round", rotation_urad=100),
        "defocus": _TURNTABLE,
        "range_walk": _TURNTABLE.but("Turntable: range walk", aspect_deg=90),
    },
    studies={
        "aspect": Study("aspect", _aspect_study, "The contrast as the target is set at every aspect.", is_synthetic)
    },
    paper=Paper(
        'V. P. Titar, T. V. Bogdanova, E. Ya. Tomchuk, "Three-dimensional multifrequency holograms", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "Shadowing, noise, drift of the laser's phase and turbulence.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
