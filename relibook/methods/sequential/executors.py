"""Spreading batches of years over processes or machines."""

import math
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future

from ...model.checks import Floats


def spread(
    work: Callable[[range], list[Floats]], count: int, executor: Executor
) -> Generator[Floats, None, None]:
    """The results of `count` batches, in order. Closing it cancels those that have not begun."""
    size = min(64, math.ceil(count / 32))  # batches in a task: enough to be worth sending
    pending: deque[Future[list[Floats]]] = deque()
    try:
        for first in range(0, count, size):
            task = range(first, min(first + size, count))
            pending.append(executor.submit(work, task))
            if len(pending) >= 256:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
