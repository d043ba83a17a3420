"""Gauss-Legendre rules (plain, on panels, and crowded toward the ends), and integrals of samples."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_legendre

from radiolab.physics import Real

__all__ = ["crowded_rule", "gauss", "graded", "panels", "running_integral", "turning_rule"]


@lru_cache(maxsize=256)
def _unit_rule(count: int) -> tuple[Real, Real]:
    nodes, weights = roots_legendre(count)
    return (nodes + 1) / 2, weights / 2


def gauss(low: ArrayLike, high: ArrayLike, count: int) -> tuple[Real, Real]:
    """Nodes and weights on [low, high], exact to degree 2 count - 1. Arrays of ends add a last axis."""
    nodes, weights = _unit_rule(count)
    start = np.asarray(low, float)[..., None]
    length = np.asarray(high, float)[..., None] - start
    return start + length * nodes, length * weights


def panels(edges: ArrayLike, count: int) -> tuple[Real, Real]:
    """Nodes and weights with `count` nodes between each pair of edges: put the edges at an integrand's kinks."""
    ends = np.asarray(edges, float)
    nodes, weights = gauss(ends[:-1], ends[1:], count)
    return nodes.ravel(), weights.ravel()


def graded(singular: float, far: float, count: int, levels: int = 12, ratio: float = 0.25) -> tuple[Real, Real]:
    """A rule between two points on panels that shrink by `ratio` toward `singular`; weights are positive."""
    fractions = np.append(0.0, ratio ** np.arange(levels, -1, -1.0))
    nodes, weights = panels(singular + (far - singular) * fractions, count)
    return nodes, np.abs(weights)


def turning_rule(count: int) -> tuple[Real, Real]:
    """Nodes sin^2 t and weights on [0, 1], for integrands with a square root, or its inverse, at either end."""
    angle, weights = gauss(0, np.pi / 2, count)
    return np.sin(angle) ** 2, weights * np.sin(2 * angle)


def crowded_rule(count: int) -> tuple[Real, Real]:
    """Nodes s^2 (3 - 2 s) and weights on [0, 1], for integrands with a logarithm or a kink at either end."""
    s, weights = gauss(0, 1, count)
    return s**2 * (3 - 2 * s), 6 * s * (1 - s) * weights


def running_integral(x: Real, y: Real) -> Real:
    """The integral of the sampled curve y(x) from the first sample to each, by trapezoids."""
    return np.append(0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))
