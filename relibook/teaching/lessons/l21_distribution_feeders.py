"""Lesson 21: distribution feeders, their indices, and what each switch buys."""

from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from relibook.authoring import (
    COLOURS,
    Choice,
    Design,
    Dice,
    Function,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    number,
    picker,
    problem,
    slider,
)

__all__ = ["feeder_faults", "feeder_one_line", "feeder_switches", "feeder_to_read"]

Array = NDArray[np.float64]

_POINTS = "ABCD"
_RATES = np.array([0.2, 0.1, 0.3, 0.2, 0.2, 0.6, 0.4, 0.2])  # sections 1 to 4, laterals A to D
_REPAIR_H = np.repeat([4.0, 2.0], 4)
_CUSTOMERS = np.array([1000, 800, 700, 500])
_MW = np.array([5, 4, 3, 2])
_SWITCHING_H = 0.5

_FUSES = [f"fuse {point}" for point in _POINTS]
_DISCONNECTS = [f"disconnect {section}" for section in (2, 3, 4)]
_PRICES = dict.fromkeys(_FUSES, 1) | dict.fromkeys(_DISCONNECTS, 4) | {"tie": 15}
_TO_READ = [*_FUSES, "disconnect 3", "tie"]


def _hours_off(fitted: Collection[str], switching_h: float = _SWITCHING_H) -> Array:
    """Hours without supply: a row for each component that fails, a column for each load point."""
    zone = np.cumsum([f"disconnect {section}" in fitted for section in (1, 2, 3, 4)])
    hours = np.zeros((8, 4))
    for fault, repair_h in enumerate(_REPAIR_H):
        at = fault % 4
        if fault >= 4 and _FUSES[at] in fitted:
            hours[fault, at] = repair_h
        else:
            waits = zone == zone[at] if "tie" in fitted else zone >= zone[at]
            hours[fault] = np.where(waits, repair_h, switching_h)
    return hours


def _indices(hours: Array) -> tuple[float, float, float]:
    """SAIFI, SAIDI in hours, and the energy not supplied in MWh."""
    share, yearly = _CUSTOMERS / _CUSTOMERS.sum(), _RATES @ hours
    return float(_RATES @ (hours > 0) @ share), float(yearly @ share), float(yearly @ _MW)


def _wiring(ax: Axes, y: float, drop: float, fitted: Collection[str], fault: int = -1) -> Array:
    """Draw the feeder with its main line at height `y`, and give the x of each lateral."""
    ink, taps = COLOURS["load"], 2.35 + 1.7 * np.arange(4)
    hollow = {"mfc": "white", "mec": ink, "mew": 2}

    def switch(x: float, is_open: bool) -> None:
        ax.plot([x - 0.15, x + 0.15], [y, y], color="white", lw=5)
        ax.plot([x - 0.15, x + 0.15], [y, y + 0.22 * is_open], color=ink)
        ax.plot([x - 0.15, x + 0.15], [y, y], "o", ms=7, **hollow)  # type: ignore[arg-type]

    ax.plot([0.15, 8.85 if "tie" in fitted else taps[-1]], [y, y], color=ink)
    ax.vlines([0.15, 8.85][: 1 + ("tie" in fitted)], y - 0.25, y + 0.25, COLOURS["capacity"], lw=7)
    ax.plot(0.6, y, "s", ms=15, color=ink)
    for at, x in enumerate(taps):
        blown = fault == at + 4
        ax.plot([x, x], [y, y - drop], color=ink)
        if _FUSES[at] in fitted:
            top, face = y - 0.12, COLOURS["risk"] if blown else "white"
            ax.bar(x, -0.24, 0.13, top, color=face, edgecolor=ink, lw=1.5, zorder=3)
        if f"disconnect {at + 1}" in fitted:
            switch(x - 1.35, 0 <= fault < 4 and at in (fault, fault + 1))
    if "tie" in fitted:
        switch(8.2, not 0 <= fault < 3)
    if fault >= 0:
        where = (taps[fault] - 0.6, y) if fault < 4 else (taps[fault - 4], y - 0.52)
        ax.plot(*where, "X", ms=17, color=COLOURS["risk"], mec="white", zorder=4)
    return taps


