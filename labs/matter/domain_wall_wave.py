"""A sound wave that rides on a moving magnetic domain wall."""

from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, choice, slider
from radiolab.labs.matter import _domain_wall_wave_plots as plots
from radiolab.labs.matter._domain_wall_wave_teaching import CLAIMS, EXERCISES, FIGURE_SPEEDS
from radiolab.physics.media.domain_walls import DomainWall, WallModel

__all__ = ["LAB"]

_TOLERATED_DIFFERENCE = 0.1


class _Settings(LabSettings):
    frequency_ratio: float = slider(
        0.992,
        0.05,
        1.3,
        "Frequency w",
        unit="ω₀",
        step=0.0001,
        help="Over that of free precession. Most happens just below 1: use the arrow keys there.",
        main=True,
    )
    wall_mach: float = slider(
        0.001, 0.0001, 0.4, "Wall speed V", unit="cₜ", zero=True, help="Over the speed of shear waves.", main=True
    )
    coupling: float = slider(
        0.01, 0.001, 0.3, "Coupling χ", help="How strongly strain and magnetization pull on each other.", main=True
    )
    magnetization_ratio: float = slider(
        0.5, 0.01, 10, "Magnetization", unit="ω₀", help="Its frequency ω_M: the strength of the magnetic poles' fields."
    )
    direction: str = choice(
        "forward", ["forward", "backward"], "Direction", help="Along the wall; forward is toward +x.", main=True
    )
    model: WallModel = choice(
        "paper",
        {"paper": "as printed", "corrected": "corrected"},
        "Equations",
        help="The corrected ones give the stray field its own Doppler shift, and count the flow of momentum.",
        main=True,
        when=lambda s: s.wall_mach > 0 or s.other_speeds != "none",
    )
    other_speeds: str = choice(
        "none",
        {"none": "none", "fig2": "those of Fig. 2", "fig3": "those of Fig. 3", "fig4": "those of Fig. 4"},
        "Other wall speeds",
        help="Adds their curves to the spectrum.",
    )


def _doubts(wall: DomainWall, frequency: float) -> list[str]:
    printed, corrected = replace(wall, model="paper").wave(frequency), replace(wall, model="corrected").wave(frequency)
    rates = [0 if wave is None else wave.decay for wave in (printed, corrected)]
    return [
        "The two sets of equations give the decay rates {:.3g} and {:.3g}. Both leave out the precession in the wall's "
        "wake, so neither is exact: take the gap as the model's uncertainty.".format(*rates)
    ] * bool(abs(rates[0] - rates[1]) > _TOLERATED_DIFFERENCE * min(rates))


def _compute(s: _Settings, effort: Effort) -> Result:
    wall = DomainWall(s.wall_mach, s.coupling, s.magnetization_ratio, 1 if s.direction == "forward" else -1, s.model)
    w, draft = s.frequency_ratio, effort.draft
    wave, static = wall.wave(w), wall.static_wavenumber(w)
    absent = (
        "No bound wave at this frequency." if w < wall.gap else f"No bound wave: the theory ends at w = {wall.gap:.4f}."
    )
    return Result(
        {
            "decay_rate": wave and wave.decay,
            "wavenumber": wave and wave.wavenumber,
            "tilt_deg": wave and np.degrees(np.arctan2(wave.across, wave.along)),
            "doppler_shift": wave and wave.across * wall.speed,
            "group_velocity": wave and wall.group_velocity(w),
            "static_wavenumber": static if np.isfinite(static) else None,
        },
        lambda: [
            plots.scene_plot(wall, wave, draft),
            plots.spectrum_plot(wall, w, wave, FIGURE_SPEEDS[s.other_speeds], draft),
            *plots.speed_plots(wall, w, wave, draft),
            plots.profile_plot(wave),
        ],
        notes=[absent] * (wave is None) + _doubts(wall, w),
    )


LAB = Lab(
    name="domain_wall_wave",
    title="A sound wave that rides on a moving magnetic domain wall",
    question="A wall between magnetic domains can guide sound. What happens to the wave when the wall moves?",
    level="advanced",
    minutes=55,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "decay_rate": Metric("Decay rate s", "ω₀/cₜ", "The sound falls by e over 1/s on either side of the wall."),
        "wavenumber": Metric("Wavenumber K", "ω₀/cₜ", "The length of the wave vector; 2π/K is the wavelength."),
        "tilt_deg": Metric("Tilt", "°", "Of the wave normal, from the wall toward its motion."),
        "doppler_shift": Metric("Doppler shift", "ω₀", "The frequency in the laboratory less that on the wall."),
        "group_velocity": Metric("Group velocity", "cₜ", "Along the wall."),
        "static_wavenumber": Metric("K at rest", "ω₀/cₜ", "On a wall at rest at this frequency, if it binds a wave."),
    },
    presets={
        "at_rest": Preset("A wall at rest", wall_mach=0, frequency_ratio=0.985),
        "weathervane": Preset("The weathervane", wall_mach=0.3, frequency_ratio=0.9),
        "paper": Preset("Fig. 2: slow walls", other_speeds="fig2"),
        "fig3": Preset("Fig. 3: weak magnetization", magnetization_ratio=0.01, other_speeds="fig3"),
        "fig4": Preset(
            "Fig. 4: strong coupling",
            magnetization_ratio=0.01,
            coupling=0.3,
            wall_mach=0.03,
            frequency_ratio=0.75,
            other_speeds="fig4",
        ),
    },
    paper=Paper(
        'E. A. Vilkov, V. G. Shavrov, N. S. Shevyakhov, "Shear surface wave at a moving Bloch wall", Izvestiya VUZov, '
        "Radiofizika, received 1999.",
        "paper",
        "Exchange, damping, the wall's thickness and bending, and the free precession that it leaves behind.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
