import numpy as np
import pytest
from scipy.signal import windows

import radiolab
from radiolab.physics.antennas import tapers
from radiolab.physics.antennas.arrays import Lattice, PlanarArray
from radiolab.physics.antennas.patterns import sphere_mean
from radiolab.tables import table_text

LAB = radiolab.load("planar_sidelobes")


@pytest.mark.parametrize("element", ["isotropic", "cosine"])
def test_pair_sums_equal_the_power_integrated_over_the_sphere(element):
    lattice = Lattice(5, 4, 0.7, 0.45, 0.2)
    weights = np.random.default_rng(1).normal(size=(5, 4, 2)) @ [1, 1j]
    array = lattice.array(weights, element)

    def power(theta, phi):
        u, v = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)
        return array.power(u.ravel(), v.ravel()).reshape(u.shape)

    integrated = sphere_mean(power, 40, np.pi if element == "isotropic" else np.pi / 2)
    assert array.mean_power() == pytest.approx(integrated, rel=1e-9)
    assert lattice.mean_power(weights, element) == pytest.approx(integrated, rel=1e-9)


@pytest.mark.filterwarnings("ignore:This window is not suitable")
@pytest.mark.parametrize(("count", "level"), [(3, -15), (16, -30), (33, -60), (64, -15)])
def test_tapers_are_scipys_windows(count, level):
    assert tapers.chebyshev(count, level) == pytest.approx(windows.chebwin(count, -level), abs=1e-9)
    assert tapers.taylor(count, level) == pytest.approx(windows.taylor(count, 5, -level), abs=1e-12)


def test_scattered_elements_follow_the_direct_sum():
    x, y, w = np.random.default_rng(2).uniform(-4, 4, (3, 50))
    u = np.linspace(-1, 1, 130)
    direct = np.exp(2j * np.pi * (np.outer(u, x) + 0.3 * y)) @ w
    assert PlanarArray(x, y, w).factor_map(u, np.array([0.3]))[0] == pytest.approx(direct)
    assert PlanarArray(x, y, w).factor(u, np.full(130, 0.3)) == pytest.approx(direct)


def test_a_grating_lobe_on_its_way_in_counts_at_the_horizon():
    metrics = LAB.run("square", element="isotropic", dx_wl=0.95).metrics
    horizon = abs(np.sin(16 * np.pi * 0.95) / (16 * np.sin(np.pi * 0.95)))
    assert metrics["sidelobe_db"] == pytest.approx(20 * np.log10(horizon), abs=0.01)
    assert metrics["worst_sidelobe_db"] == pytest.approx(metrics["sidelobe_db"], abs=0.01)


def test_one_element_has_no_lobes():
    metrics = LAB.run(nx=1, ny=1, steer_deg=20).metrics
    assert (metrics["sidelobe_db"], metrics["beamwidth_deg"]) == (None, None)
    assert metrics["directivity_dbi"] == pytest.approx(0, abs=1e-9)


def test_an_empty_outline_is_refused():
    with pytest.raises(radiolab.LabError, match="empty"):
        LAB.run(outline="octagon", corner_cut=32)


def test_a_file_of_the_same_elements_gives_the_same_metrics(tmp_path):
    array = Lattice(8, 6, 0.696, 0.781, 0.195).array().steered(np.sin(np.radians(10)))
    file = tmp_path / "layout.csv"
    file.write_text(table_text({"phase_deg": np.angle(array.weights, deg=True), "x_wl": array.x, "y_wl": array.y}))
    assert LAB.run(layout_file=file).metrics == pytest.approx(LAB.run(nx=8, ny=6, steer_deg=10).metrics, abs=0.02)


def test_the_example_layout_has_no_grating_lobe(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["layout_file"]
    assert LAB.run(layout_file=file, steer_deg=50).metrics["worst_sidelobe_db"] < -8


def test_the_corner_study_ends_on_the_rhombus():
    principal = LAB.study("corner_cut").plots[0].layers[0]
    assert principal.y[15] == LAB.run("fig2_rhombus").metrics["sidelobe_db"]