def _one_line(title: str, alt: str, fitted: Collection[str]) -> None:
    with drawing.diagram(title, alt, height=3.3) as ax:
        y = 2.45
        for at, x in enumerate(_wiring(ax, y, 1.3, fitted)):
            name = _POINTS[at]
            section = f"section {at + 1}\n{_RATES[at]:g} a year"
            ax.text(x - 0.65, y + 0.15, section, ha="center", va="bottom", size=12)
            ax.text(x + 0.1, y - 0.95, f"lateral {name}\n{_RATES[at + 4]:g} a year", size=12)
            drawing.box(ax, (x, 0.95), name, "load", "circle")
            load = f"{_CUSTOMERS[at]} customers\n{_MW[at]} MW"
            ax.text(x, 0.6, load, ha="center", va="top", size=12)
        ax.text(0, y + 0.35, "supply", size=12, color=COLOURS["capacity"])
        ax.text(0.65, y - 0.42, "breaker", ha="center", size=12)
        if "tie" in fitted:
            ax.text(8.2, y - 0.35, "tie", ha="center", size=12)
            ax.text(9, y + 0.35, "second\nsupply", ha="right", size=12, color=COLOURS["capacity"])


def feeder_one_line() -> None:
    """The feeder with one breaker, its failure rates and its loads."""
    alt = (
        "A supply feeds a breaker and then sections 1 to 4 in a row. From the end of each section a "
        "lateral leads to a load point, A to D. The tables below give the same rates and loads."
    )
    _one_line("A radial feeder: one path from the supply to each load point", alt, [])


def feeder_to_read() -> None:
    """The feeder of exercise 21.3."""
    alt = (
        "The same feeder with a fuse on every lateral, one disconnect at the start of section 3, "
        "and an open tie to a second supply after section 4."
    )
    _one_line("Another way to equip the same feeder", alt, _TO_READ)


def feeder_faults() -> None:
    """Who is off, and for how long, after a fault on a lateral and after one on the main line."""
    fitted = [*_FUSES, *_DISCONNECTS]
    cases = {
        5: "Fault on lateral B: its fuse blows, and the breaker stays closed",
        2: "Fault on section 3: the breaker opens, a crew opens disconnects, the breaker closes",
    }
    alt = (
        "The feeder twice, with fuses and disconnects. After a fault on lateral B, only B is off, for "
        "2 h. After a fault on section 3, A and B are off for 0.5 h, and C and D for 4 h."
    )
    with drawing.diagram(
        "A fuse prevents interruptions; a disconnect shortens them", alt, height=4.4
    ) as ax:
        for y, (fault, words) in zip((3.65, 1.4), cases.items(), strict=True):
            ax.text(0, y + 0.45, words, size=13)
            taps, hours = _wiring(ax, y, 0.8, fitted, fault), _hours_off(fitted)[fault]
            for x, name, h in zip(taps, _POINTS, hours, strict=True):
                kind = "risk" if h else "capacity"
                drawing.box(ax, (x, y - 0.98), f"{name}: off {h:g} h" if h else f"{name}: on", kind)
        ax.text(2.2, 3.33, "fuse", ha="right", size=12)
        ax.text(6.1, 3.78, "disconnect", ha="center", size=12)


def feeder_switches() -> Panel:
    """How often and how long each load point is off, with the equipment that is chosen."""

    def draw(
        left: Axes, right: Axes, fuses: bool, disconnects: bool, tie: bool, switching_h: float
    ) -> str:
        hours = _hours_off(_FUSES * fuses + _DISCONNECTS * disconnects + ["tie"] * tie, switching_h)
        for ax, values in ((left, _RATES @ (hours > 0)), (right, _RATES @ hours)):
            bars = {name: (float(v), "risk") for name, v in zip(_POINTS, values, strict=True)}
            drawing.labelled_bars(ax, bars)
        left.set(ylim=(0, 2.5), xlabel="Load point", ylabel="Interruptions a year")
        right.set(ylim=(0, 6.8), xlabel="Load point", ylabel="Hours off a year")
        saifi, saidi, mwh = _indices(hours)
        return f"SAIFI {saifi:.3g}, SAIDI {saidi:.4g} h, {mwh:.4g} MWh a year not supplied"

    fitted = {"no": False, "yes": True}
    controls = {
        "fuses": picker("Fuses", True, fitted),
        "disconnects": picker("Disconnects", True, fitted),
        "tie": picker("Tie at the far end", False, fitted),
        "switching_h": slider("Switching time (h)", _SWITCHING_H, 0.1, 2.0, 0.1),
    }
    return Panel(draw, controls, widths=(1, 1))


