"""Days with a loss, and what a run says when it sees no event."""

import pytest

import relibook as rb


@pytest.mark.parametrize("step_hours", [1, 0.5, 8])
def test_event_days_are_the_days_of_the_replayed_year_with_any_loss(step_hours):
    load = rb.Load([120, 160, 90] * round(80 / step_hours), step_hours)
    system = rb.System(rb.Unit(50, mttf=60, mttr=10, count=4), load)
    for system_ in (system, system.with_storage(rb.Storage(20, 60))):
        result = rb.simulate(system_, 6, seed=2)
        for year, row in result.by_year.iterrows():
            short = result.year(year).hourly.hours_short
            assert row.event_days == (short.groupby(short.index // 24).sum() > 0).sum()
        assert result.event_days == result.by_year.event_days.mean() > result.lole_days


def test_only_a_simulation_counts_event_days():
    assert rb.exact(rb.rbts()).event_days is None
    assert rb.sample(rb.rbts(), 100, seed=1).event_days is None


@pytest.mark.parametrize("method", [rb.simulate, rb.sample])
def test_a_system_that_is_always_short_or_has_no_demand_says_so(method):
    unit = rb.Unit(10, mttf=90, mttr=10)
    short = method(rb.System(unit, rb.Load([50] * 24)), 100, seed=1)
    assert short.lolp == 1 and "no loss seen" not in repr(short)
    idle = method(rb.System(unit, rb.Load([0] * 24)), 100, seed=1)
    assert idle.eens == idle.eens.stderr == 0 and "<" not in repr(idle)
