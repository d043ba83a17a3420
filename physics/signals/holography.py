"""Holograms in quadrature: the two records of a field, and their comparison with a standard."""

import numpy as np

from radiolab.physics import Complex, Real

__all__ = ["quadrature_pair", "relative_field"]


def quadrature_pair(field: Complex, phase_error: float = 0.0) -> Real:
    """Two holograms [2, ...] with a unit reference and no background: Re E, and Re E exp(j (pi/2 + error))."""
    return np.array([field.real, -np.sin(phase_error) * field.real - np.cos(phase_error) * field.imag])


def relative_field(sample: Real, standard: Real) -> Complex:
    """The least-squares ratio of two fields, sum G G0* / sum |G0|^2, from their `quadrature_pair`s [2, ..., y, x].

    G is the first hologram minus j times the second. Noise in the standard biases the modulus low.
    """

    def overlap(first: Real, second: Real) -> Real:
        return np.einsum("...yx,...yx->...", first, second)

    crossed = overlap(sample[0], standard[1]) - overlap(sample[1], standard[0])
    return (overlap(sample, standard).sum(axis=0) + 1j * crossed) / overlap(standard, standard).sum(axis=0)
