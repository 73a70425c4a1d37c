"""A write that is cut short breaks no file, and the same command then gives the whole result."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from relibook.cases import data_path
from relibook.cli import main
from relibook.publishing.writing import write, write_all

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")

# Python ignores SIGXFSZ, so a long write fails. With SIG_DFL, the process dies in that write.
LIMITED = """
import resource, signal, sys
from relibook.cli import main
signal.signal(signal.SIGXFSZ, getattr(signal, sys.argv[1]))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[2]),) * 2)
sys.exit(main(sys.argv[3:]))
"""
ASSESS = "assess --units ../units.csv --load ../load.csv --load-step-hours 1 --plot"
HOMEWORK = "homework ../class.csv --out out --seed 918273 --latex --nbgrader"


def run_limited(command, limit, killed=False):
    program = [sys.executable, "-B", "-c", LIMITED, "SIG_DFL" if killed else "SIG_IGN", str(limit)]
    return subprocess.run(program + command.split(), capture_output=True, text=True)


def files(folder="."):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    (tmp_path / "class.csv").write_text("id,name\na1,Ann\nb2,Bo\n")
    (tmp_path / "units.csv").write_bytes(Path(data_path("rts79_units.csv")).read_bytes())
    (tmp_path / "load.csv").write_text("load_mw\n" + "2000\n2800\n" * 24)
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")


@posix
@pytest.mark.parametrize("command", ["init out", "export out", HOMEWORK, f"{ASSESS} risk.png"])
def test_a_second_run_gives_the_whole_result(command, tmp_path, monkeypatch):
    assert main(command.split()) == 0
    whole = files()
    for killed in (False, True):
        (tmp_path / str(killed)).mkdir()
        monkeypatch.chdir(tmp_path / str(killed))
        done = run_limited(command, max(map(len, whole.values())) - 1, killed)
        if killed:
            assert done.returncode == -signal.SIGXFSZ
            assert all(whole[path] == data for path, data in files().items() if path in whole)
        else:
            assert done.returncode == 2 and done.stderr.count("\n") == 1
            assert "Could not write" in done.stderr and "draft" not in done.stderr
            assert files().items() < whole.items()
        assert main(command.split()) == 0
        assert files() == whole


@posix
@pytest.mark.parametrize("name", ["risk.pdf", "risk.svg"])
def test_a_failed_overwrite_keeps_the_old_file(name):
    assert main(f"{ASSESS} {name}".split()) == 0
    before = files()
    done = run_limited(f"{ASSESS} {name} --overwrite", 2000)
    assert done.returncode == 2 and done.stderr.count("\n") == 1, done.stderr
    assert files() == before


@pytest.mark.parametrize("command", ["init out", f"{HOMEWORK} --lessons 1-3"])
@pytest.mark.parametrize("size", [0, 100])
def test_a_file_that_was_cut_short_is_completed(command, size):
    assert main(command.split()) == 0
    whole = files()
    for path in whole:
        if path.suffix in (".ipynb", ".html", ".tex", ".json") or not size:
            path.write_bytes(whole[path][:size])
    assert main(command.split()) == 0
    assert files() == whole


def test_a_table_is_completed_only_if_no_person_shortened_it():
    assert main(["init", "."]) == 0
    table = max(Path("data").rglob("*.csv"), key=lambda path: path.stat().st_size)
    whole = table.read_bytes()
    rows = b"".join(whole.splitlines(keepends=True)[:20])
    for edited in (rows, rows.rstrip(), rows.rstrip()[:-1]):
        table.write_bytes(edited)
        assert main(["init", "."]) == 0
        assert table.read_bytes() == edited
    cut = next(n for n in range(512, len(whole), 512) if whole[n - 1 : n + 1].isdigit())
    table.write_bytes(whole[:cut])
    assert main(["init", "."]) == 0
    assert table.read_bytes() == whole


def test_a_half_made_folder_with_other_work_is_refused(capsys):
    command = f"{HOMEWORK} --lessons 1".split()
    assert main(command) == 0
    Path("out/keys/a1.html").unlink()
    Path("out/sheets/b2.tex").write_text("my own question")
    before = files()
    assert main(command) == 2
    assert "b2.tex" in capsys.readouterr().err and files() == before


@posix
def test_a_replaced_file_keeps_its_permissions_and_its_links():
    key, link = Path("key.html"), Path("link.html")
    key.touch(mode=0o600)
    link.symlink_to(key)
    write(link, b"answers")
    assert link.is_symlink() and key.read_bytes() == b"answers"
    assert key.stat().st_mode & 0o777 == 0o600


@pytest.fixture(params=[0o000, 0o022])
def umask(request):
    before = os.umask(request.param)
    yield request.param
    os.umask(before)


def modes():
    return {
        p.relative_to("out").as_posix(): p.stat().st_mode & 0o777 for p in Path("out").rglob("*")
    }


@posix
def test_answers_are_private_and_sheets_are_not(umask):
    command = f"{HOMEWORK} --lessons 1".split()
    assert main(command) == 0
    first = modes()
    assert {"answers.csv", "keys/a1.tex", "class-keys.html", "nbgrader/source"} <= set(first)
    for name, mode in first.items():
        usual = (0o777 if Path("out", name).is_dir() else 0o666) & ~umask
        public = name.startswith(("sheets", "class-sheets")) or name == "nbgrader"
        assert mode == (usual if public else usual & 0o700), name
        Path("out", name).chmod(usual)  # as in a folder that an earlier release made
    assert main(command) == 0
    assert modes() == first


@posix
def test_a_private_file_is_never_open_for_a_moment(umask, monkeypatch):
    monkeypatch.setattr(os, "chmod", lambda *_, **__: None)
    assert write_all(Path("out"), {"a/b/key": "1", "bank.zip": b"2"}, False, private=True) == []
    assert modes() == {"a": 0o700, "a/b": 0o700, "a/b/key": 0o600, "bank.zip": 0o600}
    assert Path("out").stat().st_mode & 0o777 == 0o777 & ~umask


@posix
def test_a_disk_without_permissions_is_warned_of(umask, monkeypatch):
    write_all(Path("out"), {"key": "1"}, False)

    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(Path, "chmod", refuse)
    (warning,) = write_all(Path("out"), {"key": "1"}, False, private=["key"])
    assert "key private" in warning
