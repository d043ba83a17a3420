import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import radiolab
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.rays.small_angle import Microscope, TurbidSlab

LAB = radiolab.load("confocal_microscope")
SLAB = TurbidSlab(20, 0, 1, 0.04, 0.04, proportional=True, jumps=((0.19, 1), (0.21, -1)), swing=0.5, period=0.05)
OPTICS = {"wavelength": 6e-4, "focal_length": 4.0, "tube": 160.0, "lens": 4.0, "source": 0.004, "pinhole": 0.004}


def test_scattering_without_absorption_keeps_the_power_of_the_beam():
    radius = np.geomspace(1e-7, 2, 2000)
    light = Microscope(SLAB, **OPTICS).irradiance(radius, np.array([0.02, 0.1, 0.5]), focus=0.1)
    assert np.trapezoid(2 * np.pi * radius**2 * light.T, np.log(radius)) == pytest.approx(1, rel=1e-4)


def test_the_closed_forms_are_the_integrals_of_the_profile():
    depth = np.linspace(0, 0.4, 40001)
    sigma, optical, moment = SLAB.profile(depth)
    assert cumulative_trapezoid(sigma, depth, initial=0) == pytest.approx(optical, abs=5e-4)
    assert np.trapezoid(sigma * (0.4 - depth) ** 2, depth) == pytest.approx(moment[-1], rel=1e-4)


@pytest.mark.parametrize(("lens", "focus"), [(6.0, 0.01), (4.0, 0.2101), (1.0, 0.6)])
def test_the_graded_panels_agree_with_a_fine_even_grid(lens, focus):
    microscope, edges = Microscope(SLAB, **OPTICS | {"lens": lens}), np.linspace(0, 1, 10001)
    nodes, weights = gauss(edges[:-1], edges[1:], 6)
    brute = (microscope.response(nodes, focus) * weights).sum(axis=(1, 2))
    assert microscope.signal(focus)[:, 0] == pytest.approx(brute, rel=1e-5)


def test_the_slice_is_as_thick_as_its_readout():
    clear = Microscope(TurbidSlab(1e-9, 0, 1, 0.04, 0.04), **OPTICS)
    above, peak, below = clear.response(0.5 + clear.axial_width * np.array([-0.5, 0, 0.5]), 0.5).sum(axis=0)
    assert (above, below) == pytest.approx((peak / 2, peak / 2), rel=1e-3)


def test_a_negative_scattering_coefficient_is_refused():
    with pytest.raises(radiolab.LabError, match="negative"):
        LAB.run(profile="sine", factor=3)
