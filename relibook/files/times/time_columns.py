"""Reading each row's time, from one column or several."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, InputError
from ..tables import cells, vocabulary
from ..tables.table import Table
from .date_text import DAY, from_number, midnights, unreadable
from .stamp_text import split_stamps

# An hour with a label, or a range of hours: HE01, 7时, 00 - 01.
_HOUR_LABEL = re.compile(r"(?i)(?:he?|hour)? ?(\d\d?) ?[h时点]?(?: ?[-–~] ?\d\d? ?[h时点]?)?")


class Stamps(NamedTuple):
    """Each row's time in seconds, or NaN, and the columns that gave it.

    Times that are not `dated` count from no particular day. `local` ones may have clock changes.
    """

    seconds: Floats | None
    columns: list[str]
    dated: bool = False
    local: bool = False


@dataclass
class _Found:
    """What the columns have given so far, in seconds. The time is `days + clock - offsets`."""

    days: Floats | None = None
    clock: Floats | None = None
    offsets: Floats | float = 0.0
    universal: bool = False


def time_part(name: str) -> str | None:
    """The part of a time that a column of numbers holds, going by its header."""
    if name == "MM":
        return "month"
    whole = vocabulary.plain(name)
    unbracketed = vocabulary.plain(re.sub(r"[(\[].*", "", name))
    second_row = re.sub(r"^(?:# )?(?:yy|mm|dd|hh) (?:# )?", "", whole)  # "MM" over "mo"
    for text in (whole, unbracketed, second_row):
        for part, pattern in vocabulary.TIME_PARTS.items():
            if pattern.fullmatch(text):
                return part
    measured = set(vocabulary.measures(name)) & {
        *vocabulary.POWER,
        *vocabulary.ENERGY,
        *vocabulary.SPEEDS,
    }
    if (
        vocabulary.TIME.search(whole)
        and not vocabulary.says(vocabulary.LOAD, name)
        and not measured
    ):
        return "stamp"
    return "stamp" if whole == "t" else None


def read_stamps(table: Table, day_first: bool | None, step_hours: float | None) -> Stamps:
    """The rows' times, as far as the table gives them."""
    _labels_to_numbers(table)
    written, numbered = _time_columns(table)
    used = written + list(numbered)
    found = _from_written(table, written, day_first)
    parts = _from_numbered(table, numbered, found)
    if found.clock is None or (np.nanmax(found.clock) == 0 and parts.keys() & {"hour", "period"}):
        daily = found.days is not None or "day" in parts
        found.clock = _clock_from_parts(parts, daily, step_hours)
    if found.days is None and "day" in parts:
        found.days = _days_from_parts(table, used[0], parts)
    if found.days is None:
        seconds = _undated(parts, found.clock)
        if seconds is None and step_hours is None:
            _check_rows_may_be_hours(table)
        return Stamps(seconds, used)
    clock = 0.0 if found.clock is None else _with_closing_midnights(found.days, found.clock)
    return Stamps(found.days + clock - found.offsets, used, True, not found.universal)


def _labels_to_numbers(table: Table) -> None:
    """Put numbers in place of the names of months, and of hours such as "HE01"."""
    for name, column in table.columns.items():
        part = time_part(name)
        if part not in ("month", "hour", "period", "stamp") or table.kind(name) != "text":
            continue
        numbers = {cell: _label_number(cells.shown(cell), part) for cell in set(column) - {""}}
        if None not in numbers.values():
            table.columns[name] = [str(numbers.get(cell, "")) for cell in column]


def _label_number(text: str, part: str) -> int | None:
    if part == "month":
        return vocabulary.month_number(text)
    return int(match[1]) if (match := _HOUR_LABEL.fullmatch(text)) else None


def _time_columns(table: Table) -> tuple[list[str], dict[str, str]]:
    """The columns of written stamps, and those of numbers, each with its part of the time."""
    kinds = {name: table.kind(name) for name in table.columns}
    written = [name for name in kinds if kinds[name] == "stamp"]
    numbered = {}
    for name, kind in kinds.items():
        part, first = time_part(name), str(table.columns[name][0])
        if part and kind == "number":
            numbered[name] = part
        elif part == "stamp" and kind == "text" and not written and re.search(r"\d", first):
            raise unreadable(table, name, 0)
    # After another column of times, "T" is a temperature.
    earlier = [name for name in kinds if name in written or name in numbered][:1]
    numbered = {n: part for n, part in numbered.items() if n.lower() != "t" or n in earlier}
    return written, numbered


def _from_written(table: Table, names: list[str], day_first: bool | None) -> _Found:
    """The first date and the first time of day. Columns that vary come first, then those in UTC."""
    constant = {name for name in names if (c := table.columns[name]).count(c[0]) == len(c)}
    names = sorted(names, key=lambda name: (name in constant, "utc" not in vocabulary.plain(name)))
    found = _Found(universal=any("utc" in vocabulary.plain(n) and "+" not in n for n in names[:1]))
    for name in names:
        dates, clock, offsets = split_stamps(table, name)
        if found.days is None and any(dates):
            found.days = midnights(table, name, dates, day_first)
        better = found.clock is None or (np.nanmax(found.clock) == 0 and name not in constant)
        if clock is not None and better:
            found.clock, found.offsets = clock, 0.0 if offsets is None else offsets
            zoned = offsets is not None or str(table.columns[name][0]).endswith(("Z", "UTC"))
            found.universal |= zoned
    return found


