"""Lesson 17: the Poisson, exponential and Weibull distributions."""

from math import exp, factorial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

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
)

__all__ = ["bathtub_curve", "counts_and_gaps", "density_and_area", "spare_transformers"]


def _poisson(mean: float, k: int) -> float:
    return exp(-mean) * mean**k / factorial(k)


def _run_out(mean: float, spares: int) -> float:
    """The probability of more failures than spares."""
    return 1 - sum(_poisson(mean, k) for k in range(spares + 1))


def _survival(age: float, shape: float, scale: float) -> float:
    return exp(-((age / scale) ** shape))


def counts_and_gaps() -> None:
    """One record of failures, read as counts and as waiting times."""
    years = np.array([0.3, 1.6, 1.9, 3.35])
    counts = np.histogram(years, np.arange(0, 4.1, 0.5))[0]
    alt = (
        "A time line of four years with four failures. Above it, boxes count the failures in each "
        "half year. Below it, arrows measure the gaps between failures, some short and some long."
    )
    with drawing.diagram("One record of failures, and two ways to read it", alt, height=3.4) as ax:
        x = 0.5 + 2 * years
        ax.text(
            0.5, 3.1, "Count the failures in each half year: Poisson", color=COLOURS["capacity"]
        )
        for i, count in enumerate(counts):
            drawing.box(ax, (1 + i, 2.5), str(count))
        ax.vlines(0.5 + np.arange(9), 1.65, 2.8, COLOURS["reference"], lw=1, linestyles=":")
        for year in range(5):
            ax.text(0.5 + 2 * year, 1.35, f"year {year}", ha="center", size=12)
        ax.plot([0.5, 8.5], [1.8, 1.8], color=COLOURS["load"])
        ax.plot(x, np.full(4, 1.8), "X", color=COLOURS["risk"], ms=14)
        ax.vlines(x, 0.85, 1.15, COLOURS["risk"], lw=1.5)
        for start, end in zip(x[:-1], x[1:], strict=True):
            drawing.arrow(ax, (start, 1), (end, 1), kind="risk")
            ax.text((start + end) / 2, 0.6, f"{(end - start) / 2:.2f} years", ha="center", size=12)
        ax.text(0.5, 0.1, "Measure the gaps between failures: exponential", color=COLOURS["risk"])


def density_and_area() -> None:
    """One probability, as an area under the density and as a rise of the distribution function."""
    mttf, ends = 1100, np.array([500, 1500])
    t, inside = np.linspace(0, 4000, 200), np.linspace(500, 1500, 50)
    low, high = 1 - np.exp(-ends / mttf)
    alt = (
        "Left: a falling density, shaded from 500 to 1500 hours. Right: the distribution function "
        f"rises from {low:.3f} to {high:.3f} between the same times. The rise equals the area."
    )
    title = "The area under the density is the rise of the distribution function"
    with drawing.figure(title, alt, widths=(1, 1)) as (left, right):
        left.plot(t, np.exp(-t / mttf) / mttf, color=COLOURS["load"])
        left.fill_between(inside, np.exp(-inside / mttf) / mttf, color=COLOURS["risk"], alpha=0.6)
        left.text(1150, 0.00042, f"area = {high - low:.3f}", color=COLOURS["risk"])
        left.set(ylabel="Density f(t), per hour", ylim=(0, 0.001))
        right.plot(t, 1 - np.exp(-t / mttf), color=COLOURS["load"])
        right.plot([500, 1500], [low, low], ":", color=COLOURS["reference"])
        right.vlines(1500, low, high, COLOURS["risk"], lw=4)
        right.text(1620, 0.52, f"rise = {high - low:.3f}", color=COLOURS["risk"])
        right.set(ylabel="F(t), probability of failure by t", ylim=(0, 1))
        for ax in (left, right):
            ax.set(xlabel="Running time t (h)", xlim=(0, 4000))


def bathtub_curve() -> None:
    """Three Weibull hazards and their sum. The numbers are only an illustration."""
    age = np.linspace(0.1, 45, 300)
    causes = {
        "defects, β = 0.4": (0.4, 300, "simulated", "--"),
        "chance, β = 1": (1, 50, "capacity", "-."),
        "wear, β = 6": (6, 48, "reference", ":"),
    }
    alt = (
        "Hazard against age. The hazard of defects falls, that of chance is flat, and that of wear "
        "rises. Their sum is high at first, nearly flat in the middle, and high again in old age."
    )
    with drawing.figure("Three causes of failure add up to a bathtub", alt) as (ax,):
        total = np.zeros_like(age)
        for name, (shape, scale, kind, dashes) in causes.items():
            hazard = shape / scale * (age / scale) ** (shape - 1)
            ax.plot(age, hazard, dashes, color=COLOURS[kind], label=name)
            total += hazard
        ax.plot(age, total, color=COLOURS["risk"], lw=3, label="sum")
        for x, name in ((5.5, "early failures"), (18, "useful life"), (35, "wear-out")):
            ax.text(x, 0.1, name, ha="center")
        ax.set(xlim=(0, 45), ylim=(0, 0.12), xlabel="Age (years)", ylabel="Hazard (per year)")


