"""Drawing the units whose outage rate depends on the step."""

from collections.abc import Iterator

import numpy as np

from ...model.checks import Floats, Ints
from ...model.system import System, calendar_of, planned_places, rates_of
from ...model.units import AnyUnit


class Exposed:
    """The first `reach` entries of a system's units, which the weather acts on."""

    def __init__(self, system: System) -> None:
        self._kind, self._rates = rates_of(system)
        self.reach = len(self._rates)
        self._units = system.units[: self.reach]
        counts = np.array([unit.count for unit in self._units], np.intp)
        entry = np.arange(self.reach).repeat(counts)  # of each single unit
        self.singles = len(entry)
        self._planned = entry[[place for place in planned_places(system) if place < len(entry)]]
        self._unplanned = counts - np.bincount(self._planned, minlength=self.reach)
        self._calendar = calendar_of(system) if len(self._planned) else None

    def mw(self, rng: np.random.Generator, step: Ints, theta: float) -> Floats:
        """What they give in a sample at each step."""
        total = np.zeros(len(step))
        for unit, count, rate, _ in self._groups(step, theta):
            total += unit.capacity_mw * rng.binomial(count, 1 - rate)
        return total

    def tilted(self, step: Ints, theta: float) -> tuple[Floats, Floats]:
        """Their log Z and their mean MW in each step, under importance sampling."""
        log_z, mean_mw = np.zeros((2, len(step)))
        for unit, count, rate, one_log_z in self._groups(step, theta):
            log_z += count * one_log_z
            mean_mw += count * unit.capacity_mw * (1 - rate)
        return log_z, mean_mw

    def _groups(self, step: Ints, theta: float) -> Iterator[tuple[AnyUnit, int, Floats, Floats]]:
        """Each group of like units, with its count, and in each step its tilted rate and one's log Z."""
        for entry, count, rate in self._true_rates(step):
            unit = self._units[entry]
            with np.errstate(divide="ignore"):
                down, up = np.log(rate), np.log1p(-rate) - theta * unit.capacity_mw
            log_z = np.logaddexp(down, up)
            yield unit, count, np.exp(down - log_z), log_z

    def _true_rates(self, step: Ints) -> Iterator[tuple[int, int, Floats]]:
        """A unit on maintenance is out for certain."""
        for entry in np.flatnonzero(self._unplanned).tolist():
            yield entry, int(self._unplanned[entry]), self._rates[entry, self._kind[step]]
        if self._calendar:
            week = self._calendar.week_of(step)
            for entry, on in zip(self._planned.tolist(), self._calendar.in_service, strict=False):
                yield entry, 1, np.where(on[week], self._rates[entry, self._kind[step]], 1)
