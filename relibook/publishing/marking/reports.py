"""The grades, each student's page and the class's summary, as the contents of files."""

from collections import Counter

import pandas as pd

from ...authoring.document import Block, Document, Heading
from ...authoring.style import number
from ...files.tables.report import counted
from ..sheets import as_csv, file_name
from .marks import BY_HAND, Mark
from .record import Record, as_block

_OUTCOMES = {
    "right": "✓ Right",
    "wrong": "✗ Not right",
    "blank": "○ No answer",
    "unreadable": "✗ Not read",
    "open": "? Not marked yet",
}


def blank_table(record: Record) -> str:
    """A table in which to type the answers from paper."""
    header = [f"Q{i} {question.kind}" for i, question in enumerate(record.outline, 1)]
    rows = ([student, name, *[""] * len(header)] for student, name in record.names.items())
    return as_csv([["id", "name", *header], *rows])


def files(
    record: Record, marks: dict[str, list[Mark]], maybe: set[str], notes: list[str]
) -> dict[str, str]:
    """The contents of each file, by its path. The students in `maybe` may own a row in doubt."""
    summary = _summary(record, marks).to_html(f"{record.title}: the class")
    made = {"grades.csv": _grades(record, marks, maybe), "summary.html": summary}
    unread = [
        f"Not a number, so no point: {student}, Q{i}: {mark.typed!r:.200}"
        for student, own in marks.items()
        for i, mark in enumerate(own, 1)
        if mark.outcome == "unreadable"
    ]
    made["notes.txt"] = "\n".join([*notes, *unread, ""])
    for student in record.names:
        page = _page(record, student, marks.get(student)).to_html(f"{record.title}: your marks")
        made[f"feedback/{file_name(student)}.html"] = page
    return made


def _total(marks: list[Mark]) -> float:
    total = sum(mark.points for mark in marks)
    return int(total) if total == int(total) else total


def _grades(record: Record, marks: dict[str, list[Mark]], maybe: set[str]) -> str:
    header = [f"Q{i}" for i in range(1, len(record.outline) + 1)]
    rows: list[list[object]] = [["id", "name", *header, "status", "total"]]
    for student, name in record.names.items():
        own = marks.get(student, [])
        points = ["" if m.outcome == "open" else _total([m]) for m in own] or [""] * len(header)
        unsettled = student in maybe or any(mark.outcome == "open" for mark in own)
        status = "to settle" if unsettled else "marked" if own else "absent"
        rows.append([student, name, *points, status, _total(own)])
    return as_csv(rows)


def _page(record: Record, student: str, marks: list[Mark] | None) -> Document:
    name, paper = record.names[student], record.papers[student]
    blocks: list[Block] = [f"{name} ({student})" if name else student]
    if marks is None:  # no working: they may yet hand in
        return Document((*blocks, "No answers were found under your id. If you sent some, say so."))
    waiting = sum(mark.outcome == "open" for mark in marks)
    more = f", with {counted(waiting, 'answer')} not marked yet" if waiting else ""
    blocks.append(f"You have {_total(marks)} of {counted(len(paper), 'point')}{more}.")
    parts: list[Block] = []
    rows = []
    for i, (question, mark) in enumerate(zip(paper, marks, strict=True), 1):
        key = f"{number(question.answer)} {question.unit}".strip()
        outcome = "Half a point" if 0 < mark.points < 1 else _OUTCOMES[mark.outcome]
        rows.append((f"{i}. {question.title}", _cut(mark.typed, 24), key, outcome))
        parts.append(Heading(f"{i}. {question.title}: {outcome}"))
        remark = "Your lecturer will look at it." if mark.outcome == "open" else mark.remark
        said = f"You answered “{_cut(mark.typed, 300)}”." if mark.typed else ""
        parts += [f"{said} {remark}".strip()] * bool(said or remark)
        parts += [*map(as_block, question.question + question.working), f"Answer: {key}"]
    table = pd.DataFrame(rows, columns=["question", "your answer", "right answer", "mark"])
    return Document((*blocks, table, *parts))


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _summary(record: Record, marks: dict[str, list[Mark]]) -> Document:
    """It names no one, so that it can be shown in class."""
    totals, outline = [_total(own) for own in marks.values()], record.outline
    blocks: list[Block] = [f"{len(marks)} of {counted(len(record.names), 'student')} answered."]
    if not marks:
        return Document(tuple(blocks))
    blocks.append(f"Their mean is {sum(totals) / len(totals):.1f} of {len(outline)}.")
    rows, slips = [], Counter[tuple[str, str]]()
    for i, question in enumerate(outline):
        given = [own[i] for own in marks.values()]
        counts = Counter(mark.outcome for mark in given)
        share = f"{counts['right'] / len(marks):.0%}"
        rows.append((f"{i + 1}. {question.title}", share, *(counts[how] for how in _OUTCOMES)))
        slips.update(
            (f"Question {i + 1} ({question.title})", mark.remark)
            for mark in given
            if mark.outcome == "wrong" and mark.remark not in ("", BY_HAND)
        )
    header = ["question", "share right", "right", "wrong", "blank", "not a number", "to settle"]
    table = pd.DataFrame(rows, columns=header).sort_values("right", kind="stable")
    blocks += [Heading("Questions, the hardest first"), table]
    common = [f"{where}, {counted(n, 'student')}: {ask}" for (where, ask), n in slips.most_common()]
    blocks += [Heading("Slips, the commonest first"), *common] if common else []
    return Document(tuple(blocks))
