"""The file of a finished range of primes, with a forest for each value of a character."""

import base64
import re

from .._arithmetic.primes.plan import Plan
from .._arithmetic.primes.weighted import WeightedPowers
from .._base import arguments
from .._native import primes as kernel
from ..lfunctions import _labels
from ..lfunctions._function import LFunction
from .envelope import Content, Format
from .ranges import Range

_PLAN = ("bits", "frequency", "modes", "uses")
_WORD = 2**64 - 1

# The label of the L-function is a part of the key, so that a misplaced file is found out.
Gathered = tuple[tuple[str, Range], WeightedPowers]


def folder_name(lfunction: LFunction) -> str:
    """It is unlike the name of any range of ζ, and is the same on every file system."""
    return re.sub("[^-.0-9A-Za-z]+", "_", lfunction.name)[:40]


def _encode(gathered: Gathered) -> Content:
    (label, span), primes = gathered
    return {
        "lfunction": label,
        "first": span.first,
        "last": span.last,
        "plan": {name: getattr(span.plan, name) for name in _PLAN},
        "count": primes.count,
        "direct": primes.direct,
        "moments": [base64.b64encode(forest).decode() for forest in primes.moments],
    }


def _decode(content: Content) -> Gathered:
    lfunction = _labels.parse(str(content["lfunction"]))
    first = arguments.integer(content["first"], "first", 1, _WORD)
    last = arguments.integer(content["last"], "last", first, _WORD)
    bits, frequency, modes, uses = (
        arguments.integer(content["plan"][name], name, 1, _WORD) for name in _PLAN
    )
    direct, previous = [], max(first, 2) - 1
    for low, high in arguments.sequence(content["direct"], "direct", 128):
        low = arguments.integer(low, "the start of a direct interval", previous + 1, last)
        previous = arguments.integer(high, "the end of a direct interval", low, last)
        direct.append((low, previous))
    classes, texts = (
        lfunction._series.classes,
        arguments.sequence(content["moments"], "moments", 255),
    )
    if classes is None or len(texts) != classes.order:
        raise ValueError("moments must have a forest for each value of the character")
    merged = [kernel.merged(base64.b64decode(text, validate=True)) for text in texts]
    least = sum(size for _, size in merged)
    count = arguments.integer(content["count"], "count", least, last - first + 1)
    forests = tuple(forest for forest, _ in merged)
    span = Range(first, last, Plan(bits, frequency, modes, uses=uses))
    primes = WeightedPowers(lfunction, first, last, count, tuple(direct), forests)
    return (lfunction.name, span), primes


CHARACTER_RANGE: Format[Gathered] = Format("weilcore.character-primes", 1, _encode, _decode)
