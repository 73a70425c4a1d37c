"""Reading dates, in seconds since 1970."""

import datetime as dt
import re
from collections.abc import Sequence

import numpy as np

from ...model.checks import Floats, InputError
from ..tables.table import NOT_DATA, Table
from ..tables.vocabulary import ANY_MONTH, month_number

HOUR, DAY = 3600, 86_400
EPOCH = dt.datetime(1970, 1, 1)
_ORDERS = {"ymd": "year first", "dmy": "day first", "mdy": "month first"}


def when(seconds: float) -> dt.datetime:
    """The moment that these seconds stand for."""
    return EPOCH + dt.timedelta(seconds=int(seconds))


def unreadable(table: Table, name: str, row: int) -> InputError:
    """The error for a cell that is not a time."""
    return InputError(
        f"On {table.where(row)}, {name!r} is {table.columns[name][row]!r:.60}, which cannot be read "
        f"as a time like the others. Write times like 2024-01-31 18:00. {NOT_DATA}"
    )


def from_number(values: Floats) -> Floats | None:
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
    for scale in (1, 10**3, 10**6, 10**9):
        if low / scale > 1e8 and high / scale < 4e9:
            return values / scale
    return (values - 25_569) * DAY if low > 20_000 and high < 80_000 else None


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
    named = [n for word in re.findall("[a-z]+", text.lower()) if (n := month_number(word))]
    if named and numbers:
        day, *year = sorted(numbers, key=lambda n: n > 31)
        return [day, named[0], *year]
    if len(numbers) == 1 and numbers[0] > 10**7:
        return [numbers[0] // 10**4, numbers[0] // 100 % 100, numbers[0] % 100]
    return numbers


def midnights(table: Table, name: str, dates: Sequence[str], day_first: bool | None) -> Floats:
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
    if any(re.search(ANY_MONTH, text.lower()) for text in list(index)[:2]):
        orders = ["dmy"]
    tried = {order: np.array([_day(f, order) for f in fields]) for order in orders}
    valid = {o: days[codes] for o, days in tried.items() if not (np.isnan(days) & ~blank).any()}
    if not valid:
        best = min(tried.values(), key=lambda days: np.isnan(days).sum())
        raise unreadable(table, name, int(np.argmax((np.isnan(best) & ~blank)[codes])))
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
