"""Splitting text whose cells have only spaces between them."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise

import numpy as np

from ...model.checks import InputError
from . import cells, vocabulary
from .cells import Row
from .table import NOT_DATA

SAMPLE_LINES = 400

# What one cell may be, in the order of trying.
_WORD = r'"[^"]*"|[^\s#]+(?:\s[(\[][^)\]]*[)\]]|\s[kMG]Wh?\b)?'  # with any unit: "Load (MW)"
_PHRASE = re.compile(r"\S+(?: \S+)*")  # up to two spaces
_WORD_OR_STAMP = re.compile(_WORD + r"(?:\s\d{1,2}:\d\d\S*(?:\s[AP]M)?)?")
_WHOLE = [(0, None)]
_WAYS = (_PHRASE, re.compile(_WORD), _WORD_OR_STAMP)


def holds_values(fields: list[str]) -> bool:
    """Whether any of these is a number or a time."""
    return any(cells.kind(cells.tidy(field)) in ("number", "stamp") for field in fields)


def _row(texts: Iterable[str]) -> Row:
    return tuple(cells.tidy(text.strip('"')) for text in texts)


def split_aligned(lines: list[str]) -> list[Row]:
    """Split at spaces, in the first way that gives the header and every row as many cells."""
    filled = islice((i for i, line in enumerate(lines) if line), SAMPLE_LINES)
    data = [i for i in filled if holds_values(lines[i].split()) and not _is_remark(lines[i])]
    if not data:
        return [_row(re.split(r"\s{2,}", line.strip())) for line in lines]
    start = _first_row(lines, data)
    body = [lines[i] for i in data if i >= start and not _is_total(lines[i])]
    above = [i for i in range(start) if re.search(r"\w", lines[i])]
    if above:
        lines = _with_index_header(lines, above, body)
    header = [lines[i] for i in above[-1:]]
    # With no header to go by, "2023 06 14 00" is four numbers, and not a phrase.
    phrases = [] if header else _PHRASE.findall(lines[start])
    packed = any(cells.kind(p) == "text" and all(map(cells.readings, p.split())) for p in phrases)
    for way in _WAYS[packed:]:
        widths = {len(way.findall(line)) for line in header + body}
        if len(widths) == 1 and widths != {1}:
            rows = [_row(way.findall(line)) for line in lines]
            return _no_shifted_cells(rows, start, widths.pop())
    if header and (spans := _spans(header + body)):
        ways = (
            spans if i >= above[-1] and not _is_remark(line) else _WHOLE
            for i, line in enumerate(lines)
        )
        return [_row(line[a:b] for a, b in way) for line, way in zip(lines, ways, strict=True)]
    rows = [
        _row([line] if i < start else _WORD_OR_STAMP.findall(line)) for i, line in enumerate(lines)
    ]
    return _no_shifted_cells(rows, start, len(rows[start]))


def _is_remark(line: str) -> bool:
    return bool(vocabulary.LEGEND.match(line))


def _is_total(text: str) -> bool:
    return bool(vocabulary.TOTAL.match(vocabulary.plain(text)))


def _first_row(lines: list[str], data: list[int]) -> int:
    """Titles may hold numbers too, so the table starts at the first line that is like most."""
    values = {i: [holds_values([word]) for word in lines[i].split()] for i in data}
    usual = Counter(sum(values[i]) for i in reversed(data)).most_common(1)[0][0]

    def is_usual(i: int) -> bool:
        count, ends_in_value = sum(values[i]), values[i][-1]
        return count == usual or (count >= usual - 1 and ends_in_value)

    return next(filter(is_usual, data))


def _with_index_header(lines: list[str], above: list[int], body: list[str]) -> list[str]:
    """Mend the header that pandas prints: its index has no name, or one on a line of its own."""
    lines, last = lines.copy(), above[-1]
    name = lines[last].rstrip()
    if len(above) > 1 and lines[above[-2]].startswith(" " * (len(name) + 2)):
        lines[last], lines[above[-2]] = name + lines[above[-2]][len(name) :], ""
    elif name.startswith("   ") and all(row.split()[0] == str(i) for i, row in enumerate(body)):
        one_short = any(len(_PHRASE.findall(row)) == len(_PHRASE.findall(name)) + 1 for row in body)
        lines[last] = "index" + name if one_short else name
    return lines


def _no_shifted_cells(rows: list[Row], start: int, width: int) -> list[Row]:
    """Refuse a row with a cell too many or too few, unless it is a total, a note or a bare time."""
    for i, row in enumerate(rows):
        if len(row) == width or not row or i < start:
            continue
        texts = list(map(str, row))
        if _is_total(texts[0]):
            rows[i] = row[:1]
        elif not holds_values(texts[:2]) or _is_remark(" ".join(texts)):
            rows[i] = (" ".join(texts),)
        elif not (len(row) == 1 and width == 2 and cells.kind(row[0]) == "stamp"):
            raise InputError(
                f"Line {i + 1} has {len(row)} cells between its spaces, where others have {width}. "
                f"Write NA in any empty cell, or save the table as CSV. {NOT_DATA}"
            )
    return rows


def _spans(lines: list[str]) -> list[tuple[int, int | None]]:
    """The columns of a table whose cells stand under their headers, or none."""
    inked = np.zeros(max(map(len, lines)) + 1, bool)
    for line in lines:
        inked[: len(line)] |= np.array([not c.isspace() for c in line])
    starts = np.flatnonzero(inked & ~np.append(False, inked[:-1])).tolist()
    # A span with no header, or with only a header, belongs to the one before.
    starts = [
        a
        for a, b in pairwise([*starts, len(inked)])
        if a == starts[0] or (lines[0][a:b].strip() and any(row[a:b].strip() for row in lines[1:]))
    ]
    # Each cell takes in the space before it, in case later numbers are longer.
    cuts = [0] + [int(np.flatnonzero(inked[:a])[-1]) + 2 for a in starts[1:]]
    return list(zip(cuts, [*cuts[1:], None], strict=True)) if len(cuts) > 1 else []
