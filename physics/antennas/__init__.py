"""Arrays, apertures, wires, reflectors and their patterns."""

__all__: list[str] = []
