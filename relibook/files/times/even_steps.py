"""Putting stamped rows onto even steps: their order, their repeats and their means."""

import datetime as dt
import math
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, InputError, Ints
from ..tables.report import counted
from ..tables.table import NOT_DATA, Table
from .clock_changes import skip_absent_hours
from .date_text import DAY, HOUR, when
from .gaps import without_gaps
from .places import advice
from .time_columns import Stamps

# Row counts that make a year of some other step: days, half-hours, and 15, 10 and 5 minutes.
_OTHER_YEARS = {days * n for days in (364, 365, 366) for n in (1, 48, 96, 144, 288)}


class Steps(NamedTuple):
    """What the caller says of the steps: their length, the rule for gaps, and a length to average to."""

    hours: float | None
    gaps: str
    average_to: float | None
    can_add: bool = False  # whether the rows of one time could be added up


class Timeline(NamedTuple):
    """Values at even steps, with the first and last time stamp if there were dates.

    `row_hours` is the step of the file's own rows, or None if they are uneven.
    """

    values: Floats
    step_hours: float
    row_hours: float | None
    start: dt.datetime | None = None
    end: dt.datetime | None = None


def even_steps(table: Table, stamps: Stamps, values: Floats, asked: Steps) -> Timeline:
    """The values, one for each row with NaN where missing, as an unbroken series."""
    if stamps.seconds is None or len(values) == 1:
        if asked.hours is None:
            _assume_hours(table, len(values))
        rows, hours = _present(table, values, np.arange(len(values))), asked.hours or 1.0
        if asked.average_to:
            time = np.rint(rows * hours * HOUR).astype(np.int64)
            return _averaged(table, time, rows, values, round(hours * HOUR), asked, None)
        return Timeline(
            without_gaps(table, rows - rows[0], rows, values[rows], hours, asked.gaps), hours, hours
        )
    rows = _stamped(table, stamps.seconds, values)
    time = np.zeros(len(values), np.int64)
    # A spreadsheet's times are a little off.
    grain = (
        1 if asked.average_to and 0 < np.median(np.abs(np.diff(stamps.seconds[rows]))) < 50 else 10
    )
    time[rows] = np.rint(stamps.seconds[rows] / grain) * grain
    if stamps.dated:
        time[rows] += 60 * (time[rows] % DAY == DAY - 60) * (np.mean(time[rows] % 300 == 0) > 0.5)
    rows = _in_order(table, time, rows, stamps.dated)
    rows = _without_rows_between_steps(table, time, rows, values)
    step = _step(time[rows], asked)
    rows = _present(table, values, rows)
    first, last = time[rows[[0, -1]]].tolist()
    if stamps.dated:
        skip_absent_hours(table, time, rows, step, stamps.local)
    rows = rows[np.argsort(time[rows], kind="stable")]
    again = np.flatnonzero(np.diff(time[rows]) == 0)
    for i in again[values[rows[again]] != values[rows[again + 1]]][:1]:
        raise InputError(
            f"There are two values for one time, on {table.where(rows[i])} and "
            f"{table.where(rows[i + 1])}. {advice(table, stamps, rows[i], rows[i + 1], asked.can_add)}"
            "If one is a mistake, delete it."
        )
    if len(again):
        way = advice(table, stamps, rows[again[0]], rows[again[0] + 1], asked.can_add)
        note = f"Left out {counted(len(again), 'repeated row')}. {way}".strip()
        (table.warn if way else table.notes.append)(note)
    rows = np.delete(rows, again + 1)
    if asked.average_to:
        return _averaged(
            table, time[rows], rows, values, step, asked, last if stamps.dated else None
        )
    place, rest = np.divmod(time[rows] - time[rows[0]], step)
    if rest.any():
        usual = rest == np.bincount(rest.astype(np.intp)).argmax()
        on, off = rows[usual.argmax()], rows[usual.argmin()]
        raise InputError(
            f"The step is {step / 60:g} minutes, but {table.where(off)} falls between two steps. "
            f"{advice(table, stamps, on, off, False)}To use every row, give average_to_hours="
            f"{math.ceil(step / HOUR)}."
        )
    span = (when(first), when(last)) if stamps.dated else ()
    hours = step / HOUR
    return Timeline(
        without_gaps(table, place, rows, values[rows], hours, asked.gaps), hours, hours, *span
    )


