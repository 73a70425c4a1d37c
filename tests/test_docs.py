"""The docs against the code."""

import importlib
import re
from pathlib import Path

import pytest

import relibook as rb
import relibook.teaching
from relibook.authoring.problems import KINDS

DOCS = Path(__file__).parents[1] / "docs"
API = (DOCS / "api.md").read_text(encoding="utf-8")
MODULES = [
    "relibook",
    "relibook.teaching",
    "relibook.teaching.plots",
    *re.findall(r"\| `(relibook\.\S+)`", API),
]


@pytest.mark.parametrize("module", MODULES)
def test_every_public_name_is_listed(module):
    assert [
        name
        for name in importlib.import_module(module).__all__
        if not re.search(rf"[`.]{name}\b", API)
    ] == []


def test_every_kind_of_homework_is_listed():
    page = (DOCS / "homework.md").read_text(encoding="utf-8")
    assert [name for name in KINDS if f"`{name}`" not in page] == []


def test_the_examples_run(capsys):
    for page in (DOCS / "api.md", DOCS.parent / "README.md"):
        code = re.search(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S)[1]
        exec(code, {"rb": rb})
    printed = capsys.readouterr().out
    assert all(shown in printed for shown in re.findall(r"# (LOLE .*? h/yr)", code))
