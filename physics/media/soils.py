"""Typical grounds."""

from collections.abc import Mapping

__all__ = ["HF_SOILS"]

HF_SOILS: Mapping[str, complex] = {"sea": 80 - 2400j, "wet": 30 - 6j, "average": 13 - 3j, "dry": 4 - 0.6j}
"""Illustrative relative permittivities near 30 MHz; `fresnel.lossy_permittivity` makes one from a conductivity."""
