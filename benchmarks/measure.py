"""What the benchmarks share. Arb's constants are warm unless a run has a process of its own."""

import json
import os
import subprocess
import sys
import time


def seconds(function, *arguments, rounds=1, **options):
    """The best time of a baseline."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times)


def best(benchmark):
    return benchmark.stats.stats.min


def in_new_process(*arguments):
    """The JSON that Python prints with these arguments, and its peak memory in MiB."""
    line = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return json.loads(output), usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
