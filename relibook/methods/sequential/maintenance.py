"""Planned maintenance in a simulation: a unit's drawn history is hidden while it is out."""

import numpy as np

from ...model.system import System, calendar_of, planned_places
from .unit_histories import Changes, Cycles, Outages, events


class Service:
    """Turns drawn events into the changes of the capacity that is in service.

    The outages themselves are untouched, so one seed gives the same ones with any schedule.
    """

    def __init__(
        self, system: System, outages: Outages, steps: int, length: int, split: int
    ) -> None:
        self.outages, self.length = outages, length
        places, (starts, _, on) = planned_places(system), calendar_of(system)
        # The stretch after the year's end is its first week again.
        self.starts = np.append(starts * split, steps)
        self.on = np.hstack([on, on[:, :1]])
        self.week_of_step = np.searchsorted(self.starts, np.arange(length), side="right") - 1
        row = np.full(len(outages.first), -1)
        row[places] = range(len(places))
        self.row_of_move, self.first = row[outages.owner], outages.first[places]

    def changes(self, histories: list[Cycles], years: int) -> tuple[int, list[Changes]]:
        """The ticks in service at first, and every change of them."""
        time, move = events(histories)
        change, row = self.outages.change.take(move), self.row_of_move.take(move)
        planned = np.flatnonzero(row >= 0)
        row = row.take(planned)
        year, step = np.divmod(time[planned].astype(np.intp), self.length)
        week = self.week_of_step.take(step)
        # What each unit could give as each week begins: it takes that away, or brings it back.
        held = np.zeros((len(self.on), years * len(self.starts) + 2), np.int64)
        held[:, 0] = self.first
        np.add.at(
            held.ravel(), row * held.shape[1] + year * len(self.starts) + week + 1, change[planned]
        )
        by_week = held.cumsum(axis=1)[:, :-2].reshape(len(self.on), years, -1)
        turns = self.on.astype(np.int64) - np.roll(self.on, 1, axis=1)
        jumps = np.einsum("uyw,uw->yw", by_week, turns).ravel()
        change[planned] *= self.on[row, week]
        starts = np.add.outer(np.arange(years) * self.length, self.starts).ravel()
        at_first = self.outages.first_ticks - int(self.first @ ~self.on[:, 0])
        return at_first, [Changes(time, change), Changes(starts.astype(float), jumps)]
