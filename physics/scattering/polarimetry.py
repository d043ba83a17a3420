"""Radar scattering matrices: Huynen's angles, Pauli's components and the likeness of two targets.

Matrices are symmetric and 2 x 2, in the (H, V) basis and the backscatter alignment. Angles are in radians.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Complex, Real
from radiolab.physics.media.polarization import Stokes, jones

__all__ = ["Huynen", "copolar_power", "kennaugh_angles", "mismatch", "pauli", "symmetric_target"]

_DEGENERATE = 1e-3


def _basis(orientation: float, helicity: float) -> Complex:
    """Huynen's unitary matrix: its columns are an ellipse and the one orthogonal to it."""
    cos, sin = np.cos(orientation), np.sin(orientation)
    along, across = np.cos(helicity), 1j * np.sin(helicity)
    return np.array([[cos, -sin], [sin, cos]]) @ np.array([[along, across], [across, along]])


def symmetric_target(ratio: ArrayLike, roll: ArrayLike = 0.0) -> Real:
    """R diag(1, ratio) R^T / sqrt(1 + ratio^2), rolled about the line of sight; arrays give [..., 2, 2].

    The ratio is 1 for a single bounce, -1 for a double bounce and 0 for an edge.
    """
    b, cos, sin = np.broadcast_arrays(ratio, np.cos(roll), np.sin(roll))
    cross = (1 - b) * cos * sin
    matrix = np.array([[cos**2 + b * sin**2, cross], [cross, sin**2 + b * cos**2]]) / np.sqrt(1 + b**2)
    return np.moveaxis(matrix, (0, 1), (-2, -1))


def pauli(matrix: ArrayLike) -> Complex:
    """HH + VV (single bounce), HH - VV (double bounce) and HV + VH, along a last axis in place of the two."""
    s = np.asarray(matrix)
    return np.stack([s[..., 0, 0] + s[..., 1, 1], s[..., 0, 0] - s[..., 1, 1], s[..., 0, 1] + s[..., 1, 0]], -1)


def mismatch(matrix: ArrayLike, ratios: ArrayLike) -> Real:
    """The angle arccos(|tr S T| / |S|) to each `symmetric_target` T at its best roll, in steps of 0.25 degrees."""
    s = np.asarray(matrix)
    targets = symmetric_target(np.asarray(ratios)[:, None], np.radians(np.arange(-90, 90, 0.25)))
    overlap = abs(np.tensordot(targets, s, 2)).max(axis=1) / max(np.linalg.norm(s), np.finfo(float).tiny)
    return np.arccos(np.minimum(overlap, 1))


def copolar_power(matrix: ArrayLike, tilt: ArrayLike, helicity: ArrayLike) -> Real:
    """|p^T S p|^2 for an antenna whose ellipse p has this tilt and Huynen's helicity."""
    s, (h, v) = np.asarray(matrix), jones(tilt, np.negative(helicity))
    return abs(s[0, 0] * h * h + (s[0, 1] + s[1, 0]) * h * v + s[1, 1] * v * v) ** 2


@dataclass(frozen=True)
class Huynen:
    """A target by the ellipse V that it returns best, and the ratio D22 / D11 of its diagonal form D = V^T S V.

    The orientation is psi and the helicity tau (J. R. Huynen, Phenomenological theory of radar targets, 1970).
    """

    orientation: float
    helicity: float
    ratio: complex

    @classmethod
    def of(cls, matrix: ArrayLike) -> "Huynen":
        """Decompose a symmetric matrix that is not zero."""
        s = np.asarray(matrix, complex)
        _, values, rows = np.linalg.svd(s)
        # With equal singular values any vector is singular, but only these combinations diagonalise S.
        first = rows[0].conj()
        partner = (s @ first).conj() / values[0]
        ellipse = Stokes.of_field(*max(first + partner, first - partner, key=lambda v: float(np.linalg.norm(v))))
        orientation, helicity = float(ellipse.tilt), -float(ellipse.ellipticity)
        basis = _basis(orientation, helicity)
        diagonal = basis.T @ s @ basis
        return cls(orientation, helicity, complex(diagonal[1, 1] / diagonal[0, 0]))

    @property
    def matrix(self) -> Complex:
        """The scattering matrix, with a largest singular value of 1."""
        inverse = _basis(self.orientation, self.helicity).conj().T
        return inverse.T @ np.diag([1, self.ratio]) @ inverse

    @property
    def oriented(self) -> bool:
        """False where many ellipses return equally well, as for a sphere: the angles then mean nothing."""
        return abs(self.ratio) <= 1 - _DEGENERATE

    @property
    def polarizability(self) -> float:
        """Gamma, with tan^2 gamma the ratio of the singular values: 0 for an edge, pi/4 for a sphere."""
        return float(np.arctan(np.sqrt(abs(self.ratio))))

    @property
    def skip(self) -> float | None:
        """Nu = arg(D22 / D11) / 4: 0 for one bounce and ±pi/4 for two; None where it is not defined."""
        return float(np.angle(self.ratio) / 4) if self.oriented and abs(self.ratio) >= _DEGENERATE else None


def kennaugh_angles(matrix: ArrayLike) -> tuple[float, float, float]:
    """Psi, tau and nu from the eigenvectors of the lower 3 x 3 block of the Kennaugh matrix.

    That block cannot tell the best ellipse from the one orthogonal to it, so psi is found only within ±pi/4.
    """
    to_stokes = np.array([[1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0], [0, 1j, -1j, 0]])
    kennaugh = (to_stokes.conj() @ np.kron(np.asarray(matrix), np.conj(matrix)) @ np.linalg.inv(to_stokes)).real
    third, _, first = np.linalg.eigh(kennaugh[1:, 1:])[1].T
    first = first * np.copysign(1, first[0])
    third = third * np.copysign(1, third[2])
    second = np.cross(third, first)
    return np.arctan2(first[1], first[0]) / 2, np.arcsin(first[2]) / 2, -np.arctan2(second[2], third[2]) / 2
