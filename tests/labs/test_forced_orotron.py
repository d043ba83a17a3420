import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics.locking import Oscillator, evolve

LAB = radiolab.load("forced_orotron")
FIELD = np.linspace(0, 3, 33)


@pytest.mark.parametrize("shear", [0, 2])
def test_a_weak_signal_locks_over_adlers_band(shear):
    band = Oscillator(FIELD, 2 - FIELD**2 + 1j * shear * (FIELD**2 - 1)).locking_band(1e-4)
    assert band == pytest.approx(1e-4 * np.hypot(1, shear) * np.array([-1, 1]), rel=1e-3)


def test_outside_the_band_the_beat_is_adlers():
    motion = evolve(FIELD, np.array([2 - FIELD**2 + 0j]), 0.03, 0.05, 1, record_time=20 * np.pi / 0.04, substeps=2)
    assert np.ptp(np.unwrap(np.angle(motion.amplitude))) == pytest.approx(20 * np.pi, rel=0.01)


def test_a_rocked_linear_gain_follows_its_integral():
    gains = np.linspace(0.5, 1.5, 5)[:, None] + 0j * FIELD
    motion = evolve(FIELD, gains, 0, 0, 1, modulation=2, settle_time=0, record_time=10)
    assert motion.amplitude == pytest.approx(np.exp(0.25 * (1 - np.cos(2 * motion.time))), rel=1e-6)


def test_the_run_locks_just_inside_the_band_and_not_outside():
    edge = LAB.run().metrics["lock_high"]
    inside, outside = (LAB.run(detuning=edge + step).metrics for step in (-0.01, 0.01))
    assert inside["mean_amplitude"] == pytest.approx(inside["locked_amplitude"], rel=1e-4)
    assert outside["locked_amplitude"] is None
    assert inside["lyapunov"] < -0.02 < outside["lyapunov"]
