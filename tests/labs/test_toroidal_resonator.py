import numpy as np
import pytest

import radiolab
from radiolab.physics.guides.torus import RectangularMode, RoundMode, round_levels

LAB = radiolab.load("toroidal_resonator")


@pytest.mark.parametrize(
    "mode", [RoundMode("E", 2, 1), RoundMode("H", 0, 2), RoundMode("H", 1, 1, "odd"), RoundMode("H", 3, 1)]
)
def test_the_corrected_value_errs_in_the_fourth_order(mode):
    thin, fat = (mode.exact(c).k - mode.corrected(c) for c in (0.02, 0.04))
    assert fat / thin == pytest.approx(16, rel=0.02)


def test_a_fat_ring_is_converged_and_found_among_the_levels():
    mode = RoundMode("H", 4, 1)
    k = mode.exact(0.8).k
    assert k == pytest.approx(mode.exact(0.8, extra_degree=22).k, abs=1e-9)
    assert abs(round_levels("H", "even", 0.8) - k).min() < 1e-6


@pytest.mark.parametrize("wave_type", ["E", "H"])
def test_the_rectangular_field_solves_its_equation_and_wall_condition(wave_type):
    mode, x = RectangularMode(wave_type, 2, 1, 1), np.linspace(-1, 1, 2001)
    psi = mode.stream(0.8, x, np.array([0.3]))[0]
    slope = np.gradient(psi, x, edge_order=2)
    residual = np.gradient(slope, x) - slope / (1.25 + x) + (mode.exact(0.8) ** 2 - mode.axial**2) * psi
    assert abs(residual[2:-2]).max() < 1e-3 * abs(psi).max()
    assert abs((psi if wave_type == "E" else slope)[[0, -1]]).max() < 1e-4 * abs(psi).max()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"poloidal_index": 0, "parity": "odd"}, "no odd form"),
        ({"section": "rectangular", "width_index": 0, "height_index": 0}, "static"),
        ({"section": "rectangular", "wave_type": "E", "height_index": 0}, "type E"),
    ],
)
def test_modes_that_do_not_exist_are_refused(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)


def test_every_halving_exercise_follows_its_power_law():
    tasks = {task.prompt: task for task in (LAB.task("halving", seed) for seed in range(300))}
    for task in tasks.values():
        assert any(task.judge(factor, LAB.runner) for factor in (4, 16, 64)), task.prompt
