"""Hours that a clock skips or repeats, and calendars with no 29 February."""

import numpy as np

from ...model.checks import Ints
from ..tables.report import some
from ..tables.table import Table
from .date_text import DAY, HOUR, when


def _clocks_may_change(seconds: int) -> bool:
    """Clocks change in spring and autumn, in the first hours of a Sunday.

    Where a day's hours are numbered up to 23 or 25, the change shows at that Sunday's end.
    """
    moment = when(seconds + HOUR)
    night = (moment.weekday() == 6 and moment.hour <= 4) or (
        moment.weekday() == 0 and moment.hour <= 1
    )
    return night and moment.month in (3, 4, 9, 10, 11)


def skip_absent_hours(table: Table, time: Ints, rows: Ints, step: int, local: bool) -> None:
    """Move the times so that clock changes, and a calendar with no 29 February, leave no mark."""
    sorted_time = time[rows]
    change, shift = np.diff(sorted_time), np.zeros(len(rows), np.int64)
    for i in np.flatnonzero(change == DAY + step)[:1000]:
        if f"{when(sorted_time[i] + step + DAY // 2):%m%d}" == "0229":
            shift[i + 1 :] -= DAY
            table.notes.append("29 February is absent, and was not filled.")
    if local and HOUR % step == 0:
        skipped = [
            i
            for i in np.flatnonzero(change == HOUR + step)
            if _clocks_may_change(sorted_time[i] + step)
        ]
        for i in skipped:
            shift[i + 1 :] -= HOUR
        again = np.flatnonzero(change == 0) + 1
        runs = np.split(again, np.flatnonzero(np.diff(sorted_time[again]) != step) + 1)
        repeated = [
            r for r in runs if len(r) == HOUR // step and _clocks_may_change(sorted_time[r[0]])
        ]
        for run in repeated:
            shift[run[:-1]] += HOUR
            shift[run[-1] :] += HOUR
        for places, what in ((skipped, "skipped"), ([run[0] for run in repeated], "kept twice")):
            if places:
                days = some([f"{when(sorted_time[i]):%Y-%m-%d}" for i in places], 4)
                table.notes.append(f"Took it that the clocks changed on {days}: an hour is {what}.")
    time[rows] += shift
