"""The flags that name a file of zeros, and the line that says what was read from it."""

import argparse
import sys
from fractions import Fraction

from .._base.text import rational_text
from ..zeroside._input import files
from ..zeroside._input.ordinates import Quartet

_SHOWN = 40  # characters of an ordinate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--zeros", metavar="FILE", help="a file of ordinates (zeta's own)")
    parser.add_argument(
        "--column",
        metavar="NAME",
        help="where the file has them: a name in its header, a JSON key, or a position from 1",
    )


def read(args: argparse.Namespace, count: int) -> files.Reading | None:
    if args.zeros is None and args.column is not None:
        raise ValueError("--column needs --zeros")
    return None if args.zeros is None else files.read(args.zeros, count, args.column)


def _shown(z: Fraction | Quartet) -> str:
    text = str(z) if isinstance(z, Quartet) else rational_text(z)
    return text if len(text) <= _SHOWN or isinstance(z, Quartet) else f"{text[:_SHOWN]}..."


def report(reading: files.Reading, *, is_cut: bool = False) -> None:
    ordinates, source = reading
    amount = f"{'the first ' * is_cut}{len(ordinates)} ordinate{'s' * (len(ordinates) > 1)}"
    ends = f"first {_shown(ordinates[0])}, last {_shown(ordinates[-1])}"
    print(f"weilcore: read {amount} from {source}: {ends}{'; see -N' * is_cut}", file=sys.stderr)
