import numpy as np
import pytest

import radiolab
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.scattering.rough_surfaces import GaussianSurface, body_glow

LAB = radiolab.load("rough_surface_polarization")
ANGLES, WEIGHTS = gauss(0, np.pi / 2, 100)
SOLID_ANGLES = 2 * np.pi * np.sin(ANGLES) * WEIGHTS


@pytest.mark.parametrize(("height", "length"), [(0.05, 5), (0.2, 6), (1, 12)])
def test_a_gently_rough_mirror_returns_all_its_light(height, length):
    surface = GaussianSurface(height, length)
    assert surface.lobe(ANGLES) @ SOLID_ANGLES + surface.mirror_share == pytest.approx(1, abs=0.003)


@pytest.mark.parametrize("index", [1.2, 2.5])
def test_a_white_body_returns_all_that_entered(index):
    assert sum(body_glow(index, 1, ANGLES)) @ SOLID_ANGLES == pytest.approx(4 * index / (1 + index) ** 2, rel=1e-5)


def test_along_the_normal_the_analyser_gives_the_internal_share():
    metrics = LAB.run(view_deg=0, body_albedo=0.3).metrics
    assert metrics["internal_share"] == pytest.approx(2 * metrics["depolarization"] / (1 + metrics["depolarization"]))


def test_records_average_to_the_theoretical_correlation():
    runs = [LAB.run("fig4_oxide", view_deg=25, seed=seed).metrics for seed in range(10)]
    assert np.mean([run["record_correlation"] for run in runs]) == pytest.approx(
        runs[0]["speckle_correlation"], abs=0.03
    )


def test_the_example_scan_gives_the_ratio_of_its_sample(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["scan_file"]
    result = LAB.run(scan_file=file, view_deg=20)
    assert result.metrics["p_to_s"] == pytest.approx(LAB.run("fig4_oxide", view_deg=20).metrics["p_to_s"], abs=0.1)
    assert 0.1 < result.metrics["record_correlation"] < 0.8
    assert result.plots


def test_a_steep_surface_is_refused():
    with pytest.raises(radiolab.LabError, match="rms slope"):
        LAB.run(rms_height_um=2, correlation_um=1)
