"""Finding the table among a file's rows: titles, the header, the data, totals and footnotes."""

import re
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from ...model.checks import InputError
from . import cells, vocabulary
from .cells import Row
from .header import VALUES, Known, header_names, header_rows
from .report import counted, some
from .selection import Lines
from .spreadsheets import check_size
from .table import NOT_DATA, Table

_SAMPLE_ROWS = 300


def find_table(
    source: str, rows: list[Row], separator: str | None, known: Known, chosen: Lines
) -> Table:
    """The table in these rows. `known` recognises a header that the reader is looking for."""
    rows.insert(0, ())  # so that a row's place is its line
    lines = array("i", (i for i, r in enumerate(rows) if r.count("") < len(r) and not _is_rule(r)))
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
    if heads and (noise := {i for i in body if rows[i] in again or _is_comment(rows[i])}):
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
    start = bisect_left(lines, chosen.header or _last_break(rows, lines, chosen.first))
    top = [i for i in lines[start : start + _SAMPLE_ROWS] if i <= chosen.last]
    top = top if chosen.header else _without_prose(rows, top)
    if not top:
        return [], chosen.first
    header = header_rows([rows[i] for i in top], known, bool(chosen.header))
    heads = top[header.start : header.stop]
    heads = [i for i in heads if i < chosen.first and chosen.ranged] or heads
    return heads, max(chosen.first, heads[-1] + 1 if heads else top[header.start])


def _last_break(rows: list[Row], lines: Sequence[int], first: int) -> int:
    """Where the words begin that stand over line `first`, if there is another table above them."""
    place = bisect_left(lines, first)
    width, found = len(_filled(rows[lines[min(place, len(lines) - 1)]])), False
    for i in reversed(lines[max(place - 10_000, 0) : place]):
        if found and _has_value(rows[i]):
            return i + 1
        found |= not _has_value(rows[i]) and 2 * len(_filled(rows[i])) > width
    return 0


def _without_prose(rows: list[Row], top: list[int]) -> list[int]:
    """Leave out the sentences above a table, which a separator may have cut into cells."""
    data = [i for i in top if _has_value(rows[i]) and not _is_prose(rows[i])]
    above = [i for i in top if data and i < data[0]]
    if not above:
        return top
    last, usual = rows[above[-1]], rows[data[len(data) // 2]]
    commented = str(last[0]).startswith("#")

    def may_head(row: Row) -> bool:
        fits = len(row) == len(usual) or len(_filled(row)) == len(_filled(usual))
        remark = vocabulary.LEGEND.match(str(row[0])) or str(row[0]).startswith("# ")
        return not _is_prose(row) or (fits and (commented or _is_prose(last) or not remark))

    return [i for i in top if i >= above[-1] or may_head(rows[i])]


def _check_overflow(table: Table, rows: list[Row], width: int, by_place: bool) -> None:
    """Past the header's end a row may hold a remark, but a separator inside a cell has shifted it."""
    kinds = [table.kind(name) if name in table.columns else "missing" for name in table.places]
    if by_place and "missing" not in map(cells.kind, table.columns.get(table.places[width], [""])):
        table.warn("Every row has more cells than the header, so its names may be misplaced.")
        width = min(len(rows[i]) for i in table.lines)
    for i in (i for i in table.lines if any(rows[i][width:]) and _has_value(rows[i])):
        own = list(map(cells.kind, rows[i]))
        beyond = [kind for kind in own[width:] if kind != "missing"]
        in_place = all(a in (b, "missing") for a, b in zip(own[:width], kinds, strict=False))
        remark = beyond[:1] == ["text"] and in_place and own[width - 1] != "text"
        if not remark and not (own[0] == "text" and kinds[0] in VALUES and _is_prose(rows[i])):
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


def _is_rule(row: Row) -> bool:
    first = row[0] or row[min(1, len(row) - 1)]
    if str(first).startswith("```"):
        return True
    if not isinstance(first, str) or not first.startswith(("---", "===", ":--")):
        return False
    return len(row) > 1 and not any(str(cell).strip("-=+: ") for cell in row)


def _is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and row[0].startswith(("# ", "//")) and not _has_value(row[1:])


def _filled(row: Row) -> Row:
    return tuple(cell for cell in row if cell != "")


def _is_prose(row: Row) -> bool:
    """Whether a row starts like a sentence, a comment or a line of a legend."""
    text = str(_filled(row)[0])
    return bool(vocabulary.LEGEND.match(text)) or (
        cells.kind(text) == "text" and (text.startswith("# ") or len(text.split()) > 3)
    )


def _has_value(row: Row) -> bool:
    return any(cells.kind(cell) in VALUES for cell in row)


def drop_summaries(table: Table) -> None:
    """Drop total rows, and footnotes: last rows that have words and no values."""
    dropped = set()
    for name, column in list(table.columns.items())[:3]:
        texts = {c for c in column if isinstance(c, str) and c[:1].isalpha()}
        totals = {text for text in texts if _is_total(text)}
        if totals and (table.kind(name) != "text" or len(totals) < len(texts) or "" in column):
            dropped |= {row for row, cell in enumerate(column) if cell in totals}
    valued = bool(table.columns) and table.kind(next(iter(table.columns))) in VALUES
    for row in reversed(range(len(table.lines))):
        filled = _filled(whole := tuple(c[row] for c in table.columns.values()))
        worded = (
            filled
            and cells.kind(filled[0]) == "text"
            and re.match(r"\W*[^\W\d]{2}", str(filled[0]))
        )
        short = worded and len(filled) <= 2 and not _has_value(filled)
        prose = (
            filled and _is_prose(filled) and ((valued and whole[0] != "") or not _has_value(filled))
        )
        if row not in dropped and not short and not prose:
            break
        footnote = " ".join(map(cells.shown, filled))
        if row not in dropped and not re.search(
            r"\d", footnote.replace("0.1", "")
        ):  # as "Unit: GW"
            table.titles += f"\n{footnote}"
        dropped.add(row)
    if dropped:
        places = some([table.where(row) for row in sorted(dropped)])
        table.notes.append(f"Left out totals or footnotes: {places}.")
        table.keep(array("i", (row for row in range(len(table.lines)) if row not in dropped)))
    if not table.lines:
        raise InputError("It has no rows of data. Add some under the header, or check rows=.")


def _is_total(text: str) -> bool:
    label = vocabulary.bare(text)
    match = vocabulary.TOTAL.match(label)
    rest = label[match.end() :].strip() if match else "no"
    return bool(
        re.fullmatch("|installed|system|load|energy|(?:installed )?capacity|cong suat|容量", rest)
    )
