"""What nbgrader does differently in a course that has our nbgrader_config.json.

nbgrader imports this module, and relibook does not. Marks are right without it.
"""

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from nbconvert.exporters import NotebookExporter
from nbgrader.api import Gradebook, MissingEntry  # type: ignore[import-untyped]
from nbgrader.converters import NbGraderException  # type: ignore[import-untyped]
from nbgrader.plugins import ExportPlugin  # type: ignore[import-untyped]
from traitlets.config import Config

from .nbgrader_course import KEYS
from .sheets import as_csv
from .writing import write


def _students(source: str) -> dict[str, Any]:
    """The name and answers of each id, or nothing if this source folder is not of our making."""
    file = Path(source, KEYS)
    return json.loads(file.read_bytes())["metadata"].get("students", {}) if file.is_file() else {}


def _enrol(course: Any, students: dict[str, Any]) -> None:
    """Put names in the gradebook. One that the lecturer has entered in two parts stays."""
    with Gradebook(course.db_url, course.course_id) as book:
        known = {student.id: student for student in book.students}
        for id, student in students.items():
            old, name = known.get(id), student["name"]
            if old is None or (name and not old.first_name and old.last_name != name):
                book.update_or_create_student(id, last_name=name, first_name="")


def _close(course: Any) -> None:
    """Shut other users out of the answers, the work and the marks.

    It shuts folders, since the exchange gives feedback to students with the file's own permissions.
    """
    steps = ("source", "submitted", "autograded", "feedback")
    paths = [Path(course.root, getattr(course, f"{step}_directory")) for step in steps]
    for folder in paths:
        folder.mkdir(parents=True, exist_ok=True)
    if course.db_url.startswith("sqlite:///"):
        paths.append(Path(course.root, course.db_url.removeprefix("sqlite:///")))
    for path in paths:
        with suppress(FileNotFoundError, PermissionError):  # not made yet, or a colleague's
            path.chmod(path.stat().st_mode & ~(0o007 if course.groupshared else 0o077))


def _unmark_pasted(cells: list[Any], known: set[str]) -> None:
    """Make pasted cells ordinary. They bring their labels along, and then nbgrader marks no one."""
    labelled = [cell for cell in cells if "nbgrader" in cell.metadata]
    kept: dict[str, Any] = {}
    for cell in labelled:
        label = cell.metadata.nbgrader
        name = label.get("grade_id")
        # The last test comes after the answer. The first set-up comes before all that needs it.
        if name in known and (name not in kept or label.get("grade") or label.get("solution")):
            kept[name] = cell
    for cell in labelled:
        if kept.get(cell.metadata.nbgrader.get("grade_id")) is not cell:
            del cell.metadata["nbgrader"]


class Release(NotebookExporter):
    """For `nbgrader generate_assignment`, which makes one of these before it starts."""

    def __init__(self, parent: Any, **settings: Any) -> None:
        super().__init__(parent=parent, **settings)  # type: ignore[no-untyped-call]
        classes = [_students(source) for source in parent.assignments]
        if not all(classes):
            return
        parent.force = True  # or it would keep the questions of the earlier roster
        # Its usual blank raises an error, which a student would meet under every question.
        self.update_config(Config(ClearSolutions={"code_stub": {"python": "# YOUR CODE HERE"}}))
        if not parent.no_database:
            for students in classes:
                _enrol(parent.coursedir, students)
        _close(parent.coursedir)


class Marking(NotebookExporter):
    """For `nbgrader autograde`, which gives it each notebook to clean, and then again to run."""

    def __init__(self, parent: Any, **settings: Any) -> None:
        super().__init__(parent=parent, **settings)  # type: ignore[no-untyped-call]
        self._course = parent.coursedir

    def from_notebook_node(self, nb: Any, resources: Any = None, **settings: Any) -> Any:
        """Refuse work that has no key: a mark of 0 would be kept when the key came."""
        course, about = self._course, resources["nbgrader"]
        student, name = about["student"], about["assignment"]
        with Gradebook(course.db_url, course.course_id) as book:
            cells = book.find_notebook(about["notebook"], name).source_cells
            known = {cell.name: cell.source for cell in cells}
        source = course.format_path(course.source_directory, ".", name)
        test = known.get("mark-1", "")
        if KEYS in test:
            if student not in _students(source):
                raise NbGraderException(
                    f"{Path(source, KEYS)} has no answers for {student!r}. Correct the folder's name, "
                    "or add the student to the roster and run relibook homework again."
                )
            _close(course)
        elif _students(source) and sha256(student.encode()).hexdigest()[:16] not in test:
            # Tests made by an earlier release hold the answers themselves, under these codes.
            raise NbGraderException(
                f"The gradebook has no answers for {student!r}. Run nbgrader generate_assignment {name}."
            )
        _unmark_pasted(nb.cells, set(known))
        return super().from_notebook_node(nb, resources, **settings)  # type: ignore[no-untyped-call]


class Grades(ExportPlugin):  # type: ignore[misc]
    """For `nbgrader export`: its usual columns, safe for commas, formulas and any alphabet."""

    def export(self, gradebook: Any) -> None:
        """Write a row for each assignment and student."""
        columns = "assignment duedate timestamp student_id last_name first_name email"
        rows: list[Any] = [f"{columns} raw_score late_submission_penalty score max_score".split()]
        tasks = [a for a in gradebook.assignments if _chosen(a.name, self.assignment)]
        students = [s for s in gradebook.students if _chosen(s.id, self.student)]
        for task in tasks:
            for student in students:
                when, score, penalty = None, 0.0, 0.0
                with suppress(MissingEntry):
                    work = gradebook.find_submission(task.name, student.id)
                    when, score, penalty = work.timestamp, work.score, work.late_submission_penalty
                who = student.id, student.last_name, student.first_name, student.email
                marks = score, penalty, max(0.0, score - penalty), task.max_score
                rows.append([task.name, task.duedate, when, *who, *marks])
        path, text = Path(self.to or "grades.csv"), as_csv(rows)
        self.log.info("Exporting grades to %s", path)
        if text[1:].isascii():  # Excel needs no mark of UTF-8 then, and scripts expect none
            text = text[1:]
        write(path, text.encode(), private=not self.parent.coursedir.groupshared)


def _chosen(name: str, wanted: list[object]) -> bool:
    return not wanted or name in map(str, wanted)
