"""The upper bounds of §6 on λ1 of the arithmetic matrix. They assume the Riemann hypothesis."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from flint import arb, arb_series, ctx

from .._base import arguments
from .._base.balls import dot
from .._base.errors import HypothesisError, UndecidedError
from .._base.length import Length
from .._base.output import bound_text, rounded
from .._base.precision import working_precision
from .._base.text import digits_text, table
from ._model import interpolation
from ._model.zero_set import LONGEST
from ._model.zeta_zeros import MAX_ZEROS, guarded_ordinates

_PREC = 96
_MAX_N = 1000
_FURTHER_ZEROS = 100


@dataclass(frozen=True, eq=False, repr=False)
class Lambda1Bounds:
    """Under the Riemann hypothesis 0 ≤ λ1 ≤ each of the four; `.upper()` gives a safe number.

    Each ball holds the paper's expression with its whole infinite sum, on the same hypothesis.

    >>> from weilcore import zeroside
    >>> zeroside.lambda1_bounds(2, 2, zeros=10).conditional_on
    'the Riemann hypothesis'
    """

    conditional_on: ClassVar[str] = "the Riemann hypothesis"

    N: int
    rayleigh: arb
    crude: arb
    product: arb
    envelope: arb
    zero_tail: arb  # Σ_{j>N} 1/γ_j²
    zeros: int  # how many were computed
    _length: Length

    def __repr__(self) -> str:
        names = ("rayleigh", "crude", "product", "envelope")
        rows = [[name, f"lambda1 <= {bound_text(getattr(self, name))}"] for name in names]
        return (
            f"N = {self.N}, {self._length}, conditional on {self.conditional_on}\n\n{table(rows)}"
        )


def inverse_square_sum() -> arb:
    """Σ 1/z² over the zeros z of Ξ with Re z > 0, at the working precision.

    By Hadamard's product it is half of (log ξ)″(1/2) = −8 + ψ′(1/4)/4 + (log |ζ|)″(1/2).
    """
    cap = ctx.cap  # python-flint cuts every series at this global length
    try:
        ctx.cap = 3
        curvature = 2 * (-arb_series([0.5, 1]).zeta()).log()[2]
    finally:
        ctx.cap = cap
    return (curvature + arb(2).zeta(arb(0.25)) / 4 - 8) / 2


def _require_node_condition(N: int, length: Length, threads: int) -> None:
    (first,) = guarded_ordinates(1, _PREC, threads)
    top = N * length.step()
    claim = f"the node condition 2πN/L < γ_1 = {digits_text(first, 8)}"
    if top >= first:
        raise HypothesisError(f"{claim} fails: 2πN/L = {digits_text(top, 8)}")
    if not top < first:
        raise UndecidedError(f"{claim} is undecided at {_PREC} bits")


def _rayleigh(ordinates: list[arb], N: int, length: Length, beyond: arb) -> arb:
    """The trial vector's quotient. `beyond` is Σ 1/γ² over the zeros that are not listed.

    Their terms sin²(Lγ/2)·R(γ)² lie between 0 and 1/γ², by the node condition.
    """
    L, step = length.ball(), length.step()
    scaled = [gamma / step for gamma in ordinates]
    roots = scaled[:N] + [-u for u in scaled[:N]]
    terms = [
        interpolation.sine_over_nodes(u, N) * interpolation.numerator(u, roots) / step
        for u in scaled[N:]
    ]
    c = interpolation.residues(roots, N)
    return 8 * (dot(terms, terms) + beyond.union(arb(0))) / (L * L * dot(c, c))


def lambda1_bounds(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    zeros: int | None = None,
    threads: int | None = None,
) -> Lambda1Bounds:
    """The Rayleigh, crude, product and envelope bounds on λ1, from the zeros alone.

    They assume the Riemann hypothesis.

    The Rayleigh bound sums the first `zeros` zeros, by default N + 100, and encloses the rest; more
    of them tighten it. HypothesisError means that the node condition 2πN/L < γ_1 fails.

    >>> import weilcore
    >>> bounds = weilcore.zeroside.lambda1_bounds(2, 2, zeros=10)
    >>> weilcore.spectrum(2, 2).lambda1 < bounds.rayleigh.upper()
    True
    """
    N, length = arguments.integer(N, "N", 1, _MAX_N), Length.parse(L, cutoff, LONGEST)
    count = N + _FURTHER_ZEROS if zeros is None else arguments.integer(zeros, "zeros", N, MAX_ZEROS)
    threads = arguments.thread_count(threads)
    with working_precision(_PREC):
        _require_node_condition(N, length, threads)
        ordinates, step = guarded_ordinates(count, _PREC, threads), length.step()
        inverses = [1 / gamma for gamma in ordinates]
        tail = inverse_square_sum() - dot(inverses[:N], inverses[:N])
        common = 8 * tail / length.ball() ** 2
        ratios = (j * step * inverse for j, inverse in enumerate(inverses[:N], start=1))
        rayleigh, crude, product, envelope, tail = rounded(
            [
                _rayleigh(ordinates, N, length, tail - dot(inverses[N:], inverses[N:])),
                common * (2 * N + 1),
                common * math.prod(ratios, start=arb(1)) ** 4,
                # The paper has L = N here. Any L is bounded in the same way, by j/γ_j ≤ N/γ_1.
                common * (N * step * inverses[0]) ** (4 * N),
                tail,
            ],
            _PREC,
        )
    return Lambda1Bounds(N, rayleigh, crude, product, envelope, tail, count, length)
