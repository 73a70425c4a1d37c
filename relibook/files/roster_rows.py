"""Telling the students of a class list from its other rows."""

import re

from ..model.checks import InputError
from .tables import cells, vocabulary
from .tables.table import Table

ADDRESS = r"[^\s@]+@[^\s@]+\.\w+"
# These match text without its accents, as `vocabulary.plain` gives it.
_LABEL = (
    r"points(?: possible)?|(?:due )?date|(?:class|overall|group) average|average|si so(?: \d.*)?|"
    r"(?:total|tong|so luong|number of|合计|总计)(?:(?: (?:so|cong|of|number|sinh vien|sv|students))*"
    r" \d.*|(?: \w+)* (?:students|sinh vien))|\d+ (?:students|sinh vien)|合计|总计|"
    r"(?:.* )?ngay (?:\d+ )?thang (?:\d+ )?nam(?: \d+)?|(?:date|printed|ngay)(?: on| in)? \d.*|日期.*"
)
_CAPTION = (
    r"(?:.* )?(?:signatures?|ky ten|ghi ro ho(?: va)? ten|unterschrift)(?: .*)?|.*(?:签名|签字).*|"
    r"(?:signed|(?:course )?(?:lecturer|instructor|examiner)|head of|(?:prepared|approved|checked) by|"
    r"giang vien|giao vien|can bo (?:coi|cham|giang|phu)|cbgd|truong bo mon|nguoi lap|xac nhan)(?: .*)?"
)
_ACCENTED = r"tổng (?:số|cộng)\b|trưởng (?:khoa|phòng)"  # Tống Công and Trương Khoa are names


def shape(text: str) -> str:
    """A text with "9" for its digits and "a" for its words, or "@" for an address.

    >>> shape("B21-007"), shape("Lê Văn An"), shape("an@example.edu")
    ('a9-9', 'a', '@')
    """
    masked = re.sub(r"\d+", "9", re.sub(r"[^\W\d](?:[^\W\d]|[ ,.'-])*", "a", text))
    return "@" if re.fullmatch(ADDRESS, text) else masked


def is_canvas(table: Table) -> bool:
    """Whether the table has the columns of a Canvas gradebook."""
    headers = set(map(vocabulary.plain, table.columns))
    return {"student", "id"} < headers and bool(
        {"sis user id", "sis login id", "section"} & headers
    )


