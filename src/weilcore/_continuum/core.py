"""The first modes of a sector, which hold all of its small eigenvalues, at full precision.

See docs/continuum-proof.md, "The core". Everything runs inside `working_precision(wide(prec))`.
"""

from functools import reduce

from flint import arb

from .._base.errors import UndecidedError
from .._native.vectors import BallVector
from .._solvers.structured.eigensolver import Eigensolver
from .window import Sector

# The sums over the core end in doubles, so their weights must be known at least this well.
_WEIGHT_ERROR = 2.0**-64


class Core:
    """The block A of Q on the first `size` modes. UndecidedError means that bits are lacking."""

    def __init__(self, sector: Sector, size: int, prec: int) -> None:
        self.size, self.prec = size, prec
        L, step = sector.window.length.ball(), sector.step
        g, h, d = [], [], []
        for i, (a, b) in enumerate(zip(*sector.sequences(size, prec), strict=True)):
            n = sector.root(i)
            g.append(arb(1) if n else arb(2).rsqrt())
            h.append(2 * step * n * L * b)
            d.append(L * (a + step * b / n if n else a))
        self.matrix = sector.loewner(0, g, h, d, prec)
        self._solver = Eigensolver(self.matrix)

    def eigenvalue(self, j: int) -> arb:
        """The eigenvalue of index j, from 0. It bounds that of the whole sector from above."""
        value = self._solver.level(j).value
        if value.rel_accuracy_bits() < 40:
            raise UndecidedError("an eigenvalue of the core has too few digits")
        return value

    def approx_coupling_weights(self, j: int, scale: arb) -> list[BallVector]:
        """g·e and h·e by entries, where e is `scale` times a guess at unit eigenvector j."""
        if (vector := self._solver.level(j).vector) is None:
            raise UndecidedError("an eigenvalue of the core is not proved simple")
        return [u * vector * scale for u in (self.matrix.g, self.matrix.h)]

    def eliminated(self, j: int, shift: arb) -> tuple[int, list[BallVector]]:
        """How many eigenvalues lie below `shift`, and the weights g·p, g·q, h·p and h·q.

        The shift is exact, and lies below eigenvalue j.
        """
        offsets = [self.eigenvalue(i) - shift for i in range(j + 1)]
        distance = reduce(arb.min, (offset.abs_lower() for offset in offsets))
        if not (offsets[j] > 0 and distance > 0):
            raise UndecidedError("the shift is not proved to miss the eigenvalues of the core")
        self._solver.forget_factors()
        matrix, solutions = self.matrix, []
        factors = matrix.factor(shift, keep=True)
        for right in (matrix.g, matrix.h):
            guess = factors.approx_solve(right).mid()
            error = (matrix.times(guess, shift) - right).norm() / distance
            if not error * (matrix.g.norm() + matrix.h.norm()) < _WEIGHT_ERROR:
                raise UndecidedError("the solutions on the core have too few digits")
            solutions.append(guess.widened(error))
        weights = [u * v for u in (matrix.g, matrix.h) for v in solutions]
        return sum(offset < 0 for offset in offsets), weights
