"""The zeros that a spectrum is compared with. They never steer a search."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from flint import arb

from .._base.arguments import rational_ball
from .._base.balls import settled, widened
from .._base.precision import working_precision
from .._native import zeta

Supplied = tuple[Fraction, Fraction]  # an ordinate's midpoint and radius


class Zeros(ABC):
    """Ordinates γ of zeros 1/2 + iγ: positive ones ascending, and then negative ones descending."""

    # Whether the j-th on each side is proved to be the j-th of all the zeros on that side.
    index_proved: bool

    @abstractmethod
    def ordinates(self, indices: Sequence[int], prec: int, threads: int) -> list[arb]:
        """Balls around those at these places in the list, to about `prec` bits."""


class ZetaZeros(Zeros):
    index_proved = True

    def ordinates(self, indices: Sequence[int], prec: int, threads: int) -> list[arb]:
        found = zeta.ordinates(max(indices, default=-1) + 1, prec, threads)
        return [settled(found[j]) for j in indices]


@dataclass(frozen=True)
class SuppliedZeros(Zeros):
    listed: Sequence[Supplied]
    index_proved = False

    def ordinates(self, indices: Sequence[int], prec: int, threads: int) -> list[arb]:
        with working_precision(prec):
            return [widened(*map(rational_ball, self.listed[j])) for j in indices]


class ProductZeros(Zeros):
    """The least `count` positive ordinates of a product, from as many of each factor."""

    def __init__(self, factors: Sequence[Zeros], count: int, threads: int) -> None:
        self._factors = factors
        found = [
            (ball, i, j)
            for i, factor in enumerate(factors)
            for j, ball in enumerate(factor.ordinates(range(count), 64, threads))
        ]
        found.sort(key=lambda each: each[0].mid())
        self._places = [(i, j) for _, i, j in found[:count]]
        balls = [ball for ball, _, _ in found]
        # A wide ball may reach below others whose midpoints are lower than its own.
        ordered = all(x < y for x, y in pairwise(balls[:count])) and all(
            balls[count - 1] < later for later in balls[count:]
        )
        self.index_proved = ordered and all(factor.index_proved for factor in factors)

    def ordinates(self, indices: Sequence[int], prec: int, threads: int) -> list[arb]:
        places, found = [self._places[k] for k in indices], {}
        for i, factor in enumerate(self._factors):
            own = [j for owner, j in places if owner == i]
            for j, ball in zip(own, factor.ordinates(own, prec, threads), strict=True):
                found[i, j] = ball
        return [found[place] for place in places]
