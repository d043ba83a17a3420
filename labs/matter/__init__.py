"""Waves in matter, and signals."""

__all__: list[str] = []
