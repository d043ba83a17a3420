"""Pulses and measurement."""

__all__: list[str] = []
