"""Antennas and waveguides."""

__all__: list[str] = []
