"""Two areas, against published values, enumeration, and each area alone."""

import numpy as np
import pytest
from enumeration import STEP_HOURS, random_area
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import scenario

RTS = rb.rts79()
A = rb.System([rb.Unit(10, 0.02, count=5), rb.Unit(25, 0.02)], rb.Load([50]))
B = rb.System([rb.Unit(10, 0.02, count=4), rb.Unit(20, 0.02)], rb.Load([40]))
TIES = [
    (rb.Unit(12.5, 0), {12.5: 1}),
    (rb.Unit(500, 0.3), {500: 0.7, 0: 0.3}),
    (rb.Unit(8, 0.1, count=2), {16: 0.81, 8: 0.18, 0: 0.01}),
    (rb.MultiStateUnit({40: 0.6, 5: 0.4}), {40: 0.6, 5: 0.4}),
]


def random_pair(seed):
    rng = np.random.default_rng(seed)
    (a, a_steps), (b, b_steps) = random_area(rng, seed % 3 > 0), random_area(rng, seed % 2)
    tie, states = TIES[seed % 4]
    return rb.Interconnection(a, b, tie=tie), a_steps, b_steps, states


def test_two_small_areas():
    assert rb.exact(A).lolp == approx(0.00199765, rel=1e-5)
    first, second = rb.exact(rb.Interconnection(A, B, tie=rb.Unit(10, 0))).areas
    assert (first.lolp, second.lolp) == approx((0.000120416, 0.0000834055), rel=1e-5)


@pytest.mark.parametrize(
    "mw, rate, lole, eens",
    [
        (0, 0, 9.394175, 1176.2985),
        (100, 0, 4.497744, 527.4990),
        (300, 0, 1.102509, 124.3087),
        (600, 0, 0.489733, 61.5586),
        (1e6, 0, 0.475222, 60.4533),
        (300, 0.01, 1.185426, 134.8286),
    ],
)
def test_two_rts_areas(mw, rate, lole, eens):
    for area in rb.exact(rb.Interconnection(RTS, RTS, tie=rb.Unit(mw, rate))).areas:
        assert area.lole == approx(lole, abs=5e-7) and area.eens == approx(eens, abs=5e-5)


@pytest.mark.parametrize("load, days", [(rb.Load([2850] * 8736), 0.274037), (RTS.load, 0.104140)])
def test_the_published_days_need_a_neighbour_held_at_its_peak(load, days):
    pair = rb.Interconnection(RTS, RTS.with_load(load), tie=rb.Unit(600, 0))
    assert rb.exact(pair).areas[0].lole_days == approx(days, abs=5e-7)


@pytest.mark.parametrize("seed", range(12))
def test_unlike_areas_against_enumeration(seed):
    pair, a_steps, b_steps, tie = random_pair(seed)
    lolp, short_mw, days = np.zeros((3, 3, len(a_steps)))
    for step, ((pa, a, peak_a), (pb, b, peak_b)) in enumerate(zip(a_steps, b_steps, strict=True)):
        for mw, chance in tie.items():
            p, a2, b2 = chance * np.outer(pa, pb), a[:, None], b[None, :]
            left = [(a2 - np.clip(-b2, 0, mw)).clip(0), (b2 - np.clip(-a2, 0, mw)).clip(0)]
            peaks = peak_a[:, None], peak_b[None, :], 0
            for i, (missing, peak) in enumerate(zip([*left, sum(left)], peaks, strict=True)):
                lolp[i, step] += (p * (missing > 1e-6)).sum()
                days[i, step] += (p * peak * (missing > 1e-6)).sum()
                short_mw[i, step] += (p * missing).sum()
    whole = rb.exact(pair)
    for i, result in enumerate([*whole.areas, whole]):
        assert result.by_step == approx(lolp[i])
        assert (result.lole, result.eens) == approx(STEP_HOURS * np.sum([lolp[i], short_mw[i]], 1))
        assert (result.lole_days or 0) == approx(days[i].sum())


@pytest.mark.parametrize("tie", [rb.Unit(0, 0), rb.Unit(300, 1)])
def test_no_tie_leaves_each_area_alone(tie):
    areas = scenario(2), rb.rbts().with_load_uncertainty(0.04)
    results = rb.exact(rb.Interconnection(*areas, tie=tie)).areas
    for area, result in zip(areas, results, strict=True):
        alone = rb.exact(area)
        for index in ("lole", "eens", "lole_days", "by_step"):
            assert getattr(result, index) == approx(getattr(alone, index))


def test_sampling_has_true_errors():
    scores = []
    for seed in range(16):
        pair = random_pair(seed)[0]
        found, true = rb.sample(pair, 20_000, seed=seed), rb.exact(pair)
        for ours, theirs in zip([found, *found.areas], [true, *true.areas], strict=True):
            assert ours.history.lole.iloc[-1] == ours.lole
            for index in ("lole", "eens", "lole_days"):
                if (estimate := getattr(ours, index)) is not None:
                    scores.append((estimate - getattr(theirs, index)) / estimate.stderr)
    assert abs(np.mean(scores)) < 0.5 and 0.7 < np.std(scores) < 1.3


def test_a_sample_with_no_loss_gives_bounds():
    found = rb.sample(rb.Interconnection(A, B, tie=rb.Unit(100, 0)), 100, seed=1)
    assert all(result.lole.upper_bound > 0.02 for result in (found, *found.areas))
    assert "Second area" in repr(found)


PAIR = rb.Interconnection(A, B, tie=rb.Unit(10, 0))


@pytest.mark.parametrize(
    "second, tie, words",
    [
        (RTS, PAIR.tie, "clocks differ: the first has 1 steps of 1 h, and the second 8736"),
        (B.with_load(rb.Load([40], 2)), PAIR.tie, "clocks differ"),
        (rb.cases.two_unit_plant(), PAIR.tie, "second area has a duration curve"),
        (B.with_storage(rb.Storage(1, 1)), PAIR.tie, "second area has a store"),
        (PAIR, PAIR.tie, "second area cannot be of type Interconnection"),
        (B, 300, r"Unit\(300, 0.01\)"),
    ],
)
def test_a_pair_that_cannot_be(second, tie, words):
    with pytest.raises(rb.InputError, match=words):
        rb.Interconnection(A, second, tie=tie)


def test_loads_that_start_on_different_days(tmp_path):
    areas = []
    for day in (1, 2):
        (tmp_path / "load.csv").write_text(
            f"time,MW\n2024-01-0{day} 00:00,5\n2024-01-0{day} 01:00,6\n"
        )
        areas.append(A.with_load(rb.read_load(tmp_path / "load.csv")))
    with pytest.raises(rb.InputError, match="starts at 2024-01-01 .* 2024-01-02"):
        rb.Interconnection(*areas, tie=PAIR.tie)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rb.simulate(PAIR),
        lambda: rb.elcc(PAIR, rb.Unit(1, 0)),
        lambda: rb.sample(PAIR, importance=True),
        lambda: rb.sample(PAIR, by_level=True),
    ],
)
def test_what_needs_one_area_names_a_way(call):
    with pytest.raises(rb.InputError, match="use exact"):
        call()
