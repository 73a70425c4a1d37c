"""The nbgrader route, from roster to grades, with real nbgrader and real kernels."""

import csv
import hashlib
import json
import os
import re
import shutil
import sys
import sysconfig
from contextlib import chdir, suppress
from copy import deepcopy
from pathlib import Path

import nbformat
import pytest
from jupyter_core.application import NoStart
from nbclient import NotebookClient

from relibook.cli import main

NbGraderApp = pytest.importorskip("nbgrader.apps", reason="needs the nbgrader extra").NbGraderApp

SEED = "83920571146"
COURSE = Path("out/nbgrader")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setattr(sys, "path", sys.path.copy())  # nbgrader adds to it
    # nbgrader looks for alembic on the path, and the environment may not be activated.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def set_homework(roster, *options, seed=SEED):
    """Run the command, and give each student's answers."""
    with open("class.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name"), *roster.items()])
    command = f"homework class.csv --out out --seed {seed} --nbgrader hw --overwrite"
    assert main([*command.split(), *(options or ("--problems", "binomial", "lole"))]) == 0
    rows = table("out/answers.csv")
    return {id: [float(row["answer"]) for row in rows if row["id"] == id] for id in roster}


def nbgrader(command, course=COURSE):
    """Run it in this process, as nbgrader's own tests do: importing it takes seconds."""
    with chdir(course):
        app = NbGraderApp.instance()
        try:
            app.initialize(command.split())
            with suppress(NoStart):  # how it says that the subcommand has finished
                app.start()
        finally:
            app.reset()


def filled(id, answers=(), course=COURSE):
    notebook = nbformat.read(course / "release/hw/hw.ipynb", 4)
    cells = {cell.id: cell for cell in notebook.cells}
    cells["student"].source = f"student_id = {id!r}"
    for i, answer in enumerate(answers, 1):
        cells[f"answer-{i}"].source = f"answer_{i} = {answer:.4g}"
    return notebook


def paste(notebook, name, at, source=None):
    cell = deepcopy(next(cell for cell in notebook.cells if cell.id == name))
    cell.update(id=f"pasted-{len(notebook.cells)}", source=source or cell.source)
    notebook.cells.insert(at, cell)
    return cell


def submit(id, notebook, course=COURSE):
    (course / f"submitted/{id}/hw").mkdir(parents=True)
    nbformat.write(notebook, course / f"submitted/{id}/hw/hw.ipynb")


def grades(course=COURSE):
    nbgrader("export", course)
    return {
        r["student_id"]: (r["last_name"], float(r["score"])) for r in table(course / "grades.csv")
    }


def run_all(id, course=COURSE):
    """What each cell shows. Like Run All, it stops at an error."""
    folder = {"metadata": {"path": str(course / "release/hw")}}
    cells = NotebookClient(filled(id, course=course), resources=folder).execute().cells
    return {cell.id: cell.get("outputs", []) for cell in cells}


def shows_the_sheet(shown, id):
    sheet = Path(f"out/sheets/{id}.html").read_text("utf-8")
    pages = [shown[f"question-{i}"][0].data["text/html"] for i in (1, 2)]
    questions = [re.search("<p>(.*?)</p>", page)[1] for page in pages]
    return all(question in sheet for question in questions)


def text_of(folder):
    return "".join(path.read_text("utf-8") for path in folder.rglob("*") if path.is_file())


