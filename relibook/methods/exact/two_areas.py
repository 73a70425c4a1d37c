"""The exact method for two areas: condition on the help that the neighbour can send.

Each level of the neighbour's table leaves it a surplus, and so fixes the help. The area then meets
its load less that help. The law of total probability adds up the levels.
"""

from itertools import product

import numpy as np

from ...model.checks import Floats
from ...model.interconnection import Interconnection
from ..distributions import ceiling_for
from .outage_table import OutageTable, risk
from .spells import Tables, steps_by

_AT_ONCE = 100_000  # pairs of a step and a level


def area_risks(pair: Interconnection, own: Tables, other: Tables) -> tuple[Floats, Floats, Floats]:
    """In each step, with a row for each error of its own forecast: an area's chance of a loss, its
    expected MW short, and the chance that both areas are short."""
    (own_mw, _), (other_mw, other_weights) = own.cases, other.cases
    tie = OutageTable([pair.tie])
    most_sent = min(tie.capacity_mw, max(own_mw.max(), other_mw.max(), 0))
    ceilings = [ceiling_for(t.system, t.cases[0] + most_sent) for t in (own, other)]
    lolp, short_mw, both = risks = np.zeros((3, *own_mw.shape))
    spells = int(other.spell.max()) + 1
    for spell, steps in steps_by(own.spell * spells + other.spell).items():
        ours = own.table(spell // spells, ceilings[0])
        theirs = other.table(spell % spells, ceilings[1])
        # An area with a surplus is never short, so both are short just when both would be alone.
        both[:, steps] = ours.lolp(own_mw[:, steps]) * (
            other_weights @ theirs.lolp(other_mw[:, steps])
        )
        for (their_mw, weight), (tie_mw, chance) in product(
            zip(other_mw[:, steps], other_weights, strict=True),
            zip(tie.available_mw, tie.probability, strict=True),
        ):
            helped = _helped(ours, own_mw[:, steps], theirs, their_mw, tie_mw)
            risks[:2, :, steps] += weight * chance * helped
    return lolp, short_mw, both


def _helped(
    ours: OutageTable, our_mw: Floats, theirs: OutageTable, their_mw: Floats, tie_mw: float
) -> Floats:
    """Our chance of a loss and our expected MW short in each step, with a tie of a known size."""
    if not tie_mw:
        return np.array(risk(ours, our_mw))
    level, p = theirs.available_mw[::-1], theirs.probability[::-1]
    # Each pair of loads is worked once, in order of theirs, and a few at a time.
    loads, step = np.unique(np.vstack([their_mw, our_mw]), axis=1, return_inverse=True)
    size, results = max(1, _AT_ONCE // (len(level) * len(our_mw))), []
    for some in np.split(loads, range(size, loads.shape[1], size), axis=1):
        their_mw, our_mw = some[0], some[1:]
        # All the levels below `low` send nothing, and all from `high` up fill the tie.
        low, high = level.searchsorted([their_mw[0], their_mw[-1] + tie_mw])
        surplus = np.hstack([-np.inf, level[low:high], np.inf]) - their_mw[:, None]
        chances = np.hstack([p[:low].sum(), p[low:high], p[high:].sum()])
        left_mw = our_mw[:, :, None] - surplus.clip(0, tie_mw)
        results.append([given @ chances for given in risk(ours, left_mw)])
    return np.concatenate(results, axis=2)[:, :, step.ravel()]
