"""Ordinates in, matrix, pencil, ordinates out: §5's theorem as a check on the whole solver."""

from dataclasses import dataclass
from typing import Any

from flint import arb

from .._base import arguments
from .._base.balls import dot, largest, log2_magnitude, norm
from .._base.errors import HypothesisError
from .._base.escalation import by_doubling
from .._base.length import Length
from .._base.output import ball_text, squared_modulus
from .._base.precision import bits_for, working_precision
from .._base.text import digits_text, enclosing_text, table
from .._solvers.blocks import dense
from ._indefinite import indefinite_spectrum
from ._input.ordinates import Ordinate, parse_ordinates
from ._model import degeneracy
from ._model.zero_set import LONGEST, ZeroSet
from ._model.zero_side import ZeroSide
from ._model.zeta_zeros import guarded_ordinates

MAX_CALIBRATED = 500
_SURVEY_BITS = 64
_GUARD = 64


@dataclass(frozen=True, eq=False, repr=False)
class Calibration:
    """Ordinates and their reconstruction, in the order given. Each residual should contain 0.

    >>> from weilcore import zeroside
    >>> found = zeroside.calibrate([14, "21.5"], 3, digits=10)
    >>> [residual.contains(0) for residual in found.residuals]
    [True, True]
    """

    N: int
    ordinates: list[Any]
    mu: list[Any]
    residuals: list[Any]  # μ_j − ordinate_j
    null_residual: arb  # ‖Se‖/‖e‖ for the interpolation vector e
    normalisation_residual: arb  # δ·e − 1
    precision: int
    digits: int
    _length: Length

    @property
    def passed(self) -> bool:
        """Whether every residual is finite and contains 0."""
        residuals = [*self.residuals, self.null_residual, self.normalisation_residual]
        return all(x.is_finite() and x.contains(0) for x in residuals)

    def __repr__(self) -> str:
        rows = [
            [str(j), ball_text(z, self.digits), ball_text(mu, self.digits), ball_text(residual, 3)]
            for j, (z, mu, residual) in enumerate(
                zip(self.ordinates, self.mu, self.residuals, strict=True), start=1
            )
        ]
        summary = [[name, digits_text(x, 3)] for name, x in _summary(self).items()]
        return "\n\n".join(
            [
                f"N = {self.N}, {self._length}, unshifted pencil, {self.precision} bits",
                table([["j", "ordinate", "mu_j", "residual"], *rows]),
                table([*summary, ["verdict", "passed" if self.passed else "FAILED"]]),
            ]
        )


def _summary(result: Calibration) -> dict[str, arb]:
    with working_precision(_SURVEY_BITS):
        worst = largest(abs(residual) for residual in result.residuals)
    return {
        "largest_residual": worst,
        "null_residual": result.null_residual,
        "normalisation_residual": result.normalisation_residual,
    }


def as_json(result: Calibration) -> dict[str, Any]:
    """Plain data in which each ball is decimal text that still contains it."""
    return {
        "N": result.N,
        **result._length.keyword(),
        "digits": result.digits,
        "precision": result.precision,
        **{
            name: [enclosing_text(ball, result.digits) for ball in getattr(result, name)]
            for name in ("ordinates", "mu", "residuals")
        },
        **{name: enclosing_text(ball, result.digits) for name, ball in _summary(result).items()},
        "passed": result.passed,
    }


def _predicted_precision(side: ZeroSide, digits: int) -> int:
    """From ‖G⁻¹‖ ≤ Σ ‖r(z)‖²/|ω(z)|, which is lost once in e and once more in its roots."""
    columns = side.eigenvectors().transpose().tolist()[side.N :]
    with working_precision(_SURVEY_BITS):
        sizes = [
            sum(map(squared_modulus, column), arb(0)) / abs(weight)
            for column, weight in zip(columns, side.spectral_weights(), strict=True)
        ]
    # What the survey cannot tell from singular costs at least its own bits, twice over.
    depth = max(log2_magnitude(x) if x.is_finite() else 2 * side._zeros.prec for x in sizes)
    return bits_for(digits) + 2 * int(max(depth, 0)) + 6 * side.N.bit_length() + _GUARD


