"""Answers for lesson 14: the pool market."""

from ...authoring.exercises import exercise
from ...authoring.verdicts import Number
from ...studies import market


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
