"""A short document of paragraphs and tables, as HTML, LaTeX or plain text.

Everything in one is plain text, and is escaped for each form. So a name can never become markup.
"""

import html
import re
import textwrap
from dataclasses import dataclass

import pandas as pd

from . import latex_fonts
from .style import number


class Heading(str):
    """A paragraph that is a heading."""


Block = str | pd.DataFrame

_LATEX = {c: f"\\{c}" for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "*": "{*}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "×": r"$\times$",
    "−": "$-$",
    "²": "$^2$",
    "³": "$^3$",
    "√": r"$\surd$",
    "Σ": r"$\Sigma$",
    "·": r"$\cdot$",
}

STYLE = """
body { font: 12pt/1.45 Georgia, serif; max-width: 48em; margin: 2em auto; padding: 0 1em; color: #111 }
h1 { font-size: 17pt } h3 { font-size: 13pt; margin: 1.3em 0 0.3em; break-after: avoid }
p { margin: 0.5em 0; overflow-wrap: anywhere } section, tr { break-inside: avoid }
table { border-collapse: collapse; margin: 0.6em 0; font-size: 10.5pt; break-inside: avoid }
th, td { border: 1px solid #999; padding: 2px 7px; text-align: right }
@page { margin: 18mm } @media print { body { margin: 0; max-width: none; font-size: 11pt } }
"""


def cells(table: pd.DataFrame) -> list[list[str]]:
    """The text of each cell, by rows, with the headings first."""
    rows = [tuple(table.columns), *table.itertuples(index=False)]
    return [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows]


def latex(text: str) -> str:
    """Text that LaTeX shows as it is."""
    return re.sub(r"\s+", " ", "".join(_LATEX.get(character, character) for character in text))


@dataclass(frozen=True, eq=False)
class Document:
    """Shows itself in a notebook. `to_html` and `to_latex` give it for use elsewhere."""

    blocks: tuple[Block, ...]

    def to_html(self, title: str | None = None) -> str:
        """A fragment of HTML or, with a `title`, a whole page that prints well and needs no network."""
        parts = []
        for block in self.blocks:
            if isinstance(block, Heading):
                parts.append(f"</section>\n<section><h3>{html.escape(block)}</h3>")
            elif isinstance(block, str):
                parts.append(f"<p>{html.escape(block)}</p>")
            else:
                rows = (
                    "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                    for i, row in enumerate(cells(block))
                    for tag in ["td" if i else "th"]
                )
                parts.append("<table>" + "\n".join(f"<tr>{row}</tr>" for row in rows) + "</table>")
        body = (
            '<div class="tex2jax_ignore mathjax_ignore"><section>'
            + "\n".join(parts)
            + "</section></div>"
        )
        if title is None:
            return body
        return (
            f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{html.escape(title)}'
            f"</title><style>{STYLE}</style></head>\n<body><h1>{html.escape(title)}</h1>\n{body}\n"
            "</body></html>\n"
        )

    def to_latex(self, title: str | None = None) -> str:
        """A fragment of LaTeX that needs no package or, with a `title`, a whole document."""
        parts = []
        for block in self.blocks:
            if isinstance(block, str):
                parts.append(
                    f"\\subsection*{{{latex(block)}}}"
                    if isinstance(block, Heading)
                    else latex(block)
                )
                continue
            head, *rows = (" & ".join(map(latex, row)) + r" \\" for row in cells(block))
            for first in range(0, len(rows), 40):  # a tabular cannot break across pages
                begin = (
                    "\\begin{center}\\footnotesize\\begin{tabular}{" + "r" * block.shape[1] + "}"
                )
                lines = [
                    begin,
                    head,
                    r"\hline",
                    *rows[first : first + 40],
                    r"\end{tabular}\end{center}",
                ]
                parts.append("\n".join(lines))
        if title is not None:
            start = "\\documentclass{article}\n\\usepackage[margin=15mm]{geometry}\n"
            start += r"\setlength{\parindent}{0pt}"
            parts = [
                start,
                f"\\begin{{document}}\n\\section*{{{latex(title)}}}",
                *parts,
                r"\end{document}",
            ]
        text = "\n\n".join(parts) + "\n"
        return text if title is None else latex_fonts.add(text)

    def _repr_html_(self) -> str:
        return self.to_html()

    def __repr__(self) -> str:
        return "\n\n".join(
            textwrap.fill(b, 100)
            if isinstance(b, str)
            else b.to_string(index=False, float_format=number)
            for b in self.blocks
        )
