"""Steps that have no value: filling them, closing them up, or refusing them."""

import numpy as np

from ...model.checks import MAX_STEPS, Floats, InputError, Ints
from ..tables.report import counted
from ..tables.table import Table
from .date_text import HOUR

GAPS = ("short", "fill", "drop", "refuse")
_SHORT_GAP = 3 * HOUR


def without_gaps(
    table: Table, place: Ints, rows: Ints, values: Floats, step_hours: float, gaps: str
) -> Floats:
    """The values of these rows at their places, with the gaps between them dealt with."""
    lengths = np.diff(place) - 1
    if not (missing := int(lengths.sum())):
        return values
    longest = int(lengths.argmax())
    what = (
        f"{counted(missing, 'missing step')} (the longest gap is {lengths[longest] * step_hours:g} h, "
        f"after {table.where(rows[longest])})"
    )
    if gaps == "drop":
        table.warn(f"Closed up {what}.")
        return values
    short = lengths[longest] <= max(1, _SHORT_GAP / HOUR / step_hours) and missing <= len(rows) / 2
    if place[-1] >= MAX_STEPS:
        raise InputError(f'It has {what}: too many to fill. Mend that time, or give gaps="drop".')
    if gaps == "refuse" or (gaps == "short" and not short):
        raise InputError(
            f'It has {what}. Mend the file, or give gaps="fill" to fill them with straight lines, '
            'or gaps="drop" to close them up.'
        )
    table.warn(f"Filled {what} with straight lines.")
    return np.interp(np.arange(place[-1] + 1), place, values)
