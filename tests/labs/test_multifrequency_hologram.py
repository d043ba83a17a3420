import numpy as np
import pytest

import radiolab
from radiolab.physics.signals.imaging import Turntable, brightest_voxel_share

LAB = radiolab.load("multifrequency_hologram")
STEPS = np.arange(16) / 16
TABLE = Turntable(32e-6 * STEPS, STEPS, 3e14 + 12.8e9 * STEPS, 1e4)


def test_focusing_keeps_the_energy_of_the_record():
    hologram = TABLE.record([(0.03, 0.02, -0.05), (-0.07, 0.01, 0.02)], [1, 0.5])
    assert TABLE.focus(hologram).power.mean() == pytest.approx(np.sum(abs(hologram) ** 2))


def test_a_point_off_the_grid_leaks_as_the_dirichlet_kernel_says():
    cells = np.array([2.3, -1.4, 3.2])
    power = TABLE.focus(TABLE.record(cells * TABLE.cells, [1])).power
    assert power.max() / power.sum() == pytest.approx(brightest_voxel_share(cells, 16), rel=0.005)


def test_a_small_defocus_costs_its_mean_square_phase():
    metrics = LAB.run("defocus", rotation_urad=1e5, bandwidth_ghz=0.1, samples=64).metrics
    rms_phase = 2 * np.pi * 0.9 * 0.1**2 / (0.03 * np.sqrt(180))
    assert metrics["focus_db"] == pytest.approx(-10 / np.log(10) * rms_phase**2, rel=0.03)


def test_the_bare_record_gives_the_same_image(tmp_path):
    table = Turntable(32e-6 * STEPS, STEPS, 299792458e6 + 12.8e9 * STEPS, 1e4)
    np.save(file := tmp_path / "record.npy", table.record([(0.05, 0.03, 0)], [1]))
    own, known = LAB.run(hologram_file=file).metrics, LAB.run(samples=16, arm_cm=5, aspect_deg=90, height_cm=3).metrics
    assert own == pytest.approx(known | {"focus_db": None, "coupling_rad": None}, abs=1e-4)


def test_the_example_shows_the_brightest_point_of_its_letter(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["hologram_file"]
    result = LAB.run(hologram_file=file)
    assert (result.metrics["peak_x_cm"], result.metrics["peak_z_cm"]) == pytest.approx((-60, -90), abs=8)
    assert result.metrics["peak_y_cm"] is None
    assert result.plots


def test_too_wide_a_band_is_refused():
    with pytest.raises(radiolab.LabError, match="half the start frequency"):
        LAB.run("defocus", bandwidth_ghz=6)
