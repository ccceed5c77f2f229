"""A thousand calls do not grow memory: on the main thread, on new ones, or when they fail."""

import subprocess
import sys

import pytest

SCRIPT = """
import gc, os, resource, sys, threading, time
from contextlib import suppress
from weilcore import *

def resident():
    gc.collect()
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * resource.getpagesize()

CALLS = [
    lambda: spectrum(1, 2, digits=5, threads=2),
    lambda: spectrum(1, 2, method="pencil", max_prec=8),
    lambda: weil_matrix(2, 3, prec=200, threads=2),
    lambda: zero_side_matrix([14, 21], 3).dense(),
    lambda: prime_sums(2, 7, prec=64, method="moments"),
]

def call():
    with suppress(UndecidedError):
        CALLS[done % len(CALLS)]()

for done in range(1100):
    if done == 100:
        before = resident()
    if done % 2:
        call()
    else:
        thread = threading.Thread(target=call)
        thread.start(), thread.join()
growth, deadline = resident() - before, time.monotonic() + 30
while len(os.listdir("/proc/self/task")) > 1 and time.monotonic() < deadline:
    time.sleep(0.01)  # idle threads wait a moment for another call
print(growth, len(os.listdir("/proc/self/task")))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_thousand_calls():
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True)
    growth, threads = map(int, printed.split())
    assert growth < 2**20 and threads == 1
