"""Takes the ordinate from each row of a table, and accounts for the rest of the row."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from . import cells, columns, names, titles
from .cells import DECIMAL, value_of
from .columns import WAY_OUT
from .lines import Line
from .notation import Parts
from .table import SAMPLE_ROWS, Row, Table

_SUMMARY = re.compile(r"(?i)(?:grand |sub)?(?:totals?|sum|mean|average|median)(?:[\s:=]|$)")
_OPERATOR = re.compile(r"[*/×·^+±]|x$")
_DATE = re.compile(r"\d\.\d++\.\d|\d:\d\d")


def _is_summary(row: Row) -> bool:
    first = next(filter(None, row.cells), "")
    is_numbered = first.isdigit() and len(row.cells) > 2  # there "sum" may name a method
    return bool(_SUMMARY.match(first)) or (
        not is_numbered and any(map(_SUMMARY.fullmatch, row.cells))
    )


def _is_note(row: Row) -> bool:
    text = row.line.text.strip(" |\"'")
    if text[:1].isdigit() or not isinstance(row.line.place, int):
        return False
    if row.cells and all(cell in cells.ELLIPSES for cell in row.cells):
        return True
    is_prose = len(cells.WORD.findall(text)) > 1 and not any(map(value_of, row.cells[:2]))
    return is_prose and not DECIMAL.search(text)


def _is_header(row: Row) -> bool:
    """Whether this row of a list names the columns, as in [["n", "gamma"], [1, 14.13]]."""
    is_words = all(cell[:1].isalpha() for cell in row.cells) and not DECIMAL.search(row.line.text)
    return is_words and len(row.cells) > 1 and bool(names.best(row.cells))


def _data_rows(rows: Iterator[Row]) -> Iterator[Row]:
    """Leaves out the totals, notes and dots that close a table. No data may follow those."""
    closing = None
    for k, row in enumerate(rows):
        is_bare = len(row.cells) == 1 and row.cells[0][:1].isdigit()
        if not is_bare and (_is_summary(row) or (k and _is_note(row))):
            closing = closing or row
        elif closing:  # it stands among the data, and is refused in its turn
            yield Row(closing.line, [])
        else:
            yield row


def _is_one_row_list(values: list[Parts | None]) -> bool:
    """Whether a lone row holds ascending ordinates, rather than the columns of one zero."""
    if all(value and value[1] for value in values):
        return len(values) > 1
    reals = [value[0] for value in values if value]
    opens_with_index = bool(reals) and (reals[0].denominator == 1 or reals[0] < 1)
    return len(reals) == len(values) > 1 and not opens_with_index and cells.is_ascending(reals)


def _refuse_counts(head: list[Row]) -> None:
    """Stops where a single column has a count or an index among its ordinates."""
    values = [value for row in head if len(row.cells) == 1 and (value := value_of(row.cells[0]))]
    if len(values) < max(2, len(head)) or not head[0].cells[0].isdigit():
        return
    (first, _), (second, _) = values[:2]
    alternates = len(values) > 3 and cells.is_index(values[::2])
    is_alone = all(real.denominator > 10**4 for real, _ in values[1:])
    is_count = first > second or first == len(head) - 1 or alternates or is_alone
    if second.denominator > 1 and is_count:
        raise head[0].line.fault("this may be a count or an ordinate: put # before it, or add '.0'")


class Ordinates:
    """The zeros of a table as they are written, each with its line. The first rows set the form."""

    def __init__(self, table: Table, column: str | int | None) -> None:
        self._table, self._header = table, list(table.names)
        self._rows = _data_rows(table.rows)
        head = list(islice(self._rows, SAMPLE_ROWS))
        if column is not None and names.matching([table.name], str(column)):
            column = None
        elif column is None and names.role_of(table.name) is names.Role.OTHER:
            raise ValueError(f"the list {names.listed([table.name])} is no ordinates: {WAY_OUT}")
        if len(head) > 1 and not self._header and _is_header(head[0]):
            self._header = head.pop(0).cells
        if len(head) == 1 and not any(self._header) and column is None:
            filled = [cell for cell in head[0].cells if cell]
            if _is_one_row_list(list(map(value_of, filled))):
                head = [Row(head[0].line, [cell]) for cell in filled]
        self._head = head
        if not head:
            return
        _refuse_counts(head)
        grid = [_values(row) for row in head]
        # The first row may be the damaged one, with only its index left.
        self._shape = Counter(map(tuple, grid)).most_common(1)[0][0] or tuple(grid[0])
        alike = [row for row in grid if row.keys() >= set(self._shape)]
        self._sample = {j: [row[j] for row in alike] for j in self._shape}
        self._width = max(len(self._header), len(head[0].cells))
        self._choice = columns.choose(self._header, self._sample, self._width, head[0].line, column)
        others = {j: x for j, x in self._sample.items() if j not in self._choice.columns}
        self._counters = [j for j, x in others.items() if j == 0 and cells.is_integral(x)]
        self._is_whole = cells.is_integral(self._sample.get(self._choice.columns[-1], []))

    @property
    def source(self) -> str:
        """Where the ordinates stand, in words."""
        header, chosen, table = self._header, self._choice.columns, self._table
        each = [names.listed([header[j]]) if any(header[j : j + 1]) else str(j + 1) for j in chosen]
        parts = [f"column{'s' * (len(each) > 1)} {' and '.join(each)}"] if self._width > 1 else []
        parts += [f"the list {names.listed([table.name])}"] if table.name else []
        return " of ".join(parts)

    def __iter__(self) -> Iterator[tuple[Line, Parts]]:
        for k, row in enumerate(chain(self._head, self._rows)):
            parts = self._parts(row)
            if not k:
                titles.refuse_lost_ordinates(self._table.titles, max(map(abs, parts)))
            yield row.line, parts

    def _parts(self, row: Row) -> Parts:
        line, values, chosen = row.line, _values(row), self._choice.columns
        if missing := [j for j in (*chosen, *self._counters) if j not in values]:
            j = missing[0]
            if j in chosen or not re.search(r"\d", row.cells[j]):
                where = f" in column {j + 1}" if self._width > 1 else ""
                raise line.fault(f"expected a number{where}: mend the row, or remove it")
        if self._width > 1 or len(row.cells) > 1:
            self._account_for(row, values)
        if len(chosen) == 1:
            return values[chosen[0]]
        (real, stray), (imag, other_stray) = (values[j] for j in chosen)
        if stray or other_stray:
            raise line.fault("a real or imaginary part is itself complex")
        return real, imag

    def _account_for(self, row: Row, values: dict[int, Parts]) -> None:
        """Stops unless the other cells of the row are what they are in the first rows."""
        line, is_spaced, choice = row.line, self._table.is_spaced, self._choice
        if choice.is_named and len(self._header) > 1 and any(row.cells[len(self._header) :]):
            raise line.fault(f"the header names only {len(self._header)} columns")
        may_have_moved = is_spaced and len(values) < len(self._shape) and max(choice.columns) > 1
        if may_have_moved or (not choice.is_named and len(values) != len(self._shape)):
            raise line.fault(
                f"it has {len(values)} numbers, and most rows have {len(self._shape)}: "
                "mend the row, or put # before it"
            )
        last = choice.columns[-1]
        cell, after = (*row.cells[last : last + 2], "")[:2]
        if self._is_whole and len(after) > 3 and after.isdigit() and f"{cell},{after}" in line.text:
            raise line.fault("the comma may be decimal: use a decimal point, or add '.0'")
        if choice.is_named:
            return
        if is_spaced and _OPERATOR.match(after) and last + 1 not in values:
            raise line.fault(f"{after[0]!r} may change the number before it: write the plain value")
        for j in choice.constants:
            if values.get(j) != self._sample[j][0]:
                raise line.fault(f"column {j + 1} changes here: split the file, or {WAY_OUT}")
        for j, cell in enumerate(row.cells):
            if j not in values and DECIMAL.search(cell) and not _DATE.search(cell):
                is_remark = cell[0].isalpha() and not titles.LONG_DECIMAL.search(cell)
                is_remark = is_remark or any(self._header[j : j + 1])
                if self._is_whole or is_spaced or not is_remark:
                    raise line.fault(
                        f"column {j + 1} has digits but is no number: put # before a remark, "
                        f"or {WAY_OUT}"
                    )


def _values(row: Row) -> dict[int, Parts]:
    return {j: value for j, cell in enumerate(row.cells) if (value := value_of(cell))}
