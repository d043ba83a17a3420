from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

import radiolab
from radiolab.physics.guides.chiral_ferrite import ChiralFerriteGuide

LAB = radiolab.load("chiral_ferrite_guide")
GUIDE = ChiralFerriteGuide(3.5, 2.2, 0.3, 11, 1, 0.5, 0.25)


def maxwell(n, eps, mu, kappa):
    """d/dy of (Ex, Ez, Hx, Hz) as a matrix, from the curl equations alone."""
    along, across = np.cross(np.eye(3), [0, 0, -1j * n]), np.cross(np.eye(3), [0, 1, 0])
    medium = np.block([[kappa * np.eye(3), -1j * mu], [1j * eps * np.eye(3), kappa * np.eye(3)]])
    rest, kept, normal = medium - np.kron(np.eye(2), along), [0, 2, 3, 5], [1, 4]
    eliminated = rest[:, normal] @ np.linalg.solve(rest[np.ix_(normal, normal)], rest[normal])
    return np.linalg.solve(np.kron(np.eye(2), across)[np.ix_(kept, kept)], (rest - eliminated)[np.ix_(kept, kept)])


@pytest.mark.parametrize(
    ("guide", "w"), [(GUIDE, 0.7), (replace(GUIDE, chirality=-0.6, bias_sign=-1, ferrite_ratio=0.4), 1.4)]
)
def test_every_mode_solves_maxwells_equations_between_the_plates(guide, w):
    diagonal = 1 + guide.bias * guide.magnetization / (guide.bias**2 - w**2)
    gyration = 1j * guide.bias_sign * w * guide.magnetization / (guide.bias**2 - w**2)
    ferrite = np.array([[1, 0, 0], [0, diagonal, gyration], [0, -gyration, diagonal]])
    modes = guide.modes(w, 6)
    assert len(modes.index) >= 4
    for n, field in zip(modes.index, modes.electric(np.ones(1))[1][[0, 2], :, 0].T, strict=True):
        lower = expm(w * maxwell(n, 3.5 + 2.2 * guide.chirality**2, 2.2 * np.eye(3), 2.2 * guide.chirality))
        _, sizes, vectors = np.linalg.svd((expm(w * guide.ferrite_ratio * maxwell(n, 11, ferrite, 0)) @ lower)[:2, 2:])
        assert sizes[1] < 1e-8 * sizes[0]
        assert np.linalg.det([field / abs(field).max(), lower[:2, 2:] @ vectors[1].conj()]) == pytest.approx(
            0, abs=1e-7
        )


def test_the_degenerate_modes_of_a_plain_guide_are_all_found():
    plain = ChiralFerriteGuide(4, 1, 0, 4, 1, 0.5, 0)
    pairs = np.repeat(np.sqrt(4 - (np.array([3, 2, 1]) * np.pi / 5) ** 2), 2)
    modes = plain.modes(2.5)
    assert modes.index[modes.index > 0] == pytest.approx([*pairs, 2], abs=1e-6)
    assert modes.te_fraction().sum() == pytest.approx(6, abs=1e-3)


def test_reversing_the_bias_swaps_the_directions_and_a_mirror_changes_nothing():
    index = GUIDE.modes(0.6).index
    assert replace(GUIDE, bias_sign=-1).modes(0.6).index == pytest.approx(-index[::-1])
    assert replace(GUIDE, chirality=-0.3).modes(0.6).index == pytest.approx(index)


def test_a_finer_scan_finds_no_more_among_the_crowded_volume_modes():
    guide = ChiralFerriteGuide(12, 3, 0.7, 16, 3, 1.5, 1)
    w = guide.slow_wave_limits["volume"] - 0.004
    assert guide.modes(w, 50).index == pytest.approx(guide.modes(w, 50, 0.0005).index)


def test_a_mode_is_born_at_each_cutoff():
    for cutoff in GUIDE.cutoffs(3):
        assert abs(GUIDE.modes(cutoff).index).min() < 1e-4


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"k_y1": 0.75}, "resonance"),
        ({"k_y1": 0.6124}, "resonance"),
        ({"k_y1": 2, "literal_geometry": True}, "no room"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)
