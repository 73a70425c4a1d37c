"""Copying the lessons and starting JupyterLab, from a checkout and from a wheel."""

import json
import os
import re
import shutil
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import nbformat
import pytest
from jupyterlab_driver import jupyterlab

from relibook import shipped
from relibook.cli import main
from relibook.publishing import copies, copies_fingerprints
from relibook.publishing.copies import lab_command
from relibook.publishing.copies_parts import course, unmet_needs
from relibook.publishing.unlinking import unlinked

ROOT = Path(__file__).parents[2]


def test_init_keeps_a_students_work_and_restores_what_is_missing(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    first, second, *_ = sorted(tmp_path.glob("*.ipynb"))
    first.write_text("my work")
    second.unlink()
    assert main(["init", str(tmp_path)]) == 0
    assert first.read_text() == "my work"
    assert second.read_bytes() == (ROOT / "notebooks" / second.name).read_bytes()
    assert f"Kept your {first.name}" in capsys.readouterr().out


def init(folder, options=""):
    assert main(["init", str(folder), *options.split()]) == 0
    return {int(path.name[:2]): path.read_text("utf-8") for path in folder.glob("[0-9]*.ipynb")}


def code(text):
    return [cell.source for cell in nbformat.reads(text, 4).cells if cell.cell_type == "code"]


def edit(path, change):
    book = nbformat.read(path, 4)
    change(book)
    nbformat.write(book, path)


@pytest.fixture
def release(tmp_path, monkeypatch):
    """Calling it makes a new release, in which every lesson and one table have changed."""
    for name in ("notebooks", "data"):
        shutil.copytree(ROOT / name, tmp_path / name)
    for path in sorted(tmp_path.glob("notebooks/*.ipynb"))[8:]:
        path.unlink()
    monkeypatch.setattr(shipped, "folder", lambda name: tmp_path / name)

    def publish(words):
        for path in tmp_path.glob("notebooks/*.ipynb"):
            edit(path, lambda book: book.cells.append(nbformat.v4.new_markdown_cell(words)))
        (tmp_path / "data/template_load.csv").write_text(words)

    return publish


def test_no_lesson_keeps_or_promises_a_solution_or_loses_code(tmp_path):
    lessons = init(tmp_path, "--no-solutions")
    assert lessons.keys() == course().keys()
    for number, text in lessons.items():
        book = nbformat.reads(text, 4)
        nbformat.validate(book)
        assert not re.search(r"(?i)\bsolution", " ".join(cell.source for cell in book.cells))
        assert code(text) == code((ROOT / "notebooks" / course()[number]).read_text("utf-8"))


def test_a_part_stays_a_part_and_grows_when_asked(tmp_path, capsys):
    first = init(tmp_path, "--lessons 0-2,4 --no-solutions")
    assert "Lesson 04 needs lesson 03" in capsys.readouterr().out
    linked = {int(n) for n in re.findall(r"\((\d\d)-[\w-]+\.ipynb", "".join(first.values()))}
    assert linked == first.keys() == {0, 1, 2, 4}
    assert init(tmp_path) == init(tmp_path, "--update") == first
    (tmp_path / ".relibook-copy.json").unlink()
    (tmp_path / course()[1]).rename(tmp_path / "mine.ipynb")
    assert init(tmp_path) == first
    capsys.readouterr()
    grown = init(tmp_path, "--lessons 3")
    assert "needs" not in capsys.readouterr().out
    assert course()[3] in grown[2] and "<summary>Solution" not in "".join(grown.values())
    init(tmp_path, "--lessons 0-4 --solutions")
    solved = {n for n, text in init(tmp_path, "--lessons 5").items() if "<summary>Solution" in text}
    assert solved == {0, 1, 2, 3, 4}


def test_the_needs_of_every_lesson_are_known():
    assert all(unmet_needs([name]) for number, name in course().items() if number)
    assert unmet_needs([course()[18]]) == {18: [6, 17]}


def test_lab_keeps_to_a_part(tmp_path, monkeypatch):
    part, commands = init(tmp_path, "--lessons 5 --no-solutions"), []
    monkeypatch.setattr(os, "execv", lambda _, command: None)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    monkeypatch.chdir(tmp_path)
    assert main(["lab"]) == main(["lab", str(tmp_path)]) == 0
    assert [path.read_text("utf-8") for path in tmp_path.rglob("*.ipynb")] == [part[5]]
    assert f"--LabApp.default_url=/lab/tree/{course()[5]}" in commands[0]


@pytest.mark.parametrize("lessons", ["4-2", "0-99", "one", "1,"])
def test_wrong_lessons_are_explained(tmp_path, lessons, capsys):
    assert main(["init", str(tmp_path / "copy"), "--lessons", lessons]) == 2
    assert "Choose from 0 to" in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_the_originals_are_not_cut_down(tmp_path, release, capsys):
    assert main(["init", str(tmp_path / "notebooks"), "--no-solutions"]) == 2
    assert "originals" in capsys.readouterr().err


@pytest.mark.parametrize("options", ["", "--lessons 0-6 --no-solutions"])
def test_update_renews_all_but_work(tmp_path, release, options, capsys):
    def run_and_save(book):
        book.metadata.language_info.version = "3.99"
        for cell in book.cells:
            cell.metadata.update(editable=True, tags=cell.metadata.get("tags", []))
            if cell.cell_type == "code":
                cell.update(outputs=[], execution_count=99)

    copy = tmp_path / "copy"
    init(copy, options)
    changes = [
        run_and_save,
        lambda book: book.cells[0].update(source="mine"),
        lambda book: book.cells.append(nbformat.v4.new_code_cell()),
        lambda book: book.cells.pop(),
        lambda book: book.cells[0].update(attachments={"a.png": {"image/png": "AA=="}}),
        lambda book: book.cells[0].metadata.update(tags=["remove-cell"]),
    ]
    for number, change in enumerate(changes):
        edit(copy / course()[number], change)
    (copy / course()[6]).write_text("[1]")
    (copy / "data/template_units.csv").write_text("mine")
    for words in ("Second edition", "Third edition"):
        before = init(copy)
        release(words)
        assert init(copy) == before and "--update" in capsys.readouterr().out
        after, said = init(copy, "--update"), capsys.readouterr().out
        assert words in after[0] and ("<summary>Solution" in after[0]) == (not options)
        assert after.keys() == before.keys() and all(after[n] == before[n] for n in range(1, 7))
        assert (copy / "data/template_load.csv").read_text() == words
        assert (copy / "data/template_units.csv").read_text() == "mine"
        assert f"Renewed {course()[0]}" in said and said.count("Kept your") == 7


def test_a_copy_of_the_first_release_is_known_by_its_fingerprint(tmp_path, monkeypatch):
    cell = {"cell_type": "markdown", "source": ["Old"], "metadata": {}}
    (tmp_path / course()[1]).write_text(json.dumps({"cells": [cell], "metadata": {}}))
    # The first 16 digits of the SHA-256 of: [[["markdown", "Old", {}, {}]], {}]
    monkeypatch.setitem(copies_fingerprints.FIRST_RELEASE, course()[1], "86f631621dd10184")
    assert init(tmp_path, "--update")[1] == (ROOT / "notebooks" / course()[1]).read_text("utf-8")


@pytest.mark.parametrize("options", ["--lessons 3 --no-solutions", "--no-solutions", "--update"])
def test_a_stopped_run_is_finished_by_the_next(tmp_path, release, monkeypatch, options):
    def write(path, content, real=copies.write):
        if path.suffix == ".ipynb":
            raise OSError("The disk is full")
        real(path, content)

    for name in ("stopped", "whole"):
        init(tmp_path / name, "--lessons 0-2")
    if options == "--update":
        release("Second edition")
    with monkeypatch.context() as patch:
        patch.setattr(copies, "write", write)
        assert main(["init", str(tmp_path / "stopped"), *options.split()]) == 2
    assert init(tmp_path / "stopped", options) == init(tmp_path / "whole", options)


def test_every_form_of_link_is_undone_but_not_in_code():
    text = '[a](x "t") [b](<x>) <a href="x">c</a> [d][k] `[e](x)` [f](y) z[0]\n[k]: x'
    assert unlinked(text, "x".__eq__) == "a b c d `[e](x)` [f](y) z[0]\n"


def test_a_file_is_not_a_folder(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["init", str(tmp_path / "file")]) == 2
    assert "is a file" in capsys.readouterr().err


@pytest.mark.parametrize("inside", [True, False])
def test_lab_opens_the_checkout_or_a_copy(inside, tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(os, "execv", lambda _, command: None)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    monkeypatch.chdir(ROOT if inside else tmp_path)
    assert main(["lab", "--port", "8899", "--no-browser"]) == 0
    folder = ROOT / "notebooks" if inside else tmp_path / "relibook-course"
    assert (folder / "00-start-here.ipynb").is_file()
    assert {f"--ServerApp.root_dir={folder.resolve()}", "--port=8899", "--no-browser"} <= {
        *commands[0]
    }


@pytest.mark.parametrize(
    ("user", "options", "added"),
    [
        (0, [], ["--ip=127.0.0.1", "--allow-root"]),
        (1000, [], ["--ip=127.0.0.1"]),
        (0, ["--allow-root"], ["--ip=127.0.0.1"]),
        (0, ["--ip=localhost"], ["--allow-root"]),
        (0, ["--ServerApp.ip", "localhost", "--ServerApp.allow_root=False"], []),
    ],
)
def test_lab_adds_only_what_the_user_left_unsaid(user, options, added, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert lab_command(tmp_path, options)[5:] == added + options


def test_lab_starts_on_the_loopback_address_with_its_login_on(tmp_path):
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with jupyterlab(tmp_path) as (url, token):
        assert url.startswith("http://127.0.0.1:") and token
        with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
            fetch(f"{url}api/contents")
        refusal.value.close()
        with fetch(f"{url}api/contents?token={token}") as reply:
            assert b"00-start-here.ipynb" in reply.read()


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    code = (
        "import relibook as rb, relibook.cli as cli; cli.main(['init', 'copy']);"
        "print(rb.cases.data_path('rts79_units.csv'), rb.exact(rb.rts79()).lole)"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True
    )
    assert str(tmp_path / "site") in output and "9.39418" in output
    assert len(list(tmp_path.glob("copy/*.ipynb"))) == len(list(ROOT.glob("notebooks/*.ipynb")))
