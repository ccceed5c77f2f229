"""Splits a line into cells, and reads the number in a cell."""

import csv
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from . import notation
from .lines import Line
from .notation import Parts

MAX_COLUMNS = 1000
# The delimiters that are not one character. An empty cell cannot be seen between the first three.
SPACES, TABS, LABELS, WHOLE = "spaces", "tabs", "labels", "whole"
DECIMAL = re.compile(r"\d[.,]\d")
WORD = re.compile(r"[^\W\d_]{3,}+")
ELLIPSES = ("...", "…", "⋮", r"\ldots", r"\dots", r"\vdots")

_BARE = re.compile(r"[\d\s.,;+-]*+")
_REAL = r"[+-]?+[\d.]++(?:[eE][+-]?+\d++)?+"
_ARGUMENT = rf"\s*+(?:\w++=)?+['\"]?+({_REAL})['\"]?+\s*+"
_PLUS_MINUS = r"(?:\+/-|±|\\pm)"
_EXPONENT = r"(?:[eE][+-]?+\d++)?+"
_BELOW_ONE = r"(?:[\d.]++[eE]-\d++|0?\.\d++|0)(?![\d.eE]| ?\*? ?[iIj]\b)"
_SCALAR = r"mpfr?|arb|Decimal|RealNumber|RR|BigFloat|[fF]loat\d*+|longdouble|complex\d*+|int\d*+"
_DECLARED = r"(?:\[\w*+\] ?=|:[^=]{1,40}+=|<-)"
_MODULE = r"\b(?:(?:np|numpy|mp|mpmath|flint|decimal|gmpy2)\.)?"
# What programs and people write around a number, and what is left without it.
_WRAPPINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"(?<=\d)(?:\.{3,}+|…|\\[lc]?dots|\?(?![\w.]))", ""),
        (r"(?<=\.)(\d++)\(\d{1,3}\)", r"\1"),
        (r"(?<=\d) ?(?:[×x·*]|\\times|\\cdot) ?10\^\{?([+-]?\d++)\}?", r"e\1"),
        (rf"\[({_REAL}) ?{_PLUS_MINUS} ?{_BELOW_ONE}\]", r"\1"),
        (rf"(\.\d*+{_EXPONENT}) ?(?:{_PLUS_MINUS}|\+-) ?{_BELOW_ONE}", r"\1"),
        # What is left is no radius: "1/2 ± 14.13i", or an index and "±14.13".
        (rf"{_PLUS_MINUS}(?= ?\d++\.\d{{4}})", "+"),
        (rf"{_MODULE}(?:{_SCALAR})\(['\"]?([-+\d.ej]++)['\"]?(?:, ?\d++)?\)", r"\1"),
        (rf"{_MODULE}(?:mpc|acb|[cC]omplex)[(\[]{_ARGUMENT},{_ARGUMENT}[)\]]", r"\1+\2j"),
        (r"\+ ?-(?=\d)", "-"),
        (r"\b(?:Fraction|fmpq|mpq)\((\d++), ?(\d++)\)", r"\1/\2"),
        (r"(\*\*|\$|(?<![\w.`])`)([^*$`]{1,2000}+)(?:\*\*|\$|`)", r"\2"),
        (r"^\s*+(?:\[\d++,?\]|[-*•])\s++(?=\d)", ""),  # R's row numbers, and bullets
        (r"^\s*+(\d++)(?:[:=]| - )(?=\d++\.\d++\s*+$)", r"\1 "),
        (r"^\(%o\d++\)|(?<=\{)\w{1,9}+ -> ", ""),  # Maxima's label, and FindRoot's rule
        # Declarations in C, Rust, R and typed Python become plain assignments.
        (rf"^(?!Out)([\w ]{{1,60}}+){_DECLARED} *+(?=[\[{{]|\w++[.(!])", r"\1 = "),
    ]
]
_OPERATOR_SPACES = re.compile(
    r"(?<=\S) ([+*−-]) (?=\S)|(?<=[\d.*`]) (?=[iIjJ]\b|[eE][+-]?\d)"
    r"|(?<=[\d.]) (?=[+-][\d.e+-]{1,99}+[ij]\b)|(?<=[\d.][+*]) "
)
_LABEL_MARKS = re.compile(r"[=:≈;]|->|,(?!\d)|(?<!\S)\(|\)$")
_GROUPED = {
    " ": re.compile(r"[1-9]\d{0,2}(?: \d{3})++[.,]\d++"),
    ",": re.compile(r"[1-9]\d{0,2}(?:,\d{3})++\.\d*+"),
    ".": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})++,\d++"),
}


