"""Certified spectra of finite Weil matrices (Y. Shi, arXiv 2609.04908)."""

from ._base.errors import HypothesisError, UndecidedError
from ._base.version import VERSION as __version__
from ._entry import PrimeSums, large_frequency, prime_sums, spectrum, weil_matrix
from ._solvers.contrast import Pencil
from ._solvers.inertia import Inertia
from ._spectra.matrix import WeilMatrix
from ._spectra.result import Spectrum

__all__ = [
    "HypothesisError",
    "Inertia",
    "Pencil",
    "PrimeSums",
    "Spectrum",
    "UndecidedError",
    "WeilMatrix",
    "__version__",
    "large_frequency",
    "prime_sums",
    "spectrum",
    "weil_matrix",
]
