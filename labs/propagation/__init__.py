"""Propagation and the ionosphere."""

__all__: list[str] = []
