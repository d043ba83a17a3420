"""Measuring a dielectric with one short pulse."""

from radiolab import Effort, Lab, Metric, Paper, Preset, Result
from radiolab.labs.pulses import _permittivity_pulse_teaching as teaching
from radiolab.labs.pulses._permittivity_pulse_bench import Settings, is_synthetic, synthetic_reading
from radiolab.labs.pulses._permittivity_pulse_files import measured_reading
from radiolab.labs.pulses._permittivity_pulse_plots import plots

__all__ = ["LAB"]


def _compute(s: Settings, effort: Effort) -> Result:
    draft, notes = effort.draft, []
    if is_synthetic(s) and (s.reference_file or s.empty_file):
        notes.append("A reference is loaded, but no sample yet: the traces shown are synthetic.")
    reading = synthetic_reading(s.but(view="delay"), draft) if is_synthetic(s) else measured_reading(s, draft)
    first, second, fit, slab = reading.first, reading.second, reading.fit, reading.slab

    timed = dict.fromkeys(["echo2", "delay_ps", "eps_delay", "sigma_echo_s_m"])
    if second is not None:
        delay = second.lag - first.lag
        eps = float(slab.permittivity_from(delay))
        sigma = slab.conductivity_from(eps, first.height, second.height)
        timed = {"echo2": second.height, "delay_ps": delay * 1e12, "eps_delay": eps, "sigma_echo_s_m": sigma}
    warnings = list(reading.warnings)
    if fit.rival is not None:
        warnings.append(f"The fit is ambiguous: a permittivity of {fit.rival:.3g} explains the data as well.")
    return Result(
        {
            "echo1": first.height,
            **timed,
            "reflected_energy": reading.reflected_energy,
            "eps_fit": fit.permittivity,
            "sigma_fit_s_m": round(fit.conductivity, 9),  # or a lossless sample reads 7e-18
        },
        lambda: plots(s, reading, draft),
        warnings=warnings,
        notes=[*notes, *reading.notes],
    )


LAB = Lab(
    name="permittivity_pulse",
    title="Measuring a dielectric with one short pulse",
    question="How do the echoes of one pulse give a sheet's permittivity and conductivity?",
    level="introductory",
    minutes=60,
    order=1,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "echo1": Metric(
            "Echo 1", help="The matched filter at the front face's echo; a metal plate gives −1.", rounding=1e-13
        ),
        "echo2": Metric("Echo 2", help="Its largest later peak, with its sign."),
        "delay_ps": Metric("Delay", "ps", "From echo 1 to echo 2."),
        "eps_delay": Metric("ε from the delay", help="The permittivity that the delay implies."),
        "sigma_echo_s_m": Metric(
            "σ from the echoes", "S/m", "From the ratio of the two; noise can make it negative.", 3
        ),
        "reflected_energy": Metric(
            "Reflected energy", help="As a share of what a metal plate returns.", rounding=1e-26
        ),
        "eps_fit": Metric("ε from the fit", help="The permittivity whose whole spectrum fits best."),
        "sigma_fit_s_m": Metric("σ from the fit", "S/m", "The conductivity of the same fit.", 3),
    },
    presets={
        "sheet": Preset("A sheet in air (Fig. 2)"),
        "fig3": Preset("Fig. 3: on metal", backing="metal"),
        "fig4_30": Preset("Fig. 4: tilted by 30°", angle_deg=30),
        "fig4_45": Preset("Fig. 4: tilted by 45°", angle_deg=45),
        "fig5": Preset("Fig. 5: lossy, on metal", backing="metal", conductivity_s_m=0.2, view="loss"),
        "brewster": Preset("Brewster's angle", polarization="p", angle_deg=60, thickness_mm=30),
        "thin_sheet": Preset("A thin sheet", thickness_mm=5, conductivity_s_m=0.2, view="misfit"),
    },
    paper=Paper(
        'S. N. Pivnenko, "Justification of the pulse method of measuring dielectric parameters in free space", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "paper",
        "The sample's edges, the antennas' near zone, and any change of permittivity or conductivity with frequency.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "tilted_delay": teaching.tilted_delay,
        "thinnest_sheet": teaching.thinnest_sheet,
        "hidden_sample": teaching.hidden_sample,
    },
)
