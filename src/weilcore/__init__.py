"""Certified spectra of finite Weil matrices (Y. Shi, arXiv 2609.04908)."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from . import _old_paths, lfunctions
from ._base.errors import HypothesisError, PrecisionWarning, UndecidedError
from ._base.version import VERSION as __version__
from ._continuum.prolate import prolate_defect
from ._continuum.result import Continuum
from ._entry import PrimeSums, continuum, large_frequency, prime_sums, spectrum, weil_matrix
from ._interop.doubles import to_numpy
from ._interop.multiprecision import to_mpmath
from ._solvers.dense.contrast import Pencil
from ._solvers.structured.inertia import Inertia
from ._spectra.matrix import WeilMatrix
from ._spectra.result import Spectrum
from ._storage.folder import load
from ._sweep.cells import FailedCell
from ._sweep.entry import sweep

# These load on first use, so that a spectrum starts sooner.
_MODULES = ("cvs", "families", "plots", "zeroside")
_HOMES = {
    "Check": "._protocol.criteria",
    "Verification": "._protocol.result",
    "GroundFunction": "._continuum.ground",
    "ground_function": "._continuum.ground",
    "verify": "._protocol.run",
    "explicit_formula": ".families._formula",
    "zero_side_matrix": ".zeroside._model.matrix",
}

if TYPE_CHECKING:
    from . import cvs, families, plots, zeroside
    from ._continuum.ground import GroundFunction, ground_function
    from ._protocol.criteria import Check
    from ._protocol.result import Verification
    from ._protocol.run import verify
    from .families._formula import explicit_formula
    from .zeroside._model.matrix import zero_side_matrix
else:

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _import_module(f".{name}", __name__)
        if name in _HOMES:
            return globals().setdefault(name, getattr(_import_module(_HOMES[name], __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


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
