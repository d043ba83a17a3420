"""Compilation, quadrature, roots, peaks, steppers and special functions."""

__all__: list[str] = []
