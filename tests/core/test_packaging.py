"""The wheel holds everything, and works from a read-only folder far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import radiolab

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PARTS = ("radiolab", "physics", "labs", "widgets", "classroom")

pytestmark = pytest.mark.xdist_group("wheel")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder, clutter = tmp_path_factory.mktemp("wheel"), shutil.ignore_patterns("__pycache__", ".ipynb_checkpoints")
    for part in PARTS:
        shutil.copytree(ROOT / part, folder / "source" / part, ignore=clutter)
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, folder / "source")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, folder / "source"]
    subprocess.run(build, check=True, capture_output=True, cwd=folder)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder / "site")
    return folder


def test_the_wheel_holds_every_file(installed):
    source = [
        file.relative_to(installed / "source") for part in PARTS for file in (installed / "source" / part).rglob("*.*")
    ]
    package = installed / "site" / "radiolab"
    assert [
        f for f in source if not (package / (f if f.parts[0] != "radiolab" else f.relative_to("radiolab"))).exists()
    ] == []


def test_it_runs_where_it_cannot_write(installed, tmp_path):
    # Permissions do not stop root, but a file in the place of each cache folder stops everyone.
    for package in (installed / "site").rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    before = set((installed / "site").rglob("*"))
    (tmp_path / "physics.py").write_text("raise SystemExit('a student has a file of this name')")
    # -S leaves out the editable installation; the other packages come through the path.
    path = os.pathsep.join([str(installed / "site"), sysconfig.get_path("purelib")])
    env = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | {
        "PYTHONPATH": path,
        "XDG_CACHE_HOME": str(tmp_path),
    }

    def python(*words):
        return subprocess.check_output([sys.executable, "-S", *words], cwd=tmp_path, env=env, text=True)

    assert str(installed) in python("-c", "import radiolab.physics; print(radiolab.physics.__file__)")
    python("-m", "radiolab", "open", "--no-server")
    assert len(list(tmp_path.glob("my-labs/*/*.ipynb"))) == len(radiolab.catalogue())
    metrics = json.loads(python("-m", "radiolab", "run", "chirp_ionosonde", "--json"))["metrics"]
    assert metrics == pytest.approx(radiolab.load("chirp_ionosonde").run().metrics)
    assert set((installed / "site").rglob("*")) == before


def test_the_conda_environment_is_in_step():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert pip["pip"] == [*PROJECT["dependencies"], "."]
    assert f"python{PROJECT['requires-python']}" in conda


def test_every_dependency_is_pinned_within_its_bounds():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if "==" in line]
    pins = {canonicalize_name(r.name): str(r.specifier)[2:] for r in map(Requirement, lines)}
    assert [
        str(r) for r in map(Requirement, PROJECT["dependencies"]) if pins[canonicalize_name(r.name)] not in r.specifier
    ] == []


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))["version"] == radiolab.__version__
