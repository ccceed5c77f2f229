"""What the benchmarks share. Arb's constants are warm unless a run has a process of its own."""

import json
import subprocess
import sys
import time

from flint import arb

# A child's peak memory starts at its parent's, so a small process stands between them.
_WATCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def seconds(function, *arguments, rounds=1, **options):
    """The best time of a baseline."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times)


def turns(timed, timed_baseline, pairs, benchmark=None):
    """The seconds that each of two functions returns, in pairs that alternate which goes first.

    Drift thus meets both alike. pytest-benchmark, if given, records the calls of the first.
    """
    times, baseline_times = [], []

    def baseline_up_to(count):
        while len(baseline_times) < count:
            baseline_times.append(timed_baseline())

    def before():
        baseline_up_to(len(times) + 1 - len(times) % 2)

    def turn():
        times.append(timed())

    if benchmark is not None:
        benchmark.pedantic(turn, setup=before, rounds=pairs)
    while len(times) < pairs:
        before()
        turn()
    baseline_up_to(pairs)
    return times, baseline_times


def in_turns(benchmark, function, baseline, rounds):
    """The best time of a baseline that takes turns with the function."""
    return min(turns(lambda: seconds(function), lambda: seconds(baseline), rounds, benchmark)[1])


def best(benchmark):
    return benchmark.stats.stats.min


def in_new_process(*arguments):
    """The JSON that Python prints with these arguments, and its peak memory in MiB."""
    line = [sys.executable, "-c", _WATCHER, sys.executable, *map(str, arguments)]
    *output, peak = subprocess.check_output(line, text=True).splitlines()
    return json.loads("".join(output)), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def command(benchmark, row, *flags):
    """Cold: `weilcore spectrum` on that cell, in a process of its own."""
    length = ("-L", row["L"]) if "L" in row else ("--cutoff", row["cutoff"])
    line = "-m", "weilcore", "spectrum", "-N", row["N"], *length, "--json", *flags
    data, memory = benchmark.pedantic(in_new_process, line, rounds=1)
    matching = int(-float(arb(data["errors"][0]).abs_upper().log() / arb(10).log()))
    benchmark.extra_info.update(MiB=round(memory), bits=data["precision"], decimals=matching)
    return data
