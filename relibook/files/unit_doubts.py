"""Columns of a table of units that may matter, although nothing was read from them."""

import numpy as np

from ..model.checks import Floats
from .tables import vocabulary
from .tables.report import some
from .tables.table import Table, listed


def report_unused(table: Table, used: dict[str, str], rate: Floats, seek_count: bool) -> None:
    """List the unused columns. Warn of one whose numbers look like counts or probabilities."""
    unused = [name for name in table.columns if name not in used.values()]
    if unused:
        table.notes.append(f"Columns not used: {some([repr(name) for name in unused])}.")
    rated = used.get("outage_rate") or used.get("availability")
    in_percent = bool(rated and np.any(table.glance(rated) > 1))
    counts, chances = [], []
    for name in (name for name in unused if table.kind(name) == "number"):
        values = table.glance(name)
        seen, measures = values[~np.isnan(values)], set(vocabulary.measures(name))
        if not seen.any() or seen.min() < 0:
            continue
        if vocabulary.says(vocabulary.DERATED, name):
            chances.append(name)
        elif measures - {"%", "fraction"} or _is_something_else(name):
            continue
        elif not measures and not (seen % 1).any():
            first = name == next(iter(table.columns))
            counts += [name] * (seek_count and _could_count(seen, first))
            chances += [name] * bool(in_percent and seen.min() == 0 and 1 < seen.max() <= 30)
        elif seen.max() <= (30 if in_percent or "%" in measures else 0.3):
            scale = 100 if seen.max() > 1 else 1
            repeats_rate = np.allclose(values / scale, rate[: len(values)], rtol=0.05)
            chances += [name] * (not repeats_rate)
    if counts:
        table.warn(
            f"Each row is taken as one unit, but {listed(counts)} may count the units in it. Give "
            f'count={counts[0]!r} if so, or count="" if not.'
        )
    if chances:
        table.warn(
            f"Each unit is taken as fully up or fully down, but {listed(chances)} may describe a "
            "derated state. If so, build those units with MultiStateUnit."
        )


def _is_something_else(name: str) -> bool:
    roles = (vocabulary.UNIT_COLUMNS[role] for role in ("capacity", "mttf", "mttr"))
    others = vocabulary.NOT_THIS_COLUMN, vocabulary.OTHER_UNIT_DATA, *roles
    return any(vocabulary.says(pattern, name) for pattern in others)


def _could_count(values: Floats, first: bool) -> bool:
    """Whether whole numbers are small, and do more than number the rows."""
    numbering = np.all(np.diff(values) == 1) and (first or len(values) > 4)
    return bool(not numbering and values.max() > 1 and 1 <= np.median(values) <= 50)
