"""The spectrum in O(N²), from the generators alone. docs/certificates.md has the arguments."""

from dataclasses import replace

from flint import arb

from ..._base.balls import dot, norm, widened
from ..._base.errors import UndecidedError
from ..._base.precision import working_precision
from .. import hypotheses
from ..generators import Generators
from ..solution import Question, Solution
from . import eigenvalues
from .eigensolver import Eigensolver
from .inertia import proved_beyond
from .loewner import Loewner, wide
from .secular import Known, SecularVector, enclose_roots, frequencies


def solves_for_each_root(N: int, count: int) -> bool:
    """A solve costs N² products. For many roots it is cheaper to double the precision."""
    return count <= 24 or N <= 64


def _less(x: list[arb], factor: arb, y: list[arb]) -> list[arb]:
    return [xn - factor * yn for xn, yn in zip(x, y, strict=True)]


def _ground_vector(even: Eigensolver) -> SecularVector | None:
    """The least eigenvector e of the even block, if it is proved simple there."""
    matrix, level = even.matrix, even.level(0)
    if (vector := level.vector) is None or level.distance is None:
        return None

    def across(x: list[arb]) -> list[arb]:
        return [each.mid() for each in _less(x, dot(x, vector), vector)]

    def known_near(f: list[arb]) -> Known:
        # For any w, (A − λ)w is orthogonal to e.
        w = across(even.factors().approx_solve(across(f)))
        return matrix.times(w, level.value), arb(0)

    prec = wide(matrix.prec)
    return SecularVector(matrix.g, vector, level.distance, prec, matrix.threads, known_near)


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
    factors, g = contrasts.factors(arb(0)), list(even.g)

    def contrast(y: list[arb]) -> list[arb]:
        return [-sum(y, arb(0)) / g[0], *y]  # the other g_n are 1

    def known_near(f: list[arb]) -> Known:
        # For any contrast w and any t, (Aw + t·g)·e = t.
        image = even.times(contrast(factors.approx_solve([x - f[0] / g[0] for x in f[1:]])))
        t = ((dot(g, f) - dot(g, image)) / dot(g, g)).mid()
        return _less(image, -t, g), t

    # e = u_0/g_0 + contrast(y), where R·y = −h in the terms of R = on_contrasts().
    right = [-x for x in contrasts.matrix.h]
    y = factors.approx_solve(right)
    residual = norm(_less(contrasts.matrix.times(y), arb(1), right))
    vector = contrast(y)
    vector[0] += 1 / g[0]
    # ‖contrast(y)‖² ≤ (2N + 1)·‖y‖², by Cauchy and Schwarz.
    distance = (residual / least.lower() * arb(2 * len(y) + 1).sqrt()).upper()
    return SecularVector(g, vector, distance, wide(even.prec), even.threads, known_near)


def _signed_sum(ground: SecularVector, bits: int) -> arb:
    """Σ e_n over −N..N, which is √2·g·e in the block's basis."""
    g = list(ground.g)
    total = widened(dot(g, ground.vector), norm(g) * ground.distance)
    if ground.known_near and total.rel_accuracy_bits() < bits:
        rest = _less(g, arb(1), ground.known_near(g)[0])
        total = total.intersection(widened(dot(rest, ground.vector), norm(rest) * ground.distance))
    return arb(2).sqrt() * total


def _roots(secular: SecularVector, even: Loewner, shift: arb, question: Question) -> list[arb]:
    if not solves_for_each_root(len(even) - 1, question.count):
        secular = replace(secular, known_near=None)

    def count_above(s: arb) -> int:
        # On the contrasts, (A − shift)(X − s) has a positive eigenvalue for each root above s.
        return proved_beyond(even.times_nodes(shift, s).on_contrasts(), arb(0), 1)

    return enclose_roots(secular, question.count, question.mu_bits, count_above)


def solve(generators: Generators, question: Question) -> Solution:
    with working_precision(wide(generators.prec)):
        even, odd = eigenvalues.eigensolvers(generators, question.threads)
        odd_least = odd.level(0).value
        odd.forget_factors()
        even_least = even.level(0).value
        ground = _ground_vector(even) if even_least < odd_least else None

        total, entries = arb(0).union(arb(2 * generators.N + 1).sqrt()), None
        if ground is not None:
            total = _signed_sum(ground, question.level_bits)
            entries = [total.sgn() * x for x in eigenvalues.entries(even.level(0), 0) or []]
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
