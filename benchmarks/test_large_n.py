"""Many modes and great depths: growth, memory, the choice of method, and the last release."""

import os
import statistics
import subprocess
import sys

import pytest
from comparison import trees
from flint import arb, ctx
from measure import best, command, in_turns, seconds, turns
from support import assert_digits, cell_name, reference

import weilcore
from weilcore._base.length import Length
from weilcore._solvers import methods

RELEASE = "28aae24"
_TIMED = """
import time, weilcore
weilcore.spectrum(5, 5)
times = []
for _ in range({rounds}):
    start = time.perf_counter()
    weilcore.spectrum({cell})
    times.append(time.perf_counter() - start)
print(min(times))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "rounds", "pairs"),
    [
        ("13, 13", 10, 5),
        ("100, cutoff=13", 10, 5),
        ("800, cutoff=1000", 1, 3),
        ("4000, cutoff=13", 1, 3),
    ],
)
def test_beside_the_release(benchmark, pytestconfig, cell, rounds, pairs):
    """The median ratio of warm times. `--base` names another tree to compare with."""

    def timed(tree):
        line = [sys.executable, "-c", _TIMED.format(cell=cell, rounds=rounds)]
        environment = {**os.environ, "PYTHONPATH": str(tree / "src")}
        return lambda: float(subprocess.check_output(line, env=environment))

    base = trees.built(pytestconfig.getoption("base") or RELEASE)
    ours, theirs = turns(timed(trees.ROOT), timed(base), pairs, benchmark)
    benchmark.extra_info.update(
        seconds=statistics.median(ours),
        release_seconds=statistics.median(theirs),
        times_faster=statistics.median(y / x for x, y in zip(ours, theirs, strict=True)),
    )


@pytest.mark.slow
@pytest.mark.parametrize("N", [4000, 10_000])
def test_ten_times_the_modes(benchmark, N):
    def solve(size):
        return lambda: weilcore.spectrum(size, cutoff=13)

    smaller = in_turns(benchmark, solve(10 * N), solve(N), rounds=2)
    benchmark.extra_info.update(smaller_seconds=smaller, ratio=best(benchmark) / smaller)


@pytest.mark.parametrize(("N", "cutoff"), [(50, 13), (400, 13), (100, 5000), (400, 5000)])
def test_auto_beside_both_methods(benchmark, N, cutoff):
    matrix = weilcore.weil_matrix(
        N, cutoff=cutoff, prec=weilcore.spectrum(N, cutoff=cutoff).precision
    )
    chosen = benchmark.pedantic(matrix.spectrum, rounds=3).method
    times = {m: seconds(matrix.spectrum, method=m, rounds=3) for m in ("structured", "superfast")}
    benchmark.extra_info.update(times, chosen=chosen, over_best=times[chosen] / min(times.values()))


def with_estimate(benchmark, row, *flags):
    data = command(benchmark, row, *flags)
    length = Length.parse(None, row["cutoff"])
    needed = methods.bytes_needed("auto", row["N"], length, data["precision"])
    benchmark.extra_info.update(
        estimated_MiB=round(needed / 2**20), lambda1=data["lambda1"], error=data["errors"][0]
    )
    return data


@pytest.mark.slow
@pytest.mark.parametrize("row", reference("large")["many_modes"], ids=cell_name)
def test_many_modes_reference(benchmark, row):
    data = with_estimate(benchmark, row)
    with ctx.workprec(200):
        assert_digits(arb(data["lambda1"]), row["lambda1"], 13)
        assert_digits(arb(data["lambda2"]), row["odd"], 13)


@pytest.mark.slow
@pytest.mark.parametrize(("N", "cutoff"), [(10**5, 13), (10**6, 13), (20_000, 100)])
def test_many_modes(benchmark, N, cutoff):
    """λ1 falls as N grows, and has all but settled in the reference rows."""
    rows = [row for row in reference("large")["many_modes"] if row["cutoff"] == cutoff]
    ratio = arb(with_estimate(benchmark, {"N": N, "cutoff": cutoff})["lambda1"]) / arb(
        rows[-1]["lambda1"]
    )
    assert 0.9 < ratio < 1


@pytest.mark.slow
@pytest.mark.parametrize(("N", "cutoff", "digits"), [(2550, 50_000, 5000), (5450, 10**5, 10_000)])
def test_matching_digits(benchmark, N, cutoff, digits):
    data = with_estimate(benchmark, {"N": N, "cutoff": cutoff}, "--count", 1)
    assert abs(arb(data["errors"][0])) < arb(10) ** -digits
