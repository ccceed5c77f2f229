"""The spectrum from the generators alone. docs/certificates.md has the arguments."""

from dataclasses import replace

from flint import arb

from ..._base.balls import log2_magnitude, widened
from ..._base.errors import UndecidedError
from ..._base.precision import working_precision
from ..._native.vectors import BallVector
from .. import hypotheses
from ..generators import Generators
from ..solution import Question, Solution
from . import eigenvalues
from .eigensolver import Eigensolver
from .inertia import proved_beyond
from .loewner import Loewner, wide
from .secular import Known, SecularVector, enclose_roots, frequencies


def solves_for_each_root(N: int, count: int) -> bool:
    """For many roots it is cheaper to double the precision than to take a solve for each."""
    return count <= 24 or N <= 64


def ground_vector(block: Eigensolver) -> SecularVector | None:
    """The least eigenvector e of a block, if it is proved simple there."""
    matrix, level = block.matrix, block.level(0)
    if (vector := level.vector) is None or level.distance is None:
        return None

    def across(x: BallVector) -> BallVector:
        return x.less(x.dot(vector), vector).mid()

    def known_near(f: BallVector) -> Known:
        # For any w, (A − λ)w is orthogonal to e. The solve is at another shift, and need be no
        # better than that leaves it.
        factors = block.factors()
        floor = log2_magnitude(abs(factors.shift - level.value) + matrix.noise)
        w = across(factors.approx_solve(across(f), max(1, -round(floor) - 16)))
        return matrix.times(w, level.value), arb(0)

    prec, threads = wide(matrix.prec), matrix.threads
    return SecularVector(matrix.g, vector, level.distance, prec, threads, known_near, matrix.nodes)


def _unshifted_vector(even: Loewner, odd_least: arb) -> SecularVector:
    """The e with g·e = 1 and Ae ∥ g, after proving the unshifted G definite."""
    contrasts = Eigensolver(even.on_contrasts())
    least = odd_least if odd_least < 0 else contrasts.level(0).value
    if least < 0:
        raise hypotheses.indefinite_metric()
    if not (least > 0 and odd_least > 0):
        doubtful = odd_least if least > 0 else least
        raise UndecidedError(
            f"G is not proved positive definite: a block's least eigenvalue is {doubtful.str(5)}"
        )
    factors, g = contrasts.factors(arb(0)), even.g

    def contrast(y: BallVector, corner: int = 0) -> BallVector:
        return y.after((corner - y.dot(g[1:])) / g[0])  # the other g_n are 1

    def known_near(f: BallVector) -> Known:
        # For any contrast w and any t, (Aw + t·g)·e = t.
        image = even.times(contrast(factors.approx_solve(f[1:] - f[0] / g[0])))
        t = (g.dot(f - image) / g.dot(g)).mid()
        return image.less(-t, g), t

    # e = u_0/g_0 + contrast(y), where R·y = −h in the terms of R = on_contrasts().
    right = contrasts.matrix.h * -1
    y = factors.approx_solve(right)
    residual = (contrasts.matrix.times(y) - right).norm()
    # ‖contrast(y)‖² ≤ (2N + 1)·‖y‖², by Cauchy and Schwarz.
    distance = (residual / least.lower() * arb(2 * len(y) + 1).sqrt()).upper()
    prec, vector = wide(even.prec), contrast(y, 1)
    return SecularVector(g, vector, distance, prec, even.threads, known_near, real_rooted=True)


def overlap_with_g(ground: SecularVector, bits: int) -> arb:
    """g·e, with that many bits if a solve can give them."""
    g, vector = BallVector.of(ground.g), BallVector.of(ground.vector)
    total = widened(g.dot(vector), g.norm() * ground.distance)
    if ground.known_near and total.rel_accuracy_bits() < bits:
        rest = g - ground.known_near(g)[0]
        total = total.intersection(widened(rest.dot(vector), rest.norm() * ground.distance))
    return total


def _roots(secular: SecularVector, even: Loewner, shift: arb, question: Question) -> list[arb]:
    if not solves_for_each_root(len(even) - 1, question.count):
        secular = replace(secular, known_near=None)

    def count_above(s: arb) -> int:
        # On the contrasts, (A − shift)(X − s) has a positive eigenvalue for each root above s.
        return proved_beyond(even.times_nodes(shift, s).on_contrasts(), arb(0), 1)

    return enclose_roots(secular, question.count, question.mu_bits, count_above)


def solve(generators: Generators, question: Question, method: str = "auto") -> Solution:
    with working_precision(wide(generators.prec)):
        even, odd = eigenvalues.eigensolvers(generators, question.threads, method)
        even.whole_gap = not solves_for_each_root(generators.N, question.count)
        odd.value_only = True
        even_least, odd_least = eigenvalues.least_of_each(even, odd)
        ground = ground_vector(even) if even_least < odd_least else None

        total, entries = arb(0).union(arb(2 * generators.N + 1).sqrt()), None
        if ground is not None:
            total = arb(2).sqrt() * overlap_with_g(ground, question.level_bits)  # Σ e_n
            entries = eigenvalues.entries(even.level(0), 0, total.sgn())
            ground = replace(ground, real_rooted=True)  # G is definite, as e is the ground state
        elif odd_least < even_least and question.shifted:
            raise hypotheses.odd_ground_state()
        elif odd_least < even_least and odd.level(0).vector is not None:
            total = arb(0)

        if not question.shifted:
            even.forget_factors()
            roots = _roots(_unshifted_vector(even.matrix, odd_least), even.matrix, arb(0), question)
        elif ground is None:
            raise hypotheses.not_proved_simple(*eigenvalues.merged([even, odd], 2))
        else:
            roots = _roots(ground, even.matrix, even_least, question)
        even.forget_factors()
        lambda1, lambda2 = eigenvalues.merged([even, odd], 2)
        overlap = abs(total).nonnegative_part() / generators.length.ball().sqrt()
        return Solution(frequencies(roots, generators.length), lambda1, lambda2, overlap, entries)
