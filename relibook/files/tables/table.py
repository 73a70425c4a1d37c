"""A table with named columns, and the numbers in them."""

import warnings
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


@dataclass
class Table:
    """Columns of cells. `lines` gives each row's place in its file, and `titles` what stood above."""

    source: str
    columns: dict[str, list[Cell]]
    lines: list[int]
    titles: str = ""
    separator: str | None = None
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        """A row's place, for a message."""
        return f"{'row' if self.separator is None else 'line'} {self.lines[row]}"

    def warn(self, note: str) -> None:
        """Note something that could change the result much."""
        self.notes.append(note)
        self.warnings.append(note)

    def reading(self, summary: str, columns: dict[str, str], **details: Any) -> Reading:
        """The finished report. Its warnings are also raised as Python warnings."""
        for note in self.warnings:
            warnings.warn(f"{self.source}: {note}", stacklevel=3)
        notes, serious = tuple(dict.fromkeys(self.notes)), tuple(self.warnings)
        return Reading(self.source, summary, columns, notes=notes, warnings=serious, **details)

    def keep(self, rows: Sequence[int]) -> None:
        """Drop all other rows."""
        self.columns = {name: [c[i] for i in rows] for name, c in self.columns.items()}
        self.lines = [self.lines[i] for i in rows]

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
        for found in (
            [name for name in names if name == str(wanted)],
            names[wanted - 1 : wanted] if isinstance(wanted, int) and wanted > 0 else [],
            [name for name in names if vocabulary.plain(name) == key],
            [name for name in names if key and vocabulary.bare(name) == key],
            [name for name in names if key and f" {key} " in f" {vocabulary.plain(name)} "],
            [name for place, name in enumerate(names, 1) if str(place) == wanted],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(f"{argument}={wanted!r} fits {listed(found)}. Give one of those.")
        raise InputError(
            f"There is no column {wanted!r}. For {argument}=, choose from {listed(names)}."
        )

    def numbers(self, name: str, *, small: bool = False) -> Floats:
        """A column as numbers, with NaN for a missing one. `small` ones never reach a thousand."""
        column = self.columns[name]
        texts = {c: cells.readings(c) for c in set(column) if isinstance(c, str)}
        mark = self.decimal or self._decimal_mark(name, texts, small)
        values = {text: found.get(mark, np.nan) for text, found in texts.items()}
        result = np.array([c if isinstance(c, float) else values[c] for c in column], float)
        for row in np.flatnonzero(~np.isfinite(result)).tolist():
            if not cells.MISSING.fullmatch(text := str(column[row])):
                remedy = "Use one decimal mark throughout" if texts.get(text) else "Mend it"
                raise InputError(
                    f"On {self.where(row)}, {name!r} is {text!r:.60}, which is not a number. "
                    f"{remedy}, or leave the cell empty."
                )
        return result

    def _decimal_mark(self, name: str, texts: dict[str, dict[str, float]], small: bool) -> str:
        certain = Counter(next(iter(found)) for found in texts.values() if len(found) == 1)
        if certain:
            return max(sorted(certain), key=certain.__getitem__)
        doubtful = sorted(t for t, found in texts.items() if len(set(found.values())) > 1)
        if not doubtful:
            return "."
        # Every mark in the column has three digits after it, as in 1.234.
        used = "," if "," in doubtful[0] else "."
        elsewhere = {
            next(iter(found))
            for column in self.columns.values()
            for cell in column[:300]
            if isinstance(cell, str) and len(found := cells.readings(cell)) == 1
        }
        if small or len(elsewhere) == 1:
            return used if small else elsewhere.pop()
        plain = [found["."] for text, found in texts.items() if found and used not in text]
        plain += [cell for cell in self.columns[name] if isinstance(cell, float)]
        jumps = max(plain, default=0) >= 100 > max(texts[text][used] for text in doubtful)
        dotted_dates = any(str(c[0])[:10].count(".") == 2 for c in self.columns.values())
        continental = self.separator == ";" or (dotted_dates and self.separator != ",")
        if (used == "." and not continental and not jumps) or (used == self.separator == ","):
            self.notes.append(
                f"Read {doubtful[0]} as {texts[doubtful[0]]['.']:g}; if not, give decimal=."
            )
            return "."
        values = " or ".join(f"{value:g}" for value in texts[doubtful[0]].values())
        raise InputError(
            f"In {name!r}, {doubtful[0]} could be {values}. Say which mark is the decimal one, "
            'with decimal="." or decimal=",".'
        )


def listed(names: Sequence[str]) -> str:
    """Headers, for a message."""
    return some([repr(name) for name in names], 20)
