"""The paper's neural network: a quick stand-in for the Monte Carlo, trained on its results."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...methods import monte_carlo
from ...model import checks
from ...model.checks import Floats, InputError
from .pool import rts_pool

_RANGES = {"k": (1, 2), "years_ahead": (0, 2), "reserve_margin": (0, 0.09)}
_LAYERS = ((20, "relu"), (15, "tanh"), (12, "relu"), (1, "relu"))


def examples(count: int, *, seed: int | None = None, elasticity: float = 0.15) -> pd.DataFrame:
    """Random cases over the paper's range of `k`, `years_ahead` and `reserve_margin`.

    Each has the LOLE from 5000 draws (`sampled`), its `stderr`, and the `exact` LOLE.
    """
    rng, rows = monte_carlo.stream(monte_carlo.entropy(seed)), []
    for _ in range(checks.whole(count, "The number of examples", 1, 5000)):
        k, years, margin = (rng.uniform(*ends) for ends in _RANGES.values())
        pool = rts_pool(years)
        run = pool.sample(k, elasticity, margin, seed=int(rng.integers(2**32))).lole_days
        rows.append(
            [k, years, margin, run, run.stderr, pool.exact(k, elasticity, margin).lole_days]
        )
    return pd.DataFrame(rows, columns=[*_RANGES, "sampled", "stderr", "exact"], dtype=float)


@dataclass(frozen=True, eq=False)
class Surrogate:
    """A perceptron of 20, 15, 12 and 1 neurons, with ReLU, tanh, ReLU and ReLU. Make one by `train`.

    `history` is the mean squared error on the training cases after each epoch, from epoch 0.
    """

    weights: Floats
    history: Floats
    _low: Floats
    _span: Floats
    _scale: float

    @classmethod
    def train(
        cls,
        inputs: ArrayLike,
        targets: ArrayLike,
        *,
        seed: int | None = None,
        epochs: int = 150,
        goal: float = 0.2,
    ) -> "Surrogate":
        """Fit by Levenberg-Marquardt, for `epochs` or until the mean squared error is `goal`.

        `inputs` has a row for each case: K, years ahead and reserve margin.
        """
        x, y = _cases(inputs), checks.series(targets, "The targets", 0)
        if len(x) != len(y) or len(y) > 5000:
            raise InputError(
                f"There are {len(x)} cases and {len(y)} targets. Give one target for each of at "
                "most 5000 cases."
            )
        epochs, goal = checks.whole(epochs, "epochs", 0, 10_000), checks.number(goal, "goal", 0)
        low, span = x.min(axis=0), np.where(np.ptp(x, axis=0) > 0, np.ptp(x, axis=0), 1)
        x, scale = 2 * (x - low) / span - 1, float(y.mean()) or 1.0
        weights, damping = _first_weights(monte_carlo.stream(monte_carlo.entropy(seed))), 1.0

        def errors(weights: Floats) -> Floats:
            return y / scale - _forward(weights, x)[-1][:, 0]

        history = [np.mean(errors(weights) ** 2)]
        while len(history) <= epochs and history[-1] * scale**2 > goal and damping < 1e10:
            slopes, error = _jacobian(weights, x), errors(weights)
            gram = slopes @ slopes.T
            while damping < 1e10:
                # (JᵀJ + μI)⁻¹Jᵀe equals Jᵀ(JJᵀ + μI)⁻¹e, a smaller system when cases are few.
                # Not SciPy's solve: its BLAS threads and NumPy's stall each other when they alternate.
                step = slopes.T @ np.linalg.solve(gram + damping * np.eye(len(y)), error)
                if (tried := np.mean(errors(weights + step) ** 2)) < history[-1]:
                    weights, damping = weights + step, max(damping / 10, 1e-7)
                    history.append(tried)
                    break
                damping *= 10
        return cls(weights, np.array(history) * scale**2, low, span, scale)

    def predict(self, inputs: ArrayLike) -> Floats:
        """The network's LOLE for each row. It answers outside its training range too, wrongly."""
        x = 2 * (_cases(inputs) - self._low) / self._span - 1
        return self._scale * _forward(self.weights, x)[-1][:, 0]

    def __repr__(self) -> str:
        return f"Surrogate: layers of 20, 15, 12 and 1 neurons, {len(self.weights)} weights"


def _cases(inputs: ArrayLike) -> Floats:
    table = inputs.filter(list(_RANGES)) if isinstance(inputs, pd.DataFrame) else inputs
    rows = np.atleast_2d(np.asarray(table, dtype=object))
    if rows.ndim != 2 or rows.shape[1] != len(_RANGES):
        raise InputError(f"Give the inputs as rows of three numbers: {', '.join(_RANGES)}.")
    return checks.series(rows.ravel(), "The table of inputs").reshape(rows.shape)


def _matrices(weights: Floats) -> list[Floats]:
    """Each layer's weights: a row for each of its inputs, and a last row of biases."""
    matrices, start, width = [], 0, len(_RANGES)
    for size, _ in _LAYERS:
        matrices.append(weights[start : start + (width + 1) * size].reshape(width + 1, size))
        start, width = start + (width + 1) * size, size
    return matrices


def _first_weights(rng: np.random.Generator) -> Floats:
    widths = [len(_RANGES), *(size for size, _ in _LAYERS)]
    layers = [rng.normal(0, a**-0.5, (a + 1, b)) for a, b in zip(widths, widths[1:], strict=False)]
    # A ReLU that starts below zero never learns, so the output starts near the targets' mean.
    layers[-1] *= 0.1
    layers[-1][-1] = 1
    return np.concatenate([layer.ravel() for layer in layers])


def _forward(weights: Floats, x: Floats) -> list[Floats]:
    """The inputs, and the output of every layer."""
    outputs = [x]
    for matrix, (_, activation) in zip(_matrices(weights), _LAYERS, strict=True):
        total = outputs[-1] @ matrix[:-1] + matrix[-1]
        outputs.append(np.tanh(total) if activation == "tanh" else np.maximum(total, 0))
    return outputs


def _jacobian(weights: Floats, x: Floats) -> Floats:
    """How each case's output changes with each weight, by the chain rule from the last layer."""
    outputs, matrices = _forward(weights, x), _matrices(weights)
    slope: Floats = np.ones((len(x), 1))
    blocks = []
    for i in reversed(range(len(_LAYERS))):
        slope = slope * (1 - outputs[i + 1] ** 2 if _LAYERS[i][1] == "tanh" else outputs[i + 1] > 0)
        feeds = np.column_stack([outputs[i], np.ones(len(x))])
        blocks.append((feeds[:, :, None] * slope[:, None, :]).reshape(len(x), -1))
        slope = slope @ matrices[i][:-1].T
    return np.hstack(blocks[::-1])
