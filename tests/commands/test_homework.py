"""Homework: the keys against the library, and the files."""

import csv
import math
import os
import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import relibook as rb
from relibook.authoring.problems import KINDS, TOLERANCE
from relibook.cli import main
from relibook.studies import market
from relibook.teaching import working


def risk(units, load, step_hours=1):
    return rb.exact(rb.System(units, rb.Load(load, step_hours)))


def stored_eens(power, energy, efficiency, margins):
    load = rb.Load([500 - margin for margin in margins])  # it ends empty, so it starts empty
    system = rb.System(rb.Unit(500, 0), load, stores=[rb.Storage(power, energy, efficiency)])
    return rb.simulate(system, 1, seed=0).eens


def moment(states, power):
    return stats.rv_discrete(values=(list(states), list(states.values()))).moment(power)


BY_THE_LIBRARY = {
    "two-units": lambda a, b: a.outage_rate + b.outage_rate - 2 * a.outage_rate * b.outage_rate,
    "mean-outage": lambda *units: sum(u.capacity_mw * u.outage_rate for u in units),
    "binomial": lambda n, q: stats.binom.sf(1, n, q),
    "outage-table": lambda units, mw: rb.outage_table(units).lolp(
        sum(u.capacity_mw for u in units) - mw + 1
    ),
    "lole": lambda system: rb.exact(system).lole,
    "eens": lambda system: rb.exact(system).eens,
    "deficit": lambda system: rb.outage_deficit(system).energy_mwh,
    "lole-days": lambda mw, q, peaks: risk(rb.Unit(mw, q, count=4), peaks, 24).lole_days,
    "standard-error": lambda n, losses: 8736 * stats.sem(np.arange(n) < losses, ddof=0),
    "frequency": lambda times: risk([rb.Unit(1, mttf=a, mttr=b) for a, b in times], [1], 8760).lolf,
    "turbine": lambda mw, v, hub: rb.Turbine(
        mw, cut_in=3, rated_speed=13, cut_out=25, curve="cubic"
    ).power(rb.WindRecord([v]).at_height(hub, measured_m=10).mean_speed),
    "wind-risk": lambda states, mw, q, load: (
        risk([rb.MultiStateUnit(states), rb.Unit(mw, q, count=2)], [load]).lolp
    ),
    "weibull": lambda scale, shape, rated: (
        8760 * np.ptp(stats.weibull_min.cdf([rated, 25], shape, scale=scale))
    ),
    "matched-unit": lambda states: moment(states, 2) / moment(states, 1),
    "storage": stored_eens,
    "forecast": lambda mw, q, peaks: np.dot(
        [0.2, 0.6, 0.2],
        [
            rb.exact(rb.System(rb.Unit(mw, q), rb.DurationCurve([p, p / 2], [0, 8760]))).lole
            for p in peaks
        ],
    ),
    "concentration": market.hhi,
}


@pytest.mark.parametrize("name", KINDS)
def test_keys_are_right_and_seldom_shared(name):
    problems = [KINDS[name].problem(7, f"s{i}") for i in range(40)]
    for problem in problems:
        assert problem.answer > 0
        if KINDS[name].lesson < 16:  # each later lesson's own tests solve its problems
            assert problem.answer == approx(BY_THE_LIBRARY[name](*problem.given))
    answers = np.array([problem.answer for problem in problems])
    alike = np.triu(np.abs(answers / answers[:, None] - 1) <= TOLERANCE, 1)
    assert alike.sum() / math.comb(40, 2) < 0.02


def test_a_seed_keeps_its_problems_from_release_to_release():
    # A record of the numbers handed out, not a check of them: lecturers may write keys a year later.
    handed_out = [0.02664, 25.51, 0.12222413, 0.089632, 581.10307, 25142.043, 153019.51, 1.6576435]
    handed_out += [0.90617768, 0.56213904, 0.21200967, 0.07849248, 665.71724, 57.015385, 128.73]
    handed_out += [352.44951, 2742.4224]
    assert [KINDS[name].problem(5, "s1").answer for name in BY_THE_LIBRARY] == approx(handed_out)


def test_the_working_of_the_published_example():
    shown = working(rb.cases.three_unit_plant())
    for form in (repr(shown), shown.to_html(), shown.to_latex()):
        assert all(x in form for x in ("0.0289208", "19354.7", "44182.8", "5.0437", "0.945945"))
    table = shown.blocks[2]
    assert [eval(p.replace("×", "*")) for p in table["product"]] == approx(
        list(table["probability p"])
    )
    with pytest.raises(rb.InputError, match="states"):
        working(rb.rts79())


def test_names_stay_text_in_working():
    shown = working(rb.System(rb.Unit(5, 0.1, name=r"<i>\input{x} & 5%"), rb.Load([1, 2])))
    assert "<i>" not in shown.to_html() and r"\textbackslash{}input\{x\} \& 5\%" in shown.to_latex()


