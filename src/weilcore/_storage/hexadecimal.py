"""Finite balls as exact text, such as "-0x1dp-8 +/- 0x3p-70"."""

import re
from typing import Any

from flint import arb

from .._base import limits
from .._base.arguments import shown

# The radius has at most 30 bits. Each part is an integer times a power of two.
_BALL = re.compile(r"(-?0x[0-9a-f]+)p(-?[0-9]{1,9}) \+/- (0x[0-9a-f]{1,8})p(-?[0-9]{1,9})")
_RADIUS_BITS = 30
_MAX_EXPONENT = 8 * limits.MAX_PREC


def as_text(ball: arb) -> str:
    parts = (part.man_exp() for part in (ball.mid(), ball.rad()))
    return " +/- ".join(f"{int(mantissa):#x}p{exponent}" for mantissa, exponent in parts)


def as_ball(text: Any, name: str) -> arb:
    match = _BALL.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        raise ValueError(f"{name} must be a ball in hexadecimal, not {shown(text)}")
    middle, radius = int(match[1], 16), int(match[3], 16)
    exponent, radius_exponent = int(match[2]), int(match[4])
    if max(abs(exponent), abs(radius_exponent), middle.bit_length()) > _MAX_EXPONENT:
        raise ValueError(f"{name} is out of range")
    if radius.bit_length() == _RADIUS_BITS:
        # python-flint rounds a full mantissa up by one; half a unit less rounds up to itself.
        radius, radius_exponent = 2 * radius - 1, radius_exponent - 1
    return arb(arb((middle, exponent)), (radius, radius_exponent))
