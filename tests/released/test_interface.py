"""A program written against a release keeps working."""

import ast
import inspect
import json
import typing

import pytest

from tools.interface import RECORD, broken, interface, public_modules


def test_every_released_name_is_kept_and_every_new_one_is_recorded():
    recorded, now = json.loads(RECORD.read_bytes()), interface()
    assert broken(recorded, now) == []
    assert now == recorded, "if the new names are meant to be public, run python -m tools.interface"


@pytest.mark.parametrize(
    ("new", "breaks"),
    [
        ("a b= c= *k= *m=", False),
        ("a= b= *k=", False),
        ("b= a *k=", True),
        ("a b *k=", True),
        ("a b=", True),
        ("a b= *k= *m", True),
    ],
)
def test_what_counts_as_a_break(new, breaks):
    old, new = ({"arguments": {"f": text}, "names": {}, "draws": {}} for text in ("a b= *k=", new))
    assert bool(broken(old, new)) == breaks


def defined_in(module):
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        for target in [node.target] if isinstance(node, ast.AnnAssign) else getattr(node, "targets", []):
            yield from (part.id for part in ast.walk(target) if isinstance(part, ast.Name))


def test_a_name_is_exported_or_has_an_underscore():
    loose = [
        f"{module.__name__}.{name}"
        for module in public_modules()
        for name in defined_in(module)
        if not name.startswith("_") and name not in module.__all__
    ]
    assert loose == []


def test_exported_physics_is_documented():
    bare = [
        f"{module.__name__}.{name}"
        for module in public_modules()
        for name in module.__all__
        if ".physics" in module.__name__ and callable(value := getattr(module, name))
        if not (inspect.getdoc(value) or typing.get_origin(value))
    ]
    assert bare == []
