"""The memory that decides whether a cell fits is that of the process that would solve it."""

import multiprocessing
import os
import re
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import weilcore
from weilcore._base import limits
from weilcore._sweep import pools, worker

SMALL = {"N": 2, "cutoff": 2}
LARGE = {"N": 300, "cutoff": 2, "method": "pencil"}
# Its estimate, some 20 MB, is just large enough to be checked.
MEDIUM = {"N": 92, "cutoff": 2, "method": "pencil", "count": 1, "digits": 3}


@pytest.fixture(scope="module")
def client():
    """One worker, with room for little more than Python itself."""
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "memory_limit": "200MB"}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def needing(size):
    return partial(limits.require_bytes, size, "the task")


@pytest.mark.parametrize("forewarned", [True, False])
def test_a_cell_beyond_a_workers_limit_fails_and_no_worker_dies(client, forewarned, monkeypatch):
    if not forewarned:
        monkeypatch.setattr(pools._DaskPool, "free_memory", lambda self: 2**40)
    before = client.run(os.getpid)
    failed, fine = weilcore.sweep([LARGE, SMALL], executor=client)
    needed, free = map(float, re.findall(r"([0-9.]+) GiB", failed.reason))
    assert isinstance(failed.error, ValueError) and free < needed < 1
    assert isinstance(fine, weilcore.Spectrum) and client.run(os.getpid) == before


def test_a_small_driver_with_large_workers(client, monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 2**20)
    assert "GiB of memory" in weilcore.sweep([MEDIUM])[0].reason
    assert isinstance(weilcore.sweep([MEDIUM], executor=client)[0], weilcore.Spectrum)
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as executor:
        assert isinstance(weilcore.sweep([MEDIUM], executor=executor)[0], weilcore.Spectrum)


def test_tasks_that_fit_only_one_at_a_time_take_turns(monkeypatch):
    monkeypatch.setattr(worker, "free_memory", lambda: 2**30)
    shares, entered = worker._Shares(), threading.Event()

    def enter(size):
        with shares.held(needing(size), 4):
            entered.set()

    with ThreadPoolExecutor(1) as background:
        with shares.held(needing(0.6 * 2**30), 4):
            background.submit(enter, 0.2 * 2**30).result(timeout=60)
            entered.clear()
            background.submit(enter, 0.6 * 2**30)
            assert not entered.wait(0.1)
        assert entered.wait(60)


def test_a_large_cell_goes_to_a_large_worker(client):
    (small,) = client.nthreads()
    cluster = client.cluster
    spec = cluster.new_spec | {"options": cluster.new_spec["options"] | {"memory_limit": "2GB"}}
    cluster.worker_spec["large"] = spec
    cluster.scale(2)
    client.wait_for_workers(2)
    pool = pools.pool_of(client, None)
    tasks = [pool.submit(os.getpid, needing(2**28)) for _ in range(6)]
    pids = client.run(os.getpid)
    assert {task.result() for task in tasks} == set(pids.values()) - {pids[small]}
    assert pool.free_memory() > 2**28
