"""From the bytes of a text file to rows of cells: the encoding, then the separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

import numpy as np
from charset_normalizer import from_bytes

from ..model.checks import InputError
from . import cells, words

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE_LINES = 400


def decode(data: bytes, encoding: str | None, known: Callable[[str], bool]) -> tuple[str, str]:
    """The text, and its encoding. `known` recognises a header, which helps to choose a code page."""
    encoding = encoding or _encoding(data, known)
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError) as error:
        raise InputError(
            f'It cannot be read as {encoding} ({error}). Give encoding=, such as "cp1252".'
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if control := re.search(r"[\0-\x08\x0e-\x19\x1b]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} has the control character {control[0]!r}, which is not text. Remove it, "
            "or save the table as CSV, xlsx or ods."
        )
    return re.sub(r"\r+\n|\r", "\n", text), encoding


def _encoding(data: bytes, known: Callable[[str], bool]) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    with suppress(UnicodeError):
        data.decode("utf-8")
        return "utf-8"
    foreign = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])[:20_000]
    lenient = foreign.decode(errors="replace")
    if len(re.findall("[^\0-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte, which decoding will point out
    for name in ("gb18030", "big5", "cp1258"):
        with suppress(UnicodeError):
            fields = re.split(r"[,;\t|\n]| {2}", foreign.decode(name))
            native = "[\u0300-\u0323ăđơưĐ]" if name == "cp1258" else "[\u4e00-\u9fff]"
            hits = (f for f in fields if re.search(native, f) and known(f))
            if any(name == "cp1258" or known(re.sub("[ -~]", "", hit)) for hit in hits):
                return name
    # Western text has its accents one at a time, where other scripts have runs of such bytes.
    pages = ["gb18030", "big5", "cp1251"]
    if re.search(rb"[\x80-\xff]{4}", foreign):
        guess = from_bytes(foreign, cp_isolation=pages).best()
        return guess.encoding if guess else "gb18030"
    if re.search(rb"(?i)[aeiouy\xe2\xea\xf4\xe3\xf5\xfd][\xcc\xec\xd2\xf2\xde]", foreign):
        return "cp1258"  # a vowel, then a Vietnamese tone mark
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"


def split(text: str, separator: str | None) -> tuple[list[list[str]], str]:
    """A row for each line, and the separator: a character, " " if aligned, or "" for one column."""
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    lines = text.split("\n")
    if separator is None:
        separator = _separator([line for line in lines[:_SAMPLE_LINES] if line.strip()])
    if separator == " ":
        return _aligned(lines), separator
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(text), delimiter=separator or "\x1f", skipinitialspace=True)
    try:
        for row in reader:
            rows.append(["NA"] if row == [""] and lines[reader.line_num - 1].strip() else row)
            if reader.line_num > len(rows):  # a quoted cell held line ends
                if reader.line_num - len(rows) > 20 or _has_data_lines(row, separator):
                    raise csv.Error("a quotation mark is not closed")
                rows += [[] for _ in range(reader.line_num - len(rows))]
    except csv.Error as error:
        raise InputError(f"Near line {len(rows)}, {error}. Mend that line.") from None
    return rows, separator


def _has_data_lines(row: list[str], separator: str) -> bool:
    return any(re.search(rf"\n.*{re.escape(separator)}\d", cell) for cell in row)


def _holds_values(fields: list[str]) -> bool:
    return any(cells.kind(cells.tidy(field)) in ("number", "stamp") for field in fields)


def _separator(lines: list[str]) -> str:
    lines = [line[:5000] for line in lines if not line.startswith("# ")] or [""]
    if _one_column([cells.tidy(line).strip('"') for line in lines]):
        return ""
    scores = {}
    for mark in "\t;|,":  # in order of trust: a comma may be a decimal mark
        rows = [next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in lines]
        scores[mark] = sum(len(row) > 1 and _holds_values(row) for row in rows) or 0.5 * sum(
            len(row) > 1 for row in rows
        )
    spaced = sum(len(line.split()) > 1 and _holds_values(line.split()) for line in lines)
    best = next(mark for mark in scores if scores[mark] >= 0.7 * max(scores.values()))
    # In aligned text with decimal commas, the header has no comma.
    heads = [line for line in lines[:20] if not re.search(r"\d[.,]\d|^\W*\d", line)]
    aligned = best == "," and heads and not any("," in line for line in heads)
    if spaced and (scores[best] < 0.4 * spaced or (aligned and _only_decimal_commas(lines))):
        return " "
    return best


def _only_decimal_commas(lines: list[str]) -> bool:
    return all(cells.readings(word) for word in lines[-1].split() if "," in word) and (
        len(lines[-1].split()) > 1
    )


def _one_column(lines: list[str]) -> bool:
    """Whether each line is one number, although it may hold a comma or a space."""
    numbers = [i for i, line in enumerate(lines) if cells.readings(line)]
    if not numbers:
        return False
    body = [line for line in lines[numbers[0] :] if re.search(r"\d", line)]
    header = lines[numbers[0] - 1] if numbers[0] else ""
    if len(numbers) < 0.7 * len(body) or re.search(r"[;\t|]", header):
        return False
    if "," in header and sum("," in line for line in body) > len(body) / 2:
        return False
    halves = [re.split("[, ]", lines[i]) for i in numbers]
    if all(len(half) > 1 and half[0].isdigit() for half in halves):  # or is it "hour load"?
        counts = len(halves) > 2 and all(
            int(b[0]) - int(a[0]) in (1, -23) for a, b in pairwise(halves)
        )
        timed = any(
            words.says(part, header.split()[0]) for part in words.TIME_PARTS.values() if header
        )
        return (
            not counts
            and not (timed and " " in lines[numbers[0]])
            and (bool(header) or "," not in lines[numbers[0]])
        )
    return True


def _aligned(lines: list[str]) -> list[list[str]]:
    """Split at spaces, in the first way that gives the header and every row as many cells."""
    data = [i for i, line in enumerate(lines[:_SAMPLE_LINES]) if _holds_values(line.split())]
    if not data:
        return [re.split(r"\s{2,}", line.strip()) for line in lines]

    # Titles may hold numbers too, so the table starts at the first line that ends like most do.
    def shape(i: int) -> int:
        return sum(_holds_values([word]) for word in lines[i].split())

    usual = Counter(shape(i) for i in reversed(data)).most_common(1)[0][0]
    start = next(
        i
        for i in data
        if shape(i) >= usual - 1 and _holds_values(lines[i].split()[-1:]) or shape(i) == usual
    )
    above = [i for i in range(start) if re.search(r"\w", lines[i])][-1:]
    body = [i for i in data if i >= start and not words.TOTAL.match(words.plain(lines[i]))]
    bracket = r"(?:\s[(\[][^)\]]*[)\]]|\s[kMG]Wh?\b)?"
    clock = r"(?:\s\d{1,2}:\d\d\S*(?:\s[AP]M)?)?"
    ways = [r"\S+(?: \S+)*", rf'"[^"]*"|[^\s#]+{bracket}', rf'"[^"]*"|[^\s#]+{bracket}{clock}']
    for checked in (above + body, body):
        for way in map(re.compile, ways):
            widths = {len(way.findall(lines[i])) for i in checked}
            if len(widths) == 1 and widths != {1}:
                rows = [[cell.strip('"') for cell in way.findall(line)] for line in lines]
                if checked is body and above and len(rows[above[0]]) not in widths:
                    continue
                return _no_shifted_cells(rows, start, widths.pop())
        if above and (spans := _spans([lines[i] for i in above + body])):
            return [
                [line[a:b] for a, b in spans] if i >= above[0] else [line]
                for i, line in enumerate(lines)
            ]
    rows = [re.findall(ways[2], line) if i >= start else [line] for i, line in enumerate(lines)]
    return _no_shifted_cells(rows, start, len(rows[start]))


def _no_shifted_cells(rows: list[list[str]], start: int, width: int) -> list[list[str]]:
    for i, row in enumerate(rows[start:], start):
        if len(row) == width or not row:
            continue
        if words.TOTAL.match(words.plain(row[0])) or not _holds_values(row[:1] + row[1:][:1]):
            rows[i] = [" ".join(row)] if not words.TOTAL.match(words.plain(row[0])) else row[:1]
        elif not (len(row) == 1 and width == 2 and cells.kind(row[0]) == "stamp"):
            raise InputError(
                f"Line {i + 1} has {len(row)} cells between its spaces, where others have {width}. "
                "Write NA in any empty cell, or save the table as CSV."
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
