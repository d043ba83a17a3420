"""The `radiolab` command: its arguments, and which function does the work."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import radiolab
from radiolab import LabError
from radiolab._catalogue import entries
from radiolab._errors import unknown
from radiolab.classroom import _describe, _servers
from radiolab.classroom._assign import assign
from radiolab.classroom._grade import grade
from radiolab.classroom._report import report
from radiolab.classroom._sweep import parse_values, sweep
from radiolab.classroom._workspace import DEFAULT_FOLDER

Options = argparse.Namespace


def _pairs(words: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals:
            raise LabError(f"Write a setting as NAME=VALUE, not as {word!r}.")
        if name in found:
            raise LabError(f"{name} is given twice.")
        found[name] = value
    return found


def _settings(o: Options) -> dict[str, Any]:
    """NAME=VALUE words as keyword arguments; `--preset P` and `preset=P` are one thing."""
    return ({"preset": o.preset} if o.preset else {}) | _pairs(o.settings)


def _report(o: Options) -> None:
    print(f"Wrote {report(o.lab, o.output, **_settings(o))}")


def _sweep(o: Options) -> None:
    grid = {name: parse_values(name, text) for name, text in _pairs(o.settings).items()}
    table = sweep(o.lab, grid, preset=o.preset, output=o.output, scheduler=o.scheduler, workers=o.workers)
    print(f"Wrote {len(table)} rows to {o.output}; {(table['refused'] != '').sum()} of them were refused.")


def _assign(o: Options) -> None:
    notebooks = assign(o.labs, o.roster, o.output, seed=o.seed)
    print(f"Wrote {len(notebooks)} notebooks to {o.output / 'students'}. Keep {o.output / 'key.json'} to yourself.")


def _grade(o: Options) -> None:
    print(grade(o.folder, o.key, o.output))


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    top = argparse.ArgumentParser(
        "radiolab", description="A Jupyter laboratory of radiophysics. The default command is open."
    )
    top.add_argument("--version", action="version", version=f"radiolab {radiolab.__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, action: Callable[[Options], Any], help: str) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=help, description=help)
        parser.set_defaults(action=action)
        return parser

    def takes_settings(parser: argparse.ArgumentParser, form: str = "NAME=VALUE") -> None:
        parser.add_argument("lab", metavar="LAB")
        parser.add_argument("settings", nargs="*", metavar=form)
        parser.add_argument("--preset", metavar="P", help="start from this preset")

    def writes(parser: argparse.ArgumentParser, what: str) -> None:
        parser.add_argument("-o", "--output", type=Path, required=True, metavar=what)

    def serves(parser: argparse.ArgumentParser) -> None:
        parser.add_argument("lab", nargs="?", metavar="LAB")
        parser.add_argument("--port", type=int)
        parser.add_argument("--no-browser", dest="browser", action="store_false", help="only print the address")

    p = command(
        "open",
        lambda o: _servers.open_lab(o.lab, o.dir, o.port, o.browser, o.server),
        "copy the lessons to a folder and open JupyterLab",
    )
    serves(p)
    p.add_argument("--dir", type=Path, default=DEFAULT_FOLDER, help="the working folder (default: %(default)s)")
    p.add_argument("--no-server", dest="server", action="store_false", help="only copy the lessons")

    p = command("list", lambda o: _describe.list_labs(o.json), "list the labs in teaching order")
    p.add_argument("--json", action="store_true")

    p = command("show", lambda o: _describe.show(o.lab, o.json), "describe a lab's parameters, metrics and presets")
    p.add_argument("lab", metavar="LAB")
    p.add_argument("--json", action="store_true")

    p = command(
        "run", lambda o: _describe.run(o.lab, _settings(o), o.json, o.data), "calculate a lab and print its metrics"
    )
    takes_settings(p)
    p.add_argument("--json", action="store_true")
    p.add_argument(
        "--data",
        type=Path,
        metavar="FILE",
        help="save the plotted data as CSV, or a Touchstone file that the lab offers",
    )

    p = command(
        "example",
        lambda o: _describe.write_examples(o.lab, o.dir),
        "write example data files for a lab that reads them",
    )
    p.add_argument("lab", metavar="LAB")
    p.add_argument("--dir", type=Path, default=Path())

    p = command("report", _report, "execute a lab, or the path of your copy of one, into one HTML file")
    takes_settings(p)
    writes(p, "FILE.html")

    p = command(
        "present", lambda o: _servers.present(o.lab, o.host, o.port, o.browser), "serve the panels alone, in large type"
    )
    serves(p)
    p.add_argument("--host", "--ip", default="127.0.0.1", help="listen here; 0.0.0.0 lets in the whole network")

    p = command("sweep", _sweep, "calculate a lab over a grid; run it again to resume")
    takes_settings(p, "NAME=START:STOP:COUNT|NAME=A,B")
    writes(p, "FILE.csv")
    p.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster")
    p.add_argument("--workers", type=int, help="local processes (default: one a core)")

    p = command("assign", _assign, "write a notebook for each student and lab, and a key")
    p.add_argument("labs", nargs="+", metavar="LAB")
    p.add_argument("--roster", type=Path, required=True, metavar="FILE")
    p.add_argument("--seed", type=int, default=1, help="the same seed gives the same variants (default: 1)")
    writes(p, "DIR")

    p = command("grade", _grade, "grade a folder or a zip of notebooks, without running them")
    p.add_argument("folder", type=Path, metavar="FOLDER")
    p.add_argument("--key", type=Path, required=True, metavar="FILE")
    writes(p, "FILE.csv")

    p = command(
        "compile", lambda o: _describe.compile_labs(o.labs), "compile the solvers now, so that no one waits later"
    )
    p.add_argument("labs", nargs="*", metavar="LAB")
    return top, dict(commands.choices)


def _dispatch(words: list[str]) -> None:
    top, commands = _parsers()
    if words[:1] in (["-h"], ["--help"], ["--version"]):
        top.parse_args(words[:1])
    if not words or words[0] not in commands:
        if words and not words[0].startswith("-") and words[0] not in entries():
            raise unknown("command or lab", words[0], [*commands, *entries()])
        words = ["open", *words]
    options = commands[words[0]].parse_intermixed_args(words[1:])
    options.action(options)
    sys.stdout.flush()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command; the exit status is 2 for a refusal."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy console has no λ
    try:
        _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except LabError as refusal:
        print(f"radiolab: {refusal}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("radiolab: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `radiolab list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
