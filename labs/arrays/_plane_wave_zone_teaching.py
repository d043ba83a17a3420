"""The claims and exercises of plane_wave_zone."""

import numpy as np
from scipy.special import jv

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Design, Draw, Measure
from radiolab.physics.antennas.field_synthesis import RingZone, ring_sum, source_field
from radiolab.physics.numerics.decibels import power_db


def _sector(run: Run) -> tuple[bool, str]:
    share = run("fig2")["sector_fraction"]
    return share > 0.8, f"it holds {share:.0%} of the weight power"


def _pruning(run: Run) -> tuple[bool, str]:
    found = [(100 * 10 ** (run(p)["zone_error_db"] / 20), run(p)["active_sources"]) for p in ("fig3_mild", "fig3_hard")]
    return max(found)[0] < 5, "; ".join(f"{error:.1f} % rms with {count:.0f} sources" for error, count in found)


def _cylindrical(run: Run) -> tuple[bool, str]:
    radii, turn, order = np.linspace(0, 10, 41), 2 * np.pi * np.arange(720) / 720, 30
    field = ring_sum(np.fft.fft(source_field("line", 20, radii, 720)), np.exp(1j * order * turn))
    mode = np.outer(jv(order, 2 * np.pi * radii), np.exp(1j * order * turn))
    residual = np.linalg.norm(field - mode * np.vdot(mode, field) / np.vdot(mode, mode)) / np.linalg.norm(field)
    return bool(residual < 1e-6), f"order {order} differs from its Bessel mode by {residual:.0e}"


def _threshold(run: Run) -> str:
    return ", ".join(
        f"{run('fig2', regularisation_db=level)['mode_count']:.0f} at {level} dB" for level in (-40, -80, -85, -100)
    )


def _needed(run: Run) -> tuple[bool, str]:
    errors = {count: run(sources=count)["zone_error_db"] for count in (126, 132, 138)}
    return errors[126] > -30 > errors[132] > errors[138], ", ".join(f"{e:.0f} dB with {n}" for n, e in errors.items())


def _three_rings(run: Run) -> tuple[bool, str]:
    errors = [run(preset)["zone_error_db"] for preset in ("paper", "fig8_144", "fig8_120")]
    inner = power_db(
        RingZone("line", 20, 6.9).errors(RingZone("line", 20, 10).weights(120, "boundary", 0, 1e-8), 0)["boundary"]
    )
    shown = "{:.0f}, {:.0f} and {:.1f} dB; 120 still give {:.0f} dB at a radius of 6.9 λ".format(*errors, inner)
    return errors[0] < errors[1] < -30 < errors[2] and inner < -30, shown


def _linear(run: Run) -> tuple[bool, str]:
    near, far = (
        np.array([run("fig2", zone_radius_wl=d, ring_radius_wl=r)["mode_count"] for d in (5, 10, 15)]) for r in (20, 60)
    )
    holds = abs(np.diff(near, 2)[0]) <= 4 and abs(near - far).max() <= 2
    return (
        holds,
        "zones of 5, 10, 15 λ: {:.0f}, {:.0f}, {:.0f} in a ring of 20 λ; {:.0f}, {:.0f}, {:.0f} in one of 60 λ".format(
            *near, *far
        ),
    )


def _spherical(run: Run) -> tuple[bool, str]:
    line, rim, area = (run(preset)["zone_error_db"] for preset in ("paper", "points_boundary", "points_area"))
    return line < -40, f"lines: {line:.0f} dB; points: {rim:.0f} dB fitted on the rim, {area:.0f} dB over the area"


CLAIMS = [
    Holds("Fig. 2", "A sector of 60° carries the field", _sector),
    Holds("Fig. 3", "Switching off the weak sources leaves an error of a few per cent", _pruning),
    Holds("Figs. 4, 5", "The eigenfields are cylindrical modes", _cylindrical),
    Unchecked(
        "Fig. 7",
        "The threshold lies at eigenvector 161",
        note="Consistent, but the count depends on a tolerance that is not stated.",
        show=_threshold,
    ),
    Holds("Text", "From 132 to 138 sources are needed", _needed, note="We take −30 dB in the zone as good."),
    Holds("Fig. 8", "180 sources are good, 144 worse, and 120 serve only a smaller zone", _three_rings),
    Holds(
        "Fig. 7",
        "The count is linear in the zone's radius, and independent of the ring's",
        _linear,
        note="Until the zone comes near the ring.",
    ),
    Holds(
        "Text",
        "Sources in a plane, called spherical for short, make the plane wave",
        _spherical,
        note="If they are read as line sources; the text gives no formula.",
    ),
]


def _fewest_sources(draw: Draw) -> Measure:
    radius = draw.number(6, 3, 14, 0.25)

    def fewest(run: Run) -> int:
        counts = range(int(4 * np.pi * radius), 1025)
        return next(n for n in counts if run(sources=n, zone_radius_wl=radius)["zone_error_db"] < -40)

    return Measure(
        "The fewest sources",
        f"Start from *Fig. 8: 180 sources* and set the zone's radius to {radius:g} λ. Estimate how many sources it "
        "needs, then find the fewest that bring the error in the zone below −40 dB.",
        fewest,
        abs=1,
        hint="Begin at 2kD + 1 and add sources one by one.",
    )


def _blind_rim(draw: Draw) -> Choose:
    cures: dict[str, dict[str, object]] = {
        "sources": {"sources": 720},
        "ring": {"ring_radius_wl": 60},
        "area": {"fit": "area"},
    }
    return Choose(
        "Right on the rim, wrong inside",
        "In the preset *An interior resonance* the rim is nearly perfect, yet the zone is not. Which change cures "
        "it? Explain what the fit had failed to see.",
        {"sources": "720 sources", "ring": "a ring of radius 60 λ", "area": "fitting over the area"},
        lambda run: min(cures, key=lambda cure: run.start_from("resonance")(None, **cures[cure])["zone_error_db"]),
        hint="Work out kD, and look up the zeros of J₀.",
    )


def _sloppy_weights(draw: Draw) -> Design:
    error, level = draw.pick((5, -32), (3, -35), (8, -28), (10, -26))
    return Design(
        "Sloppy weights",
        f"Start from *Fig. 8: 180 sources* and give the weights errors of {error} %. Without changing ring or zone, "
        f"bring the error in the zone below {level} dB.",
        ["sources", "regularisation_db", "fit"],
        {f"error in the zone below {level} dB": lambda run: run()["zone_error_db"] < level},
        lambda run: {"sources": next(n for n in range(180, 1025, 60) if run(sources=n)["zone_error_db"] < level)},
        fixed={"weight_error_pct": error},
        hint="Independent errors add in power, while the wanted fields add in amplitude. Watch the weight power.",
    )


EXERCISES = {"fewest_sources": _fewest_sources, "blind_rim": _blind_rim, "sloppy_weights": _sloppy_weights}
