"""State sampling: independent snapshots of the system."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ...model import checks
from ...model.checks import InputError
from ...model.system import System, check_system
from .. import monte_carlo
from ..result import Result, build
from .importance import Tilted
from .snapshots import LevelByLevel, Snapshots

MAX_SAMPLES = 10**10
_LARGEST_BATCH = 65_536


def sample(
    system: System,
    samples: int | None = None,
    *,
    seed: int | None = None,
    target_cov: float | None = None,
    by_level: bool = False,
    importance: bool = False,
    progress: bool | None = None,
) -> Result:
    """The indices of a system, by drawing the state of every unit and a moment of the load.

    It draws `samples` states (a million unless told). With `target_cov` it stops once the standard
    error of EENS is that share of its value, and `samples` is the most it will draw (a hundred
    million unless told). Snapshots have no order, so frequency and duration are None.

    `by_level` draws that many states for every level (or straight piece) of a duration curve, and
    weights each level by its hours, instead of drawing the load.

    `importance` draws outages and high loads more often than they happen, and weights each sample
    to undo that. It tunes itself, and needs far fewer samples when losses are rare.

    >>> from relibook import rts79
    >>> lole = sample(rts79(), samples=200_000, seed=1).lole
    >>> abs(lole - 9.394) < 3 * lole.stderr
    True
    """
    check_system(system, "sample")
    target_cov = monte_carlo.target(target_cov)
    default = 10**8 if target_cov else 10**6
    samples = checks.whole(default if samples is None else samples, "samples", 1, MAX_SAMPLES)
    rng = monte_carlo.stream(monte_carlo.entropy(seed))
    if by_level and importance:
        raise InputError(
            "importance draws the load itself, so it cannot go with by_level. Choose one."
        )
    draw = (Tilted if importance else LevelByLevel if by_level else Snapshots)(system)
    tallies: dict[str, monte_carlo.Tally] = defaultdict(monte_carlo.Tally)
    history = []
    with monte_carlo.progress_bar(samples, "samples", progress) as bar:
        for size in _batches(samples):
            for name, values in draw(rng, size).items():
                tallies[name].add(values)
            lole, eens = tallies["lole"], tallies["eens"]
            history.append((lole.count, lole.mean, lole.stderr, eens.mean, eens.stderr))
            bar.update(size)
            if eens.reached(target_cov):
                break
    certain = (
        monte_carlo.is_certain(system) and not np.ptp(system.net_load.mw) and not system.maintenance
    )
    return build(
        "sample",
        system.load.period_hours,
        {name: tally.mean for name, tally in tallies.items()},
        {name: tally.stderr for name, tally in tallies.items()},
        None if certain and lole.mean else monte_carlo.unseen_bounds(system, eens.count),
        samples=eens.count,
        converged=eens.reached(target_cov) if target_cov else None,
        _history=partial(_history_frame, history),
    )


def _batches(samples: int) -> Iterator[int]:
    """Batches that grow by a tenth, so the history is even on a log axis and a stop is prompt."""
    done = 0
    while done < samples:
        size = min(max(100, done // 10), _LARGEST_BATCH, samples - done)
        done += size
        yield size


def _history_frame(rows: list[tuple[int, float, float, float, float]]) -> pd.DataFrame:
    columns = ["samples", "lole", "lole_stderr", "eens", "eens_stderr"]
    return pd.DataFrame(rows, columns=columns).set_index("samples")
