"""Lesson 20: the notebook's own methods, against known values, enumeration and simulation."""

import itertools

import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

import relibook as rb
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels


@pytest.fixture(scope="module")
def lesson():
    return defined_by(20)


def enumerated(units, level):
    """P(capacity < level), and the flow into it, from every state and every failure."""
    probability = frequency = 0
    for ups in itertools.product([False, True], repeat=len(units)):
        states = list(zip(ups, units, strict=True))
        p = np.prod([(mu if up else lam) / (lam + mu) for up, (_, lam, mu) in states])
        total = sum(mw for up, (mw, _, _) in states if up)
        probability += p * (total < level)
        frequency += p * sum(
            lam for up, (mw, lam, _) in states if up and total - mw < level <= total
        )
    return probability, frequency


def test_the_transient(lesson):
    assert lesson["expm"](lesson["Q"] * 24)[0, 0] == approx(0.980050, abs=5e-7)


def test_the_three_unit_plant(lesson):
    probability, frequency = lesson["probability"], lesson["frequency"]
    assert (probability, frequency) == approx((0.020392, 0.01018024))
    assert probability / frequency == approx(2.00310, abs=5e-6)


@pytest.mark.parametrize(
    "crews, common, both_down", [(2, 0, 0.0004), (1, 0, 0.00079968), (2, 0.001, 0.00139587)]
)
def test_crews_and_a_common_cause(lesson, crews, common, both_down):
    p = lesson["steady_state"](lesson["pair"](0.01, 0.49, crews, common))
    assert p[2] == approx(both_down, abs=5e-9)
    panel = panels.repair_crews()
    panel.set(crews=crews, common=common)
    assert f"{365 * both_down * crews * 0.49:.3f} events" in panel.summary


def test_the_frequency_of_rts79(lesson):
    assert lesson["lolf"] == approx(2.01967, abs=5e-6)
    assert lesson["lolf"] == approx(float(rb.exact(rb.rts79()).lolf))
    assert lesson["by_failure"] < lesson["lolf"] / 4


@pytest.mark.parametrize("seed", range(3))
def test_adding_units_agrees_with_enumeration(lesson, seed):
    rng = np.random.default_rng(seed)
    units = [(int(rng.integers(1, 9)), *rng.uniform(0.05, 1, 2)) for _ in range(5)]
    below, falls = lesson["build"](units)
    for level in range(42):
        assert (below[level], falls[level]) == approx(enumerated(units, level), abs=1e-12)


def test_one_crew_agrees_with_a_simulated_queue(lesson):
    rng, lam, mu = np.random.default_rng(20), 0.3, 0.5
    fails_at, free_at, both_down = list(rng.exponential(1 / lam, 2)), 0, 0
    for _ in range(40_000):
        unit = int(fails_at[1] < fails_at[0])
        both_down += max(free_at - fails_at[unit], 0)
        free_at = max(free_at, fails_at[unit]) + rng.exponential(1 / mu)
        fails_at[unit] = free_at + rng.exponential(1 / lam)
    exact = lesson["steady_state"](lesson["pair"](lam, mu, 1))[2]
    assert both_down / free_at == approx(exact, rel=0.04)


@pytest.mark.parametrize("seed", range(10))
def test_homework_solved_another_way(seed):
    task = KINDS["one-crew"].problem(seed, "student")
    lam, mu = task.given
    assert task.answer == approx(2 * lam**2 / (mu**2 + 2 * lam * mu + 2 * lam**2))
    task = KINDS["loss-frequency"].problem(seed, "student")
    n, mttf, mttr = task.given
    assert task.answer == approx(8760 * enumerated([(1, 1 / mttf, 1 / mttr)] * n, n - 1)[1])


def test_the_contract_refuses_slow_and_wasteful_repairs():
    tried = [-1, 0, 0.75, 17.2, 17.4, 18, 18.2, 18.4, 25, 1e300]
    assert [hours for hours in tried if check("20.7", hours)] == [17.4, 18, 18.2]
