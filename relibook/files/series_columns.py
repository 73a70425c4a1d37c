"""Choosing the column of a series, and its unit of measure."""

import re
from collections.abc import Mapping

import numpy as np

from ..model.checks import Floats, InputError
from .tables import cells, vocabulary
from .tables.table import Column, Table, listed
from .times.places import sum_of_others
from .times.time_columns import time_part

_MARKERS = (
    *(-32768, -99999, -9999, -9900, -999.9, -999, -99.9, -99),
    *(99, 99.9, 999, 999.9, 9999, 9999.9, 99999, 999999),
)


def candidates(table: Table, times: list[str]) -> list[str]:
    """The columns of numbers that are neither times nor row numbers."""
    names = [name for name in table.columns if name not in times and table.kind(name) == "number"]
    if not names:
        raise InputError(
            f"No column holds numbers. The columns are {listed(list(table.columns))}. Check "
            "separator= and header_row=. If the times run across, transpose the table."
        )

    def counts_rows(name: str) -> bool:
        if vocabulary.SERIAL.fullmatch(vocabulary.plain(name)):
            return True
        if vocabulary.is_place(name) and 2 * len(set(ids := table.glance(name))) <= len(ids):
            return True
        first = [cells.shown(cell) for cell in table.columns[name][:24]]
        ordered = (list(map(str, range(start, start + len(first)))) for start in (0, 1))
        return name == next(iter(table.columns)) and len(first) > 2 and first in ordered

    return [name for name in names if not counts_rows(name)] or names


def load_column(table: Table, names: list[str]) -> str:
    """The actual load: the only column that says so, or else the one that is the others' sum."""
    power = [name for name in names if not vocabulary.says(vocabulary.NOT_POWER, name)]
    actual = [name for name in power if not vocabulary.says(vocabulary.NOT_ACTUAL, name)]
    loads = [name for name in actual if vocabulary.says(vocabulary.LOAD, name)]
    for group in (actual, loads):
        if (
            len(group) <= 60
            and (total := sum_of_others([table.glance(n) for n in group])) is not None
        ):
            table.notes.append(f"{group[total]!r} is the sum of other columns, so it is the load.")
            return group[total]
    # A column that could not be read as numbers may still be the one that was meant.
    rivals = [
        n
        for n in table.columns
        if n not in names
        and not time_part(n)
        and vocabulary.says(vocabulary.LOAD, n)
        and not vocabulary.says(vocabulary.NOT_ACTUAL, n)
        and table.kind(n) != "stamp"
        and (table.kind(n) == "missing" or re.search(r"\d", str(table.columns[n][:100])))
    ]
    for group in (loads, actual, power) if not rivals else (loads,):
        if len(group) == 1:
            if vocabulary.says(vocabulary.NOT_ACTUAL, group[0]):
                table.notes.append(
                    f"{group[0]!r} may not be an actual load, but it is the only choice."
                )
            _check_rivals(table, group[0], [name for name in actual if name != group[0]])
            return group[0]
    raise _which(table, "load", (loads if len(loads) > 1 else names) + rivals)


def _which(table: Table, what: str, names: list[str]) -> InputError:
    several = ", or name several to add them up" * (what == "load")
    across = " If the times run across, transpose the table." * (len(names) > len(table.lines))
    return InputError(
        f"Which column is the {what}: {listed(names)}? Choose with column={several}.{across}"
    )


def _check_rivals(table: Table, name: str, others: list[str]) -> None:
    """One word in a header is weak evidence against a column that rises and falls with the load."""
    ours, alike, larger = table.glance(name), [], []
    for other in others:
        theirs = table.glance(other)
        x, y = (column[(ours > 0) & (theirs > 0)] for column in (ours, theirs))
        if len(x) < max(3, 0.8 * np.count_nonzero(ours > 0)) or not (x.std() and y.std()):
            continue
        ratio, nameless = np.median(y / x), other == f"column {table.places.index(other) + 1}"
        if np.corrcoef(x, y)[0, 1] > 0.7 and (0.3 < ratio < 100 or nameless):
            alike.append(other)
            rest = vocabulary.WHOLE.sub("", vocabulary.LOAD.sub("", vocabulary.bare(name)))
            larger += [other] * bool(ratio > 1.01 and (nameless or rest.strip()))
    if larger:
        raise _which(table, "load", [name, *alike])
    if alike:
        table.warn(f"Took {name!r} as the load, and not {listed(alike)}; if wrong, give column=.")
    if unused := [other for other in others if other not in alike]:
        table.notes.append(f"Columns not used: {listed(unused)}.")


