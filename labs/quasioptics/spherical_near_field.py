"""The far field from a sphere of near-field samples."""

from collections.abc import Iterator

import numpy as np

from radiolab import (
    Effort,
    Lab,
    LabError,
    LabSettings,
    Metric,
    Paper,
    Preset,
    Result,
    Study,
    choice,
    data_file,
    random_seed,
    slider,
)
from radiolab.labs.quasioptics import _spherical_near_field_plots as views
from radiolab.labs.quasioptics import _spherical_near_field_scans as scans
from radiolab.labs.quasioptics._shared import citation
from radiolab.labs.quasioptics._spherical_near_field_teaching import (
    BEAM_PHI,
    BEAM_THETA,
    CLAIMS,
    EXERCISES,
    beam_errors,
)
from radiolab.physics.antennas.huygens_sheets import HuygensSheet
from radiolab.physics.antennas.spherical_waves import Method, SphereScan, SphericalWaves
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, Layer, Line, Plot, VLine
from radiolab.tables import table_text

__all__ = ["LAB"]

_MOST_ORDERS = 250
_LARGEST_KR = 1e5


def _measured(s: "_Settings") -> bool:
    return s.scan_file is not None


def _synthetic(s: "_Settings") -> bool:
    return s.scan_file is None


class _Settings(LabSettings):
    offset_m: float = slider(
        0,
        -0.2,
        0.2,
        "Antenna's offset",
        unit="m",
        step=0.005,
        help="From the sphere's centre, along z.",
        main=True,
        when=_synthetic,
    )
    n_max: int = slider(40, 1, 80, "Orders kept", help="At most kr + 10 are used.", main=True, unbounded_when=_measured)
    sector_deg: float = slider(
        40,
        10,
        180,
        "Sector scanned",
        unit="°",
        step=1,
        help="The largest θ that the probe reaches.",
        main=True,
        when=_synthetic,
    )
    antenna: str = choice(
        "horn",
        ["horn", "waveguide", "dipole"],
        "Antenna",
        help="A flared or an in-phase aperture of 0.25 by 0.20 m, or a short dipole.",
        main=True,
        when=_synthetic,
    )
    method: Method = choice(
        "e_only",
        {
            "e_only": "E alone",
            "eh_bessel": "E and H, regular waves",
            "eh_hankel": "E and H, as printed",
            "tem": "H guessed from E",
        },
        "Method",
        help="How the waves are drawn from the samples.",
        main=True,
    )
    wavelength_m: float = slider(
        0.03, 0.02, 0.15, "Wavelength", unit="m", step=0.001, help="In free space.", unbounded_when=_measured
    )
    radius_m: float = slider(
        0.3, 0.2, 2, "Scan radius", unit="m", step=0.01, help="Of the probe's sphere.", unbounded_when=_measured
    )
    theta_step_deg: int = choice(
        2, [1, 2, 3, 4, 5, 6, 9, 10], "Step in θ", unit="°", help="It resolves orders below 180°/step.", when=_synthetic
    )
    phi_step_deg: int = choice(
        10, [2, 4, 6, 10, 15, 30], "Step in φ", unit="°", help="It resolves |m| below 180°/step.", when=_synthetic
    )
    stray_db: float = slider(
        -200,
        -200,
        0,
        "Stray source",
        unit="dB",
        step=1,
        help="Its field at the centre over the antenna's at the pole; −200 is off.",
        when=_synthetic,
    )
    noise_db: float = slider(
        -200,
        -200,
        -20,
        "Noise",
        unit="dB",
        step=1,
        help="In each sample, over the field at the pole; −200 is off.",
        when=_synthetic,
    )
    seed: int = random_seed(when=lambda s: _synthetic(s) and s.noise_db > scans.OFF_DB)
    cut_deg: float = slider(
        0, 0, 180, "Plane of the cut", unit="°", step=1, help="Only for the pictures: 0 is the H plane, 90 the E plane."
    )
    scan_file: str | None = data_file(
        "Spherical scan",
        help="A grid of theta_deg and phi_deg, with e_theta_re, e_theta_im, e_phi_re and e_phi_im.",
        examples={"synthetic_horn_scan.csv": scans.example_scan},
    )
    time_convention: str = choice(
        "engineering",
        {"engineering": "exp(+jωt), as on an analyser", "physics": "exp(−iωt)"},
        "Time in your file",
        help="With the first, phase falls as distance grows.",
        when=_measured,
    )


