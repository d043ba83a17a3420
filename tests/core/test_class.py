"""From a roster to grades."""

import csv
import json
import re
import zipfile

import nbformat
import pytest

import radiolab
from radiolab import LabError
from radiolab.classroom import assign, grade, main, report
from radiolab.classroom._roster import read_roster

LAB = radiolab.load("planar_sidelobes")
MOODLE = """First name,Last name,ID number,Institution,Department,Email address
Иван,Петров,1,,,a@example.org
Иван,Петров,2,,,b@example.org
=cmd(),<b>x</b>/../y,,,,c@example.org
Zoë,Li,4,,,d@example.org
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)
,,,,,Manual Posting
    Points Possible,,,,,10.00
"Li, Zoë",77,s4,zli,Waves,
"Student, Test",99,,abc,Waves,
"""


def rows_of(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def assigned(folder, roster=MOODLE, **options):
    folder.mkdir(exist_ok=True)
    (folder / "roster.csv").write_text(roster, encoding="utf-8")
    paths = assign("planar_sidelobes", folder / "roster.csv", folder, **options)
    return paths, json.loads((folder / "key.json").read_bytes())["students"]


def answered(path, **answers):
    """The notebook's text with these answers, written as Python source."""
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        if (name := cell.metadata.get("radiolab", {}).get("exercise")) in answers and cell.cell_type == "code":
            cell.source = cell.source.replace("answer = None", f"answer = {answers[name]}")
            cell.source = cell.source.replace('explanation = ""', 'explanation = "=it tapers one cut"')
    return nbformat.writes(notebook)


def solutions(student):
    seed = student["labs"]["planar_sidelobes"]["seed"]
    return {name: repr(LAB.task(name, seed).solve(LAB.runner)) for name in LAB.exercises}


@pytest.mark.parametrize(
    ("text", "identities"),
    [
        (CANVAS, ["77"]),
        ("Student ID\n0042\n43\n", ["0042", "43"]),
        ("Group 5\nФИО\nИван Петров\nИван Петров\n", ["иван петров#1", "иван петров#2"]),
        ("E-mail;Name\nA@example.org;Ann\n", ["a@example.org"]),
        ("ID number\tFirst name\tLast name\n7\tAnn\tLi\n", ["7"]),
    ],
)
def test_rosters(tmp_path, text, identities):
    (tmp_path / "roster.csv").write_text(text, encoding="utf-16")
    assert [student.identity for student in read_roster(tmp_path / "roster.csv")] == identities


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "王小明 李娜 张伟 刘洋"),
        ("euc-kr", "김민준 이서연 박지훈"),
        ("big5", "王小明 陳怡君 林雅婷"),
        ("shift_jis", "山田太郎 佐藤花子"),
        ("koi8-r", "Иван Петров"),
    ],
)
def test_names_in_an_unknown_code_page_are_refused_and_not_garbled(tmp_path, encoding, names):
    rows = "".join(f"{number},{name}\n" for number, name in enumerate(names.split()))
    (tmp_path / "roster.csv").write_text(f"id,name\n{rows}", encoding=encoding)
    with pytest.raises(LabError, match="UTF-8"):
        read_roster(tmp_path / "roster.csv")


def test_a_repeated_id_is_refused(tmp_path):
    with pytest.raises(LabError, match="line 3: '1' is on the roster twice"):
        assigned(tmp_path, "id,name\n1,A\n1,B\n")


def test_variants_are_individual_stable_and_never_overwritten(tmp_path):
    paths, students = assigned(tmp_path / "a")
    assert len({path.name.lower() for path in paths}) == 4 and {path.parent.name for path in paths} == {"students"}
    assert len({str(student["labs"]["planar_sidelobes"]["exercises"]) for student in students}) == 4
    for path, student in zip(paths, students, strict=True):
        nbformat.validate(nbformat.read(path, 4))
        text = path.read_text(encoding="utf-8")
        assert solutions(student)["grating_lobe"][:6] not in text and "<b>x" not in text

    header, *rest = MOODLE.splitlines()
    later, _ = assigned(tmp_path / "b", "\n".join([header, "New,Comer,9,,,e@example.org", *rest]))
    assert [(p.name, p.read_bytes()) for p in later[1:]] == [(p.name, p.read_bytes()) for p in paths]
    assert assigned(tmp_path / "c", seed=2)[0][0].read_bytes() != paths[0].read_bytes()

    paths[0].write_text("work")
    with pytest.raises(LabError, match="nothing is overwritten"):
        assigned(tmp_path / "a")
    assert paths[0].read_text() == "work"


