"""Reading a table of generating units."""

import math
from typing import Any

import numpy as np

from ..model import checks
from ..model.checks import MAX_UNITS, Floats, InputError
from ..model.units import Unit, fleet
from . import cells, columns, layout, words
from .reading import Reading, counted, some
from .source import Source, opened
from .table import Column, Table, listed

_FAILURE_DATA = ("outage_rate", "availability", "mttf", "mttr", "failure_rate", "repair_rate")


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
    checks.one_of(rates_per, "rates_per", (None, *words.HOURS))
    given = capacity, count, outage_rate, availability, mttf, mttr, failure_rate, repair_rate, name
    with opened(path, _is_header, sheet, encoding, separator, decimal, MAX_UNITS) as table:
        layout.drop_summaries(table)
        used = _roles(table, dict(zip(words.UNIT_COLUMNS, given, strict=True)))
        unit = columns.unit_of(table, used["capacity"], unit, words.POWER)
        if unit is None:
            table.notes.append("No unit is named, so capacity is taken as MW; if not, give unit=.")
        mw = table.numbers(used["capacity"]) * words.POWER[unit or "MW"]
        counts = table.numbers(used["count"]) if "count" in used else np.ones(len(mw))
        up, down = _mean_times(table, used, rates_per)
        with np.errstate(all="ignore"):
            rate = _outage_rates(table, used, percent, down / (up + down))
        units = UnitsFromFile(_units(table, used, np.array([mw, counts, rate, up, down]).T))
        fleet(units)
        if not units:
            raise InputError(
                f"No row is a unit that can be used. {' '.join(table.warnings)} Add one."
            )
        if unused := [column for column in table.columns if column not in used.values()]:
            table.notes.append(f"Columns not used: {some([repr(c) for c in unused])}.")
        total = math.fsum(u.capacity_mw * u.count for u in units)
        summary = f"{counted(sum(u.count for u in units), 'unit')}, {total:.10g} MW"
        units.reading = table.reading(summary, used, unit=unit or "MW")
    return units


def _is_header(text: str) -> bool:
    return any(pattern.fullmatch(words.bare(text)) for pattern in words.UNIT_COLUMNS.values())


def _roles(table: Table, given: dict[str, Column | None]) -> dict[str, str]:
    """The column for each quantity that has one."""
    used = {role: table.find(c, role) for role, c in given.items() if c not in (None, "")}
    free = [c for c in table.columns if c not in used.values() and table.kind(c) != "missing"]
    numeric = [c for c in free if table.kind(c) == "number"]
    todo = [role for role in given if given[role] is None]
    for whole in (True, False):
        for role in (role for role in todo if role not in used):
            found = [c for c in free if c not in used.values() and _fits(role, c, whole)]
            found = found if whole or role == "name" else [c for c in found if c in numeric]
            if len(found) > 1 and role != "name":
                raise InputError(
                    f"Which column is the {role}: {listed(found)}? Choose with {role}=."
                )
            if found and (role != "name" or whole):
                used[role] = found[0]
    rest = [c for c in numeric if c not in used.values()]
    if "capacity" not in used:
        found = [
            c for c in rest if not words.bare(c) and words.POWER.keys() & set(words.measures(c))
        ]
        if len(found) != 1:
            raise InputError(
                f"Which column is the capacity: {listed(list(table.columns))}? Choose with capacity=."
            )
        used["capacity"] = found[0]
    if "count" in todo and "count" not in used:
        used |= _count_or_serial(table, [c for c in rest if c not in used.values()])
    if (
        "count" in used
        and given["capacity"] is None
        and words.says(words.TOTAL, used["capacity"].lower().replace("max", ""))
        and not _fits("capacity", used["capacity"], True)
    ):
        raise InputError(
            f"Is {used['capacity']!r} the size of one unit, or of the whole row? If of one, give "
            f"capacity={used['capacity']!r}. If not, add a column with the size of one."
        )
    if not used.keys() & set(_FAILURE_DATA):
        raise InputError(
            f"None of {listed(list(table.columns))} is known as an outage rate. Name the column "
            "with outage_rate=, availability=, or mttf= and mttr=."
        )
    return {role: used[role] for role in given if role in used}


def _fits(role: str, header: str, whole: bool) -> bool:
    pattern, bare = words.UNIT_COLUMNS[role], words.bare(header)
    if whole:
        return bool(pattern.fullmatch(bare))
    # "FOR" and "q" are also ordinary words, so inside a longer header only capitals count.
    text = words.plain(header.replace(" for ", " ").replace("Q ", " "))
    return bool(pattern.search(text)) and not words.NOT_THIS_COLUMN.search(text)


def _count_or_serial(table: Table, names: list[str]) -> dict[str, str]:
    """A header such as "Number" may count the units in its row, or only number the rows."""
    for name in (n for n in names if words.COUNT_OR_SERIAL.fullmatch(words.plain(n))):
        values = table.numbers(name)
        rising = len(values) > 1 and bool(np.all(np.diff(values) > 0))
        first = name == next(iter(table.columns))
        if not rising or (not first and len(values) < 3) or words.plain(name) == "units":
            return {"count": name}
        if not (first and words.SERIAL.fullmatch(words.plain(name))):
            raise InputError(
                f"Does {name!r} count the units in each row, or number the rows? Give "
                f'count={name!r} or count="".'
            )
    return {}


