"""The public handle on a Weil matrix."""

from typing import Any

from flint import arb, arb_mat

from .._base import arguments, limits
from .._base.errors import HypothesisError, UndecidedError
from .._base.length import HasLength, Length
from .._base.precision import working_precision
from .._interop import doubles, export
from .._interop.multiprecision import Multiprecision
from .._interop.walk import converted
from .._solvers import blocks
from .._solvers.dense import contrast
from .._solvers.generators import Generators
from .._solvers.structured import eigenvalues
from .._solvers.structured.inertia import Inertia, weil_inertia
from . import driver
from .pencil import Pencil
from .request import Request
from .result import Spectrum


class WeilMatrix(HasLength):
    """The matrix S with a_|n| on its diagonal and (b_m − b_n)/(m − n) off it, for |m|, |n| ≤ N.

    `a` and `b` run over n = 0..N, with b_0 = 0; a is even in n and b is odd. The precision is
    fixed. Whatever a method proves holds for every matrix whose generators lie in these balls.
    The conversions and `export` give a PrecisionWarning if the entries are wide balls.
    """

    # What its maker knows beyond the generators.
    _prime_powers: int | None = None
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
        prime_powers: int | None = None,
        known_defect: str | None = None,
        caveat: str | None = None,
    ) -> "WeilMatrix":
        matrix = cls.__new__(cls)
        matrix._generators, matrix._prime_powers = generators, prime_powers
        matrix._known_defect, matrix._caveat = known_defect, caveat
        return matrix

    @property
    def a(self) -> list[arb]:
        return list(self._generators.a)

    @property
    def b(self) -> list[arb]:
        return list(self._generators.b)

    @property
    def N(self) -> int:
        return self._generators.N

    @property
    def _length(self) -> Length:  # type: ignore[override]
        return self._generators.length

    @property
    def prec(self) -> int:
        return self._generators.prec

    def __repr__(self) -> str:
        return f"<WeilMatrix: N = {self.N}, {self._generators.length}, {self.prec} bits>"

    def dense(self) -> arb_mat:
        """S, with rows and columns −N..N."""
        return blocks.dense(self._generators)

    def parity_blocks(self) -> tuple[arb_mat, arb_mat]:
        """The even block, on n = 0..N, and the odd one, on n = 1..N, in orthonormal bases."""
        return blocks.parity_blocks(self._generators)

    def pencil(
        self, shifted: bool = True, *, basis: str = "helmert", threads: int | None = None
    ) -> Pencil:
        """The contrast pencil of S − λ1·I, or of S itself, in the Helmert or difference basis."""
        found = contrast.pencil(
            self._generators,
            arguments.flag(shifted, "shifted"),
            arguments.choice(basis, "basis", ("helmert", "difference")),
            arguments.thread_count(threads),
        )
        return Pencil(**vars(found))

    def inertia(self, shift: Any = 0, *, threads: int | None = None) -> Inertia:
        """How many eigenvalues are proved below `shift`, are undecided, and are proved above."""
        with working_precision(self.prec):
            shift = arguments.ball(shift, "shift")
        return weil_inertia(self._generators, shift, arguments.thread_count(threads))

    def eigenvalues(
        self, count: int, parity: str | None = None, *, threads: int | None = None
    ) -> list[arb]:
        """The least `count` eigenvalues, ascending: of S, or of its "even" or "odd" block."""
        if parity is not None:
            arguments.choice(parity, "parity", ("even", "odd"))
        count = arguments.integer(count, "count", 1, 2**63)
        return eigenvalues.least(self._generators, count, parity, arguments.thread_count(threads))

    def ground_state(self, *, threads: int | None = None) -> tuple[arb, list[arb]]:
        """λ1, proved simple, and its unit eigenvector on n = −N..N."""
        return eigenvalues.ground_state(self._generators, arguments.thread_count(threads))

    def spectrum(
        self,
        *,
        count: int | None = 3,
        digits: int = 30,
        shifted: bool = True,
        method: str = "auto",
        threads: int | None = None,
    ) -> Spectrum:
        """As `weilcore.spectrum`, but at this matrix's precision: `digits` holds for μ only."""
        request = Request.parse(self.N, self._generators.length, count, digits, shifted, method)
        threads = arguments.thread_count(threads)
        if self._known_defect is not None:
            raise HypothesisError(self._known_defect)
        try:
            return driver.fixed_spectrum(request, self._generators, self._prime_powers, threads)
        except UndecidedError as error:
            if self._caveat is None:
                raise
            raise UndecidedError(f"{error}. {self._caveat}") from None

    def to_mpmath(self) -> Any:
        """The midpoints of S as an mpmath matrix, with every digit."""
        with Multiprecision(self.prec) as converter:
            return converted(self.dense(), converter, "S")

    def to_numpy(self) -> Any:
        """S as an array of doubles, with a RuntimeWarning if they cannot resolve an eigenvalue."""
        return doubles.weil_array(self._generators)

    def to_scipy(self) -> Any:
        """A LinearOperator that applies S in doubles, in O(N log N) time and O(N) memory."""
        from .._interop.operator import WeilOperator

        return WeilOperator(self._generators)

    def export(self, format: str) -> str:
        """Text for "mathematica", "gp" or "sage" that defines weilS, with every digit."""
        format = export.checked_format(format)
        title = f"S with rows -N..N, N = {self.N}, {self._generators.length}, {self.prec} bits"
        return export.source_text({"S": self.dense()}, format, title, self.prec)


def _balls(values: Any, name: str, prec: int) -> tuple[arb, ...]:
    items = arguments.sequence(values, name, limits.MAX_N + 1)
    limits.require_memory(len(items), prec, f"{name} at {prec} bits")
    with working_precision(prec):
        return tuple(arguments.ball(item, f"{name}[{n}]") for n, item in enumerate(items))
