"""The settings of supersingular_functions, and the flows that they describe."""

import io

import numpy as np

from radiolab import LabSettings, cached, choice, data_file, slider
from radiolab.physics import Real
from radiolab.physics.dynamics.adhesion_plane import StickyPlane
from radiolab.physics.dynamics.three_voids import ThreeVoids
from radiolab.tables import read_matrix, refusal

NODE_FROM = 1.0  # the central node exists from this time on, over all the ranges
_SAMPLES, _DRAFT_SAMPLES = 481, 201


def _example_potential() -> str:
    wavenumber = np.hypot(*np.meshgrid(np.fft.rfftfreq(96), np.fft.fftfreq(96)))
    white = np.random.default_rng(3).standard_normal((96, 96))
    field = np.fft.irfft2(np.fft.rfft2(white) * np.exp(-((wavenumber / 0.07) ** 2)))
    file = io.StringIO()
    np.savetxt(
        file, 0.25 * field / field.std(), fmt="%.6f", delimiter=",", header="Synthetic: a Gaussian random potential"
    )
    return file.getvalue()


def is_synthetic(s: "Settings") -> bool:
    return s.potential_file is None


def _is_wave(s: "Settings") -> bool:
    return is_synthetic(s) and s.flow == "wave"


def _is_peaks(s: "Settings") -> bool:
    return is_synthetic(s) and s.flow == "three_peaks"


class Settings(LabSettings):
    flow: str = choice(
        "three_peaks",
        {"wave": "a wave on a line", "three_peaks": "three peaks in a plane"},
        "Flow",
        help="How the dust moves at the start.",
        main=True,
        when=is_synthetic,
    )
    time: float = slider(3, 0.05, 5, "Time", log=False, step=0.01, help="Since the start.", main=True)
    viscosity: float = slider(
        0.01,
        0.003,
        0.1,
        "Viscosity",
        log=True,
        help="Of the viscous solution; the hull has none.",
        main=True,
        when=is_synthetic,
    )
    probe_radius: float = slider(
        0.3,
        0.1,
        0.5,
        "Probe radius",
        help="Of the interval or disc about the node in which mass is counted.",
        when=is_synthetic,
    )
    skew: float = slider(0, 0, 0.8, "Skew", help="A second harmonic, which makes the clump move.", when=_is_wave)
    density_contrast: float = slider(
        0, -0.9, 0.9, "Density contrast", help="The initial density is 1 + contrast × cos y.", when=_is_wave
    )
    apex_deg: float = slider(
        60, 40, 125, "Apex angle", unit="°", help="Of the triangle of peaks, at its top.", main=True, when=_is_peaks
    )
    peak_width: float = slider(
        0.3, 0.2, 0.3, "Peak width", help="A narrower peak throws its dust out faster.", when=_is_peaks
    )
    potential_file: str | None = data_file(
        "Potential",
        help="A square grid of the initial potential, as text or .npy; its rows run up the y axis.",
        examples={"synthetic_web.csv": _example_potential},
    )
    grid_step: float = slider(
        0.1,
        0.001,
        10,
        "Grid step",
        help="The distance between the points of your grid.",
        when=lambda s: not is_synthetic(s),
    )


@cached
def voids(apex_deg: float, width: float) -> ThreeVoids:
    return ThreeVoids(np.radians(apex_deg), float(width))


def hull_plane(s: Settings, draft: bool = False, reach: float | None = None) -> StickyPlane:
    """Early walls are thin and near the peaks, so they get a closer view."""
    axis = np.linspace(-1, 1, _DRAFT_SAMPLES if draft else _SAMPLES) * (reach or (2.5 if s.time <= 0.5 else 5))
    return StickyPlane(axis, voids(s.apex_deg, s.peak_width).potential(axis), s.time, 1 if draft else 2)


def _resampled(values: Real, count: int) -> Real:
    from scipy.interpolate import CubicSpline  # slow to import

    weights = CubicSpline(np.arange(len(values)), np.eye(len(values)))(np.linspace(0, len(values) - 1, count))
    return weights @ values @ weights.T


def own_plane(s: Settings, path: str, draft: bool) -> StickyPlane:
    values = read_matrix(path)
    if values.shape[0] != values.shape[1] or not 8 <= len(values) <= _SAMPLES or np.iscomplexobj(values):
        raise refusal(
            path, f"the potential must be a real, square grid of 8 to {_SAMPLES} points a side; it is {values.shape}."
        )
    if abs(values).max() > 1e30:
        raise refusal(path, "the potential is too large: keep its values under 1e30.")
    count = _DRAFT_SAMPLES if draft else _SAMPLES
    axis = np.linspace(-0.5, 0.5, count) * s.grid_step * (len(values) - 1)
    return StickyPlane(axis, _resampled(values.T.astype(float) - values[0, 0], count), s.time, 1 if draft else 2)
