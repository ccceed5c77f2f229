"""S as a scipy LinearOperator, applied in O(N log N) from its generators.

With T_mn = 1/(m − n) off the diagonal and 0 on it, S = diag(a) + diag(b)·T − T·diag(b).
T is a Toeplitz matrix, so a product with it is a convolution.
"""

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator

from .._interop.doubles import Doubles
from .._solvers.generators import Generators
from .arrays import sequences_in_doubles


class WeilOperator(LinearOperator):
    def __init__(self, generators: Generators) -> None:
        size = 2 * generators.N + 1
        super().__init__(np.float64, (size, size))
        with Doubles(generators.prec) as doubles:
            self._a, self._b = sequences_in_doubles(generators, doubles)
        # T is the corner of a circulant matrix with this first column.
        self._period = fft.next_fast_len(2 * size - 1, real=True)
        column = np.zeros(self._period)
        column[1:size] = 1 / np.arange(1, size)
        column[:-size:-1] = -column[1:size]
        self._symbol = fft.rfft(column)

    def _toeplitz(self, rows: np.ndarray) -> np.ndarray:
        transform = self._symbol * fft.rfft(rows, self._period)
        return fft.irfft(transform, self._period)[:, : self.shape[0]]

    def _matmat(self, columns: np.ndarray) -> np.ndarray:
        if np.iscomplexobj(columns):
            return self._matmat(columns.real) + 1j * self._matmat(columns.imag)
        x = np.asarray(columns, dtype=np.float64).T
        with np.errstate(under="ignore"):  # a term that underflows is below the rounding noise
            return (self._a * x + self._b * self._toeplitz(x) - self._toeplitz(self._b * x)).T

    def _adjoint(self) -> "WeilOperator":
        return self

    _transpose = _adjoint
