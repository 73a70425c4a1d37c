"""Which column of a form's or a platform's table holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...files.tables.report import some
from ...model.checks import InputError
from .grid import Grid, plain
from .ids import Ids
from .record import Question, Record

_ID = (
    r"(?:.{0,30} )?(?:id|e ?mail|user ?name|login|matric\w*|mssv|msv|ma (?:so )?(?:sv|sinh vien)|"
    r"(?:student|roll|candidate|registration) ?(?:id|no|number|code))(?: .{0,40})?|student|.*[学學][号號].*"
)
# The surest first: when an attempt ended, then any time, then its number.
_TIMES = (
    r"completion time|completed|(?:time |date )?(?:submitted|finished)(?: at| on)?|submission (?:time|date)",
    r"time ?stamp|date ?time|date and time|dau thoi gian|时间戳记|提交时间|"
    r"zeitstempel|horodateur|marca temporal",
    r"time|date|when|thoi gian|时间",
    r"attempt(?: no| number)?",
)
_OTHER = (
    r"(?:your |student |full |first |last |given |family |sur)?names?|ho (?:va )?ten|姓名|section.*|"
    r"state|status|start(?:ed|ed on| time)?|time taken|duration|last modified time|institution|"
    r"department|groups?|class|grade.*|(?:total )?(?:score|points)|total|n (?:in)?correct|"
    r"(?:quiz )?feedback|comments?|notes?|remarks?|unnamed \d+|"
)
_BESIDE = (
    r"(?i)(?:points|feedback) - .*|.*\[(?:score|feedback)\]|right answer \d+|q\. ?\d+ ?/[\d.,]+"
)
_NUMBERED = (
    r"(?:(response|answer|ans|a)|(?:(?:your )?answer (?:to |for )?)?"
    r"(?:q|question|problem|p|exercise|task|no|#|cau(?: hoi)?|bai|第|问题))? ?(\d{1,3})(?: (.*))?"
)


@dataclass
class Columns:
    """Places in a row. With a `problem` column, each row holds one answer, in `answers[0]`."""

    ids: list[int]
    time: int | None
    answers: dict[int, int]  # by the question's place, from 0
    problem: int | None
    notes: list[str]
    in_order: bool  # whether a lower row is always a later attempt


def is_id(header: str) -> bool:
    """Whether a header may stand over students' ids."""
    return bool(re.fullmatch(_ID, plain(header)))


def question_place(text: str, outline: list[Question]) -> int | None:
    """The question, from 0, that a header or a cell names by its kind, title or number."""
    text = plain(re.sub(r"\(.*?\)|\[.*?\]|(?<=^\d)\.0+$|(?<=^\d\d)\.0+$", "", text))
    numbered = re.fullmatch(_NUMBERED, text)
    name = numbered[3] if numbered else text
    named = [i for i, q in enumerate(outline) if name in (plain(q.kind), plain(q.title))]
    if len(named) == 1:
        return named[0]
    return int(numbered[2]) - 1 if numbered and 0 < int(numbered[2]) <= len(outline) else None


def _find(grid: Grid, wanted: str, option: str) -> int:
    names = list(enumerate(grid.header))
    for found in (
        [j for j, name in names if name == wanted],
        [j for j, name in names if plain(name) == plain(wanted)],
        [j for j, _ in names if wanted == f"#{j + 1}" or wanted == str(j + 1)],
        [j for j, name in names if f" {plain(wanted)} " in f" {plain(name)} "],
    ):
        if len(found) == 1:
            return found[0]
    raise InputError(f"{option} {wanted!r} fits no one column. Choose from {_listed(grid)}.")


def _listed(grid: Grid, places: Sequence[int] | None = None) -> str:
    return some([f"#{j + 1} {grid.header[j]!r}" for j in places or range(len(grid.header))], 30)


