"""Boundary integrals, lattice sums, Floquet solvers, and radar and optical targets."""

__all__: list[str] = []
