"""Lesson 14: a pool market."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from relibook.authoring import (
    COLOURS,
    Choice,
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
    steps,
)
from relibook.studies import market

__all__ = ["committed_units", "pool_market"]


def committed_units() -> None:
    """Units in merit order, of which only the first few are started."""
    sizes, cleared, margin = [200, 200, 150, 120, 100, 90], 500, 0.2
    ends = np.cumsum(sizes)
    count = int((ends < cleared * (1 + margin)).sum()) + 1
    alt = (
        f"Six units stand in a row from cheap to expensive. An arrow for the cleared load, {cleared} MW, "
        f"and its margin of {margin:.0%} ends inside unit {count}. So the first {count} are "
        "committed. The others stay off, and cannot help."
    )
    with drawing.diagram("Only the units that are started can help", alt, height=3.4) as ax:
        for i, (mw, end) in enumerate(zip(sizes, ends, strict=True)):
            x, colour = (end - mw / 2) / 100, COLOURS["capacity" if i < count else "reference"]
            ax.bar(x, 0.5 + 0.28 * i, mw / 100, 1.1, color=colour, edgecolor="white", lw=2)
            ax.text(x, 1.3, f"{mw} MW", ha="center", color="white", size=12)
        ax.text(0, 3.1, "Merit order: a taller unit costs more per MWh", size=12)
        ax.text(ends[count - 1] / 200, 2.2, "committed", ha="center", color=COLOURS["capacity"])
        ax.text((ends[count - 1] + ends[-1]) / 200, 3.1, "left off", ha="center")
        load, covered = cleared / 100, cleared * (1 + margin) / 100
        drawing.arrow(ax, (0, 0.8), (load, 0.8))
        drawing.arrow(ax, (load, 0.8), (covered, 0.8), kind="risk")
        ax.plot([covered, covered], [0.6, 1.1], ":", color=COLOURS["risk"])
        ax.text(load / 2, 0.3, f"cleared load, {cleared} MW", ha="center")
        ax.text(load, 0.3, f"{100 * margin:g} % reserve margin", color=COLOURS["risk"])


def pool_market() -> Panel:
    """Supply against demand on the peak day, and the half-year's risk, energy and price."""
    pools = [market.rts_pool(years) for years in range(6)]

    def draw(ax: Axes, hhi: int, elasticity: float, margin: float, years: int) -> str:
        pool, k = pools[years], market.slope_factor(hhi)
        outcome, supply = pool.exact(k, elasticity, margin), pool.supply()
        day = outcome.days.iloc[int(outcome.days.forecast_mw.argmax())]
        edges, price = np.append(0, supply.cumulative_mw), np.array([0, 170])
        ax.axvspan(0, day.committed_mw, color=COLOURS["capacity"], alpha=0.12, label="committed")
        drawing.stairs(ax, supply.cost, edges, color=COLOURS["capacity"], lw=2, label="supply")
        wanted = day.forecast_mw - elasticity * price
        ax.plot(wanted, price, color=COLOURS["load"], label="demand")
        ax.plot(wanted / k, price, "--", color=COLOURS["reference"], label="demand ÷ K")
        ax.plot(day.cleared_mw, day.marginal_cost, "o", color=COLOURS["load"], label="cleared")
        ax.set(xlim=(0, 4100), ylim=(0, 170), xlabel="MW on the peak day", ylabel="$/MWh")
        return (
            f"K {k:.2f}: LOLE {outcome.lole_days:.1f} days; "
            f"{outcome.energy_mwh / 1000:,.0f} GWh sold at {outcome.price:,.0f} $/MWh"
        )

    controls = {
        "hhi": slider("Concentration (HHI)", 1000, 600, 10_000, 100),
        "elasticity": steps("Ed (MW per $/MWh)", 0.15, [0.1, 0.15, 0.2, 0.3, 0.7, 2, 5, 10, 20]),
        "margin": slider("Reserve margin", 0, 0, 0.4, 0.01),
        "years": slider("Years ahead", 0, 0, len(pools) - 1, 1),
    }
    return Panel(draw, controls)


@exercise("14.1")
def _merger() -> Number:
    slips = {
        "Is that before the merger?": market.hhi([400, 300, 200, 100]),
        "Did you square fractions in place of percentages?": market.hhi([400, 300, 300]) / 10_000,
        "Did you square each owner's MW in place of its percentage?": 400**2 + 2 * 300**2,
    }
    return Number(market.hhi([400, 300, 300]), "Add the squares of three percentages.", slips)


