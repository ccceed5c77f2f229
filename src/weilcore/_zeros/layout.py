"""Finds where a table's rows begin, how they split into cells, and which cells hold the zeros."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from . import notation
from .lines import Line
from .notation import Parts

_MAX_COLUMNS = 1000
_SPACES, _WHOLE = " ", ""  # the delimiters that are not one character
_OPERATOR_SPACES = re.compile(r"(?<=\S) ([+*−-]) (?=\S)| (?=[iIjJ]\b|[eE][+-]?\d)")
_GROUPED = {
    " ": re.compile(r"[1-9]\d{0,2}(?: \d{3})++[.,]\d++"),
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})++\.\d*+"),
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})++,\d++"),
}
_DECIMAL = re.compile(r"\d[.,]\d")
_LONG_DECIMAL = re.compile(r"(?<![\d.,])\d++[.,]\d{4,}+")
_PANDAS_HEADER = re.compile(r"[,;\t]?0")
_WORD = re.compile(r"[^\W\d_]{3}")
_MISSING = {"nan", "inf", "-inf", "infinity", "na", "n/a", "#n/a", "null", "none"}

_HALF = Fraction(1, 2), Fraction(0)

_NAMES = {
    "gamma": "gamma gammas γ ordinate ordinates height heights t",
    "im": "im imag imaginary",
    "zero": "zero zeros zeroes root roots rho ρ z value values",
    "re": "re real beta β sigma σ",
    "eta": "eta η",
    "other": "index number no nr id count error err delta diff gap spacing digits precision",
}


def value_of(cell: str) -> Parts | None:
    """The number in a cell. Commas there are decimal, unless a point shows that they group."""
    if "," not in cell and " " not in cell:
        return notation.number(cell)
    for mark, pattern in _GROUPED.items():
        if mark in cell and pattern.fullmatch(cell):
            cell = cell.replace(mark, "")
    return notation.number(cell if "." in cell else cell.replace(",", "."))


def split(line: Line, delimiter: str) -> list[str]:
    text = line.text
    if delimiter == _SPACES:
        cells = _OPERATOR_SPACES.sub(r"\1", " ".join(text.split())).split()
        cells[:1] = [cell.removesuffix(":") for cell in cells[:1]]
    elif delimiter == _WHOLE:
        cells = [text]
    elif '"' not in text:
        cells = text.split(delimiter)
    else:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise line.fault(str(error)) from None
    if len(cells) > _MAX_COLUMNS:
        raise line.fault(f"it has more than {_MAX_COLUMNS} columns: put one ordinate on each line")
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    # Tabs also serve to indent and to align, and then an empty cell means nothing.
    return [cell for cell in cells if cell] if delimiter == "\t" else cells


def _delimiter(text: str) -> str:
    bare = "".join(text.strip().split('"')[::2])
    for mark in ";\t|":
        if mark in bare:
            return mark
    spaced_decimal_commas = "." not in bare and re.search(r"\d\s++\d++,\d|,\d++\s++\d", bare)
    return "," if "," in bare and not spaced_decimal_commas else _SPACES


def cells_of(line: Line) -> list[str]:
    """The cells of a line that stands alone."""
    return split(line, _delimiter(line.text))


def is_row(line: Line) -> bool:
    """Whether this is data, sound or damaged, rather than a title or a header."""
    delimiter = _delimiter(line.text)
    cells = [cell for cell in split(line, delimiter) if cell]
    numeric = [cell.lower() in _MISSING or value_of(cell) is not None for cell in cells]
    if _PANDAS_HEADER.fullmatch(line.text):
        return False
    if not any(character.isdigit() for character in line.text):
        return bool(cells) and all(cell.lower() in _MISSING for cell in cells)
    if all(numeric) or (_DECIMAL.search(line.text) and not _WORD.search(line.text)):
        return "=" not in line.text or bool(_LONG_DECIMAL.search(line.text))
    if delimiter == _SPACES:
        # A title may hold a number too, but does not open with a decimal or an index and one.
        cells = cells[: 2 if numeric[0] else 1]
        return any(_DECIMAL.search(cell.lstrip("+-")[:24]) and cell[0].isdigit() for cell in cells)
    # A remark in a comma-separated row may hold any of the other delimiters.
    return any(_DECIMAL.search(cell) and value_of(cell) for cell in cells + split(line, ","))


def header_among(titles: list[Line]) -> Line | None:
    """The last line above the rows, unless it gives the units of the names before it."""
    naming = (line for line in titles[:-3:-1] if sum(map(bool, map(_role, cells_of(line)))) > 1)
    return next(naming, titles[-1] if titles else None)


def _role(name: str) -> str | None:
    words = set(re.findall(r"[^\W\d_]+", name.lower()))
    for role in ("other", "re", "im", "eta", "gamma", "zero"):
        if words & set(_NAMES[role].split()):
            return role
    return None


def _is_integral(column: Sequence[Parts]) -> bool:
    return all(real.denominator == 1 and not imag for real, imag in column)


def _is_index(column: Sequence[Parts]) -> bool:
    """Whether these count rows: in steps of one, or upwards from the first."""
    steps = {after[0] - before[0] for before, after in pairwise(column)}
    counts = steps in ({1}, {-1}, set()) or (column[0][0] <= 1 and min(steps) > 0)
    return _is_integral(column) and counts


def _comma_is_decimal(rows: list[Line], header: Line | None) -> bool:
    """Tells "14,134725" from an index and a whole ordinate, or refuses to."""
    pairs = [re.fullmatch(r"(\d+),(\d+)([eE][+-]?\d+)?", row.text.strip()) for row in rows]
    if not pairs[0] or (header and len(split(header, ",")) == 2):
        return False
    found = [pair for pair in pairs if pair]
    firsts = [parts for pair in found if (parts := notation.number(pair[1]))]
    if not firsts or _is_index(firsts) or all(len(pair[2]) in (1, 3) for pair in found):
        raise rows[0].fault(
            "the comma may be decimal, group digits or part two columns: "
            "use a decimal point, or name two columns in a header"
        )
    return True


@dataclass(frozen=True)
class Layout:
    delimiter: str
    columns: tuple[int, ...]  # of the zero, or of its real and imaginary parts
    numbers: int | None  # how many a row must have, where no header names the columns
    width: int

    @classmethod
    def infer(cls, rows: list[Line], header: Line | None) -> "Layout":
        """From the first few rows, and the line above them if there is one."""
        ((delimiter, _),) = Counter(_delimiter(row.text) for row in rows).most_common(1)
        if delimiter == "," and _comma_is_decimal(rows, header):
            delimiter = _WHOLE
        table = [[value_of(cell) for cell in split(row, delimiter)] for row in rows]
        shapes = Counter(tuple(j for j, value in enumerate(row) if value) for row in table)
        # The first row may be the damaged one, with only its index left.
        numeric = shapes.most_common(1)[0][0] or next(iter(shapes))
        if not numeric:
            raise rows[0].fault("this is not a number; if it is a title, put # before it")
        # A row of another shape is reported when its turn comes, which may be never.
        alike = [row for row in table if all(j < len(row) and row[j] for j in numeric)]
        columns = {j: [value for row in alike if (value := row[j])] for j in numeric}
        names = split(header, delimiter) if header else []
        if len(names) == 1 and names[0].lower() in f"{_NAMES['re']} {_NAMES['eta']}".split():
            raise rows[0].fault(f"the only column is headed {names[0]!r}, which is no ordinate")
        if len(names) >= len(table[0]) > 1 and (named := _named_columns(names, columns)):
            return cls(delimiter, named, None, len(names))
        return cls(delimiter, _unnamed_columns(rows[0], columns), len(numeric), 0)

    def refuse_damaged_row(self, title: Line, first: Line) -> None:
        """Stops if the line above the first row has its shape, or a number that could precede it.

        To drop a damaged row as a title would renumber all the zeros.
        """
        above, below = split(title, self.delimiter), split(first, self.delimiter)
        is_alike = len(above) == len(below) > 1 and any(
            value_of(x) and value_of(y) for x, y in zip(above, below, strict=True)
        )
        height = max(map(abs, self.parts(first)))
        decimals = (value_of(text) for text in _LONG_DECIMAL.findall(title.text))
        precedes = any(value and 1 < value[0] < height for value in decimals)
        if (is_alike or precedes) and not _PANDAS_HEADER.fullmatch(title.text):
            raise title.fault(
                "this row has no readable ordinate; if it is a title, put # before it"
            )

    def parts(self, row: Line) -> Parts:
        if row.text.count('"') % 2:
            raise row.fault("a quoted cell must end on its own line")
        cells = split(row, self.delimiter)
        if self.numbers is None and any(cells[self.width :]):
            raise row.fault(f"the header names only {self.width} columns")
        values = {j: value for j, cell in enumerate(cells) if (value := value_of(cell))}
        if missing := [j for j in self.columns if j not in values]:
            where = f" in column {missing[0] + 1}" if self.columns != (0,) else ""
            raise row.fault(f"expected a number{where}")
        if self.numbers not in (None, len(values)):
            raise row.fault(f"it has {len(values)} numbers, and most rows have {self.numbers}")
        if self.numbers and self.delimiter == _SPACES and _is_marred(cells):
            raise row.fault("expected only numbers; put # before a remark")
        if len(self.columns) == 1:
            return values[self.columns[0]]
        (real, stray), (imag, other_stray) = (values[j] for j in self.columns)
        if stray or other_stray:
            raise row.fault("a real or imaginary part is itself complex")
        return real, imag


def _is_marred(cells: list[str]) -> bool:
    """Whether some cell has digits but is no number, and so may be the one that was meant."""
    return any(_DECIMAL.search(cell) and not value_of(cell) for cell in cells)


def _named_columns(names: list[str], columns: dict[int, list[Parts]]) -> tuple[int, ...] | None:
    by_role: dict[str | None, list[int]] = {}
    for j, name in enumerate(names):
        by_role.setdefault(_role(name), []).append(j)
    for roles in (("gamma", "eta"), ("re", "gamma"), ("re", "im"), ("gamma",), ("im",), ("zero",)):
        if all(role in by_role for role in roles):
            chosen = tuple(j for role in roles for j in by_role[role])
            # "zero" may as well head the index.
            is_doubtful = roles == ("zero",) and _is_index(columns.get(chosen[0], [_HALF]))
            return chosen if len(chosen) == len(roles) and not is_doubtful else None
    return None


def _unnamed_columns(first: Line, columns: dict[int, list[Parts]]) -> tuple[int, ...]:
    left = dict(columns)
    leading = min(left)
    others = [parts for j in left if j != leading for parts in left[j]]
    # Beside values below 1/2, whole numbers may be γ and the values η.
    if _is_index(left[leading]) and any(abs(real) + abs(imag) > 0.5 for real, imag in others):
        del left[leading]
    if len(left) == 2 and set(left[min(left)]) == {_HALF}:
        del left[min(left)]
    if len(left) > 1:
        listed = ", ".join(str(j + 1) for j in list(left)[:8])
        raise first.fault(
            f"any of the columns {listed} may hold the ordinates: head the right one 'gamma'"
        )
    return tuple(left)
