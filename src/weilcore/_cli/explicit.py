"""Certify each term of Weil's explicit formula for a test function."""

import argparse
import io
from typing import Any

from flint import arb

from .._base import arguments, text
from .._base.errors import HypothesisError
from .._base.length import Length
from .._base.precision import working_precision
from .._storage import atomic
from ..families._formula import FORMS, explicit_formula
from ..families._functions.catalogue import FAMILIES, named
from ..families._functions.function import TestFunction
from ..families._truncation import checked_height, truncation, zeros_below
from ..plots._convergence import convergence
from . import options, zeros_file

_TERMS = ("pole", "archimedean", "prime", "total")
_SUMS = ("zero_sum", "prime_sum", "discrepancy")
_BOUNDS = ("prime_tail", "zero_tail", "bound", "theorem_bound", "M_b", "J_2")
_DEFAULT_T = 10**4


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("family", nargs="?", help="a name that --list shows")
    parser.add_argument("parameters", nargs="*", metavar="name=value", help="such as n=2 a=1.5")
    parser.add_argument("--list", action="store_true", help="list the families")
    parser.add_argument("--digits", type=int, default=30, help="certified digits of each (30)")
    parser.add_argument("--form", choices=FORMS, default="auto", help="of the archimedean term")
    parser.add_argument("--T1", metavar="HEIGHT", help="also sum over the zeros below this")
    parser.add_argument("-T", type=int, help=f"and over the prime powers up to this ({_DEFAULT_T})")
    zeros_file.configure(parser)
    parser.add_argument("--plot", metavar="FILE", help="draw both sides converging")
    options.add_threads(parser)
    options.add_json(parser)


def _list_families(as_json: bool) -> None:
    listed = [(name, f.parameters, f.declare.__doc__ or "") for name, f in FAMILIES.items()]
    if as_json:
        options.print_json({name: {"parameters": p, "F": formula} for name, p, formula in listed})
    else:
        print(text.table([(name, " ".join(p), formula) for name, p, formula in listed]))
        print("\ncutoff=c may stand for L = log c.")


def _parameters(family: str, assignments: list[str]) -> dict[str, Any]:
    ranges = FAMILIES[family].ranges if family in FAMILIES else {}
    parameters: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals or name in parameters or name == "family":
            raise ValueError(f"expected name=value, each parameter once, not {assignment!r}")
        if name == "cutoff":
            parameters |= Length.parse(None, value).keyword()
        else:
            try:
                parameters[name] = int(value) if name in ranges else value
            except ValueError:
                shown = arguments.shown(value)
                raise ValueError(f"{name} must be an integer, not {shown}") from None
    return parameters


def _bound_text(bound: arb | None) -> str | None:
    """Three digits, which are off by under 1%; so a margin of 1/64 keeps them above the bound."""
    if bound is None or not bound.is_finite():
        return None
    with working_precision(64):
        return text.digits_text(bound + bound / 64, 3)


def _zero_side(f: TestFunction, args: argparse.Namespace, show: Any) -> dict[str, Any]:
    height, T = checked_height(args.T1), _DEFAULT_T if args.T is None else args.T
    count = zeros_below(height)
    reading = zeros_file.read(args, count) if count else None
    zeros = reading.ordinates if reading else None
    cut = truncation(f, T, height, zeros=zeros, digits=args.digits, threads=args.threads)
    if cut.bound is not None and cut.discrepancy.abs_lower() > cut.bound:
        raise HypothesisError(
            f"the discrepancy {cut.discrepancy.str(5)} exceeds its bound {_bound_text(cut.bound)},"
            " so the ordinates are wrong, or less exact than they claim"
        )
    if args.plot:
        path, picture = atomic.as_path(args.plot, "--plot"), io.BytesIO()
        figure = convergence(f, T, height, zeros=zeros, digits=args.digits, threads=args.threads)
        figure.savefig(picture, format=path.suffix[1:] or "png")
        atomic.write(path, picture.getvalue())
    if reading:
        zeros_file.report(reading)
    return {
        "T": T,
        "T1": text.rational_text(height),
        "zero_count": cut.zero_count,
        **{name: show(getattr(cut, name), args.digits) for name in _SUMS},
        **{name: _bound_text(getattr(cut, name)) for name in _BOUNDS},
        "b": text.rational_text(cut.b),
    }


def run(args: argparse.Namespace) -> int:
    if args.list or args.family is None:
        _list_families(args.json)
        return 0
    if args.T1 is None and (args.T is not None or args.zeros or args.column or args.plot):
        raise ValueError("-T, --zeros, --column and --plot need --T1")
    parameters = _parameters(args.family, args.parameters)
    f = named(args.family, **parameters)
    show = text.enclosing_text if args.json else text.digits_text
    result = explicit_formula(f, args.digits, form=args.form, threads=args.threads)
    zero_side = {} if args.T1 is None else _zero_side(f, args, show)
    terms = {name: show(getattr(result, name), args.digits) for name in _TERMS}
    if args.json:
        heading = {"family": args.family, "parameters": parameters, "digits": args.digits}
        options.print_json({**heading, **terms, **({"truncation": zero_side} if zero_side else {})})
        return 0
    print(f)
    for block in filter(None, (terms, zero_side)):
        rows = [(name, "none" if value is None else str(value)) for name, value in block.items()]
        print(f"\n{text.table(rows)}")
    return 0
