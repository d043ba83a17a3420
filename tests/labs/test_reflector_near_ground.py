import numpy as np
import pytest

import radiolab
from radiolab.physics.scattering.open_arc import Arc, ArcReflector

LAB = radiolab.load("reflector_near_ground")


@pytest.mark.parametrize(
    "settings",
    [
        {"ka": 20, "half_angle_deg": 45, "height_wl": 3.7, "elevation_deg": 80, "ground_permittivity": 3, "kb": 0},
        {"ka": 90, "height_wl": 8.5, "elevation_deg": 2, "ground_loss": 1000, "feed_position": 0.65},
    ],
)
def test_close_to_the_ground_the_feeds_power_goes_to_sky_and_soil(settings):
    assert LAB.run(**settings).metrics["power_balance"] == pytest.approx(1, abs=1e-5)


def test_more_terms_change_nothing():
    coarse, fine = (ArcReflector(Arc(12, 0.7, extra), 1, 0.1, 9.2, 0.1 + 0.05j).fed_at(0.6) for extra in (16, 40))
    assert coarse.directivity([0.1, 2.5]) == pytest.approx(fine.directivity([0.1, 2.5]), rel=1e-5)


def test_the_near_field_meets_the_impedance_condition():
    impedance, step = 0.25 + 0.05j, 1e-4
    fed = ArcReflector(Arc(5, 0.5), 2, 0.05, 5, impedance).fed_at(0.5)
    below, on, above = fed.near_field(np.linspace(-8, 25, 12), np.array([-step, 0, step]))
    assert (above - below) / (2 * step) == pytest.approx(2j * np.pi * impedance * on, abs=2e-3 * abs(on).max())


def test_a_mirror_in_the_ground_is_refused():
    with pytest.raises(radiolab.LabError, match="clear the ground"):
        LAB.run(height_wl=5)
