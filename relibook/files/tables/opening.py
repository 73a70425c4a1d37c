"""Opening whatever the caller gives, as a table."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ...model import checks
from ...model.checks import MAX_STEPS, InputError
from . import cells, layout, separated_text, spreadsheets
from .encoding import decode
from .header import Known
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
    most_rows: int = MAX_STEPS,
) -> Iterator[Table]:
    """The source's table. An InputError raised while it is in use gains the source's name."""
    checks.one_of(decimal, "decimal", (None, ".", ","))
    checks.one_of(separator, "separator", (None, ",", ";", "\t", "|", " ", ""))
    checks.instance(encoding, str | None, "encoding", 'a name such as "cp1252"')
    name = "The table"
    try:
        if isinstance(source, pd.DataFrame | pd.Series):
            _check_rows(len(source), most_rows)
            table = _from_frame(name, pd.DataFrame(source), known)
        else:
            place = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
            name = Path(str(place)).name or "The file"
            data = _content(source)
            if data.startswith(spreadsheets.SIGNATURES):
                table = _from_workbook(name, data, sheet, known)
            else:
                _check_rows(max(data.count(b"\n"), data.count(b"\r")) // 2, most_rows)
                content, used = decode(data, encoding, known)
                rows, separator = separated_text.split(content, separator)
                table = layout.find_table(name, list(rows), separator, known)  # type: ignore[arg-type]
                if not encoding and not used.startswith("utf"):
                    table.notes.append(f"Took the text to be {used}; if not, give encoding=.")
        table.decimal = decimal
        yield table
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _check_rows(rows: int, most: int) -> None:
    if rows > most:
        raise InputError(f"It has over {most:,} rows, which is the limit. Use fewer.")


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


def _from_frame(name: str, frame: pd.DataFrame, known: Known) -> Table:
    names, columns = spreadsheets.from_frame(frame)
    tidied = [[cells.tidy(c) if isinstance(c, str) else c for c in column] for column in columns]
    named = dict(zip(layout.unique(names), tidied, strict=True))
    table = Table(name, named, list(range(1, len(frame) + 1)) if named else [])
    if table.lines and _header_is_misplaced(table):
        header: list[cells.Cell] = [re.sub(r"^Unnamed: \d+$", "", text) for text in names]
        rows = [header, *map(list, zip(*tidied, strict=True))]
        table = layout.find_table(name, rows, None, known)
        table.lines = [line - 1 for line in table.lines]
    return table


def _header_is_misplaced(table: Table) -> bool:
    """Whether pandas took a title or a row of data for the header, or a row of units for data."""
    kinds = [cells.kind(name) for name in table.columns]
    if set(kinds) <= {"number", "stamp"} and "number" in kinds:  # 1, 2 or 2024 may be names
        return not all(name.isdigit() for name in table.columns)
    numeric = (column for name, column in table.columns.items() if table.kind(name) == "number")
    return any(cells.kind(column[0]) == "text" for column in numeric)


def _from_workbook(name: str, data: bytes, sheet: str | None, known: Known) -> Table:
    book = spreadsheets.from_workbook(data)
    book = {title: rows for title, rows in book.items() if any(any(map(str, r)) for r in rows)}
    if not book:
        raise InputError("It is empty. Give a table with a header and some rows.")
    if sheet is None and len(book) > 1:
        heads = {t: layout.find_table(name, rows[:300], None, known) for t, rows in book.items()}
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
    table = layout.find_table(name, book[title], None, known)
    if len(book) > 1:
        table.notes.append(f"Read the sheet {title!r}.")
    return table
