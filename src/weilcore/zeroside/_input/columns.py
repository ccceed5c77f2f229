"""Decides which columns hold the ordinates: the caller's choice, the header's, or the only one."""

import re
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from . import cells, names
from .lines import Line
from .names import Role
from .notation import Parts

Columns = dict[int, list[Parts]]  # a sample of each numeric column
WAY_OUT = "choose with column= or --column"
_HALF = Fraction(1, 2)
_TINY = Fraction(1, 10**5)
_LEAST_BETA = Fraction(1, 100)  # a smaller "sigma" is more likely an error


class Choice(NamedTuple):
    columns: tuple[int, ...]  # of the zero, or of its real and imaginary parts
    is_named: bool
    constants: tuple[int, ...] = ()  # the columns set aside because they do not change


def _with_partner(j: int, header: list[str], sample: Columns, first: Line) -> tuple[int, ...]:
    """Column j, with the column of the zero's other part if the header names one."""
    roles = [names.role_of(name) for name in header]

    def stem(k: int) -> set[str]:
        return set(names.words_of(header[k])) - set(roles[k].value.split())

    reals = [k for k, role in enumerate(roles) if role is Role.REAL]
    if roles[j] is Role.IMAGINARY:
        partners = [k for k in reals if stem(k) == stem(j)]
        partners = partners or [k for k in reals if names.is_plain(header[k])]
    elif roles[j] is not Role.GAMMA:
        return (j,)
    elif etas := [k for k, role in enumerate(roles) if role is Role.ETA]:
        return j, etas[0]
    else:
        partners = [k for k in reals if names.is_plain(header[k]) or stem(k) == stem(j)]
        if Role.IMAGINARY in roles:  # "re" and "im" beside "gamma" are parts of something else
            partners = [k for k in partners if not {"re", "real"} & {*names.words_of(header[k])}]
        betas = [real for k in partners for real, _ in sample.get(k, [])]
        # After γ, "sigma" may be its error and "real" a time.
        is_vague = any(k > j and not re.search("(?i)beta|β", header[k]) for k in partners)
        if not all(_LEAST_BETA < beta < 1 for beta in betas) or (is_vague and _HALF not in betas):
            name = names.listed([header[partners[0]]])
            raise first.fault(f"the column {name} may or may not be the zeros' β: {WAY_OUT}")
    if len(partners) > 1:
        raise first.fault(f"several columns may be the real part: {WAY_OUT}")
    return (*partners, j)


def _requested(column: str | int, header: list[str], width: int) -> int:
    found = names.matching(header, column) if isinstance(column, str) else []
    if not found and str(column).isdecimal() and len(str(column)) < 9:
        found = [int(column) - 1] if 1 <= int(column) <= width else []
    if len(found) != 1:
        known = f"its columns are {names.listed(header)}" if any(header) else "it has no header"
        raise ValueError(
            f"there is {'more than one' if found else 'no'} column {names.listed([str(column)])}: "
            f"{known}; give a name, or a position from 1 to {width}"
        )
    return found[0]


def _is_diagnostic(values: list[Parts], heights: list[Fraction], is_after: bool) -> bool:
    """Whether these are errors, gaps, or the small check values that lcalc prints after a zero.

    Short decimals may be η, and values within (0, 1) may be β, so those are left in doubt.
    """
    reals = [real for real, _ in values]
    gaps = [after - before for before, after in pairwise(heights)]
    for beside in (reals, reals[1:]):
        if len(gaps) > 1 and all(abs(x - y) < y / 1000 for x, y in zip(beside, gaps, strict=False)):
            return True
    size = max(map(abs, reals))
    is_long = max(x.denominator for x in reals) > 10**6
    return size < _TINY or (is_after and is_long and size < (1 if min(reals) < 0 else _HALF))


