"""The claims and exercises of the TE01 exciter."""

from typing import Any

import numpy as np

from radiolab import Run, cached
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.antennas._h01_exciter_model import Settings, cutoff_ghz, modes_of, ohmic_loss_db, waves_of
from radiolab.physics import Real
from radiolab.physics.guides.sector_taper import TaperWaves
from radiolab.physics.guides.standing_waves import relative_width
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.peaks import refine_peak

__all__ = ["CLAIMS", "EXERCISES"]

_PAPER_GHZ = np.linspace(27.3, 46.95, 41)
_ASSUMED = "The paper gives neither the twist nor the law of the walls: we infer the first, and take the second linear."


def _settings(run: Run, preset: str | None = None, **changes: Any) -> Settings:
    return Settings(**run.start_from(preset, **changes).settings)


@cached
def _waves_in_band(s: Settings) -> TaperWaves:
    return waves_of(s, "fair", _PAPER_GHZ)


def _band(run: Run, preset: str = "paper") -> TaperWaves:
    return _waves_in_band(_settings(run, preset))


def _worst_db(power: Real) -> float:
    return float(power_db(power.max()))


def _clean_part(where: str, part: str, preset: str) -> Holds:
    def test(run: Run) -> tuple[bool, str]:
        levels = _worst_db(_band(run, preset).reflected[:, 0]), _worst_db(_band(run, preset).spurious)
        return max(levels) < -20, "at worst {:.1f} dB reflected and {:.1f} dB spurious".format(*levels)

    return Holds(where, f"{part}: reflection and spurious modes stay under −20 dB", test, note=_ASSUMED)


def _pure(run: Run) -> tuple[bool, str]:
    band = _band(run)
    levels = _worst_db(band.te(1)), _worst_db(band.te(2))
    return _worst_db(band.transmitted[:, 1:]) < -20, "at worst TE21 {:.1f} dB, TE41 {:.1f} dB".format(*levels)


def _mode_cutoff_ghz(s: Settings, m: int, n: int) -> float:
    """Of a TE mode at the output."""
    modes = modes_of(s, "rough")
    chi = modes.cutoffs(np.radians(s.end_angle_deg))[(modes.m == m) & (modes.n == n) & ~modes.tm]
    return float(cutoff_ghz(s, chi.item()))


def _usable_band(run: Run) -> float:
    s, ghz = _settings(run), np.linspace(25.7, 30, 44)
    matched = ghz[np.flatnonzero(waves_of(s, "fair", ghz).reflected[:, 0] > 0.01).max() + 1]
    return 100 * relative_width((matched, _mode_cutoff_ghz(s, 0, 2)))


def _conversion(run: Run) -> tuple[bool, str]:
    loss = -power_db(_band(run).transmitted[:, 0].min())
    return loss < 0.15, f"at most {loss:.3f} dB"


def _with_walls(run: Run) -> tuple[bool, str]:
    loss = ohmic_loss_db(_settings(run), _PAPER_GHZ) - power_db(_band(run).transmitted[:, 0])
    return loss.max() < 0.15, "{:.2f}, {:.2f} and {:.2f} dB at 27.3, 37 and 47 GHz".format(*loss[::20])


def _one_fan(run: Run) -> tuple[bool, str]:
    fans = run("short_fan"), run("long_fan"), run(frequency_ghz=35)
    short, long, four = (f"{m['conversion_loss_db']:.3f} dB" for m in fans)
    holds = fans[0]["conversion_loss_db"] > 0.2 > fans[1]["conversion_loss_db"] > fans[2]["conversion_loss_db"]
    return holds, f"conversion loss at 35 GHz: {short} in 7 wavelengths, {long} in 47; four fans, {four} in 7"


