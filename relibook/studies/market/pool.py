"""Clearing a pool day by day, and the risk of the units that it commits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType

import numpy as np
import pandas as pd

from ... import cases, shipped
from ...methods import monte_carlo
from ...methods.estimate import Estimate, bounded
from ...methods.exact.outage_table import outage_table
from ...model import checks
from ...model.checks import TIE_MW, Floats, InputError, Ints
from ...model.load import Load, daily_peak_steps
from ...model.units import Unit, fleet, label

# The paper's yearly rates.
_CAPACITY_GROWTH, _LOAD_GROWTH, _OPERATION_GROWTH = 0.034, 0.0334, 0.01
_FUEL_GROWTH = {"oil": 0.04, "coal": 0.01, "nuclear": 0.0, "hydro": 0.0}

# Who owns the units of each fuel, in the paper's four cases. None leaves every unit alone.
OWNERSHIPS: Mapping[str, Mapping[str, str] | None] = MappingProxyType(
    {
        "every unit alone": None,
        "one owner per fuel": {fuel: fuel for fuel in _FUEL_GROWTH},
        "oil and coal merged": {"oil": "fossil", "coal": "fossil"}
        | {"nuclear": "nuclear", "hydro": "hydro"},
        "monopoly": dict.fromkeys(_FUEL_GROWTH, "monopoly"),
    }
)


def demand_slope(true_elasticity: float, *, load_mw: float, price: float) -> float:
    """The paper's `elasticity`, in MW per $/MWh, for a true elasticity at a load and a price.

    A true elasticity of 0.1 means that a price 1 % higher brings a load 0.1 % lower.

    >>> demand_slope(0.1, load_mw=2000, price=50)
    4.0
    """
    share = checks.positive(true_elasticity, "The true elasticity")
    return share * checks.positive(load_mw, "load_mw") / checks.positive(price, "The price")


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a market gives over its period.

    `lole_days` counts the days on which the committed units miss the cleared peak. `energy_mwh` is
    the energy sold when every step of the load is cleared, and `price` what customers pay for it on
    average, in $/MWh. `days` is the table of `Pool.clear`.
    """

    lole_days: Estimate
    energy_mwh: float
    price: float
    days: pd.DataFrame

    def __repr__(self) -> str:
        return f"{self.lole_days}; {self.energy_mwh / 1000:.0f} GWh sold at {self.price:.2f} $/MWh"


