"""The three cases in O(N³), as a check on the structured path that shares no factorisation."""

from flint import arb, arb_mat

from ..._base.balls import frobenius, widened
from ..._base.errors import HypothesisError, UndecidedError
from ..._base.precision import working_precision
from .. import blocks, hypotheses
from ..dense import linalg
from ..dense.ground import dense_levels
from ..dense.whitening import Whitener
from ..generators import Generators
from ..solution import Question, Solution
from . import all_roots
from .all_roots import Roots


def _ground_state(
    generators: Generators, system: linalg.Eigensystem, threads: int
) -> tuple[Solution, list[arb] | None]:
    """A solution with no μ yet, and the unit ground vector on −N..N if λ1 is proved simple."""
    N, prec = generators.N, generators.prec
    if generators.negative is None:
        levels = dense_levels(generators, threads)
        odd = None
        if levels.overlap.is_zero() and (
            half := linalg.unit_eigenvector(levels.odd, 0, prec, threads)
        ):
            half = [x / arb(2).sqrt() for x in half]
            odd = [*(-x for x in reversed(half)), arb(0), *half]
        found = Solution([], levels.lambda1, levels.lambda2, levels.overlap, levels.ground, odd)
        return found, odd
    total, vector = arb(0).union(arb(2 * N + 1).sqrt()), None
    if entries := linalg.unit_eigenvector(system, 0, prec, threads, [[arb(1)] * (2 * N + 1)]):
        total = entries.pop()
        vector = [total.sgn() * x for x in entries]
    overlap = abs(total).nonnegative_part() / generators.length.ball().sqrt()
    return Solution([], system.values[0], system.values[1], overlap, None, vector), vector


def _pencil_values(S: arb_mat, shift: arb, omitted: int, prec: int, threads: int) -> list[arb]:
    """The μ·L/2π of W = S − shift·I on the contrasts u_n − u_0, without n = `omitted`."""
    N, W = S.nrows() // 2, S - linalg.identity(S.nrows()) * shift
    kept = [i for i in range(2 * N + 1) if i not in (N, N + omitted)]
    G = arb_mat([[W[i, j] - W[i, N] - W[N, j] + W[N, N] for j in kept] for i in kept])
    K = arb_mat([[(j - N) * (W[i, j] - W[N, j]) for j in kept] for i in kept])
    whitener = Whitener.of(G, "G", prec, threads)
    whitened = whitener.whiten(K, whitener)
    return linalg.symmetric_eigenvalues((whitened + whitened.transpose()) / 2, prec, threads)


def _by_pencil(
    generators: Generators, S: arb_mat, shift: arb, vector: list[arb] | None, question: Question
) -> Roots:
    N, count, step = generators.N, question.count, generators.length.step()
    # An odd ground vector is a contrast that G and K both kill. Any complement of it will do.
    odd = question.shifted and generators.negative is None
    omitted = max(range(1, N + 1), key=lambda n: abs(vector[N + n].mid())) if odd and vector else 0
    values = _pencil_values(S, shift, omitted, generators.prec, question.threads)
    if generators.negative is None:
        return Roots([step * s for s in values[N:][:count]], None, [])
    if any(s.contains(0) for s in values):
        raise UndecidedError("the sign of the mu nearest to 0 is not decided")
    positive, negative = [s for s in values if s > 0], [s for s in reversed(values) if s < 0]
    return Roots([step * s for s in positive[:count]], [step * s for s in negative[:count]], [])


def _inverse_of_ones(S: arb_mat, system: linalg.Eigensystem) -> list[arb]:
    """S⁻¹·(1, …, 1). No entry is off by more than ‖S⁻¹‖ times the residual."""
    values, vectors = system
    if any(value.contains(0) for value in values):
        raise UndecidedError("S is not proved nonsingular")
    ones = arb_mat([[1]] * S.nrows())
    inverse = linalg.diagonal([1 / value.mid() for value in values])
    guess = (vectors * (inverse * (vectors.transpose() * ones))).mid()
    error = frobenius(S * guess - ones) / min(value.abs_lower() for value in values)
    return [widened(x, error) for x in guess.entries()]


def _by_secular_function(generators: Generators, e: list[arb], question: Question) -> Roots:
    N = generators.N
    rest = question.count, generators.length, generators.prec + linalg.GUARD, question.threads
    if generators.negative is not None:
        return all_roots.unpaired(e, *rest)
    if question.shifted:
        return all_roots.paired([n * e[N + n] for n in range(1, N + 1)], 1, *rest)
    return all_roots.paired([e[N], *(2 * x for x in e[N + 1 :])], 0, *rest)


def solve(generators: Generators, question: Question, whiten: bool) -> Solution:
    """By whitening the pencil if that is asked and it is definite, or else by the roots of F."""
    S = blocks.dense(generators)
    system = linalg.symmetric_eigensystem(S, generators.prec, question.threads)
    with working_precision(generators.prec + linalg.GUARD):
        found, vector = _ground_state(generators, system, question.threads)
        if question.shifted and vector is None:
            raise hypotheses.not_proved_simple(found.lambda1, found.lambda2)
        if whiten:
            shift = found.lambda1 if question.shifted else arb(0)
            try:
                return found.with_roots(*_by_pencil(generators, S, shift, vector, question))
            except HypothesisError:
                if question.shifted:
                    raise
        e = vector if question.shifted and vector else _inverse_of_ones(S, system)
        return found.with_roots(*_by_secular_function(generators, e, question))
