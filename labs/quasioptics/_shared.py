"""What the labs of this track have in common: their source, and a way to draw in three dimensions."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real
from radiolab.plots import Axis, strands


def citation(part: str) -> str:
    return (
        'E. D. Gazazyan, "Vector problems of the electrodynamics of quasi-optical devices", '
        f"abstract of a doctoral thesis, Kharkov, 1989, {part}."
    )


def bare_axis(low: float, high: float) -> Axis:
    return Axis("", "", (low, high), hidden=True)


def project(points: ArrayLike, turn_deg: float = 30, tilt_deg: float = 20) -> tuple[Real, Real]:
    """Points [..., xyz] as seen with z up, after turning them about z and looking down by the tilt."""
    x, y, z = np.moveaxis(np.asarray(points, float), -1, 0)
    turned, tilt = (x + 1j * y) * np.exp(-1j * np.radians(turn_deg)), np.radians(tilt_deg)
    return turned.real, z * np.cos(tilt) + turned.imag * np.sin(tilt)


def project_curves(curves: ArrayLike, turn_deg: float = 30, tilt_deg: float = 20) -> tuple[Real, Real]:
    """Curves [curve, point, xyz] as the two arguments of one `Line`."""
    across, up = project(curves, turn_deg, tilt_deg)
    return strands(across), strands(up)
