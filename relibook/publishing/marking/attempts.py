"""From a table's rows to each student's latest answers."""

import re
from dataclasses import dataclass, field

from ...files.tables.report import some
from ...model.checks import InputError
from .columns import Columns, question_place
from .doubts import Doubts
from .grid import Grid, plain
from .ids import Ids, folded
from .record import Record
from .stamps import timelines


@dataclass
class Attempts:
    """Each student's text for each question. It is None while the attempt that counts is in doubt."""

    answers: dict[str, dict[int, str | None]] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    maybe: set[str] = field(default_factory=set)  # who may own a row that is in doubt
    notes: list[str] = field(default_factory=list)


def is_blank(text: str) -> bool:
    """Whether a cell holds no answer. Moodle writes a dash."""
    return not text.strip("-–— ")


def collect(
    grid: Grid, columns: Columns, record: Record, doubts: Doubts, day_first: bool | None
) -> Attempts:
    """Find whose each row is, and which of a student's rows counts."""
    found, outline = Attempts(), record.outline
    groups: dict[tuple[str, int | None], dict[int, dict[int, str]]] = {}
    for n, student in _owners(grid, columns, record, doubts, found).items():
        row, place = grid.rows[n], None
        answers = {i: row[j] for i, j in columns.answers.items()}
        if columns.problem is not None:
            if (place := question_place(row[columns.problem], outline)) is None:
                raise InputError(
                    f"In row {n}, the problem is {row[columns.problem]!r:.60}. Give a number from 1 "
                    f"to {len(outline)}, or a kind such as {outline[0].kind}."
                )
            answers = {place: answers[0]}
        groups.setdefault((student, place), {})[n] = answers
    stamps = {n: "" if columns.time is None else row[columns.time] for n, row in grid.rows.items()}
    several = list(dict.fromkeys(student for (student, _), rows in groups.items() if len(rows) > 1))
    lines = timelines(stamps, day_first) if several else []
    lines = [{n: n for n in grid.rows}] if columns.in_order else lines
    for (student, _), rows in groups.items():
        latest = _latest(rows, lines)
        if any(rows[n] != rows[latest[0]] for n in latest):
            why = "; ".join(f"row {n}, {stamps[n] or 'with no time'}" for n in latest)
            why = f"Which is the latest: {why}?"
            why += " If the lowest row always is, add --time-column -." * (columns.time is None)
            why += " Or add --day-first yes or no." * (len(lines) > 1 and lines[0] != lines[1])
            facts = [student, [(n, stamps[n], rows[n]) for n in latest]]
            chosen = doubts.ask(facts, student, "attempts", why, {f"row {n}": n for n in latest})
            latest = [chosen] if chosen else latest
        for i, text in rows[latest[0]].items():
            sure = all(rows[n][i] == text for n in latest)
            found.answers.setdefault(student, {})[i] = text if sure else None
    # A row with no answers, as in a table typed from paper, is an absent student's.
    timed = {student for (student, _), rows in groups.items() if any(stamps[n] for n in rows)}
    found.answers = {
        student: own
        for student, own in found.answers.items()
        if student in timed or not all(text is not None and is_blank(text) for text in own.values())
    }
    if several:
        found.notes.append(f"Several attempts, of which the latest counts: {some(several)}.")
    return found


def _latest(rows: dict[int, dict[int, str]], lines: list[dict[int, float | None]]) -> list[int]:
    """Every row that may be the latest. One with neither a time nor an answer was never handed in."""
    latest = set()
    for times in lines:
        timed = {n: time for n in rows if (time := times[n]) is not None}
        latest |= {n for n, time in timed.items() if time == max(timed.values())}
        latest |= {n for n in rows if n not in timed and not all(map(is_blank, rows[n].values()))}
    return sorted(latest or rows)


def _owners(
    grid: Grid, columns: Columns, record: Record, doubts: Doubts, found: Attempts
) -> dict[int, str]:
    ids, owners = Ids(record.names), {}
    written = {folded(row[j]) for row in grid.rows.values() for j in columns.ids}
    choices = {"ignore": ""} | {f"id {student}": student for student in record.names}
    for n, row in grid.rows.items():
        typed = [row[j] for j in columns.ids if not is_blank(row[j])]
        fits = [set(fit) for text in typed if (fit := ids.fitting(text))]
        may = sorted(set.intersection(*fits) or set.union(*fits)) if fits else []
        if len(fits) == 1 and len(may) > 1:  # 7 is not 007, if 007 answered with its zeros
            left = [s for s in may if folded(s) not in written or s in typed]
            may = left if len(left) == 1 and left[0] in typed else may
        if len(may) == 1:
            owners[n] = may[0]
            continue
        summary = any(
            re.match(r"(overall |group )?average|total$|mean$", plain(c)) for c in row[:2]
        )
        if not may and (
            summary or (not typed and all(is_blank(row[j]) for j in columns.answers.values()))
        ):
            found.notes.append(f"Left out row {n}, which is not a student's.")
            continue
        shown = " and ".join(typed)[:80]
        why = f"It may be {' or '.join(may)}." if may else "It is not on the roster."
        why = f"{why if typed else 'It has no id.'} The row starts: {', '.join(row[:6])[:150]}"
        offered = {"ignore": ""} | {f"id {student}": student for student in may} if may else choices
        owner = doubts.ask(row, shown, f"the id in row {n}", why, offered)
        if owner:
            owners[n] = owner
        elif owner is None:
            found.maybe.update(may)
            found.unknown += [f"{shown!r} (row {n})"] * (not may)
    return owners
