"""The matrices and spectra that the checks are made on, each computed once, when first needed."""

from collections.abc import Callable
from typing import Generic, TypeVar

from flint import arb, arb_mat

from .._arithmetic import sequences
from .._arithmetic.zeta import zeta_ordinates
from .._base.balls import largest, norm
from .._base.errors import HypothesisError, UndecidedError
from .._base.precision import working_precision
from .._solvers import blocks, exact, hypotheses, methods
from .._solvers.dense import contrast, linalg
from .._solvers.dense.ground import DenseLevels, dense_levels
from .._solvers.dense.whitening import Whitener
from .._solvers.generators import Generators
from .._solvers.solution import Question
from ..zeroside import _transfer as transfer
from ..zeroside._model import interpolation
from ..zeroside._model.zero_set import ZeroSet
from . import entries

_Value = TypeVar("_Value")

# The paper's C_eig, for each row of S.
SAFETY_FACTOR = 16
_MOST_GOAL_DIGITS = 25
_FIGURE_BITS = 64


class _Step(Generic[_Value]):
    """A cached property that also remembers a failed proof, which many checks will run into."""

    def __init__(self, compute: Callable[["Evidence"], _Value]) -> None:
        self._compute = compute

    def __get__(self, evidence: "Evidence", owner: type) -> _Value:
        name = self._compute.__name__
        if name in evidence.obstacles:
            raise evidence.obstacles[name]
        try:
            with working_precision(evidence.wide):
                value = evidence.__dict__[name] = self._compute(evidence)
        except (HypothesisError, UndecidedError) as error:
            evidence.obstacles[name] = error
            raise
        return value


