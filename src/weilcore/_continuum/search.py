"""Encloses the least eigenvalues of a sector: an upper bound, and then a lower one near enough."""

from dataclasses import dataclass, replace

from flint import arb

from .._base import stages
from .._base.errors import UndecidedError
from .._base.escalation import Shortfall, default_limit, escalated
from .._base.precision import working_precision
from .._native import limbs
from .._native.continuum import Rows
from .._solvers.structured.loewner import wide
from . import sizes as sizing
from .core import Core
from .lower import is_lower_bound
from .sizes import FAR_FACTOR, Sizes
from .upper import upper_bound
from .window import Sector

_MOST_FAILURES = 5
# The rest of the tolerance is left for rounding the ball, in binary and as text.
_USED = 0.96


@dataclass(frozen=True)
class Enclosure:
    ball: arb  # in the scale of S
    sizes: Sizes  # of its proof


class Search:
    """The eigenvalues of one sector share their core and their rows."""

    def __init__(self, sector: Sector, tolerance: float, sizes: Sizes) -> None:
        self._sector, self._tolerance, self._sizes = sector, tolerance, sizes
        self._core: Core | None = None
        self._rows: Rows | None = None

    def enclosure(self, j: int) -> Enclosure:
        """Of eigenvalue j, from 0. A checkpoint keeps it, with the sizes for the next."""
        window = self._sector.window
        name = f"{'odd' if self._sector.odd else 'even'} eigenvalue {j + 1}"

        def compute() -> list[bytes]:
            ball = self._enclosed(j, name)
            return [limbs.serialize([ball]), *(b"%d" % x for x in vars(self._sizes).values())]

        key = str(window.length), window.lfunction.name, repr(self._tolerance)
        ball, *sizes = stages.remembered(name, key, compute)
        self._sizes = Sizes(*map(int, sizes))
        return Enclosure(limbs.deserialize(ball)[0], self._sizes)

    def _enclosed(self, j: int, name: str) -> arb:
        window = self._sector.window
        for failures in range(_MOST_FAILURES):
            if failures:
                self._sizes = sizing.enlarged(window, self._tolerance, self._sizes, failures)
            prec = self._sizes.prec
            upper, ball = escalated(lambda bits: self._attempt(j, bits), prec, default_limit(prec))
            if ball is not None:
                return ball
        raise UndecidedError(
            f"{name} at {window.length} is at most {upper.str(5, radius=False)}, but no lower "
            f"bound within the tolerance was proved with {self._sizes.middle} modes"
        )

    def _attempt(self, j: int, prec: int) -> tuple[arb, arb | None] | Shortfall:
        self._sizes = replace(self._sizes, prec=prec)
        try:
            with working_precision(wide(prec)):
                return self._bounds(j)
        except UndecidedError as error:
            return Shortfall(prec * 3 // 2, str(error))

    def _bounds(self, j: int) -> tuple[arb, arb | None]:
        """An upper bound, and the ball if a lower bound is proved too."""
        sector, tolerance, sizes = self._sector, self._tolerance, self._sizes
        if self._core is None or (self._core.size, self._core.prec) != (sizes.core, sizes.prec):
            if self._core is not None and self._core.size != sizes.core:
                self._rows = None
            self._core = Core(sector, sizes.core, sizes.prec)
        core = self._core
        top = float(core.eigenvalue(j))
        self._sizes = sizes = sizing.above(sector.window, tolerance, sizes, top)
        if self._rows is None or len(self._rows) != FAR_FACTOR * sizes.middle - core.size:
            self._rows = None  # two sets may not fit in memory
            self._rows = sector.rows(core.size, FAR_FACTOR * sizes.middle)

        upper = upper_bound(sector, core, self._rows, j, sizes.upper, tolerance / 32)
        widest = 1 + arb(_USED * tolerance)
        lower = (upper / widest if upper > 0 else upper * widest).mid()
        proved = is_lower_bound(sector, core, self._rows, j, lower, sizes.middle, tolerance / 64)
        L = sector.window.length.ball()
        with working_precision(64):
            return upper / L, lower.union(upper) / L if proved else None
