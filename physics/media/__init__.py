"""Materials, interfaces, layers and polarization."""

__all__: list[str] = []
