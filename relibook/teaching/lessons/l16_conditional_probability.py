"""Lesson 16: conditional probability, total probability and Bayes' rule."""

import numpy as np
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

__all__ = ["alarm_tree", "fault_alarm", "units_in_a_loss"]

_JOINT = "Is that the probability of both together? Divide by the probability of what you know."


def _bayes(prior: float, if_so: float, if_not: float) -> float:
    """P(cause | evidence), from the probability of the evidence with the cause and without it."""
    return prior * if_so / (prior * if_so + (1 - prior) * if_not)


def _lole(system: rb.System, firm_mw: float = 0) -> float:
    """LOLE, with this much more capacity that is sure to be up."""
    return float(np.sum(rb.outage_table(system.units).lolp(rb.rts79().load.mw - firm_mw)))


def alarm_tree() -> None:
    """The alarm's four paths, as probabilities and as numbers of days."""
    days, prior, hit, false = 100_000, 0.001, 0.99, 0.02
    real, wrong = days * prior * hit, days * (1 - prior) * false
    title = f"Two paths end in an alarm: {real:.0f} days with a fault, and {wrong:.0f} without"
    alt = (
        f"A tree splits {days:,} days into fault and no fault, and each of these into alarm and "
        f"silent. The two alarm branches join: {real:.0f} of {real + wrong:.0f} alarms are real."
    )
    with drawing.diagram(title, alt, height=4.2) as ax:
        root = drawing.box(ax, (0.6, 2.1), f"{days:,}\ndays", "reference")
        alarms = drawing.box(
            ax, (8.05, 2.1), f"{real + wrong:.0f} alarms,\n{real:.0f} are real", "load"
        )
        for name, kind, p, sounds, y, outwards in (
            ("fault", "risk", prior, hit, 3.2, 0.55),
            ("no fault", "capacity", 1 - prior, false, 1.0, -0.55),
        ):
            cause = drawing.box(ax, (2.9, y), f"{name}\n{days * p:,.0f}", kind)
            drawing.arrow(ax, root, cause, f"{p:g}")
            loud = drawing.box(ax, (5.8, y - outwards), f"alarm: {days * p * sounds:.0f}", kind)
            text = f"silent: {days * p * (1 - sounds):,.0f}"
            quiet = drawing.box(ax, (5.8, y + outwards), text, "reference")
            drawing.arrow(ax, cause, loud, f"{sounds:g}", kind=kind)
            drawing.arrow(ax, cause, quiet, f"{1 - sounds:g}", kind="reference")
            drawing.arrow(ax, loud, alarms, kind=kind)


def units_in_a_loss() -> None:
    """For one RTS-79 unit of each size: how often it is down, in all hours and in short ones."""
    rts = rb.rts79()
    units = [unit for unit in rts.units if isinstance(unit, rb.Unit)]
    prior = np.array([unit.outage_rate for unit in units])
    posterior = prior * [_lole(rts.without(unit.capacity_mw)) for unit in units] / _lole(rts)
    alt = (
        "Pairs of bars for one unit of each size. Up to 100 MW both bars are low. For a "
        f"400 MW unit the probability of being down goes from {prior[-1]:g} to {posterior[-1]:.2f}."
    )
    with drawing.figure("In RTS-79, a loss points to the largest units", alt) as (ax,):
        x = np.arange(len(units))
        ax.bar(x - 0.2, prior, 0.4, color=COLOURS["reference"], label="in any hour (prior)")
        label = "in a short hour (posterior)"
        bars = ax.bar(x + 0.2, posterior, 0.4, color=COLOURS["risk"], label=label)
        ax.bar_label(bars, fmt="%.2f", padding=2, size=12)
        ax.set_xticks(x, [f"{unit.capacity_mw:g}" for unit in units])
        ax.set(xlabel="Size of the unit (MW)", ylabel="P(this unit is down)", ylim=(0, 0.9))


