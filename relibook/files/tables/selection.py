"""The part of a file that the caller chooses: its header, its lines, and the rows that match."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...model import checks
from ...model.checks import InputError
from . import cells
from .header import Finder
from .report import counted, some
from .table import Column, Table

Rows = Sequence[int | None]
Where = Mapping[Column, Any]


class Lines:
    """The line of the header (0 for none, None to look for it), and the first and last of the data.

    `by_place` says that the caller counts the columns, and has no need of their names.
    """

    def __init__(
        self, header_row: int | None = None, rows: Rows | None = None, by_place: bool = False
    ) -> None:
        self.by_place = by_place
        self.find_header: Finder | None = None  # for a table of words, with no values to go by
        self.header = None if header_row is None else checks.whole(header_row, "header_row")
        self.ranged = rows is not None
        if self.ranged and (not isinstance(rows, tuple | list) or len(rows) != 2):
            raise InputError(f"rows is {rows!r:.40}. Give the first and last line: rows=(6, 8765).")
        first, last = rows or (None, None)
        low = (self.header or 0) + 1
        self.first = low if first is None else checks.whole(first, "The first line in rows=", low)
        what = "The last line in rows="
        self.last = math.inf if last is None else checks.whole(last, what, self.first)

    def skips(self, line: int) -> bool:
        """Whether a line can be neither the header nor data."""
        return line > self.last or (line < self.first and self.header not in (None, line))


def several(given: Any) -> list[Any]:
    """None, one thing or many, as a list."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def keep_matching(table: Table, where: Where) -> None:
    """Keep the rows in which each of these columns has its value, or one of its values."""
    checks.instance(where, Mapping, "where", 'a dict such as {"Zone": "North"}')
    for wanted, values in where.items():
        name, before = table.find(wanted, "where"), len(table.lines)
        present, kept = dict.fromkeys(table.columns[name]), set()
        for value in several(values):
            text = cells.shown(cells.tidy(value if isinstance(value, float) else str(value)))
            found = [cell for cell in present if cells.shown(cell) == text] or [
                cell for cell in present if _loosely(cells.shown(cell)) == _loosely(text)
            ]
            if not found:
                choices = some([repr(cells.shown(cell)) for cell in present], 12)
                raise InputError(f"No row has {text!r} in {name!r}. For where=, it has {choices}.")
            kept.update(found)
        table.keep([row for row, cell in enumerate(table.columns[name]) if cell in kept])
        left_out = counted(before - len(table.lines), "row")
        table.notes.append(f"Left out {left_out} where {name!r} is not {some(several(values))}.")


def _loosely(text: str) -> object:
    return max(cells.readings(text).items(), default=("", text.casefold()))[1]
