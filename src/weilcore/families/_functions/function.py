"""Test functions: sums of multiples of shapes, each dilated and shifted."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from flint import acb, arb

from ..._base import limits
from ..._base.arguments import rational_ball, shown
from ..._base.errors import UndecidedError
from ..._base.output import squared_modulus
from ..._base.precision import working_precision
from ..._base.text import rational_text
from .._numerics import inputs
from .._numerics.points import Placement, Point
from .shape import HALF, Shape

Factor = Callable[[], acb | arb]

_MAX_TERMS = 1000
_MAX_STRETCH = 1000
_ROUGH_BITS = 64


@dataclass(frozen=True)
class Term:
    """The product of some constant factors and a placed shape."""

    build: Callable[[Placement], Shape]
    factors: tuple[Factor, ...] = ()
    placement: Placement = Placement()  # noqa: RUF009 (frozen)
    hermitian: bool = False  # whether the shape has F(−x) = conj F(x) before it is placed

    def coefficient(self) -> acb:
        product = acb(1)
        for factor in self.factors:
            product *= factor()
        return product


class Combination:
    """A test function at the working precision."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self.parts = [(term.coefficient(), term.build(term.placement)) for term in terms]
        real_factors = all(c.imag.is_zero() for c, _ in self.parts)
        self.real = real_factors and all(shape.real for _, shape in self.parts)
        # Then G is real, and so are the terms of the formula and H on the real axis.
        self.real_terms = real_factors and all(
            shape.real or (term.hermitian and not term.placement.shift)
            for term, (_, shape) in zip(terms, self.parts, strict=True)
        )

    def linear(self, functional: Callable[[Shape], acb]) -> acb:
        return sum((c * functional(shape) for c, shape in self.parts), acb(0))

    def term(self, functional: Callable[[Shape], acb]) -> arb | acb:
        """A functional with real weights that sees only G, as a real ball if it is known to be."""
        value = self.linear(functional)
        return value.real if self.real_terms and value.imag.contains(0) else value

    def bound(self, seminorm: Callable[[Shape], arb]) -> arb:
        """An exact upper bound on a seminorm, from bounds for the shapes; it may be ∞."""
        total = sum((c.abs_upper() * seminorm(shape) for c, shape in self.parts), arb(0))
        return total.abs_upper() if total.is_finite() else arb.pos_inf()

    def known_bound(self, seminorm: Callable[[Shape], arb | None]) -> arb | None:
        """The same, or None if some shape has no bound."""
        total = self.bound(lambda shape: b if (b := seminorm(shape)) is not None else arb.nan())
        return total if total.is_finite() else None

    def pair(self, z: acb) -> arb | acb:
        """H(z) + H(−z), for real or imaginary z."""
        return self.term(lambda shape: shape.transform(z) + shape.transform(-z))


