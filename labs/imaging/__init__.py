"""Holography, imaging and remote sensing."""

__all__: list[str] = []
