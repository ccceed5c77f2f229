"""JSON, with each number kept as its text, and numpy's .npy, which is never unpickled."""

import io
import json
import re
from collections.abc import Iterator
from fractions import Fraction
from tokenize import TokenError
from typing import Any

from . import cells, names
from .lines import Line
from .table import Row, Table

JSON_START = re.compile(
    r"\s*+(?:\w++ *+= *+)?+(?=[\[\s]*+\{\s*+(?:\"[^\"]*+\"|'[^']*+'|\d++)\s*+:)"
)
_SPACE = re.compile(r"(?:\s++|(?:#|//).*+)*+")
_LEAST_BASE = 1000


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError(f"an object repeats one of its keys {names.listed(list(found))}")
    return found


def _parsed(text: str, first_line: int) -> Any:
    """One JSON value, or the list of several that follow one another."""
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object, strict=False
    )
    if '"' not in text:  # a dictionary that Python printed
        text = re.sub(r"([{,]\s*+)(\d++):", r'\1"\2":', cells.plain(text).replace("'", '"'))
    values, end = [], 0
    try:
        while (space := _SPACE.match(text, end)) and space.end() < len(text):
            value, end = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        line = first_line + error.lineno - 1
        raise ValueError(f"line {line}: this is not valid JSON: {error.msg}") from None
    return values[0] if len(values) == 1 else values


def _fields(node: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """The lists and scalars within nested objects, under names such as "data.zeros"."""
    if isinstance(node, list) and len(node) == 1 and isinstance(node[0], dict):
        node = node[0] if any(isinstance(x, list) for x in node[0].values()) else node
    if not isinstance(node, dict):
        yield path, node
    elif node and re.search(r"\d", min(node)) and len({re.sub(r"\d+", "", k) for k in node}) == 1:
        yield path, list(node.values())  # keyed by the index
    else:
        for key, value in node.items():
            yield from _fields(value, f"{path}.{key}" if path else key)


def _cell(value: Any) -> str:
    return cells.plain(value).strip() if isinstance(value, str) else json.dumps(value)


def _has_number(node: Any) -> bool:
    if isinstance(node, dict | list):
        return any(map(_has_number, node.values() if isinstance(node, dict) else node))
    return cells.value_of(_cell(node)) is not None


def _rows(items: Any, name: str, keys: list[str]) -> Iterator[Row]:
    for k, item in enumerate(items, start=1):
        if keys and isinstance(item, dict):
            item = list(map(dict(_fields(item)).get, keys))
        row = [_cell(x) for x in (item if isinstance(item, list | tuple) else [item])]
        place = f"item {k} of {names.listed([name])}" if name else f"item {k}"
        yield Row(Line(place, ", ".join(row)), row)


def _base(fields: dict[str, Any], name: str, column: str | int | None) -> Fraction:
    for key, field in fields.items():
        value = cells.value_of(field) if isinstance(field, str) else None
        words = set(names.words_of(key))
        if value and value[0] >= _LEAST_BASE and words & {"base", "offset"}:
            if "base" in words or "offset" in name.lower():
                return value[0]
            if not column:
                raise ValueError(
                    f"{names.listed([key])} may be a height to add: call it 'base' if so, "
                    "and otherwise name the list with column= or --column"
                )
    return Fraction(0)


def json_table(text: str, first_line: int, column: str | int | None) -> Table:
    document = _parsed(text, first_line)
    fields = dict(_fields(document))
    lists = {k: v for k, v in fields.items() if isinstance(v, list) and _has_number(v)}
    header = fields.get("columns") or fields.get("header") or []
    header = list(map(_cell, header)) if isinstance(header, list) else []
    lists = lists or {"": [document]}
    paths, ends = list(lists), [path.rpartition(".")[2] for path in lists]
    is_path = isinstance(column, str) and names.matching(paths, column)
    labels = ends if len(set(ends)) == len(ends) and not is_path else paths
    is_flat = not any(isinstance(items[0], dict | list) for items in lists.values())
    if is_flat and len(lists) > 1 and len(set(map(len, lists.values()))) == 1:
        rows = _rows(zip(*lists.values(), strict=True), "", [])
        return Table(rows, labels, base=_base(fields, " ".join(labels), column))
    chosen = names.chosen_list(labels, column)
    name, items = labels[chosen], lists[paths[chosen]]
    records = [item for item in items if isinstance(item, dict)]
    keys = list(dict.fromkeys(key for record in records for key, _ in _fields(record)))
    if isinstance(items[0], list) and len(items[0]) == len(header):
        keys = header
    return Table(_rows(items, name, keys), keys, name, base=_base(fields, name, column))


def npy_table(stream: Any) -> Table:
    """A float stands for its shortest decimal, as it does everywhere in weilcore."""
    import numpy

    def text(x: Any) -> str:
        if isinstance(x, numpy.complexfloating):
            return f"{text(x.real)}+{text(x.imag)}j"
        if isinstance(x, numpy.floating):
            return numpy.format_float_scientific(x, unique=True)
        return x.decode("latin-1") if isinstance(x, bytes) else str(x)

    try:
        array = numpy.atleast_1d(numpy.load(io.BytesIO(stream.read()), allow_pickle=False))
    except (ValueError, TypeError, SyntaxError, TokenError, MemoryError, OverflowError):
        raise ValueError(
            "this array is damaged, or holds objects, which only pickle could read: "
            "save it as floats or as strings"
        ) from None
    if array.ndim > 2 or not array.itemsize or not array.size:
        raise ValueError(f"an array of shape {array.shape} is no table: save a vector or a matrix")
    keys = list(array.dtype.names or ())
    is_table = keys or array.ndim == 2
    items = ([text(x) for x in item] if is_table else text(item) for item in array)
    return Table(_rows(items, "", []), keys)
