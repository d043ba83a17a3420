import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import C
from radiolab.physics.numerics.roots import first_fall
from radiolab.physics.signals.recirculation import RecirculatingRadar, position, square_grid

TX, RX, CARRIERS, PULSE = square_grid(3, 0.05), square_grid(3, 0.15), 3e9 + 25e6 * np.arange(9), 0.5e-6


def delays(point):
    return np.add.outer(np.linalg.norm(point - TX, axis=1), np.linalg.norm(point - RX, axis=1)) / C


@pytest.mark.parametrize("gain", [0, 0.5, 0.95])
@pytest.mark.parametrize("offset", [0.013, 6, 40, 80])
def test_the_closed_form_is_the_sum_over_trips(gain, offset):
    target, trial = position(200), position(200 + offset, 0.02, -0.01)
    lag, trips, q = (delays(trial) - delays(target))[..., None], np.arange(1, 400), gain**2
    echoes = q ** (trips - 1) * np.exp(2j * np.pi * trips * CARRIERS[:, None, None] * lag)
    direct = (1 - q) / 81 * abs(np.sum(echoes * np.maximum(0, 1 - trips * abs(lag) / PULSE)))
    assert RecirculatingRadar(TX, RX, CARRIERS, PULSE, gain).ambiguity(target, trial) == pytest.approx(direct, abs=1e-9)


def test_the_spectral_integral_converges_to_the_echo_sum():
    radar, trials = RecirculatingRadar(TX, RX, CARRIERS, PULSE, 0.8), position(150.002, np.linspace(0, 0.1, 7))
    assert radar.ambiguity(position(150), trials, 1024) == pytest.approx(
        radar.ambiguity(position(150), trials), abs=1e-3
    )


def test_two_targets_share_one_loop():
    radar, targets, trial = (
        RecirculatingRadar(TX, RX, CARRIERS, PULSE, 0.9),
        position(100, [-0.05, 0.05]),
        position(100, [0.03]),
    )
    phasors = [np.exp(2j * np.pi * CARRIERS[:, None] * (delays(trial[0]) - delays(target))) for target in targets]
    echo, total = np.ones((9, 9), complex), 0
    for trip in range(200):
        echo = echo * (phasors[0] + phasors[1]) / 2  # each trip meets both targets
        total += 0.81**trip * echo.mean()
    assert radar.image(targets, trial)[0] == pytest.approx(0.19 * total)
    added = (radar.image(targets[:1], trial) + radar.image(targets[1:], trial)) / 2
    assert abs(added[0] - 0.19 * total) > 0.05


def test_a_dip_between_samples_is_found():
    assert first_fall(lambda x: 0.999 + (x - 0.55) ** 2, 1, 0.1, 3) == pytest.approx(0.55 - 0.001**0.5)
    assert first_fall(lambda x: 1.001 + (x - 0.55) ** 2, 1, 0.1, 3) is None


def test_a_target_in_the_blind_range_is_refused():
    with pytest.raises(radiolab.LabError, match="overlap"):
        radiolab.load("mimo_superresolution").run(pulse_us=1)
