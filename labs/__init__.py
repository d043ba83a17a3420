"""The labs, by track. Reach one with `radiolab.load(name)`."""

__all__: list[str] = []
