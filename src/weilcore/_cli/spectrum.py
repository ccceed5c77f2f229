"""Certify the least pencil eigenvalues of one cell, beside the zeros."""

import argparse

from .._entry import spectrum
from .._spectra.result import as_json
from . import lfunction, options


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_cell(parser)
    lfunction.configure(parser, zeros=True)
    options.add_spectrum_choices(parser)
    parser.add_argument("--checkpoint", metavar="DIR", help="keep the work here, and resume")
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    choices = options.spectrum_choices(args) | {"checkpoint": args.checkpoint}
    choices["lfunction"] = lfunction.with_zeros(lfunction.named(args.lfunction), args)
    result = spectrum(args.N, args.L, cutoff=args.cutoff, threads=args.threads, **choices)
    if args.json:
        options.print_json(as_json(result))
    else:
        print(result)
    return 0
