"""Sequential simulation: many independent years, each lived through in time order."""

import math
from collections import deque
from collections.abc import Generator
from concurrent.futures import Executor, Future
from contextlib import closing
from functools import partial

import numpy as np
import pandas as pd

from ...model import checks
from ...model.checks import Floats
from ...model.system import System, check_system
from .. import monte_carlo
from ..result import Result, build
from .chronology import YEARLY, Chronology
from .replay import replay

MAX_YEARS = 10_000_000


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
    target_cov = monte_carlo.target(target_cov)
    default = 10**6 if target_cov else 10**4
    years = checks.whole(default if years is None else years, "years", 1, MAX_YEARS)
    model = Chronology(system, monte_carlo.entropy(seed))
    done, eens = [], monte_carlo.Tally()
    batches = _batches(model, math.ceil(years / model.batch_years), executor)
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
    return _summary(model, by_year, eens.reached(target_cov) if target_cov else None)


def _batches(
    model: Chronology, count: int, executor: Executor | None
) -> Generator[Floats, None, None]:
    """Each batch's yearly values, in order, wherever they were computed."""
    if executor is None:
        yield from map(model.yearly, range(count))
        return
    size = min(64, math.ceil(count / 32))  # batches in a task: enough to be worth sending
    pending: deque[Future[list[Floats]]] = deque()
    try:
        for first in range(0, count, size):
            task = range(first, min(first + size, count))
            pending.append(executor.submit(_run_task, model.system, model.seed, task))
            if len(pending) >= 256:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def _run_task(system: System, seed: int, batches: range) -> list[Floats]:
    return list(map(Chronology(system, seed).yearly, batches))


def _summary(model: Chronology, by_year: dict[str, Floats], converged: bool | None) -> Result:
    columns, years = dict(by_year), len(by_year["lole"])
    values = {name: float(column.mean()) for name, column in columns.items()}
    if values["lolf"]:
        # LOLD is a ratio of two means. To first order its error is that of this quantity.
        ratio = values["lole"] / values["lolf"]
        columns["lold"] = (columns["lole"] - ratio * columns["lolf"]) / values["lolf"] + ratio
    errors, certain = {}, monte_carlo.is_certain(model.system)
    for name, column in columns.items():
        tally = monte_carlo.Tally()
        tally.add(column)
        errors[name] = tally.stderr
    if 0 < np.count_nonzero(columns["lolf"]) < 2:
        errors["lold"] = math.inf
    return build(
        "simulate",
        model.system.load.period_hours,
        values,
        errors,
        None if certain and values["lole"] else monte_carlo.unseen_bounds(model.system, years),
        samples=years,
        converged=converged,
        _by_year=by_year,
        _history=partial(_history, by_year),
        _year=partial(replay, model.system, model.seed, years),
    )


def _history(by_year: dict[str, Floats]) -> pd.DataFrame:
    count = np.arange(1, len(by_year["lole"]) + 1)
    columns = {}
    for name in ("lole", "eens"):
        so_far = pd.Series(by_year[name]).expanding()
        columns[name] = so_far.mean().to_numpy()
        columns[f"{name}_stderr"] = so_far.std().to_numpy() / np.sqrt(count)
    return pd.DataFrame(columns, index=pd.Index(count, name="years"))
