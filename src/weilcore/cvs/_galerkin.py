"""Builds and reads the mpmath matrices of connes-cvs, and solves them in floating point."""

from typing import Any, NamedTuple

from flint import arb, arb_mat

from .._base import arguments, limits
from .._base.errors import warn
from .._base.length import Length
from .._base.precision import working_precision
from .._interop.multiprecision import as_mpf
from .._solvers import blocks
from .._solvers.dense import linalg
from .._solvers.structured.eigensolver import Eigensolver
from .._solvers.structured.loewner import Loewner, wide
from .._solvers.structured.secular import SecularVector
from .._spectra.source import arithmetic_generators
from ._numbers import GUARD

_DOUBLE = 53
_SEARCH_BITS = 128


def working_bits(prec: int, flint_bits: Any) -> int:
    """The precision of the work for entries of `prec` bits, which `flint_bits` can only raise."""
    asked = 0 if flint_bits is None else arguments.precision(flint_bits, "flint_bits")
    return max(prec + GUARD, asked)


def psi_values(N: int, length: Length, working: int, threads: int) -> tuple[list[arb], list[arb]]:
    """ψ(n) = L·b_n and ψ′(n) = L·a_n for n = 0..N."""
    generators, _ = arithmetic_generators(N, length, working, threads)
    with working_precision(working):
        L = length.ball()
        return [L * x for x in generators.b], [L * x for x in generators.a]


def fill(Q: Any, psi: list[arb], derivative: list[arb], prec: int, working: int) -> None:
    """Set Q to the divided differences of ψ on −N..N, rounded to `prec` bits."""
    N = len(psi) - 1
    with working_precision(working):
        for m in range(N + 1):
            for n in range(-m, m + 1):
                value = as_mpf(blocks.entry(derivative, psi, m, n), prec)
                Q[N + m, N + n] = Q[N + n, N + m] = Q[N - m, N - n] = Q[N - n, N - m] = value


def read_entry(matrix: Any, i: int, j: int, name: str) -> arb:
    value, name = matrix[i, j], f"{name}[{i}, {j}]"
    if hasattr(value, "_mpc_"):
        if value.imag != 0:
            raise ValueError(f"{name} must be real, not {value}")
        value = value.real
    return arb(arguments.mpf_parts(value, name))


def read_shape(matrix: Any, name: str) -> tuple[int, int]:
    if not (hasattr(matrix, "rows") and hasattr(matrix, "cols")):
        raise TypeError(f"{name} must be an mpmath matrix, not {arguments.shown(matrix)}")
    limits.require_memory(matrix.rows * matrix.cols, 0, name)
    return matrix.rows, matrix.cols


def read_matrix(Q: Any) -> list[list[arb]]:
    """The exact entries of a symmetric matrix that reversing −N..N leaves alone."""
    size, columns = read_shape(Q, "Q")
    if size != columns or size < 3 or size % 2 == 0:
        raise ValueError(f"Q must be square, of odd size 2N + 1 ≥ 3, not {size} × {columns}")
    rows = [[read_entry(Q, i, j, "Q") for j in range(size)] for i in range(size)]
    for i in range(size):
        for j in range(i + 1):
            for (k, m), kind in ((j, i), "symmetric"), ((~i, ~j), "centrosymmetric"):
                if rows[i][j] != rows[k][m]:
                    raise ValueError(f"Q must be {kind}: Q[{i}, {j}] ≠ Q[{k % size}, {m % size}]")
    return rows


