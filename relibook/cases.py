"""The test systems, the worked examples and the measured wind, read from the data folder."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from . import shipped
from .model import checks
from .model.load import DurationCurve, Load
from .model.profile import Profile
from .model.system import System
from .model.units import AnyUnit, MultiStateUnit, Unit
from .model.wind import WindRecord

__all__ = [
    "data_path",
    "jfk_wind",
    "published",
    "rbts",
    "rts79",
    "rts_gmlc",
    "rts_load",
    "three_unit_plant",
    "two_unit_plant",
]


def data_path(name: str) -> Path:
    """Where one of the course's data files is, such as "rts79_units.csv".

    A copy of an RTS-GMLC table must go with "rts_gmlc_notice.txt".
    """
    paths = shipped.folder("data").iterdir()
    files = tuple(sorted(path.name for path in paths if path.suffix in (".csv", ".txt")))
    return shipped.folder("data") / checks.one_of(name, "The file name", files)


def published(name: str) -> pd.DataFrame:
    """A table of figures as a paper printed them. data/README.md lists the tables."""
    tables = {
        path.stem: path for path in sorted((shipped.folder("data") / "published").glob("*.csv"))
    }
    table = pd.read_csv(tables[checks.one_of(name, "The table", tuple(tables))], index_col=0)
    return table.rename(columns=lambda column: int(column) if column.isdigit() else column)


@cache
def _units(name: str, plant: str | None = None) -> tuple[Unit, ...]:
    table = shipped.table(name)
    rows = table if plant is None else table[table.plant == plant]
    fields = rows.filter(["capacity_mw", "outage_rate", "count", "mttf", "mttr", "name"])
    return tuple(Unit(**{str(k): v for k, v in row.items()}) for row in fields.to_dict("records"))


@cache
def _rts_shape() -> Load:
    weeks, days, hours = (
        shipped.table(f"rts_load_{name}") for name in ("weekly", "daily", "hourly")
    )
    shapes = {name: column.to_numpy() for name, column in hours.items()}
    percent = [
        week * day * shapes[f"{season}_{kind}"]
        for season, week in zip(weeks.season, weeks.percent_of_annual_peak, strict=True)
        for kind, day in zip(days.kind, days.percent_of_weekly_peak, strict=True)
    ]
    return Load(np.concatenate(percent))


def rts_load(peak_mw: float = 2850) -> Load:
    """The RTS year, 52 weeks from a Monday: weekly × daily × hourly share of the peak."""
    return _rts_shape().with_peak(peak_mw)


def rts79(*, derated: bool = False) -> System:
    """The IEEE Reliability Test System of 1979. `derated` gives its three largest units a half state.

    >>> rts79()
    System: 32 units, 3405 MW installed; peak load 2850 MW over 8736 h
    """
    units = _units("rts79_units")
    return System(map(_derated, units) if derated else units, rts_load())


def _derated(unit: Unit) -> AnyUnit:
    rows = shipped.table("rts79_derated_states")
    rows = rows[rows.name == unit.name]
    if rows.empty:
        return unit
    states = dict(zip(rows.available_mw, rows.probability, strict=True))
    full = {unit.capacity_mw: 1 - sum(states.values())}
    return MultiStateUnit(full | states, count=unit.count, name=unit.name)


def rbts() -> System:
    """The Roy Billinton Test System, with the RTS load shape.

    >>> rbts()
    System: 11 units, 240 MW installed; peak load 185 MW over 8736 h
    """
    return System(_units("rbts_units"), rts_load(185))


def rts_gmlc() -> System:
    """RTS-GMLC as one area: its thermal units, and its day-ahead load and output for 2020.

    The data are from DOE/NREL/ALLIANCE, under the terms in `data_path("rts_gmlc_notice.txt")`.

    >>> system = rts_gmlc()
    >>> system.capacity_mw, [profile.name for profile in system.profiles]
    (8076.0, ['Wind', 'Solar', 'Rooftop solar', 'Hydro'])
    """
    hours = shipped.table("rts_gmlc_hourly")
    names = ("Wind", "Solar", "Rooftop solar", "Hydro")
    profiles = [Profile(hours[f"{name} (MW)"], name) for name in names]
    return System(_units("rts_gmlc_units"), Load(hours["Load (MW)"]), profiles=profiles)


def two_unit_plant() -> System:
    """Examples 1 and 2 of Lê Thị Huệ: units of 100 and 150 MW."""
    return _small_plant("two-unit")


def three_unit_plant() -> System:
    """Example 3 of Lê Thị Huệ: units of 100, 150 and 200 MW."""
    return _small_plant("three-unit")


def _small_plant(plant: str) -> System:
    points = shipped.table("small_plant_loads")
    points = points[points.plant == plant]
    return System(_units("small_plant_units", plant), DurationCurve(points.mw, points.hours_above))


def jfk_wind() -> WindRecord:
    """Hourly wind at New York's JFK airport in 2013, in m/s, taken to be 10 m above the ground."""
    return WindRecord(shipped.table("wind_jfk_2013").wind_speed_mph * 0.44704)
