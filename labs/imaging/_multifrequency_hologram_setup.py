"""The settings of multifrequency_hologram, and the instrument and the target that they describe."""

import io

import numpy as np

from radiolab import LabError, LabSettings, choice, data_file, slider
from radiolab.physics import Complex, Real
from radiolab.physics.constants import C
from radiolab.physics.signals.imaging import Turntable
from radiolab.tables import read_arrays, refusal

_MOST_SAMPLES = 2**21
_AXES = ("angle_rad", "detector_m", "frequency_hz")


def _example_record() -> bytes:
    """A letter L on a microwave turntable, seen by one detector."""
    table = Turntable(np.arange(64) * 0.1 / 64, np.zeros(1), 10e9 + np.arange(64) * 1e9 / 64, 100.0)
    points = [(-0.6, 0, 0.45 * i - 0.9) for i in range(5)] + [(0.45 * i - 0.6, 0, -0.9) for i in (1, 2, 3)]
    file = io.BytesIO()
    np.savez(
        file,
        hologram=table.record(points, [1.0] + [0.7] * 7),
        angle_rad=table.angles,
        detector_m=table.detectors,
        frequency_hz=table.frequencies,
        range_m=table.distance,
    )
    return file.getvalue()


def is_synthetic(s: "Settings") -> bool:
    return s.hologram_file is None


def _sets_axes(s: "Settings") -> bool:
    return s.hologram_file is None or s.hologram_file.lower().endswith(".npy")


class Settings(LabSettings):
    wavelength_um: float = slider(
        1, 0.4, 30000, "Wavelength", unit="µm", help="At the start of the sweep.", when=_sets_axes
    )
    bandwidth_ghz: float = slider(
        12.8, 0.1, 5000, "Bandwidth", unit="GHz", help="It resolves depth, z.", main=True, when=_sets_axes
    )
    rotation_urad: float = slider(
        32,
        1,
        300000,
        "Turn",
        unit="µrad",
        help="The object's whole turn resolves width, x.",
        main=True,
        when=_sets_axes,
    )
    antenna_m: float = slider(
        1, 0.1, 10, "Detector line", unit="m", help="Its length resolves height, y.", when=_sets_axes
    )
    range_m: float = slider(
        10000, 50, 100000, "Range", unit="m", help="From the detectors to the axis of the turn.", when=_sets_axes
    )
    samples: int = choice(
        32, [16, 32, 64], "Samples per axis", help="The field is this many cells wide.", when=is_synthetic
    )
    target: str = choice(
        "point",
        ["point", "dumbbell", "helix"],
        "Target",
        help="One, two or twelve bright points.",
        main=True,
        when=is_synthetic,
    )
    arm_cm: float = slider(
        15, 0, 200, "Arm", unit="cm", step=0.1, help="From the axis to the first point.", main=True, when=is_synthetic
    )
    aspect_deg: float = slider(
        45, -180, 180, "Aspect", unit="°", help="At 0° the arm points at the receiver.", main=True, when=is_synthetic
    )
    height_cm: float = slider(
        10,
        -100,
        100,
        "Height",
        unit="cm",
        step=0.1,
        help="Of the first point, above the first detector.",
        when=is_synthetic,
    )
    window: str = choice(
        "none", {"none": "none", "hann": "Hann"}, "Window", help="A taper of the record along all three axes."
    )
    hologram_file: str | None = data_file(
        "Hologram",
        help="An .npz or .mat file of hologram[angle, detector, frequency], angle_rad, detector_m, frequency_hz and "
        "range_m; or an .npy file of the hologram alone, whose axes the sliders then give.",
        examples={"synthetic_turntable.npz": _example_record},
    )


def instrument(s: Settings, shape: tuple[int, ...] | None = None) -> Turntable:
    start, band = C / (s.wavelength_um * 1e-6), s.bandwidth_ghz * 1e9
    if band > start / 2:
        raise LabError(
            f"A bandwidth of {s.bandwidth_ghz:g} GHz is over half the start frequency, {start / 1e9:.4g} GHz. "
            "Narrow the band or shorten the wavelength."
        )
    turn, line, sweep = (np.arange(n) / n for n in shape or (s.samples,) * 3)
    return Turntable(s.rotation_urad * 1e-6 * turn, s.antenna_m * line, start + band * sweep, s.range_m)


def target(s: Settings) -> tuple[Real, Real]:
    """The points [point, (x, y, z)] in metres, and their amplitudes."""
    count, turn, drop = {"point": (1, 0, 0), "dumbbell": (2, 180, 0), "helix": (12, 45, 0.1)}[s.target]
    p, arm = np.arange(count), s.arm_cm / 100
    aspect = np.radians(s.aspect_deg + turn * p)
    points = np.column_stack([arm * np.sin(aspect), s.height_cm / 100 - drop * arm * p, arm * np.cos(aspect)])
    return points, np.where(p == 0, 1, 0.5)


def _even_axis(path: str, name: str, given: Real, count: int) -> Real:
    axis = given.ravel()
    if np.iscomplexobj(axis) or len(axis) != count:
        raise refusal(path, f"{name} must hold {count} real numbers, to match the hologram; it has {len(axis)}.")
    if abs(axis).max() > 1e18:
        raise refusal(path, f"{name} is too large to be in the unit that its name gives.")
    steps = np.diff(axis.astype(float))
    if count > 1 and (steps.min() <= 0 or np.ptp(steps) > 0.01 * steps.mean()):
        raise refusal(path, f"{name} must rise in even steps.")
    return np.linspace(float(axis[0]), float(axis[-1]), count)


def read_record(s: Settings, path: str) -> tuple[Turntable, Complex]:
    arrays = read_arrays(path)
    needed = ("array",) if _sets_axes(s) else ("hologram", *_AXES, "range_m")
    if missing := [name for name in needed if name not in arrays]:
        raise refusal(path, f"it has no array named {', '.join(missing)}.")
    given = arrays[needed[0]]
    shape = (len(given), 1, given.shape[1]) if given.ndim == 2 else given.shape
    if len(shape) != 3 or min(shape[0], shape[2]) < 4 or not 0 < given.size <= _MOST_SAMPLES:
        raise refusal(
            path,
            "the hologram must be an array [angle, detector, frequency] of at least 4 angles and 4 frequencies "
            f"and at most {_MOST_SAMPLES} samples; its shape is {given.shape}.",
        )
    if not given.any():
        raise refusal(path, "the hologram is zero everywhere.")
    hologram = given.reshape(shape).astype(complex)
    hologram /= abs(hologram).max()
    if _sets_axes(s):
        return instrument(s, shape), hologram
    angles, detectors, frequencies = (_even_axis(path, a, arrays[a], n) for a, n in zip(_AXES, shape, strict=True))
    distance = arrays["range_m"].real.ravel()
    if distance.size != 1 or distance[0] <= 0 or frequencies[0] <= 0:
        raise refusal(path, "range_m must be one positive number, and the frequencies must be positive.")
    return Turntable(angles, detectors, frequencies, float(distance[0])), hologram
