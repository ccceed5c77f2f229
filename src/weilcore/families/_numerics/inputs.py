"""Checks on the numbers that describe a test function."""

import numbers
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from flint import acb, arb

from ..._base import arguments
from ..._base.text import rational_text

MAX_CUTOFF = 2**63
MAX_DIGITS = 1000
# One derivative of ζ′/ζ cannot be interrupted, and takes about a second at this many bits.
MAX_PREC = 5120
_MAX_RATIONAL_BITS = 2048


def rational(value: Any, name: str, least: Fraction | int, most: Fraction | int) -> Fraction:
    """`value` as an exact number in [least, most]."""
    result = arguments.exact(value, name)
    if not least <= result <= most:
        ends = " to ".join(rational_text(Fraction(end)) for end in (least, most))
        raise ValueError(f"{name} must be from {ends}, not {arguments.shown(value)}")
    if result.denominator.bit_length() > _MAX_RATIONAL_BITS:
        raise ValueError(f"{name} may have a denominator of at most {_MAX_RATIONAL_BITS} bits")
    return result


def digit_count(digits: Any) -> int:
    return arguments.integer(digits, "digits", 1, MAX_DIGITS)


def precision(prec: Any) -> int:
    return arguments.integer(prec, "prec", 32, MAX_PREC)


def real_argument(value: Any, name: str) -> Fraction | arb:
    """`value` as an exact number if it is one, or else as a finite ball."""
    if isinstance(value, arb) and not value.is_exact():
        return arguments.ball(value, name)
    return arguments.exact(value, name)


def complex_number(value: Any, name: str) -> Callable[[], acb]:
    """A function that gives `value` as a ball at the working precision."""
    is_complex = isinstance(value, numbers.Complex | acb) and not isinstance(value, numbers.Real)
    parts = arguments.complex_parts(value) if is_complex else (value, 0)
    return partial(_complex_ball, *(real_argument(part, name) for part in parts))


def _complex_ball(real: Fraction | arb, imaginary: Fraction | arb) -> acb:
    return acb(arguments.ball(real, "a number"), arguments.ball(imaginary, "a number"))
