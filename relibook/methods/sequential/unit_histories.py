"""State duration sampling: when units fail and when they return.

The years of a batch lie end to end on one clock, which counts steps of the load. Each starts afresh
in the steady state, so years are independent however long a repair lasts, and the plain standard
error is the true one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, InputError, Ints
from ...model.units import AnyUnit, label
from ..distributions import changing_states, ticks


class Cycles(NamedTuple):
    """Rounds of states, in no order: a column for each, and a row for when each state ends.

    `move` is the number of the move that ends the first state. The others follow it.
    """

    time: Floats
    move: Ints


class Changes(NamedTuple):
    """Changes of capacity, in no order."""

    time: Floats
    ticks: Ints


class Outages:
    """Draws the histories of units that go round their states, staying an exponential time in each.

    `change` gives the ticks that each move adds, and `owner` the unit that makes it. `first` gives
    each unit's ticks in its first state.
    """

    def __init__(self, units: Sequence[AnyUnit], step_hours: float) -> None:
        self.events_per_step = 0.0
        change: list[int] = []
        owner: list[int] = []
        first: list[int] = []
        columns: dict[int, list[tuple[list[float], int]]] = defaultdict(list)
        number = 0
        for unit in units:
            mw, hours = changing_states(unit)
            if hours is None:
                raise InputError(
                    f"simulate needs to know how long outages last, and {label(unit)} does not "
                    "say. Give it mttr= in hours (a multi-state unit: use from_durations), or use "
                    "exact or sample, which need no repair times."
                )
            level = ticks(mw).tolist()
            first += level[:1] * unit.count
            for single in range(number, number + unit.count) if hours else ():
                columns[len(hours)].append((hours, len(change)))
                change += [b - a for a, b in zip(level, level[1:] + level[:1], strict=True)]
                owner += [single] * len(hours)
                self.events_per_step += len(hours) * step_hours / sum(hours)
            number += unit.count
        self.change, self.owner = np.array(change, np.int64), np.array(owner, np.intp)
        self.first, self.first_ticks = np.array(first, np.int64), sum(first)
        # Units with the same number of states, a column each: mean stays in steps, and first move.
        self._groups = [
            (np.array([h for h, _ in group]).T / step_hours, np.array([move for _, move in group]))
            for group in columns.values()
        ]

    def size(self, steps: int) -> float:
        """About how many stays are drawn for a year of so many steps."""
        return self.events_per_step * steps + len(self.change) + 1

    def draw(self, rng: np.random.Generator, years: int, steps: int) -> list[Cycles]:
        """The histories of so many years, each of so many steps."""
        histories = []
        for mean, first in self._groups:
            column = np.tile(np.arange(len(first)), years)
            start = np.repeat(np.arange(years) * float(steps), len(first))
            cycles = _cycles(mean, first, rng, column, start, start + steps)
            times, moves = zip(*cycles, strict=True)
            histories.append(Cycles(np.concatenate(times, axis=1), np.concatenate(moves)))
        return histories

    def changes(self, histories: list[Cycles]) -> list[Changes]:
        """What the histories do to the capacity, with failures and repairs kept apart."""
        return [
            Changes(row, self.change[state:].take(move))
            for time, move in histories
            for state, row in enumerate(time)
        ]


def events(histories: list[Cycles]) -> tuple[Floats, Ints]:
    """The time and the number of every move."""
    pairs = [(row, move + state) for time, move in histories for state, row in enumerate(time)]
    times, moves = zip((np.zeros(0), np.zeros(0, np.intp)), *pairs, strict=True)
    return np.concatenate(times), np.concatenate(moves)


def _cycles(
    mean: Floats, first: Ints, rng: np.random.Generator, column: Ints, now: Floats, end: Floats
) -> Iterator[Cycles]:
    """Whole cycles, a few at a time, for each unit `column` from `now` until it has passed `end`.

    A unit found in a later state spends no time in the earlier ones, and moves after the end happen
    at the end. So each unit begins and ends in its first state, and one running sum of the changes
    gives the capacity in every year.
    """
    states, cycle = len(mean), mean.sum(axis=0)
    # In the steady state each state is as likely as its share of the cycle, and an exponential stay
    # has no memory of how long it has already lasted.
    begun = (mean.cumsum(axis=0) / cycle).take(column, axis=1) > rng.random(len(column))
    while len(column):
        some = slice(None, None, 1 + len(column) // 200 * 2)  # a guess is enough here
        to_go = (end[some] - now[some]) / cycle[column[some]]
        cycles = int(min(to_go.sum() / len(to_go) / 2, 100)) + 2
        time = rng.standard_exponential((states, cycles, len(column)))
        time *= mean.take(column, axis=1)[:, None]
        if begun.size:
            time[:, 0] *= begun
            begun = begun[:0]
        for i in range(cycles):
            for state in range(states):
                now = np.add(now, time[state, i], out=time[state, i])
        (inside,), (going,) = (time[0] < end).ravel().nonzero(), (now < end).nonzero()
        np.minimum(time[1:], end, out=time[1:])
        move = np.concatenate([first.take(column)] * cycles)
        yield Cycles(time.reshape(states, -1).take(inside, axis=1), move.take(inside))
        column, now, end = column.take(going), now.take(going), end.take(going)
