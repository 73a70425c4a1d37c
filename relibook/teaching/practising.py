"""Endless practice, from the lessons' homework problems."""

import secrets
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from ..authoring.document import Document, Heading
from ..authoring.problems import KINDS, Dice, Kind
from ..authoring.style import number
from ..authoring.verdicts import Number, Verdict, judge, unanswered
from ..model import checks
from ..model.checks import InputError


class Task:
    """A problem with fresh numbers. `check` judges an answer, and `working` shows the solution."""

    def __init__(self, kind: Kind, seed: int) -> None:
        self._title, self._problem = kind.title, kind.problem(seed, "(practice)")
        self._shown_in: object = None
        self.seed = seed
        unit = f" in {self._problem.unit}," if self._problem.unit else ""
        ask = f"Answer{unit} to three significant digits."
        self.question = Document((Heading(kind.title), *self._problem.question, ask))

    @property
    def working(self) -> Document:
        """The steps to the answer."""
        problem = self._problem
        return Document(
            (*problem.working, f"Answer: {number(problem.answer)} {problem.unit}".strip())
        )

    def check(self, answer: object) -> Verdict:
        """Say whether `answer` is right, and ask about the likely slip if it is not."""
        if answer is ...:
            return unanswered(self._title)
        hint = "Try again, or see the steps with .working."
        return judge(self._title, Number(self._problem.answer, hint, self._problem.slips), answer)

    def _ipython_display_(self) -> None:
        shell: Any = get_ipython()
        cell = len(shell.user_ns.get("In", ()))
        if cell != self._shown_in:  # once in a cell, though it may also be the cell's last line
            self._shown_in = cell
            display(self.question)

    def __repr__(self) -> str:
        return repr(self.question)


def practice(lesson: int, *, seed: int | None = None) -> Task:
    """Show a fresh problem on a lesson. A `seed` gives the same one each time."""
    lesson = checks.whole(lesson, "The lesson's number")
    kinds = [kind for kind in KINDS.values() if kind.lesson == lesson]
    if not kinds:
        offered = ", ".join(map(str, sorted({kind.lesson for kind in KINDS.values()})))
        raise InputError(f"Lesson {lesson} has no practice problems. Choose from {offered}.")
    seed = secrets.randbelow(10**9) if seed is None else checks.whole(seed, "seed")
    task = Task(kinds[int(Dice(seed, "(practice)", "kind").roll(0, len(kinds) - 1))], seed)
    display(task)  # which prints it, outside a notebook
    return task
