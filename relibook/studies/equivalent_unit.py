"""A wind farm as one two-state unit: the "generalized equivalent approach", and one that works."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..cases import published
from ..methods.distributions import normal_cdf
from ..methods.exact.outage_table import outage_table
from ..model import checks
from ..model.checks import Floats, InputError
from ..model.turbines import Turbine, WindFarm
from ..model.units import AnyUnit, Unit
from ..model.wind import WindRecord
from .wind_models import hourly_speeds

__all__ = ["PAPER", "TURBINE", "Equivalent", "k_rates", "matched_unit", "printed_farm"]

TURBINE = Turbine(1.5, cut_in=3, rated_speed=13, cut_out=23, curve="cubic")


def k_rates(record: WindRecord) -> Floats:
    """k0 to k4: the shares of hourly changes of speed that are 0, up to 5, 10, 15 m/s, and larger.

    >>> k_rates(WindRecord([4, 4, 9, 2, 22]))
    array([0.25, 0.25, 0.25, 0.  , 0.25])
    """
    change = np.abs(np.diff(hourly_speeds(record))).round(9)
    return np.bincount(np.searchsorted([0, 5, 10, 15], change), minlength=5) / len(change)


@dataclass(frozen=True, kw_only=True)
class Equivalent:
    """What the method needs to know about a farm.

    `outage_rate` is the generalized one: the share of hours below cut-in or above cut-out. `k_sum`
    is k1 + 10·k2 + 100·k3 + 1000·k4. `mttr` is a turbine's, in hours.
    """

    turbine: Turbine
    count: int
    mean_speed: float
    speed_std: float
    outage_rate: float
    k_sum: float
    mttr: float

    def __post_init__(self) -> None:
        checks.instance(self.turbine, Turbine, "turbine", "a Turbine")
        checks.whole(self.count, "The turbine count", 0, checks.MAX_UNITS)
        checks.fraction(self.outage_rate, "The generalized outage rate")
        for name in ("mean_speed", "speed_std", "k_sum", "mttr"):
            checks.positive(getattr(self, name), name)
        if not self.turbine.cut_in <= self.mean_speed <= self.turbine.rated_speed:
            raise InputError(
                f"The five bands need the mean wind, {self.mean_speed:.3g} m/s, to lie between "
                "cut-in and rated speed. Correct it to hub height, or use matched_unit."
            )

    @classmethod
    def from_record(
        cls, record: WindRecord, turbine: Turbine, count: int, mttr: float
    ) -> "Equivalent":
        """The parameters measured from a wind record."""
        v = hourly_speeds(record)
        checks.instance(turbine, Turbine, "turbine", "a Turbine")
        return cls(
            turbine=turbine,
            count=count,
            mean_speed=float(v.mean()),
            speed_std=float(v.std()),
            outage_rate=float(np.mean((v < turbine.cut_in) | (v > turbine.cut_out))),
            k_sum=float(k_rates(record)[1:] @ 10.0 ** np.arange(4)),
            mttr=mttr,
        )

    def bands(self, *, printed_curve: bool = False) -> pd.DataFrame:
        """The five bands of a normal wind, with the probability and one turbine's MW in each.

        `printed_curve` takes Pr·((v − vci)/(vr − vci))³, the formula that the paper prints, in
        place of the turbine's own curve.
        """
        t = self.turbine
        edges = np.array([-np.inf, t.cut_in, self.mean_speed, t.rated_speed, t.cut_out, np.inf])
        middle = (edges[1:3] + edges[2:4]) / 2
        rising = t.power(middle)
        if printed_curve:
            rising = t.capacity_mw * ((middle - t.cut_in) / (t.rated_speed - t.cut_in)) ** 3
        columns = {
            "probability": np.diff(normal_cdf((edges - self.mean_speed) / self.speed_std)),
            "turbine_mw": [0, *rising, t.capacity_mw, 0],
        }
        return pd.DataFrame(columns, index=pd.RangeIndex(1, 6, name="band"))

    def capacity_mw(self, *, printed_curve: bool = False) -> float:
        """The equivalent capacity Pw, which is the farm's mean output."""
        bands = self.bands(printed_curve=printed_curve)
        return float(self.count * bands.probability @ bands.turbine_mw)

    def z(self, zzc: float) -> float:
        """The rate of unsteadiness, per hour."""
        return checks.positive(zzc, "zzc") * self.k_sum

    def mtts(self, zzc: float) -> float:
        """The mean time of steady operation, in hours."""
        return 1 / self.z(zzc)

    def unit(self, zzc: float, *, capacity_mw: float | None = None) -> Unit:
        """The farm as one unit, with MTTS for its MTTF. `capacity_mw` overrides Pw."""
        mw = self.capacity_mw() if capacity_mw is None else capacity_mw
        return Unit(mw, mttf=self.mtts(zzc), mttr=self.mttr, name="Equivalent unit")


PAPER = Equivalent(
    turbine=TURBINE,
    count=300,
    mean_speed=8.02,
    speed_std=5.19,
    outage_rate=0.0959,
    k_sum=9.0,
    mttr=149.2537,
)


def printed_farm(outage_rate: float = 0) -> WindFarm:
    """The paper's 300 turbines in a wind that gives exactly its printed table of outputs.

    Its record was not published, so this one has the bands in their printed shares, shuffled. With
    an `outage_rate`, each turbine also fails, and takes the paper's MTTR to repair.
    """
    bands, t = published("equivalent_bands"), TURBINE
    share = bands.turbine_mw.to_numpy() / t.capacity_mw
    speed = np.cbrt(t.cut_in**3 + share * (t.rated_speed**3 - t.cut_in**3))
    hours = np.repeat(speed, np.rint(bands.probability.to_numpy() * 10_000).astype(int))
    wind = WindRecord(np.random.default_rng(0).permutation(hours))
    return WindFarm(replace(t, outage_rate=outage_rate, mttr=PAPER.mttr), PAPER.count, wind)


def matched_unit(farm: WindFarm | AnyUnit, *, mttr: float | None = None) -> Unit:
    """The two-state unit whose output has the same mean and variance.

    A unit of c MW that is up with probability p has mean pc and mean square pc², so c is the mean
    square divided by the mean.
    """
    table = outage_table(farm)
    if table.mean_mw == 0:
        return Unit(0, 0, name="Matched unit")
    mw = float(table.probability @ table.available_mw**2) / table.mean_mw
    return Unit(mw, max(0.0, 1 - table.mean_mw / mw), mttr=mttr, name="Matched unit")
