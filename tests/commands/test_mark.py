"""`relibook mark`: what students type, what platforms export, and what the lecturer gets."""

import csv
import functools
import json
import shutil
import subprocess
import sys

import openpyxl
import pytest
from bs4 import BeautifulSoup

from relibook.cli import main
from relibook.publishing import homework, problem_sets
from relibook.publishing.marking.marks import judge
from relibook.publishing.marking.record import Question
from relibook.publishing.marking.stamps import timelines
from relibook.publishing.writing import write_all

SEED = "58203917465012"
ROSTER = {"007": "Ann Lee", "1": "Bo", "2": "陈伟", "cy9": "=Cy <b>"}
KINDS = ["two-units", "mean-outage", "lole"]


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def save(path, rows, encoding="utf-8", delimiter=","):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        return book.save(path)
    with open(path, "w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)


@functools.cache
def set_for(*students):
    kinds = problem_sets.choose([], KINDS)
    return homework.files(kinds, dict(students), int(SEED), title="W", latex=False, nbgrader=None)


class Week:
    """A homework, and the marking of it."""

    def __init__(self, folder, capsys, roster=ROSTER):
        self.folder, self.capsys = folder, capsys
        self.homework, self.out = folder / "week", folder / "marks"
        write_all(self.homework, set_for(*roster.items()), overwrite=False)
        self.key = {student: [] for student in roster}
        for row in rows_of(self.homework / "answers.csv"):
            self.key[row["id"]].append(f"{float(row['answer']):.5g}")

    def mark(self, rows, *options, name="table.csv", status=0, **how):
        if rows:
            save(self.folder / name, rows, **how)
        self.capsys.readouterr()
        folders = ["--homework", str(self.homework), "--out", str(self.out)]
        code = main(["mark", str(self.folder / name), *folders, *options])
        self.said = "".join(self.capsys.readouterr())
        assert code == status, self.said
        self.grades = {} if status else {r["id"]: r for r in rows_of(self.out / "grades.csv")}
        return {s: float(r["total"]) for s, r in self.grades.items() if r["status"] != "absent"}

    def decide(self, *decisions):
        """As Excel would save it: with semicolons, and no zeros before an id."""
        rows = rows_of(self.out / "to-settle.csv")
        for row, decision in zip(rows, decisions, strict=True):
            row.update(decision=decision, id=row["id"].lstrip("0"))
        save(self.out / "to-settle.csv", [rows[0], *(r.values() for r in rows)], "cp1252", ";")

    def page(self, name):
        return BeautifulSoup((self.out / name).read_bytes(), "html.parser")


@pytest.fixture
def week(tmp_path, capsys):
    return Week(tmp_path, capsys)


TYPED = {
    (0.0012, ""): {
        "right": "0.0012|0,0012|.0012|1.2e-3|1,2E-03|1.200e-3|1.2×10^-3|1.2 x 10^(-3)|1,2·10⁻³|"
        "1.2*10**−3|0.12%|0,12 ％|3/2500|０．００１２|p = 0.0012|≈0.0012|=0.0012|0.0012.|0.001202",
        "wrong": "0.001203|-0.0012|−0.0012|0.12|12%|0|10^-3|5 apples",
        "open": "0.0012%|0.0012 or 0.0013|0.0012, 0.5|0.03*0.04|=0.03*0.04|0.0012 MW|1/0",
        "unreadable": 'nan|inf|-inf|1e999|no idea|?|1 or 2|=HYPERLINK("x")|<script>|1.2.3|#NAME?',
        "blank": "|-",
    },
    (1234.0, "MWh/yr"): {
        "right": "1234|1 234|1\u202f234,0|1'234|1,234.0|1.234,0|1234 MWh/yr|1234mwh|1.234 GWh/year|"
        "1234000 kWh per year|1,234,000 kWh|EENS: 1234 [MWh/a]|1234 MWh yr⁻¹|1.234e3",
        "wrong": "1,334|1234 kWh|1,23|1230|99 MW",
        "open": "1,234|1.234|1234 MW|1234 MWh/week|1234 I think",
    },
    (1.234, "h/yr"): {
        "right": "1.234|1,2340|1.234 hours a year|74.04 min/yr",
        "open": "1,234|0.05142 days/yr",
    },
    (0.0, "MW"): {"right": "0|-0|0,000|0 kW", "wrong": "1e-9"},
    (-17.5, "%"): {"right": "−17,5|-17.5 %|– 17.5", "wrong": "17.5|-0.175"},
}


@pytest.mark.parametrize("key", TYPED)
def test_what_students_type(key):
    question = Question("kind", "Title", *key)
    wanted = {text: how for how, texts in TYPED[key].items() for text in texts.split("|")}
    assert {text: judge(text, question).outcome for text in wanted} == wanted


def exports(key):
    """In each, 007 is right at the second attempt, and 2 has one right, one blank and one wrong."""
    a, b, old = key["007"], [key["2"][0], "", "-5"], ["1", "1", "1"]
    canvas = [f"9{i}12: Type your answer to the {word} one" for i, word in enumerate("abc")]

    def between(cells, other):
        return [x for cell in cells for x in (cell, other)]

    return {
        "google": [
            ["Timestamp", "Student ID", "1. Two units (lesson 01)", "Question 2 (MW)", "Problem 3"],
            ["2026/03/05 1:15:30 PM GMT+7", "7", *a],
            ["2026/03/05 11:15:30 AM GMT+7", "007", *old],
            ["2026/03/05 2:00:00 PM GMT+7", "2.0", *b],
        ],
        "microsoft": [
            ["ID", "Start time", "Completion time", "Email", "Name", "Your student number"]
            + [f"{start}Q{i}" for i in (1, 2, 3) for start in ("", "Points - ")],
            [1, "3/9/26 9:00:00", "3/13/26 9:05:00", "anonymous", "", 7, *between(a, 0)],
            [2, "3/10/26 9:00:00", "3/10/26 9:05:00", "anonymous", "", 7, *between(old, 0)],
            [3, "3/10/26 9:00:00", "3/10/26 9:05:00", "anonymous", "", 2, *between(b, 0)],
        ],
        "moodle": [
            ["Last name", "First name", "Email address", "State", "Started on", "Completed"]
            + ["Grade/3.00", *(f"{w} {i}" for i in (1, 2, 3) for w in ("Response", "Question"))],
            *(
                ["X", "Y", f"{s}@uni.example", "Finished", "-", when, "-"]
                + between([cell or "-" for cell in cells], "Give\nyour answer,1")
                for s, when, cells in [
                    ("007", "2 April 2026  9:05 AM", a),
                    ("007", "30 March 2026  9:05 PM", old),
                    ("007", "-", ["", "", ""]),
                    ("2", "2 April 2026  9:05 AM", b),
                ]
            ),
            ["Overall average", "", "", "", "", "", "1.5"],
        ],
        "canvas": [
            ["name", "id", "sis_id", "section", "section_id", "submitted", "attempt"]
            + [*between(canvas, "1.0"), "n correct", "n incorrect", "score"],
            ["A", 1, "007", "S", 1, "2026-03-05 14:00:00 UTC", 2, *between(a, 0), 0, 3, 0],
            ["A", 1, "007", "S", 1, "2026-03-04 15:00:00 UTC", 1, *between(old, 0), 0, 3, 0],
            ["B", 7, "2", "S", 1, "2026-03-04 15:00:00 UTC", 1, *between(b, 0), 0, 3, 0],
        ],
        "numbers": [["Week 3"], [], ["id", 1, 2, 3], [7, *map(float, a)], [2, *b]],
        "kinds": [["学号", *KINDS[::-1]], ["007", *a[::-1]], ["2", *b[::-1]]],
        "long": [["id", "problem", "answer"]]
        + [["007", kind, answer] for kind, answer in zip(KINDS, a, strict=True)]
        + [["2", 3, b[2]], ["2", "Q1", b[0]]],
    }


def test_each_platforms_export_in_each_form(week):
    forms = [{}, {"encoding": "utf-16", "delimiter": "\t"}, {"name": "t.xlsx"}]
    for platform, rows in exports(week.key).items():
        for form in [*forms, {"encoding": "gb18030", "delimiter": ";"}]:
            assert week.mark(rows, **form) == {"007": 3, "2": 1}, (platform, form, week.said)
            assert "Absent: 1, cy9." in week.said and "settle" not in week.said, platform
    assert list(week.grades["2"].values()) == ["2", "陈伟", "1", "0", "0", "marked", "1"]


def test_columns_in_doubt_are_asked_for_and_columns_out_of_order_are_noticed(week):
    rows = [["Who", "x", "y", "z", "Liked it?"], *([s, *k, "yes"] for s, k in week.key.items())]
    week.mark(rows, status=2)
    assert "--id-column" in week.said
    week.mark(rows, "--id-column", "Who", status=2)
    assert "--answer-columns" in week.said and not week.out.exists()
    week.mark(rows, "--id-column", "Who", "--answer-columns", "y", "x", "-")
    assert "taken for Q1 fit Q2" in week.said and "Q3 (lole): NO COLUMN" in week.said
    totals = week.mark(rows, "--id-column", "#1", "--answer-columns", "x", "#3", "z")
    assert totals == dict.fromkeys(ROSTER, 3)


def test_a_doubt_earns_nothing_until_it_is_settled(week):
    key = week.key
    rows = [
        ["Timestamp", "id", "Q1", "Q2", "Q3"],
        ["03/04/2026 10:00", "007", key["007"][0], "1", "1"],
        ["04/03/2026 10:00", "007", *key["007"]],
        ["04/03/2026 10:00", "cy99", *key["cy9"]],
        ["04/03/2026 10:00", "1", f"{key['1'][0]} or 0.9", "", ""],
    ]
    assert week.mark(rows) == {"007": 1, "1": 0}
    assert week.grades["007"]["status"] == "to settle" and week.grades["007"]["Q2"] == ""
    assert "Unknown ids: 'cy99' (row 4)" in week.said and "3 to settle" in week.said
    assert week.mark(None, "--day-first", "no")["007"] == 3
    assert week.mark(None, "--day-first", "yes")["007"] == 1
    week.mark(None)
    asked = (week.out / "to-settle.csv").read_bytes()
    week.decide("CY9", "3", "maybe")
    week.mark(None, status=2)
    assert "right | half | wrong" in week.said
    (week.out / "to-settle.csv").write_bytes(asked)
    week.decide("CY9", "3", "half")
    for _ in range(2):
        assert week.mark(None) == {"007": 3, "1": 0.5, "cy9": 3} and "settle" not in week.said
    rows[4][2] = f"{key['1'][0]} or 0.8"  # the decision was about another answer
    assert week.mark(rows)["1"] == 0 and "1 to settle" in week.said


def test_attempts_with_no_times_are_in_doubt_until_the_rows_are_said_to_be_in_order(week):
    rows = [["id", 1, 2, 3, "Q4"], ["1", 9, 9, 9, 9], ["1", *week.key["1"], 9]]
    assert week.mark(rows) == {"1": 0} and "1 to settle" in week.said
    assert week.mark(rows, "--time-column", "-") == {"1": 3} and "Not used: #5 'Q4'" in week.said


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("2026/03/05 3:00:00 PM GMT+7", "2026/03/05 2:00:00 PM GMT+1"),
        ("2026/11/01 1:30:00 AM EDT", "2026/11/01 1:10:00 AM EST"),
        ("2026/03/05 上午11:00:00 GMT+8", "2026/03/05 下午1:00:00 GMT+8"),
        ("31.03.26 23:00", "01.04.26 08:00"),
        ("Tuesday, 31 March 2026, 9:05 PM", "Wednesday, 1 April 2026, 12:05 AM"),
        ("46086.5", "2026-03-05T12:01:00Z"),
        ("9", "10"),
    ],
)
def test_the_later_of_two_stamps(earlier, later):
    for times in timelines({1: earlier, 2: later}, None):
        assert times[1] < times[2]


