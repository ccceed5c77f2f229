"""The three cases from the generators alone. docs/l-functions.md has the arguments."""

from dataclasses import replace

from flint import arb

from ..._base.balls import Vector
from ..._base.errors import UndecidedError
from ..._base.precision import working_precision
from ..._native.vectors import BallVector
from .. import hypotheses
from ..generators import Generators
from ..solution import Question, Solution
from ..structured import eigenvalues
from ..structured.eigensolver import Eigensolver
from ..structured.inertia import proved_beyond
from ..structured.loewner import Loewner, wide
from ..structured.secular import Known, SecularVector, enclose_roots, frequencies
from ..structured.spectrum import ground_vector, overlap_with_g, solves_for_each_root
from . import all_roots


def _beyond(matrix: Loewner, shift: arb, s: arb, side: int) -> int:
    """How many roots are proved above s (side 1) or below it, if A − shift is definite on g⊥."""
    return proved_beyond(matrix.times_nodes(shift, s).on_contrasts(), arb(0), side)


def _for_count(secular: SecularVector, N: int, count: int) -> SecularVector:
    return secular if solves_for_each_root(N, count) else replace(secular, known_near=None)


def _is_clear(matrix: Loewner, margin: arb) -> bool:
    """Whether it is proved that no eigenvalue is within `margin` of 0."""
    return proved_beyond(matrix, margin, 1) + proved_beyond(matrix, -margin, -1) == len(matrix)


def _inverse_of_g(block: Eigensolver) -> SecularVector:
    """e = A⁻¹g for any nonsingular A. It is within ‖A⁻¹‖ times its residual of a guess."""
    matrix, factors = block.matrix, block.factors(arb(0))
    guess = factors.approx_solve(matrix.g)
    margin, shrink = (guess.norm() / factors.approx_solve(guess).norm() / 16).mid(), 16
    while margin > matrix.noise:
        if _is_clear(matrix, margin):
            break
        margin, shrink = margin / shrink, shrink * shrink
    else:
        raise UndecidedError("S is not proved nonsingular")

    def known_near(f: BallVector) -> Known:
        w = factors.approx_solve(f)  # for any w, (Aw)·e = w·g
        return matrix.times(w), w.dot(matrix.g)

    distance = ((matrix.times(guess) - matrix.g).norm() / margin).upper()
    prec, threads = wide(matrix.prec), matrix.threads
    return SecularVector(matrix.g, guess, distance, prec, threads, known_near, matrix.nodes)


def _weights(secular: SecularVector) -> BallVector:
    return BallVector.of(secular.vector).widened(secular.distance) * BallVector.of(secular.g)


def _odd_roots(odd: Eigensolver, ground: SecularVector, question: Question) -> list[arb]:
    """The N − 1 roots of the odd block's secular function are real and positive."""
    matrix, shift = odd.matrix, odd.level(0).value
    if not (count := min(question.count, len(matrix) - 1)):
        return []
    secular = _for_count(replace(ground, real_rooted=True), len(matrix), question.count)
    return enclose_roots(secular, count, question.mu_bits, lambda s: _beyond(matrix, shift, s, 1))


def solve_real(generators: Generators, question: Question, method: str) -> Solution:
    """Shifted, the ground state must be odd. Unshifted, S must be nonsingular."""
    N, length, prec = generators.N, generators.length, wide(generators.prec)
    with working_precision(prec):
        even, odd = eigenvalues.eigensolvers(generators, question.threads, method)
        odd_least, even_least = odd.level(0).value, even.level(0).value
        total, half, whole = arb(0).union(arb(2 * N + 1).sqrt()), None, None
        if even_least < odd_least and (ground := ground_vector(even)):
            total = arb(2).sqrt() * overlap_with_g(ground, question.level_bits)
            half = eigenvalues.entries(even.level(0), 0, total.sgn())
        elif odd_least < even_least and (entries := eigenvalues.entries(odd.level(0), 1)):
            total, whole = arb(0), [*(-x for x in reversed(entries)), arb(0), *entries]

        if not question.shifted:
            odd.forget_factors()
            if not odd_least > 0 and not _is_clear(odd.matrix, arb(0)):
                raise UndecidedError("S is not proved nonsingular")
            weights = _weights(_inverse_of_g(even))
            roots = all_roots.paired(weights, 0, question.count, length, prec, question.threads)
        elif whole and (ground := ground_vector(odd)):
            even.forget_factors()
            roots = all_roots.Roots(
                frequencies(_odd_roots(odd, ground, question), length), None, []
            )
        else:
            raise hypotheses.not_proved_simple(*eigenvalues.merged([even, odd], 2))
        lambda1, lambda2 = eigenvalues.merged([even, odd], 2)
        overlap = abs(total).nonnegative_part() / length.ball().sqrt()
        return Solution([], lambda1, lambda2, overlap, half, whole).with_roots(*roots)


