"""The data of an L-function."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from copy import copy
from fractions import Fraction
from typing import Any

from flint import acb, arb

from .._base import arguments, limits
from .._base.precision import working_precision
from . import _numbers
from ._numbers import Exact
from ._series import Number, Series, runs_of
from ._user_factors import Rule
from ._zeros import Supplied, SuppliedZeros, Zeros

MAX_CONDUCTOR = 10**100
_MAX_DEGREE, _MAX_WEIGHT, _MAX_SHIFT, _MAX_NAME = 64, 1000, 10**4, 80


def _shift(value: Any, name: str) -> Exact:
    shift = _numbers.exact(value, name)
    if not (-0.5 < shift.real <= _MAX_SHIFT and -_MAX_SHIFT <= shift.imag <= _MAX_SHIFT):
        raise ValueError(
            f"{name} must have a real part above −1/2 and parts of at most {_MAX_SHIFT}, "
            f"not {arguments.shown(value)}"
        )
    return shift


def _supplied(value: Any, name: str) -> Supplied:
    if isinstance(value, arb):
        ball = arguments.ball(value, name)
        return arguments.exact(ball.mid(), name), arguments.exact(ball.rad(), name)
    return arguments.exact(value, name), Fraction(0)


class LFunction:
    """The data of an L-function, in the analytic normalisation.

    conductor^(s/2)·∏ Γ_R(s + κ)·L(s), over the `gamma_shifts` κ, is symmetric about 1/2, and L has
    a pole of order `pole_order` at 1. `euler_factor(p)` lists the exact coefficients of 1/L_p in
    T = p^(−s), from the constant 1, in the normalisation whose centre is (weight + 1)/2. It may be
    a mapping from primes. Nothing checks that the data belong to a true L-function.

    >>> import weilcore
    >>> f = weilcore.lfunctions.LFunction(
    ...     conductor=3, gamma_shifts=[1], euler_factor=lambda p: [1, [0, -1, 1][p % 3]]
    ... )
    >>> print(weilcore.spectrum(12, cutoff=20, lfunction=f).mu[0].str(10, radius=False))
    8.039737156
    """

    _label: str | None = None  # of those in the catalogue
    _supplied: tuple[Supplied, ...] | None = None

    def __init__(
        self,
        *,
        conductor: int,
        gamma_shifts: Any,
        euler_factor: Callable[[int], Any] | Mapping[int, Any],
        pole_order: int = 0,
        weight: int = 0,
        name: str | None = None,
    ) -> None:
        self._conductor = arguments.integer(conductor, "conductor", 1, MAX_CONDUCTOR)
        listed = arguments.sequence(gamma_shifts, "gamma_shifts", _MAX_DEGREE)
        if not listed:
            raise ValueError("gamma_shifts must list at least one shift")
        self._gamma_shifts = tuple(_shift(x, f"gamma_shifts[{j}]") for j, x in enumerate(listed))
        self._pole_order = arguments.integer(pole_order, "pole_order", 0, _MAX_DEGREE)
        self._weight = arguments.integer(weight, "weight", 0, _MAX_WEIGHT)
        if name is None:
            name = f"degree {len(listed)}, conductor {self._conductor}"
        elif not (isinstance(name, str) and name.isprintable() and 0 < len(name) <= _MAX_NAME):
            raise ValueError(
                f"name must be 1 to {_MAX_NAME} printable characters, not {arguments.shown(name)}"
            )
        self._name = name
        self._series: Series = Rule(euler_factor, len(listed))

    @property
    def conductor(self) -> int:
        """The q of the factor q^(s/2)."""
        return self._conductor

    @property
    def gamma_shifts(self) -> tuple[Exact, ...]:
        """The exact κ of each factor Γ_R(s + κ). One that is not real has `real` and `imag`."""
        return self._gamma_shifts

    @property
    def pole_order(self) -> int:
        """The order of the pole at s = 1."""
        return self._pole_order

    @property
    def weight(self) -> int:
        """The w for which the Euler factors have their centre at (w + 1)/2."""
        return self._weight

    @property
    def name(self) -> str:
        """What tables and plots call it. For a built-in L-function, it is the label."""
        return self._name

    def with_zeros(self, ordinates: Any) -> "LFunction":
        """The same L-function, whose `errors` are taken against these ordinates.

        They are exact numbers or balls, in any order. Central zeros are ignored, and so are
        negative ordinates unless the data are complex. Nothing checks that they are zeros.

        >>> import weilcore
        >>> f = weilcore.lfunctions.ramanujan_delta().with_zeros(["9.222379399921102522243767"])
        >>> print(weilcore.spectrum(8, cutoff=20, count=1, lfunction=f).errors[0] < 1e-10)
        True
        """
        listed = arguments.sequence(ordinates, "ordinates", 2 * limits.MAX_N)
        found = [_supplied(x, f"ordinates[{j}]") for j, x in enumerate(listed)]
        return self._with(_supplied=tuple(sorted(x for x in found if abs(x[0]) > x[1])))

    def __repr__(self) -> str:
        zeros = "" if self._supplied is None else f", with {len(self._supplied)} zeros"
        return f"<LFunction: {self._name}{zeros}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LFunction) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self._name, self._series))

    def _with(self, **changes: Any) -> "LFunction":
        changed = copy(self)
        vars(changed).update(changes)
        return changed

    @property
    def _is_zeta(self) -> bool:
        return self._label == "zeta" and self._supplied is None

    @property
    def _real(self) -> bool:
        """Whether S commutes with n → −n. For a user's data, ask after `_up_to`."""
        shifts = self._gamma_shifts
        return self._series.real and Counter(shifts) == Counter(map(_numbers.conjugate, shifts))

    def _up_to(self, last: int) -> "LFunction":
        """As plain data that pickle, and that are equal only if all factors up to `last` are."""
        series = self._series.up_to(last)
        return self if series is self._series else self._with(_series=series)

    def _shifts(self) -> list[acb]:
        """At the working precision."""
        return [acb(_numbers.ball(shift)) for shift in self._gamma_shifts]

    def _coefficients(self, last: int, prec: int, threads: int) -> tuple[list[int], list[Number]]:
        """The integers m ≤ last whose Λ(m) may not be 0, ascending, and those Λ(m)."""
        series, wide = self._series.up_to(last), prec + last.bit_length()
        parts: dict[int, list[arb]] = defaultdict(lambda: [arb(0), arb(0)])
        for run in runs_of(2, last, [(2, last)]):
            for imaginary in (False,) if series.real else (False, True):
                for batch in series.terms(run, self._weight, imaginary, wide, threads):
                    for m, value in zip(*batch, strict=True):
                        parts[m][imaginary] = value
        integers = sorted(parts)
        with working_precision(wide):
            return integers, [parts[m][0] if series.real else acb(*parts[m]) for m in integers]

    def _supplied_sides(self) -> tuple[list[Supplied], list[Supplied]]:
        """The positive ordinates and the negative ones, each from the centre outward."""
        listed = self._supplied or ()
        return [x for x in listed if x[0] > 0], [x for x in reversed(listed) if x[0] < 0]

    def _require_zeros(self, count: int) -> None:
        if self._supplied is None:
            return
        positive, negative = map(len, self._supplied_sides())
        if positive < count or (negative < count and not self._real):
            held = f"{positive} positive" + ("" if self._real else f" and {negative} negative")
            raise ValueError(f"count is {count}, but the zeros supplied are only {held} ordinates")

    def _zeros(self, above: int, below: int, threads: int) -> Zeros | None:
        """That many on each side of the centre, or None if none are known."""
        if self._supplied is None:
            return self._series.zeros(above, below, threads)
        positive, negative = self._supplied_sides()
        return SuppliedZeros(positive[:above] + negative[:below])
