import numpy as np
import pytest
from scipy.integrate import solve_ivp

import radiolab
from radiolab.physics.dynamics.ion_chemistry import Release
from radiolab.physics.rays.epstein_sphere import EpsteinSphere, step_reflection_db

LAB = radiolab.load("chemical_release")


@pytest.mark.parametrize(("n0", "attach", "detach"), [(1e6, 20, 0.02), (1e3, 3, 2), (1e6, 0.01, 0.02)])
def test_the_chemistry_matches_a_stiff_solver_in_other_variables(n0, attach, detach):
    def rates(t, state):
        n, negative = state
        exchange, positive = attach * n - detach * negative, n + negative
        return 1.5e-7 * (n0**2 - n * positive) - exchange, exchange - 4e-8 * negative * positive

    times = [1, 10, 600]
    expected = solve_ivp(rates, (0, 600), [n0, 0], "LSODA", times, rtol=1e-10, atol=1e-9).y[0]
    assert Release(1e6 * n0, attach, detach).densities(times).electrons == pytest.approx(1e6 * expected, rel=1e-4)


@pytest.mark.parametrize("inside", [3.0, 1.3, 0.5, -2.0])
@pytest.mark.parametrize("impact", [0.1, 0.8, 1.25])
def test_traced_rays_turn_as_bouguers_law_says(inside, impact):
    sphere = EpsteinSphere(inside, 0.8, 1, 0.1)
    x, y = sphere.ray(-5, impact, 14)
    heading = np.unwrap(np.arctan2(np.diff(y), np.diff(x)))
    assert heading[-1] == pytest.approx(sphere.deflection(impact), abs=3e-3)


def test_a_thin_step_reflects_as_fresnels():
    assert step_reflection_db(1, 0.25, 1e-6) == pytest.approx(20 * np.log10(1 / 3))


def test_no_reagent_no_effect():
    metrics = LAB.run("water", extra_recombination_cm3s=0).metrics
    assert metrics["electron_ratio"] == pytest.approx(1)
    assert metrics["deflection_deg"] == pytest.approx(0, abs=1e-5)
    assert metrics["edge_reflection_db"] == -200
