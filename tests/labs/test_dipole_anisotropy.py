import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.wires import Wire

LAB = radiolab.load("dipole_anisotropy")


@pytest.mark.parametrize("length", [0.3, 0.48, 0.6, 1.45])
def test_impedance_and_directivity_are_those_of_nec(length):
    nec = pytest.importorskip("PyNEC").nec_context()
    nec.get_geometry().wire(1, 101, 0, 0, -length / 2, 0, 0, length / 2, 2e-4, 1, 1)
    nec.geometry_complete(0)
    nec.ex_card(0, 1, 51, 0, 1, 0, 0, 0, 0, 0)
    nec.fr_card(0, 1, 299.8, 0)
    nec.rp_card(0, 181, 1, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0)
    ours = LAB.run("half_wave", length_wl=length, radius_wl=2e-4, gap_fraction=1 / 101).metrics
    theirs = nec.get_input_parameters(0).get_impedance()[0]
    assert complex(ours["resistance_ohm"], ours["reactance_ohm"]) == pytest.approx(theirs, rel=0.02)
    assert ours["directivity_dbi"] == pytest.approx(nec.get_radiation_pattern(0).get_gain().max(), abs=0.03)


def test_along_the_axis_the_crystal_only_rescales_the_radius():
    assert Wire(0.7, 0.002, ratio=2).impedance() == pytest.approx(Wire(0.7, 0.002 * np.sqrt(2)).impedance(), rel=1e-5)


@pytest.mark.parametrize("anisotropy", [-1, 0.5])
def test_the_two_waves_carry_the_power_fed_in(anisotropy):
    metrics = LAB.run(anisotropy=anisotropy, length_wl=2.3, tilt_deg=55, eps_perp=4).metrics
    assert metrics["power_balance"] == pytest.approx(1, abs=2e-4)


def test_the_sweep_of_length_gives_each_wire_its_own_impedance():
    lengths, impedances = Wire(2, 0.001, tilt=1, ratio=0.8).impedance_by_length(200)
    assert impedances[38] == pytest.approx(Wire(lengths[38], 0.001, tilt=1, ratio=0.8).driven(80).impedance, rel=1e-9)


def test_a_stubby_wire_is_refused():
    with pytest.raises(radiolab.LabError, match="too thick"):
        LAB.run(length_wl=0.1, radius_wl=0.005)
