"""A table that people typed into, as rows of text. No cell is taken for a number or a remark."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ...files.tables import cells, spreadsheets
from ...files.tables.encoding import decode
from ...files.tables.opening import MAX_BYTES
from ...files.tables.vocabulary import plain
from ...model.checks import InputError

__all__ = ["Grid", "plain", "read_grid"]

Rows = dict[int, list[str]]  # by their numbers in a spreadsheet
Known = Callable[[str], bool]


class Grid(NamedTuple):
    """A header, and rows of the same width."""

    header: list[str]
    rows: Rows

    def records(self) -> dict[int, dict[str, str]]:
        """Each row's cells by their headers, in plain letters."""
        names = [plain(name) for name in self.header]
        return {n: dict(zip(names, row, strict=True)) for n, row in self.rows.items()}


def read_grid(
    path: Path,
    known: Known,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Grid:
    """The table under the first row that holds a `known` header."""
    try:
        if not path.is_file() or path.stat().st_size > MAX_BYTES:
            raise InputError(f"It is not a file of under {MAX_BYTES // 10**6} MB. Check the path.")
        data = path.read_bytes()
        if data.startswith(spreadsheets.SIGNATURES):
            return _grid(_sheet(data, sheet, known), known, ragged=True)
        if b"\0" not in data:  # one student's stray key must not stop the class
            data = re.sub(rb"[\x01-\x08\x0e-\x1b]", b" ", data)
        return _grid(_split(decode(data, encoding, known)[0], separator, known), known)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _sheet(data: bytes, wanted: str | None, known: Known) -> Rows:
    book = {
        title: {n: [cells.shown(cell) for cell in row] for n, row in enumerate(rows, 1)}
        for title, rows in spreadsheets.from_workbook(data).items()
    }
    likely = [title for title, rows in book.items() if _header_row(rows, known)] or list(book)
    found = likely if wanted is None else [title for title in book if title == wanted]
    if book and len(found) != 1:
        raise InputError(f"It has the sheets {', '.join(map(repr, book))}. Choose one with sheet=.")
    return book[found[0]] if book else {}


def _split(text: str, separator: str | None, known: Known) -> Rows:
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        separator, text = separator or declared[1], text[declared.end() :]

    def rows(mark: str, text: str) -> Rows:
        return dict(
            enumerate(csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True), 1)
        )

    def fit(mark: str) -> tuple[bool, int]:
        top = rows(mark, text[:100_000])
        header = _header_row(top, known)
        return bool(header), len(top[header] if header else max(top.values(), key=len, default=[]))

    if separator is not None and len(separator) != 1:
        raise InputError("Give one character for separator=, or tab.")
    try:
        found = rows(separator or max("\t;,|", key=fit), text + "\n\nend")
    except csv.Error as error:
        raise InputError(f"It cannot be read ({error}). Is a quotation mark not closed?") from None
    last, row = found.popitem()
    if row != ["end"]:
        raise InputError(f"In row {last}, a quotation mark is not closed. Mend that row.")
    return found


def _header_row(rows: Rows, known: Known) -> int | None:
    """A title such as "Student ids, week 3" is narrower than the header under it."""
    top = {n: [cell for cell in rows[n] if cell.strip()] for n in list(rows)[:30]}
    likely = [n for n, row in top.items() if len(row) > 1 and any(map(known, row))]
    return next((n for n in likely if 2 * len(top[n]) > max(len(top[m]) for m in likely)), None)


def _grid(rows: Rows, known: Known, ragged: bool = False) -> Grid:
    rows = {n: [_text(cell) for cell in row] for n, row in rows.items()}
    rows = {n: row for n, row in rows.items() if any(row)}
    if not rows:
        raise InputError("It is empty. Give a table with a header and some rows.")
    first = _header_row(rows, known) or min(rows)
    header, width = rows[first], len(rows[first])
    body = {n: (row + [""] * width)[:width] for n, row in rows.items() if n > first}
    for n in body:
        if any(rows[n][width:]) and not ragged:
            raise InputError(
                f"Row {n} has more cells than the header. If an answer holds a comma, put it in "
                "quotation marks. If the separator is another, give separator=."
            )
    return Grid(header, {n: row for n, row in body.items() if row != header})


def _text(cell: str) -> str:
    """A cell on one line, without what cannot be seen or what guards it from a spreadsheet."""
    text = "".join(c for c in " ".join(cell.split()) if c.isprintable()).strip()
    return re.sub(r"""^="(.*)"$|^'(?=[-=+@\d])""", lambda match: match[1] or "", text)
