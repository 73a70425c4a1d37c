"""How many of a farm's turbines work, through simulated years.

A turbine that fails at the rate λ and is repaired at the rate μ behaves as if, at the rate λ + μ,
it forgot its state and drew a new one: down with its outage rate, or else up. That gives the
chances of its state at the end of a block, and its path through the block given both ends.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ...model.checks import Floats, Ints
from .on_demand import Lookup, lookup, uniform

_MOST_BLOCKS = 64  # in a year
_AT_ONCE = 30_000  # paths that are drawn together

Flags = NDArray[np.bool_]


class Turbines:
    """`count` turbines through years of so many steps. Their mean times are in steps."""

    def __init__(self, count: int, mttf: float, mttr: float, steps: int) -> None:
        # In one block a turbine changes state about once.
        self.blocks = math.ceil(min(2 * steps / (mttf + mttr), _MOST_BLOCKS, steps))
        self.count, self.size = count, -(-steps // self.blocks)
        self.mean = np.array([mttf, mttr])  # of a stay: up, and down
        self.share = self.mean / self.mean.sum()
        self.rate = 1 / mttf + 1 / mttr
        self.forgets = -math.expm1(-self.rate * self.size)  # the chance, within one block

    def draw(self, rng: np.random.Generator, years: int) -> Lookup:
        """The number that work at the start of a step."""
        down, repaired, failed = counts = np.zeros((3, years, self.blocks), np.intp)
        now, chances = rng.binomial(self.count, self.share[1], years), self.share * self.forgets
        for block in range(self.blocks):
            down[:, block] = now
            counts[1:, :, block] = rng.binomial([now, self.count - now], chances[:, None])
            now = now + failed[:, block] - repaired[:, block]
        key, by_block = int(rng.integers(2**63)), counts.reshape(3, -1, 1)

        def fill(numbers: Ints) -> Floats:
            lots = np.array_split(numbers, 1 + len(numbers) * self.count // _AT_ONCE)
            return np.vstack([self._fill(key, lot, *by_block[:, lot]) for lot in lots])

        return lookup(years, self.blocks, self.size, fill)

    def _fill(self, key: int, blocks: Ints, down: Ints, repaired: Ints, failed: Ints) -> Floats:
        # Turbines are alike, so put in front those that are down, and those that change next.
        turbine = np.arange(self.count)
        is_down = (turbine < down).ravel()
        changes = ((turbine >= down - repaired) & (turbine < down + failed)).ravel()
        place = (blocks.astype(np.int64)[:, None] * self.count + turbine).ravel()
        time = self._stay(is_down, uniform(key, 1, place))
        (busy,) = ((time < self.size) | changes).nonzero()
        is_down, changes, place, time = is_down[busy], changes[busy], place[busy], time[busy]
        ends_down = is_down ^ changes
        last = self._last_forgetting(ends_down, changes, uniform(key, 0, place))
        row, turn = busy // self.count, 1
        moves = np.zeros((len(blocks), self.size + 1))
        moves[:, :1] = self.count - down
        # Each runs freely until it last forgets its state, and then takes the one that it ends in.
        while len(row):
            free = time < last
            sign = np.where(free, 2.0 * is_down - 1, 1.0 * is_down - ends_down)
            step = np.ceil(np.minimum(time, last)).astype(np.intp)
            np.add.at(moves.ravel(), row * (self.size + 1) + step, sign)
            (going,) = free.nonzero()
            row, place, last, ends_down = row[going], place[going], last[going], ends_down[going]
            is_down, turn = ~is_down[going], turn + 1
            time = time[going] + self._stay(is_down, uniform(key, turn, place))
        return moves.cumsum(axis=1, out=moves)

    def _stay(self, is_down: Flags, u: Floats) -> Floats:
        return np.log(1 - u) * np.where(is_down, -self.mean[1], -self.mean[0])

    def _last_forgetting(self, ends_down: Flags, changes: Flags, u: Floats) -> Floats:
        """Its time in the block, or 0 if there was none, as may be where the state is unchanged."""
        never = np.where(changes, 0, (1 - self.forgets) / self.share.take(ends_down))
        chance = np.minimum(u * (self.forgets + never), min(self.forgets, 1 - 2**-53))
        return np.maximum(self.size + np.log1p(-chance) / self.rate, 0)
