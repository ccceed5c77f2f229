"""What is proved so far about where each eigenvalue of a matrix lies."""

from flint import arb

from .factors import Factors
from .loewner import Loewner


class Brackets:
    """Exact numbers with lower(j) ≤ λ_j ≤ upper(j), for j from 0 in ascending order."""

    def __init__(self, matrix: Loewner) -> None:
        self._size, self._noise = len(matrix), matrix.noise
        self._lower = {0: -matrix.norm_bound}
        self._upper = {self._size - 1: matrix.norm_bound}

    def lower(self, j: int) -> arb:
        return max(edge for i, edge in self._lower.items() if i <= j)

    def upper(self, j: int) -> arb:
        return min(edge for i, edge in self._upper.items() if i >= j)

    def record_above(self, j: int, bound: arb) -> None:
        """λ_j, and so each later one, is at least the lower end of `bound`."""
        if j < self._size and (edge := bound.lower()) > self.lower(j):
            self._lower[j] = edge

    def record_below(self, j: int, bound: arb) -> None:
        """λ_j, and so each earlier one, is at most the upper end of `bound`."""
        if j >= 0 and (edge := bound.upper()) < self.upper(j):
            self._upper[j] = edge

    def record_trace(self, factors: Factors, least: arb) -> None:
        """Bound λ_1 below, given a ball whose upper end is at least λ_0.

        If B is positive definite, the reciprocals of its two least eigenvalues add up to at most
        the trace of B⁻¹. Weyl's inequality leads from A to B and back.
        """
        if factors.inverse_trace is None or factors.negatives:
            return
        first = (least - factors.shift + factors.error).upper()
        if first > 0 and (rest := (factors.inverse_trace - 1 / first).upper()) > 0:
            self.record_above(1, factors.shift + 1 / rest - factors.error)

    def record(self, factors: Factors) -> None:
        """Sylvester's law of inertia, and Weyl's inequality for the backward error."""
        self.record_above(factors.negatives, factors.shift - factors.error)
        self.record_below(factors.negatives - 1, factors.shift + factors.error)

    def ball(self, j: int) -> arb:
        return self.lower(j).union(self.upper(j))

    def width(self, j: int) -> arb:
        return (self.upper(j) - self.lower(j)).upper()

    def admits(self, j: int, value: arb) -> bool:
        """Whether `value` could be an approximation of λ_j."""
        return self.lower(j) - 4 * self._noise <= value <= self.upper(j) + 4 * self._noise

    def split(self, j: int, streak: int) -> arb:
        """Where to bisect, after λ_j was `streak` times above the split, or −`streak` times below.

        Eigenvalues span many orders of magnitude, so the exponent goes first. A long streak hints
        at a neighbour just beyond that end, and then the bits gained double at each step.
        """
        low, high = self.lower(j), self.upper(j)
        near, far = sorted([abs(low), abs(high)])
        if low < 0 < high and near > 64 * self._noise:
            return arb(0)
        near = near.max(self._noise)
        if far > 4 * near:
            return ((low + high).mid().sgn() * (near * far).sqrt()).mid()
        inset = ((high - low) * arb((1, -(2 ** max(0, abs(streak) - 2))))).max(4 * self._noise)
        return (high - inset if streak > 0 else low + inset).mid()

    def isolation(self, j: int, value: arb) -> tuple[arb, arb]:
        """Lower bounds on value − λ_(j−1) and on λ_(j+1) − value; infinite where there is none."""
        below = (value - self.upper(j - 1)).lower() if j else arb.pos_inf()
        above = (self.lower(j + 1) - value).lower() if j + 1 < self._size else arb.pos_inf()
        return below, above
