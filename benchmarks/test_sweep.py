"""What sharing and a second worker gain. Each test times its own baseline, in the same process."""

import time
from contextlib import contextmanager

import pytest
from measure import turns

import weilcore
from weilcore._arithmetic.primes import ways
from weilcore._arithmetic.primes.plan import Plan
from weilcore._base.length import Length
from weilcore._spectra.request import Request


def diagonal(first, last):
    return [{"N": n, "L": n} for n in range(first, last + 1)]


def timed(function, *arguments, **options):
    started = time.perf_counter()
    value = function(*arguments, **options)
    return time.perf_counter() - started, value


def timed_sweep(cells, **options):
    seconds, results = timed(weilcore.sweep, cells, **options)
    assert all(isinstance(each, weilcore.Spectrum) for each in results), results
    return seconds


@contextmanager
def warm_cluster(workers):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=workers, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(weilcore.spectrum, 5, 5, threads=1)
        yield client


@pytest.mark.slow
def test_the_diagonal_costs_little_more_than_its_last_cell(benchmark):
    timed_sweep(diagonal(5, 5))  # warm
    alone, _ = timed(weilcore.spectrum, 23, 23)
    whole = benchmark.pedantic(timed_sweep, (diagonal(2, 23),), rounds=1)
    benchmark.extra_info.update(last_cell_seconds=alone, diagonal_over_last_cell=whole / alone)
    assert whole / alone <= 1.3


@pytest.mark.slow
def test_two_dask_workers_against_one(benchmark):
    def sweep_on(workers):
        with warm_cluster(workers) as client:
            return timed_sweep(diagonal(30, 30), executor=client)

    # Starting a cluster is not part of the ratio.
    times = turns(lambda: sweep_on(2), lambda: sweep_on(1), 3, benchmark)
    two, one = map(min, times)
    benchmark.extra_info.update(one_worker_seconds=one, speedup=one / two, times=times)
    assert one / two >= 1.7


def test_the_diagonal_to_sixteen(benchmark):
    benchmark.pedantic(timed_sweep, (diagonal(2, 16),), rounds=3)


@pytest.mark.slow
def test_the_costs_of_40(benchmark):
    """The middle task of each kind stands for its kind."""
    length = Length.parse(40, None)
    prec = Request.parse(40, length, 3, 30, True, "auto").first_precision()
    way = ways.chosen(length.last_integer(), Plan.for_cell(40, length, prec))
    tasks, figures = way.tasks(), {"core_hours": 0, "longest_task": 0, "folder_MB": 0}

    def sample():
        for kind in ("ends", "short_m", "short_q"):
            own = [task for task in tasks if task.kind == kind]
            task, started = own[len(own) // 2], time.process_time()
            part, seconds = task.run(1), time.process_time() - started
            figures["core_hours"] += seconds / task.seconds * sum(x.seconds for x in own) / 3600
            figures["longest_task"] = max(figures["longest_task"], seconds)
            figures["folder_MB"] += len(own) * len(part.records) * 4 / 3e6

    benchmark.pedantic(sample, rounds=1)
    benchmark.extra_info.update(figures, tasks=len(tasks), model_hours=way.seconds / 3600)
    assert figures["longest_task"] < 120  # what a kill may cost
