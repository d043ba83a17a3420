import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics.random_medium import Noise, spatial_power, temporal_beam_plasma

LAB = radiolab.load("beam_plasma_fluctuations")


@pytest.mark.parametrize("white", [True, False])
@pytest.mark.parametrize("system", [spatial_power(1), temporal_beam_plasma(0.9, 0.02)], ids=["space", "time"])
def test_realisations_average_to_the_exact_moments(system, white):
    noise = Noise(0.25, 0.8, white)
    signal = np.exp(system.realisations(noise, 8, 2, 20_000)[-1])
    for sample, moment in ((signal, system), (abs(signal) ** 2, system.squared())):
        exact = np.exp(moment.averaged(noise, 1e-3).log_signal(8, 1)[0])
        assert abs(sample.mean() - exact) < 4 * sample.std() / np.sqrt(sample.size)
    assert abs(signal).std() > 0.1 * abs(signal).mean()


def test_short_clumps_act_as_white_noise():
    short, white = (spatial_power(3).averaged(Noise(3, 0.002, white)).growth for white in (False, True))
    assert short - 3 == pytest.approx(white - 3, rel=0.01)


def test_the_product_system_and_the_second_power_agree():
    noise = Noise(0.3, 2, False)
    squared, power = spatial_power(1).squared().averaged(noise), spatial_power(2).averaged(noise)
    assert squared.log_signal(20, 4) == pytest.approx(power.log_signal(20, 4), rel=1e-6)


def test_the_clean_waves_obey_the_dispersion_relation():
    k, ratio = 0.8, 0.03
    omega = k * np.linalg.eigvals(temporal_beam_plasma(k, ratio).steady) / 1j
    assert 1 / omega**2 + ratio / (omega - k) ** 2 == pytest.approx(np.ones(4))


def test_the_seed_moves_the_sample_and_nothing_else():
    first, again, other = (LAB.run(seed=seed, realisations=100).metrics for seed in (5, 5, 6))
    assert first == again
    assert [name for name in first if first[name] != other[name]] == ["typical_gain_db"]
