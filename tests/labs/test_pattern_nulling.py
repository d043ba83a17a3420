import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas import nulling

LAB = radiolab.load("pattern_nulling")


@pytest.mark.parametrize(("elements", "spacing", "angle"), [(7, 0.5, -28), (40, 0.8, 58), (128, 0.5, 12)])
def test_the_null_and_its_companion_are_both_nulls(elements, spacing, angle):
    line = {"elements": elements, "spacing_wl": spacing}
    first = LAB.run(**line, null_deg=angle).metrics
    second = LAB.run(**line, null_deg=first["second_null_deg"]).metrics
    assert first["null_depth_db"] < -240
    assert second["chi_used"] == pytest.approx(first["chi_used"])


def test_the_cancelling_beam_is_the_least_change():
    row = nulling.beam(12, 0.7).conj()[None]
    least = np.linalg.lstsq(row, -row @ np.ones(12), rcond=None)[0]
    assert nulling.cancelling_beam(np.ones(12, complex), 0.7) == pytest.approx(least)


def test_the_rounding_floor_is_the_mean_over_many_nulls():
    random = np.random.default_rng(1)
    weights = random.uniform(0.5, 1.5, 64) * np.exp(0.3j * random.normal(size=64))
    errors = abs(np.fft.fft(nulling.quantize(weights, 8, 10) - weights)) ** 2 / abs(weights.sum()) ** 2
    assert errors.mean() == pytest.approx(nulling.rounding_floor(weights, 8, 10), rel=0.25)


@pytest.mark.parametrize(("angle", "cause"), [(1, "main beam"), (89, "swamp")])
def test_impossible_nulls_are_refused(angle, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(null_deg=angle)
