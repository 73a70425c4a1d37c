"""Lesson 23: joint and marginal distributions, and what a tie line is worth."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import relibook as rb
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
    problem,
    slider,
)

__all__ = ["help_over_a_tie", "joint_states", "tie_line"]

_LARGEST_TIE_MW = 800
_ALONE = "Is that with no help? Add what the neighbour can send."


def _short_mw(own: float, other: float, tie_mw: float) -> float:
    """What an area still lacks after help, from the two margins."""
    return max(-own - min(max(other, 0), tie_mw), 0)


def _tied(first: rb.System, second: rb.System, tie: rb.Unit) -> tuple[rb.Result, ...]:
    areas = rb.exact(rb.Interconnection(first, second, tie)).areas
    assert areas
    return areas


@cache
def _twin(tie_mw: float) -> rb.Result:
    """One of two RTS-79 areas, with a tie that never fails."""
    rts = rb.rts79()
    return _tied(rts, rts, rb.Unit(tie_mw, 0))[0] if tie_mw else rb.exact(rts)


@cache
def _days_by_tie(own_peak_mw: float, other_peak_mw: float) -> NDArray[np.float64]:
    """An RTS-79 area's LOLE in days, with a perfect tie of 0, 1, 2, ... MW to another.

    The capacities are whole MW. So each further MW of tie reaches one more level below the load,
    and rescues it if the neighbour can cover its own load and that shortfall.
    """
    rts = rb.rts79()
    table = rb.outage_table(rts.units)
    shape = rts.load.mw.reshape(-1, 24).max(axis=1, keepdims=True) / rts.load.peak_mw
    own, other = own_peak_mw * shape, other_peak_mw * shape
    chance = np.bincount(np.rint(table.available_mw).astype(int), table.probability)
    level = np.ceil(own.round(6)).astype(int) - 1 - np.arange(_LARGEST_TIE_MW)
    rescued = chance[level] * (1 - table.lolp(other + own - level))
    return np.asarray(table.lolp(own).sum() - np.append(0, rescued.sum(axis=0).cumsum()))


def help_over_a_tie() -> None:
    """Three hours: a rescue, a neighbour with no surplus, and a full tie."""
    alt = (
        "Three rows, each with North, South and a 10 MW tie. North lacks 10 MW and South has 20 to "
        "spare: North is rescued. North lacks 10 and South has none: North stays short. North "
        "lacks 20 and South has 20: the tie is full, and North is still 10 short."
    )
    rows = ((-10, 20, "rescued"), (-10, 0, "no surplus"), (-20, 20, "the tie is full"))
    with drawing.diagram("Help needs a surplus, and room on the 10 MW tie", alt, height=3.3) as ax:
        for y, (own, other, why) in zip((2.75, 1.65, 0.55), rows, strict=True):
            left = _short_mw(own, other, 10)
            sent = -own - left
            south = drawing.box(ax, (1.1, y), f"South\n{other} MW spare", "capacity")
            north = drawing.box(ax, (5.1, y), f"North\nlacks {-own} MW", "load")
            kind = "capacity" if sent else "reference"
            drawing.arrow(ax, south, north, f"sends {sent:g}", kind=kind, head=bool(sent))
            text = f"{why}:\n{left:g} MW short"
            ax.text(6.5, y, text, va="center", color=COLOURS["risk" if left else "capacity"])


def joint_states() -> None:
    """The small pair's joint table, with the states that a 10 MW tie rescues."""
    north = rb.outage_table(rb.Unit(10, 0.1, count=3))
    south = rb.outage_table(rb.Unit(20, 0.1, count=2))
    alt = (
        "The joint table, with North's four margins as rows and South's three as columns. North is "
        "short alone in the two lowest rows. The tie rescues one of those six cells: North at "
        "−10 MW and South at +20 MW, which is the most likely of them."
    )
    title = "The tie rescues only one of North's six short states, but the most likely one"
    with drawing.diagram(title, alt, height=3.7) as ax:
        columns = list(
            zip((3.1, 5.3, 7.5), south.available_mw - 20, south.probability, strict=True)
        )
        for x, other, _ in columns:
            ax.text(x, 3.5, f"South {_signed(other)}", ha="center", va="center")
        heights = (2.9, 2.1, 1.3, 0.5)
        for y, own, p in zip(heights, north.available_mw - 20, north.probability, strict=True):
            ax.text(0.2, y, f"North {_signed(own)}", va="center")
            for x, other, q in columns:
                if _short_mw(own, other, 10):
                    drawing.box(ax, (x, y), f"short {p * q:.5f}", "risk")
                elif own < 0:
                    drawing.box(ax, (x, y), f"rescued {p * q:.5f}", "capacity")
                else:
                    drawing.box(ax, (x, y), f"{p * q:.5f}", "reference")


