"""A lecturer's own exercises, panels and problems."""

import csv
import re
import shlex
from pathlib import Path

import pytest

import relibook as rb
from relibook.authoring import Choice, Dice, Number, Panel, Problem, exercise, problem, slider
from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.cli import main
from relibook.teaching import check

PAGE = (Path(__file__).parents[2] / "docs/authoring.md").read_text(encoding="utf-8")
CODE = re.findall(r"```python\n(.*?)```", PAGE, re.S)


@pytest.fixture(autouse=True)
def leave_the_course_as_it_was():
    before = dict(EXERCISES), dict(KINDS)
    yield
    for table, content in zip((EXERCISES, KINDS), before, strict=True):
        table.clear()
        table.update(content)


def test_the_page_runs_in_a_notebook():
    names = {}
    for code in CODE:
        exec(code, names)
    panel = eval(re.search(r"^Panel\(.*", PAGE, re.M)[0], names)
    panel.set(q=0.1)
    assert panel.summary == "Both are down with probability 0.01"


def test_the_page_sets_homework_from_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my_course.py").write_text("\n".join(CODE), encoding="utf-8")
    Path("class.csv").write_text("id,name\n1,Test Student\n")
    assert main(shlex.split(re.search(r"^relibook (homework.*)", PAGE, re.M)[1])) == 0
    (row,) = csv.DictReader(Path("week3/answers.csv").read_text("utf-8-sig").splitlines())
    q = float(re.search(r"probability (0\.\d+)", Path("week3/sheets/1.html").read_text())[1])
    assert (row["kind"], float(row["answer"])) == ("spare-line", pytest.approx(q * q))


def test_running_a_cell_again_replaces_its_exercise():
    for value in (1, 2):
        exercise("mine.1")(lambda value=value: Number(value, "Count."))
    assert check("mine.1", 2) and not check("mine.1", 1)


def test_a_panel_with_no_limits_or_colours_set_forgets_its_earlier_pictures():
    def draw(axes, q):
        axes.bar(["one", "two"], [q, 2 * q])
        axes.plot([0, 1], [q, q])
        return "Title"

    panel = Panel(draw, {"q": slider("q", 1, 1, 9, 1)})
    first = bytes(panel.picture.value)
    panel.set(q=9)
    assert panel.figure.axes[0].get_ylim()[1] > 18
    panel.set(q=1)
    assert bytes(panel.picture.value) == first


def test_a_choice_gives_the_reason_for_each_option():
    exercise("mine.2")(lambda: Choice("b", {"a": "Tempting.", "b": "Because."}))
    assert check("mine.2", " (B) ").message == "correct. Because."
    assert check("mine.2", "a").message == "not yet. Tempting."
    assert '"a", "b"' in check("mine.2", 3).message


@pytest.mark.parametrize(
    "mistake, message",
    [
        (lambda: exercise("1.1")(lambda: Number(1, "")), "already has"),
        (lambda: problem("binomial", 2, "Mine")(lambda dice: None), "already has"),
        (lambda: exercise(lambda: 1), "Name the exercise"),
        (lambda: problem("two words", 2, "Mine"), "one word"),
        (lambda: Number("0.5", "Hint."), "must be a number"),
        (lambda: Number(0.5, "Hint.", {0.1: "Did you add?"}), "advice first"),
        (lambda: Choice("c", {"a": "", "b": ""}), "Choose from"),
        (lambda: Problem("Ask.", "Work.", float("nan")), "finite"),
        (lambda: Problem(["Ask.", 3], "Work.", 1), "text or a DataFrame"),
        (lambda: Dice(1, "1", "x").roll(5, 1), "5 or more"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(rb.InputError, match=message):
        mistake()


def test_a_mistake_inside_an_exercise_names_its_file_and_line(tmp_path):
    code = "@exercise('mine.3')\ndef broken():\n    return Number(1 / 0, '')\n"
    exec(compile(code, "my_course.py", "exec"), {"exercise": exercise, "Number": Number})
    with pytest.raises(rb.InputError, match="my_course.py, line 3"):
        check("mine.3", 1)
    exercise("mine.4")(lambda: 0.5)
    with pytest.raises(rb.InputError, match="Number"):
        check("mine.4", 1)
