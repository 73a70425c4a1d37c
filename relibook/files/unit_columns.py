"""Which column of a table of units holds which quantity."""

import re
from collections import Counter

import numpy as np

from ..model.checks import InputError
from .tables import cells, vocabulary
from .tables.table import Column, Table, listed

_FAILURE_DATA = ("outage_rate", "availability", "mttf", "mttr", "failure_rate", "repair_rate")


def find_roles(table: Table, given: dict[str, Column | None]) -> dict[str, str]:
    """The column for each quantity that has one. The caller's choices come first."""
    used = {role: table.find(c, role) for role, c in given.items() if c not in (None, "")}
    kinds = {name: table.kind(name) for name in table.columns}

    def free(*wanted: str) -> list[str]:
        return [name for name in kinds if kinds[name] in wanted and name not in used.values()]

    def open_roles() -> list[str]:
        return [role for role in given if given[role] is None and role not in used]

    if "capacity" not in used:
        _check_upright(table, free("number"))
    for role in open_roles():
        used |= _choose(role, [c for c in free("number", "stamp", "text") if _is_called(role, c)])
    for role in open_roles():
        used |= _choose(role, [c for c in free("number") if _mentions(role, c)])
    if given["mttf"] is None and "mttf" in used and not _is_mean_up_time(table, used):
        table.notes.append(f"{used.pop('mttf')!r} is not taken as the MTTF; if it is, give mttf=.")
    if "capacity" not in used:
        used["capacity"] = _column_in_mw(table, free("number", "text"))
    if "count" in open_roles():
        used |= _count_in_capacity(table, used["capacity"]) or _count_or_serial(
            table, free("number")
        )
    if "count" in used and given["capacity"] is None:
        _check_size_of_one(table, used["capacity"], used["count"])
    if not used.keys() & set(_FAILURE_DATA):
        raise InputError(
            f"None of {listed(list(table.columns))} is known as an outage rate. Name the column "
            "with outage_rate=, availability=, or mttf= and mttr=."
        )
    return {role: used[role] for role in given if role in used}


def _check_upright(table: Table, numeric: list[str]) -> None:
    """Refuse a table whose quantities are named down its side, or again for each unit."""
    side = {str(cell) for column in list(table.columns.values())[:2] for cell in column[:30]}
    roles = {role for role in ("capacity", *_FAILURE_DATA) for c in side if _is_called(role, c)}
    stems = Counter(re.sub(r"\(column \d+\)|[\d\s]", "", name) for name in numeric)
    repeated = len(stems) > 1 and min(stems.values()) > 1
    if len(roles) > 1 or repeated:
        raise InputError(
            "It seems to lie on its side, with a unit in each column or group of columns. "
            "Rearrange or transpose it, so that each unit has a row, with its capacity and its "
            "outage rate. If it already has, name the column with capacity=."
        )


def _is_mean_up_time(table: Table, used: dict[str, str]) -> bool:
    """A bare "up time" may also be the least time that a unit must run, or a percentage."""
    name = used["mttf"]
    if not re.search(r"(?<!mean )(?<!average )up ?time", vocabulary.plain(name)):
        return True
    measures = vocabulary.measures(name)
    hours = table.glance(name) * max([vocabulary.HOURS.get(m, 1) for m in measures], default=1)
    short, repairs = not np.any(hours > 168), used.keys() & {"mttr", "repair_rate"}
    rated = used.keys() & {"outage_rate", "availability"}
    if "%" in measures or (rated and (np.any(hours < 24) or (short and not repairs))):
        return False
    if not (rated and repairs) and (short or not repairs):  # nothing else bears it out
        table.warn(f'Took {name!r} as the MTTF. If it is a least running time, give mttf="".')
    return True


def _is_called(role: str, header: str) -> bool:
    """Whether a header is a name for the quantity, with nothing in brackets to say otherwise."""
    other = role not in ("mttf", "mttr", "name") and vocabulary.says(
        vocabulary.NOT_THIS_COLUMN, header
    )
    return bool(vocabulary.UNIT_COLUMNS[role].fullmatch(vocabulary.bare(header))) and not other


