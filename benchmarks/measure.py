"""What the benchmarks share. Arb's constants are warm unless a run has a process of its own."""

import json
import subprocess
import sys
import time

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


def in_turns(benchmark, function, baseline, rounds):
    """The best time of a baseline that runs before each round, so that drift meets both alike."""
    times = []
    benchmark.pedantic(function, setup=lambda: times.append(seconds(baseline)), rounds=rounds)
    return min(times)


def best(benchmark):
    return benchmark.stats.stats.min


def in_new_process(*arguments):
    """The JSON that Python prints with these arguments, and its peak memory in MiB."""
    line = [sys.executable, "-c", _WATCHER, sys.executable, *map(str, arguments)]
    *output, peak = subprocess.check_output(line, text=True).splitlines()
    return json.loads("".join(output)), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)
