"""Lesson 18: the notebook's own methods against known values, enumeration and SciPy's fits."""

import numpy as np
import pytest
from lesson_cells import defined_by
from scipy import stats

import relibook as rb
from relibook.authoring.problems import KINDS
from relibook.teaching import check
from relibook.teaching.lessons.l18_estimating_outage_rates import mean_count_limits


@pytest.fixture(scope="module")
def lesson():
    return defined_by(18)


def test_two_failures(lesson):
    low, high = lesson["rate_interval"](2, 800)
    assert [1 / lesson["best"], 1 / high, 1 / low] == pytest.approx([400, 127.07, 2251.2], rel=5e-5)
    assert lesson["kept"][[0, -1]] == pytest.approx([low, high], abs=1e-6)


def test_nelsons_fans(lesson):
    hours, failed = lesson["hours"], lesson["failed"]
    assert (len(hours), failed.sum(), hours.sum()) == (70, 12, 344_440)
    assert hours[failed].mean() == 3047.5
    low, high = lesson["rate_interval"](failed.sum(), hours.sum(), 0.95)
    assert np.round([hours.sum() / failed.sum(), 1 / high, 1 / low]).tolist() == [
        28_703,
        16_432,
        55_550,
    ]
    assert [lesson["shape"], lesson["scale"]] == pytest.approx([1.0584, 26_297], rel=5e-5)


@pytest.mark.parametrize("mean", [0.3, 2, 8000 / 1100, 40, 180])
def test_coverage_by_enumeration(lesson, mean):
    n = np.arange(400)
    low, high = mean_count_limits(n, 0.9)
    assert np.allclose((low, high), lesson["rate_interval"](n, 1))
    exact = stats.poisson.pmf(n, mean)[(low <= mean) & (mean <= high)].sum()
    assert exact >= 0.9
    if mean == 8000 / 1100:
        assert lesson["coverage"] == pytest.approx(
            exact, abs=3 * (exact * (1 - exact) / 20_000) ** 0.5
        )


def test_the_posterior_on_a_grid_is_the_gamma(lesson):
    assert lesson["by_grid"] == pytest.approx(6 / 5200)


def test_long_records_give_the_true_lole(lesson):
    lole = lesson["study"](20_000, np.random.default_rng(0))
    assert lole == pytest.approx(rb.exact(rb.rts79()).lole, rel=0.03)


def test_the_largest_units_records_matter_most(lesson):
    def spread(mw):
        rng = np.random.default_rng(0)
        return np.std([lesson["study"](1, rng, [mw]) for _ in range(60)])

    assert spread(400) < min(spread(12), spread(20))


def test_the_acceptance_test_is_neither_short_nor_wasteful():
    tried = (-1, 0, 1498, 2371, 2372, 2500, 2520, 9488)
    assert [hours for hours in tried if check("18.5", hours)] == [2372, 2500]


@pytest.mark.parametrize("seed", range(5))
def test_homework(seed):
    task = KINDS["censored-mttf"].problem(seed, "a")
    lives, running, end = task.given
    means = np.geomspace(1e3, 1e5, 20_001)
    logs = stats.expon.logpdf(np.c_[lives], scale=means).sum(0) + running * stats.expon.logsf(
        end, scale=means
    )
    assert task.answer == pytest.approx(means[logs.argmax()], rel=3e-4)

    task = KINDS["no-failures"].problem(seed, "a")
    count, hours, percent = task.given
    assert stats.expon.sf(hours, scale=task.answer) ** count == pytest.approx(1 - percent / 100)
