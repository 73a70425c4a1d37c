"""The model's definitions, and its refusals."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import TURBINE, scenario

SPEEDS = {"cut_in": 3.5, "rated_speed": 14.5, "cut_out": 25}


@pytest.mark.parametrize("left_out", ["outage_rate", "mttf", "mttr", None])
def test_any_two_give_the_third(left_out):
    data = {"outage_rate": 0.12, "mttf": 1100, "mttr": 150}
    unit = rb.Unit(400, **{name: value for name, value in data.items() if name != left_out})
    assert {name: getattr(unit, name) for name in data} == approx(data)


def test_power_curves_follow_the_printed_formulas():
    v = np.linspace(3.5, 14.49, 200)
    expected = {
        "linear": (v - 3.5) / 11,
        "cubic": (v**3 - 3.5**3) / (14.5**3 - 3.5**3),
        "quadratic": np.maximum(0.119486 - 0.064323 * v + 0.008624 * v**2, 0),
    }
    for curve, share in expected.items():
        turbine = rb.Turbine(2, **SPEEDS, curve=curve)
        assert turbine.power(v) == approx(2 * share, abs=2e-5)
        assert list(turbine.power([0, 3.5, 14.5, 24.9, 25])) == [0, 0, 2, 2, 0]


@pytest.mark.parametrize(
    "states, shares", [(3, [0, 0.5, 0.5, 0.5, 1]), (4, [0, 0.25, 0.5, 0.5, 1])]
)
def test_reduction_to_states(states, shares):
    turbine = rb.Turbine(1, cut_in=4, rated_speed=12, cut_out=25, curve="linear", states=states)
    assert list(turbine.power([5.9, 6, 8, 9.9, 10])) == shares


def test_hub_height():
    assert rb.Weibull(5).at_height(40, measured_m=10, exponent=0.5).scale == 10
    assert rb.WindRecord([5]).at_height(1280, measured_m=10).speeds == approx([10])


def test_changes_give_new_systems_and_inputs_are_copied():
    mw = np.array([1.0, 2.0])
    load, rts = rb.Load(mw), rb.rts79()
    mw[0] = 9
    assert load.mw[0] == 1
    assert rts.with_peak(2950).without(50, count=3).capacity_mw == 3255
    assert (rts.capacity_mw, rts.load.peak_mw) == (3405, 2850)
    assert rb.rbts().without(40, name="Hydro 40").capacity_mw == 200
    with pytest.raises(ValueError, match="read-only"):
        load.mw[0] = 5
    with pytest.raises(TypeError):
        rb.MultiStateUnit({1: 1}).states[2] = 0.5


def test_every_unit_gets_its_own_column():
    units = [
        rb.Unit(1, 0.1, name="A", count=2),
        rb.Unit(2, 0.1, name="A #1"),
        rb.Unit(3, 0.1, name="lolp"),
    ]
    assert rb.state_table(units, rb.Load([1])).shape == (16, 4 + 5)


@pytest.mark.parametrize(
    "build, message",
    [
        (lambda: rb.Unit(100, 5), "write 0.05"),
        (lambda: rb.Unit(100, math.nan), "finite"),
        (lambda: rb.Unit(10**400, 0.1), "finite"),
        (lambda: rb.Unit(-1, 0.1), "0 or more"),
        (lambda: rb.Unit("100", 0.1), "must be a number"),
        (lambda: rb.Unit(100), "outage rate such as"),
        (lambda: rb.Unit(100, 0.1, mttr=0), "contradicts"),
        (lambda: rb.Unit(400, 0.12, mttf=1100, mttr=120), "0.12, but .* give 0.09836"),
        (lambda: rb.Unit(1, 0.1, count=1.5), "whole number"),
        (lambda: rb.Unit(1, 0.1, count=10**9), "100,000"),
        (lambda: rb.System(itertools.repeat(rb.Unit(1, 0.1)), rb.Load([1])), "100,000"),
        (lambda: rb.System([100], rb.Load([1])), "Entry 0"),
        (lambda: rb.System([], [1, 2]), "Load"),
        (lambda: rb.MultiStateUnit({1: 0.5, 0: 0.4}), "add up to 0.9"),
        (lambda: rb.Load([1, math.nan]), "position 1"),
        (lambda: rb.Load([]), "at least one"),
        (lambda: rb.Load(range(10**9)), "shorter period"),
        (lambda: rb.Load([1], step_hours=0), "above 0"),
        (lambda: rb.Load([0]).with_peak(5), "no peak"),
        (lambda: rb.DurationCurve([100, 200], [0, 10]), "hours above each level"),
        (lambda: rb.DurationCurve([200, 100], [5, 10]), "missing end"),
        (lambda: rb.Turbine(2, cut_in=15, rated_speed=14, cut_out=25), "must rise"),
        (lambda: rb.Turbine(2, **SPEEDS, states=5), "None, 3, 4"),
        (lambda: rb.WindRecord([3, -999]), "position 1"),
        (lambda: rb.WindFarm(TURBINE, -1, rb.Weibull(8)), "0 or more"),
        (lambda: rb.rts79().without(51), "5 × Oil 12"),
        (lambda: rb.rts79().without(400, count=3), "there are 2"),
        (lambda: rb.rbts().without(40), "name="),
        (lambda: rb.rts79().with_outage_factor(9), "past 1"),
        (lambda: rb.state_table(rb.rts79().units), "outage_table"),
        (lambda: rb.simulate(rb.System(rb.Unit(1, 0.1), rb.Load([1]))), "mttr="),
        (lambda: rb.simulate(rb.cases.two_unit_plant()), "exact or sample"),
        (
            lambda: rb.simulate(scenario(2, turbine=rb.Turbine(2, **SPEEDS, outage_rate=0.1))),
            "mttr=",
        ),
        (lambda: rb.simulate(rb.System(rb.Unit(1, 0.5, mttr=1e-9), rb.Load([1]))), "limit"),
        (lambda: rb.simulate(rb.rts79(), years=0), "1 or more"),
        (lambda: rb.simulate(rb.rts79(), 3).year(3), "2 or less"),
        (lambda: rb.sample(rb.rts79(), target_cov=5), "write 0.05"),
        (lambda: rb.sample(rb.rts79(), seed=-1), "0 or more"),
        (lambda: rb.exact(rb.rts79), "rts79\\(\\)"),
        (lambda: scenario(9), "Choose from"),
    ],
)
def test_bad_input_is_refused_with_the_remedy(build, message):
    with pytest.raises(rb.InputError, match=message):
        build()
