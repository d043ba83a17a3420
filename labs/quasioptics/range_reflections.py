"""How clean is the antenna range? Finding the ground's reflection."""

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, choice, data_file, slider
from radiolab.labs.quasioptics import _range_reflections_plots as views
from radiolab.labs.quasioptics._range_reflections_teaching import CLAIMS, EXERCISES
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics.antennas.feeds import gaussian_pattern
from radiolab.physics.antennas.ranges import AntennaRange, Ground
from radiolab.physics.numerics.decibels import amplitude_db
from radiolab.physics.signals.line_scans import LineScan, StrayWave
from radiolab.physics.signals.statistics import rms
from radiolab.tables import Column, read_table, table_text

__all__ = ["LAB"]

_FLOOR_DB = -100
_STEP_WL = 0.25
_CLEARANCE = 0.25  # of a lobe: nearer than this, a wave cannot be told from the direct one
_MOST_SAMPLES = 4000
_SOILS = {"dry": 4 - 0.1j, "wet": 20 - 5j}


def _example_scan() -> str:
    site, z = AntennaRange(0.03, 100, 5, Ground(_SOILS["wet"])), np.linspace(3.5, 4.5, 101)
    field = site.hologram(z, 4, np.radians(4)) * site.direct_wave(z, 4, np.radians(4))
    columns = {"position_m": z, "amplitude_db": amplitude_db(field), "phase_deg": np.angle(field, deg=True)}
    return table_text(columns, "Synthetic: wet ground; wavelength 0.03 m; a 4 degree source 100 m away and 5 m high")


def _measured(s: "_Settings") -> bool:
    return s.scan_file is not None


def _synthetic(s: "_Settings") -> bool:
    return s.scan_file is None


class _Settings(LabSettings):
    scan_wl: int = slider(
        40, 2, 100, "Scan length X", unit="λ", help="How far the probe travels.", main=True, when=_synthetic
    )
    beamwidth_deg: float = slider(
        4,
        1,
        90,
        "Source beamwidth",
        unit="°",
        step=0.05,
        log=True,
        help="A narrow beam keeps off the ground.",
        main=True,
    )
    tx_height_m: float = slider(
        5, 0.5, 20, "Source height", unit="m", help="Above the ground at its foot.", main=True, unbounded_when=_measured
    )
    soil: str = choice(
        "dry",
        ["dry", "wet", "metal", "absorber"],
        "Ground",
        help="The absorber returns −20 dB.",
        main=True,
        when=_synthetic,
    )
    wavelength_m: float = slider(
        0.03, 0.01, 0.3, "Wavelength", unit="m", step=0.001, help="Of the source.", unbounded_when=_measured
    )
    distance_m: float = slider(
        100, 5, 1000, "Distance", unit="m", help="From source to probe, level.", unbounded_when=_measured
    )
    rx_height_m: float = slider(
        4, 0.5, 20, "Aperture height", unit="m", help="The middle of the scan.", when=_synthetic
    )
    slope_deg: float = slider(
        0, 0, 5, "Valley slope", unit="°", help="Of each of two facets; 0 is flat.", when=_synthetic
    )
    polarization: str = choice(
        "h",
        {"h": "horizontal", "v": "vertical"},
        "Polarisation",
        help="Of the electric field.",
        when=lambda s: _synthetic(s) and s.soil != "absorber",
    )
    roughness_m: float = slider(
        0.01, 0, 0.2, "Roughness", unit="m", step=0.001, help="The rms height of the ground.", when=_synthetic
    )
    scan_beam_deg: float = slider(
        3, 0.5, 20, "Scanning beamwidth", unit="°", help="Of the beam that is swept over the ground.", when=_synthetic
    )
    bandwidth_mhz: float = slider(
        0, 0, 1000, "Bandwidth", unit="MHz", help="A wide band washes out a delayed wave's fringes.", when=_synthetic
    )
    scan_file: str | None = data_file(
        "Probe scan",
        help="A table of position_m (height), amplitude_db and phase_deg.",
        examples={"synthetic_probe_scan.csv": _example_scan},
    )


def _site(s: _Settings) -> AntennaRange:
    horizontal = s.polarization == "h"
    fixed = {"metal": -1 if horizontal else 1, "absorber": -0.1}.get(s.soil)
    ground = Ground(_SOILS.get(s.soil, 1), "s" if horizontal else "p", s.roughness_m, fixed)
    return AntennaRange(
        s.wavelength_m, s.distance_m, s.tx_height_m, ground, np.radians(s.slope_deg), 1e6 * s.bandwidth_mhz
    )


