"""A store through simulated time.

Over one piece the charge x becomes clip(x + gain, 0, full). One such map after another is again of
the form clip(x + gain, low, high). So the charge after every piece can be found by doubling, in a
few passes over arrays, instead of by a loop over the pieces.
"""

import numpy as np

from ...model.checks import Floats, Ints
from ...model.storage import Storage
from .margins import Pieces

_SLIVER = 1e-9  # of a step: rounding, not a real spell with the store empty


def dispatch(
    pieces: Pieces, store: Storage, steps: int, step_hours: float
) -> tuple[Pieces, Floats]:
    """The pieces with the store's help, and the MWh in it at the end of each piece that was given.

    In any time that the pieces leave out, the surplus must be at least the store's power. A piece
    in which the store becomes full or empty is cut in two.
    """
    year, step, start, end, margin = pieces
    if not len(year):
        return pieces, np.zeros(0)
    full, refill = store.energy_mwh, store.power_mw * store.efficiency * step_hours
    taken_mw = np.clip(margin, -store.power_mw, store.power_mw)
    rate = taken_mw * np.where(margin > 0, store.efficiency, 1) * step_hours  # MWh in a step
    # A store with an initial charge takes it up again in the step that wraps round.
    again = (step >= steps) & (store.initial is not None)
    first = np.diff(2 * year + again, prepend=-1) > 0
    owner = np.cumsum(first) - 1
    waited = refill * (start - np.where(first, again * steps, np.roll(end, 1)))
    moved = rate * (end - start)
    maps = np.array([waited + moved, np.minimum(waited, full) + moved, full + moved])
    np.clip(maps[1:], 0, full, out=maps[1:])
    gain, low, high = _chained(maps, np.arange(len(year)) - np.flatnonzero(first)[owner])

    at_new_year = np.full(owner[-1] + 1, full * (1 if store.initial is None else store.initial))
    if store.initial is None:
        # Repeating the whole year's map ends at its top if it gains, and at its bottom if it loses.
        inside = np.flatnonzero(step < steps)
        last = inside[np.diff(year[inside], append=-1) != 0]
        rest = refill * (steps - end[last])
        settled = np.where(gain[last] + rest >= 0, high[last], low[last])
        at_new_year[owner[last]] = np.minimum(settled + rest, full)

    after = np.clip(at_new_year[owner] + gain, low, high)
    before = np.minimum(np.where(first, at_new_year[owner], np.roll(after, 1)) + waited, full)
    lasts = np.where(rate > 0, full - before, before) / np.maximum(np.abs(rate), 1e-100)
    stop = np.where(lasts > end - start - _SLIVER, end, start + lasts * (lasts > _SLIVER))
    halves = (year, year), (step, step), (start, stop), (stop, end), (margin - taken_mw, margin)
    cut = Pieces._make(np.column_stack(pair).ravel() for pair in halves)
    return cut.where(np.flatnonzero(cut.end > cut.start)), after


def _chained(maps: Floats, place: Ints) -> Floats:
    """Each map (gain, low, high) put after all the `place` maps before it in its year."""
    reach, rows = 1, np.flatnonzero(place)
    while len(rows):
        earlier, (gain, low, high) = maps[:, rows - reach], maps[:, rows]
        earlier += gain
        np.clip(earlier[1:], low, high, out=earlier[1:])
        maps[:, rows] = earlier
        reach *= 2
        # Once the store has been full or empty for certain, what came before does not matter.
        rows = rows[(place[rows] >= reach) & (earlier[1] < earlier[2])]
    return maps
