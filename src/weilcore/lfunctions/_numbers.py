"""The exact numbers that describe an L-function: rationals, and complex numbers made of them."""

import numbers
import re
from collections.abc import Set
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb

from .._base import arguments
from .._base.text import rational_text


class Gaussian(NamedTuple):
    """An exact number that is not real."""

    real: Fraction
    imag: Fraction

    def __str__(self) -> str:
        imaginary = rational_text(self.imag)
        return f"{rational_text(self.real)}{'+' * (self.imag > 0)}{imaginary}i"


Exact = int | Fraction | Gaussian


def in_order(coefficients: Any, name: str) -> list[Any]:
    """A set would give its items in an order of its own, and so describe another L-function."""
    if isinstance(coefficients, Set):
        raise TypeError(f"{name} must be a sequence, not the set {arguments.shown(coefficients)}")
    return arguments.sequence(coefficients, name, 1024)


def unspaced(written: str) -> str:
    """Without spaces, but for those between two digits, which would make one number of two."""
    return re.sub("(?<![0-9 ]) +| +(?![0-9 ])", "", written)


def _parts(value: Any) -> tuple[Any, Any]:
    if isinstance(value, str) and value.endswith(("i", "j")):
        body = unspaced(value[:-1])
        signs = [k for k, sign in enumerate(body) if sign in "+-" and body[k - 1 : k] not in "eE"]
        cut = signs[-1] if signs else 0
        return body[:cut] or 0, body[cut:] + "1" * (body[cut:] in ("", "+", "-"))
    if isinstance(value, Gaussian | acb | numbers.Complex) and not isinstance(value, numbers.Real):
        return arguments.complex_parts(value)
    return value, 0


def _is_rounded(part: Any) -> bool:
    """Floating point counts as exact only for the small integers."""
    floating = isinstance(part, numbers.Real) and not isinstance(part, numbers.Rational)
    return (floating or (hasattr(part, "_mpf_") and not isinstance(part, arb))) and not (
        abs(part) < 2**53 and part == int(part)
    )


def exact(value: Any, name: str, *, floats: bool = True) -> Exact:
    """`value` as an exact number. Text may be complex, as "1/2-3i" is."""
    if type(value) is int:
        return value
    parts = _parts(value)
    if not floats and any(map(_is_rounded, parts)):
        raise ValueError(f"{name} must be exact, not the floating-point {arguments.shown(value)}")
    real, imaginary = (arguments.exact(part, name) for part in parts)
    if imaginary:
        return Gaussian(real, imaginary)
    return real.numerator if real.denominator == 1 else real


def text(value: Exact) -> str:
    """What `exact` reads back."""
    return str(value) if isinstance(value, Gaussian) else rational_text(Fraction(value))


def ball(value: Exact) -> arb | acb:
    """At the working precision."""
    if isinstance(value, Gaussian):
        return acb(*map(arguments.rational_ball, value))
    return arb(value) if isinstance(value, int) else arguments.rational_ball(value)


def conjugate(value: Exact) -> Exact:
    return Gaussian(value.real, -value.imag) if isinstance(value, Gaussian) else value
