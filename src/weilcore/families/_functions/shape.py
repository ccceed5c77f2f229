"""What every kind of test function provides, and what follows from that alone."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

from flint import acb, arb, ctx

from ..._base.arguments import rational_ball
from .._numerics import quadrature
from .._numerics.direct_sums import mangoldt_weight
from .._numerics.inputs import MAX_CUTOFF
from .._numerics.interpolated_sums import weighted_sum
from .._numerics.points import MIRROR, ORIGIN, Interval, Point
from .._numerics.quadrature import Holomorphic, disc
from .._numerics.workspace import Workspace

HALF = Fraction(1, 2)
_FARTHEST = 2**20


@dataclass(frozen=True)
class Branch:
    """A function on an interval, holomorphic near it. At each end it counts for half."""

    interval: Interval
    f: Holomorphic

    def mirrored(self) -> "Branch":
        return Branch(MIRROR.image(self.interval), lambda x, analytic: self.f(-x, analytic))

    def __call__(self, x: acb) -> acb:
        return self.f(x, False)

    def value(self, x: Fraction | arb) -> acb:
        share = _step(self.interval.start, x, 1) - _step(self.interval.end, x, 0)
        at = x if isinstance(x, arb) else rational_ball(x)
        return acb(0) if share.is_zero() else share * self(acb(at))

    def end_corrections(self, last: int | None) -> acb:
        """What turns a prime sum over start < log q ≤ end, q ≤ last, into one with half ends."""
        total = acb(0)
        for point, half in ((self.interval.start, 0.5), (self.interval.end, -0.5)):
            q = None if point is None else point.exact_integer()
            if q is not None and (last is None or q <= last):
                total += half * mangoldt_weight(q) * self(acb(arb(q).log()))
        return total


def _merged(branches: Sequence[Branch]) -> list[Branch]:
    """One branch for each interval, so that its primes are summed once."""
    groups: dict[Interval, list[Holomorphic]] = {}
    for branch in branches:
        groups.setdefault(branch.interval, []).append(branch.f)
    return [Branch(interval, partial(_added, group)) for interval, group in groups.items()]


def _added(functions: Sequence[Holomorphic], x: acb, analytic: bool) -> acb:
    return sum((f(x, analytic) for f in functions), acb(0))


def _step(edge: Point | None, x: Fraction | arb, unbounded: int) -> arb:
    """Heaviside's step at x − edge: 1/2 on the edge, and [0, 1] for a ball that may cross it."""
    if edge is None:
        return arb(unbounded)
    if isinstance(x, Fraction):
        return arb(0.5) if edge == Point(x) else arb(int(edge < Point(x)))
    return ((x - edge.ball()).sgn() + 1) / 2