def _mean_times(table: Table, used: dict[str, str], rates_per: str | None) -> list[Floats]:
    """MTTF and MTTR in hours, from the times or else from the rates."""
    result = []
    for time, rate in (("mttf", "failure_rate"), ("mttr", "repair_rate")):
        name = used.get(time) or used.get(rate)
        if name is None:
            result.append(np.full(len(table.lines), np.nan))
            continue
        per = [words.HOURS[unit] for unit in words.measures(name) if unit in words.HOURS]
        if time in used:
            used.pop(rate, None)
            result.append(table.numbers(name) * (per or [1])[0])
            continue
        if rates_per is None and (len(per) != 1 or any(c in name for c in ("%", "00"))):
            raise InputError(
                f'Is {name!r} per year or per hour? Give rates_per="year" or "hour". If it is a '
                f"probability, give outage_rate={name!r}."
            )
        with np.errstate(divide="ignore", over="ignore"):
            result.append((words.HOURS[rates_per] if rates_per else per[0]) / table.numbers(name))
    return result


def _outage_rates(
    table: Table, used: dict[str, str], percent: bool | None, implied: Floats
) -> Floats:
    rates = {}
    for role in ("outage_rate", "availability"):
        if role in used:
            values = table.numbers(used[role], small=True)
            available = role == "availability"
            expected = 1 - implied if available else implied
            if (
                _in_percent(table, used[role], values, expected, available)
                if percent is None
                else percent
            ):
                values = np.array([float(f"{value / 100:.15g}") for value in values])
                table.notes.append(f"Read {used[role]!r} as percentages.")
            rates[role] = np.round(1 - values, 14) if available else values
    first, last = (
        [*rates.values()][:1] or [np.nan * implied],
        [*rates.values()][-1:] or [np.nan * implied],
    )
    for row in np.flatnonzero(np.abs(first[0] - last[0]) > 0.0051)[:1]:
        raise InputError(
            f"On {table.where(row)} the outage rate and the availability do not add up to 1. Mend "
            'one, or give availability="" to use the outage rate alone.'
        )
    return np.where(np.isnan(first[0]), last[0], first[0])


def _in_percent(table: Table, name: str, values: Floats, expected: Floats, available: bool) -> bool:
    """Whether a column of probabilities holds percentages. If that is doubtful, ask."""
    column = [cell for cell, value in zip(table.columns[name], values, strict=True) if value > 0]
    signs = [str(cell).endswith("%") for cell in column]
    marked, seen = "%" in words.measures(name), values[values > 0]
    if not column or all(signs):
        return bool(column)
    if any(signs) and not marked:
        raise InputError(f"Only some cells of {name!r} have a % sign. Write them all alike.")
    if len(ratio := (values / expected)[(expected > 0) & (values > 0)]):
        return bool(np.median(ratio) > 10)
    if seen.max() > 1 and (marked or seen.min() >= (1.01 if available else 0.3)):
        return True
    if marked and not available and seen.max() >= 0.3:
        return True
    if not marked and seen.max() <= 1 and (available or seen.max() < 1):
        return False
    raise InputError(
        f"{name!r} runs from {seen.min():g} to {seen.max():g}. Are those percentages or fractions? "
        "Write them all alike, and give percent=True or percent=False."
    )


def _units(table: Table, used: dict[str, str], numbers: Floats) -> list[Unit]:
    texts = [column for name, column in table.columns.items() if table.kind(name) == "text"]
    labels = {cell for column in texts for cell in column}
    driven = {cell for cell in labels if words.says(words.WEATHER_DRIVEN, cell)}
    units: list[Unit] = []
    remarks: dict[str, list[tuple[str, float]]] = {}
    for row, values in enumerate(numbers.tolist()):
        mw, count, rate, up, down = (None if math.isnan(value) else value for value in values)
        name = cells.shown(table.columns[used["name"]][row]) if "name" in used else ""
        up, down = (None, None) if not up and not down else (up, down)
        weather = any(column[row] in driven for column in texts)
        no_data = rate is None and up is None and down is None
        so_far = (
            sum(u.capacity_mw * n for u in units for n in [u.count if grouped else 1])
            for grouped in (0, 1)
        )
        if mw == 0 or count == 0 or (mw is None and no_data):
            remark = "Left out, with no capacity"
        elif weather and not rate and not (up and down):
            remark = "Left out, as wind, solar or storage with no outage rate"
        elif (
            no_data
            and (not name or words.TOTAL.match(words.plain(name)))
            and any(math.isclose(mw or 0, s) for s in so_far)
        ):
            remark = "Left out, as the sum of the rows above"
        else:
            units.append(_unit(table.where(row), name, mw, count, rate, up, down))
            remark = "Counted as always available" if units[-1].outage_rate == 0 else ""
            remark = (
                "Counted at full power whatever the weather or the charge" if weather else remark
            )
        remarks.setdefault(remark, []).append(
            (name or table.where(row), (mw or 0) * (count if count is not None else 1))
        )
    for remark, rows in remarks.items():
        if remark:
            total = sum(mw for _, mw in rows)
            note = f"{remark}: {some([name for name, _ in rows], 4)} ({total:.8g} MW)."
            (table.warn if total and "sum of" not in remark else table.notes.append)(note)
    return units


def _unit(place: str, name: str, mw: Any, count: Any, rate: Any, up: Any, down: Any) -> Unit:
    try:
        if mw is None or count is None:
            raise InputError(f"The {'capacity' if mw is None else 'count'} is empty. Fill it in.")
        return Unit(mw, rate, count=count, mttf=up, mttr=down, name=name or None)
    except InputError as error:
        raise InputError(f"On {place}: {error}") from None