@exercise("21.1")
def _farm() -> Number:
    rates, repair_h = np.array([0.5, 0.05, 0.02]), np.array([5, 30, 10])
    slips = {
        "Is that the plain mean of the repair times? Weight each by its rate.": repair_h.mean(),
        "Did you add the repair times? One fault needs only one repair.": repair_h.sum(),
        "Is that the hours off in a year? Divide by the interruptions in a year.": rates @ repair_h,
    }
    return Number(rates @ repair_h / rates.sum(), "Find λ and U first. Then r = U / λ.", slips)


@exercise("21.2")
def _from_the_log() -> Number:
    hit, hours = np.array([1200, 300, 4000]), np.array([3, 6, 0.5])
    slips = {
        "Is that CAIDI? Divide by the customers served, each counted once.": hit
        @ hours
        / hit.sum(),
        "Is that SAIFI? SAIDI counts hours.": hit.sum() / 4000,
        "Did you add the durations? Weight each by the customers that it hit.": hours.sum(),
        "Is that the customer-hours? Divide by the customers served.": hit @ hours,
    }
    return Number(hit @ hours / 4000, "Add the customer-hours, and share them among all.", slips)


@exercise("21.3")
def _read_the_diagram() -> Number:
    def at_d(fitted: list[str], switching_h: float = _SWITCHING_H) -> float:
        return float(_RATES @ _hours_off(fitted, switching_h)[:, 3])

    right = at_d(_TO_READ)
    slips = {
        "Did you miss the tie? It can feed D when section 1 or 2 fails.": at_d(_TO_READ[:-1]),
        "Did you cut D off from section 3? No disconnect lies between them.": at_d(list(_PRICES)),
        "Did you leave out the switching time?": at_d(_TO_READ, 0),
        "Did you leave out D's own lateral?": right - _RATES[7] * _REPAIR_H[7],
    }
    return Number(right, "For each fault, is D off for 0 h, for switching or for repair?", slips)


@exercise("21.4")
def _caidi_rose() -> Choice:
    reasons = {
        "a": "The repair times are the same in both cases: 4 h and 2 h.",
        "b": "Compare the load points. Every one of them is off less often, and for fewer hours.",
        "c": "Only 2 h interruptions went away, so the 4 h ones are a larger share of what is left.",
        "d": "CAIDI is SAIDI / SAIFI. It would fall if the long interruptions were taken away.",
    }
    return Choice("c", reasons)


@exercise("21.5")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: X is fed through section 1, so it waits for the repair.",
        "b": "The breaker opens first. X is off for 1 h, so λ = 0.8 a year and U = 2 h a year.",
        "c": "That follows from the lines above it. Are both of them right?",
        "d": "That follows from the lines above it. Who is off just after a fault on section 2?",
    }
    return Choice("b", reasons)


@exercise("21.6")
def _caidi_function() -> Function:
    def caidi(lam: Sequence[float], u: Sequence[float], n: Sequence[float]) -> float:
        return float(np.dot(u, n) / np.dot(lam, n))

    slips = {
        "Did you leave out the numbers of customers?": lambda lam, u, n: sum(u) / sum(lam),
        "Is that SAIDI? Divide it by SAIFI.": lambda lam, u, n: np.dot(u, n) / sum(n),
        "Did you average U / λ over customers? Those who are off more often must count more.": (
            lambda lam, u, n: np.average(np.divide(u, lam), weights=n)
        ),
        "Is the ratio upside down?": lambda lam, u, n: 1 / caidi(lam, u, n),
    }
    rows = [
        ([1, 3], [4, 3], [100, 300]),
        ([0.5, 2, 1], [3, 2, 5], [900, 50, 400]),
        ([2], [5], [70]),
    ]
    cases = [tuple(map(np.array, row)) for row in rows]
    return Function(caidi, cases, "Divide customer-hours by customer interruptions.", slips)


@exercise("21.7")
def _fuses_that_fail() -> Number:
    fused, bare = _indices(_hours_off(_FUSES))[0], _indices(_hours_off([]))[0]
    slips = {
        "Is that for fuses that always work?": fused,
        "Did you swap 0.9 and 0.1?": 0.1 * fused + 0.9 * bare,
        "Did you count a load point's own lateral twice?": fused + 0.1 * _RATES[4:].sum(),
        "Did you divide by 0.9? A fuse that fails changes only its own faults.": fused / 0.9,
    }
    hint = "Each load point also sees one in ten of the faults on the other three laterals."
    return Number(0.9 * fused + 0.1 * bare, hint, slips)


