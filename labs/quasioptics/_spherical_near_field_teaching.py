"""The claims and exercises of spherical_near_field."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict
from radiolab.labs.quasioptics._spherical_near_field_scans import Grid, antenna_of, synthetic_scan, true_waves
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.spherical_waves import Method, outgoing
from radiolab.physics.numerics.decibels import power_db

HORN = antenna_of("horn", 0.03, 0)
SECTOR, SPHERE = Grid(0.3, 40, 2, 10), Grid(0.3, 180, 2, 4)
BEAM_THETA, BEAM_PHI = np.radians(np.arange(0, 180.1, 0.5)), np.radians([0, 90])


def beam_levels(field: Complex) -> Real:
    """[plane, theta] in dB from the axis."""
    level = power_db((abs(field) ** 2).sum(axis=0)).T
    return level - level[:, :1]


def beam_errors(found: Complex, true: Complex) -> Real:
    """In the H and E planes: the largest difference in dB before the true pattern first falls below -25 dB."""
    reference = beam_levels(true)
    return (abs(beam_levels(found) - reference) * (np.minimum.accumulate(reference, axis=1) >= -25)).max(axis=1)


def leak_db(grid: Grid, order: int, method: Method) -> float:
    """What a stray source of -20 dB adds to the far field, against the antenna's power."""
    lit, dark = (synthetic_scan(HORN, grid, level).expand(order, method) for level in (-20, -200))
    return float(power_db((lit - dark).power / true_waves(HORN).power, -100))


def nine_metres(run: Run) -> str:
    theta = BEAM_THETA[:121]
    found = synthetic_scan(HORN, SECTOR).expand(40).field(theta, BEAM_PHI)
    return "{:.1f} dB (H plane) and {:.1f} dB (E plane) from a synthetic 9 m cut".format(
        *beam_errors(found, HORN.near_field(9, theta, BEAM_PHI)[0])
    )


def outside_sources(run: Run) -> tuple[bool, str]:
    methods: tuple[Method, ...] = ("e_only", "eh_hankel", "eh_bessel")
    sector, sphere = (
        [leak_db(grid, order, method) for method in methods] for grid, order in ((SECTOR, 40), (SPHERE, 44))
    )
    shown = (
        "leak with E alone, as printed, and with regular waves. Sector: {:.0f}, {:.0f}, {:.0f} dB; "
        "whole sphere: {:.0f}, {:.0f}, {:.0f} dB"
    )
    return sector[1] < sector[0] - 15 and sphere[2] < -80, shown.format(*sector, *sphere)


def sampling(run: Run) -> tuple[bool, str]:
    errors = [run("full_sphere", n_max=n)["pattern_error_db"] for n in (63, 34)]
    errors += [run("full_sphere", theta_step_deg=step)["pattern_error_db"] for step in (5, 6)]
    shown = "error {:.0f} dB with kr = 63 orders, {:.0f} with 34; {:.0f} with a step of 5°, {:.0f} with 6°"
    return errors[0] < -60, shown.format(*errors)


def transverse_wave(run: Run) -> str:
    kr = HORN.k * SPHERE.radius
    value, slope = outgoing(63, kr)
    off = abs(1j * slope / value - 1)
    return (
        f"the wave impedance is off by {off[9]:.3f} at n = 10 and {off[62]:.2f} at n = 63, against 1/(kr)² = "
        f"{kr**-2:.5f}; pattern error {run('full_sphere', method='tem')['pattern_error_db']:.0f} dB"
    )


def noise(run: Run) -> tuple[bool, str]:
    m = run("full_sphere", noise_db=-40)
    off = abs(m["directivity_dbi"] - m["true_directivity_dbi"])
    return off < 0.1 and m[
        "pattern_error_db"
    ] < -20, f"noise of −40 dB: error {m['pattern_error_db']:.0f} dB, directivity off by {off:.3f} dB"


def centre(run: Run) -> tuple[bool, str]:
    places = np.linspace(-0.4, 0.1, 11)
    moved = true_waves(HORN).about(HORN.k * places)
    rough, fine = (np.array([w.order_holding(share) for w in moved]) for share in (0.9, 0.9999))
    best = [places[needed == needed.min()].mean() for needed in (rough, fine)]
    shown = "fewest orders about z = {:.2f} m for 90 % of the power, and {:.2f} m for 99.99 %".format(
        *np.round(best, 2) + 0
    )
    return all(needed.min() < min(needed[0], needed[-1]) for needed in (rough, fine)), shown


