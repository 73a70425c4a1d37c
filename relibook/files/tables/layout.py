"""Finding the table among a file's rows: titles, the header, the data, totals and footnotes."""

import re
from collections import Counter
from itertools import zip_longest

from ...model.checks import InputError
from . import cells, vocabulary
from .cells import Cell
from .header import VALUES, Known, header_names, header_rows
from .report import counted, some
from .spreadsheets import check_size
from .table import Table

_SAMPLE_ROWS = 300


def find_table(source: str, rows: list[list[Cell]], separator: str | None, known: Known) -> Table:
    """The table in these rows. `known` recognises a header that the reader is looking for."""
    check_size(len(rows), max(map(len, rows), default=0))
    rows = [[cells.tidy(c) if isinstance(c, str) else c for c in row] for row in rows]
    lines = [i for i, row in enumerate(rows) if row.count("") < len(row) and not _is_rule(row)]
    if not lines:
        raise InputError("It is empty. Give a table with a header and some rows.")
    top = [rows[i] for i in lines[:_SAMPLE_ROWS]]
    header = header_rows(top, known)
    titles, heads, body = top[: header.start], top[header.start : header.stop], lines[header.stop :]
    names = header_names(heads)
    notes = []
    if body and (empty := body[-1] - body[0] + 1 - len(body)):
        notes.append(f"Skipped {counted(empty, 'empty row')}.")
    if header:
        body = [i for i in body if rows[i] not in heads and not _is_comment(rows[i])]
        if skipped := len(lines) - header.stop - len(body):
            notes.append(f"Skipped {counted(skipped, 'row')} of comments or repeated headers.")
    columns = [list(column) for column in zip_longest(*(rows[i] for i in body), fillvalue="")]
    if separator and header:
        for i in body:
            if len(rows[i]) > len(names) and any(rows[i][len(names) :]) and _has_value(rows[i]):
                raise InputError(
                    f"Line {i + 1} has more cells than the header. If a number or a name holds "
                    f"{separator!r}, put it in quotes. If the separator is another, give separator=."
                )
    columns += [[""] * len(body) for _ in names[len(columns) :]]
    named = zip(unique(names + [""] * (len(columns) - len(names))), columns, strict=True)
    table = Table(
        source,
        {n: c for i, (n, c) in enumerate(named) if c.count("") < len(c) or names[i : i + 1] > [""]},
        [i + 1 for i in body],
        "\n".join(" ".join(map(cells.shown, row)).strip() for row in titles),
        separator,
    )
    if titles:
        table.notes.append(f"Skipped {counted(len(titles), 'row')} of titles.")
    table.notes += notes
    return table


def unique(names: list[str]) -> list[str]:
    """Headers, with their place added to any that is empty or repeated."""
    names = [" ".join(cells.tidy(name).split()) for name in names]
    repeats = Counter(names)
    return [
        name if name and repeats[name] == 1 else f"{name} (column {i})" if name else f"column {i}"
        for i, name in enumerate(names, 1)
    ]


def _is_rule(row: list[Cell]) -> bool:
    first = row[0] or row[min(1, len(row) - 1)]
    if str(first).startswith("```"):
        return True
    if not isinstance(first, str) or not first.startswith(("---", "===", ":--")):
        return False
    return len(row) > 1 and not any(str(cell).strip("-=+: ") for cell in row)


def _is_comment(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and row[0].startswith(("# ", "//")) and not _has_value(row[1:])


def _has_value(row: list[Cell]) -> bool:
    return any(cells.kind(cell) in VALUES for cell in row)


def drop_summaries(table: Table) -> None:
    """Drop total rows, and footnotes: last rows that have words and no values."""
    dropped = set()
    for name, column in list(table.columns.items())[:3]:
        texts = {c for c in set(column) if isinstance(c, str) and c[:1].isalpha()}
        totals = {text for text in texts if _is_total(text)}
        if totals and (table.kind(name) != "text" or len(totals) < len(texts) or "" in column):
            dropped |= {row for row, cell in enumerate(column) if cell in totals}
    for row in reversed(range(len(table.lines))):
        filled = [c[row] for c in table.columns.values() if c[row] != ""]
        wordy = (
            filled
            and re.match(r"\W*[^\W\d]{2}", str(filled[0]))
            and cells.kind(filled[0]) == "text"
        )
        if row not in dropped and (not wordy or _has_value(filled) or len(filled) > 2):
            break
        footnote = " ".join(map(cells.shown, filled))
        if row not in dropped and not re.search(r"\d", footnote):  # it may be "Unit: GW"
            table.titles += f"\n{footnote}"
        dropped.add(row)
    if dropped:
        places = some([table.where(row) for row in sorted(dropped)])
        table.notes.append(f"Left out totals or footnotes: {places}.")
        table.keep([row for row in range(len(table.lines)) if row not in dropped])
    if not table.lines:
        raise InputError("It has no rows of data. Add some under the header.")


def _is_total(text: str) -> bool:
    label = vocabulary.bare(text)
    match = vocabulary.TOTAL.match(label)
    rest = label[match.end() :].strip() if match else "no"
    return bool(
        re.fullmatch("|installed|system|load|energy|(?:installed )?capacity|cong suat|容量", rest)
    )