def _from_numbered(table: Table, numbered: dict[str, str], found: _Found) -> dict[str, Floats]:
    """The numbers for each part of the time. Those that are whole dates go into `found`."""
    parts = {part: table.numbers(name) for name, part in reversed(numbered.items())}
    for name in (name for name, part in numbered.items() if part == "stamp"):
        values, header = table.numbers(name), vocabulary.plain(name).split()
        if found.days is None and (days := from_number(values)) is not None:
            found.days = days
            found.universal |= bool(1e9 < np.nanmax(values) < 1.9e9)  # Unix time
        elif {"min", "mins", "minute", "minutes"} & set(header):
            parts.setdefault("minute", values)
        elif {"s", "sec", "seconds"} & set(header):
            parts.setdefault("minute", values / 60)
        elif found.days is not None or _is_hhmm(values):
            parts.setdefault("period", values)
        elif "hour" in vocabulary.measures(name) or np.any(values % 1 > 0):
            parts.setdefault("hour", values)
    return parts


def _days_from_parts(table: Table, name: str, parts: dict[str, Floats]) -> Floats | None:
    """Midnights from a day of the month, or from a year and a day of that year."""
    day = parts["day"]
    year = parts.get("year", 0 * day)
    if "month" in parts:
        fields = zip(year, parts["month"], day, strict=True)
        dates = [f"{y:04.0f}-{m:.0f}-{d:.0f}" if y + m + d >= 0 else "" for y, m, d in fields]
        return midnights(table, name, [date.removeprefix("0000-") for date in dates], False)
    if "year" in parts and np.nanmax(day) > 31:
        new_years = [f"{y:04.0f}-1-1" if y >= 0 else "" for y in year]
        return midnights(table, name, new_years, False) + (day - 1) * DAY
    return None


def _undated(parts: dict[str, Floats], clock: Floats | None) -> Floats | None:
    """Times that count from no particular day."""
    day = parts.get("day")
    if clock is None:
        if "month" in parts and not np.any(np.diff(parts["month"]) == 0):
            raise InputError("It has a value for each month. Give steps of a day or less.")
        return None if day is None else day * DAY
    counts_days = day is not None and (np.nanmax(day) > 31 or np.all(np.diff(day) >= 0))
    if day is not None and counts_days and np.nanmax(clock) <= DAY + 3600:
        return day * DAY + clock
    return _unwrapped(clock)


def _check_rows_may_be_hours(table: Table) -> None:
    """With no times, a row is taken as an hour, unless a column shows that it is something else."""
    for name, column in table.columns.items():
        if vocabulary.DURATION.fullmatch(vocabulary.bare(name)):
            raise InputError(
                f"{name!r} suggests levels of load, each for its own time. Give a row for each "
                "step, in time order. If the rows are such steps, give step_hours=."
            )
        if vocabulary.LONG_STEP.fullmatch(vocabulary.plain(name)) and len(set(column[:2])) == 2:
            raise InputError(
                f"It has a row for each {name!r}, and steps must be a day or less. If they are, "
                "give step_hours=, such as 24."
            )
        if time_part(name) == "stamp" and table.kind(name) == "number":
            changes = np.diff(table.numbers(name))
            if len(changes) and np.all(changes > 1):
                raise InputError(f"{name!r} rises by {changes[0]:g}, in no unit. Give step_hours=.")


def _with_closing_midnights(days: Floats, clock: Floats) -> Floats:
    """Where each date's rows run from 01:00 to 23:00 and then 00:00, that 00:00 means 24:00."""
    rows = np.flatnonzero(clock == 0)
    if not len(rows) or rows[0] == 0:
        return clock
    closing = (days[rows] == days[rows - 1]) & (clock[rows - 1] >= DAY - 3600)
    return np.where(clock == 0, DAY, clock) if closing.all() else clock


def _is_hhmm(numbers: Floats) -> bool:
    """Whether these are times such as 0030 and 0100."""
    return bool(300 <= np.nanmax(numbers) <= 2400 and np.nanmax(numbers % 100) < 60)


def _clock_from_parts(
    parts: dict[str, Floats], daily: bool, step_hours: float | None
) -> Floats | None:
    """Seconds from the hour and minute, or from the number of a period within its day."""
    if "hour" not in parts and "period" in parts:  # periods that start again are those of a day
        daily |= _is_hhmm(parts["period"]) or bool(np.any(np.diff(parts["period"]) < -20))
    number = parts.get("hour", parts.get("period") if daily else None)
    if number is None:
        return parts["minute"] * 60 if "minute" in parts else None
    low, high = np.nanmin(number), np.nanmax(number)
    if daily and _is_hhmm(number):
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
