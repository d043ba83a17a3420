"""Does a shaken metal ball radiate? Testing a published claim."""

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.matter import _moving_conductor_plots as plots
from radiolab.labs.matter._moving_conductor_teaching import CLAIMS, EXERCISES
from radiolab.physics.media.inertial_currents import Ball, Motion, Trajectory, coil_response, magnetic_field

__all__ = ["LAB"]

_ROOM_K = 300


def _driven(s: "_Settings") -> bool:
    return s.motion not in ("uniform", "free_fall")


def _drives_a_coil(s: "_Settings") -> bool:
    """On a circle the acceleration is across the wire."""
    return s.motion in ("oscillation", "braking")


class _Settings(LabSettings):
    motion: Motion = choice(
        "oscillation",
        ["uniform", "free_fall", "oscillation", "circle", "braking"],
        "Motion",
        help="The last three need a force other than gravity.",
        main=True,
    )
    speed_m_s: float = slider(1, 0.01, 30000, "Speed", unit="m/s", help="The highest that the ball reaches.", main=True)
    frequency_hz: float = slider(
        100,
        0.1,
        10000,
        "Frequency",
        unit="Hz",
        help="Of the oscillation or the circling; braking takes about half such a period.",
        main=True,
        when=_driven,
    )
    radius_m: float = slider(0.1, 0.001, 0.5, "Radius", unit="m", help="Of the ball.")
    density_m3: float = slider(
        1e28, 1e10, 2e29, "Free electrons", unit="m⁻³", help="Copper has 8.5e28 in a cubic metre.", main=True
    )
    relaxation_fs: float = slider(
        25, 1, 1000, "Relaxation time", unit="fs", help="Between an electron's collisions; it sets the conductivity."
    )
    net_charge_c: float = slider(
        0, -1e-6, 1e-6, "Net charge", unit="C", step=1e-8, help="Of the whole ball. Type a small value in.", main=True
    )
    distance_m: float = slider(
        1, 1, 100, "Distance", unit="m", log=True, help="From where the ball is to the observer, across the motion."
    )
    wire_length_m: float = slider(500, 1, 1000, "Wire length", unit="m", help="Of the coil.", when=_drives_a_coil)
    resistance_ohm: float = slider(
        40, 1, 1000, "Resistance", unit="Ω", help="Of the coil's whole circuit.", when=_drives_a_coil
    )
    power_against: str = choice(
        "density",
        {"density": "the density of electrons", "frequency": "the frequency"},
        "Plot the power against",
        help="Changes only that picture.",
        when=_driven,
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    ball = Ball(s.radius_m, s.density_m3, 1e-15 * s.relaxation_fs, s.net_charge_c)
    path, coil = Trajectory(s.motion, s.speed_m_s, s.frequency_hz), coil_response(s.wire_length_m, s.resistance_ohm)
    depth, points = ball.debye_length(_ROOM_K), effort.pick(draft=27, full=79)
    return Result(
        {
            "paper_power_w": ball.electrons_power(path).max(),
            "true_power_w": ball.power(path).max(),
            "paper_field_t": magnetic_field(ball.electrons_element(path), s.distance_m).max(),
            "true_field_t": magnetic_field(ball.current_element(path), s.distance_m).max(),
            "dipole_c_m": abs(ball.dipole(path)).max(),
            "electron_charge_c": ball.electron_charge,
            "screening_time_s": ball.screening_time,
            "coil_charge_c": coil * s.speed_m_s if s.motion == "braking" else None,
        },
        lambda: [
            plots.ball_plot(ball, path),
            plots.field_plot(ball, path, s.distance_m),
            plots.power_plot(ball, path, s.power_against if _driven(s) else "density", points),
            plots.lorentz_plot(ball, s.speed_m_s, s.distance_m),
            *plots.time_plots(ball, path, coil * path.felt().real * _drives_a_coil(s)),
        ],
        warnings=[
            f"At room temperature so few electrons screen only over {1e3 * depth:.2g} mm, which is not thin against "
            "the radius. The established values are then too high."
        ]
        * (depth > s.radius_m / 10),
    )


LAB = Lab(
    name="moving_conductor",
    title="Does a shaken metal ball radiate? Testing a published claim",
    question="An accelerated charge radiates. Does a neutral metal ball, and how would you test a paper that says so?",
    level="intermediate",
    minutes=45,
    order=2,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "paper_power_w": Metric("Power, the paper", "W", "The peak of its formula (19), as printed.", 3),
        "true_power_w": Metric(
            "Power, established", "W", "The peak, from the net charge and the slip of electrons.", 3
        ),
        "paper_field_t": Metric("Field, the paper", "T", "The peak of its formula (17) at the observer.", 3),
        "true_field_t": Metric("Field, established", "T", "The peak magnetic field at the observer.", 3),
        "dipole_c_m": Metric("Dipole moment", "C·m", "The peak, of the charge that the slip leaves on the surface.", 3),
        "electron_charge_c": Metric("Electrons' charge", "C", "The size of that of all the free electrons.", 3),
        "screening_time_s": Metric("Screening time", "s", "How long the surface charge takes to stop the slip.", 3),
        "coil_charge_c": Metric(
            "Coil's pulse", "C", "The charge that passes in one braking: Tolman and Stewart's experiment.", 3
        ),
    },
    presets={
        "larmor": Preset("Larmor: a charged ball circles", motion="circle", net_charge_c=1e-6),
        "tolman_stewart": Preset("Tolman and Stewart", motion="braking", speed_m_s=20, frequency_hz=1),
        "shaken": Preset("A shaken neutral ball"),
        "paper": Preset("The paper's estimate: free fall", motion="free_fall"),
        "lorentz_test": Preset("The Lorentz test", motion="uniform"),
        "orbit": Preset("The Earth's orbital speed", motion="uniform", speed_m_s=30000),
        "poor_conductor": Preset("A poor conductor", motion="braking", density_m3=2e13),
    },
    paper=Paper(
        'S. O. Gladkov, "On the theory of electromagnetic radiation by inertially moving conducting bodies", '
        "Radiotekhnika i Elektronika, vol. 66, no. 6, 2021.",
        "rebuilt",
        "The elastic compression of the lattice, its permittivity, and the depth of the surface charge.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