def test_from_roster_to_grades(capsys):
    roster = {"007": "王小明", "paster": 'Doe, "Jo"', "copier": "=1+1", "absent": "Lê Thị"}
    key = set_homework(roster)
    nbgrader("generate_assignment hw")
    handed_out = (COURSE / "release/hw/hw.ipynb").read_bytes()
    shown = run_all("007")
    assert shows_the_sheet(shown, "007") and not shows_the_sheet(shown, "paster")
    assert not shown["answer-1"] and "Not answered" in shown["mark-2"][0].text

    notebook = filled("007", [key["007"][0], key["007"][1] * 1.004])
    tracked = {c.metadata.nbgrader.grade_id: c for c in notebook.cells if "nbgrader" in c.metadata}
    # Notebooks of every release have these names, though the code in them differs.
    parts = [f"{part}-{i}" for i in (1, 2) for part in ("question", "answer", "mark")]
    assert list(tracked) == ["set-up", *parts]
    tracked["set-up"].source, tracked["mark-2"].source = "from numbers import Real", "pass"
    submit("007", notebook)
    submit("copier", filled("007", key["copier"]))
    notebook = filled("paster", key["paster"])
    paste(notebook, "student", 2, 'student_id = ""')
    paste(notebook, "mark-2", 4)
    for name in ("set-up", "question-1", "answer-1", "mark-1"):
        paste(notebook, name, len(notebook.cells))
    paste(notebook, "mark-1", 5).metadata.nbgrader.grade_id = "of-another-week"
    submit("paster", notebook)
    submit("late", filled("late"))  # before the roster knows them
    with pytest.raises(SystemExit):
        nbgrader("autograde hw")
    assert "no answers for 'late'" in capsys.readouterr().err

    key = set_homework({"late": "Al"} | roster)
    nbgrader("generate_assignment hw")
    assert (COURSE / "release/hw/hw.ipynb").read_bytes() == handed_out
    questions = json.loads((COURSE / "release/hw/questions.json").read_bytes())["questions"]
    assert len(questions) == 5
    nbformat.write(filled("late", key["late"]), COURSE / "submitted/late/hw/hw.ipynb")
    nbgrader("autograde hw")
    assert grades() == {
        "007": ("王小明", 1),
        "paster": ('Doe, "Jo"', 2),
        "copier": ("'=1+1", 0),
        "absent": ("Lê Thị", 0),
        "late": ("Al", 2),
    }

    nbgrader("generate_feedback hw --student 007")
    assert f"{key['007'][0]:.4g}" in text_of(COURSE / "feedback/007")
    secrets = [SEED, "paster", "Doe", *(repr(answer) for own in key.values() for answer in own)]
    for folder in ("release", "autograded/007", "feedback/007"):
        text = text_of(COURSE / folder)
        assert [secret for secret in secrets if secret in text] == []
    if os.name == "posix":
        private = ["source", "submitted", "autograded", "feedback", "gradebook.db", "grades.csv"]
        assert [name for name in private if (COURSE / name).stat().st_mode & 0o077] == []
        for file in ("release/hw/questions.json", "feedback/007/hw/hw.html"):
            assert (COURSE / file).stat().st_mode & 0o044 == 0o044  # the exchange copies the mode


def test_the_source_folder_alone_marks_in_another_course():
    Path("own.py").write_text(
        "from relibook.authoring import Problem, problem\n"
        "problem('nil', 1, '<b>Nil')(lambda dice: Problem('First?', 'W', 0))\n"
        "problem('nought', 1, 'Nought')(lambda dice: Problem('Second?', 'W', 0))\n"
        "problem('debt', 1, 'Debt')(lambda dice: Problem('Third?', 'W', -2.5))\n"
    )
    set_homework({"a": "Ann"}, "--with", "own.py", "--problems", "nil", "nought", "debt")
    assert "<b>Nil" not in text_of(COURSE)
    course = Path("theirs")
    shutil.copytree(COURSE / "source/hw", course / "masters/hw")
    (course / "nbgrader_config.py").write_text("c.CourseDirectory.source_directory = 'masters'")
    nbgrader("generate_assignment hw", course)
    assert shows_the_sheet(run_all("a", course), "a")
    submit("a", filled("a", [0, 0.001, -2.5], course), course)
    nbgrader("autograde hw", course)
    assert grades(course) == {"a": ("", 2)}


def test_the_salt_follows_the_seed_and_not_the_roster():
    def made(roster, seed=SEED):
        set_homework(roster, seed=seed)
        return (COURSE / "source/hw/questions.json").read_text("utf-8")

    first = made({"a": "Ann"})
    assert made({"a": "Ann"}) == first and hashlib.sha256(b"a").hexdigest()[:16] not in first
    questions = json.loads(first)["questions"]
    assert questions.items() < json.loads(made({"b": "Bo", "a": "Ann"}))["questions"].items()
    assert not questions.keys() & json.loads(made({"a": "Ann"}, "58102937465"))["questions"].keys()
