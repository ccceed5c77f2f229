"""Lists in brackets, as Python, numpy, PARI/GP, Mathematica and their kin print them."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from . import cells, names, titles
from .lines import Line
from .table import Row, Table

_HEAD_ROWS = 2000  # the lists that open within so many rows compete by name
_LABEL = (
    r"\s*+(?:(?:Out|In ?)\[\d++\](?://\w++)?+ ?:?[=:]\s*+)?+(?:([^\[\]{}=:]{1,80}+)(?::?=|:)\s*+)?+"
)
_CONTAINER = "(?:as)?array|[vV]ector|Vec|Col|[mM]atrix|list|tuple|sorted|print|Series|tensor"
_CALL = rf"(?:(?:\w++\.)*+(?:{_CONTAINER})\(\s*+)?+"
_START = re.compile(
    rf"{_LABEL}{_CALL}(?:c(?=\()|(?:Big)?Float\d*+|List|vec!)?+"
    r"(?=[\[{(][\s\[{(\"']*+(?:[\d.+-]|$)|\[\[[\"'])"
)
_TOKEN = re.compile(r"[\[\]{}();]|[^\[\]{}(),;]++")
_KEYWORD = re.compile(r"\s*+(?:dtype|shape)\s*+=")
_DECIMAL_COMMA = re.compile(r"\d,(?:0\d|\d++[,;]?+\s++\d++,\d)")
_OPEN, _CLOSE = frozenset("[{("), frozenset("]})")
_CONTINUATION = re.compile(r"\s*+(?:[+*-]\s|\*|I\b)")


def opens_list(line: Line) -> bool:
    if not (start := _START.match(line.text)):
        return False
    rest = line.text[start.end() :].rstrip()
    if rest[0] == "(" and rest != "(" and "," not in rest:  # one complex number, or "(1) 14.13"
        return False
    # A title may hold an interval: "Range: [0, 100]".
    is_interval = re.fullmatch(r".\d++, ?\d++.", rest) or not re.search(
        r"[\d(\[{][\W\d]*+$|\.", rest
    )
    return not (is_interval and start[1] and names.role_of(start[1]) is names.Role.UNKNOWN)


def _joined(lines: Iterator[Line]) -> Iterator[Line]:
    """Joins the lines that break within a complex number."""
    held: list[Line] = []
    for line in chain(lines, [Line(0, "")]):
        is_open = held and line.text and held[-1].text.rstrip().endswith(tuple("+-*/^"))
        if held and not (is_open or _CONTINUATION.match(line.text)):
            yield Line(held[0].place, " ".join(piece.text for piece in held))
            held = []
        held.append(line)


def _list_rows(first: Line, lines: Iterator[Line]) -> Iterator[Row]:
    """The items of the list that `first` opens, a row each. An inner list is one row."""
    depth, row = 0, list[str]()
    is_matrix = bool(re.search(r";\s*+\d", first.text))  # [1, 14.1; 2, 21.0]
    for line in chain([first], lines):
        if "." not in line.text and _DECIMAL_COMMA.search(line.text):
            raise line.fault("the commas may be decimal: use decimal points")
        for found in _TOKEN.finditer(line.text):
            token, items = found.group(), []
            depth += (token in _OPEN) - (token in _CLOSE)
            if token not in _OPEN and token not in _CLOSE and token != ";":
                items = cells.words(token.replace('"', " ").replace("'", " "))
            if depth > 1 or (is_matrix and items):
                row += [" ".join(items)] if re.search("[\"']", token) and items else items
                continue
            if row:
                yield Row(Line(line.place, ", ".join(row)), row)
                row = []
            yield from (Row(Line(line.place, item), [item]) for item in items)
            if depth == 0:
                rest = line.text[found.end() :]
                if not _KEYWORD.match(rest.lstrip(",")):
                    _refuse_numbers(Line(line.place, rest), r"\d")
                return
    raise line.fault("the list is never closed")


def _refuse_numbers(line: Line, pattern: str) -> None:
    if re.search(pattern, line.text):
        raise line.fault("this lies outside the list's brackets: move it in, or put # before it")


def _named_rows(lines: Iterator[Line]) -> Iterator[tuple[tuple[int | str, str], Row]]:
    """Each row of each list, with the place and the name of its list."""
    for line in lines:
        if start := _START.match(line.text):
            name = (start[1] or "").strip(" \"'")
            for row in _list_rows(Line(line.place, line.text[start.end() :]), lines):
                yield (line.place, name), row
        elif not titles.is_setting(line) and not _KEYWORD.match(line.text):
            _refuse_numbers(line, r"\d\.\d|^\W*+\d")


def list_table(lines: Iterator[Line], column: str | int | None) -> Table:
    """The list that holds the ordinates, among those from the first of `lines` on."""
    stream = _named_rows(_joined(lines))
    head = list(islice(stream, _HEAD_ROWS))
    if not (lists := list(dict.fromkeys(key for key, _ in head))):
        return Table(iter([]))
    labels = [name or f"line {place}" for place, name in lists]
    parts = [[row for key, row in head if key == each] for each in lists]
    is_flat = all(len(row.cells) == 1 for _, row in head)
    if len(lists) > 1 and is_flat and len(set(map(len, parts))) == 1 and len(head) < _HEAD_ROWS:
        zipped = zip(*parts, strict=True)
        return Table((Row(r[0].line, [x.cells[0] for x in r]) for r in zipped), labels)
    wanted = lists[0] if len(lists) == 1 else lists[names.chosen_list(labels, column)]

    def rows() -> Iterator[Row]:
        for key, row in chain(head, stream):
            if key == wanted:
                yield row
            elif key not in lists and not column and names.role_of(key[1]) is not names.Role.OTHER:
                raise row.line.fault("a second list opens here: choose with column= or --column")

    return Table(rows(), name=wanted[1])
