"""The outcome of the protocol, as users get it."""

from dataclasses import dataclass
from typing import Any

from flint import arb

from .._base import arguments
from .._base.length import HasLength, Length
from . import report
from .criteria import Check


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Verification(HasLength):
    """The pass–fail report of §10. `report["r_sym"]` is the check of that name.

    A list of balls is empty where it could not be computed, and a check then says why.
    """

    N: int
    working_digits: int
    precision: int  # in bits
    prime_powers: int | None
    checks: list[Check]
    mu: list[arb]  # all N, ascending
    mu_unshifted: list[arb]
    errors: list[arb]  # μ_j − γ_j; empty unless the matrix is arithmetic
    _length: Length
    _goal_digits: int
    _second_method: str | None  # of the prime sums, if the matrix is arithmetic
    _relative_errors: list[arb]
    _pair_residuals: list[arb]

    @property
    def failures(self) -> list[Check]:
        """The checks that failed or are undecided."""
        return [check for check in self.checks if not check.passed]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        # Otherwise `assert verify(...)` would hold for a report that failed.
        return self.passed

    def __getitem__(self, name: str) -> Check:
        for check in self.checks:
            if check.name == name:
                return check
        raise KeyError(f"no check is named {arguments.shown(name)}")

    __iter__ = None  # Python would otherwise iterate by calling __getitem__ with integers

    def as_json(self) -> dict[str, Any]:
        """Plain data in which each ball is decimal text that still contains it."""
        return report.as_json(self)

    def __repr__(self) -> str:
        return report.as_text(self)
