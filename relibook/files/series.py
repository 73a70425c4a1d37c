"""Reading a load or a wind record."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model import checks
from ..model.checks import MAX_MW, Floats, InputError
from ..model.load import Load, set_origin
from ..model.wind import MAX_SPEED, WindRecord
from . import series_columns
from .tables import layout, vocabulary
from .tables.opening import Source, opened
from .tables.report import Reading, counted
from .tables.table import Column, Table
from .times.day_per_row import days_across
from .times.even_steps import GAPS, Timeline, even_steps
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
) -> LoadFromFile:
    """The load in a text file, a spreadsheet or a DataFrame, in MW. See its `.reading`.

    Several columns are added up, and those in `subtract`, such as wind or solar output, are taken
    off. The other arguments settle what a file leaves open: see docs/files.md.

    >>> from io import StringIO
    >>> read_load(StringIO("Time;Load [GW]\\n00:00;1,5\\n00:30;1,25")).mw
    array([1500., 1250.])
    """
    with opened(path, _names_load, sheet, encoding, separator, decimal) as table:
        stamps, step_hours = _times(table, day_first, step_hours, gaps)
        taken = [table.find(name, "subtract") for name in _several(subtract)]
        names = [table.find(name, "column") for name in _several(column)]
        if not names:
            others = series_columns.candidates(table, stamps.columns + taken)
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
        output = np.sum([values[name] for name in taken], axis=0)
        if taken:  # a row that lacks either is a gap in both, and is reported once
            gross = even_steps(
                replace(table, notes=[], warnings=[]), stamps, demand + 0 * output, step_hours, gaps
            )
        series = even_steps(table, stamps, demand - output, step_hours, gaps)
        read_as = units[names[0]] or "MW"
        hours = series.step_hours if read_as in vocabulary.ENERGY else 1
        mw = series.values / hours
        if np.abs(mw).max() > (MAX_MW if units[names[0]] else 2e6):
            raise InputError(
                f"The load reaches {np.abs(mw).max():.3g} MW. Is it in kW? Give unit=."
            )
        if units[names[0]] is None:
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
    column: Column | None = None,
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
) -> WindFromFile:
    """The wind speeds in a text file, a spreadsheet or a DataFrame, in m/s. See its `.reading`.

    `unit` is "m/s", "km/h", "mph" or "knots". The other arguments are those of `read_load`.

    >>> from io import StringIO
    >>> read_wind(StringIO("Wind speed (km/h)\\n18\\n36")).speeds
    array([ 5., 10.])
    """
    with opened(path, _names_wind, sheet, encoding, separator, decimal) as table:
        stamps, step_hours = _times(table, day_first, step_hours, gaps)
        if column is None:
            name = series_columns.wind_column(series_columns.candidates(table, stamps.columns))
        else:
            name = table.find(column, "column")
        unit = series_columns.unit_of(table, name, unit, vocabulary.SPEEDS)
        speeds = (
            _values(table, stamps, name, missing, small=True) * vocabulary.SPEEDS[unit or "m/s"]
        )
        for row in np.flatnonzero((speeds < 0) | (speeds > MAX_SPEED))[:1]:
            raise InputError(
                f"On {table.where(row)} the wind is {speeds[row]:g} m/s. Check unit=. If "
                f"{table.columns[name][row]} marks a gap, give it as missing=."
            )
        series = even_steps(table, stamps, speeds, step_hours, gaps)
        wind = WindFromFile(series.values, series.step_hours)
        if unit is None and wind.mean_speed > 12:
            raise InputError(
                f"{name!r} names no unit, and a mean of {wind.mean_speed:.3g} is high for m/s. "
                'Give unit="m/s", "km/h", "mph" or "knots".'
            )
        if unit is None:
            table.warn("No unit is named, so the wind is taken as m/s; if not, give unit=.")
        summary = f"{counted(len(wind.speeds), 'wind speed')}, mean {wind.mean_speed:.4g} m/s"
        details = _details({"wind": name}, unit or "m/s", stamps, series)
        checks.assign(wind, reading=table.reading(summary, **details))
    return wind


def _names_load(text: str) -> bool:
    return vocabulary.says(vocabulary.LOAD, text) or bool(
        vocabulary.TIME.fullmatch(vocabulary.plain(text))
    )


def _names_wind(text: str) -> bool:
    return vocabulary.says(vocabulary.SPEED, text) or vocabulary.says(vocabulary.WIND, text)


def _several(given: Any) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def _times(
    table: Table, day_first: bool | None, step_hours: float | None, gaps: str
) -> tuple[Stamps, float | None]:
    checks.one_of(gaps, "gaps", GAPS)
    checks.one_of(day_first, "day_first", (None, True, False))
    if step_hours is not None:
        step_hours = checks.positive(step_hours, "step_hours", 24)
    layout.drop_summaries(table)
    days_across(table)
    return read_stamps(table, day_first, step_hours), step_hours


def _values(table: Table, stamps: Stamps, name: str, missing: Any, small: bool = False) -> Floats:
    markers = [checks.number(marker, "A marker in missing=") for marker in _several(missing)]
    values = series_columns.without_markers(table, name, table.numbers(name, small=small), markers)
    untimed = len(values) > 4 if stamps.seconds is None else np.isnan(stamps.seconds[-1])
    if untimed and values[-1] > 0 and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-4):
        table.warn(f"Left out {table.where(-1)}, which is the sum of the others.")
        values[-1] = np.nan
    return values


def _details(used: dict[str, str], unit: str, stamps: Stamps, series: Timeline) -> dict[str, Any]:
    timed = {"time": ", ".join(stamps.columns)} if stamps.seconds is not None else {}
    span = {"step_hours": series.step_hours, "start": series.start, "end": series.end}
    return {"columns": used | timed, "unit": unit} | span
