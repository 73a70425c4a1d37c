"""The exact method: the outage table against the load."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats
from ...model.load import DurationCurve, Load, daily_peak_steps
from ...model.maintenance import calendar
from ...model.system import System, check_system, load_cases
from ...model.units import split
from ..distributions import ceiling_for
from ..result import Result, build
from .outage_table import OutageTable, risk


def exact(system: System) -> Result:
    """The indices of a system, by convolution.

    Frequency and duration need repair times, a load in time order, and no wind farm. An event
    begins when a unit fails or the load steps up, and the load's end wraps round to its start.

    >>> from relibook import rts79
    >>> exact(rts79()).lole
    LOLE 9.39418 h/yr
    """
    tables = Tables(system)
    values = tables.indices()
    return build("exact", system.load.period_hours, values, step_mw=tables.step_mw)


class Spell(NamedTuple):
    """Steps of the load in which the same units are on maintenance, and the table of the rest."""

    steps: slice
    out: frozenset[int]
    table: OutageTable


class Tables:
    """A system's outage tables: just one, unless maintenance changes the fleet from week to week."""

    def __init__(self, system: System) -> None:
        check_system(system, "exact")
        self.system, self._spells = system, _spells(system)
        self._cases = load_cases(system)
        self._tables: dict[tuple[frozenset[int], float], OutageTable] = {}

    @property
    def step_mw(self) -> float | None:
        """The coarsest grid that any table so far has needed."""
        return max(table.step_mw or 0 for table in self._tables.values()) or None

    def _without(self, out: frozenset[int], ceiling_mw: float = np.inf) -> OutageTable:
        if (out, ceiling_mw) not in self._tables:
            units = split(self.system.units, out)[1]
            self._tables[out, ceiling_mw] = OutageTable(units, self.system.farms, ceiling_mw)
        return self._tables[out, ceiling_mw]

    def _spells_for(self, load_mw: Floats) -> list[Spell]:
        ceiling_mw = ceiling_for(self.system, load_mw)
        return [Spell(steps, out, self._without(out, ceiling_mw)) for steps, out in self._spells]

    def lolp(self) -> Floats:
        """The probability of a loss in each step of a load in time order."""
        mw, weights = self._cases
        return np.concatenate(
            [weights @ s.table.lolp(mw[:, s.steps]) for s in self._spells_for(mw)]
        )

    def indices(
        self, extra_mw: float = 0, frequency: bool = True, peak_mw: float | None = None
    ) -> dict[str, float]:
        """The indices, averaged over the load's uncertainty, at another peak or with load added."""
        cases, weights = (
            self._cases if peak_mw is None else load_cases(self.system.with_peak(peak_mw))
        )
        load, cases = self.system.net_load, cases + extra_mw
        spells, totals = self._spells_for(cases), Counter[str]()
        for mw, weight in zip(cases, weights, strict=True):
            if isinstance(load, Load):
                values = self._in_time_order(spells, load, mw, frequency)
            else:
                values = self._on_curve(spells[0].table, DurationCurve(mw, load.hours))
            totals.update({name: weight * value for name, value in values.items()})
        return dict(totals)

    def _on_curve(self, table: OutageTable, curve: DurationCurve) -> dict[str, float]:
        return {
            "lole": float(table.probability @ curve.hours_above(table.available_mw)),
            "eens": float(table.probability @ curve.energy_above(table.available_mw)),
        }

    def _in_time_order(
        self, spells: list[Spell], load: Load, mw: Floats, frequency: bool
    ) -> dict[str, float]:
        risks = [risk(spell.table, mw[spell.steps]) for spell in spells]
        lolp = np.concatenate([lolp for lolp, _, _ in risks])
        values = {
            "lole": lolp.sum() * load.step_hours,
            "eens": sum(shortfall for _, shortfall, _ in risks) * load.step_hours,
        }
        if (peaks := daily_peak_steps(mw, load.step_hours)) is not None:
            values["lole_days"] = lolp[peaks].sum()
        failures = [failures for _, _, failures in risks if failures is not None]
        if frequency and len(failures) == len(risks):
            rises = np.maximum(lolp - np.roll(lolp, 1), 0)
            for before, after in zip(spells[-1:] + spells, spells, strict=False):
                if before.out != after.out:
                    step = after.steps.start
                    rises[step] = self._handover(before.out, after.out, mw[step - 1], mw[step])
            values["lolf"] = sum(failures) * load.step_hours + rises.sum()
        return values

    def _handover(
        self, was_out: frozenset[int], out: frozenset[int], was_mw: float, mw: float
    ) -> float:
        """The chance that a loss begins just as some units leave for maintenance and others return."""
        staying = self._without(was_out | out)
        leaving, returning = (
            OutageTable(split(self.system.units, places)[0])
            for places in (out - was_out, was_out - out)
        )
        was_met = 1 - leaving.lolp(was_mw - staying.available_mw)
        return float(staying.probability @ (was_met * returning.lolp(mw - staying.available_mw)))


def _spells(system: System) -> list[tuple[slice, frozenset[int]]]:
    if not system._plan:
        return [(slice(0, None), frozenset())]
    starts, _, on = calendar(system._plan, system.net_load)
    places = np.array([place for place, _ in system._plan])
    weeks = np.flatnonzero(np.append(True, np.diff(on).any(axis=0)))  # in which the fleet changes
    ends = [*starts[weeks[1:]], None]
    return [
        (slice(starts[week], end), frozenset(places[~on[:, week]].tolist()))
        for week, end in zip(weeks, ends, strict=True)
    ]
