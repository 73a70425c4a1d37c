"""Putting stamped rows onto even steps: order, clock changes, repeats and gaps."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from ...model.checks import MAX_STEPS, Floats, InputError, Ints
from ..tables.report import counted, some
from ..tables.table import Table
from .date_text import DAY, EPOCH
from .time_columns import Stamps

GAPS = ("short", "fill", "drop", "refuse")
_HOUR = 3600
_SHORT_GAP = 3 * _HOUR
# Row counts that make a year of some other step: days, half-hours, and 15, 10 and 5 minutes.
_OTHER_YEARS = {days * n for days in (364, 365, 366) for n in (1, 48, 96, 144, 288)}


class Timeline(NamedTuple):
    """Values at even steps, with the first and last time stamp if there were dates."""

    values: Floats
    step_hours: float
    start: dt.datetime | None
    end: dt.datetime | None


def _when(seconds: float) -> dt.datetime:
    return EPOCH + dt.timedelta(seconds=int(seconds))


def even_steps(
    table: Table, stamps: Stamps, values: Floats, step_hours: float | None, gaps: str
) -> Timeline:
    """The values, one for each row with NaN where missing, as an unbroken series."""
    if stamps.seconds is None or len(values) == 1:
        if step_hours is None:
            _assume_hours(table, len(values))
        rows = _present(table, values, np.arange(len(values)))
        step = step_hours or 1.0
        return Timeline(_filled(table, rows - rows[0], rows, values, step, gaps), step, None, None)
    rows = _stamped(table, stamps.seconds, values)
    time = np.zeros(len(values), np.int64)
    time[rows] = np.rint(stamps.seconds[rows] / 10) * 10  # a spreadsheet's times are a little off
    if stamps.dated:
        time[rows] += 60 * (time[rows] % DAY == DAY - 60) * (np.mean(time[rows] % 300 == 0) > 0.5)
    rows = _in_order(table, time, rows, stamps.dated)
    rows = _without_rows_between_steps(table, time, rows, values)
    step = _step(time[rows], step_hours)
    rows = _present(table, values, rows)
    start, end = (_when(time[row]) if stamps.dated else None for row in rows[[0, -1]])
    if stamps.dated:
        _skip_absent_hours(table, time, rows, step, stamps.local)
    rows = _without_repeats(table, time, rows[np.argsort(time[rows], kind="stable")], values)
    place, rest = np.divmod(time[rows] - time[rows[0]], step)
    if rest.any():
        raise InputError(
            f"The step is {step / 60:g} minutes, but {table.where(rows[np.argmax(rest > 0)])} falls "
            "between two steps. Use one step throughout."
        )
    return Timeline(
        _filled(table, place, rows, values, step / _HOUR, gaps), step / _HOUR, start, end
    )


def _assume_hours(table: Table, count: int) -> None:
    if count in _OTHER_YEARS:
        raise InputError(
            f"It has no times, and its {count:,} rows could be one year in steps other than hours. "
            "Give step_hours=, such as 0.25, 1 or 24."
        )
    table.notes.append(
        "There are no times, so each row is taken as an hour; if not, give step_hours=."
    )


def _stamped(table: Table, seconds: Floats, values: Floats) -> Ints:
    if np.nanmax(np.abs(seconds), initial=0) > 1e11 or np.isnan(seconds).all():
        raise InputError("Its times cannot be read. Write them like 2024-01-31 18:00.")
    for row in np.flatnonzero(np.isnan(seconds) & ~np.isnan(values))[:1]:
        raise InputError(
            f"There is a value but no time on {table.where(row)}. Add it, or delete the row."
        )
    return np.flatnonzero(~np.isnan(seconds))


def _present(table: Table, values: Floats, rows: Ints) -> Ints:
    """The rows that have a value."""
    kept = np.flatnonzero(~np.isnan(values[rows]))
    if not len(kept):
        raise InputError("The column has no values. Choose another with column=.")
    if ends := len(rows) - (kept[-1] - kept[0] + 1):
        table.notes.append(
            f"Left out {counted(int(ends), 'row')} with no value at the start or end."
        )
    return rows[kept]


def _in_order(table: Table, time: Ints, rows: Ints, dated: bool) -> Ints:
    """The rows by time. A typical year, whose months come from different years, stays as it is."""
    change = np.diff(time[rows])
    if dated and len(jumps := np.flatnonzero(np.abs(change) > 300 * DAY)) and len(change) > 12:
        usual = int(np.median(change))
        pairs = [(_when(time[rows[i]] - 1), _when(time[rows[i + 1]])) for i in jumps[:13]]
        joined = all(b.day == 1 and a.day > 27 and b.month == a.month + 1 for a, b in pairs)
        if joined and usual > 0 and len(jumps) < 12:
            change[jumps] = usual
            time[rows[1:]] = time[rows[0]] + np.cumsum(change)
            table.notes.append("Its months come from different years, so the file's order is kept.")
    if np.count_nonzero(change < 0) > len(change) / 2:
        rows = rows[::-1]  # so that an hour which comes twice keeps its order
    if np.count_nonzero(change < -_HOUR) or np.count_nonzero(change < 0) > len(change) / 10:
        table.notes.append("Sorted the rows by time.")
    return rows[np.argsort(time[rows], kind="stable")]


def _without_rows_between_steps(table: Table, time: Ints, rows: Ints, values: Floats) -> Ints:
    """A column may have longer steps than its table: a value each half-hour, in rows of 15 minutes."""
    present = rows[~np.isnan(values[rows])]
    if len(present) < 12:
        return rows
    ours, tables = np.median(np.diff(time[present])), np.median(np.diff(time[rows]))
    if not 0 < 2 * tables <= ours <= _HOUR or np.any(np.diff(time[present]) % ours):
        return rows
    table.notes.append(
        f"Only the rows every {ours / 60:g} minutes have a value, so that is the step."
    )
    return present


def _step(time: Ints, step_hours: float | None) -> int:
    changes, counts = np.unique(np.diff(np.unique(time)), return_counts=True)
    if not len(changes):
        raise InputError("Every row has the same time. Add a column with the hour.")
    step = int(changes[counts.argmax()])
    if step > DAY or step < 60:
        raise InputError(f"Its step is {step / _HOUR:.3g} h. Give steps from a minute to a day.")
    if step_hours is not None and abs(step_hours * _HOUR - step) > 5:
        raise InputError(
            f"Its times are {step / _HOUR:g} h apart, but step_hours is {step_hours:g}. Leave "
            "step_hours out, or delete the column of times."
        )
    return step


def _clocks_may_change(seconds: int) -> bool:
    """Clocks change in spring and autumn, in the first hours of a Sunday.

    Where a day's hours are numbered up to 23 or 25, the change shows at that Sunday's end.
    """
    when = _when(seconds + _HOUR)
    night = (when.weekday() == 6 and when.hour <= 4) or (when.weekday() == 0 and when.hour <= 1)
    return night and when.month in (3, 4, 9, 10, 11)


def _skip_absent_hours(table: Table, time: Ints, rows: Ints, step: int, local: bool) -> None:
    """Move the times so that clock changes, and a calendar with no 29 February, leave no mark."""
    sorted_time = time[rows]
    change, shift = np.diff(sorted_time), np.zeros(len(rows), np.int64)
    for i in np.flatnonzero(change == DAY + step)[:1000]:
        if f"{_when(sorted_time[i] + step + DAY // 2):%m%d}" == "0229":
            shift[i + 1 :] -= DAY
            table.notes.append("29 February is absent, and was not filled.")
    if local and _HOUR % step == 0:
        skipped = [
            i
            for i in np.flatnonzero(change == _HOUR + step)
            if _clocks_may_change(sorted_time[i] + step)
        ]
        for i in skipped:
            shift[i + 1 :] -= _HOUR
        again = np.flatnonzero(change == 0) + 1
        runs = np.split(again, np.flatnonzero(np.diff(sorted_time[again]) != step) + 1)
        repeated = [
            r for r in runs if len(r) == _HOUR // step and _clocks_may_change(sorted_time[r[0]])
        ]
        for run in repeated:
            shift[run[:-1]] += _HOUR
            shift[run[-1] :] += _HOUR
        for places, what in ((skipped, "skipped"), ([run[0] for run in repeated], "kept twice")):
            if places:
                days = some([f"{_when(sorted_time[i]):%Y-%m-%d}" for i in places], 4)
                table.notes.append(f"Took it that the clocks changed on {days}: an hour is {what}.")
    time[rows] += shift


def _without_repeats(table: Table, time: Ints, rows: Ints, values: Floats) -> Ints:
    again = np.flatnonzero(np.diff(time[rows]) == 0)
    for i in again[values[rows[again]] != values[rows[again + 1]]][:1]:
        raise InputError(
            f"There are two values for one time, on {table.where(rows[i])} and "
            f"{table.where(rows[i + 1])}. Delete one. If the rows are for several places, keep those "
            "of one place, or give each place a column."
        )
    if len(again):
        table.notes.append(f"Left out {counted(len(again), 'repeated row')}.")
    return np.delete(rows, again + 1)


def _filled(
    table: Table, place: Ints, rows: Ints, values: Floats, step_hours: float, gaps: str
) -> Floats:
    """The values of these rows at their places, with the gaps between them dealt with."""
    lengths = np.diff(place) - 1
    if not (missing := int(lengths.sum())):
        return values[rows]
    longest = int(lengths.argmax())
    what = (
        f"{counted(missing, 'missing step')} (the longest gap is {lengths[longest] * step_hours:g} h, "
        f"after {table.where(rows[longest])})"
    )
    if gaps == "drop":
        table.warn(f"Closed up {what}.")
        return values[rows]
    short = lengths[longest] <= max(1, _SHORT_GAP / _HOUR / step_hours) and missing <= len(rows) / 2
    if gaps == "refuse" or (gaps == "short" and not short) or place[-1] >= MAX_STEPS:
        raise InputError(
            f'It has {what}. Mend the file, or give gaps="fill" to fill them with straight lines, '
            'or gaps="drop" to close them up.'
        )
    table.warn(f"Filled {what} with straight lines.")
    return np.interp(np.arange(place[-1] + 1), place, values[rows])