def _scan_metrics(scan: LineScan, direct: float, stray: StrayWave | None) -> dict[str, float | None]:
    return {
        "ripple_db": np.ptp(amplitude_db(scan.field)),
        "raw_stray_db": stray and amplitude_db(stray.raw, _FLOOR_DB),
        "fit_stray_db": stray and amplitude_db(stray.fitted, _FLOOR_DB),
        "fit_angle_deg": stray and np.degrees(np.arcsin(np.clip(direct + stray.v, -1, 1))),
    }


def _require_within_beam(s: _Settings, length: float) -> None:
    if length > (lit := s.distance_m * np.radians(s.beamwidth_deg)):
        raise LabError(
            f"The scan of {length:.3g} m is longer than the {lit:.3g} m that the source's beam lights. "
            "Shorten the scan, or widen the beam."
        )


def _own_scan(s: _Settings, path: str) -> Result:
    table = read_table(
        path, Column("position_m", ("height_m",), unit="m"), Column("amplitude_db"), Column("phase_deg", unit="deg")
    )
    table.require(8 <= len(table) <= _MOST_SAMPLES, f"a scan needs from 8 to {_MOST_SAMPLES} rows.")
    rising = slice(None, None, 1 if table["position_m"][-1] > table["position_m"][0] else -1)
    steps = np.diff(table["position_m"])
    usual = np.median(steps)
    table.require(np.append(True, abs(steps - usual) < 0.02 * abs(usual)), "position_m must change in even steps.")
    z, level, phase = (table[name][rising] for name in ("position_m", "amplitude_db", "phase_deg"))
    step = abs(steps.mean()) / s.wavelength_m
    table.require(step <= 0.5001, f"the step is {step:.3g} wavelengths; over 0.5, directions are ambiguous.")
    table.require(step * len(z) >= 1, "the scan is shorter than one wavelength.")
    table.require(np.ptp(level) < 200, "amplitude_db spans over 200 dB: is it in decibels?")
    _require_within_beam(s, np.ptp(z))
    site = _site(s)
    field = 10 ** ((level - level.max()) / 20) * np.exp(1j * np.radians(phase))
    field = field / site.direct_wave(z, z.mean(), np.radians(s.beamwidth_deg))
    coherent = abs(field.mean()) / rms(field)
    table.require(coherent > 1e-6, "no wave comes from the source's direction. Check its place and the wavelength.")
    scan, direct = LineScan(field / field.mean(), step), float(site.rays(z.mean()).arrival[0])
    clear, alias = _CLEARANCE / scan.length, 1 / step - _CLEARANCE / scan.length
    bands = [(max(-1 - direct, -alias), -clear), (clear, min(1 - direct, alias))]
    stray = scan.strongest_stray(*(band for band in bands if band[0] < band[1]))
    found = stray if amplitude_db(stray.fitted) > _FLOOR_DB else None
    doubts = {
        "Under half of the power comes from the source's direction. Check its distance and height, the wavelength, "
        "and that your phases fall as the path grows.": coherent**2 < 0.5,
        "The fitted wave lies inside the direct wave's line, so it may be no more than an error in the source's "
        "place. Check that, or scan farther.": found is not None and abs(found.v) * scan.length < 0.44,
    }
    return Result(
        dict.fromkeys(("stray_db", "zone_length_m", "scan_stray_db", "required_scan_wl"))
        | _scan_metrics(scan, direct, found),
        lambda: [
            views.spectrum_plot(scan, direct, found, None),
            views.ripple_plot(scan, z, "Your scan: amplitude"),
            views.phase_plot(scan, z),
        ],
        warnings=[doubt for doubt, holds in doubts.items() if holds],
        notes=["Your own scan: the strongest stray wave is sought both below and above the direct one."],
    )


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.scan_file is not None:
        return _own_scan(s, s.scan_file)
    site, length = _site(s), s.scan_wl * s.wavelength_m
    beam, scan_beam = np.radians(s.beamwidth_deg), np.radians(s.scan_beam_deg)
    if length >= 2 * s.rx_height_m:
        raise LabError(
            f"A scan of {length:.3g} m would take the probe into the ground. Shorten it, or raise the aperture."
        )
    _require_within_beam(s, length)
    rays = site.rays(s.rx_height_m)
    direct = float(rays.arrival[0])
    if s.scan_wl * (1 + direct) <= _CLEARANCE:
        raise LabError(
            "The source is so steeply below the probe that this scan cannot see beneath it. Lengthen the scan."
        )
    z = s.rx_height_m + s.wavelength_m * (np.arange(0.5, s.scan_wl / _STEP_WL) * _STEP_WL - s.scan_wl / 2)
    scan = LineScan(site.hologram(z, s.rx_height_m, beam), _STEP_WL)

    offsets = rays.departure - rays.departure[0]
    lit = gaussian_pattern(offsets, beam)
    significant = np.flatnonzero(rays.significant)
    # Ranked in decibels: far out on the beam's skirt the amplitudes themselves underflow.
    ranking = amplitude_db(rays.amplitude, -3000) + amplitude_db(gaussian_pattern(1, 1)) * (offsets / beam) ** 2
    rank = 1 + int(np.argmax(ranking[significant[1:]]))
    worst = significant[rank]
    stray_db = amplitude_db(rays.amplitude[worst] * lit[worst], _FLOOR_DB)
    stray = scan.strongest_stray((-1 - direct, -_CLEARANCE / s.scan_wl)) if stray_db > _FLOOR_DB + 1e-9 else None
    unmixed, condition = rays.unmixed(scan_beam)
    required = 0.88 / np.diff(np.sort(rays.arrival[significant])).min()
    return Result(
        {
            "stray_db": stray_db,
            "zone_length_m": site.fresnel_zone(worst - 1, s.rx_height_m)[1],
            "scan_stray_db": amplitude_db(unmixed[rank] / unmixed[0] * lit[worst], _FLOOR_DB),
            "required_scan_wl": required,
            **_scan_metrics(scan, direct, stray),
        },
        lambda: [
            views.profile_plot(site, rays, z, beam),
            views.ripple_plot(scan, z, "1. Probe the aperture (synthetic)"),
            views.beam_scan_plot(rays, scan_beam, unmixed, condition),
            views.spectrum_plot(scan, direct, stray, (rays.arrival[significant], (rays.amplitude * lit)[significant])),
            views.zones_plot(site, rays, s.rx_height_m),
        ],
    )


