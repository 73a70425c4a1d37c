"""`relibook bank`: its files are read back, and marked by the rules that each platform uses."""

import csv
import itertools
import math
import re
import time
import zipfile
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import pytest
import qti2latex
from bs4 import BeautifulSoup
from moodle_xml_parser.parser import parse_string

from relibook.authoring import digits
from relibook.authoring.problems import KINDS, TOLERANCE
from relibook.cli import main
from relibook.publishing import bank
from relibook.publishing.problem_sets import STANDARD

SEED = "550917263481"
BOTH = pytest.mark.parametrize("out", ["b.xml", "b.zip"])
LINES = """q = dice.roll(0.01, 0.09, 0.00001)
    return Problem(f"Two lines, each out with probability {q}.", "Square it.", 100 * q * q, "MW")"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))

    def command(out, *options, body=None, title="Mine", status=0):
        if body:
            Path("mine.py").write_text(
                "import pandas as pd\nfrom relibook.authoring import Problem, problem\n"
                f"@problem('mine', lesson=2, title={title!a})\ndef mine(dice):\n    {body}\n"
            )
            options = ("--with", "mine.py", *options)
        assert main(["bank", "--out", out, "--seed", SEED, "--variants", "3", *options]) == status
        return "".join(capsys.readouterr())

    return command


def words(markup):
    return BeautifulSoup(markup, "html.parser").get_text(" ", strip=True)


def moodle(path="b.xml"):
    return ElementTree.parse(path).findall("question[@type='numerical']")


def categories(path="b.xml"):
    """Each category's path. Moodle splits it at a single slash, and reads two as one."""
    texts = ElementTree.parse(path).findall("question/category/text")
    return [[n.replace("//", "/") for n in re.split("(?<!/)/(?!/)", t.text)] for t in texts]


def bands(question):
    for answer in question.findall("answer"):
        value, margin = float(answer.findtext("text")), float(answer.findtext("tolerance"))
        yield value - margin, value + margin, answer


def moodle_marks(question, value):
    """The grade and the feedback of the first answer that fits."""
    for low, high, answer in bands(question):
        if low <= value <= high:
            return int(answer.get("fraction")), words(answer.findtext("feedback/text"))
    return 0, ""


def qti(path="b.zip"):
    """The questions, found through the manifest."""
    with zipfile.ZipFile(path) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        file = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file")
        return ElementTree.fromstring(archive.read(file.get("href")))


def canvas_accepts(item, answer):
    """Whether a student who follows the question is right. Canvas rounds to four decimals."""
    times = re.search(r"multiply it by ([\d\s]+)", words(qti2latex.get_item_stem(item)))
    typed = Decimal(f"{answer * int(''.join(times[1].split()) if times else 1):.4f}")
    return Decimal(item.findtext(".//{*}vargte")) <= typed <= Decimal(item.findtext(".//{*}varlte"))


def texts(out):
    """Each question and its working, as HTML."""
    if out.endswith(".xml"):
        return [
            (q.findtext("questiontext/text"), q.findtext("generalfeedback/text"))
            for q in moodle(out)
        ]
    return [
        (qti2latex.get_item_stem(item), item.findtext("{*}itemfeedback//{*}mattext"))
        for item in qti(out).findall(".//{*}item")
    ]


def test_every_kind_of_the_course_marks_as_the_checker_does_and_names_its_slips(run):
    for out in ("b.xml", "b.zip"):
        run(out, "--problems", *KINDS)
    names = [re.search(r"\((.*)\)$", path[-1])[1] for path in categories()]
    assert sorted(names) == sorted(KINDS)
    problems = [p for name in names for p in bank.variants(KINDS[name], int(SEED), 3)]
    slips = 0
    for problem, question, item in zip(
        problems, moodle(), qti().iterfind(".//{*}item"), strict=True
    ):
        right = problem.answer
        for value in (right, float(f"{right:.3g}"), right * 1.00199, right * 0.99801):
            assert moodle_marks(question, value)[0] == 100
            assert canvas_accepts(item, value)
        for value in (right * (1 + step / 1700) for step in range(-12, 13)):
            accepted = digits.agree(value, right) or abs(value / right - 1) <= TOLERANCE
            assert (moodle_marks(question, value)[0] == 100) == accepted
        assert not any(canvas_accepts(item, right * share) for share in (0.985, 1.015))
        for advice, value in problem.slips.items():
            grade, feedback = moodle_marks(question, float(f"{value:.8g}"))
            assert grade == 0 and advice in feedback
            slips += 1
        spans = sorted(band[:2] for band in bands(question))
        assert all(a[1] < b[0] for a, b in itertools.pairwise(spans))
        assert (f"Answer in {problem.unit}." in words(question.findtext("questiontext/text"))) == (
            problem.unit != ""
        )
    assert slips >= len(problems)


