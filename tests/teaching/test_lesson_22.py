"""Lesson 22: the notebook's figures and answers, against enumeration and a plain convolution."""

from itertools import product

import numpy as np
import pytest
from lesson_cells import defined_by
from pytest import approx

import relibook as rb
from relibook.authoring.exercises import EXERCISES
from relibook.authoring.problems import KINDS
from relibook.teaching import check, panels

RTS = rb.rts79()
LOAD = RTS.load.mw
COLD = np.isin(np.arange(8736), sorted(range(8736), key=lambda hour: -LOAD[hour])[:200])
SUN = np.tile([400 * max(0, np.sin(np.pi * (hour - 5.5) / 12)) for hour in range(24)], 364)


@pytest.fixture(scope="module")
def lesson():
    return defined_by(22, until="## Summary")


def lolp(load, factor=1, safe=(), units=RTS.units):
    """The risk at each load, from a table in whole MW that is built one unit at a time."""
    table = np.ones(1)
    for unit in units:
        q, gap = unit.outage_rate * (1 if unit.name in safe else factor), int(unit.capacity_mw)
        for _ in range(unit.count):
            table = q * np.pad(table, (0, gap)) + (1 - q) * np.pad(table, (gap, 0))
    below = np.append(0, table.cumsum())
    return below[np.clip(np.ceil(load - 1e-6), 0, len(table)).astype(int)]


def with_cold(factor=3, safe=()):
    return np.where(COLD, lolp(LOAD, factor, safe), lolp(LOAD))


def listed(n, share, rate, event):
    """The probability of an event about the number down, by listing each weather and state."""
    return sum(
        p * np.prod(np.where(state, q, 1 - q))
        for p, q in zip(share, rate, strict=True)
        for state in product((0, 1), repeat=n)
        if event(sum(state))
    )


def test_the_four_units(lesson):
    for name, weather in {
        "shared weather": ([0.1, 0.9], [0.32, 0.02]),
        "independent": ([1], [0.05]),
    }.items():
        assert list(lesson["down"][name]) == approx(
            [listed(4, *weather, k.__eq__) for k in range(5)]
        )


def test_the_cold_spell(lesson):
    assert lesson["lolp"].sum() == approx(65.153668) == with_cold().sum()
    assert (lesson["result"].lole, lesson["result"].eens) == approx((65.153668, 15_980.052))
    anywhere = (200 * lolp(LOAD, 3) + 8536 * lolp(LOAD)).sum() / 8736
    assert list(lesson["plots"].mock_calls[1].args[0]["LOLE"].values()) == approx(
        [9.394175, 10.729738, anywhere, 65.153668]
    )


def test_wind_in_rts_gmlc(lesson):
    at_mean, independent, in_step = lesson["plots"].mock_calls[2].args[0]["LOLE"].values()
    assert (at_mean, in_step) == approx((0.5988, 9.49128), abs=5e-5)
    assert independent == approx(7.7434, abs=0.005)  # the lesson rounds the wind to 10 MW
    wind = lesson["wind"] / 2507.9
    assert (wind.mean(), wind[lesson["highest"]].mean()) == approx((0.325, 0.120), abs=5e-4)
    assert rb.exact(lesson["gmlc"]).eens == approx(2034.46, abs=0.005)


def test_the_solar_farm():
    farm = rb.Profile(SUN)
    system = RTS.with_profile(farm)
    assert (rb.exact(system).lole, rb.exact(system).eens) == approx((3.624646, 446.47337))
    assert rb.exact(system.with_load_uncertainty(0.05)).lole == approx(5.341359)
    assert (rb.elcc(RTS, farm), rb.elcc(RTS, farm, "eens")) == approx((133.328, 124.142), abs=1e-3)
    assert lolp(LOAD - np.roll(SUN, 12)).sum() == approx(8.30, abs=0.005)


def test_the_numerical_answers():
    assert 0.04 * 0.3 + 0.96 * EXERCISES["22.1"]().value == approx(0.06)
    expected = {
        "22.2": listed(3, [0.05, 0.95], [0.4, 0.02], lambda down: down == 3),
        "22.4": listed(10, [1], [0.199], lambda down: down >= 3),
        "22.6": with_cold()[COLD].sum() / with_cold().sum(),
        "22.7": lolp(LOAD - SUN).sum(),
    }
    assert {number: EXERCISES[number]().value for number in expected} == approx(expected)
    assert check("22.5", lambda k, n, share, rate: listed(n, share, rate, lambda down: down >= k))


@pytest.mark.parametrize(
    "plan, passes",
    [
        ([], False),
        (["Nuclear 400"], False),
        (["Nuclear 400", "Oil 100"], False),
        (["Coal 155", "Coal 350"], False),
        (["Nuclear 400", "Coal 350"], True),
        (["Nuclear 400", "Oil 100", "Oil 20"], True),
    ],
)
def test_a_plan_is_judged_by_its_risk(lesson, plan, passes):
    lole, verdict = with_cold(safe=plan).sum(), check("22.8", plan)
    assert lesson["lole_with"](plan) == approx(lole)
    assert bool(verdict) == passes == (lole <= 25)
    assert passes or f"{lole:.4g} h" in verdict.message


def test_a_plan_must_keep_to_the_rules():
    assert "1420 MW" in check("22.8", ["Nuclear 400", "Coal 155"]).message
    assert "Choose from" in check("22.8", ["Nuclear"]).message


@pytest.mark.parametrize("factor, hours", [(1.0, 50), (2.0, 200), (3.0, 100), (5.0, 1000)])
def test_the_panel(factor, hours):
    panel, share, rising = panels.cold_spell(), hours / 8736, np.sort(LOAD)
    mild, harsh = lolp(rising), lolp(rising, factor)
    expected = {
        "highest": mild[:-hours].sum() + harsh[-hours:].sum(),
        "any": (1 - share) * mild.sum() + share * harsh.sum(),
        "lowest": harsh[:hours].sum() + mild[hours:].sum(),
    }
    even = lolp(LOAD, 1 - share + share * factor).sum()
    for when, lole in expected.items():
        panel.set(factor=factor, hours=hours, when=when)
        left, right = panel.figure.axes
        assert [bar.get_height() for bar in right.patches] == approx([9.394175, even, lole])
        out, tail = left.lines[0].get_data()
        assert tail == approx(share * lolp(3405 - out, factor) + (1 - share) * lolp(3405 - out))


@pytest.mark.parametrize("seed", range(20))
def test_the_homework(seed):
    task = KINDS["cold-weather-lole"].problem(seed, "a")
    n, mw = task.given[:2]
    rows = task.question[1][["Hours a year", "Outage rate", "Load (MW)"]].to_numpy()
    assert rows[:, 0].sum() == 8760
    lole = sum(h * lolp(load, units=[rb.Unit(mw, q, count=n)]) for h, q, load in rows)
    assert task.answer == approx(lole)
