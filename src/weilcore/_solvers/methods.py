"""The solvers by name, and what each costs in precision and in memory."""

from .._base.errors import UndecidedError
from .._base.length import Length
from . import exact
from .dense import lemke, pencil
from .generators import Generators
from .solution import Question, Solution
from .structured import spectrum as structured
from .structured.costs import Strategy, ball_bytes, pivoting_is_bearable
from .structured.loewner import wide

_DENSE = {"pencil": pencil.solve, "lemke": lemke.solve}
NAMES = ("auto", "structured", "superfast", *_DENSE)

# Up to here the dense pencil is quick. It also decides μ that agree to hundreds of bits.
_MOST_N_FOR_FALLBACK = 40


def depths_lost(method: str, N: int, count: int) -> int:
    """The digits that the method loses, as a multiple of −log10 λ1."""
    if method not in _DENSE and structured.solves_for_each_root(N, count):
        return 1
    return 2


def bytes_needed(method: str, N: int, length: Length, prec: int) -> float:
    """Some dense matrices; or one factorisation, the blocks, and some vectors."""
    if method in _DENSE:
        return (16 * N * N + 200 * N) * (96 + prec / 8)
    strategy = Strategy.for_window(length, method)
    needed = strategy.bytes_needed(N + 1, wide(prec), True) + 15 * N * ball_bytes(prec)
    if strategy.plan(N + 1, wide(prec), True) is None:
        return needed
    # Fitted to the measured peaks, which have up to some 200 MiB more.
    return needed + min(needed / 2, 200 * 2**20)


def pivoting_may_do_better(method: str, generators: Generators) -> bool:
    """Whether "auto" takes halving, which may keep fewer bits, where pivoting is bearable too."""
    rows, bits = generators.N + 1, wide(generators.prec)
    plan = Strategy.for_window(generators.length).plan(rows, bits, True)
    return method == "auto" and plan is not None and pivoting_is_bearable(rows, plan, bits)


def solve(method: str, generators: Generators, question: Question) -> tuple[str, Solution]:
    """The method that was used, and its solution."""
    try:
        if method in _DENSE:
            return method, _DENSE[method](generators, question)
        strategy = Strategy.for_window(generators.length, method)
        halves = strategy.plan(generators.N + 1, wide(generators.prec), True) is not None
        name = "superfast" if halves else "structured"
        return name, structured.solve(generators, question, method)
    except UndecidedError:
        exact.refute(generators, question.shifted)
        if method != "auto" or generators.N > _MOST_N_FOR_FALLBACK:
            raise
    return "pencil", pencil.solve(generators, question)
