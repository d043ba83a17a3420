"""Finding the labs. The notebooks' metadata describes them, so listing imports none."""

import importlib
import importlib.util
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from radiolab._errors import unknown
from radiolab._lab import Lab

TRACKS = {
    "arrays": "Antenna arrays",
    "antennas": "Antennas and waveguides",
    "scattering": "Scattering and periodic structures",
    "propagation": "Propagation and the ionosphere",
    "electronics": "Electron beams and nonlinear waves",
    "pulses": "Pulses and measurement",
    "imaging": "Holography, imaging and remote sensing",
    "quasioptics": "Quasi-optics and antenna measurement",
    "matter": "Waves in matter, and signals",
}


@dataclass(frozen=True)
class Entry:
    """A lab as a list or a gallery shows it."""

    name: str
    track: str
    title: str
    question: str
    level: str
    minutes: int
    order: int
    notebook: Path


def labs_folder() -> Path:
    spec = importlib.util.find_spec("radiolab.labs")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


@cache
def entries() -> dict[str, Entry]:
    """Every lab with a lesson, in teaching order."""
    found = []
    for notebook in labs_folder().glob("*/*.ipynb"):
        about = json.loads(notebook.read_bytes())["metadata"]["radiolab"]
        shown = {key: about[key] for key in ("title", "question", "level", "minutes", "order")}
        found.append(Entry(notebook.stem, notebook.parent.name, notebook=notebook, **shown))
    found.sort(key=lambda e: (list(TRACKS).index(e.track), e.order))
    return {e.name: e for e in found}


def entry(name: str) -> Entry:
    if name not in entries():
        raise unknown("lab", name, entries())
    return entries()[name]


def catalogue() -> list[str]:
    """The labs' names, in teaching order."""
    return list(entries())


def sources() -> dict[str, Path]:
    return {path.stem: path for path in labs_folder().glob("*/[a-z]*.py")}


def load(name: str) -> Lab:
    """The lab of that name."""
    known = sources()
    if name not in known:
        raise unknown("lab", name, known)
    return importlib.import_module(f"radiolab.labs.{known[name].parent.name}.{name}").LAB
