"""Finding the header among a table's first rows, and the names that it gives."""

import re
from collections.abc import Callable
from itertools import zip_longest

from . import cells, vocabulary
from .cells import Row

Known = Callable[[str], bool]
# From rows by their lines, and whether the header is known to start them, to the header's lines.
Finder = Callable[[dict[int, Row], Known, bool], list[int]]
VALUES = ("number", "stamp")


class _Top:
    """The first rows of a file, and the kind of each cell."""

    def __init__(self, rows: list[Row], known: Known) -> None:
        self.rows, self.known = rows, known
        self.kinds = [list(map(cells.kind, row[:300])) for row in rows]
        self.columns = list(zip_longest(*self.kinds, fillvalue="missing"))
        self.valued = [j for j, column in enumerate(self.columns) if _mostly_values(column)]
        data = [i for i in range(len(rows)) if self.is_data(i)] or range(len(rows))
        later = sorted(map(self.filled, data[len(data) // 2 :]))
        self.width = later[len(later) // 2]

    def filled(self, i: int) -> int:
        return len(self.kinds[i]) - self.kinds[i].count("missing")

    def count(self, i: int, *kinds: str) -> int:
        """How many cells of these kinds a row has in the columns of values."""
        return sum(self.columns[j][i] in kinds for j in self.valued)

    def texts(self, i: int) -> list[str]:
        pairs = zip(self.rows[i], self.kinds[i], strict=False)
        return [str(cell) for cell, kind in pairs if kind == "text"]

    def known_names(self, i: int) -> int:
        return sum(self.known(text) and bool(vocabulary.bare(text)) for text in self.texts(i))

    def is_data(self, i: int) -> bool:
        return self.count(i, *VALUES) > 0 and self.count(i, "text") == 0

    def could_be_header(self, i: int) -> bool:
        """A header has words over the values, and is wider than a title."""
        if self.valued and not self.count(i, "text"):
            return False
        beside_an_index = self.kinds[i][0] == "missing" and self.width == 2
        return 2 * self.filled(i) > self.width or self.known_names(i) > 1 or beside_an_index

    def continues_header(self, i: int) -> bool:
        """Whether a row under the header holds units of measure, heights, or more names."""
        row = self.rows[i]
        texts = [str(row[j]) for j in self.valued if self.columns[j][i] != "missing"]
        if any(re.search(r"\d", text) for text in texts):
            labelled = self.kinds[i][0] == "text" and not re.search(r"\d", str(row[0]))
            return labelled and "stamp" in self.columns[0]
        if self.fills_holes(i, i - 1) or (texts and row[0] == ""):
            return True
        return any(
            vocabulary.measures(text) or self.known(text) or text[0] in "([" for text in texts
        )

    def holds_labels(self, i: int) -> bool:
        """Whether a row of whole numbers, over rows that are not, holds heights or years."""
        row, names = list(map(cells.shown, self.rows[i])), self.texts(i - 1) if i else []
        timed = (
            p.fullmatch(vocabulary.plain(n)) for p in vocabulary.TIME_PARTS.values() for n in names
        )
        if len(row) < 2 or len(self.rows) < i + 4 or not all(map(str.isdecimal, row)) or any(timed):
            return False
        if not i:
            return all(1900 < int(year) == int(row[0]) + j < 2100 for j, year in enumerate(row))
        repeats = len(set(names)) < len(names) or min(map(row.count, row)) > 1
        if 1 < i < len(self.rows) - 20 and len(self.texts(i - 2)) == len(names) == len(row) > 2:
            repeats = True  # under a row of names and a row of units, they need not repeat
        whole = (all(cells.shown(cell).isdecimal() for cell in row) for row in self.rows[i + 1 :])
        return repeats and any(map(int, row)) and not any(whole)

    def end_of_header(self, i: int, first: int) -> int:
        """The row after a header that starts at row `i`, if values start at row `first`."""
        stop = next(
            (j for j in range(i + 1, first) if not self.continues_header(j)), max(first, i + 1)
        )
        return stop + (stop == first < len(self.rows) and self.holds_labels(stop))

    def fills_holes(self, i: int, other: int) -> bool:
        """Whether a row names a column of values that the other row leaves empty."""
        pairs = ((self.columns[j][i], self.columns[j][other]) for j in self.valued)
        return ("text", "missing") in pairs

    def groups_header(self, i: int) -> bool:
        """Whether a row over the header names groups of its columns, as merged cells do."""
        names = self.texts(i + 1)
        if len(self.texts(i)) < 2 or self.count(i, *VALUES):
            return False
        interlocks = self.fills_holes(i, i + 1) and self.fills_holes(i + 1, i)
        return len(set(names)) < len(names) or (interlocks and self.known_names(i) > 0)


def header_rows(rows: list[Row], known: Known, is_first: bool = False) -> range:
    """The rows of the header, which may be none. Titles come before them, and the data after."""
    top, everything = _Top(rows, known), range(len(rows))
    if _is_numbered_header(rows) or top.holds_labels(0):
        return range(1)
    data = [i for i in everything if top.is_data(i)]
    if is_first:
        return range(top.end_of_header(0, next((i for i in data if i), 1)))
    full = [i for i in data if 2 * top.count(i, *VALUES) > len(top.valued)] or data
    possible = [i for i in everything if top.could_be_header(i)]
    if _starts_with_facts(top, data, possible):
        full = [i for i in full if i != data[0]] or data[1:]
    first = full[0] if full else len(rows)
    above = [i for i in possible if i < first]
    above = above or [i for i in possible if i < first + 4 and top.known_names(i)][:1]
    if not above:
        starts = (i for i in range(first) if i in data or not top.filled(i))
        start = next(starts, first if full else 0)
        return range(start, start)
    if not top.valued:
        best = max(above, key=top.known_names)
        return range(best, best + 1)
    best = max(above, key=lambda i: (top.known_names(i), len(top.texts(i)), i))
    stop = top.end_of_header(best, first)
    return range(best - 1 if best and top.groups_header(best - 1) else best, stop)


def _starts_with_facts(top: _Top, data: list[int], headers: list[int]) -> bool:
    """Whether a one-row table, such as of a station's place, comes before a likelier header."""
    if len(data) < 3:
        return False
    before = max((top.known_names(i) for i in headers if i < data[0]), default=0)
    return any(data[0] < i < data[1] and top.known_names(i) > before for i in headers)


def _is_numbered_header(rows: list[Row]) -> bool:
    """Whether the first row is like ",0,1,2", as pandas writes, or like ",00:00,01:00"."""
    corner, *names = map(cells.shown, rows[0])
    start = 1 if len(names) > 2 and names[0] == "1" else 0
    numbered = names == [str(start + i) for i in range(len(names))]
    timed = len(names) >= 24 and all(re.match(r"\d\d?:\d\d", name) for name in names[:24])
    return corner == "" and (numbered or timed) and len(rows) > 1 and rows[1][0] != ""


def _mostly_values(kinds: tuple[str, ...]) -> bool:
    found = [i for i, kind in enumerate(kinds) if kind in VALUES]
    return bool(found) and len(found) >= kinds[found[0] :].count("text")


def header_names(rows: list[Row]) -> list[str]:
    """Each column's cells, joined. A merged cell stands over all the columns that it spans."""
    columns = [list(map(cells.shown, column)) for column in zip_longest(*rows, fillvalue="")]
    if len(rows) > 1:
        for left, column in zip(columns, columns[1:], strict=False):
            if not column[0] and column[1] and left[1]:
                column[0] = left[0]
    joined = (" ".join(cell for cell in column if cell not in ("", "-")) for column in columns)
    return [name.removeprefix("# ") for name in joined]
