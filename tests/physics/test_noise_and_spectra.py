import numpy as np
import pytest

from radiolab.physics.signals import noise, spectra
from radiolab.physics.signals.statistics import cross_correlation


def test_red_noise_is_stationary_with_the_asked_memory():
    series = noise.red_noise(np.random.default_rng(1).standard_normal((4, 40_000)), 0.8)
    assert np.cov(series)[0] == pytest.approx(0.8 ** np.arange(4), abs=0.03)
    assert series[-1].var() == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("steps", [1, 7])
@pytest.mark.parametrize("correlation", [0, 0.3, 5, 1e4])
def test_the_integral_of_coloured_noise_is_exact_for_any_step(correlation, steps):
    total = noise.OrnsteinUhlenbeck(2, 40_000, 0.5, correlation).integrals(2 / steps, steps).sum(0)
    assert total.var() == pytest.approx(2 + (correlation and correlation * np.expm1(-2 / correlation)), rel=0.03)


def test_the_pedestal_holds_the_variance():
    x, _ = noise.hermite_nodes(9)
    coefficients = noise.hermite_coefficients(np.exp(0.5j * x))
    angle = np.linspace(-np.pi / 2, np.pi / 2, 2001)
    density = noise.pedestal_spectrum(coefficients, np.tan(angle)) / np.cos(angle) ** 2
    assert np.trapezoid(density, angle) == pytest.approx((1 - np.exp(-0.25)) / 2, rel=1e-5)


def test_a_tone_reads_its_frequency_and_amplitude():
    time = 0.1 * np.arange(3000)
    assert spectra.amplitude_spectrum(3 * np.sin(2 * time), 0.1, 8)[1].max() == pytest.approx(3, rel=0.01)
    assert spectra.strongest_frequency(5 + np.exp(-2j * time), 0.1) == pytest.approx(-2, abs=0.002)


def test_a_delaying_filter_moves_the_peak_of_correlation():
    white = np.random.default_rng(3).standard_normal(1000)
    later = noise.filtered(white, np.exp(-2j * np.pi * 3 * np.fft.rfftfreq(1000)))
    assert cross_correlation(white, later, 5)[5 + 3] == pytest.approx(1, abs=0.02)
