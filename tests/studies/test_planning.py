"""Capacity credit, maintenance and load uncertainty."""

import numpy as np
import pytest
from pytest import approx

import relibook as rb
from relibook.studies import planning, three_methods

RTS = rb.rts79()
SCHEDULED = RTS.with_maintenance(planning.level_reserve(RTS, planning.rts_maintenance_weeks()))


def agree(run, exact, names=("lole", "eens", "lole_days", "lolf")):
    for name in names:
        if (value := getattr(run, name)) is not None:
            assert abs(value - getattr(exact, name)) < 4 * value.stderr, name


def test_the_credit_of_the_400_mw_farm():
    farm = three_methods.farm(200)
    carried, firm = rb.elcc(RTS, farm), rb.efc(RTS, farm)
    assert (round(carried), round(firm), carried.stderr) == (85, 84, 0)
    loaded = RTS.with_wind(farm).with_load(rb.Load(RTS.load.mw + rb.elcc(RTS, farm, "eens")))
    assert rb.exact(loaded).eens == approx(rb.exact(RTS).eens, rel=1e-4)


@pytest.mark.parametrize("credit", [rb.elcc, rb.efc])
@pytest.mark.parametrize("index", ["lole", "eens"])
def test_credits_that_are_known(credit, index):
    for system in (RTS, rb.cases.three_unit_plant(), RTS.with_load_uncertainty(0.05)):
        assert credit(system, rb.Unit(100, 0), index) == approx(100, abs=0.02)
    assert credit(RTS, rb.Unit(100, 1), index) == credit(RTS, three_methods.farm(0), index) == 0
    assert credit(RTS, rb.Storage(100, 1e6), index, years=300, seed=1) == approx(100, abs=0.5)
    for addition in (rb.Unit(200, 0.1, mttr=50), three_methods.farm(200)):
        run = credit(RTS, addition, index, years=1500, seed=1)
        assert abs(run - credit(RTS, addition, index)) < 4 * run.stderr


def test_a_simulated_credit_has_a_true_error():
    system = rb.System(rb.Unit(50, 0.1, mttr=10, count=5), rb.Load(RTS.load.mw[:168] / 12))
    unit = rb.Unit(40, 0.2, mttr=5)
    exact = rb.elcc(system, unit, "eens")
    runs = [rb.elcc(system, unit, "eens", years=400, seed=seed) for seed in range(60)]
    assert np.std([(run - exact) / run.stderr for run in runs]) == approx(1, abs=0.3)


def test_no_credit_without_risk():
    with pytest.raises(rb.InputError, match="no loss"):
        rb.elcc(rb.System(rb.Unit(100, 0), rb.Load([50])), rb.Unit(10, 0))


@pytest.mark.parametrize("deviation, days", [(0.02, 1.451098), (0.05, 1.911288)])
def test_published_load_uncertainty(deviation, days):
    system = RTS.with_load_uncertainty(deviation)
    exact = rb.exact(system)
    assert exact.lole_days == approx(days, abs=1e-6)
    agree(rb.simulate(system, 20_000, seed=1), exact)
    agree(rb.sample(system, seed=1), exact)
    on_curve = rb.exact(system.with_load(RTS.load.duration_curve()))
    assert (on_curve.lole, on_curve.eens) == approx((exact.lole, exact.eens))


def test_maintenance_is_a_smaller_fleet_for_some_weeks():
    weeks = RTS.load.mw.reshape(52, 168)
    out, rest = rb.Load(weeks[49:].ravel()), rb.Load(weeks[:49].ravel())
    parts = rb.exact(RTS.without(400).with_load(out)), rb.exact(RTS.with_load(rest))
    whole = rb.exact(RTS.with_maintenance({"Nuclear 400 #2": range(50, 53)}))
    for name in ("lole", "eens", "lole_days"):
        assert getattr(whole, name) == approx(sum(getattr(part, name) for part in parts))


