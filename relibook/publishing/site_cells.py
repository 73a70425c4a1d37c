"""A notebook's cells as HTML for a reader, who can neither type nor run anything."""

import ast
import html
import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

from ..model.checks import InputError
from ..teaching import practice
from .copies_fingerprints import STAMP
from .site_markdown import data_url, markdown

_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif")
_WIDGET = "application/vnd.jupyter.widget-view+json"
_PRACTICE = re.compile(r"^task = practice\((\d+), seed=(\d+)\)", re.M)
_TYPING_ADVICE = re.compile(
    r"\s*(Put your answer|If you are stuck|`task\.working`)(`.*?`|[^.`])*\."
)


def _without_blanks(source: str) -> str:
    """The code without each `x = ...` and the checks of such blanks."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:  # a magic, or a mistake shown on purpose
        return source
    blanks, dead = {"..."}, set[int]()
    for statement in statements:
        match statement:
            case ast.Assign(targets, value) if ast.unparse(value) == "...":
                blanks.update(map(ast.unparse, targets))
            case ast.Expr(ast.Call(ast.Name("check") | ast.Attribute(attr="check"), args)) if (
                blanks.intersection(map(ast.unparse, args))
            ):
                pass
            case _:
                continue
        dead.update(range(statement.lineno, (statement.end_lineno or statement.lineno) + 1))
    if not dead:
        return source
    return "\n".join(x for n, x in enumerate(source.split("\n"), 1) if n not in dead).strip()


def _picture(kind: str, output: Any) -> str:
    metadata = output.get("metadata", {})
    stated, text = metadata | metadata.get(kind, {}), output.data.get("text/plain", "")
    described = text.startswith(("Panel", "Figure"))
    alt = stated.get("alt") or (text if described else "A figure drawn by the code above")
    width = f' width="{html.escape(str(stated["width"]))}"' if "width" in stated else ""
    source = html.escape(data_url(kind, output.data[kind]))
    return f'<img alt="{html.escape(str(alt))}"{width} src="{source}">'


def _is_still(output: Any) -> bool:
    return "relibook-still" in output.get("data", {}).get("text/html", "")


def _output(output: Any, notebook: Path) -> str:
    data = output.get("data", {})
    text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
    if _is_still(output) or _WIDGET in data or "not answered yet. Put your answer" in text:
        return ""
    for kind in _PICTURES:
        if kind in data:
            return _picture(kind, output)
    if "text/html" in data:
        return str(data["text/html"])
    if written := data.get("text/markdown") or data.get("text/latex"):
        return markdown(written, notebook)
    return f"<pre>{html.escape(text)}</pre>"


def _working(cell: Any) -> str:
    """The folded steps of a practice problem, if the cell shows just that problem."""
    if not (call := _PRACTICE.search(cell.source)):
        return ""
    try:
        with redirect_stdout(io.StringIO()):
            task = practice(int(call[1]), seed=int(call[2]))
    except InputError:
        return ""
    if all(output.get("data", {}).get("text/plain") != repr(task) for output in cell.outputs):
        return ""
    return f"<details><summary>Solution</summary>{task.working._repr_html_()}</details>"


def _code(cell: Any, notebook: Path, live: str | None) -> str:
    source, parts = _without_blanks(cell.source), []
    outputs = cell.outputs
    if source and "remove-input" not in _tags(cell):
        parts.append(str(highlight(source, PythonLexer(), HtmlFormatter())))
    parts += [f'<div class="output">{x}</div>' for o in outputs if (x := _output(o, notebook))]
    if any(_is_still(output) or _WIDGET in output.get("data", {}) for output in outputs):
        advice = f'<a href="{live}">Move the sliders in your browser</a>' if live else ""
        parts.append(f'<p class="run">{advice or "The sliders work in JupyterLab."}</p>')
    if live and source != cell.source:
        parts.append(f'<p class="run"><a href="{live}">Check your answer in your browser</a></p>')
    return "\n".join(parts)


def _tags(cell: Any) -> set[str]:
    return {tag.replace("_", "-") for tag in cell.metadata.get("tags", ())}


def drop_removed(book: Any) -> int:
    """Take out the cells and outputs that tags remove. Gives the number of code cells taken out."""
    code = sum(cell.cell_type == "code" and "remove-cell" in _tags(cell) for cell in book.cells)
    book.cells = [
        cell
        for cell in book.cells
        if "remove-cell" not in _tags(cell)
        and (cell.cell_type == "code" or "remove-input" not in _tags(cell))
    ]
    for cell in book.cells:
        if cell.cell_type == "code" and "remove-output" in _tags(cell):
            cell.outputs = []
    book.metadata.pop("widgets", None)  # their saved state can hold a removed cell's output
    return code


def body(book: Any, notebook: Path, live: str | None) -> str:
    """The cells as HTML. `live` is the address at which the notebook runs, if there is one."""
    parts, solutions = [], book.metadata.get(STAMP, {}).get("solutions", True)
    for cell in book.cells:
        if cell.cell_type == "code":
            parts.append(_code(cell, notebook, live))
            if solutions:
                parts.append(_working(cell))
        elif cell.cell_type == "markdown":
            source = cell.source
            if source.startswith("## More practice"):
                source = _TYPING_ADVICE.sub("", source)
            parts.append(markdown(source, notebook, cell.get("attachments")))
    return "\n".join(filter(None, parts))
