"""Spectral parameters z = γ + iη, held as given so that they serve at any precision."""

import numbers
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import acb, arb

from ..._base import arguments
from ..._base.precision import working_precision
from ..._base.text import rational_text
from . import notation

MAX_ORDINATES = 10**7
# Each bit of γ's size is a bit lost in sin(Lγ/2), and sin(Lz/2) grows like e^(Lη/2).
MAX_HEIGHT = 10**100
_MAX_OFFSET = 1000
_COARSE = 64

Real = Fraction | arb


@dataclass(frozen=True)
class Quartet:
    """The exact ordinate real + i·imag of a zero off the line. It stands for ±z and ±z̄.

    >>> from fractions import Fraction
    >>> from weilcore import zeroside
    >>> print(zeroside.Quartet(Fraction(5), Fraction(1, 4)))
    5+0.25i
    """

    real: Fraction
    imag: Fraction

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def __str__(self) -> str:
        sign = "-" if self.imag < 0 else "+"
        return f"{rational_text(self.real)}{sign}{rational_text(abs(self.imag))}i"


def real_number(value: Any, name: str) -> Real:
    """`value` as a rational, unless it is a ball with a radius."""
    if isinstance(value, arb) and not arguments.ball(value, name).is_exact():
        return value
    return arguments.exact(value, name)


def as_ball(value: Real) -> arb:
    return value if isinstance(value, arb) else arguments.rational_ball(value)


def is_zeta_zero_form(real: Real, imag: Real) -> bool:
    """Whether this is plainly ρ = β + iγ, in the critical strip, rather than z = γ + iη."""
    return bool(real > 0 and real < 1 and (imag > 1 or imag < -1))


@dataclass(frozen=True, eq=False)
class Ordinate:
    real: Real
    imag: Real = Fraction(0)

    @classmethod
    def anywhere(cls, value: Any, name: str) -> "Ordinate":
        """Any point of the plane."""
        parts: tuple[Any, Any]
        if isinstance(value, str):
            parts = notation.number(value) or (value, 0)
        elif isinstance(value, acb | Quartet) or (
            isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
        ):
            parts = arguments.complex_parts(value)
        else:
            parts = value, 0
        point = cls(real_number(parts[0], name), real_number(parts[1], name))
        if not (point.real < MAX_HEIGHT and point.real > -MAX_HEIGHT):
            raise ValueError(f"{name} must be below {MAX_HEIGHT:.0e} in size")
        if not (point.imag <= _MAX_OFFSET and point.imag >= -_MAX_OFFSET):
            raise ValueError(f"{name} must have an imaginary part of at most {_MAX_OFFSET}")
        return point

    @classmethod
    def parse(cls, value: Any, name: str) -> "Ordinate":
        """The ordinate of a zero: it stands for −z too, so it must have γ > 0."""
        point = cls.anywhere(value, name)
        if not point.real > 0:
            raise ValueError(
                f"{name} must be positive, not {point}: each ordinate stands for its negative too"
            )
        if is_zeta_zero_form(point.real, point.imag):
            raise ValueError(
                f"{name} = {point} looks like a zero ρ = β + iγ: give γ, or γ + i(β − 1/2)"
            )
        return point

    @property
    def is_real(self) -> bool:
        return isinstance(self.imag, Fraction) and self.imag == 0

    @property
    def dimension(self) -> int:
        """Its share of the matched N: half the number of points that it stands for."""
        return 1 if self.is_real else 2

    @property
    def identity(self) -> object:
        """Equal for two ordinates only if they are proved to stand for the same points."""
        if isinstance(self.real, Fraction) and isinstance(self.imag, Fraction):
            return self.real, abs(self.imag)
        return object()

    def midpoint(self) -> "Ordinate":
        parts = (x.mid() if isinstance(x, arb) else x for x in (self.real, self.imag))
        return Ordinate(*(arguments.exact(x, "an ordinate") for x in parts))

    def ball(self) -> Any:
        """At the working precision: an arb if it is real, and an acb otherwise."""
        real = as_ball(self.real)
        return real if self.is_real else acb(real, as_ball(self.imag))

    def __str__(self) -> str:
        with working_precision(_COARSE):
            return str(self.ball().mid().str(12, radius=False))


def parse_ordinates(values: Any, name: str = "ordinates") -> list[Ordinate]:
    items = arguments.sequence(values, name, MAX_ORDINATES)
    if not items:
        raise ValueError(f"{name} must not be empty")
    return [Ordinate.parse(item, f"{name}[{k}]") for k, item in enumerate(items)]


def parse_weights(values: Any, count: int) -> list[Real]:
    """A positive multiplicity for each of `count` ordinates; None means 1 for each."""
    if values is None:
        return [Fraction(1)] * count
    items = arguments.sequence(values, "weights", MAX_ORDINATES)
    if len(items) != count:
        raise ValueError(f"there are {count} ordinates but {len(items)} weights")
    weights = [real_number(item, f"weights[{k}]") for k, item in enumerate(items)]
    for k, weight in enumerate(weights):
        if not weight > 0:
            raise ValueError(f"weights[{k}] must be positive, not {arguments.shown(items[k])}")
    return weights
