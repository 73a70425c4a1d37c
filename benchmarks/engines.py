"""One engine on one task, in its own process: python engines.py TASK < system.json

compare.py runs this in each engine's environment. Every task starts from the bare numbers, so
building the engine's model is part of its time. It gives LOLE, and EENS where that is computed.
"""

import json
import os
import sys
import time
import warnings

import numpy as np

YEARS = 1000
Indices = tuple[float, float | None]


def from_traces(available: np.ndarray, load: np.ndarray) -> Indices:
    short = (load - available)[available < load - 1e-6]
    return len(short), float(short.sum())


def relibook_exact(units: list[dict], load: np.ndarray, simulate: bool = False) -> Indices:
    import relibook as rb

    fleet = [rb.Unit(u["mw"], u["rate"], mttr=u["mttr"], count=u["count"]) for u in units]
    system = rb.System(fleet, rb.Load(load))
    result = rb.simulate(system, YEARS, seed=1) if simulate else rb.exact(system)
    return result.lole, result.eens


def relibook_simulate(units: list[dict], load: np.ndarray) -> Indices:
    return relibook_exact(units, load, simulate=True)


def gen_adequacy_exact(units: list[dict], load: np.ndarray, simulate: bool = False) -> Indices:
    from gen_adequacy import Generator, SingleNodeSystem

    fleet = [Generator(u["mw"], 1 - u["rate"], u["mttr"] / u["rate"], u["count"]) for u in units]
    system, rng = SingleNodeSystem(fleet, load), np.random.default_rng(1)
    if not simulate:
        return system.lole(), system.epns() * len(load)
    years = [from_traces(system.generation_trace(rng=rng), load) for _ in range(YEARS)]
    return tuple(np.mean(years, axis=0))


def gen_adequacy_simulate(units: list[dict], load: np.ndarray) -> Indices:
    return gen_adequacy_exact(units, load, simulate=True)


def riskmodels_exact(units: list[dict], load: np.ndarray, simulate: bool = False) -> Indices:
    import pandas as pd
    from riskmodels.adequacy.acg_models import NonSequential, Sequential

    rows = [(u["mw"], 1 - u["rate"], u["mttr"]) for u in units for _ in range(u["count"])]
    fleet = pd.DataFrame(rows, columns=["capacity", "availability", "mttr"])
    if not simulate:
        return NonSequential.from_generator_df(fleet).cdf(load - 1e-6).sum(), None
    traces = Sequential.from_generator_df(fleet).simulate_seasons(YEARS, len(load), seed=1)
    return tuple(np.mean([from_traces(trace, load) for trace in traces], axis=0))


def riskmodels_simulate(units: list[dict], load: np.ndarray) -> Indices:
    return riskmodels_exact(units, load, simulate=True)


def assetra_simulate(units: list[dict], load: np.ndarray) -> Indices:
    import pandas as pd
    import xarray as xr
    from assetra.metrics import ExpectedUnservedEnergy, LossOfLoadHours
    from assetra.simulation import ProbabilisticSimulation
    from assetra.system import EnergySystemBuilder
    from assetra.units import DemandUnit, StochasticUnit

    hours = pd.date_range("2018-01-01", periods=len(load), freq="h", unit="ns")

    def hourly(values: float | np.ndarray) -> xr.DataArray:
        return xr.DataArray(values + 0 * load, coords={"time": hours})

    builder = EnergySystemBuilder()
    builder.add_unit(DemandUnit(0, hourly(load - 1e-6)))
    for i, u in enumerate([unit for unit in units for _ in range(unit["count"])], 1):
        builder.add_unit(StochasticUnit(i, u["mw"], hourly(u["mw"]), hourly(u["rate"])))
    run = ProbabilisticSimulation(hours[0], hours[-1], YEARS)
    run.assign_energy_system(builder.build())
    run.run()
    return LossOfLoadHours(run).evaluate(), ExpectedUnservedEnergy(run).evaluate()


def peak_megabytes() -> float:
    with open("/proc/self/status") as status:
        return int(status.read().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warnings.simplefilter("ignore")
    task, given, seconds = globals()[sys.argv[1]], json.load(sys.stdin), []
    load = np.array(given["load"])
    while len(seconds) < 3 or sum(seconds[1:]) < 8:  # the first run also does the imports
        start = time.perf_counter()
        lole, eens = task(given["units"], load)
        seconds.append(time.perf_counter() - start)
    print(json.dumps([min(seconds[1:]), peak_megabytes(), float(lole), eens and float(eens)]))
