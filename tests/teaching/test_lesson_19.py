"""Lesson 19: the notebook's methods and the module's answers, against a search of the network."""

from itertools import product
from math import prod

import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels

BRIDGE = ["sa", "sb", "at", "bt", "ab"]
STATION = ["sa", "sb", "ac", "bc", "ab", "ct"]


def cut_off(edges, rates):
    """The probability that no working edges join node s to node t, from every state."""
    total = 0
    for state in product([0, 1], repeat=len(edges)):
        reached = {"s"}
        for _ in edges:
            for edge, up in zip(edges, state, strict=True):
                if up and reached & set(edge):
                    reached |= set(edge)
        if "t" not in reached:
            total += prod(1 - q if up else q for q, up in zip(rates, state, strict=True))
    return total


@pytest.fixture(scope="module")
def lesson():
    return defined_by(19)


@pytest.mark.parametrize("r, works", [(0.9, 0.97848), (0.99, 0.99979805)])
def test_the_bridge_of_like_parts(lesson, r, works):
    down = lesson["unavailability"](lesson["bridge"], dict.fromkeys("ABCDE", 1 - r))
    assert 1 - down == approx(works, abs=5e-9)
    assert EXERCISES["19.4"]().right(*[r] * 5) == approx(2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5)


def test_cut_sets_and_two_of_three(lesson):
    cuts = lesson["minimal_cuts"](lesson["bridge"], "ABCDE")
    assert ["".join(cut) for cut in cuts] == ["AB", "CD", "ADE", "BCE"]
    assert sum(0.01 ** len(cut) for cut in cuts) == approx(0.000202)
    assert cut_off(BRIDGE, [0.01] * 5) == approx(0.00020195, abs=5e-9)
    assert lesson["k_of_n"](2, 3, 0.9) == approx(0.972)


def test_unlike_parts_against_a_search(lesson):
    for q in np.random.default_rng(19).random((10, 6)):
        assert 1 - EXERCISES["19.4"]().right(*(1 - q[:5])) == approx(cut_off(BRIDGE, q[:5]))
        rates = dict(zip(lesson["rates"], q, strict=True))
        assert lesson["unavailability"](lesson["station"], rates) == approx(cut_off(STATION, q))


def test_numerical_answers_against_a_search():
    routes = cut_off(["sa", "ab", "bt", "sc", "cd", "dt"], [0.001, 0.02, 0.01] * 2)
    fans = sum(prod(s) for s in product([0.92, 0.08], repeat=5) if s.count(0.92) < 3)
    old, new = (cut_off(STATION, [0.004, 0.05, q, 0.003, 1, 0.0002]) for q in (0.003, 0.001))
    trench = cut_off(["sa", "at", "at", "at"], [0.0002, 0.03, 0.03, 0.03])
    answers = [EXERCISES[f"19.{n}"]().value for n in (1, 2, 6, 7)]
    assert answers == approx([8760 * routes, fans, 8760 * (old - new), 8760 * trench])


def test_only_the_cheapest_sufficient_design_passes():
    assert [d for d in product(range(7), repeat=3) if check("19.8", d)] == [(2, 3, 2)]
    assert check("19.8", np.array([2.0, 3, 2]))
    assert "cheaper" in check("19.8", [3, 2, 2]).message
    assert "4.41" in check("19.8", [2, 2, 2]).message
    assert "whole" in check("19.8", [2, 2.5, 2]).message


def test_the_panel_turns_round_with_a_second_line():
    panel = panels.line_or_breaker()

    def bars(**values):
        panel.set(**values)
        return [bar.get_height() for bar in panel.figure.axes[0].patches]

    one = bars()
    assert one[1] < one[2]
    two = bars(lines=2)
    assert two[0] == approx(8760 * cut_off(STATION, [0.004, 0.004, 0.003, 0.003, 0, 0.0002]))
    assert two[2] < two[1]
    below, above = bars(line_rate=0.013), bars(line_rate=0.014)
    assert below[2] < below[1] and above[1] < above[2]
    assert bars(line_rate=0.004, common_percent=10) == approx(np.add(two, 3.5), abs=0.03)
    assert bars(lines=1)[0] == approx(one[0])


@pytest.mark.parametrize("seed", range(10))
def test_homework_from_its_given_numbers(seed):
    task = KINDS["series-parallel"].problem(seed, "student")
    line, transformer, breaker = task.given
    edges = ["sa", "sb", "ac", "bc", "ct"]
    assert task.answer == approx(
        8760 * cut_off(edges, [line, line, transformer, transformer, breaker])
    )
    task = KINDS["bridge-network"].problem(seed, "student")
    line, transformer, tie = task.given
    assert task.answer == approx(cut_off(BRIDGE, [line, line, transformer, transformer, tie]))
