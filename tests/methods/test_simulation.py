"""Both simulations against the exact method, and the honesty of their standard errors."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import TURBINE, cycling_turbines, scenario

DAY = rb.Load(150 + 60 * np.sin(np.arange(24) / 24 * 2 * np.pi))
SLOW_REPAIRS = rb.System([rb.Unit(100, 0.2, mttr=800, count=3)], DAY)
FAILING = replace(TURBINE, states=None, outage_rate=0.3, mttr=40)
SYSTEMS = {
    "rts79": rb.rts79(),
    "rbts": rb.rbts(),
    "scenario 2": scenario(2),
    "measured wind": scenario(2, wind=rb.cases.jfk_wind()),
    "cycling turbines": scenario(2, turbines=0).with_units(cycling_turbines(80)),
    "one day, long repairs": SLOW_REPAIRS,
    "fast units, daily steps": rb.System(rb.Unit(90, 0.4, mttr=2, count=3), rb.Load([80, 180], 24)),
    "quarter hours": SLOW_REPAIRS.with_load(rb.Load(np.repeat(DAY.mw, 4), 0.25)),
    "states in any order": rb.System(rb.MultiStateUnit.from_durations({0: 3, 200: 9, 140: 5}), DAY),
    "two farms that fail": SLOW_REPAIRS.with_load(rb.Load([120, 230], 24))
    .with_wind(rb.WindFarm(FAILING, 30, rb.Weibull(9)))
    .with_wind(rb.WindFarm(FAILING, 20, rb.WindRecord([0, 9, 15, 30], 0.5))),
}
INDICES = ("lolp", "lole", "lole_days", "eens", "edns", "lolf", "lold")


def assert_agrees(estimate, exact):
    for name in INDICES:
        value, truth = getattr(estimate, name), getattr(exact, name)
        if value is not None and truth is not None:
            assert abs(value - truth) <= 4 * value.stderr, name
            assert value.stderr < 0.2 * truth, name


@pytest.mark.parametrize("name", SYSTEMS)
def test_simulate_agrees_with_exact(name):
    assert_agrees(rb.simulate(SYSTEMS[name], 20_000, seed=1), rb.exact(SYSTEMS[name]))


@pytest.mark.parametrize(
    "system", [*SYSTEMS.values(), rb.cases.three_unit_plant(), rb.rts79(derated=True)]
)
def test_sample_agrees_with_exact(system):
    result = rb.sample(system, 1_000_000, seed=1)
    assert_agrees(result, rb.exact(system))
    assert (result.lolf, result.lold) == (None, None)


@pytest.mark.parametrize("method", [rb.sample, rb.simulate])
def test_errors_divided_by_the_standard_error_have_a_spread_of_one(method):
    exact = rb.exact(SLOW_REPAIRS)
    results = [method(SLOW_REPAIRS, 3000, seed=seed) for seed in range(200)]
    for name in INDICES:
        if getattr(results[0], name) is not None:
            z = [
                (getattr(r, name) - getattr(exact, name)) / getattr(r, name).stderr for r in results
            ]
            assert np.std(z) == approx(1, abs=0.2), name  # four standard errors of a spread
            assert np.mean(z) == approx(0, abs=0.3), name


@pytest.mark.parametrize("method", [rb.sample, rb.simulate])
def test_a_seed_repeats_and_global_state_is_left_alone(method):
    before = pickle.dumps(np.random.get_state())  # noqa: NPY002
    first, again, other = (method(SLOW_REPAIRS, 500, seed=seed).eens for seed in (1, 1, 2))
    assert first == again != other
    assert pickle.dumps(np.random.get_state()) == before  # noqa: NPY002


@pytest.mark.parametrize("method", [rb.sample, rb.simulate])
def test_stops_at_the_target_and_says_when_it_cannot(method):
    result = method(rb.rts79(), target_cov=0.05, seed=1)
    assert result.converged and 0.04 < result.eens.stderr / result.eens <= 0.05
    assert result.history.index[-1] == result.samples
    assert tuple(result.history.iloc[-1][["eens", "eens_stderr"]]) == approx(
        (result.eens, result.eens.stderr)
    )
    capped = method(rb.rts79(), 300, target_cov=0.01, seed=1)
    assert capped.converged is False and "not reached" in repr(capped)


@pytest.mark.parametrize("method", [rb.sample, rb.simulate])
def test_no_loss_gives_a_bound(method):
    system = rb.rts79().with_peak(1200)
    result = method(system, 1000, seed=1)
    assert result.lole == 0 and "no loss seen" in repr(result.lole) and "± 0" not in repr(result)
    assert result.lolp.upper_bound == approx(3 / 1000, rel=0.01)
    assert result.eens.upper_bound > rb.exact(system).eens


def test_an_executor_or_a_longer_run_keeps_the_same_years():
    serial = rb.simulate(scenario(2), 900, seed=3).by_year
    with ThreadPoolExecutor(3) as pool:
        longer = rb.simulate(scenario(2), 1500, seed=3, executor=pool).by_year
    pd.testing.assert_frame_equal(serial, longer[:900], check_exact=True)


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_year_in_detail_adds_up_to_its_totals(name):
    system = SYSTEMS[name]
    result = rb.simulate(system, 600, seed=2)
    number = result.by_year.eens.idxmax()
    year, totals = result.year(number), result.by_year.loc[number]
    step = system.load.period_hours / len(year.hourly)
    assert year.hourly.hours_short.sum() == approx(totals.lole)
    assert year.hourly.shortfall_mw.sum() * step == approx(totals.eens)
    installed = sum(unit.capacity_mw * unit.count for unit in system.units)
    lost = (year.outages.end_hour - year.outages.start_hour) @ year.outages.lost_mw
    assert (installed - year.hourly.units_mw).sum() * step == approx(lost)


def test_a_system_that_is_always_short():
    system = rb.rts79().with_load(rb.Load(rb.rts79().load.mw + 3000))
    result = rb.simulate(system, 100, seed=1)
    assert (result.lole, result.lole_days, result.lolf) == approx((8736, 364, 0))
    assert abs(result.eens - rb.exact(system).eens) < 4 * result.eens.stderr


def test_progress_bar(capsys):
    rb.simulate(rb.rbts(), 100, seed=1)
    assert capsys.readouterr().err == ""
    rb.simulate(rb.rbts(), 100, seed=1, progress=True)
    assert "years" in capsys.readouterr().err


def test_estimates_show_their_error_and_survive_pickling():
    assert repr(rb.Estimate(1176.3, 29.4, "EENS", "MWh/yr")) == "EENS 1176 ± 29 MWh/yr"
    assert repr(rb.Estimate(19354.7, 996)) == "19400 ± 1000"
    result = rb.simulate(SLOW_REPAIRS, 50, seed=1)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert "h per 24 h" in repr(result.lole)
