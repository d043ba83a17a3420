import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.dipole_rows import DipoleRow
from radiolab.physics.antennas.dipoles import dipole_fields, power_flow
from radiolab.physics.antennas.patterns import sphere_mean


@pytest.mark.parametrize("collinear", [False, True])
def test_the_flux_through_a_near_sphere_is_the_radiated_power(collinear):
    row, radius = DipoleRow.even(4, 0.3, collinear=collinear, edge=0.5, focus=1), 0.7
    places = np.outer(row.x, [1, 0, 0])

    def outward(theta, phi):
        normal = np.stack(
            np.broadcast_arrays(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)), -1
        )
        fields = dipole_fields(radius * normal, places, np.outer(row.currents, row.axis))
        return np.sum(power_flow(*fields) * normal, axis=-1)

    assert 1.5 * radius**2 * sphere_mean(outward, 32) == pytest.approx(row.radiated_power(), rel=1e-7)


@pytest.mark.parametrize("place", [[0.1, 0, -0.2], [0, 0, 0.15j]])
def test_dipole_fields_obey_faradays_law(place):
    def fields(points):
        return dipole_fields(points, place, [1, 2j, 0.5], [0.3, -1, 1j])

    point, step = np.array([0.3, 0.2, 0.4]), 1e-5 * np.eye(3)
    slopes = (fields(point + step)[0] - fields(point - step)[0]) / 2e-5
    curl = np.cross(np.eye(3), slopes).sum(axis=0)
    assert curl == pytest.approx(-2j * np.pi * fields(point)[1], rel=1e-6)


def test_the_screen_has_no_tangential_field():
    e, _ = DipoleRow.even(3, 0.4, collinear=True, screen=0.3).vectors(np.linspace(-2, 2, 9), -0.3)
    assert abs(e[:, :2]).max() < 1e-12 < abs(e[:, 2]).max()


def test_the_near_field_of_a_short_wire_is_that_of_nec():
    nec = pytest.importorskip("PyNEC").nec_context()
    nec.get_geometry().wire(1, 9, -0.005, 0, 0, 0.005, 0, 0, 1e-5, 1, 1)
    nec.geometry_complete(0)
    nec.fr_card(0, 1, 299.792458, 0)
    nec.ex_card(0, 1, 5, 0, 1, 0, 0, 0, 0, 0)
    nec.ne_card(0, 1, 1, 6, 0.1, 0, 0.1, 0, 0, 0.15)
    theirs = np.array(nec.get_near_field_pattern(0).get_field_x())
    ours = DipoleRow.even(1, 0.5, collinear=True).field(0.1, 0.1 + 0.15 * np.arange(6)).e_along
    assert ours / ours[-1] == pytest.approx(theirs / theirs[-1], rel=5e-3)


def test_a_row_without_current_is_refused():
    with pytest.raises(radiolab.LabError, match="No dipole"):
        radiolab.load("near_zone").run(elements=2, edge_current=0)
