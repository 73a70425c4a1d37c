"""The class's file, printed by Chromium and by TeX, and read back page by page."""

import shutil
import subprocess
import unicodedata

import pandas as pd
import pytest
from jupyterlab_driver import browser_page, find_chromium

from relibook.authoring.document import Document
from relibook.authoring.problems import Kind, Problem
from relibook.publishing import sheets
from relibook.publishing.problem_sets import choose

WESTERN = {"007": "José Müller", "b2": "Łukasz Wąs", "c3": r"</style><b>x \input{y} & 5% #1"}
TABLE = pd.DataFrame({"row": [f"r{i}x" for i in range(90)], "λ": 0.5})
LONG = Kind("long", 30, "Long", lambda _: Problem(["Many words. " * 500, TABLE], "μ ≥ Σλ", 1))


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {programs}")


def whole_class(roster, kinds):
    work = {student: [(k, k.problem(3, student)) for k in kinds] for student in roster}
    return sheets.whole_class(work, roster, "Week <3>", latex=True)


def pages(pdf):
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
    return [" ".join(page.split()) for page in unicodedata.normalize("NFC", text).split("\f")[:-1]]


def assert_one_student_on_each_leaf(printed, problems, key):
    names = [f"{name} ({student})" for student, name in WESTERN.items()]
    owners = [[name for name in names if name in page] for page in printed]
    assert all(len(owner) == 1 for owner in owners) and owners[::2] == owners[1::2]
    assert owners == sorted(owners, key=lambda owner: names.index(owner[0]))
    for name in names:
        text = " ".join(page for page in printed if name in page)
        assert text.count("Answer:") == problems and text.count("words.") == 500
        assert all(row in text for row in TABLE["row"]) and ("Add states" in text) == key


@needs("pdftotext")
@pytest.mark.skipif(not find_chromium(), reason="needs Chromium")
def test_in_a_browser(tmp_path):
    made = whole_class(WESTERN, [*choose([], []), LONG])
    with browser_page() as page:
        for name, paper in (("class-sheets.html", "A4"), ("class-keys.html", "Letter")):
            page.set_content(made[name])
            page.pdf(path=tmp_path / "class.pdf", format=paper)
            printed = pages(tmp_path / "class.pdf")
            assert len(printed) == page.locator(".page").count()
            assert_one_student_on_each_leaf(printed, 18, "keys" in name)
        page.add_style_tag(content="p { font-size: 30pt; line-height: 2 }")  # so pages overflow
        page.pdf(path=tmp_path / "class.pdf")
        overflowing = pages(tmp_path / "class.pdf")
        assert len(overflowing) > len(printed)
        assert all(any(name in text for name in WESTERN.values()) for text in overflowing)


def compile_with(program, text, folder):
    (folder / "paper.tex").write_text(text, encoding="utf-8")
    command = [program, "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")


@pytest.mark.parametrize(
    "program", [pytest.param(p, marks=needs(p, "pdftotext")) for p in ("pdflatex", "xelatex")]
)
@pytest.mark.parametrize("name", ["class-sheets.tex", "class-keys.tex"])
def test_in_tex(program, name, tmp_path):
    done = compile_with(program, whole_class(WESTERN, [*choose(["1"], []), LONG])[name], tmp_path)
    assert done.returncode == 0, done.stdout
    assert_one_student_on_each_leaf(pages(tmp_path / "paper.pdf"), 3, "keys" in name)


@needs("xelatex", "pdftotext", "fc-list")
def test_xelatex_prints_each_script(tmp_path):
    names = {
        "Noto Serif CJK SC": ["王小明", "山田 さくら", "김민준"],
        "DejaVu Serif": ["Nguyễn Thị Hằng", "Σοφία Παπά", "Анна Иванова"],
        "Noto Serif Thai": ["สมชาย"],
        "Noto Naskh Arabic": ["محمد"],
    }
    shown = [n for font in names if subprocess.check_output(["fc-list", font]) for n in names[font]]
    if not shown:
        pytest.skip("needs the Noto or DejaVu fonts")
    decomposed = tuple(unicodedata.normalize("NFD", name) for name in shown)
    done = compile_with("xelatex", Document(decomposed).to_latex(shown[0]), tmp_path)
    assert done.returncode == 0, done.stdout
    (text,) = pages(tmp_path / "paper.pdf")
    assert all(name in text or name[::-1] in text for name in shown), text


@pytest.mark.parametrize(
    "program, name, advice",
    [
        pytest.param("pdflatex", "王", "Compile with xelatex", marks=needs("pdflatex")),
        pytest.param("xelatex", "A\U0010fffd", "Install the Noto fonts", marks=needs("xelatex")),
    ],
)
def test_a_letter_that_cannot_be_printed_stops_tex_with_advice(program, name, advice, tmp_path):
    done = compile_with(program, Document((name,)).to_latex("Homework"), tmp_path)
    assert done.returncode != 0 and advice in done.stdout
