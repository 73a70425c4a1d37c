"""Lessons 03 and 04: their answers by another method, and the figures in their text."""

import numpy as np
import pytest

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.teaching import check

PLANT = rb.cases.three_unit_plant()


@pytest.mark.parametrize(
    "number, by_hand",
    [
        ("3.1", 17.52),
        ("3.2", 0.42),
        ("3.5", 0.07 * 2190 * 0.75 + 0.03 * (6132 + 7008) / 2),
        ("4.1", 197_000),
        ("4.2", 0.0098 * 197_000 + 0.0198 * 514_500 + 0.0002 * 1_390_500),
        ("4.4", 3861.2 + 26_017.2 + 438),
        ("4.5", 2 * (6132 - 1752 * 26 / 50)),
    ],
)
def test_answers_agree_with_arithmetic(number, by_hand):
    assert EXERCISES[number]().value == pytest.approx(by_hand)


def test_the_functions_agree_with_the_exact_method():
    loads, unit = np.array([30, 100, 140, 70]), rb.Unit(100, 0.2)
    result = rb.exact(rb.System(unit, rb.Load(loads)))
    lole = EXERCISES["3.7"]().right(np.array([100, 0]), np.array([0.8, 0.2]), loads)
    assert lole == pytest.approx(result.lole)
    assert EXERCISES["4.7"]().right(100, 0.2, loads) == pytest.approx(result.eens)


def test_the_mended_workings_give_the_exact_values():
    pair = rb.System(rb.Unit(100, 0.1, count=2), rb.DurationCurve([160, 70], [0, 8760]))
    single = rb.System(rb.Unit(80, 0.05), rb.DurationCurve([100, 40], [0, 8760]))
    assert round(rb.exact(pair).lole) == 1139
    assert rb.exact(single).eens == pytest.approx(58_400)


def test_twice_the_size_keeps_lole_and_doubles_eens():
    units = [rb.Unit(2 * unit.capacity_mw, unit.outage_rate) for unit in PLANT.units]
    before, after = rb.exact(PLANT), rb.exact(rb.System(units, PLANT.load.with_peak(900)))
    assert (after.lole, after.eens) == pytest.approx((before.lole, 2 * before.eens))


@pytest.mark.parametrize("peak_mw, factor", [(450, 2), (250, 4)])
def test_doubling_the_outage_rates(peak_mw, factor):
    system = PLANT.with_peak(peak_mw)
    ratio = rb.exact(system.with_outage_factor(2)).lolp / rb.exact(system).lolp
    assert ratio == pytest.approx(factor, rel=0.02)


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("3.4", [rb.Unit(50, 0.05, count=4)], "more than 170"),
        ("3.4", [rb.Unit(170, 0)], "0.05"),
        ("3.8", 100, "could serve"),
        ("3.8", 250, "above 3"),
        ("3.8", 1000, "450"),
        ("4.9", 100, "pay for themselves"),
        ("4.9", 150, "cost more"),
        ("4.9", 1000, "never be used"),
    ],
)
def test_designs_refuse_too_little_and_too_much(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message


def test_sizes_near_the_cheapest_pass():
    assert all(check("4.9", mw) for mw in (110, 122.5, 130))
