"""Reliability in a pool market, after Haroonabadi, Haghifam and Fotuhi-Firuzabad (2008)."""

from .concentration import hhi, memberships, slope_factor
from .pool import OWNERSHIPS, Outcome, Pool, demand_slope, rts_pool
from .surrogate import Surrogate, examples

__all__ = [
    "OWNERSHIPS",
    "Outcome",
    "Pool",
    "Surrogate",
    "demand_slope",
    "examples",
    "hhi",
    "memberships",
    "rts_pool",
    "slope_factor",
]
