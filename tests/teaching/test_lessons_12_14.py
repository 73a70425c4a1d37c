"""The exercises and claims of lessons 12 to 14, against the library's own methods."""

import pytest

import relibook as rb
from relibook.teaching import check


@pytest.mark.parametrize("power_mw, enough", [(190, False), (195, True)])
def test_the_check_of_a_store_agrees_with_its_elcc(power_mw, enough):
    store = rb.Storage(power_mw, 1000, 0.85)
    assert (rb.elcc(rb.rts79(), store, years=2000, seed=1) >= 150) == enough
    assert bool(check("12.3", store)) == enough


def test_a_store_with_needless_power_is_refused():
    verdict = check("12.3", rb.Storage(1000, 1000, 0.85))
    assert not verdict and "wasteful" in verdict.message


def test_one_seed_gives_the_same_outages_only_to_the_same_units():
    def yearly(system):
        return rb.simulate(system, 300, seed=1).by_year.lole

    rts = rb.rts79()
    before = yearly(rts)
    assert before.corr(yearly(rts.with_storage(rb.Storage(20, 80)))) > 0.9
    assert before.corr(yearly(rts.with_peak(2950))) > 0.9
    assert before.corr(yearly(rts.without(12))) < 0.5


def test_days_in_place_of_hours_are_asked_about():
    days = [rb.exact(rb.rts79().with_peak(mw)).lole_days for mw in (2750, 2850, 2850, 2950)]
    assert "lole_days?" in check("13.1", round(sum(days) / 4, 2)).message


def test_two_units_that_take_turns_match_the_exact_method():
    units = [rb.Unit(100, 0.05, name=name) for name in "AB"]
    system = rb.System(units, rb.Load([80] * 8736))
    assert check(
        "13.4", rb.exact(system.with_maintenance({"A": range(1, 5), "B": range(5, 9)})).lole
    )
