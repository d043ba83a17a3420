import numpy as np
import pytest

from radiolab.physics.antennas import edge_rays
from radiolab.physics.antennas.edge_rays import BeamSource, FedDish
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.numerics.quadrature import gauss

SMALL = FedDish(Paraboloid(6, 2.4), BeamSource(1.5))


def test_the_fringe_is_kellers_wave_less_that_of_physical_optics():
    leaving = np.linspace(0.1, 6.2, 23)
    difference = edge_rays.half_plane_coefficients(leaving, 0.9) - edge_rays.optics_coefficients(leaving, 0.9)
    assert edge_rays.fringe_coefficients(leaving, 0.9) == pytest.approx(difference)


def test_the_rigorous_dish_absorbs_nothing():
    currents, (theta, weights) = SMALL.exact_currents(), gauss(0, np.pi, 120)
    scattered = np.array(currents.far_field(theta))
    # The power that its currents radiate is the work done on them.
    zero = 0 * currents.rho
    e_plane, h_plane = (
        SMALL.source.fields(np.column_stack([*across, currents.z]))[0]
        for across in ((currents.rho, zero), (zero, currents.rho))
    )
    along = e_plane[:, 0] * currents.t_rho + e_plane[:, 2] * currents.t_z
    work = (along * currents.u.conj() - h_plane[:, 0] * currents.v.conj()).real @ currents.lengths
    assert (abs(scattered) ** 2).sum(axis=0) @ (weights * np.sin(theta)) == pytest.approx(work, rel=2e-3)


def test_both_planes_agree_on_the_axis():
    e_plane, h_plane = FedDish(Paraboloid(8, 3), BeamSource(0.5, 0)).correction(np.array([0, np.pi]))
    assert e_plane == pytest.approx(h_plane * [-1, 1])


def test_a_large_dish_has_the_gain_of_its_aperture_efficiency():
    antenna = FedDish(Paraboloid(100, 40), BeamSource(2))
    gain = antenna.gain(antenna.total(antenna.optics_currents(), np.zeros(1)))[0, 0]
    assert gain == pytest.approx((100 * np.pi) ** 2 * antenna.dish.aperture_efficiency(antenna.source.feed), rel=2e-3)


@pytest.mark.parametrize("plane", [0, 1])
def test_the_maps_tend_to_the_far_fields(plane):
    theta, far, currents = np.radians([20.0, 70, 100, 150]), 1e5, SMALL.exact_currents()
    rho, z = far * np.sin(theta), far * np.cos(theta)
    assert far * SMALL.ray_fields(plane, rho, z).sum(axis=0) == pytest.approx(SMALL.keller(theta)[plane], rel=2e-3)
    lumped = far * SMALL.near_field(currents, plane, rho, z, 0.05)
    assert lumped == pytest.approx(SMALL.total(currents, theta)[plane], abs=0.01)
