"""The impedance of a wire dipole over an octave, against NEC-2."""

import numpy as np
from PyNEC import nec_context

from benchmarks.peers import Race
from radiolab.physics import Complex
from radiolab.physics.antennas.wires import Wire
from radiolab.physics.constants import C

LENGTH_M, RADIUS_M, SEGMENTS = 0.5, 5e-4, 101
FREQUENCIES_MHZ = np.linspace(200, 400, 50)


def ours() -> Complex:
    wires = [Wire(LENGTH_M / wl, RADIUS_M / wl, 1 / SEGMENTS) for wl in C / (1e6 * FREQUENCIES_MHZ)]
    return np.array([wire.impedance(SEGMENTS) for wire in wires])


def theirs() -> Complex:
    nec = nec_context()
    nec.get_geometry().wire(1, SEGMENTS, 0, 0, -LENGTH_M / 2, 0, 0, LENGTH_M / 2, RADIUS_M, 1, 1)
    nec.geometry_complete(0)
    nec.ex_card(0, 1, SEGMENTS // 2 + 1, 0, 1, 0, 0, 0, 0, 0)
    nec.fr_card(0, len(FREQUENCIES_MHZ), FREQUENCIES_MHZ[0], FREQUENCIES_MHZ[1] - FREQUENCIES_MHZ[0])
    nec.xq_card(0)
    return np.array([nec.get_input_parameters(i).get_impedance()[0] for i in range(len(FREQUENCIES_MHZ))])


# The two programs model the gap and the wire's ends differently, so they agree to per cents, not to rounding.
RACES = [
    Race(
        "dipole impedance, 101 segments, 50 frequencies",
        "PyNEC",
        10,
        ours,
        theirs,
        lambda a, b: float(np.max(abs(a / b - 1))),
        0.03,
    )
]
