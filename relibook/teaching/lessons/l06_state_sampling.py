"""Lesson 06: state sampling."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Design,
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

__all__ = ["sampling_error"]


def sampling_error() -> Panel:
    """Forty independent runs of state sampling on RTS-79, each with its error bar."""

    def draw(ax: Axes, samples: int, peak_mw: int, seed: int) -> str:
        truth = rb.exact(rb.cases.rts79().with_peak(peak_mw))
        # The losses in n independent samples are binomial, so a whole run is one draw.
        lolp = np.random.default_rng(seed).binomial(samples, truth.lolp, 40) / samples
        lole = lolp * truth.period_hours
        error = np.sqrt(lolp * (1 - lolp) / samples) * truth.period_hours
        run, colour = np.arange(1, 41), COLOURS["simulated"]
        ax.vlines(run, lole - 2 * error, lole + 2 * error, colour, label="± 2 standard errors")
        ax.plot(run, lole, "o", color=colour, label="estimate")
        ax.axhline(truth.lole, color=COLOURS["risk"], linestyle="--", label="exact")
        ax.set(xlim=(0, 41), ylim=(0, drawing.headroom(max(1.8 * truth.lole, lole.max()))))
        ax.set(xlabel="Run", ylabel="LOLE (h/yr)")
        cov = np.sqrt((1 - truth.lolp) / (truth.lolp * samples))
        hits = np.sum(abs(lole - truth.lole) <= 2 * error)
        return f"The standard error is {cov:.1%} of LOLE; {hits} of 40 bars reach the exact value"

    controls = {
        "samples": steps("Samples in each run", 16_000, [1000 * 4**k for k in range(7)]),
        "peak_mw": slider("Peak load (MW)", 2850, 2450, 3250, 50),
        "seed": slider("Seed", 1, 1, 30, 1),
    }
    return Panel(draw, controls)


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
    plant = rb.cases.three_unit_plant()
    lolp = rb.exact(plant).lolp
    slips = {
        "That is LOLE in hours. A probability is wanted.": rb.exact(plant).lole,
        "That is the chance that the load is met.": 1 - lolp,
    }
    # Four standard errors of a million samples.
    tolerance = 4 * math.sqrt((1 - lolp) / (lolp * 1e6))
    return Number(lolp, "A unit is up when its random number is at least q.", slips, tolerance)


@exercise("6.4")
def _precise_run() -> Design:
    def fault(result: rb.Result) -> str | None:
        if result.method != "sample":
            return "Use rb.sample."
        if float(result.eens) == 0:
            return "Your run saw no loss. Take many more samples."
        if not result.eens.stderr <= 0.1 * result.eens:
            return f"Your run gives {result.eens}. Its error is more than 10 % of its value."
        if abs(result.eens - rb.exact(rb.cases.rbts()).eens) > 5 * result.eens.stderr:
            return "This does not look like a run on rb.rbts()."
        return None

    return Design(rb.Result, fault)


@problem("standard-error", lesson=6, title="The error of an estimate")
def _standard_error_problem(dice: Dice) -> Problem:
    samples, losses = int(dice.roll(20_000, 200_000, 1000)), int(dice.roll(20, 250))
    p = losses / samples
    error = math.sqrt(p * (1 - p) / samples)
    ask = (
        f"State sampling finds a loss of load in {losses} of {samples:,} samples. The year has 8736 "
        "hours. What is the standard error of the estimate of LOLE?"
    )
    working: list[str | pd.DataFrame] = [
        f"The estimate of LOLP is p = {losses} / {samples} = {number(p)}.",
        f"Its standard error is √(p × (1 − p) / n) = {number(error)}. Multiply by 8736 h.",
    ]
    return Problem([ask], working, 8736 * error, "h/yr", (samples, losses))
