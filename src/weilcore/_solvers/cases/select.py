"""The spectrum of an L-function's matrix, in whichever case it falls."""

from contextlib import suppress

from ..._base.errors import HypothesisError
from ..._base.length import Length
from .. import methods
from ..generators import Generators
from ..solution import Question, Solution
from ..structured.costs import Strategy, ball_bytes
from ..structured.loewner import wide
from . import dense, structured

_DENSE = ("pencil", "lemke")


def bytes_needed(method: str, N: int, length: Length, prec: int) -> float:
    """For complex data, whose one block has 2N + 1 rows and no easy tail."""
    if method in _DENSE:
        return methods.bytes_needed(method, 2 * N, length, prec)
    return Strategy(method).bytes_needed(2 * N + 1, wide(prec), True) + 28 * N * ball_bytes(prec)


def solve(method: str, generators: Generators, question: Question) -> tuple[str, Solution]:
    """As `methods.solve`, which refuses an odd ground state and an indefinite G."""
    real, N = generators.negative is None, generators.N
    if real:
        with suppress(HypothesisError):
            return methods.solve(method, generators, question)
    if method in _DENSE:
        return method, dense.solve(generators, question, whiten=method == "pencil")
    strategy = Strategy.for_window(generators.length, method) if real else Strategy(method)
    halves = strategy.plan(N + 1 if real else 2 * N + 1, wide(generators.prec), True)
    solver = structured.solve_real if real else structured.solve_complex
    return "superfast" if halves else "structured", solver(generators, question, method)