@pytest.fixture
def homework(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(roster, *options):
        (tmp_path / "class.csv").write_text(f"id,name\n{roster}", encoding="utf-8")
        status = main(["homework", "class.csv", "--out", "out", "--seed", "918273", *options])
        return status, capsys.readouterr().err

    return run


def answers():
    with open("out/answers.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_growing_roster_keeps_its_sheets_and_nothing_is_replaced_silently(homework, tmp_path):
    assert homework("a1,Ann\nb2,Bo", "--lessons", "1-3", "--latex") == (0, "")
    sheet, before = (tmp_path / "out/sheets/b2.html").read_text("utf-8"), answers()
    assert not re.search("http|<script|918273|Σ", sheet) and len(before) == 10
    assert "probability p" in (tmp_path / "out/keys/b2.html").read_text("utf-8")
    assert "--overwrite" in homework("c3,Cy\nb2,Bo\na1,Ann", "--lessons", "01,02,03")[1]
    assert answers() == before and not (tmp_path / "out/sheets/c3.html").exists()
    assert homework("c3,Cy\nb2,Bo\na1,Ann", "--lessons", "1", "2", "3", "--overwrite")[0] == 0
    assert (tmp_path / "out/sheets/b2.html").read_text("utf-8") == sheet


def test_a_late_student_is_told_from_another_homework(homework, tmp_path):
    assert homework("a1,Ann\nb2,Bo", "--lessons", "1")[0] == 0
    late = "a1,Ann\nc3,Cy\nb2,Bo"
    assert "adds 1 to the 2 students" in homework(late, "--lessons", "1")[1]
    for other in (["--lessons", "2"], ["--lessons", "1", "--seed", "5"]):
        assert "would replace" in homework(late, *other)[1]
    assert homework(late, "--lessons", "1", "--overwrite")[0] == 0
    assert "Cy (c3)" in (tmp_path / "out/class-sheets.html").read_text("utf-8")


def test_latex_that_lost_a_name_is_mended_unless_it_was_edited(homework, tmp_path):
    options = ("z,王 Σοφία\nj,José", "--problems", "binomial", "--latex")
    assert homework(*options)[0] == 0
    plain, sheet = (tmp_path / "out/sheets/j.tex").read_text("utf-8"), tmp_path / "out/sheets/z.tex"
    whole = sheet.read_text("utf-8")
    assert "InScript" not in plain
    start, rest = plain.partition("José (j)")[0], whole.partition(" (z)")[2]
    lossy = rf"{start}王 $\Sigma$οφία (z){rest}"
    sheet.write_bytes(lossy.encode())
    assert homework(*options)[0] == 0 and sheet.read_text("utf-8") == whole
    sheet.write_bytes(f"% mine\n{lossy}".encode())
    assert "z.tex" in homework(*options)[1]


def test_roster_text_stays_text(homework, tmp_path):
    roster = "../up,<script>x</script>\nCON,=1+1\n@a/b,Lê Thị\nc%2F,-2"
    assert homework(roster, "--problems", "binomial") == (0, "")
    sheets = sorted((tmp_path / "out/sheets").iterdir())
    assert [p.stem for p in sheets] == ["%2E.%2Fup", "%43ON", "@a%2Fb", "c%252F"]
    assert "<script" not in sheets[0].read_text("utf-8")
    assert [row["name"] for row in answers()][1:] == ["'=1+1", "Lê Thị", "'-2"]


@pytest.mark.parametrize(
    "roster, options, remedy",
    [
        ("a,Ann\nA,Al", [], "line 2 and on line 3"),
        ("a,Ann\n,Bo", [], "line 3"),
        ("a,Doe, Jo", [], "quotes"),
        ("", [], "students"),
        ("a,Ann", ["--lessons", "15"], "1 to 14"),
        ("a,Ann", ["--problems", "x"], "binomial"),
        ("a,Ann", ["--nbgrader", "../x"], "letters"),
    ],
)
def test_bad_input(homework, roster, options, remedy):
    status, message = homework(roster, *options)
    assert status == 2 and remedy in message and not os.path.exists("out")


def test_export(tmp_path):
    assert main(["export", str(tmp_path)]) == 0
    pages = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert "index.html" in pages and "15-your-own-system.html" in pages
    for text in (pages[name] for name in pages if name != "search.html"):
        assert set(re.findall(r'href="([^"#]+)', text)) <= set(pages)
        assert (
            'alt="Panel' in text
            and "<script" not in text
            and "$$" not in text
            and "```" not in text
        )
    assert "<math" in pages["03-loss-of-load-probability.html"]
    (tmp_path / "index.html").write_text("mine")
    assert main(["export", str(tmp_path)]) == 2
