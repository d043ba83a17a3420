"""radiolab: a Jupyter laboratory of radiophysics.

>>> import radiolab
>>> radiolab.load("planar_sidelobes").run(nx=16, ny=1).metrics["element_count"]
16.0
"""

from radiolab._cache import cached, clear_cache
from radiolab._catalogue import catalogue, load
from radiolab._errors import LabError
from radiolab._lab import Lab, Paper, Preset
from radiolab._result import Effort, Metric, Result
from radiolab._run import Run
from radiolab._settings import LabSettings, Parameter, choice, data_file, random_seed, slider, toggle
from radiolab._study import Study, scan, spread
from radiolab._version import VERSION as __version__

__all__ = [
    "Effort",
    "Lab",
    "LabError",
    "LabSettings",
    "Metric",
    "Paper",
    "Parameter",
    "Preset",
    "Result",
    "Run",
    "Study",
    "__version__",
    "cached",
    "catalogue",
    "choice",
    "clear_cache",
    "data_file",
    "load",
    "random_seed",
    "scan",
    "slider",
    "spread",
    "toggle",
]
