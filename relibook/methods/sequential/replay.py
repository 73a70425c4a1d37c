"""One simulated year, rebuilt in detail for a student to look at."""

import numpy as np
import pandas as pd

from ...model import checks
from ...model.checks import TIE_MW, Floats
from ...model.system import System
from ...model.units import one_by_one
from ..distributions import TICKS_PER_MW, changing_states
from ..result import Year
from .chronology import Chronology
from .margins import tight_pieces, with_wind
from .storage import dispatch
from .unit_histories import Cycles, events


def replay(system: System, seed: int, years: int, number: int) -> Year:
    """Year `number` of the run with this seed."""
    model = Chronology(system, seed)
    batch, year = divmod(checks.whole(number, "The year", 0, years - 1), model.batch_years)
    draw = model.draw(batch)
    only_this_year = np.where(np.arange(model.batch_years) == year, np.inf, -np.inf)[:, None]
    pieces = with_wind(next(tight_pieces(model, draw, only_this_year)), draw)

    def mean(values: Floats) -> Floats:
        return np.bincount(pieces.step, values * (pieces.end - pieces.start))[:-1].astype(float)

    steps = np.arange(model.steps)
    load = model.load_mw[draw.load_case[year], steps]
    wind = sum((farm(np.full_like(steps, year), steps) for farm in draw.farms), 0 * np.abs(load))
    generated, stored = load + mean(pieces.margin_mw), np.zeros(model.steps)
    for store in system.stores:
        last_in_step = np.searchsorted(pieces.step, steps, side="right") - 1
        pieces, charge = dispatch(pieces, store, model.steps, model.step_hours)
        stored += charge[last_in_step]
    available = load + mean(pieces.margin_mw)
    short = (pieces.margin_mw < -TIE_MW).astype(float)
    hourly = {
        "load_mw": load,
        "units_mw": generated - wind,
        "wind_mw": wind,
        **({"storage_mw": available - generated, "stored_mwh": stored} if system.stores else {}),
        "available_mw": available,
        "shortfall_mw": mean(short * -pieces.margin_mw),
        "hours_short": mean(short) * model.step_hours,
    }
    return Year(
        pd.DataFrame(hourly, index=pd.Index(steps * model.step_hours, name="hour")),
        _outages(model, draw.histories, year),
    )


def _outages(model: Chronology, histories: list[Cycles], year: int) -> pd.DataFrame:
    period, outages = model.system.load.period_hours, model.outages
    singles = list(one_by_one(model.system.units).items())
    mw = [changing_states(unit)[0][0] for _, unit in singles]
    since = [0.0] * len(singles)
    spells = []

    def close(i: int, hour: float) -> None:
        name, unit = singles[i]
        if hour > since[i] and unit.capacity_mw - mw[i] > TIE_MW:
            spells.append((name, since[i], hour, unit.capacity_mw - mw[i]))
        since[i] = hour

    # Moves of one moment come in any order, so add up changes instead of naming states.
    time, moves = events(histories)
    hours = (time - year * model.length) * model.step_hours
    for event in np.argsort(hours)[: np.count_nonzero(hours < period)]:
        move = moves[event]
        close(outages.owner[move], max(float(hours[event]), 0.0))
        mw[outages.owner[move]] += outages.change[move] / TICKS_PER_MW
    for i in range(len(singles)):
        close(i, period)
    frame = pd.DataFrame(spells, columns=["unit", "start_hour", "end_hour", "lost_mw"])
    return frame.sort_values("start_hour", kind="stable", ignore_index=True)
