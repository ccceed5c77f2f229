"""Opens a file of zeros of any kind, and returns its ordinates."""

import gzip
import os
import zlib
from collections import deque
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from ..._base import arguments
from ..._base.text import rational_text
from . import cells, documents, lines, text, totals
from .lines import Line
from .ordinates import MAX_HEIGHT, MAX_ORDINATES, Ordinate, Quartet, is_zeta_zero_form
from .rows import Ordinates
from .table import Table


class Reading(NamedTuple):
    ordinates: list[Fraction | Quartet]
    source: str  # the file and the place in it, in words


def _table(stream: Any, column: str | int | None) -> Table:
    if stream.peek(2).startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=stream)
    if stream.peek(6).startswith(b"\x93NUMPY"):
        return documents.npy_table(stream)
    return text.text_table(lines.physical_lines(stream), column)


def _ordinate(line: Line, real: Fraction, imag: Fraction, base: Fraction) -> Fraction | Quartet:
    """A real γ, a complex γ + iη, or the zero β + iγ itself."""
    if base:
        if imag or real >= base:
            raise line.fault("this is no offset, though a base is stated: remove the base")
        real += base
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


def _read(
    stream: Any, most: int, column: str | int | None
) -> tuple[list[Fraction | Quartet], str, Fraction]:
    """The ordinates, their place in the file, and the base that was added to each."""
    table = _table(stream, column)
    found, ordinates = Ordinates(table, column), []
    last_lines = deque[Line](maxlen=totals.LAST_ROWS)
    for line, (real, imag) in islice(found, most):
        last_lines.append(line)
        ordinates.append(_ordinate(line, real, imag, table.base))
    if not ordinates:
        return [], "", table.base
    if column is None:
        totals.refuse_summaries([z.real for z in ordinates], list(last_lines))
    return ordinates, found.source, table.base


def read(path: Any, count: int | None = None, column: str | int | None = None) -> Reading:
    """What `read_ordinates` returns, and where it was found."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, not {arguments.shown(path)}")
    most = MAX_ORDINATES + 1 if count is None else arguments.integer(count, "count", 1, 2**62)
    if column is not None and not isinstance(column, str):
        column = arguments.integer(column, "column, if it is not a name,", 1, cells.MAX_COLUMNS)
    elif column == "":
        raise ValueError("column must be a name or a position, not ''")
    name = repr(os.fspath(path))
    try:
        with open(path, "rb") as stream:
            ordinates, place, base = _read(stream, min(most, MAX_ORDINATES + 1), column)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise ValueError(f"cannot read {name}: {cause}") from None
    except RecursionError:
        raise ValueError(f"{name}: its brackets are nested too deeply") from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if not ordinates:
        raise ValueError(f"{name} holds no ordinates")
    if len(ordinates) > MAX_ORDINATES:
        raise ValueError(f"{name} holds more than {MAX_ORDINATES} ordinates: ask for fewer")
    source = f"{place} of {name}" if place else name
    return Reading(
        ordinates, f"{source}, as offsets from {rational_text(base)}" if base else source
    )


def read_ordinates(
    path: Any, count: int | None = None, *, column: str | int | None = None
) -> list[Fraction | Quartet]:
    """The first `count` ordinates in a file, or all of them, exactly and in the file's order.

    `column` is a name in the header, a JSON key, or a position counted from 1. A shorter file
    gives what it has. An ordinate off the line comes back as a `Quartet`, and a ball as its
    midpoint. Whatever is wrong or ambiguous in the file is a ValueError that names the line.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "zeros.csv")
    ...     _ = path.write_text("old,new\\n14.1,14.25\\n21.0,21.5\\n")
    ...     read_ordinates(path, column="new")
    [Fraction(57, 4), Fraction(43, 2)]
    """
    return read(path, count, column).ordinates
