"""Problems on storage, forecasts and markets, for lessons 12 to 14."""

import numpy as np
import pandas as pd

from ...authoring.document import Block
from ...authoring.problems import Dice, Problem, problem
from ...authoring.style import number
from ...model.load import DurationCurve


@problem("storage", 12, "Follow the charge")
def _storage(dice: Dice) -> Problem:
    power, efficiency = dice.roll(40, 100, 5), dice.roll(0.7, 0.95, 0.01)
    energy = 5 * round(power * dice.roll(1.2, 2, 0.1) / 5)
    shares = [(0.3, 1.4), (0.3, 1.4), (-1.3, -0.7), (-1.5, -0.8), (-1.2, -0.7)]
    surpluses = [round(power * dice.roll(low, high, 0.01)) for low, high in shares]
    ask = (
        f"An empty store has {power:g} MW, {energy} MWh and a round-trip efficiency of {efficiency:g}, "
        "lost on the way in. It charges from any surplus and discharges into any shortfall. The surpluses "
        f"in five hours are {', '.join(f'{m:+}' for m in surpluses).replace('-', '−')} MW. How "
        "much energy is not served?"
    )
    stored, rows = 0.0, []
    for surplus in surpluses:
        charge = min(max(surplus, 0), power, (energy - stored) / efficiency)
        discharge = min(max(-surplus, 0), power, stored)
        stored = round(stored + efficiency * charge - discharge, 9)
        rows.append([surplus, charge, discharge, stored, max(-surplus, 0) - discharge])
    table = pd.DataFrame(rows, columns=["surplus", "charge", "discharge", "stored", "not served"])
    rule = (
        "In each hour the store is limited by the surplus, its power, and its room or charge. Add "
        "the last column."
    )
    given = power, energy, efficiency, surpluses
    return Problem([ask], [rule, table], table["not served"].sum(), "MWh", given)


@problem("forecast", 13, "An uncertain forecast")
def _forecast(dice: Dice) -> Problem:
    mw, q = dice.roll(200, 600, 10), dice.roll(0.002, 0.02, 0.001)
    peak, error = mw - 10 * dice.roll(0, 1), dice.roll(6, 12)
    ask = (
        f"A plant gives {mw:g} MW, or nothing with probability {q:g}. The load's duration "
        "curve is a straight "
        f"line from the peak to half the peak, over 8760 h. The peak will be {peak:g} MW with probability "
        f"0.6, or {error:g} % lower or higher with 0.2 each. What is the LOLE?"
    )
    peaks, weights = peak * (1 + error / 100 * np.arange(-1, 2)), [0.2, 0.6, 0.2]
    hours = np.array([DurationCurve([p, p / 2], [0, 8760]).hours_above(mw) for p in peaks])
    lole = (1 - q) * hours + q * 8760
    working: list[Block] = [
        f"While it works, the plant is short for t = 8760 × (peak − {mw:g}) / (peak / 2) hours, if that is "
        f"above 0. So at each peak, LOLE = {1 - q:g} × t + {q:g} × 8760. Weight the three, and add.",
        pd.DataFrame({"peak (MW)": peaks, "t (h)": hours, "LOLE (h)": lole, "weight": weights}),
    ]
    return Problem([ask], working, float(lole @ weights), "h/yr", (mw, q, peaks))


@problem("concentration", 14, "A concentrated market")
def _concentration(dice: Dice) -> Problem:
    mw = np.array(
        [dice.roll(600, 4000, 50)] + [dice.roll(100, 900, 50) for _ in range(int(dice.roll(2, 5)))]
    )
    percent = 100 * mw / mw.sum()
    ask = f"The owners in a market have {', '.join(map(number, mw))} MW. What is its HHI?"
    table = pd.DataFrame({"MW": mw, "percent": percent, "squared": percent**2})
    rule = f"The total is {mw.sum():g} MW. Square each owner's percentage of it, and add."
    return Problem([ask], [rule, table], float(percent @ percent), "", (mw,))