def test_grading_a_zip_from_a_course_site(tmp_path, capsys):
    paths, students = assigned(tmp_path)
    right = solutions(students[0])
    # The second student copies the first one's number, and edits the seed so that the notebook calls it right.
    copied = re.sub(
        r"seed=\d+",
        f"seed={students[0]['labs']['planar_sidelobes']['seed']}",
        answered(paths[1], grating_lobe=right["grating_lobe"]),
    )
    stripped = json.loads(
        answered(
            paths[2], rhombus='"moves"', grating_lobe=f"open({str(tmp_path / 'ran')!r}, 'w')", quiet_beam="{'nx': 64}"
        )
    )
    for part in (stripped, *stripped["cells"]):
        part["metadata"] = {}
    with zipfile.ZipFile(tmp_path / "site.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Ivan_1_assignsubmission_file/final (2).ipynb", answered(paths[0], **right))
        archive.writestr("Ivan_1_assignsubmission_file/untouched.ipynb", paths[0].read_bytes())
        archive.writestr("../copied.txt", copied)
        archive.writestr("stripped.ipynb", json.dumps(stripped))
        archive.writestr("cut.ipynb", paths[3].read_bytes()[:500])
        archive.writestr("list.ipynb", "[]")
        archive.writestr("huge.ipynb", " " * 21 * 2**20)
        archive.writestr("lesson.ipynb", '{"cells": []}')
        archive.writestr("__MACOSX/._x.ipynb", "x")
    book = tmp_path / "out" / "grades.csv"
    assert main(["grade", str(tmp_path / "site.zip"), "--key", str(tmp_path / "key.json"), "-o", str(book)]) == 0

    assert [(row["Name"], row["Total"]) for row in rows_of(book)] == [
        ("Иван Петров", "3"), ("Иван Петров", "0"), ("'=cmd() <b>x</b>/../y", "1"), ("Zoë Li", "0"),
    ]  # fmt: skip
    causes = [row["Cause"] for row in rows_of(book.with_name("grades-problems.csv"))]
    assert causes == ["broken", "broken", "duplicate", "missing", "oversized", "unknown"]
    assert "missing: Zoë Li" in capsys.readouterr().out
    assert not (tmp_path / "ran").exists()
    assert [row["Explanation"] for row in rows_of(book.with_name("grades-explanations.csv"))] == [
        "'=it tapers one cut"
    ] * 2
    letters = [path.read_text(encoding="utf-8") for path in book.with_name("grades-feedback").iterdir()]
    assert len(letters) == 4 and sum("plain value" in letter for letter in letters) == 1
    assert book.with_name("grades-exercises.png").stat().st_size > 5000


def test_a_canvas_roster_gives_a_canvas_gradebook_and_an_edited_one_is_kept(tmp_path):
    assigned(tmp_path, CANVAS)
    (book := tmp_path / "grades.csv").write_text("my edits")
    grade(tmp_path / "students", tmp_path / "key.json", book)
    assert list(rows_of(book)[0].items())[:5] == [
        ("Student", "Li, Zoë"), ("ID", "77"), ("SIS User ID", "s4"), ("SIS Login ID", "zli"), ("Section", "Waves"),
    ]  # fmt: skip
    assert (tmp_path / "grades.old.csv").read_text() == "my edits"


@pytest.mark.parametrize(
    ("content", "message"), [("[1]", "not the key"), ("{", "not the key"), ('{"format": 99}', "newer")]
)
def test_a_wrong_key_is_refused(tmp_path, content, message):
    (tmp_path / "key.json").write_text(content)
    with pytest.raises(LabError, match=message):
        grade(tmp_path, tmp_path / "key.json", tmp_path / "grades.csv")


def test_a_report_of_a_students_own_copy(tmp_path):
    paths, students = assigned(tmp_path)
    work = answered(paths[2], **solutions(students[2])).replace("## The idea", "<script>alert(1)</script>")
    paths[2].write_text(work, encoding="utf-8")
    page = report(paths[2], tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("Right.") == 3 and "<script>alert" not in page and "&lt;b&gt;x" in page
    assert paths[2].read_text(encoding="utf-8") == work
