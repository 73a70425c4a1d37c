"""Importance sampling, by exponential tilting.

A state that is short by s MW (negative for a surplus) is drawn exp(θs) / Z times as often as it
happens, and so is given the weight Z exp(−θs). Z is the mean of exp(θs). Since s is a sum of
independent parts, each part can be tilted by itself.

Every loss has a weight below Z, so no rare sample can upset the standard error. θ is chosen to make
that bound least, which is where the tilted system is on average just at the edge of a loss.
"""

import math

import numpy as np

from ...model.checks import TIE_MW, Floats, Ints
from ...model.load import Load
from ...model.system import System
from ..distributions import TICKS_PER_MW, Part, ceiling_for
from ..farm_distribution import farm_part
from .snapshots import Snapshots, pick


def _tilt(log_probability: Floats, mw: Floats, theta: float) -> tuple[Floats, float]:
    """Probabilities times exp(θ·mw), scaled to add up to 1, and the log of what they added up to."""
    logs = log_probability + theta * mw
    tilted = np.exp(logs - logs.max())
    return tilted / tilted.sum(), float(logs.max() + math.log(tilted.sum()))


def _tilted(parts: list[Part], theta: float) -> tuple[list[Part], Floats, Floats]:
    """The parts tilted toward low capacity, with the log Z and the mean MW of each."""
    result, log_z, mean_mw = [], np.zeros(len(parts)), np.zeros(len(parts))
    for i, part in enumerate(parts):
        level, p = (column[part.probability > 0] for column in (part.level, part.probability))
        p, log_z[i] = _tilt(np.log(p), level / TICKS_PER_MW, -theta)
        mean_mw[i] = p @ level / TICKS_PER_MW
        result.append(Part(level.astype(np.int64), p))
    return result, log_z, mean_mw


class Tilted(Snapshots):
    """Draws tilted states, and gives each one's indices times its weight.

    The load is drawn as a cell: one step, or one thin slice of a duration curve, at one forecast error.
    """

    def __init__(self, system: System) -> None:
        super().__init__(system)
        ceiling_mw, load = ceiling_for(system, self.load_mw), self.load
        self.parts, self.farms = self.parts + [farm_part(f, ceiling_mw) for f in self.farms], ()
        if isinstance(load, Load):
            hours, top, bottom = np.full(len(load.mw), load.step_hours), self.load_mw, self.load_mw
        else:
            edges = np.union1d(load.hours, np.linspace(0, load.period_hours, 1001))
            hours, middle = np.diff(edges), (edges[1:] + edges[:-1]) / 2
            mw, early = (
                np.array([np.interp(t, load.hours, row) for row in self.load_mw])
                for t in (middle, middle - hours / 4)
            )
            top, bottom = mw + 2 * (early - mw), mw - 2 * (early - mw)
        self.steps = len(hours)
        self.log_hours = np.log(np.outer(self.weights, hours)).ravel()
        self.top, self.bottom = top.ravel(), bottom.ravel()
        self.theta = self._best_theta()
        log_sizes = self.log_hours + self._supply(self.theta)[0]
        self.parts, self.planned = (_tilted(p, self.theta)[0] for p in (self.parts, self.planned))
        self.cells = {"lole": self._cells(np.arange(len(self.top)), log_sizes)}
        if self.peaks is not None and isinstance(load, Load):
            peaks = (np.arange(len(self.peaks))[:, None] * self.steps + self.peaks).ravel()
            self.cells["lole_days"] = self._cells(peaks, log_sizes - math.log(load.step_hours))

    def _supply(self, theta: float) -> tuple[Floats | float, Floats | float]:
        """In each cell, the log Z and the mean MW of all that is in service."""
        log_z, mean_mw = (each.sum() for each in _tilted(self.parts, theta)[1:])
        if not self.planned and not self.exposed.reach:
            return float(log_z), float(mean_mw)
        steps = np.arange(self.steps)
        step_z, step_mw = self.exposed.tilted(steps, theta)
        if self.planned:
            week, on = self.calendar.week_of(steps), self.calendar.in_service
            _, more_z, more_mw = _tilted(self.planned, theta)
            step_z, step_mw = step_z + (more_z @ on)[week], step_mw + (more_mw @ on)[week]
        cases = len(self.weights)
        return log_z + np.tile(step_z, cases), mean_mw + np.tile(step_mw, cases)

    def _best_theta(self) -> float:
        def mean_shortfall(theta: float) -> float:
            log_z, supply_mw = self._supply(theta)
            return float(_tilt(self.log_hours + log_z, self.top, theta)[0] @ (self.top - supply_mw))

        low, high = 0.0, 1 / max(self.system.capacity_mw, 1e-3)
        if mean_shortfall(low) >= 0:
            return 0  # losses are not rare
        while mean_shortfall(high) <= 0:
            low, high = high, 4 * high
            if high > 1e6:
                return 0  # no loss is possible
        for _ in range(14):
            middle = (low + high) / 2
            low, high = (low, middle) if mean_shortfall(middle) > 0 else (middle, high)
        return (low + high) / 2

    def _cells(self, cells: Ints, log_sizes: Floats) -> tuple[Ints, Floats, float]:
        chance, log_z = _tilt(log_sizes[cells], self.top[cells], self.theta)
        return cells, np.cumsum(chance), log_z

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        always = self.available_mw(rng, size)
        values: dict[str, Floats] = {}
        for name, (cells, cumulative, log_z) in self.cells.items():
            cell = cells[pick(cumulative, rng.random(size))]
            available, top = always + self.step_mw(rng, cell % self.steps), self.top[cell]
            missing = top - rng.random(size) * (top - self.bottom[cell]) - available
            weight = np.exp(log_z - self.theta * np.maximum(top - available, 0))
            values[name] = np.where(missing > TIE_MW, weight, 0)
            if name == "lole":
                values["eens"] = values[name] * missing
        return values
