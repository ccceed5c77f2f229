"""Test functions for `weilcore.explicit_formula`: the paper's families, and your own."""

from ._explicit.catalogue import named
from ._explicit.formula import ExplicitFormula
from ._explicit.function import TestFunction
from ._explicit.matrices import ModeMatrix
from ._explicit.pieces import custom
from ._explicit.truncation import Truncation, truncation

__all__ = [
    "ExplicitFormula",
    "ModeMatrix",
    "TestFunction",
    "Truncation",
    "custom",
    "named",
    "truncation",
]
