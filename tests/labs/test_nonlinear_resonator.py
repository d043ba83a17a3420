import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import j1, jn_zeros

import radiolab
from radiolab.physics import ModelError
from radiolab.physics.dynamics.lossy_mode import LossyMode
from radiolab.physics.guides.reentrant_cavity import ReentrantMode

LAB = radiolab.load("nonlinear_resonator")


@pytest.mark.parametrize("gap", [0.7, 0.7 - 1e-4, 0.7 - 1e-12])
def test_vanishing_posts_leave_the_bessel_mode(gap):
    mode, zero, r = ReentrantMode(0.7, 0.4, gap, 32), jn_zeros(0, 1)[0], np.linspace(-0.9, 0.9, 7)
    assert mode.wavenumber == pytest.approx(zero, rel=1e-3)
    assert mode.field(r, 0.1)[2] == pytest.approx(r * j1(zero * r) / (zero * j1(zero)), abs=2e-3)


@pytest.mark.parametrize("shape", [(1, 0.3, 0.3), (2, 0.1, 0.1), (0.2, 0.8, 0.01)])
def test_the_mode_converges_despite_the_edge(shape):
    usual, finer = ReentrantMode(*shape), ReentrantMode(*shape, 80)
    assert usual.wavenumber == pytest.approx(finer.wavenumber, rel=5e-4)
    assert usual.cubic_overlap == pytest.approx(finer.cubic_overlap, rel=0.01)


def test_the_source_supplies_what_the_medium_absorbs():
    mode = LossyMode(100, 0.05, 0.011)
    record = mode.ring(0.6, 2, 0.1, 5000, 2)
    assert abs(record.line(0.5)[0]) > 0.5
    assert -0.6 * record.line(1)[0].imag / 2 == pytest.approx((record.x * mode.current(record.x)).mean(), rel=1e-3)


def test_the_stepper_follows_scipy():
    mode = LossyMode(30, 0.2, 0.1)
    x = mode.ring(2, 1.3, 1, 0, 4).x.ravel()
    times = np.arange(x.size) * 8 * np.pi / 1.3 / x.size

    def rates(t, state):
        return [state[1] - mode.current(state[0]) + 2 * np.sin(1.3 * t), -state[0]]

    assert x == pytest.approx(solve_ivp(rates, (0, times[-1]), [1, 0], "DOP853", times, rtol=1e-9).y[0], abs=1e-4)


def test_a_current_that_rises_with_the_field_never_divides():
    mode = LossyMode(100, 0.99 * np.sqrt(3 * 0.05 / 100), 0.05)
    assert mode.floquet_growth(np.geomspace(0.01, 5, 15)[:, None], np.linspace(0.5, 3.5, 31)).max() < 0


def test_the_half_wave_dies_at_the_floquet_rate():
    mode = LossyMode(100, 0.05, 0.011)
    early, late = (abs(mode.ring(0.2, 2, 0.1, time, 2).line(0.5)[0]) for time in (1000 * np.pi, 1500 * np.pi))
    assert mode.floquet_growth(0.2, 2) == pytest.approx(np.log(late / early) / (500 * np.pi), rel=1e-3)


def test_the_least_bias_is_the_averaged_theorys():
    metrics = LAB.run().metrics
    least = np.sqrt(6 * 0.001 * metrics["cubic_overlap"] / 100) / metrics["quadratic_overlap"]
    assert LAB.task("least_bias").solve(LAB.runner) == pytest.approx(least, rel=0.01)


def test_a_run_near_the_threshold_says_that_it_has_not_settled():
    assert "still change" in LAB.run("divider", drive=0.32).warnings[0]
    assert not LAB.run("divider").warnings


def test_an_unlimited_medium_is_refused():
    result = LAB.run(quadratic_loss=0.05, cubic_loss=1e-4)
    assert result.metrics["forced_amplitude"] is None and result.metrics["cubic_overlap"] > 1
    with pytest.raises(ModelError, match="cubic loss"):
        LossyMode(100, 0.1).ring(1, 2, 0, 10, 2)
