"""Electron beams and nonlinear waves."""

__all__: list[str] = []
