"""Lessons 07 and 08: what their checks accept and refuse, and the claims in their text."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

import relibook as rb
from relibook.studies.wind_scenarios import TURBINE
from relibook.teaching import check

WHOLE = replace(TURBINE, states=None)


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("7.1", 60, "give back the MTTR?"),
        ("7.3", 0.14, "seed 1"),
        ("7.3", 0.1273, "seed 1"),
        ("7.4", 7.5, "Replace both"),
        ("7.4", 8.2, "only one unit"),
        ("7.9", rb.Unit(400, mttf=1100, mttr=120, count=2), "above 5"),
        ("7.9", rb.Unit(400, mttf=1100, mttr=20, count=2), "would also do"),
        ("7.9", rb.Unit(400, mttf=2000, mttr=150, count=2), "only their MTTR"),
        ("7.9", rb.Unit(400, 0.05), "only their MTTR"),
        ("8.9", WHOLE, "below 0.30"),
        ("8.9", replace(WHOLE, rated_speed=7), "would also do"),
        ("8.9", replace(WHOLE, curve="linear"), "only the rated speed"),
    ],
)
def test_wrong_and_wasteful_answers_hear_why(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message


def test_answers_found_in_another_way_pass():
    assert check("7.6", lambda short: sum(bool(lost) for lost, _ in groupby(short)))
    assert check("8.5", rb.Turbine(3, cut_in=4, rated_speed=12, cut_out=24, curve="linear").power)
    assert check("8.4", 0.0946) and check("7.8", 8.76) and check("7.4", 7.03)


def test_longer_cycles_double_the_years_with_no_loss():
    rts = rb.rts79()
    slow = [
        rb.Unit(u.capacity_mw, mttf=8 * u.mttf, mttr=8 * u.mttr, count=u.count) for u in rts.units
    ]
    for system, tenths in [(rts, 4), (rb.System(slow, rts.load), 8)]:
        quiet = (rb.simulate(system, 3000, seed=7).by_year.lole == 0).mean()
        assert round(10 * quiet) == tenths


def test_the_record_has_nothing_between_calm_and_three_knots():
    knots = rb.cases.jfk_wind().speeds / 0.5144
    assert not np.any((knots > 0) & (knots < 2.9))


def test_raising_the_wind_twice_doubles_the_capacity_factor():
    wind = rb.cases.jfk_wind().at_height(80, measured_m=10)
    twice = wind.at_height(100, measured_m=10)
    ratio = WHOLE.power(twice.speeds).mean() / WHOLE.power(wind.speeds).mean()
    assert ratio == pytest.approx(2, abs=0.2)
