"""Accounts for the numbers in the lines above the data."""

import re
from collections.abc import Sequence
from fractions import Fraction

from ..._base import arguments
from . import cells, names
from .lines import Line

LONG_DECIMAL = re.compile(r"(?<![\d.,])(?<!arXiv[ :])\d++[.,]\d{4,}+")
_SETTING = re.compile(r"\s*+([^\d=:]{1,40}+)[=:]\s*+[\d.eE+-]++\s*+")
_BASE = r"(10\^\d\d?+|\d(?:\.\d++)?e\+?\d\d?+|\d{1,3}(?:[, ]\d{3})++|\d{4,99}+(?:\.\d{1,99}+)?+)"
_GAMMA = r"(?:gamma|γ|\bt|im\(rho\))(?:_?[nkj])?"
_OFFSET = re.compile(
    rf"(?:{_GAMMA} *+[-−–] *+|(?:{_GAMMA}|heights?|ordinates?|zeros?) minus |\badd "
    rf"|{_GAMMA} *+= *+(?=[\d,^]++ *+\+)|\b(?:offsets?|base)(?: height| from| is)? *+[=:]? *+"
    rf"|relative to (?:t *+= *+)?){_BASE}(?!\d| (?:zeros|values|digits|rows))",
    re.IGNORECASE,
)
_UNREAD_OFFSET = re.compile(
    r"(?:offset|subtract|shifted|(?:gamma|γ|height|ordinate)s? *+[-−+]).{0,40}?\d{6}(?!\d*+ zeros)"
    r"|\b(?:t|gamma|γ)_?0 *+= *+(?:\d{6}|10\^|\de\+?\d)",
    re.IGNORECASE,
)


def is_setting(line: Line) -> bool:
    """Whether this is like "L = 3.3", which names its number as something other than a zero."""
    found = _SETTING.fullmatch(line.text)
    return bool(found and names.role_of(found[1]) not in names.ORDINATE_ROLES)


def stated_base(line: Line) -> Fraction | None:
    """The height in a title such as Odlyzko's "Values of gamma - 267653395647"."""
    if not (found := _OFFSET.search(f"{line.text} {line.comment}")):
        return None
    return arguments.exact(re.sub("[, ]", "", found[1]).replace("10^", "1e"), "the base")


def is_example(line: Line, base: Fraction) -> bool:
    """Whether this shows a whole zero, 1/2 + iγ, to explain the offsets from `base` below it."""
    if not base or "i" not in line.text.lower():
        return False
    return any(
        int(x) >= base for x in re.findall(r"(?<![\d.])\d{1,99}", line.text.replace(",", ""))
    )


def base_of(titles: Sequence[Line]) -> Fraction:
    """The height from which the values are offsets, or 0."""
    stated = {base: line for line in titles if (base := stated_base(line))}
    unread = [line for line in titles if _UNREAD_OFFSET.search(f"{line.text} {line.comment}")]
    if len(stated) > 1 or (unread and not stated):
        raise [*unread, *stated.values()][-1].fault(
            "the values may be offsets: state their base once, as 'gamma - BASE', or delete this"
        )
    return next(iter(stated), Fraction(0))


def refuse_lost_ordinates(titles: Sequence[Line], height: Fraction) -> None:
    """Stops at a title with a number that could precede `height`, the first value below it.

    To drop a damaged row as a title would renumber all the zeros.
    """
    for title in titles:
        values = map(cells.value_of, LONG_DECIMAL.findall(title.text))
        if not is_setting(title) and any(value and 1 < value[0] < height for value in values):
            raise unreadable(title)


def unreadable(title: Line) -> ValueError:
    return title.fault("this row has no readable ordinate; if it is a title, put # before it")
