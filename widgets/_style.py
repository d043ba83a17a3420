"""Colours that the live and the still figures share."""

from collections.abc import Sequence

import numpy as np

from radiolab.plots import Arrows, HLine, HSpan, Image, Layer, Picture, Text, VLine, VSpan

# Okabe and Ito's colour-blind-safe set, as (light theme, dark theme).
COLORS = {
    "blue": ("#0072b2", "#3d9fe0"),
    "orange": ("#e69f00", "#f0ad22"),
    "green": ("#009e73", "#1fbf91"),
    "red": ("#d55e00", "#f07525"),
    "purple": ("#cc79a7", "#dd8fba"),
    "sky": ("#56b4e9", "#9bd6f7"),
    "yellow": ("#c9bb12", "#f0e442"),
    "grey": ("#85898f", "#9499a1"),
    "ink": ("#24292f", "#e3e6ea"),
    "paper": ("#ffffff", "#111111"),
    "white": ("#ffffff", "#ffffff"),
    "black": ("#24292f", "#24292f"),
}
_CYCLE = ("blue", "orange", "green", "red", "purple", "sky", "yellow")

PALETTES = {
    "viridis": "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725",
    "heat": "#000004 #210c4a #57106e #8a226a #bc3754 #e45a31 #f98e09 #f9cb35 #fcffa4",
    "diverging": "#053061 #2a71b2 #6bacd1 #c2ddec #f7f6f6 #fbccb4 #e48066 #ba2832 #67001f",
    "cyclic": "#e2d9e2 #95b5c7 #6276ba #592a8f #2f1436 #741e4f #b25652 #cca389 #e2d9e2",
    "grey": "#000000 #ffffff",
}


def color_names(layers: Sequence[Layer]) -> list[str]:
    """Each layer's colour: its own, or ink or grey for annotations, or the next that no layer has claimed."""
    free = [name for name in _CYCLE if all(layer.color != name for layer in layers)] or list(_CYCLE)
    names: list[str] = []
    for layer in layers:
        if layer.color is not None:
            names.append(layer.color)
        elif isinstance(layer, Text | Arrows):
            names.append("ink")
        elif isinstance(layer, VLine | HLine | VSpan | HSpan | Image | Picture) or getattr(layer, "scale", None):
            names.append("grey")
        else:
            names.append(free[0])
            free = free[1:] + free[:1]
    # A diverging map is pale in either theme, so ink on it must stay dark.
    pale = [layer for layer in layers if isinstance(layer, Image) and layer.scale.palette == "diverging"]
    return [
        "black" if name == "ink" and any(_lies_on(layer, image) for image in pale) else name
        for layer, name in zip(layers, names, strict=True)
    ]


def _lies_on(layer: Layer, image: Image) -> bool:
    """Words may stand beside a map, or in a gap of it; other marks are taken to cross it."""
    if not isinstance(layer, Text):
        return True
    place, grid = layer.arrays(), image.arrays()
    column, row = (np.searchsorted(grid[name], place[name].ravel()) for name in "xy")
    inside = (column > 0) & (column < grid["x"].size) & (row > 0) & (row < grid["y"].size)
    return bool(inside.all() and np.isfinite(grid["values"][..., row, column]).all())
