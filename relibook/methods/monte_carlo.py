"""What both Monte Carlo methods share: seeds, running totals, the stopping rule and progress."""

import math
import os
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model import checks
from ..model.checks import TIE_MW, Floats
from ..model.load import Load, daily_peak_steps
from ..model.system import System, has_weather, load_cases
from .distributions import changing_states

if TYPE_CHECKING:
    from tqdm import tqdm

# With fewer losses than this the standard error is itself too unsure to stop on.
_LOSSES_TO_STOP = 30


def entropy(seed: int | None) -> int:
    """The checked seed, or a fresh one."""
    if seed is None:
        return int(np.random.default_rng().integers(2**63))
    return checks.whole(seed, "seed")


def stream(seed: int, *key: int) -> np.random.Generator:
    """Random numbers that depend on the seed and the key alone, wherever they are drawn."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def run_length(
    count: int | None, what: str, usual: int, most: int, target_cov: float | None
) -> int:
    """The checked number of trials. A run that may stop at a target is allowed 100 times the usual."""
    if target_cov is not None:
        checks.positive(checks.fraction(target_cov, "target_cov"), "target_cov")
        usual *= 100
    return checks.whole(usual if count is None else count, what, 1, most)


class Tally:
    """The running mean and standard error of one quantity, fed a batch at a time."""

    def __init__(self) -> None:
        self.count = self.nonzero = 0
        self.mean = self._squares = 0.0

    def add(self, values: Floats) -> None:
        """Merge a batch, by the update of Chan, Golub and LeVeque."""
        mean, count = float(values.mean()), self.count + len(values)
        shift = mean - self.mean
        self._squares += float(np.sum((values - mean) ** 2))
        self._squares += shift**2 * self.count * len(values) / count
        self.mean += shift * len(values) / count
        self.count = count
        self.nonzero += int(np.count_nonzero(values))

    @property
    def stderr(self) -> float:
        """The standard error of the mean."""
        if self.count < 2:
            return math.inf
        error = math.sqrt(self._squares / (self.count - 1) / self.count)
        return error if error > 1e-13 * abs(self.mean) else 0.0

    def reached(self, target_cov: float | None) -> bool:
        """Whether the coefficient of variation is down to the target."""
        if target_cov is None or self.nonzero < _LOSSES_TO_STOP:
            return False
        return self.stderr <= float(target_cov) * self.mean


def running(batches: Iterable[dict[str, Floats]]) -> Iterator[dict[str, Tally]]:
    """The tally of each named quantity, after each batch of trials."""
    tallies: dict[str, Tally] = defaultdict(Tally)
    for batch in batches:
        for name, values in batch.items():
            tallies[name].add(values)
        yield tallies


def unseen_chance(trials: int) -> float:
    """The 95 % upper bound on the chance of something never seen: about 3 / trials."""
    return -math.expm1(math.log(0.05) / trials)


def unseen_bounds(system: System, trials: int) -> dict[str, float]:
    """95 % bounds on what trials of a kind never seen could change: each loses at most all the load.

    An index that no trial could change has none. The bound on frequency assumes that events come
    singly.
    """
    load, mw, chance = system.net_load, load_cases(system)[0], unseen_chance(trials)
    if mw.max() <= TIE_MW:
        return {}
    bounds = {"eens": chance * load.period_hours * float(mw.max())}
    charged_mw = sum(store.power_mw for store in system.stores if store.initial)
    if mw.min() > system.capacity_mw + charged_mw + TIE_MW:  # always short: no store can charge
        return bounds
    bounds |= {
        "lole": chance * load.period_hours,
        "lolf": -math.log(0.05) / trials,
        "event_days": chance * math.ceil(load.period_hours / 24),
    }
    if isinstance(load, Load) and (peaks := daily_peak_steps(load.mw, load.step_hours)) is not None:
        bounds["lole_days"] = chance * len(peaks)
    return bounds


def is_certain(system: System) -> bool:
    """Whether nothing in a system is left to chance."""
    varies = any(len(changing_states(unit)[0]) > 1 for unit in system.units)
    return not (varies or system.farms or system.load_uncertainty or has_weather(system))


def progress_bar(total: int, unit: str, show: bool | None) -> "tqdm[Any]":
    """A bar that appears once a run has lasted three seconds, in a terminal or a notebook."""
    from tqdm import tqdm  # slow to import, and `exact` has no need of it

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # the monitor is a thread, and a browser has none

    notebook = "ipykernel" in sys.modules or "pyodide_kernel" in sys.modules
    watched = notebook or bool(sys.stderr and sys.stderr.isatty())
    shown = (watched and not os.environ.get("TQDM_DISABLE")) if show is None else show
    delay = 0 if show else 3
    return Bar(
        total=total, unit=f" {unit}", unit_scale=True, leave=False, delay=delay, disable=not shown
    )
