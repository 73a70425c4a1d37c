"""`relibook homework --with`, and which problems each choice of options sets."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import pytest

from relibook.authoring.problems import KINDS, Kind
from relibook.cli import main
from relibook.publishing.problem_sets import choose

HEAD = "from relibook.authoring import Problem, problem\n"


def own(name="mine", lesson=2, body="return Problem('Q?', 'Why.', 0.5, 'MW')", title="Mine"):
    """Three lines of a lecturer's file."""
    head = f"@problem({name!r}, lesson={lesson}, title={title!r})"
    return f"{head}\ndef make_{lesson}(dice):\n    {body}\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("id,name\n" + "".join(f"s{i},N\n" for i in range(6)))

    def homework(files, *options):
        for name, text in files.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
        start = ["homework", "class.csv", "--out", "out", "--seed", "7", "--overwrite"]
        return main([*start, *options]), capsys.readouterr().err

    return homework


def rows():
    with open("out/answers.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def kinds():
    return [row["kind"] for row in rows() if row["id"] == "s0"]


def test_the_example_in_the_manual(run):
    page = (Path(__file__).parents[2] / "docs/authoring.md").read_text("utf-8")
    files = {"my.py": re.search(r"(?s)## A homework problem.*?```python\n(.*?)```", page)[1]}
    assert run(files, "--with", "my.py", "--latex") == (0, "")
    assert kinds() == ["spare-line"] and len({row["answer"] for row in rows()}) > 1
    for row in rows():
        for form in ("html", "tex"):
            sheet, key = (
                Path(f"out/{f}/{row['id']}.{form}").read_text("utf-8") for f in ("sheets", "keys")
            )
            q = re.search(r"probability (0\.\d+)", sheet)[1]
            assert float(row["answer"]) == pytest.approx(float(q) ** 2)
            assert "independent" in key and "independent" not in sheet


@pytest.mark.parametrize(
    "options, expected",
    [
        ([], ["mine", "late"]),
        (["--with", "./a.py"], ["mine", "late"]),
        (["--lessons", "2-3"], ["binomial", "outage-table", "mine", "lole"]),
        (["--lessons", "40"], ["late"]),
        (["--problems", "late,lole"], ["lole", "late"]),
    ],
)
def test_choosing(run, options, expected):
    assert run({"a.py": HEAD + own("late", 40) + own()}, "--with", "a.py", *options) == (0, "")
    assert kinds() == expected


def test_each_folder_has_its_own_modules_and_nothing_leaks(run):
    before, search = dict(KINDS), sys.path[:]
    body = "import rates; return Problem('Q?', 'Why.', rates.Q, '')"
    files = {
        "x/a.py": "import more",
        "x/more.py": HEAD + own("a", body=body),
        "x/rates.py": "Q = 1",
    }
    files |= {"y/b.py": HEAD + own("b", body=body), "y/rates.py": "Q = 2"}
    for _ in range(2):
        assert run(files, "--with", "x/a.py", "--with", "y/b.py", "--with", "x/more.py") == (0, "")
        assert [float(row["answer"]) for row in rows()] == [1, 2] * 6
    assert (before, search) == (KINDS, sys.path) and not Path("x/__pycache__").exists()
    assert "no problem 'a'" in run({}, "--problems", "a")[1]


@pytest.mark.parametrize(
    "text, said",
    [
        (HEAD + "def f(:\n", "a.py, line 2: SyntaxError"),
        (HEAD + "import not_there\n", "a.py, line 2: ModuleNotFoundError"),
        (HEAD + "import broken\n", "broken.py, line 3: ZeroDivisionError"),
        (HEAD + "import relibook\nrelibook.Unit(-5, 0.1)\n", "a.py, line 3: "),
        (HEAD + "raise ValueError('two\\nlines')\n", "a.py, line 2: ValueError: two lines"),
        (HEAD + "import sys\nsys.exit(0)\n", "a.py, line 3: This stops"),
        (HEAD + own(body="raise SystemExit"), "a.py, line 4, in 'mine' for the student 's0'"),
        (HEAD + own(body="return Problem('Q', 'W', 1 / dice.roll(0, 1), '')"), "a.py, line 4, in"),
        (HEAD + own(body="return 0.5"), "a.py, line 2, in 'mine'"),
        (HEAD + own(body="return Problem('Q', 'W', 'x', '')"), "a.py, line 4, in 'mine'"),
        (HEAD + own("lole"), "a.py, line 2: "),
        (HEAD + own() + own(lesson=3), "a.py, line 5"),
        (HEAD, "a.py defines no problems"),
        ((HEAD + "# café\n").encode("cp1252"), "a.py, line 2: This is not UTF-8"),
        (HEAD.encode("utf-16-le"), "a.py, line 1: This is not UTF-8"),
        (None, "Cannot read a.py"),
    ],
)
def test_a_mistake_gets_one_line_and_nothing_is_written(run, text, said):
    before = dict(KINDS)
    files = {"broken.py": "\n\n1 / 0"} | ({"a.py": text} if text else {})
    status, message = run(files, "--with", "a.py")
    assert status == 2 and said in message and message.count("\n") == 1
    assert not Path("out").exists() and before == KINDS


def test_text_stays_text(run):
    text = HEAD + own(title="<b>x</b>", body="return Problem('<i>', 'W', 0, '=1+1')")
    assert run({"a.py": text}, "--with", "a.py") == (0, "")
    assert rows()[0]["unit"] == "'=1+1" and "<i>" not in Path("out/sheets/s0.html").read_text(
        "utf-8"
    )
    for name in ("class-sheets.html", "class-keys.html"):
        assert not re.search("<[bi]>", Path("out", name).read_text("utf-8"))


def test_more_kinds_leave_the_default_and_the_early_lessons_alone(run, monkeypatch):
    default = choose([], [])
    for name, lesson in (("extra", 3), ("last", 15), ("later", 60)):
        monkeypatch.setitem(KINDS, name, Kind(name, lesson, name, default[0].make))
    assert choose([], []) == choose(["0-15"], []) == default and len(default) == 17
    assert [k.name for k in choose(["3", "60"], ["extra"])] == ["lole", "extra", "later"]
    assert re.search(r"Choose from 1 to 14 or .*60,", run({}, "--lessons", "15")[1])


def test_the_help_is_quick_and_starts_with_what_a_beginner_needs():
    code = "import sys; sys.modules['matplotlib'] = None; from relibook.cli import main; main()"
    shown = subprocess.check_output([sys.executable, "-c", code, "assess", "-h"], text=True)
    assert re.findall(r"(?m)^  (--\S+)", shown)[:3] == ["--units", "--load", "--peak"]
    assert len(shown.split("\n\n")[0]) < 80
