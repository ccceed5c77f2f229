"""The least eigenvalues of S and its ground state, from the two structured blocks."""

from flint import arb

from ..._base.balls import Vector
from ..._base.precision import working_precision
from ..._native.vectors import BallVector
from .. import exact, hypotheses
from ..generators import Generators
from .eigensolver import Eigenpair, Eigensolver
from .loewner import Loewner, wide


def eigensolvers(
    generators: Generators, threads: int, method: str = "auto"
) -> tuple[Eigensolver, Eigensolver]:
    """Of the even block and of the odd one."""
    even, odd = (
        Eigensolver(Loewner.block(generators, each, threads, method)) for each in ("even", "odd")
    )
    return even, odd


def least_of_each(even: Eigensolver, odd: Eigensolver) -> tuple[arb, arb]:
    """The least eigenvalues of the blocks. Only the even one keeps its factors.

    The odd one tends to lie between the first two even ones, and so is a good shift for them.
    """
    odd_least = odd.level(0).value
    odd.forget_factors()
    if odd_least.rel_accuracy_bits() > 16 and odd_least > 0:
        even.first_shift = (odd_least * 9 / 8).mid()
    return even.level(0).value, odd_least


def merged(blocks: list[Eigensolver], count: int) -> list[arb]:
    """The least `count` eigenvalues of the blocks together, finding no more levels than it must.

    The k-th least of some numbers lies between the k-th least of their lower and upper bounds.
    """
    while True:
        indices = [
            (block.brackets, j) for block in blocks for j in range(min(count, len(block.matrix)))
        ]
        uppers = sorted(brackets.upper(j) for brackets, j in indices)[:count]
        unfinished = [
            block for block in blocks if len(block.levels) < min(count, len(block.matrix))
        ]
        starts = [(block.brackets.lower(len(block.levels)), block) for block in unfinished]
        start, block = min(starts, key=lambda pair: pair[0], default=(arb.pos_inf(), blocks[0]))
        if not start < uppers[-1]:
            lowers = sorted(brackets.lower(j) for brackets, j in indices)
            return [low.union(high) for low, high in zip(lowers, uppers, strict=False)]
        block.level(len(block.levels))


def least(generators: Generators, count: int, parity: str | None, threads: int) -> list[arb]:
    with working_precision(wide(generators.prec)):
        even, odd = eigensolvers(generators, threads)
        return merged({None: [even, odd], "even": [even], "odd": [odd]}[parity], count)


def entries(level: Eigenpair, first: int, sign: arb | int = 1) -> BallVector | None:
    """Balls around e_first .. e_N of the unit eigenvector of S that a block's level stands for."""
    if level.vector is None or level.distance is None:
        return None
    balls = level.vector.widened(level.distance)
    scaled = balls * (sign * arb(2).rsqrt())
    return scaled if first else scaled[1:].after(sign * balls[0])


def ground_state(generators: Generators, threads: int) -> tuple[arb, list[arb]]:
    """λ1 and a unit eigenvector on −N..N. Its largest entry at an n ≥ 0 is positive."""
    with working_precision(wide(generators.prec)):
        even, odd = eigensolvers(generators, threads)
        even.whole_gap = odd.whole_gap = True
        even_least, odd_least = least_of_each(even, odd)
        even.forget_factors()
        lower, higher = (even, odd) if even_least < odd_least else (odd, even)
        ground = lower.level(0)
        half = list(entries(ground, lower.matrix.first) or ())
        if not half or not ground.value < higher.level(0).value:
            exact.refute_simplicity(generators)
            raise hypotheses.not_proved_simple(*merged([even, odd], 2))
        if max((x.mid() for x in half), key=abs) < 0:
            half = [-x for x in half]
        if lower is even:
            return ground.value, Vector(half[:0:-1] + half)
        return ground.value, Vector([-x for x in reversed(half)] + [arb(0)] + half)