CLAIMS = [
    Quantity(
        "§4.7",
        "The horn's directivity, from the coefficients",
        25.42,
        lambda run: run()["directivity_dbi"],
        unit="dBi",
        abs=0.25,
        note="The flare is not given: an optimum horn of the same aperture stands in.",
    ),
    Unchecked(
        "§4.7",
        "Down to −25 dB the main lobe is within 2 dB of the pattern measured at 9 m",
        note="Of the same order; it depends on the flare.",
        show=nine_metres,
    ),
    Unchecked(
        "§4.6",
        "A sector of 60° gives 29.34 dBi for an aperture of 29.29 dBi",
        note="The aperture's size is not given. Ours shows a like bias.",
        show=lambda run: "{directivity_dbi:.2f} against {true_directivity_dbi:.2f} dBi".format(**run("open_waveguide")),
    ),
    Holds(
        "Ch. 4",
        "The integral of E and H excludes outside sources",
        outside_sources,
        note="As printed, for a source that faces the sector. On the whole sphere it is exact with regular test waves. "
        "Levels stop at −100 dB.",
    ),
    Holds(
        "Ch. 4",
        "Orders up to kr, and steps of λ/4πr, are enough",
        sampling,
        note="A safe bound. The antenna's own radius, which gives 33.5 orders here, can replace the scan's.",
    ),
    Unchecked(
        "Ch. 4",
        "Taking the wave as transverse errs by under 1/(kr)² where kr is near n",
        note="The error is not defined, and the scan may have lost an exponent: the impedance error's square meets the "
        "bound where kr is near n².",
        show=transverse_wave,
    ),
    Holds("Ch. 4", "The transform is stable against noise", noise),
    Holds(
        "Ch. 4",
        "An antenna has a centre, about which the fewest harmonics give a set accuracy",
        centre,
        note="It moves with that accuracy, from inside the horn to its aperture.",
    ),
]


def orders_needed(draw: Draw) -> Predict:
    wavelength = draw.number(0.05, 0.03, 0.07, 0.002)

    def least(run: Run) -> int:
        size = int(antenna_of("horn", wavelength, 0).radius * 2 * np.pi / wavelength)
        orders = range(size - 4, size + 8)
        return next(n for n in orders if run("full_sphere", wavelength_m=wavelength, n_max=n)["pattern_error_db"] < -40)

    return Predict(
        "How many orders?",
        f"The horn's aperture measures 0.25 by 0.20 m, and λ is {wavelength:g} m. About how many orders does *Whole "
        "sphere* need for a pattern error of −40 dB? Estimate it from the size, then find it with the slider.",
        least,
        abs=3,
        hint="A wave of order n cannot get away from inside the radius n/k. Which sphere just holds the aperture?",
    )


def least_sector(draw: Draw) -> Design:
    radius = draw.number(0.3, 0.3, 0.6, 0.01)

    def good(run: Run, sector: float) -> bool:
        m = run(sector_deg=max(sector, 10))
        return max(m["beam_error_h_db"], m["beam_error_e_db"]) < 1

    return Design(
        "The smallest scan",
        f"In *§4.7: the horn*, with a radius of {radius:g} m, find the smallest sector that brings both beam errors "
        "under 1 dB. Compare it with the angle at which the beam ends, plus the angle that the antenna subtends.",
        ["sector_deg"],
        {
            "both beam errors under 1 dB": lambda run: good(run, run.settings["sector_deg"]),
            "no sector 4° or 6° smaller does so": lambda run: (
                not any(good(run, run.settings["sector_deg"] - d) for d in (4, 6))
            ),
        },
        lambda run: {"sector_deg": next(s for s in range(30, 90, 2) if good(run, s))},
        fixed={"radius_m": radius},
        hint="Widen the sector until the green band covers the main lobe, then work back.",
    )


def half_rejected(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        sector, sphere = (leak_db(g, n, "e_only") - leak_db(g, n, "eh_hankel") for g, n in ((SECTOR, 40), (SPHERE, 44)))
        return "leaving" if abs(sphere - 3) < 1 and sector > sphere else "entering" if sector < sphere else "noise"

    return Choose(
        "Why does the smaller scan reject better?",
        "Against a stray source, the method *E and H, as printed* gains 18 dB over *E alone* on the 40° sector, but "
        "only 3 dB on the whole sphere. Why?",
        {
            "leaving": "it drops the wave that enters the sphere and keeps the one that leaves, which the sector misses",
            "entering": "it drops the wave that leaves the sphere and keeps the one that enters",
            "noise": "the whole sphere has more samples, and so gathers more error",
        },
        outcome,
        hint="Choose *Whole sphere, stray source* with that method, and see where the false beam points.",
    )


EXERCISES = {"orders_needed": orders_needed, "least_sector": least_sector, "half_rejected": half_rejected}
