"""Record what a release promises to keep: exported names and their arguments, commands, and each lab's names and draws.

python -m tools.interface
"""

import importlib
import inspect
import json
import pkgutil
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import radiolab
from radiolab.classroom._cli import _parsers
from radiolab.exercises import Draw

RECORD = Path(__file__).parents[1] / "tests" / "released" / "interface.json"
_PARTS = ("radiolab", "radiolab.classroom", "radiolab.labs", "radiolab.physics", "radiolab.widgets")


def public_modules() -> Iterator[ModuleType]:
    names = set(_PARTS)
    for part in _PARTS:
        names |= {found.name for found in pkgutil.walk_packages(importlib.import_module(part).__path__, f"{part}.")}
    return (importlib.import_module(name) for name in sorted(names) if "._" not in name)


def _arguments(function: Any) -> str:
    """As in "a b= *c= d=": "=" marks an argument that may be left out, "*" one that is given only by name."""
    try:
        found = inspect.signature(getattr(function, "py_func", function)).parameters.values()
    except (TypeError, ValueError):
        return ""
    return " ".join(
        "*" * (p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD))
        + p.name
        + "=" * (p.default is not p.empty or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
        for p in found
    )


def _python() -> Iterator[tuple[str, str]]:
    for module in public_modules():
        for name in module.__all__:
            value = getattr(module, name)
            ours = str(getattr(value, "__module__", "")).startswith("radiolab") and callable(value)
            yield f"{module.__name__}.{name}", _arguments(value) if ours else ""
            for member, held in vars(value).items() if ours and inspect.isclass(value) else ():
                if not member.startswith(("_", "model_")):
                    yield f"{module.__name__}.{name}.{member}", _arguments(held) if inspect.isfunction(held) else ""


class _Witness(Draw):
    def __init__(self, exercise: str) -> None:
        super().__init__(exercise, 123456)
        self.drawn: list[str] = []

    def pick(self, usual: Any, *others: Any) -> Any:
        index = super().pick(*range(len(others) + 1))
        value = (usual, *others)[index]
        self.drawn.append(str(value) if isinstance(value, str | int | float) else f"#{index}")
        return value

    def number(self, usual: float, low: float, high: float, step: float) -> float:
        self.drawn.append(str(value := super().number(usual, low, high, step)))
        return value


def interface() -> dict[str, dict[str, str]]:
    """`arguments` may gain optional ones at the end, `names` may gain words, and `draws` may not change."""
    names = {
        f"radiolab {command}": " ".join(flag for action in parser._actions for flag in action.option_strings)
        for command, parser in _parsers()[1].items()
    }
    draws = {}
    for lab in map(radiolab.load, radiolab.catalogue()):
        for kind in ("parameters", "metrics", "presets", "studies"):
            names[f"{lab.name} {kind}"] = " ".join(getattr(lab, kind))
        names |= {
            f"{lab.name} {n} choices": " ".join(map(str, p.choices)) for n, p in lab.parameters.items() if p.choices
        }
        for exercise, make in lab.exercises.items():
            make(witness := _Witness(f"{lab.name}/{exercise}"))
            draws[f"{lab.name} {exercise}"] = " ".join(witness.drawn)
    return {"arguments": dict(_python()), "names": names, "draws": draws}


def _still_takes(old: str, new: str) -> bool:
    was, now = ([word.rstrip("=") for word in text.split() if word[0] != "*"] for text in (old, new))
    named = [{word.strip("*=") for word in text.split()} for text in (old, new)]
    needed = [{word.strip("*") for word in text.split() if word[-1] != "="} for text in (old, new)]
    return now[: len(was)] == was and named[0] <= named[1] and needed[1] <= needed[0]


def broken(old: dict[str, dict[str, str]], new: dict[str, dict[str, str]]) -> list[str]:
    """The promises of `old` that `new` does not keep."""
    rules = {"arguments": _still_takes, "names": lambda a, b: set(a.split()) <= set(b.split()), "draws": str.__eq__}
    return [
        f"{name}: was {was!r}, is {new[kind].get(name)!r}"
        for kind, keeps in rules.items()
        for name, was in old[kind].items()
        if name not in new[kind] or not keeps(was, new[kind][name])
    ]


if __name__ == "__main__":
    now = interface()
    if RECORD.exists() and (faults := broken(json.loads(RECORD.read_bytes()), now)):
        raise SystemExit("\n".join(["Nothing was recorded, as these would break:", *faults]))
    RECORD.write_text(json.dumps(now, indent=0, ensure_ascii=False) + "\n", encoding="utf-8")
