"""The file of a finished range of primes, with a forest for each value of a character."""

import base64
import re

from .._arithmetic.primes.weighted import WeightedPowers
from .._base import arguments
from .._native import primes as kernel
from ..lfunctions import _labels
from ..lfunctions._function import LFunction
from .envelope import Content, Format
from .ranges import Range, decode_range, encode_range

# The label of the L-function is a part of the key, so that a misplaced file is found out.
Gathered = tuple[tuple[str, Range], WeightedPowers]


def folder_name(lfunction: LFunction) -> str:
    """It is unlike the name of any range of ζ, and is the same on every file system."""
    return re.sub("[^-.0-9A-Za-z]+", "_", lfunction.name)[:40]


def _encode(gathered: Gathered) -> Content:
    (label, span), primes = gathered
    return {
        "lfunction": label,
        **encode_range(span, primes.count, primes.direct),
        "moments": [base64.b64encode(forest).decode() for forest in primes.moments],
    }


def _decode(content: Content) -> Gathered:
    lfunction = _labels.parse(str(content["lfunction"]))
    span, direct = decode_range(content, 128)
    classes, texts = (
        lfunction._series.classes,
        arguments.sequence(content["moments"], "moments", 255),
    )
    if classes is None or len(texts) != classes.order:
        raise ValueError("moments must have a forest for each value of the character")
    merged = [kernel.merged(base64.b64decode(text, validate=True)) for text in texts]
    least = sum(size for _, size in merged)
    count = arguments.integer(content["count"], "count", least, span.width)
    forests = tuple(forest for forest, _ in merged)
    primes = WeightedPowers(lfunction, span.first, span.last, count, direct, forests)
    return (lfunction.name, span), primes


CHARACTER_RANGE: Format[Gathered] = Format("weilcore.character-primes", 1, _encode, _decode)
