"""Lesson 19: series, parallel and the networks that are neither."""

from collections.abc import Sequence
from itertools import product
from math import comb, prod
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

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

__all__ = [
    "block_diagrams",
    "bridge_by_conditioning",
    "line_or_breaker",
    "substation_cut_sets",
    "substation_one_line",
]

HOURS = 8760
STATION = {"L1": 0.004, "L2": 0.004, "T1": 0.003, "T2": 0.003, "Tie": 0.01, "Breaker": 0.0002}


def _series(*r: float) -> float:
    return prod(r)


def _parallel(*r: float) -> float:
    return 1 - prod(1 - each for each in r)


def _k_of_n(k: int, n: int, r: float) -> float:
    return sum(comb(n, j) * r**j * (1 - r) ** (n - j) for j in range(k, n + 1))


def _bridge(a: float, b: float, c: float, d: float, e: float) -> float:
    """A leads to C and B leads to D. E joins the two midpoints."""
    return e * _parallel(a, b) * _parallel(c, d) + (1 - e) * _parallel(a * c, b * d)


def _station_down(**changes: float) -> float:
    """The substation's unavailability, with some of its outage rates changed."""
    *bridge, breaker = (1 - q for q in (STATION | changes).values())
    return 1 - _bridge(*bridge) * breaker


def _wire(ax: Axes, x: Sequence[float], y: Sequence[float], width: float = 1.6) -> None:
    ax.plot(x, y, color=COLOURS["load"], lw=width, solid_capstyle="butt")


def _group(
    ax: Axes,
    x: float,
    y: float,
    rows: Sequence[Sequence[str]],
    width: float,
    kind: str = "capacity",
    gap: float = 0.7,
) -> None:
    """Rows of blocks, in parallel from x to x + width, with a short lead at each end."""
    left, right = x + 0.15, x + width - 0.15
    _wire(ax, [x, left], [y, y])
    _wire(ax, [right, x + width], [y, y])
    for i, row in enumerate(rows):
        level = y + gap * ((len(rows) - 1) / 2 - i)
        _wire(ax, [left, left, right, right], [y, level, level, y])
        for j, name in enumerate(row):
            at = left + (right - left) * (j + 0.5) / len(row)
            drawing.box(ax, (at, level), name, kind, "square")


def block_diagrams() -> None:
    """Series, parallel, and two of three."""
    alt = (
        "Three block diagrams. In series, A and B lie on one path. In parallel, each has its own "
        "path. In two of three, the paths through A, B and C meet in a circle marked 2/3."
    )
    with drawing.diagram(
        "A system may need all of its parts, any one, or any k", alt, height=3
    ) as ax:
        _group(ax, 0.1, 1.75, ["AB"], 2.4)
        _group(ax, 3.3, 1.75, ["A", "B"], 2)
        _group(ax, 6.1, 1.75, ["A", "B", "C"], 2)
        _wire(ax, [8.1, 8.8], [1.75, 1.75])
        drawing.box(ax, (7.95, 1.75), "2/3", "reference", "circle")
        for x, text in (
            (1.3, "Series:\nall must work"),
            (4.3, "Parallel:\none is enough"),
            (7.2, "k of n:\nhere, any two of three"),
        ):
            ax.text(x, 0.3, text, ha="center", va="center")


def bridge_by_conditioning() -> None:
    """The bridge, and the two simple networks that it becomes."""
    alt = (
        "A bridge has A then C on its upper path, B then D on its lower path, and E between their "
        "midpoints. With E up, it is A parallel to B, in series with C parallel to D. With E down, "
        "it is the path A, C in parallel with the path B, D."
    )
    with drawing.diagram(
        "Once we know the state of E, only series and parallel are left", alt, height=3.8
    ) as ax:
        _group(ax, 0.1, 1.9, ["AC", "BD"], 3.2, gap=1.6)
        _wire(ax, [1.7, 1.7], [1.1, 2.7])
        drawing.box(ax, (1.7, 1.9), "E", "reference", "square")
        _group(ax, 5.8, 2.95, ["A", "B"], 1.5)
        _group(ax, 7.3, 2.95, ["C", "D"], 1.5)
        _group(ax, 5.8, 0.85, ["AC", "BD"], 3)
        drawing.arrow(ax, (3.5, 2.15), (5.6, 2.95), "E is up", kind="capacity")
        drawing.arrow(ax, (3.5, 1.65), (5.6, 0.85), "E is down", kind="risk")


