"""Balls to numpy, with a warning wherever doubles cannot resolve them."""

import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from .._base.errors import warn as warn
from .walk import Ball, Converter, converted

_EPSILON = sys.float_info.epsilon


def _singular_values(matrix: Any) -> Any:
    import numpy as np

    # LAPACK does not heed Ctrl-C, but a thread that waits for it does.
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(np.linalg.svd, matrix, compute_uv=False).result()
    finally:
        pool.shutdown(wait=False)


class Doubles(Converter):
    own_method = "to_numpy"

    def number(self, ball: Ball, name: str) -> float | complex:
        if isinstance(ball, acb):
            return complex(self.number(ball.real, name), self.number(ball.imag, name))
        double = float(ball)
        if not sys.float_info.min <= abs(double) <= sys.float_info.max and not ball.contains(0):
            self.rounded.setdefault(name, f"has {ball.mid().str(3, radius=False)}, out of range")
        return double

    def vector(self, balls: Sequence[Ball], name: str) -> Any:
        import numpy as np

        return np.array([self.number(ball, name) for ball in balls])

    def matrix(self, balls: arb_mat | acb_mat, name: str) -> Any:
        import numpy as np

        rows, columns = balls.nrows(), balls.ncols()
        result = np.empty((rows, columns), complex if isinstance(balls, acb_mat) else float)
        for i in range(rows):
            result[i] = [self.number(balls[i, j], name) for j in range(columns)]
        if result.any() and np.isfinite(result).all():
            values = _singular_values(result)
            noise = max(rows, columns) * _EPSILON * float(values[0])
            self.count_lost(name, int((values <= noise).sum()), noise)
        return result

    def count_lost(self, name: str, lost: int, noise: float) -> None:
        if lost:
            values = "value" if lost == 1 else "values"
            doubt = f"has {lost} singular {values} below its rounding noise of {noise:.0e}"
            self.rounded.setdefault(name, doubt)

    def compare(self, balls: Sequence[arb], differences: Sequence[arb], name: str) -> None:
        """Doubt numbers whose interest lies in a difference that their doubles do not show."""
        for j, (ball, difference) in enumerate(zip(balls, differences, strict=True)):
            if abs(float(difference)) < _EPSILON * abs(float(ball)):
                size = difference.mid().str(2, radius=False)
                self.rounded.setdefault(
                    name, f"is {size} at j = {j + 1}, below a double's last bit"
                )


def to_numpy(value: Any) -> Any:
    """The midpoints of a ball, a list or matrix of balls, or any result, as doubles.

    A PrecisionWarning says where a ball is wide. A RuntimeWarning says where a number is out of
    range, or a matrix singular to rounding.

    >>> to_numpy([arb(1) / 4, arb(3)]).tolist()
    [0.25, 3.0]
    """
    with Doubles() as doubles:
        return converted(value, doubles)
