"""From roster to grades, on paper and through a form. Answers are worked from the sheets alone."""

import csv
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from relibook.cli import main

SET = "homework class.csv --out week3 --seed 58203917465012 --problems two-units mean-outage"
OWN = """
from relibook.authoring import Problem, problem

@problem("route-lines", lesson=2, title="Two lines")
def lines(dice):
    q = dice.roll(0.01, 0.09, 0.001)
    return Problem(f"Both out? Each has {q}", "Multiply.", q * q, slips={"Did you add?": 2 * q})
"""


@pytest.fixture(autouse=True)
def roster(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    Path("class.csv").write_text("id,name\n0041,Ann\n0042,Bảo\n0043,Cy\n", "utf-8")


def run(command):
    return main(command.split())


def table(path):
    return list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))


def sheet(student):
    return BeautifulSoup(Path(f"week3/sheets/{student}.html").read_bytes(), "html.parser")


def solve(student):
    two, several = (
        [[float(cell.text) for cell in row.select("td")[1:]] for row in units.select("tr")[1:]]
        for units in sheet(student).select("table")
    )
    (_, p), (_, q) = two
    return f"{p * (1 - q) + q * (1 - p):.4g}", f"{sum(mw * rate for mw, rate in several):.4g}"


def test_paper():
    assert run(SET) == 0
    assert "Bảo" in Path("week3/class-sheets.html").read_text("utf-8")
    assert run("mark week3/typed.csv --homework week3 --blank") == 0
    header, ann, bao, cy = table("week3/typed.csv")
    rows = [header, [*ann[:2], *solve("0041")], [*bao[:2], solve("0042")[0], "1"], cy]
    Path("week3/typed.csv").write_text("\n".join(map(",".join, rows)), "utf-8")
    assert run(f"{SET} --overwrite") == 0
    assert run("mark week3/typed.csv --homework week3 --blank --overwrite") == 2
    assert run("mark week3/typed.csv --homework week3 --out marks") == 0
    assert table("marks/grades.csv") == [
        ["id", "name", "Q1", "Q2", "status", "total"],
        ["0041", "Ann", "1", "1", "marked", "2"],
        ["0042", "Bảo", "1", "0", "marked", "1"],
        ["0043", "Cy", "", "", "absent", "0"],
    ]


def test_a_form_with_a_problem_of_the_lecturers_own():
    Path("mine.py").write_text(OWN)
    assert run(f"{SET} route-lines --with mine.py") == 0
    Path("mine.py").unlink()
    q = {s: float(sheet(s).text.split("Each has ")[1].split()[0]) for s in ("0041", "0042")}
    (a, b), (c, d) = solve("0041"), solve("0042")
    Path("form.csv").write_text(
        "Timestamp,Student ID,Question 1,Question 2,Question 3\n"
        f'3/14/2026 9:00:00,41,"{a.replace(".", ",")}",{b} MW,{q["0041"] ** 2:.3e}\n'
        "3/13/2026 9:00:00,41,1,1,1\n"
        f"3/14/2026 9:30:00,0042,{100 * float(c):.4g}%,{d},{2 * q['0042']}\n"
    )
    assert run("mark form.csv --homework week3 --out marks") == 0
    assert [row[-1] for row in table("marks/grades.csv")] == ["total", "3", "2", "0"]
    assert "Did you add?" in Path("marks/feedback/0042.html").read_text("utf-8")
