"""Light scattered by a rough surface, and by the diffusing body under it, at normal incidence."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc, gammaln

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.media.fresnel import reflection
from radiolab.physics.numerics.quadrature import gauss
from radiolab.physics.numerics.roots import crossings

__all__ = ["GaussianSurface", "body_glow"]

_STEEPEST = 0.5


@dataclass(frozen=True)
class GaussianSurface:
    """Gaussian heights with the correlation exp(-r^2 / length^2); both sizes are in wavelengths.

    Kirchhoff's approximation needs a length of a wavelength or more. Second bounces are left out: they would hold
    6 % of the power at an rms slope of 0.35, and slopes above 0.5 are refused.
    """

    rms_height: float
    correlation_length: float

    def __post_init__(self) -> None:
        if self.rms_slope > _STEEPEST:
            raise ModelError(
                f"The rms slope is {self.rms_slope:.3g}. Above {_STEEPEST} too much light bounces twice for this model: "
                "lower the rms height or raise the correlation length."
            )

    @property
    def rms_slope(self) -> float:
        """Along any one direction."""
        return 2**0.5 * self.rms_height / self.correlation_length

    @property
    def mirror_share(self) -> float:
        """The share of the reflected power that stays in the mirror beam, exp(-(2 k height)^2)."""
        return float(np.exp(-((4 * np.pi * self.rms_height) ** 2)))

    def lobe(self, angle: ArrayLike) -> Real:
        """Diffuse power per steradian from a perfect mirror of this shape, at angles from the normal (rad).

        Beckmann's series, pi l^2 e^-g sum g^m exp(-(k l sin)^2 / 4m) / (m! m) with g = (k height (1 + cos))^2,
        over Smith's masking term 1 + Lambda.
        """
        theta = np.asarray(angle, float)
        g = (2 * np.pi * self.rms_height * (1 + np.cos(theta)))[..., None] ** 2
        m = np.arange(max(1, int(g.min() - 12 * np.sqrt(g.min()))), g.max() + 12 * np.sqrt(g.max()) + 400)
        across = (np.pi * self.correlation_length * np.sin(theta))[..., None] ** 2
        # The floor keeps exp away from subnormal numbers, which are slow.
        series = np.exp(np.maximum(m * np.log(g) - g - (gammaln(m + 1) + np.log(m)) - across / m, -600)).sum(axis=-1)
        a = 1 / (np.sqrt(2) * self.rms_slope * np.maximum(abs(np.tan(theta)), 1e-12))
        masking = (np.exp(-(a**2)) / (a * np.sqrt(np.pi)) - erfc(a)) / 2
        return np.pi * self.correlation_length**2 * series / (1 + masking)

    def field(self, index: complex, angle: ArrayLike) -> Complex:
        """The rms diffuse field [(s, p), ...] per unit incident one, from a material of the index n - j kappa.

        It is the root of `lobe` times Fresnel's coefficient of the facets that face halfway to the observer.
        """
        facet = np.cos(np.divide(angle, 2))
        return np.sqrt(self.lobe(angle)) * np.array(
            [reflection(index**2, facet, "s"), reflection(index**2, facet, "p")]
        )

    def half_width(self) -> float:
        """The least angle at which the lobe has fallen to half of its value along the normal."""
        angles, half = np.linspace(0, np.pi / 2, 31), self.lobe(0.0) / 2
        for _ in range(2):
            below = int(np.argmax(self.lobe(angles) < half))
            angles = np.linspace(angles[below - 1], angles[below], 13)
        return float(crossings(angles, self.lobe(angles), float(half))[0])

    def profile(self, places: Real, seed: int) -> Real:
        """One sample of the heights at these places: a sum of 200 ripples drawn from the surface's spectrum."""
        random = np.random.default_rng(seed)
        wavenumbers = random.normal(0, np.sqrt(2) / self.correlation_length, 200)
        return (
            self.rms_height
            * 0.1
            * np.cos(np.outer(places, wavenumbers) + random.uniform(0, 2 * np.pi, 200)).sum(axis=1)
        )


def body_glow(index: float, albedo: float, angle: ArrayLike) -> tuple[Real, Real]:
    """The s and p power per steradian that a depolarizing Lambert body sends out through a flat boundary.

    It is T(0) A / (1 - A r) times T(angle) cos(angle) / (2 pi n^2), where T is Fresnel's transmittance and r the
    share of diffuse light that the boundary turns back inside. At an albedo A of 1, all that entered comes out.
    """

    def transmittances(cosine: ArrayLike) -> Real:
        return 1 - abs(np.array([reflection(index**2, cosine, "s"), reflection(index**2, cosine, "p")])) ** 2

    nodes, weights = gauss(0, 1, 32)
    turned_back = 1 - transmittances(nodes).sum(axis=0) @ (nodes * weights) / index**2
    inside = transmittances(1.0)[0] * albedo / (1 - albedo * turned_back)
    s, p = inside * transmittances(np.cos(angle)) * np.cos(angle) / (2 * np.pi * index**2)
    return s, p
