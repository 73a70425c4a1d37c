"""The wind farm that several homework problems start from."""

import pandas as pd

from relibook.authoring import Dice


def roll_farm(dice: Dice) -> tuple[dict[float, float], list[str | pd.DataFrame]]:
    """A farm of three states, and the words and table that give it."""
    mw, calm, full = dice.roll(40, 300, 4), dice.roll(0.35, 0.6, 0.01), dice.roll(0.08, 0.25, 0.01)
    states = {0: calm, mw / 2: round(1 - calm - full, 2), mw: full}
    table = pd.DataFrame({"output (MW)": list(states), "probability": list(states.values())})
    return states, ["A wind farm has these three states.", table]
