"""The exact method against enumeration in exact fractions, and at its edges."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

import relibook as rb

sizes = st.one_of(st.integers(0, 8).map(lambda n: n * 100), st.integers(1, 500_000))  # kW
rates = st.sampled_from([0, 0.01, 0.1, 0.37, 0.9, 1])
fleets = st.lists(st.tuples(sizes, rates, st.integers(1, 2), st.integers(5, 200)), max_size=4)


@given(fleets, st.lists(sizes, min_size=1, max_size=5), st.sampled_from([0.25, 1, 6]))
def test_against_enumeration(fleet, load_kw, step):
    singles = [(kw, q, mttr) for kw, q, count, mttr in fleet for _ in range(count)]
    load_kw = [*load_kw, sum(kw for kw, _, _ in singles[::2])]  # a sure tie
    lole = eens = lolf = 0
    for ups in itertools.product([0, 1], repeat=len(singles)):
        p = math.prod(1 - q if up else q for up, (_, q, _) in zip(ups, singles, strict=True))
        kw = sum(up * size for up, (size, _, _) in zip(ups, singles, strict=True))
        for t, load in enumerate(load_kw):
            lole += p * step * (kw < load)
            eens += p * step * float(Fraction(max(load - kw, 0), 1000))
            lolf += p * (load_kw[t - 1] <= kw < load)
            for up, (size, q, mttr) in zip(ups, singles, strict=True):
                if up and q < 1 and kw - size < load <= kw:
                    lolf += p * step * q / (1 - q) / mttr
    units = [rb.Unit(kw / 1000, q, count=count, mttr=mttr) for kw, q, count, mttr in fleet]
    result = rb.exact(rb.System(units, rb.Load(np.array(load_kw) / 1000, step)))
    assert (result.lole, result.eens, result.lolf) == approx((lole, eens, lolf), abs=1e-10)
    assert result.step_mw is None


@given(st.lists(st.dictionaries(sizes, st.integers(1, 9), min_size=1, max_size=3), max_size=4))
def test_multi_state_table_matches_the_state_table(weights):
    units = [
        rb.MultiStateUnit({kw / 1000: w / sum(states.values()) for kw, w in states.items()})
        for states in weights
    ]
    listed = rb.state_table(units).groupby("outage_mw").probability.sum()
    table = rb.outage_table(units).to_frame()
    assert list(table.outage_mw) == approx(list(listed.index))
    assert list(table.probability) == approx(list(listed))
    assert list(table.cumulative) == approx(list(listed[::-1].cumsum()[::-1]))


@given(st.lists(st.integers(-50, 400), min_size=1, max_size=30))
def test_sorting_the_load_changes_neither_lole_nor_eens(mw):
    system = rb.System(rb.cases.two_unit_plant().units, rb.Load(np.round(mw, -1), 2))
    ordered, curve = rb.exact(system), rb.exact(system.with_load(system.load.duration_curve()))
    assert (curve.lole, curve.eens) == approx((ordered.lole, ordered.eens))


@pytest.mark.parametrize("n, q", [(0, 0.3), (7, 0), (7, 1), (30, 0.04), (100_000, 0.1)])
def test_binomial_table(n, q):
    table = rb.binomial_table(n, q)
    np.testing.assert_allclose(table.probability, stats.binom.pmf(range(n + 1), n, q), atol=1e-11)


METHODS = {
    "exact": rb.exact,
    "sample": lambda system: rb.sample(system, 500, seed=1),
    "simulate": lambda system: rb.simulate(system, 5, seed=1),
}
NO_TURBINES = rb.WindFarm(rb.Turbine(2, cut_in=3, rated_speed=12, cut_out=25), 0, rb.Weibull(8))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "units, load, lole, eens",
    [
        ([rb.Unit(100, 0)], 100, 0, 0),
        ([rb.Unit(100, 1)], 60, 24, 1440),
        ([rb.Unit(100, 0.5, mttr=5)], 0, 0, 0),
        ([rb.Unit(100, 0.5, mttr=5)], -20, 0, 0),
        ([rb.Unit(100, 0)], 130, 24, 720),
        ([], 10, 24, 240),
        ([rb.Unit(0.7, 0), rb.Unit(0.1, 0)], 0.8, 0, 0),
        ([rb.Unit(100 / 3, 0, count=3)], 100, 0, 0),
        ([rb.Unit(2.055, 0)], 2.056, 24, 0.024),
    ],
)
def test_edge_cases(method, units, load, lole, eens):
    result = METHODS[method](rb.System(units, rb.Load([load] * 24)).with_wind(NO_TURBINES))
    assert (result.lole, result.eens) == approx((lole, eens))
    assert not result.lolf and result.lold is None


def test_a_table_that_does_not_fit_keeps_its_mean_and_names_its_step():
    rng = np.random.default_rng(1)
    units = [rb.Unit(mw, 0.05) for mw in rng.uniform(50, 900, 40)]
    table = rb.outage_table(units)
    assert table.mean_mw == approx(0.95 * table.capacity_mw, rel=1e-12)
    system = rb.System(units, rb.Load([0.85 * table.capacity_mw]))
    result, estimate = rb.exact(system), rb.sample(system, 200_000, seed=1)
    assert f"grid of {result.step_mw:g} MW" in repr(result)
    assert abs(estimate.lole - result.lole) < 4 * estimate.lole.stderr


def test_a_large_fleet_matches_the_binomial():
    units = [rb.Unit(10, 0.05, mttr=10 + i) for i in range(600)]  # all different, so none merge
    assert rb.outage_table(units).lolp(5500) == approx(stats.binom.sf(50, 600, 0.05), rel=1e-9)


@pytest.mark.parametrize("curve", ["linear", "quadratic", "cubic"])
def test_a_continuous_farm_matches_integration(curve):
    turbine = rb.Turbine(
        2.055, cut_in=3.5, rated_speed=14.5, cut_out=25, curve=curve, outage_rate=0.1
    )
    system = rb.System(rb.Unit(20, 0.2), rb.Load([24])).with_wind(
        rb.WindFarm(turbine, 6, rb.Weibull(9))
    )
    v = np.linspace(0, 60, 600_001)
    eens = sum(
        p * stats.binom.pmf(n, 6, 0.9) * np.maximum(24 - mw - n * turbine.power(v), 0)
        for n in range(7)
        for mw, p in ((20, 0.8), (0, 0.2))
    )
    expected = integrate.trapezoid(eens * stats.weibull_min.pdf(v, 2, scale=9), v)
    assert rb.exact(system).eens == approx(expected, rel=1e-5)
