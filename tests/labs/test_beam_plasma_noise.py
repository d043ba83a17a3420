from dataclasses import replace

import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics.single_wave import Amplifier

LAB = radiolab.load("beam_plasma_noise")


@pytest.mark.parametrize(("detuning", "density"), [(0, 1), (1.5, 1.1), (-2, 0.9)])
def test_momentum_and_energy_are_conserved_through_trapping(detuning, density):
    passage = Amplifier(0.01, 20, detuning, electrons=256).run(density=density, film=True)
    power = abs(passage.wave) ** 2
    potential = -2 * (passage.wave[:, None] * np.exp(1j * passage.phase)).imag
    assert power.max() > 0.1
    assert np.ptp(power - density * passage.lag.mean(1)) < 1e-4
    assert np.ptp((passage.lag**2 / 2 + potential).mean(1)) < 1e-3


def test_a_weak_signal_is_the_sum_of_three_waves():
    tube = Amplifier(1e-6, 8, detuning=0.7, damping=0.3, electrons=16)
    passage = tube.run()
    assert passage.wave == pytest.approx(tube.small_signal(passage.place), rel=1e-4)


def test_a_denser_beam_is_the_same_tube_rescaled():
    tube = Amplifier(0.01, 5, electrons=128, step=0.025)
    longer = replace(tube, signal=0.0025, length=10, step=0.05)
    assert tube.run(density=8).wave == pytest.approx(4 * longer.run().wave, rel=1e-8)


def test_a_linear_tube_passes_on_the_noise_of_its_input():
    metrics = LAB.run("small_signal", noise="amplitude", noise_rms=0.1).metrics
    assert metrics["noise_to_carrier_db"] == pytest.approx(-20, abs=0.01)


def test_a_weak_flicker_gives_the_pedestal_factor():
    metrics = LAB.run(length=7, noise_rms=0.01).metrics
    carrier = (0.01 * 10 ** (metrics["gain_db"] / 20)) ** 2 / 2
    expected = 10 * np.log10(metrics["pedestal_density"] * 0.01**2 / carrier)
    assert metrics["noise_to_carrier_db"] == pytest.approx(expected, abs=0.02)
