"""Prove how many eigenvalues of the Weil matrix lie below and above a shift."""

import argparse

from .._base import arguments
from .._base.length import Length
from .._base.text import table
from .._spectra.positivity import decided_inertia
from .._spectra.result import other_name
from . import lfunction, options


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_cell(parser)
    lfunction.configure(parser)
    parser.add_argument("--shift", default="0", help="an exact number, as --shift=-1e-9 (0)")
    options.add_max_prec(parser)
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    length, shift = Length.parse(args.L, args.cutoff), arguments.exact(args.shift, "shift")
    threads = arguments.thread_count(args.threads)
    f = lfunction.named(args.lfunction)
    inertia, prec = decided_inertia(args.N, length, shift, args.max_prec, threads, f)
    name = other_name(f)
    if args.json:
        cell = {"N": args.N, **length.keyword(), "shift": args.shift, "precision": prec}
        options.print_json(({"lfunction": name} if name else {}) | cell | inertia._asdict())
    else:
        matrix = f"S - ({args.shift})*I" if shift else "S"
        if inertia.negative:
            verdict = "is not positive definite: proved"
        elif inertia.undecided:
            verdict = "is undecided at this precision: raise --max-prec"
        else:
            verdict = "is positive definite: proved"
        counts = table([[kind, str(count)] for kind, count in inertia._asdict().items()])
        heading = ", ".join(filter(None, [name, f"N = {args.N}, {length}, {prec} bits"]))
        print(f"{heading}\n\n{counts}\n\n{matrix} {verdict}")
    return 1 if inertia.undecided else 0
