import numpy as np
import pytest
from scipy.integrate import solve_ivp

import radiolab
from radiolab.physics.dynamics.cyclotron import Resonance

LAB = radiolab.load("autoresonance")
PHASES = np.linspace(-3, 3, 37)


@pytest.mark.parametrize("index", [0, 0.9, 1.1])
def test_the_orbit_is_that_of_lorentzs_force_in_the_laboratory(index):
    wave = Resonance(index, 0.01, 0.5, 1)

    def rates(time, state):
        momentum, phase = state[:3], time - index * state[3]
        velocity, force = (
            momentum / np.sqrt(1 + momentum @ momentum),
            0.01 * np.array([np.cos(phase), np.sin(phase), 0]),
        )
        magnetic = index * np.cross([0, 0, 1], force) - [0, 0, wave.cyclotron_ratio]
        return [*(force + np.cross(velocity, magnetic)), velocity[2]]

    end = solve_ivp(rates, (0, 120), [0.5 * np.cos(1), 0.5 * np.sin(1), 1, 0], "DOP853", rtol=1e-8).y[:3, -1]
    gain = wave.follow("exact", 1, 120, angle_step=0.01).final_gain[0]
    assert gain == pytest.approx(np.sqrt(1 + end @ end) - wave.gamma, abs=2e-5)


def test_exact_orbits_keep_their_hamiltonian():
    wave = Resonance(0.5, 0.001, 0.5, 1)
    run = wave.follow("exact", PHASES, 4000)
    # A record's phase is half a step older than its gain.
    rate = (wave.index**2 - 1) * run.gain / (wave.gamma + run.gain)
    phase = run.phase + rate * run.first.time[1] / 2
    energy = (wave.index**2 - 1) * run.gain**2 / 2 - 0.001 * wave.transverse_momentum(run.gain) * np.sin(phase)
    assert np.ptp(run.gain) > 0.08
    assert np.ptp(energy, axis=0).max() < 2e-3 * 0.001 * wave.p_perp


@pytest.mark.parametrize("model", ["exact", "pendulum", "linear"])
def test_hundreds_of_swings_keep_their_phase(model):
    wave = Resonance(0, 0.01, 0.5, 0)
    usual, fine = (wave.follow(model, 0, 20_000, angle_step=angle).first.gain for angle in (0.05, 0.01))
    assert usual[-1] == pytest.approx(fine[-1], abs=0.02 * fine.max())


def test_noise_without_a_wave_gives_no_energy():
    run = Resonance(0.9, 0, 0.5, 1).follow("exact", np.zeros(4000), 100, 0.002, filmed=4000)
    assert not run.gain.any()
    assert np.cos(run.phase[-1]).mean() == pytest.approx(np.exp(-0.2), abs=0.015)


@pytest.mark.parametrize(("index", "strength"), [(0.5, 0.001), (0.5, 0.01), (1, 0.001), (1.1, 0.001)])
def test_the_linear_model_meets_its_theory_within_the_stated_error(index, strength):
    wave = Resonance(index, strength, 0.5, 1)
    run = wave.follow("linear", np.full(3000, wave.stable_phase), 2000, 1e-4)
    misses = (run.moments[1] - wave.linear_mean_square(1e-4, run.time))[10:] / run.mean_square_error[10:]
    assert 0.2 < abs(misses).max() < 4


def test_the_seed_decides_the_sample():
    first, again, other = (LAB.run(seed=seed, particles=100).metrics["mean_gain"] for seed in (5, 5, 6))
    assert first == again != other


def test_a_wave_that_the_electron_outruns_has_no_resonance():
    result = LAB.run(refractive_index=1.2, p_parallel=5)
    assert set(result.metrics.values()) == {None}
    assert "outruns" in result.warnings[0]