def _reconstructed(side: ZeroSide, digits: int, threads: int) -> list[Any]:
    """The pencil's eigenvalues with Re μ > 0, from the matrix alone."""
    if side._zeros.is_real:
        return side.matrix.spectrum(count=None, digits=digits, shifted=False, threads=threads).mu
    return indefinite_spectrum(side.matrix, digits=digits, threads=threads).eigenvalues[side.N :]


def _calibration(side: ZeroSide, digits: int, threads: int) -> Calibration:
    zeros, found = side._zeros, _reconstructed(side, digits, threads)
    e = side.null_vector()
    with working_precision(zeros.prec):
        ordinates, mu = [point.ball() for point in zeros.ordinates], []
        for z in ordinates:
            distances = [abs(x - z).mid() for x in found]
            mu.append(found.pop(distances.index(min(distances))))
        image = (dot(row, e) for row in dense(side.matrix._generators).tolist())
        return Calibration(
            N=zeros.N,
            ordinates=ordinates,
            mu=mu,
            residuals=[x - z for x, z in zip(mu, ordinates, strict=True)],
            null_residual=norm(image) / norm(e),
            normalisation_residual=sum(e, arb(0)) / zeros.length.ball().sqrt() - 1,
            precision=zeros.prec,
            digits=digits,
            _length=zeros.length,
        )


def _chosen(ordinates: Any, count: Any, prec: int, threads: int) -> list[Ordinate]:
    """Exact points: the solver would magnify a ball's radius beyond what any precision mends."""
    if count is not None:
        count = arguments.integer(count, "count", 1, MAX_CALIBRATED)
    if ordinates is None:
        ordinates = guarded_ordinates(count or 3, prec, threads)
    points = parse_ordinates(ordinates)
    if count is not None and count > len(points):
        raise ValueError(f"{count} ordinates were asked for, and there are only {len(points)}")
    if len(points := points[:count]) > MAX_CALIBRATED:
        raise ValueError(f"at most {MAX_CALIBRATED} ordinates can be calibrated, not {len(points)}")
    return [point.midpoint() for point in points]


def calibrate(
    ordinates: Any = None,
    L: Any = None,
    *,
    cutoff: Any = None,
    count: int | None = None,
    digits: int = 30,
    max_prec: int | None = None,
    threads: int | None = None,
) -> Calibration:
    """Reconstruct the first `count` ordinates from their matrix, to `digits` digits.

    The balls in `mu` contain the eigenvalues of that matrix's unshifted pencil.

    By default `count` is all of `ordinates`, or the first three of zeta if there are none. A ball
    stands for its midpoint, and zeta's ordinates are rounded some 20 digits beyond `digits`.

    >>> from weilcore import zeroside
    >>> found = zeroside.calibrate([14, "21.5"], 3, digits=10)
    >>> [mu.str(10, radius=False) for mu in found.mu]
    ['14.00000000', '21.50000000']
    """
    length, digits = Length.parse(L, cutoff, LONGEST), arguments.digit_count(digits)
    threads, survey_prec = arguments.thread_count(threads), bits_for(digits) + _SURVEY_BITS
    points = _chosen(ordinates, count, survey_prec, threads)

    def side_at(prec: int) -> ZeroSide:
        return ZeroSide._of(ZeroSet.matched(points, length, prec))

    survey = side_at(survey_prec)
    if cause := degeneracy.shortage(survey._zeros):
        raise HypothesisError(cause)
    first = _predicted_precision(survey, digits)
    return by_doubling(lambda prec: _calibration(side_at(prec), digits, threads), first, max_prec)
