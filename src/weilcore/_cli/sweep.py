"""Certify many cells together, and tabulate them."""

import argparse
import re
import sys
from contextlib import AbstractContextManager, nullcontext, suppress
from fractions import Fraction
from typing import Any

from .._base.arguments import exact, shown
from .._base.text import rational_text
from .._storage import atomic
from .._sweep import tables
from .._sweep.cells import MAX_CELLS, FailedCell
from .._sweep.entry import sweep
from . import lfunction, options

_RUN = re.compile(r"([^:]*[^:.])\.\.([^:.][^:]*)(?::([^:]+))?")
# Every member of a run is written out, so its three numbers must be of a modest length.
_MOST_RUN_BITS = 512
_CONNECT_SECONDS = 10


def _run_of(item: str) -> tuple[Fraction, Fraction, int]:
    """The first member, the step and the number of members of "first..last:step"."""
    if match := _RUN.fullmatch(item):
        with suppress(ValueError):
            first, last, step = numbers = [exact(x, "a run") for x in match.groups("1")]
            bits = max(part.bit_length() for x in numbers for part in x.as_integer_ratio())
            if first <= last and step > 0 and bits <= _MOST_RUN_BITS:
                return first, step, (last - first) // step + 1
    raise argparse.ArgumentTypeError(
        f"expected a number, or a rising run such as 2..22 or 12..14:0.25, not {shown(item)}"
    )


def _values(text: str) -> list[str]:
    """The items of a list such as "2..10:2,13,14.5..16:1/2". Steps are exact."""
    values: list[str] = []
    for item in map(str.strip, text.split(",")):
        if item and ".." not in item:
            values.append(item)
            continue
        first, step, count = _run_of(item)
        if len(values) + count > MAX_CELLS:
            raise argparse.ArgumentTypeError(f"a sweep may have at most {MAX_CELLS} cells")
        values += (rational_text(first + k * step) for k in range(count))
    return values


def _integers(text: str) -> list[int]:
    values = _values(text)
    try:
        return list(map(int, values))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected integers, not {shown(text)}") from None


def configure(parser: argparse.ArgumentParser) -> None:
    cells = parser.add_argument_group("cells", "A LIST is like 13,17,19 or 2..22 or 12..14:0.25.")
    for flag, kind, meaning in (
        ("--diagonal", _integers, "the cells with N = L"),
        ("-N", _integers, "each N goes with each L and cutoff"),
        ("-L", _values, "the windows' lengths, exact: 13, 3.3 or 10/3"),
        ("--cutoff", _values, "the cutoffs e^L, exact: 13, 12.5 or 1e6"),
    ):
        cells.add_argument(
            flag, type=kind, action="extend", default=[], metavar="LIST", help=meaning
        )
    lfunction.configure(parser, zeros=True, many=True)
    options.add_spectrum_choices(parser)
    parser.add_argument(
        "--out", "--checkpoint", metavar="DIR", help="keep the work and the tables here, and resume"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument(
        "--threads", type=int, help="how many threads (every core; on a cluster, 1 for each task)"
    )
    form = parser.add_mutually_exclusive_group()
    for name, suffix in (("CSV", "csv"), ("JSON", "json"), ("LaTeX", "tex")):
        form.add_argument(
            f"--{name.lower()}",
            dest="form",
            action="store_const",
            const=suffix,
            help=f"print {name}",
        )


def _cells(args: argparse.Namespace) -> list[dict[str, Any]]:
    lengths = [{"L": L} for L in args.L] + [{"cutoff": cutoff} for cutoff in args.cutoff]
    if bool(args.N) != bool(lengths) or not (args.N or args.diagonal):
        raise ValueError("give --diagonal, or -N together with -L or --cutoff")
    labels = args.lfunction or [None]
    if args.zeros is not None and len(labels) > 1:
        raise ValueError("--zeros goes with one L-function only")
    if len(labels) * (len(args.diagonal) + len(args.N) * len(lengths)) > MAX_CELLS:
        raise ValueError(f"a sweep may have at most {MAX_CELLS} cells")
    diagonal = [{"N": n, "L": n} for n in args.diagonal]
    places = diagonal + [{"N": N, **length} for length in lengths for N in args.N]
    lfunctions = [lfunction.with_zeros(lfunction.named(label), args) for label in labels]
    return [{"lfunction": f, **place} for f in lfunctions for place in places]


def _client(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    if not address.strip():
        raise ValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        from distributed import Client
    except ImportError:
        raise ImportError(
            "--scheduler needs Dask (the extra 'cluster'): pip install distributed"
        ) from None
    return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)


def run(args: argparse.Namespace) -> int:
    cells, choices = _cells(args), options.spectrum_choices(args)
    folder = None if args.out is None else atomic.as_path(args.out, "--out")
    with _client(args.scheduler) as client:
        outcomes = sweep(cells, checkpoint=folder, executor=client, threads=args.threads, **choices)
    try:
        for suffix, render in tables.BY_SUFFIX.items():
            if folder is not None:
                atomic.write(folder / f"results.{suffix}", render(outcomes).encode())
    finally:
        print(tables.BY_SUFFIX[args.form or "txt"](outcomes), end="")
    if failures := sum(isinstance(each, FailedCell) for each in outcomes):
        print(f"weilcore: {failures} of {len(outcomes)} cells failed", file=sys.stderr)
    return 1 if failures else 0
