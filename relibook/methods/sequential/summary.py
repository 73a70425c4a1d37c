"""From simulated years to a result: means, standard errors, and how they settled."""

import math
from functools import partial

import numpy as np
import pandas as pd

from ...model.checks import Floats
from ...model.load import is_year
from .. import monte_carlo
from ..result import Result, build
from .chronology import Chronology
from .replay import replay


def summary(model: Chronology, by_year: dict[str, Floats], converged: bool | None) -> Result:
    """The mean of each index over the years, with its standard error."""
    columns, years = dict(by_year), len(by_year["lole"])
    values = {name: float(column.mean()) for name, column in columns.items()}
    if values["lolf"]:
        # LOLD is a ratio of two means. To first order its error is that of this quantity.
        ratio = values["lole"] / values["lolf"]
        columns["lold"] = (columns["lole"] - ratio * columns["lolf"]) / values["lolf"] + ratio
    (tallies,) = monte_carlo.running([columns])
    errors = {name: tally.stderr for name, tally in tallies.items()}
    if 0 < np.count_nonzero(columns["lolf"]) < 2:
        errors["lold"] = math.inf
    hours, certain = model.system.load.period_hours, monte_carlo.is_certain(model.system)
    return build(
        "simulate",
        f"Sequential simulation, {years:,} {'years' if is_year(hours) else 'periods'}",
        hours,
        values,
        errors,
        None if certain and values["lole"] else monte_carlo.unseen_bounds(model.system, years),
        samples=years,
        converged=converged,
        by_year=by_year,
        history=partial(_history, by_year),
        year=partial(replay, model.system, model.seed, years),
    )


def _history(by_year: dict[str, Floats]) -> pd.DataFrame:
    count = np.arange(1, len(by_year["lole"]) + 1)
    columns = {}
    for name in ("lole", "eens"):
        so_far = pd.Series(by_year[name]).expanding()
        columns[name] = so_far.mean().to_numpy()
        columns[f"{name}_stderr"] = so_far.std().to_numpy() / np.sqrt(count)
    return pd.DataFrame(columns, index=pd.Index(count, name="years"))
