"""From the running means of samples to a result."""

from functools import partial

import numpy as np
import pandas as pd

from ...model.interconnection import Interconnection
from ...model.system import System
from .. import monte_carlo
from ..result import Result, build
from .two_areas import AREAS

# After each batch: the count, the mean and the standard error of each quantity.
History = list[dict[str, tuple[int, float, float]]]


def summary(system: System | Interconnection, history: History, converged: bool | None) -> Result:
    """The last means, with bounds on what the samples may have missed."""
    count, pair = history[-1]["lole"][0], isinstance(system, Interconnection)
    # The most that an area can have is its own supply and the tie.
    areas = (
        [area.with_units(system.tie) for area in system.areas]
        if isinstance(system, Interconnection)
        else [system]
    )
    certain = all(
        not np.ptp(area.net_load.mw) and not area.maintenance and monte_carlo.is_certain(area)
        for area in areas
    )

    def result(area: str, bounds: dict[str, float], *parts: Result) -> Result:
        names = [name for name in ("lole", "eens", "lole_days") if area + name in history[-1]]
        values, errors = ({name: history[-1][area + name][i] for name in names} for i in (1, 2))
        return build(
            "sample",
            f"State sampling, {count:,} samples",
            areas[0].load.period_hours,
            values,
            errors,
            None if certain and values["lole"] else bounds,
            samples=count,
            converged=None if area else converged,
            history=partial(_history, history, area),
            areas=parts or None,
        )

    bounds = [monte_carlo.unseen_bounds(area, count) for area in areas]
    if not pair:
        return result("", bounds[0])
    either = {
        "lole": max(b.get("lole", 0) for b in bounds),
        "eens": sum(b.get("eens", 0) for b in bounds),
    }
    return result("", either, *map(result, AREAS, bounds))


def _history(history: History, area: str) -> pd.DataFrame:
    rows = [(*row[f"{area}lole"], *row[f"{area}eens"][1:]) for row in history]
    columns = ["samples", "lole", "lole_stderr", "eens", "eens_stderr"]
    return pd.DataFrame(rows, columns=columns).set_index("samples")