def find(
    grid: Grid, record: Record, id: str | None, time: str | None, answers: Sequence[str]
) -> Columns:
    """The columns, by the headers or places that are given, or else by their own headers."""
    names, outline = [plain(name) for name in grid.header], record.outline

    def headed(pattern: str) -> list[int]:
        return [j for j, name in enumerate(names) if re.fullmatch(pattern, name)]

    ids = [_find(grid, id, "--id-column")] if id else _id_columns(grid, names, record)
    times = [j for pattern in _TIMES for j in headed(pattern)]
    when = None if time else next(iter(times), None)
    when = _find(grid, time, "--time-column") if time and time != "-" else when
    notes = [f"Ids: {_listed(grid, ids)}."]
    notes += [f"Order of attempts: {_listed(grid, [when])}."] if when is not None else []
    problem = headed("(?:problem|question|q)(?: no| number)?") or headed("kind")
    answer = headed("(?:your |student )?(?:answer|response)|value")
    if problem and len(answer) == 1 and not answers:
        notes.append(f"Problems: {_listed(grid, problem[:1])}. Answers: {_listed(grid, answer)}.")
        return Columns(ids, when, {0: answer[0]}, problem[0], notes, time == "-")
    if answers:
        if len(answers) != len(outline):
            raise InputError(
                f"Give --answer-columns a column for each of the {len(outline)} questions, in "
                "their order. Write - for one that was not collected."
            )
        found = {i: _find(grid, a, "--answer-columns") for i, a in enumerate(answers) if a != "-"}
    else:
        other = {*ids, when, *times, *headed(_ID), *headed(_OTHER)}
        found = _answer_columns(grid, names, outline, other)
    for i, question in enumerate(outline):
        where = _listed(grid, [found[i]]) if i in found else "NO COLUMN, so it earns nothing"
        notes.append(f"Q{i + 1} ({question.kind}): {where}.")
    if unused := [j for j in headed(_NUMBERED) if _is_past(names[j], outline)]:
        notes.append(f"Not used: {_listed(grid, unused)}.")
    return Columns(ids, when, found, None, notes, time == "-")


def _is_past(name: str, outline: list[Question]) -> bool:
    """Whether a header is that of a question past the last one, and not Canvas's own number."""
    numbered = re.fullmatch(_NUMBERED, name)
    return bool(numbered and not numbered[3] and int(numbered[2]) > len(outline))


def _id_columns(grid: Grid, names: list[str], record: Record) -> list[int]:
    """Those that hold the roster's ids. Each checks the others, as an address does a typed id."""
    ids = Ids(record.names)
    hits = {
        j: sum(bool(ids.fitting(row[j])) for row in grid.rows.values())
        for j, name in enumerate(names)
        if is_id(name) and not re.search("section|course|response id|submission|quiz", name)
    }
    if "id" in names and len(hits) > 1:
        own = names.index("id")  # Microsoft Forms counts its rows here, and Canvas its users
        counts = [row[own] for row in grid.rows.values()] == [
            str(n + 1) for n in range(len(grid.rows))
        ]
        better = any(n for j, n in hits.items() if j != own)
        if {"start time", "completion time"} <= set(names) or (
            better and (counts or "sis id" in names)
        ):
            del hits[own]
    best = max(hits.values(), default=0)
    if not best:
        raise InputError(
            f"No column of ids holds one from this homework, such as {next(iter(record.names))!r}. "
            f"Check --homework, or choose with --id-column from {_listed(grid)}."
        )
    return [j for j, n in hits.items() if 2 * n >= best]


def _answer_columns(
    grid: Grid, names: list[str], outline: list[Question], other: set[int | None]
) -> dict[int, int]:
    headers = {j: h for j, h in enumerate(grid.header) if not re.fullmatch(_BESIDE, h)}
    canvas = {j: match[1] for j, h in headers.items() if (match := re.match(r"\d{3,}: (.*)", h))}
    canvas |= {  # it heads a question with a number of its own, and the next column with its points
        j: match[1]
        for j, h in headers.items()
        if "n correct" in names and (match := re.match(r"\d+: (.*)", h))
    }
    moodle = {j: h for j, h in headers.items() if re.fullmatch(r"response \d+", names[j])}
    headers = canvas or moodle or headers
    places = {j: question_place(h, outline) for j, h in headers.items()}
    found = {i: j for j, i in places.items() if i is not None}
    spare = [j for j, i in places.items() if i is None and (canvas or j not in other)]
    if not found and len(spare) == len(outline):
        return dict(enumerate(spare))
    twice = len(found) < sum(i is not None for i in places.values())
    if twice or not found or (spare and len(found) < len(outline)):
        raise InputError(
            f"Which columns hold the answers to the {len(outline)} questions? Name them in order, "
            f"like --answer-columns '#4' '#5', from {_listed(grid)}."
        )
    return found
