import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.dipoles import mutual_resistance
from radiolab.physics.antennas.ground_noise import Mast
from radiolab.physics.constants import EPS0

LAB = radiolab.load("array_over_ground")


@pytest.mark.parametrize(("element", "axis", "image"), [("horizontal", (1, 0, 0), -1), ("vertical", (0, 0, 1), 1)])
def test_over_a_mirror_the_power_is_that_of_the_mutual_resistances(element, axis, image):
    z = np.array([0.5, 0.8, 20.3, 51])
    direct, mirrored = (mutual_resistance(np.multiply.outer(z[:, None] - s * z, [0, 0, 1]), axis) for s in (1, -1))
    assert Mast(z, element).total == pytest.approx(direct + image * mirrored, abs=1e-9)
    assert Mast(z, element, 1).total == pytest.approx(direct, abs=1e-9)


def test_more_freedom_never_loses():
    merits = [
        LAB.run("real_soil", ground="sea", weights=w).metrics["g_over_t_db"] for w in ("matched", "paper", "optimum")
    ]
    assert merits == sorted(merits)


@pytest.mark.parametrize("element", ["horizontal", "vertical"])
def test_one_dipole_has_the_gain_that_nec_finds(element):
    nec = pytest.importorskip("PyNEC").nec_context()
    centre, half = np.array([0, 0, 3.0]), 0.02 * np.array([0, 1, 0] if element == "horizontal" else [0, 0, 1])
    nec.get_geometry().wire(1, 9, *(centre - half), *(centre + half), 1e-5, 1, 1)
    nec.geometry_complete(0)
    nec.gn_card(2, 0, 13, 3 * 2 * np.pi * 299.792458e6 * EPS0, 0, 0, 0, 0)
    nec.fr_card(0, 1, 299.792458, 0)
    nec.ex_card(0, 1, 5, 0, 1, 0, 0, 0, 0, 0)
    nec.rp_card(0, 3, 1, 0, 0, 0, 0, 45, 0, 20, 0, 0, 0)
    theirs = np.ravel(nec.get_radiation_pattern(0).get_gain())
    mast = {"elements": 1, "element": element, "ground": "average"}
    ours = [LAB.run(**mast, signal_elevation_deg=elevation).metrics["gain_dbi"] for elevation in (45, 25, 5)]
    assert ours == pytest.approx(theirs, abs=0.1)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"noise_low_deg": 60, "noise_high_deg": 50}, "reversed"),
        ({"elements": 1, "signal_elevation_deg": 30}, "cancel"),
        ({"elements": 32, "spacing_wl": 0.25}, "superdirective"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)
