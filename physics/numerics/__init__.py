"""Compilation, quadrature, roots, peaks, decibels and special functions."""

__all__: list[str] = []
