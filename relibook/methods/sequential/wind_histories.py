"""The wind through simulated years."""

import numpy as np

from ...model.checks import Floats, Ints
from ...model.wind import Wind, WindRecord
from ..distributions import normal_cdf
from .on_demand import Lookup, lookup, uniform

_BLOCK = 32  # hours of persistent wind that are filled in together


def draw_speeds(wind: Wind, rng: np.random.Generator, years: int, steps: int) -> Lookup:
    """The wind speed in each of its own steps."""
    if isinstance(wind, WindRecord):
        start = rng.integers(len(wind.speeds), size=years)
        return lambda year, step: wind.speeds[(start[year] + step) % len(wind.speeds)]
    if wind.persistence:
        score = _draw_scores(wind.persistence, rng, years, steps)
        return lambda year, step: wind.quantile(
            np.minimum(normal_cdf(score(year, step)), 1 - 1e-15)
        )
    # Raw bits are the cheapest random numbers: each 64 give two uniform numbers.
    bits = np.asarray(rng.bit_generator.random_raw((years, steps // 2 + 1))).view(np.uint32)
    return lambda year, step: wind.quantile((bits[year, step] + 0.5) / 2**32)


def _draw_scores(rho: float, rng: np.random.Generator, years: int, steps: int) -> Lookup:
    """Standard normal scores, each ρ times the one before plus fresh noise."""
    blocks, key = -(-steps // _BLOCK), int(rng.integers(2**63))
    jumps = rng.standard_normal((years, blocks + 1))
    jumps[:, 1:] *= np.sqrt(1 - rho ** (2 * _BLOCK))
    ends = _fading_sums(jumps, rho**_BLOCK)
    # A free run misses its block's end. Each score is corrected by its regression on that miss.
    hour = np.arange(_BLOCK + 1)
    variance = np.append(0, np.cumsum(rho ** (2 * hour[:-1])))
    pull = rho ** hour[::-1] * variance / variance[-1]

    def fill(numbers: Ints) -> Floats:
        year, block = np.divmod(numbers, blocks)
        pairs = numbers[:, None] * _BLOCK + hour[: _BLOCK // 2]  # of normals, by Box and Muller
        radius = np.sqrt(-2 * (1 - rho**2) * np.log1p(-uniform(key, 0, pairs)))
        angle = 2 * np.pi * uniform(key, 1, pairs)
        noise = ends[year, block, None], radius * np.cos(angle), radius * np.sin(angle)
        free = np.hstack(noise) @ _fading(rho, _BLOCK + 1)
        return free + np.outer(ends[year, block + 1] - free[:, -1], pull)

    return lookup(years, blocks, _BLOCK, fill)


def _fading(rho: float, size: int) -> Floats:
    """The share of the noise of step i that is left at step j."""
    return np.triu(rho ** np.abs(np.subtract.outer(np.arange(size), np.arange(size))))


def _fading_sums(noise: Floats, rho: float, size: int = 16) -> Floats:
    """x[t] = ρ x[t − 1] + noise[t] along each row, without a loop over t.

    Inside a block of steps that is one matrix product. The blocks' own ends follow the same rule,
    with ρ to the power of their size, and each end then fades through the next block.
    """
    rows, steps = noise.shape
    blocks = np.pad(noise, ((0, 0), (0, -steps % size))).reshape(rows, -1, size)
    fading = _fading(rho, size)
    if steps > size:
        blocks[:, 1:, 0] += rho * _fading_sums(blocks[:, :-1] @ fading[:, -1], rho**size)
    return (blocks.reshape(-1, size) @ fading).reshape(rows, -1)[:, :steps]
