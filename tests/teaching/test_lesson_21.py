"""Lesson 21: the notebook's feeder method, against a search of the network and a simulation."""

from itertools import combinations

import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels
from relibook.teaching.lessons.l21_distribution_feeders import _hours_off, _indices

FUSES = ["fuse A", "fuse B", "fuse C", "fuse D"]
DISCONNECTS = ["disconnect 2", "disconnect 3", "disconnect 4"]
ALL = [*FUSES, *DISCONNECTS, "tie"]
PLANS = [list(plan) for size in range(9) for plan in combinations(ALL, size)]


@pytest.fixture(scope="module")
def lesson():
    return defined_by(21)


def search(fitted, size=4, main_h=4, lateral_h=2, switching_h=0.5):
    """Hours off, by spreading each fault as far as a switch and then tracing the supplies."""
    links = [(k - 1, k, f"disconnect {k + 1}") for k in range(1, size)]
    links += [(k, size + k, f"fuse {'ABCD'[k]}") for k in range(size)]

    def spread(nodes, usable):
        for _ in range(2 * size):
            nodes = nodes.union(*({a, b} for a, b in usable if {a, b} & nodes))
        return nodes

    rows = []
    for fault in range(2 * size):
        dead = spread({fault}, [(a, b) for a, b, switch in links if switch not in fitted])
        sources = {0, size - 1} if "tie" in fitted else {0}
        fed = spread(sources - dead, [(a, b) for a, b, _ in links if not {a, b} & dead])
        wait = switching_h if min(dead) < size else 0
        repair = main_h if fault < size else lateral_h
        rows.append([wait if size + k in fed else repair for k in range(size)])
    return np.array(rows)


@pytest.mark.parametrize(
    "fitted, expected",
    [
        ([], (2.2, 6.0, 84.0)),
        (FUSES, (1.15333, 3.90667, 54.8)),
        (FUSES + DISCONNECTS, (1.15333, 2.57667, 35.2)),
        (ALL, (1.15333, 1.795, 25.05)),
    ],
)
def test_the_four_feeders(lesson, fitted, expected):
    found = lesson["indices"](lesson["hours_off"](fitted))
    assert list(found[["SAIFI", "SAIDI", "ENS"]]) == approx(expected, abs=5e-6)
    assert _indices(_hours_off(fitted)) == approx(expected, abs=5e-6)


def test_every_plan_agrees_with_a_search_of_the_network(lesson):
    assert (lesson["hours"] == search(FUSES + DISCONNECTS)).all()
    for plan in PLANS:
        expected = search(plan)
        assert (lesson["hours_off"](plan) == expected).all(), plan
        assert (_hours_off(plan) == expected).all(), plan


def test_the_simulated_years_agree_with_saidi(lesson):
    years = lesson["saidi_by_year"]
    assert years.mean() == approx(2.57667, abs=3 * years.std() / len(years) ** 0.5)


def test_adding_hours_is_close_to_the_product_rule(lesson):
    assert 8760 * (1 - np.prod(1 - lesson["q"])) == approx(6, rel=1e-3)


def test_only_the_cheapest_plan_passes():
    best = ["fuse A", "fuse B", "fuse C", "disconnect 3"]
    assert [plan for plan in PLANS if check("21.9", plan)] == [best]
    assert "cheaper" in check("21.9", ALL).message
    assert "above" in check("21.9", FUSES).message
    assert "only one" in check("21.9", [*best, "fuse A"]).message
    assert "not for sale" in check("21.9", [*best, "disconnect 1"]).message


def test_the_panel():
    panel = panels.feeder_switches()
    panel.set(tie=True)
    assert [bar.get_height() for bar in panel.figure.axes[1].patches] == approx(
        [1.5, 1.95, 2.25, 1.5]
    )
    panel.set(disconnects=False)
    assert "SAIDI 3.907 h" in panel.summary


@pytest.mark.parametrize("seed", range(20))
def test_the_homework(seed):
    task = KINDS["feeder-saidi"].problem(seed, "student")
    main, lateral, customers, *times = task.given
    yearly = np.append(main, lateral) @ search(FUSES + DISCONNECTS, 3, *times)
    assert task.answer == approx(np.average(yearly, weights=customers))
    assert len(task.slips) >= 2
