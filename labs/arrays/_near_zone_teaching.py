"""The claims and exercises of near_zone."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.antennas.dipole_rows import DipoleRow, FieldModel
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.peaks import local_maxima


def _listed(values: dict[float, float]) -> str:
    return ", ".join(f"{value:+.2f} dB at {z:g} λ" for z, value in values.items())


def _one_dipole(run: Run) -> tuple[bool, str]:
    errors = {z: run("fig2", distance_wl=z)["model_error_db"] for z in (0.1, 0.2, 0.3)}
    return errors[0.1] > 3 and abs(errors[0.2]) < 0.5, _listed(errors)


def _extrema(model: FieldModel) -> tuple[float, float]:
    """The distances of the last minimum and the last maximum of the flux on the axis of five dipoles."""
    z = np.arange(0.3, 2, 0.001)
    flux = DipoleRow.even(5, 0.5).field(0, z, model).flux
    return z[local_maxima(-flux)[-1]], z[local_maxima(flux)[-1]]


def _extrema_shift(run: Run) -> tuple[bool, str]:
    whole, without, exact = _extrema("scalar"), _extrema("no_phase"), _extrema("exact")
    shown = "minimum and maximum at {:.2f} and {:.2f} λ; without the phases {:.2f} and {:.2f}; exact {:.2f} and {:.2f}"
    return bool(abs(np.subtract(whole, without)).min() > 0.01), shown.format(*whole, *without, *exact)


def _excess(run: Run, model: str, *distances: float) -> dict[float, float]:
    return {z: run(model=model, distance_wl=z)["flux_db"] - run("fig5a", distance_wl=z)["flux_db"] for z in distances}


def _overstates(run: Run, model: str) -> tuple[bool, str]:
    excess = _excess(run, model, 0.1, 0.2)
    return excess[0.1] > 0, _listed(excess)


def _closer_is_smoother(run: Run) -> tuple[bool, str]:
    ripples = [run(elements=round(4 / d) + 1, spacing_wl=d, distance_wl=0.25)["flux_ripple_db"] for d in (1, 0.5, 0.25)]
    shown = "a row 4 λ long, at 0.25 λ: ripple {:.2f}, {:.2f} and {:.2f} dB for spacings of 1, 0.5 and 0.25 λ"
    return ripples[0] > ripples[1] > ripples[2], shown.format(*ripples)


CLAIMS = [
    Holds(
        "Fig. 2",
        "Dropping one dipole's near-zone phases overstates the power, but only within 0.2 λ",
        _one_dipole,
        note="Taken as true if less than 0.5 dB is left there.",
    ),
    Holds(
        "Fig. 4",
        "In an array those phases shift the extrema along the axis",
        _extrema_shift,
        note="We take the dipoles side by side; the paper does not say.",
    ),
    Holds(
        "Figs. 5, 6a",
        "Without the near-zone phases the power close to the array comes out too high",
        lambda run: _overstates(run, "no_phase"),
        note="Very close in; farther out the error changes sign.",
    ),
    Holds(
        "Figs. 5, 6b",
        "Without any near-zone terms it comes out too high as well",
        lambda run: _overstates(run, "far_terms"),
        note="Here it comes out too low, if Fig. 6b has the scale of Fig. 5a. We did not have the figures.",
    ),
    Unchecked(
        "Text",
        "The errors persist to considerable distances",
        note="No distance is given, and the paper deals with less than a wavelength.",
        show=lambda run: _listed(_excess(run, "far_terms", 1, 2)),
    ),
    Holds(
        "Text",
        "Closer spacing gives a more even field",
        _closer_is_smoother,
        note="Until the waves from the row's ends set the ripple.",
    ),
]


def _reactive_zone(draw: Draw) -> Predict:
    distance = draw.number(0.08, 0.05, 0.14, 0.002)
    return Predict(
        "Flux is not heating",
        f"A probe stands {distance:g} λ from one dipole, broadside to it. Work out the flux in decibels, and from it "
        "$|E|^2$ on the same scale. Give $|E|^2$.",
        lambda run: run("one_dipole", distance_wl=distance)["e_squared_db"],
        unit="dB",
        abs=0.2,
        hint="The flux is 1/R² at every distance. The electric field carries the extra factor T.",
    )


def _far_enough(draw: Draw) -> Measure:
    count, share = draw.integer(5, 4, 12), draw.pick(1.0, 0.5, 0.25)
    distance = share * 2 * ((count - 1) / 2) ** 2

    return Measure(
        "How far is far?",
        f"Take {count} dipoles side by side, half a wavelength apart. By how many decibels is the flux on the axis "
        f"below the far-field law $N/z^2$ at {share:g} times the far-field distance $2L^2/\\lambda$?",
        lambda run: power_db(count / distance**2) - run(elements=count, distance_wl=distance)["flux_db"],
        unit="dB",
        abs=0.03,
        rel=0.03,
        hint="L runs from the first dipole to the last, so it is one spacing short of N spacings. Type the distance in.",
    )


def _even_heating(draw: Draw) -> Design:
    return Design(
        "Dry it evenly",
        "Nine dipoles without a screen heat a work line 3 λ wide at a distance of 0.5 λ. Choose their spacing and "
        "edge current so that the heating ripple is below 1.3 dB.",
        ["spacing_wl", "edge_current"],
        {"heating ripple below 1.3 dB": lambda run: run()["heating_ripple_db"] < 1.3},
        lambda run: {"spacing_wl": 0.7, "edge_current": 0.6},
        fixed={"elements": 9, "work_width_wl": 3},
        hint="The ripple comes from the ends of the row. Move them away and soften them, until single dipoles begin to show.",
    )


EXERCISES = {"reactive_zone": _reactive_zone, "far_enough": _far_enough, "even_heating": _even_heating}
