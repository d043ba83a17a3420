import numpy as np
import pytest

import radiolab
from radiolab.physics.guides.spiral_sheet import Spiral, scatter
from radiolab.tables import read_touchstone

LAB = radiolab.load("helix_polarizer")
SPIRAL = Spiral.resolved(6, 0.2)


@pytest.mark.parametrize("fill", [None, 0.3])
def test_four_shares_from_four_formulas_add_to_one(fill):
    waves = scatter(SPIRAL, 2.7, fill=fill, polarization=0.4, resistance=0.02, fillings=(1.2, 2.3))
    assert min(waves.shares) > 1e-4
    assert sum(waves.shares) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("fill", [None, 0.3])
def test_many_wavenumbers_at_once_give_each_its_own_waves(fill):
    many, one = (scatter(SPIRAL, k, fill=fill, resistance=0.02, fillings=(1.2, 2.3)) for k in ([2.1, 2.7], 2.7))
    assert np.array(many.shares)[:, 1] == pytest.approx(one.shares)
    assert many.on_axis(0.3)[1] == pytest.approx(one.on_axis(0.3))


def test_a_sheet_is_handed_in_tm11_but_not_in_te11():
    te11, tm11 = abs(scatter(SPIRAL, 3.0, resistance=0.05, fillings=(1, 2.5)).voltages[:, :, 0].T)
    assert te11[0] == pytest.approx(te11[1], rel=1e-9)
    assert tm11[0] != pytest.approx(tm11[1], rel=0.05)


def test_a_sheet_transmits_alike_both_ways():
    there, back = (scatter(SPIRAL, 2.4, resistance=0.1, fillings=pair).shares[0] for pair in ((1, 2), (2, 1)))
    assert there == pytest.approx(back, rel=1e-9)


def test_a_sheet_that_hardly_conducts_leaves_the_bare_interface():
    first, second = np.sqrt(np.array([1, 3]) * 2.2**2 - 1.8411838**2)
    waves = scatter(SPIRAL, 2.2, resistance=1e7, fillings=(1, 3))
    assert waves.reflection == pytest.approx((first - second) / (first + second), abs=1e-6)


def test_twice_the_functions_and_modes_change_little():
    finer = Spiral(6, 0.2, 2 * SPIRAL.sines, 2 * SPIRAL.modes)
    assert scatter(SPIRAL, 3.0).shares == pytest.approx(scatter(finer, 3.0).shares, abs=0.01)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"model": "two_arms", "winding": 2}, "at least 5"), ({"radius_mm": 10, "frequency_ghz": 7}, "cut off")],
)
def test_what_the_models_cannot_hold_is_refused(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)


def test_the_touchstone_file_holds_the_reflection(tmp_path):
    result = LAB.run(sheet_resistance_ohm=2)
    (tmp_path / "spiral.s1p").write_text(result.files["helix_polarizer.s1p"]())
    frequency, s = read_touchstone(tmp_path / "spiral.s1p")
    assert np.interp(10e9, frequency, abs(s[:, 0, 0]) ** 2) == pytest.approx(result.metrics["reflected"], abs=0.01)
