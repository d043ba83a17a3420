"""Draw the gallery's pictures from the labs themselves.

python -m tools.thumbnails [LAB ...]
"""

import io
import sys

from matplotlib.figure import Figure
from PIL import Image as Bitmap

import radiolab
from radiolab._catalogue import entry
from radiolab.classroom._gallery import thumbnail
from radiolab.plots import Image, Picture, Plot
from radiolab.widgets._still import draw

# Where the rule below picks a dull plot: the preset, and the plot's place.
_CHOSEN = {
    "dipole_anisotropy": ("half_wave", 1),
    "forced_orotron": (None, 0),
    "nonlinear_line": ("matched", 0),
    "periodic_localization": (None, 4),
    "permittivity_pulse": (None, 0),
    "plane_wave_zone": (None, 1),
}


def _appeal(plot: Plot) -> tuple[bool, bool]:
    """A map of a field reads best when small, then a drawing to scale; ties go to the main plot."""
    return any(isinstance(layer, Image | Picture) for layer in plot.layers), plot.equal or bool(plot.polar)


def make(name: str) -> None:
    preset, place = _CHOSEN.get(name, (None, None))
    plots = radiolab.load(name).run(preset).plots
    figure = Figure(figsize=(3.2, 2), dpi=100)
    draw(
        figure.add_axes((0.01, 0.01, 0.98, 0.98)), max(plots, key=_appeal) if place is None else plots[place], bare=True
    )
    figure.savefig(png := io.BytesIO(), format="png")
    Bitmap.open(png).convert("RGB").save(thumbnail(entry(name)), quality=80)


if __name__ == "__main__":
    for lab in sys.argv[1:] or radiolab.catalogue():
        make(lab)
