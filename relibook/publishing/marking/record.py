"""What was set: writing a homework's private record, and reading its folder back."""

import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import pandas as pd
from bs4 import BeautifulSoup

from ...authoring.document import Block, cells
from ...authoring.problems import KINDS, TOLERANCE, Homework
from ...authoring.style import number
from ...files.tables.report import some
from ...model.checks import InputError
from .grid import plain, read_grid
from .ids import Ids
from .typed import one_number

NAME = "marking.json"
VERSION = 1

Stored = str | list[list[str]]  # a paragraph, or a table's rows with its header first


@dataclass(frozen=True)
class Question:
    """One student's problem. Its fields are those of the record, which lecturers keep for years."""

    kind: str
    title: str
    answer: float
    unit: str = ""
    tolerance: float = TOLERANCE
    slips: dict[str, float] = field(default_factory=dict)
    question: list[Stored] = field(default_factory=list)
    working: list[Stored] = field(default_factory=list)

    def is_near(self, value: float, target: float) -> bool:
        """Whether a value is within the tolerance of the answer, or of a slip."""
        return abs(value - target) <= self.tolerance * (1 + 1e-9) * abs(target)


@dataclass
class Record:
    """A homework: each student's name and questions by id, and notes on how it was read."""

    title: str = "Homework"
    names: dict[str, str] = field(default_factory=dict)
    papers: dict[str, list[Question]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def outline(self) -> list[Question]:
        """One student's questions, for the kinds and titles that all share."""
        return max(self.papers.values(), key=lambda paper: bool(paper[0].working))


def as_block(stored: Stored) -> Block:
    """A stored paragraph or table, for a Document."""
    return stored if isinstance(stored, str) else pd.DataFrame(stored[1:], columns=stored[0])


def _short(value: float) -> float:
    return float(f"{value:.8g}")  # so that every machine writes the same file


def as_json(work: dict[str, Homework], roster: dict[str, str], title: str) -> str:
    """The record's text. It holds no seed."""
    students: dict[str, Any] = {s: {"name": name, "questions": []} for s, name in roster.items()}
    for student, homework in work.items():
        for kind, p in homework:
            slips = {ask: _short(value) for ask, value in p.slips.items()}
            texts = (
                [b if isinstance(b, str) else cells(b) for b in part]
                for part in (p.question, p.working)
            )
            one = Question(
                kind.name, kind.title, _short(p.answer), p.unit, TOLERANCE, slips, *texts
            )
            students[student]["questions"].append(vars(one))
    return json.dumps({"version": VERSION, "title": title, "students": students}) + "\n"


def read(folder: Path, seed: int | None = None) -> Record:
    """The homework in a folder. answers.csv has the last word on who is in it, and on the answers."""
    if not (folder / "answers.csv").is_file():
        raise InputError(
            f"{folder} has no answers.csv. For --homework, give the folder that relibook homework wrote."
        )
    recorded = (folder / NAME).is_file()
    made = _from_json(folder / NAME) if recorded else _from_keys(folder / "keys")
    record = _with_answers(made, folder / "answers.csv")
    if seed is not None:
        _add_slips(record, seed)
    elif not recorded:
        record.notes.append(
            f"{folder} has no {NAME}, so the working comes from its keys. To name each problem's "
            "own slips too, add the homework's --seed."
        )
    return record


def _from_json(path: Path) -> Record:
    try:
        stored = json.loads(path.read_bytes())
        version, record = stored["version"], Record()
        if version == VERSION:
            record.title = stored["title"]
            for student, own in stored["students"].items():
                record.names[student] = own["name"]
                record.papers[student] = [Question(**fields) for fields in own["questions"]]
            return record
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{path} is damaged. Delete it, and the keys will be used in its place."
        ) from None
    raise InputError(f"{path} has the version {version!r}, which needs a newer relibook. Upgrade.")


def _from_keys(folder: Path) -> Record:
    record = Record()
    for path in sorted(folder.glob("*.html")):
        page, student, paper = (
            BeautifulSoup(path.read_bytes(), "html.parser"),
            unquote(path.stem),
            [],
        )
        for heading in page.select("section > h3"):
            blocks: list[Stored] = [
                [[cell.text for cell in row.select("th, td")] for row in part.select("tr")]
                or part.text
                for part in heading.find_next_siblings(["p", "table"])
            ]
            if answer := re.fullmatch(
                r"Answer: (-?\d[\d.]*(?:e[-+]\d+)?) ?(.*)", str(blocks and blocks[-1])
            ):
                title = re.sub(r"^\d+\. | \(lesson \d+\)$", "", heading.text)
                paper.append(Question("", title, float(answer[1]), answer[2], working=blocks[:-1]))
        if paper and page.h1 and page.p:
            record.title = page.h1.text.removesuffix(": key")
            record.names[student] = (
                page.p.text.removesuffix(f"({student})").removesuffix(student).strip()
            )
            record.papers[student] = paper
    return record


