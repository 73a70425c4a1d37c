"""Wind and turbines that are filled in on demand have the law of the whole process."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg, signal, special, stats

import relibook as rb
from relibook.methods.sequential.on_demand import uniform
from relibook.methods.sequential.turbine_histories import Turbines
from relibook.methods.sequential.wind_histories import _fading_sums, draw_speeds
from relibook.studies.three_methods import WIND, farm


def test_numbers_by_place_are_uniform_and_independent():
    place = np.arange(100_000)
    rows = [uniform(key, turn, place + by) for key in (0, 1) for turn in (0, 1) for by in (0, 1)]
    assert stats.kstest(np.concatenate(rows[::2]), "uniform").pvalue > 1e-3
    assert np.abs(np.corrcoef(rows) - np.eye(8)).max() < 4.5 / np.sqrt(len(place))


@pytest.mark.parametrize("steps", [1, 16, 17, 5000])
@pytest.mark.parametrize("rho", [0.3, 0.99, 1])
def test_fading_sums_follow_their_recurrence(steps, rho):
    noise = np.random.default_rng(1).standard_normal((2, steps))
    assert _fading_sums(noise, rho) == pytest.approx(signal.lfilter([1], [1, -rho], noise))


@pytest.mark.parametrize("steps", [1, 32, 33, 70])
@pytest.mark.parametrize("rho", [0.3, 0.9, 0.999, 1])
def test_persistent_scores_have_the_covariance_of_their_recurrence(steps, rho):
    wind, years = rb.Weibull(8, 2, persistence=rho), 5000
    speed = draw_speeds(wind, np.random.default_rng(1), years, steps)(*np.indices((years, steps)))
    scores = special.ndtri(wind.cdf(speed))
    expected = linalg.toeplitz(rho ** np.arange(steps))
    assert np.abs(scores.T @ scores / years - expected).max() < 5 * np.sqrt(2 / years)
    noise = scores[:, 1:] - rho * scores[:, :-1]  # at a block's edge as anywhere else
    assert noise.var(axis=0) == pytest.approx(np.full(steps - 1, 1 - rho**2), rel=0.1, abs=1e-12)


def test_persistent_wind_remembers_across_many_blocks():
    wind, years = rb.Weibull(8, 2, persistence=0.999), 4000
    speed = draw_speeds(wind, np.random.default_rng(2), years, 1500)
    scores = [
        special.ndtri(wind.cdf(speed(np.arange(years), np.full(years, t)))) for t in (5, 1400)
    ]
    assert np.corrcoef(scores)[0, 1] == pytest.approx(0.999**1395, abs=4 / np.sqrt(years))


@pytest.mark.parametrize(("mttf", "mttr"), [(40, 10), (6, 25), (1, 0.5), (900, 100), (20, 0.01)])
def test_three_turbines_follow_the_markov_chain_at_three_times(mttf, mttr):
    years, n = 40_000, 3
    up = np.arange(n + 1)
    rates = np.diag(up[1:] / mttf, -1) + np.diag((n - up[:-1]) / mttr, 1)
    rates -= np.diag(rates.sum(axis=1))
    working = Turbines(n, mttf, mttr, 100).draw(np.random.default_rng(3), years)
    for a, b, c in ((0, 3, 11), (20, 24, 26), (49, 50, 99)):
        seen = [working(np.arange(years), np.full(years, t)).astype(int) for t in (a, b, c)]
        counts = np.bincount(np.ravel_multi_index(seen, (n + 1,) * 3), minlength=(n + 1) ** 3)
        start = stats.binom.pmf(up, n, mttf / (mttf + mttr))
        moves = linalg.expm(rates * (b - a)), linalg.expm(rates * (c - b))
        chances = np.einsum("i,ij,jk->ijk", start, *moves).ravel().clip(0, 1)
        tails = stats.binom.cdf(counts, years, chances), stats.binom.sf(counts - 1, years, chances)
        assert np.min(tails) > 1e-5


def test_a_history_does_not_depend_on_what_is_asked():
    rng, everywhere = np.random.default_rng(4), np.indices((30, 500))
    wind = draw_speeds(rb.Weibull(8, 2, persistence=0.9), rng, 30, 500)
    year, step = rng.integers(30, size=20), rng.integers(500, size=20)
    for history in (wind, Turbines(400, 90, 10, 500).draw(rng, 30)):
        assert history(year, step) == pytest.approx(history(*everywhere)[year, step], rel=1e-12)
        assert history(year[:0], step[:0]).shape == (0,)


def test_failing_turbines_in_persistent_wind_agree_with_exact_and_with_their_replay():
    windy = farm(200, wind=replace(WIND, persistence=0.9), outage_rate=0.3, mttr=150)
    system = rb.rts79().with_peak(3100).with_wind(windy)
    run, exact = rb.simulate(system, 5000, seed=5), rb.exact(system)
    assert abs(run.lole - exact.lole) < 3 * run.lole.stderr
    assert abs(run.eens - exact.eens) < 3 * run.eens.stderr
    for year in (0, 300):
        assert run.year(year).hourly.hours_short.sum() == pytest.approx(run.by_year.lole[year])
