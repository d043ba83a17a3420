"""Spectra, imaging, estimation and random series."""

__all__: list[str] = []
