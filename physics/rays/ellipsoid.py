"""Rays inside a mirror ellipsoid, and the modes that Keller and Rubinow's quantum conditions make of them.

The semi-axes are 1 >= b >= c along x, y and z. The confocal surfaces sum(x_i^2 / (a_i^2 - lambda)) = 1 are ellipsoids
for lambda below c^2, hyperboloids of one sheet up to b^2, and of two sheets up to 1. Every segment of a ray touches the
same two of them, the caustics alpha <= beta. With P = k^2 (lambda - alpha) (lambda - beta) and f = prod(a_i^2 - lambda),
the phase along each coordinate is half the integral of sqrt(P / f) over the lit part of its interval.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from radiolab.physics import ModelError, Real
from radiolab.physics.numerics.jit import kernel
from radiolab.physics.numerics.quadrature import turning_rule
from radiolab.physics.numerics.roots import root

__all__ = ["Ellipsoid", "FieldKind", "ModeLabel", "RayMode", "Shape", "quantise"]

Shape = Literal["sphere", "prolate", "oblate", "triaxial"]
"""Which of the semi-axes are equal."""
FieldKind = Literal["dirichlet", "neumann", "E", "H"]
"""A scalar field by its condition on the wall, or a vector one by its type; see `ModeLabel`."""

_HALVINGS = 46
_RULE = np.array(turning_rule(128))


@dataclass(frozen=True)
class Ellipsoid:
    """Its middle and least semi-axes, over the greatest."""

    b: float
    c: float

    def __post_init__(self) -> None:
        if not 0 < self.c <= self.b <= 1:
            raise ModelError("The semi-axes must fall in order: 1 >= b >= c > 0.")

    @property
    def axes(self) -> Real:
        """(1, b, c)."""
        return np.array([1, self.b, self.c], float)

    @property
    def shape(self) -> Shape:
        """A prolate spheroid turns about x, and an oblate one about z."""
        return "sphere" if self.c == 1 else "prolate" if self.b == self.c else "oblate" if self.b == 1 else "triaxial"

    @property
    def families(self) -> tuple[int, ...]:
        """The pairs of caustics that it allows.

        1: an ellipsoid and one sheet; 2: an ellipsoid and two sheets; 3: one sheet twice; 4: one sheet and two.
        """
        return {"sphere": (1,), "prolate": (2,), "oblate": (1, 3), "triaxial": (1, 2, 3, 4)}[self.shape]

    def _moments(self, points: Real) -> Real:
        return np.diag(self.axes**2) - points[..., None] * points[..., None, :]

    def confocal(self, points: Real) -> Real:
        """The three rising lambdas of points [..., xyz]: the eigenvalues of diag(a^2) - r r^T."""
        return np.linalg.eigvalsh(self._moments(points))

    def caustics_of(self, points: Real, directions: Real) -> tuple[Real, Real]:
        """(alpha, beta) of lines, and the normals [..., xyz, 2] of those surfaces where the lines touch them."""
        along = directions[..., None] * directions[..., None, :]
        across = np.eye(3) - along
        values, vectors = np.linalg.eigh(across @ self._moments(points) @ across + 2 * along)
        return values[..., :2], vectors[..., :2]

    def trace(self, start: Real, direction: Real, bounces: int) -> Real:
        """The points [bounce, xyz] at which a ray from `start`, on the wall, meets the wall; `start` is the first."""
        return _bounce(self.axes**-2, np.array(start, float), np.array(direction, float), bounces)


@kernel
def _bounce(inverse: Real, place: Real, heading: Real, bounces: int) -> Real:
    path = np.empty((bounces + 1, 3))
    for i in range(bounces + 1):
        outward = bend = 0.0
        for j in range(3):
            path[i, j] = place[j]
            outward += inverse[j] * place[j] * heading[j]
            bend += inverse[j] * heading[j] ** 2
        normal = onto = 0.0
        for j in range(3):
            place[j] -= 2 * outward / bend * heading[j]
            normal += (inverse[j] * place[j]) ** 2
            onto += inverse[j] * place[j] * heading[j]
        for j in range(3):
            heading[j] -= 2 * onto / normal * inverse[j] * place[j]
    return path


@dataclass(frozen=True)
class ModeLabel:
    """`nodes` counts the zeros along each confocal coordinate in one octant; `parity` is 1 where odd in x, y, z.

    A scalar field vanishes on the wall ("dirichlet") or its slope does ("neumann"). In a vector mode of type "E" or
    "H" that field lies along the normal of the caustic alpha, a property which reflection keeps.
    """

    kind: FieldKind
    nodes: tuple[int, int, int]
    parity: tuple[int, int, int] = (0, 0, 0)

    @property
    def vector(self) -> bool:
        """Whether it is a mode of Maxwell's equations."""
        return self.kind in ("E", "H")

    @property
    def soft(self) -> bool:
        """Whether the wall reverses the wave's sign."""
        return self.kind in ("dirichlet", "H")

    @property
    def twin(self) -> "ModeLabel":
        """The other polarisation, or the other wall."""
        others: dict[FieldKind, FieldKind] = {"E": "H", "H": "E", "dirichlet": "neumann", "neumann": "dirichlet"}
        return replace(self, kind=others[self.kind])

    @property
    def degree(self) -> int:
        """l, in a sphere."""
        return 2 * sum(self.nodes[1:]) + sum(self.parity)

    def azimuthal(self, shape: Shape) -> int:
        """m, in a spheroid or a sphere."""
        return (
            2 * self.nodes[1] + sum(self.parity[1:]) if shape == "prolate" else 2 * self.nodes[2] + sum(self.parity[:2])
        )

    def phases(self, family: int) -> Real:
        """What the three phases must be: pi for a node, pi/2 for an odd plane or a soft wall, and pi/4 for a caustic.

        In families 3 and 4 a vector changes its sign round a cycle, which alters the shares of the wall and of alpha.
        """
        x, y, z = np.array(self.parity) / 2
        if family <= 2:
            first, second = self.soft / 2 + 1 / 4, z
        else:
            first, second = (self.soft or self.vector) / 2 + z, -1 / 4 if self.vector else 1 / 4
        offsets = (first, second + 1 / 4, x + y) if family % 2 else (first, second + y, x + 1 / 4)
        return np.pi * np.add(self.nodes, offsets)


