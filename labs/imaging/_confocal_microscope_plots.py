"""The pictures of confocal_microscope."""

import numpy as np

from radiolab.labs._axes import round_up
from radiolab.labs.imaging._confocal_microscope_setup import Settings, contrast, microscope, reference, scan, slab
from radiolab.physics import Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Color, Image, Layer, Line, Plot, Scale, VLine, VSpan

_GATE_MM = 0.001
_HALF_WIDTH_MM = 0.15


def _deepest(s: Settings) -> float:
    """One of two ranges, so that the axis seldom moves."""
    return 0.4 if max([s.scan_depth_mm, *(edge for edge, _ in slab(s).jumps)]) < 0.39 else 0.91


def _features(s: Settings) -> Real:
    """The edges of the depths where the scattering is pushed away from its base, as [feature, 2]."""
    if s.profile == "sine":
        return np.arange(0, _deepest(s), s.feature_size_mm)[:, None] + [0, s.feature_size_mm / 2]
    return np.reshape([edge for edge, _ in slab(s).jumps] + [1.0] * (s.profile == "step"), (-1, 2))


def _marks(s: Settings, labelled: bool = False) -> list[Layer]:
    label = f"{'more' if s.factor > 1 else 'less'} scattering" * labelled
    tops, bottoms = _features(s).T
    spans = [VSpan(tops, bottoms, label, color="orange")] if s.profile != "uniform" and s.factor != 1 else []
    return [*spans, VLine(s.scan_depth_mm, color="green")]


def _scene(s: Settings) -> Plot:
    depth, radius = np.linspace(0, _deepest(s), 240), np.linspace(-_HALF_WIDTH_MM, _HALF_WIDTH_MM, 151)
    light = microscope(s).irradiance(radius, depth, s.scan_depth_mm, smallest=0.0015)
    layers: list[Layer] = [
        Image(depth, radius, power_db(light, 0), Scale("Irradiance", "dB re 1/mm²", (0, 45), "heat"))
    ]
    if s.profile != "uniform":
        layers.append(VSpan(*_features(s).T, color="sky", alpha=0.3))
    return Plot(
        "The scene: the beam (synthetic)",
        Axis("Depth", "mm", (0, depth[-1])),
        Axis("Radius", "mm", (-_HALF_WIDTH_MM, _HALF_WIDTH_MM)),
        layers,
    )


def _origins(s: Settings) -> Plot:
    instrument = microscope(s)
    near = np.geomspace(instrument.axial_width / 20, 0.05, 60)
    depth = np.unique(
        np.clip(np.r_[np.linspace(0, _deepest(s), 400), s.scan_depth_mm + np.r_[-near, 0, near]], 0, _deepest(s))
    )
    terms = instrument.response(depth, s.scan_depth_mm) / scan(instrument, s.scan_depth_mm)
    names: dict[str, Color] = {"unscattered": "blue", "on one leg": "purple", "on both": "red"}
    lines = [
        Line(depth, np.maximum(term, 1e-5), name, color=color, width=1.5)
        for term, (name, color) in zip(terms, names.items(), strict=True)
    ]
    return Plot(
        "Where the signal comes from",
        Axis("Depth of the echo", "mm", (0, depth[-1])),
        Axis("Share of the signal", "1/mm", (1e-4, 1e3), log=True),
        [*_marks(s), *lines],
    )


def _centred(values: Real, least: float) -> tuple[float, float]:
    """Limits in steps of 1, 2 and 5, so that they hold still under a small change."""
    reach = least * round_up(max(1, abs(values).max() / least), (1, 2, 5))
    return -reach, reach


def pictures(s: Settings, step_mm: float) -> list[Plot]:
    foci = np.arange(0.009, _deepest(s), step_mm * (1 if _deepest(s) < 0.5 else 1 + (step_mm > 0.001)))
    instrument, uniform = microscope(s), reference(s)
    record, plain, gated = scan(instrument, foci), scan(uniform, foci), scan(instrument, foci, gated=True)
    other = s.divisor != "uniform"
    found = contrast(record, scan(reference(s, s.divisor), foci) if other else plain, rescale=other)
    slope, in_gate = np.gradient(found, foci), contrast(gated, scan(uniform, foci, gated=True))
    x = Axis("Focus depth", "mm", (0, _deepest(s)))
    top = 10 * np.ceil(power_db(record.max()) / 10 + 0.1)
    scans = [
        Line(foci, power_db(plain), "uniform sample", color="grey", width=3.5, alpha=0.6),
        Line(foci, power_db(record), "this sample", color="blue", width=1.5),
        Line(foci, power_db(gated * _GATE_MM), "gated, 1 µm", color="red", width=1.5),
    ]
    return [
        _scene(s),
        Plot("The record: depth scans", x, Axis("Received / emitted", "dB", (top - 80, top)), [*_marks(s), *scans]),
        Plot(
            "The scans divided: contrast",
            x,
            Axis("Contrast", "", _centred(found, 1e-3)),
            [*_marks(s, True), Line(foci, found, color="blue")],
        ),
        Plot(
            "Its slope finds the edges",
            x,
            Axis("Slope of the contrast", "1/mm", _centred(slope, 1e-2)),
            [*_marks(s), Line(foci, slope, color="blue")],
        ),
        Plot(
            "With a time gate",
            x,
            Axis("Gated contrast", "", _centred(in_gate, 1e-3)),
            [*_marks(s), Line(foci, in_gate, color="red")],
        ),
        _origins(s),
    ]
