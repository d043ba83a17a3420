"""Gauss-Legendre rules: plain, on panels, and graded toward an end."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_legendre

from radiolab.physics import Real

__all__ = ["gauss", "graded", "panels"]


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
