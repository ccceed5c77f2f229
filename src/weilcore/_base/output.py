"""Real and complex balls alike, on their way out: rounded, and an acb only where not real."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from .balls import settled
from .precision import working_precision
from .text import digits_text


def rounded(balls: Iterable[Any], prec: int) -> list[Any]:
    with working_precision(prec):
        return [settled(+ball.real if ball.imag.is_zero() else +ball) for ball in balls]


def as_matrix(rows: Sequence[Sequence[Any]], prec: int) -> Any:
    """An arb_mat, or an acb_mat if some entry is not real."""
    rows = [rounded(row, prec) for row in rows]
    is_real = all(isinstance(entry, arb) for row in rows for entry in row)
    return arb_mat(rows) if is_real else acb_mat(rows)


def squared_modulus(ball: arb | acb) -> arb:
    return ball.real * ball.real + ball.imag * ball.imag


def ball_text(ball: arb | acb, digits: int) -> str:
    """As `digits_text`, for a complex ball too."""
    if isinstance(ball, arb):
        return digits_text(ball, digits)
    imag = digits_text(ball.imag, digits)
    sign = "-" if imag.startswith("-") else "+"
    return f"{digits_text(ball.real, digits)} {sign} {imag.removeprefix('-')}i"


def bound_text(ball: arb) -> str:
    """Five digits of the upper end, rounded up."""
    with working_precision(64):
        return (ball.upper() * (1 + arb("1e-4"))).str(5, radius=False)