def fault_alarm() -> Panel:
    """How far an alarm can be believed."""

    def draw(left: Axes, right: Axes, prior: float, hit: float, false: float) -> str:
        days, posterior = 100_000, _bayes(prior, hit, false)
        counts = {
            "real\nalarm": (days * prior * hit, "risk"),
            "false\nalarm": (days * (1 - prior) * false, "capacity"),
            "missed\nfault": (days * prior * (1 - hit), "reference"),
        }
        drawing.labelled_bars(left, counts, lambda count: f"{count:,.0f}")
        left.set(ylabel=f"Days in {days:,}", ylim=(0, 1.15 * max(n for n, _ in counts.values())))
        priors = np.geomspace(1e-4, 0.5, 80)
        right.plot(priors, [_bayes(p, hit, false) for p in priors], color=COLOURS["risk"])
        right.plot(prior, posterior, "o", color=COLOURS["load"], markersize=9, clip_on=False)
        right.set(xlim=(1e-4, 0.5), ylim=(0, 1))
        drawing.log_axis(right, "x")
        right.set(xlabel="P(fault), log scale", ylabel="P(fault | alarm)")
        return f"P(fault | alarm) = {posterior:.3g}"

    controls = {
        "prior": steps("P(fault)", 0.001, [0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3]),
        "hit": slider("P(alarm | fault)", 0.99, 0.5, 1.0, 0.01),
        "false": slider("P(alarm | no fault)", 0.02, 0.001, 0.05, 0.001),
    }
    return Panel(draw, controls, widths=(2, 3))


@exercise("16.1")
def _from_records() -> Number:
    slips = {
        "Is that P(down | hot)? You know that the unit is down.": 90 / 600,
        _JOINT: 90 / 8760,
        "Did you divide by 240? Use all the hours in which it was down.": 90 / 240,
        "Is that P(hot)? Keep only the hours in which the unit was down.": 600 / 8760,
    }
    return Number(90 / 330, "Keep the hours with the unit down. Find the share that is hot.", slips)


@exercise("16.2")
def _three_weathers() -> Number:
    share, trips = np.array([0.9, 0.08, 0.02]), np.array([0.001, 0.02, 0.25])
    slips = {
        "Did you add the three without their shares of the days?": trips.sum(),
        "Is that a plain average? The three kinds of day are not equally common.": trips.mean(),
        "Is that only the path through a storm? Add the other two.": share[2] * trips[2],
    }
    return Number(float(share @ trips), "Multiply along each path, and add the three.", slips)


@exercise("16.3")
def _which_maker() -> Number:
    paths = np.array([0.5, 0.3, 0.2]) * [0.01, 0.02, 0.06]
    slips = {
        _JOINT: paths[2],
        "Is that P(fails | Z)? The question is the other way round.": 0.06,
        "Did you leave out each maker's share of the breakers?": 0.06 / 0.09,
        "Did you leave Z's own path out of the total?": paths[2] / paths[:2].sum(),
    }
    return Number(paths[2] / paths.sum(), "Divide Z's path by the sum of all three paths.", slips)


@exercise("16.4")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: 40 of the 50 faults came on storm days.",
        "b": "That line is right: the bar is followed by what we know, which is a fault.",
        "c": "It turns the condition round. P(fault | storm) is 40 / 200 = 0.2.",
        "d": "That follows from line c. Does line c follow from line b?",
    }
    return Choice("c", reasons)


@exercise("16.5")
def _silence() -> Function:
    slips = {
        "Is that P(fault | alarm)? Follow the two silent paths.": _bayes,
        _JOINT: lambda p, hit, false: p * (1 - hit),
        "Is that P(silent | fault)? Turn it round with Bayes' rule.": lambda p, hit, false: 1 - hit,
        "Is that 1 − P(fault | alarm)? That is still about days with an alarm.": (
            lambda p, hit, false: 1 - _bayes(p, hit, false)
        ),
    }
    cases = [(0.2, 0.9, 0.3), (0.001, 0.99, 0.02), (0.5, 0.6, 0.1), (0.3, 0.4, 0.4)]
    hint = "Divide the path 'fault and silent' by the sum of the two silent paths."
    return Function(lambda p, hit, false: _bayes(p, 1 - hit, 1 - false), cases, hint, slips)


@exercise("16.6")
def _alarm_to_trust() -> Design:
    def fault(false: float) -> str | None:
        if not 0 <= false <= 1:
            return "A probability lies between 0 and 1. Did you give a percentage?"
        real = round(_bayes(0.004, 0.95, false), 12)
        if real < 0.8:
            return f"P(fault | alarm) is {real:.5g}, which is below 0.80."
        if real > 0.82:
            return f"P(fault | alarm) is {real:.5g}. You are paying for more than you need."
        return None

    return Design(float, fault)


@exercise("16.7")
def _explained_away() -> Choice:
    reasons = {
        "a": "G2 alone makes the plant short. Is the loss still evidence against G3?",
        "b": "The units are independent over all hours. Among the short hours they are not.",
        "c": "G2 explains the loss, but it does not keep G3 from failing too.",
        "d": "With G2 down the plant is short whatever G3 does, so the loss says nothing about G3.",
    }
    return Choice("d", reasons)


