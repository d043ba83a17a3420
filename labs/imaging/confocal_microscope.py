"""How deep can a confocal microscope see in a turbid medium?"""

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs.imaging._confocal_microscope_plots import pictures
from radiolab.labs.imaging._confocal_microscope_setup import Settings, contrast, microscope, reference, ripple, scan
from radiolab.labs.imaging._confocal_microscope_teaching import CLAIMS, EXERCISES
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import crossings
from radiolab.physics.rays.small_angle import Microscope

__all__ = ["LAB"]

_STEP_MM = 0.001


def _sectioning_depth(uniform: Microscope) -> float | None:
    """Each pass narrows the bracket 15 times."""
    low, high = 0.01, 0.9
    for _ in range(3):
        foci = np.linspace(low, high, 16)
        terms = uniform.signal(foci)
        share = terms[0] / terms.sum(axis=0)
        if not share[0] > 0.5 >= share[-1]:
            return None
        below = np.argmax(share <= 0.5)
        low, high = foci[below - 1], foci[below]
    return float(crossings(foci, share, 0.5)[0])


def _compute(s: Settings, effort: Effort) -> Result:
    instrument, uniform, focus = microscope(s), reference(s), s.scan_depth_mm
    foci = focus + _STEP_MM * np.array([-1, 0, 1])
    terms, gated = instrument.signal(foci), instrument.response(focus, focus)
    before, at, after = contrast(terms.sum(axis=0), scan(uniform, foci))
    step_mm = effort.pick(draft=0.002, full=_STEP_MM)
    notes = []
    if s.profile != "uniform":
        notes.append(
            f"Ripple within 25 µm of the focus: continuous {ripple(s, focus):.2g}, gated "
            f"{ripple(s, focus, gated=True):.2g}."
        )
    if reference(s, s.divisor) == instrument and s.divisor != "uniform":
        notes.append("The two scans are made in the same way, so their ratio is flat.")
    return Result(
        {
            "signal_db": power_db(terms[:, 1].sum()),
            "contrast": at,
            "slope_per_mm": (after - before) / (2 * _STEP_MM),
            "unscattered_share": terms[0, 1] / terms[:, 1].sum(),
            "gated_contrast": contrast(gated.sum(), scan(uniform, focus, gated=True)),
            "gated_unscattered_share": gated[0] / gated.sum(),
            "axial_fwhm_um": 1000 * instrument.axial_width,
            "sectioning_depth_mm": _sectioning_depth(uniform),
        },
        lambda: pictures(s, step_mm),
        notes=notes,
    )


_LAYERS = Preset("Figs. 7, 8, 15: two layers", profile="two_layers", scan_depth_mm=0.2)
_SINE = Preset("Figs. 11, 16: a sine", profile="sine", factor=1.5, feature_size_mm=0.05)

LAB = Lab(
    name="confocal_microscope",
    title="How deep can a confocal microscope see in a turbid medium?",
    question="When scattered light swamps the focus, can buried layers still be found, and what does a time gate add?",
    level="intermediate",
    minutes=45,
    order=5,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "signal_db": Metric("Signal", "dB", "Received over emitted power, with continuous light."),
        "contrast": Metric(
            "Contrast", help="The square root of the signal over that of a uniform sample, less 1.", digits=3
        ),
        "slope_per_mm": Metric("Slope", "1/mm", "How fast the contrast changes with the depth of the focus.", digits=3),
        "unscattered_share": Metric(
            "Unscattered share", help="The part of the signal that went both ways without scattering.", digits=3
        ),
        "gated_contrast": Metric("Gated contrast", help="The contrast of a short pulse, gated at the focus.", digits=3),
        "gated_unscattered_share": Metric("Gated share", help="The unscattered part of the gated signal.", digits=3),
        "axial_fwhm_um": Metric("Slice thickness", "µm", "Its full width at half height, in a clear medium.", digits=3),
        "sectioning_depth_mm": Metric(
            "Sectioning depth", "mm", "Where half of a uniform sample's signal is still unscattered.", digits=3
        ),
    },
    presets={
        "clear_layers": _LAYERS.but("Two layers, nearly clear", scattering_per_mm=0.01, backscatter="proportional"),
        "clear": Preset("A clear, uniform medium", profile="uniform", scattering_per_mm=0.01),
        "paper": Preset("Figs. 2–4: a denser half"),
        "thinner_half": Preset("Figs. 2–4: a thinner half", factor=0.5),
        "bright_step": Preset("Figs. 5, 6: a brighter half", backscatter="proportional"),
        "dim_step": Preset("Figs. 5, 6: a dimmer half", backscatter="proportional", factor=0.5),
        "layers": _LAYERS,
        "bright_layers": _LAYERS.but("Figs. 9, 10, 17: bright layers", backscatter="proportional"),
        "sine": _SINE,
        "bright_sine": _SINE.but("Figs. 12, 18: a bright sine", backscatter="proportional"),
        "tilted": _LAYERS.but("Figs. 13, 14: a tilted divisor", divisor="tilted"),
    },
    paper=Paper(
        'V. L. Veber, "Observing irregularities of the scattering coefficient in a stratified medium by reflection '
        'confocal microscopy", Izvestiya VUZov, Radiofizika (received 2000).',
        "paper",
        "Speckle, noise, refraction at the surface and light that has diffused at wide angles.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
