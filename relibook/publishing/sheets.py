"""A class's sheets, keys and table of answers, as the contents of files."""

import csv
import io
import re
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


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts with one of these as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def answers(homework: dict[str, Homework], roster: dict[str, str]) -> str:
    """A CSV with a row for each student and problem."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["id", "name", "problem", "kind", "lesson", "answer", "unit"])
    for student, name in roster.items():
        for i, (kind, problem) in enumerate(homework[student], 1):
            answer = float(f"{problem.answer:.8g}")
            row = (student, name, i, kind.name, kind.lesson, answer, problem.unit)
            writer.writerow(map(_cell, row))
    return "\ufeff" + file.getvalue()  # the mark tells Excel that it is UTF-8