@kernel
def _phase(interval: int, alpha: float, beta: float, b2: float, c2: float, rule: Real) -> float:
    """One phase over k. A spheroid's collapsed interval has a closed form."""
    if interval == 0:
        low, high = 0.0, min(alpha, c2)
    elif b2 == (c2 if interval == 1 else 1.0):
        return np.pi / 2 * np.sqrt(abs((b2 - alpha) * (b2 - beta)) / (1 - c2))
    elif interval == 1:
        low, high = max(alpha, c2), min(beta, b2)
    else:
        low, high = max(beta, b2), 1.0
    if high <= low:
        return 0.0
    total = 0.0
    for i in range(rule.shape[1]):
        step = (high - low) * rule[0, i]  # added last, so that a short interval keeps its digits
        above = (low - alpha + step) * (low - beta + step)
        below = (low - c2 + step) * (low - b2 + step) * (low - 1 + step)
        total += rule[1, i] * np.sqrt(abs(above) / (abs(below) + 1e-300))
    return (high - low) * total / 2


@kernel
def _caustics(wanted: Real, b2: float, c2: float, rule: Real) -> tuple[float, float, float, float]:
    """k, alpha, beta and the misfit of the phases. Two nested bisections match the phases' ratios."""
    least, most = 0.0, b2
    alpha = beta = 0.0
    for halving in range(_HALVINGS + 1):
        alpha = (least + most) / 2 if halving < _HALVINGS else most
        beta, top = max(alpha, c2), 1.0
        for _ in range(_HALVINGS):
            trial = (beta + top) / 2
            if _phase(2, alpha, trial, b2, c2, rule) * wanted[0] > _phase(0, alpha, trial, b2, c2, rule) * wanted[2]:
                beta = trial
            else:
                top = trial
        if _phase(1, alpha, beta, b2, c2, rule) * wanted[0] > _phase(0, alpha, beta, b2, c2, rule) * wanted[1]:
            least = alpha
        else:
            most = alpha
    k, misfit = wanted[0] / _phase(0, alpha, beta, b2, c2, rule), 0.0
    for interval in range(1, 3):
        misfit += abs(k * _phase(interval, alpha, beta, b2, c2, rule) - wanted[interval])
    return k, alpha, beta, misfit


