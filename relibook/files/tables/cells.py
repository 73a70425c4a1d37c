"""What one cell holds, and turning a column of cells into numbers."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from . import vocabulary

# A spreadsheet's own numbers stay floats. All else is text, with dates in ISO form.
Cell = str | float
Row = tuple[Cell, ...]

MISSING = re.compile(
    r"(?i)|[-–—.?*/]+|n/?[ae]|n\.a\.?|nan|nat|null|none|nil|missing|no data|m|<na>|#n/a|#[a-z/0]+[!?]"
)
_NUMBER = re.compile(
    r"([-+]?)\s?(\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)([eE][-+]?\d{1,3})?"
    r" ?(%|[kmg]wh?|h|hrs?|hours|m/s|km/h|mph|knots|kts?)?",
    re.IGNORECASE | re.ASCII,
)
# The usual case, which leaves no doubt: no mark, or one that cannot be for thousands.
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,30}))?")
_STAMP = re.compile(
    r"(?i)\d{1,2}[:h]\d\d|\d{1,4}([-/.]) ?\d{1,2}\1 ?\d{1,4}|^\d{1,2}/\d{1,2}$|\d ?月 ?\d|^\d\d? ?[ap]m$"
    r"|^\d{8}[T:]\d\d"
    rf"|\d[-/ .]*(?:{vocabulary.ANY_MONTH})[a-z]*\b"
    rf"|\b(?:{vocabulary.ANY_MONTH})[a-z]*[-/ .]+\d\d?\b"
)
_GROUPED = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?"),
}


@lru_cache(maxsize=2**17)  # so that a large table holds each common text once
def tidy(text: Any) -> Any:
    """Text without its padding. A value also gets ordinary digits, spaces and minus signs."""
    if not isinstance(text, str):
        return text
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\ufeff]", "", text))
        folded = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
        text = folded if folded == text or kind(folded) != "text" else text
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def kind(cell: Cell) -> str:
    """ "number", "stamp", "missing" or "text"."""
    if isinstance(cell, float):
        return "number"
    if MISSING.fullmatch(cell):
        return "missing"
    if readings(cell):
        return "number"
    wordy = len(cell) > 70 or len(re.findall(r"[^\W\d]{4,}", cell)) > 2
    labelled = not cell[0].isdigit() and vocabulary.says(vocabulary.LOAD, cell)
    return "stamp" if not wordy and not labelled and _STAMP.search(cell) else "text"


def readings(text: str) -> dict[str, float]:
    """The value of a text under each decimal mark that makes it a number.

    >>> readings("1.234"), readings("12.103,5"), readings("28.10.2023")
    ({'.': 1.234, ',': 1234.0}, {',': 12103.5}, {})
    """
    if plain := _PLAIN.fullmatch(text):
        return dict.fromkeys(plain[1] or ".,", float(text.replace(",", ".")))
    match = _NUMBER.fullmatch(text.removeprefix("'")) if len(text) < 60 else None
    if not match:
        return {}
    sign, digits, exponent, _ = match.groups("")
    if not digits.replace(".", "").isdigit():
        digits = re.sub("[ '’]", "", digits)
    return {
        mark: float(sign + digits.replace(other, "").replace(mark, ".") + exponent)
        for mark, other in (".,", ",.")
        if _GROUPED[mark].fullmatch(digits)
    }


def values(cell: Cell) -> tuple[float, float]:
    """A cell's value with a decimal point, and with a decimal comma. NaN is not a number."""
    if isinstance(cell, float):
        return cell, cell
    found = readings(cell)
    return found.get(".", math.nan), found.get(",", math.nan)


def suffixes(column: Iterable[Cell]) -> set[str]:
    """The units of measure written after the numbers, as in "100 MW"."""
    texts = (cell for cell in column if isinstance(cell, str) and not cell[-1:].isdigit())
    found = {match[4] for text in texts if (match := _NUMBER.fullmatch(text)) and match[4]}
    return {measure for text in found for measure in vocabulary.measures(text)}


def shown(cell: Cell) -> str:
    """A cell as a person would have typed it."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"
