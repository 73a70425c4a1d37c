"""The exact method: the outage table against the load."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..model.checks import Floats
from ..model.load import DurationCurve, Load, daily_peak_steps
from ..model.maintenance import in_service, weeks_of
from ..model.system import System, check_system, load_factors
from ..model.units import split
from .result import Result, build
from .table import OutageTable, risk


def exact(system: System) -> Result:
    """The indices of a system, by convolution.

    Frequency and duration need repair times, a load in time order, and no wind farm. An event
    begins when a unit fails or the load steps up, and the load's end wraps round to its start.

    >>> from relibook import rts79
    >>> exact(rts79()).lole
    LOLE 9.39418 h/yr
    """
    tables = Tables(system)
    coarsest = max(spell.table.step_mw or 0 for spell in tables.spells)
    return build("exact", system.load.period_hours, tables.indices(), step_mw=coarsest or None)


class Spell(NamedTuple):
    """Steps of the load in which the same units are on maintenance, and the table of the rest."""

    steps: slice
    out: frozenset[int]
    table: OutageTable


class Tables:
    """A system's outage tables: just one, unless maintenance changes the fleet from week to week."""

    def __init__(self, system: System) -> None:
        check_system(system, "exact")
        self.system, self._tables = system, dict[frozenset[int], OutageTable]()
        self.spells = [Spell(steps, out, self._without(out)) for steps, out in _spells(system)]

    def _without(self, out: frozenset[int]) -> OutageTable:
        if out not in self._tables:
            self._tables[out] = OutageTable(split(self.system.units, out)[1], self.system.farms)
        return self._tables[out]

    def lolp(self) -> Floats:
        """The probability of a loss in each step of a load in time order."""
        (factors, weights), mw = load_factors(self.system), self.system.load.mw
        return np.concatenate(
            [weights @ s.table.lolp(np.outer(factors, mw[s.steps])) for s in self.spells]
        )

    def indices(
        self, extra_mw: float = 0, frequency: bool = True, peak_mw: float | None = None
    ) -> dict[str, float]:
        """The indices, averaged over the load's uncertainty, at another peak or with load added."""
        load = self.system.load if peak_mw is None else self.system.load.with_peak(peak_mw)
        totals = Counter[str]()
        for factor, weight in zip(*load_factors(self.system), strict=True):
            if isinstance(load, Load):
                values = self._in_time_order(load, factor * load.mw + extra_mw, frequency)
            else:
                values = self._on_curve(DurationCurve(factor * load.mw + extra_mw, load.hours))
            totals.update({name: weight * value for name, value in values.items()})
        return dict(totals)

    def _on_curve(self, curve: DurationCurve) -> dict[str, float]:
        table = self.spells[0].table
        return {
            "lole": float(table.probability @ curve.hours_above(table.available_mw)),
            "eens": float(table.probability @ curve.energy_above(table.available_mw)),
        }

    def _in_time_order(self, load: Load, mw: Floats, frequency: bool) -> dict[str, float]:
        risks = [risk(spell.table, mw[spell.steps]) for spell in self.spells]
        lolp = np.concatenate([lolp for lolp, _, _ in risks])
        values = {
            "lole": lolp.sum() * load.step_hours,
            "eens": sum(shortfall for _, shortfall, _ in risks) * load.step_hours,
        }
        if (peaks := daily_peak_steps(load)) is not None:
            values["lole_days"] = lolp[peaks].sum()
        failures = [failures for _, _, failures in risks if failures is not None]
        if frequency and len(failures) == len(risks):
            rises = np.maximum(lolp - np.roll(lolp, 1), 0)
            for before, after in zip(self.spells[-1:] + self.spells, self.spells, strict=False):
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


def _spells(system: System) -> Iterator[tuple[slice, frozenset[int]]]:
    if not system._plan:
        yield slice(0, None), frozenset()
        return
    per_week, weeks = weeks_of(system.load)
    places, start = np.array([place for place, _ in system._plan]), 0
    for out, run in groupby(
        frozenset(places[~on].tolist()) for on in in_service(system._plan, weeks).T
    ):
        end = start + per_week * len(list(run))
        yield slice(start, end), out
        start = end
