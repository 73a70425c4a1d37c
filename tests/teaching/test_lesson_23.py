"""Lesson 23: its answers against a list of every state of every unit, and against sampling."""

from itertools import product
from math import prod

import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels


@pytest.fixture(scope="module")
def lesson():
    return defined_by(23)


def states(units):
    for up in product((0, 1), repeat=len(units)):
        pairs = list(zip(up, units, strict=True))
        yield sum(u * mw for u, (mw, _) in pairs), prod(1 - q if u else q for u, (_, q) in pairs)


def listed(own, own_load, other, other_load, tie):
    """An area's LOLP and expected MW short. Units and lines are lists of (MW, outage rate)."""
    lolp = short = 0
    for (a, pa), (b, pb), (t, pt) in product(states(own), states(other), states(tie)):
        lacks = own_load - a - (min(b - other_load, t) if b > other_load else 0)
        if lacks > 0:
            lolp, short = lolp + pa * pb * pt, short + pa * pb * pt * lacks
    return lolp, short


def small_north(north_q, south_q, tie_mw=10, tie_q=0):
    return listed([(10, north_q)] * 3, 20, [(20, south_q)] * 2, 20, [(tie_mw, tie_q)])[0]


def answer(number):
    return EXERCISES[number]().value


@pytest.mark.parametrize("tie_mw", [0, 5, 10, 20, 40])
def test_the_method_by_hand(lesson, tie_mw):
    assert lesson["north_lolp"](lesson["joint"], tie_mw) == approx(small_north(0.1, 0.1, tie_mw))


def test_a_tie_that_fails(lesson):
    assert lesson["by_hand"] == approx(small_north(0.1, 0.1, tie_q=0.05))


def test_storms_change_the_joint_table_and_not_its_marginals(lesson):
    weather, shared, separate = {0.46: 0.1, 0.06: 0.9}, lesson["shared"], lesson["separate"]
    one = sum(p * small_north(q, q) for q, p in weather.items())
    two = sum(weather[a] * weather[b] * small_north(a, b) for a, b in product(weather, weather))
    assert [lesson["north_lolp"](table, 10) for table in (shared, separate)] == approx([one, two])
    for axis in (0, 1):
        assert shared.sum(axis) == approx(separate.sum(axis))


def test_two_rts_areas_and_the_published_value(lesson):
    study = lesson["study"].loc[[0, 100, 300, 600]]
    assert list(study.LOLE) == approx([9.394175, 4.497744, 1.102509, 0.489733], abs=5e-7)
    assert list(study.EENS) == approx([1176.2985, 527.4990, 124.3087, 61.5586], abs=5e-5)
    at_peak = lesson["tied"](lesson["rts"], lesson["always_at_peak"], 600)
    assert at_peak.lole_days == approx(0.27404, abs=5e-6)


def test_the_storm_over_both_areas_agrees_with_sampling(lesson):
    stormy = lesson["stormy"]
    pair = rb.Interconnection(stormy, stormy, rb.Unit(600, 0))
    sampled = rb.sample(pair, 200_000, seed=1).areas[0].lole
    assert lesson["tied"](stormy, stormy, 600).lole == approx(sampled, abs=3 * sampled.stderr)


def test_the_numerical_answers():
    assert answer("23.1") == approx(12 / (12 + 10 + 18))
    assert answer("23.3") == approx(listed([(20, 0.1)] * 2, 20, [(10, 0.1)] * 3, 20, [(10, 0)])[1])
    lines = rb.Interconnection(rb.rts79(), rb.rts79(), rb.Unit(300, 0.05, count=2))
    assert answer("23.4") == approx(rb.exact(lines).areas[0].lole)
    a, b = [(10, 0.02)] * 5 + [(25, 0.02)], [(10, 0.02)] * 4 + [(20, 0.02)]
    assert answer("23.6") == approx(listed(a, 50, b, 40, [(10, 0)])[0])


def test_the_rule_as_a_function():
    assert check("23.2", lambda own, other, tie: listed([], -own, [], -other, [(tie, 0)])[1])


def test_only_the_cheapest_tie_passes():
    assert [mw for mw in range(-100, 800, 50) if check("23.7", mw)] == [300]
    assert "both areas" in check("23.7", 200).message
    assert "costs more" in check("23.7", 400).message


def test_a_neighbour_far_away_helps_more(lesson):
    rts = lesson["rts"]
    far = rts.with_load(rb.Load(np.roll(rts.load.mw, 12)))
    assert 0 < lesson["tied"](rts, far, 600).lole < lesson["study"].LOLE[600]


@pytest.mark.parametrize(
    "tie_mw, rate, peak", [(300, 0, 2850), (25, 0.01, 2900), (800, 0.2, 3000), (800, 0, 2600)]
)
def test_the_panel_agrees_with_the_library(tie_mw, rate, peak):
    panel, areas = panels.tie_line(), (rb.rts79(), rb.rts79().with_peak(peak))
    panel.set(tie_mw=tie_mw, rate=rate, south_peak_mw=peak)
    heights = [bar.get_height() for bar in panel.figure.axes[1].patches]
    tied = rb.exact(rb.Interconnection(*areas, rb.Unit(tie_mw, rate))).areas
    assert heights[::2] == approx([rb.exact(area).lole_days for area in areas])
    assert heights[1::2] == approx([result.lole_days for result in tied])
    assert max(heights) < 0.92 * panel.figure.axes[1].get_ylim()[1]


@pytest.mark.parametrize("seed", range(20))
def test_the_homework(seed):
    task = KINDS["tie-line"].problem(seed, "student")
    size, (north_mw, south_mw), (qn, qs, qt) = task.given
    lolp, _ = listed([(size, qn)] * 3, north_mw, [(size, qs)] * 3, south_mw, [(size, qt)])
    assert task.answer == approx(lolp)
    assert len(task.slips) >= 4
