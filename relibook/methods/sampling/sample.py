"""State sampling: draw the system at a random moment, see if it is short, and average."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...model.checks import TIE_MW, Floats, InputError, Ints
from ...model.interconnection import Interconnection
from ...model.load import DurationCurve, Load
from ...model.system import System, check_system
from .. import monte_carlo
from ..result import Result
from .importance import Tilted
from .snapshots import Snapshots
from .summary import summary
from .two_areas import TwoAreas

MAX_SAMPLES = 10**10
_LARGEST_BATCH = 65_536


def sample(
    system: System | Interconnection,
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
    draw = _drawer(system, by_level, importance)
    samples = monte_carlo.run_length(samples, "samples", 10**6, MAX_SAMPLES, target_cov)
    rng = monte_carlo.stream(monte_carlo.entropy(seed))
    history = []
    with monte_carlo.progress_bar(samples, "samples", progress) as bar:
        for tallies in monte_carlo.running(draw(rng, size) for size in _batches(samples)):
            history.append({name: (t.count, t.mean, t.stderr) for name, t in tallies.items()})
            eens = tallies["eens"]
            bar.update(eens.count - bar.n)
            if eens.reached(target_cov):
                break
    return summary(system, history, eens.reached(target_cov) if target_cov else None)


def _drawer(
    system: System | Interconnection, by_level: bool, importance: bool
) -> Callable[[np.random.Generator, int], dict[str, Floats]]:
    """What draws a batch of samples."""
    if isinstance(system, Interconnection):
        if by_level or importance:
            raise InputError(
                "by_level and importance are for one area. Leave them out, or use exact."
            )
        return TwoAreas(system)
    check_system(system, "sample")
    if by_level and importance:
        raise InputError(
            "importance draws the load itself, so it cannot go with by_level. Choose one."
        )
    method = _level_by_level if by_level else _at_one_moment
    return Tilted(system) if importance else partial(method, Snapshots(system))


def _at_one_moment(model: Snapshots, rng: np.random.Generator, size: int) -> dict[str, Floats]:
    """Draw states. Each gives the indices that a whole period spent in that state would have."""
    available, load = model.available_mw(rng, size), model.load
    case = model.load_case(rng, size)

    def missing_at(step: Ints) -> Floats:
        return model.load_mw[case, step] - available - model.step_mw(rng, step)

    if isinstance(load, Load):
        missing = missing_at(rng.integers(len(load.mw), size=size))
    else:
        hour = rng.random(size) * load.period_hours
        missing = np.choose(case, [np.interp(hour, load.hours, mw) for mw in model.load_mw])
        missing -= available
    hours = (missing > TIE_MW) * load.period_hours
    values = {"lole": hours, "eens": hours * missing}
    if model.peaks is not None:
        days = model.peaks.shape[1]
        short_day = missing_at(model.peaks[case, rng.integers(days, size=size)]) > TIE_MW
        values["lole_days"] = short_day * float(days)
    return values


def _level_by_level(model: Snapshots, rng: np.random.Generator, size: int) -> dict[str, Floats]:
    """Each sample is one independent state for every level of the load."""
    curve = model.load
    if not isinstance(curve, DurationCurve) or np.count_nonzero(np.diff(curve.hours)) > 1000:
        raise InputError(
            "Sampling level by level needs a duration curve of at most 1000 levels. Make one "
            "with relibook.studies.three_methods.load_levels(load, 20)."
        )
    lole, eens = np.zeros((2, size))
    for i in np.flatnonzero(np.diff(curve.hours)):
        hours = curve.hours[i + 1] - curve.hours[i]
        share, case = rng.random(size), model.load_case(rng, size)
        low, high = model.load_mw[case, i + 1], model.load_mw[case, i]
        load_mw = low + share * (high - low)
        missing = load_mw - model.available_mw(rng, size)
        lole += hours * (missing > TIE_MW)
        eens += hours * (missing > TIE_MW) * missing
    return {"lole": lole, "eens": eens}


def _batches(samples: int) -> Iterator[int]:
    """Batches that grow by a tenth, so the history is even on a log axis and a stop is prompt."""
    done = 0
    while done < samples:
        size = min(max(100, done // 10), _LARGEST_BATCH, samples - done)
        done += size
        yield size
