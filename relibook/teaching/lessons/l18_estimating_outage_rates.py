"""Lesson 18: estimating outage rates."""

from math import log
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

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

__all__ = ["fan_records", "repeated_records"]


def mean_count_limits(failures: ArrayLike, confidence: float) -> tuple[Any, Any]:
    """The two-sided limits on a Poisson mean. Divide them by the running hours to get rates."""
    from scipy.special import gammaincinv  # half the chi-square quantile with twice the degrees

    n, tail = np.asarray(failures), (1 - confidence) / 2
    return np.where(n > 0, gammaincinv(np.maximum(n, 1), tail), 0), gammaincinv(n + 1, 1 - tail)


def fan_records() -> None:
    """Each of Nelson's fans as a line, which ends in a failure or with the record."""
    fans = pd.read_csv(rb.cases.data_path("generator_fans.csv"))
    failed, running = fans[fans.failed == 1], fans[fans.failed == 0]
    title = f"Only {len(failed)} of {len(fans)} fans failed, but every hour of running is evidence"
    alt = (
        f"One horizontal line for each fan, from {fans.hours.min()} to {fans.hours.max()} hours long. "
        f"{len(failed)} end in a cross, for a failure. {len(running)} end in an arrow: still running."
    )
    with drawing.figure(title, alt, height=5.6) as (ax,):
        for rows, kind, mark, size, label in (
            (running, "capacity", ">", 4, "still running: its life is longer than this"),
            (failed, "risk", "X", 9, "failed: its life is known"),
        ):
            ax.hlines(rows.fan, 0, rows.hours, COLOURS[kind], linewidth=1.2)
            ax.plot(rows.hours, rows.fan, mark, color=COLOURS[kind], markersize=size, label=label)
        ax.set(xlim=(0, 12000), xlabel="Running hours", ylabel="Fan, in order of hours")


def repeated_records() -> Panel:
    """Fifty records of a unit with an MTTF of 1100 h, and the interval that each one gives."""
    luck = np.random.default_rng(18).random(50)

    def draw(ax: Axes, hours: int, confidence: int) -> str:
        from scipy.special import pdtr

        counts, mean, per_1000 = np.arange(400), hours / 1100, 1000 / hours
        at_most = pdtr(counts, mean)
        low, high = mean_count_limits(counts, confidence / 100)
        covers = (low <= mean) & (mean <= high)
        seen, record = np.searchsorted(at_most, luck), np.arange(1, 51)
        for rows, kind, style, label in (
            (covers[seen], "capacity", "-", "holds the true rate"),
            (~covers[seen], "risk", ":", "misses it"),
        ):
            ends = low[seen[rows]] * per_1000, high[seen[rows]] * per_1000
            ax.vlines(record[rows], *ends, COLOURS[kind], label=label, linewidth=3, ls=style)
        ax.plot(record, seen * per_1000, "o", color=COLOURS["load"], markersize=4, label="estimate")
        ax.axhline(1000 / 1100, color=COLOURS["reference"], linestyle="--", label="true rate")
        top = max(4, 1.05 * high[seen].max() * per_1000)
        ax.set(xlim=(0, 51), ylim=(0, top), xlabel="Record", ylabel="Failures per 1000 h")
        share = np.diff(at_most, prepend=0)[covers].sum()
        return f"{(~covers[seen]).sum()} of these 50 miss. In the long run, {100 * (1 - share):.1f} % miss"

    controls = {
        "hours": steps("Running hours", 4000, [2000, 4000, 8000, 20000, 40000, 80000, 200000]),
        "confidence": slider("Confidence (%)", 90, 50, 99, 1),
    }
    return Panel(draw, controls)


@exercise("18.1")
def _pumps() -> Number:
    failed, running = 1200 + 3100 + 4400, 4 * 5000
    slips = {
        "Did you use only the pumps that failed? The others ran too.": failed / 3,
        "Did you divide by the number of pumps? Divide by the failures.": (failed + running) / 7,
        "Did you count only one of the four that still run?": (failed + 5000) / 3,
        "Did you give 5000 h to the failed pumps too? They stopped earlier.": 7 * 5000 / 3,
    }
    return Number((failed + running) / 3, "Divide all the running hours by the failures.", slips)


@exercise("18.2")
def _log_book() -> Number:
    down = 30 + 210 + 75 + 45
    slips = {
        "Did you count the 760 h of planned maintenance as running?": down / 8760,
        "Did you count planned maintenance as a forced outage?": (down + 760) / 8760,
        "Did you divide by the running hours alone?": down / (8000 - down),
        "Did you leave the repairs in the running hours?": down / (8000 + down),
    }
    return Number(down / 8000, "Find the hours of repair and the hours of running first.", slips)


@exercise("18.3")
def _lower_limit() -> Number:
    low, high = mean_count_limits(5, 0.9)
    slips = {
        "Is that the upper limit? The highest rate gives the lowest MTTF.": 6000 / low,
        "Did you use 2n degrees of freedom? This limit needs 2n + 2.": 6000
        / mean_count_limits(4, 0.9)[1],
        "Did you put all 10 % in one tail? Each tail gets 5 %.": 6000
        / mean_count_limits(5, 0.8)[1],
        "Did you leave out the 2 in 2T?": 3000 / high,
    }
    return Number(6000 / high, "Find the upper limit on the rate, and take 1 over it.", slips)


@exercise("18.4")
def _meaning() -> Choice:
    reasons = {
        "a": "The interval is about the mean. Single running times spread widely even if it is known.",
        "b": "The next estimate has its own error, and it may see no failure at all.",
        "c": "The 90 % belongs to the method. Any one interval holds the true MTTF or misses it.",
        "d": "Some intervals miss, as the panel shows, and the record does not tell you which.",
    }
    return Choice("c", reasons)