def wind_columns(table: Table, times: list[str], given: list[Column]) -> list[str]:
    """The mean wind speed, or else its two components."""
    u, v = (
        {p.sub("", vocabulary.plain(n)): n for n in table.columns if vocabulary.says(p, n)}
        for p in vocabulary.COMPONENTS
    )
    pairs = [[u[key], v[key]] for key in u if key in v and u[key] != v[key]]
    if given:
        names = list(dict.fromkeys(table.find(column, "column") for column in given))
        if len(given) > 2 or len(names) < len(given):
            raise InputError("Give one column of speeds, or a list of the two components.")
        for pair in (pair for pair in pairs if len(names) == 1 and names[0] in pair):
            raise InputError(f"{names[0]!r} is one component of the wind. Give column={pair}.")
        if len(names) == 2 and sorted(names) not in map(sorted, pairs):
            _check_components(table, names)
        return names
    names = [name for name in candidates(table, times) if not any(name in pair for pair in pairs)]
    says, speed, wind = vocabulary.says, vocabulary.SPEED, vocabulary.WIND
    means = [name for name in names if not says(vocabulary.NOT_MEAN_SPEED, name)]
    speeds = [
        n for n in means if says(speed, n) or vocabulary.SPEEDS.keys() & set(vocabulary.measures(n))
    ]
    if len(pairs) == 1 and not speeds:
        return pairs[0]
    if pairs and not speeds:
        raise InputError(f"It has several winds. Choose one pair, such as column={pairs[0]}.")
    group = speeds or [name for name in means if says(wind, name)]
    if not any(says(wind, name) or says(speed, name) for name in names):
        group = group or means
    if not group:
        raise InputError(
            f"It has no wind speed among {listed(names)}. If one is, choose it with column=. Read "
            "a farm's output as a load, and add it as a profile."
        )
    if len(group) > 1:
        raise _which(table, "wind speed", group)
    return group


def _check_components(table: Table, names: list[str]) -> None:
    if any(vocabulary.says(vocabulary.NOT_MEAN_SPEED, name) for name in names):
        raise InputError(f"{listed(names)} are not two components. Give the speed's column alone.")
    if not any((table.glance(name) < 0).any() for name in names):
        table.warn(f"{listed(names)} are never negative. If they are speeds, give just one.")


def without_markers(table: Table, name: str, values: Floats, missing: list[float]) -> Floats:
    """NaN in place of numbers such as -999 that stand far outside the others."""
    rest = values[~np.isin(values, [*_MARKERS, *missing]) & ~np.isnan(values)]
    low, high = 2 * rest.min(initial=0), 2 * rest.max() if len(rest) > 2 else np.inf
    found = [m for m in _MARKERS if not low <= m <= max(high, 0) and m in values] + missing
    if (marked := np.isin(values, found)).any():
        shown = ", ".join(f"{marker:g}" for marker in found)
        table.notes.append(f"In {name!r}, {shown} marks a missing value.")
    return np.where(marked, np.nan, values)


def unit_of(table: Table, name: str, given: str | None, sizes: Mapping[str, float]) -> str | None:
    """A column's unit: the caller's, or the one in its header, its cells or the titles."""
    options = ", ".join(f'"{unit}"' for unit in sizes if not unit.startswith("10 "))
    if given is not None:
        found = [unit for unit in vocabulary.measures(given) if unit in sizes]
        if len(found) != 1:
            raise InputError(f"unit is {given!r:.40}. Choose from {options}.")
        return found[0]
    written = {*vocabulary.measures(name), *cells.suffixes(table.columns[name])}
    if not written & sizes.keys():
        written |= _in_a_column_of_units(table)
    if not written & sizes.keys() and (
        told := re.search(rf"\b{re.escape(name)} in (\S+)", table.titles)
    ):
        written |= set(vocabulary.measures(told[1]))
    found = sorted(written & sizes.keys())
    foreign = (
        written
        & {"%", "fraction", *vocabulary.POWER, *vocabulary.ENERGY, *vocabulary.SPEEDS}
        - sizes.keys()
    )
    if foreign and not found:
        raise InputError(
            f"{name!r} is in {min(foreign)}, so it is no {'wind speed' if 'm/s' in sizes else 'power'}. "
            f"Choose another column. If that unit is wrong, give unit=, one of {options}."
        )
    if len(found) > 1 or vocabulary.scaled(name):
        raise InputError(f"The unit of {name!r} is doubtful. Give unit=, one of {options}.")
    if found:
        return found[0]
    return _unit_in_titles(table, name, sizes, options)


def _in_a_column_of_units(table: Table) -> set[str]:
    """The units of measure in a column that holds nothing else, under a header such as "Unit"."""
    for name, column in table.columns.items():
        if vocabulary.says(vocabulary.UNIT, name) and len(texts := set(column) - {""}) < 10:
            found = [vocabulary.measures(text) for text in texts]
            if (
                found
                and all(found)
                and all(len(str(t)) > 1 and not vocabulary.bare(t) for t in texts)
            ):
                return {unit for units in found for unit in units}
    return set()


def _unit_in_titles(
    table: Table, name: str, sizes: Mapping[str, float], options: str
) -> str | None:
    """The unit that a title or a footnote states. One that is only mentioned raises a question."""
    lines = table.titles.split("\n")
    legend = [line for line in lines if re.match(rf"\W*{re.escape(name)} *[:=]", line)]
    hints = {u: line for line in legend or lines for u in vocabulary.measures(line) if u in sizes}
    if not hints or list(hints) == [next(iter(sizes))]:
        return next(iter(hints), None)
    unit, line = next(iter(hints.items()))
    stated = re.search(r"(?i)\bunits?\b|\bin \w+/?\w*\W*$|[(\[]\w+/?\w*[)\]]|单位|đơn vị", line)
    quantity = re.search(r"\d ?[kMG]W", line)  # as in "Units of over 100 kW"
    if len(hints) == 1 and (legend or stated) and not quantity and not vocabulary.scaled(line):
        table.notes.append(f"Took the unit from the title {line!r:.80}.")
        return unit
    raise InputError(
        f"{name!r} names no unit, but a title mentions {' and '.join(hints)}: {line!r:.80}. "
        f"Give unit=, one of {options}."
    )
