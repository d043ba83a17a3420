import numpy as np
import pytest

import radiolab
from radiolab.physics import ModelError
from radiolab.physics.antennas import feeds
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.numerics.quadrature import gauss

LAB = radiolab.load("reflector")


def test_the_beam_carries_the_power_that_the_dish_catches():
    dish, feed = Paraboloid(40, 30), feeds.open_guide(0.9)
    theta, weights = gauss(0, np.pi / 2, 300)
    gain = np.mean(np.abs(dish.far_field(feed, theta)) ** 2, axis=0)
    assert gain @ (weights * np.sin(theta)) / 2 == pytest.approx(dish.spillover_efficiency(feed), rel=0.005)


def test_the_pattern_on_the_axis_is_the_gain():
    dish, feed = Paraboloid(30, 12), feeds.open_guide(0.6)
    gain = dish.aperture_efficiency(feed, 0.6) * (30 * np.pi) ** 2
    assert np.abs(dish.far_field(feed, 0, 0.6)).ravel() ** 2 == pytest.approx([gain, gain], rel=1e-9)


def test_a_split_beam_has_no_width():
    metrics = LAB.run(feed_radius_wl=2.5).metrics
    assert (metrics["beamwidth_e_deg"], metrics["sidelobe_e_db"]) == (None, None)


def test_a_guide_below_cutoff_is_refused():
    with pytest.raises(ModelError, match="cut off"):
        feeds.open_guide(0.29)
