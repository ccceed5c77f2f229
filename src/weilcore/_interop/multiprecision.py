"""Balls to mpmath. No digit is lost, and mpmath's precision is neither read nor set."""

from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from .._base import limits
from .walk import Ball, Converter, converted

_ENTRY_OVERHEAD = 500  # bytes: mpmath keeps a matrix as a dict from pairs to objects


def as_mpf(ball: arb, prec: int = 0) -> Any:
    """The midpoint, exactly or else rounded to `prec` bits. `mpf(x)` would round to mp.prec."""
    from mpmath import libmp, mp

    middle = ball.mid()
    if not middle.is_finite():
        return mp.inf if middle > 0 else mp.ninf if middle < 0 else mp.nan
    mantissa, exponent = middle.man_exp()
    return mp.make_mpf(libmp.from_man_exp(int(mantissa), int(exponent), prec, libmp.round_nearest))


def empty_matrix(rows: int, columns: int, prec: int) -> Any:
    """An mpmath matrix, if there is the memory to fill it with numbers of `prec` bits."""
    from mpmath import mp

    what = f"a {rows} × {columns} mpmath matrix at {prec} bits"
    limits.require_bytes(rows * columns * (_ENTRY_OVERHEAD + prec / 8), what)
    return mp.matrix(rows, columns)


class Multiprecision(Converter):
    own_method = "to_mpmath"

    def number(self, ball: Ball, name: str) -> Any:
        from mpmath import mp

        if isinstance(ball, acb):
            return mp.make_mpc((as_mpf(ball.real)._mpf_, as_mpf(ball.imag)._mpf_))
        return as_mpf(ball)

    def vector(self, balls: list[Ball], name: str) -> list[Any]:
        return [self.number(ball, name) for ball in balls]

    def matrix(self, balls: arb_mat | acb_mat, name: str) -> Any:
        rows, columns = balls.nrows(), balls.ncols()
        prec = max((balls[i, i].bits() for i in range(min(rows, columns))), default=0)
        result = empty_matrix(rows, columns, prec)
        for i in range(result.rows):
            for j in range(result.cols):
                result[i, j] = self.number(balls[i, j], name)
        return result


def to_mpmath(value: Any) -> Any:
    """The midpoints of a ball, a list or matrix of balls, or any result, with every digit.

    The radii are dropped, with a PrecisionWarning where a ball is wide. mpmath's own arithmetic
    rounds to `mp.dps`, so raise that first.

    >>> print(to_mpmath(arb(1) / 4))
    0.25
    """
    with Multiprecision() as converter:
        return converted(value, converter)
