"""The public handle on a Weil matrix."""

from typing import Any

from flint import arb, arb_mat

from .._base import arguments, limits
from .._base.errors import HypothesisError, UndecidedError
from .._base.length import HasLength, Length
from .._base.precision import working_precision
from .._interop import export
from .._interop.multiprecision import Multiprecision
from .._interop.walk import converted
from .._solvers import blocks
from .._solvers.cases.structured import complex_eigenvalues, complex_ground_state
from .._solvers.dense import contrast
from .._solvers.dense.contrast import Pencil
from .._solvers.generators import Generators
from .._solvers.structured import eigenvalues
from .._solvers.structured.inertia import Inertia, weil_inertia
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction
from . import arrays, driver
from .request import Request
from .result import Spectrum, other_name
from .source import Origin


class WeilMatrix(HasLength):
    """The matrix S with a_|n| on its diagonal and (b_m − b_n)/(m − n) off it, for |m|, |n| ≤ N.

    `a` and `b` run over n = 0..N, with b_0 = 0; a is even in n and b is odd. The precision is
    fixed. Whatever a method proves holds for every matrix whose generators lie in these balls.
    The conversions and `export` give a PrecisionWarning if the entries are wide balls. Only a
    matrix of complex data lacks that symmetry: see `a_negative` and `b_negative`.

    >>> import weilcore
    >>> S = weilcore.WeilMatrix([3, 5], [0, 1], L=1)
    >>> S.to_numpy().tolist()
    [[5.0, 1.0, 1.0], [1.0, 3.0, 1.0], [1.0, 1.0, 5.0]]
    """

    # What its maker knows beyond the generators.
    _origin: Origin | None = None
    _known_defect: str | None = None  # why the pencil is proved singular
    _caveat: str | None = None  # a likely reason for an undecided pencil

    def __init__(
        self, a: Any, b: Any, L: Any = None, *, cutoff: Any = None, prec: int = 256
    ) -> None:
        length, prec = Length.parse(L, cutoff), arguments.precision(prec)
        diagonal, odd = _balls(a, "a", prec), _balls(b, "b", prec)
        if len(diagonal) != len(odd) or len(odd) < 2:
            raise ValueError(
                f"a and b must each have N + 1 ≥ 2 entries, not {len(diagonal)} and {len(odd)}"
            )
        if not odd[0].contains(0):
            raise ValueError("b[0] must be 0, since b is odd in n")
        self._generators = Generators(diagonal, (arb(0), *odd[1:]), length, prec)

    @classmethod
    def _of(
        cls,
        generators: Generators,
        origin: Origin | None = None,
        known_defect: str | None = None,
        caveat: str | None = None,
    ) -> "WeilMatrix":
        matrix = cls.__new__(cls)
        matrix._generators, matrix._origin = generators, origin
        matrix._known_defect, matrix._caveat = known_defect, caveat
        return matrix

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if (count := vars(self).pop("_prime_powers", None)) is not None:  # from when ζ was all
            self._origin = Origin(ZETA, count)

    @property
    def lfunction(self) -> LFunction | None:
        """The L-function whose matrix this is, or None if it did not come from primes."""
        return self._origin.lfunction if self._origin else None

    @property
    def a(self) -> list[arb]:
        """Balls around the diagonal a_0..a_N."""
        return list(self._generators.a)

    @property
    def b(self) -> list[arb]:
        """Balls around b_0..b_N, whose divided differences lie off the diagonal."""
        return list(self._generators.b)

    @property
    def a_negative(self) -> list[arb]:
        """Balls around a_−n for n = 0..N. They are `a`, unless the data are complex."""
        return self._generators.whole()[0][self.N :: -1]

    @property
    def b_negative(self) -> list[arb]:
        """Balls around b_−n for n = 0..N. They are −b_n, unless the data are complex."""
        return self._generators.whole()[1][self.N :: -1]

    @property
    def N(self) -> int:
        """The highest mode. S has 2N + 1 rows."""
        return self._generators.N

    @property
    def _length(self) -> Length:  # type: ignore[override]
        return self._generators.length

    @property
    def prec(self) -> int:
        """The working precision in bits."""
        return self._generators.prec

    def __repr__(self) -> str:
        return f"<WeilMatrix: {self._cell}, {self.prec} bits>"

    @property
    def _cell(self) -> str:
        return ", ".join(
            filter(None, [other_name(self.lfunction), f"N = {self.N}", str(self._length)])
        )

    def dense(self) -> arb_mat:
        """Balls around the entries of S, with rows and columns −N..N.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).dense().nrows()
        5
        """
        return blocks.dense(self._generators)

    def parity_blocks(self) -> tuple[arb_mat, arb_mat]:
        """The even block, on n = 0..N, and the odd one, on n = 1..N, in orthonormal bases.

        >>> import weilcore
        >>> [block.nrows() for block in weilcore.weil_matrix(2, 2).parity_blocks()]
        [3, 2]
        """
        self._generators.require_parity("parity_blocks")
        return blocks.parity_blocks(self._generators)

    def pencil(
        self, shifted: bool = True, *, basis: str = "helmert", threads: int | None = None
    ) -> Pencil:
        """The contrast pencil of S − λ1·I, or of S itself, in the Helmert or difference basis.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).pencil()
        <Pencil: N = 2, L = 2, shifted, helmert basis, 256 bits>
        """
        self._generators.require_parity("the contrast pencil in blocks")
        return contrast.pencil(
            self._generators,
            arguments.flag(shifted, "shifted"),
            arguments.choice(basis, "basis", ("helmert", "difference")),
            arguments.thread_count(threads),
        )

    def inertia(self, shift: Any = 0, *, threads: int | None = None) -> Inertia:
        """How many eigenvalues are proved below `shift`, are undecided, and are proved above.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).inertia("1/100")
        Inertia(negative=4, undecided=0, positive=1)
        """
        with working_precision(self.prec):
            shift = arguments.ball(shift, "shift")
        return weil_inertia(self._generators, shift, arguments.thread_count(threads))

    def eigenvalues(
        self, count: int, parity: str | None = None, *, threads: int | None = None
    ) -> list[arb]:
        """Balls around the least `count` eigenvalues, ascending, of S or its "even" or "odd" block.

        >>> import weilcore
        >>> [x.str(5, radius=False) for x in weilcore.weil_matrix(2, 2).eigenvalues(2)]
        ['1.1682e-8', '2.1535e-6']
        """
        if parity is not None:
            arguments.choice(parity, "parity", ("even", "odd"))
            self._generators.require_parity(f"parity={parity!r}")
        count = arguments.integer(count, "count", 1, 2**63)
        threads = arguments.thread_count(threads)
        if self._generators.negative is not None:
            return complex_eigenvalues(self._generators, count, threads)
        return eigenvalues.least(self._generators, count, parity, threads)

    def ground_state(self, *, threads: int | None = None) -> tuple[arb, list[arb]]:
        """Balls around λ1, proved simple, and the entries of its unit eigenvector on n = −N..N.

        >>> import weilcore
        >>> lambda1, vector = weilcore.weil_matrix(2, 2).ground_state()
        >>> [x.str(3, radius=False) for x in vector]
        ['0.0976', '-0.467', '0.739', '-0.467', '0.0976']
        """
        solve = complex_ground_state if self._generators.negative else eigenvalues.ground_state
        return solve(self._generators, arguments.thread_count(threads))

    def spectrum(
        self,
        *,
        count: int | None = 3,
        digits: int = 30,
        shifted: bool = True,
        method: str = "auto",
        threads: int | None = None,
    ) -> Spectrum:
        """As `weilcore.spectrum`, but at this matrix's precision: `digits` holds for μ only.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).spectrum(digits=10).mu[0].str(10, radius=False)
        '14.31624053'
        """
        choices = count, digits, shifted, method
        request = Request.parse(self.N, self._length, *choices, lfunction=self.lfunction)
        threads = arguments.thread_count(threads)
        if self._known_defect is not None:
            raise HypothesisError(self._known_defect)
        try:
            return driver.fixed_spectrum(request, self._generators, self._origin, threads)
        except UndecidedError as error:
            if self._caveat is None:
                raise
            raise UndecidedError(f"{error}. {self._caveat}") from None

    def to_mpmath(self) -> Any:
        """The midpoints of S as an mpmath matrix, with every digit.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).to_mpmath().rows
        5
        """
        with Multiprecision(self.prec) as converter:
            return converted(self.dense(), converter, "S")

    def to_numpy(self) -> Any:
        """S as an array of doubles, with a RuntimeWarning if they cannot resolve an eigenvalue.

        >>> import weilcore
        >>> weilcore.weil_matrix(2, 2).to_numpy().shape
        (5, 5)
        """
        return arrays.weil_array(self._generators)

    def to_scipy(self) -> Any:
        """A LinearOperator that applies S in doubles, in O(N log N) time and O(N) memory.

        >>> import weilcore
        >>> (weilcore.WeilMatrix([3, 5], [0, 1], L=1).to_scipy() @ [1, 0, 0]).round().tolist()
        [5.0, 1.0, 1.0]
        """
        from .operator import WeilOperator

        return WeilOperator(self._generators)

    def export(self, format: str) -> str:
        """Text for "mathematica", "gp" or "sage" that defines weilS, with every digit.

        >>> import weilcore
        >>> "weilS = [" in weilcore.weil_matrix(2, 2).export("gp")
        True
        """
        format = export.checked_format(format)
        title = f"S with rows -N..N, {self._cell}, {self.prec} bits"
        title = title.replace(
            "*", "x"
        )  # in a user's name for the L-function, it could end a comment
        return export.source_text({"S": self.dense()}, format, title, self.prec)


def _balls(values: Any, name: str, prec: int) -> tuple[arb, ...]:
    items = arguments.sequence(values, name, limits.MAX_N + 1)
    limits.require_memory(len(items), prec, f"{name} at {prec} bits")
    with working_precision(prec):
        return tuple(arguments.ball(item, f"{name}[{n}]") for n, item in enumerate(items))