LAB = Lab(
    name="range_reflections",
    title="How clean is the antenna range? Finding the ground's reflection",
    question="Which ground spoils an antenna measurement, and how long a probe scan does it take to find it?",
    level="intermediate",
    minutes=45,
    order=6,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "stray_db": Metric(
            "True stray", "dB", "The strongest ground ray over the direct one, at the aperture's middle."
        ),
        "ripple_db": Metric("Ripple", "dB", "From the lowest to the highest sample of the scan."),
        "scan_stray_db": Metric("By beam scanning", "dB", "The stray level that the swept beam finds."),
        "raw_stray_db": Metric(
            "By raw spectrum", "dB", "Read from the spectrum, with the direct wave's sidelobes in it."
        ),
        "fit_stray_db": Metric("By fit", "dB", "From fitting the direct wave and one other to the scan."),
        "fit_angle_deg": Metric(
            "Fitted elevation", "°", "Where the fitted wave comes from; negative is below the horizon."
        ),
        "required_scan_wl": Metric("Scan needed", "λ", "By the paper's rule, to separate the two closest rays."),
        "zone_length_m": Metric("Zone length", "m", "Of the first Fresnel zone of the strongest ground ray."),
    },
    presets={
        "chamber": Preset(
            "Anechoic chamber",
            distance_m=10,
            tx_height_m=2,
            rx_height_m=2,
            soil="absorber",
            roughness_m=0,
            beamwidth_deg=40,
            scan_beam_deg=10,
            scan_wl=10,
        ),
        "dry_3cm": Preset("3 cm, dry"),
        "wet_3cm": Preset("3 cm, wet", soil="wet"),
        "dry_10cm": Preset("10 cm, dry", wavelength_m=0.1),
        "wet_10cm": Preset("10 cm, wet", wavelength_m=0.1, soil="wet"),
        "valley": Preset("Valley", slope_deg=1, beamwidth_deg=6),
        "short_scan": Preset("Short scan", scan_wl=5),
    },
    paper=Paper(citation("chapter 6"), "reduced", "Diffuse scatter, side walls, noise and the paper's own site."),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
