"""Reading a table of generating units."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..model import checks
from ..model.checks import MAX_UNITS, Floats, InputError
from ..model.units import Unit, fleet
from . import series_columns
from .tables import cells, vocabulary
from .tables.opening import Source, opened
from .tables.report import Reading, counted, some
from .tables.selection import Rows, Where
from .tables.summaries import drop_summaries
from .tables.table import Column, Table
from .unit_columns import find_roles
from .unit_doubts import report_unused
from .unit_rates import mean_times, outage_rates

_SUM = "Left out, as the sum of the rows above"


class UnitsFromFile(tuple[Unit, ...]):
    """Units, with the `reading` that says how they were understood."""

    reading: Reading

    def __repr__(self) -> str:
        return repr(self.reading)


def read_units(
    path: Source,
    *,
    capacity: Column | None = None,
    count: Column | None = None,
    outage_rate: Column | None = None,
    availability: Column | None = None,
    mttf: Column | None = None,
    mttr: Column | None = None,
    failure_rate: Column | None = None,
    repair_rate: Column | None = None,
    name: Column | None = None,
    unit: str | None = None,
    percent: bool | None = None,
    rates_per: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
) -> UnitsFromFile:
    """The units in a text file, a spreadsheet or a DataFrame, as a tuple. See its `.reading`.

    The arguments from `capacity` to `name` each name a column, or with "" say that there is none.
    `unit` is that of the capacity, `percent` says whether outage rates are percentages, and
    `rates_per` is "year" or "hour" for failure and repair rates. See docs/files.md.

    >>> from io import StringIO
    >>> read_units(StringIO("Size (MW);Count;FOR (%)\\n100;2;2,5"))[0]
    Unit(100, 0.025, count=2)
    """
    checks.one_of(percent, "percent", (None, True, False))
    checks.one_of(rates_per, "rates_per", (None, *vocabulary.HOURS))
    given = capacity, count, outage_rate, availability, mttf, mttr, failure_rate, repair_rate, name
    options = sheet, encoding, separator, decimal, header_row, rows, where
    with opened(path, _is_header, *options, most_rows=MAX_UNITS) as table:
        drop_summaries(table)
        used = find_roles(table, dict(zip(vocabulary.UNIT_COLUMNS, given, strict=True)))
        unit = series_columns.unit_of(table, used["capacity"], unit, vocabulary.POWER)
        if unit is None:
            table.notes.append("No unit is named, so capacity is taken as MW; if not, give unit=.")
        mw = table.numbers(used["capacity"]) * vocabulary.POWER[unit or "MW"]
        counts = table.numbers(used["count"]) if "count" in used else np.ones(len(mw))
        up, down = mean_times(table, used, rates_per)
        with np.errstate(all="ignore"):
            rate = outage_rates(table, used, percent, implied := down / (up + down))
        units = UnitsFromFile(_units(table, used, np.array([mw, counts, rate, up, down]).T))
        fleet(units)
        if not units:
            raise InputError(
                f"No row is a unit that can be used. {' '.join(table.warnings)} Add one."
            )
        rate = np.where(np.isnan(rate), implied, rate)
        report_unused(table, used, rate, seek_count=count is None and "count" not in used)
        total = math.fsum(u.capacity_mw * u.count for u in units)
        summary = f"{counted(sum(u.count for u in units), 'unit')}, {total:.10g} MW"
        units.reading = table.reading(summary, used, unit=unit or "MW")
    return units


def _is_header(text: str) -> bool:
    return any(
        pattern.fullmatch(vocabulary.bare(text)) for pattern in vocabulary.UNIT_COLUMNS.values()
    )


def _rows_that_say(table: Table, *patterns: re.Pattern[str]) -> Iterator[set[int]]:
    """For each pattern, the rows that have one of its words in a column of text."""
    texts = [column for name, column in table.columns.items() if table.kind(name) == "text"]
    plain = {cell: vocabulary.plain(cell) for cell in set().union(*texts)}
    for pattern in patterns:
        found = {cell for cell, text in plain.items() if pattern.search(text)}
        yield {row for column in texts for row, cell in enumerate(column) if cell in found}


def _sums(numbers: Floats, names: list[str], labelled: set[int]) -> set[int]:
    """The rows that look like totals, and whose capacity is the sum of the rows above."""
    only_last_unnamed = all(names[:-1]) and not names[-1]
    sums = set()
    # Sizes added up with and without their counts: from the top, and since the last total.
    running = np.zeros((2, 2))
    for row, (mw, count) in enumerate(np.nan_to_num(numbers[:, :2]).tolist()):
        if np.isnan(numbers[row, 2:]).all():
            likely = (
                not names[row] or row in labelled or vocabulary.says(vocabulary.TOTAL, names[row])
            )
        else:
            likely = row in labelled or (only_last_unnamed and not names[row] and row > 1)
        if likely and mw and np.isclose(mw, running, rtol=1e-9).any():
            sums.add(row)
            running[1] = 0
        else:
            running += mw, mw * count
    return sums


def _units(table: Table, used: dict[str, str], numbers: Floats) -> list[Unit]:
    """A unit for each row of capacity, count, outage rate, MTTF and MTTR that is one."""
    weather, idle, labelled = _rows_that_say(
        table, vocabulary.WEATHER_DRIVEN, vocabulary.OUT_OF_SERVICE, vocabulary.SUM
    )
    names = [""] * len(numbers)
    if "name" in used:
        names = list(map(cells.shown, table.columns[used["name"]]))
    with np.errstate(all="ignore"):
        sums = _sums(numbers, names, labelled)
    units: list[Unit] = []
    remarks: dict[str, list[tuple[str, float]]] = {}
    for row, values in enumerate(numbers.tolist()):
        mw, count, rate, up, down = (None if math.isnan(value) else value for value in values)
        up, down = (None, None) if not up and not down else (up, down)
        no_data = rate is None and up is None and down is None
        if mw == 0 or count == 0 or (mw is None and no_data):
            remark = "Left out, with no capacity"
        elif row in weather and not rate and not (up and down):
            remark = "Left out, as wind, solar or storage with no outage rate"
        elif row in sums:
            remark = _SUM if no_data else f"{_SUM}, although it has an outage rate"
        else:
            units.append(_unit(table.where(row), names[row], mw, count, rate, up, down))
            if row in weather:
                remark = "Counted at full power whatever the weather or the charge"
            elif row in idle:
                remark = "Counted, although marked as not in service"
            elif units[-1].outage_rate == 0:
                remark = "Counted as always available"
            else:
                continue
        row_mw = (mw or 0) * (1 if count is None or row in sums else count)
        remarks.setdefault(remark, []).append((names[row] or table.where(row), row_mw))
    for remark, rows in remarks.items():
        total = sum(mw for _, mw in rows)
        note = f"{remark}: {some([name for name, _ in rows], 4)} ({total:.8g} MW)."
        (table.warn if total and remark != _SUM else table.notes.append)(note)
    return units


def _unit(place: str, name: str, mw: Any, count: Any, rate: Any, up: Any, down: Any) -> Unit:
    try:
        if mw is None or count is None:
            raise InputError(f"The {'capacity' if mw is None else 'count'} is empty. Fill it in.")
        return Unit(mw, rate, count=count, mttf=up, mttr=down, name=name or None)
    except InputError as error:
        raise InputError(f"On {place}: {error}") from None
