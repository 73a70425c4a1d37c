"""All the files of one homework."""

from pathlib import Path

from ..authoring.problems import Kind
from . import nbgrader_course, sheets
from .marking import record


def files(
    kinds: list[Kind],
    roster: dict[str, str],
    seed: int,
    *,
    title: str,
    latex: bool,
    nbgrader: str | None,
) -> dict[str, str]:
    """The contents of each file, by its path. `nbgrader` is the name of an assignment to add."""
    work = {student: [(k, k.problem(seed, student)) for k in kinds] for student in roster}
    made = {"answers.csv": sheets.answers(work, roster)}
    made[record.NAME] = record.as_json(work, roster, title)
    made |= sheets.whole_class(work, roster, title, latex)
    for student, name in roster.items():
        for folder, heading in (("sheets", title), ("keys", f"{title}: key")):
            paper = sheets.paper(work[student], student, name, key=folder == "keys")
            made[f"{folder}/{sheets.file_name(student)}.html"] = paper.to_html(heading)
            if latex:
                made[f"{folder}/{sheets.file_name(student)}.tex"] = paper.to_latex(heading)
    if nbgrader is not None:
        course = nbgrader_course.assignment(kinds, work, nbgrader, roster=roster, seed=seed)
        made |= {f"nbgrader/{path}": text for path, text in course.items()}
    return made


def other_papers(folder: Path, made: dict[str, str]) -> list[Path]:
    """The sheets and keys in the folder that are not of this homework."""
    return [
        path
        for part in ("sheets", "keys")
        for path in (folder / part).iterdir()
        if f"{part}/{path.name}" not in made
    ]
