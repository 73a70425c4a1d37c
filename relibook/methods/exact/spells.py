"""The outage tables of a system whose fleet changes with its maintenance."""

import numpy as np

from ...model.checks import Floats
from ...model.system import System, calendar_of, check_system, load_cases, planned_places
from ...model.units import split
from ..distributions import ceiling_for
from .outage_table import OutageTable

Places = frozenset[int]  # of single units in the fleet


class Tables:
    """A table for each spell: the steps of the load in which the same units are on maintenance."""

    def __init__(self, system: System) -> None:
        check_system(system, "exact")
        self.system, self._spells, self.cases = system, _spells(system), load_cases(system)
        self._tables: dict[tuple[Places, float], OutageTable] = {}

    @property
    def step_mw(self) -> float | None:
        """The coarsest grid that any table so far has needed."""
        return max(table.step_mw or 0 for table in self._tables.values()) or None

    def spells(self, load_mw: Floats) -> list[tuple[slice, OutageTable]]:
        """The steps of each spell, with a table that is true for these loads."""
        ceiling_mw = ceiling_for(self.system, load_mw)
        return [(steps, self._without(out, ceiling_mw)) for steps, out in self._spells]

    def lolp(self) -> Floats:
        """The probability of a loss in each step of a load in time order."""
        mw, weights = self.cases
        return np.concatenate([weights @ t.lolp(mw[:, steps]) for steps, t in self.spells(mw)])

    def handovers(self, mw: Floats) -> dict[int, float]:
        """For each step at which units leave or return, the chance that a loss begins just then."""
        chances, before = {}, self._spells[-1:] + self._spells
        for (_, was_out), (steps, out) in zip(before, self._spells, strict=False):
            if was_out != out:
                staying, step = self._without(was_out | out), steps.start
                leaving = OutageTable(split(self.system.units, out - was_out)[0])
                returning = OutageTable(split(self.system.units, was_out - out)[0])
                was_met = 1 - leaving.lolp(mw[step - 1] - staying.available_mw)
                is_short = returning.lolp(mw[step] - staying.available_mw)
                chances[step] = float(staying.probability @ (was_met * is_short))
        return chances

    def _without(self, out: Places, ceiling_mw: float = np.inf) -> OutageTable:
        if (out, ceiling_mw) not in self._tables:
            units = split(self.system.units, out)[1]
            self._tables[out, ceiling_mw] = OutageTable(units, self.system.farms, ceiling_mw)
        return self._tables[out, ceiling_mw]


def _spells(system: System) -> list[tuple[slice, Places]]:
    places = np.array(planned_places(system))
    if not places.size:
        return [(slice(0, None), frozenset())]
    starts, _, on = calendar_of(system)
    weeks = np.flatnonzero(np.append(True, np.diff(on).any(axis=0)))  # in which the fleet changes
    ends = [*starts[weeks[1:]], None]
    return [
        (slice(starts[week], end), frozenset(places[~on[:, week]].tolist()))
        for week, end in zip(weeks, ends, strict=True)
    ]