def _by_values(sample: Columns, first: Line) -> Choice:
    """The column that is left once the others are recognised."""
    left = dict(sample)

    def has_rival(j: int) -> bool:
        # Beside values below 1/2, whole numbers may be γ and the values η.
        return any(abs(x) + abs(y) > _HALF for k in left if k != j for x, y in left[k])

    constants = []
    for j, values in sample.items():
        is_constant = len(set(values)) == 1 and (len(values) > 1 or values[0][0] < 0)
        if is_constant and cells.is_integral(values) and has_rival(j):
            constants.append(j)
            del left[j]
        elif cells.is_index(values) and has_rival(j):
            del left[j]
    betas = [j for j in left if set(left[j]) == {(_HALF, 0)}][: len(left) > 1]
    for j in betas:
        del left[j]
    for j, values in left.items():
        heights = [max(real, abs(imag)) for real, imag in values]
        others = [_is_diagnostic(left[k], heights, k > j) for k in left if k != j]
        if not others or (cells.is_like_heights(values) and all(others)):
            return Choice((*betas, j), False, tuple(constants))
    listed = ", ".join(str(j + 1) for j in list(left)[:8])
    raise first.fault(f"any of the columns {listed} may hold the ordinates: {WAY_OUT}")


def _rivals(j: int, header: list[str], sample: Columns) -> list[int]:
    """The columns that look like ordinates, where the name of column j leaves room for doubt."""
    is_fitting = names.is_plain(header[j]) and cells.is_like_heights(sample.get(j, []))
    is_tiny = j in sample and all(abs(x) + abs(y) < _TINY for x, y in sample[j])
    if is_fitting or (names.is_certain(header[j]) and not is_tiny):
        return []
    return [
        k
        for k, name in enumerate(header)
        if k != j
        and names.role_of(name) in (Role.UNKNOWN, *names.ORDINATE_ROLES)
        and cells.is_like_heights(sample.get(k, []))
    ]


def choose(
    header: list[str], sample: Columns, width: int, first: Line, column: str | int | None
) -> Choice:
    if column is not None:
        j = _requested(column, header, width)
        try:
            return Choice(_with_partner(j, header, sample, first) if header[j:] else (j,), True)
        except ValueError:
            return Choice((j,), True)
    roles = dict(enumerate(map(names.role_of, header)))
    has_decimals = not all(map(cells.is_integral, sample.values()))

    def is_doubtful(j: int) -> bool:
        """The name "zero" may as well head the index, or a column of words."""
        is_vague = roles[j] in (Role.ZERO, Role.VALUE) and len(header) > 1
        if not is_vague or j not in sample:
            return is_vague and has_decimals
        return cells.is_index(sample[j]) or (has_decimals and cells.is_integral(sample[j]))

    usable = ["" if is_doubtful(j) else name for j, name in enumerate(header)]
    if any(header[j].lower() == "base" for j in sample if j in roles):
        raise first.fault(f"the values may be offsets from 'base': add it to them, or {WAY_OUT}")
    if len(found := names.best(usable)) == 1:
        found += _rivals(found[0], header, sample)
    if len(found) > 1:
        tied = names.listed([header[j] for j in found])
        raise first.fault(f"any of the columns {tied} may hold the ordinates: {WAY_OUT}")
    if found:
        return Choice(_with_partner(found[0], header, sample, first), True)
    if not sample:
        raise first.fault("this is not a number; if it is a title, put # before it")
    left = {
        j: values
        for j, values in sample.items()
        if roles.get(j) not in (Role.OTHER, Role.ETA)
        and not (roles.get(j) is Role.INDEX and cells.is_integral(values))
        and not (roles.get(j) is Role.REAL and len(sample) == 1)
    }
    # An index is all that is left, and the column that was set aside looks like the ordinates.
    is_index_left = all(map(cells.is_integral, left.values())) and has_decimals
    if not left or (is_index_left and any(map(cells.is_like_heights, sample.values()))):
        headed = names.listed([header[j] for j in sample if j in roles])
        raise first.fault(f"the numbers are headed {headed}, which is no ordinate: {WAY_OUT}")
    return _by_values(left, first)
