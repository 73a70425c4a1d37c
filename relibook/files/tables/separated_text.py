"""From text to rows of cells: finding the separator, and splitting at it."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ...model.checks import InputError
from . import cells, vocabulary
from .aligned_text import SAMPLE_LINES, holds_values, split_aligned
from .cells import Row
from .selection import Lines
from .spreadsheets import check_size


def split(text: str, separator: str | None, chosen: Lines) -> tuple[list[Row], str]:
    """A row for each line, and the separator: a character, " " if aligned, or "" for one column."""
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]

    def lines() -> Iterator[str]:
        for number, line in enumerate(re.finditer(".*\n?", text), 1):
            yield "" if chosen.skips(number) else line[0]

    sample = [line.rstrip("\n") for line in islice(filter(str.strip, lines()), SAMPLE_LINES)]
    separator = _separator(sample) if separator is None else separator
    count = text.count("\n")
    if separator == " ":
        check_size(count, len(sample[-1].split()) if sample else 0)
        rows = split_aligned([line.rstrip("\n") for line in lines()])
    else:
        check_size(count, text.count(separator or "\x1f") // max(count, 1) + 1)
        rows = list(_at_separator(lines(), separator))
    for i, title in enumerate(islice(re.finditer(".*\n", text), max((chosen.header or 0) - 1, 0))):
        rows[i] = (title[0].strip(),)
    return rows, separator


def _at_separator(lines: Iterator[str], separator: str) -> Iterator[Row]:
    quoted = (line.replace('""', "NA") if line.strip() == '""' else line for line in lines)
    reader, done = csv.reader(quoted, delimiter=separator or "\x1f", skipinitialspace=True), 0
    try:
        for row in reader:
            yield tuple(map(cells.tidy, row))
            if more := reader.line_num - done - 1:  # a quoted cell held line ends
                if more > 20 or _has_data_lines(row, separator):
                    raise csv.Error("a quotation mark is not closed")
                yield from [()] * more
            done = reader.line_num
    except csv.Error as error:
        raise InputError(f"On line {done + 1}, {error}. Mend that line.") from None


def _has_data_lines(row: list[str], separator: str) -> bool:
    return any(re.search(rf"\n.*{re.escape(separator)}\d", cell) for cell in row)


def _separator(lines: list[str]) -> str:
    lines = [line[:5000] for line in lines if not line.startswith("# ")] or [""]
    lines = [line for line in lines if not vocabulary.LEGEND.match(line)] or lines
    if _one_column([cells.tidy(line).strip('"') for line in lines]):
        return ""
    scores = {}
    for mark in "\t;|,":  # in order of trust: a comma may be a decimal mark
        rows = [row for line in lines if len(row := _cells(line, mark)) > 1]
        scores[mark] = sum(map(holds_values, rows)) or 0.5 * len(rows)
    spaced = sum(len(line.split()) > 1 and holds_values(line.split()) for line in lines)
    best = next(mark for mark in scores if scores[mark] >= 0.7 * max(scores.values()))
    # In aligned text with decimal commas, the header has no comma.
    heads = [line for line in lines[:20] if not re.search(r"\d[.,]\d|^\W*\d", line)]
    aligned = best == "," and heads and not any("," in line for line in heads)
    if spaced and (scores[best] < 0.4 * spaced or (aligned and _only_decimal_commas(lines))):
        return " "
    return best


def _cells(line: str, mark: str) -> list[str]:
    """A line split at a mark. One that stands only inside quotes does not separate anything."""
    if mark not in re.sub(r'"[^"]*"', "", line):
        return [line]
    return next(csv.reader([line], delimiter=mark, skipinitialspace=True))


def _only_decimal_commas(lines: list[str]) -> bool:
    return all(cells.readings(word) for word in lines[-1].split() if "," in word) and (
        len(lines[-1].split()) > 1
    )


def _one_column(lines: list[str]) -> bool:
    """Whether each line is one number, although it may hold a comma or a space."""
    places = [i for i, line in enumerate(lines) if cells.readings(line)]
    if not places:
        return False
    numbers = [lines[i] for i in places]
    body = [line for line in lines[places[0] :] if re.search(r"\d", line)]
    header = lines[places[0] - 1] if places[0] else ""
    if len(numbers) < 0.7 * len(body) or re.search(r"[;\t|]", header):
        return False
    if "," in header and sum("," in line for line in body) > len(body) / 2:
        return False
    return not _could_be_pairs(header, numbers)


def _could_be_pairs(header: str, numbers: list[str]) -> bool:
    """Whether lines such as "1 250" or "1,250" could each be an hour and a load."""
    halves = [re.split("[, ]", number) for number in numbers]
    if not all(len(half) > 1 and half[0].isdigit() for half in halves):
        return False
    changes = {int(b[0]) - int(a[0]) for a, b in pairwise(halves)}
    if len(numbers) > 2 and changes <= {1, -23}:  # the first halves count the hours
        return True
    if not header:
        return "," in numbers[0]
    timed = any(vocabulary.says(part, header.split()[0]) for part in vocabulary.TIME_PARTS.values())
    return timed and " " in numbers[0]