def students(table: Table, ids: str, names: list[str], other_ids: list[str]) -> dict[str, str]:
    """Each student's name by id. Any other row is noted, or refused if it may be a student's."""
    rows = [
        {name: cells.shown(column[i]) for name, column in table.columns.items()}
        for i in range(len(table.lines))
    ]
    given = [row[ids] for row in rows if _is_filled(row[ids])]
    # What ids are like here is judged from the top, as remarks may outnumber a small class.
    top = [text for text in given if text[0].isdigit() or not _is_label(text)][:3]
    coded = 2 * sum(bool(re.search(r"[\d@]", text)) for text in top) > len(top)
    usual = set(map(shape, top[:1]))
    canvas = is_canvas(table)
    roster: dict[str, str] = {}
    seen: dict[str, int] = {}
    unsigned: set[str] = set()  # the columns in which a caption waits for the name of who signs
    for i, row in enumerate(rows):
        student = row[ids] if _is_filled(row[ids]) else ""
        parts = [row[column] for column in names]
        name = " ".join(" ".join(parts).split())
        filled = {column: text for column, text in row.items() if _is_filled(text)}
        named = not _is_label(name) and any(
            re.search(r"[^\W\d]", p) and not _is_label(p) for p in parts
        )
        odd = shape(student) not in usual or " " in student
        signs = filled.keys() <= unsigned and not re.search(r"[\d@]", "".join(filled.values()))
        if canvas and name in ("Student, Test", "Test Student"):
            other = True
        elif student:
            other = (odd and signs) or _is_remark(student, name, odd)
        else:
            traced = any(re.fullmatch(rf"{ADDRESS}|\w*\d{{4}}\w*", row[c]) for c in other_ids)
            start = next(iter(filled.values()), "")
            signs |= start.endswith(":") and _is_caption(start)
            other = not traced and (signs or not named)
        said = ", ".join(filled.values())
        if other:
            table.notes.append(f"Left out {table.where(i)}, which is not a student: {said!r:.70}.")
            unsigned -= filled.keys() if signs else set()
            unsigned |= {column for column, text in filled.items() if roster and _is_caption(text)}
            continue
        wordy = (
            coded and shape(student) == "a" and (" " in student or not (name or student.islower()))
        )
        if not student or wordy:
            full = [
                c for c in other_ids if row[c] and len(set(table.columns[c]) - {""}) >= len(given)
            ]
            instead = f", or choose id={full[0]!r}" if full else ""
            raise InputError(
                f"On {table.where(i)} there is no id in {ids!r}: {said!r:.70}. If that is a "
                f"student, fill it in{instead}. If not, {_way_round(table, i, rows, ids, roster)}."
            )
        if not student.isprintable() or re.fullmatch(r"\d[.,]\d+[eE]\+\d+", student):
            raise InputError(
                f"On {table.where(i)} the id is {student!r}. Write it out in full, as text."
            )
        if seen.setdefault(student.casefold(), i) != i:
            raise InputError(
                f"The id {student!r} is on {table.where(seen[student.casefold()])} and on "
                f"{table.where(i)}. Give each student one of their own; capitals do not count."
            )
        if not name:
            table.notes.append(f"The id {student!r} on {table.where(i)} has no name.")
        roster[student] = name
        unsigned.clear()
    return roster


def _way_round(
    table: Table, i: int, rows: list[dict[str, str]], ids: str, before: dict[str, str]
) -> str:
    """How to leave out row `i`. A range of lines is offered only if it loses no other student."""
    usual = set(map(shape, before))
    if before and not any(shape(row[ids]) in usual for row in rows[i + 1 :]):
        return f"delete it, or stop above it with rows=({table.lines[0]}, {table.lines[i - 1]})"
    if not before and i + 1 < len(rows):
        return f"delete it, or start below it with rows=({table.lines[i + 1]}, {table.lines[-1]})"
    return "delete it"


def _is_filled(text: str) -> bool:
    return bool(text.strip("-–—_.…?/ ")) and text.upper() not in ("N/A", "#N/A")


def _is_caption(text: str) -> bool:
    """Whether a text asks for a signature, and does not yet say whose."""
    words = re.fullmatch(_CAPTION, vocabulary.plain(text).strip()) or text.lower().startswith(
        "trưởng "
    )
    return bool(words) and not re.search(r":\s*[^\W_]", text)


def _is_label(text: str) -> bool:
    """Whether a text is surely no name: a count, a date, a caption or a platform's own row."""
    words = vocabulary.plain(text.replace("_", " "))
    dated = cells.kind(text) == "stamp" and re.search(r"\d\D+\d", text)
    return bool(
        dated or re.fullmatch(f"{_LABEL}|{_CAPTION}", words) or re.match(_ACCENTED, text.lower())
    )


def _is_remark(text: str, name: str, odd: bool) -> bool:
    """Whether what stands in the column of ids is none. A student may log in as max or tong."""
    total = re.match(r"totals?\b|tổng\b|tong(?: so| cong|$)", text.lower())
    label = bool(total or _is_label(text))
    if not odd:
        return label and text[0].isalpha() and not name[:1].isalpha() and not text.islower()
    if name[:1].isalpha() and not _is_label(name):
        return text.endswith(":") or (_is_label(text) and not text[0].isdigit())
    small = [word[0].islower() for word in text.split()]
    sentence = len(small) > 2 and text[0].isupper() and (small[-1] or 2 * sum(small) > len(small))
    return label or sentence or ":" in text or text[0] in "*("
