"""Writes the samples of the current format versions: a checkpoint folder for each.

Run it when a version is raised. The samples of a released version are never made again, since
they stand for the files that users hold; `--replace` is for a version not yet released.
"""

import argparse
import shutil
import sys
from pathlib import Path
from unittest import mock

import weilcore
from weilcore._arithmetic.primes.plan import Plan
from weilcore._native import _kernel
from weilcore._storage.ranges import RANGE
from weilcore._storage.results import RESULT

CELLS = [
    {"N": 2, "L": "9.5"},
    {"N": 3, "cutoff": 13, "count": 1, "shifted": False, "method": "pencil", "max_prec": 999},
]


def fixed_shape(plan, octave):
    """The samples' trees owe nothing to the cost model, which any release may retune."""
    orders = [2 + 240 // (octave - level) for level in range(6, 10)] if octave >= 12 else None
    return orders and _kernel.TreeParameters(octave, 6, orders)


def write(folder):
    with mock.patch.object(Plan, "shape", fixed_shape):
        weilcore.sweep(CELLS, digits=10, checkpoint=folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replace", action="store_true")
    replace = parser.parse_args().replace
    folder = Path(__file__).parent / str(max(RESULT.version, RANGE.version))
    if folder.exists():
        if not replace:
            sys.exit(f"{folder} exists")
        shutil.rmtree(folder)
    write(folder)
    for path in sorted(folder.glob("*/*")):
        print(path.stat().st_size, path)


if __name__ == "__main__":
    main()