@BOTH
def test_the_key_is_what_the_question_itself_gives(run, out):
    run(out, "--problems", "binomial", "--variants", "30")
    markers = moodle() if out == "b.xml" else qti().findall(".//{*}item")
    assert len({question for question, _ in texts(out)}) == 30
    for (question, working), marker in zip(texts(out), markers, strict=True):
        n = int(re.search(r"(\d+) identical", words(question))[1])
        q = float(re.search(r"rate of (0\.\d+)", question)[1])
        right = sum(math.comb(n, k) * q**k * (1 - q) ** (n - k) for k in range(2, n + 1))
        assert moodle_marks(marker, right)[0] if out == "b.xml" else canvas_accepts(marker, right)
        assert float(re.search(r"Answer: ([\d.]+)", working)[1]) == pytest.approx(right, rel=1e-5)
        assert "Answer:" not in question


@pytest.mark.parametrize(
    "right", [0.0, -0.0, -12.345, 0.1235, 1.004, 0.012349, 0.009996, -3.217e-7, 1.234e-20, 4.56e18]
)
def test_unusual_answers(run, right):
    for out in ("b.xml", "b.zip"):
        said = run(out, "--variants", "1", body=f"return Problem('Q?', 'Why.', {right})")
    (question,), (item,) = moodle(), qti().findall(".//{*}item")
    for value in (right, float(f"{right:.3g}"), float(f"{right:.4g}")):
        assert moodle_marks(question, value)[0] == 100 and canvas_accepts(item, value)
    for value in (-right, right * 1.02, right * 0.98, 0) if right else (0.0001, -0.0001):
        assert moodle_marks(question, value)[0] == 0 and not canvas_accepts(item, value)
    assert ("Canvas rounds" in said) == ("Multiplied" in texts("b.zip")[0][1])
    assert ("Canvas rounds" in said) == (0 < abs(right) < 0.01)


def test_slips_that_crowd_the_answer_or_each_other(run):
    slips = {"Near?": 1.006, "Same?": 1.0, "One?": 2.0, "Two?": 2.0, "Next?": 2.007, "None?": 0}
    run("b.xml", body=f"return Problem('Q?', 'Why.', 1.0, 'MW', slips={slips})")
    (question,) = moodle()
    expected = {1.0: (100, ""), 1.005: (100, ""), 1.006: (0, "Near?"), 2.0: (0, "One? Two?")}
    expected |= {2.007: (0, "Next?"), 0: (0, "None?"), 3: (0, "")}
    assert {value: moodle_marks(question, value) for value in expected} == expected
    spans = sorted(band[:2] for band in bands(question))
    assert all(a[1] < b[0] for a, b in itertools.pairwise(spans))


def test_a_percentage_for_a_probability_is_named(run):
    run("b.xml", body="return Problem('Q?', 'Why.', 0.0321)")
    grade, feedback = moodle_marks(moodle()[0], 3.21)
    assert grade == 0 and "percentage" in feedback