def _signed(mw: float) -> str:
    return f"{mw:+g} MW".replace("-", "−") if mw else "0 MW"


def tie_line() -> Panel:
    """Two RTS-79 areas on their daily peaks, and the tie between them."""

    def draw(left: Axes, right: Axes, tie_mw: int, rate: float, south_peak_mw: int) -> str:
        perfect = _days_by_tie(2850, south_peak_mw), _days_by_tie(south_peak_mw, 2850)
        north, south = (rate * days[0] + (1 - rate) * days for days in perfect)
        left.plot(north, color=COLOURS["risk"])
        left.plot(tie_mw, north[tie_mw], "o", color=COLOURS["load"], markersize=9, clip_on=False)
        left.set(xlim=(0, _LARGEST_TIE_MW), ylim=(0, 1.5))
        left.set(xlabel="Tie (MW)", ylabel="North's LOLE (d/yr)")
        bars = {
            "North\nalone": (north[0], "reference"),
            "North\ntied": (north[tie_mw], "risk"),
            "South\nalone": (south[0], "reference"),
            "South\ntied": (south[tie_mw], "risk"),
        }
        drawing.labelled_bars(right, bars)
        right.set(ylabel="LOLE (d/yr)", ylim=(0, 3.8))
        return f"With the tie, North's LOLE is {north[tie_mw]:.3g} days a year"

    controls = {
        "tie_mw": slider("Tie (MW)", 300, 0, _LARGEST_TIE_MW, 25),
        "rate": slider("Outage rate of the tie", 0.0, 0.0, 0.2, 0.01),
        "south_peak_mw": slider("South's peak (MW)", 2850, 2600, 3000, 50),
    }
    return Panel(draw, controls, widths=(1, 1))


@exercise("23.1")
def _from_a_joint_table() -> Number:
    slips = {
        "Is that the joint probability? Divide by the marginal P(North short).": 0.012,
        "Is that the marginal P(South has a surplus)? Keep only North's short row.": 0.912,
        "Did you divide by a column's sum? You know the row: North is short.": 0.012 / 0.912,
        "Did you count South's margin of 0 as a surplus?": 0.022 / 0.04,
    }
    return Number(0.012 / 0.04, "Add up North's short row. Find the first cell's share.", slips)


@exercise("23.2")
def _still_short() -> Function:
    slips = {
        _ALONE: lambda own, other, tie: max(-own, 0),
        "Did you forget the limit of the tie?": lambda own, other, tie: _short_mw(own, other, 1e9),
        "Does the neighbour always fill the tie? It can send only its surplus.": (
            lambda own, other, tie: max(-own - tie, 0)
        ),
        "Can your help be negative? A short neighbour sends 0.": (
            lambda own, other, tie: max(-own - min(other, tie), 0)
        ),
        "Can your result be negative? An area with enough is 0 MW short.": (
            lambda own, other, tie: -own - min(max(other, 0), tie)
        ),
        "Is the sign right? Give the shortfall as a positive number.": (
            lambda own, other, tie: -_short_mw(own, other, tie)
        ),
    }
    cases = [(-50, 80, 30), (-50, 20, 30), (-50, -10, 30), (-15, 80, 30), (5, -40, 30), (-8, 9, 0)]
    hint = "Keep the help between 0 and the tie's capacity, and add it to the area's own margin."
    return Function(_short_mw, cases, hint, slips)


@exercise("23.3")
def _south_gains_too() -> Number:
    down, spare = 0.1**2, 0.9**3
    slips = {
        _ALONE: down * 20,
        "Does North always send 10 MW? It needs all three units for that.": down * 10,
        "Is that South's LOLP? Weight each state by the MW short.": down,
        "Is that for North? Turn the help round.": 0.027 * 0.19 * 10 + 0.001 * (20 - 8.1),
    }
    hint = "Only the column with South at −20 MW counts. How much does North send in each row?"
    return Number(down * (20 - 10 * spare), hint, slips)


@exercise("23.4")
def _two_lines() -> Number:
    none, one, two = (float(_twin(mw).lole) for mw in (0, 300, 600))
    q, p = 0.05, 0.95
    slips = {
        "Is that one line of 600 MW? Two lines have a state with 300 MW.": p * two + q * none,
        "Did you count 'one line down' once? Either line can be the one.": (
            p**2 * two + p * q * one + q**2 * none
        ),
        "Did you leave out the state with both lines down?": p**2 * two + 2 * p * q * one,
        "Is that for lines that never fail?": two,
    }
    hint = "Condition on the tie: it has 600, 300 or 0 MW. Weight the three LOLEs of the table."
    return Number(p**2 * two + 2 * p * q * one + q**2 * none, hint, slips)


