"""A class's sheets, keys and table of answers, as the contents of files."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from urllib.parse import quote

from ..authoring.document import Block, Document, Heading
from ..authoring.problems import Homework
from ..authoring.style import number
from ..model.checks import InputError
from . import printing

INSTRUCTIONS = "Your numbers are your own. Show your working, and give four significant digits."


def file_name(student: str) -> str:
    """An id as a name that is safe on any system. Other characters are written as in a URL."""
    name = re.sub(
        r"^[.-]|[^\w.@ -]|\.$", lambda m: "".join(f"%{b:02X}" for b in m[0].encode()), student
    )
    if re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", name):
        name = f"%{ord(name[0]):02X}{name[1:]}"
    if len(name.encode()) > 200:
        raise InputError(
            f"The id {quote(student[:20])}... is too long for a file name. Shorten it."
        )
    return name


def paper(homework: Homework, student: str, name: str, *, key: bool) -> Document:
    """One student's sheet, or the key to it."""
    blocks: list[Block] = [f"{name} ({student})" if name else student, *[INSTRUCTIONS] * (not key)]
    for i, (kind, problem) in enumerate(homework, 1):
        blocks += [Heading(f"{i}. {kind.title} (lesson {kind.lesson:02})"), *problem.question]
        blocks += problem.working if key else []
        blocks.append(
            f"Answer: {number(problem.answer) if key else '_' * 18} {problem.unit}".strip()
        )
    return Document(tuple(blocks))


def whole_class(
    work: dict[str, Homework], roster: dict[str, str], title: str, latex: bool
) -> dict[str, str]:
    """One file to print all the sheets, and one for all the keys, by their paths."""
    made = {}
    for stem, heading, key in (
        ("class-sheets", title, False),
        ("class-keys", f"{title}: key", True),
    ):
        papers = []
        for student, name in roster.items():
            whose, *blocks = paper(work[student], student, name, key=key).blocks
            papers.append((str(whose), Document(tuple(blocks))))
        made[f"{stem}.html"] = printing.to_html(papers, heading, room=not key)
        if latex:
            made[f"{stem}.tex"] = printing.to_latex(papers, heading, room=not key)
    return made


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    """A CSV that Excel opens as UTF-8, and in which it runs no text as a formula."""
    file = io.StringIO()
    csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [re.sub(r"^(?=[-=+@\t\r])", "'", c) if isinstance(c, str) else c for c in row]
        for row in rows
    )
    return "\ufeff" + file.getvalue()


def answers(homework: dict[str, Homework], roster: dict[str, str]) -> str:
    """A CSV with a row for each student and problem."""
    rows = [
        (student, name, i, kind.name, kind.lesson, float(f"{problem.answer:.8g}"), problem.unit)
        for student, name in roster.items()
        for i, (kind, problem) in enumerate(homework[student], 1)
    ]
    return as_csv([("id", "name", "problem", "kind", "lesson", "answer", "unit"), *rows])
