"""The cells that a sweep is given, and what stands for one that fails."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .._base import arguments
from .._base.length import Length
from .._spectra.request import Request
from .._spectra.result import Spectrum, other_name
from ..lfunctions import _labels
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction

MAX_CELLS = 10**5


@dataclass(frozen=True, repr=False)
class FailedCell:
    """A cell of a sweep that has no spectrum.

    >>> import weilcore
    >>> [failed] = weilcore.sweep([{"N": 5, "L": 5, "max_prec": 64}])
    >>> failed.N, type(failed.error).__name__
    (5, 'UndecidedError')
    """

    N: int
    L: Fraction | None
    cutoff: int | Fraction | None
    error: Exception  # what `weilcore.spectrum` would have raised, or what the executor did
    lfunction: LFunction = ZETA

    @property
    def reason(self) -> str:
        """The error's class and message, on one line."""
        words = [f"{type(self.error).__name__}:", *str(self.error).split()]
        return " ".join(words).removesuffix(":")

    @property
    def _length(self) -> Length:
        return Length(self.L, self.cutoff)

    def __repr__(self) -> str:
        cell = filter(None, [other_name(self.lfunction), f"N = {self.N}", str(self._length)])
        return f"<FailedCell: {', '.join(cell)}: {self.reason}>"


Outcome = Spectrum | FailedCell


def _request(cell: Any, choices: dict[str, Any]) -> Request:
    if not isinstance(cell, Mapping):
        raise TypeError(f"a cell is a dict such as {{'N': 5, 'L': 5}}, not {arguments.shown(cell)}")
    keys = ["N", "L", "cutoff", *choices]
    for key in cell:
        arguments.choice(key, "a key", keys)
    if "N" not in cell:
        raise TypeError("N is missing")
    length = Length.parse(cell.get("L"), cell.get("cutoff"))
    return Request.parse(cell["N"], length, **{key: cell.get(key, x) for key, x in choices.items()})


def requests_of(cells: Any, choices: dict[str, Any]) -> list[Request]:
    """All are checked before any work, so that a slip does not show only after hours."""
    # A bad choice is no cell's fault.
    Request.parse(1, Length(cutoff=2), **choices | {"lfunction": None})
    choices = choices | {"lfunction": _labels.parse(choices.get("lfunction"))}
    requests = []
    for index, cell in enumerate(arguments.sequence(cells, "cells", MAX_CELLS)):
        try:
            requests.append(_request(cell, choices))
        except (TypeError, ValueError) as error:
            raise type(error)(f"cells[{index}]: {error}") from None
    return requests
