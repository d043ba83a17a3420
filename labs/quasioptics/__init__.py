"""Quasi-optics and antenna measurement."""

__all__: list[str] = []
