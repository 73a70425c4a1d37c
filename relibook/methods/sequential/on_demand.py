"""Random histories that are worked out only where they are looked at.

Wind matters only in the few hours in which the units might fall short. So a history is first drawn
at the ends of its blocks, and a block's inside is drawn, given both ends, when it is asked for.
Each random number there is fixed by its place, so the history does not depend on what is asked.
"""

from collections.abc import Callable

import numpy as np

from ...model.checks import Floats, Ints

Lookup = Callable[[Ints, Ints], Floats]  # a quantity at given years and steps


def lookup(years: int, blocks: int, size: int, fill: Callable[[Ints], Floats]) -> Lookup:
    """Each year has so many blocks of `size` steps. `fill` gives a row for each numbered block."""

    def at(year: Ints, step: Ints) -> Floats:
        block, wanted = year * blocks + step // size, np.zeros(years * blocks, bool)
        wanted[block] = True
        (numbers,) = wanted.nonzero()
        return fill(numbers)[numbers.searchsorted(block), step % size]

    return at


def uniform(key: int, turn: int, place: Ints) -> Floats:
    """The uniform number in [0, 1) at each place of the stream that a key and a turn name."""
    start = _mixed(np.array([turn], np.uint64), np.uint64(key))
    return (_mixed(place.astype(np.uint64), start[0]) >> np.uint64(11)).view(np.int64) * 2.0**-53


def _mixed(x: np.ndarray, start: np.uint64) -> np.ndarray:
    """SplitMix64 (Steele, Lea and Flood, 2014), which gives its x-th number without the others."""
    x *= np.uint64(0x9E3779B97F4A7C15)
    x += start
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        x ^= x >> np.uint64(shift)
        x *= np.uint64(factor)
    x ^= x >> np.uint64(31)
    return x
