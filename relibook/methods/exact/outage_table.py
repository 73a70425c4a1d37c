"""The capacity outage probability table."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...model.checks import TIE_MW, Floats, Ints
from ...model.turbines import WindFarm
from ...model.units import AnyUnit, fleet
from ..distributions import TICKS_PER_MW, Part, capped, unit_parts
from ..farm_distribution import farm_part
from .convolution import total


class OutageTable:
    """Every level of available capacity with its probability, from all up to all down.

    `step_mw` is None unless levels had to be shared between the steps of a grid. A table with a
    ceiling is true only for loads up to it.
    """

    def __init__(
        self, units: Iterable[AnyUnit], farms: Iterable[WindFarm] = (), ceiling_mw: float = np.inf
    ) -> None:
        units, farms = tuple(units), tuple(farms)
        self._total, self.step_mw = total(
            [capped(part, ceiling_mw) for part in unit_parts(units)],
            [farm_part(farm, ceiling_mw) for farm in farms],
        )
        farms_mw = sum(farm.capacity_mw for farm in farms)
        self.capacity_mw = sum(unit.capacity_mw * unit.count for unit in units) + farms_mw

    @property
    def available_mw(self) -> Floats:
        """The capacity that is available in each row."""
        return self._mw[::-1].copy()

    @property
    def outage_mw(self) -> Floats:
        """The capacity that is out in each row."""
        return np.round(self.capacity_mw - self.available_mw, 8) + 0.0

    @property
    def probability(self) -> Floats:
        """The probability of exactly each row's outage."""
        return self._total.probability[::-1].copy()

    @property
    def cumulative(self) -> Floats:
        """The probability of each row's outage or a larger one."""
        return self._below[:0:-1].copy()

    @property
    def mean_mw(self) -> float:
        """The expected available capacity."""
        return float(self._mw @ self._total.probability)

    def lolp(self, load_mw: ArrayLike) -> Floats:
        """The probability that the available capacity is strictly below each load."""
        return self._below[self._rows_below(load_mw)]

    def to_frame(self) -> pd.DataFrame:
        """The table, with individual and cumulative probability."""
        columns = ("outage_mw", "available_mw", "probability", "cumulative")
        return pd.DataFrame({name: getattr(self, name) for name in columns})

    def __len__(self) -> int:
        return len(self._mw)

    def __repr__(self) -> str:
        return f"OutageTable: {len(self)} rows, {self.capacity_mw:g} MW installed"

    def _rows_below(self, load_mw: ArrayLike) -> Ints:
        return np.searchsorted(self._mw, np.asarray(load_mw, dtype=float) - TIE_MW)

    def _rows_below_quickly(self, load_mw: Floats) -> Ints:
        """Where the levels lie on a grid, a load's place on it can be computed, with no search."""
        if 4 * load_mw.size < len(self) or not self._grid:
            return self._rows_below(load_mw)
        step, rows = self._grid
        place = np.ceil((load_mw - (self._mw[0] + TIE_MW)) * (TICKS_PER_MW / step))
        return rows.take(place.clip(0, len(rows) - 1).astype(np.intp))

    @cached_property
    def _mw(self) -> Floats:
        return self._total.level / TICKS_PER_MW  # ascending

    @cached_property
    def _grid(self) -> tuple[int, Ints] | None:
        """The step of a grid that the levels mostly fill, and the rows below each of its places."""
        gaps = self._total.level - self._total.level[0]
        step = int(np.diff(gaps).min(initial=TICKS_PER_MW))
        places = gaps // step
        if places[-1] > 30_000 + 4 * len(self) or (places * step != gaps).any():
            return None
        return step, np.bincount(places.astype(np.intp) + 1).cumsum()

    @cached_property
    def _below(self) -> Floats:
        # Summing from the rare end keeps tiny probabilities accurate.
        below = np.minimum(np.append(0, np.cumsum(self._total.probability)), 1)
        below[-1] = 1
        return below

    @cached_property
    def _area(self) -> Floats:
        """The expected shortfall at a load equal to the last of so many rows."""
        return np.append([0, 0], np.cumsum(self._below[1:-1] * np.diff(self._mw)))


def table_of(added: Part, units: Iterable[AnyUnit]) -> OutageTable:
    """The table of units that have already been added up exactly."""
    table = OutageTable(())
    table._total, table.capacity_mw = added, sum(unit.capacity_mw * unit.count for unit in units)
    return table


def risk(table: OutageTable, load_mw: Floats) -> tuple[Floats, Floats]:
    """At each load, the chance of a loss and the expected MW short."""
    rows = table._rows_below_quickly(load_mw)
    lolp = table._below.take(rows)
    return lolp, table._area.take(rows) + lolp * (load_mw - table._mw.take(rows - 1))


def failures(table: OutageTable, load_mw: Floats) -> Floats | None:
    """At each load, the losses that begin in an hour because a unit fails, if durations are known."""
    if table._total.flow is None:
        return None
    falls: Floats = np.maximum(np.concatenate([[0], np.cumsum(table._total.flow[:-1]), [0]]), 0)
    return falls.take(table._rows_below_quickly(load_mw))


def outage_table(units: AnyUnit | WindFarm | Iterable[AnyUnit | WindFarm]) -> OutageTable:
    """The capacity outage probability table of units and wind farms, by convolution.

    >>> from relibook import Unit
    >>> outage_table([Unit(100, 0.01), Unit(150, 0.02)]).to_frame()
       outage_mw  available_mw  probability  cumulative
    0        0.0         250.0       0.9702      1.0000
    1      100.0         150.0       0.0098      0.0298
    2      150.0         100.0       0.0198      0.0200
    3      250.0           0.0       0.0002      0.0002
    """
    items = list(units) if isinstance(units, Iterable) else [units]
    farms = [item for item in items if isinstance(item, WindFarm)]
    return OutageTable(fleet(item for item in items if not isinstance(item, WindFarm)), farms)
