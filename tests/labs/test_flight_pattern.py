import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import radiolab
from radiolab.physics.antennas import airborne
from radiolab.physics.antennas.airborne import EchoedHelix, Sighting
from radiolab.physics.antennas.directions import unit_vectors
from radiolab.physics.antennas.patterns import sphere_mean
from radiolab.physics.media.polarization import Stokes
from radiolab.tables import read_table

LAB = radiolab.load("flight_pattern")
ANTENNA = EchoedHelix(0.6, 0.4, 0.7)
SIGHTING = Sighting(*np.random.default_rng(1).uniform(-1.4, 1.4, (5, 20)))


def test_the_mean_gain_is_one():
    assert sphere_mean(lambda t, p: ANTENNA.gain(unit_vectors(t, p)[0]), 40) == pytest.approx(1, rel=1e-9)


def test_the_channels_are_projections_of_the_rotated_vector_field():
    attitude = Rotation.from_euler("ZYX", np.column_stack([SIGHTING.heading, SIGHTING.pitch, SIGHTING.roll]))
    _, *body_axes = unit_vectors(*SIGHTING.angles)
    in_body = sum(part * axis for part, axis in zip(ANTENNA.field(*SIGHTING.angles), body_axes, strict=True))
    in_ground = np.einsum("nij,jn->in", attitude.as_matrix(), in_body)
    channels = np.array(unit_vectors(np.pi / 2 - SIGHTING.elevation, SIGHTING.azimuth + np.pi))
    along, *across = (channels * in_ground).sum(axis=1)
    assert along == pytest.approx(0, abs=1e-12)
    assert np.array(ANTENNA.received(SIGHTING)) == pytest.approx(np.array(across))


def test_both_perfect_polarimeters_find_the_ellipse():
    field = ANTENNA.received(SIGHTING)
    for found in (airborne.read_diagram(field, np.zeros(36)), airborne.read_two_channels(field, np.zeros(2), 0)):
        assert found.power == pytest.approx(ANTENNA.gain(SIGHTING.direction))
        assert found.tilt == pytest.approx(Stokes.of_field(*field).tilt)
        assert found.axial_ratio == pytest.approx(0.4)


def test_small_errors_follow_their_laws():
    plot = LAB.study(
        "polarimeters", "two_channel", angle_error_deg=0.2, phase_error_deg=0.3, amplitude_error_db=0.05
    ).plots[0]
    for simulated, law in (plot.layers[:2], plot.layers[2:]):
        assert simulated.y[12] == pytest.approx(law.y[12], rel=0.04)


def test_the_example_log_gives_back_its_antenna(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["log_file"]
    (tmp_path / "out.csv").write_text(LAB.run(log_file=file).files["body_pattern.csv"]())
    table = read_table(tmp_path / "out.csv", "body_theta_deg", "body_phi_deg", "gain_dbi", "tilt_deg", "axial_ratio")
    direction = unit_vectors(np.radians(table["body_theta_deg"]), np.radians(table["body_phi_deg"]))[0]
    assert table["gain_dbi"] == pytest.approx(10 * np.log10(EchoedHelix(0, 0.4, 0.3).gain(direction)), abs=1e-5)
    assert table["tilt_deg"] == pytest.approx(0, abs=1e-5)
    assert table["axial_ratio"] == pytest.approx(0.4, abs=1e-6)


def test_a_log_with_a_negative_range_is_refused(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["log_file"]
    file.write_text(file.read_text().replace(",5000,", ",-5000,", 1))
    with pytest.raises(radiolab.LabError, match="range_m"):
        LAB.run(log_file=file)
