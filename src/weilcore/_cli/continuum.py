"""Enclose the least eigenvalues of Weil's form on one window, as N tends to infinity."""

import argparse

from .._continuum.result import as_json
from .._entry import continuum
from . import options


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_length(parser)
    parser.add_argument("--tolerance", default="0.1", help="each interval's relative width (0.1)")
    parser.add_argument(
        "--lfunction", help="zeta, a real character such as dirichlet:5.4, or davenport-heilbronn"
    )
    parser.add_argument("--checkpoint", metavar="DIR", help="keep the work here, and resume")
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    names = ("cutoff", "tolerance", "lfunction", "checkpoint", "threads")
    result = continuum(args.L, **{name: getattr(args, name) for name in names})
    if args.json:
        options.print_json(as_json(result))
    else:
        print(result)
    return 0
