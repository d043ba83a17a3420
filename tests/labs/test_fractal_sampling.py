import numpy as np
import pytest
from scipy.special import rgamma

import radiolab
from radiolab.physics.numerics.mittag_leffler import mittag_leffler
from radiolab.physics.signals.sampling import Tones

LAB = radiolab.load("fractal_sampling")
TONES, TIMES = Tones.weierstrass(1.4, 1.7, -2, 5, scramble=0.6), np.array([0, 0.37, 5.1, 2.2, 19.9])


def test_the_phasor_sum_is_the_plain_sum_over_samples():
    places = TIMES[:, None] * 7 / np.pi
    k = np.floor(places) + np.arange(-15, 17)
    assert TONES.rebuilt(TIMES, 7, 16) == pytest.approx((TONES(np.pi * k / 7) * np.sinc(places - k)).sum(axis=1))


def test_the_fractional_series_tends_to_the_sampling_theorem():
    assert TONES.tone_by_tone(TIMES, 1.2, 32, 2 - 1e-9) == pytest.approx(TONES.tone_by_tone(TIMES, 1.2, 32), abs=1e-4)


@pytest.mark.parametrize(("alpha", "beta"), [(1.1, 0.1), (1.5, 1.5), (1.9, 0.9)])
def test_poles_and_cut_continue_the_power_series(alpha, beta):
    z = np.linspace(6, 12, 13)
    series = np.polynomial.polynomial.polyval(-(z**alpha), rgamma(alpha * np.arange(90) + beta))
    assert mittag_leffler(alpha, beta, z) == pytest.approx(series, abs=2e-6)


def test_a_tone_and_its_alias_share_their_samples_and_double_the_error():
    tone, instants = Tones(np.ones(1), np.array([3.1]), np.zeros(1)), np.pi / 1.2 * np.arange(20)
    assert np.cos(tone.aliases(1.2) * instants) == pytest.approx(tone(instants))
    times = np.random.default_rng(1).uniform(0, 1e4, 5000)
    assert np.std(tone.rebuilt(times, 1.2, 64) - tone(times)) == pytest.approx(tone.alias_error(1.2), rel=0.03)


def test_a_random_walk_has_the_dimension_of_three_halves(tmp_path):
    walk = np.random.default_rng(2).standard_normal(8000).cumsum()
    np.savetxt(file := tmp_path / "walk.csv", np.column_stack([np.arange(8000), walk]), delimiter=",")
    assert LAB.run(record_file=file).metrics["dimension_estimate"] == pytest.approx(1.5, abs=0.03)


def test_the_example_record_has_the_dimension_that_it_states(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["record_file"]
    result = LAB.run(record_file=file)
    assert result.metrics["dimension_estimate"] == pytest.approx(1.3, abs=0.04)
    assert result.plots


def test_a_huge_record_is_refused(tmp_path):
    np.savetxt(file := tmp_path / "record.csv", [(i, 1e200 * (i % 7)) for i in range(300)], delimiter=",")
    with pytest.raises(radiolab.LabError, match="too large"):
        LAB.run(record_file=file)
