"""The matrix of the zeta zeros below a height, against the arithmetic one (§3)."""

from dataclasses import dataclass
from typing import Any

from flint import arb

from .._arithmetic.zero_counting import ZERO_FREE_HEIGHT, inverse_power_tail, zero_count
from .._base import arguments, limits
from .._base.balls import largest
from .._base.errors import UndecidedError
from .._base.length import Length
from .._base.output import bound_text
from .._base.precision import working_precision
from .._base.text import digits_text, table
from .._solvers import blocks
from .._solvers.dense import linalg
from .._solvers.generators import Generators
from .._spectra.matrix import WeilMatrix
from .._spectra.source import arithmetic_generators
from ._model.zero_set import combined
from ._model.zeta_zeros import MAX_ZEROS, first_zeros_generators


@dataclass(frozen=True, eq=False, repr=False)
class FiniteZeroComparison:
    """S^(T) beside S. The bounds are exact numbers, and assume nothing about the zeros above T.

    The balls in the three errors contain the true differences between the two finite matrices.

    >>> from weilcore import zeroside
    >>> found = zeroside.finite_zero_comparison(1, 2, height=30)
    >>> found.zeros
    3
    """

    finite: WeilMatrix
    arithmetic: WeilMatrix
    height: arb
    zeros: int  # with 0 < γ < T
    entry_error: arb  # max |S^(T) − S|_mn
    norm_error: arb  # ‖S^(T) − S‖₂
    eigenvalue_error: arb  # max |λ_j(S^(T)) − λ_j(S)|
    entry_bound: arb
    norm_bound: arb  # of the eigenvalues' error too
    entry_constant: arb  # the C that makes C·(log(T + 2) + 1)/(√T·L²) equal to entry_bound
    norm_constant: arb  # the C that makes C/√T equal to norm_bound

    def __repr__(self) -> str:
        rows = [
            ("entries", self.entry_error, self.entry_bound, self.entry_constant),
            ("norm", self.norm_error, self.norm_bound, self.norm_constant),
            ("eigenvalues", self.eigenvalue_error, self.norm_bound, self.norm_constant),
        ]
        cells = [
            [name, digits_text(error, 5), bound_text(bound), bound_text(constant)]
            for name, error, bound, constant in rows
        ]
        return (
            f"N = {self.finite.N}, {self.finite._generators.length}, "
            f"{self.zeros} zeros below T = {digits_text(self.height, 8)}\n\n"
            + table([["", "error", "bound", "C"], *cells])
        )


def tail_bounds(N: int, length: Length, height: arb) -> tuple[arb, arb]:
    """Bounds on the entries and on the norm of Σ H(z) over the zeros with |γ| ≥ height.

    For |Im z| ≤ 1/2, |sin(Lz/2)| ≤ cosh(L/4). So with ρ = ν_n/height < 1,

        h_n = |v⁺_n|² + |v⁻_n|² ≤ (4·cosh²(L/4)/L²)·(1 + ρ²)/(1 − ρ²)²/γ²,

    and |H_mn| ≤ √(h_m·h_n), ‖H‖₂ ≤ Σ h_n.
    """
    L, height = length.ball(), height.max(arb(ZERO_FREE_HEIGHT))
    unit = length.step() / height
    if not N * unit < 1:
        top = digits_text(N * length.step(), 6)
        raise ValueError(f"the tail bound needs a height above the last frequency, ν_N = {top}")
    common = (2 * (L / 4).cosh() / L) ** 2 * inverse_power_tail(height, 2)
    squares = ((n * unit) * (n * unit) for n in range(N + 1))
    h = [common * (1 + square) / (1 - square) ** 2 for square in squares]
    return h[N].upper(), (2 * sum(h) - h[0]).upper()


def _count_below(height: arb) -> int:
    if height <= ZERO_FREE_HEIGHT:
        return 0
    if not zero_count(height).mid() <= MAX_ZEROS:
        raise ValueError(
            f"more than {MAX_ZEROS} zeros lie below {digits_text(height, 6)}: give a lower height"
        )
    with working_precision(128):
        count = (+height).zeta_nzeros().unique_fmpz()
    if count is None:
        raise UndecidedError(f"a zero lies too close to the height {height.str(10)}")
    return int(count)


def _eigenvalues(generators: Generators, threads: int) -> list[arb]:
    """Ascending. Sorting each end of the balls encloses the j-th, even where the balls meet."""
    values = [
        value
        for block in blocks.parity_blocks(generators)
        for value in linalg.symmetric_eigenvalues(block, generators.prec, threads)
    ]
    lows, highs = sorted(x.lower() for x in values), sorted(x.upper() for x in values)
    return [low.union(high) for low, high in zip(lows, highs, strict=True)]


def finite_zero_comparison(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    height: Any = None,
    prec: int = 64,
    threads: int | None = None,
) -> FiniteZeroComparison:
    """How far the matrix of the zeros below `height`, by default T = e^L, is from the primes'.

    >>> from weilcore import zeroside
    >>> found = zeroside.finite_zero_comparison(1, 2, height=30)
    >>> found.norm_error < found.norm_bound
    True
    """
    N, length, prec = arguments.size(N), Length.parse(L, cutoff), arguments.precision(prec)
    threads = arguments.thread_count(threads)
    limits.require_memory(16 * (N + 1) ** 2, prec, f"N = {N} at {prec} bits")
    with working_precision(prec + linalg.GUARD):
        T = length.ball().exp() if height is None else arguments.ball(height, "height")
        if not T > 0:
            raise ValueError(f"height must be positive, not {arguments.shown(height)}")
        entry_bound, norm_bound = tail_bounds(N, length, T)
        count = _count_below(T)
        finite = first_zeros_generators(count, N, length, prec, threads)
        whole, origin = arithmetic_generators(N, length, prec, threads)
        tail = combined(whole, finite, -1)
        pairs = zip(_eigenvalues(finite, threads), _eigenvalues(whole, threads), strict=True)
        return FiniteZeroComparison(
            finite=WeilMatrix._of(finite),
            arithmetic=WeilMatrix._of(whole, origin),
            height=T,
            zeros=count,
            entry_error=largest(map(abs, blocks.dense(tail).entries())),
            norm_error=largest(map(abs, _eigenvalues(tail, threads))),
            eigenvalue_error=largest(abs(x - y) for x, y in pairs),
            entry_bound=entry_bound,
            norm_bound=norm_bound,
            entry_constant=(
                entry_bound * T.sqrt() * length.ball() ** 2 / ((T + 2).log() + 1)
            ).upper(),
            norm_constant=(norm_bound * T.sqrt()).upper(),
        )
