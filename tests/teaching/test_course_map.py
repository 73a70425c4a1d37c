"""The map of the course against the notebooks and the teaching guide."""

import re
from itertools import combinations
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

from relibook.teaching import diagrams
from relibook.teaching.lessons.l00_start_here import _COURSE

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {int(path.name[:2]): path for path in sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))}
GUIDE = (ROOT / "docs/teaching.md").read_text(encoding="utf-8")
NEEDS = {number: list(lesson.needs) for number, lesson in _COURSE.items()}


def prose(number):
    cells = nbformat.read(NOTEBOOKS[number], 4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def rows(text, heading):
    """The cells of each table row under a heading, without the tables' own headers."""
    section = re.split(r"^#+ ", text.split(f"# {heading}\n")[1], flags=re.M)[0]
    found = re.findall(r"^\|(?!---)(.*)\|$(?!\n\|---)", section, re.M)
    return [[cell.strip() for cell in row.split("|")] for row in found]


def numbers(text):
    return [int(number) for number in re.findall(r"\b\d\d\b", text)]


def assert_in_order(route):
    done = {0}
    for number in route:
        assert set(NEEDS[number]) <= done, f"lesson {number} comes too early"
        done.add(number)


def test_the_map_has_every_notebook_and_can_be_read_by_number():
    assert list(_COURSE) == list(NOTEBOOKS)
    assert_in_order(_COURSE)


def test_the_guide_gives_the_same_needs():
    assert {int(row[0]): numbers(row[2]) for row in rows(GUIDE, "The lessons")} == NEEDS


def test_lesson_00_links_each_lesson_under_its_part_with_its_needs():
    listed = {
        re.search(r"\((.*)\)", row[0])[1]: (part, numbers(row[-1]))
        for part in {lesson.part for lesson in _COURSE.values()}
        for row in rows(prose(0), part)
    }
    assert listed == {NOTEBOOKS[n].name: (_COURSE[n].part, NEEDS[n]) for n in _COURSE if n}


@pytest.mark.parametrize("number", [n for n in _COURSE if n >= 16])
def test_a_lesson_names_the_needs_that_the_map_gives_it(number):
    said = re.search(r"This lesson needs.*?(?=\n\n)", prose(number), re.S)[0]
    assert set(NEEDS[number]) <= {int(n) for n in re.findall(r"\]\((\d\d)-", said)}


@pytest.mark.parametrize("number", list(_COURSE)[:-1])
def test_each_lesson_leads_to_the_next(number):
    assert f"]({NOTEBOOKS[number + 1].name})" in prose(number).rsplit("Next", 1)[1]


@pytest.mark.parametrize("heading, weeks", [("A 3-week module", 3), ("A 14-week course", 14)])
def test_a_taught_route_respects_the_needs(heading, weeks):
    table = rows(GUIDE, heading)
    assert [int(row[0]) for row in table] == list(range(1, weeks + 1))
    route = [number for row in table for number in numbers(row[1])]
    assert_in_order(route)
    if weeks == 14:
        assert sorted(route) == sorted([*list(_COURSE)[1:], 10])  # lesson 10 takes two sittings


def test_self_study_respects_the_needs():
    routes = [numbers(row[1]) for row in rows(GUIDE, "Self-study")]
    assert routes and all(routes)
    for route in routes:
        assert_in_order(route)


def test_the_map_draws_each_need_and_no_box_covers_another():
    plt.switch_backend("agg")
    diagrams.course_map()
    figure = plt.gcf()
    figure.canvas.draw()
    texts = figure.axes[0].texts
    plt.close(figure)
    boxes = {int(text.get_text()[:2]): text for text in texts if text.get_bbox_patch()}
    at = {box.get_position(): number for number, box in boxes.items()}
    ends = [
        at[end]
        for text in texts
        if hasattr(text, "xyann")
        for end in (text.xyann, text.xy)
        if end in at
    ]
    arrows = list(zip(ends[::2], ends[1::2], strict=True))  # the corners of a detour are no boxes
    assert arrows == [(need, number) for number in NEEDS for need in NEEDS[number]]
    extents = [box.get_bbox_patch().get_window_extent() for box in boxes.values()]
    assert not any(a.overlaps(b) for a, b in combinations(extents, 2))
