"""Symmetric matrices held by three generators, and the kernel's operations on them.

Everything here runs inside the caller's `working_precision`, which should be `wide(prec)`.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import arb

from ..._base.balls import log2_magnitude
from ..._native.structured import Matrix, Nodes
from ..._native.vectors import BallVector
from ..generators import Generators
from .costs import Strategy
from .factoring import Factoring
from .factors import SPARE_BITS, Factors

_AUTO = Strategy()


def wide(prec: int) -> int:
    """The precision at which our own roundings are small beside those of `prec`-bit generators."""
    return max(prec, 64) + SPARE_BITS


class Loewner:
    """The entries are (h_i·g_j − g_i·h_j)/(x_i − x_j), and d_i for i = j.

    The nodes x_i are k², or k unless `squared`, for k = first, first + step, …
    """

    def __init__(
        self,
        first: int,
        g: Sequence[arb],
        h: Sequence[arb],
        d: Sequence[arb],
        prec: int,
        threads: int,
        strategy: Strategy = _AUTO,
        *,
        step: int = 1,
        squared: bool = True,
    ) -> None:
        self.nodes, self.first = Nodes(first, len(d), step, squared), first
        self.prec, self.threads, self.strategy = prec, threads, strategy
        self.g = BallVector.of(g, threads)
        self._native = Matrix(self.nodes, [BallVector.of(x).data for x in (self.g, h, d)], threads)

    @classmethod
    def block(
        cls, generators: Generators, parity: str, threads: int, method: str = "auto"
    ) -> "Loewner":
        """The "even" or the "odd" block of S, in the orthonormal basis."""
        generators.require_parity("this")
        strategy = Strategy.for_window(generators.length, method)
        a, b, prec = generators.a, generators.b, generators.prec
        return cls.of_sequences(a, b, parity, prec, threads, strategy)

    @classmethod
    def whole(cls, generators: Generators, threads: int, method: str = "auto") -> "Loewner":
        """S itself, on the nodes −N..N. Its ill-conditioned rows are not the leading ones."""
        (a, b), strategy = generators.whole(), Strategy(method)
        ones = [arb(1)] * len(a)
        return cls(-generators.N, ones, b, a, generators.prec, threads, strategy, squared=False)

    @classmethod
    def blocks(cls, generators: Generators, threads: int) -> Iterator["Loewner"]:
        """The two blocks of S, or S itself if it has no parity."""
        if generators.negative is not None:
            return iter([cls.whole(generators, threads)])
        return (cls.block(generators, parity, threads) for parity in ("even", "odd"))

    @classmethod
    def of_sequences(
        cls,
        a: Sequence[arb],
        b: Sequence[arb],
        parity: str,
        prec: int,
        threads: int,
        strategy: Strategy = _AUTO,
    ) -> "Loewner":
        diagonal, odd = (BallVector.of(x[1:], threads) for x in (a, b))
        n = Nodes(1, len(odd), squared=False).balls(threads)
        if parity == "odd":
            return cls(1, n, odd * 2, diagonal - odd / n, prec, threads, strategy)
        g, h = (n / n).after(arb(2).rsqrt()), (odd * (n * 2)).after(arb(0))
        return cls(0, g, h, (diagonal + odd / n).after(a[0]), prec, threads, strategy)

    def __len__(self) -> int:
        return self.nodes.size

    @property
    def h(self) -> BallVector:
        return self._native.generator("h")

    @property
    def d(self) -> BallVector:
        return self._native.generator("d")

    @cached_property
    def _bounds(self) -> list[arb]:
        return self._native.norm_and_uncertainty()

    @cached_property
    def norm_bound(self) -> arb:
        """An exact number that no eigenvalue exceeds in size."""
        return (self._bounds[0] + self._bounds[1]).upper()

    @cached_property
    def tolerance(self) -> int:
        """log2 of the absolute error that suits this matrix's precision."""
        size = log2_magnitude(self.norm_bound)
        return (math.floor(size) if size > -math.inf else 0) - wide(self.prec) + 16

    @property
    def noise(self) -> arb:
        """About the least error that a factorisation can have."""
        return (self._bounds[1] + arb((1, self.tolerance))).upper()

    def times(self, x: Sequence[arb], shift: arb | int = 0) -> BallVector:
        """Balls around (A − shift·I)·x."""
        return self._native.times(x, arb(shift), wide(self.prec), "residual")

    def factor(self, shift: arb, *, keep: bool, tolerance: int | None = None) -> Factors:
        """Factors of A − shift·I, for an exact shift. Unless `keep`, only their inertia."""
        tolerance = self.tolerance if tolerance is None else max(tolerance, self.tolerance)
        return Factoring(
            matrix=self._native,
            rows=len(self),
            shift=shift,
            keep=keep,
            noise=self._bounds[1] + arb((1, tolerance)),
            tolerance=tolerance,
            bits=max(64, wide(self.prec) + self.tolerance - tolerance),
        ).run(self.strategy)

    def _like(self, first: int, g: BallVector, h: BallVector, d: BallVector) -> "Loewner":
        _, _, step, squared = self.nodes
        return Loewner(
            first, g, h, d, self.prec, self.threads, self.strategy, step=step, squared=squared
        )

    def core(self) -> "Loewner | None":
        """The leading rows, if a factorisation would take the others as an easy tail."""
        plan = self.strategy.plan(len(self), wide(self.prec), True)
        if plan is None or plan.core == len(self):
            return None
        g, h, d = (x[: plan.core] for x in (self.g, self.h, self.d))
        return self._like(self.first, g, h, d)

    def on_contrasts(self) -> "Loewner":
        """The form on the vectors u_m/g_m − u_0/g_0, which span those orthogonal to g."""
        g, x = self.g, self.nodes.balls(self.threads)
        ratios, scaled, nodes = self.h / g, self.d / (g * g), x[1:] - x[0]
        edge, corner = (ratios[1:] - ratios[0]) / nodes, scaled[0]
        diagonal = scaled[1:].less(arb(2), edge) + corner
        return self._like(self.first + self.nodes.step, nodes, edge - corner, diagonal)

    def times_nodes(self, shift: arb, s: arb) -> "Loewner":
        """(A − shift·I)·(X − s·I) + h·gᵀ, with X = diag(x_i). It is symmetric, and of this form."""
        factors, h = self.nodes.balls(self.threads) - s, self.h
        return self._like(self.first, self.g, factors * h, factors * (self.d - shift) + self.g * h)
