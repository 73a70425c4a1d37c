"""A table with named columns, and the numbers in them."""

import warnings
from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...model.checks import Floats, InputError
from . import cells, vocabulary
from .cells import Cell
from .report import Reading, some

Column = str | int
NOT_DATA = "If that line is not data, say which lines are, with header_row= and rows=."


@dataclass
class Table:
    """Columns of cells. `lines` gives each row's place in its file, and `titles` what stood above.

    `places` names every column of the file in order, empty ones too.
    """

    source: str
    columns: dict[str, list[Cell]]
    lines: Sequence[int]
    places: list[str]
    header_row: int = 0
    titles: str = ""
    separator: str | None = None
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    merged: tuple[int, ...] = ()  # the first and last line, if rows were added into others

    def where(self, row: int) -> str:
        """A row's place, for a message."""
        return f"{'row' if self.separator is None else 'line'} {self.lines[row]}"

    def warn(self, note: str) -> None:
        """Note something that could change the result much."""
        self.notes.append(note)
        self.warnings.append(note)

    def reading(self, summary: str, columns: dict[str, str], **details: Any) -> Reading:
        """The finished report. Its warnings are also raised as Python warnings."""
        for note in dict.fromkeys(self.warnings):
            warnings.warn(f"{self.source}: {note}", stacklevel=3)
        notes, serious = (tuple(dict.fromkeys(some)) for some in (self.notes, self.warnings))
        rows = self.merged or (min(self.lines), max(self.lines))
        details |= {"header_row": self.header_row, "rows": rows}
        return Reading(self.source, summary, columns, notes=notes, warnings=serious, **details)

    def keep(self, rows: Sequence[int]) -> None:
        """Drop all other rows."""
        self.columns = {name: [c[i] for i in rows] for name, c in self.columns.items()}
        self.lines = array("i", (self.lines[i] for i in rows))

    def kind(self, name: str) -> str:
        """What most of a column's filled cells are: see `cells.kind`."""
        column = self.columns[name]
        kinds = Counter(map(cells.kind, column[:: 1 + len(column) // 100]))
        del kinds["missing"]
        if not kinds:
            kinds.update(cells.kind(c) for c in set(column) if cells.kind(c) != "missing")
        return max(kinds, key=lambda k: (kinds[k], k != "text"), default="missing")

    def find(self, wanted: Column, argument: str) -> str:
        """The column that the caller means: by its header, a part of it, or its place from 1."""
        names, key = list(self.columns), vocabulary.plain(wanted)
        place = (
            self.places[int(key) - 1 :][:1] if key == str(wanted) != "0" and key.isdecimal() else []
        )
        named = [name for name in names if name == str(wanted)]
        labelled = self.separator is None and not self.header_row  # a DataFrame goes by its labels
        first = place if not isinstance(wanted, str) and not (named and labelled) else []
        if named and place and named != place and not labelled:
            taken = f"place {key}, {place[0]!r}" if first else f"the column headed {key}"
            self.warn(f"{argument}={wanted!r} is both a place and a header. Took {taken}.")
        for found in (
            first,
            named,
            [name for name in names if vocabulary.plain(name) == key],
            [name for name in names if key and vocabulary.bare(name) == key],
            [name for name in names if key and f" {key} " in f" {vocabulary.plain(name)} "],
            place,
        ):
            if found and found[0] not in names:
                break
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(f"{argument}={wanted!r} fits {listed(found)}. Give one of those.")
        raise InputError(
            f"Column {wanted!r} is {'empty' if place else 'not there'}. For {argument}=, choose "
            f"from {listed(names)}."
        )

    def glance(self, name: str) -> Floats:
        """The start of a column as numbers, however they can be read: enough to judge what it is."""
        point, comma = np.array([cells.values(c) for c in self.columns[name][:2000]]).T
        best: Floats = comma if np.isnan(comma).sum() < np.isnan(point).sum() else point
        return best.clip(-1e15, 1e15)

    def numbers(self, name: str, *, small: bool = False) -> Floats:
        """A column as numbers, with NaN for a missing one. `small` ones never reach a thousand."""
        column = self.columns[name]
        point, comma = both = np.fromiter(map(cells.values, column), (float, 2), len(column)).T
        result = point if (self.decimal or self._decimal_mark(name, both, small)) == "." else comma
        for row in np.flatnonzero(~np.isfinite(result)):
            if not cells.MISSING.fullmatch(text := str(column[row])):
                remedy = "Use one decimal mark throughout" if cells.readings(text) else "Mend it"
                remedy += " (split a column that packs several values)" * (text.count(",") > 1)
                raise InputError(
                    f"On {self.where(int(row))}, {name!r} is {text!r:.60}, which is not a number. "
                    f"{remedy}, or leave the cell empty. {NOT_DATA}"
                )
        return np.array(result)

    def _decimal_mark(self, name: str, both: Floats, small: bool) -> str:
        (point, comma), (no_point, no_comma) = both, np.isnan(both)
        if (no_point != no_comma).any():
            return "," if no_point.sum() > no_comma.sum() else "."
        doubtful = (point != comma) & ~no_point
        if not doubtful.any():
            return "."
        # Every mark in the column has three digits after it, as in 1.234.
        text = str(self.columns[name][row := doubtful.argmax()])
        used = "," if "," in text else "."
        elsewhere = {
            next(iter(found))
            for column in self.columns.values()
            for cell in column[:300]
            if isinstance(cell, str) and len(found := cells.readings(cell)) == 1
        }
        if small or len(elsewhere) == 1:
            return used if small else elsewhere.pop()
        jumps = point[point == comma].max(initial=0) >= 100 > both[".,".index(used), doubtful].max()
        dotted_dates = any(str(c[0])[:10].count(".") == 2 for c in self.columns.values())
        continental = self.separator == ";" or (dotted_dates and self.separator != ",")
        if (used == "." and not continental and not jumps) or (used == self.separator == ","):
            self.notes.append(f"Read {text} as {point[row]:g}; if not, give decimal=.")
            return "."
        raise InputError(
            f"In {name!r}, {text} could be {point[row]:g} or {comma[row]:g}. Say which mark is the "
            'decimal one, with decimal="." or decimal=",".'
        )


def listed(names: Sequence[str]) -> str:
    """Headers, for a message."""
    return some([repr(name) for name in names], 20)