def plain(text: str) -> str:
    """`text` with each ball as its midpoint, and no `mpf('')`, dots or markup around a number."""
    if not _BARE.fullmatch(text) or ".." in text or "- " in text:
        for pattern, replacement in _WRAPPINGS:
            text = pattern.sub(replacement, text)
    return text


def value_of(cell: str) -> Parts | None:
    """The number in a cell. Commas there are decimal, unless a point shows that they group."""
    if "," not in cell and " " not in cell:
        return notation.number(cell)
    for mark, pattern in _GROUPED.items():
        if mark in cell and pattern.fullmatch(cell):
            cell = cell.replace(mark, "")
    return notation.number(cell if "." in cell else cell.replace(",", "."))


def is_integral(column: Sequence[Parts]) -> bool:
    return all(real.denominator == 1 and not imag for real, imag in column)


def is_index(column: Sequence[Parts]) -> bool:
    """Whether these count rows: in steps of one, or upwards from the first."""
    if not column or not is_integral(column):
        return False
    steps = {after[0] - before[0] for before, after in pairwise(column)}
    return steps in ({1}, {-1}, set()) or (column[0][0] <= 1 and min(steps) > 0)


def is_ascending(values: Sequence[Fraction]) -> bool:
    return all(before < after for before, after in pairwise(values))


def is_like_heights(column: Sequence[Parts]) -> bool:
    """Whether these rise beyond 1 and are not whole, as nearly every table of zeros does."""
    sizes = [max(real, abs(imag)) for real, imag in column]
    return not is_integral(column) and is_ascending(sizes) and sizes[0] > 0 and sizes[-1] > 1


def words(text: str) -> list[str]:
    """The parts between spaces, where "1/2 + 14.1 I" is one part."""
    parts = text.split()
    return _OPERATOR_SPACES.sub(r"\1", " ".join(parts)).split() if len(parts) > 1 else parts


def delimiter_of(text: str) -> str:
    bare = "".join(text.strip().split('"')[::2])
    for mark in (";", "\t", "|", " & "):
        if mark in bare:
            return {"\t": TABS, " & ": "&"}.get(mark, mark)
    spaced_decimal_commas = "." not in bare and re.search(r"\d\s++\d++,\d|,\d++\s++\d", bare)
    return "," if "," in bare and not spaced_decimal_commas else SPACES


def split(line: Line, delimiter: str | None = None) -> list[str]:
    """The cells of a line, by default at the delimiter that the line itself suggests."""
    text, delimiter = line.text, delimiter or delimiter_of(line.text)
    mark = "\t" if delimiter == TABS else delimiter
    if delimiter == LABELS:
        cells = words(_LABEL_MARKS.sub(" ", text))
    elif delimiter == SPACES:
        cells = words(text)
        if len(cells) > 1:
            cells[0] = cells[0].rstrip(":)") if cells[0][0] != "(" else cells[0]
    elif delimiter == WHOLE:
        cells = [text]
    elif delimiter == "|":
        cells = text.strip().removeprefix("|").removesuffix("|").split("|")
    elif '"' not in text:
        cells = text.split(mark)
    else:
        try:
            cells = next(csv.reader([text], delimiter=mark, skipinitialspace=True))
        except csv.Error as error:
            raise line.fault(str(error)) from None
    if len(cells) > MAX_COLUMNS:
        raise line.fault(f"it has more than {MAX_COLUMNS} columns: put one ordinate on each line")
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    return [cell for cell in cells if cell] if delimiter == TABS else cells
