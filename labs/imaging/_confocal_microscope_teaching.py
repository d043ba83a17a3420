"""The claims and exercises of confocal_microscope."""

from dataclasses import replace

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.imaging._confocal_microscope_setup import Settings, contrast, microscope, reference, ripple, scan
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import root

_STEP = Settings()
_LAYERS = _STEP.but(profile="two_layers")
_BRIGHT_LAYERS = _LAYERS.but(backscatter="proportional")
_FOCI = np.arange(0.01, 0.4, 0.001)


def _steepest(s: Settings) -> tuple[float, float]:
    slope = abs(np.gradient(contrast(scan(microscope(s), _FOCI), scan(reference(s), _FOCI)), _FOCI))
    return float(_FOCI[slope.argmax()]), float(slope.max())


def _alike(run: Run) -> tuple[bool, str]:
    step, plain = (power_db(scan(instrument, _FOCI)) for instrument in (microscope(_STEP), reference(_STEP)))
    apart = abs(step - plain).max()
    return (
        (np.diff(step) < 0).all() and apart < 1,
        f"{step[0]:.0f} dB at 0.01 mm, {np.interp(0.3, _FOCI, step):.0f} dB at 0.3 mm; "
        f"the step changes that by {apart:.2f} dB at most",
    )


def _brighter(run: Run) -> tuple[bool, str]:
    constant, proportional = (_steepest(_STEP.but(backscatter=kind))[1] for kind in ("constant", "proportional"))
    return proportional > constant, f"steepest slope {proportional:.2g} against {constant:.2g} per mm"


def _seen_deep(degree: int, statement: str, note: str) -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        # The control moves the layers up, to 0.1 and 0.2 mm: what is left at 0.3 mm is only the trend.
        sine, control = _STEP.but(profile="sine", factor=1.5, feature_size_mm=0.05), _LAYERS.but(feature_depth_mm=0.1)
        found = [ripple(medium, 0.3, degree=degree) for medium in (_LAYERS, sine, control)]
        shown = "ripple at 0.3 mm (τ = 6): a layer {:.1e}, the sine {:.1e}, no layer there {:.1e}".format(*found)
        return min(found[:2]) > 2 * found[2], shown

    return Holds("Figs. 7–12", statement, test, note=note)


def _thickness(run: Run) -> tuple[bool, str]:
    def measured(thickness: float) -> np.ndarray:
        foci = _STEP.scan_depth_mm + np.array([-0.001, 0, 0.001])
        record, plain = (
            scan(replace(m, slab=replace(m.slab, thickness=thickness)), foci)
            for m in (microscope(_STEP), reference(_STEP))
        )
        found = contrast(record, plain)
        return np.array([record[1], found[2] - found[0], found[1]])

    signal, slope, level = measured(100) / measured(1)
    return max(
        abs(signal - 1), abs(slope - 1)
    ) < 0.05, f"100 mm for 1 mm: signal {power_db(signal):+.2f} dB, slope {slope - 1:+.0%}, contrast {level - 1:+.0%}"


def _tilted(run: Run) -> tuple[bool, str]:
    layers, none = (ripple(s, 0.3, divisor="tilted", degree=3) for s in (_LAYERS, _LAYERS.but(profile="uniform")))
    return layers > 2 * none, f"ripple at 0.3 mm {layers:.0e}; with no layers {none:.0e}"


def _wide_pinhole(run: Run) -> str:
    near, far = (
        ripple(_LAYERS.but(feature_depth_mm=depth - 0.1), depth, divisor="wide_pinhole", degree=3)
        for depth in (0.25, 0.3)
    )
    return f"ripple {near:.0e} for a layer at 0.25 mm, {far:.0e} at 0.3 mm"


def _gating(run: Run) -> tuple[bool, str]:
    gains = [ripple(s, 0.3, gated=True) / ripple(s, 0.3) for s in (_LAYERS, _BRIGHT_LAYERS)]
    return min(
        gains
    ) > 10, "the ripple at 0.3 mm is {:.0f} times larger; {:.0f} times with proportional backscatter".format(*gains)


