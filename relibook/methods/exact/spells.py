"""The outage tables of a system whose fleet changes with its maintenance or the weather."""

from collections.abc import Iterator

import numpy as np

from ...model.checks import Floats, Ints
from ...model.system import System, calendar_of, check_system, load_cases, planned_places, rates_of
from ...model.units import split
from ...model.weather import two_state
from ..distributions import ceiling_for
from .fleets import Fleets, Places
from .outage_table import OutageTable

_KEPT_ROWS = 4_000_000  # of all the tables that are kept for another use: about 200 MB


class Tables:
    """A table for each spell: the steps that have the same units on maintenance, and the same weather.

    `spell` numbers the spell of each step.
    """

    def __init__(self, system: System) -> None:
        check_system(system, "exact")
        self.system, self.cases = system, load_cases(system)
        self.step_mw: float | None = None  # the coarsest grid that any table so far has needed
        self._fleet, self._out = _fleets(system)
        kind, self._rates = rates_of(system)
        self.spell: Ints = kind * np.int64(len(self._out)) + self._fleet
        self._steps = steps_by(self.spell)
        self._kept: dict[tuple[int, float], OutageTable] = {}
        self._room = _KEPT_ROWS
        self._in_weather: dict[int, Fleets] = {}  # for the last kind of weather alone

    def spells(self, load_mw: Floats) -> Iterator[tuple[Ints | slice, OutageTable]]:
        """The steps of each spell, with a table that is true for these loads."""
        ceiling_mw = ceiling_for(self.system, load_mw)
        return ((steps, self.table(spell, ceiling_mw)) for spell, steps in self._steps.items())

    def table(self, spell: int, ceiling_mw: float) -> OutageTable:
        """The table of one spell, true for loads up to the ceiling."""
        if (spell, ceiling_mw) in self._kept:
            return self._kept[spell, ceiling_mw]
        kind, fleet = divmod(spell, len(self._out))
        if kind not in self._in_weather:
            units, rates = self.system.units, self._rates[:, kind].tolist()
            reached = zip(two_state(units[: len(rates)]), rates, strict=True)
            units = (*(unit.with_outage_rate(rate) for unit, rate in reached), *units[len(rates) :])
            self._in_weather = {kind: Fleets(units, self._out)}
        table = self._in_weather[kind].table(fleet, self.system.farms, ceiling_mw)
        self.step_mw = max(self.step_mw or 0, table.step_mw or 0) or None
        if len(table) <= self._room or not self._kept:
            self._kept[spell, ceiling_mw], self._room = table, self._room - len(table)
        return table

    def handovers(self, load_mw: Floats) -> Iterator[tuple[int, Floats]]:
        """Each step at which units leave or return, and for each row of loads the chance that a loss
        begins just then."""
        units = self.system.units
        steps = np.flatnonzero(self._fleet != np.roll(self._fleet, 1)).tolist()
        changes = [(self._out[self._fleet[i - 1]], self._out[self._fleet[i]]) for i in steps]
        in_both = Fleets(units, [was_out | out for was_out, out in changes], timed=False)
        for number, (step, (was_out, out)) in enumerate(zip(steps, changes, strict=True)):
            staying = in_both.table(number)
            leaving = OutageTable(split(units, out - was_out)[0])
            returning = OutageTable(split(units, was_out - out)[0])
            was_met = 1 - leaving.lolp(load_mw[:, step - 1, None] - staying.available_mw)
            is_short = returning.lolp(load_mw[:, step, None] - staying.available_mw)
            yield step, (was_met * is_short) @ staying.probability


def steps_by(label: Ints) -> dict[int, Ints | slice]:
    """The steps that bear each label."""
    if label.min() == label.max():
        return {int(label[0]): slice(None)}
    order = np.argsort(label, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(label[order])) + 1)
    return {int(label[steps[0]]): steps for steps in groups}


def _fleets(system: System) -> tuple[Ints, list[Places]]:
    """The number of each step's fleet, and the units that are on maintenance in each fleet."""
    places, steps = np.array(planned_places(system)), len(system.net_load.mw)
    if not places.size:
        return np.zeros(steps, np.int64), [frozenset()]
    starts, _, on = calendar_of(system)
    numbers: dict[Places, int] = {}
    weekly = [numbers.setdefault(frozenset(places[~up].tolist()), len(numbers)) for up in on.T]
    return np.repeat(np.array(weekly, np.int64), np.diff(starts, append=steps)), list(numbers)
