"""A voltage step leaves an open coaxial line."""

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider
from radiolab.claims import Holds
from radiolab.exercises import Design, Draw, Predict
from radiolab.labs.pulses import _coax_pulse_plots as plots
from radiolab.physics.antennas.coaxial_aperture import CoaxialAperture
from radiolab.physics.constants import C
from radiolab.physics.numerics.roots import root

__all__ = ["LAB"]

_RISE_IN_TAUS = 2.5631  # from 10 to 90 % of an error function
_PAPER = CoaxialAperture(0.5, 1)


class _Settings(LabSettings):
    outer_radius_m: float = slider(1, 0.1, 2, "Outer radius", unit="m", help="Of the line, and of its aperture.")
    radius_ratio: float = slider(0.5, 0.1, 0.9, "Inner / outer radius", help="A large ratio leaves a thin ring.")
    distance_m: float = slider(
        10, 0.5, 300, "Distance", unit="m", help="From the aperture's centre to the observer.", main=True
    )
    angle_deg: float = slider(
        10, 0.1, 89, "Angle from the axis", unit="°", log=True, help="Of the observer.", main=True
    )
    waveform: str = choice(
        "step", ["step", "gaussian"], "Voltage's shape", help="A step stays on; a gaussian comes and goes.", main=True
    )
    rise_ns: float = slider(
        0,
        0.05,
        10,
        "Rise time",
        unit="ns",
        zero=True,
        help="From 10 to 90 % of the step; 0 is an ideal step.",
        main=True,
    )
    voltage_v: float = slider(1, 0.1, 1000, "Voltage", unit="V", help="Across the aperture.")
    component: str = choice(
        "e_rho", plots.COMPONENTS, "Field on the map of angles", help="Across the axis, or along it."
    )


@cached
def _brightest(source: CoaxialAperture, distance: float, draft: bool) -> tuple[float, float]:
    return source.brightest(distance, 24, 3, 2) if draft else source.brightest(distance)


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.distance_m <= s.outer_radius_m:
        raise LabError(
            f"distance_m = {s.distance_m:g} is not allowed: it must exceed the outer radius, {s.outer_radius_m:g} m."
        )
    radii = s.radius_ratio * s.outer_radius_m, s.outer_radius_m
    source = CoaxialAperture(*radii, s.rise_ns * 1e-9 / _RISE_IN_TAUS, s.waveform == "gaussian")
    draft, volts, r, angle = effort.draft, s.voltage_v, s.distance_m, float(np.radians(s.angle_deg))
    wave = source.waveform(r, angle, 8 if draft else 40)
    (best, largest), (_, farther) = (_brightest(source, distance, draft) for distance in (r, 2 * r))
    return Result(
        {
            "peak_erho_v_m": volts * abs(wave.e_rho).max(),
            "peak_ez_v_m": volts * abs(wave.e_z).max(),
            "peak_zh_v_m": volts * abs(wave.zh).max(),
            "fluence_pj_m2": volts**2 * 1e12 * source.fluence(r, angle, 40)[0],
            "best_angle_deg": np.degrees(best),
            "decay_exponent": np.log2(largest / farther),
            "radiated_pj": volts**2 * 1e12 * source.radiated_energy(),
        },
        lambda: [
            plots.field_plot(source, volts, angle, draft),
            plots.decay_plot(source, volts, r, largest, draft),
            *plots.observer_plots(source, volts, r, angle, wave),
            *plots.angle_plots(source, volts, r, angle, best, s.component, draft),
        ],
    )


def _series_holds(run: Run) -> tuple[bool, str]:
    """Compared midway between the waveform's corners, which the numerical integral of the series rounds off."""
    gaps = []
    for angle in np.radians([10, 30]):
        wave, rho, z = _PAPER.waveform(10, angle), 10 * np.sin(angle), 10 * np.cos(angle)
        for lag in (np.hypot(rho + np.array([-0.75, 0.1, 0.75]), z) - 10) / C:
            gaps.append(abs(_PAPER.mode_series(10, angle, lag) - np.interp(lag, wave.time, wave.e_rho)))
    return bool(max(gaps) < 0.001), f"within {max(gaps):.4f} V/m of the closed form at six points"


def _departures(radial: bool) -> list[float]:
    """How far E_rho, or else E_theta, is from Z0 H at 10 m, in per cent of the peak."""
    found = []
    for angle in np.radians([4, 10, 30, 60]):
        wave = _PAPER.waveform(10, angle)
        field = wave.e_rho if radial else wave.e_rho * np.cos(angle) - wave.e_z * np.sin(angle)
        found.append(100 * abs(field - wave.zh).max() / abs(wave.zh).max())
    return found


def _first_term(run: Run) -> tuple[bool, str]:
    gaps = _departures(radial=True)
    return gaps[1] < 5, "the first alone is off by {:.1f}, {:.0f}, {:.0f}, {:.0f} % at 4, 10, 30, 60°".format(*gaps)


def _proportional(run: Run) -> tuple[bool, str]:
    gap = max(_departures(radial=False))
    return gap < 1, f"they differ by at most {gap:.1f} % of the peak"


def _concentrated(run: Run) -> tuple[bool, str]:
    gain = _PAPER.brightest(10)[1] * 2 * np.pi * 10**2 / _PAPER.radiated_energy()
    angles = np.radians(np.linspace(0.025, 9.975, 200))
    cone = 2 * np.pi * 10**2 * np.radians(0.05) * _PAPER.fluence(10, angles) @ np.sin(angles) / _PAPER.radiated_energy()
    return (
        gain > 5,
        f"{gain:.0f} times the mean fluence at {run()['best_angle_deg']:.1f}°; {100 * cone:.0f} % of the energy is within 10°",
    )