CLAIMS = [
    Holds("Fig. 2", "Raw scans fall steadily, and look alike with and without a step", _alike),
    Quantity(
        "Fig. 4",
        "The slope of the contrast places the step at",
        0.2,
        lambda run: _steepest(_STEP)[0],
        unit="mm",
        abs=0.005,
    ),
    Holds("Fig. 6", "Proportional backscatter shows the step better", _brighter),
    _seen_deep(
        1,
        "Layers and a sine are seen to an optical depth of about 6, once a straight trend is removed",
        "The paper judges its curves by eye. Our test asks for twice the ripple that shallower layers leave at that "
        "depth, with constant backscatter. By it the layer is lost in the curvature of their trend.",
    ),
    _seen_deep(
        3,
        "The same, once a cubic trend is removed",
        "The cubic is our choice, not the paper's. So the layer does mark the scan, but it takes this extra "
        "processing to show it, and no noise, which the paper expressly sets aside.",
    ),
    Holds(
        "Text",
        "The slab's thickness hardly matters",
        _thickness,
        note="Within 5 % for the signal and for the slope, which places the step. The contrast's level moves more.",
    ),
    Holds("Figs. 13, 14", "A tilted scan can serve as the divisor", _tilted, note="Once a cubic trend is removed."),
    Unchecked(
        "Text",
        "With a 50 µm aperture as the divisor, layers are seen to 0.25 mm",
        note="Plausible, but the paper gives no threshold for seeing.",
        show=_wide_pinhole,
    ),
    Holds("Figs. 15–18", "A time gate shows deep layers far better", _gating),
]


def _smaller_lens(draw: Draw) -> Predict:
    lens = draw.number(2, 1, 2.6, 0.05)
    return Predict(
        "A smaller lens",
        f"With the 4 mm lens the slice is 1.28 µm thick. Predict its thickness with a lens of {lens:g} mm.",
        lambda run: run(lens_mm=lens)["axial_fwhm_um"],
        unit="µm",
        rel=0.04,
        hint="At the focus diffraction rules the area a. How does that term go with the lens, and the thickness with a?",
    )


def _widest_pinhole(draw: Draw) -> Design:
    depth = draw.pick(0.1, 0.09, 0.095)

    def widest(run: Run) -> float:
        return root(lambda size: run(pinhole_um=size)["sectioning_depth_mm"] - depth, 4, 100, rel=1e-4)

    return Design(
        "More light, the same depth",
        "Start from *Figs. 2–4: a denser half*. Open the pinhole as far as you can, within 15 %, while the "
        f"sectioning depth stays above {depth:g} mm. How much signal have you gained?",
        ["pinhole_um"],
        {
            f"a sectioning depth above {depth:g} mm": lambda run: run()["sectioning_depth_mm"] > depth,
            "a pinhole within 15 % of the widest": lambda run: run.settings["pinhole_um"] > 0.85 * widest(run),
        },
        lambda run: {"pinhole_um": round(0.95 * widest(run), 1)},
        hint="A pinhole costs little until its image is wider than the diffraction spot.",
    )


def _photons(draw: Draw) -> Measure:
    light, factor = draw.pick("continuous", "gated"), draw.number(2, 1.5, 3, 0.25)
    return Measure(
        "What does it cost in photons?",
        f"Choose *Figs. 7, 8, 15: two layers*, with a factor of {factor:g} and the focus at 0.3 mm; "
        "a note on the panel gives the ripple. "
        "About how many photons must be detected at each point for the shot noise of the contrast to equal the "
        f"{light} ripple? Compare it with the other kind of light.",
        lambda run: 1 / (2 * ripple(_LAYERS.but(factor=factor), 0.3, gated=light == "gated")) ** 2,
        rel=0.2,
        hint="N photons scatter by √N, and the contrast is the square root of a power.",
    )


EXERCISES = {"smaller_lens": _smaller_lens, "widest_pinhole": _widest_pinhole, "photons": _photons}
