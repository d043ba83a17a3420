"""Numerics on arrays, in SI units unless a function says otherwise. Time runs as exp(+j omega t).

Arranged by method: import the module that you need, as in `from radiolab.physics.antennas import arrays`.
"""

from radiolab.physics._base import Array, Complex, ModelError, Real

__all__ = ["Array", "Complex", "ModelError", "Real"]
