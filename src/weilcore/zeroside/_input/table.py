"""The one form to which every kind of file is brought."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .lines import Line

SAMPLE_ROWS = 12  # how many rows decide what the columns are


class Row(NamedTuple):
    line: Line
    cells: list[str]


@dataclass(frozen=True)
class Table:
    rows: Iterator[Row]
    names: Sequence[str] = ()  # of the columns
    name: str = ""  # of the list that the rows come from
    titles: Sequence[Line] = ()  # the lines above the rows
    base: Fraction = Fraction(0)  # what each value is an offset from
    is_spaced: bool = False  # if so, an empty cell moves the later ones to the left
