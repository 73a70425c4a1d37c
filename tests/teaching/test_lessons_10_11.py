"""Lessons 10 and 11: their answers and claims, each found in another way."""

import itertools
import math

import numpy as np
import pytest

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.studies.equivalent_unit import PAPER, matched_unit
from relibook.studies.three_methods import TURBINE, farm
from relibook.teaching import check


def test_weights_turn_the_drawn_probabilities_into_the_true_ones():
    weight = EXERCISES["10.5"]().right
    found = np.zeros(5)
    for down in itertools.product([0, 1], repeat=4):
        drawn = math.prod(0.3 if d else 0.7 for d in down)
        found[sum(down)] += drawn * weight(4, sum(down), 0.05, 0.3)
    assert found == pytest.approx(rb.binomial_table(4, 0.05).probability)


def test_ten_turbines_are_calm_as_often_as_one():
    calm = 1 - math.exp(-((4 / 8.03) ** 2.02))
    assert rb.outage_table(farm(10)).probability[-1] == pytest.approx(calm, abs=0.01)
    assert round(calm, 2) == 0.22 and check("10.6", "c")


def test_speed_can_fix_output_with_no_correlation():
    speeds = np.array([2.0, 20, 38])
    assert np.corrcoef(speeds, TURBINE.power(speeds))[0, 1] == pytest.approx(0, abs=1e-12)
    assert check("10.8", "d")


def test_six_states_are_too_few_for_a_large_farm():
    lole = [rb.exact(rb.rts79().with_wind(farm(1000, states=n))).lole for n in (6, None)]
    assert lole == pytest.approx([3.17, 2.70], abs=0.005)


def test_the_bell_stops_the_farm_more_often_than_the_record():
    bands = PAPER.bands()
    assert bands.probability[bands.turbine_mw == 0].sum() == pytest.approx(0.169, abs=0.0005)


def test_the_matched_outage_rate_is_the_librarys():
    def by_library(mw, probability):
        return matched_unit(rb.MultiStateUnit(dict(zip(mw, probability, strict=True)))).outage_rate

    assert check("11.4", by_library)


def test_the_right_zzc_gives_the_generalized_outage_rate():
    assert PAPER.unit(EXERCISES["11.7"]().value).outage_rate == pytest.approx(0.0959, rel=1e-4)


@pytest.mark.parametrize("mw, right", [(250, False), (292, True), (330, False)])
def test_an_equivalent_may_be_neither_too_safe_nor_too_risky(mw, right):
    assert check("11.3", rb.Unit(mw, 1 - 163.54 / mw)).correct is right
