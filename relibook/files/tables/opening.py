"""Opening whatever the caller gives, as a table."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ...model import checks
from ...model.checks import MAX_STEPS, InputError
from . import cells, layout, separated_text, spreadsheets
from .encoding import decode
from .header import Finder, Known
from .selection import Lines, Rows, Where, keep_matching
from .table import Table, listed

Source = str | os.PathLike[str] | IO[Any] | pd.DataFrame | pd.Series
MAX_BYTES = 100_000_000


@contextmanager
def opened(
    source: Source,
    known: Known,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
    *,
    most_rows: int = MAX_STEPS,
    by_place: bool = False,
    find_header: Finder | None = None,
    zeros: bool = False,
) -> Iterator[Table]:
    """The source's table. An InputError raised while it is in use gains the source's name."""
    checks.one_of(decimal, "decimal", (None, ".", ","))
    checks.one_of(separator, "separator", (None, ",", ";", "\t", "|", " ", ""))
    checks.instance(encoding, str | None, "encoding", 'a name such as "cp1252"')
    name, chosen = "The table", Lines(header_row, rows, by_place)
    chosen.find_header = find_header
    try:
        if isinstance(source, pd.DataFrame | pd.Series):
            _check_rows(len(source), most_rows)
            table = _from_frame(name, pd.DataFrame(source), known, chosen)
        else:
            place = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
            name = Path(str(place)).name or "The file"
            data = _content(source)
            if data.startswith(spreadsheets.SIGNATURES):
                table = _from_workbook(name, data, sheet, known, chosen, zeros)
            else:
                text, guess = decode(data, encoding, known)
                del data
                lines = text.count("\n") - text.count("\n\n")
                _check_rows(max(lines // 2, lines - 10_000), most_rows)
                table = layout.find_table(
                    name, *separated_text.split(text, separator, chosen), known, chosen
                )
                if guess:
                    _say_guessed(table, guess)
                del text
        table.decimal = decimal
        if where is not None:
            keep_matching(table, where)
        yield table
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except MemoryError:
        raise InputError(
            f"{name}: There is too little memory for it. Delete the columns that you do not need."
        ) from None


def _check_rows(rows: int, most: int) -> None:
    if rows > most:
        raise InputError(f"It has over {most:,} rows, which is the limit. Use fewer.")


def _say_guessed(table: Table, encoding: str) -> None:
    """A lone accent in a header does no harm. Other text shows the user whether the guess is right."""
    texts = (cell for column in table.columns.values() for cell in column if isinstance(cell, str))
    heads = (name for name in table.columns if encoding not in ("cp1252", "latin-1"))
    example = next((text for text in chain(texts, heads) if not text.isascii()), None)
    gives = f", which gives {example!r:.40}" if example else ""
    note = f"Took the text to be {encoding}{gives}; if not, give encoding=."
    (table.warn if example else table.notes.append)(note)


def _content(source: Any) -> bytes:
    too_large = InputError(
        f"It is over {MAX_BYTES // 10**6} MB. Delete the columns that you do not need."
    )
    if isinstance(source, str | os.PathLike):
        try:
            if os.path.getsize(source := os.path.expanduser(source)) > MAX_BYTES:
                raise too_large
            with open(source, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"Cannot open {source!r:.200} ({reason}). Check the path.") from None
    elif hasattr(source, "read"):
        try:
            data = source.read(MAX_BYTES + 1)
        except UnicodeError:
            raise InputError(
                'It was opened in the wrong encoding. Open it with mode "rb".'
            ) from None
    else:
        raise InputError(f"It cannot be a {type(source).__name__}. Give a path or a DataFrame.")
    if len(data) > MAX_BYTES:
        raise too_large
    return data.encode(errors="replace") if isinstance(data, str) else bytes(data)


def _from_frame(name: str, frame: pd.DataFrame, known: Known, chosen: Lines) -> Table:
    """Its lines are its rows, counted from 1."""
    names, columns = spreadsheets.from_frame(frame)
    columns = [list(map(cells.tidy, column)) for column in columns]
    places, lines = layout.unique(names), range(1, len(frame) + 1 if columns else 0)
    table = Table(name, dict(zip(places, columns, strict=True)), lines, places)
    if chosen.header:
        return layout.find_table(name, list(zip(*columns, strict=True)), None, known, chosen)
    if chosen.ranged:
        table.keep([row for row, line in enumerate(lines) if chosen.first <= line <= chosen.last])
    elif lines and _header_is_misplaced(table):
        header = tuple(cells.tidy(re.sub(r"^Unnamed: \d+$", "", text)) for text in names)
        table = layout.find_table(name, [header, *zip(*columns, strict=True)], None, known, chosen)
        table.lines = [line - 1 for line in table.lines]
        table.header_row = max(table.header_row - 1, 0)
    return table


def _header_is_misplaced(table: Table) -> bool:
    """Whether pandas took a title or a row of data for the header, or a row of units for data."""
    kinds = [cells.kind(name) for name in table.columns]
    if set(kinds) <= {"number", "stamp"} and "number" in kinds:  # 1, 2 or 2024 may be names
        return not all(name.isdigit() for name in table.columns)
    numeric = (column for name, column in table.columns.items() if table.kind(name) == "number")
    return any(cells.kind(column[0]) == "text" for column in numeric)


def _from_workbook(
    name: str, data: bytes, sheet: str | None, known: Known, chosen: Lines, zeros: bool
) -> Table:
    book = {
        title: [tuple(map(cells.tidy, row)) for row in rows]
        for title, rows in spreadsheets.from_workbook(data, zeros).items()
        if any(any(map(str, row)) for row in rows)
    }
    if not book:
        raise InputError("It is empty. Give a table with a header and some rows.")
    if sheet is None and len(book) > 1:
        heads = {
            t: layout.find_table(name, rows[:300], None, known, Lines()) for t, rows in book.items()
        }
        likely = [
            title
            for title, head in heads.items()
            if (known(title) or any(map(known, head.columns)))
            and any(head.kind(column) != "text" for column in head.columns)
        ]
        if len(likely) != 1:
            raise InputError(f"It has the sheets {listed(list(book))}. Choose one with sheet=.")
        sheet = likely[0]
    title = next(iter(book)) if sheet is None else checks.one_of(sheet, "sheet", tuple(book))
    table = layout.find_table(name, book[title], None, known, chosen)
    if len(book) > 1:
        table.notes.append(f"Read the sheet {title!r}.")
    return table
