"""Small operations on balls that python-flint lacks or gets wrong near zero."""

import math
from collections.abc import Iterable
from functools import reduce
from typing import TypeVar, cast

from flint import acb, arb, arb_mat

_Ball = TypeVar("_Ball", bound=arb | acb)


class Vector(list[arb]):
    """Coordinates that share one error bound, so that a small one need have no digit of its own."""


def dot(left: Iterable[arb], right: Iterable[arb]) -> arb:
    return sum((x * y for x, y in zip(left, right, strict=True)), arb(0))


def norm(vector: Iterable[arb]) -> arb:
    """The Euclidean norm; finite even when every entry is a ball around 0."""
    return sum((x * x for x in vector), arb(0)).nonnegative_part().sqrt()


def frobenius(matrix: arb_mat) -> arb:
    return norm(matrix.entries())


def largest(balls: Iterable[arb]) -> arb:
    """A ball around the maximum. The built-in `max` is wrong on balls that overlap."""
    return reduce(arb.max, balls)


def widened(ball: arb, error: arb) -> arb:
    """`ball` with the upper bound of |error| added to its radius."""
    return ball + arb(0, error.abs_upper())


def log2_magnitude(ball: arb) -> float:
    """log2 of the midpoint's absolute value, at any exponent; -inf at 0. For estimates only."""
    mantissa, exponent = ball.mid().man_exp()
    return math.log2(abs(int(mantissa))) + int(exponent) if mantissa else -math.inf


def settled(ball: _Ball) -> _Ball:
    """`ball` with its radius rounded up to four bits.

    The last bits of a radius depend on which constants Arb has cached, and so on earlier calls.
    Dropping them makes results repeatable.
    """
    if isinstance(ball, acb):
        return cast(_Ball, acb(settled(ball.real), settled(ball.imag)))
    if ball.is_exact() or not ball.is_finite():
        return ball
    mantissa, exponent = ball.rad().man_exp()
    dropped = mantissa.bit_length() - 4
    leading = mantissa >> dropped if dropped >= 0 else mantissa << -dropped
    return cast(_Ball, arb(ball.mid(), (leading + 1, exponent + dropped)))
