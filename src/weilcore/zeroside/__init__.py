"""The zero side of the paper, §3 to §9: matrices, operators and bounds that start from zeros."""

from ._atom import Atom
from ._calibration import Calibration, calibrate
from ._finite_zeros import FiniteZeroComparison, finite_zero_comparison
from ._indefinite import IndefiniteSpectrum, indefinite_spectrum
from ._input.files import read_ordinates
from ._input.ordinates import Quartet
from ._least_eigenvalue import Lambda1Bounds, lambda1_bounds
from ._model.zero_side import Signature, ZeroSide
from ._off_line import MovedZero, move_off_line
from ._transfer import transfer_norm

__all__ = [
    "Atom",
    "Calibration",
    "FiniteZeroComparison",
    "IndefiniteSpectrum",
    "Lambda1Bounds",
    "MovedZero",
    "Quartet",
    "Signature",
    "ZeroSide",
    "calibrate",
    "finite_zero_comparison",
    "indefinite_spectrum",
    "lambda1_bounds",
    "move_off_line",
    "read_ordinates",
    "transfer_norm",
]
