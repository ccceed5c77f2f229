"""A user's function, known through ball evaluations of its pieces and a bound on its decay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice

from flint import acb, arb, ctx, fmpq, fmpz

from ..._arithmetic.zero_counting import inverse_power_tail
from ..._base.arguments import rational_ball, shown
from ..._base.balls import largest
from ..._base.errors import HypothesisError
from ..._base.precision import working_precision
from .._numerics import quadrature
from .._numerics.points import Placement
from .._numerics.quadrature import Holomorphic, disc
from .._numerics.workspace import Workspace
from .shape import Branch, Shape

_SAMPLES = 24
_CELLS = 64
_MAX_BISECTIONS = 40
_NEARBY = 2.0**-20
_UNITS = (1, 1j, -1, -1j)


@dataclass(frozen=True)
class Decay:
    """The claim that |f(x)| ≤ size·exp(−rate·|x|^power) for every real x."""

    size: Fraction
    rate: Fraction
    power: int

    def bound(self, distance: arb) -> arb:
        return rational_ball(self.size) * (-rational_ball(self.rate) * distance**self.power).exp()


def _checked(f: Holomorphic, scale: arb, shift: arb, x: acb, analytic: bool) -> acb:
    with working_precision(ctx.prec):  # undoes what the user's f does to FLINT's settings
        value = f((x - shift) / scale, analytic)
    if not isinstance(value, acb | arb | int | fmpz | fmpq):
        raise TypeError(
            f"a piece must return a ball, and returned the {type(value).__name__} {shown(value)}"
        )
    return acb(value)


def _samples(branch: Branch) -> Iterator[arb]:
    """Points inside a branch in x ≥ 0, from near its start to far out."""
    start, end = branch.interval.left().ball(), branch.interval.end
    for k in range(1, _SAMPLES):
        share = (arb(k) / _SAMPLES).sqrt() ** 5
        yield (start + share * (32 if end is None else end.ball() - start)).mid()


class Custom(Shape):
    def __init__(
        self,
        pieces: Sequence[Branch],
        decay: Decay | None,
        norm: Fraction | None,
        placement: Placement,
    ) -> None:
        self._decay, self._norm, self._placement = decay, norm, placement
        self._stretch = abs(placement.scale)
        self._scale, self._shift = map(rational_ball, (placement.scale, placement.shift))
        self.branches = [
            Branch(placement.image(p.interval), partial(_checked, p.f, self._scale, self._shift))
            for p in pieces
        ]
        if decay is not None and decay.power == 1:
            self.rate = decay.rate / self._stretch
        self.real = all(map(self._is_real, self.folded))

    @staticmethod
    def _is_real(branch: Branch) -> bool:
        # A holomorphic function that is real on a short interval is real on the whole one.
        first, second, *_ = _samples(branch)
        return branch(acb(second, 0) + arb(0, (second - first) / 2**20)).imag.is_zero()

    def magnitude(self) -> arb:
        values = [branch(acb(x)) for branch in self.folded for x in _samples(branch)]
        size = largest([arb(0), *(value.abs_upper() for value in values if value.is_finite())])
        return size if size > 0 else arb(1)

    def check_holomorphy(self) -> None:
        """Try the Cauchy–Riemann equations at some points, which abs(x) and x.real fail.

        If f is holomorphic and at most M within R of x, the sum of i^k f(x + i^k h) keeps only the
        Taylor terms of orders 3, 7, ..., and is at most 8M (h/R)³.
        """
        for branch in self.folded:
            for x in islice(_samples(branch), 0, None, _SAMPLES // 3):
                radius = ((x - branch.interval.left().ball()) * _NEARBY).mid()
                size = branch.f(x + disc(radius), True).abs_upper()
                turns = (unit * branch(x + acb(unit) * radius * _NEARBY) for unit in _UNITS)
                if abs(sum(turns, acb(0))) > 8 * size * _NEARBY**3:
                    raise HypothesisError(
                        f"a piece is not holomorphic at |x| = {float(x):.6g}; "
                        "in place of abs(x), use one piece on each side of 0"
                    )

    def check_decay(self) -> None:
        """Try the stated decay at some points. That can refute it, and cannot prove it."""
        if self._decay is None:
            return
        for x in (sign * x for b in self.folded for x in _samples(b) for sign in (1, -1)):
            if abs(self.value(x)) > self._decay.bound(abs((x - self._shift) / self._scale)):
                raise HypothesisError(f"the decay bound is false at x = {float(x):.6g}")

    def transform(self, z: acb) -> acb:
        def side(branches: Sequence[Branch], w: acb) -> acb:
            total = acb(0)
            for branch in branches:
                if part := branch.interval.positive_part():
                    finite = partial(self._fourier_integral, branch.f, 1j * w)
                    total += self.weighted_integral(Branch(part, branch.f), -w.imag, finite)
            return total

        return side(self.branches, z) + side([b.mirrored() for b in self.branches], -z)

    def _fourier_integral(self, f: Holomorphic, rate: acb, start: arb, end: arb) -> acb:
        return quadrature.integral(
            lambda x, analytic: f(x, analytic) * (rate * x).exp(), start, end, self.tolerance
        )

    def steepness(self, start: float) -> Fraction:
        if self.rate is not None:
            return self.rate
        if self._decay is None:
            return Fraction(1)
        distance = max(Fraction(0), Fraction(start) - abs(self._placement.shift)) / self._stretch
        slope = self._decay.rate * distance ** (self._decay.power - 1) / self._stretch
        return max(Fraction(1), slope)

    def supremum(self, start: arb, rate: Fraction) -> arb:
        growth = rational_ball(rate)
        if self._decay is None:
            return largest(_cell_supremum(branch, start, growth) for branch in self.folded)
        # With |x| ≤ |shift| + stretch·y, the logarithm of the bound is concave in y.
        stretch, power = abs(self._scale), self._decay.power
        peak = ((start - abs(self._shift)) / stretch).max(arb(0))
        if power > 1:
            stationary = rate * self._stretch / (power * self._decay.rate)
            peak = peak.max(rational_ball(stationary).root(power - 1))
        return self._decay.bound(peak) * (growth * (abs(self._shift) + stretch * peak)).exp()

    def sobolev_norm(self) -> arb | None:
        if self._norm is None or (self._stretch > 1 and self.support is None):
            return None
        # A derivative gains 1/stretch and dx gains stretch. Stretching raises the weight
        # e^(|y|/2) by e^((stretch − 1)|y|/2), where stretch·|y| ≤ support + |shift|.
        exponent = abs(self._shift)
        if self.support is not None and self._stretch > 1:
            exponent += rational_ball(1 - 1 / self._stretch) * (self.support.ball() + exponent)
        gain = max(self._stretch, 1 / self._stretch)
        return rational_ball(self._norm * gain) * (exponent / 2).exp()

    def zero_tail(self, height: arb) -> arb | None:
        norm = self.sobolev_norm()
        return None if norm is None else norm * inverse_power_tail(height, 2)

    def digamma_form(self, work: Workspace) -> acb:
        raise ValueError("the digamma form needs H in closed form, which a custom function lacks")

    def unsummed(self, last: int) -> arb:
        return arb(0) if self._decay is None else self.prime_tail(last)

    def prime(self, work: Workspace) -> acb:
        if self.support is not None and self._decay is None:
            return self.prime_sum(self.support.last_integer(), work)
        return self.prime_sum(work.last_prime, work) + disc(self.unsummed(work.last_prime))


def _cell_supremum(branch: Branch, start: arb, growth: arb) -> arb:
    """A bound on |f(x)| e^(growth·x) for x ≥ start in a bounded branch, by ball evaluation."""
    assert branch.interval.end is not None
    left, right = start.max(branch.interval.left().ball()), branch.interval.end.ball()
    if left > right:
        return arb(0)
    width = (right - left) / _CELLS
    cells = [(left + k * width, width, 0) for k in range(_CELLS)]
    bound = arb(0)
    while cells:
        left, width, depth = cells.pop()
        cell = left.union(left + width)
        if (value := branch(acb(cell))).is_finite():
            bound = bound.max(value.abs_upper() * (growth * cell.upper()).exp())
        elif depth < _MAX_BISECTIONS:
            cells += [(left + k * width / 2, width / 2, depth + 1) for k in (0, 1)]
        else:
            raise ValueError(f"a piece has no finite bound near |x| = {float(cell):.6g}")
    return bound