def _slow_decay(run: Run) -> tuple[bool, str]:
    ideal, real = run()["decay_exponent"], [run("real_generator", distance_m=r)["decay_exponent"] for r in (3, 10, 100)]
    return ideal < 1.1, "exponent {:.2f}; with a 0.1 ns rise, {:.2f}, {:.2f}, {:.2f} at 3, 10, 100 m".format(
        ideal, *real
    )


_CLAIMS = [
    Holds("(5)", "The series of Bessel functions solves the problem", _series_holds),
    Holds(
        "Text",
        "Far away its first terms dominate",
        _first_term,
        note="Near the axis. Wider angles need more terms at any distance.",
    ),
    Holds("Text", "At 10 m the transverse fields are proportional", _proportional),
    Holds(
        "Fig. 1",
        "The energy is concentrated at the maximum",
        _concentrated,
        note="Per square metre; most of the total goes elsewhere.",
    ),
    Holds("Text", "The field falls slowly with distance", _slow_decay, note="For the paper's ideal step."),
]


def _duration(draw: Draw) -> Predict:
    angle, radius = draw.integer(30, 20, 80, 5), draw.number(1, 0.6, 2, 0.2)
    source = CoaxialAperture(radius / 2, radius)
    return Predict(
        "Four corners",
        f"An ideal step leaves a line of radii {radius / 2:g} and {radius:g} m. An observer stands 10 m away, {angle}° from "
        "the axis. Work out when each corner of the waveform arrives. How long is it from the first to the last?",
        lambda run: float(np.ptp(source.waveform(10, np.radians(angle)).time)) * 1e9,
        unit="ns",
        rel=0.01,
        hint="Each edge of the aperture has a nearest and a farthest point.",
    )


def _end_of_slow_decay(draw: Draw) -> Design:
    rise = draw.pick(0.1, 0.05, 0.06, 0.08, 0.12, 0.25)

    def solve(run: Run) -> dict[str, float]:
        return {"distance_m": root(lambda r: run(distance_m=r)["decay_exponent"] - 1.5, 0.4 / rise, 0.7 / rise, 1e-2)}

    return Design(
        "Where the slow decay ends",
        f"In *A real generator* with a rise of {rise:g} ns, find the distance at which the decay exponent passes 1.5. "
        "How does that distance move if you change the rise time, or the outer radius?",
        ["distance_m"],
        {"an exponent within 0.05 of 1.5": lambda run: abs(run()["decay_exponent"] - 1.5) <= 0.05},
        solve,
        preset="real_generator",
        fixed={"rise_ns": rise, "distance_m": 30},
        explain=True,
        hint="Look for the knee in the plot How it fades.",
    )


def _gentler_step(draw: Draw) -> Design:
    share = draw.number(0.5, 0.2, 0.8, 0.05)

    def kept(run: Run) -> float:
        return run()["radiated_pj"] / run(rise_ns=0)["radiated_pj"]

    def solve(run: Run) -> dict[str, float]:
        def excess(rise: float) -> float:
            return (
                CoaxialAperture(0.5, 1, rise * 1e-9 / _RISE_IN_TAUS).radiated_energy() / _PAPER.radiated_energy()
                - share
            )

        return {"rise_ns": root(excess, 0.05, 10, 1e-6)}

    return Design(
        "Switch gently",
        f"A slower step radiates less. In *Fig. 1*, find the rise time at which the line radiates "
        f"{100 * share:.0f} % of the ideal step's energy.",
        ["rise_ns"],
        {"that energy, within 2 %": lambda run: abs(kept(run) / share - 1) <= 0.02},
        solve,
        hint="Compare the rise time with the time that light takes to cross the gap between the conductors.",
    )


LAB = Lab(
    name="coax_pulse",
    title="A voltage step leaves an open coaxial line",
    question="Can a pulse's energy fall more slowly than the inverse square of the distance, and for how far?",
    level="advanced",
    minutes=50,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "peak_erho_v_m": Metric("Peak Eρ", "V/m", "The electric field across the axis, at the observer.", 3),
        "peak_ez_v_m": Metric("Peak Ez", "V/m", "The electric field along the axis.", 3),
        "peak_zh_v_m": Metric("Peak Z₀H", "V/m", "The magnetic field, times the impedance of free space.", 3),
        "fluence_pj_m2": Metric("Fluence", "pJ/m²", "The energy that passes the observer.", 3),
        "best_angle_deg": Metric("Brightest angle", "°", "Where the fluence is largest at this distance.", 3),
        "decay_exponent": Metric(
            "Decay exponent", help="The largest fluence falls as this power, between r and 2r.", digits=3
        ),
        "radiated_pj": Metric("Radiated", "pJ", "Into the whole half-space."),
    },
    presets={
        "dipole": Preset(
            "A small dipole", outer_radius_m=0.1, waveform="gaussian", rise_ns=10, distance_m=300, angle_deg=60
        ),
        "fig1": Preset("Fig. 1: an ideal step"),
        "in_the_beam": Preset("In the beam", angle_deg=4),
        "real_generator": Preset("A real generator", angle_deg=4, rise_ns=0.1),
    },
    paper=Paper(
        'A. N. Dumin, "Radiation of transient fields by the aperture of a coaxial waveguide with an infinite flange", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "The wave reflected into the line and its higher modes: the aperture's field is imposed.",
    ),
    paper_claims=_CLAIMS,
    exercises={"duration": _duration, "end_of_slow_decay": _end_of_slow_decay, "gentler_step": _gentler_step},
)