def test_one_decimal_mark_can_settle_every_comma():
    question = Question("kind", "Title", 1.234)
    assert [judge("1,234", question, mark).points for mark in ",."] == [1, 0]
    assert judge("1.234", question, ",").points == judge("1,2340", question, ".").points == 1


def test_ids_that_could_be_two_students_are_never_guessed(tmp_path, capsys):
    week = Week(
        tmp_path, capsys, {"007": "A", "7": "B", "ann@a.example": "C", "ann@b.example": "D"}
    )
    header, key = ["id", 1, 2, 3], week.key
    assert set(week.mark([header, ["7", *key["7"]], ["ANN", *key["7"]]]).values()) == {0}
    assert "It may be 007 or 7." in week.said and "2 to settle" in week.said
    assert week.mark([header, *([s.upper(), *key[s]] for s in key)]) == dict.fromkeys(key, 3)
    week.mark([["Email", *header], ["ann@a.example", "007", *key["007"]]])
    assert "It may be 007 or ann@a.example." in week.said


def test_pages_hold_one_students_work_as_text_and_the_summary_counts_slips(week):
    stored = json.loads((week.homework / "marking.json").read_text())
    assert stored["version"] == 1 and SEED not in json.dumps(stored)
    first = {s: own["questions"][0] for s, own in stored["students"].items()}
    ask, attack = next(iter(first["1"]["slips"])), "<img src=x onerror=alert(1)>"
    rows = [[s, first[s]["slips"][ask], attack, "=cmd|x"] for s in ("1", "cy9")]
    week.mark([["id", 1, 2, 3], *rows, ["007", *week.key["007"]], ["=1+1", 1, 1, 1]])
    page, summary = week.page("feedback/cy9.html"), week.page("summary.html")
    assert ask in page.text and attack in page.text and first["cy9"]["working"][-1] in page.text
    assert "Ann Lee" not in page.text and first["007"]["working"][-1] not in page.text
    assert (
        f"Question 1 (Two units), 2 students: {ask}" in summary.text and "cy9" not in summary.text
    )
    assert f"cy9, Q2: '{attack}'" in (week.out / "notes.txt").read_text("utf-8")
    assert not page.select("img, b") and not summary.select("img, b")
    assert week.grades["cy9"]["name"] == "'=Cy <b>"
    assert rows_of(week.out / "to-settle.csv")[0]["id"] == "'=1+1"
    assert "Answer:" not in week.page("feedback/2.html").text  # absent, and may yet hand in