@exercise("21.8")
def _worth_of_the_tie() -> Number:
    bare, before, after = (
        _indices(_hours_off(fitted))[2] for fitted in ([], _FUSES + _DISCONNECTS, _PRICES)
    )
    slips = {
        "Did you divide by the energy that is still lost? Use what is saved.": 60_000 / after,
        "Did you divide by all the energy lost before? The tie saves only part.": 60_000 / before,
        "Did you credit the tie with what the fuses and disconnects save?": 60_000 / (bare - after),
    }
    return Number(60_000 / (before - after), "Divide the cost by the MWh that it saves.", slips)


@exercise("21.9")
def _cheapest_equipment() -> Design:
    target_h = 3.1

    def saidi(fitted: Collection[str]) -> float:
        return _indices(_hours_off(fitted))[1]

    def cost(fitted: Collection[str]) -> int:
        return sum(_PRICES[item] for item in fitted)

    def fault(fitted: list[object]) -> str | None:
        names = [str(item) for item in fitted]
        for name in names:
            if name not in _PRICES:
                return f"{name!r:.40} is not for sale. Choose from {list(_PRICES)}."
            if names.count(name) > 1:
                return f"There is room for only one {name!r}."
        if saidi(names) > target_h:
            return f"SAIDI is {saidi(names):.4g} h, which is above {target_h} h."
        plans = (plan for size in range(len(_PRICES)) for plan in combinations(_PRICES, size))
        if any(cost(plan) < cost(names) and saidi(plan) <= target_h for plan in plans):
            return (
                f"That meets the target for a cost of {cost(names)}, but a cheaper plan does too."
            )
        return None

    return Design(list, fault)


@problem("feeder-saidi", lesson=21, title="SAIDI of a feeder")
def _feeder_saidi(dice: Dice) -> Problem:
    main = np.array([dice.roll(0.1, 0.5, 0.05) for _ in range(3)])
    lateral = np.array([dice.roll(0.1, 0.8, 0.05) for _ in range(3)])
    customers = np.array([int(dice.roll(100, 1200, 50)) for _ in range(3)])
    main_h, lateral_h, switching_h = (
        dice.roll(4, 8),
        dice.roll(1.5, 3, 0.5),
        dice.roll(0.5, 1, 0.25),
    )
    data = {"Section": [1, 2, 3], "Section faults a year": main, "Load point": list("ABC")}
    data |= {"Lateral faults a year": lateral, "Customers": customers}
    question = [
        "A radial feeder has a breaker, and then three sections in a row. From the end of each section, "
        "a fused lateral leads to a load point. Sections 2 and 3 each start with a disconnect. There is "
        "no second supply. The breaker, fuses and disconnects always work.",
        pd.DataFrame(data),
        f"Repair takes {main_h:g} h on a section and {lateral_h:g} h on a lateral. Switching takes "
        f"{switching_h:g} h. What is SAIDI, in hours a year?",
    ]
    before, after, own = main.cumsum(), main.sum() - main.cumsum(), lateral * lateral_h
    yearly = before * main_h + after * switching_h + own
    share = customers / customers.sum()
    products = " + ".join(f"{n} × {number(u)}" for n, u in zip(customers, yearly, strict=True))
    working = [
        "A load point waits for the repair of the sections that feed it, and of its own lateral. For "
        "a section further out it waits only for switching. Other laterals do not affect it.",
        *(
            f"{name}: U = {b:.4g} × {main_h:g} + {round(a, 9) + 0:.4g} × {switching_h:g} + {rate:g} × "
            f"{lateral_h:g} = {number(u)} h a year."
            for name, b, a, rate, u in zip("ABC", before, after, lateral, yearly, strict=True)
        ),
        f"SAIDI = ({products}) / {customers.sum()}.",
    ]
    slips = {
        "Did you leave out the switching time?": (before * main_h + own) @ share,
        "Did you make everyone wait for every section's repair?": main.sum() * main_h + own @ share,
        "Did you take a plain mean? Weight each load point by its customers.": yearly.mean(),
    }
    given = (main, lateral, customers, main_h, lateral_h, switching_h)
    return Problem(question, working, yearly @ share, "h a year", given, slips=slips)