@dataclass(frozen=True)
class RayMode:
    """A family of rays whose waves reinforce each other at the wavenumber `k`. In a sphere beta is 1."""

    ellipsoid: Ellipsoid
    label: ModeLabel
    family: int
    k: float
    alpha: float
    beta: float

    def orbit(self, bounces: int) -> Real:
        """One of its rays, as points [bounce, xyz] on the wall. It starts in the plane y = 0, which all of them cross."""
        if self.ellipsoid.shape == "sphere":
            sideways, cos = np.sqrt(1 - self.alpha), self.label.azimuthal("sphere") / (self.label.degree + 0.5)
            heading = np.array([-np.sqrt(self.alpha), sideways * cos, sideways * np.sqrt(1 - cos**2)])
            return self.ellipsoid.trace(np.array([1.0, 0, 0]), heading, bounces)
        _, b2, c2 = squares = self.ellipsoid.axes**2
        lit = (max(self.alpha, c2) + self.beta) / 2 if self.family % 2 else (self.beta + 1) / 2
        start = np.sqrt(np.array([1 - lit, 0, c2 * (lit - c2)]) / (1 - c2))
        inward = -start / squares / np.linalg.norm(start / squares)
        normal, sideways = (
            self.alpha * self.beta / (lit * b2),
            abs((b2 - self.alpha) * (b2 - self.beta) / (b2 * (b2 - lit))),
        )
        shares = np.sqrt([normal, sideways, max(1 - normal - sideways, 0)])
        return self.ellipsoid.trace(start, shares @ np.array([inward, [0, 1, 0], np.cross(inward, [0, 1, 0])]), bounces)

    def direction_means(self) -> Real:
        """The squares of the ray's direction cosines, averaged along it: -d ln k / d ln a_i. Equal axes share alike."""
        b, c, step = self.ellipsoid.b, self.ellipsoid.c, 1e-5

        def slope(along_b: float, along_c: float) -> float:
            wanted = self.label.phases(self.family)
            less, more = (
                _caustics(wanted, (b * (1 + s * along_b)) ** 2, (c * (1 + s * along_c)) ** 2, _RULE)[0]
                for s in (-step, step)
            )
            return (less - more) / (2 * step * self.k)

        match self.ellipsoid.shape:
            case "sphere":
                y = z = 1 / 3
            case "prolate":
                y = z = slope(1, 1) / 2
            case "oblate":
                z = slope(0, 1)
                y = (1 - z) / 2
            case _:
                y, z = slope(1, 0), slope(0, 1)
        return np.array([1 - y - z, y, z])


def _in_sphere(sphere: Ellipsoid, label: ModeLabel) -> RayMode:
    if label.vector and label.degree == 0:
        raise ModelError("A sphere has no electromagnetic mode of degree 0: raise n2 or n3, or make a parity odd.")
    nu, wanted = label.degree + 0.5, label.phases(1)[0]
    k = root(lambda k: np.sqrt(k**2 - nu**2) - nu * np.arccos(nu / k) - wanted, nu, 2 * nu + wanted + 1)
    return RayMode(sphere, label, 1, k, 1 - (nu / k) ** 2, 1.0)


def _in_family(ellipsoid: Ellipsoid, label: ModeLabel, family: int) -> RayMode | None:
    wanted, shape, (_, b2, c2) = label.phases(family), ellipsoid.shape, ellipsoid.axes**2
    may_vanish = np.array([False, shape == "prolate" or family == 3, shape == "oblate"])
    if (
        family not in ellipsoid.families
        or np.any(wanted < 0)
        or np.any((wanted == 0) > may_vanish)
        or sum(wanted == 0) > 1
    ):
        return None
    k, alpha, beta, misfit = _caustics(wanted, b2, c2, _RULE)
    found = 2 if shape == "prolate" else 1 + (beta > b2) + 2 * (alpha > c2)
    # Its electric field would circle the axis and so be tangent to the wall, which leaves it no room without a node.
    empty = shape == "prolate" and label.kind == "E" and wanted[1] == label.nodes[0] == 0 and beta > c2 + 1e-9
    return (
        RayMode(ellipsoid, label, family, k, alpha, beta) if misfit < 1e-3 and found == family and not empty else None
    )


def quantise(ellipsoid: Ellipsoid, label: ModeLabel, family: int = 0) -> RayMode | None:
    """The label's rays in one family, or with 0 in the first that has them; a sphere has only one.

    Near a border between families the conditions of both may be met, or of neither: then it gives None.
    """
    if ellipsoid.shape == "sphere":
        return _in_sphere(ellipsoid, label)
    modes = (_in_family(ellipsoid, label, each) for each in ([family] if family else ellipsoid.families))
    return next((mode for mode in modes if mode is not None), None)
