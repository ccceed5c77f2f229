"""The file of a finished range of primes: its plan, and its exact moments."""

import base64
import re
from dataclasses import dataclass

from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.prime_powers import Interval, PrimePowers
from .._base import arguments
from .._native import primes as kernel
from .envelope import Content, Format

_NAME = re.compile(r"{0}-{0}-b{0}-f{0}-m{0}-u{0}\.json".format("([1-9][0-9]{0,19})"))
_PLAN = ("bits", "frequency", "modes", "uses")
_WORD = 2**64 - 1


@dataclass(frozen=True)
class Range:
    """The integers first..last, and the plan by which their primes are gathered."""

    first: int
    last: int
    plan: Plan

    @property
    def width(self) -> int:
        return self.last - self.first + 1

    def file_name(self) -> str:
        """It says enough to choose among files without opening them."""
        plan = "-".join(f"{name[0]}{getattr(self.plan, name)}" for name in _PLAN)
        return f"{self.first}-{self.last}-{plan}.json"

    @classmethod
    def named(cls, file_name: str) -> "Range | None":
        if (match := _NAME.fullmatch(file_name)) is None:
            return None
        first, last, bits, frequency, modes, uses = map(int, match.groups())
        return cls(first, last, Plan(bits, frequency, modes, uses=uses)) if first <= last else None


Gathered = tuple[Range, PrimePowers]


def encode_range(span: Range, count: int, direct: tuple[Interval, ...]) -> Content:
    """What a range's file holds beside its moments, whatever the L-function."""
    return {
        "first": span.first,
        "last": span.last,
        "plan": {name: getattr(span.plan, name) for name in _PLAN},
        "count": count,
        "direct": direct,
    }


def decode_range(content: Content, most_direct: int) -> tuple[Range, tuple[Interval, ...]]:
    """The range and its direct intervals. The count is checked against the moments."""
    first = arguments.integer(content["first"], "first", 1, _WORD)
    last = arguments.integer(content["last"], "last", first, _WORD)
    bits, frequency, modes, uses = (
        arguments.integer(content["plan"][name], name, 1, _WORD) for name in _PLAN
    )
    direct, previous = [], max(first, 2) - 1
    for low, high in arguments.sequence(content["direct"], "direct", most_direct):
        low = arguments.integer(low, "the start of a direct interval", previous + 1, last)
        previous = arguments.integer(high, "the end of a direct interval", low, last)
        direct.append((low, previous))
    return Range(first, last, Plan(bits, frequency, modes, uses=uses)), tuple(direct)


def _encode(gathered: Gathered) -> Content:
    span, primes = gathered
    return {
        **encode_range(span, primes.count, primes.direct),
        "moments": base64.b64encode(primes.moments).decode(),
    }


def _decode(content: Content) -> Gathered:
    span, direct = decode_range(content, 64)
    serialized = base64.b64decode(content["moments"], validate=True)
    moments, in_moments = kernel.merged(serialized)
    count = arguments.integer(content["count"], "count", in_moments, span.width)
    return span, PrimePowers(span.first, span.last, count, direct, moments)


RANGE: Format[Gathered] = Format("weilcore.primes", 1, _encode, _decode)
