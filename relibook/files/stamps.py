"""Reading each row's time, from one column or several."""

import datetime as dt
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, InputError
from . import cells, words
from .table import Table

DAY = 86_400
EPOCH = dt.datetime(1970, 1, 1)
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_CLOCK = re.compile(
    r"(?i)(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]m$))(?: ?([ap])\.?m\b\.?)?"
    r"(?: ?(?:utc|gmt)?([-+]\d\d)(?::?(\d\d))?$)?"
)
_ORDERS = {"ymd": "year first", "dmy": "day first", "mdy": "month first"}


class Stamps(NamedTuple):
    """Each row's time in seconds, or NaN, and the columns that gave it.

    Times that are not `dated` count from no particular day. `local` ones may have clock changes.
    """

    seconds: Floats | None
    columns: list[str]
    dated: bool = False
    local: bool = False


def time_part(name: str) -> str | None:
    """The part of a time that a column of numbers holds, going by its header."""
    for text in (words.plain(name), words.plain(re.sub(r"[(\[].*", "", name))):
        for part, pattern in words.TIME_PARTS.items():
            if pattern.fullmatch(text):
                return part
    if words.TIME.search(words.plain(name)) and not words.says(words.LOAD, name):
        return "stamp"
    return "stamp" if words.plain(name) == "t" else None


def read_stamps(table: Table, day_first: bool | None, step_hours: float | None) -> Stamps:
    """The rows' times, as far as the table gives them."""
    kinds = {name: table.kind(name) for name in table.columns}
    written = [name for name in kinds if kinds[name] == "stamp"]
    numbered = {
        name: part for name in kinds if kinds[name] == "number" and (part := time_part(name))
    }
    for name in kinds:
        if (
            kinds[name] == "text"
            and time_part(name) == "stamp"
            and not written
            and re.search(r"\d", str(table.columns[name][0]))
        ):
            raise _unreadable(table, name, 0)
    used = written + list(numbered)
    parts = {part: table.numbers(name) for name, part in reversed(numbered.items())}
    days = clock = None
    shifts: Floats | float = 0.0
    written.sort(key=lambda name: "utc" not in words.plain(name))
    universal = bool(written) and "utc" in words.plain(written[0]) and "+" not in written[0]
    dates: Sequence[str] = []
    for name in written:
        texts, times, offsets = _split(table, name)
        if not dates and any(texts):
            dates, date_column = texts, name
        if times is not None and (clock is None or np.nanmax(clock) == 0):
            clock, shifts = times, 0.0 if offsets is None else offsets
            universal |= offsets is not None or str(table.columns[name][0]).endswith(("Z", "UTC"))
    for name in (name for name, part in numbered.items() if part == "stamp"):
        values = table.numbers(name)
        if not dates and days is None and (whole := _from_number(values)) is not None:
            days, universal = whole, universal or bool(1e9 < np.nanmax(values) < 1.9e9)
        else:
            parts.setdefault(
                "minute"
                if "min" in words.plain(name)
                else "period"
                if dates or days is not None
                else "count",
                values,
            )
    if clock is None or (np.nanmax(clock) == 0 and parts.keys() & {"hour", "period"}):
        clock = _clock_from_parts(
            parts, bool(dates) or days is not None or "day" in parts, step_hours
        )
    within = (0.0 if clock is None else clock) - shifts
    if dates:
        days = _days(table, date_column, dates, day_first)
    elif days is None and {"month", "day"} <= parts.keys():
        fields = zip(parts.get("year", 0 * parts["day"]), parts["month"], parts["day"], strict=True)
        dates = [
            f"{y:04.0f}-{m:.0f}-{d:.0f}".removeprefix("0000-") if y + m + d >= 0 else ""
            for y, m, d in fields
        ]
        days = _days(table, used[0], dates, False)
    if days is not None:
        return Stamps(days + within, used, True, not universal)
    if "day" in parts and np.nanmax(parts["day"]) > 31 and "year" not in parts:
        return Stamps(parts["day"] * DAY + within, used)
    if "month" in parts and clock is None:
        raise InputError("It has a value for each month. Give steps of a day or less.")
    if clock is None:
        return Stamps(parts["day"] * DAY if "day" in parts else None, used)
    return Stamps(_unwrapped(clock), used)


