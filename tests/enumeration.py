"""Random small systems with every feature, and their supply by listing every state."""

import itertools
import math

import numpy as np

import relibook as rb

STEPS, STEP_HOURS = 42, 12  # three weeks
SEVEN = dict(zip(range(-3, 4), (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006), strict=True))


def random_area(rng, weather=True):
    """A system, and for each step a list of (chance, MW short, whether the step is a daily peak)."""
    units = [
        rb.Unit(rng.integers(10, 400) / 10, rng.uniform(0.02, 0.2), count=count, name=name)
        for name, count in (("a", 2), ("b", 1))
    ]
    demand, sun = rng.integers(5, 80, STEPS).astype(float), np.zeros(STEPS)
    system, factors = rb.System(units, rb.Load(demand, STEP_HOURS)), np.ones(STEPS)
    if weather:
        factors = rng.choice([0, 0.5, 1, 4], STEPS)
        system = system.with_outage_factor(factors)
    late = rb.MultiStateUnit({15: 0.8, 6: 0.15, 0: 0.05}, name="c")
    system, plan, wind, errors = system.with_units(late), {}, {0: 1}, {0: 1}
    if rng.random() < 0.5:
        plan = {"a #2": [2], "b": [2, 3], "c": [1]}
        system = system.with_maintenance(plan)
    if rng.random() < 0.5:
        sun = rng.uniform(0, 15, STEPS)
        system = system.with_profile(rb.Profile(sun))
    if rng.random() < 0.5:
        errors, system = SEVEN, system.with_load_uncertainty(0.05)
    if rng.random() < 0.5:
        mw = int(rng.choice([10, 300]))  # the larger is past the ceiling of the table
        turbine = rb.Turbine(mw, cut_in=3, rated_speed=13, cut_out=25, curve="linear")
        system = system.with_wind(rb.WindFarm(turbine, 1, rb.WindRecord([0, 0, 8, 15])))
        wind = {0: 0.5, mw / 2: 0.25, mw: 0.25}
    steps = []
    for step in range(STEPS):
        parts = {
            name: {
                u.capacity_mw: 1 - u.outage_rate * factors[step],
                0: u.outage_rate * factors[step],
            }
            for name, u in (("a #1", units[0]), ("a #2", units[0]), ("b", units[1]))
        } | {"c": late.states, "wind": wind}
        week = step * STEP_HOURS // 168 + 1
        serving = [part.items() for name, part in parts.items() if week not in plan.get(name, ())]
        rows = []
        for error, weight in errors.items():
            net = demand * (1 + 0.05 * error) - sun
            peak = step % 2 == net[step - step % 2 :][:2].argmax()
            rows += [
                (
                    weight * math.prod(p for _, p in state),
                    net[step] - sum(mw for mw, _ in state),
                    peak,
                )
                for state in itertools.product(*serving)
            ]
        steps.append(np.array(rows).T)
    return system, steps
