"""Antenna arrays."""

__all__: list[str] = []