def test_moodle_xml_parser_reads_the_names_texts_answers_and_feedback(run):
    slips = {"Did you add?": 0.25}
    run("b.xml", body=f"return Problem('Is it × or +?', 'Multiply.', 0.5, 'MW', slips={slips})")
    # It skips numerical questions. Multiple choice has the same elements, but for the tolerance.
    text = Path("b.xml").read_text(encoding="utf-8").replace('"numerical"', '"multichoice"')
    (question,) = parse_string(text)["multichoice"]
    assert (question.name, question.default_grade) == ("02 Mine (mine) 1", 1)
    assert words(question.text_pre_parse).startswith("Mine Is it × or +? Answer in MW.")
    assert words(question.general_feedback) == "Multiply. Answer: 0.5 MW"
    options = [(o.answer, o.score_fraction, words(o.feedback)) for o in question.options]
    assert options == [("0.5", 100, ""), ("0.25", 0, "Did you add?")]


def test_qti2latex_reads_a_group_of_each_kind_from_which_one_is_drawn(run):
    run("b.zip", "--lessons", "1-2")
    sections = qti2latex.child_anyns(qti2latex.child_anyns(qti(), "assessment"), "section")
    assert len(sections) == 4
    for section in sections:
        drawn, points, items = qti2latex.get_group(section)
        assert (drawn, points, len(items)) == (1, 1, 3)
        for item in items:
            assert (
                qti2latex.guess_type(qti2latex.get_qti_metadata(item), item) == "numerical_question"
            )
            (key,) = qti2latex.get_correct_idents(item)
            low, high = (Decimal(item.findtext(f".//{{*}}{tag}")) for tag in ("vargte", "varlte"))
            assert Decimal(key) - low == high - Decimal(key) > 0  # Canvas reads only the upper one
            assert len(item.findall(".//{*}varequal")) == 1  # and would give a slip full marks


def test_the_package_is_whole_and_no_two_banks_share_an_identifier(run):
    run("a.zip", "--lessons", "1-2")
    run("b.zip", "--lessons", "1-2", "--seed", SEED + "1")
    with zipfile.ZipFile("b.zip") as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        files = [file.get("href") for file in manifest.iterfind(".//{*}file")]
        assert sorted([*files, "imsmanifest.xml"]) == sorted(archive.namelist())
        # Canvas looks for the settings in a folder that has the quiz's identifier as its name.
        settings = ElementTree.fromstring(
            archive.read(f"{qti()[0].get('ident')}/assessment_meta.xml")
        )
    assert settings.findtext("{*}points_possible") == "4"
    assert settings.findtext("{*}available") == "false"
    idents = [
        node.get("ident")
        for root in (qti("a.zip"), qti("b.zip"))
        for path in ("{*}assessment", ".//{*}section/{*}section", ".//{*}item")
        for node in root.iterfind(path)
    ]
    assert len(set(idents)) == len(idents) == 2 * (1 + 4 + 12)


@BOTH
def test_a_lecturers_text_stays_text(run, out):
    text = 'a<b & <i>c</i> ]]> {1:NM:=2} &amp; 风 \\(x\\) _______ "q" /'
    body = (
        f"t = {text + chr(12) + chr(0)!a}; "
        "return Problem([t, pd.DataFrame({t: [t]})], t, 2, t, slips={t + '\\ud800': 3})"
    )
    run(out, body=body, title=f"/AC/DC// {text}\x1b")
    ((question, working),) = texts(out)
    assert words(question).count(text + "␌␀") == 4 and words(working).count(text + "␌␀") == 2
    page = BeautifulSoup(question, "html.parser")
    assert not page.find("i") and page.table["border"] == "1" and len(page.table("tr")) == 2
    if out == "b.xml":
        assert "_____" not in question  # the place of Moodle's answer box
        assert moodle_marks(moodle()[0], 3)[1] == text + "␌␀\N{REPLACEMENT CHARACTER}"
        ((_, _, _, name),) = categories()
        assert name.replace("< ", "<") == f"02 /AC/DC// {text}␛ (mine)"
        assert not re.search(r"<\S", name + moodle()[0].findtext("name/text"))
    else:
        assert qti().find(".//{*}section/{*}section").get("title") == f"02 /AC/DC// {text}␛ (mine)"


