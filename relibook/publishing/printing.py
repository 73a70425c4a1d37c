"""Many students' papers as one file to print.

Each page names its student, and each paper has an even number of pages, so that it starts on a new
leaf when printed on both sides. A browser cannot be asked for that, so its pages are laid out here.
"""

import html
import math
import unicodedata
from collections.abc import Iterator

from ..authoring import latex_fonts
from ..authoring.document import STYLE, Block, Document, Heading, cells, latex

# Each paper, after the words that name its student.
Papers = list[tuple[str, Document]]

# What fits on both A4 and Letter paper, with some to spare.
_LINES, _COLUMNS = 43, 80
_ROOM = 8  # lines for a student's working

# If a page should still overflow, the browser repeats its thead, and so the name.
_STYLE = """
body { font: 11pt/15pt "Times New Roman", "Liberation Serif", Times, serif }
h3 { margin: 15pt 0 0 } p { margin: 5pt 0 }
th, td { padding: 1pt 5pt; line-height: 13pt } table { font-size: 9.5pt; margin: 7pt 0 }
section { break-inside: auto }
.page { width: 100%; table-layout: fixed; margin: 0; font-size: inherit; break-inside: auto }
.page + .page { break-before: page } .page > tbody > tr { break-inside: auto }
.page > * > tr > * { border: 0; padding: 0; text-align: left; line-height: 15pt }
.page > thead th { border-bottom: 1px solid #111; padding-bottom: 3pt; overflow-wrap: anywhere }
.page small { display: block; font-weight: normal }
@media screen { .page { margin-bottom: 4em } }
"""

_LATEX = r"""\documentclass[twoside]{article}
\usepackage[margin=18mm,includehead,headheight=40pt,headsep=12pt]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedbottom
\makeatletter
\def\@oddhead{\parbox[b]{\textwidth}{\raggedright\textbf{\Student}\par
  {\small\Title, page \thepage}\par\vspace{3pt}\hrule}}
\let\@evenhead\@oddhead \let\@oddfoot\@empty \let\@evenfoot\@empty
\makeatother
% A problem that fits on a page is kept on one.
\newenvironment{problem}{\par\vfil\penalty-200\vfilneg}{\par}

\begin{document}
"""


def _problems(paper: Document) -> list[list[Block]]:
    """The blocks, cut before each heading. What comes before the first stays with it."""
    starts = [i for i, block in enumerate(paper.blocks) if isinstance(block, Heading)][1:]
    return [list(paper.blocks[a:b]) for a, b in zip([0, *starts], [*starts, None], strict=True)]


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def _height(block: Block) -> float:
    """The lines that a block takes, erring on the high side."""
    if isinstance(block, Heading):
        return 1 + math.ceil(1.4 * _width(block) / _COLUMNS)
    if isinstance(block, str):
        return 0.35 + math.ceil(_width(block) / _COLUMNS)
    rows = [[_width(cell) + 2 for cell in row] for row in cells(block)]
    widths = [max(column) for column in zip(*rows, strict=True)]
    squeeze = max(1, sum(widths) / _COLUMNS)  # cells wrap if the table is too wide
    wraps = ([math.ceil(squeeze * a / b) for a, b in zip(row, widths, strict=True)] for row in rows)
    return 0.6 + sum(0.2 + 0.87 * max(row, default=1) for row in wraps)


def _pieces(blocks: list[Block], most: int) -> Iterator[Block]:
    """The blocks, with those that are too long for a page cut up."""
    for block in blocks:
        if _height(block) <= most or len(block) < 2:
            yield block
        elif isinstance(block, str):
            cut = block.rfind(" ", 0, len(block) // 2) + 1 or len(block) // 2
            yield from _pieces([block[:cut], block[cut:]], most)
        else:
            yield from _pieces([block.iloc[: len(block) // 2], block.iloc[len(block) // 2 :]], most)


def _pages(paper: Document, lines: int, room: int) -> list[str]:
    """The HTML of each page. A problem that fits on a page is kept on one."""
    pages, left = [""], float(lines)
    for problem in _problems(paper):
        *blocks, answer = _pieces(problem, lines - 10)
        parts = [(Document((block,)).to_html(), _height(block)) for block in blocks]
        space = f'<div style="height: {15 * room}pt"></div>' * bool(room)
        parts.append((space + Document((answer,)).to_html(), room + _height(answer)))
        whole = sum(height for _, height in parts)
        for i, (text, height) in enumerate(parts):
            if pages[-1] and (height if i else whole) > left:
                pages, left = [*pages, ""], lines
            pages[-1] += text
            left -= height
    return pages


def _spare(room: bool) -> str:
    return "More room for your working." if room else "This page is blank, for two-sided printing."


def to_html(papers: Papers, title: str, *, room: bool) -> str:
    """One web page. With `room`, there is space to work before the last line of each problem."""
    parts = []
    for student, paper in papers:
        heading = int(1.2 * _width(student) / _COLUMNS) + _width(title) // _COLUMNS
        pages = _pages(paper, max(_LINES - heading, 20), _ROOM * room)
        pages += [f"<p>{_spare(room)}</p>"] * (len(pages) % 2)
        parts += [
            f'<table class="page"><thead><tr><th>{html.escape(student)}<small>{html.escape(title)}, '
            f"page {i} of {len(pages)}</small></th></tr></thead>\n"
            f"<tbody><tr><td>{page}</td></tr></tbody></table>\n"
            for i, page in enumerate(pages, 1)
        ]
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{html.escape(title)}'
        f"</title><style>{STYLE}{_STYLE}</style></head>\n<body>\n{''.join(parts)}</body></html>\n"
    )


def to_latex(papers: Papers, title: str, *, room: bool) -> str:
    """One LaTeX document, like `to_html`."""
    parts = [f"{_LATEX}\\def\\Title{{{latex(title)}}}\n"]
    space = f"\\nopagebreak\\rule{{0pt}}{{{15 * _ROOM}pt}}" * room
    for student, paper in papers:
        parts.append(f"\\def\\Student{{{latex(student)}}}\\setcounter{{page}}{{1}}\n")
        for *blocks, answer in _problems(paper):
            question, last = Document(tuple(blocks)).to_latex(), Document((answer,)).to_latex()
            parts.append(f"\\begin{{problem}}\n{question}\n{space}{last}\\end{{problem}}\n")
        parts.append(f"\\clearpage\\ifodd\\value{{page}}\\else {_spare(room)}\\clearpage\\fi\n")
    return latex_fonts.add("\n".join([*parts, "\\end{document}\n"]))
