"""The solvers by name, and what each costs in precision and in memory."""

from .._base.errors import UndecidedError
from . import exact
from .dense import lemke, pencil
from .generators import Generators
from .solution import Question, Solution
from .structured import spectrum as structured
from .structured.loewner import balls_in_factors

_SOLVERS = {"structured": structured.solve, "pencil": pencil.solve, "lemke": lemke.solve}
NAMES = ("auto", *_SOLVERS)

# Up to here the dense pencil is quick. It also decides multiple μ, which have no sign change.
_MOST_N_FOR_FALLBACK = 40


def depths_lost(method: str, N: int, count: int) -> int:
    """The digits that the method loses, as a multiple of −log10 λ1."""
    if method in ("auto", "structured") and structured.solves_for_each_root(N, count):
        return 1
    return 2


def balls_stored(method: str, N: int) -> float:
    """One triangular factor and the polynomials of a residual, or some dense matrices."""
    return (balls_in_factors(N) if method in ("auto", "structured") else 16 * N * N) + 200 * N


def solve(method: str, generators: Generators, question: Question) -> tuple[str, Solution]:
    """The method that was used, and its solution."""
    name = "structured" if method == "auto" else method
    try:
        return name, _SOLVERS[name](generators, question)
    except UndecidedError:
        exact.refute(generators, question.shifted)
        if method != "auto" or generators.N > _MOST_N_FOR_FALLBACK:
            raise
    return "pencil", pencil.solve(generators, question)
