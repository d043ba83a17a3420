"""The one error that users see, and help with mistyped names."""

import difflib
from collections.abc import Iterable


class LabError(ValueError):
    """Bad settings, a bad file, or a setting that the model refuses."""

    __module__ = "radiolab"


def unknown(kind: str, name: object, known: Iterable[str]) -> LabError:
    """The error for a name that is not in `known`, with the near match if there is one."""
    names = list(known)
    near = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.55)
    message = f"There is no {kind} {name!r}."
    if near:
        message += f" Did you mean {near[0]!r}?"
    if 0 < len(names) <= 24:
        message += f" Known: {', '.join(names)}."
    return LabError(message)
