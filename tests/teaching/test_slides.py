"""The lessons as slides: the rules that break them, what is stored, and a real slideshow."""

import copy
import os
import re
import runpy
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from jupyterlab_driver import browser_page, find_chromium, jupyterlab, run_all
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as prose
from nbformat.v4 import new_notebook, new_output
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
mark_slides = runpy.run_path(str(ROOT / "tools/slides.py"))["mark_slides"]
each_lesson = pytest.mark.parametrize(
    "path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name[:2]
)


def slides(notebook):
    """The sources of the cells on each slide."""
    found = []
    for cell in notebook.cells:
        kind = cell.metadata.slideshow.slide_type
        if kind == "slide":
            found.append([])
        if kind != "skip":
            found[-1].append(cell.source)
    return found


def marked(*cells):
    notebook = new_notebook(cells=list(cells))
    mark_slides(notebook)
    nbformat.validate(notebook)
    return slides(notebook)


def printing(source, lines):
    return code(source, outputs=[new_output("stream", text="a line\n" * lines)])


@each_lesson
def test_stored_slides_are_current(path):
    stored = nbformat.read(path, 4)
    afresh = copy.deepcopy(stored)
    mark_slides(afresh)
    assert stored == afresh, "run tools/slides.py"


@each_lesson
def test_each_slide_makes_sense_alone(path):
    for slide in slides(nbformat.read(path, 4)):
        text = "\n".join(slide)
        assert re.sub(r"(?m)^(#+ .*|import .*|from \S+ import .*|setup\(\))$", "", text).strip()
        exercises = re.findall(r"### Exercise ([\d.]+):", text)
        assert len(exercises) <= 1
        assert re.findall(r"<summary>Solution ([\d.]+)", text) == exercises
        assert all(f'check("{number}"' in text.split("<details>")[0] for number in exercises)


def test_a_heading_starts_a_slide_even_inside_a_cell_but_a_comment_does_not():
    fenced = "Type this.\n\n```python\nx = 1\n\n# a comment\n```"
    fold = "<details>\n<summary>More</summary>\n\n### Inside\n\n</details>"
    assert marked(prose(f"## One\n\n{fenced}\n\n## Two\n\n{fold}")) == [
        [f"## One\n\n{fenced}"],
        [f"## Two\n\n{fold}"],
    ]


def test_imports_are_hidden_unless_the_prose_speaks_of_them():
    loading = "import numpy as np\n\nsetup()"
    assert marked(prose("# Title\n\nWhy?"), code(loading), code("")) == [["# Title\n\nWhy?"]]
    assert marked(prose("## Start\n\nRun this."), code(loading))[0][1:] == [loading]
    assert marked(prose("# Title\n\nWhy?"), code("%time x = 1"))[0][1:] == ["%time x = 1"]


def test_a_tall_section_breaks_before_the_prose_that_introduces_a_cell():
    def section(lines):
        return prose("## A"), printing("a", lines), prose("Now b."), printing("b", lines)

    assert marked(*section(3)) == [["## A", "a", "Now b.", "b"]]
    assert marked(*section(25)) == [["## A", "a"], ["Now b.", "b"]]


@pytest.mark.skipif(not find_spec("jupyterlab_slideshow"), reason="needs the slides extra")
@pytest.mark.skipif(
    not find_chromium() and not os.environ.get("RELIBOOK_REQUIRE_BROWSER"),
    reason="no Chromium found: install it, or name it in RELIBOOK_CHROMIUM",
)
def test_a_slider_moves_the_picture_inside_the_slideshow(tmp_path):
    expect.set_options(timeout=60_000)
    with jupyterlab(tmp_path) as (url, token), browser_page() as page:
        page.set_viewport_size({"width": 1280, "height": 720})
        run_all(page, url, token, "00-start-here.ipynb")
        title = page.get_by_role("heading", name="Start here")
        title.click()
        page.locator(".jp-NotebookPanel-toolbar:visible [data-command='deck:toggle']").click()
        panel, picture = page.locator(".relibook-panel"), page.locator("img.widget-image")
        expect(panel).to_be_hidden()
        for _ in range(20):
            page.keyboard.press("Space")
            if panel.is_visible():
                break
        expect(title).to_be_hidden()
        expect(panel).to_be_in_viewport(ratio=1)

        before, status = picture.screenshot(), panel.get_by_role("status")
        readout = panel.locator(".widget-readout")
        panel.get_by_role("slider").drag_to(readout)
        expect(status).not_to_contain_text("36.5 days")
        expect(status).to_contain_text(f"loses {365 * float(readout.inner_text()):g}")
        assert picture.screenshot() != before