def read_even_vector(vector: Any) -> list[arb]:
    """The exact entries at n = 0..N of an even column on −N..N."""
    size, columns = read_shape(vector, "eigvec")
    if columns != 1 or size < 3 or size % 2 == 0:
        raise ValueError(f"eigvec must be a column of odd size 2N + 1 ≥ 3, not {size} × {columns}")
    entries = [read_entry(vector, i, 0, "eigvec") for i in range(size)]
    if entries != entries[::-1]:
        raise ValueError("eigvec must be even: the same when reversed")
    if all(x.is_zero() for x in entries):
        raise ValueError("eigvec must not be zero")
    return entries[size // 2 :]


def precision_of(rows: list[list[arb]]) -> int:
    """The length of the longest mantissa, and at least a double's."""
    return max(_DOUBLE, *(max(x.bits() for x in row) for row in rows))


def _structured_block(rows: list[list[arb]], prec: int, noise: arb, threads: int) -> Loewner | None:
    """The even block by its generators, if they give every entry to within `noise`."""
    N = len(rows) // 2
    a = [rows[N + n][N + n] for n in range(N + 1)]
    b = [n * rows[N + n][N] for n in range(N + 1)]
    pairs = ((m, n) for m in range(1, N + 1) for n in range(-m, m))
    if any(abs(blocks.entry(a, b, m, n) - rows[N + m][N + n]) > noise for m, n in pairs):
        return None
    return Loewner.of_sequences(a, b, "even", prec, threads)


def _dense_block(rows: list[list[arb]]) -> arb_mat:
    N, half = len(rows) // 2, arb(2).rsqrt()
    block = arb_mat(N + 1, N + 1)
    for m in range(N + 1):
        for n in range(N + 1):
            entry = rows[N + m][N + n] + rows[N + m][N - n]
            block[m, n] = entry * (1 if m else half) * (1 if n else half)
    return block


class EvenState(NamedTuple):
    value: Any  # an mpf
    vector: Any  # a unit mpmath column on −N..N
    negatives: list[arb]  # the even eigenvalues below zero, if a selection was given


def approx_even_state(Q: Any, threads: int, selection: str | None = None) -> EvenState:
    """The least even eigenpair of Q, at the precision of its entries.

    The selections "minimum" and "smallest_positive" also list the negative eigenvalues.
    This takes O(N²) for a Weil matrix with none to list, and O(N³) otherwise.
    """
    from mpmath import mp

    rows = read_matrix(Q)
    N, prec = len(rows) // 2, precision_of(rows)
    inner, negatives = prec + linalg.GUARD, []
    with working_precision(wide(inner)):
        largest = max(max(map(abs, row)) for row in rows[N:])
        noise = (2 * N + 1) * largest * arb((1, -prec))
        structured = _structured_block(rows, inner, 4 * noise, threads)
        level = None if structured is None else Eigensolver(structured).level(0)
        if level is not None and level.vector is not None and (not selection or level.value > 0):
            value, vector = level.value, list(level.vector)
        else:
            values, vectors = linalg.symmetric_eigensystem(_dense_block(rows), inner, threads)
            negatives, index = [x for x in values if x < 0], 0
            if selection == "smallest_positive":
                index = sum(not x > 0 for x in values)
                if index > N:
                    raise RuntimeError("Q has no positive eigenvalue on even vectors")
            value, vector = values[index], linalg.column(vectors, index)
        sign, scale = -1 if max(vector, key=abs) < 0 else 1, arb(2).rsqrt()
        half = [as_mpf(sign * x * (scale if n else 1), prec) for n, x in enumerate(vector)]
        resolved = abs(value) > noise
    if not resolved:
        warn(
            f"the least eigenvalue is below the rounding noise of Q, {noise.str(2, radius=False)}: "
            "build Q with a larger dps"
        )
    return EvenState(as_mpf(value, prec), mp.matrix(half[:0:-1] + half), negatives)


def approx_roots(half: list[arb], step: arb, beyond: arb, prec: int) -> list[arb]:
    """The positive zeros of Σ e_n/(z − n·step), ascending, until one is past `beyond`.

    It runs at the caller's working precision, and stops early if the zeros do not look real.
    """
    N, count = len(half) - 1, 4
    secular = SecularVector([arb(0.5)] + [arb(1)] * N, half, arb(0), prec, limits.cores())
    while True:
        count = min(4 * count, N)
        squares, _ = secular.approx_roots(count, count, prec, _SEARCH_BITS)
        roots = sorted((step * s.sqrt()).mid() for s in squares if s > 0)
        if len(squares) < count or count == N or (roots and roots[-1] > beyond):
            return roots


def transform(half: list[arb], L: arb, z: arb) -> arb:
    """The Fourier transform of Σ e_n·exp(iν_n·t)/√L on [0, L], centred: real for an even e."""
    N, turns = len(half) - 1, z * L / (2 * arb.pi())
    terms = ((-1) ** abs(n) * half[abs(n)] * (turns - n).sinc_pi() for n in range(-N, N + 1))
    return L.sqrt() * sum(terms, arb(0))
