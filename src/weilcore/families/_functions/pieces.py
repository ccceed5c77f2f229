"""From a user's description of a function to a test function."""

import math
import re
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from ..._base import arguments, limits
from ..._base.length import Length
from ..._base.precision import working_precision
from .._numerics import inputs
from .._numerics.points import Interval, Placement, Point
from .custom import Custom, Decay
from .function import Term, TestFunction, admitted
from .shape import Branch

_MAX_PIECES = 1000
_MAX_POWER = 8
_LOGARITHM = re.compile(r"(-?)log\(([^()]*)\)")
_CHECK_BITS = 128


def _end(value: Any, infinity: float) -> Point | None:
    if value is None or (isinstance(value, float) and value == infinity):
        return None
    if isinstance(value, str) and (match := _LOGARITHM.fullmatch(value)):
        return Point.at(Length.parse(None, match[2])) * (-1 if match[1] else 1)
    return Point(inputs.rational(value, "the end of a piece", -limits.MAX_L, limits.MAX_L))


def _branch(piece: Any) -> Branch:
    fields = arguments.sequence(piece, "a piece", 3)
    if len(fields) != 3 or not callable(fields[2]):
        raise TypeError(f"a piece must be (start, end, f), not {arguments.shown(piece)}")
    start, end = _end(fields[0], -math.inf), _end(fields[1], math.inf)
    if start is not None and end is not None and not start < end:
        raise ValueError(f"a piece must start before it ends, unlike {arguments.shown(piece)}")
    return Branch(Interval(start, end), fields[2])


def _positive(value: Any, name: str) -> Fraction:
    if (result := arguments.exact(value, name)) <= 0:
        raise ValueError(f"{name} must be positive, not {arguments.shown(value)}")
    return result


def _decay(decay: Any) -> Decay:
    fields = arguments.sequence(decay, "decay", 3)
    if len(fields) < 2:
        raise ValueError("decay must be (M, c) or (M, c, p)")
    size, rate, power = (*fields, 1)[:3]
    return Decay(
        _positive(size, "the M of decay"),
        inputs.rational(rate, "the c of decay", Fraction(1, 10**6), 10**8),
        arguments.integer(power, "the p of decay", 1, _MAX_POWER),
    )


def custom(pieces: Any, *, decay: Any = None, J_2: Any = None) -> TestFunction:
    """A test function of your own, which is 0 outside its pieces.

    `pieces` lists triples (start, end, f) from left to right. An end is an exact number, text such
    as "log(13)" or "-log(12.5)", or None for an infinite one. `f(x: acb, analytic: bool)` is an
    integrand as for `flint.acb.integral`. Results are certified provided that:

    - f returns a ball that contains its value at every point of x, and is holomorphic near its
      closed interval. When `analytic` is true and f is not holomorphic on all of x, it returns a
      ball that is not finite. Poles see to that themselves, and branch cuts do not.
    - If `decay` = (M, c, p) is given, |F(x)| ≤ M exp(−c|x|^p) for every real x. Unbounded pieces
      need it. (M, c) means p = 1, and is the paper's (M_b, 1/2 + b). F′ must decay as Weil asks.
    - If `J_2` is given, F and F′ are continuous and ∫ e^(|x|/2) (|F| + |F′| + |F″|) dx ≤ J_2.
      Only the bounds of `truncation` rest on it.

    >>> from weilcore import families
    >>> f = families.custom([(-1, 1, lambda x, analytic: 1 - x * x)])
    >>> f.transform(0).real.str(5, radius=False)
    '1.3333'
    """
    branches = [_branch(piece) for piece in arguments.sequence(pieces, "pieces", _MAX_PIECES)]
    if not branches:
        raise ValueError("pieces must not be empty")
    for left, right in pairwise(branch.interval for branch in branches):
        if left.end is None or right.start is None or right.start < left.end:
            raise ValueError("the pieces must run from left to right, and not overlap")
    if decay is None and None in (branches[0].interval.start, branches[-1].interval.end):
        raise ValueError("a function with an unbounded piece needs a bound on its decay")
    build = partial(
        Custom,
        branches,
        None if decay is None else _decay(decay),
        None if J_2 is None else _positive(J_2, "J_2"),
    )
    term = admitted(Term(build))
    with working_precision(_CHECK_BITS):
        shape = build(Placement())
        shape.check_holomorphy()
        shape.check_decay()
    return TestFunction([term], "custom(...)")
