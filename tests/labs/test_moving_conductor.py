from dataclasses import replace

import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import ELECTRON_CHARGE, ELECTRON_MASS
from radiolab.physics.media.inertial_currents import Ball, Trajectory, coil_response, electric_field, invariant_change

LAB = radiolab.load("moving_conductor")
METAL = Ball(0.1, 1e28, 25e-15)


def close(expected, rel):
    """The values go down to 1e-57, where pytest's default absolute tolerance would accept anything."""
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("density", [1e10, 2e13, 1e16])
def test_the_work_of_the_inertial_force_is_joule_heat(density):
    ball, path = replace(METAL, density=density), Trajectory("oscillation", 1, 100)
    element = ball.dipole(path, 1).real[:-1]
    work = np.mean(element * ELECTRON_MASS / ELECTRON_CHARGE * path.felt().real[:-1])
    conductance = ball.electron_charge * ELECTRON_CHARGE * ball.relaxation_time / ELECTRON_MASS  # sigma times volume
    assert work == close(np.mean(element**2) / conductance, 1e-9)


@pytest.mark.parametrize("lag", [1e-20, 1e-3, 100])
def test_each_lagged_derivative_is_the_slope_of_the_one_before(lag):
    path = Trajectory("braking", 3, 100)
    for order in (0, 1):
        slope, expected = np.gradient(path.felt(order, lag), path.time), path.felt(order + 1, lag)
        assert abs(slope - expected).max() < 1e-3 * abs(expected).max()


def test_the_surface_charge_cancels_the_inertial_force_in_a_metal():
    path = Trajectory("circle", 2, 50)
    dipole = METAL.dipole(path)
    tangential = electric_field(0, dipole, 1j * METAL.radius * dipole / abs(dipole))
    assert tangential == close(-ELECTRON_MASS / ELECTRON_CHARGE * path.felt(), 1e-9)


def test_the_coil_current_adds_up_to_the_charge():
    path = Trajectory("braking", 20, 1)
    passed = -np.trapezoid(coil_response(500, 40) * path.felt().real, path.time)
    assert LAB.run("tolman_stewart").metrics["coil_charge_c"] == close(passed, 1e-9)


def test_only_the_papers_field_fails_the_lorentz_test():
    assert invariant_change(-METAL.electron_charge, 3e4, 1) == 0
    field = LAB.run("orbit").metrics["paper_field_t"]
    assert invariant_change(METAL.electron_charge, 3e4, 1, electric=False) == close(field**2, 1e-12)


def test_a_metals_power_ignores_the_density_and_follows_the_sixth_power_of_frequency():
    usual = LAB.run().metrics["true_power_w"]
    assert LAB.run(density_m3=1e22, frequency_hz=1000).metrics["true_power_w"] == close(1e6 * usual, 1e-9)


def test_a_thick_screening_layer_is_flagged():
    assert LAB.run(density_m3=1e10).warnings
    assert not LAB.run("poor_conductor").warnings
