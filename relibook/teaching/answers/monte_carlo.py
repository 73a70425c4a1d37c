"""Answers for lessons 06 and 07: the two simulations."""

import math

from ... import cases
from ...authoring.exercises import exercise
from ...authoring.verdicts import Design, Number
from ...methods.exact.exact import exact
from ...methods.result import Result
from ...methods.sequential.simulate import simulate
from ...model.units import Unit


@exercise("6.1")
def _standard_error() -> Number:
    p, n = 80 / 40_000, 40_000
    slips = {
        "That is the estimate itself. Its error is wanted.": p,
        "That is the variance. Take its square root.": p * (1 - p) / n,
        "That is the coefficient of variation. Multiply it by the estimate.": math.sqrt(
            (1 - p) / (p * n)
        ),
    }
    return Number(math.sqrt(p * (1 - p) / n), "Use √(LOLP · (1 − LOLP) / n).", slips)


@exercise("6.2")
def _samples_needed() -> Number:
    slips = {"The error falls as 1/√n, so square the ratio of the errors.": 50_000 * 12 / 2}
    return Number(50_000 * (12 / 2) ** 2, "Half the error needs four times the samples.", slips)


@exercise("6.3")
def _own_sampler() -> Number:
    plant = cases.three_unit_plant()
    lolp = exact(plant).lolp
    slips = {
        "That is LOLE in hours. A probability is wanted.": exact(plant).lole,
        "That is the chance that the load is met.": 1 - lolp,
    }
    # Four standard errors of a million samples.
    tolerance = 4 * math.sqrt((1 - lolp) / (lolp * 1e6))
    return Number(lolp, "A unit is up when its random number is at least q.", slips, tolerance)


@exercise("6.4")
def _precise_run() -> Design:
    def fault(result: Result) -> str | None:
        if result.method != "sample":
            return "Use rb.sample."
        if float(result.eens) == 0:
            return "Your run saw no loss. Take many more samples."
        if not result.eens.stderr <= 0.1 * result.eens:
            return f"Your run gives {result.eens}. Its error is more than 10 % of its value."
        if abs(result.eens - exact(cases.rbts()).eens) > 5 * result.eens.stderr:
            return "This does not look like a run on rb.rbts()."
        return None

    return Design(Result, fault)


@exercise("7.1")
def _mttf() -> Number:
    slips = {"That is the whole cycle, MTTF + MTTR.": 60 / 0.04, "That is in days. Give hours.": 60}
    return Number(Unit(1, 0.04, mttr=60).mttf or 0, "Solve q = MTTR / (MTTF + MTTR).", slips)


@exercise("7.2")
def _long_repair() -> Number:
    slips = {
        "That is the chance that it is over within 300 hours.": 1 - math.exp(-2),
        "Use the repair time, 150 h, not the time to failure.": math.exp(-300 / 1100),
    }
    return Number(math.exp(-300 / 150), "P(longer than t) = exp(−t / mean).", slips)


@exercise("7.3")
def _bad_years() -> Number:
    years = simulate(cases.rts79(), 10_000, seed=1).by_year
    assert years is not None
    share = float((years.lole > 24).mean())
    slips = {
        "That is the number of years. Divide by 10,000.": share * 10_000,
        "That is the share with 24 hours or fewer.": 1 - share,
    }
    # Wide enough for a run with another seed.
    return Number(share, "Take the mean of by_year.lole > 24.", slips, tolerance=0.1)


@exercise("7.4")
def _misprint() -> Number:
    rest = cases.rts79().without(400, count=2)
    lole = exact(rest.with_units(Unit(400, mttf=1100, mttr=120, count=2))).lole
    slips = {"That is the true system. Let MTTF and MTTR set the rate.": exact(cases.rts79()).lole}
    hint = "Replace both 400 MW units, giving only mttf and mttr. Simulate at least 10,000 years."
    return Number(lole, hint, slips, tolerance=0.075)  # four standard errors of 10,000 years
