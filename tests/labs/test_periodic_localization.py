import numpy as np
import pytest
from scipy import special

import radiolab
from radiolab.physics.scattering import lattice_sums, localized_sums

LAB = radiolab.load("periodic_localization")


@pytest.mark.parametrize("k", [1, 3.7, 6])
def test_ewalds_sum_is_the_series_over_rows_and_radiates_nothing(k):
    found = lattice_sums.ewald(k, 2.2 + 0.9j, 0)[0]
    assert found == pytest.approx(localized_sums.row_series(k, 2.2 + 0.9j), abs=1e-8)
    assert found.real == pytest.approx(-1, abs=1e-12)


@pytest.mark.parametrize("order", range(5))
def test_the_widest_stencil_reproduces_every_order(order):
    metrics = LAB.run(order=order, stencil_size=3, window_size=6, phase_x_deg=100, phase_y_deg=40).metrics
    assert metrics["sum_error"] < 1e-9


def test_a_wave_and_its_reverse_share_a_frequency():
    bloch = 1.1 + 0.4j
    band = lattice_sums.lowest_band(0.2, [bloch, -bloch, 1j * bloch, bloch + 2 * np.pi])
    assert band == pytest.approx(band[0], rel=1e-8)


def test_the_bloch_wave_vanishes_on_the_rods():
    k = float(lattice_sums.lowest_band(0.25, 1 + 0.5j))
    field = lattice_sums.lowest_mode(0.25, 1 + 0.5j, k, np.array([-0.25, 0, 0.25, 0.5]))
    assert abs(field[[1, 1, 0, 2], [0, 2, 1, 1]]).max() < 0.06


def test_the_smallest_stencil_cancels_the_circles_mean():
    k, weights = 2.5, localized_sums.stencil(2.5, 1)
    assert 1 + 4 * weights[1, 2] * special.j0(k) + 4 * weights[2, 2] * special.j0(k * 2**0.5) == pytest.approx(
        0, abs=1e-12
    )


def test_a_pole_has_no_value_and_a_frequency_out_of_range_is_refused():
    result = LAB.run(frequency_ghz=299.792458 / 12 / 3, phase_x_deg=120)
    assert (result.metrics["sum_imag"], result.metrics["sum_error"]) == (None, None)
    with pytest.raises(radiolab.LabError, match="kP"):
        LAB.run(frequency_ghz=24, period_mm=20)
