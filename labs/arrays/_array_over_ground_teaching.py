"""The claims and exercises of array_over_ground."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.physics.antennas.ground_noise import Mast, best_amplitudes


def _substantial(run: Run) -> tuple[bool, str]:
    plain, best = run("matched"), run()
    shown = (
        f"{best['improvement_db']:+.2f} dB: the gain goes from {plain['gain_dbi']:.2f} to {best['gain_dbi']:.2f} dBi, "
        f"the noise from {plain['system_temperature_k']:.0f} to {best['system_temperature_k']:.1f} K"
    )
    return best["improvement_db"] > 3, shown


def _weak_noise(run: Run) -> tuple[bool, str]:
    gained = run("fig1_sky100")["improvement_db"]
    return gained < 0.1, f"optimising adds {gained:.2f} dB when sky and receiver are equally noisy"


def _taper(run: Run) -> str:
    mast = Mast(3 + 0.5 * np.arange(8))
    response = mast.response(0.05)
    taper = abs(best_amplitudes(400 * mast.sky(0.5, 1) + mast.total, response) / response)
    return "at a ratio of 400: " + ", ".join(f"{value:.2f}" for value in taper / taper.max())


CLAIMS = [
    Holds(
        "Fig. 2",
        "With the sky 400 times as noisy as the receiver, the best amplitudes gain substantially",
        _substantial,
        note="No number is quoted; we ask for 3 dB, and read the angles as the last section says.",
    ),
    Holds(
        "Text",
        "With weak external noise the matched currents are already the best",
        _weak_noise,
        note="For a spacing of half a wavelength.",
    ),
    Unchecked(
        "Fig. 1",
        "The best amplitudes depend on the ratio of sky to receiver noise",
        note="We did not have the figure.",
        show=_taper,
    ),
]


def _lowest_lobe(draw: Draw) -> Predict:
    height = draw.number(2, 0.6, 5, 0.1)
    return Predict(
        "The lowest lobe",
        f"One horizontally polarised antenna stands {height:g} λ above a perfect ground. At what elevation is its "
        "lowest lobe? Confirm on the panel that the gain there is four times that in free space.",
        lambda run: np.degrees(np.arcsin(1 / (4 * height))),
        unit="°",
        rel=0.01,
        hint="The reflection turns the wave over, so the two add when the reflected path is longer by half a wavelength.",
    )


def _equilibrium(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        oven = run.start_from("real_soil", noise_low_deg=0, sky_k=290)
        matched, amplitudes, optimum = (
            oven(weights=w)["system_temperature_k"] for w in ("matched", "paper", "optimum")
        )
        return "amplitudes" if amplitudes < matched - 1 else "phases" if optimum < matched - 1 else "nothing"

    return Choose(
        "Inside an oven",
        "In the preset *Real soil*, let the noise fill the sky from 0° to 90° at the ground's own 290 K. What can "
        "the weights now do to the noise temperature?",
        {
            "amplitudes": "the best amplitudes lower it",
            "phases": "it falls only if the phases are free too",
            "nothing": "nothing",
        },
        outcome,
        hint="Where the ground reflects well it shows you the sky, and where it does not it glows. Add the two.",
    )


def _free_phases(draw: Draw) -> Design:
    return Design(
        "Over real soil",
        "In the preset *Real soil*, bring G/T above −17 dB/K by the weights alone. Explain from the pattern what "
        "had to be given up.",
        ["weights"],
        {"G/T above −17 dB/K": lambda run: run()["g_over_t_db"] > -17},
        lambda run: {
            "weights": max(("free_space", "matched", "paper", "optimum"), key=lambda w: run(weights=w)["g_over_t_db"])
        },
        preset="real_soil",
        explain=True,
        hint='The choices are "free_space", "matched", "paper" and "optimum". Does the main lobe have to point at the signal?',
    )


EXERCISES = {"lowest_lobe": _lowest_lobe, "equilibrium": _equilibrium, "free_phases": _free_phases}
