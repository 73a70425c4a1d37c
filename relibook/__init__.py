"""Will the power stations meet the load? The library behind the relibook course."""

import importlib
from typing import TYPE_CHECKING, Any

from . import cases
from .cases import rbts, rts79
from .methods.estimate import Estimate
from .methods.exact.exact import exact
from .methods.exact.outage_table import outage_table
from .methods.exact.state_tables import binomial_table, state_table
from .methods.result import Result
from .methods.sampling.sample import sample
from .methods.sequential.simulate import simulate
from .model.checks import InputError
from .model.interconnection import Interconnection
from .model.load import DurationCurve, Load
from .model.profile import Profile
from .model.storage import Storage
from .model.system import System
from .model.turbines import Turbine, WindFarm
from .model.units import MultiStateUnit, Unit
from .model.wind import Weibull, WindRecord
from .studies.capacity_credit import efc, elcc
from .studies.deficit import outage_deficit

if TYPE_CHECKING:
    from .files.series import read_load, read_wind
    from .files.units import read_units

__version__ = "1.0.0"

__all__ = [
    "DurationCurve",
    "Estimate",
    "InputError",
    "Interconnection",
    "Load",
    "MultiStateUnit",
    "Profile",
    "Result",
    "Storage",
    "System",
    "Turbine",
    "Unit",
    "Weibull",
    "WindFarm",
    "WindRecord",
    "binomial_table",
    "cases",
    "efc",
    "elcc",
    "exact",
    "outage_deficit",
    "outage_table",
    "rbts",
    "read_load",
    "read_units",
    "read_wind",
    "rts79",
    "sample",
    "simulate",
    "state_table",
]

_READERS = {"read_load": "series", "read_units": "units", "read_wind": "series"}


def __getattr__(name: str) -> Any:
    """The readers are slow to import and few lessons need them, so they wait until they are used."""
    if name not in _READERS:
        raise AttributeError(f"module 'relibook' has no attribute {name!r}")
    return getattr(importlib.import_module(f"relibook.files.{_READERS[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_READERS})
