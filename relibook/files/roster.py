"""Reading a class list: its header, and its columns of ids and names."""

import re
from collections.abc import Sequence

from ..model.checks import InputError
from . import roster_rows
from .roster_rows import ADDRESS, shape
from .tables import cells, vocabulary
from .tables.cells import Row
from .tables.header import Known
from .tables.opening import Source, opened
from .tables.selection import Rows, Where, several
from .tables.table import Column, Table, listed

_MOST_STUDENTS = 5000
# The headers that a column of ids may have: the surest first.
_IDS = (
    r"id|(?:student|sis|user|matric\w*|roll|candidate) ?(?:id|no|number|code)|mssv|msv|"
    "ma (?:so )?(?:sv|sinh vien)|学号|學號",
    "user ?name|login(?: id)?|id number",
    r"sis user id|student id n\w+|reg\w* (?:no|number)|matri[ck]\w*(?: nr)?|id nummer|学籍番号",
    "sis login id",
)
_NAME = "(?:student |full )?name|student|ho (?:va )?ten|姓名"
_PART = (
    "(?:first|given|middle|last|family|fore|sur|other) ?names?(?: s)?|(?:vor|nach|familien)name|"
    "prenom|nom(?: de famille)?|nombres?|apellidos?(?: s)?|(?:cog|sobre)?nome|"
    "ho(?: (?:va )?(?:ten |chu )?(?:dem|lot))?|(?:ten |chu )?(?:dem|lot)|ten|姓氏?|名字?"
)
_PARTS = f"(?:(?:{_NAME}|sinh vien) )?(?:{_PART}|first|last)"  # alone, or under a merged header


def read_roster(
    path: Source,
    *,
    id: Column | None = None,
    name: Column | Sequence[Column] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
) -> tuple[dict[str, str], list[str]]:
    """Each student's name by id, both as text, and notes on what was understood and left out.

    `name` may list several columns, which are joined in that order.
    """
    chosen = {vocabulary.plain(text) for text in (id, *several(name)) if isinstance(text, str)}

    def known(text: str) -> bool:
        words = vocabulary.plain(text)
        headers = "|".join((*_IDS, _NAME, _PARTS, "e ?mail(?: address)?"))
        return words in chosen or bool(re.fullmatch(headers, words))

    options = sheet, encoding, separator, None, header_row, rows, where
    with opened(
        path, known, *options, most_rows=_MOST_STUDENTS, find_header=_header, zeros=True
    ) as table:
        if not table.lines:
            raise InputError("It has 0 students. Add some under the header, or check rows=.")
        whole = rows is None and where is None
        ids = _id_column(table, whole) if id is None else table.find(id, "id")
        names = [table.find(column, "name") for column in several(name)] or _names(table, ids)
        others = [c for c in table.columns if c not in (ids, *names) and _could_be_ids(table, c)]
        roster = roster_rows.students(table, ids, names, others)
        if not 0 < len(roster) <= _MOST_STUDENTS:
            raise InputError(f"It has {len(roster)} students. Give from 1 to {_MOST_STUDENTS}.")
        if others and id is None:
            table.notes.append(f"To take the ids from {listed(others)} instead, give id=.")
        beside = [c for c in _neighbours(table, names) if c != ids and _could_be_names(table, c)]
        if halves := [c for c in beside if len(names) == 1 or _has_no_header(c)]:
            both = [c for c in table.columns if c in (*names, halves[0])]
            table.notes.append(f"If part of a name is in {listed(halves)}, give name={both}.")
        return roster, [f"Read ids from {ids!r}, and names from {listed(names)}.", *table.notes]


