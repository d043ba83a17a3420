import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.ground_beam import GroundBeam

GROUNDS = [(69 - 38.867j, "p"), (80 - 30000j, "p"), (4 - 0.01j, "p"), (15 - 2j, "s")]


@pytest.mark.parametrize(("permittivity", "polarization"), GROUNDS)
def test_the_field_obeys_the_impedance_condition(permittivity, polarization):
    beam, step = GroundBeam(2, 4, 0.1, permittivity, polarization), 1e-4
    u = sum(beam.fields(60, np.array([0, step, 2 * step])))
    slope = (4 * u[1] - 3 * u[0] - u[2]) / (2 * step)
    assert slope == pytest.approx(2j * np.pi * beam.impedance * u[0], rel=1e-4)


@pytest.mark.parametrize(("permittivity", "polarization"), GROUNDS)
def test_no_surface_wave_starts_at_the_source(permittivity, polarization):
    _, reflected = GroundBeam(2, 12, 0.1, permittivity, polarization).fields(0, np.linspace(0, 30, 50))
    assert abs(reflected).max() < 1e-8


def test_the_ground_absorbs_what_the_beam_loses():
    beam, z = GroundBeam(6, 20, 0.06, 69 - 38.867j), np.linspace(0, 600, 121)
    surface = [abs(sum(beam.fields(at, np.zeros(1))))[0] ** 2 for at in z]
    y = np.linspace(0, beam.ceiling(600), 2001)
    left = np.trapezoid(abs(sum(beam.fields(600, y))) ** 2, y)
    assert left + beam.impedance.real * np.trapezoid(surface, z) == pytest.approx(beam.power, rel=0.005)


@pytest.mark.parametrize(("permittivity", "polarization"), GROUNDS)
def test_the_closed_form_holds_for_a_wide_level_beam(permittivity, polarization):
    beam, y = GroundBeam(10, 20, 0.01, permittivity, polarization), np.linspace(0, 100, 101)
    assert beam.paraxial(700, y) == pytest.approx(sum(beam.fields(700, y)), abs=2e-3)


def test_a_beam_that_starts_in_the_ground_is_refused():
    with pytest.raises(radiolab.LabError, match="height_wl"):
        radiolab.load("beam_over_ground").run(waist_wl=5)
