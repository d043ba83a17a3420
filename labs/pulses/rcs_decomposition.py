"""Radar cross section, patch by patch."""

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, cached, data_file, slider
from radiolab.labs.pulses import _rcs_decomposition_plots as plots
from radiolab.labs.pulses import _rcs_decomposition_survey as survey
from radiolab.labs.pulses import _rcs_decomposition_teaching as teaching
from radiolab.physics import Real
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.scattering.panel_walls import Meter, Wall, plate_mean

__all__ = ["LAB"]

_WIDE_SECTOR = np.radians(7.5)
_SURVEY_RANGES = {"wavelength_mm": (1e-4, 1e4), "panel_m": (1e-3, 100), "sector_deg": (1e-3, 90)}


def _synthetic(s: "_Settings") -> bool:
    return s.survey_file is None


def _surveyed(s: "_Settings") -> bool:
    return s.survey_file is not None


def _plate_is_computed(s: "_Settings") -> bool:
    return _synthetic(s) or not s.plate_m2


class _Settings(LabSettings):
    wavelength_mm: float = slider(
        8,
        4,
        30,
        "Wavelength",
        unit="mm",
        help="Of both the radar and the meter.",
        when=_plate_is_computed,
        unbounded_when=_surveyed,
    )
    panel_m: float = slider(
        0.35,
        0.2,
        0.6,
        "Panel's side",
        unit="m",
        help="The reference plate is the same size.",
        when=_plate_is_computed,
        unbounded_when=_surveyed,
    )
    columns: int = slider(12, 1, 16, "Columns", help="Panels along the wall.", main=True, when=_synthetic)
    rows: int = slider(4, 1, 6, "Rows", help="Panels up the wall.", when=_synthetic)
    tilt_deg: float = slider(
        5, 0, 10, "Largest tilt", unit="°", help="The panels lean irregularly, up to this.", main=True, when=_synthetic
    )
    depth_m: float = slider(
        0.2, 0, 0.5, "Largest offset", unit="m", help="They stand forward or back by up to this.", when=_synthetic
    )
    curvature_per_m: float = slider(
        0, 0, 2, "Curvature", unit="1/m", help="Every panel bulges alike.", main=True, when=_synthetic
    )
    reflectivity: float = slider(1, 0.01, 1, "Reflectivity", help="In power; metal has 1.", when=_synthetic)
    sector_deg: float = slider(
        2,
        0.5,
        7.5,
        "Sector, ±",
        unit="°",
        help="The mean is over this range of azimuth and of elevation.",
        main=True,
        when=_plate_is_computed,
        unbounded_when=_surveyed,
    )
    waist_mm: float = slider(
        32,
        10,
        80,
        "Meter's waist",
        unit="mm",
        help="A wide waist accepts only a narrow range of tilts.",
        main=True,
        when=_synthetic,
    )
    standoff_m: float = slider(1, 0.3, 2, "Meter's distance", unit="m", help="From each panel.", when=_synthetic)
    pointing_deg: float = slider(
        0,
        0,
        3,
        "Largest aiming error",
        unit="°",
        help="It differs in each of a panel's three readings.",
        when=_synthetic,
    )
    survey_file: str | None = data_file(
        "Survey",
        help="A table of direction, row, column and k (power relative to the plate) or k_db. Repeats are extra lines.",
        examples={"survey.csv": survey.example_survey},
    )
    plate_m2: float = slider(
        0,
        0.001,
        10000,
        "Your plate's mean",
        unit="m²",
        zero=True,
        help="0 computes it from the side, the wavelength and the sector.",
        when=_surveyed,
    )
    direction: int = slider(
        1, 1, 36, "Direction shown", help="Counted in the file's order. The readouts are for this one.", when=_surveyed
    )


@cached
def _sector_means(wall: Wall, azimuth: float, elevation: float, density: float) -> tuple[float, Real]:
    return wall.sector_means(azimuth, elevation, density)


