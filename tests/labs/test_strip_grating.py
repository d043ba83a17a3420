import numpy as np
import pytest

import radiolab
from radiolab.physics.scattering.floquet_strips import StripGrating
from radiolab.physics.scattering.strip_references import galerkin_transmission

LAB = radiolab.load("strip_grating")


@pytest.mark.parametrize(("period", "slot", "degrees"), [(4.9, 0.95, 80), (3.3, 0.05, 10), (1.4, 0.3, 55)])
def test_the_readouts_agree_with_galerkins_method_and_conserve_power(period, slot, degrees):
    metrics = LAB.run(period_wl=period, slot_ratio=slot, angle_deg=degrees).metrics
    passed = metrics["transmission_0"] * np.exp(1j * np.radians(metrics["transmission_phase_deg"]))
    assert passed == pytest.approx(galerkin_transmission(period, slot, np.radians(degrees), 24, 2000), abs=1e-4)
    assert metrics["transmitted_power"] + metrics["reflected_power"] == pytest.approx(1, abs=1e-10)


@pytest.mark.parametrize("polarization", ["E", "H"])
def test_a_beam_sent_back_along_order_minus_one_returns_the_same_power(polarization):
    period, angle = 1.3, 0.3
    there, back = (
        StripGrating(0.35, a, polarization).orders(period, 80) for a in (angle, np.arcsin(1 / period - np.sin(angle)))
    )
    assert there.power(there.reflected)[79] == pytest.approx(back.power(back.reflected)[79], rel=1e-5)


def test_e_vanishes_on_the_metal_and_h_is_continuous_through_the_slot():
    plane = np.array([0, 1e-9])
    on_metal = StripGrating(0.4, 0.5).orders(0.9, 150).field(np.linspace(0.3, 0.7, 9), plane)
    below, above = StripGrating(0.4, 0.5, "H").orders(0.9, 150).field(np.linspace(-0.1, 0.1, 9), plane)
    assert abs(on_metal).max() < 2e-3
    assert below == pytest.approx(above, abs=4e-3)


def test_too_few_harmonics_are_reported_though_power_balances():
    result = LAB.run(harmonics=2, slot_ratio=0.75)
    assert result.metrics["transmitted_power"] + result.metrics["reflected_power"] == pytest.approx(1, abs=1e-10)
    assert "off by" in result.warnings[0]
    assert "left out" in LAB.run(harmonics=2, period_wl=3).warnings[0]
