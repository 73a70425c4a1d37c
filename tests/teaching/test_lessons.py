"""The lessons as a student meets them: their form, their links, and every exercise."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest

import relibook as rb
from relibook.authoring import Choice, Function
from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.authoring.verdicts import Number
from relibook.studies.wind_scenarios import scenario
from relibook.teaching import check

ROOT = Path(__file__).parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name[:2])


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


@each_lesson
def test_stored_form(path):
    notebook, code = nbformat.read(path, 4), cells(path, "code")
    assert "widgets" not in notebook.metadata
    assert not any(cell.metadata.get("tags") or "NBVAL" in cell.source.upper() for cell in code)
    outputs = [output for cell in code for output in cell.outputs]
    data = [output.data for output in outputs if "data" in output]
    assert not any("widget" in kind for bundle in data for kind in bundle)
    assert any(d["text/plain"].startswith("Panel") and "image/png" in d for d in data)
    text = "".join([d["text/plain"] for d in data] + [output.get("text", "") for output in outputs])
    assert not re.search(r"np\.float|np\.int|<Axes|dtype|\.\d{11}", text)
    pictures = [d["text/plain"] for d in data if "image/png" in d]
    assert all(re.match(r"(Figure|Panel): .{20}", alt) for alt in pictures)
    assert len(set(pictures)) == len(pictures)


@each_lesson
def test_a_lesson_has_a_diagram_enough_exercises_and_folds_its_prediction(path):
    lesson, every = int(path.name[:2]), nbformat.read(path, 4).cells
    code = "\n".join(cell.source for cell in cells(path, "code"))
    assert "diagrams." in code
    expected = [EXERCISES[number]() for number in EXERCISES if number.startswith(f"{lesson}.")]
    assert len(expected) >= (1 if lesson == 0 else 8 if lesson < 10 else 6)
    if lesson:
        assert 3 * sum(not isinstance(e, Number) or bool(e.tolerance) for e in expected) >= len(
            expected
        )
    assert lesson in (0, 15) or f"practice({lesson}" in code
    for i, cell in enumerate(every):
        if "**Predict first" in cell.source:
            assert (
                next(c for c in every[i + 1 :] if c.cell_type == "markdown").source[:9]
                == "<details>"
            )


@pytest.mark.parametrize(
    "path", [*LESSONS, *ROOT.glob("*.md"), *ROOT.glob("d*/*.md")], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    def text(file):
        if file.suffix == ".ipynb":
            return "\n".join(cell.source for cell in cells(file, "markdown"))
        return file.read_text(encoding="utf-8")

    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(path)):
        file = path.parent / target if target else path
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(file), re.MULTILINE)
            assert anchor.lower() in [heading.lower().replace(" ", "-") for heading in headings]


@each_lesson
def test_every_folded_solution_passes_its_check(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    names, solved = {}, []
    with plt.rc_context(), np.printoptions(), pd.option_context("display.float_format", None):
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
                plt.close("all")
            elif "<summary>Solution" in cell.source:
                *working, last = re.search(r"```python\n(.*)\n```", cell.source, re.S)[1].split(
                    "\n"
                )
                exec("\n".join(working), names)
                verdict = eval(last, names)
                assert verdict, verdict
                solved.append(verdict.title.removeprefix("Exercise "))
        pd.reset_option("^display")
    assert solved == [
        number for number in EXERCISES if int(number.split(".")[0]) == int(path.name[:2])
    ]


@pytest.mark.parametrize("number", EXERCISES)
def test_wrong_answers_fail_and_slips_are_named(number):
    assert check(number, ...).correct is None
    for nonsense in ("text", None, float("nan"), True, [1, 2], -7):
        assert check(number, nonsense).correct is False
    expected = EXERCISES[number]()
    if isinstance(expected, Number):
        assert not check(number, expected.value * 1.3)
        assert check(number, float(f"{expected.value:.3g}"))
        assert "?" in check(number, expected.value * 1000).message
        for advice, value in expected.slips.items():
            assert "?" in advice and advice in check(number, value).message
    elif isinstance(expected, Choice):
        assert [option for option in expected.reasons if check(number, option)] == [expected.right]
    elif isinstance(expected, Function):
        assert check(number, expected.right)
        for advice, wrong in expected.slips.items():
            assert "?" in advice and advice in check(number, wrong).message


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_of_problem_asks_about_its_slips(name):
    slips = [KINDS[name].problem(seed, "student").slips for seed in range(30)]
    assert sum(map(bool, slips)) > 25 and all("?" in advice for each in slips for advice in each)


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("1.4", [rb.Unit(100, 0.02, count=2)], "0.0004"),
        ("1.4", [rb.Unit(100, 0)], "outage rate"),
        ("1.4", [rb.Unit(100, 0.02, count=3)], "at most"),
        ("3.4", [rb.Unit(170, 0.05)], "28.4"),
        ("5.4", rb.Unit(190, 0.05), "above"),
        ("6.4", rb.sample(rb.rbts(), 100_000, seed=1), "more than 10 %"),
        ("9.4", scenario(2, turbines=500), "above"),
        ("9.4", rb.rts79(), "Start from"),
        ("11.3", rb.Unit(322.9, 0.4936), "4.96"),
        ("11.3", rb.Unit(110, 0), "mean output"),
        ("12.3", rb.Storage(150, 600, 0.85), "under 150"),
        ("13.3", {"Coal 350": range(1, 6)}, "in a row"),
        ("15.3", rb.Unit(95, 0.05), "11.19"),
        ("15.3", [rb.Unit(10, 0.05, count=10)], "at most"),
    ],
)
def test_open_exercises_refuse_designs_that_miss(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message