def test_a_folder_with_no_record_marks_from_its_keys(week):
    record = week.homework / "marking.json"
    ask, slip = json.loads(record.read_text())["students"]["007"]["questions"][2]["slips"].popitem()
    rows = [["id", 1, 2, 3], ["7", *week.key["007"][:2], slip]]
    week.mark(rows)
    full = week.page("feedback/007.html").text
    record.unlink()
    assert week.mark(rows) == {"007": 2} and "--seed" in week.said
    plain = week.page("feedback/007.html").text
    assert ask in full and ask not in plain
    assert plain.split("”.")[-1].split("\n")[1:] == full.split("”.")[-1].split("\n")[1:]
    week.mark(rows, "--seed", "5", status=2)
    folders = ["--homework", week.homework, "--out", week.out]  # afresh, with no problem loaded yet
    command = ["-m", "relibook", "mark", week.folder / "table.csv", *folders, "--seed", SEED]
    subprocess.run([sys.executable, *command], check=True)
    assert week.page("feedback/007.html").text == full
    shutil.rmtree(week.homework / "keys")
    assert week.mark(rows) == {"007": 2} and "Found no working" in week.said


@pytest.mark.parametrize("recorded", [True, False])
def test_answers_that_were_corrected_and_saved_by_a_spreadsheet(week, recorded):
    if not recorded:
        (week.homework / "marking.json").unlink()
    rows = rows_of(week.homework / "answers.csv")
    for row in rows:
        row.update(id=row["id"].lstrip("0"), answer=f"{float(row['answer']):.2f}".replace(".", ","))
    rows[1]["answer"] = "5,5"
    save(week.homework / "answers.csv", [rows[0], *(row.values() for row in rows)], delimiter=";")
    a, _, c = week.key["007"]
    assert week.mark([["id", 1, 2, 3], ["007", a, "5.5", c]]) == {"007": 3}
    assert "corrected answers in answers.csv for 007 Q2." in week.said and "rounded" in week.said


