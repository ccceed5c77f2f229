"""What a user asks of one cell, checked, and the precision that it should take."""

import math
from dataclasses import dataclass
from typing import Any

from .._base import arguments, limits
from .._base.escalation import default_limit
from .._base.length import Length
from .._base.precision import bits_for
from .._solvers import methods
from .._solvers.cases import select
from ..lfunctions import _labels
from ..lfunctions._catalogue import ZETA
from ..lfunctions._function import LFunction
from .depth import predicted_depth


@dataclass(frozen=True)
class Request:
    N: int
    length: Length
    count: int
    digits: int
    shifted: bool
    method: str
    max_prec: int | None = None
    lfunction: LFunction = ZETA  # as far as e^L

    @classmethod
    def parse(
        cls,
        N: Any,
        length: Length,
        count: Any,
        digits: Any,
        shifted: Any,
        method: Any,
        max_prec: Any = None,
        lfunction: Any = None,
    ) -> "Request":
        size, f = arguments.size(N), _labels.parse(lfunction)
        f = f if f._is_zeta else f._up_to(length.last_integer())
        most = size if f._real else 2 * size
        count = most if count is None else min(most, arguments.integer(count, "count", 1, 2**63))
        f._require_zeros(count)
        return cls(
            size,
            length,
            count,
            arguments.digit_count(digits),
            arguments.flag(shifted, "shifted"),
            arguments.choice(method, "method", methods.NAMES),
            None if max_prec is None else arguments.precision(max_prec, "max_prec"),
            f,
        )

    def _predicted_precision(self) -> int:
        depth = predicted_depth(self.N, float(self.length), self.lfunction)
        depths, size = methods.depths_lost(self.method, self.N, self.count), self.N.bit_length()
        # Rounding errors grow like a power of N: measured, slowly with a solve for each root.
        guard = size + 16 if depths == 1 else 6 * size + 32
        return bits_for(depths * depth + self.digits) + guard

    def precision_limit(self) -> int:
        return self.max_prec or default_limit(self._predicted_precision())

    def first_precision(self) -> int:
        """The bits of the first attempt, rounded up so that nearby cells share them."""
        return min(32 * math.ceil(self._predicted_precision() / 32), self.precision_limit())

    def require_memory(self, prec: int) -> None:
        """Raise ValueError if solving at `prec` bits would not fit in memory."""
        solver = methods if self.lfunction._real else select
        needed = solver.bytes_needed(self.method, self.N, self.length, prec)
        limits.require_bytes(needed, f"N = {self.N} at {prec} bits")
