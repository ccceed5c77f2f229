"""Run the paper's verification protocol on one cell, or print its moving table."""

import argparse

from .._protocol.moving import moving_json, moving_table
from .._protocol.run import verify
from . import options

_MOVING_CELLS = (2, 5, 7, 11, 13)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-N", type=int, help="the frequencies are -N..N (N = L = 2, 5, 7, 11, 13)")
    options.add_length(parser, required=False)
    parser.add_argument("--working-digits", type=int, metavar="DIGITS", help="fix the precision")
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if (args.N is None) != (args.L is None and args.cutoff is None):
        raise ValueError("give -N with -L or --cutoff for one cell, or none of them for the table")
    choices = {"working_digits": args.working_digits, "threads": args.threads}
    if args.N is None:
        results = [verify(N, N, **choices) for N in _MOVING_CELLS]
        data, text = moving_json(results), moving_table(results)
    else:
        results = [verify(args.N, args.L, cutoff=args.cutoff, **choices)]
        data, text = results[0].as_json(), str(results[0])
    if args.json:
        options.print_json(data)
    else:
        print(text)
    return 0 if all(results) else 1
