"""The lessons as linked web pages, with their stored outputs. The pages need no network."""

import html
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

from ..model.checks import InputError

_STYLE = """
body { font: 17px/1.55 system-ui, sans-serif; max-width: 900px; margin: 1em auto; padding: 0 1em }
a { color: #0072B2 } img { max-width: 100% } .anchor-link { display: none }
nav { display: flex; justify-content: space-between; gap: 1em; margin: 1.5em 0; font-size: 15px }
pre { margin: 0; font-size: 14px; line-height: 1.4 } code { font-size: 0.9em }
.highlight, .output { margin: 0.8em 0; overflow-x: auto } .output pre { padding: 0 0.8em }
div.highlight { background: #f5f5f5; padding: 0.7em; border-radius: 4px }
table { border-collapse: collapse; border: none; display: block; overflow-x: auto; font-size: 15px }
th, td { border: none; border-bottom: 1px solid #ddd; padding: 3px 10px; text-align: left }
.output th, .output td { text-align: right } math { font-size: 1.1em } math[display=block] { margin: 1em 0 }
details { border-left: 4px solid #ccc; padding-left: 1em } summary { cursor: pointer }
"""


class _Renderer(IPythonRenderer):
    """Turns formulas into MathML, which a browser draws by itself."""

    def inline_math(self, body: str) -> str:
        return str(convert(body))

    def block_math(self, body: str) -> str:
        return str(convert(body, display="block"))


def _markdown(source: str) -> str:
    source = re.sub(r"(\]\([^):]*)\.ipynb(?=[)#])", r"\1.html", source)
    return str(MarkdownWithMath(renderer=_Renderer(escape=False)).render(source))


def _output(output: Any) -> str:
    data = output.get("data", {})
    text = html.escape(output.get("text") or data.get("text/plain") or output.get("evalue", ""))
    if "image/png" in data:
        caption = (
            text if text.startswith(("Panel", "Figure")) else "A figure drawn by the code above"
        )
        return f'<img alt="{caption}" src="data:image/png;base64,{"".join(data["image/png"].split())}">'
    if "relibook-still" in data.get("text/html", ""):
        return ""
    return str(data.get("text/html", f"<pre>{text}</pre>"))


def _cell(cell: Any) -> str:
    if cell.cell_type != "code":
        return _markdown(cell.source) if cell.cell_type == "markdown" else ""
    outputs = (f'<div class="output">{_output(output)}</div>' for output in cell.outputs)
    return str(highlight(cell.source, PythonLexer(), HtmlFormatter())) + "\n".join(outputs)


def pages(folder: Path, live: bool = False) -> dict[str, str]:
    """A page for each notebook in the folder, by its file name. The first is also index.html."""
    books, titles = {}, {}
    for path in sorted(folder.glob("*.ipynb")):
        try:
            cells = nbformat.read(path, 4).cells
        except (ValueError, AttributeError, nbformat.ValidationError):
            raise InputError(f"{path} is not a notebook. Mend it, or move it away.") from None
        heading = re.match("# (.*)", cells[0].source if cells else "")
        books[f"{path.stem}.html"] = cells
        titles[f"{path.stem}.html"] = html.escape(heading[1] if heading else path.stem)
    if not books:
        raise InputError(f"There are no notebooks in {folder}. Name the folder of the lessons.")
    names, style, result = list(books), HtmlFormatter().get_style_defs(".highlight") + _STYLE, {}

    def link(i: int, form: str) -> str:
        inside = 0 <= i < len(names)
        return (
            f'<a href="{quote(names[i])}">{form.format(titles[names[i]])}</a>'
            if inside
            else "<span></span>"
        )

    for i, name in enumerate(names):
        nav = f"<nav>{link(i - 1, '← {}')}{link(0, 'Contents')}{link(i + 1, '{} →')}</nav>"
        body = "\n".join(map(_cell, books[name]))
        if live:
            target = f"live/lab/index.html?path={quote(name.removesuffix('.html'))}.ipynb"
            body = f'<p><a href="{target}">Run this lesson in your browser</a></p>{body}'
        result[name] = (
            '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{titles[name]}</title><style>{style}</style></head>\n"
            f"<body>{nav}\n<main>{body}</main>\n{nav}</body></html>\n"
        )
    return {"index.html": result[names[0]]} | result