def _own_survey(s: _Settings, path: str, plate: float) -> Result:
    surveys = survey.read_surveys(path)
    if s.direction > len(surveys):
        raise LabError(f"direction = {s.direction} is not allowed: the survey has {len(surveys)}.")
    shown = surveys[s.direction - 1]
    return Result(
        {"reference_m2": plate, "k_sum": shown.total, "decomposition_m2": plate * shown.total}
        | dict.fromkeys(["radar_m2", "incoherent_m2", "error_db", "rescale_error_db"]),
        survey.survey_plots(surveys, shown, plate),
        notes=[one.summary(plate) for one in surveys],
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    for name, (low, high) in _SURVEY_RANGES.items():
        if not low <= (value := getattr(s, name)) <= high:
            raise LabError(f"{name} = {value:g} is not allowed: with a survey it must be from {low:g} to {high:g}.")
    wavelength, sector = s.wavelength_mm * 1e-3, float(np.radians(s.sector_deg))
    plate = plate_mean(s.panel_m, wavelength, sector)
    if s.survey_file is not None:
        return _own_survey(s, s.survey_file, s.plate_m2 or plate)
    draft = effort.draft
    wall = Wall(
        wavelength, s.panel_m, s.columns, s.rows, np.radians(s.tilt_deg), s.depth_m, s.curvature_per_m, s.reflectivity
    )
    meter = Meter(s.waist_mm * 1e-3, s.standoff_m, np.radians(s.pointing_deg))
    readings = meter.readings(wall).mean(-1)
    radar, own = _sector_means(wall, sector, sector, 0.3 if draft else 1.5)
    estimate = plate * readings.sum()
    error = power_db(estimate / radar, -100)
    rescaled = None if draft else _WIDE_SECTOR / sector * _sector_means(wall, _WIDE_SECTOR, sector, 1.0)[0]
    spills = meter.spot_radius(wall) > s.panel_m / 2
    return Result(
        {
            "reference_m2": plate,
            "k_sum": readings.sum(),
            "decomposition_m2": estimate,
            "radar_m2": radar,
            "incoherent_m2": own.sum(),
            "error_db": round(error, 3) + 0.0,
            "rescale_error_db": None if rescaled is None else round(power_db(rescaled / radar), 3) + 0.0,
        },
        lambda: [
            plots.wall_plot(wall, meter, readings, own / plate),
            plots.radar_plot(wall, s.sector_deg, radar, estimate, draft),
            plots.relief_plot(wall, sector),
            plots.waist_plot(wall, meter, sector, plate / radar, error, draft),
            survey.paper_plot(),
        ],
        warnings=["The meter's spot is wider than a panel: a real meter would see the neighbours too."] * bool(spills),
    )


_PLATE = Preset("One flat plate", columns=1, rows=1, tilt_deg=0)

LAB = Lab(
    name="rcs_decomposition",
    title="Radar cross section, patch by patch",
    question="Can a hand-held meter, reading one patch at a time, tell what a distant radar will see?",
    level="intermediate",
    minutes=45,
    order=7,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "reference_m2": Metric(
            "Plate's mean", "m²", "The cross section of one flat metal panel, averaged over the sector."
        ),
        "k_sum": Metric("Sum of readings", help="Each is a power relative to that plate's."),
        "decomposition_m2": Metric("Meter's estimate", "m²", "The product of those two."),
        "radar_m2": Metric("Radar's mean", "m²", "The whole wall's cross section, averaged over the sector."),
        "incoherent_m2": Metric("Panels one by one", "m²", "The sum of each panel's own mean."),
        "error_db": Metric("Error", "dB", "The estimate over the radar's mean.", 3),
        "rescale_error_db": Metric(
            "Rescaling error", "dB", "Of converting a mean over ±7.5° in azimuth to this sector.", 3
        ),
    },
    presets={
        "plate": _PLATE,
        "sphere_cap": _PLATE.but("A cap of a sphere", curvature_per_m=2),
        "paper": Preset("The paper's conditions"),
        "flat_side": Preset("A flat side", tilt_deg=0),
        "poor_aim": Preset("Poor aim", tilt_deg=0, pointing_deg=2),
        "rounded": Preset("A rounded body", curvature_per_m=1),
    },
    paper=Paper(
        'N. N. Kolchigin, I. I. Vasilchenko, "A decomposition method for the experimental determination of the radar '
        'cross section of objects of complex shape", Vestnik of Kharkov University, no. 405, 1998.',
        "reduced",
        "The real object, the ground, shadowing, corner reflections, edge currents and polarization.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={"plate": teaching.plate, "meter": teaching.meter, "aim": teaching.aim},
)
