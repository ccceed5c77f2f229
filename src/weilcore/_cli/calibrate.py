"""Reconstruct zeros, zeta's or a file's, from their matrix, and report the residuals."""

import argparse
import sys
from fractions import Fraction

from .._base import arguments
from .._base.text import rational_text
from ..zeroside import _calibration as calibration
from ..zeroside._input import files
from ..zeroside._input.ordinates import Quartet
from . import options

_DEFAULT_LIMIT = 100
_SHOWN = 40  # characters of an ordinate
_LEAST_DIGITS, _MOST_DIGITS = 30, 2000


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_length(parser)
    parser.add_argument("--zeros", metavar="FILE", help="a file of ordinates (zeta's own)")
    parser.add_argument(
        "--column",
        metavar="NAME",
        help="where the file has them: a name in its header, a JSON key, or a position from 1",
    )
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


def _shown(z: Fraction | Quartet) -> str:
    text = str(z) if isinstance(z, Quartet) else rational_text(z)
    return text if len(text) <= _SHOWN or isinstance(z, Quartet) else f"{text[:_SHOWN]}..."


def _from_file(
    path: str, count: int | None, column: str | None
) -> tuple[list[Fraction | Quartet], str]:
    """The ordinates, and a line that says what was read."""
    ordinates, source = files.read(path, count or _DEFAULT_LIMIT + 1, column)
    is_cut = count is None and len(ordinates) > _DEFAULT_LIMIT
    if is_cut:
        del ordinates[_DEFAULT_LIMIT:]
    amount = f"{'the first ' * is_cut}{len(ordinates)} ordinate{'s' * (len(ordinates) > 1)}"
    ends = f"first {_shown(ordinates[0])}, last {_shown(ordinates[-1])}"
    return ordinates, f"read {amount} from {source}: {ends}{'; see -N' * is_cut}"


def _digits_in(ordinates: list[Fraction | Quartet]) -> int:
    parts = (Fraction(part) for z in ordinates for part in (z.real, z.imag))
    return max((sum(map(str.isdigit, rational_text(part))) for part in parts), default=0)


def run(args: argparse.Namespace) -> int:
    if args.N is not None:
        arguments.integer(args.N, "N", 1, calibration.MAX_CALIBRATED)
    ordinates, account = None, None
    if args.zeros is not None:
        ordinates, account = _from_file(args.zeros, args.N, args.column)
    elif args.column is not None:
        raise ValueError("--column needs --zeros")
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
    if account:  # after the solve, so that a refusal is the only line on standard error
        print(f"weilcore: {account}", file=sys.stderr)
    if args.json:
        options.print_json(calibration.as_json(result))
    else:
        print(result)
    return 0 if result.passed else 1
