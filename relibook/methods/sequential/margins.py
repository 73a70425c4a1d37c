"""Stretches of simulated time in which nothing changes."""

from typing import NamedTuple

from ...model.checks import Floats, Ints


class Pieces(NamedTuple):
    """Stretches of time, in order, in each of which supply and load are constant."""

    year: Ints
    step: Ints
    start: Floats  # in steps from the start of the year
    end: Floats
    margin_mw: Floats

    def where(self, rows: Ints) -> "Pieces":
        """Only these rows."""
        return Pieces._make(column.take(rows) for column in self)
