"""The zero side of the paper, §3 to §9: matrices, operators and bounds that start from zeros."""

from ._zeros.files import read_ordinates
from ._zeros.ordinates import Quartet

__all__ = ["Quartet", "read_ordinates"]