def _unreadable(table: Table, name: str, row: int) -> InputError:
    return InputError(
        f"On {table.where(row)}, {name!r} is {table.columns[name][row]!r:.60}, which cannot be read "
        "as a time like the others. Write times like 2024-01-31 18:00."
    )


def _split(table: Table, name: str) -> tuple[list[str], Floats | None, Floats | None]:
    """A column's dates as text, its times of day, and its offsets from UTC. A range gives its start."""
    dates, seconds, offsets = [], [], []
    for row, cell in enumerate(table.columns[name]):
        text = "" if cells.MISSING.fullmatch(str(cell)) else cells.shown(cell)
        if not (match := _CLOCK.search(text)):
            dates.append(text.partition(" - ")[0])
            seconds.append(0.0 if text else np.nan)
            offsets.append(np.nan)
            continue
        hour, minute, second, half, zone, zone_minutes = match.groups("0")
        hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half in "pP")
        if int(minute) > 59 or (hours > 25 and match.start()):
            raise _unreadable(table, name, row)
        after = text[match.end() :]
        before = text[: match.start()] or (after if re.search(r"\d[-/.]\d+[-/.]\d", after) else "")
        dates.append(before + (after if re.fullmatch(r" \d{4}", after) else ""))
        seconds.append(3600 * hours + 60 * int(minute) + float(second.replace(",", ".")))
        sign = -1 if zone[0] == "-" else 1
        offsets.append(3600 * int(zone) + sign * 60 * int(zone_minutes) if match[5] else np.nan)
    zones = np.array(offsets)
    distinct = len(np.unique(zones[~np.isnan(zones)]))  # "00:00-01:00" is a range, and has many
    timed = np.array(seconds) if not np.isnan(seconds).all() else None
    return dates, timed, np.nan_to_num(zones) if 0 < distinct < min(4, len(zones)) else None


