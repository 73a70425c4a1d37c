"""Finding the table among a file's rows: titles, the header and the data."""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from ...model.checks import InputError
from . import cells, vocabulary
from .cells import Row
from .header import VALUES, Known, header_names, header_rows
from .report import counted, some
from .row_kinds import filled_cells, has_value, is_comment, is_prose, is_rule
from .selection import Lines
from .spreadsheets import check_size
from .table import NOT_DATA, Table

_SAMPLE_ROWS = 300


def find_table(
    source: str, rows: list[Row], separator: str | None, known: Known, chosen: Lines
) -> Table:
    """The table in these rows. `known` recognises a header that the reader is looking for."""
    rows.insert(0, ())  # so that a row's place is its line
    lines = array("i", (i for i, r in enumerate(rows) if r.count("") < len(r) and not is_rule(r)))
    if not lines:
        raise InputError("It is empty. Give a table with a header and some rows.")
    heads, first = _header(rows, lines, known, chosen)
    titles = [rows[i] for i in lines[: bisect_left(lines, min([first, *heads]))]]
    body = array("i", (i for i in lines if first <= i <= chosen.last))
    names, notes = header_names(again := [rows[i] for i in heads]), []
    if titles:
        notes.append(f"Skipped {counted(len(titles), 'row')} of titles.")
    if others := len(lines) - len(titles) - len(heads) - len(body):
        notes.append(f"Left out {counted(others, 'row')} outside the chosen lines.")
    if body and (empty := body[-1] - body[0] + 1 - len(body)):
        notes.append(f"Skipped {counted(empty, 'empty row')}.")
    if heads and (noise := {i for i in body if rows[i] in again or is_comment(rows[i])}):
        notes.append(f"Skipped comments or repeated headers: line {some(sorted(noise))}.")
        body = array("i", (i for i in body if i not in noise))
    width = max([len(names), max((len(rows[i]) for i in body), default=0)])
    check_size(len(body), width)
    places = unique(names + [""] * (width - len(names)))
    columns = ([rows[i][j] if j < len(rows[i]) else "" for i in body] for j in range(width))
    named = enumerate(zip(places, columns, strict=True))
    filled = {n: c for j, (n, c) in named if c.count("") < len(c) or names[j : j + 1] > [""]}
    above = "\n".join(" ".join(map(cells.shown, row)).strip() for row in titles[-_SAMPLE_ROWS:])
    table = Table(
        source, filled, body, places, min(heads, default=0), above, separator, notes=notes
    )
    if separator and heads and width > len(names):
        _check_overflow(table, rows, len(names), chosen.by_place)
    return table


def _header(
    rows: list[Row], lines: Sequence[int], known: Known, chosen: Lines
) -> tuple[list[int], int]:
    """The lines of the header, and the line from which the data run."""
    if chosen.header and chosen.header not in lines:
        raise InputError(f"Line {chosen.header} holds no header. Count header_row= from 1.")
    if chosen.header == 0 or (chosen.header and chosen.ranged):
        return [chosen.header] if chosen.header else [], chosen.first
    if chosen.find_header:
        some_rows = {i: rows[i] for i in lines[:_SAMPLE_ROWS] if i >= (chosen.header or 0)}
        heads = chosen.find_header(some_rows, known, bool(chosen.header)) if some_rows else []
        return heads, max([chosen.first, *(i + 1 for i in heads)])
    start = bisect_left(lines, chosen.header or _last_break(rows, lines, chosen.first))
    top = [i for i in lines[start : start + _SAMPLE_ROWS] if i <= chosen.last]
    top = top if chosen.header else _without_prose(rows, top)
    if not top:
        return [], chosen.first
    header = header_rows([rows[i] for i in top], known, bool(chosen.header))
    heads = top[header.start : header.stop]
    if len(heads) > 1 and lines[bisect_left(lines, heads[0]) + 1] != heads[1]:
        heads = heads[1:]  # a title, with prose between it and the header
    heads = [i for i in heads if i < chosen.first and chosen.ranged] or heads
    return heads, max(chosen.first, heads[-1] + 1 if heads else top[header.start])


def _last_break(rows: list[Row], lines: Sequence[int], first: int) -> int:
    """Where the words begin that stand over line `first`, if there is another table above them."""
    place = bisect_left(lines, first)
    width, found = len(filled_cells(rows[lines[min(place, len(lines) - 1)]])), False
    for i in reversed(lines[max(place - 10_000, 0) : place]):
        if found and has_value(rows[i]):
            return i + 1
        found |= not has_value(rows[i]) and 2 * len(filled_cells(rows[i])) > width
    return 0


def _without_prose(rows: list[Row], top: list[int]) -> list[int]:
    """Leave out the sentences above a table, which a separator may have cut into cells."""
    data = [i for i in top if has_value(rows[i]) and not is_prose(rows[i])]
    above = [i for i in top if data and i < data[0]]
    if not above:
        return top
    last, usual = rows[above[-1]], rows[data[len(data) // 2]]
    commented = str(last[0]).startswith("#")

    def may_head(row: Row) -> bool:
        fits = len(row) == len(usual) or len(filled_cells(row)) == len(filled_cells(usual))
        remark = vocabulary.LEGEND.match(str(row[0])) or str(row[0]).startswith("# ")
        return not is_prose(row) or (fits and (commented or is_prose(last) or not remark))

    return [i for i in top if i >= above[-1] or may_head(rows[i])]


def _check_overflow(table: Table, rows: list[Row], width: int, by_place: bool) -> None:
    """Past the header's end a row may hold a remark, but a separator inside a cell has shifted it."""
    kinds = [table.kind(name) if name in table.columns else "missing" for name in table.places]
    if by_place and "missing" not in map(cells.kind, table.columns.get(table.places[width], [""])):
        table.warn("Every row has more cells than the header, so its names may be misplaced.")
        width = min(len(rows[i]) for i in table.lines)
    for i in (i for i in table.lines if any(rows[i][width:]) and has_value(rows[i])):
        own = list(map(cells.kind, rows[i]))
        beyond = [kind for kind in own[width:] if kind != "missing"]
        in_place = all(a in (b, "missing") for a, b in zip(own[:width], kinds, strict=False))
        remark = beyond[:1] == ["text"] and in_place and own[width - 1] != "text"
        if not remark and not (own[0] == "text" and kinds[0] in VALUES and is_prose(rows[i])):
            raise InputError(
                f"Line {i} has more cells than the header. If a number or a name holds "
                f"{table.separator!r}, put it in quotes. If the separator is another, give "
                f"separator=. If the header is too short, add its missing names. {NOT_DATA}"
            )


def unique(names: list[str]) -> list[str]:
    """Headers, with their place added to any that is empty or repeated."""
    names = [" ".join(cells.tidy(name).split()) for name in names]
    repeats = Counter(names)
    return [
        name if name and repeats[name] == 1 else f"{name} (column {i})" if name else f"column {i}"
        for i, name in enumerate(names, 1)
    ]
