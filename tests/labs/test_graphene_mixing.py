from dataclasses import replace

import numpy as np
import pytest

import radiolab
from radiolab.physics.media.graphene import Graphene
from radiolab.physics.media.layers import Stack
from radiolab.physics.scattering import periodic_patches
from radiolab.physics.scattering.periodic_patches import PatchStack

LAB = radiolab.load("graphene_mixing")
GRAPHENE = Graphene(0.3, 1e-12)
LAYERS = ((1.45, 17e-6), (1.77, 9e-6), (1.45, 30e-6))
PATCHES = PatchStack(50e-6, (20e-6, 7e-6), 2, LAYERS, 1.77, (4, 3), 30)
HERTZ = np.array([0.4e12, 1.2e12, 4.5e12, 9e12])


def test_power_balances_even_when_many_orders_radiate():
    found = PATCHES.solve(HERTZ, GRAPHENE.conductivity(HERTZ))
    assert found.upward + found.downward + found.absorbed == pytest.approx(1, abs=1e-9)


def test_the_harmonics_source_supplies_what_is_radiated_and_absorbed():
    sigma, tripled = GRAPHENE.conductivity(HERTZ), GRAPHENE.conductivity(3 * HERTZ)
    source = PATCHES.cubic_source(PATCHES.solve(HERTZ, sigma).currents, sigma, GRAPHENE.cubic_conductivity(HERTZ))
    found = PATCHES.solve(3 * HERTZ, tripled, source)
    work = np.sum(found.currents.conj() * source, axis=(1, 2)) / (376.730313 * tripled)
    assert (found.upward + found.downward + found.absorbed) / work.real == pytest.approx(1, rel=1e-6)


def test_transmission_is_the_same_through_the_stack_turned_over():
    sigma, hertz = GRAPHENE.conductivity(HERTZ[:2]), HERTZ[:2]
    layers = ((1.45, 17e-6), (1.77, 9e-6))
    there, back = (
        replace(PATCHES, sheets=3, layers=each, substrate=1).solve(hertz, sigma) for each in (layers, layers[::-1])
    )
    assert there.downward == pytest.approx(back.downward, rel=1e-9)
    assert there.upward != pytest.approx(back.upward, rel=1e-3)


def test_insulating_patches_leave_the_bare_stack():
    indices, thickness = np.transpose(LAYERS)
    bare = Stack(np.r_[1, indices, 1.77] ** 2, thickness).response(HERTZ)
    assert PATCHES.solve(HERTZ, 1e-14).downward == pytest.approx(bare.transmittance, rel=1e-8)


def test_a_pump_too_strong_for_the_cubic_law_is_reported():
    strong = LAB.run(
        "one_sheet",
        intensity_mw_mm2=1000,
        fermi_ev=0.15,
        relaxation_ps=2,
        length_um=40,
        width_um=2,
        period_um=60,
        frequency_thz=0.41,
    )
    assert not LAB.run("one_sheet").warnings
    assert any("cubic law" in warning for warning in strong.warnings)


def test_patches_that_would_touch_are_refused():
    with pytest.raises(radiolab.LabError, match="length_um"):
        LAB.run(length_um=29)


def test_orders_that_reach_no_other_interface_may_be_summed_apart(monkeypatch):
    sigma = GRAPHENE.conductivity(HERTZ)
    apart = PATCHES.solve(HERTZ, sigma)
    monkeypatch.setattr(periodic_patches, "_NEGLIGIBLE_NEPERS", 1e3)
    assert apart.currents == pytest.approx(PATCHES.solve(HERTZ, sigma).currents, rel=1e-5, abs=1e-8)
