"""The homework as one nbgrader assignment for the whole class.

A student's copy has the questions, but neither the seed nor an answer. The hidden tests hold the
answers, and learn whose work they are marking from nbgrader's folder, not from the notebook.
"""

import hashlib
import json
import re
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from ..authoring.document import Document
from ..authoring.problems import TOLERANCE, Homework, Kind
from ..model.checks import InputError

_SET_UP = """import hashlib
import json
from numbers import Real
from pathlib import Path

from IPython.display import HTML


def code(student):
    return hashlib.sha256(str(student).strip().encode()).hexdigest()[:16]


def question(number):
    questions = json.loads(Path("questions.json").read_text(encoding="utf-8"))
    if code(student_id) not in questions:
        return HTML("<b>Write your id in the first cell, exactly as on the class list, and run it.</b>")
    return HTML(questions[code(student_id)][number - 1])"""

_TEST = """assert isinstance(answer_{i}, Real), "Give one number."
### BEGIN HIDDEN TESTS
owner = code(Path.cwd().parent.name)  # autograded/STUDENT/ASSIGNMENT
assert code(student_id) == owner, "The id in this notebook is not that of its owner."
assert {close}, "That is not the answer."
### END HIDDEN TESTS"""


def _code(student: str) -> str:
    """What stands for an id in the files that students see, so that they hold no class list."""
    return hashlib.sha256(student.encode()).hexdigest()[:16]


def _cell(source: str, name: str, *, solution: bool = False, points: int = 0) -> Any:
    marks = {"grade_id": name, "grade": points > 0, "solution": solution, "locked": not solution}
    marks |= {"schema_version": 3, "task": False} | ({"points": points} if points else {})
    return new_code_cell(source, id=name, metadata={"nbgrader": marks})


def _plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\`*_\[\]<>&$~#]", lambda m: f"&#{ord(m[0])};", " ".join(text.split()))


def _close(answer: str, keys: dict[str, float]) -> str:
    """Code that is true if the answer is right."""
    if all(keys.values()):
        return f"abs({answer} / {keys}[owner] - 1) <= {TOLERANCE}"
    return f"abs({answer} - (key := {keys}[owner])) <= {TOLERANCE} * abs(key)"


def _check_names(name: str, students: list[str]) -> None:
    if not re.fullmatch(r"\w[\w-]{0,60}", name):
        raise InputError(f"{name!r} cannot name an assignment. Use letters, digits, - and _.")
    for student in students:
        if re.search(r"[/\\+*?\[]|^\.", student):
            raise InputError(
                f"nbgrader cannot have a folder for the id {student!r}. Use its login name."
            )


def assignment(
    kinds: list[Kind],
    work: dict[str, Homework],
    name: str,
    *,
    roster: dict[str, str] | None = None,
    seed: int | None = None,
) -> dict[str, str]:
    """The files of an nbgrader course that holds this one assignment, by their paths."""
    _check_names(name, list(work))
    problems = {_code(student): [problem for _, problem in own] for student, own in work.items()}
    introduction = (
        "# Homework\n\nWrite your id between the quotation marks below, and run all the cells to see "
        "your own questions. Give each answer to at least four significant digits."
    )
    cells = [
        new_markdown_cell(introduction, id="introduction"),
        new_code_cell('student_id = ""', id="student"),
        _cell(_SET_UP, "set-up"),
    ]
    for i, kind in enumerate(kinds, 1):
        keys = {code: float(f"{own[i - 1].answer:.8g}") for code, own in sorted(problems.items())}
        stub = f"### BEGIN SOLUTION\nanswer_{i} = ...\n### END SOLUTION"
        cells += [
            new_markdown_cell(
                f"## {i}. {_plain(kind.title)} (lesson {kind.lesson:02})", id=f"title-{i}"
            ),
            _cell(f"question({i})", f"question-{i}"),
            _cell(
                f"# Replace the lines below with: answer_{i} = your number\n{stub}",
                f"answer-{i}",
                solution=True,
            ),
            _cell(_TEST.format(i=i, close=_close(f"answer_{i}", keys)), f"mark-{i}", points=1),
        ]
    questions = {
        code: [
            Document((*p.question, *[f"Answer in {p.unit}."] * bool(p.unit))).to_html() for p in own
        ]
        for code, own in sorted(problems.items())
    }
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    return {
        f"source/{name}/{name}.ipynb": nbformat.writes(notebook),
        f"source/{name}/questions.json": json.dumps(questions),
    }
