import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.directions import unit_vectors
from radiolab.physics.antennas.huygens_sheets import fields_on_sphere
from radiolab.physics.antennas.spherical_waves import SphereScan
from radiolab.tables import table_text

LAB = radiolab.load("spherical_near_field")
K, RADIUS = 2 * np.pi / 0.1, 0.5
RANDOM = np.random.default_rng(3)
PLACES, MOMENTS = RANDOM.uniform(-0.06, 0.06, (5, 3)), RANDOM.normal(size=(5, 3, 2)) @ [1, 1j]


def sampled(theta, phi, radius=RADIUS):
    """A cluster of dipoles without any symmetry."""
    return fields_on_sphere(K, radius, theta, phi, PLACES, MOMENTS)


def far_field(theta, phi):
    outward, *across = unit_vectors(theta[:, None], phi)
    summed = np.exp(1j * K * np.einsum("xtp,dx->tpd", outward, PLACES)) @ MOMENTS
    return np.einsum("cxtp,tpx->ctp", across, summed)


def write_scan(path, theta_deg, phi_deg, jitter=0.0, conjugate=False):
    """As an analyser logs it: in decibels and degrees, on an arbitrary scale, at slightly wrong angles."""
    field = 3e-4j * sampled(np.radians(theta_deg), np.radians(phi_deg))[0].reshape(2, -1)
    angles = np.array(np.meshgrid(theta_deg, phi_deg, indexing="ij"), float).reshape(2, -1)
    angles += np.random.default_rng(1).uniform(-jitter, jitter, angles.shape)
    columns = {"theta_deg": angles[0], "phi_deg": angles[1]}
    for name, part in zip(("e_theta", "e_phi"), field.conj() if conjugate else field, strict=True):
        columns |= {f"{name}_db": 20 * np.log10(abs(part)), f"{name}_deg": np.angle(part, deg=True)}
    path.write_text(table_text(columns))
    return path


@pytest.mark.parametrize("method", ["e_only", "eh_bessel", "eh_hankel"])
def test_the_waves_give_the_field_at_every_greater_distance(method):
    theta, phi = np.radians(np.arange(0, 181, 6)), np.radians(np.arange(0, 360, 6))
    waves = SphereScan(K, RADIUS, 30, *sampled(theta, phi)).expand(24, method)
    theta, phi = np.array([0, 0.4, 2, np.pi]), np.array([0.3, 4])
    assert waves.field(theta, phi) == pytest.approx(far_field(theta, phi), abs=1e-7)
    assert waves.field(theta, phi, K * 1.3) == pytest.approx(1.3 * sampled(theta, phi, 1.3)[0], abs=1e-7)


@pytest.mark.parametrize(
    ("theta_deg", "phi_deg", "jitter", "convention"),
    [
        (np.arange(0, 181, 7.5), np.arange(0, 361, 7.5), 0.05, "engineering"),
        (np.arange(-180, 181, 7.5), np.arange(0, 180, 7.5), 0, "engineering"),
        (np.arange(0, 360, 7.5), np.arange(0, 181, 7.5), 0.05, "engineering"),
        (np.arange(180, -1, -7.5), np.arange(-180, 180, 7.5), 0, "physics"),
    ],
)
def test_a_positioners_log_gives_the_far_field(tmp_path, theta_deg, phi_deg, jitter, convention):
    file = write_scan(tmp_path / "scan.csv", theta_deg, phi_deg, jitter, convention == "physics")
    result = LAB.run(scan_file=file, wavelength_m=0.1, radius_m=RADIUS, n_max=18, time_convention=convention)
    header, *rows = (line for line in result.files["far_field.csv"]().splitlines() if not line.startswith("#"))
    table = dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").T, strict=True))
    theta, phi = (np.radians(np.unique(table[name])) for name in ("theta_deg", "phi_deg"))
    power = (abs(far_field(theta, phi)) ** 2).sum(axis=0)
    true = power / np.average(power.mean(axis=1), weights=np.sin(theta))
    assert 10 ** (table["directivity_dbi"] / 10) == pytest.approx(true.ravel(), abs=1e-3)
    assert result.warnings == []
    assert result.metrics["pattern_error_db"] is None


def test_the_example_scan_gives_its_horn(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["scan_file"]
    true = LAB.run().metrics["true_directivity_dbi"]
    for method in ("e_only", "eh_bessel"):
        assert LAB.run(scan_file=file, method=method).metrics["directivity_dbi"] == pytest.approx(true, abs=0.03)


def test_a_coarse_scan_and_too_few_orders_are_warned_of(tmp_path):
    file = write_scan(tmp_path / "scan.csv", np.arange(0, 181, 30), np.arange(0, 360, 30))
    assert any("step in θ" in w for w in LAB.run(scan_file=file, wavelength_m=0.1, radius_m=RADIUS).warnings)
    assert any("more orders" in w for w in LAB.run(scan_file=file, wavelength_m=0.1, radius_m=RADIUS, n_max=2).warnings)


def test_a_hole_in_the_grid_and_a_missing_magnetic_field_are_named(tmp_path):
    file = write_scan(tmp_path / "scan.csv", np.arange(0, 181, 30), np.arange(0, 360, 30))
    with pytest.raises(radiolab.LabError, match="magnetic"):
        LAB.run(scan_file=file, method="eh_bessel")
    file.write_text("".join(file.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(radiolab.LabError, match="no sample at theta = 180°, phi = 330°"):
        LAB.run(scan_file=file)
