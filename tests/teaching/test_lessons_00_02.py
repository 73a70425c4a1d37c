"""The answers of lessons 00 to 02, found in another way, and what the checker says to near misses."""

import itertools
import math

import pytest

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.teaching import check


def chance(units, event):
    """The probability of an event about the MW available, from every state of (MW, q) units."""
    states = itertools.product(*[[(mw, 1 - q), (0, q)] for mw, q in units])
    return sum(math.prod(p for _, p in s) for s in states if event([mw for mw, _ in s]))


@pytest.mark.parametrize(
    "number, units, event",
    [
        ("1.2", [(1, 0.03), (1, 0.06)], lambda mw: sum(mw) == 1),
        ("1.3", [(100, 0.01), (150, 0.02), (50, 0.05)], lambda mw: sum(mw) < 150),
        ("1.9", [(1, 0.06), (1, 0.15), (1, 0.18)], lambda mw: mw[0] * (mw[1] + mw[2]) == 0),
        ("2.1", [(1, 0.04)] * 6, lambda mw: sum(mw) == 4),
        ("2.2", [(50, 0.03)] * 3 + [(100, 0.05)], lambda mw: sum(mw) <= 150),
        ("2.6", [(40, 0.2), (60, 0.1), (60, 0.05)], lambda mw: sum(mw) == 60),
    ],
)
def test_answers_agree_with_a_list_of_every_state(number, units, event):
    assert EXERCISES[number]().value == pytest.approx(chance(units, event))


def test_functions_that_list_every_state_pass():
    assert check("1.10", lambda a, p, b, q, need: chance([(a, p), (b, q)], lambda m: sum(m) < need))
    assert check("2.9", lambda n, k, q: chance([(1, q)] * n, lambda m: n - sum(m) >= k))


def test_only_the_last_plan_lowers_the_risk():
    g1, g2 = (100, 0.01), (150, 0.02)
    plans = [[(100, 0), g2], [(140, 0.01), g2], [g1, g2, (30, 0)], [g1, (150, 0.015)]]
    risks = [chance(plan, lambda mw: sum(mw) < 150) for plan in plans]
    assert risks == pytest.approx([0.02, 0.02, 0.02, 0.015]) and check("1.8", "d")


def test_the_first_plant_has_the_longest_table():
    plants = [[10, 20, 40, 80], [50] * 8, [10, 20, 30, 40], [500] * 3 + [1000] * 2]
    rows = [len(rb.outage_table([rb.Unit(mw, 0.1) for mw in p]).to_frame()) for p in plants]
    assert rows == [16, 9, 11, 8] and check("2.7", "a")


@pytest.mark.parametrize(
    "number, answer",
    [("1.1", "0,025"), ("1.4", rb.Unit(50, 0.02, count=4)), ("2.10", 0.031), ("2.10", 0.0326)],
)
def test_other_right_answers_pass(number, answer):
    assert check(number, answer)


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("1.1", (0, 25), "decimal point"),
        ("1.4", [], "rb.Unit"),
        ("1.4", [rb.Unit(100, 0.02, count=4)], "at most"),
        ("1.4", [rb.Unit(25, 0.02, count=8)], "at most"),
        ("2.2", 0.053, "more digits"),
        ("2.2", 0.0526, "twice"),
        ("2.10", 0, "better units than you need"),
        ("2.10", 0.03, "better units than you need"),
        ("2.10", 0.033, "above 0.01"),
        ("2.10", 3.2, "percentage"),
    ],
)
def test_near_misses_hear_why(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message
