"""From a path to text or to rows of cells: size, encoding, spreadsheets and delimiters."""

import codecs
import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from radiolab._errors import LabError

SIZE_LIMIT = 50 * 2**20
"""The largest file that is read, in bytes; a packed file may unpack to four times as much."""

Row = tuple[int, list[str]]
"""A line's number, and its cells."""

DELIMITERS = ("\t", ";", ",", "|", " ")
UNSURE = "\ufffd"  # stands for a letter whose code page could not be told

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A word with the unit in brackets or the time of day that follows it, or anything in quotes.
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]*[)\]]| \d\d?:\d\d\S*)?)')


def refusal(path: str | Path, cause: str, line: int | None = None) -> LabError:
    """An error that names the file, the line if there is one, and the cause."""
    return LabError(f"{Path(path).name}{'' if line is None else f', line {line}'}: {cause}")


def file_stamp(path: str | Path) -> tuple[str, int, int]:
    """The file's full path, size and time: a key under which what was read from it may be cached."""
    try:
        file = Path(path).expanduser().resolve()
        status = file.stat()
    except (OSError, ValueError, RuntimeError) as error:
        raise LabError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}.") from None
    if not file.is_file():
        raise LabError(f"Cannot read {path}: it is not a file.")
    if status.st_size > SIZE_LIMIT:
        raise refusal(path, f"its {status.st_size / 2**20:.0f} MB are over the limit of {SIZE_LIMIT >> 20} MB.")
    if status.st_size == 0:
        raise refusal(path, "the file is empty.")
    return str(file), status.st_size, status.st_mtime_ns


def read_bytes(path: str | Path) -> bytes:
    try:
        return Path(file_stamp(path)[0]).read_bytes()
    except OSError as error:
        raise LabError(f"Cannot read {path}: {error.strerror}.") from None


def check_unpacked_size(path: str | Path, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > 4 * SIZE_LIMIT:
            raise refusal(path, f"it unpacks to over the limit of {4 * SIZE_LIMIT >> 20} MB.")


def _is_east_asian(data: bytes) -> bool:
    """Whether it reads as GBK, and as Cyrillic would mostly have symbols or capitals inside its words."""
    words = re.findall("[^\0-\x7f]{4,}", data.decode("cp1251", errors="replace"))
    garbled = sum(not (word.isalpha() and (word.isupper() or word[1:].islower())) for word in words)
    return 2 * garbled > len(words) and UNSURE not in data.decode("gb18030", errors="replace")


def _legacy_text(data: bytes) -> str:
    """Cyrillic words are whole runs of high bytes; Western accents sit among plain letters."""
    damaged = data.decode(errors="replace")
    if len(re.findall("[\x80-\ufffc]", damaged)) > damaged.count(UNSURE):  # UTF-8 with a stray byte
        return damaged
    if _is_east_asian(data):  # its several code pages cannot be told apart
        return data.decode("ascii", errors="replace")
    cyrillic = len(re.findall(rb"(?<![A-Za-z\xc0-\xff])[\xa8\xb8\xc0-\xff]{3,}(?![A-Za-z\xc0-\xff])", data))
    western = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
    if cyrillic != western:
        return data.decode("cp1251" if cyrillic > western else "cp1252", errors="replace")
    return re.sub("[\xc0-\xff]", UNSURE, data.decode("cp1252", errors="replace"))


def _decode(path: str | Path, data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else _legacy_text(data)
    text = text.rstrip("\x1a")
    if re.search("[\0-\x08]", text):
        raise refusal(path, "this is not a text table. Save it as CSV or .xlsx.")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")


def read_text(path: str | Path) -> str:
    """A text file in UTF-8, UTF-16, Windows-1251 or Windows-1252, with plain line ends."""
    return _decode(path, read_bytes(path))


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def _sheets(path: str | Path, data: bytes) -> list[list[Row]]:
    import openpyxl

    try:
        check_unpacked_size(path, data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = enumerate(sheet.iter_rows(values_only=True), 1)
                sheets.append([(line, [_cell_text(value) for value in row]) for line, row in rows])
            return sheets
    except LabError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise refusal(path, f"this is not a readable .xlsx workbook ({error}).") from None


def _split(path: str | Path, text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            yield number, [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip(" \t\n\xa0\u200b") for cell in cells]
    except csv.Error as error:
        raise refusal(path, f"{error}. Is a quotation mark left open?", reader.line_num) from None


def readings(path: str | Path) -> list[tuple[str, Iterator[Row]]]:
    """The ways in which the file could be rows: each sheet of a workbook, or each delimiter of a text."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, "this is an old .xls or a password-protected workbook. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        found = [("", iter(sheet)) for sheet in _sheets(path, data)]
    else:
        text = re.sub(r"(?m)^```\w*$", "", _decode(path, data))  # the fence of a table pasted from Markdown
        found = [(delimiter, _split(path, text, delimiter)) for delimiter in DELIMITERS]
    return [(delimiter, (row for row in rows if any(row[1]))) for delimiter, rows in found]
