"""The zero side of the paper, §3 to §9: matrices, operators and bounds that start from zeros."""

from ._zeros.atom import Atom
from ._zeros.calibration import Calibration, calibrate
from ._zeros.finite_zeros import FiniteZeroComparison, finite_zero_comparison
from ._zeros.indefinite import IndefiniteSpectrum, indefinite_spectrum
from ._zeros.least_eigenvalue import Lambda1Bounds, lambda1_bounds
from ._zeros.model import Signature, ZeroSide
from ._zeros.off_line import MovedZero, move_off_line
from ._zeros.ordinates import Quartet
from ._zeros.reader.files import read_ordinates
from ._zeros.transfer import transfer_norm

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
