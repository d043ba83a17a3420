"""Files that are not tables of named columns: bare grids, NumPy and MATLAB arrays, and Touchstone."""

import io
import itertools
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radiolab._cache import cached
from radiolab._errors import LabError
from radiolab.tables import _values
from radiolab.tables._source import (
    SIZE_LIMIT,
    check_unpacked_size,
    file_stamp,
    read_bytes,
    read_text,
    readings,
    refusal,
)


def _load_arrays(path: str, data: bytes) -> dict[str, Any]:
    if Path(path).suffix.lower() == ".mat":
        from scipy.io import loadmat, whosmat

        if sum(8 * int(np.prod(shape)) for _, shape, _ in whosmat(io.BytesIO(data))) > 4 * SIZE_LIMIT:
            raise refusal(path, f"it unpacks to over the limit of {4 * SIZE_LIMIT >> 20} MB.")
        return {name: a for name, a in loadmat(io.BytesIO(data)).items() if not name.startswith("__")}
    if data.startswith(b"PK"):
        check_unpacked_size(path, data)
        return dict(np.load(io.BytesIO(data), allow_pickle=False))
    return {"array": np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)}


@cached
def _arrays(stamp: tuple[str, int, int]) -> dict[str, NDArray[Any]]:
    path = stamp[0]
    try:
        arrays = _load_arrays(path, read_bytes(path))
    except LabError:
        raise
    except Exception as error:  # neither library has one error for a damaged file
        cause = "it holds Python objects, which are never unpickled" if "pickle" in str(error) else error
        raise refusal(path, f"this is not a readable .npy, .npz or .mat file of numbers: {cause}.") from None
    for name, array in arrays.items():
        if not (isinstance(array, np.ndarray) and array.dtype.kind in "biufc" and np.isfinite(array).all()):
            raise refusal(path, f"the array {name!r} must hold finite numbers only.")
        array.flags.writeable = False
    return {name.lower(): array for name, array in arrays.items()}


def read_arrays(path: str | Path) -> dict[str, NDArray[Any]]:
    """The finite arrays of an .npz or .mat file by lower-case name; the one of an .npy file is "array"."""
    return dict(_arrays(file_stamp(path)))


@cached
def _matrix(stamp: tuple[str, int, int]) -> NDArray[Any]:
    path = stamp[0]
    for _, rows in readings(path):
        filled = [(line, cells[: max(i for i, c in enumerate(cells) if c) + 1]) for line, cells in rows]
        grid = list(itertools.dropwhile(lambda row: not all(map(_values.is_number, row[1])), filled))
        if not grid or len(grid[0][1]) < 2:
            continue
        width, start = len(grid[0][1]), len(filled) - len(grid)
        # A damaged first row must not pass for a title.
        if start and len(above := filled[start - 1][1]) == width and 2 * sum(map(_values.is_number, above)) >= width:
            grid = filled[start - 1 :]
        for line, cells in grid:
            if len(cells) != width:
                raise refusal(path, f"there are {len(cells)} values, but the lines above have {width}.", line)
        cells = [cell for _, row in grid for cell in row]
        try:
            return _values.numbers(cells, _values.decimal_mark(cells), blanks=False).reshape(-1, width)
        except _values.CellError as error:
            raise refusal(path, str(error), grid[error.index // width][0]) from None
    raise refusal(path, "no grid of numbers was found.")


def read_matrix(path: str | Path) -> NDArray[Any]:
    """A two-dimensional array: a grid of numbers in a text file or workbook, or an array file's only array."""
    if Path(path).suffix.lower() not in (".npy", ".npz", ".mat"):
        return _matrix(file_stamp(path)).copy()
    arrays = list(read_arrays(path).values())
    if len(arrays) != 1 or arrays[0].ndim != 2:
        raise refusal(path, f"one two-dimensional array is needed, not {[a.shape for a in arrays]}.")
    return arrays[0].copy()


def _with_decimal_points(path: str, text: str) -> str:
    """Analysers set to a European locale write decimal commas. Checks each line, as scikit-rf names none."""
    lines = text.split("\n")
    for index, line in enumerate(lines):
        data = line.partition("!")[0]
        if re.match(r"\s*[-+.\d]", data):
            lines[index] = data if "." in data else data.replace(",", ".")
            if bad := next((word for word in lines[index].split() if not _values.is_number(word)), None):
                raise refusal(path, f"{bad!r:.60} is not a finite number.", index + 1)
    return "\n".join(lines)


@cached
def _touchstone(stamp: tuple[str, int, int]) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    # Not skrf.Network(path): that tries to unpickle the file first.
    from skrf.io.touchstone import Touchstone

    path = stamp[0]
    stream = io.StringIO(_with_decimal_points(path, read_text(path)))
    stream.name = Path(path).name.lower()
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = Touchstone(stream)
            frequency, s = parsed.get_sparameter_arrays()
    except Exception as error:  # scikit-rf has no one error for a damaged file
        raise refusal(path, f"this is not a readable Touchstone file: {error}") from None
    if len(frequency) < 2 or len(frequency) != len(s) or not np.isfinite(s).all():
        raise refusal(path, "at least two whole lines of finite S-parameters are needed.")
    # In a two-port file a falling frequency starts the noise data, whose lines have five numbers.
    noise = getattr(parsed, "noise", None)
    if np.any(np.diff(frequency) <= 0) or (noise is not None and np.shape(noise)[-1] != 5):
        raise refusal(path, "the frequency must increase from line to line.")
    return frequency, s


def read_touchstone(path: str | Path) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    """Rising frequencies in Hz, and S[frequency, to port, from port], through scikit-rf."""
    frequency, s = _touchstone(file_stamp(path))
    return frequency.copy(), s.copy()


def touchstone_text(frequency: ArrayLike, s: ArrayLike, comment: str = "", impedance: float = 50.0) -> str:
    """A Touchstone file of S[frequency] (one port) or S[frequency, to, from], at frequencies in Hz."""
    import skrf

    grid = skrf.Frequency.from_f(np.asarray(frequency), unit="Hz")
    network = skrf.Network(frequency=grid, s=np.asarray(s), z0=impedance, name="network", comments=comment)
    return str(network.write_touchstone(return_string=True, skrf_comment=False))