def _averaged(
    table: Table, time: Ints, rows: Ints, values: Floats, step: int, asked: Steps, last: int | None
) -> Timeline:
    """The mean of the rows in each new step. `last` is the last stamp, if there are dates."""
    hours = float(asked.average_to or 1)
    size = round(hours * HOUR)
    if size < step:
        raise InputError(
            f"Its rows are {step / HOUR:g} h apart, so average_to_hours= cannot be less. Leave it out."
        )
    # Stamps that run from 00:15 to 24:00 close their steps.
    closing = step * (time[0] % size == step and time[-1] % size == 0)
    bins, firsts, counts = np.unique(
        (time - closing) // size, return_index=True, return_counts=True
    )
    means = np.add.reduceat(values[rows], firsts) / counts
    many = " to ".join(map(str, sorted({counts.min(), counts.max()})))
    closed = ", whose stamps close it" if closing else ""
    table.notes.append(f"Each step of {hours:g} h is the mean of {many} rows{closed}.")
    changes = np.diff(time)
    even = np.count_nonzero(changes != step) <= len(changes) / 100 and not np.any(changes % step)
    span = () if last is None else (when(bins[0] * size), when((last - closing) // size * size))
    filled = without_gaps(
        table, bins - bins[0], rows[firsts + counts - 1], means, hours, asked.gaps
    )
    return Timeline(filled, hours, step / HOUR if even else None, *span)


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
        raise InputError(f"There is a value but no time on {table.where(row)}. Add it. {NOT_DATA}")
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
        pairs = [(when(time[rows[i]] - 1), when(time[rows[i + 1]])) for i in jumps[:13]]
        joined = all(b.day == 1 and a.day > 27 and b.month == a.month + 1 for a, b in pairs)
        if joined and usual > 0 and len(jumps) < 12:
            change[jumps] = usual
            time[rows[1:]] = time[rows[0]] + np.cumsum(change)
            table.notes.append("Its months come from different years, so the file's order is kept.")
    if np.count_nonzero(change < 0) > len(change) / 2:
        rows = rows[::-1]  # so that an hour which comes twice keeps its order
    if np.count_nonzero(change < -HOUR) or np.count_nonzero(change < 0) > len(change) / 10:
        table.notes.append("Sorted the rows by time.")
    return rows[np.argsort(time[rows], kind="stable")]


def _without_rows_between_steps(table: Table, time: Ints, rows: Ints, values: Floats) -> Ints:
    """A column may have longer steps than its table: a value each half-hour, in rows of 15 minutes."""
    present = rows[~np.isnan(values[rows])]
    if len(present) < 12:
        return rows
    ours, tables = np.median(np.diff(time[present])), np.median(np.diff(time[rows]))
    if not 0 < 2 * tables <= ours <= HOUR or np.any(np.diff(time[present]) % ours):
        return rows
    table.notes.append(
        f"Only the rows every {ours / 60:g} minutes have a value, so that is the step."
    )
    return present


def _step(time: Ints, asked: Steps) -> int:
    changes, counts = np.unique(np.diff(np.unique(time)), return_counts=True)
    if not len(changes):
        raise InputError("Every row has the same time. Add a column with the hour.")
    step = int(changes[counts.argmax()])
    if step > DAY or (step < 60 and not asked.average_to):
        remedy = "steps of a day or less" if step > DAY else "average_to_hours=1"
        raise InputError(f"Its step is {step / HOUR:.3g} h, not a minute to a day. Give {remedy}.")
    if asked.hours is not None and abs(asked.hours * HOUR - step) > 5:
        raise InputError(
            f"Its times are {step / HOUR:g} h apart, but step_hours is {asked.hours:g}. Leave "
            "step_hours out. For longer steps, give average_to_hours=."
        )
    return step