class Evidence:
    """W is S − λ1·I here, and is not divided by the gap.

    Dividing each entry by that ball would square the condition number. The checks divide their
    results instead, which comes to the same.
    """

    def __init__(self, generators: Generators, working_digits: int, threads: int) -> None:
        self.generators, self.N, self.length = generators, generators.N, generators.length
        self.prec, self.wide = generators.prec, generators.prec + linalg.GUARD
        self.working_digits, self.threads = working_digits, threads
        self.goal_digits = min(_MOST_GOAL_DIGITS, working_digits // 4)
        self.obstacles: dict[str, ArithmeticError] = {}

    def times(self, left: arb_mat, right: arb_mat) -> arb_mat:
        return linalg.product(left, right, self.wide, self.threads)

    def eigenvalues(self, matrix: arb_mat) -> list[arb]:
        return linalg.symmetric_eigenvalues(matrix, self.prec, self.threads)

    def _positive_spectrum(self, generators: Generators) -> list[arb]:
        block = contrast.compressed(generators, None, "helmert", self.threads).whitened_block()
        return linalg.singular_values(block, self.prec, self.threads)

    def _solved_by(self, method: str, count: int) -> list[arb]:
        question = Question(count, True, self.prec, self.prec, self.threads)
        return methods.solve(method, self.generators, question)[1].mu

    @_Step
    def tolerance(self) -> arb:
        """τ_res."""
        return arb(10) ** -self.goal_digits

    @_Step
    def roundoff(self) -> arb:
        """u_λ = C_eig·2^−prec·max(1, ‖S‖)."""
        return SAFETY_FACTOR * (2 * self.N + 1) * arb((1, -self.prec)) * self.S_norm.max(1)

    # The matrix

    @_Step
    def S(self) -> arb_mat:
        return blocks.dense(self.generators)

    @_Step
    def frequencies(self) -> list[arb]:
        step = self.length.step()
        return [n * step for n in range(-self.N, self.N + 1)]

    @_Step
    def plain_generators(self) -> sequences.Pair:
        return entries.plain_generators(self.N, self.length, self.wide, self.threads)

    @_Step
    def archimedean_terms(self) -> sequences.Pair:
        return sequences.archimedean_terms(self.N, self.length, self.wide, self.threads)

    @_Step
    def levels(self) -> DenseLevels:
        return dense_levels(self.generators, self.threads)

    @_Step
    def gap(self) -> arb:
        return self.levels.lambda2 - self.levels.lambda1

    @_Step
    def resolved_gap(self) -> arb:
        if not self.gap > 0:
            exact.refute(self.generators, shifted=True)
            raise UndecidedError(f"the gap {self.gap.str(5)} is not separated from 0")
        return self.gap

    @_Step
    def highest_level(self) -> arb:
        return self.levels.even.values[-1].max(self.levels.odd.values[-1])

    @_Step
    def S_norm(self) -> arb:
        return largest(map(abs, (self.levels.lambda1, self.highest_level)))

    @_Step
    def eigenpairs(self) -> list[tuple[arb, arb_mat]]:
        """The two least computed eigenpairs, with their vectors on −N..N."""
        systems = (self.levels.even, self._even_vectors), (self.levels.odd, self.C_minus)
        pairs = [
            (value.mid(), basis * arb_mat([[x] for x in linalg.column(system.vectors, j)]))
            for system, basis in systems
            for j, value in enumerate(system.values[:2])
        ]
        return sorted(pairs, key=lambda pair: pair[0])[:2]

    # The contrast space

    @_Step
    def _even_vectors(self) -> arb_mat:
        N, weight = self.N, arb(0.5).sqrt()
        columns = arb_mat(2 * N + 1, N + 1)
        for n in range(-N, N + 1):
            columns[N + n, abs(n)] = weight if n else 1
        return columns

    @_Step
    def C_plus(self) -> arb_mat:
        return self.times(self._even_vectors, contrast.even_basis(self.N, "helmert"))

    @_Step
    def C_minus(self) -> arb_mat:
        N, weight = self.N, arb(0.5).sqrt()
        columns = arb_mat(2 * N + 1, N)
        for n in range(1, N + 1):
            columns[N + n, n - 1], columns[N - n, n - 1] = weight, -weight
        return columns

    # The shifted pencil

    @_Step
    def pencil(self) -> contrast.Pencil:
        return contrast.compressed(self.generators, self.levels, "helmert", self.threads)

    @_Step
    def defined_pencil(self) -> tuple[arb_mat, arb_mat]:
        """CᵀWC and CᵀWDC multiplied out in full, with no use of parity or of symmetry."""
        rows = [x + y for x, y in zip(self.C_plus.tolist(), self.C_minus.tolist(), strict=True)]
        moved = [[nu * x for x in row] for nu, row in zip(self.frequencies, rows, strict=True)]
        C, W = arb_mat(rows), self.S - linalg.diagonal([self.levels.lambda1] * len(rows))
        left = self.times(C.transpose(), W)
        return self.times(left, C), self.times(left, arb_mat(moved))

    @_Step
    def G_plus_values(self) -> list[arb]:
        return self.eigenvalues(self.pencil.G_plus)

    @_Step
    def G_minus_values(self) -> list[arb]:
        if self.levels.odd.values[0] < self.levels.even.values[0]:
            raise hypotheses.odd_ground_state()  # the least is then 0, which no ball shows
        return self.eigenvalues(self.pencil.G_minus)

    @_Step
    def whiteners(self) -> tuple[Whitener, Whitener]:
        return self.pencil._whiteners()

    @_Step
    def whitened_block(self) -> arb_mat:
        plus, minus = self.whiteners
        return minus.whiten(self.pencil.B, plus)

    @_Step
    def quotient(self) -> linalg.Eigensystem:
        """Of the whitened full quotient, by a solver that knows nothing of its pairs ±μ."""
        block, zeros = self.whitened_block, [0] * self.N
        rows = [zeros + row for row in block.transpose().tolist()]
        rows += [row + zeros for row in block.tolist()]
        return linalg.symmetric_eigensystem(arb_mat(rows), self.prec, self.threads)

    @_Step
    def mu(self) -> list[arb]:
        return self.quotient.values[self.N :]

    @_Step
    def squares(self) -> list[arb]:
        return self.eigenvalues(self.times(self.whitened_block.transpose(), self.whitened_block))

    @_Step
    def pencil_vectors(self) -> arb_mat:
        """The computed eigenvectors of the pencil, as columns, in the order of `quotient`.

        They keep the radii of the whitening, so that a lack of precision widens their residuals
        and does not pass for a fault.
        """
        rows = self.quotient.vectors.tolist()
        halves = arb_mat(rows[: self.N]), arb_mat(rows[self.N :])
        parts = [each.unwhiten(half) for each, half in zip(self.whiteners, halves, strict=True)]
        return arb_mat(parts[0].tolist() + parts[1].tolist())

    @_Step
    def pair_residuals(self) -> list[arb]:
        """r_gev for each j: the larger of those of μ_j and −μ_j."""
        N, vectors = self.N, self.pencil_vectors
        G_y, K_y = (self.times(matrix, vectors) for matrix in (self.pencil.G, self.pencil.K))
        G_norm = self.G_plus_values[-1].max(self.G_minus_values[-1])
        K_norm = linalg.singular_values(self.pencil.B, self.prec, self.threads)[-1]
        residuals = []
        for j, mu in enumerate(self.quotient.values):
            rest = norm(K_y[i, j] - mu * G_y[i, j] for i in range(2 * N))
            residuals.append(rest / ((K_norm + abs(mu) * G_norm) * norm(linalg.column(vectors, j))))
        return [residuals[N + j].max(residuals[N - 1 - j]) for j in range(N)]

    # What μ is compared with

    @_Step
    def mu_lemke(self) -> list[arb]:
        return self._solved_by("lemke", self.N)

    @_Step
    def mu_structured(self) -> list[arb]:
        return self._solved_by("structured", min(3, self.N))

    @_Step
    def mu_unshifted(self) -> list[arb]:
        return self._positive_spectrum(self.generators)

    @_Step
    def ordinates(self) -> list[arb]:
        return zeta_ordinates(self.N, self.wide, self.threads)

    @_Step
    def errors(self) -> list[arb]:
        return [mu - gamma for mu, gamma in zip(self.mu, self.ordinates, strict=True)]

    # The zero side

    @_Step
    def zero_side(self) -> Generators:
        L, cutoff = self.length.L, self.length.cutoff
        return ZeroSet.parse(self.ordinates, L, cutoff, self.N, None, self.prec).generators()

    @_Step
    def mu_zero_side(self) -> list[arb]:
        return self._positive_spectrum(self.zero_side)

    @_Step
    def null_vector(self) -> list[arb]:
        """The e of §5, from its closed form."""
        step, scale = self.length.step(), self.length.ball().sqrt()
        roots = [sign * gamma / step for gamma in self.ordinates for sign in (1, -1)]
        return [scale * c for c in interpolation.residues(roots, self.N)]

    @_Step
    def transfer_norm(self) -> arb:
        """The relative transfer norm of §4, at z = 0."""
        K, G = transfer.whitened_differences(self.generators, self.zero_side, self.threads)
        return transfer.supremum(K, G, arb(0), _FIGURE_BITS, self.threads)
