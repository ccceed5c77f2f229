"""Finds the sums, means and counts that close a table with no label that says so."""

import re
from collections.abc import Sequence
from fractions import Fraction

from . import cells
from .columns import WAY_OUT
from .lines import Line

LAST_ROWS = 9
_LEAST_ROWS, _SAMPLE = 3, 1000
_WORDS = re.compile(r"[^\W\d_]{2,}+")


def _doubt(heights: Sequence[Fraction], k: int, is_reworded: bool) -> str | None:
    """Why heights[k] is unlike the rising values above it, if it is."""
    value, above = heights[k], heights[max(0, k - _SAMPLE) : k]
    if above[-1] < value < above[-1] + above[-2] or not cells.is_ascending(above):
        return None
    is_short = 1000 * value.denominator < min(x.denominator for x in above[-_LEAST_ROWS:])
    if is_short or value.denominator >= 1000:
        total = sum(heights[:k])
        for name, summary in (("sum", total), ("mean", Fraction(total, k))):
            if abs(summary - value) * min(value.denominator, 10**9) <= 1 and value not in above:
                return f"this is the {name} of the values above it"
    if value < above[-1] and (is_short or is_reworded):
        return "this breaks the order and the form of the rows above it, and may sum them up"
    return None


def refuse_summaries(heights: Sequence[Fraction], last_lines: Sequence[Line]) -> None:
    """Stops at a summary among the last of `heights`, which were read from `last_lines`."""
    wordings = [_WORDS.findall(line.text) for line in last_lines]
    for j, line in enumerate(last_lines):
        k = len(heights) - len(last_lines) + j
        if j and k >= _LEAST_ROWS and (doubt := _doubt(heights, k, wordings[j] != wordings[j - 1])):
            raise line.fault(f"{doubt}: remove it, or keep it and {WAY_OUT}")
