"""Compares the structured solver with exact arithmetic on matrices that are hard to certify.

No answer may be wrong, and with ample bits none may be missing. Each case is a function of its
seed, so `--seed S --cases 1` repeats a finding.
"""

import sys
import traceback
from collections import Counter
from pathlib import Path

from command import seeds

sys.path.insert(0, str(Path(__file__).parents[1]))

from solvers.structured.hard_cases import CHECKS, hard_case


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
    tally = Counter()
    for seed in seeds(__doc__):
        ample = seed % 3 == 0
        case = hard_case(seed, ample=ample)
        tally.update(["cases", *(outcome(seed, check, case, ample) for check in CHECKS)])
    print(dict(tally))
    return 1 if tally["findings"] else 0


if __name__ == "__main__":
    sys.exit(main())
