"""Reading a load or a wind record."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model import checks
from ..model.checks import MAX_MW, Floats, InputError
from ..model.load import Load, set_origin
from ..model.wind import MAX_SPEED, WindRecord
from . import series_columns
from .tables import vocabulary
from .tables.opening import Source, opened
from .tables.report import Reading, counted
from .tables.selection import Rows, Where, several
from .tables.summaries import drop_summaries
from .tables.table import Column, Table
from .times.day_per_row import days_across
from .times.even_steps import Steps, Timeline, even_steps
from .times.gaps import GAPS
from .times.places import added_over, warn_if_mixed
from .times.time_columns import Stamps, read_stamps


class LoadFromFile(Load):
    """A load, with the `reading` that says how it was understood."""

    reading: Reading

    def __repr__(self) -> str:
        return repr(self.reading)


class WindFromFile(WindRecord):
    """A wind record, with the `reading` that says how it was understood."""

    reading: Reading

    def __repr__(self) -> str:
        return repr(self.reading)


def read_load(
    path: Source,
    column: Column | Sequence[Column] | None = None,
    *,
    unit: str | None = None,
    subtract: Column | Sequence[Column] = (),
    step_hours: float | None = None,
    day_first: bool | None = None,
    gaps: str = "short",
    missing: float | Sequence[float] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
    add_over: Column | Sequence[Column] = (),
    average_to_hours: float | None = None,
) -> LoadFromFile:
    """The load in a text file, a spreadsheet or a DataFrame, in MW. See its `.reading`.

    Several columns are added up, and those in `subtract`, such as wind or solar output, are taken
    off. The other arguments settle what a file leaves open: see docs/files.md.

    >>> from io import StringIO
    >>> read_load(StringIO("Time;Load [GW]\\n00:00;1,5\\n00:30;1,25")).mw
    array([1500., 1250.])
    """
    options = sheet, encoding, separator, decimal, header_row, rows, where
    steps = _steps(step_hours, gaps, average_to_hours)._replace(can_add=True)
    column, subtract = several(column), several(subtract)
    with opened(path, _names_load, *options, by_place=_by_place(column + subtract)) as table:
        over = [table.find(name, "add_over") for name in several(add_over)]
        stamps = _times(table, day_first, steps, over)
        taken = [table.find(name, "subtract") for name in subtract]
        names = [table.find(name, "column") for name in column]
        if not names:
            others = series_columns.candidates(table, stamps.columns + taken + over)
            names = [series_columns.load_column(table, others)]
        if len({*names, *taken}) < len(names + taken):
            raise InputError("A column is named twice in column= and subtract=. Name each once.")
        sizes = vocabulary.POWER | vocabulary.ENERGY
        units = {name: series_columns.unit_of(table, name, unit, sizes) for name in names + taken}
        if len({u in vocabulary.ENERGY for u in units.values()}) > 1 or (
            None in units.values() and set(units.values()) - {None, "MW"}
        ):
            raise InputError(f"The columns are not in like units: {units}. Mend their headers.")
        values = {
            name: _values(table, stamps, name, missing) * sizes[unit or "MW"]
            for name, unit in units.items()
        }
        demand = np.sum([values[name] for name in names], axis=0)
        both = np.array([demand, demand - np.sum([values[name] for name in taken], axis=0)])
        if over:
            stamps, both = added_over(table, stamps, over, both)
        if taken:  # a row that lacks either is a gap in both, and is reported once
            quiet = replace(table, notes=[], warnings=[])
            gross = even_steps(quiet, stamps, both[0] + 0 * both[1], steps)
        series = even_steps(table, stamps, both[1], steps)
        if not over:
            warn_if_mixed(table, names + taken)
        read_as = units[names[0]] or "MW"
        hours = series.row_hours if read_as in vocabulary.ENERGY else 1
        if hours is None:
            raise InputError(
                "Its rows hold energy over uneven times, so their power is not known. Keep the "
                "rows of one step, with where= or rows=."
            )
        mw = series.values / hours
        if np.abs(mw).max() > (MAX_MW if units[names[0]] else 2e6):
            raise InputError(
                f"The load reaches {np.abs(mw).max():.3g} MW. Is it in kW? Give unit=."
            )
        if units[names[0]] is None and (series.row_hours or 0) > 12:
            table.warn(
                "No unit is named, so each day's value is taken as MW. If it is the day's energy, "
                'give unit="MWh" or "GWh".'
            )
        elif units[names[0]] is None:
            table.notes.append("No unit is named, so the load is taken as MW; if not, give unit=.")
        if series.step_hours > 1:
            table.notes.append(
                "Each value holds for its whole step, so peaks within a step are not seen."
            )
        if 0 < (zeros := np.count_nonzero(mw == 0)) < len(mw) / 10:
            table.notes.append(
                f"{counted(int(zeros), 'step')} of 0 MW kept; if missing, give missing=0."
            )
        load = LoadFromFile(mw, series.step_hours)
        set_origin(load, series.start, gross.values / hours if taken else None)
        summary = (
            f"{load.period_hours:g} h of load, mean {mw.mean():.6g} MW, peak {load.peak_mw:.6g} MW"
        )
        used = {"load": " + ".join(names)} | ({"subtracted": " + ".join(taken)} if taken else {})
        checks.assign(
            load, reading=table.reading(summary, **_details(used, read_as, stamps, series))
        )
    return load


def read_wind(
    path: Source,
    column: Column | Sequence[Column] | None = None,
    unit: str | None = None,
    *,
    step_hours: float | None = None,
    day_first: bool | None = None,
    gaps: str = "short",
    missing: float | Sequence[float] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_row: int | None = None,
    rows: Rows | None = None,
    where: Where | None = None,
    average_to_hours: float | None = None,
) -> WindFromFile:
    """The wind speeds in a text file, a spreadsheet or a DataFrame, in m/s. See its `.reading`.

    `unit` is "m/s", "km/h", "mph" or "knots". Two columns are the wind's two components. The other
    arguments are those of `read_load`.

    >>> from io import StringIO
    >>> read_wind(StringIO("Wind speed (km/h)\\n18\\n36")).speeds
    array([ 5., 10.])
    """
    options = sheet, encoding, separator, decimal, header_row, rows, where
    steps, column = _steps(step_hours, gaps, average_to_hours), several(column)
    with opened(path, _names_wind, *options, by_place=_by_place(column)) as table:
        stamps = _times(table, day_first, steps, [])
        name, *other = names = series_columns.wind_columns(table, stamps.columns, column)
        units = {series_columns.unit_of(table, each, unit, vocabulary.SPEEDS) for each in names}
        if len(units) > 1:
            raise InputError("The two components are not in one unit. If they are, give unit=.")
        unit = units.pop()
        values = [_values(table, stamps, each, missing, small=True) for each in names]
        speeds = (np.hypot(*values) if other else values[0]) * vocabulary.SPEEDS[unit or "m/s"]
        for row in np.flatnonzero((speeds < 0) | (speeds > MAX_SPEED))[:1]:
            remedy = (
                "If it is a component, give both in column=" if speeds[row] < 0 else "Check unit="
            )
            raise InputError(
                f"On {table.where(row)} the wind is {speeds[row]:g} m/s. {remedy}. If "
                f"{table.columns[name][row]} marks a gap, give it as missing=."
            )
        if other:
            table.notes.append("The speed is found from the two components.")
        series = even_steps(table, stamps, speeds, steps)
        warn_if_mixed(table, names)
        wind = WindFromFile(series.values, series.step_hours)
        if unit is None and wind.mean_speed > 12:
            raise InputError(
                f"{name!r} names no unit, and a mean of {wind.mean_speed:.3g} is high for m/s. "
                'Give unit="m/s", "km/h", "mph" or "knots".'
            )
        if unit is None:
            table.warn("No unit is named, so the wind is taken as m/s; if not, give unit=.")
        summary = f"{counted(len(wind.speeds), 'wind speed')}, mean {wind.mean_speed:.4g} m/s"
        details = _details({"wind": " and ".join(names)}, unit or "m/s", stamps, series)
        checks.assign(wind, reading=table.reading(summary, **details))
    return wind


def _names_load(text: str) -> bool:
    return vocabulary.says(vocabulary.LOAD, text) or bool(
        vocabulary.TIME.fullmatch(vocabulary.plain(text))
    )


def _names_wind(text: str) -> bool:
    return vocabulary.says(vocabulary.SPEED, text) or vocabulary.says(vocabulary.WIND, text)


def _by_place(columns: list[Column]) -> bool:
    return bool(columns) and not any(isinstance(column, str) for column in columns)


def _steps(hours: float | None, gaps: str, average_to: float | None) -> Steps:
    return Steps(
        hours if hours is None else checks.positive(hours, "step_hours", 24),
        checks.one_of(gaps, "gaps", GAPS),
        None if average_to is None else checks.number(average_to, "average_to_hours", 1 / 60, 24),
    )


def _times(table: Table, day_first: bool | None, steps: Steps, over: list[str]) -> Stamps:
    checks.one_of(day_first, "day_first", (None, True, False))
    drop_summaries(table)
    days_across(table, over)
    if len(table.lines) > checks.MAX_STEPS:
        raise InputError(f"It has over {checks.MAX_STEPS:,} rows, which is the limit. Use fewer.")
    return read_stamps(table, day_first, steps.hours)


def _values(table: Table, stamps: Stamps, name: str, missing: Any, small: bool = False) -> Floats:
    markers = [checks.number(marker, "A marker in missing=") for marker in several(missing)]
    values = series_columns.without_markers(table, name, table.numbers(name, small=small), markers)
    untimed = len(values) > 4 if stamps.seconds is None else np.isnan(stamps.seconds[-1])
    if untimed and values[-1] > 0 and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-4):
        table.warn(f"Left out {table.where(-1)}, which is the sum of the others.")
        values[-1] = np.nan
    if stamps.seconds is None and len(rest := values[1:][~np.isnan(values[1:])]) > 20:
        middle = (rest.max() + rest.min()) / 2
        if values[0] % 1 == 0 and abs(values[0] - middle) > np.ptp(rest) > 0:
            table.warn(
                f"The {values[0]:g} on {table.where(0)} is far from the other values. If it is "
                "part of the header, give header_row= or rows=."
            )
    return values


def _details(used: dict[str, str], unit: str, stamps: Stamps, series: Timeline) -> dict[str, Any]:
    timed = {"time": ", ".join(stamps.columns)} if stamps.seconds is not None else {}
    span = {"step_hours": series.step_hours, "start": series.start, "end": series.end}
    return {"columns": used | timed, "unit": unit} | span
