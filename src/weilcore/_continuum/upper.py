"""The upper bound on an eigenvalue of a whole sector, from a vector on finitely many modes."""

from collections.abc import Sequence
from typing import Any

from flint import arb

from .._base.precision import working_precision
from .._native.continuum import Rows
from .._native.vectors import BallVector
from .core import Core
from .window import PREC, Sector

_MOST_SHIFTS = 4
_MOST_ITERATIONS = 400


def _approx_solve(roots: Any, generators: Sequence[Sequence[arb]], right: Any) -> Any:
    """A solution in doubles for the Loewner matrix on the nodes roots², by MINRES and the FFT."""
    import numpy as np
    from scipy import fft
    from scipy.sparse.linalg import LinearOperator, minres

    g, h, d = (np.array(list(map(float, each))) for each in generators)
    size, step = len(roots), roots[1] - roots[0]
    period, offsets = fft.next_fast_len(2 * size, real=True), step * np.arange(1 - size, size)
    differences = fft.rfft(1 / np.where(offsets, offsets, np.inf), period)
    sums = fft.rfft(1 / (roots[0] + roots[-1] + offsets), period)

    def times(y: Any) -> Any:
        # 1/(m² − n²) is (1/(m − n) + 1/(m + n))/2m, and the terms with m = n cancel below.
        pair = np.array([g * y, h * y])
        spectrum = fft.rfft(pair, period) * differences + fft.rfft(pair[:, ::-1], period) * sums
        by_g, by_h = fft.irfft(spectrum, period)[:, size - 1 : 2 * size - 1]
        return np.asarray((h * by_g - g * by_h) / (2 * roots) + d * y)

    with np.errstate(all="ignore"):
        operator = LinearOperator((size, size), times, dtype=float)
        return np.nan_to_num(minres(operator, right, maxiter=_MOST_ITERATIONS)[0])


def upper_bound(sector: Sector, core: Core, rows: Rows, j: int, end: int, slack: float) -> arb:
    """An exact bound on eigenvalue j, about the share `slack` above that of the modes up to `end`.

    The Schur complement R of the core depends on the shift mainly through the core's eigenpair j.
    So one solve with R predicts the shift at which R stops being positive, and the solution is a
    vector that proves so. If none does, the bound is the core's own eigenvalue.
    """
    import numpy as np

    top, count = core.eigenvalue(j), end - core.size
    roots = np.arange(sector.root(core.size), sector.root(end), sector.step, dtype=float)
    unit = abs(top).mid()
    weights = core.approx_coupling_weights(j, unit.rsqrt())
    coupling = np.array(list(map(float, rows.coupling(count, weights, core.prec))))

    shift, vector = (top - unit * 0.75).mid(), None
    for _ in range(_MOST_SHIFTS):
        below, weights = core.eliminated(j, shift)
        g, h, d = rows.schur(count, 0, weights, shift, core.prec)[0].generators()
        if vector is not None and below == j:
            with working_precision(PREC):
                y = BallVector.of(map(arb, vector.tolist()))
                if y.dot(sector.loewner(core.size, g, h, d, 64).times(y)) < 0:
                    return shift
        vector = _approx_solve(roots, (g, h, d), coupling)
        # R(λ) is near R(shift) − (1/(top − λ) − 1/(top − shift))·unit·coupling·couplingᵀ.
        response = float(np.sum(coupling * vector)) * unit
        estimate = top - 1 / (1 / response + 1 / (top - shift))
        with working_precision(32):  # the later bits would depend on the machine's BLAS
            shift = (estimate + abs(estimate) * slack).mid()
        if not (estimate.is_finite() and shift + unit * slack < top):
            break
    return top.upper()
