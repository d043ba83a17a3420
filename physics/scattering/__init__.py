"""Boundary integrals, lattice sums and Floquet solvers."""

__all__: list[str] = []
