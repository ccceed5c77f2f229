"""The flags that several commands share."""

import argparse
import json
from typing import Any

from .._solvers import methods


def add_length(parser: argparse.ArgumentParser, required: bool = True) -> None:
    group = parser.add_mutually_exclusive_group(required=required)
    group.add_argument("-L", help="the window's length, exact: 13, 3.3 or 10/3")
    group.add_argument("--cutoff", help="e^L in place of L, exact: 13, 12.5 or 1e6")


def add_cell(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-N", type=int, required=True, help="the frequencies are -N..N")
    add_length(parser)


def _count(text: str) -> int | None:
    try:
        return None if text == "all" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected an integer or 'all', not {text!r}") from None


def add_spectrum_choices(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=_count, default=3, help="how many mu, or 'all' (3)")
    parser.add_argument("--digits", type=int, default=30, help="certified digits of each (30)")
    parser.add_argument("--unshifted", action="store_true", help="do not subtract lambda1")
    parser.add_argument("--method", default="auto", help=f"{', '.join(methods.NAMES)} (auto)")
    add_max_prec(parser)


def spectrum_choices(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments that `add_spectrum_choices` stands for."""
    plain = {name: getattr(args, name) for name in ("count", "digits", "method", "max_prec")}
    return {**plain, "shifted": not args.unshifted}


def add_max_prec(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--max-prec", type=int, metavar="BITS", help="give up beyond this")


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, help="how many threads (every core)")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))
