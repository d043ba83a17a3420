from dataclasses import replace

import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics.heated_wire import HeatedWire, Slopes

LAB = radiolab.load("bolometer")
WIRE = HeatedWire(20e-6, 4e-3, 1.0, 0.05, Slopes(1.2e-3, 1e-3, 0.187e-3, 0.3e-3, -0.15e-3))


def test_the_heat_stored_is_the_power_kept():
    heating = WIRE.heating()
    absorbed, to_air, to_supports = np.transpose([WIRE.power_balance(rise) for rise in heating.rise])
    assert to_supports[-1] > 0.1 * absorbed[-1]  # or the balance would not test this term
    assert absorbed[-1] == pytest.approx(to_air[-1] + to_supports[-1], rel=1e-9)
    steady = np.append(heating.rise[-1], 0)
    z = np.append(WIRE.places, 1)
    heat = steady * (1 + WIRE.slopes.capacity * steady / 2)
    joules = 21450 * 133.5 * np.pi * WIRE.diameter**2 / 4 * WIRE.length * (np.trapezoid(heat, z) + heat[0] * z[0])
    assert np.trapezoid(absorbed - to_air - to_supports, heating.time * WIRE.tau) == pytest.approx(joules, rel=2e-3)


def test_the_linear_wire_follows_its_cosine_series_at_all_times():
    wire = replace(WIRE, slopes=Slopes())
    heating, mu = wire.heating(), (np.arange(200) + 0.5) * np.pi
    rate = 1 + wire.kappa * mu**2
    terms = (
        0.038 / (0.03 * 2e-3) * np.exp(-((mu * wire.sigma) ** 2) / 2) / rate * -np.expm1(-np.outer(heating.time, rate))
    )
    assert heating.rise == pytest.approx(terms @ np.cos(np.outer(mu, wire.places)), abs=5e-4 * heating.rise.max())


def test_it_settles_on_the_verge_of_runaway_and_not_beyond():
    """With constant loss and no conduction the centre settles at f / (1 - q f)."""
    settings = {"loss_slope_per_kk": 0, "absorption_slope_per_kk": 2, "capacity_slope_per_kk": 0.5, "conduction": False}
    per_watt = 0.038 / (0.03 * 5e-3 * 0.03 * np.sqrt(2 * np.pi))
    assert LAB.run(**settings, power_w=430 / per_watt).metrics["peak_rise_k"] == pytest.approx(430 / 0.14, rel=1e-3)
    for source in (440, 501, 3000):
        result = LAB.run(**settings, power_w=source / per_watt)
        assert result.metrics["peak_rise_k"] is None
        assert "3300" in result.warnings[0]


def test_melting_is_flagged():
    assert "melted" in LAB.run("melting").warnings[0]