@dataclass(frozen=True, eq=False, init=False)
class Pool:
    """Two-state `units`, the cost of each in $/MWh, and the `load` that a price of 0 would bring.

    The methods share three arguments. `k` is the slope factor. `elasticity` is the paper's Ed, the
    MW of load lost for each $/MWh of price. `reserve_margin` is a fraction of the cleared load.

    >>> pool = Pool([Unit(100, 0.1, count=3)], [20], Load([154], step_hours=24))
    >>> pool.exact(k=1, elasticity=0.2, reserve_margin=0)
    LOLE 0.19 d per day; 4 GWh sold at 20.00 $/MWh
    """

    units: tuple[Unit, ...]
    costs: Floats
    load: Load
    fuels: tuple[str, ...]

    def __init__(
        self,
        units: Iterable[Unit],
        costs: Iterable[float],
        load: Load,
        *,
        fuels: Iterable[str] = (),
    ) -> None:
        units_, prices = fleet(units), checks.series(costs, "The costs in $/MWh", 0)
        for unit in units_:
            checks.instance(unit, Unit, "A unit in a pool", "a two-state Unit")
        fuels = tuple(fuels) or tuple(map(label, units_))
        if not len(units_) == len(prices) == len(fuels):
            raise InputError(f"There are {len(units_)} units. Give one cost and one fuel for each.")
        checks.whole(sum(unit.count for unit in units_), "The number of units in a pool", 1, 1000)
        checks.instance(load, Load, "The load", "a Load")
        if daily_peak_steps(load.mw, load.step_hours) is None or load.mw.min() < 0:
            raise InputError("A pool needs whole days of load, never below 0 MW. Trim the load.")
        checks.assign(self, units=units_, costs=prices, load=load, fuels=fuels)

    @cached_property
    def _merit_order(self) -> tuple[list[Unit], pd.DataFrame]:
        rows = [
            i for i in np.argsort(self.costs, kind="stable") for _ in range(self.units[i].count)
        ]
        singles = [replace(self.units[i], count=1) for i in rows]
        mw = np.array([unit.capacity_mw for unit in singles])
        columns = {
            "name": [label(unit) for unit in singles],
            "fuel": [self.fuels[i] for i in rows],
            "capacity_mw": mw,
            "outage_rate": [unit.outage_rate for unit in singles],
            "cost": self.costs[rows],
            "cumulative_mw": mw.cumsum(),
        }
        return singles, pd.DataFrame(columns)

    def supply(self) -> pd.DataFrame:
        """The supply curve: every single unit, cheapest first."""
        return self._merit_order[1].copy()

    def mw_by_owner(self, owners: Mapping[str, str] | None = None) -> "pd.Series[float]":
        """Each owner's capacity, given {unit name or fuel: owner}. Units left out stand alone."""
        supply = self.supply()
        checks.instance(
            owners, Mapping | None, "owners", 'a dict such as {"oil": "A", "coal": "A"}'
        )
        owners = owners or {}
        for key in owners:
            checks.one_of(key, "A key of owners", (*supply.fuel.unique(), *supply.name.unique()))
        owner = [
            owners.get(name, owners.get(fuel, f"{name} (unit {i + 1})"))
            for i, (name, fuel) in enumerate(zip(supply.name, supply.fuel, strict=True))
        ]
        return supply.capacity_mw.groupby(np.array(owner), sort=False).sum()

    def _cleared(self, forecast_mw: Floats, k: float, elasticity: float) -> Floats:
        # At each unit's cost, the trade is the lesser of what is offered and what is wanted.
        # Offers rise and wants fall, so the largest such trade is where the curves cross.
        supply = self._merit_order[1].groupby("cost").cumulative_mw.max()
        wanted = (forecast_mw - elasticity * supply.index.to_numpy()[:, None]) / k
        return np.minimum(wanted, supply.to_numpy()[:, None]).max(axis=0, initial=0)

    def clear(
        self, k: float = 1, elasticity: float = 0.15, reserve_margin: float = 0
    ) -> pd.DataFrame:
        """The market at each day's peak.

        `marginal_cost` is the height at which P = (Qn − K·Q)/Ed meets the supply curve. `price` is
        what customers pay for that Q, (Qn − Q)/Ed. The two are equal when K is 1.
        """
        k = checks.number(k, "The slope factor K", 1, 2)
        elasticity = checks.positive(elasticity, "The elasticity")
        margin = checks.fraction(reserve_margin, "The reserve margin")
        forecast = self.load.mw[daily_peak_steps(self.load.mw, self.load.step_hours)]
        cleared = self._cleared(forecast, k, elasticity)
        total = np.append(0, self._merit_order[1].cumulative_mw)
        count: Ints = np.searchsorted(total[:-1], cleared * (1 + margin) - TIE_MW)
        columns = {
            "forecast_mw": forecast,
            "cleared_mw": cleared,
            "marginal_cost": np.round((forecast - k * cleared) / elasticity, 8) + 0.0,
            "price": np.round((forecast - cleared) / elasticity, 8),
            "units": count,
            "committed_mw": total[count],
        }
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(forecast) + 1, name="day"))

    def exact(self, k: float = 1, elasticity: float = 0.15, reserve_margin: float = 0) -> Outcome:
        """The outcome, with LOLE from the outage table of each day's committed units."""
        days, singles = self.clear(k, elasticity, reserve_margin), self._merit_order[0]
        count, cleared = days.units.to_numpy(), days.cleared_mw.to_numpy()
        lolp = np.zeros(len(days))
        for n in np.unique(count):
            lolp[count == n] = outage_table(singles[:n]).lolp(cleared[count == n])
        return self._outcome(days.assign(lolp=lolp), k, elasticity, lolp.sum())

    def sample(
        self,
        k: float = 1,
        elasticity: float = 0.15,
        reserve_margin: float = 0,
        *,
        samples: int = 5000,
        seed: int | None = None,
    ) -> Outcome:
        """The outcome, with LOLE by the paper's Monte Carlo: draw a day, then each unit's state."""
        days, supply = self.clear(k, elasticity, reserve_margin), self._merit_order[1]
        samples = checks.whole(samples, "samples", 1, 10**9)
        rng = monte_carlo.stream(monte_carlo.entropy(seed))

        def draw(size: int) -> dict[str, Floats]:
            day = rng.integers(len(days), size=size)
            up = rng.random((size, len(supply))) >= supply.outage_rate.to_numpy()
            committed = np.arange(len(supply)) < days.units.to_numpy()[day, None]
            available = (up & committed) @ supply.capacity_mw.to_numpy()
            short = days.cleared_mw.to_numpy()[day] - available > TIE_MW
            return {"lole": float(len(days)) * short}

        sizes = (min(samples - done, 5000) for done in range(0, samples, 5000))
        *_, tallies = monte_carlo.running(map(draw, sizes))
        lole = tallies["lole"]
        bound = 0 if lole.nonzero else len(days) * monte_carlo.unseen_chance(samples)
        return self._outcome(days, k, elasticity, lole.mean, lole.stderr, bound)

    def _outcome(
        self,
        days: pd.DataFrame,
        k: float,
        elasticity: float,
        lole: float,
        error: float = 0,
        bound: float = 0,
    ) -> Outcome:
        sold = self._cleared(self.load.mw, float(k), float(elasticity))
        price = sold @ (self.load.mw - sold) / float(elasticity) / sold.sum() if sold.any() else 0
        unit = {182: "d per half-year", 1: "d per day"}.get(len(days), f"d per {len(days)} days")
        estimate = bounded(lole, error, bound, "LOLE", unit)
        return Outcome(estimate, float(sold.sum() * self.load.step_hours), float(price), days)

    def __repr__(self) -> str:
        supply = self._merit_order[1]
        return (
            f"Pool: {len(supply)} units, {supply.capacity_mw.sum():g} MW; "
            f"peak forecast {self.load.peak_mw:g} MW over {self.load.period_hours / 24:g} days"
        )


