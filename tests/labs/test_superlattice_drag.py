import numpy as np
import pytest
from scipy.special import i0, i1, j0, jv

import radiolab
from radiolab.physics.media.superlattice import DrivenMiniband, sidebands

LAB = radiolab.load("superlattice_drag")


@pytest.mark.parametrize(("a", "ratio"), [(0.01, 30), (2, 0.5), (3, 30), (20, 0.02), (20, 4), (20, 30)])
def test_the_sidebands_conserve_probability_and_energy(a, ratio):
    mean, half_step = np.random.default_rng(1).uniform(0, np.pi, (2, 20))
    orders, chances = sidebands(a, ratio, mean, half_step)
    assert chances.sum(axis=1) == pytest.approx(1, abs=1e-9)
    assert chances @ orders == pytest.approx(0, abs=1e-6)


def test_the_folded_zone_gives_the_plain_double_sum():
    band, a = DrivenMiniband(30, 8, 6), 1.3
    k, phase = 2 * np.pi * np.arange(48) / 48, 2 * np.pi * np.arange(64) / 64
    dressed, m = -band.width / 2 * j0(a) * np.cos(k), np.fft.fftfreq(64, 1 / 64)
    energy = -band.width / 2 * np.cos(k[:, None] + a * np.cos(phase)) - dressed[:, None]
    theta = np.fft.ifft(np.fft.fft(energy) / (1j * np.where(m, m, 1))).real / band.photon
    chances = abs(np.fft.ifft(np.exp(1j * (theta - theta[:, None])))) ** 2
    able = np.exp(-np.maximum((dressed - dressed[:, None])[..., None] - m * band.photon, 0) / band.thermal)
    rate = np.average((chances * able @ m).mean(axis=1), weights=np.exp(-dressed / band.thermal))
    assert band.floquet_terms(a)[1].sum() == pytest.approx((2 * band.photon / band.width) ** 2 * rate, rel=1e-3)


def test_a_narrow_band_gives_the_papers_sum_less_the_emission():
    band, a, m = DrivenMiniband(0.1, 20, 15), 4.2, np.arange(1, 30)
    b = j0(a) * band.width / (2 * band.thermal)
    r = i1(b) / (b * i0(b))
    terms = jv(m, a) ** 2 / m * np.where(m % 2, 0.5 + r, 1.5 - r) * -np.expm1(-m * band.photon / band.thermal)
    assert band.floquet_terms(a)[1].sum() == pytest.approx(terms.sum(), rel=1e-4)


def test_floquet_becomes_boltzmann_when_hot():
    band, a = DrivenMiniband(3, 1, 1e4), np.array([0.3, 2.4, 7])
    assert band.floquet_terms(a)[1].sum(axis=1) == pytest.approx(band.classical(a, 0), rel=1e-3)


@pytest.mark.parametrize("a", [0.05, 1, 20])
def test_the_hardest_corner_has_converged(a):
    found = LAB.run(field_a=a, photon_mev=2, miniband_mev=60, temperature_k=50).metrics
    band = DrivenMiniband(60, 2, 4.30866663)
    assert found["drag_floquet"] == pytest.approx(band.floquet_terms(a, 75)[1].sum(), rel=1e-3)
    assert found["drag_paper"] == pytest.approx(band.absorption_terms(a, 300)[1].sum(), rel=1e-3)


def test_inputs_outside_the_theory_are_flagged():
    assert not LAB.run(relaxation_ps=2).warnings
    assert "relaxation time" in LAB.run().warnings[0]
    assert "golden rule" in LAB.run("classical_limit", deformation_ev=15, period_nm=5).warnings[0]
