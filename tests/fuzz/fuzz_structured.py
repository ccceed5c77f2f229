"""Compares the structured solver with exact arithmetic on matrices that are hard to certify.

No answer may be wrong, and with ample bits none may be missing. Each case is a function of its
seed, so `--seed S --cases 1` repeats a finding.
"""

import argparse
import sys
import time
import traceback
from collections import Counter
from itertools import count, islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from structured.hard_cases import CHECKS, hard_case


def outcome(seed, check, case, ample):
    try:
        if check(case):
            return "decided"
        if not ample:
            return "undecided"
        print(f"seed {seed}: {check.__name__} is undecided on {case.matrix}", flush=True)
    except Exception:
        print(f"seed {seed}: {check.__name__}\n{traceback.format_exc(-2)}", flush=True)
    return "findings"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cases", type=int)
    parser.add_argument("--seconds", type=float, default=600)
    args = parser.parse_args()
    tally, end = Counter(), time.monotonic() + args.seconds
    for seed in islice(count(args.seed), args.cases):
        ample = seed % 3 == 0
        case = hard_case(seed, ample=ample)
        tally.update(["cases", *(outcome(seed, check, case, ample) for check in CHECKS)])
        if time.monotonic() > end:
            break
    print(dict(tally))
    return 1 if tally["findings"] else 0


if __name__ == "__main__":
    sys.exit(main())
