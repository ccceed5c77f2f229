"""Certified spectra of finite Weil matrices (Y. Shi, arXiv 2609.04908)."""

from . import _old_paths, cvs, families, lfunctions, plots, zeroside
from ._base.errors import HypothesisError, PrecisionWarning, UndecidedError
from ._base.version import VERSION as __version__
from ._continuum.ground import GroundFunction, ground_function
from ._continuum.prolate import prolate_defect
from ._continuum.result import Continuum
from ._entry import PrimeSums, continuum, large_frequency, prime_sums, spectrum, weil_matrix
from ._interop.doubles import to_numpy
from ._interop.multiprecision import to_mpmath
from ._protocol.criteria import Check
from ._protocol.result import Verification
from ._protocol.run import verify
from ._solvers.dense.contrast import Pencil
from ._solvers.structured.inertia import Inertia
from ._spectra.matrix import WeilMatrix
from ._spectra.result import Spectrum
from ._storage.folder import load
from ._sweep.cells import FailedCell
from ._sweep.entry import sweep
from .families._formula import explicit_formula
from .zeroside._model.matrix import zero_side_matrix

_old_paths.register()

__all__ = [
    "Check",
    "Continuum",
    "FailedCell",
    "GroundFunction",
    "HypothesisError",
    "Inertia",
    "Pencil",
    "PrecisionWarning",
    "PrimeSums",
    "Spectrum",
    "UndecidedError",
    "Verification",
    "WeilMatrix",
    "__version__",
    "continuum",
    "cvs",
    "explicit_formula",
    "families",
    "ground_function",
    "large_frequency",
    "lfunctions",
    "load",
    "plots",
    "prime_sums",
    "prolate_defect",
    "spectrum",
    "sweep",
    "to_mpmath",
    "to_numpy",
    "verify",
    "weil_matrix",
    "zero_side_matrix",
    "zeroside",
]
