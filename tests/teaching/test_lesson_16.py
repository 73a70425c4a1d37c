"""Lesson 16: its values, and its methods against enumeration and simulation."""

import itertools
import math
from pathlib import Path

import nbformat
import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels
from relibook.teaching.lessons.l16_conditional_probability import _bayes, _lole

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "16-conditional-probability.ipynb"


def conditional(rates, event, known):
    """P(event | known), from a list of every outcome of independent trials."""
    weights = {
        state: math.prod(q if on else 1 - q for q, on in zip(rates, state, strict=True))
        for state in itertools.product((True, False), repeat=len(rates))
        if known(state)
    }
    return sum(w for state, w in weights.items() if event(state)) / sum(weights.values())


def short(sizes, load):
    return lambda down: sum(mw for mw, out in zip(sizes, down, strict=True) if not out) < load


def test_the_notebook_before_its_last_section():
    names = defined_by(16, until="## Try it")
    assert names["posterior"][0] == approx(0.047210, abs=5e-7)
    faults = names["fault"][names["alarm"]]
    assert faults.mean() == approx(0.047210, abs=4 * faults.std() / len(faults) ** 0.5)
    for i, name in enumerate(["G1", "G2", "G3"]):
        listed = conditional((0.01, 0.02, 0.05), lambda s, i=i: s[i], short((100, 150, 50), 200))
        assert names["given"](names["states"][name] == "down", names["loss"]) == approx(listed)


@pytest.mark.parametrize(
    "mw, q, down, up, posterior",
    [
        (400, 0.12, 60.6672, 2.40239, 0.774956),
        (350, 0.08, 62.9997, 4.73283, 0.536500),
        (12, 0.02, 10.3563, 9.37454, 0.022048),
    ],
)
def test_one_named_rts_unit(mw, q, down, up, posterior):
    rest = rb.rts79().without(mw)
    assert (_lole(rest), _lole(rest, mw)) == approx((down, up), rel=5e-6)
    assert rb.exact(rest.with_units(rb.Unit(mw, 0))).lole == approx(up, rel=5e-6)
    assert q * _lole(rest) + (1 - q) * _lole(rest, mw) == approx(rb.exact(rb.rts79()).lole)
    assert _bayes(q, _lole(rest), _lole(rest, mw)) == approx(posterior, abs=5e-7)


def test_at_least_one_large_unit():
    cells = nbformat.read(NOTEBOOK, 4).cells
    printed = "".join(out.get("text", "") for cell in cells for out in cell.get("outputs", []))
    assert "22.56%" in printed and "98.30%" in printed
    rts = rb.rts79()
    share = 1 - 0.88**2 * _lole(rts.without(400, count=2), 800) / _lole(rts)
    assert share == approx(0.9830, abs=5e-5)


def test_both_large_units_against_simulation():
    rts, rng, n = rb.rts79(), np.random.default_rng(16), 200_000
    down = {u.capacity_mw: rng.binomial(u.count, u.outage_rate, n) for u in rts.units}
    available = rts.capacity_mw - sum(mw * count for mw, count in down.items())
    hours = 8736 - np.searchsorted(np.sort(rts.load.mw), available, side="right")
    both = down[400] == 2
    share = hours[both].sum() / hours.sum()
    error = np.linalg.norm(hours * (both - share)) / hours.sum()
    assert error < 0.01
    assert EXERCISES["16.9"]().value == approx(share, abs=4 * error)


def test_the_folded_prediction():
    panel = panels.fault_alarm()
    for prior, hit, false, shown in [
        (0.001, 0.99, 0.02, "0.0472"),
        (0.001, 1.0, 0.02, "0.0477"),
        (0.001, 0.99, 0.01, "0.0902"),
        (0.1, 0.99, 0.02, "0.846"),
    ]:
        panel.set(prior=prior, hit=hit, false=false)
        assert panel.summary.endswith(shown)


def test_the_design_refuses_too_little_and_too_much():
    assert check("16.6", 0.00084) and check("16.6", 0.00095)
    assert "below" in check("16.6", 0.001).message
    assert all("paying" in check("16.6", false).message for false in (0, 0.0008))


@pytest.mark.parametrize("seed", range(25))
def test_homework_by_enumeration(seed):
    alarm = KINDS["false-alarm"].problem(seed, "student")
    listed = conditional(alarm.given, lambda s: s[0], lambda s: s[1] if s[0] else s[2])
    assert alarm.answer == approx(listed)
    plant = KINDS["which-unit"].problem(seed, "student")
    sizes, rates, load = plant.given
    assert plant.answer == approx(conditional(rates, lambda s: s[1], short(sizes, load)))
