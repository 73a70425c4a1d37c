"""`exact` for 1000 units on maintenance, against `simulate` on RTS-79: python benchmarks/big_fleet.py"""

import timeit
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from engines import peak_megabytes

import relibook as rb


def row(largest_mw: float, mttr: float | None) -> str:
    """Sizes are in tenths of a MW, and each unit is out for two weeks."""
    rng = np.random.default_rng(0)
    sizes, rates = rng.uniform(10, largest_mw, 1000).round(1), rng.uniform(0.02, 0.1, 1000)
    units = [rb.Unit(sizes[i], rates[i], mttr=mttr, name=f"G{i}") for i in range(1000)]
    schedule = {f"G{i}": [i % 51 + 1, i % 51 + 2] for i in range(1000)}
    system = rb.System(units, rb.cases.rts_load(0.88 * sizes.sum())).with_maintenance(schedule)
    baseline = partial(rb.simulate, rb.rts79(), 50_000, seed=1, progress=False)
    runs = [
        [timeit.timeit(f, number=1) for f in (baseline, partial(rb.exact, system))] for _ in "abc"
    ]
    simulated, seconds = np.min(runs, axis=0)
    name = f"10 to {largest_mw} MW" + ", with LOLF" * bool(mttr)
    years = round(50_000 * seconds / simulated, -4)
    return f"| {name} | {seconds:.1f} | {years:,.0f} | {peak_megabytes():.0f} |"


if __name__ == "__main__":
    print("| Units | s | Simulated years of RTS-79 in that time | MB |\n|---|---|---|---|")
    for case in ((200, None), (200, 50), (800, None)):
        with ProcessPoolExecutor(1) as fresh:  # so that each has its own peak of memory
            print(fresh.submit(row, *case).result(), flush=True)
