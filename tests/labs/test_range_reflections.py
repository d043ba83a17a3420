import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.ranges import AntennaRange, Ground
from radiolab.physics.signals.line_scans import LineScan
from radiolab.tables import table_text

LAB = radiolab.load("range_reflections")


def test_source_and_probe_can_change_places():
    there, back = (
        AntennaRange(0.1, 80, source, Ground(15 - 3j, "p", 0.02), np.radians(2)).rays(probe).amplitude
        for source, probe in ((3, 7), (7, 3))
    )
    assert there[1:] == pytest.approx(back[:0:-1])


def test_the_two_halves_of_a_flattening_valley_make_flat_ground():
    flat, valley = (AntennaRange(0.03, 100, 5, Ground(4), slope).rays(4.0).amplitude.sum() for slope in (0, 1e-9))
    assert valley == pytest.approx(flat, abs=1e-4)


def test_the_rim_of_a_zone_is_whole_half_waves_longer():
    centre, length, width = AntennaRange(0.1, 60, 5, Ground()).fresnel_zone(0, 2.0, 3)
    x, y = centre + length / 2 * np.cos([0, 1, 2]), width / 2 * np.sin([0, 1, 2])
    assert np.sqrt(x**2 + y**2 + 25) + np.sqrt((60 - x) ** 2 + y**2 + 4) == pytest.approx(np.hypot(60, 7) + 0.15)


def test_the_fit_recovers_a_wave_inside_the_main_lobe():
    y = LineScan(np.ones(24, complex), 0.25).y
    scan = LineScan(2j * (1 + (0.1 - 0.05j) * np.exp(-2j * np.pi * 0.08 * y)), 0.25)
    stray = scan.strongest_stray((-1, -0.04))
    assert (stray.v, stray.fitted) == pytest.approx((-0.08, 0.1 - 0.05j), abs=1e-5)
    v, spectrum = scan.spectrum(-1.3, 0.4)
    assert spectrum == pytest.approx(scan.at(v))


def test_the_example_scan_shows_its_ground(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["scan_file"]
    own, true = LAB.run(scan_file=file).metrics, LAB.run("wet_3cm").metrics
    assert own["fit_angle_deg"] == pytest.approx(true["fit_angle_deg"], abs=0.02)
    assert own["fit_stray_db"] == pytest.approx(true["stray_db"], abs=1)
    assert own["stray_db"] is None


def write_scan(path, z, field):
    columns = {"position_m": z, "amplitude_db": 20 * np.log10(abs(field)), "phase_deg": np.angle(field, deg=True)}
    path.write_text(table_text(columns))
    return path


def test_a_downward_scan_finds_a_wave_from_the_ceiling(tmp_path):
    z, k = np.linspace(2.2, 1.8, 41), 2 * np.pi / 0.03
    direct, image = np.hypot(100, z - 2), np.hypot(100, z - 42)
    file = write_scan(tmp_path / "scan.csv", z, np.exp(-1j * k * direct) + 0.05 * np.exp(-1j * k * image))
    metrics = LAB.run(scan_file=file, tx_height_m=2, beamwidth_deg=90).metrics
    assert metrics["fit_angle_deg"] == pytest.approx(np.degrees(np.arctan(0.4)), abs=0.02)
    assert metrics["fit_stray_db"] == pytest.approx(20 * np.log10(0.05), abs=0.05)


def test_a_coarse_scan_is_refused(tmp_path):
    with pytest.raises(radiolab.LabError, match="ambiguous"):
        LAB.run(scan_file=write_scan(tmp_path / "scan.csv", np.linspace(3, 4, 21), np.ones(21)))


def test_a_misplaced_source_is_not_silently_taken_for_a_stray_wave(tmp_path):
    file = write_scan(tmp_path / "scan.csv", np.linspace(3.5, 4.5, 101), np.ones(101))
    assert "source's place" in " ".join(LAB.run(scan_file=file).warnings)
