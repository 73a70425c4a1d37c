"""Capacity credit: profiles and lists, a risk that is flat in the load, and honest errors."""

import re

import numpy as np
import pytest
from pytest import approx

import relibook as rb

RTS = rb.rts79()
SOLAR = rb.Profile(400 * np.maximum(0, np.sin(np.pi * (np.arange(8736) % 24 - 5.5) / 12)))
DAY = rb.System(rb.Unit(50, 0.05, mttr=10, count=5), rb.Load(RTS.load.mw[:24] / 13))
FLAT = rb.System(rb.Unit(100, 0.1, mttr=5), rb.Load([50] * 24))
both_credits = pytest.mark.parametrize("credit", [rb.elcc, rb.efc])
both_indices = pytest.mark.parametrize("index", ["lole", "eens"])


def test_the_credit_of_solar_on_rts79():
    assert rb.elcc(RTS, SOLAR) == approx(133.328, abs=1e-3)
    assert rb.elcc(RTS, SOLAR, "eens") == approx(124.142, abs=1e-3)
    firm = RTS.with_units(rb.Unit(rb.efc(RTS, SOLAR, "eens"), 0))
    assert rb.exact(firm).eens == approx(rb.exact(RTS.with_profile(SOLAR)).eens, rel=1e-4)


@both_credits
@pytest.mark.parametrize("step_hours", [1, 0.5])
def test_a_simulated_profile_agrees_with_the_exact_one(credit, step_hours):
    output = np.random.default_rng(0).uniform(0, 40, int(24 / step_hours))
    profile = rb.Profile(rb.Load(output, step_hours))
    system = DAY.with_load_uncertainty(0.05)
    run = credit(system.with_storage(rb.Storage(0, 0)), profile, "eens", seed=1)
    assert abs(run - credit(system, profile, "eens")) < 4 * run.stderr < 2


def test_a_list_is_added_as_a_whole():
    sun, unit = rb.Profile(SOLAR.mw[:24] / 10), rb.Unit(20, 0.1, mttr=5)
    mw = rb.elcc(DAY, [sun, unit], "eens")
    loaded = DAY.with_profile(sun).with_units(unit).with_load(rb.Load(DAY.load.mw + mw))
    assert rb.exact(loaded).eens == approx(rb.exact(DAY).eens, rel=1e-3)

    store = rb.Storage(20, 40)
    mw = rb.elcc(DAY, [sun, store], "eens", seed=1)
    loaded = DAY.with_profile(sun).with_storage(store).with_load(rb.Load(DAY.load.mw + mw))
    eens = rb.simulate(loaded, 50_000, seed=2).eens
    assert eens == approx(rb.exact(DAY).eens, rel=0.15)
    assert mw > rb.elcc(DAY, sun, "eens") + 4 * mw.stderr
    with pytest.raises(rb.InputError, match="The addition"):
        rb.elcc(DAY, [sun, 20])


@both_credits
@both_indices
@pytest.mark.parametrize("years", [None, 100])
@pytest.mark.parametrize("load_mw", [5, 50, 100, 105, 500])
def test_firm_mw_are_worth_themselves_on_a_flat_risk(credit, index, years, load_mw):
    system = FLAT.with_peak(load_mw)
    for addition, mw in [
        (rb.Unit(10, 0), 10),
        (rb.Unit(10, 1), 0),
        (rb.Profile([7] * 24), 7),
        ([rb.Unit(100, 0, count=2), rb.Profile([7] * 24)], 207),
    ]:
        value = credit(system, addition, index, years=years, seed=0)
        assert (value, value.stderr) == (mw, 0)


@both_credits
@both_indices
def test_firm_mw_add_to_the_elcc_and_no_credit_leaves_its_bounds(credit, index):
    rng = np.random.default_rng(0)
    for _ in range(25):
        system = rb.System(rb.Unit(50, 0.1, count=3), rb.Load(rng.integers(1, 250, 2)))
        unit = rb.Unit(int(rng.integers(1, 90)), rng.uniform(0.01, 0.9))
        alone, more = (credit(system, x, index) for x in (unit, [unit, rb.Unit(10, 0)]))
        assert 0 <= alone <= unit.capacity_mw and 10 <= more <= unit.capacity_mw + 10
        if credit is rb.elcc:
            assert more == approx(alone + 10, abs=2e-3)


@both_credits
def test_only_output_at_the_peak_counts_on_a_flat_risk(credit):
    system = FLAT.with_load(rb.Load([50, 80]))
    assert credit(system, rb.Profile([3, 10])) == 10
    assert credit(system, rb.Profile([10, 0])) == 0


def test_a_store_with_nothing_left_to_chance_is_exact():
    # At x MW more, the peak lacks 20 + x MWh, and the store gives 5 of them.
    system = rb.System(rb.Unit(100, 0), rb.Load([40, 120]))
    value = rb.elcc(system, rb.Storage(10, 5), "eens")
    assert (value, value.stderr) == (5, 0)


def test_too_few_losses_are_refused_with_the_years_that_will_do():
    system, store = rb.rbts().with_peak(160), rb.Storage(20, 20)
    with pytest.raises(rb.InputError, match=r"about [\d,]+ years"):
        rb.efc(system, store, years=200, seed=0)
    with pytest.raises(rb.InputError) as refusal:
        rb.elcc(DAY, store, years=200, seed=0)
    years = int(re.search(r"about ([\d,]+) years", str(refusal.value))[1].replace(",", ""))
    assert rb.elcc(DAY, store, years=years, seed=0).stderr > 0


@both_credits
@pytest.mark.parametrize("rate", [1e-7, 1 - 1e-7])
def test_a_state_that_was_never_seen_still_leaves_an_error(credit, rate):
    unit = rb.Unit(10, rate, mttr=1e7 * rate)
    run = credit(DAY, unit, "eens", seed=0, years=3000)
    assert abs(run - credit(DAY, unit, "eens")) < 2 * run.stderr < 1


@both_credits
@both_indices
@pytest.mark.parametrize(
    "system, years",
    [(DAY, 1200), (DAY.with_peak(220), 400), (FLAT, 400)],
    ids=["few", "many", "flat"],
)
def test_two_errors_cover_the_exact_credit(credit, index, system, years):
    unit = rb.Unit(20, 0.2, mttr=5)
    exact, covered = credit(system, unit, index), []
    for seed in range(40):
        try:
            run = credit(system, unit, index, years=years, seed=seed)
        except rb.InputError:
            continue
        assert run.stderr > 0
        covered.append(abs(run - exact) <= 2 * run.stderr)
    assert len(covered) >= 20 and np.mean(covered) >= 0.85
