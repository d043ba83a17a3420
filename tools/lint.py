"""ruff, mypy and import-linter.

    python -m tools.lint              everything
    python -m tools.lint FILE ...     format and fix these files, and check just them

mypy and import-linter cannot follow the folders' mapping into one package, so they read a copy laid out as installed.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
_PARTS = ("radiolab", "physics", "labs", "widgets", "classroom")


def _installed(file: Path) -> Path:
    return file if file.parts[0] == "radiolab" else "radiolab" / file


def _lay_out(folder: Path) -> None:
    shutil.rmtree(folder / "radiolab", ignore_errors=True)
    for part in _PARTS:
        for file in (ROOT / part).rglob("*.py"):
            copy = folder / _installed(file.relative_to(ROOT))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(file, copy)


def _run(*arguments: object, cwd: Path = ROOT) -> int:
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], cwd=cwd, stdout=subprocess.PIPE, text=True, check=False
    )
    # mypy's notes list every overload of a NumPy function, and bury the errors.
    print(*(line for line in done.stdout.splitlines() if ": note: " not in line), sep="\n")
    return done.returncode


def main(files: list[Path]) -> int:
    folder, config = ROOT / "build" / "lint", ROOT / "pyproject.toml"
    _lay_out(folder)
    mypy = ("-m", "mypy", "--config-file", config)
    if files:
        _run("-m", "ruff", "check", "--fix-only", "--quiet", *files)
        _run("-m", "ruff", "format", "--quiet", *files)
        source = [_installed(file) for file in files if file.suffix == ".py" and file.parts[0] in _PARTS]
        failed = _run("-m", "ruff", "check", "--output-format=concise", *files)
        return failed | ((source and _run(*mypy, "--follow-imports=silent", *source, cwd=folder)) or 0)
    imports = (
        f"from importlinter.cli import lint_imports; raise SystemExit(lint_imports({str(config)!r}, no_logo=True))"
    )
    return (
        _run("-m", "ruff", "check", "--output-format=concise")
        | _run("-m", "ruff", "format", "--check", "--quiet")
        | _run(*mypy, "-p", "radiolab", cwd=folder)
        | _run("-c", imports, cwd=folder)
    )


if __name__ == "__main__":
    sys.exit(main([Path(name).resolve().relative_to(ROOT) for name in sys.argv[1:]]))
