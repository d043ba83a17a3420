"""A student's server on JupyterHub. It runs as the student, so it can only write what the student may."""

import os
import shutil
import sys
from pathlib import Path

from radiolab.classroom._servers import lab_options
from radiolab.classroom._workspace import DEFAULT_FOLDER, furnish


def _start() -> None:
    folder = Path.home() / DEFAULT_FOLDER
    furnish(folder)
    if (shared := os.environ.get("RADIOLAB_COMPILED")) and Path(shared).is_dir():
        # numba reads no cache that it cannot also write to, so each student gets a copy of the shared one.
        cache = Path.home() / ".cache" / "radiolab"
        for source in Path(shared).rglob("*.nb?"):
            target = cache / source.relative_to(shared)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
        os.environ["NUMBA_CACHE_DIR"] = str(cache)
    os.execv(sys.executable, [sys.executable, "-m", "jupyterhub.singleuser", *lab_options(folder), *sys.argv[1:]])


if __name__ == "__main__":
    _start()