def _measure(s: _Settings, density: float = 3) -> tuple[HuygensSheet | None, SphereScan, SphericalWaves]:
    if s.scan_file is None:
        antenna = scans.antenna_of(s.antenna, s.wavelength_m, s.offset_m, density)
        grid = scans.Grid(s.radius_m, s.sector_deg, s.theta_step_deg, s.phi_step_deg)
        scan = scans.synthetic_scan(antenna, grid, s.stray_db, s.noise_db, s.seed)
        return antenna, scan, scan.expand(s.n_max, s.method)
    if s.n_max > _MOST_ORDERS:
        raise LabError(f"n_max = {s.n_max} is too many: at most {_MOST_ORDERS} orders are kept.")
    if not 1 <= (kr := 2 * np.pi * s.radius_m / s.wavelength_m) <= _LARGEST_KR:
        raise LabError(
            f"The radius and the wavelength give kr = {kr:.3g}; it must be from 1 to {_LARGEST_KR:.0f}. Are both in metres?"
        )
    scan = scans.read_scan(s.scan_file, s.wavelength_m, s.radius_m, s.time_convention == "physics")
    waves = scan.expand(s.n_max, s.method)
    if waves.power <= 1e-20 * (scan.radius * abs(scan.electric).max()) ** 2:
        raise LabError("This scan holds no outgoing wave of the orders kept. Check its columns, or keep more orders.")
    return None, scan, waves


def _against_truth(waves: SphericalWaves, antenna: HuygensSheet, every: int) -> dict[str, float]:
    truth, theta = scans.true_waves(antenna), BEAM_THETA[::every]
    h_plane, e_plane = np.round(beam_errors(waves.field(theta, BEAM_PHI), antenna.far_field(theta, BEAM_PHI)), 6)
    on_axis = views.intensity(antenna.far_field(np.zeros(1), np.zeros(1))).item()
    return {
        "true_directivity_dbi": power_db(4 * np.pi * on_axis / truth.power),
        "power_ratio": waves.power / truth.power,
        "pattern_error_db": power_db((waves - truth).power / truth.power, -100),
        "beam_error_h_db": h_plane,
        "beam_error_e_db": e_plane,
    }


def _review(scan: SphereScan, waves: SphericalWaves) -> tuple[list[str], list[str]]:
    """Notes and warnings on a scan whose truth is unknown."""
    theta, phi = np.linspace(0, np.pi, 4 * waves.order + 1), np.linspace(0, 2 * np.pi, 8 * waves.m_max, endpoint=False)
    coarse = waves.directivity(theta[::2], phi[::2])
    row, column = np.unravel_index(np.argmax(coarse), coarse.shape)
    near = np.linspace(-2, 2, 41)
    theta, phi = np.clip(theta[2 * row] + theta[1] * near, 0, np.pi), phi[2 * column] + phi[1] * near
    fine = waves.directivity(theta, phi)
    row, column = np.unravel_index(np.argmax(fine), fine.shape)
    misfit = scan.misfit(scan.expand(waves.order))
    notes = [
        f"Your own scan, without probe correction. The peak is {power_db(fine.max()):.2f} dBi, at θ = "
        f"{np.degrees(theta[row]):.1f}°, φ = {np.degrees(phi[column]) % 360:.0f}°. The {waves.order} orders give the "
        f"samples back to {power_db(misfit, -100):.0f} dB."
    ]
    power = views.intensity(scan.electric)
    edge = power_db(power[-1].max() / power.max())
    doubts = {
        "Over 1 % of the sampled power is in waves that were not kept: keep more orders.": misfit > 0.01,
        f"The step in θ resolves only orders below {scan.steps}, and your field reaches that far.": (
            waves.order_holding(0.999) >= scan.steps - 1
        ),
        f"The step in φ resolves only |m| up to {waves.m_max}, and your field reaches that far.": (
            waves.m_max < waves.order and waves.m_max > 1 and waves.powers[[0, 1, -2, -1]].sum() > 1e-3 * waves.power
        ),
        f"The scan ends where the field is only {abs(edge):.0f} dB below its peak: wide angles are unreliable.": (
            len(scan.theta) <= scan.steps and edge > -30
        ),
    }
    return notes, [doubt for doubt, holds in doubts.items() if holds]


def _far_field_text(scan: SphereScan, waves: SphericalWaves) -> str:
    theta = np.linspace(0, np.pi, max(scan.steps, 180) + 1)
    field = waves.field(theta, scan.phi) * np.sqrt(4 * np.pi / waves.power)
    columns = scans.field_columns(theta, scan.phi, field) | {
        "directivity_dbi": power_db(views.intensity(field)).ravel()
    }
    return table_text(columns, "The far field, scaled so that its square is the directivity; time as exp(+j omega t)")


