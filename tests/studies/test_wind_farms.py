"""Farm tables, load levels, wind fits and the equivalent unit."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import relibook as rb
from relibook.studies import equivalent_unit as eq
from relibook.studies.three_methods import TURBINE, WIND, farm, load_levels
from relibook.studies.wind_models import FITS, fit_weibull, persistence, synthetic_record


@pytest.mark.parametrize(
    "count, rate, expected",
    [
        (15, 0, [0.3295, 0.2322, 0.1928, 0.1278, 0.0694, 0.0483]),
        (200, 0, [0.3295, 0.2322, 0.1928, 0.1278, 0.0694, 0.0483]),
        (15, 0.1, [0.3436, 0.2564, 0.1976, 0.1170, 0.0635, 0.0220]),
        (200, 0.1, [0.3426, 0.2553, 0.1988, 0.1184, 0.0671, 0.0178]),
    ],
)
def test_farm_table(count, rate, expected):
    table = rb.outage_table(farm(count, outage_rate=rate, states=6)).probability[::-1]
    assert table == approx(expected, abs=1e-4)
    # In closed form: the speed at which so many working turbines reach each state's lower edge.
    working = np.arange(1, count + 1)[:, None]
    share = np.arange(0.1, 1, 0.2) * count / working
    wind = stats.weibull_min(2.02, scale=8.03)
    reaches = np.where(share <= 1 + 1e-12, wind.cdf(25) - wind.cdf(4 + 11 * share), 0)
    at_least = stats.binom.pmf(working[:, 0], count, 1 - rate) @ reaches
    assert table == approx(-np.diff([1, *at_least, 0]), abs=5e-5)


@pytest.mark.parametrize(
    "system, wind_farm, lole, eens",
    [
        (rb.rbts(), farm(15, states=6), 0.5734, 5.103),
        (rb.rbts(), farm(15), 0.563, 4.99),
        (rb.rts79(), farm(200, states=6), 5.040, 611.4),
        (rb.rts79(), farm(200), 4.962, 598.5),
        (rb.rts79(), farm(200, states=6, outage_rate=0.15), 5.404, 656.3),
    ],
)
def test_indices_with_the_farm(system, wind_farm, lole, eens):
    result = rb.exact(system.with_wind(wind_farm))
    assert (result.lole, result.eens) == approx((lole, eens), rel=5e-4)


def test_the_unrounded_farm_against_its_closed_form():
    system, table = rb.rts79(), rb.outage_table(rb.rts79().units)
    lole = 0
    for mw, hours in zip(*np.unique(system.load.mw.round(6), return_counts=True), strict=True):
        need = mw - table.available_mw
        calm = WIND.cdf(4 + 11 * need / 400) + 1 - WIND.cdf(25)
        lole += hours * table.probability @ np.select([need <= 0, need > 400], [0, 1], calm)
    assert rb.exact(system.with_wind(farm(200))).lole == approx(lole, rel=1e-4)


@pytest.mark.parametrize("rate", [0, 0.2])
@pytest.mark.parametrize("wind", [WIND, rb.cases.jfk_wind()])
@pytest.mark.parametrize("states", [None, 4])
def test_adding_a_turbine_never_raises_the_risk(rate, wind, states):
    turbine = replace(TURBINE, outage_rate=rate, states=states)
    counts = [0, 1, 2, 3, 9, 10, 11, 40, 41]
    results = [rb.exact(rb.rbts().with_wind(rb.WindFarm(turbine, n, wind))) for n in counts]
    for fewer, more in itertools.pairwise(results):
        assert more.lole <= fewer.lole and more.eens <= fewer.eens


@given(st.lists(st.integers(0, 40), min_size=1, max_size=12), st.integers(1, 5))
def test_load_levels_are_the_best_of_all_splits(mw, count):
    mw = np.sort(mw)
    curve = load_levels(rb.Load(mw), count)
    fitted = np.repeat(curve.mw[::2], np.diff(curve.hours)[::2].astype(int))[::-1]
    splits = itertools.combinations(range(1, len(mw)), min(count, len(mw)) - 1)
    best = min(sum(run.var() * len(run) for run in np.split(mw, at)) for at in splits)
    assert np.sum((mw - fitted) ** 2) == approx(best, abs=1e-9)


def test_sampling_level_by_level():
    system = rb.rts79().with_wind(farm(200, states=6, outage_rate=0.1))
    with pytest.raises(rb.InputError, match="load_levels"):
        rb.sample(system, by_level=True)
    system = system.with_load(load_levels(system.load))
    result, exact = rb.sample(system, target_cov=0.05, by_level=True, seed=1), rb.exact(system)
    assert abs(result.lole - exact.lole) < 4 * result.lole.stderr
    assert abs(result.eens - exact.eens) < 4 * result.eens.stderr


@pytest.mark.parametrize("method", FITS)
def test_fits_recover_a_known_wind(method):
    wind = fit_weibull(synthetic_record(rb.Weibull(7, 2.4, calm=0.1), 200_000, seed=1), method)
    assert (wind.scale, wind.calm) == approx((7, 0.1), rel=0.03)
    assert wind.shape == approx(
        2.4, rel=0.15 if "maximum" in method else 0.01
    )  # a maximum is noisy


def test_likelihood_fit_matches_scipy():
    record = rb.cases.jfk_wind()
    shape, _, scale = stats.weibull_min.fit(record.speeds[record.speeds > 0], floc=0)
    wind = fit_weibull(record)
    assert (wind.scale, wind.shape) == approx((scale, shape), rel=1e-4)
    assert fit_weibull(record, "moments").mean_speed == approx(record.mean_speed)
    with pytest.raises(rb.InputError, match="three different"):
        fit_weibull(rb.WindRecord([0, 5, 5]))


def test_persistence_changes_duration_and_not_lole():
    wind = replace(WIND, persistence=0.85)
    assert persistence(synthetic_record(wind, 100_000, seed=1)) == approx(0.85, abs=0.01)
    system = rb.System(rb.Unit(100, 0), rb.Load([105] * 48))
    fresh, slow = (
        rb.simulate(system.with_wind(farm(10, wind=w)), 5000, seed=1) for w in (WIND, wind)
    )
    exact = rb.exact(system.with_wind(farm(10)))
    assert abs(slow.lole - exact.lole) < 4 * slow.lole.stderr
    assert abs(fresh.lolf - 48 * exact.lolp * (1 - exact.lolp)) < 4 * fresh.lolf.stderr
    assert slow.lold > 2 * fresh.lold


def test_the_equivalent_units_steps():
    bands = eq.PAPER.bands()
    assert list(bands.probability) == approx([0.1667, 0.3333, 0.3314, 0.1667, 0.0019], abs=5e-5)
    assert list(bands.turbine_mw) == approx([0, 0.0970, 0.7838, 1.5, 0], abs=5e-5)
    own = eq.PAPER.bands(printed_curve=True).turbine_mw
    assert list(own) == approx([0, 0.0237, 0.6353, 1.5, 0], abs=5e-5)
    assert rb.outage_table(eq.printed_farm()).mean_mw == approx(163.54, abs=5e-3)
    assert [eq.PAPER.mtts(z) for z in (0.0025, 0.003, 0.0035)] == approx(
        [44.444, 37.037, 31.746], abs=5e-4
    )


def test_the_equivalent_units_risk():
    rts, matched = rb.rts79(), eq.matched_unit(eq.printed_farm())
    result = rb.exact(rts.with_wind(eq.printed_farm()))
    assert (result.lole, result.eens) == approx((4.611, 559.2), rel=1e-4)
    units = [rb.Unit(245.314, 0.0959), eq.PAPER.unit(0.003, capacity_mw=245.314), matched]
    assert [rb.exact(rts.with_units(u)).lole for u in units] == approx(
        [2.083, 7.786, 4.962], abs=5e-4
    )
    assert (matched.capacity_mw, matched.outage_rate) == approx((322.9, 0.4936), rel=1e-4)


def test_parameters_from_a_record():
    record = rb.WindRecord([2, 2, 7, 14, 2, 24])
    found = eq.Equivalent.from_record(record, eq.TURBINE, 10, mttr=50)
    assert (found.mean_speed, found.outage_rate) == approx((8.5, 4 / 6))
    assert found.k_sum == approx((1 + 10 + 100 + 1000) / 5)
    with pytest.raises(rb.InputError, match="hub height"):
        eq.Equivalent.from_record(rb.WindRecord([1, 2, 3]), eq.TURBINE, 10, mttr=50)
