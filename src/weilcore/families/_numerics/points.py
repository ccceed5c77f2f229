"""Exact points of the real line, and the affine maps that move them."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb, fmpz

from ..._base.arguments import rational_ball
from ..._base.escalation import floor_of, sign_of
from ..._base.length import Length
from ..._base.precision import working_precision


@dataclass(frozen=True)
class Point:
    """rational + multiple·log(base).

    The base is a rational above 1 and no power of another, or is 1 when the multiple is 0. Since
    e^r is transcendental for rational r ≠ 0, two points are then equal only if their fields are.
    """

    rational: Fraction = Fraction(0)
    multiple: Fraction = Fraction(0)
    base: int | Fraction = 1

    @classmethod
    def log(cls, value: int | Fraction) -> "Point":
        """The logarithm of a rational that is at least 1."""
        if value == 1:
            return cls()
        top, bottom, power, k = fmpz(value.numerator), fmpz(value.denominator), 1, 2
        while k < top.bit_length() and top.is_perfect_power():
            if top.root(k) ** k == top and bottom.root(k) ** k == bottom:
                top, bottom, power = top.root(k), bottom.root(k), power * k
            else:
                k += 1
        return cls(multiple=Fraction(power), base=Fraction(int(top), int(bottom)))

    @classmethod
    def at(cls, length: Length) -> "Point":
        return cls(length.L) if length.L is not None else cls.log(length.cutoff or 1)

    def __mul__(self, factor: Fraction | int) -> "Point":
        return Point(self.rational * factor, self.multiple * factor, self.base if factor else 1)

    def __neg__(self) -> "Point":
        return self * -1

    def __add__(self, offset: Fraction) -> "Point":
        return Point(self.rational + offset, self.multiple, self.base)

    def __lt__(self, other: "Point") -> bool:
        return self != other and sign_of(lambda: self.ball() - other.ball()) < 0

    def __float__(self) -> float:
        with working_precision(64):
            return float(self.ball())

    def ball(self) -> arb:
        logarithm = Length(cutoff=self.base).ball()
        return rational_ball(self.rational) + rational_ball(self.multiple) * logarithm

    def exact_integer(self) -> int | None:
        """e^self, if that is an integer."""
        if self.rational or self.multiple < 0 or self.multiple.denominator != 1:
            return None
        return self.base.numerator**self.multiple.numerator if self.base.denominator == 1 else None

    def last_integer(self) -> int:
        """The largest integer q ≥ 0 with log q ≤ self."""
        return self.exact_integer() or floor_of(lambda: self.ball().exp())


ORIGIN = Point()


@dataclass(frozen=True)
class Interval:
    """The points from `start` to `end`, where None is −∞ or ∞."""

    start: Point | None
    end: Point | None

    def positive_part(self) -> "Interval | None":
        """The part in x ≥ 0, unless it has no length."""
        if self.end is not None and not self.end > ORIGIN:
            return None
        return Interval(ORIGIN if self.start is None else max(self.start, ORIGIN), self.end)

    def left(self) -> Point:
        """The start of an interval that is known to have one."""
        assert self.start is not None
        return self.start

    def integers(self, last: int | None) -> tuple[int, int | None]:
        """The first and last integers q ≤ `last` with start < log q ≤ end; None is ∞."""
        if self.end is not None:
            own = self.end.last_integer()
            last = own if last is None else min(own, last)
        return self.left().last_integer() + 1, last


@dataclass(frozen=True)
class Placement:
    """The map y ↦ shift + scale·y, which carries f to x ↦ f((x − shift)/scale)."""

    scale: Fraction = Fraction(1)
    shift: Fraction = Fraction(0)

    def then(self, outer: "Placement") -> "Placement":
        return Placement(outer.scale * self.scale, outer.scale * self.shift + outer.shift)

    def image(self, interval: Interval) -> Interval:
        ends = [
            None if point is None else point * self.scale + self.shift
            for point in (interval.start, interval.end)
        ]
        return Interval(*(ends if self.scale > 0 else ends[::-1]))


MIRROR = Placement(Fraction(-1))
