import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.slot_arrays import SlotArray
from radiolab.physics.constants import Z0
from radiolab.physics.guides.slots import BroadWallSlot
from radiolab.tables import read_touchstone

LAB = radiolab.load("slot_array")
SLOT = BroadWallSlot(0.023, 0.01, 0.015, 0.0015, offset=0.004)


@pytest.mark.parametrize("method", ["internal", "full"])
def test_the_power_is_radiated_reflected_or_taken_by_the_load(method):
    array = SlotArray(SLOT, 13, 0.017, np.linspace(175, 240, 9), 0.6, 0.02)
    found = array.excite(method)
    load = (1 - 0.6**2) * abs(1 - np.sum(array.incident.conj() * found.voltages, axis=1)) ** 2
    assert found.radiated + abs(found.reflection) ** 2 + load == pytest.approx(1, abs=1e-9)


def test_slots_side_by_side_couple_as_half_wave_dipoles_do():
    """Carter's mutual impedance at half a wavelength, by Babinet's principle."""
    (admittance,) = SLOT.outer_coupling(np.pi / 0.015, np.zeros(1), np.array([0.015]))
    assert admittance * Z0 / 2 == pytest.approx(-12.5 - 29.9j, abs=0.1)


def test_the_wave_in_the_guide_vanishes_on_a_short():
    array = SlotArray(SLOT, 5, 0.02, 200.0, 1, 0.013)
    found = array.excite("full")
    assert array.guide_wave(found.voltages, np.array([0, 0.093])) == pytest.approx([1 + found.reflection, 0], abs=1e-12)


def test_overlapping_slots_are_refused():
    with pytest.raises(radiolab.LabError, match="too close"):
        LAB.run(spacing_mm=17, slot_length_mm=17)


def test_the_touchstone_file_holds_the_reflection(tmp_path):
    result = LAB.run()
    (tmp_path / "array.s1p").write_text(result.files["slot_array.s1p"]())
    frequency, s = read_touchstone(tmp_path / "array.s1p")
    assert np.interp(9.55e9, frequency, abs(s[:, 0, 0])) == pytest.approx(result.metrics["reflection"], abs=1e-3)
