"""Lesson 17: the notebook's methods and answers, against SciPy, enumeration and simulation."""

from itertools import product

import numpy as np
import pytest
from lesson_cells import defined_by
from scipy import stats

from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels


@pytest.fixture(scope="module")
def lesson():
    return defined_by(17)


def test_spares_for_twenty_transformers(lesson):
    risks = [lesson["run_out"](lesson["mean"], spares) for spares in range(4)]
    assert risks == pytest.approx([0.393469, 0.090204, 0.014388, 0.001752], abs=5e-7)


def test_outage_replacement_rate(lesson):
    assert lesson["orr"] == pytest.approx(0.00362976, abs=5e-9)
    assert round(0.12 / lesson["orr"]) == 33


def test_the_binomial_tends_to_the_poisson(lesson):
    gaps = lesson["counts"].sub(stats.poisson.pmf(range(5), 0.5), axis=0).abs().max()
    assert gaps.is_monotonic_decreasing and gaps["n = 4380"] < 1e-4 and gaps["Poisson"] < 1e-12


def test_a_simulated_store_is_short_as_often_as_the_formula_says(lesson):
    failures = np.random.default_rng(0).exponential(1, 200_000).cumsum()
    years = np.arange(1, int(failures[-1]))
    on_order = np.searchsorted(failures, years) - np.searchsorted(failures + 0.5, years)
    for spares in range(4):
        p = lesson["run_out"](0.5, spares)
        assert abs(np.mean(on_order > spares) - p) < 4 * np.sqrt(p * (1 - p) / len(years))


def test_old_transformers_by_simulation():
    lives = 40 * np.random.default_rng(0).weibull(3, 400_000)
    failed = lives[lives > 35] <= 40
    assert abs(failed.mean() - EXERCISES["17.5"]().value) < 4 * stats.sem(failed)


def test_the_night_shift_by_enumeration():
    q = stats.expon.cdf(8, scale=[1100, 450, 450])
    states = [up for up in product([0, 1], repeat=3) if np.dot(up, [400, 20, 20]) < 410]
    assert EXERCISES["17.7"]().value == pytest.approx(
        sum(np.where(s, 1 - q, q).prod() for s in states)
    )


def test_other_answers_against_scipy():
    assert check("17.1", stats.poisson.sf(2, 2.4))
    assert check("17.2", stats.expon.median(scale=2000))
    assert check("17.8", lambda mean, target: stats.poisson.isf(target, mean))


@pytest.mark.parametrize("months", [0, 0.24, 2.6, 2.7, 2.9, 3, 1e300])
def test_delivery_is_neither_too_slow_nor_wasteful(months):
    assert bool(check("17.9", months)) == (0.008 <= stats.poisson.sf(2, 0.15 * months) <= 0.01)


def test_a_shared_store_needs_eleven_spares():
    panel = panels.spare_transformers()
    for spares, risk in ((10, "0.0137"), (11, "0.00545")):
        panel.set(fleet=200, spares=spares)
        assert panel.summary.endswith(risk)


@pytest.mark.parametrize("seed", range(20))
def test_homework_against_scipy(seed):
    task = KINDS["spare-transformers"].problem(seed, "student")
    fleet, rate, months, spares = task.given
    assert 0 < task.answer == pytest.approx(stats.poisson.sf(spares, fleet * rate * months / 12))
    task = KINDS["wear-out"].problem(seed, "student")
    shape, scale, age, years = task.given
    before, after = stats.weibull_min.sf([age, age + years], shape, scale=scale)
    assert 0 < task.answer == pytest.approx((before - after) / before)
