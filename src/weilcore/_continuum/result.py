"""The proved intervals of one window, as users get them, and their forms as text and as JSON."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any

from flint import arb

from .._base import arguments
from .._base.length import HasLength, Length
from .._base.precision import working_precision
from .._base.text import html_table, rational_text, table
from .._native import limbs
from ..lfunctions import LFunction
from .window import PREC

_NAMES = ("least even", "second even", "least odd")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Continuum(HasLength):
    """The least eigenvalues of Weil's form on one window: the limits of those of S as N → ∞.

    `even` holds balls around the two least even eigenvalues, and `odd` one around the least odd
    one. The width of each is at most `tolerance` times the size of any number in it. The proofs
    took at most `core` modes at `precision` bits, and `modes` modes in all.

    >>> import weilcore
    >>> w = weilcore.continuum(cutoff=5)
    >>> print(w.positive, w.simple_and_even, 5e-18 < w.lambda1 < 6e-18)
    True True True
    """

    even: tuple[arb, arb]
    odd: tuple[arb]
    tolerance: Fraction
    lfunction: LFunction
    core: int
    modes: int
    precision: int
    _length: Length

    @property
    def lambda1(self) -> arb:
        """A ball around the least eigenvalue of all, which is the limit of `Spectrum.lambda1`."""
        even, odd = self.even[0], self.odd[0]
        with working_precision(PREC):
            return even if even < odd else odd if odd < even else even.min(odd)

    @property
    def positive(self) -> bool | None:
        """Whether the form is positive definite on this window, or None if neither is proved."""
        return True if self.lambda1 > 0 else False if self.lambda1 < 0 else None

    @property
    def simple_and_even(self) -> bool | None:
        """Whether the ground state is simple and even, or None if the balls do not decide."""
        (least, second), (odd,) = self.even, self.odd
        return True if least < second and least < odd else False if odd < least else None

    def __repr__(self) -> str:
        return "\n\n".join([_heading(self), table(_bound_rows(self)), table(_verdict_rows(self))])

    def _repr_html_(self) -> str:
        header, *rows = _bound_rows(self)
        return html_table(rows, header, _heading(self)) + html_table(_verdict_rows(self))

    def __reduce__(self) -> tuple[Callable[..., "Continuum"], tuple[Any, ...]]:
        plain = {each.name: getattr(self, each.name) for each in fields(self)}
        return _unpickled, (limbs.serialize([*plain.pop("even"), *plain.pop("odd")]), plain)


def _unpickled(balls: bytes, plain: dict[str, Any]) -> Continuum:
    least, second, odd = limbs.deserialize(balls)
    return Continuum(even=(least, second), odd=(odd,), **plain)


def _digits(found: Continuum) -> int:
    return 3 + math.ceil(-math.log10(found.tolerance))


def _times_L(found: Continuum, ball: arb) -> arb:
    with working_precision(PREC):
        return ball * found._length.ball()


def _ends(ball: arb, digits: int) -> list[str]:
    """In decimal, rounded outward."""
    middle, radius = (arguments.exact(part, "a bound") for part in (ball.mid(), ball.rad()))
    ends = (middle - radius, ROUND_FLOOR), (middle + radius, ROUND_CEILING)
    contexts = ((x, Context(digits, rounding, -(10**6), 10**6, traps=[])) for x, rounding in ends)
    return [f"{each.divide(x.numerator, x.denominator):.{digits - 1}e}" for x, each in contexts]


def _heading(found: Continuum) -> str:
    name = [] if found.lfunction._is_zeta else [found.lfunction.name]
    asked = [*name, str(found._length), f"tolerance {rational_text(found.tolerance)}"]
    return ", ".join(["N -> infinity", *asked, f"{found.modes} modes", f"{found.precision} bits"])


def _bound_rows(found: Continuum) -> list[list[str]]:
    digits = _digits(found)
    rows = [
        [name, *_ends(ball, digits), *_ends(_times_L(found, ball), digits)]
        for name, ball in zip(_NAMES, (*found.even, *found.odd), strict=True)
    ]
    return [["eigenvalue", "at least", "at most", "times L: at least", "at most"], *rows]


def _verdict_rows(found: Continuum) -> list[list[str]]:
    words = {True: "proved", False: "proved false", None: "undecided"}
    return [
        ["the form is positive on this window", words[found.positive]],
        ["its ground state is simple and even", words[found.simple_and_even]],
    ]


def as_json(found: Continuum) -> dict[str, Any]:
    """Plain data in which each ball is decimal text that still contains it."""

    def text(ball: arb) -> str:
        return ball.str(_digits(found) + 1, more=True)

    return {
        **found._length.keyword(),
        "lfunction": found.lfunction.name,
        "tolerance": rational_text(found.tolerance),
        "lambda1": text(found.lambda1),
        "L_lambda1": text(_times_L(found, found.lambda1)),
        "even": list(map(text, found.even)),
        "odd": list(map(text, found.odd)),
        "positive": found.positive,
        "simple_and_even": found.simple_and_even,
        **{name: getattr(found, name) for name in ("core", "modes", "precision")},
    }