def test_grades_changed_by_hand_are_kept(week):
    rows = [["id", 1, 2, 3], ["1", *week.key["1"]]]
    week.mark(rows)
    grades = week.out / "grades.csv"
    grades.write_bytes(edited := grades.read_bytes().replace(b"absent", b"ill"))
    week.mark(rows, status=2)
    assert grades.read_bytes() == edited and "--overwrite" in week.said
    assert week.mark(rows, "--overwrite") == {"1": 3}


@pytest.mark.parametrize(
    ("file", "text", "said"),
    [
        ("table.csv", "", "empty"),
        ("table.csv", "id,1,2,3\n", "no rows"),
        ("table.csv", "id,1,2,3\n1,0,5,2,3\n", "Row 2 has more cells"),
        ("table.csv", 'id,1,2,3\n1,"5,2,3\n2,1,2,3\n', "row 2, a quotation mark"),
        ("table.csv", "id,problem,answer\n1,9,5\n", "from 1 to 3"),
        ("week/marking.json", '{"version": 2}', "newer relibook"),
        ("week/marking.json", '{"version": 1', "damaged"),
        ("week/answers.csv", "id,name\n1,Bo\n", "lacks some"),
    ],
)
def test_bad_input_is_named(week, file, text, said):
    (week.folder / file).write_text(text)
    week.mark(None, status=2)
    assert said in week.said and not week.out.exists()