def test_dice_with_few_faces_give_each_question_once_and_say_so(run):
    body = "n = dice.roll(1, 12); return Problem(f'Twice {n}?', 'Add.', 2 * n)"
    assert "gave only 12 different questions, not 50" in run("b.xml", "--variants", "50", body=body)
    assert sorted(float(q.findtext("answer/text")) for q in moodle()) == list(range(2, 26, 2))
    assert "gave only" not in run("c.xml", "--variants", "12", body=body)


def test_a_question_that_hides_its_numbers_is_refused(run):
    said = run("b.xml", body="return Problem('Q?', 'Why.', dice.roll(1, 99))", status=2)
    assert "same question" in said and not Path("b.xml").exists()


@BOTH
def test_a_seed_gives_the_same_bytes_on_another_day_and_under_another_name(run, out, monkeypatch):
    run(out, "--lessons", "1")
    later = time.time() + 10**7
    monkeypatch.setattr(time, "time", lambda: later)
    run(f"again-{out}", "--lessons", "1")
    assert Path(out).read_bytes() == Path(f"again-{out}").read_bytes()
    assert SEED not in str(texts(out))
    run(f"other-{out}", "--lessons", "1", "--seed", "99" + SEED)
    assert not set(texts(out)) & set(texts(f"other-{out}"))


def test_no_student_has_a_variant_as_homework_of_the_same_seed(run):
    run("b.xml", "--variants", "4", body=LINES)
    ids = [f"{word}{i}" for word in ("", "variant ", "variant-", "bank ") for i in range(5)]
    Path("class.csv").write_text("id,name\n" + "".join(f"{i},N\n" for i in ids))
    assert main(["homework", "class.csv", "--out", "h", "--seed", SEED, "--with", "mine.py"]) == 0
    with open("h/answers.csv", encoding="utf-8-sig") as file:
        keys = {float(row["answer"]) for row in csv.DictReader(file)}
    assert len(keys) > 15 and not keys & {float(q.findtext("answer/text")) for q in moodle()}


def test_problems_are_chosen_as_for_homework(run):
    def kinds(*options, **own):
        run("b.xml", "--variants", "1", "--overwrite", *options, **own)
        return [re.search(r"\((.*)\)$", path[-1])[1] for path in categories()]

    assert kinds() == list(STANDARD)
    assert kinds(body=LINES) == ["mine"]
    assert kinds("--lessons", "2", "--problems", "lole", body=LINES) == [
        *("binomial", "outage-table", "mine", "lole")
    ]


@BOTH
def test_other_work_is_replaced_only_with_leave(run, out):
    run(out, "--lessons", "1")
    whole = Path(out).read_bytes()
    run(out, "--lessons", "1")
    assert "--overwrite" in run(out, "--lessons", "2", status=2)
    assert Path(out).read_bytes() == whole
    run(out, "--lessons", "2", "--overwrite")
    assert Path(out).read_bytes() != whole


def test_the_format_may_be_named_and_a_weak_seed_is_warned_of(run):
    assert "Warning" not in run("new/B.XML", "--format", "moodle", "--problems", "binomial")
    assert "short" in run("b.zip", "--format", "qti", "--problems", "binomial", "--seed", "7")
    assert len(texts("b.zip")) == len(moodle("new/B.XML")) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("b.xml --format qti", "writes a .zip file"),
        ("b.zip --format moodle", "writes a .xml file"),
        ("b.txt --format moodle", "writes a .xml file"),
        ("b", "with .xml for Moodle"),
        (".", "is a folder"),
        ("b.xml --format gift", "invalid choice"),
        ("b.xml --variants 0", "--variants"),
        ("b.xml --variants 1001", "--variants"),
        ("b.xml --lessons 40", "no problems for lesson"),
        ("b.xml --problems nothing", "no problem 'nothing'"),
        ("b.xml --with absent.py", "Cannot read"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, options, message):
    assert message in run(*options.split(), status=2)
    assert not list(Path().iterdir())


def test_a_mistake_in_a_lecturers_file_is_given_with_its_line(run):
    assert "mine.py, line 5" in run("b.zip", body="return 1 / 0", status=2)
    assert not Path("b.zip").exists()
