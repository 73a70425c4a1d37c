"""How concentrated a market is, and how that tilts its demand curve."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...model import checks
from ...model.checks import InputError

# The paper's figure is missing from our copy. These corners follow from its thresholds, and give
# all four of its printed values of K.
_CORNERS = (1000, 1800, 10_000)
_SETS = {"unconcentrated": (1, 0, 0), "moderate": (0, 1, 0), "high": (0, 0, 1)}


def hhi(mw_by_owner: Iterable[float] | Mapping[Any, float]) -> float:
    """The Herfindahl-Hirschman index: the sum of each owner's squared percentage of the capacity.

    >>> hhi([500, 250, 250])
    3750.0
    """
    checks.instance(mw_by_owner, Iterable, "mw_by_owner", "each owner's MW, such as [500, 250]")
    values = mw_by_owner.values() if isinstance(mw_by_owner, Mapping) else mw_by_owner
    mw = checks.series(values if isinstance(values, str) else list(values), "The MW by owner", 0)
    if not mw.any():
        raise InputError("Every owner has 0 MW. Give at least one of them some capacity.")
    return float(np.sum((100 * (mw / mw.sum())) ** 2))


def memberships(hhi: float) -> dict[str, float]:
    """How far, from 0 to 1, a market is "unconcentrated", "moderate" and "high".

    >>> memberships(1200)
    {'unconcentrated': 0.75, 'moderate': 0.25, 'high': 0.0}
    """
    index = checks.number(hhi, "The HHI", 0, 10_000)
    return {name: float(np.interp(index, _CORNERS, shape)) for name, shape in _SETS.items()}


def slope_factor(hhi: float) -> float:
    """K, from 1 in a competitive market to 2 in a monopoly.

    >>> slope_factor(1800)
    1.5
    """
    unconcentrated, moderate, high = memberships(hhi).values()
    return unconcentrated + 1.5 * moderate + 2 * high
