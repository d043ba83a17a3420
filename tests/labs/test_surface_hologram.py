import numpy as np
import pytest

import radiolab
from radiolab.physics.media import optical_constants as optics
from radiolab.physics.media.kramers_kronig import (
    phase_shares,
    reflection_of,
    ultraviolet_tail_phase,
)
from radiolab.physics.scattering.knife_edge import strip_field

LAB = radiolab.load("surface_hologram")


@pytest.mark.parametrize("index", [optics.gold_index, optics.aluminium_index])
def test_the_whole_spectrum_of_a_causal_metal_gives_its_phase(index):
    wavelengths, at = np.geomspace(1e-9, 1e-2, 8001), np.array([350e-9, 550e-9, 900e-9])
    shares = phase_shares(wavelengths, abs(reflection_of(index(wavelengths))) ** 2, at)
    phase = shares.sum(axis=-1) + ultraviolet_tail_phase(wavelengths[0], at)
    assert phase == pytest.approx(-np.angle(reflection_of(index(at))), abs=1e-4)


@pytest.mark.parametrize("fresnel_number", [0.3, 5])
def test_diffraction_keeps_the_power_of_the_strip(fresnel_number):
    places = np.linspace(-200, 200, 40001)
    assert np.trapezoid(abs(strip_field(places, fresnel_number)) ** 2, places) == pytest.approx(1, abs=1e-3)


def test_an_offset_turns_the_direct_phase_and_nothing_else():
    right, moved = (LAB.run(offset_nm=offset, wavelength_nm=450).metrics for offset in (0, 7))
    assert moved["phase_deg"] - right["phase_deg"] == pytest.approx(720 * 7 / 450)
    assert (moved["reflectance"], moved["kk_phase_deg"]) == pytest.approx((right["reflectance"], right["kk_phase_deg"]))


def test_the_example_files_give_the_index_of_gold(tmp_path):
    files, gold = LAB.write_examples(tmp_path), optics.gold_index(550e-9)
    direct = LAB.run(hologram_file=files["hologram_file"][0]).metrics
    anchored = LAB.run(spectrum_file=files["spectrum_file"][0], extrapolation="anchored").metrics
    assert direct["index_n"] - 1j * direct["index_k"] == pytest.approx(gold, abs=0.03)
    assert anchored["kk_index_n"] - 1j * anchored["kk_index_k"] == pytest.approx(gold, abs=0.01)
    assert (direct["kk_phase_deg"], anchored["phase_deg"], anchored["kk_error_deg"]) == (None, None, None)


def test_a_spectrum_in_per_cent_is_refused(tmp_path):
    file = tmp_path / "spectrum.csv"
    file.write_text("wavelength_nm,reflectance\n" + "".join(f"{400 + 50 * i},{40 + i}\n" for i in range(6)))
    with pytest.raises(radiolab.LabError, match="per cent"):
        LAB.run(spectrum_file=file)
