"""The claims and exercises of the reflector lab."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Design, Draw, Measure, Predict
from radiolab.physics.antennas import feeds
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.numerics.decibels import amplitude_db

__all__ = ["CLAIMS", "EXERCISES"]

_RATIOS = (0.75, 1, 1.25)


def _best_radius(run: Run, ratio: float, diameter: float = 50) -> float:
    return run(focal_ratio=ratio, diameter_wl=diameter)["best_feed_radius_wl"]


def _rule_claim(ratio: float) -> Quantity:
    statement = f"Gain peaks at a feed radius near F/D, for F/D = {ratio}"
    return Quantity("Fig. 1", statement, ratio, lambda run: _best_radius(run, ratio), unit="λ", rel=0.1)


def _any_diameter(run: Run) -> tuple[bool, str]:
    radii = [_best_radius(run, 1, diameter) for diameter in (25, 50, 100)]
    return bool(np.ptp(radii) < 0.01), "{:.3f}, {:.3f}, {:.3f} λ for D = 25, 50, 100 λ".format(*radii)


def _same_illumination(run: Run) -> tuple[bool, str]:
    fields = [
        Paraboloid(1, ratio).aperture_field(feeds.open_guide(_best_radius(run, ratio)), [0.5, 0], [0, 0.5])
        for ratio in _RATIOS
    ]
    levels = amplitude_db(fields)
    shown = "rim at {:.1f} to {:.1f} dB (E), {:.1f} to {:.1f} dB (H)".format(*np.sort(levels.T)[:, [0, -1]].flat)
    return bool(np.ptp(levels, axis=0).max() < 2), shown


def _width_claim(plane: str, note: str = "") -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        small, rule, large = (run(feed_radius_wl=r)[f"beamwidth_{plane.lower()}_deg"] for r in (0.55, 1, 1.5))
        return rule < 1.1 * small and large > 1.1 * rule, f"{small:.2f}°, {rule:.2f}°, {large:.2f}° at r = 0.55, 1, 1.5"

    return Holds("Fig. 3", f"{plane} plane: the width is nearly constant up to r = F/D, then grows", test, note=note)


def _lowest_sidelobes(run: Run) -> tuple[bool, str]:
    radii = np.arange(5, 21) / 10
    levels = np.array([[run(feed_radius_wl=r)[f"sidelobe_{plane}_db"] for r in radii] for plane in "eh"])
    best = radii[np.nanargmin(levels, axis=1)]
    return bool(best.min() >= 1.3), "lowest at r = {:.1f} (E) and {:.1f} (H) for F/D = 1".format(*best)


def _bessel_argument(run: Run) -> str:
    kr = np.array([2 * np.pi * _best_radius(run, ratio) for ratio in _RATIOS])
    at_rim = kr * np.sin([Paraboloid(1, ratio).rim_angle for ratio in _RATIOS])
    return f"kr = {kr.min():.1f} to {kr.max():.1f}; kr sin ψ₀ = {at_rim.min():.1f} to {at_rim.max():.1f}"


CLAIMS = [
    *map(_rule_claim, _RATIOS),
    Holds("Fig. 1", "The best feed does not depend on the diameter", _any_diameter),
    Holds("Fig. 2", "The best illumination is always the same", _same_illumination, note="Taken as within 2 dB."),
    _width_claim("H", "We take nearly constant as within 10 %."),
    _width_claim("E", "The beam has already grown by a little more than our 10 %."),
    Holds("Fig. 3", "The first sidelobe is lowest at r ≥ F/D + 0.3", _lowest_sidelobes),
    Unchecked(
        "Text",
        "The argument of J₁′ lies between its first two roots, 1.84 and 5.33",
        note="The paper does not name the argument. It holds for kr sin ψ₀, and for kr only in the deeper dishes.",
        show=_bessel_argument,
    ),
]


def _best_feed(draw: Draw) -> Predict:
    ratio = draw.number(1.5, 0.8, 2, 0.02)
    return Predict(
        "Why the rule works",
        "The H-plane pattern of the guide depends on $kr\\sin\\psi$, and the best feed has $kr\\sin\\psi_0$ near π. "
        f"Derive the paper's rule from this, and predict the best radius, in wavelengths, for F/D = {ratio:g}.",
        lambda run: _best_radius(run, ratio),
        unit="λ",
        rel=0.1,
        hint="For a shallow dish, replace the sine and the tangent in tan(ψ₀/2) = D/4F by their angles.",
        explain=True,
    )


def _deep_dish(draw: Draw) -> Measure:
    ratio = draw.number(0.3, 0.3, 0.34, 0.005)
    return Measure(
        "Where the rule fails",
        f"A deep dish has F/D = {ratio:g}, outside the paper's range. Find its best waveguide feed, in wavelengths. "
        "Why is the rule poor here?",
        lambda run: _best_radius(run, ratio),
        unit="λ",
        rel=0.05,
        hint="The guide is cut off below 0.293 λ. Watch the spilled lobe as you come near that.",
        explain=True,
    )


def _doubling(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        small, large = run("fig3_small"), run("paper")
        if abs(large["sidelobe_h_db"] - small["sidelobe_h_db"]) > 1:
            return "sidelobes"
        return "six" if large["gain_dbi"] - small["gain_dbi"] > 4.5 else "three"

    return Choose(
        "Twice the dish",
        "A dish grows from 25 to 50 wavelengths, with the same F/D and the same feed. What changes?",
        {
            "three": "the gain rises 3 dB and the beam halves",
            "six": "the gain rises 6 dB and the beam halves; the sidelobe level stays",
            "sidelobes": "the gain rises 6 dB, the beam halves and the sidelobes fall",
        },
        outcome,
        hint="Does the map of the aperture field change at all?",
    )


def _quiet_dish(draw: Draw) -> Design:
    ratio = draw.number(1, 0.9, 1.5, 0.02)

    def gain_lost(run: Run) -> float:
        return run(feed_radius_wl=run()["best_feed_radius_wl"])["gain_dbi"] - run()["gain_dbi"]

    def quiet(run: Run) -> bool:
        return run()["sidelobe_e_db"] < -25 and run()["sidelobe_h_db"] < -25

    def solution(run: Run) -> dict[str, float]:
        radii = np.round(run()["best_feed_radius_wl"] * np.arange(1.12, 1.34, 0.02), 2)
        return {"feed_radius_wl": next(r for r in radii if quiet(run.start_from(feed_radius_wl=r)))}

    return Design(
        "Pay a little gain for quiet",
        f"Start from *Fig. 1: F/D = 1* and set F/D to {ratio:g}. Choose a feed radius that brings both first "
        "sidelobes below −25 dB, and costs less than 0.6 dB of the greatest gain that this dish can have.",
        ["feed_radius_wl"],
        {"both first sidelobes below −25 dB": quiet, "less than 0.6 dB lost": lambda run: gain_lost(run) < 0.6},
        solution,
        fixed={"focal_ratio": ratio},
        hint="The top of the efficiency curve is flat, and the sidelobe curves are steep there.",
    )


EXERCISES = {"best_feed": _best_feed, "deep_dish": _deep_dish, "doubling": _doubling, "quiet_dish": _quiet_dish}
