"""What sharing and a second worker gain. Each test times its own baseline, in the same process."""

import time

import pytest

import weilcore


def diagonal(first, last):
    return [{"N": n, "L": n} for n in range(first, last + 1)]


def timed_sweep(cells, **options):
    started = time.perf_counter()
    results = weilcore.sweep(cells, **options)
    seconds = time.perf_counter() - started
    assert all(isinstance(each, weilcore.Spectrum) for each in results), results
    return seconds


@pytest.mark.parametrize("last", [16, pytest.param(23, marks=pytest.mark.slow)])
def test_the_diagonal_against_its_last_cell(benchmark, last):
    timed_sweep(diagonal(5, 5))  # warm
    started = time.perf_counter()
    weilcore.spectrum(last, last)
    alone = time.perf_counter() - started
    whole = benchmark.pedantic(timed_sweep, (diagonal(2, last),), rounds=1)
    benchmark.extra_info.update(last_cell_seconds=alone, diagonal_over_last_cell=whole / alone)


@pytest.mark.parametrize("size", [18, pytest.param(24, marks=pytest.mark.slow)])
def test_two_dask_workers_against_one(benchmark, size):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}

    def on_workers(count, measure):
        with (
            distributed.LocalCluster(n_workers=count, **local) as cluster,
            distributed.Client(cluster) as client,
        ):
            client.run(weilcore.spectrum, 5, 5, threads=1)  # warm
            return measure(lambda: timed_sweep(diagonal(size, size), executor=client))

    one = on_workers(1, lambda run: run())
    two = on_workers(2, lambda run: benchmark.pedantic(run, rounds=1))
    benchmark.extra_info.update(one_worker_seconds=one, speedup=one / two)
