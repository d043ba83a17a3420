"""The claims and exercises of ionospheric_disturbances."""

import math

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Predict
from radiolab.physics.media.d_region import Burst

__all__ = ["CLAIMS", "EXERCISES"]

# Table 5 of the paper: earthquakes with and without a burst of noise.
_LAND, _SEA = (49, 33), (9, 24)
_LOS_ANGELES_KM = 10360


def _storm(run: Run) -> tuple[bool, str]:
    found = {z: [Burst(q, 1e3 * z, math.inf).equilibrium(1e3 * z) / 1e8 for q in (1e6, 4e6)] for z in (50, 60, 65)}
    # Recombination is uncertain by a factor of up to 10, and the density by its square root.
    holds = bool(abs(np.log10([found[50][0] / 2, found[65][1] / 8])).max() < 0.5)
    return holds, "; ".join(f"{low:.1f}–{high:.1f} at {z} km" for z, (low, high) in found.items()) + " (10⁸ m⁻³)"


def _protons(run: Run) -> str:
    """An isotropic flux from above leaves its energy in a layer 15 km thick, at 35 eV a pair."""
    low, high = (q * 35 * 15e3 / (math.pi * 50e6) for q in (1e6, 4e6))
    return f"{round(low, -3):.0f}–{round(high, -3):.0f} at 50 MeV, by a rough balance of energy"


def _flare(run: Run) -> str:
    gains = [run(height_km=z)["enhancement"] for z in (70, 75, 80, 85)]
    return f"{min(gains):.1f}–{max(gains):.1f} times"


def _recovery(run: Run) -> str:
    peak, soon, later = (run(time_min=t)["enhancement"] - 1 for t in (20, 25, 40))
    return f"at 75 km, {soon / peak:.0%} of the excess is left after 5 min and {later / peak:.0%} after 20"


def _thunderstorm(run: Run) -> str:
    def change(z: float) -> float:
        return run("thunderstorm", height_km=z)["retrieved_m3"] / run("storm", height_km=z)["retrieved_m3"] - 1

    return (
        f"ignoring it would change the retrieved density by {change(65):+.0%} at 65 km and {change(75):+.0%} at 75 km"
    )


def _waves(run: Run) -> tuple[bool, str]:
    weak, strong = (run(wave_amplitude_pct=d, wave_period_min=t)["doppler_hz"] for d, t in ((1, 30), (5, 10)))
    return weak > 0.01, f"{weak:.3f}–{strong:.2f} Hz; foF2 changes by half the wave's amplitude"


def _speeds(run: Run) -> tuple[bool, str]:
    delays, printed = np.array([[25, 20], [43, 38], [65, 60]]), np.array([[7, 8], [3.9, 4.4], [2.6, 2.7]])
    found = _LOS_ANGELES_KM / (60 * delays)
    return np.allclose(found, printed, rtol=0.1), ", ".join(f"{low:.1f}–{high:.1f}" for low, high in found) + " km/s"


def _land_and_sea(run: Run) -> str:
    """Fisher's exact test, two-sided."""
    land, sea, bursts = sum(_LAND), sum(_SEA), _LAND[0] + _SEA[0]
    ways = [math.comb(sea, k) * math.comb(land, bursts - k) for k in range(sea + 1)]
    p = sum(w for w in ways if w <= ways[_SEA[0]]) / sum(ways)
    return f"{_LAND[0] / land:.0%} on land, {_SEA[0] / sea:.0%} at sea; by chance p = {p:.3f}"


