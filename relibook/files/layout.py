"""Finding the table among a file's rows: titles, the header, the data, totals and footnotes."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import zip_longest

from ..model.checks import InputError
from . import cells, words
from .cells import Cell
from .reading import counted, some
from .sheets import check_size
from .table import Table

Known = Callable[[str], bool]
_SAMPLE_ROWS = 300
_VALUES = ("number", "stamp")


def find_table(source: str, rows: list[list[Cell]], separator: str | None, known: Known) -> Table:
    """The table in these rows. `known` recognises a header that the reader is looking for."""
    check_size(len(rows), max(map(len, rows), default=0))
    rows = [[cells.tidy(c) if isinstance(c, str) else c for c in row] for row in rows]
    lines = [i for i, row in enumerate(rows) if row.count("") < len(row) and not _is_rule(row)]
    if not lines:
        raise InputError("It is empty. Give a table with a header and some rows.")
    top = [rows[i] for i in lines[:_SAMPLE_ROWS]]
    header, start = _header_and_start(top, known)
    names = _names(top[header:start]) if header is not None else []
    body = lines[start:]
    notes = []
    if body and (empty := body[-1] - body[0] + 1 - len(body)):
        notes.append(f"Skipped {counted(empty, 'empty row')}.")
    if header is not None:
        body = [i for i in body if rows[i] != top[header] and not _is_comment(rows[i])]
        if skipped := len(lines) - start - len(body):
            notes.append(f"Skipped {counted(skipped, 'row')} of comments or repeated headers.")
    columns = [list(column) for column in zip_longest(*(rows[i] for i in body), fillvalue="")]
    if separator and header is not None:
        for i in body:
            if len(rows[i]) > len(names) and any(rows[i][len(names) :]) and _has_value(rows[i]):
                raise InputError(
                    f"Line {i + 1} has more cells than the header. If a number or a name holds "
                    f"{separator!r}, put it in quotes. If the separator is another, give separator=."
                )
    columns += [[""] * len(body) for _ in names[len(columns) :]]
    named = zip(unique(names + [""] * (len(columns) - len(names))), columns, strict=True)
    titles = top[: start if header is None else header]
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
    return any(cells.kind(cell) in _VALUES for cell in row)


def _header_and_start(rows: list[list[Cell]], known: Known) -> tuple[int | None, int]:
    """The header's row, if there is one, and the first row of data."""
    kinds = [list(map(cells.kind, row[:300])) for row in rows]
    columns = list(zip_longest(*kinds, fillvalue="missing"))
    valued = [j for j, column in enumerate(columns) if _mostly_values(column)]
    filled = sorted(len(row) - row.count("missing") for row in kinds[len(kinds) // 2 :])
    width = filled[len(filled) // 2]

    def in_values(i: int, *wanted: str) -> int:
        return sum(columns[j][i] in wanted for j in valued)

    def score(i: int) -> tuple[int, int, int]:
        texts = [str(c) for c, kind in zip(rows[i], kinds[i], strict=False) if kind == "text"]
        return sum(known(text) and bool(words.bare(text)) for text in texts), len(texts), i

    data = [i for i in range(len(rows)) if in_values(i, *_VALUES) and not in_values(i, "text")]
    full = [i for i in data if 2 * in_values(i, *_VALUES) > len(valued)] or data
    wide = [
        i
        for i in range(len(rows))
        if (in_values(i, "text") or not valued)
        and (
            2 * (len(kinds[i]) - kinds[i].count("missing")) > width
            or score(i)[0] > 1
            or (kinds[i][0] == "missing" and width == 2)
        )
    ]
    first = full[0] if full else len(rows)
    above = [i for i in wide if i < first] or [i for i in wide if i < first + 4 and score(i)[0]][:1]
    if not above:
        return None, next(
            (i for i in range(first) if i in data or set(kinds[i]) == {"missing"}),
            first if full else 0,
        )
    header = max(above, key=score if valued else lambda i: (score(i)[0], -i))
    start = header + 1
    while start < first and valued and _continues_header(rows[start], columns, valued, known):
        start += 1
    return header, start


def _mostly_values(kinds: tuple[str, ...]) -> bool:
    found = [i for i, kind in enumerate(kinds) if kind in _VALUES]
    return bool(found) and len(found) >= kinds[found[0] :].count("text")


def _continues_header(
    row: list[Cell], columns: list[tuple[str, ...]], valued: list[int], known: Known
) -> bool:
    """Whether a row under the header holds units of measure, heights, or the names again."""
    texts = [str(row[j]) for j in valued if j < len(row) and cells.kind(row[j]) != "missing"]
    if any(re.search(r"\d", text) for text in texts):
        return (
            "stamp" in columns[0]
            and cells.kind(row[0]) == "text"
            and not re.search(r"\d", str(row[0]))
        )
    return any(words.measures(text) or known(text) or text[0] in "([" for text in texts)


def _names(rows: list[list[Cell]]) -> list[str]:
    return [
        " ".join(cells.shown(cell) for cell in column if cell not in ("", "-")).removeprefix("# ")
        if column[0] != "# "
        else "#"
        for column in zip_longest(*rows, fillvalue="")
    ]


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
        dropped.add(row)
    if dropped:
        places = some([table.where(row) for row in sorted(dropped)])
        table.notes.append(f"Left out totals or footnotes: {places}.")
        table.keep([row for row in range(len(table.lines)) if row not in dropped])
    if not table.lines:
        raise InputError("It has no rows of data. Add some under the header.")


def _is_total(text: str) -> bool:
    label = words.bare(text)
    match = words.TOTAL.match(label)
    rest = label[match.end() :].strip() if match else "no"
    return bool(
        re.fullmatch("|installed|system|load|energy|(?:installed )?capacity|cong suat|容量", rest)
    )
