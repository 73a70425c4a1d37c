"""The exercises of lessons 05 and 06, against values found in another way."""

import dataclasses

import numpy as np
import pytest

import relibook as rb
from relibook.teaching import check


@pytest.mark.parametrize(
    "number, answer",
    [
        ("5.1", 2850 * 0.88 * 0.98),
        ("5.4", rb.Unit(38, 0.05, count=5)),
        ("5.4", [rb.Unit(38, 0.05, count=5)]),
        ("5.4", [rb.Unit(95, 0.05)] * 2),
        ("5.5", 2850 * 0.881 * 0.77 * 0.80),
        ("5.6", 2250),
        ("5.9", lambda lolp, n: sum(sorted(lolp, reverse=True)[:n]) / sum(lolp)),
        ("5.10", 2680),
        ("6.3", 0.0289),
        ("6.6", lambda lolp, cov: np.ceil((1 / lolp - 1) / cov / cov)),
        ("6.8", np.ceil(np.log(0.05) / np.log(1 - 0.5 / 8736))),
        ("6.8", 55_000),
        ("6.9", 9.09),
    ],
)
def test_right_answers_pass(number, answer):
    assert check(number, answer)


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("5.2", rb.exact(rb.rts79().with_peak(2950)), ".lole_days"),
        ("5.4", [rb.Unit(95, 0.05)] * 3, "at most"),
        ("5.4", [rb.Unit(90, 0.05), rb.Unit(100, 0.05)], "same capacity"),
        ("5.4", rb.Unit(190, 0), "outage rate"),
        ("5.4", rb.rts79(), "only the units"),
        ("5.10", 2700, "above"),
        ("5.10", 2650, "10 MW more"),
        ("6.3", 0.0295, "million"),
        ("6.8", 50_000, "only"),
        ("6.8", 1_000_000, "more than is needed"),
    ],
)
def test_wrong_answers_hear_why(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message


def test_a_run_far_longer_than_needed_is_refused():
    run = rb.sample(rb.rbts(), 1000, seed=1)
    eens = float(rb.exact(rb.rbts()).eens)
    precise, wasteful = (
        dataclasses.replace(run, eens=rb.Estimate(eens, stderr=cov * eens)) for cov in (0.05, 0.01)
    )
    assert check("6.4", precise)
    assert "work needed" in check("6.4", wasteful).message


def test_units_that_share_a_random_number_give_hundreds_of_hours():
    rts = rb.rts79()
    draws = np.arange(0.005, 1, 0.01)  # every outage rate is a whole percentage
    available = sum(u.capacity_mw * u.count * (draws >= u.outage_rate) for u in rts.units)
    assert 200 < (available[:, None] < rts.load.mw).mean() * 8736 < 1000