def _mentions(role: str, header: str) -> bool:
    """Whether a longer header holds a name for the quantity."""
    # "FOR" and "q" are also ordinary words, so inside a longer header only capitals count.
    text = header.replace(" for ", " ").replace("Q ", " ")
    found = vocabulary.says(vocabulary.UNIT_COLUMNS[role], text)
    return found and role != "name" and not vocabulary.says(vocabulary.NOT_THIS_COLUMN, text)


def _choose(role: str, found: list[str]) -> dict[str, str]:
    if role == "capacity":  # the size of one unit, rather than that of its plant
        of_one = [name for name in found if not vocabulary.says(vocabulary.WHOLE_PLANT, name)]
        if len(of_one) == 1 and vocabulary.says(vocabulary.ONE_UNIT, of_one[0]):
            found = of_one
    if len(found) > 1 and role != "name":
        raise InputError(f"Which column is the {role}: {listed(found)}? Choose with {role}=.")
    return {role: found[0]} if found else {}


def _column_in_mw(table: Table, names: list[str]) -> str:
    """The one column whose header is only a unit of power."""
    unnamed = [name for name in names if vocabulary.bare(name) in ("", "each")]
    found = [name for name in unnamed if vocabulary.POWER.keys() & set(vocabulary.measures(name))]
    if len(found) != 1:
        across = " If each unit has a column, transpose the table." * (
            len(names) > len(table.lines)
        )
        raise InputError(
            f"Which column is the capacity: {listed(list(table.columns))}? Choose with capacity=."
            + across
        )
    return found[0]


def _count_in_capacity(table: Table, name: str) -> dict[str, str]:
    """Split capacities such as "2 x 100" into a count and a size."""
    column = table.columns[name]
    matches = [re.fullmatch(r"(\d{1,2}) ?[xX×*] ?(\d.*)", cells.shown(cell)) for cell in column]
    if not any(matches):
        return {}
    count = f"the count in {name}"
    table.columns[count] = [match[1] if match else "1" for match in matches]
    table.columns[name] = [m[2] if m else cell for m, cell in zip(matches, column, strict=True)]
    return {"count": count}


def _count_or_serial(table: Table, names: list[str]) -> dict[str, str]:
    """A header such as "Number" may count the units in its row, or only number the rows."""
    for name in (n for n in names if vocabulary.COUNT_OR_SERIAL.fullmatch(vocabulary.plain(n))):
        values, first = table.numbers(name), name == next(iter(table.columns))
        changes = np.diff(values)
        rising = len(values) > (1 if first else 2) and np.all(changes > 0)
        # 1, 2, 3, 1, 2 numbers the units of each plant.
        in_runs = len(values) > 2 and values.max() > 1 == values[0]
        in_runs = in_runs and np.all((changes == 1) | (values[1:] == 1))
        if rising and first and vocabulary.SERIAL.fullmatch(vocabulary.plain(name)):
            continue
        plural = vocabulary.plain(name) == "units"
        if (rising and in_runs) if plural else (rising or in_runs):
            raise InputError(
                f"Does {name!r} count the units in each row, or number the rows? Give "
                f'count={name!r} or count="".'
            )
        return {"count": name}
    return {}


def _check_size_of_one(table: Table, capacity: str, count: str) -> None:
    """Beside a count, a capacity may be that of all the row's units together."""
    says_total = vocabulary.says(vocabulary.TOTAL, re.sub("(?i)max(?:imum)?", "", capacity))
    if says_total and not _is_called("capacity", capacity):
        raise InputError(
            f"Is {capacity!r} the size of one unit, or of the whole row? If of one, give "
            f"capacity={capacity!r}. If not, add a column with the size of one."
        )
    doubtful = vocabulary.says(vocabulary.WHOLE_PLANT, capacity) and not vocabulary.says(
        vocabulary.ONE_UNIT, capacity
    )
    if doubtful and capacity not in count and np.any(table.numbers(count) > 1):
        table.warn(
            f"Took {capacity!r} as the size of one unit, and multiplied it by {count!r}. If it is "
            "the whole row's, add a column with the size of one."
        )
