"""Simulations spread over processes give the very numbers of a serial run."""

import multiprocessing
import os
import signal
from concurrent.futures import Executor, ProcessPoolExecutor

import pytest

import relibook as rb
from relibook.studies.wind_scenarios import scenario

SYSTEM = (
    scenario(2)
    .with_storage(rb.Storage(100, 400, 0.85))
    .with_maintenance({"Coal 350": range(10, 15)})
    .with_load_uncertainty(0.02)
)


def same_as_serial(executor, **options):
    serial, spread = (rb.simulate(SYSTEM, seed=4, executor=e, **options) for e in (None, executor))
    assert serial.by_year.equals(spread.by_year) and repr(serial) == repr(spread)


def test_a_process_pool():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        same_as_serial(pool, years=3000)
        same_as_serial(pool, years=20_000, target_cov=0.05)


class LosingAWorker(Executor):
    """Kills one of the cluster's own workers once all the work is out and some of it is done."""

    def __init__(self, client, victim):
        self.inner, self.victim, self.futures = client.get_executor(), victim, []
        self.unfinished = None

    def submit(self, function, *arguments):
        self.futures.append(self.inner.submit(function, *arguments))
        if len(self.futures) == 4:
            self.futures[-1].add_done_callback(self.lose_worker)
        return self.futures[-1]

    def lose_worker(self, _):
        self.unfinished = sum(not future.done() for future in self.futures)
        os.kill(self.victim, signal.SIGKILL)


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_dask_cluster_that_loses_a_worker():
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        same_as_serial(client.get_executor(), years=2000)
        victim = min(client.run(os.getpid).values())
        executor = LosingAWorker(client, victim)
        same_as_serial(executor, years=20_000)
        assert executor.unfinished > 0
        assert victim not in client.run(os.getpid).values()
