"""Checks that turn what users pass into plain values, or name the argument at fault."""

import numbers
import operator
import reprlib
import sys
from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from flint import acb, arb, arf, fmpq, fmpz

from . import limits

# An exact 10^e takes 3.3e bits, so an unbounded exponent would be a hang.
_MAX_DECIMAL_EXPONENT = 10**6
# Python turns decimal digits into a fraction in quadratic time, deaf to Ctrl-C.
_MAX_DECIMAL_DIGITS = limits.MAX_DIGITS + 1000
_MAX_BINARY_EXPONENT = 4 * _MAX_DECIMAL_EXPONENT


def shown(value: object) -> str:
    """A short form of `value` for an error message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # the interpreter refuses to print very long integers
        return "a number too long to print"


def integer(value: Any, name: str, least: int, most: int) -> int:
    """`value` as an int in [least, most]."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {shown(value)}")
    try:
        result = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {shown(value)}") from None
    if not least <= result <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {shown(result)}")
    return result


def flag(value: Any, name: str) -> bool:
    """`value` as a bool. Text such as "false" is refused, since it would count as true."""
    if isinstance(value, int) or type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {shown(value)}")


def choice(value: Any, name: str, options: Sequence[str]) -> str:
    """`value`, which must be one of `options`."""
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise ValueError(f"{name} must be one of {listed}, not {shown(value)}")
    return value


def sequence(value: Any, name: str, most: int) -> list[Any]:
    """The items of `value`, of which there may be at most `most`."""
    refusal = TypeError(f"{name} must be a sequence, not {shown(value)}")
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise refusal
    try:
        items = [item for _, item in zip(range(most + 1), value, strict=False)]
    except TypeError:
        raise refusal from None
    if len(items) > most:
        raise ValueError(f"{name} may have at most {most} items")
    return items


def size(N: Any) -> int:
    return integer(N, "N", 1, limits.MAX_N)


def precision(prec: Any, name: str = "prec") -> int:
    return integer(prec, name, limits.MIN_PREC, limits.MAX_PREC)


def digit_count(digits: Any, name: str = "digits") -> int:
    return integer(digits, name, 1, limits.MAX_DIGITS)


def thread_count(threads: Any) -> int:
    """The number of threads to use; None means every core."""
    if threads is None:
        return limits.cores()
    return integer(threads, "threads", 1, limits.MAX_THREADS)


def _from_decimal(value: Decimal, name: str) -> Fraction:
    if not value.is_finite():
        raise ValueError(f"{name} must be finite, not {value}")
    if abs(value.adjusted()) > _MAX_DECIMAL_EXPONENT:
        raise ValueError(f"{name} has a decimal exponent beyond ±{_MAX_DECIMAL_EXPONENT}")
    if len(value.as_tuple().digits) > _MAX_DECIMAL_DIGITS:
        raise ValueError(f"{name} may have at most {_MAX_DECIMAL_DIGITS} decimal digits")
    return Fraction(value)


def _from_text(text: str, name: str) -> Fraction:
    numerator, slash, denominator = text.partition("/")
    strict = Context(traps=[InvalidOperation])  # the caller's context is neither read nor flagged
    try:
        value = _from_decimal(Decimal(numerator, strict), name)
        return value / _from_decimal(Decimal(denominator, strict), name) if slash else value
    except (InvalidOperation, ZeroDivisionError):
        raise ValueError(f"{name} must be a number, not {shown(text)}") from None


def shortest_decimal(value: Any) -> str:
    """The fewest digits that identify a float. `str` would heed numpy's print options."""
    if isinstance(value, float):
        return float.__repr__(value)
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.floating):
        return str(numpy.format_float_scientific(value, unique=True, trim="-"))
    return str(value)


def _binary_parts(mantissa: Any, exponent: Any, name: str) -> tuple[int, int]:
    if abs(exponent) > _MAX_BINARY_EXPONENT:
        raise ValueError(f"{name} has a binary exponent beyond ±{_MAX_BINARY_EXPONENT}")
    return int(mantissa), int(exponent)


def _from_binary(mantissa: Any, exponent: Any, name: str) -> Fraction:
    mantissa, exponent = _binary_parts(mantissa, exponent, name)
    return mantissa * Fraction(2) ** exponent


def mpf_parts(value: Any, name: str) -> tuple[int, int]:
    """The mantissa and exponent of a finite real number of mpmath or gmpy2."""
    if not hasattr(value, "_mpf_"):
        raise TypeError(f"{name} must be a real number of mpmath, not {shown(value)}")
    if type(value).__name__.lstrip("_") == "constant":  # its value depends on mp.prec
        raise TypeError(f"{name} must be an exact number, not the mpmath constant {value!r}")
    negative, mantissa, exponent, _ = value._mpf_
    if not mantissa and value != 0:
        raise ValueError(f"{name} must be finite, not {value}")
    return _binary_parts(-mantissa if negative else mantissa, exponent if mantissa else 0, name)


def complex_parts(value: Any) -> tuple[Any, Any]:
    """The real and imaginary parts. gmpy2's would pass through its context, and may trap."""
    if type(value).__module__ == "gmpy2":
        with sys.modules["gmpy2"].context():
            return value.real, value.imag
    return value.real, value.imag


def _unwrapped(value: Any) -> Any:
    """The real number inside an array of no dimensions, or a complex number on the real axis."""
    if getattr(value, "shape", None) == () and not isinstance(value, numbers.Number):
        value = value[()]
    if isinstance(value, acb | numbers.Complex) and not isinstance(value, numbers.Real):
        real, imaginary = complex_parts(value)
        return real if imaginary == 0 else value
    return value


def exact(value: Any, name: str) -> Fraction:
    """`value` as an exact rational.

    A float, Python's or numpy's, means its shortest decimal. A number of mpmath, gmpy2 or flint
    means just the value that it holds.
    """
    value = _unwrapped(value)
    if isinstance(value, bool):
        raise TypeError(f"{name} must be a real number, not {value}")
    if isinstance(value, str):
        return _from_text(value, name)
    if isinstance(value, Decimal):
        return _from_decimal(value, name)
    if isinstance(value, numbers.Rational | fmpz | fmpq):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, arb | arf):
        held = arb(value)
        if not (held.is_finite() and held.is_exact()):
            raise ValueError(f"{name} must be exact and finite, not the ball {held.str(10)}")
        return _from_binary(*held.man_exp(), name)
    if hasattr(value, "_mpf_"):
        return _from_binary(*mpf_parts(value, name), name)
    if isinstance(value, numbers.Real):
        return _from_text(shortest_decimal(value), name)
    if hasattr(value, "__index__") and not hasattr(value, "shape"):
        return Fraction(operator.index(value))
    raise TypeError(f"{name} must be a real number, not {shown(value)}")


def rational_ball(value: Fraction | int) -> arb:
    """A ball around `value`, at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


def ball(value: Any, name: str) -> arb:
    """`value` as a finite ball: itself if it is one, or else at the working precision."""
    if not isinstance(value, arb) and not isinstance(value := _unwrapped(value), arb):
        return rational_ball(exact(value, name))
    if not value.is_finite():
        raise ValueError(f"{name} must be finite, not {value.str(10)}")
    for part in (value.mid(), value.rad()):
        if abs(part.man_exp()[1]) > _MAX_BINARY_EXPONENT + limits.MAX_PREC:
            raise ValueError(f"{name} has a binary exponent beyond ±{_MAX_BINARY_EXPONENT}")
    return value
