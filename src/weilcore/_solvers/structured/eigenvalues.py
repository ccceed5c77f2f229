"""The least eigenvalues of S and its ground state, from the two structured blocks."""

from flint import arb

from ..._base.balls import Vector, widened
from ..._base.precision import working_precision
from .. import exact, hypotheses
from ..generators import Generators
from .eigensolver import Eigenpair, Eigensolver
from .loewner import Loewner, wide


def eigensolvers(generators: Generators, threads: int) -> tuple[Eigensolver, Eigensolver]:
    """Of the even block and of the odd one."""
    even, odd = (Eigensolver(Loewner.block(generators, each, threads)) for each in ("even", "odd"))
    return even, odd


def merged(blocks: list[Eigensolver], count: int) -> list[arb]:
    """The least `count` eigenvalues of the blocks together, finding no more levels than it must.

    The k-th least of some numbers lies between the k-th least of their lower and upper bounds.
    """
    while True:
        uppers = sorted(x for block in blocks for x in block.brackets.upper[:count])[:count]
        unfinished = [
            block for block in blocks if len(block.levels) < min(count, len(block.matrix))
        ]
        starts = [(block.brackets.lower[len(block.levels)], block) for block in unfinished]
        start, block = min(starts, key=lambda pair: pair[0], default=(arb.pos_inf(), blocks[0]))
        if not start < uppers[-1]:
            lowers = sorted(x for block in blocks for x in block.brackets.lower[:count])
            return [low.union(high) for low, high in zip(lowers, uppers, strict=False)]
        block.level(len(block.levels))


def least(generators: Generators, count: int, parity: str | None, threads: int) -> list[arb]:
    with working_precision(wide(generators.prec)):
        even, odd = eigensolvers(generators, threads)
        return merged({None: [even, odd], "even": [even], "odd": [odd]}[parity], count)


def entries(level: Eigenpair, first: int) -> list[arb] | None:
    """Balls around e_first .. e_N of the unit eigenvector of S that a block's level stands for."""
    if level.vector is None or level.distance is None:
        return None
    half = arb(2).rsqrt()
    balls = [widened(x, level.distance) for x in level.vector]
    return [x * half if n else x for n, x in enumerate(balls, start=first)]


def ground_state(generators: Generators, threads: int) -> tuple[arb, list[arb]]:
    """λ1 and a unit eigenvector on −N..N. Its largest entry at an n ≥ 0 is positive."""
    with working_precision(wide(generators.prec)):
        even, odd = eigensolvers(generators, threads)
        for block in (odd, even):
            block.level(0)
            block.forget_factors()
        lower, higher = (even, odd) if even.level(0).value < odd.level(0).value else (odd, even)
        ground = lower.level(0)
        half = entries(ground, lower.matrix.first)
        if half is None or not ground.value < higher.level(0).value:
            exact.refute_simplicity(generators)
            raise hypotheses.not_proved_simple(*merged([even, odd], 2))
        if max((x.mid() for x in half), key=abs) < 0:
            half = [-x for x in half]
        if lower is even:
            return ground.value, Vector(half[:0:-1] + half)
        return ground.value, Vector([-x for x in reversed(half)] + [arb(0)] + half)
