"""The claims and exercises of surface_hologram."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.labs.imaging._surface_hologram_setup import (
    PIXELS,
    WHOLE_SPECTRUM_NM,
    Settings,
    holograms,
    true_reflection,
)
from radiolab.physics.media.kramers_kronig import index_of, phase_shares
from radiolab.physics.numerics.roots import root

_METALS = ("gold", "aluminium")


def _cancels(run: Run) -> tuple[bool, str]:
    found = {m: [run(material=m, fresnel_number=number) for number in (0.3, 20)] for m in _METALS}
    error = max(
        abs(r["index_n"] - 1j * r["index_k"] - index_of(true_reflection(m, 550))) for m in _METALS for r in found[m]
    )
    return bool(error < 1e-6), "; ".join(
        f"{m} {runs[0]['index_n']:.3f} − j{runs[0]['index_k']:.3f}" for m, runs in found.items()
    ) + ", at Fresnel numbers of 0.3 and 20"


def _fragile(run: Run) -> tuple[bool, str]:
    right, moved = (run(material="aluminium", offset_nm=offset) for offset in (0, 1))
    fall = 1 - moved["index_n"] / right["index_n"]
    return fall > 0.1, f"1 nm is {moved['phase_deg'] - right['phase_deg']:.1f}°, and aluminium's n falls by {fall:.0%}"


def _near_band(run: Run) -> tuple[bool, str]:
    errors = [
        run(material=m, band_min_nm=low, band_max_nm=high)["kk_error_deg"]
        for low, high in ((400, 600), (200, 2000))
        for m in _METALS
    ]
    return max(
        map(abs, errors[:2])
    ) < 2, "400–600 nm: gold is off by {:.0f}°, aluminium by {:.0f}°; 200–2000 nm: by {:.0f}° and {:.0f}°".format(
        *errors
    )


def _extrapolated(run: Run) -> str:
    def per_cent(found: dict[str, float]) -> float:
        return abs(100 * found["kk_error_deg"] / found["phase_deg"])

    return (
        f"anchored: gold {per_cent(run('anchored')):.2f} % "
        f"({per_cent(run('anchored', wavelength_nm=590)):.1f} % at 590 nm), "
        f"aluminium {per_cent(run('anchored', material='aluminium')):.2f} %; a λ⁴ tail: "
        f"{per_cent(run('wide_band')):.1f} % "
        f"on 20–20000 nm, {per_cent(run(extrapolation='power')):.0f} % on 400–600 nm"
    )


def _patterns(run: Run) -> tuple[bool, str]:
    def likeness(*pairs: tuple[str, float]) -> float:
        a, b = (
            np.tensordot([1, -1j], holograms(Settings(material=m), wavelength, PIXELS)[0], 1) for m, wavelength in pairs
        )
        return float(abs(np.vdot(a, b)) / np.linalg.norm(a) / np.linalg.norm(b))

    colours, materials = likeness(("gold", 400), ("gold", 575)), likeness(("gold", 550), ("crown", 550))
    return (
        colours < materials - 0.01,
        f"the fields correlate by {colours:.3f} from 400 to 575 nm, and by {materials:.3f} from gold to glass",
    )


CLAIMS = [
    Holds(
        "Eqs. 6–8",
        "Dividing by the standard cancels the diffraction",
        _cancels,
        note="With eqs. 7 and 8 read as the lesson's last section says.",
    ),
    Holds("Text", "Small errors of phase ruin n and κ", _fragile),
    Holds(
        "After eq. 13",
        "The band near the working wavelength is enough for the phase",
        _near_band,
        note="Not for these metals and bands, within 2°: the ultraviolet carries much of the phase. "
        "The paper gives no width, and its next paragraph itself advises extrapolation.",
    ),
    Unchecked(
        "Text",
        "With extrapolation the error is 0.5 to 1 %",
        note="That can be reached with extra knowledge, but the paper does not describe its own scheme.",
        show=_extrapolated,
    ),
    Holds(
        "Figs. 2, 3",
        "The wavelength changes the pattern more than the material does",
        _patterns,
        note="For the fringes' shape. The material scales the whole field and turns its phase.",
    ),
]


def _tolerance(draw: Draw) -> Predict:
    per_cent, wavelength = draw.integer(5, 2, 9), draw.pick(550, 400, 450, 500, 600)

    def offset(run: Run) -> float:
        sample = run.start_from(material="aluminium", wavelength_nm=wavelength)
        return root(lambda d: sample(offset_nm=d)["index_n"] / sample()["index_n"] - 1 + per_cent / 100, 0, 2, rel=1e-4)

    return Predict(
        "How well must it be placed?",
        f"Read aluminium's phase at {wavelength} nm, with no offset. "
        f"From it, predict the offset that lowers the measured n by {per_cent} %.",
        offset,
        unit="nm",
        rel=0.1,
        hint="For a good mirror n = (1 − R) / |1 − ρ|² goes nearly as 1/θ², and an offset d adds 4πd/λ to θ.",
    )


def _missing(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        shares = phase_shares(WHOLE_SPECTRUM_NM, abs(true_reflection("aluminium", WHOLE_SPECTRUM_NM)) ** 2, 550)
        parts, _ = np.histogram(WHOLE_SPECTRUM_NM[1:], [0, 200, 2000, np.inf], weights=shares)
        return ("edge", "dip", "infrared")[int(np.argmax(abs(parts)))]

    return Choose(
        "What does the narrow band miss?",
        "Choose *Misaligned aluminium*. Check that the offset leaves the Kramers–Kronig phase alone, "
        "and say why. That phase is "
        "wrong all the same. Which part of the spectrum holds most of what is missing?",
        {
            "edge": "the far ultraviolet, where the metal stops reflecting",
            "dip": "the dip near 800 nm",
            "infrared": "the infrared beyond 2 µm",
        },
        outcome,
        hint="Follow the black curve in *Where the phase comes from*, and see where it climbs.",
    )


def _how_far(draw: Draw) -> Measure:
    limit = draw.pick(1.0, 0.75, 1.5, 2.0)

    def longest(run: Run) -> float:
        def excess(start: float) -> float:
            return abs(run("wide_band", band_min_nm=start)["kk_error_deg"]) - limit

        first_bad = next(start for start in range(25, 501, 5) if excess(start) > 0)
        return root(excess, first_bad - 5, first_bad, rel=1e-3)

    return Measure(
        "How far into the ultraviolet?",
        "Choose *A wide band* and raise *Band from*. At what wavelength does the error of the Kramers–Kronig phase "
        f"first exceed {limit:g}°, of either sign?",
        longest,
        unit="nm",
        rel=0.1,
        hint="The tail R ∝ λ⁴ holds only above the last resonance. Go up in small steps: "
        "the error passes through zero again later.",
    )


EXERCISES = {"tolerance": _tolerance, "missing": _missing, "how_far": _how_far}
