"""Screening simulated time in blocks, without putting its events in order."""

import numpy as np
from numpy.typing import NDArray

from ...model.checks import Floats, Ints
from .unit_histories import Changes


class Bounds:
    """For each block: the ticks `at_start`, and the `worst` that it can have at any moment."""

    def __init__(self, at_first: int, changes: list[Changes], steps: int, count: int) -> None:
        """There are `count` blocks of so many steps, which must be a power of two."""
        falls, rises = np.zeros((2, count + 1), np.int64)  # the last is for moves at the very end
        self._changes = []
        for time, ticks in changes:
            block = time.astype(np.intp)
            block >>= steps.bit_length() - 1
            self._changes.append((time, ticks, block))
            if ticks.max(initial=0) == 0:
                np.add.at(falls, block, ticks)
            elif ticks.min() >= 0:
                np.add.at(rises, block, ticks)
            else:
                np.add.at(falls, block, np.minimum(ticks, 0))
                np.add.at(rises, block, np.maximum(ticks, 0))
        # At worst, all of a block's failures come before any of its repairs.
        worst = falls[:-1].copy()
        worst[0] += at_first
        worst[1:] += rises[:-2]
        np.cumsum(worst, out=worst)
        self.at_start, self.worst = worst - falls[:-1], worst

    def changes_in(self, wanted: NDArray[np.bool_]) -> Changes:
        """The changes in the wanted blocks, in time order."""
        wanted = np.append(wanted, False)
        times: list[Floats] = [np.zeros(0)]
        sizes: list[Ints] = [np.zeros(0, np.int64)]
        for time, ticks, block in self._changes:
            (rows,) = wanted.take(block).nonzero()
            times.append(time.take(rows))
            sizes.append(ticks.take(rows))
        order = np.concatenate(times).argsort()
        return Changes(np.concatenate(times).take(order), np.concatenate(sizes).take(order))
