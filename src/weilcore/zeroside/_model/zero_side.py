"""What the theorems of §5 and §7 say of one zero-side matrix."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

from flint import acb, arb, arb_mat

from ..._base import arguments, limits
from ..._base.errors import HypothesisError, UndecidedError
from ..._base.output import as_matrix, rounded
from ..._base.precision import working_precision
from ..._spectra.matrix import WeilMatrix
from .._input.ordinates import as_ball, parse_ordinates, parse_weights
from . import degeneracy, interpolation
from .matrix import matrix_of
from .transforms import guarded
from .zero_set import ZeroSet


class Signature(NamedTuple):
    """How many eigenvalues are negative, exactly zero, and positive.

    >>> from weilcore import zeroside
    >>> zeroside.ZeroSide([14, 21], 3).inertia()
    Signature(negative=0, zero=1, positive=4)
    """

    negative: int
    zero: int
    positive: int


class ZeroSide:
    """The zero-side matrix of some ordinates, with its rank, null vector and eigenvectors.

    The arguments are those of `weilcore.zero_side_matrix`. Vectors run over n = −N..N. From
    `null_vector` on, the methods need the matched dimension, and cost no linear algebra. Every
    ball contains the true value.

    >>> from weilcore import zeroside
    >>> zeroside.ZeroSide([14, 21], 3)
    <ZeroSide: 2 ordinates, N = 2, L = 3, 256 bits>
    """

    def __init__(
        self,
        ordinates: Any,
        L: Any = None,
        *,
        cutoff: Any = None,
        N: int | None = None,
        weights: Any = None,
        prec: int = 256,
    ) -> None:
        self._zeros = ZeroSet.parse(ordinates, L, cutoff, N, weights, prec)

    @classmethod
    def _of(cls, zeros: ZeroSet) -> "ZeroSide":
        side = cls.__new__(cls)
        side._zeros = zeros
        return side

    def __repr__(self) -> str:
        zeros = self._zeros
        return (
            f"<ZeroSide: {len(zeros.ordinates)} ordinates, N = {zeros.N}, {zeros.length}, "
            f"{zeros.prec} bits>"
        )

    @property
    def N(self) -> int:
        """The highest mode. S has 2N + 1 rows."""
        return self._zeros.N

    @cached_property
    def matrix(self) -> WeilMatrix:
        """S, as `weilcore.zero_side_matrix` gives it."""
        return matrix_of(self._zeros)

    def inertia(self, *, threads: int | None = None) -> Signature:
        """The exact inertia of S, from the independence of its Gram vectors.

        A real ordinate gives two positive squares, and a quartet two of each sign. Where there are
        more than 2N + 1 squares and their signs differ, the eigenvalues themselves must decide.

        >>> from weilcore import zeroside
        >>> zeroside.ZeroSide([5 + 0.25j], 2).inertia()
        Signature(negative=2, zero=1, positive=2)
        """
        zeros, size = self._zeros, 2 * self.N + 1
        threads = arguments.thread_count(threads)
        squares, doubt = 2 * degeneracy.dimension(zeros), degeneracy.doubt(zeros)
        if squares < size:
            if doubt:
                raise UndecidedError(f"the rank is undecided within these balls: {doubt}")
            negative = 2 * sum(not z.is_real for z in degeneracy.distinct(zeros).values())
            return Signature(negative, size - squares, squares - negative)
        if zeros.is_real and not doubt:
            return Signature(0, 0, size)
        negative, undecided, positive = self.matrix.inertia(threads=threads)
        if undecided:
            cause = doubt or "raise prec"
            raise UndecidedError(f"{undecided} eigenvalues may be 0 at {zeros.prec} bits: {cause}")
        return Signature(negative, 0, positive)

    def nullity(self) -> int:
        """The exact dimension of the null space of S.

        >>> from weilcore import zeroside
        >>> zeroside.ZeroSide([14], 3, N=2).nullity()
        3
        """
        return self.inertia().zero

    def rank(self) -> int:
        """The exact rank of S.

        >>> from weilcore import zeroside
        >>> zeroside.ZeroSide([14], 3, N=2).rank()
        2
        """
        return 2 * self.N + 1 - self.nullity()

    @contextmanager
    def _roots(self, entries: int, extra_bits: int = 0) -> Iterator[tuple[list[Any], arb]]:
        """The points in units of ν_1, and ν_1, at a working precision for products over them."""
        zeros, matched = self._zeros, degeneracy.dimension(self._zeros)
        if matched != zeros.N:
            raise HypothesisError(
                f"this needs the matched dimension, N = {matched} for these distinct ordinates, "
                f"not N = {zeros.N}"
            )
        points = degeneracy.distinct(zeros).values()
        # A product of complex balls loses up to half a bit at each factor.
        prec = max(guarded(zeros.prec, z, zeros.length) for z in points) + extra_bits
        prec += 0 if zeros.is_real else 2 * zeros.N
        limits.require_memory(4 * entries, prec, f"N = {zeros.N} at {zeros.prec} bits")
        with working_precision(prec):
            step = zeros.length.step()
            balls = [point.ball() / step for point in points]
            half = [w for u in balls for w in ([u] if isinstance(u, arb) else [u, u.conjugate()])]
            yield [-u for u in reversed(half)] + half, step

    def null_vector(self) -> list[arb]:
        """e_n = √L·Q(ν_n)/P′(ν_n), which has Se = 0 and δ·e = 1.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> sum(side.null_vector()).str(5, radius=False)  # √L
        '1.7321'
        """
        with self._roots(self.N) as (roots, _):
            scale = self._zeros.length.ball().sqrt()
            residues = interpolation.residues(roots, self.N)
            return rounded((scale * c for c in residues), self._zeros.prec)

    def quotient_matrix(self) -> arb_mat:
        """G⁻¹K in the difference basis, ν_n·(δ_mn − c_m). Its characteristic polynomial is Q.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> side.quotient_matrix().det().str(7, radius=False)  # 14²·21²
        '86436.00'
        """
        N = self.N
        nodes = [n for n in range(-N, N + 1) if n]
        with self._roots(4 * N * N) as (roots, step):
            c = interpolation.residues(roots, N)
            rows = [[step * n * (int(m == n) - c[N + m]) for n in nodes] for m in nodes]
            return as_matrix(rows, self._zeros.prec)

    def points(self) -> list[arb | acb]:
        """The 2N eigenvalues of the pencil, in the order of the columns below.

        The second half is the distinct ordinates as given, each complex one followed by its
        conjugate. The first half is their negatives, reversed.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> [float(z) for z in side.points()]
        [-21.0, -14.0, 14.0, 21.0]
        """
        with self._roots(self.N) as (roots, step):
            return rounded((step * root for root in roots), self._zeros.prec)

    def _eigenvector_rows(self, roots: list[Any], step: arb) -> list[list[Any]]:
        scale = self._zeros.length.ball().sqrt() / step
        weights = interpolation.barycentric_weights(self.N)
        return [
            [scale * weight * q for q in interpolation.deflated_numerators(arb(n), roots)]
            for n, weight in enumerate(weights, start=-self.N)
        ]

    def eigenvectors(self) -> Any:
        """A column r_n(z) = e_n/(ν_n − z) for each z of `points`. It has δ·r = 0, Dr = e + zr.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> vectors = side.eigenvectors()
        >>> sum(row[0] for row in vectors.tolist()).contains(0)
        True
        """
        with self._roots(4 * self.N**2) as (roots, step):
            return as_matrix(self._eigenvector_rows(roots, step), self._zeros.prec)

    def parity_eigenvectors(self) -> tuple[Any, Any]:
        """The columns r(z) − r(−z), which are even, and r(z) + r(−z), for the last N `points`.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> even, odd = side.parity_eigenvectors()
        >>> even[0, 0].overlaps(even[4, 0]), odd[2, 0].contains(0)
        (True, True)
        """
        N, prec = self.N, self._zeros.prec
        with self._roots(8 * N * N) as (roots, step):
            rows = self._eigenvector_rows(roots, step)
            even, odd = (
                as_matrix([[r[N + k] + sign * r[N - 1 - k] for k in range(N)] for r in rows], prec)
                for sign in (-1, 1)
            )
        return even, odd

    def spectral_weights(self) -> list[arb | acb]:
        """ω = (4/L)·sin²(Lz/2)·R′(z)² for the last N `points`.

        In the eigenvectors S is diagonal: r(±z)ᵀ·S·r(±z) is ω times the multiplicity of z.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> [weight > 0 for weight in side.spectral_weights()]
        [True, True]
        """
        with self._roots(self.N) as (roots, step):
            amplitudes = (
                self._amplitudes(roots[k], roots, step)[k] for k in range(self.N, 2 * self.N)
            )
            squares = zip((x * x for x in amplitudes), roots[self.N :], strict=True)
            weights = (x.real if isinstance(root, arb) else x for x, root in squares)
            return rounded(weights, self._zeros.prec)

    def _amplitudes(self, u: Any, roots: list[Any], step: arb) -> list[Any]:
        """√2·v⁻(t)·r(z) = (2/√L)·sin(Lt/2)·R(t)/(t − z) at t = u·ν_1, for each z of `points`."""
        scale = 2 / (self._zeros.length.ball().sqrt() * step * step)
        common = scale * interpolation.sine_over_nodes(u, self.N)
        return [common * q for q in interpolation.deflated_numerators(u, roots)]

    def tail_matrix(self, tail: Any, weights: Any = None) -> Any:
        """r(z)ᵀ·R·r(w) for z and w in `points`.

        R is the matrix of the further ordinates in `tail`, with their `weights`. If `tail` is a
        WeilMatrix, R is that matrix less ours: for the arithmetic one, the whole tail of zeta.

        >>> from weilcore import zeroside
        >>> side = zeroside.ZeroSide([14, 21], 3)
        >>> side.tail_matrix([25, 30]).nrows()
        4
        """
        if isinstance(tail, WeilMatrix):
            if weights is not None:
                raise TypeError("weights go with a list of ordinates, not with a matrix")
            return self._remainder(tail)
        ordinates = parse_ordinates(tail, "tail")
        multiplicities = parse_weights(weights, len(ordinates))
        size, length = 2 * self.N, self._zeros.length
        height = max(guarded(0, point, length) for point in ordinates)
        with self._roots(size * size, height) as (roots, step):
            total = [[arb(0)] * size for _ in range(size)]
            for point, weight in zip(ordinates, multiplicities, strict=True):
                u, m = point.ball() / step, as_ball(weight)
                for t in (u, -u) if point.is_real else (u, -u, u.conjugate(), -u.conjugate()):
                    amplitudes = self._amplitudes(t, roots, step)
                    for row, x in zip(total, amplitudes, strict=True):
                        row[:] = (s + m * x * y for s, y in zip(row, amplitudes, strict=True))
            if self._zeros.is_real:
                total = [[entry.real for entry in row] for row in total]
            return as_matrix(total, self._zeros.prec)

    def _remainder(self, whole: WeilMatrix) -> Any:
        zeros = self._zeros
        if (whole.N, whole._generators.length) != (zeros.N, zeros.length):
            raise ValueError(f"the matrix must have N = {zeros.N} and {zeros.length}")
        vectors, ours, theirs = self.eigenvectors(), self.matrix.dense(), whole.dense()
        with working_precision(zeros.prec):
            # A row at a time, so that Ctrl-C is heard.
            image = (theirs - ours).tolist()
            for _ in range(2):
                rows = [(type(vectors)([row]) * vectors).entries() for row in image]
                image = [list(column) for column in zip(*rows, strict=True)]
        return as_matrix(image, zeros.prec)
