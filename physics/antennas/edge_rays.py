"""A paraboloid's field in every direction: physical optics, Keller's edge rays, their uniform sum, and the moment method.

Lengths are in wavelengths, the focus is the origin, and the beam is along +z. H and J are multiplied by Z0. A first
axis of two holds the E plane (phi = 0; Z0 H_phi, or F_theta far away) and the H plane (phi = 90°; E_phi, or F_phi).
Far fields omit exp(-jkr) / r. The edge rays need a dish of several wavelengths and a feed that is small against it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import j0, j1, modfresnelm

from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.dipoles import dipole_fields
from radiolab.physics.antennas.feeds import Feed
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.antennas.revolution import FirstOrderCurrents, Meridian, first_order_currents
from radiolab.physics.numerics.quadrature import gauss

__all__ = ["BeamSource", "FedDish", "fringe_coefficients", "half_plane_coefficients", "optics_coefficients"]

_K = 2 * np.pi
_POLE = np.radians(0.01)


def half_plane_coefficients(leaving: Real, arriving: float, smoothing: ArrayLike = 1.0) -> Array:
    """Keller's g (H along the edge) and f (E along it), for angles measured from the lit face.

    g, f = -sec((Phi - Phi') / 2) / 2 -+ sec((Phi + Phi') / 2) / 2. `smoothing` multiplies the first term, whose pole
    is the shadow boundary; that of the second is the boundary of the reflected rays.
    """
    shadow, mirror = (
        -0.5 * np.asarray(smoothing) / np.cos((leaving - arriving) / 2),
        0.5 / np.cos((leaving + arriving) / 2),
    )
    return np.array([shadow - mirror, shadow + mirror])


def optics_coefficients(leaving: Real, arriving: float) -> Real:
    """The g and f of the edge wave that the current 2 n x H radiates: (-sin Phi, sin Phi') / (cos Phi + cos Phi')."""
    return np.array([-np.sin(leaving), np.full_like(leaving, np.sin(arriving))]) / (np.cos(leaving) + np.cos(arriving))


def fringe_coefficients(leaving: Real, arriving: float) -> Real:
    """Keller's coefficients less those of physical optics (Ufimtsev's), in a form from which the poles have cancelled."""
    above = np.array([np.cos(leaving / 2), np.full_like(leaving, np.sin(arriving / 2))])
    return -above / (np.sin(leaving / 2) + np.cos(arriving / 2))


def _in_plane(plane: int, rho: Real, z: Real) -> Real:
    across = (rho, 0 * rho) if plane == 0 else (0 * rho, rho)
    return np.stack(np.broadcast_arrays(*across, z), axis=-1)


def _azimuthal(plane: int, e: Complex, h: Complex) -> Complex:
    return h[..., 1] if plane == 0 else -e[..., 0]


@dataclass(frozen=True)
class BeamSource:
    """An x-directed dipole at the complex point z = jb: an exact Maxwell field whose beam along -z narrows with `kb`.

    With `magnetic` = 1 a crossed magnetic dipole makes it a Huygens source; 0 leaves the electric dipole alone.
    """

    kb: float
    magnetic: float = 1.0

    def fields(self, points: Real) -> tuple[Complex, Complex]:
        """E and H [..., xyz]; singular on a ring of radius b in the plane z = 0."""
        weight, place = np.exp(-self.kb), [0, 0, 1j * self.kb / _K]
        return dipole_fields(points, place, [weight, 0, 0], [0, -self.magnetic * weight, 0])

    def far_field(self, theta: Real) -> Real:
        """(cos theta - w, w cos theta - 1) exp(-kb (1 + cos theta)), where w is `magnetic`."""
        cos = np.cos(theta)
        return np.array([cos - self.magnetic, self.magnetic * cos - 1]) * np.exp(-self.kb * (1 + cos))

    @property
    def feed(self) -> Feed:
        """Its pattern alone, for `Paraboloid`."""

        def pattern(psi: Real) -> tuple[Real, Real]:
            e, h = -self.far_field(np.pi - psi)
            return e, h

        return Feed(pattern)


@dataclass(frozen=True)
class FedDish:
    """A thin, perfectly conducting `dish` lit by a `source` that scatters nothing."""

    dish: Paraboloid
    source: BeamSource

    @property
    def rim(self) -> tuple[float, float]:
        """Its radius and its z."""
        return self.dish.diameter / 2, float(self.dish.height(self.dish.diameter / 2))

    @property
    def shadow_boundary(self) -> float:
        """The theta beyond which the dish hides the feed."""
        return np.pi - self.dish.rim_angle

    @property
    def hidden_sector(self) -> tuple[float, float]:
        """The range of theta in which the dish hides the far point of its own rim."""
        return np.pi / 2, (np.pi + self.dish.rim_angle) / 2

    @cached_property
    def _unit_gain(self) -> float:
        return float(self.source.feed.power()) / 4

    def gain(self, field: Array) -> Real:
        """Of a far field, against the power that the source radiates alone."""
        return abs(field) ** 2 / self._unit_gain

    def _incident(self, plane: int, rho: Real, z: Real) -> Complex:
        return _azimuthal(plane, *self.source.fields(_in_plane(plane, rho, z)))

    @cached_property
    def _at_rim(self) -> Complex:
        rho, z = np.array(self.rim)[:, None]
        return np.array([self._incident(plane, rho, z) for plane in (0, 1)])

    @property
    def _arriving(self) -> float:
        return self.shadow_boundary / 2

    def _leaving(self, outward: Real) -> Real:
        """Phi of a ray that leaves the rim at an angle from +z, which is positive away from the axis."""
        return (outward + self.hidden_sector[1]) % (2 * np.pi)

    def optics_currents(self, density: float = 8) -> FirstOrderCurrents:
        """2 n x H, on `density` Gauss nodes to a wavelength of radius and three times that number more."""
        rho, widths = gauss(0, self.rim[0], int(density * (self.rim[0] + 3)))
        z, slope = self.dish.height(rho), rho / (2 * self.dish.focal_length)
        arc = np.hypot(1, slope)
        e_plane, h_plane = (self.source.fields(_in_plane(plane, rho, z))[1] for plane in (0, 1))
        u, v = -2 * rho * e_plane[:, 1], 2 * rho * (h_plane[:, 1] + slope * h_plane[:, 2]) / arc
        return FirstOrderCurrents(_K, rho, z, 1 / arc, slope / arc, widths * arc, u, v)

    def exact_currents(self, density: float = 15) -> FirstOrderCurrents:
        """By the moment method, on about `density` segments to a wavelength, crowded toward the rim."""

        def incident(rho: Real, z: Real) -> tuple[Complex, Complex, Complex]:
            e_plane, h_plane = (self.source.fields(_in_plane(plane, rho, z))[0] for plane in (0, 1))
            return e_plane[:, 0], -h_plane[:, 0], e_plane[:, 2]

        segments = int(density * self.rim[0] / np.cos(self.dish.rim_angle / 2)) + 8
        rho = self.rim[0] * np.sin(np.linspace(0, np.pi / 2, segments + 1))
        return first_order_currents(Meridian(rho, self.dish.height(rho)), _K, incident)

    def total(self, currents: FirstOrderCurrents, theta: Real) -> Complex:
        """The far field of the currents plus the source's own, which in the shadow they nearly cancel."""
        return np.array(currents.far_field(theta)) + self.source.far_field(theta)

    def _rim_terms(self, theta: Real) -> tuple[Real, Array, Array]:
        """k a sin(theta), the rim's radius with the phase of its plane, and where its far point is hidden."""
        (radius, z), (first, last) = self.rim, self.hidden_sector
        return (
            _K * radius * np.sin(theta),
            radius * np.exp(1j * _K * z * np.cos(theta)),
            (first < theta) & (theta < last),
        )

    def keller(self, theta: Real, smooth: bool = False) -> Complex:
        """The direct ray and two edge rays; NaN within 0.01° of the axis and of the shadow boundary.

        With `smooth`, Fresnel's integral takes the pole out of the shadow boundary, as in Kouyoumjian and Pathak's theory.
        """
        on_pole = abs(theta[:, None] - [0, self.shadow_boundary, np.pi]).min(axis=1) <= _POLE
        theta = np.where(on_pole, 1.0, theta)
        x, scale, hidden = self._rim_terms(theta)
        leaving, transition = self._leaving(theta), np.ones(1, complex)
        if smooth:
            s = np.sqrt(2 * _K * self.rim[0] / np.sin(self.dish.rim_angle)) * abs(
                np.cos((leaving - self._arriving) / 2)
            )
            transition = 2j * s * np.exp(1j * s**2) * modfresnelm(s)[0]
        near = half_plane_coefficients(leaving, self._arriving, transition)
        far = half_plane_coefficients(self._leaving(-theta), self._arriving) * ~hidden
        lead = np.exp(1j * (x - np.pi / 4))
        edge = scale * self._at_rim * (near * lead + far / lead) / np.sqrt(2 * np.pi * x)
        return np.where(on_pole, np.nan, edge + self.source.far_field(theta) * (theta < self.shadow_boundary))

    def correction(self, theta: Real) -> Complex:
        """What the uniform sum adds to physical optics: Keller's rays less its own, matched to Bessel functions.

        It is finite on the shadow boundary and on the axis. Rays that meet the dish a second time are left out.
        """
        x, scale, hidden = self._rim_terms(theta)
        leaving = self._leaving(-theta)
        near, far = (fringe_coefficients(angle, self._arriving) for angle in (self._leaving(theta), leaving))
        far[:, hidden] = -optics_coefficients(leaving[hidden], self._arriving)
        ratio = np.divide(j1(x), x, out=np.full_like(x, 0.5), where=abs(x) > 1e-9)
        own = (near + far) * (j0(x) - ratio) + 1j * (near - far) * j1(x)
        crossed = (near + far) * np.cos(theta) * ratio
        return scale / 2 * (self._at_rim * own - (self._at_rim * crossed)[::-1])

    def ray_fields(self, plane: int, rho: Real, z: Real) -> Complex:
        """The direct, the reflected and the two edge rays [4, ...] at points of one plane with rho > 0.

        An edge ray spreads as sqrt(a / (s rho)) after a path s, so the axis is its caustic.
        """
        (radius, rim_z), surface = self.rim, self.dish.height(rho)
        inside = z > surface
        direct = self._incident(plane, rho, z) * (inside | (np.arctan2(rho, z) < self.shadow_boundary))
        mirrored = (-1) ** plane * self._incident(plane, rho, surface) * np.exp(-1j * _K * (z - surface))
        fields = [direct, mirrored * (inside & (rho < radius))]
        for outward, past_caustic in ((rho - radius, 1), (-rho - radius, 1j)):
            path, leaving = np.hypot(outward, z - rim_z), self._leaving(np.arctan2(outward, z - rim_z))
            seen = inside | (leaving > self.dish.rim_angle / 2)
            wave = np.sqrt(radius / (2 * np.pi * _K * path * rho)) * np.exp(-1j * (_K * path + np.pi / 4))
            strength = self._at_rim[plane] * half_plane_coefficients(leaving, self._arriving)[plane]
            fields.append(seen * past_caustic * strength * wave)
        return np.array(np.broadcast_arrays(*fields))

    def near_field(
        self, currents: FirstOrderCurrents, plane: int, rho: Real, z: Real, spacing: float = 0.25
    ) -> Complex:
        """The whole field at points of one plane. The currents are lumped into dipoles about `spacing` apart,
        so it holds from about that distance off the dish. Half of them suffice, as the plane is one of symmetry.
        """
        c = currents
        band = (np.cumsum(c.lengths) / spacing).astype(int)
        lumps = (np.unique(band)[:, None] == band) * c.lengths
        radii, heights = (lumps @ place / lumps.sum(axis=1) for place in (c.rho, c.z))
        counts = 2 + (np.pi * radii / spacing).astype(int)
        ring = np.repeat(np.arange(len(counts)), counts)
        phi = np.concatenate([(np.arange(n) + 0.5) * np.pi / n for n in counts]) - plane * np.pi / 2
        radial, axial, around = (
            (-1j * _K / (2 * counts) * (lumps @ j))[ring] for j in (c.u * c.t_rho, c.u * c.t_z, c.v)
        )
        cos, sin = np.cos(phi), np.sin(phi)
        moments = np.column_stack([radial * cos**2 - around * sin**2, (radial + around) * cos * sin, axial * cos])
        places = np.column_stack([radii[ring] * cos, radii[ring] * sin, heights[ring]])
        scattered = dipole_fields(_in_plane(plane, rho, z), places, moments)
        return _azimuthal(plane, *scattered) + self._incident(plane, rho, z)