def _waves_text(waves: SphericalWaves) -> str:
    m, n = np.mgrid[-waves.m_max : waves.m_max + 1, 1 : waves.order + 1]
    exists = abs(m) <= n
    te, tm = waves.coefficients.swapaxes(0, 1)[:, exists]
    columns = {"n": n[exists], "m": m[exists], "te_re": te.real, "te_im": te.imag, "tm_re": tm.real, "tm_im": tm.imag}
    return table_text(columns, "Coefficients as defined in radiolab.physics.antennas.spherical_waves")


def _compute(s: _Settings, effort: Effort) -> Result:
    draft = effort.draft
    antenna, scan, waves = _measure(s, 2 if draft else 3)
    metrics = dict.fromkeys(LAB.metrics) | {
        "directivity_dbi": power_db(waves.directivity().item(), -100),
        "order_99": waves.order_holding(0.99),
        "centre_m": np.round(waves.centre() / scan.k, 9),
    }
    if antenna is not None:
        metrics |= _against_truth(waves, antenna, 4 if draft else 1)
    notes, warnings = _review(scan, waves) if antenna is None and not draft else ([], [])
    return Result(
        metrics,
        lambda: [
            views.section_plot(scan, waves, antenna, _synthetic(s) and s.stray_db > scans.OFF_DB, s.cut_deg, draft),
            views.cut_plot(scan, waves, antenna, s.cut_deg, draft),
            *views.spectrum_plots(waves, antenna),
            *views.sample_plots(scan),
        ],
        notes=notes,
        warnings=warnings,
        files={
            "far_field.csv": lambda: _far_field_text(scan, waves),
            "spherical_waves.csv": lambda: _waves_text(waves),
        },
    )


def _centre_study(s: _Settings) -> Iterator[tuple[float, Result]]:
    _, scan, waves = _measure(s)
    places = np.linspace(-1.5, 1, 41) * min(scan.radius, 12 * s.wavelength_m)
    shares, centre = (0.9, 0.99, 0.9999), waves.centre() / scan.k
    needed = np.full((len(shares), len(places)), np.nan)
    for index, place in enumerate(places):
        (moved,) = waves.about(scan.k * place)
        needed[:, index] = [moved.order_holding(share) for share in shares]
        layers: list[Layer] = [
            Line(places, row.copy(), f"{100 * share:g} % of the power")
            for share, row in zip(shares, needed, strict=True)
        ]
        layers.append(VLine(centre, "least mean of n(n + 1)", color="grey"))
        x = Axis("Origin of the expansion, z", "m", (places[0], places[-1]))
        yield (
            (index + 1) / len(places),
            Result({}, [Plot("Where is the centre?", x, Axis("Orders needed"), layers, wide=True)]),
        )


_DIPOLE = Preset("A dipole at the centre", antenna="dipole", sector_deg=180, cut_deg=90)
_SPHERE = Preset("Whole sphere", sector_deg=180, phi_step_deg=4, n_max=44)

LAB = Lab(
    name="spherical_near_field",
    title="The far field from a sphere of near-field samples",
    question="Can a scan at 30 cm replace a 9 m range, and how many waves, samples and degrees does it take?",
    level="advanced",
    minutes=60,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "directivity_dbi": Metric("Directivity", "dBi", "Along z, from the recovered waves."),
        "true_directivity_dbi": Metric("True directivity", "dBi", "Of the synthetic antenna."),
        "power_ratio": Metric("Power found", help="The recovered power over the true one."),
        "pattern_error_db": Metric(
            "Pattern error", "dB", "The power of the far field's error, over all directions.", 3
        ),
        "beam_error_h_db": Metric("Beam error, H", "dB", "The largest in the H plane, down to −25 dB.", 3),
        "beam_error_e_db": Metric("Beam error, E", "dB", "The largest in the E plane, down to −25 dB.", 3),
        "order_99": Metric("Orders for 99 %", help="How many hold 99 % of the recovered power."),
        "centre_m": Metric("Centre", "m", "The point of the z axis about which the mean of n(n + 1) is least.", 3),
    },
    presets={
        "dipole": _DIPOLE,
        "offset_dipole": _DIPOLE.but("A dipole off centre", offset_m=0.05),
        "full_sphere": _SPHERE,
        "paper_horn": Preset("§4.7: the horn"),
        "open_waveguide": Preset("§4.6: in-phase aperture", antenna="waveguide", theta_step_deg=1, sector_deg=60),
        "stray_sphere": _SPHERE.but("Whole sphere, stray source", stray_db=-20),
        "stray_sector": Preset("§4.7 with a stray source", stray_db=-20),
    },
    studies={"centre": Study("centre", _centre_study, "The orders that are needed as the origin moves along z.")},
    paper=Paper(
        citation("chapter 4"), "reduced", "The probe's own pattern, its echoes with the antenna, and the positioner."
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
