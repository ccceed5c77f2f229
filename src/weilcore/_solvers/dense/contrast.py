"""The pencil K − μG of S on the contrast space, the vectors whose entries sum to zero (§4)."""

from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace

from flint import arb, arb_mat

from ..._base import limits
from ..._base.errors import UndecidedError
from ..._base.precision import working_precision
from ..._interop import export
from ..._interop.doubles import Doubles
from ..._interop.multiprecision import Multiprecision
from ..._interop.walk import namespace
from .. import blocks, exact
from ..generators import Generators
from . import linalg
from .ground import DenseLevels, dense_levels
from .whitening import Whitener


def even_basis(N: int, basis: str) -> arb_mat:
    """C₊ in the coordinates of the even block, at the working precision.

    Helmert's k-th vector is positive and constant on |n| < k, and balances that at n = ±k.
    """
    columns, root_two = arb_mat(N + 1, N), arb(2).sqrt()
    for k in range(1, N + 1):
        if basis == "difference":
            columns[0, k - 1], columns[k, k - 1] = -root_two, 1
            continue
        height = 2 / arb(4 * k * k - 1).sqrt()
        columns[0, k - 1] = height / root_two
        for n in range(1, k):
            columns[n, k - 1] = height
        columns[k, k - 1] = height * (1 - 2 * k) / 2
    return columns


