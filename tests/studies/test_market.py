"""The pool market, against the paper, a separate computation, and brute force."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

import relibook as rb
from relibook.studies import market
from relibook.studies.market import surrogate

CASES = [
    ("every unit alone", 634.4, 1, 76.817, 53.340),
    ("one owner per fuel", 2984.0, 1.5722, 55.020, 49.270),
    ("oil and coal merged", 5290.2, 1.7128, 52.408, 49.602),
    ("monopoly", 10_000, 2, 46.907, 41.137),
]


@pytest.mark.parametrize("name, hhi, k, bare, with_reserve", CASES)
def test_four_ownerships(name, hhi, k, bare, with_reserve):
    pool = market.rts_pool()
    index = market.hhi(pool.mw_by_owner(market.OWNERSHIPS[name]))
    assert index == approx(hhi, abs=0.05)
    assert market.slope_factor(index) == approx(k, abs=5e-5)
    for margin, lole in ((0, bare), (0.09, with_reserve)):
        exact = pool.exact(k=k, elasticity=0.15, reserve_margin=margin).lole_days
        run = pool.sample(k, 0.15, margin, samples=50_000, seed=1).lole_days
        assert exact == approx(lole, abs=5e-4)
        assert abs(run - exact) < 3.5 * run.stderr


def test_a_small_pool_by_bisection_and_enumeration():
    mw, rates, costs = [60, 40, 50], [0.1, 0.2, 0.05], [10, 30, 80]
    forecasts = [5, 70, 95, 140, 170, 260, 900]
    units = [rb.Unit(*pair) for pair in zip(mw, rates, strict=True)]
    pool = market.Pool(units[::-1], costs[::-1], rb.Load(forecasts, 24))
    outcome = pool.exact(1.3, 0.8, 0.1)
    for forecast, day in zip(forecasts, outcome.days.itertuples(), strict=True):
        low, high = 0, 150
        for _ in range(60):
            q = (low + high) / 2
            cost = costs[(q > 60) + (q > 100)]
            low, high = (q, high) if (forecast - 1.3 * q) / 0.8 > cost else (low, q)
        n = next((n for n in range(3) if sum(mw[:n]) >= 1.1 * low), 3)
        lolp = sum(
            math.prod(1 - rates[i] if up else rates[i] for i, up in enumerate(state))
            for state in itertools.product((0, 1), repeat=n)
            if np.dot(state, mw[:n]) < low - 1e-6
        )
        assert (day.cleared_mw, day.units, day.lolp) == approx((low, n, lolp), abs=1e-9)
    assert outcome.energy_mwh == approx(24 * outcome.days.cleared_mw.sum())


def test_growth():
    now, later = market.rts_pool(), market.rts_pool(2, operation_share=0.1)
    assert later.load.peak_mw == approx(2850 * 1.0334**2)
    assert later.supply().capacity_mw.sum() == approx(3375 * 1.034**2)
    growth = dict(zip(now.fuels, later.costs / np.maximum(now.costs, 1e-9), strict=True))
    assert growth["oil"] == approx(0.9 * 1.04**2 + 0.1 * 1.01**2)
    assert growth["coal"] == approx(1.01**2)
    assert growth["nuclear"] == approx(0.9 + 0.1 * 1.01**2)


def test_standard_errors_are_true():
    pool = market.rts_pool()
    runs = [pool.sample(samples=500, seed=seed).lole_days for seed in range(150)]
    exact = pool.exact().lole_days
    assert np.std([(run - exact) / run.stderr for run in runs]) == approx(1, abs=0.2)


def test_the_jacobian_matches_finite_differences():
    rng = np.random.default_rng(0)
    weights, x = surrogate._first_weights(rng), rng.uniform(-1, 1, (5, 3))
    nudge = 1e-7 * rng.normal(size=600)
    before, after = (surrogate._forward(w, x)[-1][:, 0] for w in (weights, weights + nudge))
    assert surrogate._jacobian(weights, x) @ nudge == approx(after - before, rel=1e-4)


def test_the_network_learns_a_known_function():
    x = np.random.default_rng(0).uniform(0, 1, (160, 3))
    y = 50 + 20 * np.sin(3 * x[:, 0]) - 10 * x[:, 1] * x[:, 2]
    network = market.Surrogate.train(x[:120], y[:120], seed=1, goal=0.01)
    assert network.history[-1] <= 0.01
    assert np.std(network.predict(x[120:]) - y[120:]) < 0.1 * np.std(y)


@pytest.mark.parametrize(
    "call",
    [
        lambda: market.hhi([100, -1]),
        lambda: market.hhi([0, 0]),
        lambda: market.hhi([]),
        lambda: market.slope_factor(10_001),
        lambda: market.rts_pool().exact(k=0.9),
        lambda: market.rts_pool().sample(k=2.1),
        lambda: market.rts_pool().exact(elasticity=0),
        lambda: market.rts_pool().exact(reserve_margin=9),
        lambda: market.rts_pool().mw_by_owner({"gas": "A"}),
        lambda: market.rts_pool(-1),
        lambda: market.Surrogate.train([[1, 2]], [3]),
    ],
)
def test_bad_input(call):
    with pytest.raises(rb.InputError):
        call()
