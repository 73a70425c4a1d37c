"""An outage factor for each step, against enumeration and against one factor at a time."""

import numpy as np
import pytest
from enumeration import STEP_HOURS, random_area
from pytest import approx

import relibook as rb
from relibook.methods.exact import spells
from relibook.studies.planning import peak_at_standard, weekly
from relibook.teaching import working

RTS = rb.rts79()
STORM = np.ones(8736)
STORM[np.argsort(-RTS.load.mw, kind="stable")[:200]] = 3
SMALL = rb.System(rb.Unit(50, 0.1, count=2, mttr=10), rb.Load([40, 60, 90]))


def test_a_storm_at_the_peak_is_worse_than_the_same_mean_rate():
    result = rb.exact(RTS.with_outage_factor(STORM))
    assert (result.lole, result.eens) == approx((65.153668, 15_980.052), rel=1e-7)
    assert result.lolf is None
    assert rb.exact(RTS.with_outage_factor(STORM.mean())).lole == approx(10.729738, rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_against_enumeration(seed):
    system, steps = random_area(np.random.default_rng(seed))
    result = rb.exact(system)
    assert result.by_step == approx([p @ (short > 1e-6) for p, short, _ in steps])
    assert result.lole == approx(result.by_step.sum() * STEP_HOURS)
    assert result.eens == approx(sum(p @ short.clip(0) for p, short, _ in steps) * STEP_HOURS)
    assert result.lole_days == approx(sum(p @ (peak * (short > 1e-6)) for p, short, peak in steps))


@pytest.mark.parametrize("importance", [False, True])
def test_sampling_has_true_errors(importance):
    scores = []
    for seed in range(25):
        system = random_area(np.random.default_rng(seed))[0].with_peak(30)
        found, true = rb.sample(system, 20_000, seed=seed, importance=importance), rb.exact(system)
        for index in ("lole", "eens", "lole_days"):
            estimate = getattr(found, index)
            scores.append((estimate - getattr(true, index)) / estimate.stderr)
    assert abs(np.mean(scores)) < 0.5 and 0.7 < np.std(scores) < 1.3


def test_equal_factors_are_one_factor():
    assert SMALL.with_outage_factor([2, 2, 2]) == SMALL.with_outage_factor(2)


def test_factors_multiply_and_act_on_the_units_that_are_there():
    system = SMALL.with_outage_factor([1, 2, 3]).with_units(rb.Unit(30, 0.2))
    system = system.with_outage_factor([2, 1, 1]).with_outage_factor(0.5).without(50)
    # One unit of 50 MW at 0.1, 0.1 and 0.15, and one of 30 MW at 0.2, 0.1 and 0.1.
    assert rb.exact(system).by_step == approx([0.1, 1 - 0.9 * 0.9, 1])
    assert rb.exact(system.without(50).with_peak(9)).by_step == approx([0.2, 0.1, 0.1])


def test_factors_follow_a_profile_with_shorter_steps():
    sun = rb.Profile(rb.Load([0, 0, 20, 0, 0, 45], 0.5))
    expected = [0.01, 0.01, 0.04, 0.36, 0.51, 0.09]
    for system in (
        SMALL.with_outage_factor([1, 2, 3]).with_profile(sun),
        SMALL.with_profile(sun).with_outage_factor([1, 2, 3]),
        SMALL.with_profile(sun).with_outage_factor([1, 1, 2, 2, 3, 3]),
    ):
        assert rb.exact(system).by_step == approx(expected)


def test_studies_see_the_weather():
    system = RTS.with_outage_factor(STORM)
    assert weekly(system).lole.sum() == approx(65.153668)
    assert peak_at_standard(system, 65.153668) == approx(2850, abs=0.1)
    credit = rb.efc(system, unit := rb.Unit(400, 0.12), "eens")
    firm = rb.exact(system.with_units(rb.Unit(credit, 0))).eens
    assert firm == approx(rb.exact(system.with_units(unit)).eens, rel=1e-4)


def test_tables_that_are_not_kept_give_the_same(monkeypatch):
    monkeypatch.setattr(spells, "_KEPT_ROWS", 0)
    assert rb.exact(RTS.with_outage_factor(STORM)).lole == approx(65.153668)


def test_by_step_needs_exact_and_time_order():
    assert rb.exact(SMALL).by_step == approx([0.01, 0.19, 0.19])
    assert rb.exact(rb.cases.two_unit_plant()).by_step is None
    assert rb.sample(SMALL, 100, seed=1).by_step is None


WET = SMALL.with_outage_factor([1, 2, 3])
STORE = rb.Storage(10, 10)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: SMALL.with_outage_factor([1, 2]), "2 outage factors, but the load has 3 steps"),
        (lambda: SMALL.with_outage_factor([2]), "1 outage factors, but"),
        (lambda: SMALL.with_outage_factor([1, 11, 1]), "11 at position 1 takes .* 50 MW .* past 1"),
        (lambda: SMALL.with_outage_factor([1, np.nan, 1]), "nan at position 1"),
        (lambda: SMALL.with_outage_factor([1, -1, 1]), "-1 at position 1"),
        (lambda: SMALL.with_outage_factor("2"), "must be a number"),
        (lambda: WET.with_outage_factor(4), "at position 2 .* past 1"),
        (lambda: WET.with_outage_factor([1, 6, 1]), "12 at position 1 .* past 1"),
        (lambda: WET.with_load(rb.Load([1, 2, 3, 4])), "3 steps over 3 h, and the load 4"),
        (lambda: WET.with_load(rb.Load([1, 2, 3], 2)), "over 3 h, and the load 3 over 6 h"),
        (lambda: WET.with_load(WET.load.duration_curve()), "time order"),
        (lambda: rb.cases.two_unit_plant().with_outage_factor([1, 2, 3]), "time order"),
        (lambda: rb.rts79(derated=True).with_outage_factor(STORM), "no single outage rate"),
        (lambda: WET.with_units(SMALL.units).without(50), "different outage factors"),
        (lambda: rb.simulate(WET), "steady rates.*Use exact or sample"),
        (lambda: rb.elcc(WET, rb.Unit(5, 0.1, mttr=1), years=100), "steady rates"),
        (lambda: rb.exact(WET.with_storage(STORE)), "No method follows both"),
        (lambda: rb.simulate(WET.with_storage(STORE)), "No method follows both"),
        (lambda: rb.elcc(WET, STORE), "No method follows both"),
        (lambda: rb.outage_deficit(WET), "steady rates"),
        (lambda: working(WET), "factor for each step"),
    ],
)
def test_refusals_name_the_cause(call, words):
    with pytest.raises(rb.InputError, match=words):
        call()


@pytest.mark.parametrize("factor", [20, [1, 20, 1]])
def test_the_largest_factor_that_a_refusal_names_works(factor):
    system = SMALL.with_units(rb.Unit(5, 0.15))
    with pytest.raises(rb.InputError, match="Use 6.66 or less"):
        system.with_outage_factor(factor)
    assert rb.exact(system.with_outage_factor(np.minimum(factor, 6.66).tolist())).lole > 0
