"""The interface of connes-cvs 0.3.1: write `weilcore.cvs` in place of `connes_cvs`.

The functions return mpmath numbers, which carry no error bound: `weilcore.spectrum` is the
certified route. None of them sets mpmath's precision. docs/connes-cvs.md lists the differences.
"""

from . import kernels, operator, runner, sweep, validation  # noqa: F401
from ._records import INTERFACE_VERSION as __version__
from .operator import build_galerkin_matrix, compute_ground_state, extract_zeros
from .validation import arb_eigenpair_residual_bound

__all__ = [
    "__version__",
    "arb_eigenpair_residual_bound",
    "build_galerkin_matrix",
    "compute_ground_state",
    "extract_zeros",
]
