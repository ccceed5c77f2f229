"""Arguments to balls, and balls to mpmath numbers of a stated precision."""

import math
from collections.abc import Callable
from typing import Any

from flint import acb, arb

from .._base import arguments, limits
from .._base.length import Length
from .._base.precision import working_precision
from .._interop.multiprecision import as_mpf

GUARD = 64
LEAST_DPS = 15


def bits(dps: Any, least: int = LEAST_DPS) -> int:
    """The precision that mpmath gives to `dps` digits."""
    from mpmath.libmp import dps_to_prec

    return int(dps_to_prec(arguments.integer(dps, "dps", least, limits.MAX_DIGITS)))


def mpmath_bits() -> int:
    """mpmath's precision, for the functions whose signature has no `dps`."""
    from mpmath import mp

    return arguments.precision(mp.prec, "mpmath.mp.prec")


def length_of(c: Any) -> Length:
    """L = log c, for an exact real c ≥ 2."""
    cutoff = arguments.exact(c, "c")
    if not 2 <= cutoff <= limits.MAX_CUTOFF:
        raise ValueError(f"c must be from 2 to {limits.MAX_CUTOFF}, not {arguments.shown(c)}")
    return Length.parse(None, cutoff)


def binary(value: Any, name: str, prec: int) -> arb:
    """An exact ball. Floats and mpmath numbers keep every bit; decimals round to `prec` bits."""
    from mpmath import mp

    if isinstance(value, mp.constant):
        value = value(prec=prec)
    if isinstance(value, float) and math.isfinite(value):
        return arb(float(value))
    rational = arguments.exact(value, name)
    with working_precision(max(prec, rational.numerator.bit_length())):
        return arguments.rational_ball(rational).mid()


def positive(value: Any, name: str, prec: int) -> arb:
    """The same, for a number that must be above zero."""
    if not (result := binary(value, name, prec)) > 0:
        raise ValueError(f"{name} must be positive, not {arguments.shown(value)}")
    return result


def rounded(enclose: Callable[[], arb | acb], prec: int) -> Any:
    """The number that `enclose` encloses at any working precision, as an mpf or mpc.

    Each part has `prec` correct bits, to a unit in the last, or an error below 2^(−4·prec).
    The second case is there because no precision gives a correct bit of zero.
    """
    from mpmath import mp

    working, negligible = prec + GUARD, arb((1, -4 * prec - 2))
    while working <= limits.MAX_PREC:
        with working_precision(working):
            value = enclose()
        parts = [value.real, value.imag] if isinstance(value, acb) else [value]
        if value.is_finite() and all(
            x.rel_accuracy_bits() > prec + 8 or x.rad() < negligible for x in parts
        ):
            found = [as_mpf(arb(0) if x.contains(0) else x, prec) for x in parts]
            return found[0] if len(found) == 1 else mp.make_mpc(tuple(x._mpf_ for x in found))
        working *= 2
    raise ValueError(f"these arguments need more than {limits.MAX_PREC} bits")
