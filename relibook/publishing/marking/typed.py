"""The numbers and the unit in what a student typed."""

import math
import re
import unicodedata
from typing import NamedTuple

_DIGITS = r"(?:[1-9]\d{0,2}(?:[ '’]\d{3}(?!\d))+(?:[.,]\d+)?|0[.,]\d{3}(?: \d{3})+|[.,]?\d+(?:[.,]\d+)*\.?)"
_POWER = r"10 ?(?:\^|\*\*) ?[({]? ?([-+]?\d{1,3})(?!\d)(?: ?[)}])?"
_NUMBER = re.compile(
    rf"(?i)(?:([-+]) ?)?({_DIGITS})(?: ?e ?([-+]?\d{{1,3}})(?!\d)| ?[x×*·⋅] ?{_POWER})?"
)
_LEAD = r"(?i)(?:[^\W\d][^=:≈]{0,30})?[=:≈] ?[~≈]? ?|~ ?|(?:about|approx\w*\.?|ca\.) "
_GROUPED = {
    ".": r"(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?",
    ",": r"(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?",
}
_PREFIXES = {"": 1, "k": 1e3, "kilo": 1e3, "m": 1e6, "mega": 1e6, "g": 1e9, "giga": 1e9, "t": 1e12}
# How each is written: what it measures, and its size.
_UNITS = {
    "": ("", 1.0),
    "%|per ?cent": ("", 0.01),
    "h|hrs?|hours?|giờ|小时": ("hours", 1.0),
    "mins?|minutes?": ("hours", 1 / 60),
    "d|days?|ngày|天": ("days", 1.0),
    "events?|occ|occurrences?|times|failures?|1": ("", 1.0),
    **{f"{p}(?:w|watts?)": ("power", size) for p, size in _PREFIXES.items()},
    **{
        f"{p}(?:w|watt)[ ·*.-]?(?:h|hrs?|hours?)": ("energy", size) for p, size in _PREFIXES.items()
    },
}
_PER = r" ?(?:/|\bper |\ba |\bin (?:the|a) ) ?(?:(y|yrs?|years?|a|annum|năm|年)|(wk|weeks?))$"


class Typed(NamedTuple):
    """A number under each decimal mark that makes it one, and the text after it."""

    values: dict[str, float]
    unit: str


def normal(text: str) -> str:
    """Text with ordinary digits, signs and powers."""
    text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text[:1000])
    text = re.sub("[−–—‐]", "-", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), re.sub("[٫。]", ".", text))
    return re.sub(rf"^(?={_POWER})", "1×", text.strip())


def _values(match: re.Match[str]) -> dict[str, float]:
    sign, digits, exponent = (
        match[1] or "",
        re.sub(r"[ '’]|\.$", "", match[2]),
        match[3] or match[4],
    )
    found = {
        mark: float(f"{sign}{digits.replace(other, '').replace(mark, '.')}e{exponent or 0}")
        for mark, other in (".,", ",.")
        if re.fullmatch(_GROUPED[mark], digits)
    }
    if exponent and len(found) == 2:  # nobody groups thousands before a power of ten
        found = {mark: value for mark, value in found.items() if mark in digits} or found
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


def one_number(text: str) -> Typed | None:
    """The number or fraction that the text is, if it is just one.

    >>> one_number("LOLE = 1,234 h/yr"), one_number("1,2×10⁻³").values, one_number("1 or 2")
    (Typed(values={'.': 1234.0, ',': 1.234}, unit='h/yr'), {',': 0.0012}, None)
    """
    text = normal(text)
    text = text[lead.end() :] if (lead := re.match(_LEAD, text)) else text
    if not (first := _NUMBER.match(text)):
        return None
    values, rest = _values(first), text[first.end() :].strip()
    if rest.startswith("/") and (second := _NUMBER.match(rest := rest[1:].strip())):
        under, rest = _values(second), rest[second.end() :]
        values = {mark: value / under[mark] for mark, value in values.items() if under.get(mark)}
    elif text[first.end() :].strip().startswith("/"):
        rest = f"/{rest}"
    unit = re.sub(r" ?\b(y|yr|year|a)\^?-1$", r"/\1", rest.strip(" .()[]"))
    return Typed(values, unit) if values and not re.search(r"\d", unit.removeprefix("1/")) else None


def all_numbers(text: str) -> list[float]:
    """Every value that some part of the text may stand for."""
    text = normal(text)
    parts = [text, *text.split(), *text.split(",")]
    found = [v for part in parts for m in _NUMBER.finditer(part) for v in _values(m).values()]
    return found + [-v for v in found if v < 0] + [v / 100 for v in found if "%" in text]


def _measure(unit: str) -> tuple[str, float, str]:
    """What a unit measures, its size, and the period that it is counted over."""
    unit = normal(unit).casefold()
    per = re.search(_PER, unit)
    unit = unit[: per.start()] if per else unit
    known = (found for pattern, found in _UNITS.items() if re.fullmatch(pattern, unit))
    return *next(known, (unit, 1.0)), ("year" if per[1] else "week") if per else ""


def factor(typed: str, wanted: str) -> float | None:
    """What turns a number in one unit into the other. The unit, or its period, may be left out.

    Days a year are not hours a year divided by 24, so only a plain duration turns into the other.

    >>> factor("GWh", "MWh/yr"), factor("%", ""), factor("days", "h"), factor("days/yr", "h/yr")
    (1000.0, 0.01, 24.0, None)
    """
    (what, size, period), (asked, asked_size, asked_period) = _measure(typed), _measure(wanted)
    if not typed:
        return 1.0
    if period not in ("", asked_period):
        return None
    if {what, asked} == {"days", "hours"} and not asked_period:
        return size / asked_size * (24 if what == "days" else 1 / 24)
    return size / asked_size if what == asked else None
