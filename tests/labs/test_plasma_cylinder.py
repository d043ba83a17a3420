import numpy as np
import pytest

import radiolab
from radiolab.physics.scattering import null_field
from radiolab.physics.scattering.boundary_integral import solve, solve_converged
from radiolab.physics.scattering.contours import ellipse

LAB = radiolab.load("plasma_cylinder")


def test_an_oblique_wave_agrees_with_the_null_field_method():
    metrics = LAB.run(axis_ratio=0.6, incidence_deg=25, density_ratio=3).metrics
    other = null_field.solve(ellipse(1, 0.6, 128), 1, 1 - 3 / (1 - 0.05j), np.radians(25), 14)
    found = [metrics[name] for name in ("k_sigma_scat", "k_sigma_abs", "k_sigma_back", "e_front")]
    assert found == pytest.approx(
        [other.scattering, other.absorption, other.echo, other.transverse("inside")[96]], 1e-5
    )


def test_a_thin_column_lit_along_its_major_axis_resonates_at_the_other_density():
    metrics = LAB.run(ka=0.02, axis_ratio=0.5, incidence_deg=0).metrics
    assert metrics["resonance_density"] == pytest.approx(1.5 * (1 + 0.05**2), rel=2e-3)


def test_no_plasma_leaves_the_wave_alone():
    metrics = LAB.run(density_ratio=0).metrics
    found = [metrics[name] for name in ("e_front", "h_front", "k_sigma_scat", "k_sigma_abs")]
    assert found == pytest.approx([1, 1, 0, 0], abs=1e-9)


def test_the_flattest_densest_column_conserves_energy_and_is_reciprocal():
    eps = 1 - 50 / (1 - 0.01j)
    field, change = solve_converged(lambda count: ellipse(3, 0.3, count), 1, eps, 0.7)
    assert change < 1e-4
    assert field.scattering + field.absorption == pytest.approx(field.extinction, rel=1e-6)
    assert solve(field.contour, 1, eps, 2 + np.pi).pattern(0.7 + np.pi) == pytest.approx(field.pattern(2), rel=1e-5)


def test_a_rare_plasma_absorbs_what_its_area_does_in_the_incident_field():
    loss = 1e-4 * 0.05 / (1 + 0.05**2)
    assert LAB.run(density_ratio=1e-4).metrics["k_sigma_abs"] == pytest.approx(loss * np.pi * 0.2, rel=1e-3)
