"""Writing files for users without harming the ones they have."""

import itertools
import os
import re
import unicodedata
from pathlib import Path

from radiolab._errors import LabError

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def safe_name(text: str, limit: int = 60) -> str:
    """Anyone's text as one file name that every system takes. Letters of any script stay."""
    name = re.sub(r"[^\w.-]+", "_", unicodedata.normalize("NFC", text))
    name = name.encode()[: 2 * limit].decode(errors="ignore")[:limit].strip("._-") or "file"
    return f"_{name}" if _WINDOWS_DEVICES.fullmatch(name) else name


def write_new(path: Path, content: str | bytes) -> Path:
    """Write to `path`, or to a numbered name beside it if it holds something else; gives the path used."""
    data = content.encode() if isinstance(content, str) else content
    numbered = (path.with_stem(f"{path.stem}-{n}") for n in itertools.count(2))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for candidate in itertools.chain([path], numbered):
            try:
                with candidate.open("xb") as file:
                    file.write(data)
                break
            except FileExistsError:
                if candidate.is_file() and candidate.read_bytes() == data:
                    break
    except OSError as error:
        raise LabError(f"Cannot write {path}: {error.strerror}.") from None
    return candidate


def check_output(path: Path, *suffixes: str) -> None:
    """Refuse an output's name before the work begins; a slip of the hand must not land on a notebook."""
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise LabError(
            f"The output {path} is not allowed: it must be a file whose name ends in {' or '.join(suffixes)}."
        )


def write_output(path: Path, content: str | bytes, keep_old: bool = False) -> None:
    """Write a file whole or not at all. With `keep_old`, other content that was there is kept as NAME.old.EXT."""
    data = content.encode() if isinstance(content, str) else content
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        if keep_old and path.is_file() and (old := path.read_bytes()) not in (data, b""):
            write_new(path.with_stem(f"{path.stem}.old"), old)
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must not be replaced
            path.write_bytes(data)
            return
        unfinished.write_bytes(data)
        unfinished.replace(path)
    except OSError as error:
        raise LabError(f"Cannot write {path}: {error.strerror}.") from None
