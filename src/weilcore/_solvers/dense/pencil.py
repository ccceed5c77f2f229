"""The paper's own method (§4): Cholesky whitening and singular values, in O(N³)."""

from flint import arb

from ..generators import Generators
from ..solution import Question, Solution
from . import contrast, linalg
from .ground import dense_levels

__all__ = ["dense_levels", "solve", "unshifted_vector"]


def solve(generators: Generators, question: Question) -> Solution:
    """The least singular values of the whitened block, which are all positive.

    For B is G₋ times the map D from even contrasts to odd vectors, which is invertible: only u_0
    has frequency 0, and it is no contrast. So G ≻ 0 leaves no μ at 0, even where a ball holds 0.
    """
    threads = question.threads
    levels = dense_levels(generators, threads)
    shift = levels if question.shifted else None
    block = contrast.compressed(generators, shift, "helmert", threads).whitened_block()
    mu = linalg.singular_values(block, generators.prec, threads)[: question.count]
    return Solution(mu, levels.lambda1, levels.lambda2, levels.overlap, levels.ground)


def unshifted_vector(generators: Generators, threads: int) -> list[arb]:
    """`contrast.unshifted_vector`, once the unshifted G is proved definite."""
    plus, _ = contrast.compressed(generators, None, "helmert", threads)._whiteners()
    return contrast.unshifted_vector(generators, plus.solve)
