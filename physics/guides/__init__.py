"""Waveguides, transmission lines and cavities."""

__all__: list[str] = []
