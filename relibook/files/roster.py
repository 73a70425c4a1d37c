"""Reading a class list."""

import re

from ..model.checks import InputError
from .tables import cells, vocabulary
from .tables.opening import Source, opened
from .tables.selection import Rows, Where
from .tables.table import Column, Table, listed

_MOST_STUDENTS = 5000
# For each column, the headers that it may have: the surest first.
_HEADERS = {
    "id": (
        "id|(?:student|sis|user|matric\\w*|roll|candidate) ?(?:id|no|number|code)|mssv|msv|"
        "ma (?:so )?(?:sv|sinh vien)|学号|學號",
        "user ?name|login(?: id)?|id number",
    ),
    "name": ("(?:student |full )?name|student|ho (?:va )?ten|姓名", "ten|名字"),
}
_NAME_PARTS = "(?:first|given|middle|last|family) ?names?|surname|ho(?: (?:va )?(?:dem|lot))?|ten"


def read_roster(
    path: Source,
    *,
    id: Column | None = None,
    name: Column | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
) -> tuple[dict[str, str], list[str]]:
    """Each student's name by id, both as text, and notes on what was understood."""
    options = sheet, encoding, separator, None, header_row, rows, where
    with opened(path, _is_header, *options, most_rows=_MOST_STUDENTS) as table:
        (ids,), names = _columns(table, "id", id), _columns(table, "name", name)
        roster: dict[str, str] = {}
        seen: dict[str, int] = {}
        for row, cell in enumerate(table.columns[ids]):
            student = cells.shown(cell)
            full = " ".join(" ".join(cells.shown(table.columns[c][row]) for c in names).split())
            if _is_footer(student, full):
                table.notes.append(f"Left out {table.where(row)}, which is not a student.")
                continue
            if (
                not student
                or not student.isprintable()
                or re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student)
            ):
                raise InputError(
                    f"On {table.where(row)} the id is {student!r}. Write it out in full, as text."
                )
            if seen.setdefault(student.casefold(), row) != row:
                raise InputError(
                    f"The id {student!r} is on {table.where(seen[student.casefold()])} and on "
                    f"{table.where(row)}. Give each student one of their own; capitals do not count."
                )
            roster[student] = full
        if not 0 < len(roster) <= _MOST_STUDENTS:
            raise InputError(f"It has {len(roster)} students. Give from 1 to {_MOST_STUDENTS}.")
        return roster, [f"Read ids from {ids!r}, and names from {listed(names)}.", *table.notes]


def _is_header(text: str) -> bool:
    return any(
        re.fullmatch(p, vocabulary.plain(text))
        for p in (*_HEADERS["id"], *_HEADERS["name"], _NAME_PARTS)
    )


def _is_footer(student: str, name: str) -> bool:
    """A total, or a remark. A student may be called Max or Công, so names alone never decide."""
    total = re.match("total|tong|合计|总计", vocabulary.plain(student or name))
    counted = not student or not name or bool(re.match(r"\d", name))
    return bool(total and counted) or (not name and len(student.split()) > 2)


def _columns(table: Table, role: str, given: Column | None) -> list[str]:
    if given is not None:
        return [table.find(given, role)]

    def fitting(pattern: str) -> list[str]:
        return [
            column for column in table.columns if re.fullmatch(pattern, vocabulary.plain(column))
        ]

    sure, less_sure = map(fitting, _HEADERS[role])
    if role == "name" and not sure and (parts := fitting(_NAME_PARTS)):
        return parts
    if len(found := sure or less_sure) != 1:
        raise InputError(
            f"Which column is the {role}: {listed(found or list(table.columns))}? Choose with {role}=."
        )
    if (
        found[0] == list(table.columns)[-2:][0]
        and list(table.columns)[-1].startswith("column ")
        and role == "name"
    ):
        raise InputError(
            "Some names run into a column with no header. Put names that hold a comma in quotes."
        )
    return found
