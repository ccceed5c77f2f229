"""What a conversion loses, gathered into one warning for the user's call.

A ball is wide if it certifies fewer than 13 digits. A number is judged against itself, and an entry
of a matrix or of a `Vector` against the largest entry.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import Self

from flint import acb, acb_mat, arb, arb_mat

from .._base.balls import log2_magnitude
from .._base.errors import PrecisionWarning, warn
from .._base.precision import working_precision

# Ten bits short of a double, so that ordinary work at 53 bits passes.
_DIGITS = 13
_BITS_PER_DIGIT = math.log2(10)
_GUARD = 16
_MOST_SHOWN = 3

_outermost: ContextVar["Doubts | None"] = ContextVar("outermost", default=None)


class Doubts:
    """Warns on leaving its `with` block, or hands its doubts to the block around it."""

    def __init__(self, prec: int | None = None) -> None:
        self._prec, self._digits = prec, _DIGITS
        self.wide: dict[str, tuple[float, str]] = {}  # the worst for each name: its bits, and why
        self.rounded: dict[str, str] = {}  # the first for each name, of what doubles lose

    def __enter__(self) -> Self:
        self._outer = _outermost.get()
        self._token = _outermost.set(self._outer or self)
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        _outermost.reset(self._token)
        if self._outer is not None:
            for name, (bits, doubt) in self.wide.items():
                self._outer._keep(name, bits, doubt)
            self._outer.rounded = self.rounded | self._outer.rounded
        elif failure is None and (self.wide or self.rounded):
            warn(self._message(), PrecisionWarning if self.wide else RuntimeWarning)

    def _message(self) -> str:
        parts = []
        if self.wide:
            worst = [doubt for _, doubt in sorted(self.wide.values())[:_MOST_SHOWN]]
            parts.append(f"these are midpoints of wide balls: {'; '.join(worst)}")
        if self.rounded:
            listed = "; ".join([f"{x} {doubt}" for x, doubt in self.rounded.items()][:_MOST_SHOWN])
            parts.append(f"doubles cannot resolve this: {listed}. to_mpmath() keeps every digit")
        return ". Also, ".join(parts)

    @contextmanager
    def within(self, result: object) -> Iterator[None]:
        """Judge the parts of a result by the `digits` that were asked of it, if those are fewer."""
        before = self._prec, self._digits
        prec, digits = (getattr(result, name, None) for name in ("precision", "digits"))
        self._prec = prec if isinstance(prec, int) else self._prec
        self._digits = min(digits, _DIGITS) if isinstance(digits, int) else self._digits
        try:
            yield
        finally:
            self._prec, self._digits = before

    def check_number(self, ball: arb | acb, name: str) -> None:
        if not ball.is_finite() or ball.rel_accuracy_bits() <= self._digits * _BITS_PER_DIGIT + 1:
            self.check_entries([ball], name)

    def check_entries(self, balls: Iterable[arb | acb], name: str, least_size: int = 0) -> None:
        """Judge the largest radius against the largest entry, or `least_size` if that is more."""
        radius, size = arb(0), arb(least_size)
        with working_precision(64):
            for ball in balls:
                # The built-in max is sound here, since radii and bounds are exact.
                radius = max(radius, ball.rad())
                size = max(size, ball.abs_lower()) if ball.is_finite() else size
            if radius.is_zero():
                return
            is_known = radius.is_finite() and size > 0
            bits = log2_magnitude(size / radius) if is_known else -math.inf
            shown = radius.str(2, radius=False) if radius.is_finite() else "infinity"
        if bits < self._digits * _BITS_PER_DIGIT:
            digits = int(max(bits, 0) / _BITS_PER_DIGIT)
            count = f"{digits or 'no'} certified digit{'s' if digits > 1 else ''}"
            self._keep(name, bits, f"{name} has radius {shown} and {count}, {self._advice(bits)}")

    def check_matrix(self, matrix: arb_mat | acb_mat, name: str) -> None:
        rows, columns = range(matrix.nrows()), range(matrix.ncols())
        self.check_entries((matrix[i, j] for i in rows for j in columns), name)

    def check_generators(self, a: Sequence[arb], b: Sequence[arb]) -> None:
        """Judge S in O(N): an entry off the diagonal is a mean of the entries b_(n+1) − b_n."""
        with working_precision(64):
            steps = [y - x for x, y in pairwise(b)]
        self.check_entries([*a, *steps], "S")

    def _advice(self, bits: float) -> str:
        # A radius halves with each bit of precision. A ball around 0 hides how far it has to go.
        is_known = math.isfinite(bits)
        more = math.ceil(self._digits * _BITS_PER_DIGIT - (bits if is_known else 0)) + _GUARD
        need = f"so compute it and its inputs with {'about' if is_known else 'at least'} {more}"
        return f"{need} more bits" + ("" if self._prec is None else f" (prec={self._prec + more})")

    def _keep(self, name: str, bits: float, doubt: str) -> None:
        if name not in self.wide or bits < self.wide[name][0]:
            self.wide[name] = bits, doubt
