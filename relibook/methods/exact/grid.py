"""Convolution on an even grid of outages."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats
from ..distributions import Part

LOG_NEGLIGIBLE = 230  # outages rarer than exp(-230), or 1e-100, may be left off a grid
_TRIM_EVERY = 16  # parts added between one trimming of a big fleet's grid and the next
_CHUNK = 32_768  # entries that fit in the processor's cache

Term = tuple[Floats, int, float]  # a table, its shift and its weight


class Grid(NamedTuple):
    """A sum of parts. Entry i of `p` is the chance that `first` + i steps are out, below `top`."""

    step: int
    span: int  # the largest outage worth a place
    flow: Floats | None
    p: Floats = np.ones(1)
    first: int = 0
    top: int = 0
    parts: int = 0

    def plus(self, parts: list[Part]) -> "Grid":
        """The sum with these parts added, one at a time."""
        step, span, flow, p, first, top, count = self
        for part in parts:
            shifts, chances, flows = _in_steps(part, step)
            size = min(len(p) + max(shifts), span // step + 1 - first)
            if flow is not None:
                flow = _sum(size, [*_terms(flow, shifts, chances), *_terms(p, shifts, flows)])
            p = _sum(size, list(_terms(p, shifts, chances)))
            top, count = top + int(part.level.max()), count + 1
            # A big fleet is as unlikely to be all up as all down.
            if count >= LOG_NEGLIGIBLE and count % _TRIM_EVERY == 0:
                matters = p > math.exp(-LOG_NEGLIGIBLE)
                kept = slice(int(matters.argmax()), len(p) - int(matters[::-1].argmax()))
                p, flow, first = p[kept], None if flow is None else flow[kept], first + kept.start
        return Grid(step, span, flow, p, first, top, count)

    def total(self) -> Part:
        """The levels that can occur, ascending."""
        rows = np.flatnonzero(self.p > 0)[::-1]
        level = self.top - (self.first + rows.astype(np.int64)) * self.step
        return Part(level, self.p[rows], None if self.flow is None else self.flow[rows])


def _in_steps(part: Part, step: int) -> tuple[list[int], Floats, Floats]:
    """A part's outages in grid steps. One between two steps is shared so that the mean holds."""
    below, rest = np.divmod(part.level.max() - part.level, step)
    flow = np.zeros(len(below)) if part.flow is None else part.flow
    if not rest.any():
        return below.tolist(), part.probability, flow
    shifts, row = np.unique(np.append(below, below + (rest > 0)), return_inverse=True)
    share = np.append(1 - rest / step, rest / step)
    p, f = (np.bincount(row, share * np.tile(x, 2)).astype(float) for x in (part.probability, flow))
    return shifts.tolist(), p, f


def _terms(table: Floats, shifts: list[int], weights: Floats) -> Iterator[Term]:
    """The shifted, weighted copies of a table that add up to its convolution with a part."""
    if len(shifts) > 50 and 5 * len(shifts) > max(shifts):  # so dense that NumPy's own is quicker
        yield np.convolve(table, np.bincount(shifts, weights)), 0, 1.0
    else:
        yield from ((table, s, w) for s, w in zip(shifts, weights.tolist(), strict=True) if w)


def _sum(size: int, terms: list[Term]) -> Floats:
    """The first entries of the sum. Finishing one chunk at a time keeps the work in the cache."""
    result = np.empty(size)
    for start in range(0, size, _CHUNK):
        end = min(start + _CHUNK, size)
        blank = True
        for table, shift, weight in terms:
            low, high = max(start, shift), min(end, shift + len(table))
            if low >= high:
                continue
            if blank:
                result[start:low] = result[high:end] = 0
                np.multiply(table[low - shift : high - shift], weight, out=result[low:high])
            else:
                result[low:high] += weight * table[low - shift : high - shift]
            blank = False
        if blank:
            result[start:end] = 0
    return result
