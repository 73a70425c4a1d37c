"""Lesson 14: a pool market."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from relibook.authoring import (
    COLOURS,
    Dice,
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

__all__ = ["pool_market"]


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
        "That is before the merger.": market.hhi([400, 300, 200, 100]),
        "Use percentages, not fractions.": market.hhi([400, 300, 300]) / 10_000,
        "Square each owner's percentage, not its MW.": 400**2 + 2 * 300**2,
    }
    return Number(market.hhi([400, 300, 300]), "Add the squares of three percentages.", slips)


@exercise("14.2")
def _cleared_load() -> Number:
    slips = {
        "That is the load in a competitive market. Divide by K.": 2000 - 4 * 50,
        "Multiply the price by Ed: it is in MW per $/MWh.": (2000 - 50 / 4) / 1.5,
    }
    return Number((2000 - 4 * 50) / 1.5, "Solve 50 = (Qn − K·Q)/Ed for Q.", slips)


@exercise("14.3")
def _margin_that_works() -> Number:
    pool = market.rts_pool()
    percent = next(m for m in range(100) if pool.exact(1, 0.15, m / 100).lole_days < 5)
    return Number(percent / 100, "Try margins of 0, 0.01, 0.02, ... with pool.exact.")


@exercise("14.4")
def _price_of_monopoly() -> Number:
    pool = market.rts_pool()
    free, monopoly = pool.exact(1, 5, 0.09), pool.exact(2, 5, 0.09)
    slips = {
        "That is the share that is still sold.": monopoly.energy_mwh / free.energy_mwh,
        "That is the fall in LOLE.": 1 - monopoly.lole_days / free.lole_days,
    }
    hint = "Compare energy_mwh at k=2 with that at k=1."
    return Number(1 - monopoly.energy_mwh / free.energy_mwh, hint, slips)


@problem("concentration", lesson=14, title="A concentrated market")
def _concentration(dice: Dice) -> Problem:
    mw = np.array(
        [dice.roll(600, 4000, 50)] + [dice.roll(100, 900, 50) for _ in range(int(dice.roll(2, 5)))]
    )
    percent = 100 * mw / mw.sum()
    ask = f"The owners in a market have {', '.join(map(number, mw))} MW. What is its HHI?"
    table = pd.DataFrame({"MW": mw, "percent": percent, "squared": percent**2})
    rule = f"The total is {mw.sum():g} MW. Square each owner's percentage of it, and add."
    return Problem([ask], [rule, table], float(percent @ percent), "", (mw,))