def _header(rows: dict[int, Row], known: Known, is_first: bool) -> list[int]:
    """The lines of the header. Its words decide, since a student's row may hold only words too."""
    texts = {line: list(map(cells.shown, row)) for line, row in rows.items()}
    hits = {i: {t for t in row if known(t) and t[-1:] != ":"} for i, row in texts.items()}
    widths = {line: len(row) - row.count("") for line, row in texts.items()}
    lines, usual = list(rows), sorted(widths.values())[len(rows) // 2]

    def alike(a: int, b: int) -> bool:
        pairs = ((shape(x), shape(y)) for x, y in zip(texts[a], texts[b], strict=False))
        return any(x == y and re.search("[9@]", x) for x, y in pairs)

    wide = [i for i in lines if 2 * widths[i] > usual] or lines
    named = [i for i in lines if len(hits[i]) > 1]
    for i in wide[:5]:  # one known word may be a student's role, in a row like the others
        named += [i] * (bool(hits[i]) and not any(alike(i, j) and hits[j] for j in wide if j != i))
    head = lines[0] if is_first else (named or wide)[0]
    above, below = lines[: lines.index(head)], lines[lines.index(head) + 1 :]
    if below and not is_first and head not in named and alike(head, below[0]):
        return []
    for i in above:
        if below and list(map(shape, texts[i])) == list(map(shape, texts[below[0]])):
            raise InputError(
                f"Line {i} looks like a student, but is above the header. Move it below, or leave "
                f"it out with header_row={head}."
            )
    if (
        below
        and len(hits[below[0]] - hits[head]) > 1
        and not any(alike(below[0], i) for i in below[1:])
    ):
        return [head, below[0]]
    pairs = zip(texts[above[-1]], texts[head], strict=False) if above else ()
    merged = any(upper in hits[above[-1]] and not lower for upper, lower in pairs)
    return [above[-1], head] if merged else [head]


def _filled(table: Table, column: str) -> list[str]:
    return [text for text in map(cells.shown, table.columns[column]) if re.search(r"\w", text)]


def _headed(table: Table, pattern: str) -> list[str]:
    return [c for c in table.columns if re.fullmatch(pattern, vocabulary.plain(c))]


def _one(table: Table, role: str, found: list[str]) -> str:
    if len(found) != 1:
        raise InputError(
            f"Which column is the {role}: {listed(found or list(table.columns))}? Choose with "
            f"{role}=. If those are not its headers, give header_row=."
        )
    return found[0]


def _id_column(table: Table, whole: bool) -> str:
    ranks = [_headed(table, pattern) for pattern in _IDS]
    # Canvas's own ID is unknown to students. But ids seed homework, so a list that has been cut
    # down to its students by hand, and is read `whole`, keeps the ids that it has always given.
    if roster_rows.is_canvas(table) and (not whole or "" in table.columns[_headed(table, "id")[0]]):
        ranks = ranks[2:] + ranks[:2]
    ranks.append([c for c in table.columns if _mostly(ADDRESS, _filled(table, c))])
    used = ([column for column in rank if _filled(table, column)] for rank in ranks)
    return _one(table, "id", next(filter(None, used), []))


def _names(table: Table, ids: str) -> list[str]:
    """A whole name, the parts that it lacks, and columns that share a merged header with them."""
    whole = [c for c in _headed(table, _NAME) if c != ids]
    names = [c for c in _headed(table, _PARTS) if c != ids]
    if whole or not names:
        full = table.columns[_one(table, "name", whole)]

        def adds(column: str) -> bool:
            pairs = zip(map(str, table.columns[column]), map(str, full), strict=True)
            new = [part.casefold() not in name.casefold() for part, name in pairs if part]
            return 2 * sum(new) > len(new)

        names = whole + [
            c for c in names if adds(c) and vocabulary.plain(c) not in ("first", "last")
        ]
    for left, column in zip(table.places, table.places[1:], strict=False):
        if left in names and column in table.columns and column != ids and _has_no_header(column):
            if table.separator and all(
                map(_has_no_header, table.places[table.places.index(column) :])
            ):
                raise InputError(
                    "Some names run into a column with no header. Put names that hold a comma in "
                    f"quotes, or join the columns with name={[*names, column]}."
                )
            often = 2 * len(_filled(table, column)) > len(_filled(table, left))
            names += [column] * (often and _could_be_names(table, column))
    return [column for column in table.columns if column in names]


def _has_no_header(column: str) -> bool:
    return bool(re.fullmatch(r"column \d+", column))


def _neighbours(table: Table, names: list[str]) -> list[str]:
    columns = list(table.columns)
    near = {columns.index(name) + step for name in names for step in (-1, 1)}
    return [column for i, column in enumerate(columns) if i in near and column not in names]


def _mostly(pattern: str, texts: list[str]) -> bool:
    return 2 * sum(bool(re.fullmatch(pattern, text)) for text in texts) > len(texts)


def _could_be_names(table: Table, column: str) -> bool:
    texts = _filled(table, column)
    return _mostly(r"[^\d@:]+", texts) and len(set(texts)) > min(2, len(texts) / 2)


def _could_be_ids(table: Table, column: str) -> bool:
    texts = _filled(table, column)
    coded = _mostly(rf"{ADDRESS}|[A-Za-z]*\d{{4}}\w*", texts)
    headed = column in _headed(table, "|".join(_IDS))
    return (coded or headed) and len(set(texts)) == len(texts) > 0
