"""The spectrum of an unshifted pencil whose metric G is nonsingular, but need not be definite."""

from dataclasses import dataclass
from typing import Any

from flint import acb, arb, arb_mat

from .._base import arguments
from .._base.balls import frobenius, widened
from .._base.errors import HypothesisError, UndecidedError
from .._base.output import ball_text, rounded
from .._base.precision import missing_bits, working_precision
from .._base.text import table
from .._solvers.dense import contrast, linalg
from .._solvers.generators import Generators
from .._spectra.matrix import WeilMatrix
from ._complex_roots import certified_roots
from ._model.zero_side import Signature


@dataclass(frozen=True, eq=False, repr=False)
class IndefiniteSpectrum:
    """The 2N eigenvalues of K − μG, each simple. An arb is proved real, and an acb is not real.

    >>> import weilcore
    >>> S = weilcore.zero_side_matrix([5 + 0.25j], 2)
    >>> weilcore.zeroside.indefinite_spectrum(S).inertia
    Signature(negative=2, zero=0, positive=2)
    """

    eigenvalues: list[Any]  # by real part, then imaginary part
    squares: list[Any]  # the N eigenvalues of the even-parity square, in the same manner
    inertia: Signature  # of G
    digits: int

    def __repr__(self) -> str:
        rows = [[str(j), ball_text(mu, self.digits)] for j, mu in enumerate(self.eigenvalues, 1)]
        heading = f"G has {self.inertia.negative} negative and {self.inertia.positive} positive"
        return f"{heading} eigenvalues\n\n{table([['j', 'mu_j'], *rows])}"


def _secular_weights(generators: Generators, threads: int) -> tuple[list[arb], Signature]:
    """e_0, 2e_1, .., 2e_N for the e of `contrast.unshifted_vector`, and the inertia of G."""
    pencil, prec = contrast.compressed(generators, None, "helmert", threads), generators.prec
    values, vectors = linalg.symmetric_eigensystem(pencil.G_plus, prec, threads)
    levels = values + linalg.symmetric_eigenvalues(pencil.G_minus, prec, threads)
    if any(level.contains(0) for level in levels):
        raise UndecidedError(f"G is not proved nonsingular at {prec} bits")
    negative = sum(level < 0 for level in levels)

    def solve_even(right: arb_mat) -> arb_mat:
        inverse = linalg.diagonal([1 / value.mid() for value in values])
        guess = (vectors * (inverse * (vectors.transpose() * right))).mid()
        # No entry is off by more than ‖G₊⁻¹‖ times the residual.
        error = frobenius(pencil.G_plus * guess - right) / min(x.abs_lower() for x in values)
        return arb_mat([[widened(x, error)] for x in guess.entries()])

    centre, *pairs = contrast.unshifted_vector(generators, solve_even)
    with working_precision(prec + linalg.GUARD):
        weights = [centre] + [2 * pair for pair in pairs]
    return weights, Signature(negative, 0, len(levels) - negative)


def _in_order(balls: list[Any], prec: int) -> list[Any]:
    # Real parts that cannot be told apart count as equal, so that no rounding decides the order.
    ties: list[list[Any]] = []
    for z in sorted(rounded(balls, prec), key=lambda z: z.real.mid()):
        if not (ties and ties[-1][-1].real.overlaps(z.real)):
            ties.append([])
        ties[-1].append(z)
    return [z for tie in ties for z in sorted(tie, key=lambda z: z.imag.mid())]


def solve(generators: Generators, digits: int, threads: int) -> IndefiniteSpectrum:
    weights, inertia = _secular_weights(generators, threads)
    # A product of complex balls loses up to half a bit at each factor.
    with working_precision(generators.prec + linalg.GUARD + generators.N):
        step = generators.length.step()
        real, upper = certified_roots(weights)
        squares: list[Any] = [*real, *upper, *(s.conjugate() for s in upper)]
        half: list[Any] = [s.sqrt() if s > 0 else acb(0, (-s).sqrt()) for s in real]
        half += [root for s in upper for root in (s.sqrt(), s.sqrt().conjugate())]
        eigenvalues = _in_order(
            [sign * step * u for u in half for sign in (1, -1)], generators.prec
        )
        squares = _in_order([step * step * s for s in squares], generators.prec)
    if any(missing_bits(mu, digits) != 0 for mu in eigenvalues):
        raise UndecidedError(
            f"an eigenvalue has fewer than {digits} certified digits at this matrix's "
            f"{generators.prec} bits: build it with more bits, or ask for fewer digits"
        )
    return IndefiniteSpectrum(eigenvalues, squares, inertia, digits)


def indefinite_spectrum(
    matrix: WeilMatrix, *, digits: int = 30, threads: int | None = None
) -> IndefiniteSpectrum:
    """All the eigenvalues of the unshifted pencil, real or not (§7), to `digits` digits.

    Each ball contains one. They come from the matrix's entries alone. G must be nonsingular, and
    the eigenvalues simple.

    >>> import weilcore
    >>> S = weilcore.zero_side_matrix([5 + 0.25j], 2)
    >>> complex(weilcore.zeroside.indefinite_spectrum(S).eigenvalues[-1])
    (5+0.25j)
    """
    if not isinstance(matrix, WeilMatrix):
        raise TypeError(f"matrix must be a WeilMatrix, not {arguments.shown(matrix)}")
    digits, threads = arguments.digit_count(digits), arguments.thread_count(threads)
    if matrix._known_defect is not None:
        raise HypothesisError(matrix._known_defect)
    try:
        return solve(matrix._generators, digits, threads)
    except UndecidedError as error:
        raise UndecidedError(". ".join(filter(None, [str(error), matrix._caveat]))) from None
