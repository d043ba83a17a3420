"""Scattering and periodic structures."""

__all__: list[str] = []
