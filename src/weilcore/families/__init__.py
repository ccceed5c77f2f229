"""Test functions for `weilcore.explicit_formula`: the paper's families, and your own."""

from ._formula import ExplicitFormula
from ._functions.catalogue import named
from ._functions.function import TestFunction
from ._functions.pieces import custom
from ._matrices import ModeMatrix
from ._truncation import Truncation, truncation

__all__ = [
    "ExplicitFormula",
    "ModeMatrix",
    "TestFunction",
    "Truncation",
    "custom",
    "named",
    "truncation",
]
