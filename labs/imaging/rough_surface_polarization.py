"""Why white paint scrambles polarization and metal does not."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, Metric, Paper, Preset, Result, Study, scan
from radiolab.labs.imaging import _rough_surface_polarization_plots as plots
from radiolab.labs.imaging._rough_surface_polarization_setup import (
    ANGLES,
    DARK,
    Light,
    Settings,
    is_coating,
    read_scan,
    readings,
    record,
    scattered,
    surface,
)
from radiolab.labs.imaging._rough_surface_polarization_teaching import CLAIMS, EXERCISES
from radiolab.physics import Real
from radiolab.plots import Axis, Line, Plot

__all__ = ["LAB"]

_METRICS = {
    "intensity_per_sr": Metric("Intensity", "1/sr", "The share of the laser's power, per steradian."),
    "depolarization": Metric(
        "Depolarization D", help="The least over the greatest reading of a linear analyser.", digits=3
    ),
    "p_to_s": Metric("p/s", help="The analyser's reading at 90° over that at 0°.", digits=3),
    "polarization_degree": Metric(
        "Polarized share", help="The true degree of polarization, circular included.", digits=3
    ),
    "internal_share": Metric("Internal share", help="The part of the light that has been inside the body.", digits=3),
    "speckle_correlation": Metric("Speckle correlation", help="Of the s and p powers, in theory.", digits=3),
    "record_correlation": Metric(
        "Record's correlation", help="The same, measured on one record of 8192 points.", digits=3
    ),
    "half_width_deg": Metric("Lobe half width", "°", "Where the surface's lobe has fallen to a half."),
}


def _or_none(value: float | np.ndarray) -> float | None:
    return None if np.isnan(value) else float(value)


def _pearson(pair: Real) -> float:
    return float(np.asarray(np.corrcoef(pair))[0, 1])


def _polarimetry(s: Settings, light: Light) -> dict[str, float | None]:
    depolarization, p_to_s = readings(light, s.analyser_leak)
    found = {
        "depolarization": float(depolarization),
        "p_to_s": _or_none(p_to_s),
        "polarization_degree": float(light.stokes.degree),
        "internal_share": light.internal.sum() / light.powers.sum(),
    }
    if light.powers.min() > 1e-100:
        found["speckle_correlation"] = np.prod(abs(light.external) ** 2 / light.powers)
        found["record_correlation"] = _pearson(light.speckled(8192, s.seed) / light.powers[:, None])
    return found


def _own_scan(s: Settings, path: str) -> Result:
    own = read_scan(path)
    at = int(np.argmin(abs(own.angle_deg - s.view_deg)))
    view, lit = own.angle_deg[at], own.grains[:, np.isfinite(own.grains).all(axis=0)]
    speckled = lit.shape[1] > 2 and lit.std(axis=1).min() > 1e-9
    return Result(
        dict.fromkeys(_METRICS)
        | {"p_to_s": _or_none(own.p_to_s[at]), "record_correlation": _pearson(lit) if speckled else None},
        lambda: [
            plots.record(own, view, "dB"),
            plots.findings(own, s, None),
            plots.zoom(own, view),
            plots.scatter(own, view),
        ],
        notes=[f"Your own scan: p/s is at {view:.4g}°, and the correlation is over the whole record."],
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.scan_file is not None:
        return _own_scan(s, s.scan_file)
    light = scattered(s, np.radians(s.view_deg))
    intensity = light.powers.sum()

    def pictures() -> list[Plot]:
        all_round = scattered(s, ANGLES)
        recorded = record(s, all_round)
        return [
            plots.scene(s, all_round),
            plots.record(recorded, s.view_deg, "dB re 1/sr"),
            plots.findings(recorded, s, all_round),
            plots.analyser(light, s.analyser_leak),
            plots.zoom(recorded, s.view_deg),
            plots.scatter(recorded, s.view_deg),
        ]

    slope = surface(s).rms_slope
    return Result(
        dict.fromkeys(_METRICS)
        | {"intensity_per_sr": intensity, "half_width_deg": np.degrees(surface(s).half_width())}
        | (_polarimetry(s, light) if intensity >= DARK else {}),
        pictures,
        notes=[] if intensity >= DARK else ["No light reaches the detector at this angle."],
        warnings=[
            f"At an rms slope of {slope:.2f}, second bounces would carry over 6 % of the surface's "
            "light. They are left out."
        ]
        * (slope > 0.36),
    )


def _albedo_study(s: Settings) -> Iterator[tuple[float, Result]]:
    albedos = np.linspace(0, 1, 41)
    for done, found in scan(_compute, s, "body_albedo", albedos):
        layers = [
            Line(albedos, found[name], _METRICS[name].label)
            for name in ("polarization_degree", "depolarization", "internal_share")
        ]
        yield (
            done,
            Result(
                {},
                [
                    Plot(
                        "Umov's rule: darker is more polarized",
                        Axis("Body albedo", "", (0, 1)),
                        Axis("Ratio", "", (0, 1.02)),
                        layers,
                        wide=True,
                    )
                ],
            ),
        )


_METAL = Preset("Polished metal", material="aluminium", rms_height_um=0.05, correlation_um=1)
_CERAMIC = Preset("Ceramic", body_albedo=0.95, rms_height_um=1)

LAB = Lab(
    name="rough_surface_polarization",
    title="Why white paint scrambles polarization and metal does not",
    question="How much of the light from a rough object has been inside it, and can an analyser or the speckle tell?",
    level="intermediate",
    minutes=45,
    order=3,
    settings_class=Settings,
    compute=_compute,
    metrics=_METRICS,
    presets={
        "umov": Preset("Grey paint (Umov's rule)", body_albedo=0.2, view_deg=20),
        "polished_metal": _METAL,
        "dark_oxide": Preset("Dark oxide"),
        "enamel": Preset("Enamel", body_albedo=0.9, correlation_um=20),
        "ceramic": _CERAMIC,
        "fig3_metal": _METAL.but("Fig. 3: metal speckle", polarization="circular"),
        "fig4_oxide": Preset("Fig. 4: oxide speckle", polarization="circular"),
        "fig5_ceramic": _CERAMIC.but("Fig. 5: ceramic speckle", polarization="circular"),
    },
    studies={
        "albedo": Study("albedo", _albedo_study, "The polarization as the body goes from black to white.", is_coating)
    },
    paper=Paper(
        'V. P. Titar, "Effect of surface roughness on the polarization of reflected radiation", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "reduced",
        "The paper is an experiment; its processing runs here on a synthetic sample, without second "
        "bounces, thin films or pores.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
