"""S and its parity blocks as dense matrices."""

from collections.abc import Sequence
from typing import TypeVar

from flint import arb, arb_mat, fmpq

from .._base import limits
from .._base.precision import working_precision
from .generators import Generators

_Number = TypeVar("_Number", arb, fmpq)


def entry(a: Sequence[_Number], b: Sequence[_Number], m: int, n: int) -> _Number:
    """S_mn, for |m|, |n| ≤ N."""
    if m == n:
        return a[abs(n)]
    return ((b[m] if m >= 0 else -b[-m]) - (b[n] if n >= 0 else -b[-n])) / (m - n)


def _require_memory(entries: int, generators: Generators) -> None:
    what = f"a dense matrix at N = {generators.N} and {generators.prec} bits"
    limits.require_memory(entries, generators.prec, what)


def dense(generators: Generators) -> arb_mat:
    """S, with rows and columns −N..N."""
    size = 2 * generators.N + 1
    _require_memory(size * size, generators)
    matrix, (a, b) = arb_mat(size, size), generators.whole()
    with working_precision(generators.prec):
        for i in range(size):
            matrix[i, i] = a[i]
            for j in range(i):
                matrix[i, j] = matrix[j, i] = (b[i] - b[j]) / (i - j)
    return matrix


def parity_blocks(generators: Generators) -> tuple[arb_mat, arb_mat]:
    """S in the bases u_0, (u_n + u_−n)/√2 and (u_n − u_−n)/√2, where n = 1..N."""
    generators.require_parity("this")
    a, b, N = generators.a, generators.b, generators.N
    _require_memory(2 * (N + 1) ** 2, generators)
    even, odd = arb_mat(N + 1, N + 1), arb_mat(N, N)
    with working_precision(generators.prec):
        root_two = arb(2).sqrt()
        even[0, 0] = a[0]
        for m in range(1, N + 1):
            even[m, 0] = even[0, m] = root_two * entry(a, b, m, 0)
            for n in range(1, m + 1):
                direct, reflected = entry(a, b, m, n), entry(a, b, m, -n)
                even[m, n] = even[n, m] = direct + reflected
                odd[m - 1, n - 1] = odd[n - 1, m - 1] = direct - reflected
    return even, odd
