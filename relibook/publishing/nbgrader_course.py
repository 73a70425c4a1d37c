"""The homework as one nbgrader assignment for the whole class.

The notebook is the same whatever the roster and the seed, so a late student changes nothing that was
handed out. It holds no answer, not even in the hidden tests, which nbgrader prints in its feedback.
They read the answers from the course's source folder.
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

# nbgrader copies all of source/NAME to the students, and beside their code as it runs, except the
# notebooks of a subfolder. So the names and answers are kept in such a notebook, as its metadata.
KEYS = "marking/keys.ipynb"

# nbgrader reads this as well as nbgrader_config.py, which is left to the lecturer.
# Lecturers' courses hold these names, so they must stay.
_SETTINGS = {
    "GenerateAssignment": {"exporter_class": "relibook.publishing.nbgrader_steps.Release"},
    "Autograde": {"exporter_class": "relibook.publishing.nbgrader_steps.Marking"},
    "ExportApp": {"plugin_class": "relibook.publishing.nbgrader_steps.Grades"},
}

_INTRODUCTION = """# Homework

Write your id between the quotation marks below, and run all the cells to see your own questions. \
Give each answer to at least four significant digits."""

_SET_UP = """import hashlib
import json
import os
from numbers import Real
from pathlib import Path

from IPython.display import HTML


def question(number):
    file = json.loads(Path("questions.json").read_text(encoding="utf-8"))
    code = hashlib.sha256((file["salt"] + str(student_id).strip()).encode()).hexdigest()[:16]
    if code not in file["questions"]:
        return HTML("<b>Write your id in the first cell, exactly as on the class list, and run it.</b>")
    return HTML(file["questions"][code][number - 1])


def expect_a_number(name):
    if not isinstance(globals().get(name), Real):
        # An error would stop Run All, so only nbgrader gets one.
        assert "NBGRADER_EXECUTION" not in os.environ, f"{name} is not a number."
        print(f"Not answered yet: {name} must be one number.")"""

_ANSWER = """# Replace the lines below with: answer_{i} = your number
### BEGIN SOLUTION
answer_{i} = ...
### END SOLUTION"""

# The owner is known from nbgrader's folder, which a student cannot choose.
_TEST = """expect_a_number("answer_{i}")
### BEGIN HIDDEN TESTS
def _mark():
    import json, math, pathlib

    here = pathlib.Path.cwd()  # COURSE/autograded/STUDENT/ASSIGNMENT
    owner = here.parent.name
    assert str(student_id).strip() in (owner, ""), "The id in this notebook is not that of its owner."
    file = next(here.parents[2].glob(f"*/{{here.name}}/{keys}"))
    key = json.loads(file.read_bytes())["metadata"]["students"][owner]["answers"][{i} - 1]
    assert math.fabs(float(answer_{i}) - key) <= {tolerance} * math.fabs(key), "That is not the answer."


_mark()
### END HIDDEN TESTS"""


def _cell(source: str, name: str, *, solution: bool = False, points: int = 0) -> Any:
    """A cell that nbgrader tracks. It refuses a change of these names once work has been marked."""
    marks = {"grade_id": name, "grade": points > 0, "solution": solution, "locked": not solution}
    marks |= {"schema_version": 3, "task": False} | ({"points": points} if points else {})
    go_on = {"tags": ["raises-exception"]} if solution else {}  # Run All passes an error here
    return new_code_cell(source, id=name, metadata={"nbgrader": marks} | go_on)


def _plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\`*_\[\]<>&$~#]", lambda m: f"&#{ord(m[0])};", " ".join(text.split()))


def _check_names(name: str, students: list[str]) -> None:
    if not re.fullmatch(r"\w[\w-]{0,60}", name):
        raise InputError(f"{name!r} cannot name an assignment. Use letters, digits, - and _.")
    for student in students:
        if re.search(r"[/\\+*?\[]|^\.", student):
            raise InputError(
                f"nbgrader cannot have a folder for the id {student!r}. Use its login name."
            )


def _notebook(kinds: list[Kind]) -> str:
    cells = [
        new_markdown_cell(_INTRODUCTION, id="introduction"),
        new_code_cell('student_id = ""', id="student"),
        _cell(_SET_UP, "set-up"),
    ]
    for i, kind in enumerate(kinds, 1):
        title = f"## {i}. {_plain(kind.title)} (lesson {kind.lesson:02})"
        cells += [
            new_markdown_cell(title, id=f"title-{i}"),
            _cell(f"question({i})", f"question-{i}"),
            _cell(_ANSWER.format(i=i), f"answer-{i}", solution=True),
            _cell(_TEST.format(i=i, keys=KEYS, tolerance=TOLERANCE), f"mark-{i}", points=1),
        ]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel}))


def _questions(work: dict[str, Homework], name: str, seed: int) -> str:
    """Everyone's questions, each under a salted hash of the id, so that it is no class list."""
    # Students see the salt. A slow hash makes it a worse way to guess the seed than their own numbers.
    salt = hashlib.pbkdf2_hmac("sha256", str(seed).encode(), name.encode(), 100_000, 16).hex()
    questions = {
        hashlib.sha256((salt + student).encode()).hexdigest()[:16]: [
            Document((*p.question, *[f"Answer in {p.unit}."] * bool(p.unit))).to_html()
            for _, p in own
        ]
        for student, own in work.items()
    }
    return json.dumps({"salt": salt, "questions": questions}, sort_keys=True)


def _keys(work: dict[str, Homework], roster: dict[str, str]) -> str:
    students = {
        student: {"name": roster[student], "answers": [float(f"{p.answer:.8g}") for _, p in own]}
        for student, own in work.items()
    }
    note = "This file's metadata holds the class's names and answers. Never hand it out."
    cells = [new_markdown_cell(note, id="note")]
    return nbformat.writes(new_notebook(cells=cells, metadata={"students": students}))


def assignment(
    kinds: list[Kind], work: dict[str, Homework], name: str, *, roster: dict[str, str], seed: int
) -> dict[str, str]:
    """The files of an nbgrader course that holds this one assignment, by their paths."""
    _check_names(name, list(work))
    return {
        "nbgrader_config.json": json.dumps(_SETTINGS, indent=2),
        f"source/{name}/{name}.ipynb": _notebook(kinds),
        f"source/{name}/questions.json": _questions(work, name, seed),
        f"source/{name}/{KEYS}": _keys(work, roster),
    }
