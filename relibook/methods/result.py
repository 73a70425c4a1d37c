"""The one type of result that every method returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..model.checks import Floats, InputError
from ..model.load import is_year
from .estimate import NO_LOSS, Estimate, bounded

INDICES = ("lolp", "lole", "lole_days", "eens", "edns", "lolf", "lold", "event_days")

# What a run missed, if it saw losses and one of these is still 0.
_UNSEEN = {"lolf": "no shortage began or ended", "lole_days": "every daily peak was met"}


@dataclass(frozen=True, eq=False)
class Year:
    """What happened in one simulated year.

    `hourly` has a row for each step, indexed by its starting hour: `load_mw`, `units_mw`, `wind_mw`,
    `available_mw` and `shortfall_mw`, each the mean over the step, and `hours_short`. A system with
    stores also has `storage_mw`, negative while charging, and `stored_mwh` at the step's end.

    `outages` has a row for each forced outage or derating: `unit`, `start_hour`, `end_hour` and
    `lost_mw`. Planned maintenance shows only in `units_mw`.
    """

    hourly: pd.DataFrame
    outages: pd.DataFrame

    def __repr__(self) -> str:
        return f"Year: {len(self.outages)} outages, {self.hourly.hours_short.sum():.1f} h short"


@dataclass(frozen=True, eq=False)
class Result:
    """Reliability indices, as totals over the load's own period of `period_hours`.

    lolp       the share of time in which the load is not met
    lole       the hours in which it is not met
    lole_days  the days on which the daily peak is not met
    eens       the energy not served, MWh
    edns       the demand not served, averaged over all hours, MW
    lolf       the number of loss-of-load events
    lold       the mean length of an event, hours
    event_days the days with any loss, at the peak or not; from `simulate` alone

    An index that the method or the system cannot give is None. `samples` counts the states or years
    drawn. `converged` says whether a target precision was reached, if one was set. `step_mw` is the
    grid step, if `exact` had to use one. `by_step`, from `exact` on a load in time order, is the
    probability of a loss in each step.

    For an `Interconnection`, `areas` holds each area's result. The pair's own indices count the time
    in which either area is short, and the energy that both go without.
    """

    method: str
    period_hours: float
    lolp: Estimate
    lole: Estimate
    eens: Estimate
    edns: Estimate
    lole_days: Estimate | None = None
    lolf: Estimate | None = None
    lold: Estimate | None = None
    samples: int | None = None
    converged: bool | None = None
    step_mw: float | None = None
    event_days: Estimate | None = None
    by_step: Floats | None = None
    areas: "tuple[Result, Result] | None" = None
    _title: str = field(default="", repr=False)
    _history: Callable[[], pd.DataFrame] | None = field(default=None, repr=False)
    _by_year: dict[str, Floats] | None = field(default=None, repr=False)
    _year: Callable[[int], Year] | None = field(default=None, repr=False)

    @property
    def history(self) -> pd.DataFrame | None:
        """How the estimates of LOLE and EENS, and their errors, settled as the run grew."""
        return None if self._history is None else self._history()

    @property
    def by_year(self) -> pd.DataFrame | None:
        """Each simulated year's `lole`, `eens`, `lolf`, `lole_days` and `event_days`, from year 0."""
        return None if self._by_year is None else pd.DataFrame(self._by_year).rename_axis("year")

    def year(self, number: int) -> Year:
        """One simulated year in detail, rebuilt from the seed."""
        if self._year is None:
            raise InputError(f"A result of {self.method} has no years. Use simulate.")
        return self._year(number)

    def to_dict(self) -> dict[str, float | None]:
        """The indices and the period as plain numbers."""
        values = {name: getattr(self, name) for name in (*INDICES, "period_hours")}
        return {name: None if value is None else float(value) for name, value in values.items()}

    def __repr__(self) -> str:
        title = self._title or self.method
        lines = [f"{title}, for a period of {self.period_hours:g} h"]
        names = ("Either area", "First area", "Second area") if self.areas else ("",)
        for name, result in zip(names, (self, *(self.areas or ())), strict=True):
            values = [value for index in INDICES if (value := getattr(result, index)) is not None]
            lines += [f"  {name}"] * bool(name) + [f"  {'  ' * bool(name)}{v}" for v in values]
        if self.converged is False:
            lines.append("  The target precision was not reached. Allow a longer run.")
        return "\n".join(lines)


def build(
    method: str,
    title: str,
    period_hours: float,
    values: Mapping[str, float],
    errors: Mapping[str, float] | None = None,
    bounds: Mapping[str, float] | None = None,
    *,
    history: Callable[[], pd.DataFrame] | None = None,
    by_year: dict[str, Floats] | None = None,
    year: Callable[[int], Year] | None = None,
    **details: Any,
) -> Result:
    """A result from `lole`, `eens` and whichever of `lole_days` and `lolf` are known.

    `bounds` say how much unseen trials could change an index on which all of a run's trials agreed.
    """
    per = "/yr" if is_year(period_hours) else f" per {period_hours:g} h"

    def index(key: str, name: str, unit: str, divisor: float = 1) -> Estimate | None:
        if key not in values:
            return None
        value, error = values[key] / divisor, (errors or {}).get(key, 0) / divisor
        bound = (bounds or {}).get(key, 0) / divisor
        unseen = _UNSEEN.get(key, NO_LOSS) if values["lole"] else NO_LOSS
        return bounded(value, error, bound, name, unit, unseen)

    if values.get("lolf"):
        values = {**values, "lold": values["lole"] / values["lolf"]}
    indices: dict[str, Any] = {
        "lolp": index("lole", "LOLP", "", period_hours),
        "lole": index("lole", "LOLE", f"h{per}"),
        "lole_days": index("lole_days", "LOLE", f"d{per}"),
        "eens": index("eens", "EENS", f"MWh{per}"),
        "edns": index("eens", "EDNS", "MW", period_hours),
        "lolf": index("lolf", "LOLF", f"events{per}"),
        "lold": index("lold", "LOLD", "h/event"),
        "event_days": index("event_days", "Days with a loss", f"d{per}"),
    }
    details |= {"_title": title, "_history": history, "_by_year": by_year, "_year": year}
    return Result(method, period_hours, **indices, **details)
