"""Particles, lattices, diffusion and chaos."""

__all__: list[str] = []