CLAIMS = [
    _clean_part("Fig. 7", "The part that opens and turns", "part2"),
    _clean_part("Fig. 9", "The part that only opens", "part3"),
    Holds("Fig. 12", "Every spurious mode of the exciter stays under −20 dB", _pure, note="For its two sector parts."),
    Unchecked(
        "Fig. 10",
        "The whole exciter reflects less than −15 dB",
        show=lambda run: f"the two sector parts: at worst {_worst_db(_band(run).reflected[:, 0]):.1f} dB",
        note="This is consistent with it, but the transition from the rectangular guide is not modelled.",
    ),
    Quantity(
        "Abstract",
        "The width of the band",
        53,
        _usable_band,
        unit="%",
        abs=3,
        note="Here from where the reflection falls under −20 dB to where TE02 begins to travel.",
    ),
    Holds("Fig. 11", "The loss is under 0.15 dB, read as reflection and conversion", _conversion),
    Holds(
        "Fig. 11",
        "The same, read as including the brass walls",
        _with_walls,
        note="With an assumed 15 MS/m, the narrow sectors lose more than this in the lower part of the band.",
    ),
    Holds(
        "Introduction",
        "One fan must be tens of wavelengths long (50 to 100, for a loss of 0.15 to 0.2 dB)",
        _one_fan,
        note="The paper cites this from earlier work. It agrees in kind; we assume a fan that starts at 30°.",
        slow=True,
    ),
]


def _next_mode(draw: Draw) -> Predict:
    radius = draw.number(6.5, 6, 8.5, 0.1)
    return Predict(
        "What symmetry leaves",
        f"Give *The paper's four fans* a radius of {radius:g} mm, and no twist. Which spurious modes vanish, and at "
        "what frequency does the first of the others begin to leave the 90° sector? The first zeros of $J_\\nu'$ for "
        "$\\nu$ = 1 to 6 are 1.841, 3.054, 4.201, 5.318, 6.416 and 7.501.",
        lambda run: _mode_cutoff_ghz(_settings(run, radius_mm=radius), 2, 1),
        unit="GHz",
        abs=0.2,
        hint="A sector that only opens is symmetric about its middle, and so is TE01. Which is the lowest m that is too?",
        explain=True,
    )


def _shortest(draw: Draw) -> Design:
    most = draw.integer(24, 24, 30)

    def solution(run: Run) -> dict[str, float]:
        def worst(lengths: dict[str, float]) -> float:
            waves = waves_of(_settings(run).but(**lengths), "rough")
            return max(waves.reflected[0, 0], waves.spurious[0])

        splits = ({"first_length_mm": first, "second_length_mm": most - first} for first in np.arange(2.0, most - 1))
        return min(splits, key=worst)

    return Design(
        "Make it shorter",
        f"*The paper's four fans* are 60 mm long. At 42 GHz, share at most {most} mm between the two sections so that "
        "the reflection and the spurious modes both stay under −20 dB. How much shorter still can you go?",
        ["first_length_mm", "second_length_mm"],
        {
            f"at most {most} mm in all": lambda run: (
                run.settings["first_length_mm"] + run.settings["second_length_mm"] <= most
            ),
            "reflection under −20 dB": lambda run: run()["reflection_db"] < -20,
            "spurious modes under −20 dB": lambda run: run()["spurious_db"] < -20,
        },
        solution,
        fixed={"frequency_ghz": 42},
        hint="The mode m = 1 comes from the first section, and m = 2 from the second. Watch their readouts apart.",
    )


def _least_loss(draw: Draw) -> Measure:
    conductivity = draw.integer(15, 8, 20)

    def best_length(run: Run) -> float:
        lengths, s = np.arange(12, 50, 2.0), _settings(run, frequency_ghz=30, conductivity_ms_m=conductivity)
        scaled = [s.but(first_length_mm=0.6 * length, second_length_mm=0.4 * length) for length in lengths]
        gains = [power_db(waves_of(one, "fair").transmitted[0, 0]) - ohmic_loss_db(one) for one in scaled]
        return refine_peak(lengths, gains)[0]

    return Measure(
        "Longer is not better",
        f"Set *The paper's four fans* to 30 GHz and {conductivity} MS/m, and scale both lengths together, in the ratio "
        "3 : 2. What total length gives the least conversion plus ohmic loss? Why is there a best length?",
        best_length,
        unit="mm",
        abs=4,
        hint="One of the two losses is proportional to the length. Try totals from 15 to 50 mm.",
        explain=True,
    )


EXERCISES = {"next_mode": _next_mode, "shortest": _shortest, "least_loss": _least_loss}