def substation_one_line() -> None:
    """Two lines, a tie, two transformers and one breaker, as an engineer draws them."""
    alt = (
        "A one-line diagram. Lines L1 and L2 run from the grid to two busbars, which a tie breaker "
        "joins. Transformers T1 and T2 run from these to one low-voltage busbar. From there a single "
        "breaker feeds the town. Each part is marked with its outage rate."
    )
    blue = COLOURS["capacity"]
    with drawing.diagram(
        "The substation has two lines and two transformers, but one way out", alt, height=4
    ) as ax:

        def label(x: float, y: float, name: str, side: str = "center") -> None:
            ax.text(x, y, f"{name}\nq = {STATION[name]:g}", ha=side, va="center", size=12)

        _wire(ax, [0.5, 0.5], [0.6, 3.2], 6)
        _wire(ax, [6.2, 6.2], [0.6, 3.2], 6)
        for n, y, out in ((1, 2.9, 0.6), (2, 0.9, -0.6)):
            ax.plot([0.55, 2.95], [y, y], color=blue, lw=2.5)
            _wire(ax, [3, 3], [y - 0.4, y + 0.4], 6)
            _wire(ax, [3, 4.35], [y, y])
            _wire(ax, [5.15, 6.2], [y, y])
            for x in (4.6, 4.9):
                ax.add_patch(Circle((x, y), 0.25, fill=False, edgecolor=blue, lw=2.5))
            label(1.75, y + 0.6 * out, f"L{n}")
            label(4.75, y + out, f"T{n}")
        _wire(ax, [3, 3], [0.9, 2.9])
        drawing.arrow(ax, (7.4, 1.9), (8.25, 1.9))
        _wire(ax, [6.2, 7.4], [1.9, 1.9])
        for x in (3, 7.2):
            ax.add_patch(Rectangle((x - 0.16, 1.74), 0.32, 0.32, color=blue, zorder=3))
        label(3.3, 1.9, "Tie", "left")
        label(7.2, 2.45, "Breaker")
        ax.text(0.5, 3.4, "Grid", ha="center")
        ax.text(8.3, 1.9, "Town", va="center")


def substation_cut_sets() -> None:
    """The substation redrawn as its minimal cut sets."""
    cuts = [["Breaker"], ["L1", "L2"], ["T1", "T2"], ["L1", "Tie", "T2"], ["L2", "Tie", "T1"]]
    hours = [HOURS * prod(STATION[name] for name in cut) for cut in cuts]
    alt = (
        "Five groups in series, each of blocks in parallel, with their hours a year. "
        + "; ".join(f"{', '.join(cut)}: {h:.3g}" for cut, h in zip(cuts, hours, strict=True))
    )
    with drawing.diagram(
        "The cut set with only one part causes most of the lost hours", alt, height=3
    ) as ax:
        for i, (cut, h) in enumerate(zip(cuts, hours, strict=True)):
            kind = "risk" if len(cut) == 1 else "capacity"
            _group(ax, 0.1 + 1.76 * i, 1.8, [[name] for name in cut], 1.76, kind)
            ax.text(0.98 + 1.76 * i, 0.3, f"{drawing.short(h)} h a year", ha="center", size=12)


def line_or_breaker() -> Panel:
    """Lines in parallel, two transformers in parallel and a breaker: which purchase saves more?"""

    def draw(
        ax: Axes, lines: int, line_rate: float, breaker_rate: float, common_percent: int
    ) -> str:
        common = line_rate * common_percent / 100
        own = (line_rate - common) / (1 - common)  # each line alone keeps its outage rate

        def hours(count: int, breaker: float) -> float:
            return HOURS * (
                1 - _series(1 - common, 1 - own**count, 1 - STATION["T1"] ** 2, 1 - breaker)
            )

        today = hours(lines, breaker_rate)
        line, breaker = hours(lines + 1, breaker_rate), hours(lines, breaker_rate / 10)
        bars = {
            "as it is": (today, "reference"),
            "with one more line": (line, "risk"),
            "with a breaker\nten times better": (breaker, "risk"),
        }
        drawing.labelled_bars(ax, bars)
        ax.set(ylim=(0, drawing.headroom(today)), ylabel="Hours a year without supply")
        return (
            f"One more line saves {drawing.short(today - line)} h a year. "
            f"The better breaker saves {drawing.short(today - breaker)} h"
        )

    controls = {
        "lines": picker("Lines today", 1, {"one": 1, "two": 2}),
        "line_rate": slider("Line outage rate", STATION["L1"], 0.001, 0.03, 0.001),
        "breaker_rate": slider("Breaker outage rate", STATION["Breaker"], 0.0001, 0.005, 0.0001),
        "common_percent": slider("Common cause (%)", 0, 0, 100, 5),
    }
    return Panel(draw, controls)


