"""What the checker says."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell

import relibook as rb
from relibook.authoring import Design, Function, Number
from relibook.authoring.problems import KINDS
from relibook.authoring.verdicts import judge
from relibook.teaching import check, practice


def said(expected, answer):
    return judge("", expected, answer).message


@pytest.mark.parametrize(
    "answer",
    ["0,025", " 0.025 ", "2.5 %", "2,5%", "1/40", "2.5e-2", [0.025], np.array([[0.025]])]
    + [pd.Series([0.025]), Fraction(1, 40), Decimal("0.025"), np.float32(0.025), {"q": 0.025}],
    ids=repr,
)
def test_a_right_answer_in_another_form_is_accepted(answer):
    assert check("1.1", answer)


@pytest.mark.parametrize(
    "answer, advice",
    [
        ((9, 39), "decimal point"),
        (rb.exact(rb.rts79()), "by adding .lole."),
        (rb.exact(rb.rbts()), ".lole or .eens"),
        (pd.Series([9, 0.39418]), "their sum"),
        ([1.0, 9.39418], "Pick the one"),
        (pd.Series([1]).sum, "brackets"),
        (None, "return"),
        ("about nine", "text"),
        ("1.2.3", "text"),
        (float("nan"), "NaN"),
        (10**400, "Hint."),
        (9.4, "more digits"),
        (9, "more digits"),
        (9.3, "more digits"),
        (9.42, "8760"),
        (9.45, "close"),
        (9.39418 / 24, "hours and days?"),
        (1.37, "Days?"),
        (1.4, "Days?"),
        (rb.Estimate(9.2, 0.2), "simulation?"),
    ],
    ids=lambda value: f"{value!r:.20}",
)
def test_other_answers_hear_what_to_change(answer, advice):
    assert advice in said(Number(9.39418, "Hint.", {"Days?": 1.36886}), answer)


def test_an_estimate_is_judged_by_its_error():
    expected = Number(10, "Hint.", {"Did you forget the wind?": 10.25}, stderr=0.1)
    assert judge("", expected, 10.14) and judge("", expected, rb.Estimate(10.25, 0.1))
    assert "wind" in said(expected, 10.25) and "wind" in said(expected, 10.4)
    assert not judge("", expected, rb.Estimate(10.2, 0.01))
    assert "too large" in said(expected, rb.Estimate(10, 3))


def test_a_design_may_come_in_or_out_of_a_list():
    unit = rb.Unit(100, 0.1)
    one, several = (Design(kind, lambda given: None) for kind in (rb.Unit, list))
    assert judge("", one, [unit]) and judge("", several, unit) and judge("", several, (unit, unit))
    assert "rb.Unit" in said(one, 100) and "what you add" in said(one, rb.rbts())


def test_a_function_is_tried_on_each_case():
    expected = Function(lambda a, b: a * b, [(2, 2), (2, 3)], "Hint.", {"Add?": lambda a, b: a + b})
    assert judge("", expected, lambda a, b: b * a)
    assert "(2, 3) gives 5, which is not right. Add?" in said(expected, lambda a, b: a + b)
    assert "ZeroDivisionError" in said(expected, lambda a, b: a / 0)
    assert "return" in said(expected, lambda a, b: None)
    assert "no brackets" in said(expected, 4)


@pytest.mark.parametrize("lesson", sorted({kind.lesson for kind in KINDS.values()}))
def test_practice_accepts_the_answer_of_its_own_working(lesson, capsys):
    tasks = [practice(lesson, seed=seed) for seed in range(8)]
    assert repr(tasks[0]) in capsys.readouterr().out
    assert repr(practice(lesson, seed=0)) == repr(tasks[0]) and len(set(map(repr, tasks))) > 5
    for task in tasks:
        answer = float(task.working.blocks[-1].split()[1])
        assert task.check(answer) and not task.check(1.02 * answer + 1e-9)
        assert task.check(...).correct is None


def test_practice_names_the_lessons_that_have_it():
    with pytest.raises(rb.InputError, match="Choose from 1, 2, 3"):
        practice(0)


def test_bad_input_in_a_notebook_shows_the_line_and_the_message(capsys):
    shell = InteractiveShell(colors="nocolor")
    shell.run_cell("import relibook as rb\ndef plant():\n    return rb.Unit(100, 5)\n\nplant()")
    lines = capsys.readouterr().out.strip().splitlines()
    assert len(lines) <= 8 and "For 5 %, write 0.05" in lines[-1]
    assert any("return rb.Unit(100, 5)" in line for line in lines)
