"""The students of a class, from any table with an id, e-mail or name column."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from radiolab.tables import Column, read_table

_HEADINGS = {
    "id": ("id number", "student id", "student number", "matriculation number", "identifier", "user id", "username",
           "login", "индивидуальный номер", "идентификатор"),
    "email": ("email address", "mail", "адрес электронной почты", "почта"),
    "name": ("full name", "student name", "student", "фио", "полное имя", "студент", "піб"),
    "first name": ("given name", "имя", "ім'я"),
    "last name": ("surname", "family name", "фамилия", "прізвище"),
    "sis user id": (),
    "sis login id": (),
    "section": (),
}  # fmt: skip
_NOT_STUDENTS = {"points possible", "student, test"}  # rows that Canvas adds to its export


@dataclass(frozen=True)
class Student:
    """`identity` decides the variants; `columns` are those by which the course site knows the student."""

    identity: str
    name: str
    columns: dict[str, str]


def read_roster(path: str | Path) -> list[Student]:
    wanted = [Column(name, aliases, kind="text", required=False, blanks=True) for name, aliases in _HEADINGS.items()]
    table = read_table(path, *wanted)
    from_canvas = "sis login id" in table or "sis user id" in table
    students: dict[str, Student] = {}
    namesakes: Counter[str] = Counter()
    for row in range(len(table)):
        cell = {name: table[name][row] if name in table else "" for name in _HEADINGS}
        name = cell["name"] or cell["first name"]
        if cell["last name"] not in name.split():
            name = f"{name} {cell['last name']}".strip()
        if name.casefold() in _NOT_STUDENTS or (from_canvas and not (name or cell["id"])):
            continue
        identity = (cell["id"] or cell["sis user id"] or cell["email"] or cell["sis login id"]).casefold()
        if identity in students:
            raise table.refusal(f"{identity!r} is on the roster twice.", row)
        if not identity:
            if not name:
                raise table.refusal("this row has no id, e-mail or name.", row)
            namesakes[name.casefold()] += 1
            identity = f"{name.casefold()}#{namesakes[name.casefold()]}"
        columns = {"Name": name, "ID number": cell["id"], "Email address": cell["email"]}
        if from_canvas:
            columns = {"Student": name, "ID": cell["id"]}
            columns |= {heading: cell[heading.lower()] for heading in ("SIS User ID", "SIS Login ID", "Section")}
        students[identity] = Student(identity, name or cell["email"] or cell["id"], columns)
    table.require(bool(students), "there are no students in it.")
    return list(students.values())
