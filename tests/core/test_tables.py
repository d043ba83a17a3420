import datetime
import pickle

import numpy as np
import openpyxl
import pytest

from radiolab import LabError
from radiolab.tables import SIZE_LIMIT, Column, read_arrays, read_matrix, read_table, read_touchstone, touchstone_text

COLUMNS = Column("time_s", ("t",), unit="s"), Column("level", ("уровень",))
CLEAN = "time_s,level\n0.5,-1.25\n1.5,2000\n"

SAVED_AS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows-1251": "Опыт второй\r\nTime;Уровень\r\n0,5;-1,25\r\n1,5;2000\r\n".encode("cp1251"),
    "windows-1252": "Mesure à l'été\ntime (µs);LEVEL\n500000;\x961,25\n1500000;2 000\n".encode("latin-1"),
    "spaces": b"  Level   Time (ms)\n -1.25   500\n\n 2e3    1.5E+03\n",
    "quoted commas": b'sep=,\n"time_s","level",\n"0,5","-1,25",\n,,\n"1,5","2.000,0",\n',
    "instrument": b"Model,DSO\nPoints,2\nt,level,note\nms,V,\n500,-1.25,first\n1500,2000,\n",
    "fenced": f"```csv\n{CLEAN}```\n".encode(),
    "old line ends": CLEAN.replace("\n", "\r").encode(),
    "commented header": b"# a run\n# time_s level\n0.5 -1.25\n# pause\n1.5 2000",
}


def read(tmp_path, content, *columns, **options):
    file = tmp_path / "mine.csv"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_table(file, *(columns or COLUMNS), **options)


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, form):
    table = read(tmp_path, SAVED_AS[form])
    assert table["time_s"] == pytest.approx([0.5, 1.5]) and list(table["level"]) == [-1.25, 2000]


def test_a_workbook_is_read_from_whichever_sheet_has_the_columns(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet()
    for row in (["Title"], [], ["Level", "Date"], [1.234, datetime.date(2019, 3, 2)], ["7", "2019-03-04"]):
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    table = read_table(tmp_path / "book.xlsx", "level", Column("date", kind="date"))
    assert list(table["level"]) == [1.234, 7] and str(table["date"][0]) == "2019-03-02T00:00:00"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time_s,level\n1,2\n2,x\n", "line 3: in level, 'x' is not a finite number"),
        ("time_s,level\n1,nan\n", "line 2: in level, 'nan' is not"),
        ("time_s,level\n1,1e999\n", "line 2: .* not a finite"),
        ("time_s,level\n1\n", "line 2: in level, the value is missing"),
        ("time_s,level\n0,5,1,25\n", "line 2: there are more values than columns"),
        ("time_s;level\n1;1,234\n", "line 2: .* decimal comma or mark thousands"),
        ("time_s;level\n1,5;2.5\n", "line 2: .* decimal mark"),
        ("time_s,level,level\n1,2,3\n", "line 1: two columns could be level"),
        ("time (fortnights),level\n1,2\n", "no header line has the column time_s"),
        ("time_s,level\n", "no rows"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02", "not a text table"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
    ],
)
def test_what_is_broken_or_ambiguous_is_refused_with_its_place(tmp_path, content, message):
    with pytest.raises(LabError, match=f"^mine.csv.*{message}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "spelled",
    ["2019-03-31 14:00", "31.03.2019 14:00:00", "31/3/2019 14:00", "3/31/2019 2:00 PM", "31 Mar 2019 14:00",
     "March 31, 2019 14:00", "2019/03/31T17:00+03:00", "2019-03-31T14:00:00.000Z"],
)  # fmt: skip
def test_dates(tmp_path, spelled):
    assert str(read(tmp_path, f"date\n{spelled}\n", Column("date", kind="date"))["date"][0]) == "2019-03-31T14:00:00"


def test_the_order_of_day_and_month_comes_from_the_whole_column(tmp_path):
    date = Column("date", kind="date")
    assert str(read(tmp_path, "date\n01/02/2019\n13/02/2019\n", date)["date"][0]).startswith("2019-02-01")
    with pytest.raises(LabError, match=r"line 2: .* the day or the month first"):
        read(tmp_path, "date\n01/02/2019\n", date)


def test_a_table_without_a_header_is_taken_only_where_allowed(tmp_path):
    assert list(read(tmp_path, "scope\n0.5,1\n1.5,2\n", headless=True)["level"]) == [1, 2]
    with pytest.raises(LabError, match="no header"):
        read(tmp_path, "0.5,1\n1.5,2\n")


def test_an_oversized_file_and_a_folder_are_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    for path, message in ((tmp_path / "big.csv", "over the limit"), (tmp_path, "not a file")):
        with pytest.raises(LabError, match=message):
            read_table(path, "x")


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a file was unpickled",)


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "objects.npy", np.array([Trap()]))
    for name in ("pickle.npy", "pickle.s1p"):
        (tmp_path / name).write_bytes(pickle.dumps(Trap()))
    for reader, name in ((read_arrays, "objects.npy"), (read_arrays, "pickle.npy"), (read_touchstone, "pickle.s1p")):
        with pytest.raises(LabError):
            reader(tmp_path / name)


def test_grids(tmp_path):
    (tmp_path / "grid.txt").write_text("a title\n1,5;2\n3;4\n")
    np.save(tmp_path / "grid.npy", [[1.5, 2], [3, 4]])
    assert (
        read_matrix(tmp_path / "grid.txt").tolist() == read_matrix(tmp_path / "grid.npy").tolist() == [[1.5, 2], [3, 4]]
    )


def test_a_damaged_first_row_of_a_grid_is_not_taken_for_a_title(tmp_path):
    (tmp_path / "grid.csv").write_text("nan,1,2\n3,4,5\n")
    with pytest.raises(LabError, match="line 1: 'nan'"):
        read_matrix(tmp_path / "grid.csv")


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    (tmp_path / "names.csv").write_bytes(b"\xe9\n" + "name\nZoë Müller\n".encode())
    assert read_table(tmp_path / "names.csv", Column("name", kind="text"))["name"].tolist() == ["Zoë Müller"]


def test_touchstone(tmp_path):
    frequency, s = np.array([1e9, 2e9, 3e9]), np.arange(12).reshape(3, 2, 2) * (0.05 + 0.01j)
    text = touchstone_text(frequency, s)
    (tmp_path / "A.S2P").write_text(text.replace(".", ",").replace("50,0", "50"), encoding="utf-16")
    read_frequency, read_s = read_touchstone(tmp_path / "A.S2P")
    assert read_frequency == pytest.approx(frequency) and read_s == pytest.approx(s)
    (tmp_path / "falling.s2p").write_text(text.replace("3000000000", "1500000000"))
    with pytest.raises(LabError, match=r"falling\.s2p"):
        read_touchstone(tmp_path / "falling.s2p")
