"""The panel for the pool market."""

import numpy as np
from matplotlib.axes import Axes

from ...authoring import drawing
from ...authoring.panel import Panel, slider, steps
from ...authoring.style import COLOURS
from ...studies import market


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
