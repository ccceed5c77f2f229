"""Finds the balls inside a result, and rebuilds the result around their conversions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from .._base.arguments import shown
from .._base.balls import Vector
from .doubts import Doubts

Ball = arb | acb
_PLAIN = str | int | float | Fraction | None
_DEEPEST = 16
# The endings of the fields whose accuracy is absolute, and whose values may well be 0.
_ABSOLUTE = ("cosine", "sine", "residual", "residuals")


class Converter(Doubts, ABC):
    """`name` says where the value lies in the result, for messages."""

    own_method: str  # what an object that converts itself calls its method

    @abstractmethod
    def number(self, ball: Ball, name: str) -> Any: ...
    @abstractmethod
    def vector(self, balls: list[Ball], name: str) -> Any: ...
    @abstractmethod
    def matrix(self, balls: arb_mat | acb_mat, name: str) -> Any: ...


def _check(balls: Sequence[Ball], converter: Converter, name: str) -> None:
    if name.endswith(_ABSOLUTE):
        converter.check_entries(balls, name, least_size=1)
    elif isinstance(balls, Vector):
        converter.check_entries(balls, name)
    else:
        # A list may hold eigenvalues, of which the least matters most.
        for ball in balls:
            converter.check_number(ball, name)


def _public_names(result: Any) -> list[str]:
    properties = [
        name
        for owner in type(result).__mro__
        for name, member in vars(owner).items()
        if isinstance(member, property | cached_property)
    ]
    names = [each.name for each in fields(result)] + properties
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def namespace(result: Any, converter: Converter, depth: int = 0) -> SimpleNamespace:
    """The public fields and properties of a dataclass, converted, under the same names."""
    parts = {name: getattr(result, name) for name in _public_names(result)}
    with converter.within(result):
        return SimpleNamespace(**{x: converted(parts[x], converter, x, depth + 1) for x in parts})


def converted(value: Any, converter: Converter, name: str = "", depth: int = 0) -> Any:
    """`value` with its balls converted, and all else in it left alone."""

    def inner(part: Any, label: str) -> Any:
        return converted(part, converter, label, depth + 1)

    if depth > _DEEPEST:
        raise ValueError(f"the value is nested more than {_DEEPEST} deep")
    if isinstance(value, Ball):
        _check([value], converter, name or "the number")
        return converter.number(value, name or "the number")
    if isinstance(value, arb_mat | acb_mat):
        converter.check_matrix(value, name or "the matrix")
        return converter.matrix(value, name or "the matrix")
    if isinstance(value, list | tuple):
        if value and all(isinstance(item, Ball) for item in value):
            _check(value, converter, name or "an item of the list")
            return converter.vector(list(value), name or "the list")
        items = [inner(item, f"{name or 'the value'}[{i}]") for i, item in enumerate(value)]
        rebuild: Callable[[list[Any]], Any] = list if isinstance(value, list) else tuple
        return getattr(value, "_make", rebuild)(items)  # a named tuple keeps its names
    if isinstance(value, Mapping):
        return {key: inner(item, f"{name or 'the value'}[{key!r}]") for key, item in value.items()}
    if hasattr(type(value), converter.own_method):
        return getattr(value, converter.own_method)()
    if is_dataclass(value) and not isinstance(value, type):
        return namespace(value, converter, depth)
    if depth or isinstance(value, _PLAIN):
        return value
    raise TypeError(f"expected a ball, a list or matrix of them, or a result, not {shown(value)}")
