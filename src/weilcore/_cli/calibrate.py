"""Reconstruct zeros, zeta's or a file's, from their matrix, and report the residuals."""

import argparse
import sys
from fractions import Fraction

from .._base import arguments
from .._base.text import rational_text
from .._zeros import calibration
from .._zeros.files import read_ordinates
from .._zeros.ordinates import Quartet
from . import options

_DEFAULT_LIMIT = 100
_LEAST_DIGITS, _MOST_DIGITS = 30, 2000


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_length(parser)
    parser.add_argument("--zeros", metavar="FILE", help="a file of ordinates (zeta's own)")
    parser.add_argument(
        "-N",
        type=int,
        help=f"how many ordinates, at most {calibration.MAX_CALIBRATED} "
        f"(the whole file, up to {_DEFAULT_LIMIT}; or 3 of zeta's)",
    )
    parser.add_argument(
        "--digits",
        type=int,
        help=f"certified digits of each (as in the file, from {_LEAST_DIGITS} to {_MOST_DIGITS})",
    )
    options.add_max_prec(parser)
    options.add_threads(parser)
    options.add_json(parser)


def _from_file(path: str, count: int | None) -> list[Fraction | Quartet]:
    ordinates = read_ordinates(path, count or _DEFAULT_LIMIT + 1)
    if count is None and len(ordinates) > _DEFAULT_LIMIT:
        print(f"weilcore: taking the first {_DEFAULT_LIMIT} ordinates; see -N", file=sys.stderr)
        del ordinates[_DEFAULT_LIMIT:]
    return ordinates


def _digits_in(ordinates: list[Fraction | Quartet]) -> int:
    parts = (Fraction(part) for z in ordinates for part in (z.real, z.imag))
    return max((sum(map(str.isdigit, rational_text(part))) for part in parts), default=0)


def run(args: argparse.Namespace) -> int:
    if args.N is not None:
        arguments.integer(args.N, "N", 1, calibration.MAX_CALIBRATED)
    ordinates = None if args.zeros is None else _from_file(args.zeros, args.N)
    digits = min(max(_LEAST_DIGITS, _digits_in(ordinates or [])), _MOST_DIGITS)
    result = calibration.calibrate(
        ordinates,
        args.L,
        cutoff=args.cutoff,
        count=args.N,
        digits=digits if args.digits is None else args.digits,
        max_prec=args.max_prec,
        threads=args.threads,
    )
    if args.json:
        options.print_json(calibration.as_json(result))
    else:
        print(result)
    return 0 if result.passed else 1
