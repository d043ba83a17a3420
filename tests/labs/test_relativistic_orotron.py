from dataclasses import replace

import numpy as np
import pytest

from radiolab.physics.dynamics.orotron import Orotron


@pytest.mark.parametrize(
    "tube",
    [
        Orotron(-5, 1.0),
        Orotron(-8, 2.5, 0.1, "cosine"),
        Orotron(-5, 1.3, 0.1, wave_magnetic_field=False),
        Orotron(-4, 1.0, 0.6, tilt=0.005, bump=0.2),
    ],
)
def test_the_energy_that_the_electrons_lose_is_the_work_done_on_the_mode(tube):
    transit = replace(tube, refinement=3).transit(90)
    assert transit.efficiency == pytest.approx(tube.efficiency_at_balance(90, 1 / transit.slope.real), rel=2e-3)


@pytest.mark.parametrize("envelope", ["uniform", "cosine", "gaussian"])
def test_a_weak_field_gives_the_linear_theory(envelope):
    tube = Orotron(-6, 1.7, envelope=envelope, straight=True)
    assert tube.transit(0).slope == pytest.approx(complex(tube.straight_small_signal(-6)), rel=1e-3)


def test_a_magnet_alone_does_no_work_and_guides_the_beam():
    tube = Orotron(-5, 1.0, 1.0, tilt=-0.004, bump=0.2, layers=3, phases=1)
    paths = tube.paths(0)
    assert paths.energy == pytest.approx(1, abs=1e-6)
    assert paths.height == pytest.approx(tube.field_line(paths.place[:, None], paths.height[0]), abs=0.02)


def test_more_electrons_and_steps_change_little():
    tube = Orotron(-5, 1.3, 0.1)
    finer = replace(tube, layers=64, phases=64, refinement=2)
    assert tube.transit(95).efficiency == pytest.approx(finer.transit(95).efficiency, rel=0.01)


def test_a_part_filled_block_of_electrons_is_flown_like_a_full_one():
    few, many = (Orotron(-5, layers=1, phases=phases).paths(80).energy[-1] for phases in (5, 200))
    assert np.allclose(few, many[::40])
