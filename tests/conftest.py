import os
from pathlib import Path

# Before numpy loads: test workers share the cores.
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import pytest  # noqa: E402

from radiolab._catalogue import sources  # noqa: E402

MEASUREMENTS = Path(os.environ.get("RADIOLAB_MEASUREMENTS", Path(__file__).parents[2] / "shared"))


def pytest_addoption(parser):
    parser.addoption("--lab", action="append", default=[], help="test only this lab; may be repeated")
    parser.addoption("--examples", type=int, default=8, help="random settings tried for each lab")


def lab_names(config):
    return config.getoption("lab") or sorted(sources())


def pytest_generate_tests(metafunc):
    if "lab_name" in metafunc.fixturenames:
        metafunc.parametrize("lab_name", lab_names(metafunc.config))


def pytest_ignore_collect(collection_path, config):
    """With --lab: the suite that every lab joins, and tests/labs/test_LAB.py."""
    chosen = config.getoption("lab")
    if chosen and collection_path.is_file():
        return collection_path.stem not in {
            "test_every_lab",
            "test_every_lesson",
            *(f"test_{n}" for n in chosen),
        }
    return None


def lab_of(item):
    given = getattr(getattr(item, "callspec", None), "params", {})
    if item.path.parent.name == "labs":
        return item.path.stem.removeprefix("test_")
    return given.get("lab_name") or (given["name"] if "case" in given else None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A lab's tests run together on one worker, so it is compiled once. Browser tests come when all are compiled,
    and the many short tests fill the end."""
    for item in items:
        if lab := lab_of(item):
            item.add_marker(pytest.mark.xdist_group(lab))
    items.sort(key=lambda item: (0, lab) if (lab := lab_of(item)) else (1 + (item.path.parent.name != "browser"), ""))


@pytest.fixture
def measurement():
    """The path of a real measurement that may not be distributed with the project."""

    def find(relative):
        path = MEASUREMENTS / relative
        if not path.is_file():
            pytest.skip(f"{relative} is not distributed with radiolab; set RADIOLAB_MEASUREMENTS to its folder")
        return path

    return find
