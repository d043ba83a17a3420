"""The commands that print: list, show, run, example and compile."""

import json
import sys
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import radiolab
from radiolab import Effort, LabError, Parameter, Result
from radiolab._catalogue import TRACKS, entries, entry
from radiolab._export import plots_csv
from radiolab._files import write_output


def _print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def _print_columns(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def list_labs(as_json: bool) -> None:
    if as_json:
        _print_json([{"name": e.name, "track": e.track, "title": e.title} for e in entries().values()])
        return
    for track, title in TRACKS.items():
        print(title)
        _print_columns([(f"{e.name:<26}", e.title) for e in entries().values() if e.track == track])


def _parameter_json(p: Parameter, default: Any) -> dict[str, Any]:
    return {
        "default": default,
        "minimum": p.minimum,
        "maximum": p.maximum,
        "choices": list(p.choices) or None,
        "zero_allowed": p.zero,
        **{key: getattr(p, key) for key in ("kind", "label", "unit", "help", "log")},
    }


def show(name: str, as_json: bool) -> None:
    lab = radiolab.load(name)
    defaults = lab.resolve()
    if as_json:
        _print_json(
            {
                "name": name,
                "track": entry(name).track,
                "title": lab.title,
                "question": lab.question,
                "paper": lab.paper and vars(lab.paper),
                "parameters": {n: _parameter_json(p, defaults[n]) for n, p in lab.parameters.items()},
                "metrics": {n: {"label": m.label, "unit": m.unit, "help": m.help} for n, m in lab.metrics.items()},
                "presets": {n: preset.settings for n, preset in lab.presets.items()},
                "studies": list(lab.studies),
                "exercises": list(lab.exercises),
            }
        )
        return
    print(lab.title, textwrap.fill(lab.question, 100), sep="\n")
    print("\nParameters")
    _print_columns([(f"{n} = {defaults[n]}", p.unit, f"{p.label}: {p.allowed}") for n, p in lab.parameters.items()])
    print("\nMetrics")
    _print_columns([(n, m.unit, f"{m.label}. {m.help}") for n, m in lab.metrics.items()])
    print("\nPresets")
    _print_columns([(n, preset.title) for n, preset in lab.presets.items()])
    if lab.paper:
        print("\nSource", textwrap.indent(textwrap.fill(lab.paper.citation, 100), "  "), sep="\n")


def _data(result: Result, file: Path) -> str | bytes:
    suffix = file.suffix.lower()
    if suffix in (".csv", ".txt", ""):
        return plots_csv(result.plots)
    offered = {Path(name).suffix: make for name, make in result.files.items()}
    if suffix not in offered:
        raise LabError(f"--data {file} is not allowed: the name must end in {' or '.join(['.csv', *offered])}.")
    return offered[suffix]()


def run(name: str, settings: Mapping[str, Any], as_json: bool, data: Path | None) -> None:
    lab = radiolab.load(name)
    result = lab.run(**settings)
    if data is not None:
        inputs = [result.settings[n] for n, p in lab.parameters.items() if p.kind == "file"]
        if any(path and Path(path).resolve() == data.resolve() for path in inputs):
            raise LabError(f"--data {data} is the file that the lab reads. Choose another name for the output.")
        write_output(data, _data(result, data), keep_old=True)
    if as_json:
        _print_json({key: getattr(result, key) for key in ("settings", "metrics", "warnings", "notes")})
        return
    shown = {n: "none" if v is None else f"{v:.6g} {lab.metrics[n].unit}" for n, v in result.metrics.items()}
    _print_columns([(n, text, lab.metrics[n].label) for n, text in shown.items()])
    for note in result.notes:
        print(note)
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def write_examples(name: str, folder: Path) -> None:
    written = radiolab.load(name).write_examples(folder)
    if not written:
        raise LabError(f"{name} reads no files.")
    for parameter, paths in written.items():
        print(*(f"{parameter}={path}" for path in paths), sep="\n")


def compile_labs(names: Sequence[str]) -> None:
    """Run every preset and the first step of every study, which fills numba's cache."""
    for name in names or radiolab.catalogue():
        lab = radiolab.load(name)
        starts = [lab.resolve(preset) for preset in lab.presets]
        for settings in starts:
            for draft in (True, False):
                _ = lab.evaluate(settings, Effort(draft)).plots
        for key, study in lab.studies.items():
            applies = [s for s in starts if study.when is None or study.when(lab.settings_class._checked(s))]
            if applies:
                next(lab.study_steps(key, applies[0]))
        print(name, flush=True)
