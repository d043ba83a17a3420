import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.tapered_slots import TaperedSlot
from radiolab.physics.guides.slot_line import slot_line
from radiolab.physics.guides.standing_waves import matched_band
from radiolab.tables import table_text

LAB = radiolab.load("tapered_slot")


def test_a_narrowing_slot_tends_to_the_mean_of_the_two_permittivities():
    """Its field shrinks into the sheet's surface, so that half of it is in air. The approach is logarithmic."""
    widths = np.array([1e-3, 1e-4, 1e-5])
    shortfall = (1 + 4) / 2 - slot_line(widths, 4, 0.04)[0] ** 2
    assert np.all(shortfall > 0)
    assert np.diff(1 / shortfall, 2)[0] == pytest.approx(0, abs=0.05 * np.diff(1 / shortfall)[0])
    assert np.all(np.diff(shortfall) < 0)


def test_a_long_slots_beam_narrows_as_the_root_of_its_length():
    short, long = (LAB.run("air", length_mm=mm, flare_deg=4).metrics["beamwidth_h_deg"] for mm in (75, 300))
    assert short / long == pytest.approx(2, rel=0.03)


@pytest.mark.parametrize("shape", [(3, 0.03, 0.66, "linear", (2.5, 0.067)), (12, 0.01, 1.4, "exponential", (6, 0.01))])
def test_doubling_every_resolution_changes_nothing(shape):
    usual, finer = TaperedSlot(*shape), TaperedSlot(*shape, fineness=2)
    assert usual.mean_index == pytest.approx(finer.mean_index, rel=1e-4)
    assert usual.directivity() == pytest.approx(finer.directivity(), rel=5e-3)


@pytest.mark.parametrize(("settings", "cause"), [({"eps_r": 10}, "too thick"), ({"flare_deg": 40}, "mouth")])
def test_what_the_model_cannot_hold_is_refused(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)


def test_a_users_cut_is_measured_between_its_own_half_power_points(tmp_path):
    angle = np.arange(0, 360.0)
    level = 7 - 10 * np.log10(2) * (((angle + 180) % 360 - 183) / 12.5) ** 2
    (tmp_path / "cut.csv").write_text(table_text({"angle_deg": angle, "level_db": np.maximum(level, -40)}))
    assert LAB.run(pattern_file=tmp_path / "cut.csv").notes[0] == "Your cut: 25.0° wide at half power."


def test_two_unnamed_cuts_in_one_file_are_refused(tmp_path):
    (tmp_path / "cuts.csv").write_text(table_text({"angle_deg": np.tile(np.arange(6), 2), "level_db": np.zeros(12)}))
    with pytest.raises(radiolab.LabError, match="comes twice"):
        LAB.run(pattern_file=tmp_path / "cuts.csv")


def test_the_example_match_has_the_band_of_its_resonator(tmp_path):
    files = {name: paths[0] for name, paths in LAB.write_examples(tmp_path).items()}
    limit = (0.6 / 2.6) ** 2
    reactance = np.sqrt((limit * 2.1**2 - 0.1**2) / (1 - limit))
    width = 2 * reactance / np.hypot(reactance, 2 * 0.9)
    assert f"a band of {100 * width:.1f} %" in LAB.run(**files).notes[-1]


def test_the_relatively_widest_band_wins():
    frequency = np.arange(1.0, 12)
    reflection = np.where(np.isin(frequency, [2, 3, 7, 8, 9]), 0, 2 / 3)
    assert matched_band(frequency, reflection, 2) == pytest.approx((1.5, 3.5))