class Shape(ABC):
    """A test function F at the working precision. Methods that return an `arb` give upper bounds.

    The prime and archimedean terms depend only on G(x) = F(x) + F(−x) for x ≥ 0.
    """

    real: bool = True  # whether F is known to be real
    rate: Fraction | None = None  # F decays like e^(−rate·|x|); None if faster than that
    branches: Sequence[Branch]

    @abstractmethod
    def transform(self, z: acb) -> acb:
        """H(z) = ∫ F(x) e^(izx) dx."""

    @abstractmethod
    def supremum(self, start: arb, rate: Fraction) -> arb:
        """sup |F(x)| e^(rate·|x|) over |x| ≥ start ≥ 0, for a rate no more than `steepness`."""

    @abstractmethod
    def steepness(self, start: float) -> Fraction:
        """A rate above 1/2 for which `supremum` bounds the tail beyond `start` well."""

    @abstractmethod
    def sobolev_norm(self) -> arb | None:
        """J_2(F), or None if it is infinite or unknown."""

    @abstractmethod
    def zero_tail(self, height: arb) -> arb | None:
        """|Σ H(z_ρ)| over |γ| ≥ height, without the Riemann hypothesis; None if unknown."""

    @abstractmethod
    def prime(self, work: Workspace) -> acb:
        """Σ Λ(q) q^(−1/2) G(log q) over every q."""

    @abstractmethod
    def digamma_form(self, work: Workspace) -> acb:
        """The archimedean term as ∫ H(t) μ_∞(t) dt."""

    def archimedean(self, work: Workspace) -> acb:
        """The archimedean term, in whichever form is quicker."""
        return self.finite_part()

    def unsummed(self, last: int) -> arb:
        """The error of `prime` when the workspace stops it at `last`; most shapes never stop."""
        return arb(0)

    def magnitude(self) -> arb:
        """The rough size of F, which scales tolerances and proves nothing."""
        return self.supremum(arb(0), Fraction(0)).upper()

    @cached_property
    def tolerance(self) -> arb:
        return self.magnitude() * arb((1, -ctx.prec))

    @cached_property
    def folded(self) -> Sequence[Branch]:
        """Branches in x ≥ 0 that add up to G."""
        both = [*self.branches, *(branch.mirrored() for branch in self.branches)]
        return [Branch(part, b.f) for b in both if (part := b.interval.positive_part())]

    @cached_property
    def support(self) -> Point | None:
        """The least R such that F vanishes outside [−R, R], if there is one."""
        ends = [branch.interval.end for branch in self.folded]
        return None if None in ends else max(filter(None, ends), default=ORIGIN)

    def value(self, x: Fraction | arb) -> acb:
        return sum((branch.value(x) for branch in self.branches), acb(0))

    def integral_tail(self, start: float, growth: arb) -> arb:
        """∫ |F(±x)| e^(growth·x) dx over x ≥ start, for either sign; or ∞."""
        rate = self.steepness(start)
        margin = rational_ball(rate) - growth
        if not margin > 0:
            return arb.pos_inf()
        return self.supremum(arb(start), rate) * (-margin * start).exp() / margin

    def weighted_integral(
        self, branch: Branch, growth: arb, finite: Callable[[arb, arb], acb]
    ) -> acb:
        """`finite(start, end)` over a branch in x ≥ 0, where that integrates the branch against a
        weight of at most 2 e^(growth·x) for x ≥ 1. An unbounded branch is cut, and its tail added.
        """
        start, end = branch.interval.left(), branch.interval.end
        if end is not None:
            return finite(start.ball(), end.ball())
        reach = float(start) + 1
        while reach < _FARTHEST and not self.integral_tail(reach, growth) < self.tolerance:
            reach *= 1.125
        head = finite(start.ball(), arb(reach))
        # A branch may hold both F(x) and F(−x).
        return head + disc(4 * self.integral_tail(reach, growth))

    def finite_part(self) -> acb:
        """The archimedean term as −F(0) log 2π − PF ∫ F(x) K(|x|) dx."""

        def part(branch: Branch) -> acb:
            def finite(start: arb, end: arb) -> acb:
                if branch.interval.start == ORIGIN:
                    return quadrature.finite_part(branch.f, end, self.tolerance)
                return quadrature.kernel_integral(branch.f, start, end, self.tolerance)

            return self.weighted_integral(branch, arb(-0.5), finite)

        return -sum(map(part, self.folded), acb(0))

    def prime_sum(self, last: int, work: Workspace) -> acb:
        """The prime term over q ≤ last."""
        total = acb(0)
        for branch in _merged(self.folded):
            first, stop = branch.interval.integers(last)
            total += weighted_sum(branch.f, first, stop or 0, self.tolerance, work)
            total += branch.end_corrections(last)
        return total

    def prime_within(self, reach: float, work: Workspace) -> acb:
        """The whole prime term, for an F that is negligible beyond `reach`."""
        # The factor 4 keeps the tail far below even a first term that is itself tiny.
        last = min(4 * math.ceil(math.exp(reach)), MAX_CUTOFF)
        return self.prime_sum(last, work) + disc(self.prime_tail(last))

    def prime_tail(self, last: int) -> arb:
        """|Σ Λ(q) q^(−1/2) G(log q)| over q > last ≥ 3."""
        end = None if self.support is None else self.support.last_integer()
        if end is not None and end <= last:
            return arb(0)
        log = arb(last).log()
        rate = self.steepness(float(log))
        bound = self.supremum(log.lower(), rate) * prime_tail_factor(last, rate - HALF)
        if end is None:
            return bound
        # Λ(q) ≤ log end, and the q^(−1/2) add up to less than their integral.
        weights = 2 * arb(end).log() * (end - last) / (arb(end).sqrt() + arb(last).sqrt())
        return bound.min(2 * self.supremum(log.lower(), Fraction(0)) * weights)


def prime_tail_factor(last: int, b: Fraction) -> arb:
    """2 Σ_{n>last} Λ(n) n^(−1−b) is at most this, for last ≥ 3 (eq:prime-tail-bound)."""
    log, exponent = arb(last).log(), rational_ball(b)
    return 2 * (-exponent * log).exp() * (log + 1 / exponent) / exponent


def exponential_steepness(rate: Fraction, degree: int, start: float) -> Fraction:
    """`steepness` for x^degree e^(−rate·x): near its slope at `start`, and below the rate."""
    return rate - min((rate - HALF) / 2, Fraction(degree + 1) / Fraction(max(start, 1)))
