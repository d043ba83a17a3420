"""Executing a lesson through papermill, for a report."""

import logging
import tempfile
from pathlib import Path
from typing import Any

import radiolab
from radiolab import Lab, LabError
from radiolab._catalogue import entry
from radiolab._files import check_output, write_output


def _lesson(source: str | Path) -> tuple[Any, Lab, Path]:
    """The notebook, its lab, and the folder that it runs in."""
    import nbformat

    own_copy = str(source).lower().endswith(".ipynb")
    path = Path(source).expanduser() if own_copy else entry(str(source)).notebook
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), 4)
    except OSError as error:
        raise LabError(f"Cannot read {path}: {error.strerror}.") from None
    except Exception as error:  # nbformat has no one error for a damaged file
        raise LabError(f"{path} is not a readable notebook: {str(error).splitlines()[0]}") from None
    name = notebook.metadata.get("radiolab", {}).get("lab")
    if name is None:
        raise LabError(f"{path} is not a copy of a radiolab lesson: its metadata names no lab.")
    return notebook, radiolab.load(name), path.resolve().parent if own_copy else Path.cwd()


def _execute(notebook: Any, parameters: dict[str, Any], folder: Path) -> Any:
    import nbformat
    import papermill

    from radiolab.widgets._still import REPORT_FLAG

    notebook.cells.insert(0, nbformat.v4.new_code_cell(f"import os; os.environ[{REPORT_FLAG!r}] = '1'"))
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch:
        nbformat.write(notebook, copy := Path(scratch, "lesson.ipynb"))
        try:
            executed = papermill.execute_notebook(
                copy,
                Path(scratch, "out.ipynb"),
                parameters,
                kernel_name="python3",
                cwd=folder,
                progress_bar=False,
                request_save_on_cell_execute=False,
                extra_arguments=["--log-level=CRITICAL"],
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == "LabError":
                raise LabError(error.evalue) from None
            first_line = error.source.strip().splitlines()[0]
            raise LabError(f"The cell that begins {first_line!r:.80} failed: {error.ename}: {error.evalue}") from None
    del executed.cells[0]
    return executed


def report(source: str | Path, output: str | Path, /, preset: str | None = None, **settings: Any) -> Path:
    """Execute a lab, or the path of a copy of its notebook, into one HTML file that needs no network.

    The settings go on top of `preset`, or else on top of those in the notebook. The notebook is not changed.
    """
    from radiolab.classroom._report_page import page

    output = Path(output)
    check_output(output, ".html", ".htm")
    notebook, lab, folder = _lesson(source)
    for name, value in settings.items():
        if name in lab.parameters and lab.parameters[name].kind == "file" and lab.resolve(**{name: value})[name]:
            settings[name] = str(Path(value).expanduser().absolute())
    resolved = lab.resolve(preset, **settings)
    parameters = {name: value for name, value in resolved.items() if preset or name in settings}
    write_output(output, page(_execute(notebook, parameters, folder), lab))
    return output
