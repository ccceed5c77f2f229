"""Reconstruct zeros, zeta's or a file's, from their matrix, and report the residuals."""

import argparse
from fractions import Fraction

from .._base import arguments
from .._base.text import rational_text
from ..zeroside import _calibration as calibration
from ..zeroside._input.ordinates import Quartet
from . import options, zeros_file

_DEFAULT_LIMIT = 100
_LEAST_DIGITS, _MOST_DIGITS = 30, 2000


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_length(parser)
    zeros_file.configure(parser)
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


def _digits_in(ordinates: list[Fraction | Quartet]) -> int:
    parts = (Fraction(part) for z in ordinates for part in (z.real, z.imag))
    return max((sum(map(str.isdigit, rational_text(part))) for part in parts), default=0)


def run(args: argparse.Namespace) -> int:
    if args.N is not None:
        arguments.integer(args.N, "N", 1, calibration.MAX_CALIBRATED)
    reading = zeros_file.read(args, args.N or _DEFAULT_LIMIT + 1)
    ordinates = reading.ordinates if reading else None
    is_cut = False
    if ordinates and args.N is None:
        is_cut = len(ordinates) > _DEFAULT_LIMIT
        del ordinates[_DEFAULT_LIMIT:]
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
    if reading:  # after the solve, so that a refusal is the only line on standard error
        zeros_file.report(reading, is_cut=is_cut)
    if args.json:
        options.print_json(calibration.as_json(result))
    else:
        print(result)
    return 0 if result.passed else 1
