"""Tables with a row for each day, and a column for each hour."""

import re

import numpy as np

from ...model.checks import MAX_STEPS, InputError
from ..tables import cells, vocabulary
from ..tables.cells import Cell
from ..tables.table import Table
from .time_columns import time_part

# Such as 7, HE7, 7时, 07:15, T0715 or 07-08, perhaps with a unit in brackets.
_HOUR = re.compile(
    r"(?i)(?:h|he|hr|hour|t|p)?[ _]?(?P<hour>\d\d?)(?:h|时|点|:?(?P<minute>\d\d)(?::00)?)?"
    r"(?: ?[-–~] ?[\d:]+h?)?(?P<unit> ?[(\[].*[)\]])?"
)


def days_across(table: Table, over: list[str]) -> None:
    """If the table is of this kind, turn it into one with a row for each step, and its place `over`."""
    matches = [match for name in table.columns if (match := _HOUR.fullmatch(name))]
    if len(matches) not in (24, 25, 48, 96) or len({match["unit"] for match in matches}) > 1:
        return
    starts = [int(match["hour"]) + int(match["minute"] or 0) / 60 for match in matches]
    starts[-1] = starts[-1] or 24
    if np.ptp(np.diff(starts)) > 1e-9 or starts[0] > 1:
        return
    names = [match.string for match in matches]
    steps = 24 if len(names) == 25 else len(names)  # the 25th hour is for a clock change
    if len(names) == 25 and "missing" not in map(cells.kind, table.columns[names[-1]]):
        return
    if len(table.lines) * steps > MAX_STEPS:
        raise InputError(f"It has over {MAX_STEPS:,} values, which is the limit. Use fewer.")
    rows: list[int] = []
    times: list[Cell] = []
    values: list[Cell] = []
    for row, day in enumerate(zip(*(table.columns[name] for name in names), strict=True)):
        for step, cell in enumerate(day):
            if step < steps or cells.kind(cell) != "missing":
                minute = step * 1440 // steps
                rows.append(row)
                times.append(cells.tidy(f"{minute // 60}:{minute % 60:02}"))
                values.append(cell)
    others = [name for name in table.columns if name not in names]
    table.columns = {
        name: table.columns[name] for name in others if _describes_row(table, name) or name in over
    }
    table.keep(rows)
    table.columns |= {"time of day": times, f"{names[0]} to {names[-1]}": values}
    table.notes.append(f"Read each row as one day of {steps} steps.")


def _describes_row(table: Table, name: str) -> bool:
    return (
        bool(time_part(name))
        or table.kind(name) == "stamp"
        or vocabulary.says(vocabulary.UNIT, name)
        or vocabulary.is_place(name)
    )
