"""A lab's settings: one class gives the controls, the checks, the help and the papermill parameters."""

import json
import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from radiolab._errors import LabError, unknown

Condition = Callable[[Any], bool]
Kind = Literal["integer", "number", "choice", "toggle", "file"]

_COERCE: dict[str, TypeAdapter[Any]] = {
    "integer": TypeAdapter(int),
    "number": TypeAdapter(float),
    "toggle": TypeAdapter(bool),
}


@dataclass(frozen=True)
class Parameter:
    """One setting: how it is shown, and which values it takes."""

    kind: Kind
    default: Any
    label: str
    help: str = ""
    unit: str = ""
    name: str = ""
    main: bool = False
    when: Condition | None = None
    minimum: float | None = None
    maximum: float | None = None
    step: float | None = None
    log: bool = False
    zero: bool = False
    unbounded_when: Condition | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)
    examples: Mapping[str, Callable[[], str | bytes]] = field(default_factory=dict)
    toward: float | None = None

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        if self.kind == "choice":
            return "one of " + ", ".join(map(str, self.choices))
        if self.kind == "toggle":
            return "true or false"
        if self.kind == "file":
            return "the path of a file"
        noun = "a whole number" if self.kind == "integer" else "a number"
        return f"{'0, or ' if self.zero else ''}{noun} from {self.minimum:.10g} to {self.maximum:.10g}"

    def _refusal(self, value: object) -> LabError:
        return LabError(f"{self.name} = {value!r:.80} is not allowed: it must be {self.allowed}.")

    def _coerce(self, given: Any) -> Any:
        value = given.item() if isinstance(given, np.generic) else given
        if self.kind == "file":
            if value is not None and not isinstance(value, str | os.PathLike):
                raise self._refusal(value)
            return None if value is None or str(value).strip().lower() in ("", "none") else os.fspath(value)
        if self.kind == "choice":
            for option in self.choices:
                if str(value).strip() == str(option) or (isinstance(value, int | float) and value == option):
                    return option
            raise self._refusal(value)
        if isinstance(value, bool) and self.kind != "toggle":
            raise self._refusal(value)
        try:
            coerced = _COERCE[self.kind].validate_python(value.strip() if isinstance(value, str) else value)
        except (ValidationError, OverflowError):
            raise self._refusal(value) from None
        if isinstance(coerced, float) and not math.isfinite(coerced):
            raise self._refusal(value)
        return coerced

    def _check_range(self, settings: "LabSettings") -> None:
        value = getattr(settings, self.name)
        if self.minimum is None or self.maximum is None or self.minimum <= value <= self.maximum:
            return
        freed = self.unbounded_when is not None and self.unbounded_when(settings) and value > 0
        if not (freed or (self.zero and value == 0)):
            raise self._refusal(value)


def literal(value: Any) -> str:
    """A setting as Python source."""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value).replace("e+", "e")


def _declare(parameter: Parameter) -> Any:
    info = Field(default=parameter.default, title=parameter.label, description=parameter.help)
    info.metadata.append(parameter)
    return info


def slider(
    default: float,
    minimum: float,
    maximum: float,
    label: str,
    *,
    unit: str = "",
    help: str = "",
    main: bool = False,
    when: Condition | None = None,
    step: float | None = None,
    log: bool | None = None,
    toward: float | None = None,
    zero: bool = False,
    unbounded_when: Condition | None = None,
) -> Any:
    """A number in a range; whole if the field is annotated `int`.

    `main` keeps the control out of the fold, and it is disabled while `when(settings)` is false.
    `step` is the slider's notch: typed values need not lie on it. The slider is logarithmic when the
    range spans more than two decades, unless `log` says otherwise; with `toward`, a value just outside the range,
    it is logarithmic in the distance to that value. `zero` admits 0 beside a positive range.
    While `unbounded_when(settings)` holds, as with a user's own sample, any positive value is taken.
    """
    return _declare(
        Parameter(
            "number",
            default,
            label,
            help,
            unit,
            main=main,
            when=when,
            minimum=minimum,
            maximum=maximum,
            step=step,
            log=(minimum > 0 and maximum / minimum > 100) if log is None else log,
            toward=toward,
            zero=zero,
            unbounded_when=unbounded_when,
        )
    )


def choice(
    default: Any,
    choices: Sequence[Any] | Mapping[Any, str],
    label: str,
    *,
    unit: str = "",
    help: str = "",
    main: bool = False,
    when: Condition | None = None,
) -> Any:
    """One of a few values, given as a list or as {value: what the menu shows}."""
    shown = choices if isinstance(choices, Mapping) else {c: str(c).replace("_", " ") for c in choices}
    return _declare(Parameter("choice", default, label, help, unit, main=main, when=when, choices=shown))


def toggle(default: bool, label: str, *, help: str = "", main: bool = False, when: Condition | None = None) -> Any:
    """On or off."""
    return _declare(Parameter("toggle", default, label, help, main=main, when=when))


def random_seed(default: int = 1, *, when: Condition | None = None) -> Any:
    """The seed of a lab's random numbers."""
    help = "The same seed gives the same random numbers."
    return slider(default, 0, 2**32 - 1, "Random seed", help=help, when=when)


def data_file(
    label: str,
    *,
    help: str = "",
    examples: Mapping[str, Callable[[], str | bytes]] | None = None,
    when: Condition | None = None,
) -> Any:
    """The path of a user's file, or None. `examples` maps a file name to a function that makes its content."""
    return _declare(Parameter("file", None, label, help, when=when, examples=examples or {}))


class LabSettings(BaseModel):
    """Base of a lab's settings. Instances are frozen and hashable, so they can key a cache."""

    model_config = ConfigDict(frozen=True, extra="forbid", protected_namespaces=())

    @classmethod
    def _checked(cls, values: Mapping[str, Any]) -> Self:
        known = parameters_of(cls)
        for name in values:
            if name not in known:
                raise unknown("parameter", name, known)
        settings = cls.model_construct(**{name: p._coerce(values.get(name, p.default)) for name, p in known.items()})
        for parameter in known.values():
            parameter._check_range(settings)
        return settings

    def but(self, **changes: Any) -> Self:
        """A copy with some values changed. Ranges are not checked: a study may step outside them."""
        known = parameters_of(type(self))
        return self.model_copy(update={name: known[name]._coerce(v) for name, v in changes.items()})


@cache
def parameters_of(settings: type[LabSettings]) -> dict[str, Parameter]:
    """The parameters that a settings class declares, in its order."""
    found = {}
    for name, info in settings.model_fields.items():
        declared = next((item for item in info.metadata if isinstance(item, Parameter)), None)
        if declared is None:
            raise TypeError(f"Declare {name} with slider(), choice(), toggle(), random_seed() or data_file().")
        whole = declared.kind == "number" and info.annotation is int
        found[name] = replace(declared, name=name, kind="integer" if whole else declared.kind)
    return found
