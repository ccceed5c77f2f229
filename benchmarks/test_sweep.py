"""What sharing and a second worker gain. Each test times its own baseline, in the same process."""

import time
from contextlib import contextmanager

import pytest
from measure import turns

import weilcore
from weilcore._arithmetic.primes.prime_powers import PrimePowers, _runs
from weilcore._base.length import Length
from weilcore._native import _kernel, calls
from weilcore._spectra.request import Request
from weilcore._spectra.source import generators_from
from weilcore._storage.ranges import RANGE, Range
from weilcore._sweep import grid
from weilcore._sweep.passes import stretches_of, windows_of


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
            return timed_sweep(diagonal(24, 24), executor=client)

    # Starting a cluster is not part of the ratio.
    times = turns(lambda: sweep_on(2), lambda: sweep_on(1), 3, benchmark)
    two, one = map(min, times)
    benchmark.extra_info.update(one_worker_seconds=one, speedup=one / two, times=times)
    assert one / two >= 1.7


def test_the_diagonal_to_sixteen(benchmark):
    benchmark.pedantic(timed_sweep, (diagonal(2, 16),), rounds=3)


def evaluation_seconds(window, plan):
    """One thread's time for the generators: the direct terms, then every top node.

    The moments would take days to gather, so one node of each octave stands for them all. The
    powers in the top fiftieth of the range stand for all the direct terms.
    """

    def generators(primes):
        return timed(generators_from, primes, window.N, window.length, window.prec, 1)[0]

    shapes = [shape for k in range(1, window.last.bit_length()) if (shape := plan.shape(k))]
    small = PrimePowers.between(1, 2 ** shapes[0].octave - 1, plan, 1)
    fixed = generators(PrimePowers.between(1, 1, plan, 1))
    start = window.last - window.last // 50
    every, some = (
        calls.call("", 1, _kernel.count_powers, _runs(first, window.last, ()))
        for first in (1, start)
    )
    sampled = generators(PrimePowers(start, window.last, some, (), b"")) - fixed
    seconds = generators(small) + sampled * every / some
    for shape in shapes:
        first, top = 2**shape.octave, shape.leaf_level + len(shape.orders) - 1
        nodes = (min(2 * first - 1, window.last) - first >> top) + 1
        node = PrimePowers.between(first, first + min(2**top, 1000) - 1, plan, 1)
        seconds += nodes * max(0, generators(node) - fixed)
    return seconds


def collection_seconds(span, primes, folder, monkeypatch, count=500):
    """The wall time a range when the workers answer at once: Dask, the file and the merge."""
    spans = [Range(1 + 2 * i, 2 + 2 * i, span.plan) for i in range(count)]
    monkeypatch.setattr(grid, "cut", lambda *_: spans)
    with warm_cluster(1) as client:
        cell = {"N": 1, "cutoff": 2 * count}
        handing_out = timed_sweep([cell], executor=client) / count
    storing = sum(timed(RANGE.write, folder / f"{i}.json", (span, primes))[0] for i in range(20))
    # The fold merges two nodes once for each range. Carrying one to the top does so at each level.
    shape = span.plan.shape(span.first.bit_length() - 1)
    levels = shape.leaf_level + len(shape.orders) - span.width.bit_length()
    merging = timed(calls.call, "", 1, _kernel.merge_moments, primes.moments, True)[0]
    return handing_out + storing / 20 + merging / max(1, levels)


@pytest.mark.slow
def test_the_costs_of_35_on_a_cluster(benchmark, tmp_path, monkeypatch):
    """The inputs of the estimate in docs/experiments.md, under the names that it gives them."""
    request = Request.parse(35, Length.parse(35, None), 3, 30, True, "auto")
    (window,) = windows_of({request: request.first_precision()})
    (whole,) = stretches_of([window])
    ranges = list(grid.cut(whole, shared=True))
    span = ranges[len(ranges) // 2]
    arguments = (PrimePowers.between, span.first, span.last, span.plan, 1)
    seconds, primes = benchmark.pedantic(timed, arguments, rounds=1)
    RANGE.write(tmp_path / "range.json", (span, primes))
    costs = {
        "R": len(ranges),
        "t_integer": seconds / span.width,
        "t_range": seconds,
        "t_final": evaluation_seconds(window, whole.plan),
        "t_collect": collection_seconds(span, primes, tmp_path, monkeypatch),
        "s_range": (tmp_path / "range.json").stat().st_size,
    }
    gathering = max(window.last * costs["t_integer"] / 1000, len(ranges) * costs["t_collect"])
    costs["wall_on_1000_cores"] = gathering + costs["t_range"] + costs["t_final"]
    benchmark.extra_info.update(costs)
    assert seconds < 60  # what a kill may cost