@exercise("23.5")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: RTS-79 has 3405 MW for a peak of 2850 MW.",
        "b": "That line is right: the surplus is at least 555 MW with every unit up.",
        "c": "South's units fail too, so its surplus is random, and may be far below 500 MW.",
        "d": "That follows from line c. Does line c follow from line b?",
    }
    return Choice("c", reasons)


@exercise("23.6")
def _unlike_areas() -> Number:
    a = rb.System([rb.Unit(10, 0.02, count=5), rb.Unit(25, 0.02)], rb.Load([50]))
    b = rb.System([rb.Unit(10, 0.02, count=4), rb.Unit(20, 0.02)], rb.Load([40]))
    tie = rb.Unit(10, 0)
    first, second = _tied(a, b, tie)
    slips = {
        _ALONE: rb.exact(a).lolp,
        "Is that for B? The areas come back in the order that you gave them.": second.lolp,
        "Is that for either area? Take A's own result from .areas.": (
            rb.exact(rb.Interconnection(a, b, tie)).lolp
        ),
        "Did you add the tie to A as a unit? B cannot always fill it.": (
            rb.exact(a.with_units(tie)).lolp
        ),
    }
    return Number(first.lolp, "Build two systems and an Interconnection, and use .areas.", slips)


@exercise("23.7")
def _cheapest_tie() -> Design:
    def cost(tie_mw: float) -> float:
        return 10_000 * tie_mw + 5000 * 2 * float(_twin(tie_mw).eens)

    def fault(tie_mw: float) -> str | None:
        sizes = range(0, 700, 100)
        if tie_mw not in sizes:
            return "Choose one of 0, 100, 200, 300, 400, 500 and 600 MW."
        best = min(sizes, key=cost)
        total = f"The total is {cost(tie_mw) / 1e6:.2f} million dollars a year."
        if tie_mw < best:
            return f"{total} Another 100 MW saves more than it costs. Did you count both areas?"
        if tie_mw > best:
            return f"{total} The last 100 MW costs more than it saves."
        return None

    return Design(float, fault)


@exercise("23.8")
def _other_time_zone() -> Choice:
    reasons = {
        "a": "South's risk alone is the same. But in which hours does North need its surplus?",
        "b": "North is at risk in its own busy hours. How high is South's load then?",
        "c": "South's marginal is the same, but it now has a large surplus when North is busy.",
        "d": "North can still lack more than the tie can carry.",
    }
    return Choice("c", reasons)


@problem("tie-line", lesson=23, title="Help over a tie line")
def _tie_line(dice: Dice) -> Problem:
    size = dice.roll(40, 100, 10)
    north_mw, south_mw = (2 * size - dice.roll(5, 15, 5) for _ in range(2))
    qn, qs = dice.roll(0.03, 0.12, 0.001), dice.roll(0.03, 0.12, 0.01)
    qt = dice.roll(0.01, 0.08, 0.01)
    ask = (
        f"North has three units of {size:g} MW, each with an outage rate of {qn:g}, and a load of "
        f"{north_mw:g} MW. South has three units of {size:g} MW, each with an outage rate of "
        f"{qs:g}, and a load of {south_mw:g} MW. A tie of {size:g} MW joins them, with an outage "
        f"rate of {qt:g}. All fail independently, and an area helps only from its surplus. What is "
        "North's LOLP?"
    )
    two, three, spare = 3 * qn**2 * (1 - qn), qn**3, (1 - qs) ** 3
    helped = spare * (1 - qt)
    working = [
        f"With three units down, North lacks {north_mw:g} MW, which is more than the tie can "
        f"carry. The probability is {qn:g}³ = {number(three)}.",
        f"With two down, it lacks {north_mw - size:g} MW. The probability is "
        f"3 × {qn:g}² × {1 - qn:g} = {number(two)}. With fewer down, it is not short.",
        f"South's surplus is {3 * size - south_mw:g} MW with all its units up, which is enough. "
        f"With one down it is {2 * size - south_mw:g} MW, which is not.",
        f"So a rescue needs South's three units and the tie: {1 - qs:g}³ × {1 - qt:g} = "
        f"{number(helped)}.",
        f"LOLP = {number(three)} + {number(two)} × (1 − {number(helped)}).",
    ]
    slips = {
        _ALONE: two + three,
        "Did you forget that the tie can fail?": three + two * (1 - spare),
        "Can South always help? Its units fail too.": three + two * qt,
        "Did you rescue North with all three units down? Check the tie's capacity.": (
            (two + three) * (1 - helped)
        ),
        "Did you leave out the state with all of North's units down?": two * (1 - helped),
    }
    given = (size, (north_mw, south_mw), (qn, qs, qt))
    return Problem([ask], working, three + two * (1 - helped), "", given, slips=slips)
