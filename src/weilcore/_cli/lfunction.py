"""The flags that name an L-function: a label, or a JSON file with a user's own data."""

import argparse
import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._base import arguments, limits
from ..lfunctions import LFunction, _labels

_REQUIRED = ("conductor", "gamma_shifts", "euler_factors")
_OPTIONAL = ("pole_order", "weight", "name", "zeros")


def configure(parser: argparse.ArgumentParser, zeros: bool = False, many: bool = False) -> None:
    parser.add_argument(
        "--lfunction",
        metavar="LABEL",
        action="append" if many else "store",
        help=f"{_labels.FORMS}; or FILE.json{'; may be repeated' * many} (zeta)",
    )
    if zeros:
        parser.add_argument("--zeros", metavar="FILE", help="take the errors against these zeros")
        parser.add_argument("--column", metavar="NAME", help="where that file has the ordinates")


def _as_written(factor: Any, p: str) -> Any:
    """A number with a decimal point was probably rounded, so it counts as floating point."""
    if not isinstance(factor, list):
        return factor
    for c in factor:
        # A double would take 1 + 10^−20 for 1, and so for an exact number.
        if isinstance(c, Decimal) and float(c).is_integer() and float(c) != c:
            raise ValueError(
                f"a coefficient of the Euler factor at {p} must be exact, "
                f"not the floating-point {arguments.shown(str(c))}"
            )
    return [float(c) if isinstance(c, Decimal) else c for c in factor]


def _from_file(path: Path) -> LFunction:
    limits.require_bytes(16 * path.stat().st_size, "reading it")
    data = json.loads(path.read_bytes(), parse_float=Decimal)
    if not isinstance(data, dict) or not isinstance(data.get("euler_factors", {}), dict):
        raise ValueError(
            "expected an object, whose euler_factors is an object with primes for keys"
        )
    for key in data:
        arguments.choice(key, "a key", _REQUIRED + _OPTIONAL)
    if missing := [key for key in _REQUIRED if key not in data]:
        raise ValueError(f"{missing[0]} is missing")
    factors = {p: _as_written(factor, p) for p, factor in data.pop("euler_factors").items()}
    zeros = data.pop("zeros", None)
    lfunction = LFunction(euler_factor=factors, **{"name": path.stem[:80], **data})
    return lfunction if zeros is None else lfunction.with_zeros(zeros)


def named(text: str | None) -> LFunction:
    if text is None or not text.lower().endswith(".json"):
        return _labels.parse(text)
    try:
        return _from_file(Path(text))
    except OSError as error:
        raise ValueError(f"cannot read {text!r}: {error.strerror}") from None
    except (ValueError, TypeError, RecursionError) as error:
        raise ValueError(f"{text!r}: {error}") from None


def with_zeros(lfunction: LFunction, args: argparse.Namespace) -> LFunction:
    if args.zeros is None:
        if args.column is not None:
            raise ValueError("--column needs --zeros")
        return lfunction
    from ..zeroside._input import files

    ordinates = files.read(args.zeros, None, args.column).ordinates
    if not all(isinstance(each, Fraction) for each in ordinates):
        raise ValueError("--zeros must list zeros on the critical line only")
    return lfunction.with_zeros(ordinates)
