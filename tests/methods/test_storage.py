"""Storage, against hand calculations and a plain loop."""

import numpy as np
import pytest
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import scenario


def firm(load, *stores, step_hours=1):
    return rb.System(rb.Unit(100, 0), rb.Load(load, step_hours), stores=stores)


@pytest.mark.parametrize(
    "load, store, lole, eens, lolf",
    [
        ([0, 0, 150, 150, 0], rb.Storage(50, 100), 0, 0, 0),  # just enough
        ([0, 0, 150, 150, 0], rb.Storage(50, 75), 0.5, 25, 1),  # empty after an hour and a half
        ([0, 0, 150, 150, 0], rb.Storage(30, 500), 2, 40, 1),  # too little power
        ([60, 150], rb.Storage(50, 100, 0.5), 0.6, 30, 1),  # 40 MWh in, 20 out
        ([150, 60], rb.Storage(50, 100, 0.5), 0.6, 30, 1),  # the same, round the year's end
        ([150, 150], rb.Storage(50, 1000), 2, 100, 0),  # never charged
        ([0, 150], rb.Storage(0, 100), 1, 50, 1),
        ([0, 150], rb.Storage(100, 0), 1, 50, 1),
    ],
)
def test_by_hand(load, store, lole, eens, lolf):
    result = rb.simulate(firm(load, store), 3, seed=1)
    assert (result.lole, result.eens, result.lolf) == approx((lole, eens, lolf))


@pytest.mark.parametrize("seed", range(25))
def test_against_a_loop_over_the_steps(seed):
    rng = np.random.default_rng(seed)
    load = rng.uniform(0, rng.uniform(110, 220), 60)
    stores = [rb.Storage(*rng.uniform((5, 5, 0.5), (40, 200, 1))) for _ in range(1 + seed % 2)]
    margin = np.repeat(100 - load, 50)  # small steps, since a store may run out within one
    for store in stores:
        charge, given = store.energy_mwh, margin.tolist()
        for _ in range(40):
            began, margin = charge, []
            for mw in given:
                room = (store.energy_mwh - charge) / store.efficiency
                taken = (
                    min(mw, store.power_mw, room / 0.01)
                    if mw > 0
                    else max(mw, -store.power_mw, -charge / 0.01)
                )
                charge += 0.01 * taken * (store.efficiency if mw > 0 else 1)
                margin.append(mw - taken)
            if abs(charge - began) < 1e-9:
                break
        margin = np.array(margin)
    eens = rb.simulate(firm(load, *stores, step_hours=0.5), 2, seed=1).eens
    assert eens == approx(0.01 * np.maximum(-margin, 0).sum(), abs=0.2 if seed % 2 else 1e-6)


def test_energy_balance_in_a_replayed_year():
    store = rb.Storage(150, 600, 0.8)
    result = rb.simulate(scenario(2).with_peak(3100).with_storage(store), 5, seed=1)
    for number in range(5):
        hours = result.year(number).hourly
        assert hours.shortfall_mw.sum() == approx(result.by_year.eens[number])
        assert hours.stored_mwh.between(0, 600).all() and hours.storage_mw.abs().max() < 150.001
    hours = (
        rb.simulate(firm([20, 90, 170, 130, 40, 160], rb.Storage(50, 70, 0.8)), 2).year(0).hourly
    )
    gained = np.where(hours.storage_mw < 0, -0.8 * hours.storage_mw, -hours.storage_mw)
    assert gained == approx(hours.stored_mwh - np.roll(hours.stored_mwh, 1))
    assert gained.any()


def test_more_storage_never_raises_eens_in_any_year():
    system = scenario(2).with_peak(3100)
    sizes = [(0, 0, 0.8), (50, 50, 0.8), (50, 400, 0.8), (200, 400, 0.8), (200, 400, 1)]
    systems = [system.with_storage(rb.Storage(*size)) for size in sizes]
    systems.append(systems[-1].with_storage(rb.Storage(20, 500)))
    eens = np.array([rb.simulate(s, 200, seed=1).by_year.eens for s in [system, *systems]])
    assert eens[0] == approx(eens[1])
    assert (np.diff(eens, axis=0) < 1e-6).all() and (np.diff(eens[1:].sum(axis=1)) < 0).all()


def test_a_store_that_never_runs_out_is_firm_capacity():
    stored = rb.simulate(rb.rts79().with_storage(rb.Storage(100, 1e6)), 500, seed=1)
    assert stored.eens == approx(
        rb.simulate(rb.rts79().with_units(rb.Unit(100, 0)), 500, seed=1).eens
    )


@pytest.mark.parametrize("method", [rb.exact, rb.sample, rb.outage_deficit])
def test_methods_without_memory_refuse(method):
    with pytest.raises(rb.InputError, match="simulate"):
        method(rb.rts79().with_storage(rb.Storage(1, 1)))


@pytest.mark.parametrize("size", [(-1, 1), (1, float("nan")), (1, 1, 85), (1, 1, 0)])
def test_bad_stores(size):
    with pytest.raises(rb.InputError):
        rb.Storage(*size)


@pytest.mark.parametrize(
    "load, initial, lole, eens, lolf",
    [
        ([150, 150], 1, 0, 0, 0),
        ([150, 150], 0.75, 0.5, 25, 1),
        ([150, 150], 0, 2, 100, 0),
        ([150, 0, 0], 0, 1, 50, 1),  # full at the end, and empty again as the next period starts
        ([0, 150, 150], 0, 1, 50, 1),
    ],
)
def test_an_initial_charge_by_hand(load, initial, lole, eens, lolf):
    result = rb.simulate(firm(load, rb.Storage(50, 100, initial=initial)), 3, seed=1)
    assert (result.lole, result.eens, result.lolf) == approx((lole, eens, lolf))
    assert result.year(2).hourly.shortfall_mw.sum() == approx(eens)


@pytest.mark.parametrize("seed", range(10))
def test_an_initial_charge_against_a_loop(seed):
    rng = np.random.default_rng(seed)
    load, store = (
        rng.uniform(0, 190, 300),
        rb.Storage(*rng.uniform((5, 5, 0.5, 0), (40, 900, 1, 1))),
    )
    charge, eens = store.initial * store.energy_mwh, 0
    for margin in 100 - load:
        given = min(max(-margin, 0), store.power_mw, charge)
        taken = min(max(margin, 0), store.power_mw)
        charge = min(charge - given + taken * store.efficiency, store.energy_mwh)
        eens += max(-margin, 0) - given
    assert rb.simulate(firm(load, store), 2, seed=1).eens == approx(eens)


def test_a_store_that_starts_full_and_never_runs_out_is_worth_its_power():
    system = rb.System(rb.Unit(50, 0.2, count=2, mttr=5), rb.Load([60, 90, 70]))
    credit = rb.elcc(system, rb.Storage(5, 100, initial=1), "eens", years=500, seed=1)
    assert credit == approx(5, abs=0.02)


def test_an_initial_charge_is_a_share():
    with pytest.raises(rb.InputError, match="For 50 %, write 0.5"):
        rb.Storage(100, 400, initial=50)
