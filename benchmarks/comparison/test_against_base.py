"""Each workload on two trees in turns. pytest-benchmark records the first attempt's own turns."""

from contextlib import closing
from functools import partial

import pytest
from comparison import statistic
from comparison.worker import Worker, WorkloadError
from comparison.workloads import WORKLOADS
from measure import turns


@pytest.fixture(scope="module")
def workers(compared_trees):
    tree, base = compared_trees
    with closing(Worker(tree)) as first, closing(Worker(base)) as second:
        yield first, second


@pytest.mark.parametrize("name", WORKLOADS)
def test_no_slower(benchmark, workers, threshold, name):
    ours, base = (partial(worker.seconds, name) for worker in workers)
    first_pair = ours()
    try:
        first_pair += base()
    except WorkloadError as error:
        benchmark.pedantic(ours, rounds=statistic.FEWEST_PAIRS)
        benchmark.extra_info.update(verdict="new", base=str(error))
        return

    attempts = []

    def attempt(number, pairs):
        if number:
            # A process can be slow for life, by the luck of where its memory lies.
            for worker in workers:
                worker.restart()
                worker.seconds(name)
        attempts.append(turns(ours, base, pairs, None if number else benchmark))
        return attempts[-1]

    slower, ratios = statistic.judge(attempt, statistic.pairs_for(first_pair), threshold)
    shown = " then ".join(f"{each:.3f}" for each in ratios)
    benchmark.extra_info.update(
        verdict="SLOWER" if slower else "passed",
        ratio=shown,
        _base=str(workers[1].tree),
        _seconds=[{"tree": times, "base": base_times} for times, base_times in attempts],
    )
    if slower:
        pytest.fail(f"{name} took {shown} times as long as the base", pytrace=False)