def spare_transformers() -> Panel:
    """Failures during one delivery time, against the spares that cover them."""

    def draw(ax: Axes, fleet: int, months: int, spares: int) -> str:
        mean = fleet * 0.05 * months / 12
        k = np.arange(max(8, spares + 3, int(mean + 5 * mean**0.5) + 2))
        p = np.array([_poisson(mean, int(j)) for j in k])
        parts = ((k <= spares, "capacity", "covered"), (k > spares, "risk", "too many failures"))
        for rows, kind, name in parts:
            ax.bar(k[rows], p[rows], color=COLOURS[kind], label=name)
        ax.axvline(spares + 0.5, color=COLOURS["load"], ls="--", lw=1.5)
        ax.set(xlabel="Failures during one delivery time", ylabel="Probability (log scale)")
        ax.set(xticks=k[:: 1 + len(k) // 20], xlim=(-0.6, len(k) - 0.4), ylim=(1e-5, 1))
        drawing.log_axis(ax, "y")
        # 1 minus a sum would lose a very small tail to rounding.
        risk = sum(_poisson(mean, j) for j in range(spares + 1, len(k) + 30))
        return f"Mean failures {mean:.3g}, spares {spares}: P(run out) = {risk:.3g}"

    controls = {
        "fleet": slider("Transformers", 20, 10, 200, 10),
        "months": slider("Delivery time (months)", 6, 1, 24, 1),
        "spares": slider("Spares", 3, 0, 30, 1),
    }
    return Panel(draw, controls)


@exercise("17.1")
def _breakers() -> Number:
    mean = 30 * 0.04 * 2
    slips = {
        "Is that exactly three? Add the larger counts too.": _poisson(mean, 3),
        "Is that more than three? Include three itself.": _run_out(mean, 3),
        "Is that for one year? The mean must cover both years.": _run_out(mean / 2, 2),
        "Is that two or fewer? Take it away from 1.": 1 - _run_out(mean, 2),
    }
    return Number(_run_out(mean, 2), "Find the mean count, then 1 − P(0) − P(1) − P(2).", slips)


@exercise("17.2")
def _median_life() -> Number:
    slips = {
        "Is that the mean? More than half of all runs are shorter than the mean.": 2000,
        "Did you halve the mean? R(t) is not a straight line.": 1000,
        "Did you use the logarithm to base 10? You need np.log.": 2000 * float(np.log10(2)),
        "Did you divide by ln 2, and not multiply?": 2000 / float(np.log(2)),
    }
    return Number(2000 * float(np.log(2)), "Solve exp(−t / 2000) = 0.5 for t.", slips)


@exercise("17.3")
def _overdue() -> Choice:
    reasons = {
        "a": "That treats the mean as a fixed life. With a constant hazard, no failure is ever due.",
        "b": "1100 h would be right for the time still to come. Add the hours that it has run.",
        "c": "The time still to come has the same distribution as at the start: 900 + 1100 h.",
        "d": "A long run is a sign of a good unit only if the hazard falls with age.",
    }
    return Choice("c", reasons)


@exercise("17.4")
def _read_the_record() -> Choice:
    reasons = {
        "a": "The density is constant. The hazard divides by the joints that are still working.",
        "b": "The share of survivors that fail goes 1/5, 1/4, 1/3, 1/2. These joints wear out.",
        "c": "Fewer joints are left, but just as many fail. What does that say about each one?",
        "d": "A bathtub starts with a falling hazard. Divide each count by the joints at risk.",
    }
    return Choice("b", reasons)


@exercise("17.5")
def _old_transformer() -> Number:
    now, later = _survival(35, 3, 40), _survival(40, 3, 40)
    slips = {
        "Did you divide by R(35)? We know that it has reached 35 years.": now - later,
        "Did you treat it as new? A Weibull life remembers its age.": 1 - _survival(5, 3, 40),
        "Is that the chance that a new one fails by age 40?": 1 - later,
        "Is that the chance that it survives the five years?": later / now,
        "Did you hold the hazard at its value for age 35?": 1 - exp(-5 * 3 / 40 * (35 / 40) ** 2),
    }
    return Number(1 - later / now, "Of those that reach 35, what share do not reach 40?", slips)


@exercise("17.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That is right: with a constant hazard, the rate is 1 / MTTF.",
        "b": "That is right: 1 − exp(−2/1000) is very close to 0.002.",
        "c": "That is right: 1 − 0.998⁵⁰ = 0.095. Adding would give nearly the same, 0.1.",
        "d": "0.095 is the chance that a unit fails. Reserve covers one, so two must fail: 0.0046.",
    }
    return Choice("d", reasons)


@exercise("17.7")
def _next_hours() -> Number:
    def short(large: float, small: float) -> float:
        return large + (1 - large) * small**2

    large, small = 1 - exp(-8 / 1100), 1 - exp(-8 / 450)
    slips = {
        "Did you use the long-run outage rates? All three are running now.": short(0.12, 0.1),
        "Did you count only the large unit? Losing both small ones is also too much.": large,
        "Did you count one small unit as too much? 420 MW is enough.": 1
        - (1 - large) * (1 - small) ** 2,
        "Is that from the short form T / MTTF? Use 1 − exp(−T / MTTF).": short(8 / 1100, 8 / 450),
    }
    hint = "Find each unit's ORR for 8 h. Then add the states with less than 410 MW."
    return Number(short(large, small), hint, slips)


@exercise("17.8")
def _stock_function() -> Function:
    def needed(mean: float, target: float) -> int:
        return next(spares for spares in range(100) if _run_out(mean, spares) <= target)

    slips = {
        "Is that one too many? Using the last spare is not running out.": lambda m, p: (
            needed(m, p) + 1
        ),
        "Is that the last stock that misses the target?": lambda m, p: needed(m, p) - 1,
        "Does your search start at 1? Sometimes no spare is needed.": lambda m, p: max(
            1, needed(m, p)
        ),
    }
    cases = [(0.8, 0.01), (2.5, 0.05), (6, 0.001), (0.02, 0.05), (12, 0.1)]
    return Function(
        needed, cases, "Try 0, 1, 2, ... spares until the risk meets the target.", slips
    )


@exercise("17.9")
def _faster_delivery() -> Design:
    def fault(months: float) -> str | None:
        if not 0 < months <= 120:
            return "Give a delivery time in months, above 0 and at most 120."
        risk = _run_out(60 * 0.03 * months / 12, 2)
        if risk > 0.01:
            return f"You run out with probability {risk:.4g}, which is above 0.01."
        if risk < 0.008:
            return f"The risk is below 0.008, so {months:g} months is faster than you need."
        return None

    return Design(float, fault)


@problem("spare-transformers", lesson=17, title="Running out of spares")
def _spares_problem(dice: Dice) -> Problem:
    fleet, rate = int(dice.roll(20, 60)), dice.roll(0.02, 0.06, 0.002)
    months, spares = int(dice.roll(5, 11)), int(dice.roll(1, 3))
    mean = fleet * rate * months / 12
    ask = (
        f"A company runs {fleet} transformers. They fail independently, each at a constant rate of "
        f"{rate:g} a year. Its stock of spares is {spares}, and a new one takes {months} months to "
        "arrive. With a Poisson count, what is the probability of more failures than spares in "
        "that time?"
    )
    p, risk = [_poisson(mean, k) for k in range(spares + 1)], _run_out(mean, spares)
    working = [
        f"The mean count is m = {fleet} × {rate:g} × {months}/12 = {number(mean)}.",
        "The spares cover these counts. Each has P(k) = exp(−m) × m^k / k!.",
        pd.DataFrame({"Failures k": range(spares + 1), "P(k)": p}),
        f"More failures than that: 1 − {' − '.join(map(number, p))} = {number(risk)}.",
    ]
    slips = {
        "Did you count using the last spare as running out?": _run_out(mean, spares - 1),
        "Is that for a whole year? Use the delivery time.": _run_out(fleet * rate, spares),
        "Is that exactly one failure too many? Add the larger counts.": _poisson(mean, spares + 1),
    }
    return Problem([ask], working, risk, "", (fleet, rate, months, spares), slips=slips)


@problem("wear-out", lesson=17, title="An old transformer")
def _wear_problem(dice: Dice) -> Problem:
    shape, scale = dice.roll(2, 4, 0.1), dice.roll(38, 55)
    age, years = dice.roll(22, 40), dice.roll(2, 8)
    now, later = _survival(age, shape, scale), _survival(age + years, shape, scale)
    ask = (
        f"A transformer's life is Weibull, with shape {shape:g} and scale {scale:g} years. It is "
        f"working at age {age:g}. What is the probability that it fails in the next {years:g} years?"
    )
    risk = 1 - later / now
    working = [
        *(
            f"R({t:g}) = exp(−({t:g}/{scale:g})^{shape:g}) = {number(_survival(t, shape, scale))}."
            for t in (age, age + years)
        ),
        f"Of those that reach age {age:g}, the share that fail in the next {years:g} years is "
        f"1 − {number(later)} / {number(now)} = {number(risk)}.",
    ]
    slips = {
        f"Did you divide by R({age:g})? It has reached that age.": now - later,
        "Did you treat it as new?": 1 - _survival(years, shape, scale),
        "Is that the chance that it survives?": later / now,
    }
    return Problem([ask], working, risk, "", (shape, scale, age, years), slips=slips)
