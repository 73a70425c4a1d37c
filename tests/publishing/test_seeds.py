"""The warning of a seed that is short, published or used before."""

import re
import shutil
from pathlib import Path

import pytest

from relibook.cli import main
from relibook.publishing import seeds

ROOT = Path(__file__).parents[2]
SEED = 380571946283


@pytest.fixture
def warned(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    Path("class.csv").write_text("id,name\n007,Ann\n-b,Bo\n")

    def run(out, seed=SEED, lessons="1"):
        command = f"homework class.csv --out {out} --seed {seed} --lessons {lessons} --overwrite"
        assert main(command.split()) == 0
        return capsys.readouterr().out.partition("Warning: ")[2]

    return run


@pytest.mark.parametrize(
    "seed, word", [(0, "short"), (-123456789, "short"), (20261223, "short"), (70418263955, "docs")]
)
def test_a_weak_seed_is_warned_of_and_the_one_offered_is_not(warned, seed, word):
    warning = warned("week1", seed)
    assert word in warning
    fresh = re.search(r"--seed (\d+)", warning)[1]
    assert fresh not in warned("week1", seed) and warned("week1", fresh) == ""


def test_every_seed_in_the_docs_is_warned_of(warned):
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("notebooks/*.ipynb")]
    texts = (page.read_text("utf-8") for page in [*pages, *ROOT.glob("relibook/**/*.py")])
    shown = {int(n) for text in texts for n in re.findall(r"(?i)seed[\s=`]+(\d+)", text)}
    assert 70418263955 in shown
    assert {n for n in shown if len(str(n)) >= seeds.FEWEST_DIGITS} <= set(seeds.PUBLISHED)


def test_a_seed_is_remembered_but_not_kept(warned):
    assert warned("spring/week1") == warned("spring/../spring/week1", lessons="2") == ""
    assert warned("spring/week2", SEED + 1) == ""
    assert "week1" in warned("autumn/week5", lessons="3")
    assert seeds.review(SEED + 1, Path("banks/bank.xml")) == []  # a bank rolls its own numbers
    assert "bank.xml" in seeds.review(SEED + 1, Path("banks/quiz.zip"))[0]
    assert str(SEED) not in Path("state/relibook/seeds.json").read_text()


def test_a_folder_that_was_moved_is_the_same_homework(warned):
    assert warned("week1") == ""
    Path("week1").rename("first")
    assert warned("first") == ""
    shutil.rmtree("first")
    assert "another homework" in warned("week2")


def test_a_neighbour_is_known_by_its_answers_alone(warned):
    warned("week1")
    shutil.rmtree("state")
    for path in Path("week1").glob("*.*"):
        if path.name != "answers.csv":
            path.unlink()
    for i, junk in enumerate([b"\xff\xfe", b"a,b\n1,2", b"id,kind,answer\n1,lole", b""]):
        Path(f"junk{i}").mkdir()
        Path(f"junk{i}/answers.csv").write_bytes(junk)
    assert warned("week2", SEED + 1) == ""
    assert "week1" in warned("week3", lessons="3")


@pytest.mark.parametrize("record", ["", "[]", '{"salt": "00", "uses": {"a": 1}}', None])
def test_a_broken_record_does_no_harm(warned, record):
    if record is None:
        Path("state").touch()
    else:
        Path("state/relibook").mkdir(parents=True)
        Path("state/relibook/seeds.json").write_text(record)
    assert warned("week1") == "" and "week1" in warned("week2")
