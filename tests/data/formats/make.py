"""Writes the sample folder of each format version that has none.

Add a writer here when a version is raised. The samples of a released version are never made again,
since they stand for the files that users hold; `--replace VERSION` is for one not yet released.
"""

import argparse
import shutil
import sys
from pathlib import Path
from unittest import mock

import weilcore
from weilcore._arithmetic.primes.plan import Plan
from weilcore._arithmetic.primes.sublinear import Sublinear
from weilcore._native import _kernel
from weilcore._native.sublinear import Identity
from weilcore._storage.folder import Checkpoint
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


def write_fractional_cutoff(folder):
    """Version 2 is of the cell alone, so the primes are left out."""
    weilcore.spectrum(8, cutoff="12.5", digits=20, checkpoint=folder)
    for path in folder.iterdir():
        if path.name != "cells":
            shutil.rmtree(path)


def write_lfunctions(folder):
    """Version 3 is of the cell. The ranges of a character have a format of their own."""
    own = weilcore.lfunctions.LFunction(
        conductor=3, gamma_shifts=[1], euler_factor=lambda p: [1, [0, -1, 1][p % 3]], name="own"
    )
    cells = [
        {"N": 2, "L": "9.5", "lfunction": "dirichlet:5.2"},
        {"N": 4, "cutoff": 100, "lfunction": "curve:0,0,1,-1,0"},
        {"N": 3, "cutoff": 13, "count": 1, "lfunction": own.with_zeros(["8.04"])},
    ]

    def shape(plan, classes, octave):
        return fixed_shape(plan, octave) if classes else None

    with mock.patch("weilcore._arithmetic.primes.weighted._shape", shape):
        weilcore.sweep(cells, digits=10, checkpoint=folder)


def write_sublinear(folder):
    """The tasks of the sublinear sums have a format of their own."""
    checkpoint = Checkpoint(folder)
    for task in Sublinear(Identity(20000, 15, 15, 140, 3, 40)).tasks():
        checkpoint.store_part(task.run(1))


WRITERS = {1: write, 2: write_fractional_cutoff, 3: write_lfunctions}
RELEASED = {1}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replace", type=int, choices=sorted(WRITERS.keys() - RELEASED))
    replace = parser.parse_args().replace
    if (newest := max(RESULT.version, RANGE.version)) not in WRITERS:
        sys.exit(f"there is no writer for version {newest}")
    for version, writer in (WRITERS | {"sublinear-1": write_sublinear}).items():
        folder = Path(__file__).parent / str(version)
        if folder.exists() and version == replace:
            shutil.rmtree(folder)
        if not folder.exists() and version not in RELEASED:
            writer(folder)
            for path in sorted(folder.glob("*/*")):
                print(path.stat().st_size, path)


if __name__ == "__main__":
    main()