def _rows(path: Path, made: Record) -> dict[str, dict[int, dict[str, str]]]:
    """The rows of answers.csv by student and problem, with the ids that a spreadsheet spoilt mended."""
    found: dict[str, dict[int, dict[str, str]]] = {}
    ids = Ids(made.names)
    for n, row in read_grid(path, lambda name: plain(name) == "id").records().items():
        if not {"id", "name", "problem", "kind", "answer", "unit"} <= set(row):
            raise InputError(f"{path} lacks some of its columns. Put back the first version.")
        spoilt = re.fullmatch(r"(?i)\d([.,]\d+)?e\+\d+", row["id"])
        fits = list(made.names) if spoilt else ids.fitting(row["id"]) or [row["id"]]
        if spoilt or len(fits) > 1:
            named = [s for s in fits if made.names[s] == row["name"]]
            fits = named if len(named) == 1 else [s for s in fits if s == row["id"]]
        place = one_number(row["problem"])
        i = int(min(place.values.values())) if place else 0
        if len(fits) != 1 or i < 1 or i in found.setdefault(fits[0], {}):
            raise InputError(
                f"{path}: row {n}, for the id {row['id']!r} and the problem {row['problem']!r}, is "
                "repeated or fits no one student. Write the id as on the roster, as text."
            )
        found[fits[0]][i] = row
    return found


def _with_answers(made: Record, path: Path) -> Record:
    record, rows = Record(made.title), _rows(path, made)
    count = max((max(*own, len(made.papers.get(s, []))) for s, own in rows.items()), default=0)
    if not count:
        raise InputError(f"{path} has no rows. Put back the first version.")
    differing = {}
    for student, own in rows.items():
        first = dict(enumerate(made.papers.get(student, []), 1))
        record.names[student] = made.names.get(student, next(iter(own.values()))["name"])
        paper = record.papers[student] = []
        for i in range(1, count + 1):
            if i not in own or not (typed := one_number(own[i]["answer"])):
                raise InputError(f"{path} has no number for problem {i} of {student!r}. Give one.")
            kind, unit = own[i]["kind"], own[i]["unit"]
            value = min(typed.values.values(), key=abs) * (0.01 if typed.unit == "%" != unit else 1)
            old = first.get(i) or Question(kind, kind, value)
            paper.append(replace(old, kind=kind, unit=unit, answer=value))
            if abs(value - old.answer) > 1e-5 * abs(value):  # a key shows six digits
                differing[student, i] = value, old
    # A spreadsheet saves the digits that it shows. It rounds many answers, where a person mends few.
    rounded = {place for place, (value, old) in differing.items() if _rounds_to(old.answer, value)}
    many = len(rounded) > max(1, count * len(rows) / 3)
    notes = {
        "Took the corrected answers in answers.csv for": (corrected := list[str]()),
        "Put back the digits that were rounded off in answers.csv for": (restored := list[str]()),
        "Left out those who are not in answers.csv:": [s for s in made.names if s not in rows],
        "Found no working for": [s for s in rows if s not in made.names],
    }
    for (student, i), (value, old) in differing.items():
        paper = record.papers[student]
        if (student, i) in rounded and (many or old.is_near(value, old.answer)):
            restored.append(f"{student} Q{i}")
            paper[i - 1] = replace(paper[i - 1], answer=old.answer)
        else:
            corrected.append(f"{student} Q{i}")
            remark = f"Your lecturer corrected the answer. This working gives {number(old.answer)}."
            paper[i - 1] = replace(paper[i - 1], slips={}, working=[*old.working, remark])
    record.notes = [f"{note} {some(items)}." for note, items in notes.items() if items]
    return record


def _rounds_to(full: float, short: float) -> bool:
    return any(short in (round(full, n), float(f"{full:.{n + 3}g}")) for n in range(12))


def _add_slips(record: Record, seed: int) -> None:
    """Make each problem again. Its slips are taken only if it has the answer that was set."""
    from ... import teaching  # noqa: F401  (it registers the course's problems, and is slow to load)

    same = []
    for student, paper in record.papers.items():
        for i, question in enumerate(paper):
            if question.kind in KINDS:
                again = KINDS[question.kind].problem(seed, student)
                same.append(abs(again.answer - question.answer) <= 1e-5 * abs(again.answer))
                paper[i] = replace(question, slips=again.slips) if same[-1] else question
    if 2 * sum(same) <= len(same):
        raise InputError(
            "That seed does not give the answers in answers.csv. Check it, or leave --seed out."
        )