@exercise("19.1")
def _two_routes() -> Number:
    route = 1 - _series(0.999, 0.98, 0.99)
    slips = {
        "Is that one route alone? Both must be down.": HOURS * route,
        "Did you put the two routes in series? One is enough.": HOURS * (1 - (1 - route) ** 2),
        "Did you pair the like parts? Power cannot cross between the routes.": HOURS
        * (1 - _series(1 - 0.001**2, 1 - 0.02**2, 1 - 0.01**2)),
        "Did you add a route's outage rates? That is close, but the exact value is wanted.": HOURS
        * 0.031**2,
        "Is that the probability? Multiply it by 8760 h.": route**2,
    }
    return Number(
        HOURS * route**2, "Reduce each route to one block. Then both must be down.", slips
    )


@exercise("19.2")
def _three_of_five() -> Number:
    slips = {
        "Is that the probability that cooling is enough?": _k_of_n(3, 5, 0.92),
        "Did you count exactly three up as a failure? Three are enough.": 1 - _k_of_n(4, 5, 0.92),
        "Is that exactly three down? Four or five down fail too.": 10 * 0.08**3 * 0.92**2,
        "Did you treat the fans as parallel? One is not enough.": 0.08**5,
    }
    return Number(1 - _k_of_n(3, 5, 0.92), "Add the probabilities of 0, 1 and 2 fans up.", slips)


@exercise("19.3")
def _voting_relays() -> Choice:
    def risks(k: int, n: int) -> str:
        miss, false = 1 - _k_of_n(k, n, 0.98), _k_of_n(k, n, 0.01)
        return f"It misses with probability {miss:.3g}, and trips wrongly with {false:.3g}."

    reasons = {
        "a": f"{risks(1, 2)} One wrong relay is enough for a wrong trip.",
        "b": f"{risks(2, 2)} One silent relay is enough for a miss.",
        "c": f"{risks(2, 3)} Either mistake takes two relays.",
        "d": f"{risks(3, 4)} Two silent relays cause a miss, and four relays make six pairs.",
    }
    return Choice("c", reasons)


@exercise("19.4")
def _any_bridge() -> Function:
    slips = {
        "Did you swap the weights of the two cases?": lambda a, b, c, d, e: _bridge(
            a, b, c, d, 1 - e
        ),
        "Is that only the case with E up?": lambda a, b, c, d, e: _bridge(a, b, c, d, 1),
        "Did you pair the wrong parts? A leads to C, and B leads to D.": lambda a, b, c, d, e: (
            _bridge(a, c, b, d, e)
        ),
        "Is that the probability that it fails?": lambda *r: 1 - _bridge(*r),
    }
    cases = [
        (0.9, 0.6, 0.5, 0.8, 0.7),
        (0.9, 0.2, 0.3, 0.95, 0.1),
        (1, 0, 0, 1, 0.4),
        (0.5, 0.7, 0.9, 0.4, 1),
    ]
    return Function(
        _bridge, cases, "Solve it with E up and with E down. Weight them by e and 1 − e.", slips
    )


@exercise("19.5")
def _wrong_cut() -> Choice:
    reasons = {
        "a": "That line is right: with both lines down nothing comes in, and one alone is no cut.",
        "b": "T2 is still fed by L2 when L1 and T1 are down, so this is no cut. The set is L2 and T1.",
        "c": "That line is right: L1 feeds only T1, and L2 feeds only T2.",
        "d": "Adding the cut sets is a fair estimate. Is each set above it really a cut?",
    }
    return Choice("b", reasons)


@exercise("19.6")
def _worth_of_a_transformer() -> Number:
    def saving(**others: float) -> float:
        return HOURS * (_station_down(**others) - _station_down(T1=0.001, **others))

    slips = {
        "Is that the saving from a perfect T1? Its rate falls only to 0.001.": 1.5
        * saving(Tie=1, L2=0.05),
        "Is that the hours that remain? Give the hours saved.": HOURS
        * _station_down(T1=0.001, Tie=1, L2=0.05),
        "Did you use the station as it was? Change Tie and L2 first.": saving(),
        "Did you keep the tie in service? Its outage rate is 1 here.": saving(L2=0.05),
    }
    return Number(
        saving(Tie=1, L2=0.05),
        "Multiply T1's importance in the changed station by the fall in its rate, and by 8760 h.",
        slips,
    )


