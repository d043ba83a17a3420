import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.direction_finding import PhaseFinder, ring
from radiolab.physics.antennas.revolution import top_loaded_monopole
from radiolab.physics.constants import Z0
from radiolab.physics.numerics.quadrature import gauss

LAB = radiolab.load("direction_finder")
K = 2 * np.pi


def test_the_coupled_ring_radiates_what_its_port_takes_in_less_the_loads():
    element, (x, y), load = top_loaded_monopole(0.02, 0.17, 0.01, 0.075, K), ring(3, 0.2, centre=True), 50
    # By reciprocity, the first row of the reception is the current of every node with one volt at the first port.
    currents = element.reception(x, y, load)[0]
    ports = currents @ element.port
    sine, weights = gauss(0, 1, 12)
    turn = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    pattern = np.array([PhaseFinder(x, y).wave(turn, up) @ currents @ element.excitation(up) for up in np.arcsin(sine)])
    radiated = K**2 * Z0 / (8 * np.pi) * weights @ np.mean(abs(pattern) ** 2, axis=1)
    assert radiated == pytest.approx(ports[0].real - load * np.sum(abs(ports) ** 2), rel=1e-3)


@pytest.mark.parametrize("elevation", [0, 35])
def test_the_phases_of_whips_are_those_of_nec(elevation):
    nec = pytest.importorskip("PyNEC").nec_context()
    (x, y), segments = ring(5, 0.4), 13
    for tag, place in enumerate(zip(x, y, strict=True), 1):
        nec.get_geometry().wire(tag, segments, *place, 0, *place, 0.25, 0.001, 1, 1)
    nec.geometry_complete(1)
    nec.gn_card(1, 0, 0, 0, 0, 0, 0, 0)
    for tag in range(1, 6):
        nec.ld_card(4, tag, 1, 1, 50, 0, 0)
    nec.fr_card(0, 1, 299.792458, 0)
    nec.ex_card(1, 1, 1, 0, 90 - elevation, 25, 0, 0, 0, 0)
    nec.xq_card(0)
    theirs = np.array(nec.get_structure_currents(0).get_current())[::segments]

    element, up = top_loaded_monopole(0.02, 0.23, 0.001, 0, K, refine=3), np.radians(elevation)
    ours = element.reception(x, y, 50) @ element.excitation(up) @ PhaseFinder(x, y).wave(np.radians(25), up)
    assert np.angle(ours / ours[0] * theirs[0] / theirs, deg=True) == pytest.approx(0, abs=0.5)
    assert abs(ours) == pytest.approx(abs(theirs), rel=0.02)


def test_the_bearing_error_has_the_symmetry_of_the_ring():
    errors = [LAB.run(azimuth_deg=azimuth).metrics["bearing_error_deg"] for azimuth in (10, 55, 350, 0)]
    assert errors == pytest.approx([errors[0], errors[0], -errors[0], 0], abs=2e-4)


def test_antennas_that_nearly_touch_are_refused():
    with pytest.raises(radiolab.LabError, match="closer than"):
        LAB.run(ring_elements=16, radius_m=0.3, coupling=False)


def test_the_example_phases_give_their_bearing(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["phases_file"]
    result = LAB.run(phases_file=file, azimuth_deg=130, show_map=True)
    assert abs(result.metrics["bearing_error_deg"]) < 2
    assert result.metrics["input_resistance_ohm"] is None
    assert "highest peak" in result.notes[0]
    assert len(result.plots) == 3


def test_elements_at_one_place_are_refused(tmp_path):
    file = tmp_path / "heap.csv"
    file.write_text("element,x_m,y_m,phase_deg\n1,0,0,0\n2,0,0,10\n3,0,0,20\n")
    with pytest.raises(radiolab.LabError, match="span 0 wavelengths"):
        LAB.run(phases_file=file)
