"""How the cost grows with the system, on one core, on Linux: python benchmarks/scaling.py"""

import os
import timeit
from dataclasses import replace
from functools import partial

import numpy as np
from engines import peak_megabytes

import relibook as rb
from relibook.studies import planning
from relibook.studies.three_methods import WIND, farm


def microseconds_a_year(system: rb.System, years: int) -> float:
    run = partial(rb.simulate, system, years, seed=1, progress=False)
    return 1e6 * timeit.timeit(run, number=1) / years


def larger(rts: rb.System, times: int, peak_mw: float) -> rb.System:
    return rb.System(
        [replace(u, count=times * u.count) for u in rts.units], rb.cases.rts_load(peak_mw)
    )


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    rts = rb.rts79()
    seconds = timeit.timeit(partial(rb.simulate, rts, 10**6, seed=1, progress=False), number=1)
    print(f"A million years: {seconds:.1f} s, {peak_megabytes():.0f} MB for the whole process\n")
    cases = {"RTS-79": rts}
    for times in (10, 100):
        peak = planning.peak_at_standard(larger(rts, times, 1), rb.exact(rts).lole)
        cases[f"{times} times the units, at the same LOLE"] = larger(rts, times, peak)
    persistent, failing = replace(WIND, persistence=0.9), partial(farm, outage_rate=0.1, mttr=150)
    cases |= {
        "10 times the hours": rts.with_load(rb.Load(np.tile(rts.load.mw, 10))),
        "with the 200-turbine farm": rts.with_wind(farm(200)),
        "that farm in persistent wind (0.9)": rts.with_wind(farm(200, wind=persistent)),
        "that farm with turbine failures (FOR 0.1, MTTR 150 h)": rts.with_wind(failing(200)),
        "that farm with both": rts.with_wind(failing(200, wind=persistent)),
        "with a store of 200 MW, 800 MWh": rts.with_storage(rb.Storage(200, 800, 0.85)),
        "with maintenance": rts.with_maintenance(
            planning.level_reserve(rts, planning.rts_maintenance_weeks())
        ),
    }
    # Taking turns gives every case the same chance of a quiet moment on a shared machine.
    best = dict.fromkeys(cases, np.inf)
    for _ in range(15):
        for name, system in cases.items():
            years = 500 if "100 times" in name else 5000
            best[name] = min(best[name], microseconds_a_year(system, years))
    print("| `simulate` | µs a period | × RTS-79 |\n|---|---|---|")
    for name, cost in best.items():
        print(f"| {name} | {cost:.1f} | {cost / best['RTS-79']:.1f} |")
    for importance in (False, True):
        start = timeit.default_timer()
        run = rb.sample(
            rb.rbts(), 10**9, seed=1, target_cov=0.01, importance=importance, progress=False
        )
        print(
            f"\nRBTS to 1 %, {importance=}: {run.samples:,} samples, "
            f"{timeit.default_timer() - start:.2f} s, {run.eens}"
        )


if __name__ == "__main__":
    main()