@dataclass(frozen=True, eq=False, repr=False)
class Pencil:
    """G = CᵀWC and K = CᵀWDC, where W is S − λ1·I or S, and D holds the frequencies ν_n.

    In the Helmert basis C is orthonormal, with the N even vectors first. So G = diag(G₊, G₋), and
    K has B below its diagonal and Bᵀ above it.

    In the difference basis the columns of C are q_n = u_n − u_0 for n = −N..−1, 1..N. The parity
    blocks are then those of G and K in the vectors (q_n ± q_−n)/√2 for n = 1..N.

    Each ball contains the entry for the true S and the true λ1.

    >>> import weilcore
    >>> weilcore.weil_matrix(2, 2).pencil().G.nrows()
    4
    """

    G_plus: arb_mat
    G_minus: arb_mat
    B: arb_mat
    basis: str
    _generators: Generators
    _levels: DenseLevels | None  # of a shifted pencil
    _threads: int

    @property
    def shifted(self) -> bool:
        """Whether W is S − λ1·I, rather than S."""
        return self._levels is not None

    @property
    def G(self) -> arb_mat:
        """Balls around the 2N × 2N entries of CᵀWC."""

        def block(row: int, column: int, i: int, j: int) -> arb | int:
            return (self.G_plus, self.G_minus)[row][i, j] if row == column else 0

        return self._assembled(block)

    @property
    def K(self) -> arb_mat:
        """Balls around the 2N × 2N entries of CᵀWDC."""

        def block(row: int, column: int, i: int, j: int) -> arb | int:
            return 0 if row == column else self.B[i, j] if row else self.B[j, i]

        return self._assembled(block)

    def whitened_block(self) -> arb_mat:
        """A = R₋⁻ᵀ·B·R₊⁻¹, where G± = R±ᵀR± and R± is upper triangular.

        Its singular values are the μ. This proves G positive definite, or raises HypothesisError or
        UndecidedError.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).pencil().whitened_block()[0, 0].str(5, radius=False)
        '-15.054'
        """
        plus, minus = self._whiteners()
        return minus.whiten(self.B, plus)

    def positive_square(self) -> arb_mat:
        """AᵀA for the whitened block A. Its eigenvalues are the μ².

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).pencil().positive_square()[0, 0].str(4, radius=False)
        '226.6'
        """
        block = self.whitened_block()
        return linalg.product(block.transpose(), block, self._generators.prec, self._threads)

    def to_mpmath(self) -> SimpleNamespace:
        """G, K, G_plus, G_minus and B, under those names, as mpmath matrices with every digit.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).pencil().to_mpmath().K.rows
        4
        """
        with Multiprecision(self._generators.prec) as converter:
            return namespace(self, converter)

    def to_numpy(self) -> SimpleNamespace:
        """The same as arrays of doubles, with a RuntimeWarning if they are singular to rounding.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).pencil().to_numpy().G_plus.shape
        (2, 2)
        """
        with Doubles(self._generators.prec) as doubles:
            return namespace(self, doubles)

    def export(self, format: str) -> str:
        """Text for "mathematica", "gp" or "sage" that defines weilG and weilK, with every digit.

        >>> import weilcore
        >>> "weilG = [" in weilcore.weil_matrix(2, 2).pencil().export("gp")
        True
        """
        format = export.checked_format(format)
        title = f"the pencil K - mu*G, {repr(self).removeprefix('<Pencil: ').removesuffix('>')}"
        return export.source_text({"G": self.G, "K": self.K}, format, title, self._generators.prec)

    def __repr__(self) -> str:
        generators, kind = self._generators, "shifted" if self.shifted else "unshifted"
        return (
            f"<Pencil: N = {generators.N}, {generators.length}, {kind}, {self.basis} basis, "
            f"{generators.prec} bits>"
        )

    def _whiteners(self) -> tuple[Whitener, Whitener]:
        """Those of G₊ and G₋. One block proved indefinite outranks the other's being undecided."""
        found, doubt = [], None
        try:
            if self._levels is not None:
                self._levels.require_even_ground()
        except UndecidedError as error:
            doubt = error
        else:
            for block, name in ((self.G_plus, "G_plus"), (self.G_minus, "G_minus")):
                try:
                    found.append(Whitener.of(block, name, self._generators.prec, self._threads))
                except UndecidedError as error:
                    doubt = doubt or error
        if doubt is not None:
            exact.refute(self._generators, self.shifted)
            raise doubt
        return found[0], found[1]

    def _assembled(self, block: Callable[[int, int, int, int], arb | int]) -> arb_mat:
        """The matrix with entry block(p, q, i, j) between vector i of parity p and j of q."""
        N, prec = self._generators.N, self._generators.prec
        limits.require_memory(4 * N * N, prec, f"a pencil at N = {N} and {prec} bits")
        # Each basis vector as (parity, index, weight) terms. The weights ±1 of q_n lack a 1/√2.
        if self.basis == "helmert":
            terms, scale = [[(p, i, 1)] for p in (0, 1) for i in range(N)], 1
        else:
            nodes = [*range(-N, 0), *range(1, N + 1)]
            terms, scale = [[(0, abs(n) - 1, 1), (1, abs(n) - 1, n // abs(n))] for n in nodes], 2
        matrix = arb_mat(2 * N, 2 * N)
        with working_precision(prec + linalg.GUARD):
            for row, left in enumerate(terms):
                for column, right in enumerate(terms):
                    parts = (v * w * block(p, q, i, j) for p, i, v in left for q, j, w in right)
                    matrix[row, column] = sum(parts, arb(0)) / scale
        return matrix


def compressed(
    generators: Generators, levels: DenseLevels | None, basis: str, threads: int
) -> Pencil:
    """The pencil of S − λ1·I for the λ1 of `levels`, or of S if there are none."""
    N, prec = generators.N, generators.prec + linalg.GUARD
    limits.require_memory(8 * (N + 1) ** 2, prec, f"a pencil at N = {N} and {generators.prec} bits")
    even, odd = blocks.parity_blocks(generators)
    with working_precision(prec):
        if levels is not None:
            for block in (even, odd):
                for n in range(block.nrows()):
                    block[n, n] -= levels.lambda1
        columns, step = even_basis(N, basis), generators.length.step()
        plus = linalg.sandwich(columns, even, columns, prec, threads)
        plus = (plus + plus.transpose()) / 2
        # D takes the n-th even coordinate to ν_n times the n-th odd one.
        moved = arb_mat([[step * n * columns[n, k] for k in range(N)] for n in range(1, N + 1)])
        coupling = linalg.product(odd, moved, prec, threads)
    return Pencil(plus, odd, coupling, basis, generators, levels, threads)


def unshifted_vector(generators: Generators, solve: Callable[[arb_mat], arb_mat]) -> list[arb]:
    """e_0 .. e_N of e = u_0 − C·G⁻¹·CᵀS·u_0, where `solve` encloses G₊⁻¹ times a column.

    This e is even, and has sum 1 and CᵀSe = 0: it is a multiple of S⁻¹δ, or the null vector of a
    singular S. So G⁻¹K is D less a multiple of e, whatever the signs of G, and the unshifted μ are
    the roots of Σ e_n/(z − ν_n), as in the proof of §5's theorem.
    """
    even, _ = blocks.parity_blocks(generators)
    with working_precision(generators.prec + linalg.GUARD):
        columns = even_basis(generators.N, "helmert")
        right = columns.transpose() * arb_mat([[x] for x in linalg.column(even, 0)])
        centre, *pairs = (columns * solve(right)).entries()
        root_two = arb(2).sqrt()
        return [1 - centre] + [-pair / root_two for pair in pairs]


def pencil(generators: Generators, shifted: bool, basis: str, threads: int) -> Pencil:
    """The pencil in the "helmert" or "difference" basis. G need not be definite."""
    levels = dense_levels(generators, threads) if shifted else None
    return compressed(generators, levels, basis, threads)
