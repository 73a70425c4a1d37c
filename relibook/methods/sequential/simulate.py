"""Sequential simulation: many independent years, each lived through in time order.

Draw when each unit fails and returns. Take the load from the capacity to get the margin, add the
wind, and let the stores act. What is still short is a loss. Count each year's losses, and average.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

import numpy as np

from ...model import checks
from ...model.checks import TIE_MW, Floats
from ...model.system import System, check_system
from .. import monte_carlo
from ..result import Result
from .chronology import Chronology, Draw
from .executors import spread
from .margins import Pieces, tight_pieces, with_wind
from .storage import dispatch
from .summary import summary

MAX_YEARS = 10_000_000
YEARLY = ("lole", "eens", "lolf", "lole_days", "event_days")
_NO_EXTRA = np.zeros(1)


def simulate(
    system: System,
    years: int | None = None,
    *,
    seed: int | None = None,
    target_cov: float | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> Result:
    """The indices of a system, by drawing up and down times and following the load.

    A "year" is one pass through the load's period. It runs `years` of them (10,000 unless told).
    With `target_cov` it stops once the standard error of EENS is that share of its value, and
    `years` is the most it will run (a million unless told). An `executor` spreads the work over
    processes or machines, and does not change the answer.

    >>> from relibook import rts79
    >>> lole = simulate(rts79(), years=1000, seed=1).lole
    >>> abs(lole - 9.394) < 3 * lole.stderr
    True
    """
    check_system(system)
    checks.instance(executor, Executor | None, "executor", "a concurrent.futures.Executor")
    years = monte_carlo.run_length(years, "years", 10**4, MAX_YEARS, target_cov)
    model = Chronology(system, monte_carlo.entropy(seed))
    done, eens = [], monte_carlo.Tally()
    count = math.ceil(years / model.batch_years)
    batches = (assess(model, model.draw(batch))[0] for batch in range(count))
    if executor is not None:
        batches = spread(partial(_elsewhere, system, model.seed), count, executor)
    with closing(batches), monte_carlo.progress_bar(years, "years", progress) as bar:
        for batch in batches:
            done.append(batch[:, : years - eens.count])
            eens.add(done[-1][YEARLY.index("eens")])
            bar.update(done[-1].shape[1])
            if eens.reached(target_cov):
                break
    by_year = dict(zip(YEARLY, np.hstack(done), strict=True))
    if not model.day_weight.any():
        del by_year["lole_days"]
    return summary(model, by_year, eens.reached(target_cov) if target_cov else None)


def assess(model: Chronology, draw: Draw, extra_mw: Floats = _NO_EXTRA) -> Floats:
    """For each constant load that is added: a row for each of `YEARLY`, with a column for each year."""
    totals = np.zeros((len(extra_mw), len(YEARLY), model.batch_years))
    # With a surplus above this, every store just charges as fast as it can.
    storing_mw = sum(store.power_mw for store in draw.stores)
    headroom_mw = storing_mw + float(extra_mw.max())
    for tight in tight_pieces(model, draw, headroom_mw):
        tight = with_wind(tight, draw, headroom_mw)
        for rows, extra in zip(totals, extra_mw, strict=True):
            pieces = tight._replace(margin_mw=tight.margin_mw - extra)
            if draw.stores:
                pieces = pieces.where(np.flatnonzero(pieces.margin_mw < storing_mw))
            for store in draw.stores:
                pieces, _ = dispatch(pieces, store, model.steps, model.step_hours)
            short = pieces.where(np.flatnonzero(pieces.margin_mw < -TIE_MW))
            for row, values in zip(rows, _indices(model, short, draw), strict=True):
                row += np.bincount(short.year, values, model.batch_years)
    return totals


def _indices(model: Chronology, short: Pieces, draw: Draw) -> Iterator[Floats]:
    """What each piece of time with a shortfall adds to each of `YEARLY`."""
    steps = (short.end - short.start) * (short.step < model.steps)
    yield steps * model.step_hours
    yield steps * model.step_hours * -short.margin_mw
    begins = short.start > 0
    begins[1:] &= (short.start[1:] != short.end[:-1]) | (short.year[1:] != short.year[:-1])
    yield (begins & (short.start <= model.steps)).astype(float)
    yield steps * model.day_weight[draw.load_case[short.year], short.step]
    # Each piece adds the days that it touches, less one if the piece before touched its first.
    first = np.floor(short.start * model.step_hours / 24 + 1e-9)
    last = np.maximum(np.ceil(short.end * model.step_hours / 24 - 1e-9) - 1, first)
    first[1:] += (first[1:] == last[:-1]) & (short.year[1:] == short.year[:-1])
    yield (last - first + 1) * (short.step < model.steps)


def _elsewhere(system: System, seed: int, batches: range) -> list[Floats]:
    model = Chronology(system, seed)
    return [assess(model, model.draw(batch))[0] for batch in batches]
