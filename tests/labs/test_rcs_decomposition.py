import numpy as np
import pytest

import radiolab
from radiolab.physics.numerics.quadrature import panels
from radiolab.physics.scattering.panel_walls import Wall, chirp_integral

LAB = radiolab.load("rcs_decomposition")


@pytest.mark.parametrize("alpha", [0, 1e-6j, 3j, 3000j, 200 + 700j])
def test_the_chirp_integral_is_its_quadrature(alpha):
    x, weight = panels(np.linspace(-0.3, 0.3, 200), 10)
    beta = np.array([0, 7, -400, 1500])
    assert chirp_integral(alpha, beta, 0.6) == pytest.approx(
        np.exp(-alpha * x**2 + 1j * np.outer(beta, x)) @ weight, abs=1e-9
    )


@pytest.mark.parametrize("curvature", [0, 0.3])
def test_tilt_and_curvature_move_the_scattered_energy_but_keep_it(curvature):
    wall, sector = Wall(0.004, 0.4, 3, 2, np.radians(3), 0.1, curvature, 0.6), 0.5
    together, own = wall.sector_means(sector, sector)
    assert own * 4 * sector**2 / np.pi == pytest.approx(0.6 * 0.4**2, rel=0.005)
    assert together == pytest.approx(own.sum(), rel=0.03)


def test_the_mean_over_a_thin_sector_is_the_mean_of_the_cut():
    wall, azimuth = Wall(0.008, 0.35, 5, 2, 0.02, 0.2, 0.1), np.linspace(-0.03, 0.03, 4001)
    assert wall.sector_means(0.03, 1e-7)[0] == pytest.approx(
        np.trapezoid(wall.cross_section(azimuth), azimuth) / 0.06, rel=2e-4
    )


def test_a_wide_spot_is_flagged():
    assert "wider than a panel" in LAB.run(waist_mm=10).warnings[0]


def test_the_example_survey_is_the_synthetic_wall(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["survey_file"]
    for direction, columns in ((1, 12), (2, 5)):
        expected = LAB.run(pointing_deg=0.5, columns=columns).metrics["decomposition_m2"]
        assert LAB.run(survey_file=file, direction=direction).metrics["decomposition_m2"] == pytest.approx(expected)


def test_repeats_are_averaged_in_power_and_gaps_are_listed(tmp_path):
    file = tmp_path / "survey.csv"
    file.write_text(
        "direction,row,column,k_db\nleft,1,1,0\nleft,1,1,-10\nleft,2,2,-10\nleft,2,2,-10\nleft,1,2,0\nleft,1,2,0\n"
    )
    result = LAB.run(survey_file=file, plate_m2=100)
    assert result.metrics["decomposition_m2"] == pytest.approx(165)
    assert "± 45" in result.notes[0] and "(2, 1)" in result.notes[0]
    assert result.metrics["radar_m2"] is None


@pytest.mark.parametrize(("line", "cause"), [("1,2,-0.1", "negative"), ("1,2,inf", "finite"), ("1.5,2,1", "whole")])
def test_bad_readings_are_refused(tmp_path, line, cause):
    file = tmp_path / "survey.csv"
    file.write_text(f"row,column,k\n1,1,0.5\n{line}\n")
    with pytest.raises(radiolab.LabError, match=f"line 3.*{cause}"):
        LAB.run(survey_file=file)
