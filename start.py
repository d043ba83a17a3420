"""Install radiolab into a local environment, and start it.

python start.py              open JupyterLab on the start page
python start.py test [...]   run the checks and the tests; further arguments go to pytest
python start.py COMMAND ...  any radiolab command, such as `list` or `present`
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: object) -> int:
    return subprocess.call([str(PYTHON), *map(str, arguments)], cwd=ROOT)


def install(extra: str) -> None:
    """Do nothing if this very installation has been done before."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")) + bytes(ROOT)
    stamp = ENVIRONMENT / f"radiolab-{hashlib.sha256(recipe).hexdigest()[:16]}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (extra, "[test]"):
        return
    print(f"Installing radiolab into {ENVIRONMENT}. This takes a few minutes, once.", flush=True)
    if not PYTHON.exists() or python("-c", "import pip"):
        try:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        except subprocess.CalledProcessError:
            sys.exit("Python could not make an environment. On Debian or Ubuntu, install python3-venv.")
    # The pinned versions were tested on Python 3.11 to 3.13; a newer Python may have no builds of them.
    pins = ["-c", "constraints.txt"] if sys.version_info < (3, 14) else []
    if python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", *pins, "-e", f".{extra}"):
        sys.exit("The installation failed; pip says why above. It is safe to run this command again.")
    python("-m", "compileall", "-q", "radiolab", "physics", "labs", "widgets", "classroom")
    stamp.write_text(extra)


def test(arguments: list[str]) -> int:
    install("[test]")
    has_chromium = any(map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if not has_chromium and python("-m", "playwright", "install", "chromium"):
        print(
            "WARNING: no Chromium is on PATH and none could be installed, so the browser tests cannot run.", flush=True
        )
    if arguments:
        return python("-m", "pytest", *arguments)
    return python("-m", "tools.lint") or python(
        "-m", "pytest", "-q", "-n", "auto", "--maxprocesses=8", "--dist=loadgroup", "--no-loadscope-reorder"
    )


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything has checked)
        sys.exit("radiolab needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    install("")
    command = [str(PYTHON), "-m", "radiolab", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
