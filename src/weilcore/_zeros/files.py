"""Reads ordinates from files as people have them."""

import os
import re
import zlib
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice
from typing import Any

from .._base import arguments
from . import layout, notation
from .lines import Line, content_lines
from .notation import Parts
from .ordinates import MAX_HEIGHT, MAX_ORDINATES, Ordinate, Quartet, is_zeta_zero_form

_MAX_TITLE_LINES = 1000
_SAMPLE_ROWS = 12
_ASSIGNMENT = re.compile(r"^\s*+(?:\w++\s*+:?=\s*+)?")
_LIST_START = re.compile(_ASSIGNMENT.pattern + r"[\[{][\s\[{\"'(]*+(?:[\d.+-]|$)")
_LIST_TOKEN = re.compile(r"[\[\]{}]|[^\[\]{},]++")
# Between semicolons a comma is decimal.
_ITEM, _SEMICOLON_ITEM = re.compile(r"[^\s,]++"), re.compile(r"[^\s;]++")
# As above Odlyzko's tables of high zeros: "Values of gamma - 267653395647".
_OFFSET_TITLE = re.compile(r"gamma\s*+-\s*+\d{6}", re.IGNORECASE)


def _list_rows(lines: Iterator[Line]) -> Iterator[Line]:
    """The items of {a, b, ...} or [a, b, ...], a row each. An inner list is one row."""
    depth, cells = 0, list[str]()
    for index, line in enumerate(lines):
        text = line.text if index else _ASSIGNMENT.sub("", line.text, count=1)
        for token in (found.group().strip() for found in _LIST_TOKEN.finditer(text)):
            if token in ("[", "{", "]", "}"):
                depth += 1 if token in "[{" else -1
            elif token.strip(";"):
                cells.append(token)
            if depth < 0 or (cells and depth == 0):
                raise line.fault("this lies outside the list's brackets")
            if cells and depth == 1:
                yield Line(line.number, "; ".join(cells))
                cells = []
    if depth:
        raise line.fault("the list is never closed")


def _is_one_row_list(values: list[Parts | None]) -> bool:
    """Whether a lone row holds ascending ordinates, rather than the columns of one zero."""
    reals = [value[0] for value in values if value]
    opens_with_index = bool(reals) and (reals[0].denominator == 1 or reals[0] < 1)
    return len(reals) == len(values) > 1 and not opens_with_index and reals == sorted(set(reals))


def _items(line: Line) -> Iterator[Line]:
    """The cells of a line as rows, one at a time, for there may be a million."""
    pattern = _SEMICOLON_ITEM if ";" in line.text else _ITEM
    return (Line(line.number, found.group()) for found in pattern.finditer(line.text))


def _opens_long_list(line: Line) -> bool:
    head = [layout.value_of(item.text) for item in islice(_items(line), _SAMPLE_ROWS)]
    return len(head) == _SAMPLE_ROWS and _is_one_row_list(head)


def _entries(lines: Iterator[Line]) -> Iterator[tuple[Line, Parts]]:
    """Each zero as it is written, with its line."""
    titles: list[Line] = []
    for line in islice(lines, _MAX_TITLE_LINES):
        if _LIST_START.match(line.text):
            titles, rows = [], _list_rows(chain([line], lines))
            break
        if _opens_long_list(line):
            titles, rows = [], chain.from_iterable(map(_items, chain([line], lines)))
            break
        if layout.is_row(line):
            rows = chain([line], lines)
            break
        if _OFFSET_TITLE.search(line.text):
            raise line.fault("the values below are offsets: add this number to each")
        titles.append(line)
    else:
        if titles:
            raise titles[-1].fault("there is no row of numbers up to here")
        return
    if not (sample := list(islice(rows, _SAMPLE_ROWS))):
        return
    if len(sample) == 1 and not titles:
        values = [layout.value_of(cell) for cell in layout.cells_of(sample[0]) if cell]
        if _is_one_row_list(values):
            yield from ((sample[0], value) for value in values if value)
            return
    found = layout.Layout.infer(sample, layout.header_among(titles))
    if titles:
        found.refuse_damaged_row(titles[-1], sample[0])
    _refuse_leading_count(sample)
    yield from ((row, found.parts(row)) for row in chain(sample, rows))


def _refuse_leading_count(rows: list[Line]) -> None:
    first, second = ([notation.number(row.text) for row in rows[:2]] + [None])[:2]
    if not (first and second and rows[0].text.strip().isdigit() and second[0].denominator > 1):
        return
    if first[0] > second[0] or first[0] == len(rows) - 1:
        raise rows[0].fault("this may be a count or an ordinate: put # before it, or add '.0'")


def _ordinate(line: Line, real: Fraction, imag: Fraction) -> Fraction | Quartet:
    """A real γ, a complex γ + iη, or the zero β + iγ itself."""
    if not imag and 0 < real < MAX_HEIGHT:
        return real
    if is_zeta_zero_form(real, imag):
        real, imag = imag, real - Fraction(1, 2)
    elif imag and 0 <= real < 1:
        raise line.fault("this may be a zero β + iγ or an ordinate γ + iη: write γ alone")
    value = Quartet(real, imag) if imag else real
    try:
        Ordinate.parse(value, "the ordinate")
    except ValueError as error:
        raise line.fault(str(error)) from None
    return value


def read_ordinates(path: Any, count: int | None = None) -> list[Fraction | Quartet]:
    """The first `count` ordinates in a file, or all of them, exactly and in the file's order.

    A shorter file gives what it has. An ordinate off the line comes back as a `Quartet`.
    Whatever is wrong with the file, its absence included, is a ValueError that names the line.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {arguments.shown(path)}")
    most = MAX_ORDINATES + 1 if count is None else arguments.integer(count, "count", 1, 2**62)
    name = repr(os.fspath(path))
    try:
        with open(path, "rb") as stream:
            entries = islice(_entries(content_lines(stream)), min(most, MAX_ORDINATES + 1))
            ordinates = [_ordinate(line, *parts) for line, parts in entries]
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise ValueError(f"cannot read {name}: {cause}") from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if not ordinates:
        raise ValueError(f"{name} holds no ordinates")
    if len(ordinates) > MAX_ORDINATES:
        raise ValueError(f"{name} holds more than {MAX_ORDINATES} ordinates: ask for fewer")
    return ordinates
