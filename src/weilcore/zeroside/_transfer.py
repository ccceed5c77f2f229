"""The relative transfer norm of §4: the zero tail, measured in the first N zeros' metric."""

import heapq
from fractions import Fraction
from functools import cache
from typing import Any

from flint import acb, arb, arb_mat

from .._base import arguments, limits
from .._base.balls import largest
from .._base.errors import UndecidedError
from .._base.escalation import by_doubling
from .._base.length import Length
from .._base.precision import bits_for, missing_bits, working_precision
from .._solvers.dense import contrast, linalg
from .._solvers.dense.whitening import Whitener
from .._solvers.generators import Generators
from .._spectra.depth import arithmetic_precision
from .._spectra.source import arithmetic_generators
from ._input.ordinates import Real, as_ball, real_number
from ._model.zeta_zeros import first_zeros_generators

_MAX_DIGITS = 100
_GUARD = 16
# A smooth maximum takes a few splits for every two bits.
_SPLITS_PER_BIT = 20

Blocks = list[list[arb_mat]]


def _joined(blocks: Blocks) -> arb_mat:
    return arb_mat([a + b for x, y in blocks for a, b in zip(x.tolist(), y.tolist(), strict=True)])


def whitened_differences(
    whole: Generators, reference: Generators, threads: int
) -> tuple[arb_mat, arb_mat]:
    """ΔK and ΔG, whitened by the reference G.

    Cholesky's factor differs from G^(1/2) by an orthogonal matrix, which no norm sees.
    """
    ours = contrast.pencil(whole, True, "helmert", threads)
    theirs = contrast.pencil(reference, False, "helmert", threads)
    plus = Whitener.of(theirs.G_plus, "the reference G_plus", whole.prec, threads)
    minus = Whitener.of(theirs.G_minus, "the reference G_minus", whole.prec, threads)
    with working_precision(whole.prec + linalg.GUARD):
        coupling = minus.whiten(ours.B - theirs.B, plus)
        even = plus.whiten(ours.G_plus - theirs.G_plus, plus)
        odd = minus.whiten(ours.G_minus - theirs.G_minus, minus)
    zero = arb_mat(whole.N, whole.N)
    return _joined([[zero, coupling.transpose()], [coupling, zero]]), _joined(
        [[even, zero], [zero, odd]]
    )


def supremum(K: arb_mat, G: arb_mat, radius: arb, bits: int, threads: int) -> arb:
    """sup ‖K − zG‖₂ over |z| ≤ radius, where a reflection negates K and fixes G.

    The norm is convex in z and even in Re z and Im z, so a quarter of the circle decides it.
    There its square is f(z) = λ_max(K² + radius²·G² − z̄·GK − z·KG). As a function of the whole
    plane f is convex too, so on an arc it is at most its values at the ends and where their
    tangents meet. The arc with the highest such bound is split until `bits` bits are known.
    """
    prec = bits + _GUARD
    with working_precision(prec + linalg.GUARD):
        mixed = linalg.product(G, K, prec, threads) * radius
        base = linalg.product(K, K, prec, threads)
        base += linalg.product(G, G, prec, threads) * (radius * radius)
        if radius.is_zero():
            return linalg.symmetric_eigenvalues(base, prec, threads)[-1].nonnegative_part().sqrt()

        @cache
        def f(turn: Fraction, half_arc: Fraction = Fraction(0)) -> arb:
            """At the argument π·turn, on the circle or where two tangents meet beyond it."""
            w = acb(as_ball(turn)).exp_pi_i() / as_ball(half_arc).cos_pi()
            real = base - (mixed + mixed.transpose()) * w.real
            imag = (mixed - mixed.transpose()) * w.imag
            return linalg.symmetric_eigenvalues(
                _joined([[real, -imag], [imag, real]]), prec, threads
            )[-1]

        def arc(start: Fraction, end: Fraction) -> tuple[arb, Fraction, Fraction]:
            apex = f((start + end) / 2, (end - start) / 2)
            return (-largest([f(start), f(end), apex]).upper()).mid(), start, end

        arcs = [arc(Fraction(0), Fraction(1, 2))]
        reached = f(Fraction(0)).max(f(Fraction(1, 2)))
        for _ in range(_SPLITS_PER_BIT * bits):
            square = reached.union(-arcs[0][0])
            if not square.is_finite() or square.rad() < 4 * reached.rad():
                break
            if square.rel_accuracy_bits() > bits:
                break
            _, start, end = heapq.heappop(arcs)
            middle = (start + end) / 2
            reached = reached.max(f(middle))
            heapq.heappush(arcs, arc(start, middle))
            heapq.heappush(arcs, arc(middle, end))
        return square.nonnegative_part().sqrt()


def transfer_norm(
    N: int,
    L: Any = None,
    *,
    cutoff: Any = None,
    radius: Any = 0,
    digits: int = 10,
    max_prec: int | None = None,
    threads: int | None = None,
) -> arb:
    """A ball around sup ‖G₀^(−1/2)·(ΔK − z·ΔG)·G₀^(−1/2)‖₂ over the complex disc |z| ≤ radius.

    G₀ is the metric of the first N zeta zeros, and ΔK, ΔG lead from their pencil to the shifted
    arithmetic one. Both pencils are finite, so the value assumes nothing about the other zeros.

    >>> from weilcore import zeroside
    >>> zeroside.transfer_norm(2, 2, digits=5).str(5, radius=False)
    '28.329'
    """
    N, length = arguments.size(N), Length.parse(L, cutoff)
    reach: Real = real_number(radius, "radius")
    if not reach >= 0:
        raise ValueError(f"radius must not be negative, not {arguments.shown(radius)}")
    digits = arguments.integer(digits, "digits", 1, _MAX_DIGITS)
    threads = arguments.thread_count(threads)

    def attempt(prec: int) -> arb:
        limits.require_memory(256 * N * N, prec, f"the transfer norm at N = {N} and {prec} bits")
        whole, _ = arithmetic_generators(N, length, prec, threads)
        K, G = whitened_differences(
            whole, first_zeros_generators(N, N, length, prec, threads), threads
        )
        with working_precision(prec):
            norm = supremum(K, G, as_ball(reach), bits_for(digits) + 2, threads)
        if missing_bits(norm, digits) != 0:
            raise UndecidedError(f"the transfer norm is only known to be {norm.str(digits)}")
        return norm

    return by_doubling(attempt, arithmetic_precision(N, length, digits), max_prec)
