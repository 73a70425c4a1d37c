"""Lesson 06: state sampling."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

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
    steps,
)

__all__ = ["one_snapshot", "sampling_error"]


def one_snapshot() -> None:
    """One sample of a small plant: a random number for each unit, and one load."""
    units, load_mw = [(100, 0.1, 0.62), (150, 0.2, 0.87), (200, 0.3, 0.17)], 280
    available = sum(mw for mw, q, draw in units if draw >= q)
    alt = (
        "Each of three units has a strip from 0 to 1, red below its outage rate. A random number "
        f"lands on each strip. One lands on red, so that unit is down. The {available} MW left "
        f"is less than the load of {load_mw} MW, so this sample is a loss."
    )
    with drawing.diagram("One sample: a random number decides each unit", alt, height=3.6) as ax:
        total = drawing.box(ax, (7.9, 3), f"available\n{available} MW")
        for y, (mw, q, draw) in zip((3, 1.9, 0.8), units, strict=True):
            ax.text(0, y, f"{mw} MW\nq = {q}", va="center")
            ax.barh(y, 3.4 * q, 0.3, left=1.2, color=COLOURS["risk"])
            ax.barh(y, 3.4 * (1 - q), 0.3, left=1.2 + 3.4 * q, color=COLOURS["capacity"], alpha=0.4)
            ax.plot(1.2 + 3.4 * draw, y + 0.24, "v", color=COLOURS["load"], markersize=10)
            ax.text(1.35 + 3.4 * draw, y + 0.24, f"{draw}", fontsize=12)
            for value in (0, q, 1):
                ax.text(1.2 + 3.4 * value, y - 0.38, f"{value}", ha="center", fontsize=12)
            text, kind = (f"up: {mw}", "capacity") if draw >= q else ("down: 0", "risk")
            drawing.arrow(ax, drawing.box(ax, (5.4, y), text, kind), total)
        verdict = drawing.box(ax, (7.9, 1.8), f"{available} < {load_mw}: a loss", "risk")
        drawing.arrow(ax, total, verdict)
        load = drawing.box(ax, (7.9, 0.6), f"random hour:\nload {load_mw} MW", "load")
        drawing.arrow(ax, load, verdict)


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
        "Is that the estimate itself? Its error is wanted.": p,
        "Is that the variance? Take its square root.": p * (1 - p) / n,
        "Is that the coefficient of variation?": math.sqrt((1 - p) / (p * n)),
        "Did you divide by the losses, not by the samples?": math.sqrt(p * (1 - p) / 80),
        "Is that the error of the count? Divide it by n.": math.sqrt(n * p * (1 - p)),
    }
    return Number(math.sqrt(p * (1 - p) / n), "Use √(LOLP · (1 − LOLP) / n).", slips)


@exercise("6.2")
def _samples_needed() -> Number:
    n, ratio = 50_000, 12 / 2
    slips = {
        "Did you square the ratio of the errors?": n * ratio,
        "Did you take the root of the ratio, not its square?": n * math.sqrt(ratio),
        "Are those only the extra samples? Give the total.": n * ratio**2 - n,
    }
    return Number(n * ratio**2, "Half the error needs four times the samples.", slips)


@exercise("6.3")
def _own_sampler() -> Number:
    plant = rb.cases.three_unit_plant()
    result, table = rb.exact(plant), rb.outage_table(plant.units)
    lolp = float(result.lolp)
    slips = {
        "Is that LOLE in hours? A probability is wanted.": result.lole,
        "Is that the chance that the load is met?": 1 - lolp,
        "Did you keep the load at its peak?": float(table.lolp(plant.load.mw).max()),
    }
    hint = (
        "Give each unit its own random number: it is up when that is at least q. Did you take a "
        "million samples? A right sampler misses about 3 times in 1000, so try one more seed too."
    )
    return Number(lolp, hint, slips, stderr=math.sqrt(lolp * (1 - lolp) / 1e6))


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
        if result.eens.stderr < 0.02 * result.eens:
            return "That is over 25 times the work needed. Can target_cov stop the run sooner?"
        return None

    return Design(rb.Result, fault)


@exercise("6.5")
def _wrong_line() -> Choice:
    reasons = {
        "a": "All 32 units share one number, so they fail together. The shape must be (n, 32).",
        "b": "A uniform number is at least q with probability 1 − q, which is the chance of up.",
        "c": "Each sample has its own hour, and an hour may be drawn twice. That is as it should be.",
        "d": "The mean of True and False is the share that is True, and a tie is not a loss.",
    }
    return Choice("a", reasons)


@exercise("6.6")
def _plan_a_run() -> Function:
    return Function(
        lambda lolp, cov: (1 - lolp) / (lolp * cov**2),
        [(0.001, 0.05), (0.2, 0.01), (0.5, 0.02)],
        "Divide the standard error by LOLP, set that equal to cov, and solve for n.",
        {
            "Did you square cov?": lambda p, cov: (1 - p) / (p * cov),
            "Did you leave out 1 − LOLP? It matters when LOLP is large.": lambda p, cov: (
                1 / (p * cov**2)
            ),
            "Did you take cov as the standard error itself?": lambda p, cov: p * (1 - p) / cov**2,
        },
    )


@exercise("6.7")
def _meets_the_limit() -> Choice:
    reasons = {
        "a": "The estimate is below 8, but how far can an estimate be from the exact value?",
        "b": "The range reaches above 8, but does it not reach well below 8 too?",
        "c": "If you pick the lowest of several runs, will it be too low or too high on average?",
        "d": "Two standard errors reach from 5.8 to 9.0. Only a narrower range can settle it.",
    }
    return Choice("d", reasons)


@exercise("6.8")
def _no_loss_seen() -> Design:
    lolp = 0.5 / 8736

    def fault(samples: float) -> str | None:
        if math.isnan(samples) or samples < 1:
            return "Give a number of samples, 1 or more."
        if (1 - lolp) ** samples > 0.05:
            bound = 8736 * (1 - 0.05 ** (1 / samples))
            return f"That shows only that LOLE is below {bound:.4g} h/yr. Is 3/n a LOLP or a LOLE?"
        if samples > 1.1 * 3 / lolp:
            return "That is enough, but over 10 % more than is needed."
        return None

    return Design(float, fault)


@exercise("6.9")
def _two_runs() -> Number:
    short, long = 16 / 10_000, 88 / 90_000
    lolp = (16 + 88) / 100_000
    slips = {
        "Did you give the two runs equal weight?": 8736 * (short + long) / 2,
        "Did you use only the longer run?": 8736 * long,
        "Did you add the two estimates?": 8736 * (short + long),
        "Is that LOLP? Multiply by the hours in the year.": lolp,
    }
    return Number(8736 * lolp, "Every sample counts the same, whichever run it is in.", slips)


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
    slips = {
        "Is that the error of LOLP? Multiply by the hours in the year.": error,
        "Is that LOLE itself? Its error is wanted.": 8736 * p,
        "Did you take the square root?": 8736 * error**2,
    }
    return Problem([ask], working, 8736 * error, "h/yr", (samples, losses), slips=slips)
