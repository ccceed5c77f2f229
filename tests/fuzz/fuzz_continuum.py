"""Compares the intervals of random windows with the eigenvalues of S at N = 12000.

Each case is a function of its seed, so `--seed S --cases 1` repeats a finding.
"""

import sys
from pathlib import Path

from command import seeds

sys.path.insert(0, str(Path(__file__).parents[1]))

from continuum.truncations import checked_random_window

if __name__ == "__main__":
    for seed in seeds(__doc__):
        w = checked_random_window(seed, 12000)
        print(f"seed {seed}: {w.lfunction.name} at L = {w.L} agrees", flush=True)
