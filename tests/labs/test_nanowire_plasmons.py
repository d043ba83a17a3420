import pytest

import radiolab
from radiolab.physics.media.metals import SILVER
from radiolab.tables import table_text

LAB = radiolab.load("nanowire_plasmons")


@pytest.mark.parametrize("changes", [{"b_nm": 100, "host_index": 1.6}, {"loss_scale": 0.001, "wavelength_nm": 359}])
def test_scattering_and_absorption_make_up_the_extinction(changes):
    metrics = LAB.run(**changes).metrics
    assert metrics["k_sigma_scat"] + metrics["k_sigma_abs"] == pytest.approx(metrics["k_sigma_ext"], rel=1e-6)


def test_a_thin_round_wire_peaks_where_its_permittivity_is_minus_the_hosts():
    peak = LAB.run(shape_ratio=0, b_nm=5, host_index=1.5).metrics["red_peak_nm"]
    assert SILVER.permittivity(peak * 1e-9).real == pytest.approx(-2.25, abs=0.15)


def test_a_file_of_silver_gives_the_same_metrics(tmp_path):
    file = tmp_path / "silver.csv"
    file.write_text(
        table_text(dict(zip(("wavelength_nm", "n", "k"), zip(*SILVER.rows[::-1], strict=True), strict=True)))
    )
    assert LAB.run(metal_file=file).metrics == pytest.approx(LAB.run().metrics, rel=1e-9)


def test_the_example_gold_peaks_redder_and_lower_than_silver(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["metal_file"]
    gold, silver = LAB.run(metal_file=file).metrics, LAB.run().metrics
    assert gold["red_peak_nm"] > silver["red_peak_nm"] + 50
    assert gold["red_peak_k_sigma"] < silver["red_peak_k_sigma"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("400,0.1,2\n500,0.1,3", "covers 400 to 500 nm"),
        ("400,0.1,2\n700,0.1,-3", "negative"),
        ("0.4,0.1,2\n0.7,0.1,3", "must cover"),
        ("400,0.1,2\n400,0.1,2\n700,0.1,3", "must rise"),
    ],
)
def test_an_unusable_table_is_refused_with_its_cause(tmp_path, rows, cause):
    file = tmp_path / "metal.csv"
    file.write_text(f"wavelength_nm,n,k\n{rows}\n")
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(metal_file=file)


def test_a_wild_row_outside_the_spectrum_is_refused(tmp_path):
    (tmp_path / "wild.csv").write_text("wavelength_nm,n,k\n100,1e5,2\n400,1,2\n800,1,2\n900,1,2\n")
    with pytest.raises(radiolab.LabError, match="swings"):
        radiolab.load("nanowire_plasmons").run(metal_file=tmp_path / "wild.csv")