def _from_number(values: Floats) -> Floats | None:
    """Seconds from 20240131 (with any hour and minute after it), Unix time or a spreadsheet's days."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    for scale in (1, 100, 10**4, 10**6):
        if low / scale >= 19_000_101 and high / scale < 21_000_000:
            day, rest = np.divmod(np.nan_to_num(values, nan=low).astype(np.int64), scale)
            days = {
                d: _day([d // 10**4, d // 100 % 100, d % 100], "ymd") for d in set(day.tolist())
            }
            rest *= 10**6 // scale
            clock = rest // 10**4 * 3600 + rest // 100 % 100 * 60 + rest % 100
            if not np.isnan(list(days.values())).any():
                return np.array([days[d] for d in day.tolist()]) + clock + 0 * values
    for scale in (1, 1000):
        if low / scale > 1e8 and high / scale < 4e9:
            return values / scale
    return (values - 25_569) * DAY if low > 20_000 and high < 80_000 else None


def _clock_from_parts(
    parts: dict[str, Floats], daily: bool, step_hours: float | None
) -> Floats | None:
    """Seconds from the hour and minute, or from the number of a period within its day."""
    number = parts.get("hour", parts.get("period") if daily else None)
    if number is None:
        return parts["minute"] * 60 if "minute" in parts else None
    low, high = np.nanmin(number), np.nanmax(number)
    if daily and 300 <= high <= 2400 and np.nanmax(number % 100) < 60:  # 0030, 0100
        return number // 100 * 3600 + number % 100 * 60
    if "minute" in parts:
        return number * 3600 + parts["minute"] * 60
    if "hour" in parts and "period" in parts and 1 < (within := np.nanmax(parts["period"])) <= 12:
        return (number + (parts["period"] - 1) / within) * 3600
    if "hour" in parts and (not daily or high <= 25):
        return (number - (low == 1)) * 3600
    # A day with a clock change has an hour more or less.
    fits = [n for n in (24, 48, 96, 144, 288) if abs(high + (low == 0) - n) <= n / 24]
    if not fits and step_hours is None:
        raise InputError(
            f"The periods of a day run up to {high:g}. Give their length, step_hours=."
        )
    return (number - (low > 0)) * (DAY / fits[0] if fits else 3600 * (step_hours or 1))


def _unwrapped(clock: Floats) -> Floats:
    """Times of day with no date: a new day begins whenever the clock goes far back."""
    rows = np.flatnonzero(~np.isnan(clock))
    back = np.diff(clock[rows]) < -DAY / 2
    if np.nanmax(clock) > DAY:
        return clock
    result = clock.copy()
    result[rows[1:]] += DAY * np.cumsum(back)
    return result


def _day(numbers: Sequence[int], order: str) -> float:
    """Midnight of a date in seconds, or NaN if there is no such date."""
    try:
        y, m, d = (numbers[order.index(letter)] for letter in "ymd")
        year = y if y > 99 else y + (2000 if y < 70 else 1900)
        valid = len(numbers) == 3 and 1800 < year < 2300
        return (dt.datetime(year, m, d) - EPOCH).total_seconds() if valid else np.nan
    except (ValueError, IndexError, OverflowError):
        return np.nan


def _fields(text: str) -> list[int]:
    """A date's numbers. A month that has a name is put after the day, and the year last."""
    numbers = [int(n) for n in re.findall(r"\d{1,9}", text)]
    named = [
        _MONTHS.index(w[:3]) + 1 for w in re.findall("[a-z]+", text.lower()) if w[:3] in _MONTHS
    ]
    if named and numbers:
        day, *year = sorted(numbers, key=lambda n: n > 31)
        return [day, named[0], *year]
    if len(numbers) == 1 and numbers[0] > 10**7:
        return [numbers[0] // 10**4, numbers[0] // 100 % 100, numbers[0] % 100]
    return numbers


def _days(table: Table, name: str, dates: Sequence[str], day_first: bool | None) -> Floats:
    """Each row's midnight. Day or month first is settled by which gives a series without holes."""
    index = {text: i for i, text in enumerate(dict.fromkeys(dates))}
    codes, fields = np.array([index[text] for text in dates]), [_fields(text) for text in index]
    blank = np.array([not text for text in index])
    if blank.any() and blank[codes].sum() > len(dates) / 2:  # the date stands once for each day
        codes = codes[np.maximum.accumulate(np.where(blank[codes], 0, np.arange(len(codes))))]
    orders = ["ymd", *{None: ["dmy", "mdy"], True: ["dmy"], False: ["mdy"]}[day_first]]
    if max(map(len, fields)) == 2 and max(max(f, default=0) for f in fields) <= 31:
        year = 2000 if any(sorted(f) == [2, 29] for f in fields) else 2001
        fields, orders = [[*f, year] for f in fields], orders[1:]
        table.notes.append(f"The dates have no year, so {year} is shown.")
    if any(re.search("|".join(_MONTHS), text.lower()) for text in list(index)[:2]):
        orders = ["dmy"]
    tried = {order: np.array([_day(f, order) for f in fields]) for order in orders}
    valid = {o: days[codes] for o, days in tried.items() if not (np.isnan(days) & ~blank).any()}
    if not valid:
        best = min(tried.values(), key=lambda days: np.isnan(days).sum())
        raise _unreadable(table, name, int(np.argmax((np.isnan(best) & ~blank)[codes])))
    holes = {
        o: np.count_nonzero(np.diff(np.unique(d[~np.isnan(d)])) > DAY) for o, d in valid.items()
    }
    even = [order for order in valid if holes[order] == 0]
    choices = even or list(valid)
    choices = [order for order in choices if order != "ymd"] or choices
    first, last = valid[choices[0]], valid[choices[-1]]
    if not np.array_equal(first - np.nanmin(first), last - np.nanmin(last), equal_nan=True):
        example = next(text for text, f in zip(index, fields, strict=True) if f[:1] != f[1:2])
        raise InputError(
            f"In dates such as {example.strip()!r}, either the day or the month could come first. "
            "Give day_first=True or day_first=False."
        )
    if len(valid) > 1:
        table.notes.append(f"Read dates with the {_ORDERS[choices[0]]}; if not, give day_first=.")
    return first
