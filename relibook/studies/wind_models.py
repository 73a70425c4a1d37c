"""Fitting a Weibull wind to a record, and drawing a synthetic record from one."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
import pandas as pd

from ..methods import monte_carlo
from ..methods.sequential.wind_histories import draw_speeds
from ..model import checks
from ..model.checks import Floats, InputError
from ..model.wind import Weibull, WindRecord

__all__ = ["FITS", "fit_weibull", "persistence", "synthetic_record"]

FITS = ("moments", "least squares", "mean and maximum", "likelihood")


def fit_weibull(record: WindRecord, method: str = "likelihood") -> Weibull:
    """The Weibull wind that fits a record, by one of `FITS`.

    A Weibull distribution has no calm hours, and two of the fits take logarithms. So the curve is
    fitted to the hours with wind, and the share without is kept as `calm`.

    >>> fit_weibull(WindRecord([0, 3, 5, 6, 9]), "moments").calm
    0.2
    """
    checks.instance(record, WindRecord, "The record", "WindRecord(speeds)")
    fit = dict(zip(FITS, (_moments, _least_squares, _mean_and_maximum, _likelihood), strict=True))[
        checks.one_of(method, "The fit", FITS)
    ]
    v = record.speeds[record.speeds > 0]
    if len(np.unique(v)) < 3:
        raise InputError(
            "A fit needs at least three different speeds above 0. Use a longer record."
        )
    try:
        scale, shape = fit(v)
    except ValueError:
        raise InputError(
            f"No Weibull shape fits this record by {method}. Try another fit."
        ) from None
    return Weibull(scale, shape, calm=float(np.mean(record.speeds == 0)))


def _root(f: Callable[[float], float], low: float, high: float) -> float:
    """Where f crosses 0, by halving the range."""
    at_low = f(low)
    if not at_low * f(high) <= 0:
        raise ValueError("f has the same sign at both ends")
    while high - low > 1e-13 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if f(middle) * at_low > 0 else (low, middle)
    return (low + high) / 2


def _moments(v: Floats) -> tuple[float, float]:
    """Match the mean and the standard deviation."""
    ratio = np.mean(v**2) / v.mean() ** 2
    shape = _root(lambda k: math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - ratio, 0.1, 100)
    return v.mean() / math.gamma(1 + 1 / shape), shape


def _least_squares(v: Floats) -> tuple[float, float]:
    """Fit the straight line ln(−ln(1 − F)) = k ln v − k ln c, with one point for every hour."""
    shape, intercept = np.polyfit(np.log(v), np.log(-np.log1p(-_middle_ranks(v))), 1)
    return math.exp(-intercept / shape), shape


def _mean_and_maximum(v: Floats) -> tuple[float, float]:
    """Match the mean, and make the maximum the speed that is passed once in the record's length."""
    ratio = v.max() / v.mean()
    shape = _root(lambda k: math.log(len(v)) ** (1 / k) / math.gamma(1 + 1 / k) - ratio, 0.5, 100)
    return v.mean() / math.gamma(1 + 1 / shape), shape


def _likelihood(v: Floats) -> tuple[float, float]:
    """Make the record as probable as possible: the root of the likelihood's slope in k."""
    x = v / v.max()
    logs = np.log(x)
    shape = _root(lambda k: np.average(logs, weights=x**k) - 1 / k - logs.mean(), 0.1, 100)
    return v.max() * np.mean(x**shape) ** (1 / shape), shape


def _middle_ranks(v: Floats) -> Floats:
    """The share of values below each one, counting half of its equals."""
    return (pd.Series(v).rank().to_numpy() - 0.5) / len(v)


def hourly_speeds(record: WindRecord) -> Floats:
    """A record as means over whole hours."""
    checks.instance(record, WindRecord, "The record", "WindRecord(speeds)")
    per_hour = round(1 / record.step_hours)
    if not math.isclose(per_hour * record.step_hours, 1) or len(record.speeds) < 3 * per_hour:
        raise InputError("This needs 3 hours of wind or more, in steps that divide an hour.")
    hours = len(record.speeds) // per_hour
    return record.speeds[: hours * per_hour].reshape(hours, per_hour).mean(axis=1)


def persistence(record: WindRecord) -> float:
    """The correlation between one hour's wind and the next, for `Weibull(persistence=...)`."""
    scores = np.array([*map(NormalDist().inv_cdf, _middle_ranks(hourly_speeds(record)).tolist())])
    if np.ptp(scores[:-1]) == 0 or np.ptp(scores[1:]) == 0:
        raise InputError("This wind hardly changes, so it has no correlation. Use a longer record.")
    return float(np.corrcoef(scores[:-1], scores[1:])[0, 1])


def synthetic_record(wind: Weibull, hours: int, *, seed: int | None = None) -> WindRecord:
    """Hourly speeds drawn from a Weibull wind by inverse transform, with its persistence."""
    checks.instance(wind, Weibull, "wind", "Weibull(scale, shape)")
    steps = np.arange(checks.whole(hours, "hours", 1, checks.MAX_STEPS))
    speeds = draw_speeds(wind, monte_carlo.stream(monte_carlo.entropy(seed)), 1, len(steps))
    return WindRecord(speeds(0 * steps, steps))
