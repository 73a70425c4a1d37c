"""The part of run_in_pyodide.py that runs under Pyodide: an IPython shell that keeps its text."""

import contextlib
import difflib
import io
import json
import re
import sys
import tempfile
import time
import traceback
from collections.abc import Awaitable, Callable, Iterator
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config


class Publisher(DisplayPublisher):
    def publish(self, data: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        print(data.get("text/plain", ""))


class Hook(DisplayHook):
    def write_output_prompt(self) -> None:
        """A notebook stores no prompt."""

    def write_format_data(self, data: dict[str, Any], metadata: Any = None) -> None:
        print(data.get("text/plain", ""))


class Shell(InteractiveShell):
    def enable_gui(self, gui: str | None = None) -> None:
        """Inline figures need no window."""


SHELL = Shell.instance(
    config=Config(HistoryManager={"enabled": False}),
    displayhook_class=Hook,
    display_pub_class=Publisher,
    colors="NoColor",
)


def lines(text: str) -> list[str]:
    """The lines that say something. The notice about fonts comes once in each fresh Python."""
    text = text.replace("Matplotlib is building the font cache; this may take a moment.", "")
    return [line.rstrip() for line in text.splitlines() if line.strip()]


def stored_text(cell: dict[str, Any]) -> str:
    return "\n".join("".join(o.get("text") or o["data"]["text/plain"]) for o in cell["outputs"])


def run_cell(source: str, stored: str) -> Iterator[str]:
    """What is wrong with a cell. A warning counts, since no lesson stores one."""
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.redirect_stderr(text):
        value = SHELL.run_cell(source).result
    expected, found = lines(stored), lines(text.getvalue())
    if found != expected:
        yield "\n".join(difflib.unified_diff(expected, found, "stored", "Pyodide", lineterm=""))
    if isinstance(value, sys.modules["relibook.authoring"].Panel):
        yield from move_controls(value)


def move_controls(panel: Any) -> Iterator[str]:
    """Move each control by one step, and press the button."""
    for name, control in panel.controls.items():
        if hasattr(control, "options"):
            control.index += -1 if control.index else 1
        else:
            control.value += control.step if control.value < control.max else -control.step
        if panel.error:
            yield f"After moving {name}: {panel.error}"
    if panel.button:
        panel.button.click()
        if panel.error:
            yield f"After the button: {panel.error}"


def run_solution(source: str, names: dict[str, Any]) -> Iterator[str]:
    """What is wrong with a folded solution, whose last line is its check."""
    working, _, last = source.rpartition("\n")
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            exec(working, names)
            verdict = eval(last, names)
        if not verdict:
            yield repr(verdict)
    except Exception:
        yield traceback.format_exc()
    sys.modules["matplotlib.pyplot"].close("all")


async def run_lesson(name: str, notebook: str, load: Callable[[str], Awaitable[Any]]) -> bool:
    SHELL.reset()
    start, faults, solutions = time.perf_counter(), [], 0
    student: dict[str, Any] = {}  # the solutions' own names, which must not change a later output
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for cell in json.loads(notebook)["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "code":
                await load(source)
                before = dict(SHELL.user_ns)
                found = list(run_cell(source, stored_text(cell)))
                student |= {
                    k: v for k, v in SHELL.user_ns.items() if before.get(k, before) is not v
                }
            elif block := re.search(r"<summary>Solution.*?```python\n(.*)\n```", source, re.S):
                await load(source := block[1])
                found, solutions = list(run_solution(source, student)), solutions + 1
            else:
                continue
            faults += [f"In:\n{source}\n\n{fault}\n" for fault in found]
    outcome = "FAILED" if faults else f"passed, with {solutions} solutions"
    print(f"{name}: {outcome}, {time.perf_counter() - start:.0f} s", *faults, sep="\n")
    return not faults