SMALL = rb.System(
    [
        rb.Unit(60, 0.2, mttr=300, count=2),
        rb.Unit(30, 0),
        rb.MultiStateUnit.from_durations({20: 90, 50: 400, 0: 50}),
    ],
    rb.Load(np.resize([70, 100, 85], 24), step_hours=24),
).with_maintenance({"60 MW #1": [1, 3], "60 MW #2": [4], "30 MW": [2], "50 MW": [2, 3]})


@pytest.mark.parametrize("system", [SCHEDULED, SMALL, SMALL.with_load_uncertainty(0.1)], ids="abc")
def test_simulations_against_exact_under_maintenance(system):
    run = rb.simulate(system, 20_000, seed=2)
    agree(run, rb.exact(system))
    agree(rb.sample(system, 400_000, seed=2), rb.exact(system))
    assert run.year(7).hourly.shortfall_mw.sum() * system.load.step_hours == approx(
        run.by_year.eens[7]
    )


def test_maintenance_with_wind():
    system = SMALL.with_wind(three_methods.farm(10))
    agree(rb.simulate(system, 5000, seed=1), rb.exact(system), ("lole", "eens"))


def test_the_levelled_schedule():
    needed, weeks = planning.rts_maintenance_weeks(), planning.weekly(SCHEDULED)
    assert weeks.maintenance_mw.sum() == sum(
        u.capacity_mw * u.count * needed[u.name] for u in RTS.units
    )
    assert weeks.reserve_mw.min() == 3405 - 2850  # the peak week is left alone
    assert weeks.reserve_mw.std() < planning.weekly(RTS).reserve_mw.std() / 2
    assert weeks.lole.sum() == approx(rb.exact(SCHEDULED).lole)


def test_a_schedule_follows_its_units():
    system = RTS.with_maintenance({"Coal 350": [9], "Oil 12 #2": [3]})
    assert system.without(20).without(12, 5).maintenance == {"Coal 350": (9,)}
    assert system.with_units(RTS.units[7]).maintenance["Coal 350 #1"] == (9,)


@pytest.mark.parametrize(
    "call, remedy",
    [
        (lambda: RTS.with_maintenance({"Nuclear 400": [1]}), "Nuclear 400 #2"),
        (lambda: RTS.with_maintenance({"Coal 350": [0]}), "1 or more"),
        (lambda: RTS.with_maintenance({"Coal 350": range(50, 55)}), "earlier"),
        (lambda: RTS.with_maintenance({"Coal 350": 5}), "range"),
        (lambda: SCHEDULED.with_load(RTS.load.duration_curve()), "time order"),
        (lambda: SCHEDULED.without(400), "Retire units first"),
        (lambda: RTS.with_load_uncertainty(5), "0.05"),
        (lambda: planning.peak_at_standard(RTS, 9000), "stricter"),
    ],
)
def test_bad_input(call, remedy):
    with pytest.raises(rb.InputError, match=remedy):
        call()


@pytest.mark.parametrize("index, standard", [("lole", 2.4), ("lole_days", 0.1), ("eens", 500)])
def test_the_peak_at_a_standard(index, standard):
    peak = planning.peak_at_standard(RTS, standard, index)
    at, above = (getattr(rb.exact(RTS.with_peak(mw)), index) for mw in (peak, peak + 0.001))
    assert at <= standard < above


@pytest.mark.parametrize("hours", [8736, 8760])
def test_maintenance_repeats_in_each_year_of_a_long_load(hours):
    year = np.resize(rb.cases.rts_load(185).mw, hours)
    one, two = (
        rb.System(
            rb.Unit(40, mttf=1460, mttr=45, count=6), rb.Load(np.tile(year, n))
        ).with_maintenance({"40 MW #1": range(45, 53)})
        for n in (1, 2)
    )
    lole = 2 * rb.exact(one).lole
    assert rb.exact(two).lole == pytest.approx(lole) and "each year" in repr(two)
    for estimate in (
        rb.sample(two, 200_000, seed=1).lole,
        rb.sample(two, 20_000, seed=1, importance=True).lole,
        rb.simulate(two, 500, seed=1).lole,
    ):
        assert abs(estimate - lole) < 4 * estimate.stderr < lole / 3
