"""The outage tables of fleets that differ by only a few units, as the weeks of a year do.

Most units are in service in all of the first half of the weeks, so they are added up once for that
half. Each quarter adds what its own weeks have in common, and so on down to one week. Over 52 weeks
a unit is then added about 6 times, and not 50.
"""

import numpy as np

from ...model.turbines import WindFarm
from ...model.units import AnyUnit, split
from ..distributions import unit_parts
from .convolution import exact_grid
from .grid import Grid
from .outage_table import OutageTable, table_of

Places = frozenset[int]  # of single units in the fleet


class Fleets:
    """Units, less those that are `out` in each fleet. Asking in order is quickest."""

    def __init__(self, units: tuple[AnyUnit, ...], out: list[Places], timed: bool = True) -> None:
        self._units, self._out = units, out
        self._all = frozenset(range(sum(unit.count for unit in units)))
        self._empty = None
        if len(out) > 1:
            self._empty = exact_grid(unit_parts(split(units, frozenset.intersection(*out))[1]))
        if self._empty and not timed:
            self._empty = self._empty._replace(flow=None)
        # For each range of fleets that holds the last one asked for: who is ever out, and the rest.
        self._sums: dict[range, tuple[Places, Grid]] = {}

    def table(
        self, number: int, farms: tuple[WindFarm, ...] = (), ceiling_mw: float = np.inf
    ) -> OutageTable:
        """The table of one fleet, with any farms, true for loads up to the ceiling."""
        units = split(self._units, self._out[number])[1]
        if farms or self._empty is None:
            return OutageTable(units, farms, ceiling_mw)
        self._sums = {some: known for some, known in self._sums.items() if number in some}
        some, missing, grid = range(len(self._out)), self._all, self._empty
        while True:
            if some not in self._sums:
                out = frozenset().union(*(self._out[i] for i in some))
                self._sums[some] = out, grid.plus(unit_parts(split(self._units, missing - out)[0]))
            missing, grid = self._sums[some]
            if len(some) == 1:
                return table_of(grid.total(), units)
            half = some[: len(some) // 2]
            some = half if number in half else some[len(half) :]
