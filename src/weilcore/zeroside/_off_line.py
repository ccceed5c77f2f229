"""The experiment that §7 and §9 suggest: does the matrix notice one zero off the line?"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb

from .._base import arguments
from .._base.errors import UndecidedError
from .._base.escalation import by_doubling
from .._base.length import Length
from .._base.precision import missing_bits
from .._base.text import digits_text, table
from .._spectra.depth import arithmetic_precision
from .._spectra.matrix import WeilMatrix
from .._spectra.source import arithmetic_generators
from ._input.ordinates import Ordinate, real_number
from ._model.zero_set import ZeroSet, combined
from ._model.zero_side import Signature
from ._model.zeta_zeros import MAX_ZEROS, guarded_ordinates


@dataclass(frozen=True, eq=False, repr=False)
class MovedZero:
    """The arithmetic matrix with one zero moved off the line, and its proved inertia.

    The balls `gamma` and `lambda1` contain the zero's ordinate and the new least eigenvalue.

    >>> from weilcore import zeroside
    >>> moved = zeroside.move_off_line(3, 3, eta="1/4")
    >>> moved.gamma.str(8, radius=False), moved.lambda1 < 0
    ('14.134725', True)
    """

    matrix: WeilMatrix
    index: int
    gamma: arb
    inertia: Signature
    lambda1: arb
    digits: int

    @property
    def positive(self) -> bool:
        """True if S is proved positive definite, False if it is proved indefinite."""
        return self.inertia.negative == 0

    def __repr__(self) -> str:
        verdict = "stays positive definite" if self.positive else "is no longer positive"
        rows = [
            [f"gamma_{self.index}", digits_text(self.gamma, self.digits)],
            ["lambda1", digits_text(self.lambda1, self.digits)],
            ["negative", str(self.inertia.negative)],
            ["positive", str(self.inertia.positive)],
        ]
        cell = f"N = {self.matrix.N}, {self.matrix._generators.length}"
        return f"{cell}: with zero {self.index} moved, S {verdict}\n\n{table(rows)}"


def move_off_line(
    N: int,
    L: Any = None,
    *,
    eta: Any,
    cutoff: Any = None,
    index: int = 1,
    weight: Any = Fraction(1, 2),
    digits: int = 10,
    max_prec: int | None = None,
    threads: int | None = None,
) -> MovedZero:
    """Replace the pair ±γ_index by the quartet of γ_index + iη, and prove the inertia of S.

    The default weight of 1/2 keeps the number of zeros, so that η = 0 gives back the arithmetic
    matrix. The weight 1 puts four whole zeros in place of the two.

    >>> from weilcore import zeroside
    >>> zeroside.move_off_line(3, 3, eta="1/4").inertia
    Signature(negative=2, zero=0, positive=5)
    """
    N, length = arguments.size(N), Length.parse(L, cutoff)
    offset, share = real_number(eta, "eta"), real_number(weight, "weight")
    if not (offset <= 0.5 and offset >= -0.5):
        raise ValueError(f"eta must be from -1/2 to 1/2, not {arguments.shown(eta)}")
    if not share > 0:
        raise ValueError(f"weight must be positive, not {arguments.shown(weight)}")
    index, digits = arguments.integer(index, "index", 1, MAX_ZEROS), arguments.digit_count(digits)
    threads = arguments.thread_count(threads)

    def attempt(prec: int) -> MovedZero:
        whole, _ = arithmetic_generators(N, length, prec, threads)
        gamma = guarded_ordinates(index, prec, threads)[-1]
        moved = Ordinate(gamma, offset)
        # At η = 0 the point is real, and counts once where a quartet counts twice.
        weights = [share * (2 // moved.dimension), Fraction(-1)]
        change = ZeroSet([moved, Ordinate(gamma)], weights, length, N, prec).generators()
        matrix = WeilMatrix._of(combined(whole, change, 1))
        negative, undecided, positive = matrix.inertia(threads=threads)
        if undecided:
            raise UndecidedError(f"the signs of {undecided} eigenvalues are not proved")
        (lambda1,) = matrix.eigenvalues(1, threads=threads)
        if missing_bits(lambda1, digits) != 0:
            raise UndecidedError(f"lambda1 has fewer than {digits} certified digits")
        return MovedZero(matrix, index, gamma, Signature(negative, 0, positive), lambda1, digits)

    return by_doubling(attempt, arithmetic_precision(N, length, digits), max_prec)
