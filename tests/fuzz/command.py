"""The command line that the fuzzers share."""

import argparse
import time
from itertools import count, islice, takewhile


def seeds(description):
    """The seeds of the cases, until time is up."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--cases", type=int)
    args = parser.parse_args()
    deadline = time.monotonic() + args.seconds
    return takewhile(lambda _: time.monotonic() < deadline, islice(count(args.seed), args.cases))
