"""Tables with several rows for one time: one for each place, or each kind of report."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...model.checks import Floats, InputError
from ..tables import cells, vocabulary
from ..tables.report import counted
from ..tables.table import Table, listed
from .time_columns import Stamps


def advice(table: Table, stamps: Stamps, row: int, other: int, can_add: bool) -> str:
    """How to keep one kind of row, if a column of labels tells `row` from the `other`."""

    def is_label(name: str) -> bool:
        column = table.columns[name]
        whole = table.kind(name) == "text" or str(cells.shown(column[row])).isdigit()
        repeats = 2 if whole else 10
        return column[row] != column[other] and repeats * len(set(column)) <= len(column)

    def merit(name: str) -> tuple[bool, int, int]:
        """Words are best, then what best tells the rows of one time apart, then few kinds."""
        column = table.columns[name][:5000]
        times = np.zeros(0) if stamps.seconds is None else stamps.seconds
        apart = len(set(zip(times, column, strict=False)))
        return table.kind(name) == "text", apart, -len(set(column))

    names = [name for name in table.columns if name not in stamps.columns and is_label(name)]
    if not names:
        return ""
    name = max(names, key=merit)
    adding = f"add them up with add_over={name!r}, or " * can_add
    kept = {name: cells.shown(Counter(table.columns[name]).most_common(1)[0][0])}
    return f"The rows differ in {name!r}: {adding}keep one kind with where={kept}. "


def warn_if_mixed(table: Table, used: list[str]) -> None:
    """Rows of several places that share no time would pass for one series."""
    for name, column in table.columns.items():
        named = name not in used and vocabulary.is_place(name)
        if named and 1 < len(places := Counter(filter(None, column))) <= len(column) / 2:
            shown = [cells.shown(place) for place in places]
            table.warn(
                f"The rows of {listed(shown)} are read as one series. To keep one, give "
                f"where={ {name: shown[0]} }."
            )


def sum_of_others(series: Sequence[Floats]) -> int | None:
    """Which of three or more series is the sum of the others, if just one is."""
    if len(series) < 3:
        return None
    values = np.nan_to_num(series)
    fits = np.abs(2 * values - values.sum(axis=0)) <= 1e-3 * np.abs(values).sum(axis=0) + 1e-9
    totals = np.flatnonzero(fits.mean(axis=1) > 0.95)
    return int(totals[0]) if len(totals) == 1 else None


def added_over(
    table: Table, stamps: Stamps, over: list[str], values: Floats
) -> tuple[Stamps, Floats]:
    """Keep one row for each time, with the sum of each row of `values` over all the places.

    A time that lacks a place has no sum: it is a gap.
    """
    if stamps.seconds is None:
        raise InputError("add_over= adds the rows of one time, but there are no times. Add them.")
    if (blank := np.isnan(stamps.seconds) & np.isnan(values).all(axis=0)).any():  # as a trailer is
        table.keep(np.flatnonzero(~blank).tolist())
        return added_over(
            table, stamps._replace(seconds=stamps.seconds[~blank]), over, values[:, ~blank]
        )
    labels = zip(*(map(cells.shown, table.columns[name]) for name in over), strict=True)
    place, places = pd.factorize(np.array([", ".join(label) for label in labels], object))
    frame = pd.DataFrame({"time": np.rint(stamps.seconds), "place": place})
    # As the clocks go back, every place has an hour twice.
    frame["turn"] = frame.groupby(["time", "place"], dropna=False).cumcount()
    group = frame.groupby(["time", "turn"], dropna=False, sort=False).ngroup().to_numpy(np.intp)
    _, rows, counts = np.unique(group, return_index=True, return_counts=True)
    whole = counts == len(places)
    for row in rows[~whole & (frame.turn.to_numpy()[rows] > 0)][:1]:
        first = int(((frame.time == frame.time[row]) & (place == place[row])).argmax())
        raise InputError(
            f"{places[place[row]]!r} has two rows for one time, on {table.where(first)} and "
            f"{table.where(row)}. {advice(table, stamps, first, row, False)}If one is a mistake, delete it."
        )
    if not whole.any():
        raise InputError(
            f"No time has a row for each of {listed(places.tolist())}. Choose another column for "
            "add_over=, or keep the places that share their times with where=."
        )
    some = np.flatnonzero(np.isin(group, np.flatnonzero(whole)[:2000]))
    by_place = values[0, some[np.lexsort((group[some], place[some]))]].reshape(len(places), -1)
    if (total := sum_of_others(list(by_place))) is not None:
        raise InputError(
            f"{places[total]!r} is already the sum of the others. Keep it alone, with "
            f"where={dict(zip(over, places[total].split(', ', len(over) - 1), strict=True))}."
        )
    table.notes.append(f"Added up the rows of {listed(places.tolist())}.")
    varying = by_place[np.ptp(by_place, axis=1) > 0]
    if len(np.unique(varying, axis=0)) < len(varying):
        table.warn("Some places have the very same values. If they overlap, keep some with where=.")
    if not whole.all():
        table.warn(f"{counted(int((~whole).sum()), 'time')} had no row for some place, so no sum.")
    table.merged = table.lines[0], table.lines[-1]
    table.keep(rows.tolist())
    sums = np.array([np.bincount(group, row) for row in values])
    return stamps._replace(seconds=stamps.seconds[rows]), np.where(whole, sums, np.nan)