CLAIMS = [
    Holds(
        "Storms",
        "A source of (1–4)·10⁶ m⁻³s⁻¹ at 50–65 km gives (2–8)·10⁸ m⁻³",
        _storm,
        note="Within the uncertainty of the recombination coefficient.",
    ),
    Unchecked(
        "Storms",
        "That source needs 500–1200 protons of 15–50 MeV per m², s and sr",
        show=_protons,
        note="Our estimate is higher, but the paper does not give its method, and our copy may misprint the exponent.",
    ),
    Unchecked(
        "Flares",
        "The density at 70–85 km rises 1.5 to 4 times",
        show=_flare,
        note="Plausible, but no test: the flare's strength is our choice.",
    ),
    Unchecked(
        "Flares",
        "It recovers within minutes",
        show=_recovery,
        note="Ours is slower, but rests on a recombination coefficient that is uncertain several times over.",
    ),
    Unchecked(
        "Thunderstorms",
        "The collision rate may rise 1.7 to 1.8 times",
        show=_thunderstorm,
        note="That needs the records. We can only show what such a rise would do to the method.",
    ),
    Holds(
        "Terminator",
        "Waves of 1–5 % and 10–30 min are seen by Doppler sounding, hardly by an ionosonde",
        _waves,
        note="We take 0.01 Hz, the resolution of a 100 s record, as detectable.",
    ),
    Holds(
        "Earthquakes",
        "Los Angeles, 1987: the delays give 7–8, 3.9–4.4 and 2.6–2.7 km/s",
        _speeds,
        note=f"The arithmetic only, to 10 %, over our {_LOS_ANGELES_KM} km to Kharkov.",
    ),
    Quantity(
        "Table 5",
        "Noise bursts came with about half of 115 earthquakes",
        50,
        lambda run: 100 * (_LAND[0] + _SEA[0]) / (sum(_LAND) + sum(_SEA)),
        unit="%",
        abs=1,
        note="The arithmetic only.",
    ),
    Unchecked(
        "Table 5",
        "Earthquakes cause the bursts, more often on land than at sea",
        show=_land_and_sea,
        note="The paper used control days, but does not print how often bursts came on them.",
    ),
]


def _equilibrium(draw: Draw) -> Predict:
    source, height = draw.integer(4, 2, 9), draw.integer(60, 56, 66, 2)
    return Predict(
        "A proton storm",
        f"A source of {source}·10⁶ m⁻³s⁻¹ peaks at {height} km. What density does it build up there, in units of 10⁸ m⁻³?",
        lambda run: run(ionization_m3s=1e6 * source, ionization_height_km=height, height_km=height)["density_m3"] / 1e8,
        rel=0.03,
        hint="Set dN/dt to zero, and take α and the quiet density at that height from the lesson's formulas.",
    )


def _best_frequency(draw: Draw) -> Design:
    height = draw.pick(82, 81, 81.5)

    def error(run: Run, **changes: float) -> float:
        found = run(**changes)
        return found["retrieval_noise_m3"] / found["density_m3"]

    return Design(
        "Sound a great flare",
        f"In *A solar flare*, raise the source to 10⁷ m⁻³s⁻¹. Choose the radar's frequency so that the random error "
        f"at {height:g} km is under 5 % of the true density. Explain why the error grows toward both ends of the range.",
        ["sounding_mhz"],
        {"a random error under 5 %": lambda run: error(run) < 0.05},
        lambda run: {"sounding_mhz": min(np.arange(26, 41) / 10, key=lambda f: error(run, sounding_mhz=f))},
        preset="flare",
        fixed={"ionization_m3s": 1e7, "height_km": height},
        hint="Watch the X echo at that height against the noise, and how fast the two echoes part.",
        explain=True,
    )


def _coincidence(draw: Draw) -> Predict:
    gap, window = draw.integer(7, 6, 20), draw.integer(5, 3, 6)
    return Predict(
        "A null test",
        f"Suppose that bursts of noise came at random, one every {gap} min on average (an invented rate). What share "
        f"of {window}-minute windows around earthquakes would hold at least one? Which control would you ask for, and "
        "could such chance explain a difference between land and sea?",
        lambda run: -100 * math.expm1(-window / gap),
        unit="%",
        abs=1,
        hint="Find the probability that a Poisson process leaves the window empty.",
        explain=True,
    )


EXERCISES = {"equilibrium": _equilibrium, "best_frequency": _best_frequency, "coincidence": _coincidence}
