"""The lowest axisymmetric TM mode of a metal cylinder with a coaxial post on each end wall.

Lengths are in the cylinder's radius, and z counts from the mid-plane. u = r H_phi obeys

    d/dr (du/dr / r) + (d2u/dz2 + k^2 u) / r = 0,    E_z = du/dr / r,    E_r = -du/dz / r

with u = 0 on the axis and no normal derivative on metal. The elements are bilinear in z and in s = r^2 / 2, in which
u starts from the axis as a straight line.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import eigsh

from radiolab.physics import Array, ModelError, Real
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["ReentrantMode"]

_SHORTEST_POST = 1e-5


def _crowded(edge: float, end: float, cells: int) -> Real:
    """Nodes from 0 to `end`. The field grows as distance^(-1/3) at the edge, which cubic crowding makes up for."""
    sides = []
    for length in (edge, end - edge):
        count = max(3, round(cells * np.cbrt(length / max(edge, end - edge))))
        sides.append(length * np.linspace(0, 1, count + 1) ** 3)
    return np.r_[edge - sides[0][::-1], edge + sides[1][1:] if end > edge else []]


def _line_matrices(nodes: Real, used: Array, radial: bool) -> tuple[sparse.dia_array, sparse.dia_array]:
    """The integrals of products of slopes, and of values (over 2 s if `radial`), of hat functions on the cells used."""
    width = np.diff(nodes)
    part, weight = gauss(0, 1, 4)
    weights = np.outer(used * width, weight) / (2 * (nodes[:-1, None] + np.outer(width, part)) if radial else 1)

    def tridiagonal(left: Real, both: Real, right: Real) -> sparse.dia_array:
        return sparse.diags_array([both, np.r_[left, 0] + np.r_[0, right], both], offsets=[-1, 0, 1])

    stiff = used / width
    return tridiagonal(stiff, -stiff, stiff), tridiagonal(
        *np.array([(1 - part) ** 2, part - part**2, part**2]) @ weights.T
    )


class ReentrantMode:
    """The mode for a whole `height`, posts of the radius `post`, and a `gap` between their faces.

    It is scaled to <|E|^2> = 1 over the filled volume. Errors fall as the square of `cells`, the most cells that
    lie on one side of the post's edge.
    """

    def __init__(self, height: float, post: float, gap: float, cells: int = 48) -> None:
        if not (0 < post < 1 and 0 < gap <= height):
            raise ModelError("The posts must be thinner than the cavity, and their gap between zero and its height.")
        self.height, self.post, self.gap = height, post, gap if height - gap > _SHORTEST_POST else height
        self._s, self._z = _crowded(post, 1, cells) ** 2 / 2, _crowded(self.gap / 2, height / 2, cells)
        self._beside, self._between = self._s[1:] > post**2 / 2, self._z[:-1] < self.gap / 2
        self.wavenumber, self._u = self._solve()
        """k times the radius: 2.405 without posts."""

        (s, ds), (z, dz) = (gauss(nodes[:-1], nodes[1:], 2) for nodes in (self._s, self._z))
        radial, axial, _ = np.nan_to_num(self.field(np.sqrt(2 * s.ravel()), z.reshape(-1, 1)))
        volume = np.outer(dz, ds) * ~self.is_metal(np.sqrt(2 * s.ravel()), z.reshape(-1, 1))
        square = radial**2 + axial**2
        power, fourth, third = (np.average(a, weights=volume) for a in (square, square**2, axial**3))
        self._u *= np.sign(third) / np.sqrt(power)
        self.cubic_overlap = float(fourth / power**2)
        """<|E|^4>, which multiplies a cubic conductivity."""
        self.quadratic_overlap = float(abs(third) / power**1.5)
        """<E_z^3>, which multiplies a quadratic one along the axis."""

    def _solve(self) -> tuple[float, Real]:
        """The filled half of the section is two rectangles, and on each the matrices are Kronecker products."""
        stiffness = mass = sparse.csr_array((self._s.size * self._z.size,) * 2)
        for across, along in ((~self._beside, self._between), (self._beside, np.ones_like(self._between))):
            s_slopes, s_values = _line_matrices(self._s, across, radial=True)
            z_slopes, z_values = _line_matrices(self._z, along, radial=False)
            stiffness = stiffness + sparse.kron(z_values, s_slopes, "csr") + sparse.kron(z_slopes, s_values, "csr")
            mass = mass + sparse.kron(z_values, s_values, "csr")
        guess = np.tile(self._s, self._z.size)
        free = np.flatnonzero((mass.diagonal() > 0) & (guess > 0))
        stiffness, mass = (matrix[free][:, free] for matrix in (stiffness, mass))
        (square,), vector = eigsh(stiffness, 1, mass, sigma=0, v0=guess[free], ncv=8, tol=1e-10)
        u = np.zeros(guess.size)
        u[free] = vector[:, 0]
        return float(np.sqrt(square)), u.reshape(self._z.size, self._s.size)

    def is_metal(self, r: ArrayLike, z: ArrayLike) -> Array:
        """Whether a point lies inside a post."""
        return (np.abs(r) < self.post) & (np.abs(z) > self.gap / 2)

    def field(self, r: ArrayLike, z: ArrayLike) -> Real:
        """(E_r, E_z, u) anywhere in a section through the axis, where r has either sign; NaN inside the posts.

        The contours of u are the lines of the electric field. E is a slope of u, so it steps from cell to cell.
        """
        r, z = np.asarray(r, float), np.asarray(z, float)
        s, up = r**2 / 2, abs(z)
        i = np.clip(np.searchsorted(self._z, up) - 1, 0, self._z.size - 2)
        j = np.clip(np.searchsorted(self._s, s, "right") - 1, 0, self._s.size - 2)
        dz, ds = np.diff(self._z)[i], np.diff(self._s)[j]
        a, b = (up - self._z[i]) / dz, (s - self._s[j]) / ds
        corner, outward, upward = self._u[i, j], self._u[i, j + 1] - self._u[i, j], self._u[i + 1, j] - self._u[i, j]
        twist = self._u[i + 1, j + 1] - self._u[i + 1, j] - outward
        radial = -np.sign(z) * (upward + b * twist) / (dz * np.where(r == 0, 1, r))
        found = np.array([radial, (outward + a * twist) / ds, corner + a * upward + b * (outward + a * twist)])
        return np.where(self.is_metal(r, z), np.nan, found)
