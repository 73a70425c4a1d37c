"""The outage rates and mean times in a table of units."""

import numpy as np

from ..model.checks import Floats, InputError
from .tables import vocabulary
from .tables.table import Table


def mean_times(table: Table, used: dict[str, str], rates_per: str | None) -> list[Floats]:
    """MTTF and MTTR in hours, from the times or else from the rates."""
    result = []
    for time, rate in (("mttf", "failure_rate"), ("mttr", "repair_rate")):
        name = used.get(time) or used.get(rate)
        if name is None:
            result.append(np.full(len(table.lines), np.nan))
            continue
        per = [
            vocabulary.HOURS[unit] for unit in vocabulary.measures(name) if unit in vocabulary.HOURS
        ]
        if time in used:
            per += [
                hours
                for unit, hours in vocabulary.OTHER_HOURS.items()
                if vocabulary.says(unit, name)
            ]
            used.pop(rate, None)
            result.append(table.numbers(name) * (per or [1])[0])
            continue
        if rates_per is None and (len(per) != 1 or any(c in name for c in ("%", "00"))):
            raise InputError(
                f'Is {name!r} per year or per hour? Give rates_per="year" or "hour". If it is a '
                f"probability, give outage_rate={name!r}."
            )
        with np.errstate(divide="ignore", over="ignore"):
            result.append(
                (vocabulary.HOURS[rates_per] if rates_per else per[0]) / table.numbers(name)
            )
    return result


def outage_rates(
    table: Table, used: dict[str, str], percent: bool | None, implied: Floats
) -> Floats:
    """Each row's outage rate, or else 1 - availability, or else NaN. The mean times give `implied`."""
    stated = unavailable = np.full(len(implied), np.nan)
    if name := used.get("outage_rate"):
        stated = _fractions(table, name, percent, implied, available=False)
    if name := used.get("availability"):
        unavailable = np.round(
            1 - _fractions(table, name, percent, 1 - implied, available=True), 14
        )
    for row in np.flatnonzero(np.abs(stated - unavailable) > 0.0051)[:1]:
        raise InputError(
            f"On {table.where(row)} the outage rate and the availability do not add up to 1. Mend "
            'one, or give availability="" to use the outage rate alone.'
        )
    return np.where(np.isnan(stated), unavailable, stated)


def _fractions(
    table: Table, name: str, percent: bool | None, expected: Floats, available: bool
) -> Floats:
    """A column of probabilities, from 0 to 1. A % sign in every cell leaves no doubt."""
    values = table.numbers(name, small=True)
    column = zip(table.columns[name], values, strict=True)
    signs = {str(cell).endswith("%") for cell, value in column if value > 0}
    if signs == {True}:
        percent = True
    elif signs and percent is None:
        if True in signs and (values[values > 0].min() < 1 or "%" not in vocabulary.measures(name)):
            raise InputError(f"Only some cells of {name!r} have a % sign. Write them all alike.")
        percent = _in_percent(name, values, expected, available)
    if not percent:
        return values
    table.notes.append(f"Read {name!r} as percentages.")
    return np.array([float(f"{value / 100:.15g}") for value in values])


def _in_percent(name: str, values: Floats, expected: Floats, available: bool) -> bool:
    """Whether a column of probabilities holds percentages. If that is doubtful, ask."""
    marked, seen = "%" in vocabulary.measures(name), values[values > 0]
    if len(ratio := (values / expected)[(expected > 0) & (values > 0)]):
        return bool(np.median(ratio) > 10)
    if seen.max() > 1 and (marked or seen.min() >= (1.01 if available else 0.3)):
        return True
    if marked and not available and (seen.min() >= 0.3 or seen.max() == 1):
        return True
    if not marked and seen.max() <= 1 and (available or seen.max() < 1):
        return False
    raise InputError(
        f"{name!r} runs from {seen.min():g} to {seen.max():g}. Are those percentages or fractions? "
        "Write them all alike, and give percent=True or percent=False."
    )