@exercise("19.7")
def _one_trench() -> Number:
    c, q = 0.0002, 0.03
    slips = {
        "Did you leave out the trench?": HOURS * q**3,
        "Is that only the trench? The cables also fail on their own.": HOURS * c,
        "Did you give each cable its own trench? One digger cuts all three.": HOURS
        * (c + (1 - c) * q) ** 3,
        "Did you count two cables? There are three.": HOURS * (c + (1 - c) * q**2),
    }
    return Number(HOURS * (c + (1 - c) * q**3), "Condition on the trench: dug up, or not.", slips)


@exercise("19.8")
def _cheapest_station() -> Design:
    rates, prices, target = (0.02, 0.01, 0.002), (8, 5, 1), 4

    def hours(counts: Sequence[int]) -> float:
        return HOURS * (1 - prod(1 - q**n for q, n in zip(rates, counts, strict=True)))

    def cost(counts: Sequence[int]) -> int:
        return sum(price * n for price, n in zip(prices, counts, strict=True))

    def fault(counts: list[Any]) -> str | None:
        if len(counts) != 3 or not all(str(n).removesuffix(".0") in tuple("12345") for n in counts):
            return "Give three whole numbers from 1 to 5: [lines, transformers, breakers]."
        counts = [int(float(n)) for n in counts]
        if hours(counts) > target:
            return f"That loses {hours(counts):.3g} h a year, which is above {target}."
        if cost(counts) > min(
            cost(c) for c in product(range(1, 6), repeat=3) if hours(c) <= target
        ):
            return f"That meets the target at a cost of {cost(counts):g}, but a cheaper design does too."
        return None

    return Design(list, fault)


@problem("series-parallel", lesson=19, title="Series and parallel")
def _series_parallel(dice: Dice) -> Problem:
    line, transformer = dice.roll(0.01, 0.05, 0.001), dice.roll(0.005, 0.03, 0.001)
    breaker = dice.roll(0.0002, 0.002, 0.0001)
    ask = (
        "A town is fed by two routes in parallel, and then through one breaker. Each route is a line "
        "and a transformer in series, and one route is enough. The outage rates are "
        f"{line:g} for a line, {transformer:g} for a transformer and {breaker:g} for the breaker. "
        f"All fail independently. For how many hours of a year of {HOURS} h is the town "
        "expected to have no supply?"
    )
    route = 1 - (1 - line) * (1 - transformer)
    down = 1 - (1 - route**2) * (1 - breaker)
    working = [
        f"One route is down with probability 1 − {1 - line:g} × {1 - transformer:g} = {number(route)}.",
        f"Both are down with probability {number(route)}² = {number(route**2)}.",
        f"The breaker is in series: 1 − (1 − {number(route**2)}) × {1 - breaker:g} = {number(down)}.",
        f"Multiply by {HOURS} h: {number(HOURS * down)} h.",
    ]
    slips = {
        "Did you leave out the breaker?": HOURS * route**2,
        "Did you count only one route?": HOURS * (1 - (1 - route) * (1 - breaker)),
        "Did you pair the like parts? Power cannot cross between the routes.": HOURS
        * (1 - _series(1 - line**2, 1 - transformer**2, 1 - breaker)),
    }
    return Problem([ask], working, HOURS * down, "h", (line, transformer, breaker), slips=slips)


@problem("bridge-network", lesson=19, title="A bridge, by conditioning")
def _bridge_network(dice: Dice) -> Problem:
    line, transformer = dice.roll(0.02, 0.08, 0.001), dice.roll(0.01, 0.05, 0.001)
    tie = dice.roll(0.05, 0.3, 0.01)
    ask = (
        "Each of two lines feeds its own transformer. A tie between the ends of the lines lets either "
        "line feed either transformer. One line and one transformer can carry the load. The outage "
        f"rates are {line:g} for a line, {transformer:g} for a transformer and {tie:g} for the tie. "
        "All fail independently. What is the exact probability that the load has no supply?"
    )
    a, c = 1 - line, 1 - transformer
    up, down, answer = (1 - _bridge(a, a, c, c, e) for e in (1, 0, 1 - tie))
    working = [
        f"With the tie up, both lines or both transformers must be down: "
        f"1 − (1 − {line:g}²) × (1 − {transformer:g}²) = {number(up)}.",
        f"With the tie down, both routes must be down: (1 − {a:g} × {c:g})² = {number(down)}.",
        f"Weight the two cases: {1 - tie:g} × {number(up)} + {tie:g} × {number(down)} = {number(answer)}.",
    ]
    slips = {
        "Is that only the case with the tie up?": up,
        "Is that only the case with the tie down?": down,
        "Did you swap the weights of the two cases?": tie * up + (1 - tie) * down,
    }
    return Problem([ask], working, answer, "", (line, transformer, tie), slips=slips)
