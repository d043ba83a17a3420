"""The claims and exercises of rough_surface_polarization."""

from itertools import pairwise

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.labs.imaging._rough_surface_polarization_setup import WAVELENGTH_UM, Settings, scattered


def _depolarization(run: Run, preset: str, *views: float) -> tuple[list[float], str]:
    found = [run(preset, view_deg=view)["depolarization"] for view in views]
    return found, ", ".join(f"{value:.0%} at {view}°" for value, view in zip(found, views, strict=True))


def _metal(run: Run) -> tuple[bool, str]:
    found, shown = _depolarization(run, "polished_metal", 0, 30, 70)
    return max(found) < 0.05, shown


def _oxide(run: Run) -> tuple[bool, str]:
    found, shown = _depolarization(run, "dark_oxide", 0, 30, 45, 70)
    return all(a < b for a, b in pairwise(found)), shown


def _ceramic(run: Run) -> tuple[bool, str]:
    found, shown = _depolarization(run, "ceramic", 0, 30, 45, 70)
    return min(found) > 0.8, shown


def _enamel(run: Run) -> tuple[bool, str]:
    (normal, middle, grazing), shown = _depolarization(run, "enamel", 0, 30, 70)
    return normal < grazing < middle, shown


def _parting(run: Run) -> tuple[bool, str]:
    angles = np.arange(90.0)
    light = scattered(Settings(polarization="circular"), np.radians(angles))
    whole, body = light.powers[1] - light.powers[0], light.internal[1] - light.internal[0]
    widest = angles[whole.argmax()]
    return 45 < widest < 75 and whole[
        -1
    ] < 0.1 * whole.max(), f"widest at {widest:.0f}° (the body alone: {angles[body.argmax()]:.0f}°)"


def _speckles(run: Run) -> tuple[bool, str]:
    metal, ceramic = (run(preset)["speckle_correlation"] for preset in ("fig3_metal", "fig5_ceramic"))
    return metal > 0.9 and ceramic < 0.1, f"correlation {metal:.3f} and {ceramic:.3f}"


def _lobe(run: Run) -> tuple[bool, str]:
    lengths = np.array([1, 2, 8])
    widths = [run(rms_height_um=0.005, correlation_um=length)["half_width_deg"] for length in lengths]
    factors = np.sin(np.radians(widths)) * lengths / WAVELENGTH_UM
    return np.ptp(
        factors
    ) < 0.05 * factors.mean(), f"half width arcsin({factors.min():.3f} to {factors.max():.3f} λ/ℓ) for ℓ = 1 to 8 µm"


def _share(run: Run) -> tuple[bool, str]:
    found = [run(view_deg=view) for view in (0, 30, 70)]
    close = all(abs(m["depolarization"] / m["internal_share"] - 1) < 0.25 for m in found)
    return close, "; ".join(f"D = {m['depolarization']:.0%} for a share of {m['internal_share']:.0%}" for m in found)


_GUESSED = "The sample's roughness and albedo are not published; ours are a guess."
CLAIMS = [
    Holds(
        "Fig. 2",
        "Polished metals depolarize less than 5 %",
        _metal,
        note="As a bound. The measured 3–5 % comes from something outside this model.",
    ),
    Holds("Fig. 2", "A dark oxide depolarizes more at wider angles", _oxide),
    Unchecked(
        "Fig. 2",
        "The oxide gives 15 % up to 45°, and 70 % at 70°",
        note=_GUESSED,
        show=lambda run: _depolarization(run, "dark_oxide", 45, 70)[1],
    ),
    Holds("Fig. 2", "A ceramic depolarizes 80 to 100 %", _ceramic, note="For a white body."),
    Holds(
        "Fig. 2",
        "An enamel's depolarization rises, then falls again",
        _enamel,
        note="Refraction polarizes the light that escapes at a slant.",
    ),
    Quantity(
        "Fig. 4",
        "Where the body dominates, p exceeds s at 60° by",
        20,
        lambda run: 100 * (run("fig4_oxide", view_deg=60, correlation_um=20)["p_to_s"] - 1),
        unit="%",
        abs=3,
        note="We assume a smoother oxide here, so that the surface's lobe has ended by 60°.",
    ),
    Holds(
        "Fig. 4",
        "The oxide's p and s curves part most near 60°, and meet toward 90°",
        _parting,
        note="In shape, within 15°. Both vanish at 90°, though their ratio keeps rising.",
    ),
    Unchecked(
        "Fig. 5",
        "A ceramic's mean p and s curves coincide",
        note="A porous boundary is not modelled.",
        show=lambda run: "p/s = {:.2f} at 60°, {:.2f} at 80°".format(
            *(run("fig5_ceramic", view_deg=view)["p_to_s"] for view in (60, 80))
        ),
    ),
    Holds("Figs. 3, 5", "The s and p speckles match for a metal, but not for a ceramic", _speckles),
    Holds("Text", "The lobe's width scales as arcsin(λ/ℓ)", _lobe, note="For heights well under a wavelength."),
    Holds(
        "Conclusion",
        "D estimates the internal share of the light",
        _share,
        note="Within a quarter only where D is large, if the share counts both polarizations of the internal light, "
        "as ours does. The paper offers it as an estimate.",
    ),
]


def _brighter_body(draw: Draw) -> Predict:
    albedo = draw.number(0.5, 0.2, 0.9, 0.02)
    return Predict(
        "A brighter body",
        "Choose *Dark oxide*, put the detector at 0° and read D. "
        f"Predict D when the albedo is {albedo:g} instead of 0.05. For this coating r = 0.60.",
        lambda run: run(view_deg=0, body_albedo=albedo)["depolarization"],
        abs=0.015,
        hint="Along the normal D = b / (surface + b). The surface's part stays, and b goes as A / (1 − A r).",
    )


def _circular(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        degree = run("fig3_metal", view_deg=0)["polarization_degree"]
        return "polarized" if degree > 0.99 else "partly" if degree > 0.01 else "unpolarized"

    return Choose(
        "Is D = 1 unpolarized?",
        "Choose *Fig. 3: metal speckle* and put the detector at 0°. "
        "The analyser's reading is flat, and D = 1. What is this light?",
        {"unpolarized": "unpolarized", "partly": "partly polarized", "polarized": "fully polarized"},
        outcome,
        hint="Which other light gives the same reading through a linear analyser at every angle? Look at the speckles.",
    )


def _from_speckle(draw: Draw) -> Measure:
    albedo = draw.number(0.05, 0.03, 0.16, 0.01)
    return Measure(
        "The share from speckle alone",
        f"Choose *Fig. 4: oxide speckle*, with the detector at 0° and an albedo of {albedo:g}. "
        "From the *Record's correlation* "
        "alone, estimate the internal share. Write down the formula that you used.",
        lambda run: run("fig4_oxide", view_deg=0, body_albedo=albedo)["internal_share"],
        abs=0.05,
        hint="Here the s and p powers are equal, and only the surface's part of each is shared. "
        "The correlation is the square of a ratio.",
        explain=True,
    )


EXERCISES = {"brighter_body": _brighter_body, "circular": _circular, "from_speckle": _from_speckle}