def _positive_roots(
    secular: SecularVector, matrix: Loewner, shift: arb, question: Question
) -> list[arb]:
    """Of a definite pencil on the nodes −N..N. There may be fewer than were asked for."""
    count, degree = question.count, len(matrix) - 1

    def above(s: arb) -> int:
        return _beyond(matrix, shift, s, 1)

    def negative() -> int:
        return _beyond(matrix, shift, arb(0), -1)

    if 4 * count < degree and len(secular.approx_roots(count + 1, 0, 0, 128)[0]) > count:
        return enclose_roots(secular, count, question.mu_bits, lambda s: above(s) + negative())
    if (positive := above(arb(0))) + negative() < degree:
        raise UndecidedError("the sign of the mu nearest to 0 is not decided")
    if not positive:
        return []
    return enclose_roots(secular, min(count, positive), question.mu_bits, above, positive)


def _mirrored(secular: SecularVector) -> SecularVector:
    """The conjugate data's, whose roots have the opposite signs."""
    if (known_near := secular.known_near) is None:
        return replace(secular, vector=secular.vector[::-1])

    def mirrored_near(f: BallVector) -> Known:
        z, product = known_near(f[::-1])
        return z[::-1], product

    return replace(secular, vector=secular.vector[::-1], known_near=mirrored_near)


def _unpaired_roots(
    secular: SecularVector, matrix: Loewner, shift: arb, step: arb, question: Question
) -> all_roots.Roots:
    secular = _for_count(replace(secular, real_rooted=True), len(matrix) // 2, question.count)
    conjugate = matrix._like(matrix.first, matrix.g, matrix.h[::-1] * -1, matrix.d[::-1])
    positive = _positive_roots(secular, matrix, shift, question)
    negative = _positive_roots(_mirrored(secular), conjugate, shift, question)
    return all_roots.Roots([step * s for s in positive], [-step * s for s in negative], [])


def solve_complex(generators: Generators, question: Question, method: str) -> Solution:
    length, prec = generators.length, wide(generators.prec)
    with working_precision(prec):
        solver = Eigensolver(matrix := Loewner.whole(generators, question.threads, method))
        least = solver.level(0).value
        total, whole = arb(0).union(arb(len(matrix)).sqrt()), None
        if ground := ground_vector(solver):
            total = overlap_with_g(ground, question.level_bits)
            whole = list(BallVector.of(ground.vector).widened(ground.distance) * total.sgn())

        if question.shifted:
            if ground is None:
                raise hypotheses.not_proved_simple(*eigenvalues.merged([solver], 2))
            if total.contains(0):
                raise UndecidedError("G is not proved positive definite: the overlap may be 0")
            roots = _unpaired_roots(ground, matrix, least, length.step(), question)
        elif least > 0:
            roots = _unpaired_roots(_inverse_of_g(solver), matrix, arb(0), length.step(), question)
        else:
            weights = _weights(_inverse_of_g(solver))
            roots = all_roots.unpaired(weights, question.count, length, prec, question.threads)
        lambda1, lambda2 = eigenvalues.merged([solver], 2)
        overlap = abs(total).nonnegative_part() / length.ball().sqrt()
        return Solution([], lambda1, lambda2, overlap, None, whole).with_roots(*roots)


def complex_eigenvalues(generators: Generators, count: int, threads: int) -> list[arb]:
    with working_precision(wide(generators.prec)):
        return eigenvalues.merged([Eigensolver(Loewner.whole(generators, threads))], count)


def complex_ground_state(generators: Generators, threads: int) -> tuple[arb, list[arb]]:
    """λ1 and a unit eigenvector on −N..N, whose largest entry is positive."""
    with working_precision(wide(generators.prec)):
        solver = Eigensolver(Loewner.whole(generators, threads))
        level = solver.level(0)
        if level.vector is None or level.distance is None:
            raise hypotheses.not_proved_simple(*eigenvalues.merged([solver], 2))
        sign = max(level.vector, key=abs).sgn()
        return level.value, Vector(level.vector.widened(level.distance) * sign)
