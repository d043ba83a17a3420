"""The cells of a lesson that follow from its lab: the parameters, and the exercises of a variant."""

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from radiolab._lab import Lab
from radiolab._settings import literal
from radiolab.exercises import Identify

NOTEBOOK_FORMAT = 1
"""The version of the tags and metadata that radiolab puts in a notebook."""


def tagged(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.get("metadata", {}).get("tags", ())


def parameters_source(lab: Lab) -> str:
    """The papermill cell, with the values of the opening preset."""
    lines = ["# The settings that the panel opens with"]
    for name, value in lab.resolve(next(iter(lab.presets), None)).items():
        # No brackets or equals signs in the comment: papermill's parser trips on them.
        lines.append(f"{name} = {literal(value)}  # {lab.parameters[name].allowed}"[:110].rstrip())
    return "\n".join(lines)


def exercise_cells(lab: Lab, seed: int = 0) -> list[NotebookNode]:
    """For each exercise its wording, the evidence if a sample is hidden, and the cell to answer in."""
    cells = []
    for name in lab.exercises:
        task = lab.task(name, seed)
        variant = f", seed={seed}" if seed else ""
        made = {"prompt": new_markdown_cell(lab.ask(name, seed).markdown)}
        if isinstance(task, Identify):
            made["evidence"] = new_code_cell(f'show(lab.evidence("{name}"{variant}))')
        comment = f"# Replace None with {task.form}"
        explanation = 'explanation = ""  # why, in a sentence or two\n' if task.explain else ""
        made["answer"] = new_code_cell(f'{comment}\nanswer = None\n{explanation}lab.check("{name}", answer{variant})')
        for role, cell in made.items():
            cell.id = f"{name}-{role}"[-64:]
            cell.metadata = nbformat.from_dict({"tags": ["exercise", role], "radiolab": {"exercise": name}})
            cells.append(cell)
    return cells


def set_exercises(notebook: NotebookNode, lab: Lab, seed: int = 0) -> None:
    """Put the exercises of one variant in the place of those that the notebook has."""
    first = next(i for i, cell in enumerate(notebook.cells) if tagged(cell, "exercise"))
    after = [cell for cell in notebook.cells[first:] if not tagged(cell, "exercise")]
    notebook.cells = notebook.cells[:first] + exercise_cells(lab, seed) + after