@exercise("14.2")
def _cleared_load() -> Number:
    slips = {
        "Did you forget to divide by K?": 2000 - 4 * 50,
        "Did you divide the price by Ed? It is in MW per $/MWh, so multiply.": (2000 - 50 / 4)
        / 1.5,
        "Did you divide only the forecast by K?": 2000 / 1.5 - 4 * 50,
        "Did you multiply by K?": (2000 - 4 * 50) * 1.5,
    }
    return Number((2000 - 4 * 50) / 1.5, "Solve 50 = (Qn − K·Q)/Ed for Q.", slips)


@exercise("14.3")
def _margin_that_works() -> Number:
    pool = market.rts_pool()
    percent = next(m for m in range(100) if pool.exact(1, 0.15, m / 100).lole_days < 5)
    slips = {
        "Is that the last margin that is not enough?": (percent - 1) / 100,
        "Did you go one step too far?": (percent + 1) / 100,
    }
    return Number(percent / 100, "Try margins of 0, 0.01, 0.02, ... with pool.exact.", slips)


@exercise("14.4")
def _price_of_monopoly() -> Number:
    pool = market.rts_pool()
    free, monopoly = pool.exact(1, 5, 0.09), pool.exact(2, 5, 0.09)
    slips = {
        "Is that the share that is still sold?": monopoly.energy_mwh / free.energy_mwh,
        "Did you divide by the monopoly's energy?": free.energy_mwh / monopoly.energy_mwh - 1,
        "Is that the fall in LOLE?": 1 - monopoly.lole_days / free.lole_days,
    }
    hint = "Compare energy_mwh at k=2 with that at k=1."
    return Number(1 - monopoly.energy_mwh / free.energy_mwh, hint, slips)


@exercise("14.5")
def _what_customers_pay() -> Function:
    def paid(forecast_mw: float, cost: float, k: float, ed: float) -> float:
        return (forecast_mw - (forecast_mw - ed * cost) / k) / ed

    slips = {
        "Is that the cost? Customers pay more when K is above 1.": lambda qn, cost, k, ed: cost,
        "Is that the cleared load, and not the price?": lambda qn, cost, k, ed: (
            (qn - ed * cost) / k
        ),
        "Did you multiply the cost by K?": lambda qn, cost, k, ed: k * cost,
    }
    cases = [(2400, 30, 1.6, 5), (1500, 20, 2, 8), (1800, 45, 1, 3)]
    return Function(paid, cases, "Find the cleared load Q first, and then (Qn − Q)/Ed.", slips)


@exercise("14.6")
def _which_network_to_trust() -> Choice:
    reasons = {
        "a": "Its examples are themselves wrong by about a day. What has it learned, if it is closer?",
        "b": "Those cases were in its training. Would a network that only remembers them do worse?",
        "c": "It was tested on cases that it never saw, in the range where you will use it.",
        "d": "The test is honest, but it stops at 9 %. What happened above that in the last figure?",
    }
    return Choice("c", reasons)


@exercise("14.7")
def _draws_to_see_a_difference() -> Number:
    one_run = 5000 * (1.2 / 0.1) ** 2
    slips = {
        "Did you count the error of only one of the two runs?": one_run,
        "Did you add the two errors, and not their squares?": 4 * one_run,
        "Did you forget that the error falls as the square root?": 5000 * 2**0.5 * 1.2 / 0.1,
    }
    hint = (
        "Find the error of the difference at 5000 draws. It falls as the square root of the draws."
    )
    return Number(2 * one_run, hint, slips)


@exercise("14.8")
def _a_unit_that_stays_off() -> Choice:
    reasons = {
        "a": "It would, if every installed unit could help. Is this one ever started?",
        "b": "Cheaper units already cover the load and its margin, so it is never committed.",
        "c": "The reserve margin is a share of the cleared load. Has that load changed?",
        "d": "The price follows the cost of the last unit that is needed. Is this unit needed?",
    }
    return Choice("b", reasons)


@problem("concentration", lesson=14, title="A concentrated market")
def _concentration(dice: Dice) -> Problem:
    mw = np.array(
        [dice.roll(600, 4000, 50)] + [dice.roll(100, 900, 50) for _ in range(int(dice.roll(2, 5)))]
    )
    percent = 100 * mw / mw.sum()
    ask = f"The owners in a market have {', '.join(map(number, mw))} MW. What is its HHI?"
    table = pd.DataFrame({"MW": mw, "percent": percent, "squared": percent**2})
    rule = f"The total is {mw.sum():g} MW. Square each owner's percentage of it, and add."
    slips = {
        "Did you square fractions in place of percentages?": percent @ percent / 10_000,
        "Did you square each owner's MW in place of its percentage?": mw @ mw,
        "Did you count only the largest owner?": percent.max() ** 2,
    }
    return Problem([ask], [rule, table], float(percent @ percent), "", (mw,), slips=slips)
