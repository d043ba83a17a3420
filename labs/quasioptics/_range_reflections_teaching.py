"""The claims and exercises of range_reflections."""

from functools import partial

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.physics.guides.standing_waves import reflection_from_ratio
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.numerics.roots import root
from radiolab.physics.scattering.knife_edge import edge_factor
from radiolab.physics.signals.line_scans import LineScan


def first_zone(run: Run) -> tuple[bool, str]:
    zone = abs(edge_factor(np.sqrt(2)) - edge_factor(-np.sqrt(2)))
    shown = (
        f"a strip of one zone reflects {zone:.2f} of an endless mirror's field; one that ends at the specular point, "
    )
    return abs(amplitude_db(zone)) < 3, f"{shown}{abs(edge_factor(0.0)):.2f}"


def methods_agree(run: Run) -> tuple[bool, str]:
    short, long = (amplitude_db(reflection_from_ratio(10 ** (run(scan_wl=x)["ripple_db"] / 20))) for x in (10, 40))
    m = run()
    shown = f"true {m['stray_db']:.1f} dB, beam {m['scan_stray_db']:.1f}; ripple {short:.1f} over 10 λ, {long:.1f} over 40 λ"
    return abs(short - m["scan_stray_db"]) < 1, shown


def unknown_pattern(run: Run) -> tuple[bool, str]:
    errors = [abs(m["scan_stray_db"] - m["stray_db"]) for m in (run(scan_beam_deg=width) for width in (3, 5, 10))]
    return errors[0] < 0.5, "error {:.2f} dB with a beam of 3°, {:.1f} with 5°, {:.1f} with 10°".format(*errors)


def resolution(run: Run) -> tuple[bool, str]:
    y = LineScan(np.ones(160, complex), 1 / 160).y

    def dip(gap: float, phase: float) -> float:
        middle, beside = abs(LineScan(2 * np.cos(np.pi * gap * y + phase / 2) + 0j, 1 / 160).at([0, 1e-3]))
        return float(beside - middle)

    quadrature, in_phase = (root(partial(dip, phase=phase), 0.5, 1.6, 1e-4) for phase in (np.pi / 2, 0))
    shown = f"two equal waves show two peaks from {quadrature:.2f} in quadrature, and from {in_phase:.2f} in phase"
    return abs(quadrature - 0.88) < 0.1, shown


def truncation(run: Run) -> tuple[bool, str]:
    found = [run("chamber", scan_wl=x) for x in (10, 12)]
    shown = "true {:.1f} dB; raw {:.1f} over 10 λ, {:.1f} over 12 λ; fitted {:.1f} and {:.1f}".format(
        found[0]["stray_db"], *(m[name] for name in ("raw_stray_db", "fit_stray_db") for m in found)
    )
    return all(abs(m["fit_stray_db"] - m["stray_db"]) < 0.5 for m in found), shown


def coherence(run: Run) -> tuple[bool, str]:
    some, most = (run()["fit_stray_db"] - run(bandwidth_mhz=width)["fit_stray_db"] for width in (300, 750))
    return most > 10, f"a band of 300 MHz hides {some:.1f} dB of the ground's wave, and 750 MHz {most:.0f} dB"


CLAIMS = [
    Holds("§6.2", "A facet of ground counts if it holds the first Fresnel zone", first_zone),
    Holds(
        "§6.3",
        "The ripple and beam scanning give the same stray level",
        methods_agree,
        note="Over a short scan. Along a long one the stray level itself changes.",
    ),
    Holds(
        "§6.3",
        "The scanning beam's pattern need not be known",
        unknown_pattern,
        note="For the narrow beam that the paper prescribes; the rays are 4.6° apart. The calibration is this lab's own.",
    ),
    Holds(
        "§6.5",
        "Two waves are resolved once the scan, times their difference of direction cosines, reaches 0.88 λ",
        resolution,
        note="As a least size: their phases and levels matter too.",
    ),
    Holds(
        "§6.5",
        "From a scan of 10 λ on, its finite length hardly affects the levels",
        truncation,
        note="With the filtering of sidelobes that the paper proposes.",
    ),
    Holds("§6.5", "The source's coherence length limits the hologram", coherence),
    Unchecked(
        "§6.4",
        "A −30 dB sidelobe on the ground gives an error of 2 %",
        note="The ground's reflection coefficient Γ is not given.",
        show=lambda run: f"{10 ** (-30 / 20):.1%} × |Γ|",
    ),
]


def ripple_period(draw: Draw) -> Predict:
    distance, height = draw.integer(100, 80, 200, 10), draw.number(5, 4, 8, 0.5)
    return Predict(
        "The period of the ripple",
        f"Over flat ground the source stands {height:g} m high and {distance} m away, and λ is 3 cm. How far must the "
        "probe rise from one maximum to the next? Work it out from the source and its image, then look.",
        lambda run: 0.03 * run(distance_m=distance, tx_height_m=height)["required_scan_wl"] / 0.88,
        unit="m",
        rel=0.03,
        hint="The source and its image are two slits. How far apart are they?",
    )


def rough_ground(draw: Draw) -> Predict:
    roughness = draw.number(0.05, 0.03, 0.07, 0.005)

    def loss(run: Run, preset: str) -> float:
        return run(preset, roughness_m=0)["stray_db"] - run(preset, roughness_m=roughness)["stray_db"]

    return Predict(
        "Rough for one wave, smooth for another",
        f"In *3 cm, dry*, measure how many decibels a roughness of {100 * roughness:g} cm takes off the stray level of "
        "smooth ground. Without the panel, predict how many it takes off at λ = 10 cm, and explain why.",
        lambda run: loss(run, "dry_10cm"),
        unit="dB",
        rel=0.05,
        hint="Decibels are proportional to the exponent of the roughness factor. How does that depend on k?",
        explain=True,
    )


def quiet_aperture(draw: Draw) -> Design:
    limit = draw.number(0.5, 0.2, 1.5, 0.1)
    return Design(
        "A quiet aperture",
        f"In *3 cm, dry*, choose the source's beamwidth so that the ripple is just under {limit:g} dB. A narrower "
        "beam than you need would light the antenna under test unevenly.",
        ["beamwidth_deg"],
        {f"ripple between {0.8 * limit:.2f} and {limit:g} dB": lambda run: 0.8 * limit < run()["ripple_db"] < limit},
        lambda run: {"beamwidth_deg": root(lambda b: run(beamwidth_deg=b)["ripple_db"] - 0.9 * limit, 2, 4, 1e-3)},
        hint="The ground ray leaves 4.6° below the beam's axis. Keep it on the skirt of the beam.",
    )


def two_ground_rays(draw: Draw) -> Measure:
    slope = draw.number(1.3, 0.8, 1.5, 0.1)
    return Measure(
        "Two rays from the valley",
        f"In *Valley* set the slope to {slope:g}°. Read the directions of the two ground rays off the spectrum. By "
        "the paper's rule, how many wavelengths must the scan span to separate them?",
        lambda run: run("valley", slope_deg=slope)["required_scan_wl"],
        unit="wavelengths",
        rel=0.06,
        hint="Use the difference of the sines of the two elevations.",
    )


EXERCISES = {
    "ripple_period": ripple_period,
    "rough_ground": rough_ground,
    "quiet_aperture": quiet_aperture,
    "two_ground_rays": two_ground_rays,
}
