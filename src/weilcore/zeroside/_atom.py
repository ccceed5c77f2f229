"""One zero's atom H(z), as a matrix (§3, §4) and as an operator on the circle (§8).

H = v⁺v⁺ᵀ + v⁻v⁻ᵀ = ppᵀ + qqᵀ, where p = (v⁻ + v⁺)/√2 is even and q = (v⁻ − v⁺)/√2 is odd. These
are the paper's F and ∂F with the factor 𝔠 shared between them, which leaves no pole at a node.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flint import acb, arb

from .._base import arguments, limits
from .._base.balls import dot
from .._base.errors import UndecidedError
from .._base.length import Length
from .._base.output import as_matrix, rounded, squared_modulus
from .._base.precision import working_precision
from ._input.ordinates import Ordinate
from ._model.transforms import cardinal_vector, guarded
from ._model.zero_set import LONGEST


class Atom:
    """H(z) for any real or complex z, on the modes −N..N, or on all of them if N is None.

    Every ball contains the true value. Pairs of results are (even, odd).

    >>> from weilcore import zeroside
    >>> atom = zeroside.Atom(5, 2, N=1)
    >>> atom.matrix().trace().overlaps(sum(atom.eigenvalues()))
    True
    """

    def __init__(
        self,
        z: Any,
        L: Any = None,
        *,
        cutoff: Any = None,
        N: int | None = None,
        prec: int = 256,
    ) -> None:
        self._point, self._length = Ordinate.anywhere(z, "z"), Length.parse(L, cutoff, LONGEST)
        self._N = None if N is None else arguments.integer(N, "N", 0, limits.MAX_N)
        self._prec = arguments.precision(prec)

    def __repr__(self) -> str:
        size = "∞" if self._N is None else self._N
        return f"<Atom: z = {self._point}, N = {size}, {self._length}, {self._prec} bits>"

    @contextmanager
    def _scaled(self, rank: int = 1) -> Iterator[Any]:
        """u = z/ν_1, at a working precision, given the memory for arrays of that rank."""
        prec = guarded(self._prec, self._point, self._length)
        entries = 8 * (2 * (self._N or 0) + 1) ** rank
        limits.require_memory(entries, prec, f"an atom at N = {self._N} and {self._prec} bits")
        with working_precision(prec):
            yield self._point.ball() / self._length.step()

    def _finite_N(self) -> int:
        if self._N is None:
            raise ValueError("this needs a finite N")
        return self._N

    def _parity_vectors(self, u: Any) -> tuple[list[Any], list[Any]]:
        minus = cardinal_vector(u, self._finite_N())
        pairs = list(zip(minus, reversed(minus), strict=True))
        return [(x + y) / 2 for x, y in pairs], [(x - y) / 2 for x, y in pairs]

    def vectors(self) -> tuple[list[Any], list[Any]]:
        """(v⁺, v⁻) on n = −N..N.

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> plus, minus = atom.vectors()
        >>> plus[0].overlaps(minus[-1])
        True
        """
        with self._scaled() as u:
            root_two = arb(2).sqrt()
            minus = rounded(
                (x / root_two for x in cardinal_vector(u, self._finite_N())), self._prec
            )
        return minus[::-1], minus

    def matrix(self) -> Any:
        """H_mn on −N..N: an arb_mat, or an acb_mat where z is not real.

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> atom.matrix()[1, 1].str(5, radius=False)
        '0.036781'
        """
        with self._scaled(2) as u:
            pairs = list(zip(*self._parity_vectors(u), strict=True))
            return self._outer(pairs, pairs)

    def _outer(self, left: list[tuple[Any, Any]], right: list[tuple[Any, Any]]) -> Any:
        return as_matrix([[p * r + q * s for r, s in right] for p, q in left], self._prec)

    def difference_forms(self) -> tuple[Any, Any]:
        """The atom's G and K in the basis u_n − u_0, for n = −N..−1, 1..N.

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> G, K = atom.difference_forms()
        >>> G.nrows(), K.nrows()
        (2, 2)
        """
        if not (N := self._finite_N()):
            raise ValueError("the difference basis needs N ≥ 1")
        with self._scaled(2) as u:
            (p, q), step = self._parity_vectors(u), self._length.step()
            nodes = [n for n in range(-N, N + 1) if n]
            differences = [(p[N + n] - p[N], q[N + n]) for n in nodes]
            moved = [(step * n * p[N + n], step * n * q[N + n]) for n in nodes]
            return self._outer(differences, differences), self._outer(differences, moved)

    def _squares(self, u: Any) -> list[tuple[Any, arb]]:
        """(pᵀp, ‖p‖²) and (qᵀq, ‖q‖²)."""
        if self._N is not None:
            vectors = self._parity_vectors(u)
            return [(dot(v, v), sum(map(squared_modulus, v), arb(0))) for v in vectors]
        whole, along = (2 * u).sinc_pi(), (2 * u.real).sinc_pi()  # sin(Lz)/Lz, and with γ for z
        across = acb(0, 2 * u.imag).sinc_pi().real  # sinh(Lη)/Lη
        return [((1 + sign * whole) / 2, (across + sign * along) / 2) for sign in (1, -1)]

    def eigenvalues(self) -> tuple[Any, Any]:
        """The two eigenvalues of H(z) that need not be 0. They are complex where z is.

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> [round(float(x), 5) for x in atom.eigenvalues()]
        [0.23762, 0.07929]
        """
        with self._scaled() as u:
            even, odd = rounded((theta for theta, _ in self._squares(u)), self._prec)
        return even, odd

    def paired_eigenvalues(self) -> tuple[tuple[arb, arb], tuple[arb, arb]]:
        """(κ₋, κ₊) of H(z) + H(z̄) in each parity. All its other eigenvalues are 0.

        With θ = pᵀp, the paper's r is Re θ and its |a|²Δ is ‖p‖⁴ − |θ|².

        >>> from weilcore import zeroside
        >>> even, odd = zeroside.Atom(5 + 0.25j, 2, N=1).paired_eigenvalues()
        >>> even[0] < 0 < even[1]
        True
        """

        def pair(theta: Any, size: arb) -> tuple[arb, arb]:
            if self._point.is_real:
                low, high = arb(0), 2 * theta
            else:
                root = ((size - theta.imag) * (size + theta.imag)).nonnegative_part().sqrt()
                low, high = theta.real - root, theta.real + root
            low, high = rounded((low, high), self._prec)
            return low, high

        with self._scaled() as u:
            even, odd = (pair(*squares) for squares in self._squares(u))
        return even, odd

    def _profiles(self, u: Any, x: Any, name: str) -> tuple[Any, Any]:
        """Σ p_n·cos(ν_n·x) and −Σ q_n·sin(ν_n·x), which tend to cos and sin of z(L/2 − x)."""
        turns = arguments.ball(x, name) / self._length.ball()
        if turns < 0 or turns > 1:
            raise ValueError(f"{name} must be from 0 to L, not {arguments.shown(x)}")
        if self._N is None:
            sine, cosine = (u * (1 - 2 * turns)).sin_cos_pi()
            return cosine, sine
        p, q = self._parity_vectors(u)
        waves = [(2 * n * turns).sin_cos_pi() for n in range(-self._N, self._N + 1)]
        return dot(p, (cosine for _, cosine in waves)), -dot(q, (sine for sine, _ in waves))

    def kernel(self, x: Any, y: Any) -> Any:
        """The integral kernel at 0 ≤ x, y ≤ L. For infinite N the ends are limits from within.

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> atom.kernel(1, "1/2").str(5, radius=False)
        '-0.042383'
        """
        with self._scaled() as u:
            product = dot(self._profiles(u, x, "x"), self._profiles(u, y, "y"))
            return rounded([product / self._length.ball()], self._prec)[0]

    def eigenfunctions(self, x: Any) -> tuple[Any, Any]:
        """The values at x of the right eigenfunctions for `eigenvalues`, of unit norm in L².

        >>> from weilcore import zeroside
        >>> atom = zeroside.Atom(5, 2, N=1)
        >>> [round(float(x), 5) for x in atom.eigenfunctions("1/2")]
        [-0.2782, 1.0]
        """
        with self._scaled() as u:
            norms = [self._length.ball() * size for _, size in self._squares(u)]
            if not all(norm > 0 for norm in norms):
                raise UndecidedError("an eigenvalue may be 0, and then has no one eigenfunction")
            values = zip(self._profiles(u, x, "x"), norms, strict=True)
            even, odd = rounded((value / norm.sqrt() for value, norm in values), self._prec)
        return even, odd
