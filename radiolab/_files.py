"""Writing files for users without harming the ones they have."""

import itertools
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
