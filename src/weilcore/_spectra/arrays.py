"""S as an array of doubles, with a warning if they cannot resolve its eigenvalues."""

import sys
from dataclasses import replace
from typing import Any

from flint import arb

from .._base import limits
from .._base.precision import working_precision
from .._interop.doubles import Doubles
from .._solvers.generators import Generators
from .._solvers.structured.inertia import proved_beyond
from .._solvers.structured.loewner import Loewner, wide


def sequences_in_doubles(generators: Generators, doubles: Doubles) -> tuple[Any, Any]:
    """a and b as arrays over −N..N."""
    import numpy as np

    doubles.check_generators(generators.a, generators.b)
    a, b = doubles.vector(generators.a, "a"), doubles.vector(generators.b, "b")
    left = a, -b
    if generators.negative is not None:
        doubles.check_generators(*generators.negative)
        left = (
            doubles.vector(generators.negative[0], "a"),
            doubles.vector(generators.negative[1], "b"),
        )
    return np.concatenate([left[0][:0:-1], a]), np.concatenate([left[1][:0:-1], b])


def _eigenvalues_within(generators: Generators, noise: float, threads: int) -> int:
    """How many eigenvalues are not proved to exceed `noise` in size. O(N²), at few bits."""
    count, prec = 2 * generators.N + 1, 64
    with working_precision(wide(prec)):
        for block in Loewner.blocks(replace(generators, prec=prec), threads):
            count -= proved_beyond(block, arb(noise), 1) + proved_beyond(block, arb(-noise), -1)
    return count


def weil_array(generators: Generators) -> Any:
    """S in doubles, with rows and columns −N..N."""
    import numpy as np

    size = 2 * generators.N + 1
    limits.require_bytes(8 * size * size, f"an array of {size} × {size} doubles")
    with Doubles(generators.prec) as doubles, np.errstate(all="ignore"):
        a, high = sequences_in_doubles(generators, doubles)
        # Each b is the sum of two doubles, so that b_m − b_n keeps its digits when they cancel.
        with working_precision(64):
            rest = [float(x - y) for x, y in zip(generators.whole()[1], high.tolist(), strict=True)]
        low, nodes = np.array(rest), np.arange(size)
        matrix, largest = np.empty((size, size)), 0.0
        for i, row in enumerate(matrix):
            row[:] = ((high[i] - high) + (low[i] - low)) / (i - nodes)
            row[i] = a[i]
            largest = np.maximum(largest, np.abs(row).max())
        if not np.isfinite(largest):
            doubles.rounded.setdefault("S", "has entries out of range")
        elif largest and not doubles.wide:
            noise = size * sys.float_info.epsilon * float(largest)
            doubles.count_lost("S", _eigenvalues_within(generators, noise, limits.cores()), noise)
    return matrix