def rts_pool(years_ahead: float = 0, *, operation_share: float = 0.05) -> Pool:
    """RTS-79 in weeks 27 to 52, with capacity, load and costs grown at the paper's rates.

    Fuel and operation grow at different rates, but our source gives only their sum. So
    `operation_share` of each cost is assumed to be operation and maintenance. Two years on, any
    share from 0 to 0.2 gives the same LOLE to four digits.

    >>> rts_pool()
    Pool: 32 units, 3375 MW; peak forecast 2850 MW over 182 days
    """
    years = checks.number(years_ahead, "years_ahead", 0, 100)
    share = checks.fraction(operation_share, "operation_share")
    rts, table = cases.rts79(), shipped.table("rts79_units").merge(shipped.table("rts79_costs"))
    mw = table.second_half_mw * (1 + _CAPACITY_GROWTH) ** years
    units = [
        Unit(size, rate, count=count, name=name)
        for size, rate, count, name in zip(
            mw, table.outage_rate, table["count"], table.name, strict=True
        )
    ]
    fuel = (1 + table.fuel.map(_FUEL_GROWTH)) ** years
    costs = table.cost_per_mwh * ((1 - share) * fuel + share * (1 + _OPERATION_GROWTH) ** years)
    load = Load(rts.load.mw[26 * 168 :] * (1 + _LOAD_GROWTH) ** years)
    return Pool(units, costs, load, fuels=table.fuel)