@exercise("16.8")
def _second_alarm() -> Number:
    once = _bayes(0.001, 0.99, 0.02)
    slips = {
        "Is that after one alarm? Use it as the prior for the second.": once,
        "Did you multiply two posteriors? Update the first with the second alarm.": once**2,
        "Did you treat the alarms as two chances of a fault? There is only one transformer.": (
            1 - (1 - once) ** 2
        ),
        "Is that 1 − P(both sound | no fault)? It leaves out how rare a fault is.": 1 - 0.02**2,
    }
    hint = "Find P(both sound | fault) and P(both sound | no fault), then use Bayes' rule."
    return Number(_bayes(once, 0.99, 0.02), hint, slips)


@exercise("16.9")
def _both_large_units() -> Number:
    rts = rb.rts79()
    lole, rest = _lole(rts), rts.without(400, count=2)
    one = 0.12 * _lole(rts.without(400)) / lole
    slips = {
        "Did you square one unit's posterior? Given a loss, the two are not independent.": one**2,
        "Is that for one named unit? Take both out.": one,
        "Is that the prior? Multiply it by the ratio of the two LOLEs.": 0.12**2,
        "Is that at least one down? Both are wanted.": 1 - 0.88**2 * _lole(rest, 800) / lole,
    }
    hint = "Use Bayes' rule with the event 'both down'. You need its prior, and the LOLE given it."
    return Number(0.12**2 * _lole(rest) / lole, hint, slips)


@problem("false-alarm", lesson=16, title="Is the alarm real?")
def _false_alarm(dice: Dice) -> Problem:
    prior, hit = dice.roll(0.002, 0.03, 0.001), dice.roll(0.85, 0.99, 0.01)
    false = dice.roll(0.01, 0.08, 0.001)
    real, wrong = prior * hit, (1 - prior) * false
    ask = (
        f"On any day, a cable has a fault with probability {prior:g}. Its alarm sounds with "
        f"probability {hit:g} on a day with a fault, and {false:g} on a day without one. Today it "
        "sounds. What is the probability that there is a fault?"
    )
    working = [
        f"P(fault and alarm) = {prior:g} × {hit:g} = {number(real)}.",
        f"P(no fault and alarm) = {1 - prior:g} × {false:g} = {number(wrong)}.",
        f"Add the two paths: P(alarm) = {number(real + wrong)}.",
        f"By Bayes' rule, P(fault | alarm) = {number(real)} / {number(real + wrong)}.",
    ]
    slips = {
        "Is that P(alarm | fault)? The question is the other way round.": hit,
        _JOINT: real,
        "Did you divide by the false alarms only? Divide by all alarms.": real / wrong,
    }
    return Problem([ask], working, _bayes(prior, hit, false), "", (prior, hit, false), slips=slips)


@problem("which-unit", lesson=16, title="Which unit was down?")
def _which_unit(dice: Dice) -> Problem:
    small = dice.roll(40, 90, 10)
    large = small + dice.roll(20, 80, 10)
    load = large + small - dice.roll(5, 15, 5)
    q1, q2, q3 = (
        dice.roll(0.01, 0.05, 0.001),
        dice.roll(0.06, 0.15, 0.01),
        dice.roll(0.06, 0.15, 0.01),
    )
    ask = (
        f"A plant has three independent units: A of {large:g} MW with an outage rate of {q1:g}, B of "
        f"{small:g} MW with {q2:g}, and C of {small:g} MW with {q3:g}. The load is {load:g} MW, and "
        "the plant is short. What is the probability that B is down?"
    )
    if_down = 1 - (1 - q1) * (1 - q3)
    both, loss = q2 * if_down, q2 * if_down + (1 - q2) * q1
    working = [
        "The plant is short if A is down, or if B and C are both down.",
        f"P(short | B down) = 1 − {1 - q1:g} × {1 - q3:g} = {number(if_down)}.",
        f"P(short | B up) = P(A down) = {q1:g}.",
        f"P(short) = {q2:g} × {number(if_down)} + {1 - q2:g} × {q1:g} = {number(loss)}.",
        f"By Bayes' rule, P(B down | short) = {number(both)} / {number(loss)}.",
    ]
    slips = {
        "Is that P(short | B down)? The question is the other way round.": if_down,
        _JOINT: both,
        "Did you divide P(B down) by P(short)? B can be down without a loss.": q2 / loss,
    }
    given = ((large, small, small), (q1, q2, q3), load)
    return Problem([ask], working, both / loss, "", given, slips=slips)
