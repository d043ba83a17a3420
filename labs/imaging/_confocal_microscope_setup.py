"""The settings of confocal_microscope, the instrument that they describe, and the processing of its scans."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabSettings, choice, slider
from radiolab.physics import Real
from radiolab.physics.rays.small_angle import Microscope, TurbidSlab

_LAYER_SPACING_MM = 0.1
_RIPPLE_WINDOW_MM = np.linspace(-0.025, 0.025, 51)


def _has_feature(s: "Settings") -> bool:
    return s.profile != "uniform"


class Settings(LabSettings):
    profile: str = choice(
        "step",
        ["uniform", "step", "two_layers", "sine"],
        "Medium",
        help="How the scattering changes with depth.",
        main=True,
    )
    scattering_per_mm: float = slider(
        20, 0.01, 60, "Scattering", unit="1/mm", help="The base coefficient: scatterings per millimetre.", main=True
    )
    factor: float = slider(
        2, 0.25, 4, "Factor", help="The feature's scattering over the base; at most 2 for the sine.", when=_has_feature
    )
    feature_depth_mm: float = slider(
        0.2,
        0.05,
        0.6,
        "Feature depth",
        unit="mm",
        help="Of the step or of the first layer's centre; the second is 0.1 mm deeper.",
        when=lambda s: s.profile in ("step", "two_layers"),
    )
    feature_size_mm: float = slider(
        0.02,
        0.01,
        0.09,
        "Feature size",
        unit="mm",
        help="A layer's thickness, or the sine's period.",
        when=lambda s: s.profile in ("two_layers", "sine"),
    )
    backscatter: str = choice(
        "constant",
        ["constant", "proportional"],
        "Backscatter",
        help="The same everywhere, or following the local scattering.",
        main=True,
        when=_has_feature,
    )
    scan_depth_mm: float = slider(
        0.21,
        0.01,
        0.9,
        "Focus depth",
        unit="mm",
        step=0.001,
        help="Where the lens is focused for the readouts.",
        main=True,
    )
    pinhole_um: float = slider(
        4, 1, 100, "Pinhole", unit="µm", log=True, help="The diameter of the receiver.", main=True
    )
    lens_mm: float = slider(4, 1, 6, "Lens", unit="mm", help="Its diameter; the focal length is 4 mm.")
    angle_variance: float = slider(0.04, 0.01, 0.2, "Mean square angle", unit="rad²", help="Of one scattering.")
    tilt_cos: float = slider(1, 0.7, 1, "Cosine of the tilt", help="1 is a beam along the normal.")
    beam_model: str = choice(
        "paper",
        ["paper", "moment"],
        "Beam model",
        help="The paper's scattered spot, or one that gives the beam its exact variance.",
    )
    divisor: str = choice(
        "uniform",
        {"uniform": "a uniform sample", "tilted": "a tilted scan", "wide_pinhole": "a 50 µm pinhole"},
        "Divide the scan by",
        help="Changes only the plots of contrast and slope.",
    )


def slab(s: Settings) -> TurbidSlab:
    excess, depth, half = s.factor - 1, s.feature_depth_mm, s.feature_size_mm / 2
    jumps = {
        "step": ((depth, excess),),
        "two_layers": tuple(
            (centre + side * half, -side * excess) for centre in (depth, depth + _LAYER_SPACING_MM) for side in (-1, 1)
        ),
    }
    return TurbidSlab(
        s.scattering_per_mm,
        absorption=0.02,
        thickness=1.0,
        angle_variance=s.angle_variance,
        backscatter=0.04,
        proportional=s.backscatter == "proportional",
        jumps=jumps.get(s.profile, ()),
        swing=excess * (s.profile == "sine"),
        period=s.feature_size_mm,
    )


def microscope(s: Settings) -> Microscope:
    """Lengths are in millimetres."""
    return Microscope(
        slab(s),
        wavelength=6e-4,
        focal_length=4.0,
        tube=160.0,
        lens=s.lens_mm,
        source=0.004,
        pinhole=s.pinhole_um / 1000,
        tilt_cos=s.tilt_cos,
        exact_variance=s.beam_model == "moment",
    )


def reference(s: Settings, divisor: str = "uniform") -> Microscope:
    """The instrument of the second scan, by which the first is divided."""
    changes = {"uniform": s.but(profile="uniform"), "tilted": s.but(tilt_cos=0.8), "wide_pinhole": s.but(pinhole_um=50)}
    return microscope(changes[divisor])


def scan(instrument: Microscope, foci: ArrayLike, gated: bool = False) -> Real:
    return (instrument.response(foci, foci) if gated else instrument.signal(foci)).sum(axis=0)


def contrast(record: Real, divisor: Real, rescale: bool = False) -> Real:
    """Scans by different instruments differ in level, so their ratio is rescaled to a mean of 1."""
    ratio = np.sqrt(record / divisor)
    return ratio / (ratio.mean() if rescale else 1) - 1


def ripple(s: Settings, depth: float, gated: bool = False, divisor: str = "uniform", degree: int = 1) -> float:
    """The contrast from peak to peak within 25 µm of a depth, less a polynomial trend of this degree."""
    foci = depth + _RIPPLE_WINDOW_MM[depth + _RIPPLE_WINDOW_MM > 0]
    found = contrast(scan(microscope(s), foci, gated), scan(reference(s, divisor), foci, gated), divisor != "uniform")
    return float(np.ptp(found - np.polynomial.Polynomial.fit(foci, found, degree)(foci)))
