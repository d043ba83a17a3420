"""The layered recursion against two transfer-matrix packages, on 20 lossy and dispersive layers."""

import numpy as np
import tmm
import tmm_faster

from benchmarks.peers import Race
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.media.layers import Stack

_RANDOM = np.random.default_rng(1)
_WAVELENGTH_NM = np.linspace(400, 1200, 1000)
_ANGLE_DEG = np.linspace(0, 80, 30)
_THICKNESS_NM = _RANDOM.uniform(30, 200, 20)
# Each index changes with wavelength, so that no square root can be shared between frequencies.
_LAYERS = (_RANDOM.uniform(1.3, 2.5, 20) + 1j * _RANDOM.uniform(0.001, 0.05, 20)) * (1 + 20 / _WAVELENGTH_NM[:, None])
_INDEX = np.column_stack([np.ones(1000), _LAYERS, np.full(1000, 1.5)])
_WITH_HALF_SPACES = [np.inf, *_THICKNESS_NM, np.inf]
_SOME_WAVELENGTHS, _SOME_ANGLES = slice(None, None, 10), slice(None, None, 6)


def _ours(wavelengths: slice = slice(None), angles: slice = slice(None)) -> tuple[Real, Real]:
    """Reflected and transmitted power[polarization, angle, wavelength]. The peers' time runs the other way."""
    stack = Stack(_INDEX[wavelengths].T.conj() ** 2, _THICKNESS_NM * 1e-9)
    found = stack.responses(C / (_WAVELENGTH_NM[wavelengths] * 1e-9), np.sin(np.radians(_ANGLE_DEG[angles])))
    return abs(found.reflection) ** 2, found.transmittance


def _tmm_faster() -> tuple[list[Real], ...]:
    found = tmm_faster.calc_coherent(_INDEX, _WITH_HALF_SPACES, _ANGLE_DEG, _WAVELENGTH_NM)
    return tuple([found[f"{power}_{polarization}"].T for polarization in "sp"] for power in "RT")


def _tmm() -> tuple[Real, ...]:
    found = [
        tmm.coh_tmm(polarization, index, _WITH_HALF_SPACES, angle, wavelength)
        for polarization in "sp"
        for angle in np.radians(_ANGLE_DEG[_SOME_ANGLES])
        for index, wavelength in zip(_INDEX[_SOME_WAVELENGTHS], _WAVELENGTH_NM[_SOME_WAVELENGTHS], strict=True)
    ]
    return tuple(np.reshape([point[power] for point in found], (2, 5, 100)) for power in "RT")


def _difference(ours: object, theirs: object) -> float:
    return float(abs(np.array(ours) - np.array(theirs)).max())


RACES = [
    Race(
        "20 lossy layers, 1000 frequencies × 30 angles, s and p",
        "tmm-faster",
        10,
        _ours,
        _tmm_faster,
        _difference,
        1e-10,
    ),
    Race(
        "20 lossy layers, a subset of 100 frequencies × 5 angles, s and p",
        "tmm",
        None,
        lambda: _ours(_SOME_WAVELENGTHS, _SOME_ANGLES),
        _tmm,
        _difference,
        1e-10,
    ),
]
