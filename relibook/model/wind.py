"""The wind at a site: a distribution, or a measured record."""

import math
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Floats

MAX_SPEED = 120.0  # m/s; the strongest gust ever measured was 113


def _shear(measured_m: float, hub_m: float, exponent: float) -> float:
    """The power law: how much faster the wind is at the hub."""
    ratio = checks.positive(hub_m, "hub_m") / checks.positive(measured_m, "measured_m")
    return float(ratio ** checks.fraction(exponent, "exponent"))


@dataclass(frozen=True)
class Weibull:
    """Wind whose speed in m/s has a Weibull distribution, and changes every hour.

    `calm` is a share of hours with no wind at all. `persistence` is the correlation between one
    hour and the next, measured on normal scores: 0 draws every hour afresh. It changes the order of
    the speeds, and not their distribution.

    >>> round(Weibull(scale=9.13, shape=2).mean_speed, 2)
    8.09
    """

    scale: float
    shape: float = 2.0
    _: KW_ONLY
    calm: float = 0.0
    persistence: float = 0.0
    step_hours = 1.0  # how long one speed lasts

    def __post_init__(self) -> None:
        checks.assign(
            self,
            scale=checks.positive(self.scale, "The Weibull scale in m/s", MAX_SPEED),
            shape=checks.number(self.shape, "The Weibull shape", 0.1, 100),
            calm=checks.number(checks.fraction(self.calm, "calm"), "calm", 0, 0.999),
            persistence=checks.fraction(self.persistence, "persistence"),
        )

    def __repr__(self) -> str:
        extra = f", calm={self.calm:.3g}" if self.calm else ""
        extra += f", persistence={self.persistence:.3g}" if self.persistence else ""
        return f"Weibull(scale={self.scale:.4g}, shape={self.shape:.4g}{extra})"

    @property
    def mean_speed(self) -> float:
        """The long-run mean, in m/s."""
        return (1 - self.calm) * self.scale * math.gamma(1 + 1 / self.shape)

    def cdf(self, speed: ArrayLike) -> Floats:
        """The probability of a speed up to each one given."""
        blowing = -np.expm1(-((np.maximum(speed, 0) / self.scale) ** self.shape))
        return self.calm + (1 - self.calm) * blowing

    def quantile(self, probability: ArrayLike) -> Floats:
        """The inverse of `cdf`. It turns uniform random numbers into wind speeds."""
        blowing = np.maximum(np.subtract(probability, self.calm), 0) / (1 - self.calm)
        return self.scale * (-np.log1p(-blowing)) ** (1 / self.shape)

    def at_height(self, hub_m: float, *, measured_m: float, exponent: float = 1 / 7) -> "Weibull":
        """The same wind at hub height, by the power law. 1/7 suits open, flat land."""
        return replace(self, scale=self.scale * _shear(measured_m, hub_m, exponent))


@dataclass(frozen=True, eq=False, init=False)
class WindRecord:
    """Measured wind speeds in m/s, each lasting `step_hours`.

    The record is not tied to the load's calendar. `exact` and `sample` use its distribution, and
    `simulate` replays it in order from a random starting point, wrapping round at its end.

    >>> WindRecord([4, 6, 8]).mean_speed
    6.0
    """

    speeds: Floats
    step_hours: float

    def __init__(self, speeds: ArrayLike, step_hours: float = 1) -> None:
        checks.assign(
            self,
            speeds=checks.series(speeds, "The wind record in m/s", 0, MAX_SPEED),
            step_hours=checks.positive(step_hours, "step_hours", 1e6),
        )

    @property
    def mean_speed(self) -> float:
        """The mean of the record, in m/s."""
        return float(self.speeds.mean())

    def at_height(
        self, hub_m: float, *, measured_m: float, exponent: float = 1 / 7
    ) -> "WindRecord":
        """The same wind at hub height, by the power law. 1/7 suits open, flat land."""
        return WindRecord(self.speeds * _shear(measured_m, hub_m, exponent), self.step_hours)


Wind = Weibull | WindRecord