class TestFunction:
    """A function F in Weil's class, with F at a jump the mean of its two limits.

    Get one from `named` or `custom`. Sums, differences and constant multiples are test functions.
    A call f(x) gives a ball that contains F(x).

    >>> from weilcore import families
    >>> f = families.named("hermite_gaussian", n=0)
    >>> (3 * f - f)(0).str(5, radius=False)
    '2.0000'
    """

    __test__ = False  # for pytest, which collects by name
    __array_ufunc__ = None  # so that a numpy number times F reaches __rmul__

    def __init__(
        self,
        terms: Iterable[Term],
        label: str,
        autocorrelation: "Callable[[], TestFunction] | None" = None,
    ) -> None:
        self._terms, self._label, self._autocorrelation = tuple(terms), label, autocorrelation
        if len(self._terms) > _MAX_TERMS:
            raise ValueError(f"a sum may have at most {_MAX_TERMS} test functions")

    def __repr__(self) -> str:
        return self._label

    def __call__(self, x: Any, prec: int = 128) -> arb | acb:
        """F(x) at a real x, computed with `prec` bits."""
        point = inputs.real_argument(x, "x")
        with working_precision(inputs.precision(prec)):
            f = Combination(self._terms)
            value = f.linear(lambda shape: shape.value(point))
            return _finite(value.real if f.real else value, "F")

    def transform(self, z: Any, prec: int = 128) -> arb | acb:
        """A ball around H(z) = ∫ F(x) e^(izx) dx, where that converges, found with `prec` bits.

        >>> from weilcore import families
        >>> f = families.named("hermite_gaussian", n=0)
        >>> f.transform(0).str(5, radius=False)
        '1.7725'
        """
        argument = inputs.complex_number(z, "z")
        with working_precision(inputs.precision(prec)):
            f, point = Combination(self._terms), argument()
            for _, shape in f.parts:
                if shape.rate is not None and not abs(point.imag) < rational_ball(shape.rate):
                    raise ValueError(f"H(z) needs |Im z| < {rational_text(shape.rate)}")
            value = f.linear(lambda shape: shape.transform(point))
            symmetric = all(t.hermitian and not t.placement.shift for t in self._terms)
            real = f.real_terms and symmetric and point.imag.is_zero()
            return _finite(value.real if real or (f.real and point.real.is_zero()) else value, "H")

    def autocorrelation(self) -> "TestFunction":
        """F ∗ F̃, whose transform on the real axis is |H|², for the families that have one.

        >>> from weilcore import families
        >>> f = families.named("hermite_gaussian", n=0)
        >>> f.autocorrelation().transform(1).overlaps(f.transform(1) ** 2)
        True
        """
        if self._autocorrelation is None:
            raise ValueError(f"no closed form is known for the autocorrelation of {self}")
        return self._autocorrelation()

    def shifted(self, offset: Any) -> "TestFunction":
        """x ↦ F(x − offset).

        >>> from weilcore import families
        >>> f = families.named("hermite_gaussian", n=0)
        >>> f.shifted(3)(4).overlaps(f(1))
        True
        """
        shift = inputs.rational(offset, "offset", -limits.MAX_L, limits.MAX_L)
        label = f"{self}.shifted({rational_text(shift)})"
        return self._placed(Placement(shift=shift), label, self._autocorrelation)

    def dilated(self, factor: Any) -> "TestFunction":
        """x ↦ F(x/factor). The factor −1 reflects.

        >>> from weilcore import families
        >>> f = families.named("hermite_gaussian", n=0)
        >>> f.dilated(2)(2).overlaps(f(1))
        True
        """
        scale = inputs.rational(factor, "factor", -_MAX_STRETCH, _MAX_STRETCH)
        label = f"{self}.dilated({rational_text(scale)})"
        return self._placed(
            Placement(scale), label, self._derived(lambda a: abs(scale) * a.dilated(scale))
        )

    def _derived(
        self, change: "Callable[[TestFunction], TestFunction]"
    ) -> "Callable[[], TestFunction] | None":
        return None if self._autocorrelation is None else lambda: change(self.autocorrelation())

    def _placed(
        self, outer: Placement, label: str, autocorrelation: "Callable[[], TestFunction] | None"
    ) -> "TestFunction":
        terms = [replace(term, placement=term.placement.then(outer)) for term in self._terms]
        return TestFunction(map(admitted, terms), label, autocorrelation)

    def _times(self, factor: Factor, text: str) -> "TestFunction":
        terms = (replace(term, factors=(*term.factors, factor)) for term in self._terms)
        square = partial(_squared_modulus, factor)
        autocorrelation = self._derived(lambda a: a._times(square, f"|{text}|²"))
        return TestFunction(terms, f"{text} * {self}", autocorrelation)

    def __mul__(self, constant: Any) -> "TestFunction":
        if isinstance(constant, TestFunction):
            return NotImplemented
        return self._times(inputs.complex_number(constant, "a factor"), _text(constant))

    __rmul__ = __mul__

    def __truediv__(self, constant: Any) -> "TestFunction":
        divisor = inputs.complex_number(constant, "a divisor")
        with working_precision(_ROUGH_BITS):
            if divisor().contains(0):
                raise ValueError("a divisor must not be 0")
        return self._times(lambda: 1 / divisor(), f"1/({_text(constant)})")

    def __neg__(self) -> "TestFunction":
        return self * -1

    def __add__(self, other: "TestFunction") -> "TestFunction":
        if isinstance(other, int) and other == 0:  # where the built-in sum starts
            return self
        if not isinstance(other, TestFunction):
            return NotImplemented
        return TestFunction(self._terms + other._terms, f"({self} + {other})")

    __radd__ = __add__

    def __sub__(self, other: "TestFunction") -> "TestFunction":
        return self + -other if isinstance(other, TestFunction) else NotImplemented


def terms_of(f: Any) -> tuple[Term, ...]:
    if not isinstance(f, TestFunction):
        raise TypeError(
            f"f must come from families.named or families.custom, not be a {type(f).__name__}"
        )
    return f._terms


def admitted(term: Term) -> Term:
    """`term`, unless it is outside Weil's class or the sizes that can be computed."""
    placement = term.placement
    if not Fraction(1, _MAX_STRETCH) <= abs(placement.scale) <= _MAX_STRETCH:
        raise ValueError(f"dilations must multiply to between 1/{_MAX_STRETCH} and {_MAX_STRETCH}")
    if abs(placement.shift) > limits.MAX_L:
        raise ValueError(f"shifts must add up to at most {limits.MAX_L}")
    with working_precision(_ROUGH_BITS):
        shape = term.build(placement)
    if shape.rate is not None and shape.rate <= HALF:
        raise ValueError(
            f"a function that decays like e^(-a|x|) with a = {rational_text(shape.rate)} is outside"
            " Weil's class: its pole and prime terms converge only for a > 1/2"
        )
    ends = (end for b in shape.folded for end in (b.interval.start, b.interval.end))
    if Point(Fraction(limits.MAX_L)) < max(filter(None, ends)):
        raise ValueError(f"the support and the joints must lie within |x| ≤ {limits.MAX_L}")
    return term


def _squared_modulus(factor: Factor) -> arb:  # pickles name it
    return squared_modulus(factor())


def _text(constant: Any) -> str:
    is_short = (
        type(constant) in (int, Fraction) and max(map(abs, constant.as_integer_ratio())) < 1e99
    )
    if is_short or type(constant) in (float, complex, str):
        return shown(constant)
    with working_precision(_ROUGH_BITS):  # other packages print as their global settings say
        return inputs.complex_number(constant, "a factor")().str(10, radius=False)


def _finite(value: arb | acb, name: str) -> arb | acb:
    if not value.is_finite():
        raise UndecidedError(f"{name} has no finite ball there, at this precision")
    return value
