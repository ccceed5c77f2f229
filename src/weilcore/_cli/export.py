"""Write the Weil matrix, or its pencil, for Mathematica, PARI/GP or Sage."""

import argparse
import sys
import warnings

from .._base.errors import PrecisionWarning
from .._base.length import Length
from .._entry import weil_matrix
from .._interop.export import FORMATS
from .._spectra.request import Request
from .._storage import atomic
from . import lfunction, options

_SUFFIXES = {".m": "mathematica", ".wl": "mathematica", ".gp": "gp", ".sage": "sage"}
_DIGITS = 30


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_cell(parser)
    lfunction.configure(parser)
    parser.add_argument("--format", choices=FORMATS, help="(from the suffix of --output)")
    parser.add_argument("-o", "--output", metavar="FILE", help="(standard output)")
    parser.add_argument("--pencil", action="store_true", help="G and K, in place of S")
    parser.add_argument("--unshifted", action="store_true", help="a pencil of S itself")
    parser.add_argument("--basis", choices=("helmert", "difference"), help="the pencil's (helmert)")
    parser.add_argument(
        "--prec", type=int, metavar="BITS", help=f"(as predicted for {_DIGITS} digits of lambda1)"
    )
    options.add_threads(parser)


def run(args: argparse.Namespace) -> int:
    path = None if args.output is None else atomic.as_path(args.output, "--output")
    format = args.format or (path and _SUFFIXES.get(path.suffix.lower()))
    if not format:
        raise ValueError(f"give --format, or an --output that ends in {', '.join(_SUFFIXES)}")
    if path is not None and (path.is_dir() or not path.parent.is_dir()):
        raise ValueError(f"--output must be a file in a folder that exists, not {path}")
    if not args.pencil and (args.unshifted or args.basis):
        raise ValueError("--unshifted and --basis describe a pencil: add --pencil")
    prec, shifted, f = args.prec, not args.unshifted, lfunction.named(args.lfunction)
    if prec is None:
        length, method = Length.parse(args.L, args.cutoff), "pencil" if args.pencil else "auto"
        prec = Request.parse(
            args.N, length, 1, _DIGITS, shifted, method, lfunction=f
        ).first_precision()

    matrix = weil_matrix(
        args.N, args.L, cutoff=args.cutoff, lfunction=f, prec=prec, threads=args.threads
    )
    if args.pencil:
        pencil = matrix.pencil(shifted, basis=args.basis or "helmert", threads=args.threads)
    with warnings.catch_warnings(record=True, action="always", category=PrecisionWarning) as caught:
        text = (pencil if args.pencil else matrix).export(format)
    for warning in caught:
        message = str(warning.message).replace("prec=", "--prec ")
        print(f"weilcore: warning: {message}", file=sys.stderr)
    if path is None:
        sys.stdout.write(text)
    else:
        atomic.write(path, text.encode())
    return 0
