"""Lemke's quotient, from the dense ground vector e.

With P = I − e·δᵀ/(δᵀe), the characteristic polynomial of PD is z·Π(z − ν_n)·Σ e_n/(z − ν_n), up
to a constant. So the μ are the positive roots of that sum, and enclosing all N proves their order.
"""

from flint import arb

from ..._base.precision import working_precision
from ..generators import Generators
from ..solution import Question, Solution
from ..structured.loewner import wide
from ..structured.secular import SecularVector, enclose_roots, frequencies
from . import pencil


def solve(generators: Generators, question: Question) -> Solution:
    levels = pencil.dense_levels(generators, question.threads)
    if question.shifted:
        vector = levels.require_even_ground()
    else:
        vector = pencil.unshifted_vector(generators, question.threads)
    prec, N = wide(generators.prec), generators.N
    with working_precision(prec):
        secular = SecularVector([arb(1)] + [arb(2)] * N, vector, arb(0), prec, question.threads)
        roots = enclose_roots(secular, N, question.mu_bits)
        mu = frequencies(roots[: question.count], generators.length)
    return Solution(mu, levels.lambda1, levels.lambda2, levels.overlap, levels.ground)
