"""Mark where each slide starts, without running anything: python tools/slides.py [NOTEBOOK ...]

A heading starts a slide. A section too tall for the screen is broken where that does least harm.
Heights are estimates, in pixels, of JupyterLab's cells on a screen of 1280 by 720.
"""

import ast
import base64
import hashlib
import io
import math
import re
import sys
from itertools import pairwise
from pathlib import Path

import nbformat
from nbformat import NotebookNode as Cell
from PIL import Image

LESSONS = Path(__file__).resolve().parents[1] / "notebooks"
SCREEN = 705
LINE_LETTERS = 140
HEADING = r"#{1,6} "
UNBROKEN = r"^```.*?^```|<details>.*?</details>"


def is_prose(cell: Cell, start: str = "") -> bool:
    return cell.cell_type == "markdown" and bool(re.match(start, cell.source))


def is_bare_heading(cell: Cell) -> bool:
    return is_prose(cell, HEADING) and "\n" not in cell.source.strip()


def is_panel(cell: Cell) -> bool:
    texts = [output.get("data", {}).get("text/plain", "") for output in cell.get("outputs", [])]
    return any(text.startswith("Panel: ") for text in texts)


def only_loads(cell: Cell) -> bool:
    """Whether a cell holds nothing but imports and `setup()`."""
    try:
        return cell.cell_type == "code" and all(
            isinstance(line, ast.Import | ast.ImportFrom) or ast.unparse(line) == "setup()"
            for line in ast.parse(cell.source).body
        )
    except SyntaxError:  # IPython's own commands
        return False


def split_at_headings(cell: Cell) -> list[Cell]:
    """A slide can start only where a cell does, so a heading must be the top of its cell."""
    if not is_prose(cell) or cell.get("attachments"):
        return [cell]
    found = re.finditer(rf"{UNBROKEN}|(?<=\n\n)({HEADING})", cell.source, re.M | re.S)
    cuts = [0, *(match.start() for match in found if match[1]), len(cell.source)]
    first, *rest = [cell.source[start:end].removesuffix("\n\n") for start, end in pairwise(cuts)]
    cell.source = first
    ids = [hashlib.sha256(f"{cell.get('id')}{text}".encode()).hexdigest()[:8] for text in rest]
    more = [nbformat.v4.new_markdown_cell(text, id=id) for text, id in zip(rest, ids, strict=True)]
    return [cell, *more]


def prose_height(text: str) -> float:
    text = re.sub(r"<details>\s*<summary>(.*?)</summary>.*?</details>", r"\1", text, flags=re.S)
    text = re.sub(r"\]\(.*?\)|\*\*|`", "", text)
    total = -7.0  # the last paragraph has half a margin
    for block in text.split("\n\n"):
        if re.match(HEADING, block):
            total += 50
        elif block.startswith("$$"):
            total += 65 + 25 * block.count(r"\\")
        else:
            block = re.sub(r"\\[a-zA-Z]+|[${}]", "", block)
            rows = re.split(r"\n(?=[-|]|\d+\. )", re.sub(r"\n\|[-|: ]+(?=\n)", "", block))
            lines = sum(math.ceil(len(row) / LINE_LETTERS) for row in rows)
            total += 14 + 22.5 * lines + (9 * len(rows) if block.startswith("|") else 0)
    return total


def output_height(output: Cell) -> float:
    data = output.get("data", {})
    if "image/png" in data:
        width, height = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).size
        return 5 + height * output.metadata.get("image/png", {}).get("width", width) / width
    if "text/html" in data:
        rows = data["text/html"].count("<tr")
        return 20 + 29 * rows if rows else 20 + prose_height(data.get("text/plain", ""))
    return 5 + 17 * len(output.get("text", data.get("text/plain", "")).splitlines())


def height(cell: Cell) -> float:
    """A fold counts as closed. The note under a panel's picture stands for its sliders."""
    if cell.cell_type != "code":
        return prose_height(cell.source)
    return 15 + 17 * len(cell.source.splitlines()) + sum(map(output_height, cell.outputs))


def harm(before: Cell, cell: Cell, last: bool) -> float:
    """What a break between two cells costs. One more slide costs about 10."""
    if is_bare_heading(before) or only_loads(before) or only_loads(cell):
        return math.inf
    if is_panel(cell):
        return 50  # less than for other code, because a panel must be seen whole
    if cell.cell_type == "code":
        return 150 if is_prose(before) else 15  # prose introduces the code below it
    if is_prose(cell, "<details>"):
        return 60  # closed, it would be one line on an empty slide
    return 25 if last else 0  # a section's last words speak of what is above them


def starts(section: list[Cell]) -> list[int]:
    """The first cell of each slide, by the breaks that cost least in all."""
    if any(is_prose(cell, "### Exercise ") for cell in section):
        return [0]
    heights = [height(cell) for cell in section]
    best: list[tuple[float, list[int]]] = [(0, [])]  # for the first 0, 1, 2, ... cells
    for end in range(1, len(section) + 1):
        ways = []
        for start, (cost, earlier) in enumerate(best):
            tall = sum(heights[start:end])
            cost += 10 + (tall / SCREEN) ** 2  # few slides, evenly filled
            hidden = max(0, tall - SCREEN)
            cost += (
                2 * min(hidden, 70) + 0.3 * hidden
            )  # once it scrolls, a little more hardly matters
            cost += 10 * hidden * any(map(is_panel, section[start:end]))
            if start:
                cost += harm(section[start - 1], section[start], start == len(section) - 1)
            ways.append((cost, [*earlier, start]))
        best.append(min(ways))
    return best[-1][1]


def mark_slides(notebook: Cell) -> None:
    """Give every cell its slide type, in place of any that it had."""
    notebook.cells = [part for cell in notebook.cells for part in split_at_headings(cell)]
    sections: list[list[Cell]] = []
    for cell in notebook.cells:
        above = sections[-1][-1] if sections else None
        cell.metadata["slideshow"] = {"slide_type": ""}  # the extension would hide a "-"
        if not cell.source.strip() or (only_loads(cell) and (not above or is_prose(above, "# "))):
            cell.metadata.slideshow.slide_type = "skip"
        elif not above or (is_prose(cell, HEADING) and not is_bare_heading(above)):
            sections.append([cell])
        else:
            sections[-1].append(cell)
    for section in sections:
        for start in starts(section):
            section[start].metadata.slideshow.slide_type = "slide"


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or sorted(LESSONS.glob("*.ipynb")):
        lesson = nbformat.read(path, as_version=4)
        mark_slides(lesson)
        nbformat.write(lesson, path)
        kinds = [cell.metadata.slideshow.slide_type for cell in lesson.cells]
        print(f"{path.name}: {kinds.count('slide')} slides")
