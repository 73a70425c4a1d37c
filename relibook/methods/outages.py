"""State duration sampling: when units fail and when they return.

The years of a batch lie end to end on one clock. Each starts afresh in the steady state, so years
are independent however long a repair lasts, and the plain standard error is the true one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..model.checks import Floats, InputError, Ints
from ..model.units import AnyUnit, label
from .parts import changing_states, ticks

# The clock counts 2**20 moments to a step of the load. Below the moment, an event's 64 bits hold
# the number of the move that happens, so that one plain sort orders both.
MOMENT_BITS = 20
MOVE_BITS = 20
MAX_MOVES = 2**MOVE_BITS - 1


class _Group(NamedTuple):
    """Units with the same number of states, one row each."""

    mean: Floats  # the mean stay in each state, in moments
    move: Ints  # the number of the move that ends that stay


class Outages:
    """Draws the histories of units that go round their states, staying an exponential time in each.

    Move 0 changes nothing and marks the start of a year.
    """

    def __init__(self, units: Sequence[AnyUnit], steps: int, step_hours: float) -> None:
        self.length = steps << MOMENT_BITS
        self.first_ticks = 0  # the capacity with every unit in its first state
        self.events_per_year = 1.0
        change, owner = [0], [-1]
        rows: dict[int, list[tuple[list[float], range]]] = defaultdict(list)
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
            self.first_ticks += level[0] * unit.count
            if len(change) + len(hours) * unit.count > MAX_MOVES:
                raise InputError(f"The units have over {MAX_MOVES:,} states in all. Use exact.")
            for single in range(number, number + unit.count) if hours else ():
                rows[len(hours)].append((hours, range(len(change), len(change) + len(hours))))
                change += [b - a for a, b in zip(level, level[1:] + level[:1], strict=True)]
                owner += [single] * len(hours)
                self.events_per_year += len(hours) * (steps * step_hours / sum(hours) + 1)
            number += unit.count
        self.change, self.owner = np.array(change), np.array(owner)
        self._groups = [
            _Group(
                np.array([hours for hours, _ in group]) / step_hours * 2**MOMENT_BITS,
                np.array([moves for _, moves in group]),
            )
            for group in rows.values()
        ]

    def draw(self, rng: np.random.Generator, years: int) -> Ints:
        """The events of so many years, in no order."""
        starts = np.arange(years + 1) * self.length
        events = [starts << MOVE_BITS]
        for group in self._groups:
            events += self._cycles(group, rng, starts[:-1])
        return np.concatenate(events)

    def _cycles(self, group: _Group, rng: np.random.Generator, starts: Ints) -> Iterator[Ints]:
        """Whole cycles for every unit in every year, until each has passed the year's end.

        A unit found in a later state spends no time in the earlier ones, and moves after the year's
        end happen at its end. So each unit begins and ends a year in its first state, and one
        running sum of the changes gives the capacity in every year.
        """
        count, states = group.mean.shape
        row = np.tile(np.arange(count), len(starts))
        now = np.repeat(starts, count)
        end = now + self.length
        cycle = group.mean.sum(axis=1)
        # In the steady state each state is as likely as its share of the cycle, and an exponential
        # stay has no memory of how long it has already lasted.
        passed = (group.mean.cumsum(axis=1) / cycle[:, None]).take(row, axis=0)
        skipped = passed < rng.random((len(row), 1))
        while len(row):
            cycles = ((end - now) / cycle[row]).astype(np.int64) + 2
            last = np.cumsum(cycles) - 1
            first = last - cycles + 1
            each = np.repeat(row, cycles)
            stay = group.mean.take(each, axis=0)
            stay *= rng.standard_exponential(stay.shape)
            if skipped.size:
                stay[first] *= ~skipped
                skipped = skipped[:0]
            moment = np.minimum(stay, self.length, out=stay).astype(np.int64).ravel()
            # One running sum serves all the units: each one's first stay also steps back from
            # where the unit before it finished.
            finish = now + np.add.reduceat(moment, first * states)
            moment[first * states] += now - np.append(0, finish[:-1])
            times = np.cumsum(moment, out=moment).reshape(-1, states)
            limit = np.repeat(end, cycles)
            inside = np.flatnonzero(times[:, 0] < limit)
            times, limit = times.take(inside, axis=0), limit[inside]
            for state in range(1, states):
                np.minimum(times[:, state], limit, out=times[:, state])
            times <<= MOVE_BITS
            times |= group.move.take(each[inside], axis=0)
            yield times.ravel()
            unfinished = np.flatnonzero(finish < end)
            row, now, end = row[unfinished], finish[unfinished], end[unfinished]

    def capacity(self, events: Ints) -> tuple[Ints, Ints]:
        """The moments of the events in order, and the capacity in ticks from each one on."""
        events.sort()
        change = self.change.take(events & MAX_MOVES)
        change[0] += self.first_ticks
        return events >> MOVE_BITS, np.cumsum(change, out=change)