@exercise("18.5")
def _acceptance_test() -> Design:
    def fault(hours: float) -> str | None:
        if hours <= 0:
            return "The test needs a positive number of hours."
        mean = 4 * min(hours, 1e9) / 2000
        risk = float((1 + mean) * np.exp(-mean))
        if risk > 0.05:
            return (
                f"A design with an MTTF of 2000 h passes with probability {risk:.4g}, above 0.05. "
                "Did you count both ways to pass: no failure, and one?"
            )
        if risk < 0.04:
            return (
                f"It passes with probability {risk:.3g}, so the test is longer than it need be. "
                "Did you give the hours for each of the four units?"
            )
        return None

    return Design(float, fault)


@exercise("18.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: with one constant rate, the years of like units add up.",
        "b": "That is the likelihood's peak, so it is right. It is a poor number to plan with alone.",
        "c": "That line is right: exp(−60λ) = 0.05 gives λ = 3.00 / 60.",
        "d": "A higher rate means a shorter life. The MTTF is at least 20 years, with no upper limit.",
    }
    return Choice("d", reasons)


@exercise("18.7")
def _updated_rate() -> Function:
    def right(fleet_mttf: float, a: float, n: int, hours: float) -> float:
        return (a + n) / (a * fleet_mttf + hours)

    slips = {
        "Is that in hours? Return the rate.": lambda m, a, n, t: 1 / right(m, a, n, t),
        "Did you take b as the fleet's MTTF? The prior's mean is a / b.": lambda m, a, n, t: (
            (a + n) / (m + t)
        ),
        "Did you give the two rates equal weight?": lambda m, a, n, t: (1 / m + n / t) / 2,
        "Is that the peak of the posterior? Return its mean.": lambda m, a, n, t: (
            (a + n - 1) / (a * m + t)
        ),
    }
    cases = [(1000, 3, 5, 2000), (2000, 2, 0, 900), (450, 10, 40, 30000)]
    return Function(right, cases, "Choose b so that a / b is the fleet's rate. Then update.", slips)


@exercise("18.8")
def _which_records() -> Choice:
    reasons = {
        "a": "That reduces the simulation's error. The spread here is there with the exact method too.",
        "b": "These two are large and often out, so an error in their rate moves the LOLE most.",
        "c": "Their rate is poorly known, but 12 MW seldom decides a shortage. Try it with `study`.",
        "d": "These fail most often, so their rate is well known already, and they are small.",
    }
    return Choice("b", reasons)


@exercise("18.9")
def _failures_needed() -> Number:
    def needed(confidence: float) -> int:
        low, high = mean_count_limits(np.arange(200), confidence)
        return int(np.argmax(high < 2 * low))

    slips = {
        "Did you use 95 % confidence?": needed(0.95),
        "Did you put 10 % in each tail?": needed(0.8),
        "Is that the last count that is not enough?": needed(0.9) - 1,
    }
    return Number(needed(0.9), "Try n = 1, 2, 3, ... with `rate_interval` and any T.", slips)


@problem("censored-mttf", lesson=18, title="An MTTF from an unfinished record")
def _censored(dice: Dice) -> Problem:
    end, running = dice.roll(5000, 9000, 100), int(dice.roll(3, 12))
    lives = sorted(dice.roll(200, 4900, 10) for _ in range(int(dice.roll(2, 5))))
    n, total = len(lives), sum(lives) + running * end
    ask = (
        f"{n + running} like pumps start together. {n} fail, after {', '.join(f'{t:g}' for t in lives)} "
        f"hours, and are not replaced. The others still run at {end:g} hours. Assume a constant failure "
        "rate. What is the maximum likelihood estimate of the MTTF?"
    )
    working = [
        f"The failed pumps ran {' + '.join(f'{t:g}' for t in lives)} = {sum(lives):g} h.",
        f"The others ran {running} × {end:g} = {running * end:g} h, so T = {total:g} h in all.",
        f"MTTF = T / failures = {total:g} / {n} = {number(total / n)} h.",
    ]
    slips = {
        "Did you use only the pumps that failed?": sum(lives) / n,
        "Did you divide by the number of pumps? Divide by the failures.": total / (n + running),
        "Did you count the failed pumps as running to the end?": (n + running) * end / n,
    }
    return Problem([ask], working, total / n, "h", (lives, running, end), slips=slips)


@problem("no-failures", lesson=18, title="What a record without failures shows")
def _no_failures(dice: Dice) -> Problem:
    count, hours, percent = int(dice.roll(3, 15)), dice.roll(500, 4000, 50), dice.roll(80, 99)
    total, tail = count * hours, 1 - percent / 100
    mean = -log(tail)
    ask = (
        f"{count} like units each run for {hours:g} hours, and none fails. Assume a constant failure "
        f"rate. What is the one-sided {percent:g} % lower confidence limit on the MTTF?"
    )
    working = [
        f"The running time is T = {count} × {hours:g} = {total:g} h.",
        f"At the limit, P(no failure) = exp(−T / MTTF) = {tail:.2f}, so T / MTTF = {number(mean)}.",
        f"MTTF = {total:g} / {number(mean)} = {number(total / mean)} h.",
    ]
    slips = {
        "Did you use the hours of only one unit?": hours / mean,
        "Did you set P(no failure) to the confidence? It is 1 minus that.": -total / log(1 - tail),
        "Did you halve the tail? This limit is one-sided.": -total / log(tail / 2),
    }
    return Problem([ask], working, total / mean, "h", (count, hours, percent), slips=slips)
