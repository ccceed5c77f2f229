"""Balls to numpy, with a warning wherever doubles cannot resolve them."""

import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from .._base import limits
from .._base.errors import warn as warn
from .._base.precision import working_precision
from .._solvers.generators import Generators
from .._solvers.structured.inertia import proved_beyond
from .._solvers.structured.loewner import Loewner, wide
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
            noise = max(rows, columns) * _EPSILON * values[0]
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


def mirrored(half: Any, sign: int) -> Any:
    """An array over −N..N, even or odd, from one over 0..N."""
    import numpy as np

    return np.concatenate([sign * half[:0:-1], half])


def _eigenvalues_within(generators: Generators, noise: float, threads: int) -> int:
    """How many eigenvalues are not proved to exceed `noise` in size. O(N²), at few bits."""
    count, prec = 2 * generators.N + 1, 64
    with working_precision(wide(prec)):
        for parity in ("even", "odd"):
            block = Loewner.of_sequences(generators.a, generators.b, parity, prec, threads)
            count -= proved_beyond(block, arb(noise), 1) + proved_beyond(block, arb(-noise), -1)
    return count


def weil_array(generators: Generators) -> Any:
    """S in doubles, with rows and columns −N..N."""
    import numpy as np

    size = 2 * generators.N + 1
    limits.require_bytes(8 * size * size, f"an array of {size} × {size} doubles")
    with Doubles(generators.prec) as doubles, np.errstate(all="ignore"):
        doubles.check_generators(generators)
        a = mirrored(doubles.vector(generators.a, "a"), 1)
        leading = doubles.vector(generators.b, "b")
        # Each b is the sum of two doubles, so that b_m − b_n keeps its digits when they cancel.
        with working_precision(64):
            rest = [float(x - y) for x, y in zip(generators.b, leading.tolist(), strict=True)]
        high, low, nodes = mirrored(leading, -1), mirrored(np.array(rest), -1), np.arange(size)
        matrix, largest = np.empty((size, size)), 0.0
        for i, row in enumerate(matrix):
            row[:] = ((high[i] - high) + (low[i] - low)) / (i - nodes)
            row[i] = a[i]
            largest = np.maximum(largest, np.abs(row).max())
        if not np.isfinite(largest):
            doubles.rounded.setdefault("S", "has entries out of range")
        elif largest and not doubles.wide:
            noise = size * _EPSILON * float(largest)
            doubles.count_lost("S", _eigenvalues_within(generators, noise, limits.cores()), noise)
    return matrix
